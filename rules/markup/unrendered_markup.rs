use std::sync::LazyLock;

use super::passage::{self, Signs};
use super::unrendered::{backticks, blocks, bold, links, prices};
use crate::{Finding, Page, Rule, Severity};

pub fn rule() -> Rule {
    Rule::page("unrendered-markup", Severity::Warning, include_str!("unrendered_markup.md"), check)
}

static SIGNS: LazyLock<Signs> = LazyLock::new(|| Signs::new(r"[`\[\]]|\*\*|##|:::|import ").expect("a valid pattern"));

fn check(page: &Page, findings: &mut Vec<Finding>) {
    if !page.has_known_syntax() {
        return;
    }
    let mut callouts = blocks::Callouts::default();
    passage::for_each(page, &SIGNS, |passage| {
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
