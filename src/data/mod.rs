//! Values read from JSON, YAML, TOML and JavaScript, each with its place.

pub mod html;
pub mod js;
pub mod json;
pub mod list_edit;
pub mod markup;
mod simple_yaml;
pub mod toml;
pub mod yaml;

use crate::error::{Error, Result};
use crate::path;
use crate::source::Files;
use crate::text::{Place, SourceFile, Span};

#[derive(Clone, Debug)]
pub struct Value {
    pub data: Data,
    /// A string's place includes its quotes.
    pub place: Option<Place>,
}

#[derive(Clone, Debug)]
pub enum Data {
    /// What looking up a missing key gives.
    Absent,
    Null,
    Bool(bool),
    Number(f64),
    String(String),
    List(Vec<Value>),
    /// `is_open`: a computed spread or key may add more.
    Map {
        fields: Vec<Field>,
        is_open: bool,
    },
    /// A call that was not followed, with its arguments.
    Call {
        /// The name of the function or method.
        callee: String,
        /// What a method is called on.
        receiver: Option<Box<Value>>,
        arguments: Vec<Value>,
    },
    /// One of several values, chosen at build time.
    Either(Vec<Value>),
    /// Known only by running the code.
    Computed,
}

#[derive(Clone, Debug)]
pub struct Field {
    pub key: String,
    pub key_place: Place,
    /// From the key to the end of the value, in the key's file.
    pub span: Span,
    pub value: Value,
}

pub static ABSENT: Value = Value { data: Data::Absent, place: None };
pub static COMPUTED: Value = Value { data: Data::Computed, place: None };

impl Value {
    pub fn new(data: Data, place: Place) -> Self {
        Self { data, place: Some(place) }
    }

    /// A map's value for `key`. What lies inside a computed value is computed too.
    pub fn get(&self, key: &str) -> &Value {
        match (self.field(key), &self.data) {
            (Some(field), _) => &field.value,
            (None, Data::Map { is_open: true, .. }) => &COMPUTED,
            (None, _) if self.is_computed() => &COMPUTED,
            (None, _) => &ABSENT,
        }
    }

    pub fn field(&self, key: &str) -> Option<&Field> {
        self.fields().iter().rfind(|field| field.key == key)
    }

    pub fn fields(&self) -> &[Field] {
        if let Data::Map { fields, .. } = &self.data { fields } else { &[] }
    }

    pub fn items(&self) -> &[Value] {
        if let Data::List(items) = &self.data { items } else { &[] }
    }

    /// The arguments of a call that was not followed.
    pub fn arguments(&self) -> &[Value] {
        if let Data::Call { arguments, .. } = &self.data { arguments } else { &[] }
    }

    pub fn as_str(&self) -> Option<&str> {
        if let Data::String(text) = &self.data { Some(text) } else { None }
    }

    pub fn as_bool(&self) -> Option<bool> {
        if let Data::Bool(flag) = self.data { Some(flag) } else { None }
    }

    /// A list's literal strings.
    pub fn strings(&self) -> impl Iterator<Item = &str> {
        self.items().iter().filter_map(Value::as_str)
    }

    /// A list's items, or else the value alone.
    pub fn one_or_many(&self) -> &[Value] {
        match &self.data {
            Data::List(items) => items,
            Data::Absent | Data::Null => &[],
            _ => std::slice::from_ref(self),
        }
    }

    pub fn is_absent(&self) -> bool {
        matches!(self.data, Data::Absent | Data::Null)
    }

    pub fn is_list(&self) -> bool {
        matches!(self.data, Data::List(_))
    }

    pub fn is_map(&self) -> bool {
        matches!(self.data, Data::Map { .. })
    }

    pub fn is_computed(&self) -> bool {
        matches!(self.data, Data::Computed | Data::Call { .. } | Data::Either(_))
    }

    /// Whether the value, or the set of its items or keys, depends on running code.
    pub fn is_incomplete(&self) -> bool {
        self.is_computed()
            || matches!(self.data, Data::Map { is_open: true, .. })
            || self.items().iter().any(Value::is_computed)
    }

    /// Every value that this one may turn out to be.
    pub fn branches(&self) -> Vec<&Value> {
        match &self.data {
            Data::Either(branches) => branches.iter().flat_map(Value::branches).collect(),
            _ => vec![self],
        }
    }

    /// The object inside wrappers such as `defineConfig(…)` or `withPlugin(…)`.
    pub fn unwrapped(&self) -> &Value {
        match &self.data {
            Data::Call { arguments: inner, .. } | Data::Either(inner) => {
                inner.iter().map(Value::unwrapped).find(|value| value.is_map()).unwrap_or(self)
            }
            _ => self,
        }
    }

    /// The value as it is written.
    pub fn source(&self) -> &str {
        self.place.as_ref().map_or("", Place::text)
    }

    /// The place of a string's content, without its quotes.
    pub fn inner_place(&self) -> Option<Place> {
        self.place.as_ref().map(unquoted)
    }

    /// Calls `visit` on every field at any depth.
    pub fn each_field<'a>(&'a self, visit: &mut dyn FnMut(&'a Field)) {
        match &self.data {
            Data::List(inner) | Data::Either(inner) | Data::Call { arguments: inner, .. } => {
                inner.iter().for_each(|item| item.each_field(visit))
            }
            _ => self.fields().iter().for_each(|field| {
                visit(field);
                field.value.each_field(visit);
            }),
        }
    }

    pub fn to_json(&self) -> serde_json::Value {
        match &self.data {
            Data::Bool(flag) => (*flag).into(),
            Data::Number(number) if number.fract() == 0.0 => (*number as i64).into(),
            Data::Number(number) => (*number).into(),
            Data::String(text) => text.as_str().into(),
            Data::List(items) => items.iter().map(Value::to_json).collect(),
            Data::Map { fields, .. } => fields.iter().map(|field| (field.key.clone(), field.value.to_json())).collect(),
            _ => serde_json::Value::Null,
        }
    }
}

pub fn unquoted(place: &Place) -> Place {
    match place.text().as_bytes() {
        [open @ (b'"' | b'\'' | b'`'), .., close] if open == close => {
            place.file.place(Span::new(place.span.start + 1, place.span.end - 1))
        }
        _ => place.clone(),
    }
}

/// Opens a file that describes the site; the error names it.
pub fn open(files: &Files, path: &str) -> Result<std::sync::Arc<SourceFile>> {
    files
        .read(path)
        .map_err(|reason| Error::at(SourceFile::new(path, "").top(), format!("cannot read this file: {}", reason.0)))
}

/// Reads a data file by its extension. A script gives its default export.
pub fn load(files: &Files, path: &str) -> Result<Value> {
    if path::is_script(path) {
        return Ok(js::read(files, path, &[])?.default_export);
    }
    let file = open(files, path)?;
    match path::extension(path) {
        "toml" => toml::parse(&file),
        "yaml" | "yml" => yaml::parse_with_places(&file),
        _ => json::parse(&file),
    }
}
