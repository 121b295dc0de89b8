use std::sync::Arc;

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::Value;

use super::json_schema::Schema;
use super::{authors, dates};
use crate::data::yaml::Step;
use crate::page::frontmatter::describe;
use crate::page::profile::Shape;
use crate::rule::{Check, ConfigHome};
use crate::text::{alternatives, quoted};
use crate::{Finding, Page, PageRule, Rule, Severity};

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
        let blog = page.profile.blogs.iter().find(|blog| blog.mount == page.about.mount);
        for (pattern, shape) in page.profile.key_shapes.iter().chain(blog.map_or(&[][..], |blog| blog.key_shapes)) {
            let values = page.frontmatter.select(pattern);
            findings.extend(values.iter().filter_map(|(steps, value)| mistyped(page, pattern, *shape, steps, value)));
        }
        if let Some(known) = blog.and_then(|blog| blog.authors.as_ref()) {
            authors::check(page, known, findings);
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

/// How closely a value is judged.
#[derive(Clone, Copy)]
struct Reading<'a> {
    /// The framework converts nothing.
    is_strict: bool,
    /// Whether the value stands in quotes. Finding that out parses the block again.
    is_quoted: &'a dyn Fn() -> bool,
}

const LOOSELY: Reading = Reading { is_strict: false, is_quoted: &|| false };

fn mistyped(page: &Page, pattern: &str, shape: Shape, steps: &[Step], value: &Value) -> Option<Finding> {
    let (profile, source) = (page.profile, page.text());
    // A key that the site cannot do without is used as it is.
    let is_required = profile.required_keys.contains(&pattern);
    let is_quoted = || source[page.frontmatter.locate(source, steps)].starts_with(['"', '\'']);
    let reading = Reading { is_strict: profile.has_strict_keys || is_required, is_quoted: &is_quoted };
    let is_excused = value.is_null() && (!profile.has_strict_keys || is_required);
    if is_excused || fits(shape, value, reading) {
        return None;
    }
    let holds_text = || profile.key_shapes.iter().any(|(other, _)| other.strip_suffix(".*") == Some(pattern));
    let needs_no_quotes = value.is_string() && shape != Shape::Date && fits(shape, value, LOOSELY);
    let help = match shape {
        _ if value.is_null() => "give it a value, or remove the key".to_owned(),
        Shape::Text => "put the text in quotes".to_owned(),
        _ if needs_no_quotes => "remove the quotes".to_owned(),
        Shape::List if holds_text() => "write it like `[first, second]`".to_owned(),
        Shape::List => "write each item below it, after `- `".to_owned(),
        Shape::Map => "write its keys on indented lines below it".to_owned(),
        _ => format!("write {}", name(shape)),
    };
    let span = match value {
        Value::Null => page.frontmatter.locate_key(source, steps),
        _ => page.frontmatter.locate(source, steps),
    };
    let found = if needs_no_quotes { "the text " } else { "" };
    let message = format!("`{}` should be {}, not {found}{}", describe(steps), name(shape), shown(value));
    Some(page.finding(span, message).label("wrong type").help(help))
}

fn fits(shape: Shape, value: &Value, reading: Reading) -> bool {
    let is_strict = reading.is_strict;
    let is_yaml_date = |text| dates::is_timestamp(text) && !(reading.is_quoted)();
    match (shape, value) {
        (Shape::Either(shapes), _) => shapes.iter().any(|shape| fits(*shape, value, reading)),
        (Shape::Timestamp, Value::String(text)) => is_yaml_date(text),
        (Shape::Date, Value::String(text)) => dates::may_be_date(text) || is_yaml_date(text),
        (Shape::Date, Value::Number(_)) => true,
        (Shape::Word(words), Value::String(word)) => words.contains(&word.as_str()),
        (Shape::Text, Value::String(_)) | (Shape::Flag, Value::Bool(_)) | (Shape::Number, Value::Number(_)) => true,
        (Shape::List, Value::Array(_)) | (Shape::Map, Value::Object(_)) | (Shape::Null, Value::Null) => true,
        (Shape::Text, Value::Number(_)) => !is_strict,
        (Shape::Number, Value::String(text)) => !is_strict && text.trim().parse::<f64>().is_ok(),
        (Shape::Flag, Value::String(text)) => !is_strict && text == "true",
        _ => false,
    }
}

fn name(shape: Shape) -> String {
    match shape {
        Shape::Text => "text".to_owned(),
        Shape::Flag => "`true` or `false`".to_owned(),
        Shape::Number => "a number".to_owned(),
        Shape::List => "a list".to_owned(),
        Shape::Map => "a map".to_owned(),
        Shape::Date | Shape::Timestamp => "a date such as `2025-12-31`".to_owned(),
        Shape::Null => "`null`".to_owned(),
        Shape::Word(words) => alternatives(words),
        Shape::Either(shapes) => shapes.iter().map(|shape| name(*shape)).collect::<Vec<_>>().join(", or "),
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
