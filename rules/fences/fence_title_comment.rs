use crate::finding::Edit;
use crate::page::fences::Fence;
use crate::page::languages;
use crate::text::{self, quoted};
use crate::{Finding, Page, Rule, Safety, Severity, Span, path};

pub fn rule() -> Rule {
    Rule::page("fence-title-comment", Severity::Warning, include_str!("fence_title_comment.md"), check).opt_in()
}

fn check(page: &Page, findings: &mut Vec<Finding>) {
    findings.extend(
        page.fences.iter().filter(|fence| fence.title(page.text()).is_none()).filter_map(|fence| report(page, fence)),
    );
}

fn file_name(line: &str) -> Option<&str> {
    let comments = [("//", ""), ("#", ""), ("--", ""), ("/*", "*/"), ("{/*", "*/}"), ("<!--", "-->")];
    let inner = comments.iter().find_map(|(open, close)| line.trim().strip_prefix(open)?.strip_suffix(close))?.trim();
    let name =
        ["File:", "file:", "filename:"].iter().find_map(|label| inner.strip_prefix(label)).unwrap_or(inner).trim();
    let extension = path::extension(name);
    let is_file = languages::family(extension).is_some()
        || matches!(extension, "astro" | "vue" | "svelte" | "txt" | "ini")
        || path::name(name).starts_with(".env");
    let is_plain = name.chars().all(|c| c.is_alphanumeric() || "./_-@~+$[]()".contains(c));
    (is_file && is_plain && !languages::is_product_name(name)).then_some(name)
}

fn report(page: &Page, fence: &Fence) -> Option<Finding> {
    let source = page.text();
    let mut lines = fence.code.lines();
    let name = file_name(lines.next()?).filter(|_| !page.profile.title_option.is_empty())?;
    // A block that shows several files names each in a comment.
    if lines.clone().any(|line| file_name(line).is_some()) || lines.clone().all(|line| line.trim().is_empty()) {
        return None;
    }
    let line = text::line_at(source, fence.body.start);
    let option = format!("{}=\"{name}\"", page.profile.title_option);
    let finding = page.finding(
        Span::at(line.start + source[line].find(name)?, name.len()),
        format!("the file name {} is in a comment", quoted(name)),
    );
    let finding =
        finding.label("readers copy this with the code").help(format!("write `{option}` on the opening line"));
    // Line numbers in the options would point one line too far down.
    if fence.language.is_none() || source[fence.meta].contains(|c: char| c.is_ascii_digit()) {
        return Some(finding);
    }
    let mut end = text::next_line(source, line.end);
    if lines.next().is_some_and(|line| line.trim().is_empty()) {
        end = text::next_line(source, end);
    }
    let opening = Span::new(fence.info.end, line.start);
    let moved = Edit::new(
        page.file.place(Span::new(opening.start, end)),
        format!(" {option}{}", source[opening].trim_start_matches([' ', '\t'])),
    );
    Some(finding.edits(Safety::Unsafe, vec![moved]))
}
