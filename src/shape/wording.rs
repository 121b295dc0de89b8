//! What a finding says of a misfit.

use super::fit::{self, Fault, Misfit, View, Viewed};
use super::{Bounds, Shape, Tie};
use crate::data::yaml::Step;
use crate::data::{self, Value};
use crate::finding::Finding;
use crate::suggest;
use crate::text::{Place, alternatives, quoted};

/// A longer list of words is not spelled out.
const MOST_WORDS: usize = 12;

/// `hero.actions[0].link`
pub fn describe(steps: &[Step]) -> String {
    let parts = steps.iter().map(|step| match step {
        Step::Key(key) => format!(".{key}"),
        Step::Index(index) => format!("[{index}]"),
    });
    parts.collect::<String>().trim_start_matches('.').to_owned()
}

impl<T: Viewed> Misfit<'_, T> {
    /// Whether a name is missing from a list, which another version of the framework may have longer.
    pub fn is_unknown_name(&self) -> bool {
        match self.fault {
            Fault::Not(shape) => matches!(self.value.view(), View::Text(_)) && !words(shape).is_empty(),
            Fault::Stray(..) => true,
            Fault::Lacks(_) | Fault::Breaks(_) => false,
        }
    }

    /// `subject` names the value.
    pub fn finding(&self, place: Place, subject: &str) -> Finding {
        let (message, label, help) = match self.fault {
            Fault::Not(Shape::Never(advice)) => {
                (format!("{subject} cannot stand here"), "not accepted", advice.clone())
            }
            Fault::Not(shape) => return self.wrong_value(place, subject, shape),
            Fault::Lacks(key) => {
                (format!("{subject} has no `{}`", key.name), "incomplete", format!("add `{}`", key.name))
            }
            Fault::Stray(name, record) => {
                let known =
                    || record.keys.iter().filter(|key| !matches!(key.shape, Shape::Never(_))).map(|key| &*key.name);
                let help = suggest::nearest(name, known()).map(|nearest| nearest.question());
                let help = help.unwrap_or_else(|| format!("remove it, or write {}", alternatives(known())));
                (format!("unknown key {} in {subject}", quoted(name)), "not accepted", help)
            }
            Fault::Breaks(Tie::Ordered([(low, _), (high, default)])) => {
                let help = format!("lower it, or raise `{high}`, which is {default} unless it is given");
                (format!("`{low}` is greater than `{high}`"), "leaves no level", help)
            }
            Fault::Breaks(Tie::NotBoth([first, second])) => {
                (format!("`{first}` and `{second}` exclude each other"), "both are set", "remove one".to_owned())
            }
            Fault::Breaks(Tie::AnyOf(names)) => {
                (format!("{subject} needs {}", alternatives(names)), "incomplete", "add one of them".to_owned())
            }
        };
        Finding::new(place, message).label(label).help(help)
    }

    fn wrong_value(&self, place: Place, subject: &str, shape: &Shape) -> Finding {
        let view = self.value.view();
        let needs_no_quotes = matches!(view, View::Text(text) if fits_unquoted(shape, text));
        let help = match (shape, &view) {
            (_, View::Null) => "give it a value, or remove the key".to_owned(),
            _ if needs_no_quotes => "remove the quotes".to_owned(),
            (_, View::Text(text)) if let Some(nearest) = suggest::nearest(text, words(shape)) => nearest.question(),
            (_, View::Text(text)) if words(shape).len() > MOST_WORDS => like(text, &words(shape)),
            (Shape::Text(_), View::Flag(_) | View::Number(_) | View::List(_) | View::Map { .. }) => {
                "put the text in quotes".to_owned()
            }
            (Shape::List(item, _), View::Text(_)) if !matches!(**item, Shape::Map(_)) => {
                "write it like `[first, second]`".to_owned()
            }
            (Shape::List(..), View::Text(_) | View::Map { .. }) => "write each item below it, after `- `".to_owned(),
            _ => format!("write {}", name(shape)),
        };
        let found = match (shape, view) {
            (_, View::Null | View::Text("") | View::List([])) => "empty".to_owned(),
            (Shape::Text(_), View::Text(text)) => format!("{} characters", fit::length(text)),
            (_, View::Text(text)) => format!("{}{}", if needs_no_quotes { "the text " } else { "" }, quoted(text)),
            (Shape::List(..), View::List(items)) => format!("one of {}", items.len()),
            (_, View::List(_)) => "a list".to_owned(),
            (_, View::Number(number)) => format!("`{number}`"),
            (_, View::Flag(flag)) => format!("`{flag}`"),
            (_, View::Map { .. } | View::Computed) => "a map".to_owned(),
        };
        Finding::new(place, format!("{subject} should be {}, not {found}", name(shape))).label("wrong type").help(help)
    }
}

impl Misfit<'_, Value> {
    /// The narrowest place that shows it.
    pub fn place(&self) -> Option<Place> {
        match self.fault {
            Fault::Stray(name, _) => Some(data::unquoted(&self.value.field(name)?.key_place)),
            _ => {
                let whole = self.value.inner_place()?;
                let line = crate::text::line_at(whole.file.text(), whole.span.start);
                Some(whole.file.place(crate::text::Span::new(whole.span.start, whole.span.end.min(line.end))))
            }
        }
    }
}

fn fits_unquoted(shape: &Shape, text: &str) -> bool {
    match shape {
        Shape::Either(shapes) => shapes.iter().any(|shape| fits_unquoted(shape, text)),
        Shape::Number(bounds) => text.trim().parse().is_ok_and(|number| bounds.has(number)),
        Shape::Flag => matches!(text, "true" | "false"),
        Shape::Timestamp => super::dates::is_timestamp(text),
        _ => false,
    }
}

fn words(shape: &Shape) -> Vec<&str> {
    match shape {
        Shape::Words(words) => words.iter().map(String::as_str).collect(),
        Shape::Either(shapes) => shapes.iter().flat_map(words).collect(),
        _ => Vec::new(),
    }
}

/// The names that share a word with the one that was written.
fn like(written: &str, names: &[&str]) -> String {
    let shared = |name: &str| name.split(['-', ':']).filter(|word| written.split('-').any(|own| own == *word)).count();
    let most = names.iter().map(|name| shared(name)).max().unwrap_or(0);
    let nearest = names.iter().filter(|name| shared(name) == most).take(3);
    format!("write a known name, such as {}", alternatives(nearest))
}

fn name(shape: &Shape) -> String {
    match shape {
        Shape::Any | Shape::Unread | Shape::Never(_) => "another value".to_owned(),
        Shape::Null => "`null`".to_owned(),
        Shape::Flag => "`true` or `false`".to_owned(),
        Shape::Number(Bounds { least: Some(least), most: Some(most) }) => format!("a number from {least} to {most}"),
        Shape::Number(bounds) => format!("a number{}", limits(*bounds, "")),
        Shape::Text(Bounds { least: Some(1.0), most: None }) => "text".to_owned(),
        Shape::Text(bounds) => format!("text{}", limits(*bounds, " characters")),
        Shape::Matching(_, description) => description.clone(),
        Shape::Date | Shape::Timestamp => "a date such as `2025-12-31`".to_owned(),
        Shape::Words(words) if words.len() > MOST_WORDS => "a known name".to_owned(),
        Shape::Words(words) => alternatives(words),
        Shape::List(_, Bounds { least: Some(1.0), most: None }) | Shape::Itself => "a list".to_owned(),
        Shape::List(_, bounds) => format!("a list{}", limits(*bounds, " items")),
        Shape::Map(_) => "a map".to_owned(),
        Shape::Either(shapes) => {
            let mut names: Vec<String> = shapes.iter().map(name).collect();
            names.dedup();
            names.join(", or ")
        }
    }
}

fn limits(bounds: Bounds, unit: &str) -> String {
    match (bounds.least, bounds.most) {
        (Some(least), Some(most)) => format!(" of {least} to {most}{unit}"),
        (Some(least), None) => format!(" of at least {least}{unit}"),
        (None, Some(most)) => format!(" of at most {most}{unit}"),
        (None, None) => String::new(),
    }
}
