//! The anchors that a page declares, before repeats are numbered.

use markdown::mdast::Node;

use super::Page;
use super::elements::Prop;
use super::links::Import;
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
    /// Ids made at build time from names in source code, which hold no hyphen.
    CodeNames,
    /// Ids in Markdown that code puts together from the words of the page, its components and the navigation.
    Assembled,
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
                        self.add(attribute.value_span, Anchor::Computed(template_prefix(expression).to_owned()))
                    }
                    Prop::Flag => {}
                }
            }
        }
        for node in &page.markup {
            match node {
                Node::FootnoteDefinition(_) => {
                    let prefixes = ["user-content-fn", "fn-", "fnref-", "footnote-label"];
                    self.0.extend(prefixes.map(|prefix| (span_of(node), Anchor::Computed(prefix.to_owned()))));
                }
                // JSX inside JavaScript is not part of the tree.
                Node::MdxFlowExpression(_) | Node::MdxTextExpression(_) | Node::MdxjsEsm(_) => {
                    let script = &page.text()[span_of(node)];
                    if !script.starts_with("{/*") && !script.starts_with("<!--") {
                        self.0.extend(in_component_source(script).into_iter().map(|anchor| (span_of(node), anchor)));
                    }
                }
                _ => {}
            }
        }
        for (index, import) in imports.iter().enumerate() {
            self.0.extend(import.used_at.iter().map(|&at| (Span::at(at, 0), Anchor::Pasted(index))));
        }
        self.0.sort_by_key(|(span, _)| span.start);
    }
}

/// The fixed start of `` `row-${name}` `` or `"row-" + name`.
fn template_prefix(expression: &str) -> &str {
    let Some(inner) = expression.trim_start().strip_prefix(['`', '"', '\'']) else { return "" };
    inner.split(['$', '`', '"', '\'']).next().unwrap_or_default()
}

/// The anchors that a component's source may render, judged from its text.
pub fn in_component_source(source: &str) -> Vec<Anchor> {
    let mut anchors = Vec::new();
    for (at, _) in source.match_indices("id=").filter(|(at, _)| source[..*at].ends_with(char::is_whitespace)) {
        let value = &source[at + 3..];
        let tag = source[..at].rsplit('<').next().and_then(|tag| tag.split_whitespace().next()).unwrap_or_default();
        let is_landmark = matches!(
            tag.to_ascii_lowercase().as_str(),
            "h1" | "h2" | "h3" | "h4" | "h5" | "h6" | "section" | "article" | "dt" | "tr" | "li"
        ) || tag.contains("Heading");
        match value.strip_prefix('{').map(template_prefix) {
            None => anchors.push(Anchor::Fixed(template_prefix(value).to_owned())),
            // Tabs and form fields compute ids too, but nobody links to those.
            Some("") if !is_landmark => {}
            Some(prefix) => anchors.push(Anchor::Computed(prefix.to_owned())),
        }
    }
    let mentions = |signs: &[&str]| signs.iter().any(|sign| source.contains(sign));
    if mentions(&["<MDXRemote", "compileMdx", "<ReactMarkdown", "<Markdown"]) {
        anchors.push(assembled_by(source));
    }
    if mentions(&["<Content", "<AnchorHeading"]) {
        anchors.push(Anchor::Computed(String::new()));
    }
    if source.contains("<TSDoc") || source.contains("<APIDocs") {
        anchors.push(Anchor::CodeNames);
    }
    anchors
}

/// The anchors in Markdown that a script renders. If it loads the Markdown from elsewhere, they may be any.
pub fn assembled_by(script: &str) -> Anchor {
    if script.contains("fetch(") || imports_markdown(script) {
        Anchor::Computed(String::new())
    } else {
        Anchor::Assembled
    }
}

pub fn imports_markdown(script: &str) -> bool {
    let names_markdown = |line: &str| line.split(['\'', '"', '`', '?']).any(crate::path::is_markdown);
    script.lines().any(|line| {
        ["from ", "import(", "require(", "readFile", "glob("].iter().any(|verb| line.contains(verb))
            && names_markdown(line)
    })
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
