//! YAML. The only module that uses `serde_yaml`, which is archived upstream.

use std::cell::Cell;
use std::fmt;
use std::sync::Arc;

use serde::de::{
    self, DeserializeOwned, DeserializeSeed, Deserializer, IgnoredAny, MapAccess, SeqAccess, VariantAccess, Visitor,
};
use serde_json::{Map, Value as Json};

use super::{Data, Field, Value};
use crate::error::{Error, Result};
use crate::limits;
use crate::text::{self, SourceFile, Span};

#[derive(Clone, Debug)]
pub struct YamlError {
    pub offset: usize,
    pub message: String,
}

/// One step on the way to a nested value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Step {
    Key(String),
    Index(usize),
}

pub fn parse(source: &str) -> Result<Json, YamlError> {
    if source.len() > limits::YAML_BYTES {
        return Err(YamlError { offset: 0, message: format!("it is larger than {} KiB", limits::YAML_BYTES >> 10) });
    }
    super::simple_yaml::parse(source).map_or_else(|| parse_fully(source), Ok)
}

pub(super) fn parse_fully(source: &str) -> Result<Json, YamlError> {
    check_depth(source)?;
    let budget = Cell::new(limits::DATA_VALUES);
    ToJson(&budget)
        .deserialize(serde_yaml::Deserializer::from_str(source))
        .map_err(|error| convert_error(source, &error))
}

/// Reads a whole file into a type. Errors point at the faulty key or value.
pub fn parse_as<T: DeserializeOwned>(file: &Arc<SourceFile>) -> Result<T> {
    parse(file.text()).map_err(|error| error.in_file(file))?;
    serde_yaml::from_str(file.text()).map_err(|error| {
        let error = convert_error(file.text(), &error);
        Error::from_serde(file.place(token_at(file.text(), error.offset)), &error.message)
    })
}

impl YamlError {
    fn in_file(&self, file: &Arc<SourceFile>) -> Error {
        Error::at(file.place(token_at(file.text(), self.offset)), format!("invalid YAML: {}", self.message))
    }
}

/// The scanner takes quadratic time on nested brackets.
fn check_depth(source: &str) -> Result<(), YamlError> {
    let mut depth = 0usize;
    let too_deep = source.bytes().position(|byte| {
        depth =
            (depth + usize::from(matches!(byte, b'[' | b'{'))).saturating_sub(usize::from(matches!(byte, b']' | b'}')));
        depth > limits::DATA_DEPTH
    });
    too_deep.map_or(Ok(()), |offset| {
        Err(YamlError { offset, message: format!("it nests deeper than {} levels", limits::DATA_DEPTH) })
    })
}

fn convert_error(source: &str, error: &serde_yaml::Error) -> YamlError {
    let full = error.to_string();
    let message = full.split(" at line ").next().unwrap_or_default().split(" at position ").next().unwrap_or_default();
    YamlError {
        offset: source.floor_char_boundary(error.location().map_or(0, |location| location.index())),
        message: message.to_owned(),
    }
}

/// The scalar that starts at `offset`, or its first line.
pub fn token_at(source: &str, offset: usize) -> Span {
    let line = text::line_at(source, offset);
    let rest = &source[Span::new(offset, line.end)];
    let before = &source[Span::new(line.start, offset)];
    let in_flow = before.matches(['[', '{']).count() > before.matches([']', '}']).count();
    let end = match rest.chars().next() {
        Some(quote @ ('"' | '\'')) => closing_quote(rest, quote),
        Some('[' | '{') => None,
        _ => [
            rest.find(" #"),
            rest.find(": "),
            rest.strip_suffix(':').map(str::len),
            rest.find([',', ']', '}']).filter(|_| in_flow),
        ]
        .into_iter()
        .flatten()
        .min(),
    };
    Span::at(offset, rest[..end.unwrap_or(rest.len())].trim_end().len())
}

fn closing_quote(scalar: &str, quote: char) -> Option<usize> {
    let mut chars = scalar.char_indices().skip(1).peekable();
    while let Some((at, c)) = chars.next() {
        let is_escape =
            if quote == '"' { c == '\\' } else { c == quote && chars.peek().is_some_and(|&(_, next)| next == quote) };
        if is_escape {
            chars.next();
        } else if c == quote {
            return Some(at + 1);
        }
    }
    None
}

/// The span of the value at `steps`. Parses again, so it is for findings, not for every value.
pub fn locate(source: &str, steps: &[Step]) -> Option<Span> {
    locate_part(source, steps, false)
}

/// The span of the key that `steps` ends with.
pub fn locate_key(source: &str, steps: &[Step]) -> Option<Span> {
    locate_part(source, steps, true)
}

/// `serde_yaml` gives places only to errors, so this fails on purpose at the wanted node.
fn locate_part(source: &str, steps: &[Step], on_key: bool) -> Option<Span> {
    let error = FailAt { steps, on_key }.deserialize(serde_yaml::Deserializer::from_str(source)).err()?;
    Some(token_at(source, source.floor_char_boundary(error.location()?.index())))
}

/// Reads a small file, such as a navigation list, with a place on each key and value.
pub fn parse_with_places(file: &Arc<SourceFile>) -> Result<Value> {
    let json = parse(file.text()).map_err(|error| error.in_file(file))?;
    // Each place costs a parse, so a large file gets them only for its first values.
    let mut lookups = limits::YAML_REPARSED_BYTES / (file.text().len() + 1);
    Ok(with_places(file, json, &mut Vec::new(), &mut lookups))
}

fn with_places(file: &Arc<SourceFile>, json: Json, steps: &mut Vec<Step>, lookups: &mut usize) -> Value {
    *lookups = lookups.saturating_sub(1);
    let span = (*lookups > 0).then(|| locate(file.text(), steps)).flatten().unwrap_or_default();
    let mut inner = |step: Step, json: Json| {
        steps.push(step);
        let key = (*lookups > 0 && matches!(steps.last(), Some(Step::Key(_)))).then(|| locate_key(file.text(), steps));
        let value = with_places(file, json, steps, lookups);
        steps.pop();
        (key.flatten().unwrap_or_default(), value)
    };
    let data = match json {
        Json::Null => Data::Null,
        Json::Bool(flag) => Data::Bool(flag),
        Json::Number(number) => number.as_f64().map_or(Data::Null, Data::Number),
        Json::String(text) => Data::String(text),
        Json::Array(items) => {
            Data::List(items.into_iter().enumerate().map(|(index, item)| inner(Step::Index(index), item).1).collect())
        }
        Json::Object(map) => {
            let fields = map.into_iter().map(|(key, json)| {
                let (span, value) = inner(Step::Key(key.clone()), json);
                Field { key, key_place: file.place(span), span, value }
            });
            Data::Map { fields: fields.collect(), is_open: false }
        }
    };
    Value::new(data, file.place(span))
}

/// Builds a JSON value, refusing a repeated key and aliases that multiply.
#[derive(Clone, Copy)]
struct ToJson<'a>(&'a Cell<usize>);

impl<'de> DeserializeSeed<'de> for ToJson<'_> {
    type Value = Json;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Json, D::Error> {
        self.spend(1)?;
        deserializer.deserialize_any(self)
    }
}

impl ToJson<'_> {
    fn spend<E: de::Error>(self, cost: usize) -> Result<(), E> {
        self.0.set(self.0.get().checked_sub(cost).ok_or_else(|| E::custom("its aliases expand to too many values"))?);
        Ok(())
    }
}

macro_rules! visit_scalars {
    ($($method:ident: $kind:ty => $convert:expr),*) => {
        $(fn $method<E: de::Error>(self, value: $kind) -> Result<Json, E> {
            Ok($convert(value))
        })*
    };
}

impl<'de> Visitor<'de> for ToJson<'_> {
    type Value = Json;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a value")
    }

    visit_scalars!(visit_bool: bool => Json::from, visit_i64: i64 => Json::from, visit_u64: u64 => Json::from, visit_f64: f64 => Json::from);
    visit_scalars!(visit_i128: i128 => |big| Json::from(big as f64), visit_u128: u128 => |big| Json::from(big as f64));

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Json, E> {
        self.spend(text.len() / 64)?;
        Ok(text.into())
    }

    fn visit_unit<E: de::Error>(self) -> Result<Json, E> {
        Ok(Json::Null)
    }

    fn visit_none<E: de::Error>(self) -> Result<Json, E> {
        Ok(Json::Null)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Json, A::Error> {
        std::iter::from_fn(|| list.next_element_seed(self).transpose()).collect()
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Json, A::Error> {
        let mut map = Map::new();
        while let Some(key) = entries.next_key_seed(KeySeed(&|key| map.contains_key(key)))? {
            map.insert(key, entries.next_value_seed(self)?);
        }
        if let Some(Json::Object(merged)) = map.shift_remove("<<") {
            for (key, value) in merged {
                map.entry(key).or_insert(value);
            }
        }
        Ok(map.into())
    }

    /// A value with a tag such as `!!custom`.
    fn visit_enum<A: de::EnumAccess<'de>>(self, tagged: A) -> Result<Json, A::Error> {
        tagged.variant::<IgnoredAny>()?.1.newtype_variant_seed(self)
    }
}

/// Reads a key, and fails on it if the function says so.
struct KeySeed<'a>(&'a dyn Fn(&str) -> bool);

impl<'de> DeserializeSeed<'de> for KeySeed<'_> {
    type Value = String;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<String, D::Error> {
        deserializer.deserialize_str(self)
    }
}

impl Visitor<'_> for KeySeed<'_> {
    type Value = String;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a plain key")
    }

    fn visit_str<E: de::Error>(self, key: &str) -> Result<String, E> {
        if (self.0)(key) {
            Err(E::custom(format!("the key {} appears twice", text::quoted(key))))
        } else {
            Ok(key.to_owned())
        }
    }
}

#[derive(Clone, Copy)]
struct FailAt<'a> {
    steps: &'a [Step],
    on_key: bool,
}

impl<'de> DeserializeSeed<'de> for FailAt<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_any(self)
    }
}

/// Scalars fail through the trait's default methods.
impl<'de> Visitor<'de> for FailAt<'_> {
    type Value = ();

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("nothing")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<(), A::Error> {
        if let [Step::Index(index), steps @ ..] = self.steps {
            for _ in 0..*index {
                list.next_element::<IgnoredAny>()?;
            }
            list.next_element_seed(FailAt { steps, ..self })?;
        }
        Err(de::Error::custom("here"))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<(), A::Error> {
        if let [Step::Key(wanted), steps @ ..] = self.steps {
            while let Some(key) =
                entries.next_key_seed(KeySeed(&|key| self.on_key && steps.is_empty() && key == wanted))?
            {
                if key == *wanted {
                    return entries.next_value_seed(FailAt { steps, ..self });
                }
                entries.next_value::<IgnoredAny>()?;
            }
        }
        Err(de::Error::custom("here"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn locates_nested_values_after_wide_characters() {
        let source = "title: 猫 🙂\ntags: [a, 'b c']\nhero:\n  - link: /x # why\n";
        let key = |name: &str| Step::Key(name.into());
        assert_eq!(&source[locate(source, &[key("tags"), Step::Index(1)]).unwrap()], "'b c'");
        assert_eq!(&source[locate(source, &[key("hero"), Step::Index(0), key("link")]).unwrap()], "/x");
        assert_eq!(&source[locate_key(source, &[key("hero")]).unwrap()], "hero");
    }

    #[test]
    fn brackets_nest_only_where_they_open_lists() {
        let brackets = "[".repeat(limits::DATA_DEPTH + 1);
        assert_eq!(parse(&format!("a: x{brackets}\n")).unwrap()["a"], format!("x{brackets}"));
        assert!(parse(&format!("a: {brackets}\n")).unwrap_err().message.contains("nests deeper"));
    }

    #[test]
    fn a_repeated_key_is_found_at_its_second_place() {
        assert_eq!(parse("a: 1\nb: 2\na: 3\n").unwrap_err().offset, 10);
    }
}
