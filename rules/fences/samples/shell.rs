//! The slips that split a shell command, or keep a variable from being set.

use crate::Span;
use crate::text;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ShellSlip {
    /// The span is the white space after the `\`.
    SpaceAfterBackslash,
    /// The span is the last word of the line that lacks one.
    MissingBackslash,
    /// The span is the `=` with its spaces.
    SpacedAssignment,
}

/// Their options are often spread over lines, so one of those that stands alone is no output of `--help`.
const LONG_COMMANDS: [&str; 2] = ["curl ", "docker run "];

/// The first slip of each command, as a span of `code`.
pub fn shell_slips(code: &str) -> Vec<(ShellSlip, Span)> {
    let lines: Vec<Span> = text::lines_from(code, 0).collect();
    let (mut slips, mut quote) = (Vec::new(), None);
    let (mut is_continued, mut is_reported, mut is_long) = (false, false, false);
    for (index, line) in lines.iter().enumerate() {
        let (written, next) = (&code[*line], lines.get(index + 1).map_or("", |next| &code[*next]));
        if !is_continued && quote.is_none() {
            is_reported &= is_option(written);
            is_long = LONG_COMMANDS.iter().any(|command| written.trim_start_matches(['$', ' ']).starts_with(command));
        }
        let starts_in_quote = quote.is_some();
        let command = without_comment(written, &mut quote);
        // What follows is the input of a command, or a diff of two.
        if command.contains("<<") || written.starts_with("+ ") {
            break;
        }
        let (trimmed, is_whole) = (command.trim_end(), command.len() == written.len() && quote.is_none());
        let end = line.start + trimmed.len();
        let slip = if starts_in_quote && quote.is_some() {
            None
        } else if is_whole && trimmed.ends_with(" \\") && trimmed != written && !next.trim().is_empty() {
            Some((ShellSlip::SpaceAfterBackslash, Span::new(end, line.end)))
        } else if is_whole && lacks_backslash(trimmed, next, is_continued || is_long) {
            Some((ShellSlip::MissingBackslash, Span::new(end - trimmed.rsplit(' ').next().map_or(0, str::len), end)))
        } else {
            spaced_assignment(command).map(|span| (ShellSlip::SpacedAssignment, span.shifted(line.start)))
        };
        // Each space after a `\` has its own fix.
        slips.extend(slip.filter(|(slip, _)| !is_reported || *slip == ShellSlip::SpaceAfterBackslash));
        is_reported |= slip.is_some();
        is_continued = trimmed.ends_with('\\') || (starts_in_quote && quote.is_some() && is_continued);
    }
    slips
}

/// `quote` is the one that is open at the line's start, and then at its end.
fn without_comment<'a>(line: &'a str, quote: &mut Option<u8>) -> &'a str {
    let mut bytes = line.bytes().enumerate();
    while let Some((at, byte)) = bytes.next() {
        match (byte, *quote) {
            (b'\\', None | Some(b'"')) => drop(bytes.next()),
            (b'#', None) if at == 0 || line[..at].ends_with([' ', '\t']) => return &line[..at],
            (b'"' | b'\'', None) => *quote = Some(byte),
            (_, Some(open)) if byte == open => *quote = None,
            _ => {}
        }
    }
    line
}

/// `-H` or `--header`, but no item of a list, and no line of help with its description.
fn is_option(line: &str) -> bool {
    let line = line.trim();
    let name = line.strip_prefix("--").or(line.strip_prefix('-')).unwrap_or_default();
    name.starts_with(|c: char| c.is_ascii_alphabetic()) && !line.trim_end_matches(['\\', ' ']).contains("  ")
}

fn lacks_backslash(line: &str, next: &str, is_spread_over_lines: bool) -> bool {
    let goes_on_anyway = line.ends_with(['\\', '|', '&', '(', '`', '^', ':']) || line.ends_with("...");
    let is_part = is_spread_over_lines || next.trim_end().ends_with(" \\");
    is_part && is_option(next) && next.starts_with([' ', '\t']) && !line.trim().is_empty() && !goes_on_anyway
}

/// `export NAME = value`, which exports `NAME` as it was and fails on `=`.
fn spaced_assignment(command: &str) -> Option<Span> {
    let name = command.trim_start_matches(['$', ' ']).strip_prefix("export ")?;
    let after_name = name.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '_');
    let value = after_name.strip_prefix(" =")?.trim_start_matches(' ');
    let is_script = name.starts_with("default ") || value.starts_with(['{', '(']);
    (after_name.len() < name.len() && !is_script)
        .then(|| Span::new(command.len() - after_name.len(), command.len() - value.len()))
}
