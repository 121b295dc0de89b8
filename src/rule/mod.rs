//! What a rule is.

pub mod custom;

use std::borrow::Cow;
use std::sync::Arc;

use schemars::{JsonSchema, Schema, SchemaGenerator};
use serde::de::DeserializeOwned;

use crate::finding::{Finding, Severity};
use crate::globs::Globs;
use crate::page::Page;
use crate::site::Site;
use crate::source::Files;

/// A check that needs one page only. Pages are checked in parallel.
///
/// Any `fn(&Page, &mut Vec<Finding>)` is one.
pub trait PageRule: Send + Sync + 'static {
    /// Adds the page's faults to `findings`.
    fn check(&self, page: &Page<'_>, findings: &mut Vec<Finding>);
}

/// A check that needs the whole site. It runs once, after every page is parsed.
///
/// Any `fn(&Site, &mut Vec<Finding>)` is one.
pub trait SiteRule: Send + Sync + 'static {
    /// Adds the site's faults to `findings`.
    fn check(&self, site: &Site, findings: &mut Vec<Finding>);
}

impl<F: Fn(&Page<'_>, &mut Vec<Finding>) + Send + Sync + 'static> PageRule for F {
    fn check(&self, page: &Page<'_>, findings: &mut Vec<Finding>) {
        self(page, findings);
    }
}

impl<F: Fn(&Site, &mut Vec<Finding>) + Send + Sync + 'static> SiteRule for F {
    fn check(&self, site: &Site, findings: &mut Vec<Finding>) {
        self(site, findings);
    }
}

#[derive(Clone)]
pub(crate) enum Check {
    Page(Arc<dyn PageRule>),
    Site(Arc<dyn SiteRule>),
    /// Part of it needs one page only.
    Both(Arc<dyn PageRule>, Arc<dyn SiteRule>),
    /// Runs last, since it needs to know which suppressions were used.
    Suppressions,
}

/// Where a rule's options come from, for those that name a file.
pub(crate) struct ConfigHome<'a> {
    pub files: &'a Arc<Files>,
    pub folder: &'a str,
}

type Build = dyn Fn(serde_json::Value, &ConfigHome) -> Result<Check, String> + Send + Sync;

/// A check with its name and documentation.
#[derive(Clone)]
#[must_use]
pub struct Rule {
    pub(crate) name: Arc<str>,
    pub(crate) severity: Severity,
    pub(crate) is_opt_in: bool,
    pub(crate) is_built_in: bool,
    /// A rule of the team's own may have had this name first, and takes its place.
    pub(crate) gives_way: bool,
    /// Passed to [`crate::run`] by another crate.
    pub(crate) is_foreign: bool,
    pub(crate) docs: Cow<'static, str>,
    /// The only files that the rule applies to.
    pub(crate) files: Option<Globs>,
    pub(crate) build: Arc<Build>,
    pub(crate) options_schema: Option<fn(&mut SchemaGenerator) -> Schema>,
}

impl Rule {
    /// A rule that checks each page.
    ///
    /// `name` is the rule's name in configuration, comments and output: lower-case words joined by
    /// hyphens. `docs` is the Markdown that `docslint explain` prints; its first paragraph is the summary.
    pub fn page(name: &str, severity: Severity, docs: &'static str, check: impl PageRule) -> Self {
        Self::fixed(name, severity, docs, Check::Page(Arc::new(check)))
    }

    /// A rule that checks the site as a whole. The arguments are those of [`Self::page`].
    pub fn site(name: &str, severity: Severity, docs: &'static str, check: impl SiteRule) -> Self {
        Self::fixed(name, severity, docs, Check::Site(Arc::new(check)))
    }

    /// Leaves the rule off until the configuration gives it a severity or options.
    pub fn opt_in(mut self) -> Self {
        self.is_opt_in = true;
        self
    }

    pub(crate) fn fixed(name: &str, severity: Severity, docs: impl Into<Cow<'static, str>>, check: Check) -> Self {
        let build = move |options: serde_json::Value, _: &ConfigHome| match options
            .as_object()
            .and_then(|options| options.keys().next())
        {
            Some(key) => Err(format!("unknown field `{key}`, expected `severity`")),
            None => Ok(check.clone()),
        };
        Self {
            name: name.into(),
            severity,
            is_opt_in: false,
            is_built_in: false,
            gives_way: false,
            is_foreign: false,
            docs: docs.into(),
            files: None,
            build: Arc::new(build),
            options_schema: None,
        }
    }

    /// A rule whose check is made from its options in the configuration.
    pub(crate) fn with_options<T: DeserializeOwned + JsonSchema + 'static>(
        name: &str,
        severity: Severity,
        docs: &'static str,
        prepare: fn(T, &ConfigHome) -> Result<Check, String>,
    ) -> Self {
        let build = move |options, home: &ConfigHome| {
            prepare(serde_json::from_value(options).map_err(|error| error.to_string())?, home)
        };
        Self {
            build: Arc::new(build),
            options_schema: Some(T::json_schema),
            ..Self::fixed(name, severity, docs, Check::Suppressions)
        }
    }

    pub(crate) fn page_with_options<T: PageRule + DeserializeOwned + JsonSchema>(
        name: &str,
        severity: Severity,
        docs: &'static str,
    ) -> Self {
        Self::with_options(name, severity, docs, |check: T, _| Ok(Check::Page(Arc::new(check))))
    }

    pub(crate) fn site_with_options<T: SiteRule + DeserializeOwned + JsonSchema>(
        name: &str,
        severity: Severity,
        docs: &'static str,
    ) -> Self {
        Self::with_options(name, severity, docs, |check: T, _| Ok(Check::Site(Arc::new(check))))
    }

    /// The first paragraph of the docs, on one line.
    pub(crate) fn summary(&self) -> String {
        let lines = self.docs.lines().skip_while(|line| line.is_empty() || line.starts_with('#'));
        lines.take_while(|line| !line.is_empty()).collect::<Vec<_>>().join(" ")
    }

    pub(crate) fn default_level(&self) -> &'static str {
        if self.is_opt_in { "off" } else { self.severity.name() }
    }
}

pub(crate) fn is_taken(name: &str, rules: &[Rule]) -> bool {
    rules.iter().any(|rule| *rule.name == *name && !rule.gives_way)
}

/// Adds a rule whose name is not taken.
pub(crate) fn add(rules: &mut Vec<Rule>, new: Rule) {
    rules.retain(|rule| rule.name != new.name);
    rules.push(new);
}

pub(crate) fn is_valid_name(name: &str) -> bool {
    name.split('-')
        .all(|word| !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_lowercase() || byte.is_ascii_digit()))
}

/// The error for a name that no rule has.
pub(crate) fn unknown<'a>(name: &str, rules: impl IntoIterator<Item = &'a Rule>) -> crate::error::Error {
    let known = rules.into_iter().map(|rule| &*rule.name);
    crate::error::Error::new(format!("unknown rule {}", crate::text::quoted(name))).suggest(
        name,
        known,
        "`docslint explain` lists the rules",
    )
}
