use std::sync::Arc;

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::Value;

use super::authors;
use super::json_schema::Schema;
use crate::data::yaml::Step;
use crate::page::profile;
use crate::proof::{self, Verdict};
use crate::rule::{Check, ConfigHome};
use crate::shape::{self, Fault, Misfit, Tie};
use crate::text::quoted;
use crate::{Finding, Page, PageRule, Rule, Severity, Span};

pub fn rule() -> Rule {
    Rule::with_options("frontmatter-schema", Severity::Error, include_str!("frontmatter_schema.md"), prepare)
}

#[derive(Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
struct Options {
    /// A JSON Schema file that each page's frontmatter has to satisfy.
    schema: Option<String>,
}

struct FrontmatterSchema {
    schema: Option<Schema>,
}

fn prepare(options: Options, home: &ConfigHome) -> Result<Check, String> {
    let schema = options.schema.map(|file| Schema::load(home, &file)).transpose()?;
    Ok(Check::Page(Arc::new(FrontmatterSchema { schema })))
}

impl PageRule for FrontmatterSchema {
    fn check(&self, page: &Page, findings: &mut Vec<Finding>) {
        if page.about.is_partial || page.frontmatter.fault.is_some() {
            return;
        }
        let start = findings.len();
        if let Some(schema) = page.profile.schema_of(page.about) {
            check_shape(page, schema, findings);
            // The team's own schema stands in for what could not be read.
            if let Some(reason) = schema.unread.clone().filter(|_| self.schema.is_none()) {
                findings
                    .push(page.finding(Span::default(), "the schema is computed").judged(Verdict::Unchecked(reason)));
            }
        }
        if let Some(blog) = page.profile.blogs.iter().find(|blog| blog.mount == page.about.mount) {
            authors::check(page, &blog.authors, findings);
        }
        for finding in self.schema.iter().flat_map(|schema| schema.check(page)) {
            if findings[start..]
                .iter()
                .all(|known| known.place.span != finding.place.span || known.message.starts_with("the frontmatter"))
            {
                findings.push(finding);
            }
        }
    }
}

fn check_shape(page: &Page, schema: &profile::Schema, findings: &mut Vec<Finding>) {
    let is_quoted = |steps: &[Step]| page.text()[page.frontmatter.locate(page.text(), steps)].starts_with(['"', '\'']);
    let mut misfits = shape::misfits(&schema.shape, page.frontmatter(), schema.reading, &is_quoted);
    // A key that the site cannot do without is used as it is.
    if schema.reading.converts && schema.required().next().is_some() {
        let is_required = |misfit: &Misfit<Value>| matches!(&misfit.steps[..], [Step::Key(name)] if schema.required().any(|key| key.name == *name));
        misfits.retain(|misfit| !is_required(misfit));
        misfits.extend(
            shape::misfits(&schema.shape, page.frontmatter(), shape::Reading::default(), &is_quoted)
                .into_iter()
                .filter(is_required),
        );
    }
    for misfit in misfits {
        if !is_missing_frontmatter(schema, &misfit) {
            let subject = if misfit.steps.is_empty() {
                "the frontmatter".to_owned()
            } else {
                quoted(&shape::describe(&misfit.steps))
            };
            let verdict = proof::judge(&schema.newer_names, |()| misfit.is_unknown_name());
            findings.push(misfit.finding(page.file.place(locate(page, &misfit)), &subject).judged(verdict));
        }
    }
}

/// That rule reports the keys at the top that are absent or have no value.
fn is_missing_frontmatter(schema: &profile::Schema, misfit: &Misfit<Value>) -> bool {
    match (&misfit.steps[..], &misfit.fault) {
        ([], Fault::Lacks(key)) => schema.required().any(|required| required.name == key.name),
        ([Step::Key(name)], Fault::Not(_)) => misfit.value.is_null() && schema.required().any(|key| key.name == *name),
        _ => false,
    }
}

fn locate(page: &Page, misfit: &Misfit<Value>) -> Span {
    let (front, source) = (page.frontmatter, page.text());
    let inner = |name: &str| [&misfit.steps[..], &[Step::Key(name.to_owned())]].concat();
    match &misfit.fault {
        Fault::Not(_) if !misfit.value.is_null() => front.locate(source, &misfit.steps),
        Fault::Stray(name, _) => front.locate_key(source, &inner(name)),
        Fault::Breaks(Tie::NotBoth([_, name]) | Tie::Ordered([(name, _), _])) => front.locate_key(source, &inner(name)),
        _ if matches!(misfit.steps.last(), Some(Step::Index(_))) => front.locate(source, &misfit.steps),
        _ => front.locate_key(source, &misfit.steps),
    }
}

pub(super) fn shown(value: &Value) -> String {
    match value {
        Value::Null => "empty".to_owned(),
        Value::Array(_) => "a list".to_owned(),
        Value::Object(_) => "a map".to_owned(),
        Value::String(text) => quoted(text),
        other => quoted(&other.to_string()),
    }
}
