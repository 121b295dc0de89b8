use crate::page::fences::Fence;
use crate::text::{self, counted, quoted};
use crate::{Finding, Page, Rule, Severity, Span};

pub fn rule() -> Rule {
    Rule::page("highlight-out-of-range", Severity::Warning, include_str!("highlight_out_of_range.md"), check)
}

/// The options whose value is a list of lines. A list in bare braces has no name.
const LINE_OPTIONS: [&str; 9] = ["", "ins", "del", "mark", "add", "rem", "collapse", "highlight", "focus"];
/// With one of these, the lines are those of a file, or are counted from another number.
const OTHER_LINES: [&str; 7] = ["file=", "reference", "include", "start", "ineNumbers=", "ineNumbers{", "-numbers="];

struct Marked {
    first: usize,
    last: usize,
    span: Span,
}

fn check(page: &Page, findings: &mut Vec<Finding>) {
    findings.extend(page.fences.iter().filter_map(|fence| report(page, fence)));
}

fn report(page: &Page, fence: &Fence) -> Option<Finding> {
    let source = page.text();
    if !source[fence.meta].contains(|c: char| c.is_ascii_digit()) || !fence.is_closed {
        return None;
    }
    let words = words(source, fence.meta);
    let mut marked = words.iter().flat_map(|word| marked_by(source, *word)).collect::<Vec<_>>();
    let furthest = marked.iter().map(|range| range.last).max()?;
    let lines = text::lines_from(&source[fence.content(source)], 0).take(furthest).count();
    marked.retain(|range| range.last > lines);
    let worst = marked.iter().find(|range| range.first > lines).or(marked.first())?;
    let moves_lines = |word: &Span| {
        let name = source[*word].split(['"', '\'']).next().unwrap_or_default();
        !name.starts_with('/') && OTHER_LINES.iter().any(|option| name.contains(option))
    };
    if words.iter().any(moves_lines) || is_filled_in(fence.code) {
        return None;
    }
    let written = quoted(&source[worst.span]);
    let finding =
        page.finding(worst.span, format!("{written} is marked, but the block has {}", counted(lines, "line")));
    Some(if worst.first > lines {
        finding.label("marks nothing").help("mark the lines that were meant, or remove this")
    } else {
        let help = format!("check where the range starts, and end it at {lines} or before");
        finding.label("runs past the end").help(help).advice_if(true)
    })
}

/// The build may paste code into such a block. A lone line may be any plugin's way to ask for that.
fn is_filled_in(code: &str) -> bool {
    const SIGNS: [&str; 5] = ["[!include", "@include:", "--8<--", "{{#include", "{{ #include"];
    !code.contains(['\n', '\r']) || SIGNS.iter().any(|sign| code.contains(sign))
}

/// The opening line's words. A space in quotes, brackets or a `/pattern/` does not end one.
fn words(source: &str, meta: Span) -> Vec<Span> {
    let (mut words, mut start, mut closer) = (Vec::new(), meta.start, None);
    let mut previous = b' ';
    for (at, byte) in (meta.start..).zip(source[meta].bytes()) {
        match (closer, byte) {
            (Some(awaited), _) if byte == awaited && previous != b'\\' => closer = None,
            (Some(_), _) => {}
            (None, b'"' | b'\'') => closer = Some(byte),
            (None, b'/') if matches!(previous, b' ' | b'=') => closer = Some(byte),
            (None, b'{') => closer = Some(b'}'),
            (None, b'[') => closer = Some(b']'),
            (None, b' ' | b'\t') => {
                words.push(Span::new(start, at));
                start = at + 1;
            }
            (None, _) => {}
        }
        previous = byte;
    }
    words.push(Span::new(start, meta.end));
    words
}

/// The ranges in `{1, 3-4}`, `ins={"Label":3-4}` or `highlight=3-4`.
fn marked_by(source: &str, word: Span) -> Vec<Marked> {
    let written = &source[word];
    let (name, value) = written.split_once('=').filter(|_| !written.starts_with('{')).unwrap_or(("", written));
    let braced = value.strip_prefix('{').and_then(|rest| rest.strip_suffix('}'));
    if !LINE_OPTIONS.contains(&name) || (name.is_empty() && braced.is_none()) {
        return Vec::new();
    }
    let list = braced.unwrap_or(value);
    let list =
        if braced.is_some() && list.starts_with(['"', '\'']) { list.rsplit(':').next().unwrap_or(list) } else { list };
    let mut start = word.end - usize::from(braced.is_some()) - list.len();
    let mut marked = Vec::new();
    for item in list.split(',') {
        let (first, last) = item.split_once('-').unwrap_or((item, item));
        let (Ok(first), Ok(last)) = (first.trim().parse(), last.trim().parse()) else { return Vec::new() };
        marked.push(Marked { first, last, span: text::trimmed(source, Span::at(start, item.len())) });
        start += item.len() + 1;
    }
    marked
}
