//! What `.docslint.toml` may say about a site. The comments become the descriptions in its JSON Schema.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::Deserialize;

use super::Name;
use crate::parse::Syntax;
use crate::site::model::{IdStyle, UrlRule};

/// Each key replaces what was detected.
#[derive(Clone, Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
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
    /// URLs that are made at build time, such as `/api/**`, or ids, such as `/options#*`. Links to them count as unchecked.
    pub generated: Vec<String>,
    /// On a generator of the site's own: each content folder, with the URL path at which it is served.
    pub mounts: Option<BTreeMap<String, String>>,
    /// On such a generator: how a page's URL differs from its path.
    pub url_rules: Option<Vec<UrlRule>>,
    /// On such a generator: how a heading's id is made.
    pub ids: Option<IdStyle>,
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

impl SyntaxKeys {
    pub(super) fn apply_to(self, syntax: &mut Syntax) {
        syntax.math = self.math.unwrap_or(syntax.math);
        syntax.directives = self.directives.unwrap_or(syntax.directives);
        syntax.heading_ids = self.heading_ids.unwrap_or(syntax.heading_ids);
        syntax.html_comments = self.html_comments.unwrap_or(syntax.html_comments);
    }
}
