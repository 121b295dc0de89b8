//! `**` that makes nothing bold.

use crate::rules::markup::passage::Passage;
use crate::{Finding, Page, Safety, Span};

pub fn check(page: &Page, passage: &Passage) -> Option<Finding> {
    let mut marks = passage.marks(b'*').filter(|&at| may_be_bold(passage, at));
    let first = marks.next()?;
    match marks.next() {
        Some(second) => pair(page, passage, Span::new(first, second + 2), marks.next().is_none()),
        None => single(page, passage, first),
    }
}

/// Two stars, and not those of a glob such as `src/**` or `**.md`.
fn may_be_bold(passage: &Passage, at: usize) -> bool {
    let Some(after) = passage.after(at).strip_prefix("**") else { return false };
    let is_extension = after.strip_prefix('.').is_some_and(|rest| rest.starts_with(char::is_alphanumeric));
    passage.is_text_at(at + 1)
        && !passage.before(at).ends_with(['*', '/'])
        && !after.starts_with(['*', '/'])
        && !is_extension
}

fn pair(page: &Page, passage: &Passage, span: Span, is_only_pair: bool) -> Option<Finding> {
    let (before, after) = (passage.before(span.start), passage.after(span.end));
    let inner = &passage.source[Span::new(span.start + 2, span.end - 2)];
    let (starts_loose, ends_loose) = (inner.starts_with(char::is_whitespace), inner.ends_with(char::is_whitespace));
    let is_whole = before.is_empty() || after.is_empty();
    // "2 ** 3 or 4 ** 5", "**args and **kwargs"
    let is_operator =
        (starts_loose && ends_loose && !is_whole) || is_keyword_argument(inner) || is_keyword_argument(after);
    if is_operator || !inner.contains(char::is_alphabetic) || is_beside_wide_text(passage, span) {
        return None;
    }
    let finding = page.finding(span, "the stars show as text").label("not bold");
    if !starts_loose && !ends_loose {
        return Some(finding.help("put a space outside the stars, or the punctuation beside them"));
    }
    let finding = finding.help("remove the space inside the stars");
    if inner.contains(['\n', '\r', '*']) {
        return Some(finding);
    }
    let space_before =
        if starts_loose && before.ends_with(|c: char| !c.is_whitespace() && c != '(') { " " } else { "" };
    let space_after =
        if ends_loose && after.starts_with(|c: char| c.is_alphanumeric() || "`[(<".contains(c)) { " " } else { "" };
    // In "**a and **b", the second pair of stars may open another phrase.
    let is_closed_here =
        !ends_loose || !after.starts_with(char::is_alphanumeric) || inner.trim_end().ends_with([':', '.', '!', '?']);
    let is_opened_here = !before.ends_with(|c: char| !c.is_whitespace() && c != '(');
    let safety = Safety::safe_if(is_only_pair && is_closed_here && is_opened_here && !(starts_loose && ends_loose));
    Some(finding.replace_with(safety, format!("{space_before}**{}**{space_after}", inner.trim())))
}

fn single(page: &Page, passage: &Passage, at: usize) -> Option<Finding> {
    let (span, before, after) = (Span::at(at, 2), passage.before(at), passage.after(at + 2));
    // Stars that start or end a passage may mark a footnote, as in "Free**" and "**Until May".
    let opens = before.ends_with(' ') && after.starts_with(char::is_alphabetic) && !is_keyword_argument(after);
    let ends_label = before.ends_with(':') || (after.starts_with(':') && before.ends_with(char::is_alphabetic));
    let opens_label = before.is_empty() && after.split(' ').take(3).any(|word| word.ends_with(':'));
    if !(opens || ends_label || opens_label) || is_beside_wide_text(passage, span) {
        return None;
    }
    Some(
        page.finding(span, "the stars show as text")
            .label("have no partner")
            .help("add the other `**`, or remove these"),
    )
}

fn is_keyword_argument(text: &str) -> bool {
    ["kw", "args", "options", "opts", "params"].iter().any(|name| text.starts_with(name))
}

/// Many sites in Chinese, Japanese or Korean have a plugin that loosens the rules for bold.
fn is_beside_wide_text(passage: &Passage, span: Span) -> bool {
    let around = [passage.before(span.start), &passage.source[span], passage.after(span.end)];
    around.iter().any(|text| text.contains(|c| matches!(c, '\u{2E80}'..='\u{D7FF}' | '\u{FF00}'..='\u{FFEF}')))
}
