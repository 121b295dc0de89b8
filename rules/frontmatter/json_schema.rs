//! Frontmatter against a JSON Schema, with the span of each faulty value.

use std::sync::Arc;

use boon::{Compiler, ErrorKind, InstanceToken, SchemaIndex, Schemas, UrlLoader, ValidationError};
use serde_json::Value;

use super::frontmatter_schema::shown;
use crate::data::yaml::Step;
use crate::rule::ConfigHome;
use crate::shape::describe;
use crate::source::Files;
use crate::text::quoted;
use crate::{Finding, Page, data, path, url};

pub struct Schema {
    schemas: Schemas,
    root: SchemaIndex,
    name: String,
}

/// Schemas are named by their paths under this made-up origin, so `$ref` can reach only the source's files.
const LOCAL: &str = "docslint://local/";

struct LocalSchemas(Arc<Files>);

impl UrlLoader for LocalSchemas {
    fn load(&self, address: &str) -> Result<Value, Box<dyn std::error::Error>> {
        let file = address.strip_prefix(LOCAL).ok_or("only local files are read")?;
        let located = |error: crate::error::Error| match error.place.filter(|place| !place.file.text().is_empty()) {
            Some(place) => format!("{} on line {}", error.message, place.file.position(place.span.start).0),
            None => error.message,
        };
        Ok(data::load(&self.0, &url::decode(file)).map_err(located)?.to_json())
    }
}

impl Schema {
    pub fn load(home: &ConfigHome, written: &str) -> Result<Self, String> {
        if written.contains("://") {
            return Err(format!("{} is not a local file", quoted(written)));
        }
        let (mut schemas, mut compiler) = (Schemas::new(), Compiler::new());
        compiler.use_loader(Box::new(LocalSchemas(Arc::clone(home.files))));
        compiler.enable_format_assertions();
        let address = format!("{LOCAL}{}", url::encode(&path::join(home.folder, written)));
        let root = compiler.compile(&address, &mut schemas).map_err(|error| {
            let cause = format!("{error:#}")
                .replace(&format!("{LOCAL}{}", home.folder), "")
                .split_whitespace()
                .collect::<Vec<_>>()
                .join(" ");
            format!("cannot use the schema {}: {cause}", quoted(written))
        })?;
        Ok(Self { schemas, root, name: written.to_owned() })
    }

    pub fn check(&self, page: &Page) -> Vec<Finding> {
        let mut findings = Vec::new();
        if let Err(error) = self.schemas.validate(page.frontmatter(), self.root) {
            self.report(page, &error, &mut findings);
        }
        findings
    }

    fn report(&self, page: &Page, error: &ValidationError, findings: &mut Vec<Finding>) {
        // Under `anyOf` and `oneOf` the causes are alternatives, not separate faults.
        if !error.causes.is_empty()
            && !matches!(error.kind, ErrorKind::AnyOf | ErrorKind::OneOf(_) | ErrorKind::Contains)
        {
            return error.causes.iter().for_each(|cause| self.report(page, cause, findings));
        }
        let step = |token: &InstanceToken| match token {
            InstanceToken::Prop(key) => Step::Key(key.to_string()),
            InstanceToken::Item(index) => Step::Index(*index),
        };
        let steps: Vec<Step> = error.instance_location.tokens.iter().map(step).collect();
        let (front, source) = (page.frontmatter, page.text());
        let subject = if steps.is_empty() { "the frontmatter".to_owned() } else { format!("`{}`", describe(&steps)) };
        let mut add = |span, message: String, help: String| {
            findings.push(page.finding(span, message).label(format!("against {}", self.name)).help(help))
        };
        match &error.kind {
            ErrorKind::AdditionalProperties { got } => got.iter().for_each(|key| {
                let span = front.locate_key(source, &[steps.as_slice(), &[Step::Key(key.to_string())]].concat());
                add(
                    span,
                    format!("{subject} may not have the key {}", quoted(key)),
                    "remove it, or check its spelling".to_owned(),
                );
            }),
            ErrorKind::Required { want } => want.iter().for_each(|key| {
                add(front.locate_key(source, &steps), format!("{subject} has no `{key}`"), format!("add `{key}: …`"))
            }),
            kind => {
                let value = steps.iter().fold(page.frontmatter(), |value, step| match step {
                    Step::Key(key) => &value[key],
                    Step::Index(index) => &value[index],
                });
                add(
                    front.locate(source, &steps),
                    format!("{subject} is {}, which does not fit the schema", shown(value)),
                    kind.to_string(),
                );
            }
        }
    }
}
