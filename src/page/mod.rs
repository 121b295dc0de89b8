//! One parsed page, as rules see it, and the facts that outlive its tree.

pub mod anchors;
pub mod contract;
pub mod edition;
pub mod elements;
pub mod facts;
pub mod fences;
pub mod file;
pub mod frontmatter;
pub mod languages;
mod link;
pub mod links;
pub mod names;
pub mod profile;
pub mod props;
pub mod prose;
pub mod regions;
pub mod renderer;
pub mod specifiers;
pub mod suppressions;
pub mod words;

use std::sync::{Arc, OnceLock};

use markdown::mdast::{self, Node};

use self::elements::Element;
use self::fences::Fence;
use self::file::PageFile;
use self::frontmatter::Frontmatter;
use self::profile::Profile;
use self::prose::Prose;
use crate::finding::Finding;
use crate::parse::{Esm, Syntax, SyntaxError, span_of};
use crate::text::{self, SourceFile, Span};

/// A parsed page.
pub struct Page<'a> {
    pub(crate) file: &'a Arc<SourceFile>,
    pub(crate) about: &'a PageFile,
    pub(crate) profile: &'a Profile,
    pub(crate) syntax: Syntax,
    pub(crate) frontmatter: &'a Frontmatter,
    pub(crate) esm: &'a Esm,
    pub(crate) syntax_errors: &'a [SyntaxError],
    tree: &'a Node,
    /// Links, images, definitions, references, comments and raw HTML, in order.
    pub(crate) markup: Vec<&'a Node>,
    pub(crate) headings: Vec<Heading<'a>>,
    pub(crate) fences: Vec<Fence<'a>>,
    pub(crate) elements: Vec<Element<'a>>,
    pub(crate) inline_code: Vec<Span>,
    /// Each stretch of plain text, and each inline formula.
    pub(crate) texts: Vec<Span>,
    prose: OnceLock<Prose>,
    captions: OnceLock<Prose>,
}

pub(crate) struct Heading<'a> {
    pub depth: u8,
    pub children: &'a [Node],
    /// The heading's text, without its `#` marks.
    pub span: Span,
    /// The index of the element that holds it.
    pub parent: Option<usize>,
}

/// What a page is made from, apart from its tree.
#[derive(Clone, Copy)]
pub(crate) struct Input<'a> {
    pub file: &'a Arc<SourceFile>,
    pub about: &'a PageFile,
    pub profile: &'a Profile,
    pub syntax: Syntax,
    pub frontmatter: &'a Frontmatter,
    pub esm: &'a Esm,
}

impl<'a> Page<'a> {
    pub(crate) fn new(input: Input<'a>, tree: &'a Node, syntax_errors: &'a [SyntaxError]) -> Self {
        let Input { file, about, profile, syntax, frontmatter, esm } = input;
        let mut page = Self {
            file,
            about,
            profile,
            syntax,
            frontmatter,
            esm,
            syntax_errors,
            tree,
            prose: OnceLock::new(),
            captions: OnceLock::new(),
            markup: Vec::new(),
            headings: Vec::new(),
            fences: Vec::new(),
            elements: Vec::new(),
            inline_code: Vec::new(),
            texts: Vec::new(),
        };
        page.collect(tree, tree, None);
        page
    }

    fn collect(&mut self, node: &'a Node, container: &'a Node, mut parent: Option<usize>) {
        let source = self.file.text();
        match node {
            Node::Text(_) | Node::InlineMath(_) => return self.texts.push(span_of(node)),
            Node::InlineCode(_) => self.inline_code.push(span_of(node)),
            Node::Heading(mdast::Heading { depth, children, .. }) => {
                let inner = children
                    .first()
                    .zip(children.last())
                    .map(|(first, last)| Span::new(span_of(first).start, span_of(last).end));
                self.headings.push(Heading { depth: *depth, children, span: inner.unwrap_or(span_of(node)), parent });
            }
            Node::Code(code) => self.fences.extend(Fence::of(source, code, span_of(node), container)),
            Node::MdxJsxFlowElement(_) | Node::MdxJsxTextElement(_) => {
                self.elements.extend(Element::from_jsx(source, node, parent));
                parent = self.elements.len().checked_sub(1);
            }
            Node::Html(_) => {
                self.elements.extend(Element::from_html(source, span_of(node), parent));
                self.markup.push(node);
            }
            Node::Link(_)
            | Node::Image(_)
            | Node::Definition(_)
            | Node::LinkReference(_)
            | Node::ImageReference(_)
            | Node::FootnoteDefinition(_)
            | Node::MdxFlowExpression(_)
            | Node::MdxTextExpression(_)
            | Node::MdxjsEsm(_) => self.markup.push(node),
            _ => {}
        }
        for child in node.children().into_iter().flatten() {
            self.collect(child, node, parent);
        }
    }

    /// The page's path from the root of the project, with `/` between folders.
    pub fn path(&self) -> &str {
        crate::path::below(&self.file.path, &self.profile.top).unwrap_or(&self.file.path)
    }

    /// The page's source. Every [`Span`] and every offset in the tree points into it.
    pub fn text(&self) -> &'a str {
        self.file.text()
    }

    /// The page's tree. It is empty if the page has a syntax error.
    ///
    /// A directive is a JSX element whose name starts with its colons, such as `:::note`.
    pub fn tree(&self) -> &'a Node {
        self.tree
    }

    /// The frontmatter: an object, empty if the page has none or it is invalid.
    pub fn frontmatter(&self) -> &serde_json::Value {
        &self.frontmatter.value
    }

    /// The page's running text.
    pub fn prose(&self) -> &Prose {
        self.prose.get_or_init(|| Prose::of(self.text(), self.tree))
    }

    /// Starts a finding at a span of [`Self::text`].
    pub fn finding(&self, span: Span, message: impl Into<String>) -> Finding {
        Finding::new(self.file.place(span), message)
    }

    /// False if a syntax error left the page without a tree.
    pub(crate) fn is_parsed(&self) -> bool {
        self.tree.position().is_some()
    }

    /// Whether the site's own parser surely sees the same text and markup as the tree has.
    pub(crate) fn has_known_syntax(&self) -> bool {
        !self.syntax.lenient && (self.syntax.mdx || !self.profile.has_unknown_markdown)
    }

    /// The prose, unless the site says that the page is in another language.
    pub(crate) fn english_prose(&self) -> Option<&Prose> {
        self.about.edition.is_english.then(|| self.prose())
    }

    /// The prose, and then what the reader sees apart from it. Nothing if the page is in another language.
    pub(crate) fn english_prose_and_captions(&self) -> impl Iterator<Item = &Prose> {
        let captions = || self.captions.get_or_init(|| Prose::of_captions(self.text(), &self.caption_spans()));
        self.english_prose().map(|prose| [prose, captions()]).into_iter().flatten()
    }

    /// The title, the description and the alternative text of each image, where they are plain text on one line.
    fn caption_spans(&self) -> Vec<Span> {
        let source = self.text();
        let alternative = |node: &&Node| {
            let Node::Image(image) = node else { return None };
            let span = Span::at(span_of(node).start + "![".len(), image.alt.len());
            source.get(span.range()).is_some_and(|written| written == image.alt).then_some(span)
        };
        let keys = ["title", "description"].into_iter().filter_map(|key| self.frontmatter.plain_span(source, key));
        keys.chain(self.markup.iter().filter_map(alternative)).collect()
    }

    /// For a last check before reporting: the words themselves may show another language.
    pub(crate) fn is_english(&self) -> bool {
        self.about.edition.is_english && !self.prose().reads_as_foreign()
    }

    /// The elements around the one at `index`, from that one outwards.
    pub(crate) fn enclosing(&self, index: Option<usize>) -> impl Iterator<Item = &Element<'a>> {
        std::iter::successors(index.and_then(|index| self.elements.get(index)), |element| {
            self.elements.get(element.parent?)
        })
    }

    /// What to delete to remove `span`: its whole lines if nothing else stands on them, and a blank
    /// line too if two would meet.
    pub(crate) fn removal(&self, span: Span) -> Span {
        removal(self.text(), span)
    }
}

pub(crate) fn removal(source: &str, span: Span) -> Span {
    let lines = Span::new(text::line_at(source, span.start).start, text::line_at(source, span.end).end);
    if text::trimmed(source, lines) != text::trimmed(source, span) {
        let before = source[Span::new(lines.start, span.start)].trim_end().len();
        return if span.end == lines.end && before > 0 { Span::new(lines.start + before, span.end) } else { span };
    }
    let next = text::next_line(source, lines.end);
    let before = &source[..lines.start];
    let gap = &before[before.trim_end().len()..];
    let follows_blank = gap.matches('\n').count() > 1 || before.is_empty();
    match source[text::line_at(source, next)].trim().is_empty() {
        true if follows_blank && next == source.len() && !before.trim().is_empty() => {
            Span::new(text::next_line(source, before.trim_end().len()), next)
        }
        true if follows_blank => Span::new(lines.start, text::next_line(source, next)),
        _ => Span::new(lines.start, next),
    }
}

/// The text that a reader sees in some inline nodes.
pub(crate) fn plain_text(nodes: &[Node]) -> String {
    anchors::heading_text("", nodes, anchors::TextOptions::default())
}
