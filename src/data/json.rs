//! JSON with spans.

use std::sync::Arc;

use jsonc_parser::ast;
use jsonc_parser::common::{Range, Ranged};
use jsonc_parser::{CollectOptions, ParseOptions};

use super::{Data, Field, Value};
use crate::error::{Error, Result};
use crate::text::{SourceFile, Span};

/// Accepts what `JSON.parse` does.
pub fn parse(file: &Arc<SourceFile>) -> Result<Value> {
    let strict = ParseOptions {
        allow_comments: false,
        allow_loose_object_property_names: false,
        allow_trailing_commas: false,
        allow_missing_commas: false,
        allow_single_quoted_strings: false,
        allow_hexadecimal_numbers: false,
        allow_unary_plus_numbers: false,
        allow_bare_decimal_point_numbers: false,
        allow_non_finite_numbers: false,
        allow_extended_string_escapes: false,
    };
    parse_with(file, &strict)
}

/// Accepts comments and trailing commas too, as `tsconfig.json` does.
pub fn parse_loosely(file: &Arc<SourceFile>) -> Result<Value> {
    parse_with(file, &ParseOptions::default())
}

fn parse_with(file: &Arc<SourceFile>, options: &ParseOptions) -> Result<Value> {
    let parsed = jsonc_parser::parse_to_ast(file.text(), &CollectOptions::default(), options).map_err(|error| {
        Error::at(file.place(span(error.range())), format!("invalid JSON: {}", error.kind().to_string().to_lowercase()))
    })?;
    let value = parsed.value.ok_or_else(|| Error::at(file.top(), "invalid JSON: the file is empty"))?;
    Ok(convert(file, value))
}

fn span(range: Range) -> Span {
    Span::new(range.start, range.end)
}

fn convert(file: &Arc<SourceFile>, value: ast::Value) -> Value {
    let place = file.place(span(value.range()));
    let data = match value {
        ast::Value::StringLit(text) => Data::String(text.value.into_owned()),
        ast::Value::NumberLit(number) => number.value.parse().map_or(Data::Null, Data::Number),
        ast::Value::BooleanLit(flag) => Data::Bool(flag.value),
        ast::Value::NullKeyword(_) => Data::Null,
        ast::Value::Array(list) => Data::List(list.elements.into_iter().map(|item| convert(file, item)).collect()),
        ast::Value::Object(map) => {
            let fields = map.properties.into_iter().map(|property| Field {
                key_place: file.place(span(property.name.range())),
                key: property.name.into_string(),
                span: span(property.range),
                value: convert(file, property.value),
            });
            Data::Map { fields: fields.collect(), is_open: false }
        }
    };
    Value::new(data, place)
}
