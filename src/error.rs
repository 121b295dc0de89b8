//! Why docslint could not do its job, or could not read a file.

use crate::text::Place;

#[derive(Clone, Debug)]
pub struct Error {
    pub message: String,
    pub help: Option<String>,
    pub place: Option<Place>,
}

pub type Result<T, E = Error> = std::result::Result<T, E>;

impl Error {
    pub fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), help: None, place: None }
    }

    pub fn at(place: Place, message: impl Into<String>) -> Self {
        Self { place: Some(place), ..Self::new(message) }
    }

    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }

    /// Offers the nearest of `known` to a name that is not among them.
    pub fn suggest<'a>(self, written: &str, known: impl IntoIterator<Item = &'a str>, otherwise: &str) -> Self {
        match crate::suggest::nearest(written, known) {
            Some(nearest) => self.help(nearest.question()),
            None => self.help(otherwise),
        }
    }

    /// Turns serde's list of valid names into the nearest one.
    pub fn from_serde(place: Place, message: &str) -> Self {
        let names: Vec<&str> = message.split('`').skip(1).step_by(2).collect();
        let (kind, written, known) = match (message.split_once(" `"), names.split_first()) {
            (Some((kind, _)), Some((written, known))) if kind.ends_with("unknown field") => ("key", written, known),
            (Some((kind, _)), Some((written, known))) if kind.ends_with("unknown variant") => ("value", written, known),
            (Some((kind, _)), Some((key, _))) if kind.ends_with("missing field") => {
                return Self::at(place, format!("the key `{key}` is missing"));
            }
            _ => return Self::at(place, message.trim_end()),
        };
        let otherwise = match known {
            [] => "remove it".to_owned(),
            _ => format!("write {}", crate::text::alternatives(known)),
        };
        Self::at(place, format!("unknown {kind} `{written}`")).suggest(written, known.iter().copied(), &otherwise)
    }
}

/// An I/O error in plain words, without the system's error number.
pub fn describe(error: &std::io::Error) -> String {
    let text = error.to_string();
    let words = text.split(" (os error").next().unwrap_or_default();
    let mut letters = words.chars();
    letters.next().map(|first| first.to_lowercase().chain(letters).collect()).unwrap_or_default()
}
