//! The syntax of another framework, and Markdown where only HTML is read.

use std::sync::LazyLock;

use regex::Regex;

use crate::mdast::Node;
use crate::page::profile::Foreign;
use crate::parse::span_of;
use crate::rules::markup::passage::{self, Passage};
use crate::text::{self, quoted};
use crate::{Finding, Page, Span};

const STARTS: [&str; 9] = ["!!!", "???", "===", "$$", "[!", ":::", "{%", "{{<", "[[toc"];

pub fn check(page: &Page, findings: &mut Vec<Finding>) {
    if !page.profile.foreign_syntax.is_empty() {
        let may_matter =
            |text: &[u8]| STARTS.iter().any(|start| text.starts_with(start.as_bytes())) || text.starts_with(b"<<< ");
        passage::for_each(page, may_matter, |passage| findings.extend(in_paragraph(page, passage)));
    }
    if !page.syntax.mdx {
        findings.extend(page.markup.iter().filter_map(|node| under_tag(page, node)));
    }
}

fn in_paragraph(page: &Page, passage: &Passage) -> Option<Finding> {
    let line = passage.lines().next().filter(|line| passage.is_text_at(line.start))?;
    let (kind, what, help) = recognise(page, passage, &passage.source[line])?;
    let finding =
        || page.finding(line, format!("{what} shows as text")).label("this site lacks that syntax").help(help);
    page.profile.foreign_syntax.contains(&kind).then(finding)
}

/// The kind of syntax, what to call it, and what to write.
fn recognise(page: &Page, passage: &Passage, line: &str) -> Option<(Foreign, &'static str, &'static str)> {
    let callout =
        if page.syntax.directives { "write a `:::note` block" } else { "use the site's component for callouts" };
    let is_named = |marks: &str| {
        line.strip_prefix(marks).is_some_and(|rest| rest.trim_start().starts_with(|c: char| c.is_ascii_lowercase()))
    };
    let whole = &passage.source[passage.span];
    Some(match line {
        _ if ["!!!", "???", "???+"].into_iter().any(is_named) => {
            (Foreign::Generators, "the callout of MkDocs", callout)
        }
        _ if line.starts_with("=== \"") => (Foreign::Generators, "the tab of MkDocs", "use the site's own tabs"),
        _ if is_named("{%") || is_named("{{<") => {
            (Foreign::Generators, "the tag of another generator", "use one of the site's components")
        }
        _ if line.starts_with("$$") && whole.len() > 4 && whole.ends_with("$$") && !page.syntax.math => {
            (Foreign::Math, "the formula", "add a plugin for math to the site, or put it in a code block")
        }
        _ if matches!(passage.outer, Node::Blockquote(_)) && is_alert(line) => {
            (Foreign::Alerts, "the alert of GitHub", callout)
        }
        _ if is_named(":::") && !page.syntax.directives => (Foreign::Colons, "the `:::` block", callout),
        _ if line == "[[toc]]" || line.starts_with("<<< ") => {
            (Foreign::Snippets, "this line of VitePress", "use the site's own way, or remove it")
        }
        _ => return None,
    })
}

fn is_alert(line: &str) -> bool {
    let name = line.strip_prefix("[!").and_then(|rest| rest.split_once(']'));
    name.is_some_and(|(name, _)| {
        ["note", "tip", "important", "warning", "caution"].contains(&name.to_lowercase().as_str())
    })
}

/// A block of HTML runs on to the next blank line.
fn under_tag(page: &Page, node: &Node) -> Option<Finding> {
    static MARKDOWN: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r"\[[^\[\]<>]+\]\([^() <>]+\)|\*\*[^* <>][^*<>]*\*\*|^```").expect("a valid pattern")
    });
    let Node::Html(html) = node else { return None };
    let (first, rest) = html.value.split_once('\n').filter(|(_, rest)| rest.contains(['[', '*', '`']))?;
    let holds_text = ["<!--", "<pre", "<code", "<script", "<style", "<textarea", "markdown="]
        .iter()
        .any(|tag| html.value.contains(tag));
    // A component may render what it holds, and after one that closes itself Vue's Markdown goes on.
    let is_component = page.syntax.vue
        && (first.trim_end().ends_with("/>") || rest.contains("{{") || first[1..].starts_with(char::is_uppercase));
    if holds_text || is_component || !first.trim_end().ends_with('>') {
        return None;
    }
    let (source, block) = (page.text(), span_of(node));
    let mut lines =
        text::lines_from(&source[..block.end], block.start).skip(1).filter(|line| !source[*line].contains("=\""));
    let span = lines.find_map(|line| Some(Span::from(MARKDOWN.find(&source[line])?.range()).shifted(line.start)))?;
    let finding =
        page.finding(span, format!("{} shows as text", quoted(&source[span]))).label("inside a block of HTML");
    Some(finding.help("put a blank line between the tag above and this Markdown"))
}
