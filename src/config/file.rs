//! The keys of `.docslint.toml`. Their comments become the descriptions in its JSON Schema.

use schemars::JsonSchema;
use serde::Deserialize;

use super::schema::RuleTable;
use crate::framework::Name;

/// Configuration for docslint. Every key is optional, and paths start at this file's folder.
#[derive(Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
#[schemars(title = "docslint configuration")]
pub struct ConfigFile {
    /// Files that are never reported or fixed. Links to them still resolve.
    exclude: Vec<String>,
    /// Folders of YAML rules, besides `.docslint/rules`.
    rule_folders: Vec<String>,
    pub site: SiteKeys,
    pub syntax: SyntaxKeys,
    rules: RuleTable,
    /// Rule settings for some files. A later entry wins.
    overrides: Vec<Override>,
}

/// Each key replaces what was detected.
#[derive(Clone, Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct SiteKeys {
    /// The framework that builds the site.
    pub framework: Option<Name>,
    /// The folders that hold the pages.
    pub content: Option<Vec<String>>,
    /// The folders whose files are served as they are.
    pub public: Option<Vec<String>>,
    /// The site's address, such as `https://docs.example.org`.
    pub url: Option<String>,
    /// The URL path at which the pages are served, such as `/docs`.
    pub base: Option<String>,
    /// The files that hold redirects.
    pub redirects: Option<Vec<String>>,
    /// URLs that are made at build time, such as `/api/**`. Links to them count as unchecked.
    pub generated: Vec<String>,
}

/// Syntax that a plugin adds to the framework's own, or that the site turns off.
#[derive(Clone, Copy, Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct SyntaxKeys {
    /// `$x$` and `$$` blocks.
    pub math: Option<bool>,
    /// `:::note` blocks.
    pub directives: Option<bool>,
    /// `## Heading {#id}`.
    pub heading_ids: Option<bool>,
    /// `<!-- comments -->` in MDX.
    pub html_comments: Option<bool>,
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[expect(dead_code, reason = "the keys are only typed here, and are read with their spans")]
struct Override {
    /// The files that these settings apply to.
    files: Vec<String>,
    #[serde(default)]
    rules: RuleTable,
}
