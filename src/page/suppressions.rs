//! `docslint-disable` comments.

use markdown::mdast::Node;

use super::Page;
use crate::parse::span_of;
use crate::text::{self, Span};

/// One rule named by one comment.
#[derive(Clone, Debug)]
pub struct Suppression {
    /// `None` stands for every rule.
    pub rule: Option<String>,
    /// The rule's name, or the keyword if there is none.
    pub span: Span,
    pub comment: Span,
    /// The `docslint-enable` comment that ends it, if it ends nothing else.
    pub closer: Option<Span>,
    /// Findings that start here are suppressed.
    pub range: Span,
    /// The comment's keyword, if docslint does not know it.
    pub unknown_keyword: Option<String>,
}

impl Suppression {
    pub fn covers(&self, rule: &str, offset: usize) -> bool {
        self.range.range().contains(&offset) && self.rule.as_deref().is_none_or(|name| name == rule)
    }
}

pub const KEYWORDS: [&str; 4] =
    ["docslint-disable-next-line", "docslint-disable-file", "docslint-disable", "docslint-enable"];

pub fn of(page: &Page) -> Vec<Suppression> {
    let source = page.text();
    let mut found: Vec<Suppression> = Vec::new();
    if memchr::memmem::find(source.as_bytes(), b"docslint-").is_none() {
        return found;
    }
    for (comment, inner) in page.markup.iter().flat_map(|node| comments(source, node)) {
        // A reason may follow two hyphens.
        let body = source[inner].split(" --").next().unwrap_or_default();
        let mut words = words(body).map(|span| span.shifted(inner.start));
        let Some(keyword) = words.next().filter(|word| source[*word].starts_with("docslint-")) else { continue };
        let names: Vec<Span> = words.collect();
        let range = match &source[keyword] {
            "docslint-disable-next-line" => with_its_tag_or_table(page, next_content_line(source, comment.end)),
            "docslint-disable-file" => Span::new(0, usize::MAX),
            "docslint-disable" => Span::new(comment.end, usize::MAX),
            "docslint-enable" => {
                let is_named = |open: &Suppression| {
                    names.is_empty() || names.iter().any(|name| open.rule.as_deref() == Some(&source[*name]))
                };
                let mut ended: Vec<_> = found
                    .iter_mut()
                    .filter(|open| open.range.start > 0 && open.range.end == usize::MAX && is_named(open))
                    .collect();
                let is_one_pair = ended.iter().all(|open| open.comment == ended[0].comment);
                for open in &mut ended {
                    (open.range.end, open.closer) = (comment.start, is_one_pair.then_some(comment));
                }
                continue;
            }
            unknown => {
                let unknown_keyword = Some(unknown.to_owned());
                found.push(Suppression {
                    rule: None,
                    span: keyword,
                    comment,
                    closer: None,
                    range: Span::default(),
                    unknown_keyword,
                });
                continue;
            }
        };
        let suppression = |rule, span| Suppression { rule, span, comment, closer: None, range, unknown_keyword: None };
        found.extend(names.iter().map(|&name| suppression(Some(source[name].to_owned()), name)));
        found.extend(names.is_empty().then(|| suppression(None, keyword)));
    }
    found
}

/// Each comment in a node: its whole span, and the span of its text.
fn comments(source: &str, node: &Node) -> Vec<(Span, Span)> {
    let span = span_of(node);
    let written = &source[span];
    if !matches!(node, Node::Html(_) | Node::MdxFlowExpression(_) | Node::MdxTextExpression(_)) {
        return Vec::new();
    }
    if written.starts_with('{') {
        let inner = text::trimmed(source, Span::new(span.start + 1, span.end.saturating_sub(1)));
        let is_comment = inner.len() >= 4 && source[inner].starts_with("/*") && source[inner].ends_with("*/");
        return is_comment.then(|| (span, Span::new(inner.start + 2, inner.end - 2))).into_iter().collect();
    }
    let html_comment = |(at, _): (usize, &str)| {
        let inner = Span::at(span.start + at + 4, written[at + 4..].find("-->")?);
        Some((Span::new(inner.start - 4, inner.end + 3), inner))
    };
    written.match_indices("<!--").map_while(html_comment).collect()
}

fn words(body: &str) -> impl Iterator<Item = Span> {
    let mut offset = 0;
    body.split_inclusive(|c: char| c.is_ascii_whitespace() || c == ',').filter_map(move |piece| {
        let word = Span::at(offset, piece.trim_end_matches(|c: char| c.is_ascii_whitespace() || c == ',').len());
        offset += piece.len();
        (!word.is_empty()).then_some(word)
    })
}

/// Formatters put a blank line after a comment, and comments may be stacked, so both are passed over.
fn next_content_line(source: &str, offset: usize) -> Span {
    let is_content = |line: &Span| {
        let text = source[*line].trim_start_matches([' ', '\t', '>']);
        !text.is_empty() && !text.trim_start_matches(['{', '/', '*', '<', '!', '-', ' ']).starts_with("docslint-")
    };
    let line = text::lines_from(source, text::next_line(source, offset)).take(50).find(is_content);
    line.map_or_else(Span::default, |line| Span::new(line.start, line.end + 1))
}

/// No comment can stand inside a tag or a table, so one that starts on the line is covered whole.
fn with_its_tag_or_table(page: &Page, line: Span) -> Span {
    let source = page.text();
    let first = page.elements.partition_point(|element| element.span.start < line.start);
    let tags = page.elements[first..]
        .iter()
        .take_while(|element| element.span.start < line.end)
        .map(|element| element.opening(source).end);
    let rows = text::lines_from(source, line.start)
        .take_while(|row| !line.is_empty() && source[*row].trim_start().starts_with('|'))
        .map(|row| row.end);
    Span::new(line.start, tags.chain(rows).fold(line.end, usize::max))
}
