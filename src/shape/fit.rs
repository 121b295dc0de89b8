//! Finds where a value differs from its shape.

use serde_json::Value as Json;

use super::{Key, Record, Shape, Tie, dates};
use crate::data::yaml::Step;
use crate::data::{Data, Value};

/// Frontmatter, or a value from a script.
pub trait Viewed: Sized {
    fn view(&self) -> View<'_, Self>;

    fn entries(&self) -> impl Iterator<Item = (&str, &Self)>;

    fn entry(&self, name: &str) -> Option<&Self> {
        self.entries().filter(|(key, _)| *key == name).last().map(|(_, value)| value)
    }
}

pub enum View<'a, T> {
    Computed,
    Null,
    Flag(bool),
    Number(f64),
    Text(&'a str),
    List(&'a [T]),
    Map { is_open: bool },
}

impl Viewed for Json {
    fn view(&self) -> View<'_, Self> {
        match self {
            Self::Null => View::Null,
            Self::Bool(flag) => View::Flag(*flag),
            Self::Number(number) => number.as_f64().map_or(View::Computed, View::Number),
            Self::String(text) => View::Text(text),
            Self::Array(items) => View::List(items),
            Self::Object(_) => View::Map { is_open: false },
        }
    }

    fn entries(&self) -> impl Iterator<Item = (&str, &Self)> {
        self.as_object().into_iter().flatten().map(|(key, value)| (key.as_str(), value))
    }
}

impl Viewed for Value {
    fn view(&self) -> View<'_, Self> {
        match &self.data {
            Data::Null if self.source() != "undefined" => View::Null,
            Data::Bool(flag) => View::Flag(*flag),
            Data::Number(number) => View::Number(*number),
            Data::String(text) => View::Text(text),
            Data::List(items) => View::List(items),
            Data::Map { is_open, .. } => View::Map { is_open: *is_open },
            _ => View::Computed,
        }
    }

    fn entries(&self) -> impl Iterator<Item = (&str, &Self)> {
        self.fields().iter().map(|field| (field.key.as_str(), &field.value))
    }
}

/// How closely values are judged.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Reading {
    /// A number does for text, and the text of a number or of `true` for those.
    pub converts: bool,
    /// A key without a value counts as absent.
    pub ignores_empty: bool,
}

pub struct Misfit<'a, T> {
    pub steps: Vec<Step>,
    /// For a fault in the keys of a map, that map.
    pub value: &'a T,
    pub fault: Fault<'a>,
}

pub enum Fault<'a> {
    Not(&'a Shape),
    Lacks(&'a Key),
    Stray(&'a str, &'a Record),
    Breaks(&'a Tie),
}

/// `is_quoted` says whether the text that some steps lead to stands in quotes.
pub fn misfits<'a, T: Viewed>(
    shape: &'a Shape,
    value: &'a T,
    reading: Reading,
    is_quoted: &dyn Fn(&[Step]) -> bool,
) -> Vec<Misfit<'a, T>> {
    let mut fitter = Fitter { root: shape, reading, is_quoted, path: Vec::new(), found: Vec::new() };
    fitter.check(shape, value);
    fitter.found
}

/// Like a [`Step`], without a copy of the key.
#[derive(Clone, Copy)]
enum Turn<'a> {
    Key(&'a str),
    Index(usize),
}

struct Fitter<'a, 'q, T> {
    root: &'a Shape,
    reading: Reading,
    is_quoted: &'q dyn Fn(&[Step]) -> bool,
    path: Vec<Turn<'a>>,
    found: Vec<Misfit<'a, T>>,
}

/// In choosing which of several maps was meant, a wrong value says more than a missing or stray key.
const WRONG_VALUE: usize = 10;

impl<'a, T: Viewed> Fitter<'a, '_, T> {
    fn steps(&self) -> Vec<Step> {
        let step = |turn: &Turn| match *turn {
            Turn::Key(key) => Step::Key(key.to_owned()),
            Turn::Index(index) => Step::Index(index),
        };
        self.path.iter().map(step).collect()
    }

    fn report(&mut self, value: &'a T, fault: Fault<'a>) {
        self.found.push(Misfit { steps: self.steps(), value, fault });
    }

    fn check_at(&mut self, turn: Turn<'a>, shape: &'a Shape, value: &'a T) {
        self.path.push(turn);
        self.check(shape, value);
        self.path.pop();
    }

    fn check(&mut self, shape: &'a Shape, value: &'a T) {
        match (shape, value.view()) {
            (Shape::Itself, _) => self.check(self.root, value),
            (Shape::Either(shapes), View::Map { .. } | View::List(_)) => self.check_either(shape, shapes, value),
            _ if !self.fits_outside(shape, value) => self.report(value, Fault::Not(shape)),
            (Shape::List(item_shape, _), View::List(items)) => {
                for (index, item) in items.iter().enumerate() {
                    self.check_at(Turn::Index(index), item_shape, item);
                }
            }
            (Shape::Map(record), View::Map { is_open }) => self.check_keys(record, value, is_open),
            _ => {}
        }
    }

    /// Whether a value fits, whatever its items or keys are.
    fn fits_outside(&self, shape: &Shape, value: &T) -> bool {
        let converts = self.reading.converts;
        let is_yaml_date = |text| dates::is_timestamp(text) && !(self.is_quoted)(&self.steps());
        match (shape, value.view()) {
            (Shape::Any | Shape::Unread, _) | (_, View::Computed) => true,
            (Shape::Itself, _) => self.fits_outside(self.root, value),
            (Shape::Either(shapes), _) => shapes.iter().any(|shape| self.fits_outside(shape, value)),
            (Shape::Null, View::Null) | (Shape::Flag, View::Flag(_)) | (Shape::Map(_), View::Map { .. }) => true,
            (Shape::Flag, View::Text(text)) => {
                converts && ["true", "false"].iter().any(|flag| flag.eq_ignore_ascii_case(text))
            }
            (Shape::Number(bounds), View::Number(number)) => bounds.has(number),
            (Shape::Number(bounds), View::Text(text)) => {
                converts && text.trim().parse().is_ok_and(|number| bounds.has(number))
            }
            (Shape::Text(bounds), View::Text(text)) => *bounds == super::Bounds::default() || bounds.has(length(text)),
            (Shape::Text(_) | Shape::Matching(..), View::Number(_)) => converts,
            (Shape::Matching(pattern, _), View::Text(text)) => pattern.matches(text),
            (Shape::Words(words), View::Text(text)) => words.iter().any(|word| word == text),
            (Shape::Words(words), View::Number(number)) => converts && words.contains(&number.to_string()),
            (Shape::Timestamp, View::Text(text)) => is_yaml_date(text),
            (Shape::Date, View::Text(text)) => dates::may_be_date(text) || is_yaml_date(text),
            (Shape::Date, View::Number(_)) => true,
            (Shape::List(_, bounds), View::List(items)) => {
                bounds.has(items.len() as f64) || items.iter().any(|item| matches!(item.view(), View::Computed))
            }
            _ => false,
        }
    }

    /// Only the nearest of the shapes are followed inwards, so nested choices do not multiply.
    fn check_either(&mut self, whole: &'a Shape, shapes: &'a [Shape], value: &'a T) {
        let possible = shapes.iter().filter(|shape| self.fits_outside(shape, value));
        let scored: Vec<(usize, &Shape)> = possible.map(|shape| (self.distance(shape, value), shape)).collect();
        let Some(least) = scored.iter().map(|(distance, _)| *distance).min() else {
            return self.report(value, Fault::Not(whole));
        };
        let mut nearest = scored.iter().filter(|(distance, _)| *distance == least).map(|(_, shape)| *shape);
        let (Some(first), start) = (nearest.next(), self.found.len()) else { return };
        // Where several fit on the outside, any of them may be the one that takes it.
        if least == 0 && nearest.next().is_some() {
            return;
        }
        self.check(first, value);
        self.found.truncate(start + 1);
    }

    fn distance(&self, shape: &Shape, value: &T) -> usize {
        let Some(record) = shape.record() else { return 0 };
        let is_open = matches!(value.view(), View::Map { is_open: true });
        let lacking = record.keys.iter().filter(|key| key.is_required && !is_open && value.entry(&key.name).is_none());
        let cost = |(name, inner): (&str, &T)| match record.key(name).map(|key| &key.shape).or(record.rest.as_deref()) {
            None | Some(Shape::Never(_)) => 1,
            // Such a word tells the kinds of map apart.
            Some(Shape::Words(_)) if name == "type" && !self.fits_key(record, name, inner) => WRONG_VALUE * WRONG_VALUE,
            Some(_) if self.fits_key(record, name, inner) => 0,
            Some(_) => WRONG_VALUE,
        };
        lacking.count() + value.entries().map(cost).sum::<usize>()
    }

    fn fits_key(&self, record: &Record, name: &str, value: &T) -> bool {
        let shape = record.key(name).map(|key| &key.shape).or(record.rest.as_deref());
        self.is_ignored(value) || shape.is_some_and(|shape| self.fits_outside(shape, value))
    }

    fn is_ignored(&self, value: &T) -> bool {
        self.reading.ignores_empty && matches!(value.view(), View::Null)
    }

    fn check_keys(&mut self, record: &'a Record, map: &'a T, is_open: bool) {
        for (name, value) in map.entries() {
            match record.key(name).map(|key| &key.shape).or(record.rest.as_deref()) {
                _ if self.is_ignored(value) => {}
                // Of two entries with one key, the later counts.
                Some(shape) if !self.fits_outside(shape, value) && !is_last(map, name, value) => {}
                Some(shape) => self.check_at(Turn::Key(name), shape, value),
                None => self.report(map, Fault::Stray(name, record)),
            }
        }
        if is_open {
            return;
        }
        for key in record.keys.iter().filter(|key| key.is_required && map.entry(&key.name).is_none()) {
            self.report(map, Fault::Lacks(key));
        }
        for tie in record.ties.iter().filter(|tie| !holds(tie, map)) {
            self.report(map, Fault::Breaks(tie));
        }
    }
}

fn is_last<T: Viewed>(map: &T, name: &str, value: &T) -> bool {
    map.entry(name).is_some_and(|last| std::ptr::eq(last, value))
}

/// As JavaScript counts it.
pub(super) fn length(text: &str) -> f64 {
    text.encode_utf16().count() as f64
}

fn holds<T: Viewed>(tie: &Tie, map: &T) -> bool {
    match tie {
        Tie::Ordered(pair) => {
            let numbers = pair.each_ref().map(|(name, default)| match map.entry(name).map(Viewed::view) {
                None => Some(*default),
                Some(View::Number(number)) => Some(number),
                Some(_) => None,
            });
            !matches!(numbers, [Some(low), Some(high)] if low > high)
        }
        Tie::NotBoth(pair) => {
            !pair.iter().all(|name| matches!(map.entry(name).map(Viewed::view), Some(View::Flag(true))))
        }
        Tie::AnyOf(names) => names.iter().any(|name| map.entry(name).is_some()),
    }
}
