use crate::mdast::Node;
use crate::parse::span_of;
use crate::{Finding, Page, Rule, Severity, Span, text};

pub fn rule() -> Rule {
    Rule::page("invalid-nesting", Severity::Warning, include_str!("invalid_nesting.md"), check)
}

/// A browser ends the open paragraph at each of these.
const BLOCKS: &[&str] = &[
    "address",
    "article",
    "aside",
    "blockquote",
    "center",
    "details",
    "div",
    "dl",
    "fieldset",
    "figcaption",
    "figure",
    "footer",
    "form",
    "h1",
    "h2",
    "h3",
    "h4",
    "h5",
    "h6",
    "header",
    "hr",
    "li",
    "main",
    "nav",
    "ol",
    "p",
    "pre",
    "section",
    "table",
    "ul",
];
/// A block in one of these is still in the paragraph. What a component makes of its children is not known.
const PHRASES: &[&str] = &["a", "b", "em", "i", "label", "mark", "small", "span", "strong", "sub", "sup", "u"];

fn check(page: &Page, findings: &mut Vec<Finding>) {
    // Raw HTML in Markdown is parsed as a browser would, before React sees it.
    if !page.profile.has_jsx_attributes || !page.syntax.mdx || !page.has_known_syntax() {
        return;
    }
    if page.elements.iter().any(|element| BLOCKS.contains(&&*element.name)) {
        visit(page, page.tree(), false, findings);
    }
}

fn visit(page: &Page, node: &Node, is_in_tight_list: bool, findings: &mut Vec<Finding>) {
    let Some(children) = node.children() else { return };
    // The items of a list without blank lines hold their text directly.
    let is_unwrapped = is_in_tight_list && matches!(node, Node::Paragraph(_));
    if !is_unwrapped
        && is_paragraph(node)
        && let Some(block) = first_block(children)
    {
        return findings.push(report(page, node, block));
    }
    let is_tight = match node {
        Node::List(list) => {
            !list.spread && !children.iter().any(|item| matches!(item, Node::ListItem(item) if item.spread))
        }
        Node::ListItem(_) => is_in_tight_list,
        _ => false,
    };
    children.iter().for_each(|child| visit(page, child, is_tight, findings));
}

fn tag(node: &Node) -> Option<&str> {
    match node {
        Node::MdxJsxFlowElement(element) => element.name.as_deref(),
        Node::MdxJsxTextElement(element) => element.name.as_deref(),
        _ => None,
    }
}

/// MDX makes no `<p>` of a paragraph that holds only tags and expressions.
fn is_paragraph(node: &Node) -> bool {
    let is_jsx = |child: &Node| match child {
        Node::Text(text) => text.value.trim().is_empty(),
        _ => matches!(child, Node::MdxJsxTextElement(_) | Node::MdxTextExpression(_)),
    };
    match node {
        Node::Paragraph(paragraph) => !paragraph.children.iter().all(is_jsx),
        _ => tag(node) == Some("p"),
    }
}

fn first_block(nodes: &[Node]) -> Option<&Node> {
    nodes.iter().find_map(|node| match tag(node) {
        Some(name) if BLOCKS.contains(&name) => Some(node),
        Some(name) if !PHRASES.contains(&name) => None,
        _ if is_paragraph(node) || markdown_block(node).is_some() => Some(node),
        _ => first_block(node.children()?),
    })
}

fn markdown_block(node: &Node) -> Option<&'static str> {
    match node {
        Node::Heading(_) => Some("a heading"),
        Node::List(_) => Some("a list"),
        Node::Code(_) => Some("a code block"),
        Node::Table(_) => Some("a table"),
        Node::Blockquote(_) => Some("a quotation"),
        Node::ThematicBreak(_) => Some("a rule"),
        _ => None,
    }
}

fn report(page: &Page, paragraph: &Node, block: &Node) -> Finding {
    let inner = match tag(block) {
        Some(name) => format!("`<{name}>`"),
        None => markdown_block(block).unwrap_or("a paragraph").to_owned(),
    };
    if tag(paragraph).is_none() {
        return page
            .finding(first_line(page, block), format!("{inner} is inside a paragraph"))
            .label("the browser ends the paragraph here")
            .help("put it on lines of its own, between blank ones, or write `<span>`");
    }
    let (label, help) = match block {
        Node::Paragraph(_) => {
            ("MDX wraps this in another `<p>`", "write `<div>`, or put the tags and the text on one line")
        }
        _ => ("the browser ends the paragraph here", "write `<div>`"),
    };
    page.finding(Span::at(span_of(paragraph).start, "<p".len()), format!("{inner} is inside `<p>`"))
        .label("holds only text")
        .related(page.file.place(first_line(page, block)), label)
        .help(help)
}

fn first_line(page: &Page, node: &Node) -> Span {
    let span = span_of(node);
    Span::at(span.start, text::line_at(&page.text()[span], 0).len())
}
