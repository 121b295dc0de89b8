//! Raw HTML, as Vue's tokenizer reads it.

use super::{Part, Tag};
use crate::Span;

/// What these hold is text, up to their closing tag.
const RAW_TEXT: [&str; 4] = ["script", "style", "textarea", "title"];

pub fn add(source: &str, html: Span, is_inline: bool, parts: &mut Vec<Part>) {
    let source = &source[..html.end];
    let mut at = html.start;
    while let Some(offset) = source.as_bytes().get(at..).and_then(|rest| memchr::memchr2(b'<', b'{', rest)) {
        at += offset;
        let rest = &source[at..];
        let past = |end: &str| rest.find(end).map_or(source.len(), |found| at + found + end.len());
        at = if rest.starts_with("<!--") {
            past("-->")
        } else if let Some(inside) = rest.strip_prefix("{{") {
            let script = inside.split_once("}}").map(|(script, _)| crate::data::html::decoded(script));
            let span = Span::new(at, past("}}"));
            // They may close in a later block, with Markdown between.
            parts.push(if script.is_some() { Part::Braces { span, script } } else { Part::Unsure(span) });
            span.end
        } else if rest.starts_with("</") && rest[2..].starts_with(|c: char| c.is_ascii_alphabetic()) {
            let span = Span::new(at, past(">"));
            parts.push(Part::Close { name: word(source, at + 2), span });
            span.end
        } else if rest.starts_with('<') && rest[1..].starts_with(|c: char| c.is_ascii_alphabetic()) {
            add_tag(source, at, is_inline, parts)
        } else {
            at + 1
        };
    }
}

/// Returns where to read on.
fn add_tag(source: &str, start: usize, is_inline: bool, parts: &mut Vec<Part>) -> usize {
    let Some(tag) = tag(source, start, is_inline) else {
        parts.push(Part::Unsure(Span::at(start, 1)));
        return source.len();
    };
    let (name, end) = (&source[tag.name], tag.span.end);
    let closing = (RAW_TEXT.contains(&name) && !tag.is_self_closing && !is_inline)
        .then(|| source[end..].find(&format!("</{name}")));
    parts.push(Part::Open(tag));
    end + closing.flatten().unwrap_or(0)
}

fn word(source: &str, start: usize) -> Span {
    let end = source[start..].find(|c: char| c.is_ascii_whitespace() || matches!(c, '>' | '/' | '='));
    Span::new(start, end.map_or(source.len(), |end| start + end))
}

/// `None` if it does not end.
fn tag(source: &str, start: usize, is_inline: bool) -> Option<Tag> {
    let name = word(source, start + 1);
    let after_spaces = |at: usize| source.len() - source[at..].trim_start().len();
    let (mut at, mut attributes) = (name.end, Vec::new());
    loop {
        at = after_spaces(at);
        let rest = &source[at..];
        if let Some(end) = [">", "/>"].into_iter().find(|end| rest.starts_with(end)) {
            let span = Span::new(start, at + end.len());
            return Some(Tag { name, span, attributes, is_self_closing: end == "/>", is_inline });
        }
        if matches!(rest.chars().next()?, '/' | '=') {
            at += 1;
            continue;
        }
        let key = word(source, at);
        at = after_spaces(key.end);
        let mut value = None;
        if source[at..].starts_with('=') {
            let opening = after_spaces(at + 1);
            let (span, end) = match source[opening..].chars().next()? {
                quote @ ('"' | '\'') => {
                    let span = Span::at(opening + 1, source[opening + 1..].find(quote)?);
                    (span, span.end + 1)
                }
                _ => {
                    let span = Span::at(opening, source[opening..].find(|c: char| c.is_whitespace() || c == '>')?);
                    (span, span.end)
                }
            };
            (value, at) = (Some(span), end);
        }
        attributes.push((key, value));
    }
}
