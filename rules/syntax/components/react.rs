//! What React rejects in any page.

use crate::data::js;
use crate::mdast::Node;
use crate::page::elements::{Element, Prop};
use crate::parse::span_of;
use crate::{Finding, Page, Span};

pub const VOID_ELEMENTS: [&str; 14] =
    ["area", "base", "br", "col", "embed", "hr", "img", "input", "link", "meta", "param", "source", "track", "wbr"];

pub fn check(page: &Page, findings: &mut Vec<Finding>) {
    let is_html =
        |element: &&Element| element.name.starts_with(|c: char| c.is_ascii_lowercase()) && !element.name.contains('.');
    for element in page.elements.iter().filter(is_html) {
        findings.extend(
            [style_as_text, void_with_children, handler_on_server].iter().filter_map(|check| check(page, element)),
        );
    }
    if !page.syntax.variables {
        findings.extend(page.markup.iter().filter_map(|node| object_as_child(page, node)));
    }
}

fn style_as_text(page: &Page, element: &Element) -> Option<Finding> {
    let style = element.attribute("style").filter(|style| style.text().is_some())?;
    let finding = page.finding(style.value_span, "`style` is a string").label("React takes only an object here");
    Some(finding.help("write it like `style={{ marginTop: '1em' }}`"))
}

fn void_with_children(page: &Page, element: &Element) -> Option<Finding> {
    let has_content =
        element.children.iter().any(|child| !matches!(child, Node::MdxFlowExpression(_) | Node::MdxTextExpression(_)));
    let finding = || page.finding(element.name_span, format!("`<{}>` cannot hold anything", element.name));
    (has_content && VOID_ELEMENTS.contains(&&*element.name))
        .then(|| finding().label("the build stops here").help("close it with `/>`, and put its content after it"))
}

fn handler_on_server(page: &Page, element: &Element) -> Option<Finding> {
    let is_event = |name: &str| name.strip_prefix("on").is_some_and(|event| event.starts_with(char::is_uppercase));
    let mut events = element.attributes.iter().filter(|prop| page.profile.has_server_components && is_event(prop.name));
    let handler = events.find(|prop| matches!(prop.value, Prop::Expression(script) if js::is_function(script)))?;
    if page.about.is_partial || page.text().contains("use client") {
        return None;
    }
    let finding =
        page.finding(handler.value_span, format!("`{}` is a function, in a page that a server renders", handler.name));
    Some(
        finding.label("the build stops here").help("move the element to a component that starts with `\"use client\"`"),
    )
}

fn object_as_child(page: &Page, node: &Node) -> Option<Finding> {
    let whole =
        Some(span_of(node)).filter(|_| matches!(node, Node::MdxFlowExpression(_) | Node::MdxTextExpression(_)))?;
    let script = crate::text::trimmed(page.text(), Span::new(whole.start + 1, whole.end.saturating_sub(1)));
    let object = Some(script)
        .filter(|script| page.text()[*script].starts_with('{'))
        .map(|script| js::literal(&page.file.place(script)))?;
    // A component may want an object for its child, and a lone name is reported as undefined.
    let is_handed_on =
        || page.elements.iter().any(|outer| outer.is_component() && outer.span.range().contains(&whole.start));
    let is_only_names = object.fields().iter().all(|field| field.value.source() == field.key);
    if !object.is_map() || (is_only_names && !object.fields().is_empty()) || is_handed_on() {
        return None;
    }
    let finding =
        page.finding(whole, "these braces hold an object, which React cannot show").label("the build stops here");
    Some(finding.help("put the text in backticks"))
}
