//! Clipped, printable copies of the source around a span or a fix.

use crate::finding::Edit;
use crate::report::{shown, tail};
use crate::text::{Place, Span};

/// Characters shown on each side of a span.
const CONTEXT: usize = 60;
/// The most characters and lines shown of a span, or of its replacement.
const LONGEST: usize = 400;
const MOST_LINES: usize = 6;

/// The text before the span, the span, and the text after it.
pub fn around(place: &Place) -> [String; 3] {
    let (marked, is_clipped) = head(place.text(), LONGEST);
    let after = if is_clipped || marked.ends_with('\n') { String::new() } else { rest_of_line(place) };
    [start_of_line(place), marked, after]
}

/// Edits that touch the same lines, in order. Each group is shown as one change.
pub fn group_by_line(edits: &[Edit]) -> Vec<Vec<&Edit>> {
    let mut edits: Vec<&Edit> = edits.iter().collect();
    edits.sort_by_key(|edit| (edit.place.path(), edit.place.span));
    let share_a_line = |first: &&Edit, second: &&Edit| {
        let (file, next) = (&first.place.file, &second.place);
        file.path == next.path() && file.line_index(first.place.span.end) == file.line_index(next.span.start)
    };
    edits.chunk_by(share_a_line).map(<[_]>::to_vec).collect()
}

/// The text that is kept, removed and added, for each edit in turn, and then the text kept after the last.
pub fn change(edits: &[&Edit]) -> Vec<String> {
    let mut pieces = Vec::new();
    let mut previous: Option<&Place> = None;
    for Edit { place, text } in edits {
        let kept = match previous {
            Some(previous) => between(&place.file.text()[Span::new(previous.span.end, place.span.start)]),
            None => start_of_line(place),
        };
        pieces.extend([kept, head(place.text(), LONGEST).0, head(text, LONGEST).0]);
        previous = Some(place);
    }
    if let Some(last) = edits.last() {
        pieces.push(if is_of_whole_lines(last) { String::new() } else { rest_of_line(&last.place) });
    }
    pieces
}

/// Whether the line after the edit stays as it is.
fn is_of_whole_lines(Edit { place, text }: &Edit) -> bool {
    let starts_line = |offset| place.file.line(place.file.line_index(offset)).start == offset;
    let leaves_line_end = if text.is_empty() { starts_line(place.span.start) } else { text.ends_with(['\n', '\r']) };
    !place.span.is_empty() && starts_line(place.span.end) && leaves_line_end
}

fn start_of_line(place: &Place) -> String {
    let line = place.file.line(place.file.line_index(place.span.start));
    tail(&place.file.text()[Span::new(line.start, place.span.start.min(line.end))], CONTEXT)
}

fn rest_of_line(place: &Place) -> String {
    let line = place.file.line(place.file.line_index(place.span.end));
    head(&place.file.text()[Span::new(place.span.end, line.end)], CONTEXT).0
}

fn between(text: &str) -> String {
    if text.chars().nth(2 * CONTEXT).is_none() {
        return text.chars().map(shown).collect();
    }
    head(text, CONTEXT).0 + tail(text, CONTEXT).trim_start_matches('…')
}

/// The start of `text`, with `\n` for each line end, and whether it was cut short.
fn head(text: &str, most: usize) -> (String, bool) {
    let (mut kept, mut lines) = (String::new(), 0);
    for (count, (at, c)) in text.char_indices().enumerate() {
        if count == most || lines == MOST_LINES {
            return (kept + "…", true);
        }
        match c {
            '\r' if text[at..].starts_with("\r\n") => {}
            '\r' | '\n' => {
                kept.push('\n');
                lines += 1;
            }
            _ => kept.push(shown(c)),
        }
    }
    (kept, false)
}
