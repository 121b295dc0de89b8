//! Fenced code blocks.

use markdown::mdast::{Code, Node};

use crate::text::{self, Span};

pub struct Fence<'a> {
    /// The opening backticks or tildes.
    pub marker: Span,
    /// The rest of the opening line, trimmed.
    pub info: Span,
    /// The bare name: `js` in `js{1-3}`, and none in `title="a.js"`.
    pub language: Option<(&'a str, Span)>,
    /// What follows the language, trimmed.
    pub meta: Span,
    pub code: &'a str,
    /// From the line after the opening one to the end of the block.
    pub body: Span,
    pub is_closed: bool,
    /// In a quote or list item, whose end closes it too.
    pub is_contained: bool,
}

impl<'a> Fence<'a> {
    /// `None` for indented code.
    pub fn of(source: &'a str, code: &'a Code, span: Span, container: &Node) -> Option<Self> {
        let first_line = Span::new(span.start, text::line_at(source, span.start).end);
        let opening = text::trimmed(source, first_line);
        let mark = source[opening].chars().next().filter(|mark| matches!(mark, '`' | '~'))?;
        let marker = Span::at(opening.start, opening.len() - source[opening].trim_start_matches(mark).len());
        let is_indented_code = code.lang.is_none()
            && code.value.lines().next().is_some_and(|line| line.trim() == &source[opening])
            && opening.start > span.start;
        if marker.len() < 3 || is_indented_code {
            return None;
        }
        let info = text::trimmed(source, Span::new(marker.end, opening.end));
        let name = source[info].split([' ', '\t', '{', ':', ',', '[', '"', '\'', '(']).next().unwrap_or_default();
        let is_meta = name.is_empty() || name.contains('=') || name.starts_with('/') || name == "showLineNumbers";
        let language = (!is_meta).then_some((name, Span::at(info.start, name.len())));
        let meta = text::trimmed(source, Span::new(language.map_or(info.start, |(_, span)| span.end), info.end));
        let body = Span::new(text::next_line(source, first_line.end).min(span.end), span.end);
        let last_line = source[body]
            .trim_end()
            .rsplit(['\n', '\r'])
            .next()
            .unwrap_or_default()
            .trim_start_matches([' ', '\t', '>']);
        let looks_closed = last_line.len() >= marker.len() && last_line.chars().all(|c| c == mark);
        let is_content = code.value.trim_end().rsplit(['\n', '\r']).next().is_some_and(|line| line.trim() == last_line)
            && code.value.lines().count() >= source[body].lines().count();
        let is_contained = matches!(container, Node::ListItem(_) | Node::Blockquote(_) | Node::FootnoteDefinition(_));
        Some(Self {
            marker,
            info,
            language,
            meta,
            code: &code.value,
            body,
            is_closed: looks_closed && !is_content,
            is_contained,
        })
    }

    /// The lines between the fences, as they stand in the source.
    pub fn content(&self, source: &str) -> Span {
        let end = if self.is_closed {
            text::line_at(source, text::trimmed(source, self.body).end).start
        } else {
            self.body.end
        };
        Span::new(self.body.start, end)
    }

    /// Where a span within one line of [`Self::code`] stands in the page, in which the line may be indented or quoted.
    pub fn in_page(&self, source: &str, span: Span) -> Span {
        let rest = &self.code[span.start..text::line_at(self.code, span.start).end];
        let index = text::lines_from(self.code, 0).take_while(|line| line.end < span.start).count();
        match text::lines_from(source, self.body.start).nth(index) {
            Some(line) if source[line].ends_with(rest) => Span::at(line.end - rest.len(), span.len().min(rest.len())),
            Some(line) => line,
            None => self.marker,
        }
    }

    /// The value of `key=value` or `key="value"` on the opening line.
    pub fn option(&self, source: &'a str, key: &str) -> Option<(&'a str, Span)> {
        let meta = &source[self.meta];
        let follows_key = |&equals: &usize| {
            let before = meta[..equals].strip_suffix(key);
            before.is_some_and(|before| before.is_empty() || before.ends_with([' ', '\t']))
        };
        let start = memchr::memchr_iter(b'=', meta.as_bytes()).find(follows_key)? + 1;
        let span = match meta[start..].chars().next()? {
            quote @ ('"' | '\'') => Span::at(start + 1, meta[start + 1..].find(quote)?),
            _ => Span::at(start, meta[start..].find([' ', '\t']).unwrap_or(meta.len() - start)),
        };
        Some((&meta[span], span.shifted(self.meta.start)))
    }

    /// The file name or caption that the block is shown with.
    pub fn title(&self, source: &'a str) -> Option<(&'a str, Span)> {
        self.option(source, "title").or_else(|| self.option(source, "filename"))
    }
}
