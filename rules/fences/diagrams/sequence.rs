//! Sequence diagrams, which have one statement a line.

use super::{Fault, first_word, statements};
use crate::Span;

const BLOCKS: [&str; 9] = ["loop", "alt", "opt", "par", "par_over", "critical", "break", "rect", "box"];
/// A line that divides a block, with that block.
const DIVIDERS: [(&str, &str); 3] = [("else", "alt"), ("and", "par"), ("option", "critical")];
/// Any text may follow these.
const FREE_TEXT: [&str; 9] =
    ["participant", "actor", "create", "destroy", "title", "link", "links", "properties", "acctitle"];
const ARROWS: [&str; 3] = ["->", "--x", "-)"];

pub fn check(code: &str, start: usize) -> Result<(), Fault> {
    let mut open: Vec<(String, Span)> = Vec::new();
    for line in statements(code, start) {
        let (written, keyword) = (&code[line], first_word(code, line.start));
        let word = code[keyword].to_ascii_lowercase();
        // What follows may be more statements, or text over several lines.
        let has_more = written.trim_end_matches(';').contains(';') && !written.contains(['#', '&']);
        if has_more || word == "accdescr" || written.ends_with('{') {
            return Ok(());
        }
        let is_message = ARROWS.iter().any(|arrow| written.contains(arrow));
        // An actor may have a name such as `par-1`.
        let is_keyword = keyword.end == line.end || code[keyword.end..].starts_with([' ', '\t', ';']);
        let divided = DIVIDERS.iter().find(|(divider, _)| is_keyword && word == *divider);
        if is_keyword && BLOCKS.contains(&word.as_str()) {
            open.push((word, keyword));
        } else if is_keyword && word == "end" {
            open.pop()
                .ok_or_else(|| Fault::new(keyword, "this `end` closes nothing", "remove it, or open its block"))?;
        } else if let Some((divider, block)) = divided {
            if !open.last().is_some_and(|(inner, _)| inner.starts_with(block)) {
                return Err(Fault::new(
                    keyword,
                    format!("`{divider}` stands outside `{block}`"),
                    format!("open the block with `{block}`"),
                ));
            }
        } else if (is_message || (is_keyword && word == "note"))
            && !written.contains(':')
            && !FREE_TEXT.contains(&word.as_str())
        {
            return Err(Fault::new(line, "this line has no `:`", "put `:` before its text"));
        }
    }
    open.pop().map_or(Ok(()), |(block, span)| {
        Err(Fault::new(span, format!("this `{block}` is never closed"), "add its `end`"))
    })
}
