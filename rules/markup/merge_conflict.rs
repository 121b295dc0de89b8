use memchr::memmem;

use crate::mdast::Node;
use crate::page::prose::shows_code;
use crate::parse::span_of;
use crate::{Finding, Page, Rule, Severity, Span, text};

pub const NAME: &str = "merge-conflict";

pub fn rule() -> Rule {
    Rule::page(NAME, Severity::Error, include_str!("merge_conflict.md"), check)
}

const OPENING: &str = "<<<<<<<";
const CLOSING: &str = ">>>>>>>";
/// Each may cost a look at the whole page.
const MOST_MARKERS: usize = 100;

fn check(page: &Page, findings: &mut Vec<Finding>) {
    let source = page.text();
    let (openings, closings) = (marker_lines(source, OPENING), marker_lines(source, CLOSING));
    for opening in openings.iter().filter(|line| is_outside_code(page, **line)) {
        let finding = report(page, *opening, "a merge conflict is not resolved");
        let closing = closings.get(closings.partition_point(|closing| closing.start < opening.start));
        findings.push(match closing {
            Some(closing) => finding.related(page.file.place(*closing), "ends here"),
            None => finding,
        });
    }
    let mut previous = 0;
    for closing in closings {
        let next_opening = openings.get(openings.partition_point(|opening| opening.start < previous));
        let is_paired = next_opening.is_some_and(|opening| opening.start < closing.start);
        // Git writes one name after it. With more words, it is a deep quotation.
        let has_one_name = source[closing].split_whitespace().count() == 2 || names_a_commit(&source[closing]);
        if !is_paired && has_one_name && is_outside_code(page, closing) {
            findings.push(report(page, closing, "a marker is left from a merge conflict"));
        }
        previous = closing.end;
    }
}

fn report(page: &Page, line: Span, message: &str) -> Finding {
    page.finding(line, message).label("git wrote this").help("keep the right text, and remove the markers")
}

/// The lines that are `marker`, a space and a name.
fn marker_lines(source: &str, marker: &str) -> Vec<Span> {
    let mut lines = Vec::new();
    for at in memmem::find_iter(source.as_bytes(), marker) {
        let starts_line = at == 0 || source[..at].ends_with(['\n', '\r']);
        if lines.len() == MOST_MARKERS {
            break;
        }
        if !starts_line {
            continue;
        }
        let line = text::line_at(source, at);
        let name = source[line][marker.len()..].strip_prefix(' ').unwrap_or_default();
        if !name.trim().is_empty() && !name.contains(&marker[..2]) {
            lines.push(line);
        }
    }
    lines
}

/// `>>>>>>> 1a2b3c4 (Subject)`, or what `git stash` writes.
fn names_a_commit(line: &str) -> bool {
    let name = line.split_whitespace().nth(1).unwrap_or_default();
    (name.len() >= 7 && name.bytes().all(|byte| byte.is_ascii_hexdigit())) || line.ends_with(" Stashed changes")
}

fn is_outside_code(page: &Page, line: Span) -> bool {
    // In MDX the marker itself stops the parser, unless it is in code.
    if !page.is_parsed() {
        let is_in_frontmatter = page.frontmatter.block.is_some_and(|block| block.covers(line));
        return is_in_frontmatter || page.syntax_errors.iter().any(|error| line.covers(Span::at(error.offset, 0)));
    }
    let mut node = page.tree();
    while let Some(child) = child_at(node, line.start) {
        if shows_code(child) {
            return false;
        }
        node = child;
    }
    match node {
        Node::Html(html) => {
            !["<pre", "<code", "<textarea", "<script", "<!--"].iter().any(|tag| html.value.contains(tag))
        }
        Node::Code(_) | Node::InlineCode(_) | Node::Math(_) | Node::MdxjsEsm(_) => false,
        Node::MdxFlowExpression(_) | Node::MdxTextExpression(_) => false,
        // In none of its children, so in a prop.
        Node::MdxJsxFlowElement(_) | Node::MdxJsxTextElement(_) => false,
        _ => true,
    }
}

fn child_at(node: &Node, offset: usize) -> Option<&Node> {
    text::holding(node.children()?, span_of, offset)
}
