//! The cells in one line of a table.

use crate::{Span, text};

pub struct Row {
    /// Without the pipes and the spaces around them.
    pub cells: Vec<Span>,
    /// The pipes that end a cell though they stand between backticks.
    pub pipes_in_code: Vec<usize>,
}

impl Row {
    pub fn of(source: &str, line: Span) -> Self {
        let line = text::trimmed(source, line);
        let (mut cells, mut start) = (Vec::new(), line.start);
        for pipe in pipes(source, line) {
            if pipe > line.start {
                cells.push(text::trimmed(source, Span::new(start, pipe)));
            }
            start = pipe + 1;
        }
        if start < line.end {
            cells.push(text::trimmed(source, Span::new(start, line.end)));
        }
        let pipes_in_code = code_spans(source, line).into_iter().flat_map(|code| pipes(source, code)).collect();
        Self { cells, pipes_in_code }
    }

    /// The first cell with content that a table of `width` columns drops.
    pub fn first_lost(&self, source: &str, width: usize) -> Option<Span> {
        self.cells.iter().copied().skip(width).find(|cell| has_content(&source[*cell]))
    }

    /// How many cells it would have with the pipes in its code escaped.
    pub fn meant_width(&self) -> usize {
        self.cells.len().saturating_sub(self.pipes_in_code.len())
    }
}

fn has_content(cell: &str) -> bool {
    let is_comment = cell.starts_with("<!--") || cell.starts_with("{/*");
    !is_comment && cell.contains(|c: char| !c.is_whitespace() && !matches!(c, '-' | '`' | '\u{200B}'))
}

/// Whether a line has more than `width` cells. It allocates nothing, so every row can be asked.
pub fn is_wider_than(source: &str, line: Span, width: usize) -> bool {
    let line = text::trimmed(source, line);
    pipes(source, line).filter(|&pipe| pipe > line.start && pipe + 1 < line.end).count() >= width
}

/// The offset of each pipe that is not escaped.
fn pipes(source: &str, span: Span) -> impl Iterator<Item = usize> {
    let found = memchr::memchr_iter(b'|', source[span].as_bytes()).map(move |at| span.start + at);
    found.filter(|&at| !source[..at].ends_with('\\'))
}

/// What would be code, if the line were not cut into cells first.
fn code_spans(source: &str, line: Span) -> Vec<Span> {
    let (mut spans, mut open) = (Vec::new(), None::<Span>);
    let mut at = line.start;
    while let Some(found) = source[Span::new(at, line.end)].find('`') {
        let rest = &source[Span::new(at + found, line.end)];
        let marks = Span::at(at + found, rest.len() - rest.trim_start_matches('`').len());
        match open {
            Some(opening) if opening.len() == marks.len() => {
                spans.push(Span::new(opening.end, marks.start));
                open = None;
            }
            None if !source[..marks.start].ends_with('\\') => open = Some(marks),
            _ => {}
        }
        at = marks.end;
    }
    // With a backtick left over, any of the pairs may be the wrong one.
    if open.is_some() { Vec::new() } else { spans }
}
