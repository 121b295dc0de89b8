//! Syntax that frameworks add to MDX. It is rewritten to standard MDX of the same length, so that
//! every offset still points into the page.

use std::borrow::Cow;
use std::sync::LazyLock;

use regex::Regex;

use super::{ErrorKind, Syntax, SyntaxError};
use crate::text::{self, Span};

/// A comment can hide the start of the next from the parser, so a few rounds may be needed.
pub const COMMENT_ROUNDS: usize = 8;

pub fn standardize(page: &str, syntax: Syntax, frontmatter: Option<Span>) -> Cow<'_, str> {
    let mut standard = Cow::Borrowed(page);
    if let Some(block) = frontmatter.filter(|block| block.start > 0) {
        blank(&mut standard, block);
    }
    let has_live_fences = syntax.live_fences && page.contains("```mdx-code-block");
    let has_spaced_titles = syntax.spaced_titles && page.contains(":::");
    let has_heading_ids = syntax.escapes_heading_ids && page.contains("{#");
    if !has_live_fences && !has_spaced_titles && !has_heading_ids {
        return standard;
    }
    let (mut live, mut shown): (Vec<&str>, Option<&str>) = (Vec::new(), None);
    for line in text::lines_from(page, frontmatter.map_or(0, |block| block.end)) {
        let content = page[line].trim_start_matches([' ', '\t', '>']);
        let fence = fence_marks(content);
        let info = &content[fence.map_or(0, str::len)..];
        match (fence, shown) {
            (Some(fence), Some(open)) if fence.starts_with(open) && info.trim().is_empty() => shown = None,
            (_, Some(_)) => {}
            (Some(fence), None) if has_live_fences && info.trim() == "mdx-code-block" => {
                live.push(fence);
                blank(&mut standard, Span::new(line.end - content.len(), line.end));
            }
            (Some(_), None) if fence == live.last().copied() && info.trim().is_empty() => {
                live.pop();
                blank(&mut standard, Span::new(line.end - content.len(), line.end));
            }
            (Some(_), None) => shown = fence,
            (None, None) if syntax.spaced_titles && content.starts_with(":::") => {
                let name = content.trim_start_matches(':');
                let title = name.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '-');
                if title.len() < name.len() && title.starts_with([' ', '\t']) {
                    blank(&mut standard, Span::new(line.end - title.len(), line.end));
                }
            }
            (None, None) if has_heading_ids && content.starts_with('#') => {
                if let Some(at) = content.find("{#").filter(|at| !content[*at..].contains('}')) {
                    standard.to_mut().replace_range(Span::at(line.end - content.len() + at, 1).range(), "(");
                }
            }
            (None, None) => {}
        }
    }
    standard
}

/// For the MDX compiler, a directive's closing line also ends a fence that is open inside it. The
/// fast parser reads on. Blanks each such fence, and says whether there was one.
pub fn drop_fences_cut_by_directives(page: &mut Cow<str>) -> bool {
    let (mut directives, mut fence, mut cut) = (Vec::new(), None::<(usize, &str)>, Vec::new());
    for line in text::lines_from(page, 0) {
        let content = page[line].trim();
        let (colons, marks) = (content.len() - content.trim_start_matches(':').len(), fence_marks(content));
        match fence {
            _ if colons == content.len() && directives.last().is_some_and(|open| colons >= *open) => {
                directives.pop();
                cut.extend(fence.take().map(|(start, _)| Span::new(start, line.start)));
            }
            Some((_, open)) if marks == Some(content) && content.starts_with(open) => fence = None,
            Some(_) => {}
            None if colons >= 3 && colons < content.len() => directives.push(colons),
            None => fence = marks.map(|marks| (line.start, marks)),
        }
    }
    cut.iter().for_each(|span| blank(page, *span));
    !cut.is_empty()
}

/// The backticks or tildes with which a line opens or closes a fence.
pub fn fence_marks(line: &str) -> Option<&str> {
    let info = line.trim_start_matches(if line.starts_with('~') { '~' } else { '`' });
    Some(&line[..line.len() - info.len()]).filter(|marks| marks.len() >= 3 && !info.contains('`'))
}

pub fn blank(page: &mut Cow<str>, span: Span) {
    let spaces: String = page[span.range()]
        .bytes()
        .map(|byte| if matches!(byte, b'\n' | b'\r') { char::from(byte) } else { ' ' })
        .collect();
    page.to_mut().replace_range(span.range(), &spaces);
}

/// Turns the HTML comments that the parser rejected into MDX comments. False if there were none.
pub fn convert_comments(page: &mut Cow<str>, errors: &[SyntaxError]) -> bool {
    let mut done_until = 0;
    for error in errors.iter().filter(|error| error.kind == ErrorKind::HtmlComment) {
        let Some(rest) =
            page.get(error.offset..).and_then(|rest| rest.strip_prefix("<!--")).filter(|_| error.offset >= done_until)
        else {
            continue;
        };
        let Some(length) = rest.find("-->") else { break };
        let comment = format!("{{/* {}*/}}", rest[..length].replace("*/", "* "));
        done_until = error.offset + comment.len();
        page.to_mut().replace_range(error.offset..done_until, &comment);
    }
    done_until > 0
}

/// Whether an error in braces is the framework's own syntax: `{#id}` or `{{variable}}`.
pub fn allows(page: &str, syntax: Syntax, error: &SyntaxError) -> bool {
    static HEADING_ID: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(r"^[ \t>]*#{1,6}[ \t].*(\{[ \t]*#[^{}]+\})[ \t#]*$").expect("a valid pattern"));
    static VARIABLE: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(r"\{\{ *[A-Za-z0-9_.-]+ *\}\}").expect("a valid pattern"));
    if !matches!(error.kind, ErrorKind::Expression(_)) {
        return false;
    }
    let line = text::line_at(page, error.offset);
    let holds_error = |found: regex::Match| (found.start()..=found.end()).contains(&(error.offset - line.start));
    (syntax.heading_ids && HEADING_ID.captures(&page[line]).and_then(|groups| groups.get(1)).is_some_and(holds_error))
        || (syntax.variables && VARIABLE.find_iter(&page[line]).any(holds_error))
}
