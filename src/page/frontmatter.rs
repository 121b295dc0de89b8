//! The block of YAML or TOML at the top of a page.

use std::sync::atomic::{AtomicUsize, Ordering};

use serde_json::{Map, Value};

use crate::data::yaml::{self, Step, YamlError};
use crate::limits;
use crate::parse::Syntax;
use crate::text::{self, SourceFile, Span};

#[derive(Debug)]
pub struct Frontmatter {
    /// Always an object.
    pub value: Value,
    /// With its fences.
    pub block: Option<Span>,
    /// Between the fences.
    pub content: Span,
    pub is_toml: bool,
    pub fault: Option<Fault>,
    /// The bytes parsed again to find spans, which is bounded.
    reparsed: AtomicUsize,
}

#[derive(Debug)]
pub enum Fault {
    Unclosed,
    NotAMap,
    /// The offset counts from the start of the page.
    Invalid(YamlError),
}

impl Default for Frontmatter {
    fn default() -> Self {
        Self {
            value: Map::new().into(),
            block: None,
            content: Span::default(),
            is_toml: false,
            fault: None,
            reparsed: AtomicUsize::new(0),
        }
    }
}

impl Frontmatter {
    /// Where a top-level string stands, if it is written on its key's line without escapes. It parses nothing again.
    pub fn plain_span(&self, source: &str, key: &str) -> Option<Span> {
        let value = self.text(key)?;
        let is_its_line =
            |line: &Span| source[*line].strip_prefix(key).is_some_and(|rest| rest.starts_with([':', ' ']));
        let line = text::lines_from(&source[..self.content.end], self.content.start).find(is_its_line)?;
        let after_key = line.start + key.len();
        let at = text::find(&source[after_key..line.end], value)?;
        Some(Span::at(after_key + at, value.len()))
    }

    pub fn of(source: &str, syntax: Syntax) -> Self {
        let start = if syntax.late_frontmatter {
            text::line_at(source, source.len() - source.trim_start().len()).start
        } else {
            0
        };
        let mut lines = text::lines_from(source, start).peekable();
        let Some(opening) = lines.next().filter(|line| matches!(source[*line].trim_end(), "---" | "+++")) else {
            return Self::default();
        };
        let fence = source[opening].trim_end();
        let starts_with_key = lines.peek().is_some_and(|line| {
            source[*line].split_once(':').is_some_and(|(key, _)| !key.is_empty() && !key.contains(' '))
        });
        let Some(closing) = lines.find(|line| source[*line].trim_end() == fence) else {
            // Without a key after it, the line is a thematic break.
            return Self { fault: starts_with_key.then_some(Fault::Unclosed), ..Self::default() };
        };
        let content = Span::new(text::next_line(source, opening.end), closing.start);
        let mut frontmatter =
            Self { block: Some(Span::new(start, closing.end)), content, is_toml: fence == "+++", ..Self::default() };
        match if frontmatter.is_toml { parse_toml(&source[content]) } else { yaml::parse(&source[content]) } {
            Ok(Value::Null) => {}
            Ok(value @ Value::Object(_)) => frontmatter.value = value,
            Ok(_) => frontmatter.fault = Some(Fault::NotAMap),
            Err(error) => {
                frontmatter.fault = Some(Fault::Invalid(YamlError { offset: content.start + error.offset, ..error }))
            }
        }
        frontmatter
    }

    pub fn text(&self, key: &str) -> Option<&str> {
        self.get(key)?.as_str()
    }

    /// For a block that could not be read: the last segment of what each `slug` or `id` line asks for.
    pub fn unread_slugs<'a>(&self, page: &'a str) -> impl Iterator<Item = &'a str> + use<'a> {
        let values = page.lines().take(100).filter_map(|line| line.strip_prefix("slug:").or(line.strip_prefix("id:")));
        values.map(|value| crate::path::name(value.trim_matches([' ', '"', '\'', '/'])))
    }

    pub fn is_set(&self, key: &str) -> bool {
        self.get(key) == Some(&Value::Bool(true))
    }

    /// For so few keys, looking at each is quicker than hashing one.
    fn get(&self, key: &str) -> Option<&Value> {
        self.value.as_object()?.iter().find_map(|(name, value)| (name == key).then_some(value))
    }

    /// The span of a nested value, with its quotes. Failing that, the opening fence.
    pub fn locate(&self, source: &str, steps: &[Step]) -> Span {
        self.locate_with(source, steps, yaml::locate)
    }

    pub fn locate_key(&self, source: &str, steps: &[Step]) -> Span {
        self.locate_with(source, steps, yaml::locate_key)
    }

    fn locate_with(&self, source: &str, steps: &[Step], find: fn(&str, &[Step]) -> Option<Span>) -> Span {
        // A small block is never refused, so that its findings are the same however often it is asked.
        let length = self.content.len();
        let is_affordable = length <= limits::HARMLESS_BYTES / 4
            || self.reparsed.fetch_add(length, Ordering::Relaxed) < limits::YAML_REPARSED_BYTES;
        let found =
            (!self.is_toml && !steps.is_empty() && is_affordable).then(|| find(&source[self.content], steps)).flatten();
        found.map_or_else(
            || text::line_at(source, self.block.unwrap_or_default().start),
            |span| span.shifted(self.content.start),
        )
    }

    /// Every value at a dotted path such as `hero.actions.*.link`, where `*` is any item or key.
    pub fn select(&self, path: &str) -> Vec<(Vec<Step>, &Value)> {
        let first = &path[..path.bytes().position(|byte| byte == b'.').unwrap_or(path.len())];
        if self.get(first).is_none() {
            return Vec::new();
        }
        path.split('.').fold(vec![(Vec::new(), &self.value)], |found, name| {
            let mut deeper = Vec::new();
            for (steps, value) in found {
                let mut add = |step: Step, value| deeper.push(([steps.as_slice(), &[step]].concat(), value));
                match (name, value) {
                    ("*", Value::Array(items)) => {
                        items.iter().enumerate().for_each(|(index, item)| add(Step::Index(index), item))
                    }
                    (_, Value::Object(map)) => map
                        .iter()
                        .filter(|(key, _)| name == "*" || name == *key)
                        .for_each(|(key, value)| add(Step::Key(key.clone()), value)),
                    _ => {}
                }
            }
            deeper
        })
    }
}

fn parse_toml(content: &str) -> Result<Value, YamlError> {
    let parsed = crate::data::toml::parse(&SourceFile::new("", content));
    parsed
        .map(|value| value.to_json())
        .map_err(|error| YamlError { offset: error.place.map_or(0, |place| place.span.start), message: error.message })
}

pub fn key(name: &str) -> [Step; 1] {
    [Step::Key(name.to_owned())]
}
