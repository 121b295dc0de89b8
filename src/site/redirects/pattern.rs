//! Redirect sources with parameters: `:name`, `:name*`, `:name(a|b)`, `*` and `[...name]`.

use std::sync::OnceLock;

use regex::Regex;

use crate::url;

pub struct Pattern {
    /// The text before the first parameter, and the longest text after it: cheap tests before the regex.
    prefix: String,
    longest: String,
    expression: String,
    names: Vec<String>,
    compiled: OnceLock<Option<Regex>>,
}

pub fn has_parameters(path: &str) -> bool {
    path.contains(['*', '[']) || path.contains("/:") || path.contains("(.") || path.contains("-:") || path.contains('$')
}

enum Token<'a> {
    Text(&'a str),
    Parameter { name: &'a str, accepts: &'a str, is_optional: bool },
}

fn tokens(mut rest: &str) -> Vec<Token<'_>> {
    let mut tokens = Vec::new();
    while !rest.is_empty() {
        let (token, after) = parameter(rest).unwrap_or_else(|| {
            let first = rest.ceil_char_boundary(1);
            let (text, after) =
                rest.split_at(rest[first..].find([':', '*', '[', '(', '$']).map_or(rest.len(), |at| first + at));
            (Token::Text(text), after)
        });
        tokens.push(token);
        rest = after;
    }
    tokens
}

fn parameter(text: &str) -> Option<(Token<'_>, &str)> {
    let token = |name, accepts, is_optional| Token::Parameter { name, accepts, is_optional };
    if let Some(after) = text.strip_prefix('*') {
        return Some((token("splat", ".*", true), after));
    }
    if let Some((name, after)) = text.strip_prefix('[').and_then(|inner| inner.split_once(']')) {
        return Some((
            name.strip_prefix("...").map_or(token(name, "[^/]+", false), |name| token(name, ".*", true)),
            after,
        ));
    }
    let named = text.strip_prefix(':').filter(|name| name.starts_with(char::is_alphabetic)).or(text.strip_prefix('$'));
    let (name, after) = match named {
        Some(named) => named.split_at(named.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(named.len())),
        None => ("1", Some(text).filter(|text| text.starts_with('('))?),
    };
    let mut depth = 0;
    let group_end = after.starts_with('(').then(|| {
        after.find(|c| {
            depth += i32::from(c == '(') - i32::from(c == ')');
            depth == 0
        })
    });
    let (accepts, after) =
        group_end.map_or(Some(("[^/]+", after)), |end| Some((&after[1..end?], &after[end? + 1..])))?;
    Some(match after.as_bytes().first() {
        Some(b'*') => (token(name, ".*", true), &after[1..]),
        Some(b'+') => (token(name, ".+", false), &after[1..]),
        Some(b'?') if after.len() == 1 || after[1..].starts_with('/') => (token(name, accepts, true), &after[1..]),
        _ => (token(name, accepts, false), after),
    })
}

impl Pattern {
    pub fn new(source: &str) -> Option<Self> {
        let mut pattern = Self {
            prefix: String::new(),
            longest: String::new(),
            expression: "^".to_owned(),
            names: Vec::new(),
            compiled: OnceLock::new(),
        };
        for token in tokens(url::key(source)) {
            match token {
                Token::Text(text) => {
                    let fixed = text.trim_end_matches('/');
                    if pattern.expression.len() == 1 {
                        pattern.prefix = fixed.to_owned();
                    } else if fixed.len() > pattern.longest.len() {
                        pattern.longest = fixed.to_owned();
                    }
                    pattern.expression.push_str(&regex::escape(text));
                }
                Token::Parameter { name, accepts, is_optional } => {
                    let slash = if is_optional && pattern.expression.ends_with('/') {
                        pattern.expression.pop().map(String::from)
                    } else {
                        None
                    };
                    let optional = if is_optional { "?" } else { "" };
                    pattern.expression.push_str(&format!(
                        "(?:{}(?<p{}>{accepts})){optional}",
                        slash.unwrap_or_default(),
                        pattern.names.len()
                    ));
                    pattern.names.push(name.to_owned());
                }
            }
        }
        pattern.expression.push('$');
        source.starts_with('/').then_some(pattern)
    }

    pub fn takes_everything(&self) -> bool {
        self.prefix.is_empty() && self.longest.is_empty() && self.expression.contains(".*")
    }

    /// `target` with its parameters filled in, if `url` fits.
    pub fn apply(&self, url: &str, target: &str) -> Option<String> {
        if !url.starts_with(&self.prefix) || !url.contains(&self.longest) {
            return None;
        }
        let groups = self.compiled.get_or_init(|| Regex::new(&self.expression).ok()).as_ref()?.captures(url)?;
        let value = |name: &str| {
            let index = self.names.iter().position(|known| known == name).or((self.names.len() == 1).then_some(0));
            index.and_then(|index| groups.name(&format!("p{index}"))).map_or("", |found| found.as_str())
        };
        let parts = url::Parts::of(target);
        let filled = tokens(parts.path).into_iter().map(|token| match token {
            Token::Text(text) => text,
            Token::Parameter { name, .. } => value(name),
        });
        Some(parts.with_path(&filled.collect::<String>().replace("//", "/")))
    }
}

#[cfg(test)]
mod tests {
    use super::Pattern;

    #[test]
    fn fills_in_each_hosts_parameters() {
        let apply = |source, target, url| Pattern::new(source).unwrap().apply(url, target);
        assert_eq!(apply("/old/*", "/new/:splat", "/old/a/b").as_deref(), Some("/new/a/b"));
        assert_eq!(apply("/old/:path*", "/new/:path*", "/old").as_deref(), Some("/new/"));
        assert_eq!(apply("/g/:slug(a|b)", "/h/:slug#x", "/g/b").as_deref(), Some("/h/b#x"));
        assert_eq!(apply("/g/:slug(a|b)", "/h/:slug", "/g/c"), None);
        assert_eq!(apply("/b/[...rest]", "/c/[...rest]", "/b/x/y").as_deref(), Some("/c/x/y"));
        assert_eq!(apply("/v1/(.*)", "/v2/$1", "/v1/x").as_deref(), Some("/v2/x"));
    }
}
