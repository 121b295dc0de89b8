use std::sync::Arc;

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::Value;

use super::json_schema::Schema;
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
        let (profile, start) = (page.profile, findings.len());
        for (pattern, shape) in profile.key_shapes {
            for (steps, value) in page.frontmatter.select(pattern) {
                let is_excused =
                    value.is_null() && (!profile.has_strict_keys || profile.required_keys.contains(pattern));
                if is_excused || fits(*shape, value, profile.has_strict_keys) {
                    continue;
                }
                let span = if value.is_null() {
                    page.frontmatter.locate_key(page.text(), &steps)
                } else {
                    page.frontmatter.locate(page.text(), &steps)
                };
                let finding = page
                    .finding(span, format!("`{}` should be {}, not {}", describe(&steps), name(*shape), shown(value)));
                let help = match shape {
                    _ if value.is_null() => "give it a value, or remove the key".to_owned(),
                    Shape::Text => "put the text in quotes".to_owned(),
                    Shape::Number | Shape::Flag if fits(*shape, value, false) => "remove the quotes".to_owned(),
                    Shape::List => "write it like `[first, second]`".to_owned(),
                    Shape::Map => "write its keys on indented lines below it".to_owned(),
                    _ => format!("write {}", name(*shape)),
                };
                findings.push(finding.label("wrong type").help(help));
            }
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

fn fits(shape: Shape, value: &Value, is_strict: bool) -> bool {
    match (shape, value) {
        (Shape::Either(shapes), _) => shapes.iter().any(|shape| fits(*shape, value, is_strict)),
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
