//! Whether a word of the text is a name from the code beside it.

use crate::{Page, Span};

const REACH: usize = 1_000;

/// Whether code near `span`, and outside it, has `written` as a name of its own.
pub fn is_near(page: &Page, written: &str, span: Span) -> bool {
    let source = page.text();
    let start = source.floor_char_boundary(span.start.saturating_sub(REACH));
    let near = &source[start..source.floor_char_boundary(span.end + REACH)];
    near.match_indices(written).filter(|(at, _)| !span.range().contains(&(start + at))).any(|(at, _)| {
        let (before, after) = (&near[..at], &near[at + written.len()..]);
        before.ends_with(['`', '.', '(', '"', '\''])
            || after.trim_start_matches(' ').starts_with(['=', ':', ';'])
            || after.starts_with('(')
    })
}
