//! The one view of a page's running text that every wording rule shares.

use std::ops::Range;

use markdown::mdast::Node;

use super::words::{self, Word};
use crate::parse::span_of;
use crate::text::Span;

/// Stands in the prose for code, a URL, an identifier, an expression or a component.
pub const GAP: char = '\u{FFFC}';

/// A page's running text, with the way back to its source.
///
/// Each paragraph, heading or table cell is one line, without Markdown's markup. Code, URLs,
/// identifiers, expressions and components are each replaced by U+FFFC.
#[derive(Default)]
pub struct Prose {
    text: String,
    pieces: Vec<Piece>,
    pub(crate) blocks: Vec<Block>,
    /// The text of each link, as a range of the prose.
    pub(crate) link_texts: Vec<Span>,
    pub(crate) words: Vec<Word>,
}

/// A stretch of prose up to the next piece. If its source has the same length, it is a plain copy.
struct Piece {
    start: u32,
    source_start: u32,
    source_end: u32,
}

pub(crate) struct Block {
    pub kind: BlockKind,
    /// A range of the prose.
    pub span: Span,
    /// A range of `words`.
    pub words: Range<usize>,
    /// Nothing but list marks and blank lines stand between it and the block before.
    pub continues: bool,
    pub is_in_tab: bool,
    /// Describes one parameter or option of an API.
    pub is_field: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum BlockKind {
    Paragraph,
    Heading,
    Cell,
    /// Text directly between a component's tags.
    Label,
    /// The page's title or description, or an image's alternative text.
    Caption,
}

impl Prose {
    pub(crate) fn of(source: &str, tree: &Node) -> Self {
        let prose = Self { text: String::with_capacity(source.len()), ..Self::default() };
        let mut builder = Builder { source, prose, ..Builder::default() };
        builder.flow(tree);
        builder.prose
    }

    /// Makes a block of each stretch of plain text.
    pub(crate) fn of_captions(source: &str, spans: &[Span]) -> Self {
        let mut builder = Builder { source, ..Builder::default() };
        for span in spans {
            let start = builder.prose.text.len();
            builder.text(*span);
            builder.end_block(BlockKind::Caption, start, span.end);
        }
        builder.prose
    }

    /// The prose: one block a line.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Where a range of [`Self::text`] stands in the page's source.
    pub fn span(&self, range: Range<usize>) -> Span {
        let start = self.source_offset(range.start, false);
        if range.is_empty() { Span::at(start, 0) } else { Span::new(start, self.source_offset(range.end, true)) }
    }

    fn source_offset(&self, offset: usize, is_end: bool) -> usize {
        let index = self.pieces.partition_point(|piece| piece.start as usize + usize::from(is_end) <= offset);
        self.offset_in_piece(index.saturating_sub(1), offset, is_end)
    }

    fn offset_in_piece(&self, index: usize, offset: usize, is_end: bool) -> usize {
        let Some(piece) = self.pieces.get(index) else { return 0 };
        let length =
            self.pieces.get(index + 1).map_or(self.text.len(), |next| next.start as usize) - piece.start as usize;
        let (start, end) = (piece.source_start as usize, piece.source_end as usize);
        match (end - start == length, is_end) {
            (true, _) => (start + offset.saturating_sub(piece.start as usize)).min(end),
            (false, true) => end,
            (false, false) => start,
        }
    }

    /// The source span of each word, in order. Faster than asking for each.
    pub(crate) fn word_spans(&self) -> impl Iterator<Item = Span> {
        let mut index = 0;
        self.words.iter().map(move |word| {
            let mut locate = |offset: usize, is_end: bool| {
                while self.pieces.get(index + 1).is_some_and(|next| next.start as usize + usize::from(is_end) <= offset)
                {
                    index += 1;
                }
                self.offset_in_piece(index, offset, is_end)
            };
            Span::new(locate(word.range().start, false), locate(word.range().end, true))
        })
    }

    pub(crate) fn word(&self, word: Word) -> &str {
        &self.text[word.range()]
    }

    /// The prose before and after a range. Where the range starts or ends a component's text, that side is empty.
    pub(crate) fn around(&self, range: Range<usize>) -> (&str, &str) {
        // A tag stands in the prose as a gap that has no source.
        let is_tag = |start: usize| self.span(start..start + GAP.len_utf8()).is_empty();
        let (before, after) = (&self.text[..range.start], &self.text[range.end..]);
        let is_first =
            before.strip_suffix(GAP).is_some_and(|rest| !rest.ends_with(char::is_alphanumeric) && is_tag(rest.len()));
        let is_last =
            after.strip_prefix(GAP).is_some_and(|rest| !rest.starts_with(char::is_alphanumeric) && is_tag(range.end));
        (if is_first { "" } else { before }, if is_last { "" } else { after })
    }

    /// Whether the common words are those of another language, whatever the site says.
    pub(crate) fn reads_as_foreign(&self) -> bool {
        words::read_as_foreign(self.words.iter().take(400).map(|word| self.word(*word)))
    }
}

#[derive(Default)]
struct Builder<'a> {
    source: &'a str,
    prose: Prose,
    continues: bool,
    is_in_tab: bool,
    is_in_field: bool,
    is_under_field_heading: bool,
    /// How many raw `<code>` tags and the like are open.
    html_code_depth: usize,
}

fn holds_code(element: &str) -> bool {
    matches!(
        element,
        "code"
            | "pre"
            | "kbd"
            | "samp"
            | "var"
            | "tt"
            | "script"
            | "style"
            | "svg"
            | "math"
            | "include"
            | "::include"
            | "Code"
            | "CodeBlock"
            | "InlineCode"
            | "Kbd"
            | "FileTree"
            | "Mermaid"
    )
}

/// Whether raw HTML starts with the opening or closing tag of an element that holds code.
pub(crate) fn is_code_tag(html: &str) -> bool {
    holds_code(html.trim_start_matches(['<', '/']).split(['>', ' ']).next().unwrap_or_default())
}

/// Whether an element shows its children as code. One with code blocks inside only wraps them, and their prose.
pub(crate) fn shows_code(node: &Node) -> bool {
    match node {
        Node::MdxJsxFlowElement(element) => element.name.as_deref().is_some_and(holds_code) && !has_code_block(node),
        Node::MdxJsxTextElement(element) => element.name.as_deref().is_some_and(holds_code),
        _ => false,
    }
}

fn has_code_block(node: &Node) -> bool {
    matches!(node, Node::Code(_)) || node.children().is_some_and(|children| children.iter().any(has_code_block))
}

fn starts_with_code(nodes: &[Node]) -> bool {
    match nodes.first() {
        Some(Node::Strong(strong)) => starts_with_code(&strong.children),
        first => matches!(first, Some(Node::InlineCode(_))),
    }
}

fn names_a_field(heading: &[Node]) -> bool {
    match heading {
        [Node::Text(text)] => {
            matches!(text.value.as_str(), "Return value" | "Returns" | "Parameters" | "Props" | "Options" | "Arguments")
        }
        _ => starts_with_code(heading),
    }
}

pub(crate) fn is_inline(node: &Node) -> bool {
    matches!(
        node,
        Node::Text(_)
            | Node::InlineCode(_)
            | Node::InlineMath(_)
            | Node::Emphasis(_)
            | Node::Strong(_)
            | Node::Delete(_)
            | Node::Link(_)
            | Node::LinkReference(_)
            | Node::Image(_)
            | Node::Break(_)
            | Node::MdxTextExpression(_)
            | Node::MdxJsxTextElement(_)
    )
}

impl Builder<'_> {
    fn flow(&mut self, node: &Node) {
        match node {
            Node::Paragraph(paragraph) => self.block(BlockKind::Paragraph, &paragraph.children),
            Node::Heading(heading) => {
                self.is_under_field_heading = names_a_field(&heading.children);
                self.block(BlockKind::Heading, &heading.children);
            }
            Node::ListItem(item) => {
                let was_in_field = self.is_in_field;
                self.is_in_field |=
                    item.children.first().and_then(Node::children).is_some_and(|inline| starts_with_code(inline));
                item.children.iter().for_each(|child| self.flow(child));
                self.is_in_field = was_in_field;
            }
            Node::TableCell(cell) => self.block(BlockKind::Cell, &cell.children),
            Node::MdxJsxFlowElement(element) => {
                let name = element.name.as_deref().unwrap_or_default();
                let outside = (self.is_in_tab, self.is_in_field);
                self.is_in_field |= name.ends_with("Field") || matches!(name, "Param" | "Property" | "Parameter");
                self.is_in_tab |= words::is_tab(name);
                self.continues = false;
                let children = if shows_code(node) { &[] } else { element.children.as_slice() };
                for run in children.chunk_by(|a, b| is_inline(a) && is_inline(b)) {
                    if is_inline(&run[0]) { self.block(BlockKind::Label, run) } else { self.flow(&run[0]) }
                }
                ((self.is_in_tab, self.is_in_field), self.continues) = (outside, false);
            }
            _ => match node.children() {
                Some(children) => children.iter().for_each(|child| self.flow(child)),
                None => self.continues = false,
            },
        }
    }

    fn block(&mut self, kind: BlockKind, nodes: &[Node]) {
        let start = self.prose.text.len();
        self.html_code_depth = 0;
        self.inline(nodes);
        self.end_block(kind, start, nodes.last().map_or(0, |last| span_of(last).end));
    }

    fn end_block(&mut self, kind: BlockKind, start: usize, source_end: usize) {
        let span = Span::new(start, self.prose.text.len());
        let first_word = self.prose.words.len();
        words::split(&self.prose.text, span, &mut self.prose.words);
        let continues = std::mem::replace(&mut self.continues, kind == BlockKind::Paragraph);
        self.prose.blocks.push(Block {
            kind,
            span,
            words: first_word..self.prose.words.len(),
            continues,
            is_in_tab: self.is_in_tab,
            is_field: self.is_in_field || self.is_under_field_heading,
        });
        self.push("\n", Span::at(source_end, 0));
    }

    fn push(&mut self, text: &str, source: Span) {
        if !text.is_empty() {
            self.prose.pieces.push(Piece {
                start: self.prose.text.len() as u32,
                source_start: source.start as u32,
                source_end: source.end as u32,
            });
            self.prose.text.push_str(text);
        }
    }

    fn gap(&mut self, source: Span) {
        self.push(GAP.encode_utf8(&mut [0; 4]), source);
    }

    fn inline(&mut self, nodes: &[Node]) {
        for node in nodes {
            let span = span_of(node);
            match node {
                Node::Html(html) => {
                    if is_code_tag(&html.value) {
                        self.html_code_depth = if html.value.starts_with("</") {
                            self.html_code_depth.saturating_sub(1)
                        } else {
                            self.html_code_depth + 1
                        };
                    }
                    self.gap(span);
                }
                _ if self.html_code_depth > 0 => self.gap(span),
                Node::Text(_) => self.text(span),
                Node::Break(_) => self.push(" ", span),
                Node::Emphasis(_) | Node::Strong(_) => self.inline(node.children().map_or(&[], Vec::as_slice)),
                Node::Link(_) | Node::LinkReference(_) if self.source[span].starts_with('[') => {
                    self.link_text(node.children().map_or(&[], Vec::as_slice))
                }
                Node::MdxJsxTextElement(element) => match element.name.as_deref().unwrap_or_default() {
                    name if holds_code(name) || element.children.is_empty() => self.gap(span),
                    "b" | "i" | "em" | "strong" | "u" | "mark" => self.inline(&element.children),
                    "a" | "Link" => self.link_text(&element.children),
                    _ => {
                        self.gap(Span::at(span.start, 0));
                        self.inline(&element.children);
                        self.gap(Span::at(span.end, 0));
                    }
                },
                _ => self.gap(span),
            }
        }
    }

    fn link_text(&mut self, nodes: &[Node]) {
        let start = self.prose.text.len();
        self.inline(nodes);
        self.prose.link_texts.push(Span::new(start, self.prose.text.len()));
    }

    /// Copies from the source, not from the node, whose decoded text has no offsets.
    fn text(&mut self, span: Span) {
        let source = &self.source[span];
        let bytes = source.as_bytes();
        let (mut copied, mut at) = (0, 0);
        while let Some(next) = words::next_special(bytes, at) {
            let Some((replaced, replacement)) = special(source, copied, next) else {
                at = next + 1;
                continue;
            };
            self.push(&source[copied..replaced.start], Span::new(copied, replaced.start).shifted(span.start));
            match replacement {
                Replacement::Text(text) => self.push(&text, replaced.shifted(span.start)),
                Replacement::Gap => self.gap(replaced.shifted(span.start)),
                Replacement::Itself => self.push(&source[replaced], replaced.shifted(span.start)),
            }
            (copied, at) = (replaced.end, replaced.end);
        }
        self.push(&source[copied..], Span::new(span.start + copied, span.end));
    }
}

enum Replacement {
    Text(std::borrow::Cow<'static, str>),
    Gap,
    Itself,
}

/// What the special byte at `at` is part of, looking back no further than `floor`.
fn special(source: &str, floor: usize, at: usize) -> Option<(Span, Replacement)> {
    let rest = &source[at..];
    match source.as_bytes()[at] {
        b'\n' | b'\r' => {
            let start = floor + source[floor..at].trim_end_matches([' ', '\t']).len();
            let end = source.len() - rest.trim_start_matches(['\n', '\r', ' ', '\t', '>']).len();
            Some((Span::new(start, end), Replacement::Text(" ".into())))
        }
        b'\\' if rest.as_bytes().get(1).is_some_and(|next| next.is_ascii_punctuation() && *next != b'_') => {
            Some((Span::at(at, 2), Replacement::Text(rest[1..2].to_owned().into())))
        }
        b'&' => {
            let name = &rest[1..rest.bytes().take(34).position(|byte| byte == b';')?];
            let decoded = match name
                .strip_prefix('#')
                .map(|number| number.strip_prefix(['x', 'X']).map_or((number, 10), |hex| (hex, 16)))
            {
                Some((digits, radix)) => char::from_u32(u32::from_str_radix(digits, radix).ok()?)?.to_string(),
                None => markdown::decode_named(name, true)?,
            };
            let visible = if decoded.contains(char::is_control) { " ".to_owned() } else { decoded };
            Some((Span::at(at, name.len() + 2), Replacement::Text(visible.into())))
        }
        _ => {
            let token = words::token_around(source, floor, at)?;
            Some((token, if words::is_identifier(&source[token]) { Replacement::Gap } else { Replacement::Itself }))
        }
    }
}
