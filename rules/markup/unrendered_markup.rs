use super::passage;
use super::unrendered::{backticks, blocks, bold, links, prices};
use crate::{Finding, Page, Rule, Severity};

pub fn rule() -> Rule {
    Rule::page("unrendered-markup", Severity::Warning, include_str!("unrendered_markup.md"), check)
}

/// Rules out nearly every passage. Only `##`, `:::` and `import` have to start a line.
fn may_be_markup(text: &[u8]) -> bool {
    let starts_block = |line: &[u8]| [&b"##"[..], b":::", b"import "].iter().any(|start| line.starts_with(start));
    starts_block(text)
        || memchr::memchr3(b'`', b']', b'*', text).is_some()
        || memchr::memchr3(b'[', b'\n', b'\r', text).is_some()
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
}
