//! Brackets and a URL that make no link.

use crate::rules::markup::passage::Passage;
use crate::{Finding, Page, Safety, Span};

pub fn check(page: &Page, passage: &Passage, findings: &mut Vec<Finding>) {
    findings.extend(
        passage.marks(b']').filter_map(|at| spaced(page, passage, at).or_else(|| malformed(page, passage, at))),
    );
    findings.extend(passage.marks(b'[').filter_map(|at| reversed(page, passage, at)));
}

/// `[text] (url)`
fn spaced(page: &Page, passage: &Passage, bracket: usize) -> Option<Finding> {
    let after = passage.after(bracket + 1);
    let (url, _) = after.strip_prefix(" (")?.split_once(')')?;
    let text = enclosed_before(passage, bracket, '[', ']')?;
    if !is_whole_url(url) || !is_link_text(&passage.source[text]) {
        return None;
    }
    let span = Span::new(text.start - 1, bracket + "] ()".len() + url.len());
    let finding = report(page, span).help("remove the space between `]` and `(`");
    Some(finding.fix(Safety::Safe, Span::at(bracket + 1, 1), ""))
}

/// `(text)[url]`
fn reversed(page: &Page, passage: &Passage, bracket: usize) -> Option<Finding> {
    passage.before(bracket).strip_suffix(')')?;
    let (url, rest) = passage.after(bracket + 1).split_once(']')?;
    let text = enclosed_before(passage, bracket - 1, '(', ')')?;
    if !is_whole_url(url) || rest.starts_with(['(', '[']) || !is_link_text(&passage.source[text]) {
        return None;
    }
    let span = Span::new(text.start - 1, bracket + "[]".len() + url.len());
    let finding = report(page, span).help("put the text in square brackets, and the URL in round ones");
    Some(finding.replace_with(Safety::Safe, format!("[{}]({url})", &passage.source[text])))
}

/// `[text](url` and `text](url)`, or a URL with a space in it.
fn malformed(page: &Page, passage: &Passage, bracket: usize) -> Option<Finding> {
    let rest = passage.after(bracket + 1).strip_prefix('(')?.lines().next()?;
    let url = rest.split(')').next()?;
    // A template's variable is replaced before the link is read.
    if !starts_as_url(url) || url.contains(['{', '<', '$']) {
        return None;
    }
    let before = passage.before(bracket);
    let opening = before.rfind('[').map(|at| bracket - before.len() + at);
    if opening.is_some_and(|at| passage.source[..at].ends_with('\\')) {
        return None;
    }
    let end = bracket + "](".len() + url.find(' ').unwrap_or(url.len());
    let (start, help) = match opening.filter(|&at| passage.is_text_at(at)) {
        None => (bracket, "add the `[` that starts its text"),
        Some(start) if url.len() == rest.len() => (start, "add the `)` that ends its URL"),
        Some(start) if url.contains(' ') => (start, "write `%20` for a space in a URL, and put a title in quotes"),
        Some(start) => (start, "pair its brackets, and take any other link out of its text"),
    };
    Some(report(page, Span::new(start, end)).help(help))
}

fn report(page: &Page, span: Span) -> Finding {
    page.finding(span, "the link shows as text").label("not a link")
}

/// What stands between the closing bracket at `end` and its partner, unless that follows a name, as in `list[0]`.
fn enclosed_before(passage: &Passage, end: usize, open: char, close: char) -> Option<Span> {
    let (outside, text) = passage.before(end).rsplit_once(open)?;
    let span = Span::new(end - text.len(), end);
    let is_attached = outside.ends_with(|c: char| c.is_ascii_alphanumeric() || matches!(c, '\\' | ']' | ')' | '!'));
    (!is_attached && !text.contains([close, '[', ']']) && passage.is_text_at(span.start - 1)).then_some(span)
}

/// Not a citation such as `[1]`, nor a remark such as `[optional]`.
fn is_link_text(text: &str) -> bool {
    const REMARKS: [&str; 7] = ["optional", "required", "default", "deprecated", "experimental", "beta", "new"];
    text.chars().filter(|c| c.is_alphabetic()).count() > 1
        && !REMARKS.iter().any(|remark| remark.eq_ignore_ascii_case(text))
}

fn is_whole_url(url: &str) -> bool {
    starts_as_url(url) && !url.contains(|c: char| c.is_whitespace() || "([<{".contains(c))
}

fn starts_as_url(url: &str) -> bool {
    let is_named = |prefix: char| url.strip_prefix(prefix).is_some_and(|name| name.starts_with(char::is_alphabetic));
    ["https://", "http://", "mailto:", "./", "../"].iter().any(|start| url.starts_with(start))
        || is_named('/')
        || is_named('#')
        || crate::path::is_markdown(url.split('#').next().unwrap_or(url))
}
