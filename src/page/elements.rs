//! JSX elements, directives and raw HTML tags, with the spans that `mdast` lacks.

use std::borrow::Cow;
use std::sync::LazyLock;

use markdown::mdast::{AttributeContent, AttributeValue, Node};
use regex::Regex;

use crate::parse::{CONTAINER_DIRECTIVE, span_of};
use crate::text::Span;

pub struct Element<'a> {
    /// Empty for a fragment.
    pub name: Cow<'a, str>,
    pub name_span: Span,
    /// For raw HTML, the opening tag alone.
    pub span: Span,
    pub attributes: Vec<Attribute<'a>>,
    pub has_spread: bool,
    pub children: &'a [Node],
    pub parent: Option<usize>,
}

pub struct Attribute<'a> {
    pub name: &'a str,
    pub value: Prop<'a>,
    /// Without its quotes or braces.
    pub value_span: Span,
}

pub enum Prop<'a> {
    Flag,
    /// A string, also one written as `{"…"}`.
    Text(Cow<'a, str>),
    Expression(&'a str),
}

impl Attribute<'_> {
    pub fn text(&self) -> Option<&str> {
        if let Prop::Text(text) = &self.value { Some(text) } else { None }
    }
}

impl<'a> Element<'a> {
    pub fn attribute(&self, name: &str) -> Option<&Attribute<'a>> {
        self.attributes.iter().rfind(|attribute| attribute.name == name)
    }

    pub fn text_of(&self, name: &str) -> Option<&str> {
        self.attribute(name)?.text()
    }

    /// The name of a `:::name` block.
    pub fn container_directive(&self) -> Option<&str> {
        self.name.strip_prefix(CONTAINER_DIRECTIVE)
    }

    pub fn is_component(&self) -> bool {
        self.name.starts_with(char::is_uppercase) || self.name.contains('.')
    }

    /// `Tabs` in `<Tabs.Item>`, as it stands in the source.
    pub fn root_span(&self) -> Span {
        Span::at(self.name_span.start, self.name.bytes().position(|byte| byte == b'.').unwrap_or(self.name.len()))
    }

    /// The name and props, as they stand in the opening tag.
    pub fn opening(&self, source: &str) -> Span {
        let Some(last) = self.attributes.last() else { return self.name_span };
        let rest = &source[Span::new(last.value_span.end, self.span.end)];
        let closers = rest.len() - rest.trim_start_matches(['"', '\'', '`', '}']).len();
        Span::new(self.name_span.start, last.value_span.end + closers)
    }

    pub fn from_jsx(source: &'a str, node: &'a Node, parent: Option<usize>) -> Option<Self> {
        let (name, contents, children) = match node {
            Node::MdxJsxFlowElement(element) => (&element.name, &element.attributes, &element.children),
            Node::MdxJsxTextElement(element) => (&element.name, &element.attributes, &element.children),
            _ => return None,
        };
        let (name, span) = (name.as_deref().unwrap_or_default(), span_of(node));
        let mut cursor = Cursor { source, at: span.start, end: span.end };
        let name_span = cursor.pass(name.trim_start_matches(':'));
        let mut element = Self {
            name: name.into(),
            name_span,
            span,
            attributes: Vec::with_capacity(contents.len()),
            has_spread: false,
            children,
            parent,
        };
        for content in contents {
            let property = match content {
                AttributeContent::Property(property) => property,
                AttributeContent::Expression(spread) => {
                    element.has_spread = true;
                    cursor.pass_braces(&spread.value);
                    continue;
                }
            };
            let name_span = cursor.pass(&property.name);
            let (value, value_span) = match &property.value {
                None => (Prop::Flag, name_span),
                Some(AttributeValue::Literal(text)) if name.starts_with(':') => {
                    (Prop::Text(text.into()), cursor.pass(text))
                }
                Some(AttributeValue::Literal(text)) => (Prop::Text(text.into()), cursor.pass_quotes()),
                Some(AttributeValue::Expression(expression)) => {
                    let span = crate::text::trimmed(source, cursor.pass_braces(&expression.value));
                    match string_literal(&expression.value) {
                        Some(text) => (Prop::Text(text.into()), Span::new(span.start + 1, span.end.saturating_sub(1))),
                        None => (Prop::Expression(expression.value.trim()), span),
                    }
                }
            };
            element.attributes.push(Attribute { name: &property.name, value, value_span });
        }
        Some(element)
    }

    /// The opening tags in a stretch of raw HTML.
    pub fn from_html(source: &'a str, html: Span, parent: Option<usize>) -> impl Iterator<Item = Self> {
        static TAG: LazyLock<Regex> = LazyLock::new(|| {
            Regex::new(r#"(?s-u:<!--)(?s:.*?)(?:-->|$)|<script[ >](?s:.*?)</script>|<([A-Za-z][A-Za-z0-9-]*)((?:[^<>"']|"[^"]*"|'[^']*')*)>"#).expect("a valid pattern")
        });
        static ATTRIBUTE: LazyLock<Regex> = LazyLock::new(|| {
            Regex::new(
                r#"([A-Za-z_:][A-Za-z0-9_:.-]*)(?:[ \t\r\n]*=[ \t\r\n]*(?:"([^"]*)"|'([^']*)'|([^ \t\r\n"']+)))?"#,
            )
            .expect("a valid pattern")
        });
        TAG.captures_iter(&source[html]).filter_map(move |tag| {
            let (name, rest) = (tag.get(1)?, tag.get(2)?);
            let attributes = ATTRIBUTE.captures_iter(rest.as_str()).filter_map(|groups| {
                let place = |found: regex::Match| Span::from(found.range()).shifted(html.start + rest.start());
                let (name, value) = (groups.get(1)?, groups.iter().skip(2).flatten().next());
                let text = value.map(|value| {
                    if value.as_str().contains("&amp;") {
                        value.as_str().replace("&amp;", "&").into()
                    } else {
                        value.as_str().into()
                    }
                });
                Some(Attribute {
                    name: name.as_str(),
                    value: text.map_or(Prop::Flag, Prop::Text),
                    value_span: place(value.unwrap_or(name)),
                })
            });
            Some(Self {
                name: name.as_str().to_ascii_lowercase().into(),
                name_span: Span::from(name.range()).shifted(html.start),
                span: Span::from(tag.get(0)?.range()).shifted(html.start),
                attributes: attributes.collect(),
                has_spread: false,
                children: &[],
                parent,
            })
        })
    }
}

/// The content of a JavaScript string that needs no unescaping.
fn string_literal(expression: &str) -> Option<&str> {
    let expression = expression.trim();
    let quote = expression.chars().next().filter(|quote| matches!(quote, '"' | '\'' | '`'))?;
    let inner = expression[1..].strip_suffix(quote)?;
    (!inner.contains([quote, '\\']) && !inner.contains("${")).then_some(inner)
}

/// Walks an opening tag, whose parts the parser has given in order.
struct Cursor<'a> {
    source: &'a str,
    at: usize,
    end: usize,
}

impl Cursor<'_> {
    fn rest(&self) -> &str {
        &self.source[Span::new(self.at, self.end)]
    }

    fn pass(&mut self, text: &str) -> Span {
        let found =
            crate::text::find(self.rest(), text).map_or(Span::at(self.at, 0), |at| Span::at(self.at + at, text.len()));
        self.at = found.end;
        found
    }

    fn pass_quotes(&mut self) -> Span {
        let quote = if self.rest().matches(['"', '\'']).next() == Some("'") { "'" } else { "\"" };
        Span::new(self.pass(quote).end, self.pass(quote).start)
    }

    /// The parser strips indentation from an expression, so its braces are counted, not its bytes.
    fn pass_braces(&mut self, expression: &str) -> Span {
        let start = self.pass("{").end;
        let closing = (0..=expression.matches('}').count()).map(|_| self.pass("}")).last();
        Span::new(start, closing.map_or(start, |brace| brace.start))
    }
}
