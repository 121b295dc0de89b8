use super::passage;
use super::unrendered::{backticks, blocks, bold, foreign, links, prices};
use crate::{Finding, Page, Rule, Severity};

pub fn rule() -> Rule {
    Rule::page("unrendered-markup", Severity::Warning, include_str!("unrendered_markup.md"), check)
}

/// Rules out nearly every passage. A formula starts with its `$`.
fn may_be_markup(text: &[u8]) -> bool {
    let starts_block = |line: &[u8]| {
        let indent = line.iter().take_while(|byte| matches!(byte, b'>' | b' ' | b'\t')).count();
        [&b"##"[..], b":::", b"import ", b"$"].iter().any(|start| line[indent..].starts_with(start))
    };
    starts_block(text)
        || memchr::memchr3(b'`', b']', b'*', text).is_some()
        || memchr::memchr3_iter(b'[', b'\n', b'\r', text).any(|at| text[at] == b'[' || starts_block(&text[at + 1..]))
}

fn check(page: &Page, findings: &mut Vec<Finding>) {
    if !page.has_known_syntax() {
        return;
    }
    let mut callouts = blocks::Callouts::default();
    passage::for_each(page, may_be_markup, |passage| {
        callouts.note(passage);
        blocks::check(page, passage, findings);
        prices::check(page, passage, findings);
        // After a stray backtick, code shows as text, and its marks are no faults of their own.
        if let Some(finding) = backticks::check(page, passage) {
            return findings.push(finding);
        }
        links::check(page, passage, findings);
        findings.extend(bold::check(page, passage));
    });
    callouts.check(page, findings);
    foreign::check(page, findings);
}
