use rustc_hash::FxHashSet;

use crate::mdast::Node;
use crate::page::elements::{Element, Prop};
use crate::page::profile::Demand;
use crate::parse::span_of;
use crate::text::{self, alternatives, quoted};
use crate::{Finding, Page, Rule, Severity, Span};

pub fn rule() -> Rule {
    Rule::page("invalid-component", Severity::Error, include_str!("invalid_component.md"), check)
}

fn check(page: &Page, findings: &mut Vec<Finding>) {
    if !page.syntax.mdx || page.syntax.lenient {
        return;
    }
    if page.profile.has_jsx_attributes {
        findings.extend(page.elements.iter().filter_map(|element| style_as_text(page, element)));
    }
    for contract in &page.profile.contracts {
        let names = page
            .esm
            .imports
            .iter()
            .filter(|import| import.specifier == contract.module)
            .flat_map(|import| &import.names);
        for name in names.filter(|name| name.exported == contract.export) {
            let uses = page
                .elements
                .iter()
                .enumerate()
                .filter(|(_, element)| element.name == name.local && !element.has_spread);
            findings.extend(uses.filter_map(|(index, element)| match contract.demand {
                Demand::OneList { is_ordered } => one_list(page, element, is_ordered),
                Demand::Prop(prop) => required(page, element, prop),
                Demand::OneOf(prop, values) => one_of(page, element, prop, values),
                Demand::TabValues => tab_values(page, index),
            }));
        }
    }
}

fn style_as_text(page: &Page, element: &Element) -> Option<Finding> {
    let is_html = element.name.starts_with(|c: char| c.is_ascii_lowercase()) && !element.name.contains('.');
    let style = element.attribute("style").filter(|style| is_html && style.text().is_some())?;
    let finding = page.finding(style.value_span, "`style` is a string").label("React takes only an object here");
    Some(finding.help("write it like `style={{ marginTop: '1em' }}`"))
}

fn one_list(page: &Page, element: &Element, is_ordered: bool) -> Option<Finding> {
    let is_shown = |node: &&Node| match node {
        Node::MdxFlowExpression(_) | Node::MdxTextExpression(_) | Node::Definition(_) => false,
        Node::MdxJsxFlowElement(inner) => !matches!(inner.name.as_deref(), Some("script" | "Fragment") | None),
        Node::Text(text) => !text.value.trim().is_empty(),
        _ => true,
    };
    let shown: Vec<&Node> = element.children.iter().filter(is_shown).collect();
    let is_list = |node: &Node| matches!(node, Node::List(list) if list.ordered == is_ordered);
    let stray = match shown[..] {
        // A component or a script may give the list.
        [] | [Node::MdxJsxFlowElement(_) | Node::MdxJsxTextElement(_)] => return None,
        [first, ref rest @ ..] if is_list(first) => *rest.first()?,
        [first, ..] => first,
    };
    let (start, kind) = (span_of(stray).start, if is_ordered { "numbered" } else { "bulleted" });
    let line = text::trimmed(page.text(), Span::new(start, text::line_at(page.text(), start).end));
    let finding = page.finding(line, format!("`<{}>` has to hold one {kind} list and nothing else", element.name));
    Some(finding.label("not part of that list").help("indent it under an item, or move it out of the component"))
}

fn required(page: &Page, element: &Element, prop: &str) -> Option<Finding> {
    let finding = || {
        page.finding(element.name_span, format!("`<{}>` has no `{prop}`", element.name)).label("the build stops here")
    };
    element.attribute(prop).is_none().then(|| finding().help(format!("add `{prop}=\"…\"`")))
}

fn one_of(page: &Page, element: &Element, prop: &str, values: &[&str]) -> Option<Finding> {
    let written = element.attribute(prop)?;
    let value = written.text().filter(|value| !values.contains(value))?;
    let finding = page.finding(written.value_span, format!("`<{}>` has no {prop} {}", element.name, quoted(value)));
    Some(finding.label("the build stops here").help(format!("write {}", alternatives(values))))
}

fn tab_values(page: &Page, index: usize) -> Option<Finding> {
    let tabs = &page.elements[index];
    let default = tabs.attribute("defaultValue").and_then(|default| Some((default.text()?, default.value_span)));
    let no_such_tab = |(value, span): (&str, Span)| {
        page.finding(span, format!("no tab has the value {}", quoted(value))).label("the build stops here")
    };
    if let Some(listed) = tabs.attribute("values") {
        let Prop::Expression(list) = listed.value else { return None };
        let is_literal =
            list.starts_with('[') && list.ends_with(']') && !list.contains("...") && list.contains("value");
        let lacks = |(value, _): &(&str, Span)| {
            is_literal
                && !list.contains(value)
                && list.split("value:").skip(1).all(|rest| rest.trim_start().starts_with(['"', '\'']))
        };
        return default.filter(lacks).map(|default| no_such_tab(default).help("write one of the `values`"));
    }
    let inside = page.elements[index + 1..].iter().take_while(|inner| inner.span.start < tabs.span.end);
    let items = inside.filter(|inner| inner.parent == Some(index));
    let values: Vec<_> = items
        .map(|item| item.attribute("value").and_then(|value| Some((value.text()?, value.value_span))))
        .collect::<Option<_>>()?;
    let mut seen = FxHashSet::default();
    if let Some((value, span)) = values.iter().find(|(value, _)| !seen.insert(*value)) {
        let finding =
            page.finding(*span, format!("two tabs have the value {}", quoted(value))).label("the build stops here");
        return Some(finding.help("give each tab a value of its own"));
    }
    let has_script = tabs.children.iter().any(|child| matches!(child, Node::MdxFlowExpression(_)));
    let missing = default.filter(|(value, _)| !has_script && !values.is_empty() && !seen.contains(value))?;
    Some(no_such_tab(missing).help(format!("write {}", alternatives(values.iter().map(|(value, _)| value)))))
}
