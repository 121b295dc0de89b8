//! What the pattern languages share. Each writes a source into a [`Draft`] of a regular expression.

use crate::url;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Syntax {
    /// `:name` and `*` as whole segments, and a last `*`.
    Netlify,
    /// `:name` and `*` anywhere.
    Cloudflare,
    /// Version 6 of the npm package, on the encoded path.
    PathToRegexp,
    /// A regular expression for the whole path.
    Regex,
    /// That of path-to-regexp, and `*`, `[name]` and `[...name]`. A source without a parameter is literal.
    Loose,
}

/// What each group of a pattern took, in order, with the group's name.
pub type Taken<'a> = Vec<(&'a str, String)>;

#[derive(Clone, Default)]
pub struct Draft {
    /// The text before the first parameter, and the longest text after it: cheap tests before the expression.
    pub prefix: String,
    pub longest: String,
    pub expression: String,
    /// One for each group of the expression.
    pub names: Vec<String>,
    pub is_pattern: bool,
    /// Part of the expression is the author's, so it may not compile.
    pub is_custom: bool,
    pub is_malformed: bool,
    pub never_matches: bool,
}

impl Draft {
    pub fn text(&mut self, written: &str) {
        let text = url::decode(written);
        if !self.is_pattern {
            self.prefix.push_str(&text);
        } else if text.len() > self.longest.len() {
            self.longest = text.to_string();
        }
        self.expression.push_str(&fancy_regex::escape(&text));
    }

    /// Adds a part of the expression that captures nothing.
    pub fn expression(&mut self, expression: &str) {
        self.is_pattern = true;
        self.expression.push_str(expression);
    }

    pub fn group(&mut self, name: &str, accepts: &str) {
        self.expression(&format!("({accepts})"));
        self.names.push(name.to_owned());
    }

    pub fn whole_regex(&mut self, source: &str) {
        let source = source.strip_prefix('^').unwrap_or(source);
        let source = source.strip_suffix('$').filter(|rest| !rest.ends_with('\\')).unwrap_or(source);
        let Some(special) = source.find(['\\', '.', '(', '[', '{', '*', '+', '?', '|', '^', '$']) else {
            return self.text(source);
        };
        let mut prefix = source[..special].to_owned();
        if source[special..].starts_with(['*', '?', '{']) {
            prefix.pop();
        }
        // An alternative may start with anything.
        if !source.contains('|') {
            self.prefix = prefix;
        }
        self.expression(source);
        self.is_custom = true;
    }
}

/// Splits off the letters, digits and underscores that `text` starts with.
pub fn split_name(text: &str) -> (&str, &str) {
    text.split_at(text.find(|c: char| !c.is_ascii_alphanumeric() && c != '_').unwrap_or(text.len()))
}

/// Splits `(inside)rest` at the bracket that closes the first.
pub fn split_brackets(text: &str) -> Option<(&str, &str)> {
    let inner = text.strip_prefix('(')?;
    let (mut depth, mut characters) = (0, inner.char_indices());
    while let Some((at, c)) = characters.next() {
        match c {
            '\\' => _ = characters.next(),
            '(' => depth += 1,
            ')' if depth == 0 => return Some((&inner[..at], &inner[at + 1..])),
            ')' => depth -= 1,
            _ => {}
        }
    }
    None
}
