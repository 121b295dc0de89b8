//! What a component has to hold.

use rustc_hash::FxHashSet;

use super::props::value_of;
use crate::data::Value;
use crate::mdast::Node;
use crate::page::contract::Children;
use crate::page::elements::{Element, Prop};
use crate::parse::span_of;
use crate::text::{self, alternatives, quoted};
use crate::{Finding, Page, Span};

const STOPS: &str = "the build stops here";

/// `index` is that of the component among the page's elements.
pub fn check(page: &Page, index: usize, kind: Children) -> Option<Finding> {
    let element = &page.elements[index];
    match kind {
        Children::NumberedList => one_list(page, element, true),
        Children::BulletedList => one_list(page, element, false),
        Children::ValuedTabs => query_without_group(page, element).or_else(|| valued_tabs(page, index)),
        Children::ListedTabs => listed_tabs(page, index),
    }
}

fn first_line(page: &Page, node: &Node) -> Span {
    let whole = span_of(node);
    let start = whole.end - page.text()[whole].trim_start().len();
    text::trimmed(page.text(), Span::new(start, text::line_at(page.text(), start).end))
}

fn elements_in<'a>(page: &'a Page, index: usize) -> impl Iterator<Item = &'a Element<'a>> {
    let inside =
        page.elements[index + 1..].iter().take_while(move |inner| inner.span.start < page.elements[index].span.end);
    inside.filter(move |inner| inner.parent == Some(index))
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
        [] if element.children.is_empty() => element.name_span,
        // A component or a script may give the list.
        [] | [Node::MdxJsxFlowElement(_) | Node::MdxJsxTextElement(_)] => return None,
        [first, ref rest @ ..] if is_list(first) => first_line(page, rest.first()?),
        [first, ..] => first_line(page, first),
    };
    let kind = if is_ordered { "numbered" } else { "bulleted" };
    let finding = page.finding(stray, format!("`<{}>` has to hold one {kind} list and nothing else", element.name));
    Some(finding.label("not part of that list").help("indent it under an item, or move it out of the component"))
}

fn query_without_group(page: &Page, tabs: &Element) -> Option<Finding> {
    let query =
        tabs.attribute("queryString").filter(|query| matches!(query.value, Prop::Flag | Prop::Expression("true")))?;
    let finding = || page.finding(query.value_span, "`queryString` has no name for its parameter").label(STOPS);
    tabs.attribute("groupId").is_none().then(|| finding().help("add a `groupId`, or write `queryString=\"name\"`"))
}

fn valued_tabs(page: &Page, index: usize) -> Option<Finding> {
    let tabs = &page.elements[index];
    let has_script = || flattened(tabs.children).any(is_script);
    let values: Vec<Value> = match tabs.attribute("values") {
        Some(listed) => {
            let listed = Some(value_of(page, listed)).filter(|listed| listed.is_list())?;
            listed.items().iter().map(|item| item.get("value").clone()).collect()
        }
        None => {
            if let Some(finding) = stray_among_tabs(page, index) {
                return Some(finding);
            }
            let own = elements_in(page, index).map(|item| Some(value_of(page, item.attribute("value")?)));
            own.chain(has_script().then_some(Some(crate::data::COMPUTED.clone()))).collect::<Option<_>>()?
        }
    };
    let mut seen = FxHashSet::default();
    if let Some(twin) = values.iter().find(|value| value.as_str().is_some_and(|value| !seen.insert(value))) {
        let finding = Finding::new(twin.inner_place()?, format!("two tabs have the value {}", quoted(twin.as_str()?)));
        return Some(finding.label(STOPS).help("give each tab a value of its own"));
    }
    let (known, default) =
        (values.iter().map(Value::as_str).collect::<Option<Vec<_>>>()?, tabs.attribute("defaultValue")?);
    let missing = default.text().filter(|value| !value.is_empty() && !known.is_empty() && !known.contains(value))?;
    let finding = page.finding(default.value_span, format!("no tab has the value {}", quoted(missing)));
    Some(finding.label(STOPS).help(format!("write {}", alternatives(known))))
}

/// A paragraph of tags alone leaves no `<p>`.
fn flattened(nodes: &[Node]) -> impl Iterator<Item = &Node> {
    let is_tag =
        |node: &Node| matches!(node, Node::MdxJsxTextElement(_) | Node::MdxTextExpression(_)) || is_blank(node);
    nodes.iter().flat_map(move |node| match node {
        Node::Paragraph(paragraph) if paragraph.children.iter().all(is_tag) => &paragraph.children[..],
        _ => std::slice::from_ref(node),
    })
}

fn is_blank(node: &Node) -> bool {
    matches!(node, Node::Text(text) if text.value.trim().is_empty())
}

fn is_script(node: &Node) -> bool {
    matches!(node, Node::MdxFlowExpression(_) | Node::MdxTextExpression(_))
}

fn stray_among_tabs(page: &Page, index: usize) -> Option<Finding> {
    let tabs = &page.elements[index];
    if tabs.children.is_empty() {
        return Some(
            page.finding(tabs.name_span, format!("`<{}>` holds no tab", tabs.name))
                .label(STOPS)
                .help("add one, or remove it"),
        );
    }
    // A plugin may turn a code block into tabs.
    let is_content = |node: &&Node| {
        matches!(
            node,
            Node::Paragraph(_)
                | Node::Heading(_)
                | Node::List(_)
                | Node::Table(_)
                | Node::Blockquote(_)
                | Node::Text(_)
        )
    };
    if let Some(stray) = flattened(tabs.children).filter(|node| !is_blank(node)).find(is_content) {
        let finding =
            page.finding(first_line(page, stray), format!("`<{}>` has to hold tabs and nothing else", tabs.name));
        return Some(finding.label(STOPS).help("move this into a tab, or out of the component"));
    }
    let item = elements_in(page, index).find(|item| item.attribute("value").is_none() && !item.has_spread)?;
    let finding = page.finding(item.name_span, format!("`<{}>` has no `value`", item.name));
    Some(finding.label(STOPS).help(format!("each child of `<{}>` needs one of its own", tabs.name)))
}

fn listed_tabs(page: &Page, index: usize) -> Option<Finding> {
    let tabs = &page.elements[index];
    let listed = tabs.attribute("items").map(|items| value_of(page, items));
    let labels: Vec<&str> = match &listed {
        Some(listed) if listed.is_list() => listed.items().iter().map(Value::as_str).collect::<Option<_>>()?,
        Some(_) => return None,
        None => Vec::new(),
    };
    let is_tab = |inner: &&Element| {
        inner.name == "Tab" && !inner.has_spread && !page.profile.contracts.of(page, &inner.name).is_empty()
    };
    let mut unnamed = elements_in(page, index).filter(is_tab).filter(|tab| tab.attribute("value").is_none());
    if let Some(tab) = unnamed.nth(labels.len()) {
        let finding =
            page.finding(tab.name_span, format!("`<{}>` has no `value`, and `items` has no label for it", tab.name));
        return Some(finding.label(STOPS).help(format!("add its label to `items` of `<{}>`", tabs.name)));
    }
    // Versions differ in how many of its spaces become hyphens.
    let key = |label: &str| label.to_lowercase().replace(char::is_whitespace, "-");
    let mut values = elements_in(page, index).filter(is_tab).filter_map(|tab| tab.attribute("value"));
    let is_unlisted = |value: &str| !labels.is_empty() && labels.iter().all(|label| key(label) != key(value));
    let unlisted = values.find(|value| value.text().is_some_and(is_unlisted))?;
    let finding = page.finding(unlisted.value_span, format!("`items` has no label {}", quoted(unlisted.text()?)));
    Some(finding.label("no reader can open this tab").help(format!("write {}", alternatives(labels))).warning())
}
