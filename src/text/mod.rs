//! A file's text, and places in it.

mod encoding;

use std::fmt;
use std::ops::{Index, Range};
use std::sync::{Arc, OnceLock};

pub use encoding::Encoding;

/// A range of bytes in a file's text, after decoding to UTF-8 and without a byte-order mark.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    /// The first byte.
    pub start: usize,
    /// One past the last byte.
    pub end: usize,
}

impl Span {
    /// The span from `start` up to `end`.
    pub fn new(start: usize, end: usize) -> Self {
        Self { start, end: end.max(start) }
    }

    pub(crate) fn at(start: usize, length: usize) -> Self {
        Self::new(start, start + length)
    }

    pub(crate) fn len(self) -> usize {
        self.end.saturating_sub(self.start)
    }

    pub(crate) fn is_empty(self) -> bool {
        self.len() == 0
    }

    pub(crate) fn covers(self, other: Span) -> bool {
        self.start <= other.start && other.end <= self.end
    }

    pub(crate) fn shifted(self, by: usize) -> Self {
        Self::new(self.start + by, self.end + by)
    }

    pub(crate) fn range(self) -> Range<usize> {
        self.start..self.end
    }

    /// The nearest span that lies in `text`, on character boundaries.
    pub(crate) fn clamped(self, text: &str) -> Self {
        Self::new(text.floor_char_boundary(self.start), text.ceil_char_boundary(self.end))
    }
}

impl From<Range<usize>> for Span {
    fn from(range: Range<usize>) -> Self {
        Self::new(range.start, range.end)
    }
}

impl Index<Span> for str {
    type Output = str;

    #[inline]
    fn index(&self, span: Span) -> &str {
        self.get(span.range()).unwrap_or_else(|| &self[span.clamped(self).range()])
    }
}

/// A decoded file.
pub struct SourceFile {
    pub path: String,
    text: String,
    pub encoding: Encoding,
    line_starts: OnceLock<Vec<usize>>,
    is_ascii: OnceLock<bool>,
}

impl SourceFile {
    pub fn new(path: impl Into<String>, text: impl Into<String>) -> Arc<Self> {
        Self::with_encoding(path.into(), text.into(), Encoding::Utf8)
    }

    /// `None` if the bytes are not text.
    pub fn decode(path: &str, bytes: Vec<u8>) -> Option<Arc<Self>> {
        let (text, encoding) = encoding::decode(bytes)?;
        Some(Self::with_encoding(path.to_owned(), text, encoding))
    }

    fn with_encoding(path: String, text: String, encoding: Encoding) -> Arc<Self> {
        Arc::new(Self { path, text, encoding, line_starts: OnceLock::new(), is_ascii: OnceLock::new() })
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn place(self: &Arc<Self>, span: Span) -> Place {
        Place { file: Arc::clone(self), span: span.clamped(&self.text) }
    }

    /// The file's first line: the place of a fault that concerns all of it.
    pub fn top(self: &Arc<Self>) -> Place {
        self.place(line_at(&self.text, 0))
    }

    fn line_starts(&self) -> &[usize] {
        self.line_starts.get_or_init(|| {
            let bytes = self.text.as_bytes();
            let ends = memchr::memchr2_iter(b'\n', b'\r', bytes).filter(|&at| !bytes[at..].starts_with(b"\r\n"));
            std::iter::once(0).chain(ends.map(|at| at + 1)).collect()
        })
    }

    /// The line that holds `offset`, counted from 0.
    pub fn line_index(&self, offset: usize) -> usize {
        self.line_starts().partition_point(|&start| start <= offset) - 1
    }

    /// A line without its ending; empty at the end of the file for a line past it.
    pub fn line(&self, index: usize) -> Span {
        let starts = self.line_starts();
        let bound = |index: usize| starts.get(index).copied().unwrap_or(self.text.len());
        let whole = Span::new(bound(index), bound(index.saturating_add(1)));
        Span::at(whole.start, self.text()[whole].trim_end_matches(['\r', '\n']).len())
    }

    /// Line and column, both from 1. Columns count characters.
    pub fn position(&self, offset: usize) -> (usize, usize) {
        let line = self.line_index(offset);
        let before = &self.text()[Span::new(self.line_starts()[line], offset)];
        let is_ascii = *self.is_ascii.get_or_init(|| self.text.is_ascii());
        (line + 1, if is_ascii { before.len() } else { before.chars().count() } + 1)
    }

    /// The line ending that new lines should use.
    pub fn newline(&self) -> &'static str {
        match &self.text[line_at(&self.text, 0).end..] {
            rest if rest.starts_with("\r\n") => "\r\n",
            rest if rest.starts_with('\r') => "\r",
            _ => "\n",
        }
    }
}

impl fmt::Debug for SourceFile {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.path)
    }
}

/// A span in a file.
#[derive(Clone, Debug)]
pub struct Place {
    pub file: Arc<SourceFile>,
    pub span: Span,
}

impl Place {
    pub fn path(&self) -> &str {
        &self.file.path
    }

    pub fn text(&self) -> &str {
        &self.file.text()[self.span]
    }
}

/// The line around `offset`, without its ending.
pub fn line_at(text: &str, offset: usize) -> Span {
    let (before, after) = text.as_bytes().split_at(offset.min(text.len()));
    let start = memchr::memrchr2(b'\n', b'\r', before).map_or(0, |at| at + 1);
    Span::new(start, before.len() + memchr::memchr2(b'\n', b'\r', after).unwrap_or(after.len()))
}

/// The start of the line after the one that holds `offset`, or the end of the text.
pub fn next_line(text: &str, offset: usize) -> usize {
    let after = text.as_bytes().get(offset..).unwrap_or_default();
    match memchr::memchr2(b'\n', b'\r', after) {
        Some(at) if after[at..].starts_with(b"\r\n") => offset + at + 2,
        Some(at) => offset + at + 1,
        None => text.len(),
    }
}

/// Each line of `text` from `offset` on, without its ending.
pub fn lines_from(text: &str, offset: usize) -> impl Iterator<Item = Span> {
    let mut start = offset;
    std::iter::from_fn(move || {
        let rest = text.as_bytes().get(start..).filter(|rest| !rest.is_empty())?;
        let line = Span::at(start, memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len()));
        start = line.end + if rest[line.len()..].starts_with(b"\r\n") { 2 } else { 1 };
        Some(line)
    })
}

/// Like `str::find`, which takes longer to prepare than most of these searches take.
pub fn find(text: &str, needle: &str) -> Option<usize> {
    // A long needle could be compared almost whole at every byte.
    let (1..=32, Some(first)) = (needle.len(), needle.bytes().next()) else { return text.find(needle) };
    memchr::memchr_iter(first, text.as_bytes()).find(|&at| text[at..].starts_with(needle))
}

/// The item whose span holds `offset`. The spans are in order, and do not overlap.
pub fn holding<T>(items: &[T], span_of: fn(&T) -> Span, offset: usize) -> Option<&T> {
    let first_unfinished = items.partition_point(|item| span_of(item).end <= offset);
    items.get(first_unfinished).filter(|item| span_of(item).start <= offset)
}

/// `span` without the white space at its ends.
pub fn trimmed(text: &str, span: Span) -> Span {
    let inner = text[span].trim_start();
    Span::at(span.end.min(text.len()).saturating_sub(inner.len()), inner.trim_end().len())
}

/// A value for a message: in backticks, and cut if it is long.
pub fn quoted(value: &str) -> String {
    match value.char_indices().nth(160) {
        Some((cut, _)) => format!("`{}…`", &value[..cut]),
        None => format!("`{value}`"),
    }
}

/// Values for a message: "`a`, `b` or `c`".
pub fn alternatives<S: AsRef<str>>(values: impl IntoIterator<Item = S>) -> String {
    let mut values: Vec<String> = values.into_iter().map(|value| quoted(value.as_ref())).collect();
    let last = values.pop().unwrap_or_default();
    if values.is_empty() { last } else { format!("{} or {last}", values.join(", ")) }
}

/// "1 page", "2 pages".
pub fn counted(count: usize, noun: &str) -> String {
    let ending = match count {
        1 => "",
        _ if noun.ends_with('x') => "es",
        _ => "s",
    };
    format!("{count} {noun}{ending}")
}
