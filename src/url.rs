//! The parts of a link, and how a browser resolves one.

use std::borrow::Cow;

use percent_encoding::{AsciiSet, CONTROLS, percent_decode_str, utf8_percent_encode};

/// A link as written. Joining the four parts gives it back.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Parts<'a> {
    /// `https://host`, `//host`, `mailto:` or empty.
    pub origin: &'a str,
    pub path: &'a str,
    /// With its `?`.
    pub query: &'a str,
    /// With its `#`.
    pub hash: &'a str,
}

impl<'a> Parts<'a> {
    pub fn of(url: &'a str) -> Self {
        let (rest, ending) = url.split_at(memchr::memchr2(b'#', b'?', url.as_bytes()).unwrap_or(url.len()));
        let (query, hash) = ending.split_at(ending.bytes().position(|byte| byte == b'#').unwrap_or(ending.len()));
        let scheme = scheme_length(rest);
        let origin = match rest[scheme..].strip_prefix("//") {
            Some(host) => scheme + 2 + host.find('/').unwrap_or(host.len()),
            None => scheme,
        };
        let (origin, path) = rest.split_at(origin);
        Self { origin, path, query, hash }
    }

    pub fn host(&self) -> &'a str {
        self.origin.split_once("//").map_or("", |(_, host)| host)
    }

    /// The decoded anchor, without a text directive (`:~:text=`).
    pub fn fragment(&self) -> Cow<'a, str> {
        let fragment = self.hash.get(1..).unwrap_or_default();
        decode(fragment.split_once(":~:").map_or(fragment, |(id, _)| id))
    }

    pub fn with_path(&self, path: &str) -> String {
        [self.origin, path, self.query, self.hash].concat()
    }
}

fn scheme_length(url: &str) -> usize {
    let is_scheme_byte = |byte: &u8| byte.is_ascii_alphanumeric() || b"+-.".contains(byte);
    let name = url.bytes().take_while(is_scheme_byte).count();
    let starts_with_letter = url.starts_with(|c: char| c.is_ascii_alphabetic());
    if starts_with_letter && url[name..].starts_with(':') { name + 1 } else { 0 }
}

pub fn decode(text: &str) -> Cow<'_, str> {
    if !text.contains('%') {
        return text.into();
    }
    percent_decode_str(text).decode_utf8().unwrap_or(text.into())
}

/// Escapes what would end a link in Markdown, JSX or YAML. Other characters stay readable.
pub fn encode(path: &str) -> String {
    const ENDS_A_LINK: &AsciiSet = &CONTROLS
        .add(b' ')
        .add(b'"')
        .add(b'\'')
        .add(b'<')
        .add(b'>')
        .add(b'#')
        .add(b'?')
        .add(b'%')
        .add(b'\\')
        .add(b'`')
        .add(b'|');
    let mut depth = 0i32;
    let balanced = path.chars().all(|c| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        depth >= 0
    }) && depth == 0;
    let mut encoded = String::with_capacity(path.len());
    for c in path.chars() {
        match c {
            '(' if !balanced => encoded.push_str("%28"),
            ')' if !balanced => encoded.push_str("%29"),
            c if c.is_ascii() => encoded.extend(utf8_percent_encode(c.encode_utf8(&mut [0; 4]), ENDS_A_LINK)),
            c => encoded.push(c),
        }
    }
    encoded
}

/// Resolves `path` against the URL of the page that holds it. The result has no trailing slash.
pub fn resolve(page_url: &str, path: &str) -> String {
    let folder = if path.starts_with('/') { "" } else { crate::path::parent(page_url) };
    join(folder, path)
}

/// Joins URL paths. The result starts with a slash, and only the root ends with one.
pub fn join(prefix: &str, rest: &str) -> String {
    let mut url = String::with_capacity(prefix.len() + rest.len() + 2);
    for segment in prefix.split('/').chain(rest.split('/')) {
        match segment {
            "" | "." => {}
            ".." => url.truncate(url.rfind('/').unwrap_or(0)),
            _ => {
                url.push('/');
                url.push_str(segment);
            }
        }
    }
    if url.is_empty() {
        url.push('/');
    }
    url
}

/// The form in which routes are compared: no trailing slash.
pub fn key(url: &str) -> &str {
    match url.trim_end_matches('/') {
        "" => "/",
        trimmed => trimmed,
    }
}

/// `{{name}}`, `${name}` or `%NAME%`, which a plugin fills in.
pub fn has_placeholder(path: &str) -> bool {
    let is_name = |name: &str| name.len() > 2 && name.bytes().all(|byte| byte.is_ascii_uppercase() || byte == b'_');
    path.contains(['{', '%'])
        && (path.starts_with('{')
            || path.contains("{{")
            || path.contains("${")
            || path.split('%').rev().skip(1).any(is_name))
}

pub fn with_trailing_slash(mut url: String) -> String {
    if !url.ends_with('/') {
        url.push('/');
    }
    url
}

/// The part of `url` below `prefix`, with its leading slash.
pub fn below<'a>(url: &'a str, prefix: &str) -> Option<&'a str> {
    match url.strip_prefix(prefix.trim_end_matches('/'))? {
        "" => Some("/"),
        rest => rest.starts_with('/').then_some(rest),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn splits_links() {
        let parts = Parts::of("https://a.org/b?c#d?e");
        assert_eq!((parts.origin, parts.path, parts.query, parts.hash), ("https://a.org", "/b", "?c", "#d?e"));
        assert_eq!(Parts::of("mailto:a@b").origin, "mailto:");
        assert_eq!(Parts::of("a/b:c").origin, "");
        assert_eq!(Parts::of("#a%20b:~:text=c").fragment(), "a b");
    }

    #[test]
    fn resolves_like_a_browser() {
        assert_eq!(resolve("/g/a", "./b"), "/g/b");
        assert_eq!(resolve("/g/a/", "./b"), "/g/a/b");
        assert_eq!(resolve("/g", "../../b/"), "/b");
    }
}
