use crate::finding::Edit;
use crate::mdast::Node;
use crate::parse::span_of;
use crate::{Finding, Page, Rule, Safety, Severity, Span, text};

pub fn rule() -> Rule {
    Rule::page("sentence-per-line", Severity::Warning, include_str!("sentence_per_line.md"), check).opt_in()
}

const ABBREVIATIONS: [&str; 19] = [
    "e.g", "i.e", "eg", "ie", "ex", "vs", "cf", "mr", "mrs", "ms", "dr", "st", "no", "fig", "inc", "ltd", "approx",
    "viz", "incl",
];

fn check(page: &Page, findings: &mut Vec<Finding>) {
    fn visit(page: &Page, node: &Node, findings: &mut Vec<Finding>) {
        match node {
            Node::Paragraph(paragraph) => findings.extend(check_paragraph(page, span_of(node), &paragraph.children)),
            Node::Table(_) => {}
            _ => node.children().into_iter().flatten().for_each(|child| visit(page, child, findings)),
        }
    }
    visit(page, page.tree(), findings);
}

/// White space in a paragraph's own text, where a line may be broken or joined.
struct Gap {
    span: Span,
    is_break: bool,
    /// Inside emphasis or a link, where no line is started.
    is_nested: bool,
}

fn collect_gaps(source: &str, nodes: &[Node], is_nested: bool, gaps: &mut Vec<Gap>) {
    for node in nodes {
        match node {
            Node::Text(_) => {
                let span = span_of(node);
                let mut at = span.start;
                while let Some(start) =
                    source[Span::new(at, span.end)].find([' ', '\t', '\n', '\r']).map(|offset| at + offset)
                {
                    let rest = source[start..].trim_start_matches([' ', '\t']);
                    let is_break = rest.starts_with(['\n', '\r']);
                    at = source.len()
                        - if is_break { rest.trim_start_matches(['\n', '\r', ' ', '\t', '>']) } else { rest }.len();
                    gaps.push(Gap { span: Span::new(start, at), is_break, is_nested });
                }
            }
            Node::Emphasis(_) | Node::Strong(_) | Node::Link(_) => {
                collect_gaps(source, node.children().map_or(&[], Vec::as_slice), true, gaps)
            }
            _ => {}
        }
    }
}

fn check_paragraph(page: &Page, paragraph: Span, nodes: &[Node]) -> Option<Finding> {
    let source = page.text();
    let lead = &source[Span::new(text::line_at(source, paragraph.start).start, paragraph.start)];
    let marks = lead.trim_end_matches("[ ] ").trim_end_matches("[x] ");
    // A paragraph in a directive's label or after a tag has no line of its own to continue.
    if !marks.chars().all(|c| c.is_ascii_digit() || " \t>-*+.)".contains(c)) {
        return None;
    }
    let indent: String = marks.chars().map(|c| if matches!(c, '>' | '\t') { c } else { ' ' }).collect();
    let mut gaps = Vec::new();
    collect_gaps(source, nodes, false, &mut gaps);
    let mut edits = Vec::new();
    for gap in gaps.iter().filter(|gap| gap.span.end < paragraph.end) {
        let (before, after) =
            (&source[Span::new(paragraph.start, gap.span.start)], &source[Span::new(gap.span.end, paragraph.end)]);
        if !gap.is_break && !gap.is_nested && ends_sentence(before) && starts_sentence(after) {
            edits.push(Edit::new(page.file.place(gap.span), format!("{}{indent}", page.file.newline())));
        } else if gap.is_break && continues_sentence(before, after) {
            edits.push(Edit::new(page.file.place(gap.span), " "));
        }
    }
    let first = edits.first()?;
    let next_word = Span::at(
        first.place.span.end,
        source[Span::new(first.place.span.end, paragraph.end)]
            .find(char::is_whitespace)
            .unwrap_or(paragraph.end - first.place.span.end),
    );
    let finding = match first.text.as_str() {
        " " => page.finding(next_word, "a sentence runs over two lines").label("continues here"),
        _ => page.finding(next_word, "two sentences share a line").label("the next one starts here"),
    };
    Some(finding.help("give each sentence in this paragraph one line").edits(Safety::Safe, edits))
}

fn without_closers(text: &str) -> &str {
    text.trim_end_matches(['*', '_', '"', '\'', ')', '”', '’'])
}

fn ends_sentence(before: &str) -> bool {
    let text = without_closers(before);
    let word = text.rsplit(char::is_whitespace).next().unwrap_or_default().trim_start_matches(['(', '*', '_', '"']);
    match word.strip_suffix('.') {
        Some(stem) => {
            let is_initial_or_number = stem.chars().count() == 1 && stem.starts_with(char::is_uppercase)
                || (word.len() == text.trim_start_matches(['*', '_']).len()
                    && stem.bytes().all(|byte| byte.is_ascii_digit()));
            !is_initial_or_number
                && !stem.ends_with('.')
                && !ABBREVIATIONS.iter().any(|short| short.eq_ignore_ascii_case(stem))
        }
        None => word.ends_with(['!', '?']) && word.len() > 1 && text.len() == before.trim_end_matches(['*', '_']).len(),
    }
}

/// Only what cannot start another kind of block at the start of a line.
fn starts_sentence(after: &str) -> bool {
    let is_code = after.starts_with('`') && !after.starts_with("``");
    let inner = after.trim_start_matches(['*', '_', '[', '(', '"', '“']);
    let line = after.lines().next().unwrap_or_default();
    (is_code || inner.starts_with(char::is_uppercase) || (inner.len() < after.len() && inner.starts_with('`')))
        && !line.contains('|')
}

/// A line that ends a clause of its own, or comes before markup, stays apart.
fn continues_sentence(before: &str, after: &str) -> bool {
    let last = without_closers(before).chars().next_back();
    let is_open = last.is_some_and(|c| (c.is_alphanumeric() && c < '\u{2E80}') || matches!(c, ',' | '`'))
        && !before.ends_with("**");
    is_open
        && !before.trim_end().ends_with("]")
        && (after.starts_with(char::is_alphanumeric)
            || after.starts_with(['`', '[', '(', '"', '_'])
            || after.starts_with('*') && !after.starts_with("**"))
}
