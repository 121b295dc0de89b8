//! Patterns for files, as the configuration and rule files write them.

use std::sync::OnceLock;

use globset::{Glob, GlobBuilder, GlobSet};

use crate::data::Value;
use crate::error::{Error, Result};
use crate::text::quoted;
use crate::{limits, path};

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
pub struct RootedGlobs {
    plain: GlobSet,
    extended: Vec<Pattern>,
}

impl RootedGlobs {
    pub fn new<'a>(patterns: impl Iterator<Item = &'a str>) -> Self {
        let (mut set, mut extended) = (GlobSet::builder(), Vec::new());
        for pattern in patterns.map(|pattern| pattern.trim_start_matches("./")) {
            if ["!(", "@(", "+(", "*(", "?("].iter().any(|opening| pattern.contains(opening)) {
                extended.push(Pattern::of_glob(pattern));
            } else if let Ok(glob) = Globs::glob(pattern) {
                set.add(glob);
            }
        }
        Self { plain: set.build().unwrap_or_default(), extended }
    }

    /// Whether one matches this path or a folder above it.
    pub fn matches(&self, relative: &str) -> bool {
        let is_match = |path| self.plain.is_match(path) || self.extended.iter().any(|glob| glob.matches(path));
        path::ancestors(relative).any(|path| !path.is_empty() && is_match(path))
    }
}

/// The files that a list of such patterns takes. One with a `!` before it takes files out again.
pub struct Selection {
    included: Option<RootedGlobs>,
    excluded: RootedGlobs,
}

impl Selection {
    pub fn new(patterns: &[&str]) -> Self {
        let (excluded, included): (Vec<&str>, _) =
            patterns.iter().partition(|pattern| pattern.starts_with('!') && !pattern.starts_with("!("));
        Self {
            included: (!included.is_empty()).then(|| RootedGlobs::new(included.into_iter())),
            excluded: RootedGlobs::new(excluded.into_iter().map(|pattern| &pattern[1..])),
        }
    }

    pub fn has(&self, relative: &str) -> bool {
        self.included.as_ref().is_none_or(|included| included.matches(relative)) && !self.excluded.matches(relative)
    }
}

/// A regular expression, compiled when it is first needed. One that is invalid or too slow matches nothing.
#[derive(Clone, Debug)]
pub struct Pattern {
    source: String,
    compiled: OnceLock<Option<fancy_regex::Regex>>,
}

impl Pattern {
    pub fn new(source: impl Into<String>) -> Self {
        Self { source: source.into(), compiled: OnceLock::new() }
    }

    /// With the groups of extended globs, as picomatch reads them.
    pub fn of_glob(glob: &str) -> Self {
        let (mut regex, mut closers, mut rest) = (String::from("^"), Vec::new(), glob);
        while let Some(first) = rest.chars().next() {
            let mut length = first.len_utf8();
            let mut open = |closer, opener| {
                closers.push(closer);
                opener
            };
            let literal = fancy_regex::escape(&rest[..length]);
            let part = match first {
                '!' | '@' | '+' | '*' | '?' if rest[1..].starts_with('(') => {
                    length = 2;
                    match first {
                        '!' => open(r")(?:$|[/.]))[^/]*?", "(?!(?:"),
                        '+' => open(")+", "(?:"),
                        '*' => open(")*", "(?:"),
                        '?' => open(")?", "(?:"),
                        _ => open(")", "(?:"),
                    }
                }
                '*' if rest.starts_with("**/") => {
                    length = 3;
                    "(?:.*/)?"
                }
                '*' if rest == "**" => {
                    length = 2;
                    ".*"
                }
                '*' => "[^/]*",
                '?' => "[^/]",
                '{' | '(' => open(")", "(?:"),
                '}' | ')' => closers.pop().unwrap_or(&literal),
                ',' | '|' if !closers.is_empty() => "|",
                '[' if let Some(end) = rest.find(']') => {
                    regex.push_str(&rest[..end].replacen("[!", "[^", 1));
                    length = end + 1;
                    "]"
                }
                _ => &literal,
            };
            regex.push_str(part);
            rest = &rest[length..];
        }
        Self::new(regex + "$")
    }

    pub fn matches(&self, text: &str) -> bool {
        let compile = || {
            let mut builder = fancy_regex::RegexBuilder::new(&self.source);
            builder.backtrack_limit(limits::PATTERN_STEPS).delegate_size_limit(limits::PATTERN_BYTES).build().ok()
        };
        self.compiled.get_or_init(compile).as_ref().is_some_and(|regex| regex.is_match(text).unwrap_or(false))
    }
}

impl PartialEq for Pattern {
    fn eq(&self, other: &Self) -> bool {
        self.source == other.source
    }
}

#[cfg(test)]
mod tests {
    use super::Selection;

    #[test]
    fn extended_globs_are_read_as_picomatch_reads_them() {
        let takes = |pattern, file| Selection::new(&[pattern]).has(file);
        assert!(takes("**/*!(.partial).{md,mdx}", "a/b.mdx") && takes("**/*!(.partial).md", "b.partial.md"));
        assert!(takes("**/!(draft).md", "a/b.md") && !takes("**/!(draft).md", "a/draft.md"));
        assert!(takes("*.@(md|mdx)", "a.mdx") && !takes("*.@(md|mdx)", "a/b.md"));
        assert!(takes("!old/**", "new/a.md") && !takes("!old/**", "old/a.md"));
    }
}
