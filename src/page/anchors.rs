//! The anchors that a page declares, before repeats are numbered.

use markdown::mdast::Node;
use rustc_hash::FxHashSet;

use super::elements::Prop;
use super::links::Import;
use super::profile::{Makes, Profile};
use super::{Page, props};
use crate::data::markup::{self, Id, Tag};
use crate::parse::span_of;
use crate::text::Span;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Anchor {
    Fixed(String),
    /// Gets a number if its series has given out the same id before.
    Counted(String, Series),
    /// Takes its turn in a series, but is not rendered.
    Reserved(String, Series),
    /// Ids that start with this are made at build time. An empty prefix stands for any id.
    Computed(String),
    /// An id that a component may make from its `name`.
    Possible(String),
    /// Ids made at build time from names in source code, which no heading has: they hold no hyphen, or a capital.
    CodeNames,
    /// Ids in Markdown that code puts together from the words of the page, its components and the navigation.
    Assembled,
    /// An id that code computes for a heading, a row or the like.
    Bound,
    /// Whatever this component renders. If it `is_empty`, all that it shows comes from elsewhere.
    Component {
        name: Box<str>,
        is_empty: bool,
    },
    /// No id: the heading at this place is in the outline of its page.
    Outlined,
    /// The anchors of the import at this index.
    Pasted(usize),
    /// A heading whose id depends on the site's model.
    Heading(Box<HeadingText>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct HeadingText {
    pub text: String,
    /// What stands in a final `{/*comment*/}`.
    pub comment: Option<String>,
}

/// A set of ids whose repeats are numbered together.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Series {
    pub name: &'static str,
    /// The number that the second copy of an id gets.
    pub first_repeat: usize,
}

pub const HEADINGS: Series = Series { name: "headings", first_repeat: 1 };

/// Anchors with the places that declare them.
#[derive(Clone, Debug, Default)]
pub struct Anchors(pub Vec<(Span, Anchor)>);

impl Anchors {
    pub fn add(&mut self, span: Span, anchor: Anchor) {
        self.0.push((span, anchor));
    }

    /// Adds what holds in any browser: `id` attributes, named anchors and footnotes.
    pub fn add_common(&mut self, page: &Page, imports: &[Import]) {
        for element in
            page.elements.iter().filter(|element| !page.profile.ignores_id_on.contains(&element.name.as_ref()))
        {
            // A component that all pages share is not read. The ids of fields are known.
            let is_unread = element.is_component() && !element.name.ends_with("Field");
            self.0.extend(
                element
                    .text_of("name")
                    .filter(|_| is_unread)
                    .map(|name| (element.name_span, Anchor::Possible(name.to_owned()))),
            );
            let named = element.attribute("name").filter(|_| element.name == "a");
            for attribute in element.attribute("id").into_iter().chain(named) {
                match &attribute.value {
                    Prop::Text(id) => self.add(attribute.value_span, Anchor::Fixed(id.to_string())),
                    Prop::Expression(expression) => {
                        self.add(attribute.value_span, Anchor::Computed(markup::fixed_start(expression).to_owned()))
                    }
                    Prop::Flag => {}
                }
            }
        }
        for node in &page.markup {
            if let Node::FootnoteDefinition(_) = node {
                let prefixes = ["user-content-fn", "fn-", "fnref-", "footnote-label"];
                self.0.extend(prefixes.map(|prefix| (span_of(node), Anchor::Computed(prefix.to_owned()))));
            }
        }
        // JSX inside JavaScript is not part of the tree.
        for (span, script) in props::scripts(page) {
            let anchors = script.tags.iter().filter_map(|tag| of_tag(tag, script.loads_text, page.profile));
            self.0.extend(anchors.map(|anchor| (span, anchor)));
        }
        self.add_components(page);
        for (index, import) in imports.iter().enumerate() {
            self.0.extend(import.used_at.iter().map(|&at| (Span::at(at, 0), Anchor::Pasted(index))));
        }
        self.0.sort_by_key(|(span, _)| span.start);
    }

    fn add_components(&mut self, page: &Page) {
        let (source, mut seen) = (page.text(), FxHashSet::default());
        for element in page.elements.iter().filter(|element| source[element.name_span].starts_with(char::is_uppercase))
        {
            let (name, is_empty) = (&source[element.root_span()], source[element.span].ends_with("/>"));
            if seen.insert((name, is_empty)) {
                self.add(element.span, Anchor::Component { name: name.into(), is_empty });
            }
        }
    }
}

/// The anchor that a tag in a component or a script may render. `loads_text`: its script gets text from elsewhere.
pub fn of_tag(tag: &Tag, loads_text: bool, profile: &Profile) -> Option<Anchor> {
    let maker = profile.id_makers.iter().find(|(name, _)| *name == tag.name).map(|(_, makes)| makes);
    match (&tag.id, maker) {
        (_, Some(Makes::CodeNames)) => Some(Anchor::CodeNames),
        (_, Some(Makes::Markdown)) if !loads_text => Some(Anchor::Assembled),
        (_, Some(_)) => Some(Anchor::Computed(String::new())),
        _ if tag.takes_html && loads_text => Some(Anchor::Computed(String::new())),
        (Some(Id::Literal(id)), _) => Some(Anchor::Fixed(id.clone())),
        (Some(Id::Bound(prefix)), _) if !prefix.is_empty() => Some(Anchor::Computed(prefix.clone())),
        (Some(Id::Bound(_)), _) if is_landmark(&tag.name) => Some(Anchor::Bound),
        _ => None,
    }
}

/// Tabs and form fields compute ids too, but nobody links to those.
fn is_landmark(tag: &str) -> bool {
    let tag = tag.to_ascii_lowercase();
    matches!(tag.as_bytes(), [b'h', b'1'..=b'6'])
        || matches!(&*tag, "section" | "article" | "dt" | "tr" | "li" | "a" | "details")
        || tag.contains("heading")
}

/// What is left of a text in any id that is made from it.
pub fn letters_and_digits(text: &str) -> String {
    text.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// The [`letters_and_digits`] of each line, code span, emphasis, cell and bracket in Markdown.
pub fn terms(markdown: &str) -> impl Iterator<Item = String> {
    // A link's own text is no sign that its anchor exists.
    let outside_links = markdown.split('[').map(|part| match part.split_once("](") {
        Some((_, rest)) => rest.split_once(')').map_or("", |(_, after)| after),
        None => part,
    });
    let pieces =
        outside_links.flat_map(str::lines).flat_map(|line| line.split(['`', '*', '|', ']', '{']).chain([line]));
    pieces.map(letters_and_digits).filter(|term| !term.is_empty())
}

/// What counts as a heading's text. Frameworks differ.
#[derive(Clone, Copy, Default)]
pub struct TextOptions {
    pub image_alt: bool,
    /// The source of `{expressions}`.
    pub expressions: bool,
    /// A `:name` that is no directive turns back into text.
    pub text_directives: bool,
    /// A highlighter takes the `{:language}` off the end of inline code first.
    pub plain_code: bool,
    /// Applied to text outside code.
    pub typography: Option<fn(&str) -> String>,
}

pub fn heading_text(source: &str, nodes: &[Node], options: TextOptions) -> String {
    let mut text = String::new();
    append_text(source, nodes, options, &mut text);
    text
}

fn append_text(source: &str, nodes: &[Node], options: TextOptions, text: &mut String) {
    for node in nodes {
        match node {
            Node::Text(inner) => match options.typography {
                Some(convert) => text.push_str(&convert(&inner.value)),
                None => text.push_str(&inner.value),
            },
            Node::InlineCode(inner) => {
                let marked = inner.value.strip_suffix('}').and_then(|code| code.rsplit_once("{:"));
                text.push_str(marked.filter(|_| options.plain_code).map_or(&inner.value, |(code, _)| code));
            }
            Node::InlineMath(inner) => text.push_str(&inner.value),
            Node::Image(image) if options.image_alt => text.push_str(&image.alt),
            Node::MdxTextExpression(expression)
                if options.expressions && !source[span_of(node)].starts_with("<!--") =>
            {
                text.push_str(&expression.value)
            }
            Node::MdxJsxTextElement(element)
                if options.text_directives && element.name.as_ref().is_some_and(|name| name.starts_with(':')) =>
            {
                text.push_str(&source[span_of(node)]);
            }
            _ => append_text(source, node.children().map_or(&[], Vec::as_slice), options, text),
        }
    }
}

/// Whether a heading's text depends on an expression, other than a comment or an explicit id.
pub fn has_expression(nodes: &[Node]) -> bool {
    nodes.iter().any(|node| match node {
        Node::MdxTextExpression(expression) => !expression.value.trim_start().starts_with(['/', '#']),
        _ => node.children().is_some_and(|children| has_expression(children)),
    })
}

/// Splits `Title {#id}` or `Title [#id]`, as it stands in the source.
pub fn explicit_id<'a>(heading: &'a str, open: &str, close: &str) -> Option<&'a str> {
    let (_, id) = heading.trim_end().strip_suffix(close)?.rsplit_once(open)?;
    Some(id.trim().strip_prefix('#')?.trim()).filter(|id| !id.is_empty())
}
