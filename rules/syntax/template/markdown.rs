//! From the tree to the parts of the template. The tree is CommonMark's, and VitePress takes more for HTML.

use std::sync::LazyLock;

use regex::Regex;

use super::{Part, html};
use crate::mdast::Node;
use crate::parse::span_of;
use crate::{Page, Span, text};

/// A line that starts with any other tag starts a block of HTML, even inside a paragraph.
const INLINE_TAGS: &str = "a abbr acronym audio b bdi bdo big br button canvas cite code data datalist del dfn em embed i img \
    input ins kbd label map mark meter noscript object output picture progress q ruby s samp select small span strong sub sup \
    svg textarea time u tt var video wbr";

/// As in CommonMark, and with `@event` too.
static OPENING_TAG: LazyLock<Regex> = LazyLock::new(|| {
    let attribute = r#"\s+[a-zA-Z_:@][a-zA-Z0-9:._-]*(\s*=\s*([^"'=<>`\s]+|'[^']*'|"[^"]*"))?"#;
    Regex::new(&format!(r"^<[A-Za-z][A-Za-z0-9-]*({attribute})*\s*/?>")).expect("a valid pattern")
});

pub fn parts(page: &Page) -> Vec<Part> {
    let mut reader = Reader { page, source: page.text(), parts: Vec::new(), read_until: 0, quotes: 0, cut_in: None };
    if reader.source.contains(['<', '{']) {
        reader.blocks(page.tree());
    }
    reader.parts
}

struct Reader<'a> {
    page: &'a Page<'a>,
    source: &'a str,
    parts: Vec<Part>,
    /// What stands before this has been taken in already.
    read_until: usize,
    /// How many quotations stand around the current block.
    quotes: usize,
    /// A line that starts a block of HTML, and that CommonMark takes for more of a paragraph or a table.
    cut_in: Option<Span>,
}

impl Reader<'_> {
    fn blocks(&mut self, parent: &Node) {
        for node in parent.children().into_iter().flatten() {
            let span = span_of(node);
            if span.start < self.read_until {
                self.parts.extend((span.end > self.read_until).then_some(Part::Unsure(span)));
                continue;
            }
            match node {
                Node::Html(_) if matches!(parent, Node::Blockquote(_)) && !self.belongs_in(parent, span, span) => {
                    self.cut_in = Some(span);
                }
                Node::Html(_) => self.html_block(span),
                Node::Code(code) => self.code_block(span, code.lang.as_deref()),
                Node::Paragraph(_) => self.paragraph(node, parent),
                Node::Heading(_) | Node::TableCell(_) => self.within(span, |reader| reader.inlines(node, span.end)),
                Node::MdxJsxFlowElement(container) => {
                    self.parts.push(Part::Enter(container.name.as_deref() == Some(":::v-pre")));
                    self.blocks(node);
                    self.parts.push(Part::Leave);
                }
                Node::TableRow(_) if self.cut_in.is_some() || self.starts_raw(span) => {
                    self.cut_in.get_or_insert(span);
                }
                _ if node.children().is_some() => {
                    let is_quote = usize::from(matches!(node, Node::Blockquote(_)));
                    self.quotes += is_quote;
                    self.within(span, |reader| reader.blocks(node));
                    self.quotes -= is_quote;
                }
                _ => {}
            }
            if let Some(line) = self.cut_in.filter(|line| self.belongs_in(parent, span, *line)) {
                self.cut_in = None;
                self.raw_block(line, parent);
            }
        }
    }

    /// Whether a line has the marks and the indentation of `sibling`. Without them it ends the quotation or the list.
    fn belongs_in(&self, parent: &Node, sibling: Span, line: Span) -> bool {
        let lead = |span: Span| &self.source[Span::new(text::line_at(self.source, span.start).start, span.start)];
        match parent {
            Node::List(_) | Node::Table(_) => false,
            Node::Blockquote(_) => lead(line).matches('>').count() >= self.quotes,
            Node::ListItem(_) => lead(line).len() >= lead(sibling).len(),
            _ => true,
        }
    }

    /// From a line up to the next blank one.
    fn raw_block(&mut self, first: Span, parent: &Node) {
        let end = span_of(parent).end.max(first.end).min(self.source.len());
        let ends_block =
            |line: &Span| self.source[*line].trim().is_empty() || self.source[*line].trim_start().starts_with(":::");
        let last = text::lines_from(&self.source[..end], first.start).take_while(|line| !ends_block(line)).last();
        self.html_block(Span::new(first.start, last.unwrap_or(first).end));
    }

    fn within(&mut self, span: Span, read: impl FnOnce(&mut Self)) {
        self.parts.push(Part::Enter(self.has_pre(span)));
        read(self);
        self.parts.push(Part::Leave);
    }

    fn has_pre(&self, span: Span) -> bool {
        self.source[span].trim_end_matches([' ', '|', '\r', '\n']).ends_with("v-pre}")
    }

    fn html_block(&mut self, span: Span) {
        let text = &self.source[span];
        let has_more_lines = text.trim_end().contains('\n');
        let is_one_element =
            starts_block(text) && text.lines().next().is_some_and(|line| line.trim_end().ends_with("/>"));
        // After such a line the rest is Markdown again, and in a quotation each line has its marks.
        if has_more_lines && ((is_one_element && text.contains('`')) || self.quotes > 0) {
            self.parts.push(Part::Unsure(span));
        } else {
            html::add(self.source, span, false, &mut self.parts);
        }
        self.read_until = span.end;
    }

    fn code_block(&mut self, span: Span, language: Option<&str>) {
        let fences = &self.page.fences;
        let fence = fences.get(fences.partition_point(|fence| fence.marker.start < span.start));
        match fence.filter(|fence| fence.marker.start < span.end) {
            Some(fence) if language.is_some_and(|name| name.contains("-vue")) => self.code(fence.body),
            Some(_) => {}
            None => self.code(span),
        }
    }

    fn paragraph(&mut self, node: &Node, parent: &Node) {
        let span = span_of(node);
        let mut lines = text::lines_from(&self.source[..span.end], span.start)
            .map(|line| Span::new(line.end - self.source[line].trim_start_matches([' ', '\t', '>']).len(), line.end));
        self.cut_in = lines.find(|line| self.starts_raw(*line));
        let end = self.cut_in.map_or(span.end, |line| line.start);
        // The items of a tight list have no paragraphs.
        if matches!(parent, Node::ListItem(_)) && !self.has_pre(span) {
            self.inlines(node, end);
        } else {
            self.within(span, |reader| reader.inlines(node, end));
        }
    }

    /// A line that is one whole element starts no block.
    fn starts_raw(&self, line: Span) -> bool {
        let line = &self.source[line];
        let is_whole =
            |tag: regex::Match| tag.as_str().ends_with("/>") || line.contains(&format!("</{}", tag_name(line)));
        starts_block(line) && !OPENING_TAG.find(line).is_some_and(is_whole)
    }

    fn inlines(&mut self, parent: &Node, end: usize) {
        let children = parent.children().map_or(&[][..], Vec::as_slice);
        for node in children {
            let span = Span::new(span_of(node).start.max(self.read_until), span_of(node).end.min(end));
            if span.start >= span.end {
                continue;
            }
            let is_pre = self.source[span.end..].starts_with("{v-pre");
            match node {
                Node::Text(_) | Node::MdxJsxTextElement(_) => self.text(span, end),
                Node::Html(_) => html::add(self.source, span, true, &mut self.parts),
                Node::InlineCode(_) if !is_pre => self.code(span),
                _ if node.children().is_some() => {
                    self.parts.push(Part::Enter(is_pre));
                    self.inlines(node, end);
                    self.parts.push(Part::Leave);
                }
                _ => {}
            }
        }
        if let (Some(last @ Node::Text(_)), Node::Paragraph(_) | Node::Heading(_) | Node::TableCell(_)) =
            (children.last(), parent)
        {
            self.parts.extend(
                final_braces(self.source, span_of(last))
                    .filter(|braces| braces.start >= self.read_until && braces.end <= end)
                    .map(Part::Attributes),
            );
        }
    }

    /// `end` is that of the block.
    fn text(&mut self, span: Span, end: usize) {
        for offset in memchr::memchr2_iter(b'<', b'{', self.source[span].as_bytes()) {
            let at = span.start + offset;
            let rest = &self.source[at..end];
            if at < self.read_until {
                continue;
            }
            if rest.starts_with("{{") || rest.starts_with("{\\{") {
                self.braces_in_text(Span::new(at, end), offset == 0);
            } else if let Some(tag) = OPENING_TAG.find(rest).filter(|_| !self.source[..at].ends_with('\\')) {
                self.read_until = at + tag.end();
                html::add(self.source, Span::at(at, tag.end()), true, &mut self.parts);
            }
        }
    }

    fn braces_in_text(&mut self, rest: Span, is_first: bool) {
        let text = &self.source[rest];
        let length = [text.find("}}").map(|at| at + 2), text.find("}\\}").map(|at| at + 3)].into_iter().flatten().min();
        let span = Span::at(rest.start, length.unwrap_or(2));
        self.read_until = if length.is_some() { span.end } else { rest.end };
        // Straight after other markup, they are taken for its attributes.
        if is_first && self.source[..rest.start].ends_with(['`', '*', '_', ')']) {
            return;
        }
        let unescaped = crate::data::html::decoded(&unescaped(&self.source[span]));
        let script = unescaped.strip_prefix("{{").and_then(|inner| inner.strip_suffix("}}")).map(str::to_owned);
        self.parts.push(Part::Braces { span, script });
    }

    fn code(&mut self, code: Span) {
        let mut rest = code;
        while let Some(offset) = self.source[rest].find("{{") {
            let start = rest.start + offset;
            let inner = self.source[Span::new(start + 2, code.end)].split_once("}}").map(|(inner, _)| inner);
            let span = Span::at(start, inner.map_or(2, |inner| inner.len() + 4));
            self.parts.push(Part::Braces { span, script: inner.map(|inner| inner.replace("\\|", "|")) });
            rest = Span::new(if inner.is_some() { span.end } else { code.end }, code.end);
        }
    }
}

fn tag_name(tag: &str) -> &str {
    let name = tag.trim_start_matches(['<', '/']);
    name.split(|c: char| !c.is_ascii_alphanumeric() && c != '-').next().unwrap_or_default()
}

fn starts_block(line: &str) -> bool {
    let Some(rest) = line.strip_prefix("</").or(line.strip_prefix('<')) else { return false };
    let name = tag_name(line);
    let ends_well = rest.strip_prefix(name).is_some_and(|after| {
        after.is_empty() || after.starts_with([' ', '\t', '\r', '\n', '>']) || after.starts_with("/>")
    });
    name.starts_with(|c: char| c.is_ascii_alphabetic())
        && ends_well
        && INLINE_TAGS.split(' ').all(|inline| inline != name)
}

fn unescaped(text: &str) -> String {
    let mut characters = text.chars().peekable();
    let next = || {
        characters
            .next()
            .map(|c| if c == '\\' { characters.next_if(char::is_ascii_punctuation).unwrap_or(c) } else { c })
    };
    std::iter::from_fn(next).collect()
}

/// Those at the very start of a text belong to the markup before it.
fn final_braces(source: &str, text: Span) -> Option<Span> {
    let (before, inside) = source[text].strip_suffix('}')?.rsplit_once('{')?;
    let is_plain = !before.is_empty() && !before.ends_with('\\') && !inside.contains(['}', '\\', '\n']);
    is_plain.then(|| Span::new(text.start + before.len(), text.end))
}
