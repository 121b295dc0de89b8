use rustc_hash::FxHashSet;

use super::template::{self, braces, tags};
use crate::page::anchors;
use crate::text::quoted;
use crate::{Finding, Page, Rule, Severity};

pub fn rule() -> Rule {
    Rule::page("invalid-template", Severity::Error, include_str!("invalid_template.md"), check)
}

fn check(page: &Page, findings: &mut Vec<Finding>) {
    if !page.syntax.vue {
        return;
    }
    let parts = template::parts(page);
    tags::check(page, &parts, findings);
    braces::check(page, &parts, findings);
    repeated_ids(page, findings);
}

fn repeated_ids(page: &Page, findings: &mut Vec<Finding>) {
    let mut seen = FxHashSet::default();
    for heading in &page.headings {
        if let Some(id) = anchors::explicit_id(&page.text()[heading.span], "{", "}").filter(|id| !seen.insert(*id)) {
            let finding = page.finding(heading.span, format!("two headings have the id {}", quoted(id)));
            findings.push(finding.label("the build stops here").help("give each an id of its own"));
        }
    }
}
