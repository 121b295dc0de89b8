//! The two languages of `_redirects`, with `:name` and `*`.

use super::draft::{Draft, split_name};

/// Inside a segment, `:` and `*` are plain characters, but for a `*` that ends the source.
pub(super) fn netlify(source: &str, draft: &mut Draft) {
    let mut segments = source.split('/').skip(1).peekable();
    while let Some(segment) = segments.next() {
        let is_last = segments.peek().is_none();
        if segment == "*" && is_last {
            draft.expression("(?:/");
            draft.group("splat", ".*");
            return draft.expression(")?");
        }
        draft.text("/");
        if let Some(name) = segment.strip_prefix(':').filter(|name| !name.is_empty()) {
            draft.group(name, "[^/]+");
        } else if segment == "*" {
            draft.group("splat", "[^/]+");
        } else if let Some(start) = segment.strip_suffix('*').filter(|_| is_last) {
            draft.text(start);
            // The splat never starts with a slash.
            draft.expression("/?");
            draft.group("splat", ".*");
        } else {
            draft.text(segment);
        }
    }
}

pub(super) fn cloudflare(source: &str, draft: &mut Draft) {
    let mut rest = source;
    while let Some(at) = rest.find(['*', ':']) {
        draft.text(&rest[..at]);
        let is_splat = rest[at..].starts_with('*');
        rest = &rest[at + 1..];
        if is_splat {
            draft.group("splat", ".*");
        } else if rest.starts_with(|c: char| c.is_ascii_alphabetic()) {
            let (name, after) = split_name(rest);
            draft.group(name, "[^/]+");
            rest = after;
        } else {
            draft.text(":");
        }
    }
    draft.text(rest);
}
