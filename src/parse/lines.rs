//! Whole lines that only some frameworks understand. Like all of `dialect`, this keeps every offset.

use std::borrow::Cow;

use super::Syntax;
use super::dialect::{blank, fence_marks};
use crate::text::{self, Span};

const COLONS: &str = ":::";

/// Rewrites the lines of `page` from `start` on, in its copy `standard`.
pub fn standardize(page: &str, standard: &mut Cow<str>, syntax: Syntax, start: usize) {
    let has_containers = (syntax.spaced_names || syntax.raw_prompts) && page.contains(COLONS);
    if !has_containers && !syntax.vue {
        return;
    }
    // What ends the fence or prompt that a line is in.
    let mut closer: Option<&str> = None;
    let (mut open_containers, mut is_in_comment) = (Vec::new(), false);
    for line in text::lines_from(page, start) {
        let content = page[line].trim_start_matches([' ', '\t', '>']);
        let span = Span::new(line.end - content.len(), line.end);
        let content = content.trim_end();
        if let Some(marks) = closer {
            if content.starts_with(marks) && content.bytes().all(|byte| marks.as_bytes()[0] == byte) {
                closer = None;
            } else if marks.starts_with(':') {
                blank(standard, line);
            }
        } else if is_in_comment || (content.starts_with("<!--") && !syntax.mdx) {
            is_in_comment = !content.contains("-->");
        } else if let Some(marks) = fence_marks(content) {
            closer = Some(marks);
        } else if content.starts_with(COLONS) {
            let (colons, rest) = content.split_at(content.len() - content.trim_start_matches(':').len());
            if rest.is_empty() {
                open_containers.pop();
            } else if syntax.raw_prompts && rest == "prompt" {
                closer = Some(colons);
            } else if syntax.spaced_names {
                open_containers.push(span);
                keep_only_name(standard, Span::new(span.start + colons.len(), span.end), rest);
            }
        } else if syntax.trailing_closers && content.ends_with(COLONS) {
            // No directive can end there, so its content stands without it.
            if let Some(opening) = open_containers.pop() {
                blank(standard, opening);
                blank(standard, Span::at(span.start + content.len() - COLONS.len(), COLONS.len()));
            }
        } else if syntax.vue && (content.starts_with("<<<") || is_block_of_its_own(page, line, content)) {
            blank(standard, span);
        }
    }
}

/// Turns the ` tip Title` after a line's colons into `tip`.
fn keep_only_name(standard: &mut Cow<str>, span: Span, written: &str) {
    let is_in_name = |c: char| c.is_ascii_alphanumeric() || matches!(c, '-' | '_');
    let name = written.trim_start().split(|c| !is_in_name(c)).next().unwrap_or_default();
    if !name.is_empty() && name != written {
        blank(standard, span);
        standard.to_mut().replace_range(Span::at(span.start, name.len()).range(), name);
    }
}

/// In CommonMark a lone `<Tag />` takes the lines below it for HTML. In VitePress they stay Markdown.
fn is_block_of_its_own(page: &str, line: Span, content: &str) -> bool {
    let is_component = content.strip_prefix('<').is_some_and(|name| name.starts_with(char::is_uppercase));
    if !is_component || !content.ends_with("/>") || content.contains(" id=") {
        return false;
    }
    let next = &page[text::line_at(page, text::next_line(page, line.end))];
    !next.trim().is_empty() && !next.starts_with([' ', '\t', '<'])
}
