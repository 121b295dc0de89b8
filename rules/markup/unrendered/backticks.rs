//! A backtick without a partner.

use crate::mdast::Node;
use crate::parse::span_of;
use crate::rules::markup::passage::Passage;
use crate::rules::markup::rows::Row;
use crate::{Finding, Page, Span};

pub fn check(page: &Page, passage: &Passage) -> Option<Finding> {
    let start = passage.marks(b'`').next()?;
    let after = passage.after(start).trim_start_matches('`');
    let marks = Span::at(start, passage.after(start).len() - after.len());
    if is_meant(passage, marks) {
        return None;
    }
    let mut help = match marks.len() {
        1 => "close the code, remove the backtick, or write ``\\` `` for a plain one",
        2 => "put code between them, or remove them",
        _ => "put each fence of a code block on a line of its own",
    };
    if matches!(passage.holder, Node::TableCell(_)) && span_of(passage.outer).len() <= LONGEST_ROW && marks.len() == 1 {
        let row = Row::of(passage.source, span_of(passage.outer));
        if let Some(&pipe) = row.pipes_in_code.first() {
            // The first half of the code is reported, unless `broken-table` has the row.
            if pipe < start || row.first_lost(passage.source, passage.columns).is_some() {
                return None;
            }
            help = "write `\\|` for a pipe in a cell, even in code";
        }
    }
    let message = if marks.len() == 1 { "a backtick shows as text" } else { "backticks show as text" };
    Some(page.finding(marks, message).label("starts or ends no code").help(help))
}

/// The row is read again for each cell, which a longer one would make slow.
const LONGEST_ROW: usize = 4_000;

/// The character itself: "a backtick (`)", "Ctrl+`", or a cell in a table of signs.
fn is_meant(passage: &Passage, marks: Span) -> bool {
    let (before, after) = (passage.before(marks.start), passage.after(marks.end));
    let is_enclosed = [('(', ')'), ('"', '"'), ('\'', '\''), ('“', '”'), ('（', '）'), ('[', ']')]
        .into_iter()
        .any(|(open, close)| before.trim_end().ends_with(open) && after.trim_start().starts_with(close));
    let is_key =
        ["+", "⌘", "⌃", "Ctrl", "Cmd", "Shift"].iter().any(|key| before.trim_end_matches([' ', '-']).ends_with(key));
    // "the sql`` template"
    let is_tagged = marks.len() == 2 && before.ends_with(char::is_alphanumeric) && !before.contains('`');
    let is_alone = marks.len() == 1 && marks == passage.span && matches!(passage.holder, Node::TableCell(_));
    let names_it = |text: &str| {
        let text = text.to_ascii_lowercase();
        ["backtick", "back-tick", "back tick", "backquote", "grave"].iter().any(|name| text.contains(name))
    };
    is_enclosed || is_key || is_tagged || is_alone || names_it(before) || names_it(after)
}
