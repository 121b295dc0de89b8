//! TOML with spans.

use std::sync::Arc;

use toml::de::{DeTable, DeValue};

use super::{Data, Field, Value};
use crate::error::{Error, Result};
use crate::text::{SourceFile, Span};

pub fn parse(file: &Arc<SourceFile>) -> Result<Value> {
    let table = DeTable::parse(file.text()).map_err(|error| located(file, &error))?;
    Ok(convert(file, table.span().into(), &DeValue::Table(table.into_inner())))
}

pub fn located(file: &Arc<SourceFile>, error: &toml::de::Error) -> Error {
    Error::from_serde(error.span().map_or_else(|| file.top(), |span| file.place(span.into())), error.message())
}

fn convert(file: &Arc<SourceFile>, span: Span, value: &DeValue) -> Value {
    let data = match value {
        DeValue::String(text) => Data::String(text.to_string()),
        DeValue::Integer(number) => i64::from_str_radix(number.as_str(), number.radix())
            .map_or(Data::Null, |number| Data::Number(number as f64)),
        DeValue::Float(number) => number.as_str().parse().map_or(Data::Null, Data::Number),
        DeValue::Boolean(flag) => Data::Bool(*flag),
        DeValue::Datetime(date) => Data::String(date.to_string()),
        DeValue::Array(items) => {
            Data::List(items.iter().map(|item| convert(file, item.span().into(), item.get_ref())).collect())
        }
        DeValue::Table(table) => {
            let fields = table.iter().map(|(key, value)| Field {
                key: key.get_ref().to_string(),
                key_place: file.place(key.span().into()),
                span: Span::new(key.span().start, value.span().end),
                value: convert(file, value.span().into(), value.get_ref()),
            });
            Data::Map { fields: fields.collect(), is_open: false }
        }
    };
    Value::new(data, file.place(span))
}
