use std::sync::LazyLock;

use regex::Regex;

use crate::finding::Edit;
use crate::parse::{ErrorKind, SyntaxError};
use crate::text::{self, quoted};
use crate::{Finding, Page, Rule, Safety, Severity, Span};

pub const NAME: &str = "mdx-syntax";

pub fn rule() -> Rule {
    Rule::page(NAME, Severity::Error, include_str!("mdx_syntax.md"), check)
}

fn check(page: &Page, findings: &mut Vec<Finding>) {
    findings.extend(page.syntax_errors.first().map(|error| explain(page, error)));
}

fn explain(page: &Page, error: &SyntaxError) -> Finding {
    let (source, at) = (page.text(), error.offset);
    let rest_of_line = text::trimmed(source, Span::new(at, text::line_at(source, at).end));
    let token = Span::at(rest_of_line.start, source[rest_of_line].find([' ', '\t']).unwrap_or(rest_of_line.len()));
    if let Some((name, tag)) = open_void_tag(source, error) {
        let edits = page.syntax_errors.iter().filter_map(|error| close_void_tag(page, error));
        let finding = page
            .finding(tag, format!("`<{name}>` is not closed"))
            .label("MDX needs every tag closed")
            .help(format!("write `<{name} />`"));
        let mut tags = page.syntax_errors.iter().filter_map(|error| open_void_tag(source, error));
        let is_certain = !tags.any(|(name, tag)| may_be_placeholder(name, &source[tag]));
        return finding.edits(Safety::safe_if(is_certain), without_overlaps(edits));
    }
    match &error.kind {
        ErrorKind::HtmlComment => {
            let comments = page.syntax_errors.iter().filter(|error| error.kind == ErrorKind::HtmlComment);
            let edits = convert_comment(page, at).map_or_else(Vec::new, |_| {
                without_overlaps(comments.filter_map(|error| convert_comment(page, error.offset)))
            });
            page.finding(Span::at(at, 4), "MDX has no HTML comments")
                .label("starts an HTML comment")
                .help("write `{/* … */}`")
                .edits(Safety::Safe, edits)
        }
        ErrorKind::BadTag => {
            let tag = tag_at(source, at);
            let inner = source[tag].trim_matches(['<', '>']);
            let finding = page
                .finding(tag, format!("{} is not a valid tag", quoted(&source[tag])))
                .label("`<` starts a tag in MDX");
            match inner {
                _ if inner.starts_with("http") && !inner.contains(' ') => {
                    finding.help(format!("write `[text]({inner})`, or the bare URL"))
                }
                _ if inner.contains('=') => finding.help("check its quotes, and put other values in braces"),
                _ => finding.help("write `\\<` or `&lt;` for a plain `<`, or put the text in backticks"),
            }
        }
        ErrorKind::UnclosedTag { name, within } => {
            let label = match within.as_deref() {
                Some("listItem") => "still open when the list item ends".to_owned(),
                Some(block) => format!(
                    "still open when the {} ends",
                    if block.contains(char::is_uppercase) { "block" } else { block }
                ),
                None => "opened here".to_owned(),
            };
            page.finding(tag_at(source, at), format!("`<{name}>` is never closed"))
                .label(label)
                .help(format!("add `</{name}>`, or put it in backticks if it is not a tag"))
        }
        ErrorKind::WrongClose { name, open_name, open_offset } => {
            let (message, help) = if name == open_name {
                (
                    format!("`</{name}>` is not in the same paragraph as its opening tag"),
                    "put both tags on lines of their own, or both in one paragraph".to_owned(),
                )
            } else {
                (
                    format!("`</{name}>` comes while `<{open_name}>` is still open"),
                    format!("close `<{open_name}>` first, or put it in backticks if it is not a tag"),
                )
            };
            page.finding(tag_at(source, at), message)
                .label("closed here")
                .related(page.file.place(tag_at(source, *open_offset)), "opened here")
                .help(help)
        }
        ErrorKind::StrayClose { name } => page
            .finding(tag_at(source, at), format!("`</{name}>` closes nothing"))
            .label("no opening tag")
            .help(format!("remove it, or add `<{name}>` before it")),
        ErrorKind::UnclosedBrace => page
            .finding(Span::at(at, 1), "`{` is never closed")
            .label("starts JavaScript in MDX")
            .help("add `}`, or write `\\{` for a plain brace"),
        ErrorKind::Expression(detail) => {
            let line = text::line_at(source, at);
            let is_heading_id = source[line].starts_with('#') && source[line].contains("{#");
            let help = if is_heading_id {
                "remove the `{#id}`, or set `syntax.heading-ids` if a plugin reads it"
            } else {
                "write `\\{` for a plain brace, or put the text in backticks"
            };
            page.finding(braces_around(source, at).unwrap_or(token), "the text in braces is not valid JavaScript")
                .label(lower_first(detail))
                .help(help)
        }
        ErrorKind::Esm(detail) => page
            .finding(token, "this `import` or `export` block is not valid JavaScript")
            .label(lower_first(detail))
            .help("write JavaScript, without TypeScript's types, and a blank line after it; a sentence may not start with that word"),
        ErrorKind::ImportedTwice(name) => page
            .finding(Span::at(at, name.len()), format!("{} is already imported", quoted(name)))
            .label("again here")
            .help("remove one of the imports, or give this one another name"),
        ErrorKind::Other(message) => page
            .finding(token, lower_first(message))
            .label("MDX stops here")
            .help("escape a plain `<` or `{` with a backslash"),
    }
}

fn lower_first(sentence: &str) -> String {
    let mut letters = sentence.chars();
    letters.next().map(|first| first.to_lowercase().chain(letters).collect()).unwrap_or_default()
}

/// From `<` to its `>` if that is near, else to the end of the word.
fn tag_at(source: &str, at: usize) -> Span {
    let rest = &source[Span::new(at, text::line_at(source, at).end.min(at + 120))];
    let closed = rest.find('>').filter(|&end| !rest[..end].trim_start_matches('<').contains('<')).map(|end| end + 1);
    Span::at(at, closed.or(rest.find(' ')).unwrap_or(rest.len()))
}

fn braces_around(source: &str, at: usize) -> Option<Span> {
    let line = text::line_at(source, at);
    let start = line.start + source[Span::new(line.start, at + 1)].rfind('{')?;
    Some(Span::new(start, at + source[Span::new(at, line.end)].find('}')? + 1))
}

/// The HTML element without content, such as `<br>`, that this error is about.
fn open_void_tag<'a>(source: &str, error: &'a SyntaxError) -> Option<(&'a str, Span)> {
    const VOID: [&str; 12] =
        ["area", "base", "br", "col", "embed", "hr", "img", "input", "link", "source", "track", "wbr"];
    let (name, at) = match &error.kind {
        ErrorKind::UnclosedTag { name, .. } => (name, error.offset),
        ErrorKind::WrongClose { name, open_name, open_offset } if name != open_name => (open_name, *open_offset),
        _ => return None,
    };
    VOID.contains(&name.as_str()).then(|| (name.as_str(), tag_at(source, at)))
}

/// A bare `<input>` or `<source>` more often stands for something that the reader fills in.
fn may_be_placeholder(name: &str, tag: &str) -> bool {
    !matches!(name, "br" | "hr" | "wbr") && tag.ends_with('>') && !tag.contains('=')
}

fn close_void_tag(page: &Page, error: &SyntaxError) -> Option<Edit> {
    static TAG: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r#"^<[a-z]+(?:[^<>"'{}]|"[^"]*"|'[^']*'|\{(?:[^{}]|\{[^{}]*\})*\})*>"#).expect("a valid pattern")
    });
    let (name, tag) = open_void_tag(page.text(), error)?;
    let whole = TAG.find(&page.text()[tag.start..])?.as_str();
    let slash = if whole[..whole.len() - 1].ends_with(char::is_whitespace) { "/" } else { " /" };
    let is_open = !whole.ends_with("/>") && !page.text().contains(&format!("</{name}>"));
    is_open.then(|| Edit::new(page.file.place(Span::at(tag.start + whole.len() - 1, 0)), slash))
}

fn convert_comment(page: &Page, at: usize) -> Option<Edit> {
    let rest = page.text().get(at + 4..)?;
    let inner = &rest[..rest.find("-->")?];
    // Inside a paragraph, a blank line would end the expression too early.
    let is_own_block = page.text()[Span::new(text::line_at(page.text(), at).start, at)].trim().is_empty();
    let fits = !inner.contains("*/") && (is_own_block || !inner.lines().skip(1).any(|line| line.trim().is_empty()));
    fits.then(|| Edit::new(page.file.place(Span::at(at, inner.len() + 7)), format!("{{/*{inner}*/}}")))
}

fn without_overlaps(edits: impl Iterator<Item = Edit>) -> Vec<Edit> {
    let mut edits: Vec<Edit> = edits.collect();
    edits.sort_by_key(|edit| edit.place.span);
    edits.dedup_by(|later, earlier| {
        later.place.span.start < earlier.place.span.end || later.place.span == earlier.place.span
    });
    edits
}
