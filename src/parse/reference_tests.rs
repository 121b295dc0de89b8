//! The fast parser's tree, once lowered, against that of the `markdown` crate.

use std::path::Path;

use markdown::mdast::{AttributeContent, AttributeValue, MdxFlowExpression, MdxJsxFlowElement, Node};

use super::{Syntax, parse_fast, reference_options, span_of};

/// Constructs that Markdown and MDX share.
const SHARED: &str = r#"---
title: Everything
---

# One *two* **three** ~~four~~ `five` #

Underlined, with ünïcödé 🚀
---

Escapes \* and entities &amp; &#35; &copy;, a hard\
break, and another.

[Inline](/a "Title"), [angled](</a b>), [full][label], [label][], [LABEL], www.example.org,
https://example.org/path, ![alt *text*](/a.png 'Title'), ![alt][label] and a note.[^note]

[label]: /target "Title"

[^note]: The note.

> A quote
> on two lines.
>
> > Nested.

- Tight
  - Nested
- [x] Done
- [ ] Open

Between lists.

3. Loose

4. With a block:

   ```js title="a.js" {1}
   start();
   ```

***

~~~
No language.
~~~

| Left | Centre | Right | None |
| :--- | :----: | ----: | ---- |
| `a`  | b \| c | **d** | e    |

Inline $a^2$ math.

$$
b^2
$$
"#;

const MARKDOWN: &str = r#"<div class="note">
Block HTML.
</div>

<!-- A comment. -->

Inline <kbd>HTML</kbd>, <https://example.org> and {braces}.

    Indented code.
"#;

const MDX: &str = r#"import { Tabs } from "./tabs";
export const year = 2000;

{/* A comment. */}

<Tabs open title="A &amp; B" items={["a", "b"]} {...rest}>
  <Tabs.Tab>
    ## Inside

    Text with <Badge kind='new'>a *tag*</Badge>, <br /> and {year + 1}.
  </Tabs.Tab>
  <Tabs.Tab>On one line.</Tabs.Tab> {year}
</Tabs>

<>
  A fragment.
</>
"#;

/// One line a node: its depth, span, kind and values.
fn outline(text: &str, node: &Node, depth: usize, lines: &mut Vec<String>) {
    let mut own = node.clone();
    own.children_mut().map(Vec::clear);
    // Lines and columns are never read from the tree; offsets are compared below.
    own.position_set(None);
    drop_stops(&mut own);
    let mut span = span_of(node);
    // The two disagree on whether a block owns its indentation and its last line ending.
    let is_block = matches!(
        node,
        Node::Paragraph(_)
            | Node::Heading(_)
            | Node::List(_)
            | Node::ListItem(_)
            | Node::FootnoteDefinition(_)
            | Node::MdxjsEsm(_)
    );
    if is_block {
        span = crate::text::trimmed(text, span);
    }
    lines.push(format!("{:depth$}{}..{} {own:?}", "", span.start, span.end));
    node.children().into_iter().flatten().for_each(|child| outline(text, child, depth + 1, lines));
}

/// `stops` map JavaScript back to the source. Only the reference keeps them.
fn drop_stops(node: &mut Node) {
    let attributes = match node {
        Node::MdxjsEsm(esm) => return esm.stops.clear(),
        Node::MdxFlowExpression(expression) => return expression.stops.clear(),
        Node::MdxTextExpression(expression) => return expression.stops.clear(),
        Node::MdxJsxFlowElement(element) => &mut element.attributes,
        Node::MdxJsxTextElement(element) => &mut element.attributes,
        _ => return,
    };
    for attribute in attributes {
        match attribute {
            AttributeContent::Expression(spread) => spread.stops.clear(),
            AttributeContent::Property(property) => {
                if let Some(AttributeValue::Expression(value)) = &mut property.value {
                    value.stops.clear();
                }
            }
        }
    }
}

/// The MDX compiler replaces a paragraph of nothing but tags and expressions with its parts. The fast
/// parser does that too; the reference leaves it to a later stage.
fn unravel(mut node: Node) -> Vec<Node> {
    let is_blank = |node: &Node| matches!(node, Node::Text(text) if text.value.trim().is_empty());
    let as_block = |node: Node| match node {
        Node::MdxJsxTextElement(tag) => Some(Node::MdxJsxFlowElement(MdxJsxFlowElement {
            children: tag.children,
            position: tag.position,
            name: tag.name,
            attributes: tag.attributes,
        })),
        Node::MdxTextExpression(code) => Some(Node::MdxFlowExpression(MdxFlowExpression {
            value: code.value,
            position: code.position,
            stops: code.stops,
        })),
        _ => None,
    };
    if let Some(children) = node.children_mut() {
        *children = children.drain(..).flat_map(unravel).collect();
    }
    let Node::Paragraph(paragraph) = &node else { return vec![node] };
    let blocks: Option<Vec<Node>> =
        paragraph.children.iter().filter(|child| !is_blank(child)).cloned().map(as_block).collect();
    blocks.filter(|blocks| !blocks.is_empty()).unwrap_or_else(|| vec![node])
}

/// False if the page has syntax that the reference rejects, such as a framework's own.
fn compare(name: &str, text: &str, syntax: Syntax) -> bool {
    let Ok(reference) = markdown::to_mdast(text, &reference_options(syntax)) else { return false };
    let [fast, reference] = [parse_fast(text, syntax, None).unwrap().tree, unravel(reference).remove(0)].map(|tree| {
        let mut lines = Vec::new();
        outline(text, &tree, 0, &mut lines);
        lines.join("\n")
    });
    let difference = similar::TextDiff::from_lines(&reference, &fast).unified_diff().context_radius(0).to_string();
    assert!(fast == reference, "{name} differs from the reference:\n{difference}");
    true
}

#[test]
fn every_construct_is_lowered_as_the_reference_parses_it() {
    for (own, mdx) in [(MARKDOWN, false), (MDX, true)] {
        for newline in ["\n", "\r\n"] {
            let text = format!("{SHARED}\n{own}").replace('\n', newline);
            let name = format!("the sample (MDX: {mdx}, {newline:?})");
            assert!(compare(&name, &text, Syntax { mdx, math: true, ..Syntax::default() }), "{name} is rejected");
        }
    }
}

#[test]
fn every_fixture_page_is_lowered_as_the_reference_parses_it() {
    let mut compared = 0;
    for entry in ignore::Walk::new(Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures")) {
        let file = entry.unwrap().into_path();
        if let Some(extension @ ("md" | "mdx")) = file.extension().and_then(|extension| extension.to_str()) {
            // The reference has no directives, so both parsers read them as text.
            let syntax = Syntax { mdx: extension == "mdx", math: true, ..Syntax::default() };
            compared += usize::from(compare(&file.to_string_lossy(), &std::fs::read_to_string(&file).unwrap(), syntax));
        }
    }
    assert!(compared >= 50, "only {compared} pages were compared");
}
