//! The stretches of a page that show as plain text, as they stand in its source.

use crate::mdast::Node;
use crate::page::prose::{is_code_tag, is_inline, shows_code};
use crate::parse::span_of;
use crate::{Page, Span, text};

/// A paragraph, a heading, a cell, or the text between a component's tags.
pub struct Passage<'a> {
    pub source: &'a str,
    /// The node whose children it is made of.
    pub holder: &'a Node,
    /// The node around that.
    pub outer: &'a Node,
    /// For a cell, how many columns its table has.
    pub columns: usize,
    pub span: Span,
    /// What the parser took for no markup at all.
    pub texts: Vec<Span>,
    pub formulas: Vec<Span>,
}

/// Visits each passage that is not part of a code sample, and that has a text or a formula that `may_matter`.
pub fn for_each<'a>(page: &Page<'a>, may_matter: impl Fn(&[u8]) -> bool, mut visit: impl FnMut(&Passage<'a>)) {
    let (source, tree) = (page.text(), page.tree());
    let wanted = page.texts.iter().filter(|text| may_matter(source[**text].as_bytes()));
    let mut starts: Vec<usize> = wanted.map(|text| text.start).collect();
    if starts.is_empty() {
        return;
    }
    starts.sort_unstable();
    let is_wanted = |span: Span| {
        let first = starts.get(starts.partition_point(|&start| start < span.start));
        first.is_some_and(|&start| start < span.end)
    };
    let mut passage = Passage {
        source,
        holder: tree,
        outer: tree,
        columns: 0,
        span: Span::default(),
        texts: Vec::new(),
        formulas: Vec::new(),
    };
    passage.walk(tree, tree, &is_wanted, &mut visit);
}

impl<'a> Passage<'a> {
    fn walk(
        &mut self,
        node: &'a Node,
        outer: &'a Node,
        is_wanted: &impl Fn(Span) -> bool,
        visit: &mut impl FnMut(&Self),
    ) {
        let Some(children) = node.children().filter(|_| !shows_code(node)) else { return };
        if let Node::Table(table) = node {
            self.columns = table.align.len();
        }
        let is_all_inline = matches!(node, Node::Paragraph(_) | Node::Heading(_) | Node::TableCell(_));
        for run in children.chunk_by(|a, b| is_all_inline || (is_inline(a) && is_inline(b))) {
            let span = Span::new(span_of(&run[0]).start, span_of(&run[run.len() - 1]).end);
            if !is_wanted(span) {
                continue;
            }
            if !is_all_inline && !is_inline(&run[0]) {
                self.walk(&run[0], node, is_wanted, visit);
                continue;
            }
            (self.holder, self.outer, self.span) = (node, outer, span);
            self.texts.clear();
            self.formulas.clear();
            self.gather(run);
            visit(self);
        }
    }

    fn gather(&mut self, nodes: &[Node]) {
        let mut is_in_raw_code = false;
        for node in nodes {
            let span = span_of(node);
            match node {
                Node::Html(html) if is_code_tag(&html.value) => is_in_raw_code = !html.value.starts_with("</"),
                _ if is_in_raw_code || shows_code(node) => {}
                Node::Text(_) => self.texts.push(span),
                Node::InlineMath(_) => self.formulas.push(span),
                _ => self.gather(node.children().map_or(&[], Vec::as_slice)),
            }
        }
    }

    /// Where `mark` stands in the plain text without a backslash before it.
    pub fn marks(&self, mark: u8) -> impl Iterator<Item = usize> {
        let in_text = move |text: &Span| {
            let start = text.start;
            memchr::memchr_iter(mark, self.source[*text].as_bytes()).map(move |at| start + at)
        };
        self.texts.iter().flat_map(in_text).filter(|&at| !self.source[..at].ends_with('\\'))
    }

    /// The lines of a paragraph, without indentation and the marks of quotations.
    pub fn lines(&self) -> impl Iterator<Item = Span> {
        let end = if matches!(self.holder, Node::Paragraph(_)) { self.span.end } else { 0 };
        text::lines_from(&self.source[..end], self.span.start).map(|line| {
            let content = self.source[line].trim_start_matches([' ', '\t', '>']);
            text::trimmed(self.source, Span::new(line.end - content.len(), line.end))
        })
    }

    pub fn is_text_at(&self, offset: usize) -> bool {
        text::holding(&self.texts, |span| *span, offset).is_some()
    }

    /// The source before `offset`. It is cut short, so that a huge passage costs no more than its length.
    pub fn before(&self, offset: usize) -> &'a str {
        &self.source[Span::new(self.span.start.max(offset.saturating_sub(REACH)), offset)]
    }

    pub fn after(&self, offset: usize) -> &'a str {
        &self.source[Span::new(offset, self.span.end.min(offset + REACH))]
    }
}

const REACH: usize = 400;
