//! A line that was meant as a heading, an import or the edge of a callout.

use std::sync::LazyLock;

use regex::Regex;

use crate::mdast::Node;
use crate::page::elements::Element;
use crate::rules::markup::passage::Passage;
use crate::text::{self, quoted};
use crate::{Finding, Page, Safety, Span};

pub fn check(page: &Page, passage: &Passage, findings: &mut Vec<Finding>) {
    let mut has_import = false;
    for line in passage.lines() {
        let text = &passage.source[line];
        if text.starts_with("##") && passage.is_text_at(line.start) {
            findings.extend(heading(page, passage, line));
        } else if text.starts_with("import ") && !has_import && is_import(passage, line) {
            findings.push(import(page, line));
            has_import = true;
        }
    }
}

fn heading(page: &Page, passage: &Passage, line: Span) -> Option<Finding> {
    let text = &passage.source[line];
    let rest = text.trim_start_matches('#');
    let title = rest.trim_start_matches(['\u{A0}', '\u{3000}']);
    // `##vso[task.complete]` is a command, and `##NAME##` a placeholder.
    if text.len() - rest.len() > 6
        || !title.starts_with(|c: char| c.is_alphanumeric() || c == '`')
        || title.contains(['#', '['])
    {
        return None;
    }
    let finding = page.finding(line, "the heading shows as text").label("not a heading");
    let gap = Span::new(line.end - rest.len(), line.end - title.len());
    let safety = Safety::safe_if(line.start == passage.span.start && !title.starts_with(char::is_lowercase));
    Some(finding.help("put a plain space after the `#` marks").fix(safety, gap, " "))
}

fn is_import(passage: &Passage, line: Span) -> bool {
    static IMPORT: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(r#"^import [A-Za-z0-9_{}*, ]+ from ["'][^"' ]+["'];?$"#).expect("a valid pattern"));
    // A component may show its children as code, and some sites move imports out of one.
    matches!(passage.outer, Node::Root(_)) && passage.is_text_at(line.start) && IMPORT.is_match(&passage.source[line])
}

fn import(page: &Page, line: Span) -> Finding {
    let finding = page.finding(line, "the import shows as text").label("imports nothing");
    if page.syntax.mdx {
        finding.help("start it at the left margin, after a blank line")
    } else {
        finding.help("rename the file to `.mdx`, or put the line in a code block")
    }
}

/// Every site with callouts has these.
const USUAL_CALLOUTS: [&str; 4] = ["note", "tip", "caution", "danger"];
const OTHER_CALLOUTS: [&str; 3] = ["info", "warning", "important"];

/// The lines of a page that start with `:::` and yet are text.
#[derive(Default)]
pub struct Callouts {
    lines: Vec<Span>,
}

impl Callouts {
    pub fn note(&mut self, passage: &Passage) {
        let is_edge = |line: &Span| passage.source[*line].starts_with(":::") && passage.is_text_at(line.start);
        self.lines.extend(passage.lines().filter(is_edge));
    }

    pub fn check(&self, page: &Page, findings: &mut Vec<Finding>) {
        if !page.syntax.directives || !page.profile.has_strict_directives {
            return;
        }
        if !page.syntax.spaced_titles {
            findings.extend(page.elements.iter().filter_map(|element| bare_title(page, element)));
        }
        let is_closing = |line: &Span| is_closing(&page.text()[*line]);
        // An opening line that is text leaves its closing line over, which is no second fault.
        if self.lines.iter().all(is_closing) {
            return findings.extend(self.lines.iter().map(|line| stray_closing(page, *line)));
        }
        for (index, line) in self.lines.iter().enumerate() {
            let is_closed = self.lines.get(index + 1).is_some_and(is_closing);
            findings.extend(opening(page, *line, is_closed));
        }
    }
}

fn is_closing(line: &str) -> bool {
    let marks = line.trim_matches([' ', '\t', '>']);
    marks.len() >= 3 && marks.bytes().all(|byte| byte == b':')
}

/// The tree has a block for `:::name Title` and `:::name[Title] more`, which `remark-directive` does not take.
fn bare_title(page: &Page, element: &Element) -> Option<Finding> {
    element.container_directive()?;
    let source = page.text();
    let line = text::trimmed(source, Span::new(element.span.start, text::line_at(source, element.name_span.end).end));
    let rest = &source[Span::new(element.name_span.end, line.end)];
    let ends_well = rest.is_empty() || (rest.starts_with(['[', '{']) && rest.ends_with([']', '}']));
    if ends_well {
        return None;
    }
    let last_line = text::line_at(source, text::trimmed(source, element.span).end);
    opening(page, line, is_closing(&source[last_line]))
}

fn stray_closing(page: &Page, line: Span) -> Finding {
    page.finding(line, format!("{} shows as text", quoted(&page.text()[line])))
        .label("closes no block")
        .help("remove it, or give an outer block more colons than the one inside it")
}

/// `::: name` or `:::name Title`
fn opening(page: &Page, line: Span, is_closed: bool) -> Option<Finding> {
    let text = &page.text()[line];
    let rest = text.trim_start_matches(':');
    let colons = &text[..text.len() - rest.len()];
    let rest = rest.trim_start();
    let title = rest.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '-');
    let name = &rest[..rest.len() - title.len()];
    let is_known = match &page.profile.directives {
        Some(names) => names.iter().any(|known| known == name),
        None => USUAL_CALLOUTS.contains(&name),
    };
    if !is_known && !OTHER_CALLOUTS.contains(&name) {
        return None;
    }
    let finding = page.finding(line, format!("the `{name}` block shows as text")).label("opens no block");
    let is_attached = !title.starts_with([' ', '\t']);
    let title = title.trim_start();
    let is_bracketed = title.starts_with('[') && title.ends_with(']') && title.matches(']').count() == 1;
    let mended = if title.is_empty() || is_bracketed {
        format!("{colons}{name}{title}")
    } else if title.contains(['[', ']', '{', '}', '\\']) || title.contains(":::") || is_attached {
        return Some(finding.help(format!("write `{colons}{name}` or `{colons}{name}[Title]` on a line of its own")));
    } else if page.syntax.spaced_titles {
        format!("{colons}{name} {title}")
    } else {
        format!("{colons}{name}[{title}]")
    };
    if mended == text {
        return Some(finding.help("indent it as the text around it, after a blank line"));
    }
    // Without a closing line the block would take in the rest of the page. A sentence may be its body.
    let safety = Safety::safe_if(is_known && is_closed && !title.ends_with('.'));
    Some(finding.help(format!("write {}", quoted(&mended))).replace_with(safety, mended))
}
