//! Patterns for files, as the configuration and rule files write them.

use globset::{Glob, GlobBuilder, GlobSet};

use crate::data::Value;
use crate::error::{Error, Result};
use crate::path;
use crate::text::quoted;

/// A pattern without a slash matches at any depth, and a folder stands for all that is in it.
#[derive(Clone, Default)]
pub struct Globs {
    folder: String,
    set: GlobSet,
    /// The patterns as plain paths, since a page's name may hold brackets.
    literals: Vec<String>,
}

impl Globs {
    pub fn glob(pattern: &str) -> Result<Glob, String> {
        let built = GlobBuilder::new(pattern).literal_separator(true).backslash_escape(false).build();
        built.map_err(|error| format!("invalid pattern {}: {}", quoted(pattern), error.kind()))
    }

    /// On failure, the index of the faulty pattern and what is wrong with it.
    pub fn new<'a>(folder: &str, patterns: impl IntoIterator<Item = &'a str>) -> Result<Self, (usize, String)> {
        let (mut set, mut literals) = (GlobSet::builder(), Vec::new());
        for (index, written) in patterns.into_iter().enumerate() {
            if written.starts_with('!') {
                return Err((index, "a pattern cannot be negated with `!`".to_owned()));
            }
            let written = written.replace('\\', "/");
            let trimmed = written.trim_end_matches('/');
            let pattern = trimmed.trim_start_matches("./").trim_start_matches('/');
            Self::glob(pattern).map_err(|message| (index, message))?;
            let anywhere = if trimmed.contains('/') { "" } else { "**/" };
            for variant in [format!("{anywhere}{pattern}"), format!("{anywhere}{pattern}/**")] {
                set.add(Self::glob(&variant).map_err(|message| (index, message))?);
            }
            literals.push(pattern.trim_end_matches("/**").to_owned());
        }
        Ok(Self { folder: folder.to_owned(), set: set.build().map_err(|error| (0, error.to_string()))?, literals })
    }

    pub fn from_list(folder: &str, list: &Value) -> Result<Self> {
        Self::new(folder, list.strings()).map_err(|(index, message)| Error {
            place: list.items().get(index).and_then(Value::inner_place),
            ..Error::new(message)
        })
    }

    pub fn matches(&self, file: &str) -> bool {
        if self.literals.is_empty() {
            return false;
        }
        let relative = path::relative(&self.folder, file);
        self.set.is_match(&relative)
            || self.literals.iter().any(|literal| !literal.is_empty() && path::is_within(&relative, literal))
    }
}

/// Patterns as a JavaScript tool reads them: from the root of a folder, and ignored if they are invalid.
pub struct RootedGlobs(GlobSet);

impl RootedGlobs {
    pub fn new<'a>(patterns: impl Iterator<Item = &'a str>) -> Self {
        let mut set = GlobSet::builder();
        for glob in patterns.filter_map(|pattern| Globs::glob(pattern.trim_start_matches("./")).ok()) {
            set.add(glob);
        }
        Self(set.build().unwrap_or_default())
    }

    /// Whether one matches this path or a folder above it.
    pub fn matches(&self, relative: &str) -> bool {
        path::ancestors(relative).any(|path| !path.is_empty() && self.0.is_match(path))
    }
}
