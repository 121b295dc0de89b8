//! The keys of `.docslint.toml`. Their comments become the descriptions in its JSON Schema.

use schemars::JsonSchema;
use serde::Deserialize;

use super::schema::RuleTable;
use crate::frameworks::keys::{SiteKeys, SyntaxKeys};

/// Configuration for docslint. Every key is optional, and paths start at this file's folder.
#[derive(Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
#[schemars(title = "docslint configuration")]
pub struct ConfigFile {
    /// Whether to report advice: warnings that are true, but often meant. The default is `true`.
    pub advice: Option<bool>,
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

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[expect(dead_code, reason = "the keys are only typed here, and are read with their spans")]
struct Override {
    /// The files that these settings apply to.
    files: Vec<String>,
    #[serde(default)]
    rules: RuleTable,
}
