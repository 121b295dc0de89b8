use super::samples::{Failure, Grammar, ShellSlip, Slip, shell_slips};
use crate::page::fences::Fence;
use crate::page::languages;
use crate::{Finding, Page, Rule, Safety, Severity, Span, limits, path, text};

pub fn rule() -> Rule {
    Rule::page("invalid-code-sample", Severity::Warning, include_str!("invalid_code_sample.md"), check)
}

/// On the opening line, these say that the block shows two states of a file, or a fault.
const NOT_ONE_PROGRAM_OPTIONS: [&str; 5] = ["diff", "del=", "rem=", "expect_diagnostic", "invalid"];
/// In the code, these say the same, or that it is being typed.
const NOT_ONE_PROGRAM_MARKS: [&str; 9] =
    ["[!code --", "[!code error", "diff-remove", "^|", "@errors", "@noErrors", "❌", "SyntaxError", "yntax error"];

fn check(page: &Page, findings: &mut Vec<Finding>) {
    for fence in page.fences.iter().filter(|fence| fence.is_closed) {
        let Some((language, _)) = fence.language else { continue };
        if languages::family(language) == Some("sh") {
            findings.extend(in_shell(page, fence));
        }
        let Some(grammar) = Grammar::of(language) else { continue };
        if grammar == Grammar::Script {
            findings.extend(stray_semicolon(page, fence));
        }
        findings.extend(syntax_error(page, fence, grammar));
    }
}

fn in_shell(page: &Page, fence: &Fence) -> Vec<Finding> {
    let may_have_slip = ["\\", "export ", " -"].iter().any(|mark| text::find(fence.code, mark).is_some());
    if !may_have_slip || fence.code.len() > limits::SAMPLE_BYTES {
        return Vec::new();
    }
    let describe = |(slip, in_code): (ShellSlip, Span)| {
        let span = fence.in_page(page.text(), in_code);
        let (message, help, safety, right) = match slip {
            ShellSlip::SpaceAfterBackslash => {
                ("a space after `\\` ends this command early", "remove the space", Safety::Safe, String::new())
            }
            ShellSlip::MissingBackslash => {
                let continued = format!("{} \\", &fence.code[in_code]);
                ("this command ends before its next option", "end the line with `\\`", Safety::Unsafe, continued)
            }
            ShellSlip::SpacedAssignment => (
                "a space beside `=` keeps this variable from being set",
                "write `NAME=value`",
                Safety::Unsafe,
                "=".into(),
            ),
        };
        let finding = page.finding(span, message).label("fails in a shell").help(help);
        let ends_line = slip != ShellSlip::MissingBackslash || text::line_at(page.text(), span.end).end == span.end;
        if page.text()[span] == fence.code[in_code] && ends_line {
            finding.replace_with(safety, right)
        } else {
            finding
        }
    };
    shell_slips(fence.code).into_iter().map(describe).collect()
}

/// A formatter that leaves out semicolons puts one before a statement that starts with `<`. After
/// other statements it is needed.
fn stray_semicolon(page: &Page, fence: &Fence) -> Option<Finding> {
    let at = text::find(fence.code, ";<").filter(|&at| text::line_at(fence.code, at).start == at)?;
    let previous = fence.code[..at].lines().rfind(|line| !line.trim().is_empty() && !line.starts_with("//"));
    let ends_import = |line: &str| line.starts_with("import ") || line.starts_with("} from ");
    previous.is_none_or(ends_import).then(|| {
        let finding = page.finding(in_page(page, fence, at), "a stray `;` stands before the JSX in this sample");
        finding
            .label("left by a formatter")
            .help("remove it, and keep the formatter off this block or put the JSX in a component")
    })
}

fn syntax_error(page: &Page, fence: &Fence, grammar: Grammar) -> Option<Finding> {
    let code = fence.code;
    let failure = grammar.first_failure(code)?;
    if is_not_one_program(page, fence) || has_gap_near(code, failure.at) || is_alternative(code, failure.at) {
        return None;
    }
    let is_whole = grammar == Grammar::Script && code.lines().any(|line| line.starts_with("import "));
    let (slip, help) = match Slip::behind(&failure, grammar, code) {
        Some(Slip::Stray(_)) if !is_whole && may_end_excerpt(code, failure.at) => return None,
        Some(slip) => describe(slip),
        None if is_whole => describe_unmended(&failure, code)?,
        None => return None,
    };
    let finding = page.finding(in_page(page, fence, failure.at), format!("this sample does not parse: {slip}"));
    Some(finding.label("the parser stops here").help(help))
}

fn describe(slip: Slip) -> (String, String) {
    match slip {
        Slip::MissingComma => ("a comma is missing".into(), "put `,` after the item before this".into()),
        Slip::MissingCloser(closer) => (format!("a `{closer}` is missing"), format!("put `{closer}` here, or earlier")),
        Slip::WrongCloser(closer) => ("its brackets do not match".into(), format!("write `{closer}`")),
        Slip::Stray(mark) => (format!("it has a stray `{mark}`"), "remove it, or add what it belongs to".into()),
        Slip::MissingConst => ("its export declares nothing".into(), "write `export const`".into()),
        Slip::OpenString(quote) => ("a string is never closed".into(), format!("end it with `{quote}`")),
    }
}

fn is_not_one_program(page: &Page, fence: &Fence) -> bool {
    let (source, code) = (page.text(), fence.code);
    let extension = fence.title(source).map_or("", |(title, _)| path::extension(title));
    let is_other_language = !extension.is_empty() && !matches!(languages::family(extension), Some("js" | "json"));
    let is_diff_line = |line: &str| line.starts_with(['+', '-']);
    is_other_language
        || NOT_ONE_PROGRAM_OPTIONS.iter().any(|option| source[fence.meta].contains(option))
        || NOT_ONE_PROGRAM_MARKS.iter().any(|mark| code.contains(mark))
        || code.lines().any(is_diff_line)
}

/// Whether dots stand for left-out code on this line, or on the one before.
fn has_gap_near(code: &str, at: usize) -> bool {
    let line = text::line_at(code, at);
    let previous = text::line_at(code, code[..line.start].trim_end().len());
    let near = &code[previous.start.min(line.start)..line.end];
    let is_spread = |after: &str| after.starts_with(|c: char| c.is_alphabetic() || "_$([{".contains(c));
    near.contains('…') || near.split("...").skip(1).any(|after| !is_spread(after))
}

/// An excerpt may close, or go on with, what was opened above it.
fn may_end_excerpt(code: &str, at: usize) -> bool {
    let line = code[text::line_at(code, at)].trim_start();
    let is_last = code[at + 1..].trim().is_empty();
    code[at..].starts_with(',') || line.starts_with([')', ']', '}']) || (is_last && code[at..].starts_with(';'))
}

/// One key twice in a row, or a comment that starts with "or", shows two ways to write a thing.
fn is_alternative(code: &str, at: usize) -> bool {
    let line = text::line_at(code, at);
    let key = code[line].split_once(':').map(|(key, _)| key.trim());
    for previous in code[..line.start].lines().rev().map(str::trim).filter(|line| !line.is_empty()) {
        let Some(comment) = previous.strip_prefix("//") else {
            return key.is_some() && previous.split_once(':').map(|(key, _)| key.trim()) == key;
        };
        if comment.trim_start().split([' ', ':', ',']).next().is_some_and(|word| word.eq_ignore_ascii_case("or")) {
            return true;
        }
    }
    false
}

/// Only the failures that placeholders, fragments and proposed syntax seldom cause.
fn describe_unmended(failure: &Failure, code: &str) -> Option<(String, String)> {
    let found = code[failure.at..].chars().next()?;
    let starts_line = code[text::line_at(code, failure.at).start..failure.at].trim().is_empty();
    if failure.is_open_string(code) {
        return Some(describe(Slip::OpenString(found)));
    }
    if failure.message.starts_with("Expected `from`") && found.is_ascii_digit() {
        return Some(("a name starts with a digit".into(), "start it with a letter".into()));
    }
    let stops_in_list = failure.wants_comma && (starts_line || ")]};".contains(found));
    stops_in_list.then(|| ("a comma or a closing bracket is missing".into(), "check the list that is open here".into()))
}

/// The word or mark at an offset of the code.
fn in_page(page: &Page, fence: &Fence, at: usize) -> Span {
    let rest = &fence.code[at..];
    let word = rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(rest.len());
    fence.in_page(page.text(), Span::at(at, word.max(rest.chars().next().map_or(0, char::len_utf8))))
}
