use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::Value;

use crate::page::frontmatter;
use crate::page::profile::Schema;
use crate::shape::{self, Key, Reading};
use crate::{Finding, Rule, Safety, Severity, Site, SitePage, SiteRule, Span, text};

pub fn rule() -> Rule {
    Rule::site_with_options::<MissingFrontmatter>(
        "missing-frontmatter",
        Severity::Error,
        include_str!("missing_frontmatter.md"),
    )
}

#[derive(Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
struct MissingFrontmatter {
    /// The keys that every page needs, in place of the framework's. A dot reaches a nested key.
    required: Option<Vec<String>>,
}

impl SiteRule for MissingFrontmatter {
    fn check(&self, site: &Site, findings: &mut Vec<Finding>) {
        for page in site.checked_pages() {
            let lacking: Vec<Finding> = match &self.required {
                Some(keys) => keys.iter().filter_map(|key| check_key(page, key)).collect(),
                None => lacking_for_schema(site, page),
            };
            if !lacking.is_empty() && has_own_metadata(page) {
                findings.extend(lacking);
            }
        }
    }
}

/// A schema takes empty text and empty lists, but a page whose title is empty has none.
fn lacking_for_schema(site: &Site, page: &SitePage) -> Vec<Finding> {
    let required = site.profile().schema_of(&page.about).into_iter().flat_map(Schema::required);
    let may_lack = |key: &&Key| match page.frontmatter().get(&key.name) {
        Some(Value::Null) => !shape::misfits(&key.shape, &Value::Null, Reading::default(), &|_| false).is_empty(),
        Some(_) => key.name == "title",
        None => true,
    };
    required.filter(may_lack).filter_map(|key| check_key(page, &key.name)).collect()
}

fn has_own_metadata(page: &SitePage) -> bool {
    let facts = &page.facts;
    // What the parser refused may hold an export.
    let may_export_it =
        facts.body.exports_metadata || (facts.body.refusal.is_some() && facts.frontmatter.block.is_none());
    !page.about.is_partial && page.is_understood() && !may_export_it
}

fn is_empty(value: &Value) -> bool {
    value.is_null()
        || value.as_str().is_some_and(|text| text.trim().is_empty())
        || value.as_array().is_some_and(Vec::is_empty)
}

fn check_key(page: &SitePage, key: &str) -> Option<Finding> {
    let (source, front) = (page.text(), &page.facts.frontmatter);
    let found =
        front.value.get(key).map(|value| (frontmatter::key(key).to_vec(), value)).or_else(|| front.select(key).pop());
    if found.as_ref().is_some_and(|(_, value)| !is_empty(value)) {
        return None;
    }
    let title = page
        .facts
        .body
        .first_heading
        .as_deref()
        .filter(|title| key == "title" && !title.is_empty() && !front.is_toml)
        .map(|title| format!("title: {}", scalar(title)));
    let newline = page.facts.file.newline();
    let (finding, edit) = match (found, front.block) {
        (Some((steps, _)), _) => {
            let name = front.locate_key(source, &steps);
            let line = text::line_at(source, name.start);
            let is_bare = matches!(source[line].trim_end(), "title:" | "title: \"\"" | "title: ''");
            (
                page.finding(name, format!("the frontmatter key `{key}` is empty"))
                    .label("has no value")
                    .help("give it a value"),
                title.filter(|_| is_bare).map(|title| (line, title)),
            )
        }
        (None, Some(block)) => {
            let finding = page
                .finding(text::line_at(source, block.start), format!("the frontmatter has no `{key}`"))
                .label("in this block");
            (
                finding.help(format!("add a line `{key}: …`")),
                title.map(|title| (Span::at(front.content.start, 0), title + newline)),
            )
        }
        (None, None) if source.trim_start().starts_with("---") => {
            let finding = Finding::new(page.top_place(), format!("the page has no frontmatter, so no `{key}`"))
                .label("frontmatter has to start here");
            (finding.help("move the `---` to the very start of the file"), None)
        }
        (None, None) => {
            let finding = Finding::new(page.top_place(), format!("the page has no frontmatter, so no `{key}`"))
                .label("frontmatter goes above this line");
            (
                finding.help(format!("start the page with `{key}: …` between two `---` lines")),
                title.map(|title| (Span::at(0, 0), ["---", &title, "---", "", ""].join(newline))),
            )
        }
    };
    Some(match edit {
        Some((span, text)) => finding.fix(Safety::Unsafe, span, text),
        None => finding,
    })
}

/// Quotes a text unless YAML reads it back unchanged.
fn scalar(text: &str) -> String {
    let is_plain = text.starts_with(char::is_alphabetic)
        && crate::data::yaml::parse(&format!("key: {text}")).is_ok_and(|map| map["key"] == text);
    if is_plain { text.to_owned() } else { Value::from(text).to_string() }
}
