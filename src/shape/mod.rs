//! What a framework or a site accepts in frontmatter, in a config file or in a component's props.

mod dates;
mod fit;
pub mod notation;
mod wording;
pub mod zod;

pub use self::fit::{Fault, Misfit, Reading, misfits};
pub use self::wording::describe;
use crate::globs::Pattern;

#[derive(Clone, Debug, PartialEq)]
pub enum Shape {
    Any,
    /// Code decides, so anything is taken.
    Unread,
    /// No value may stand here. It holds the advice on what to write.
    Never(String),
    Null,
    Flag,
    Number(Bounds),
    /// With its length.
    Text(Bounds),
    /// With what to call such text.
    Matching(Pattern, String),
    /// Anything that JavaScript reads as a date.
    Date,
    /// YAML's own date, which has no quotes.
    Timestamp,
    Words(Vec<String>),
    List(Box<Shape>, Bounds),
    Map(Record),
    Either(Vec<Shape>),
    /// The outermost shape again.
    Itself,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Bounds {
    pub least: Option<f64>,
    pub most: Option<f64>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Record {
    pub keys: Vec<Key>,
    /// What any other key holds. `None` if there may be none.
    pub rest: Option<Box<Shape>>,
    pub ties: Vec<Tie>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Key {
    pub name: String,
    pub shape: Shape,
    pub is_required: bool,
}

/// What holds between the keys of one map.
#[derive(Clone, Debug, PartialEq)]
pub enum Tie {
    /// The first is no greater than the second. Each comes with its default.
    Ordered([(String, f64); 2]),
    NotBoth([String; 2]),
    AnyOf(Vec<String>),
}

impl Bounds {
    pub fn has(self, number: f64) -> bool {
        self.least.is_none_or(|least| number >= least) && self.most.is_none_or(|most| number <= most)
    }
}

impl Record {
    pub fn of(keys: Vec<Key>) -> Self {
        Self { keys, rest: Some(Box::new(Shape::Any)), ties: Vec::new() }
    }

    pub fn key(&self, name: &str) -> Option<&Key> {
        self.keys.iter().find(|key| key.name == name)
    }

    /// Adds the keys of another, in place of its own of the same names.
    pub fn extend(&mut self, other: Self) {
        self.keys.retain(|key| other.key(&key.name).is_none());
        self.keys.extend(other.keys);
        self.ties.extend(other.ties);
    }

    /// For when unread code may replace these keys.
    pub fn open(&mut self, may_replace: impl Fn(&str) -> bool) {
        for key in self.keys.iter_mut().filter(|key| may_replace(&key.name)) {
            (key.shape, key.is_required) = (Shape::Unread, false);
        }
    }
}

impl Shape {
    pub fn record(&self) -> Option<&Record> {
        if let Self::Map(record) = self { Some(record) } else { None }
    }

    /// Joins the words among them, so that a wrong one is told all that it could be.
    pub fn either(shapes: impl IntoIterator<Item = Self>) -> Self {
        let mut joined: Vec<Self> = Vec::new();
        for shape in shapes {
            match (joined.last_mut(), shape) {
                (Some(Self::Words(words)), Self::Words(more)) => words.extend(more),
                (_, Self::Either(inner)) => joined.extend(inner),
                (_, shape) => joined.push(shape),
            }
        }
        if joined.len() == 1 { joined.remove(0) } else { Self::Either(joined) }
    }

    pub fn has_unread_part(&self) -> bool {
        match self {
            Self::Unread => true,
            Self::List(item, _) => item.has_unread_part(),
            Self::Either(shapes) => shapes.iter().any(Self::has_unread_part),
            Self::Map(record) => {
                record.keys.iter().map(|key| &key.shape).chain(record.rest.as_deref()).any(Self::has_unread_part)
            }
            _ => false,
        }
    }
}
