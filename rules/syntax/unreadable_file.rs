use crate::text::SourceFile;
use crate::{Finding, Rule, Severity, Site, Span, path};

pub fn rule() -> Rule {
    Rule::site("unreadable-file", Severity::Error, include_str!("unreadable_file.md"), check)
}

fn check(site: &Site, findings: &mut Vec<Finding>) {
    for (page, refusal) in site.checked_pages().filter_map(|page| Some((page, page.facts.body.refusal.as_ref()?))) {
        let finding =
            page.finding(Span::at(refusal.offset, 1), format!("this page cannot be checked: {}", refusal.reason));
        findings.push(finding.help("make it a readable text file within the limits, or add it to `exclude`"));
    }
    for (folder, reason) in site
        .files
        .skipped()
        .iter()
        .filter(|(folder, _)| site.layout().mounts.iter().any(|mount| path::is_within(folder, &mount.folder)))
    {
        let finding =
            Finding::new(SourceFile::new(folder, "").top(), format!("this folder cannot be checked: {}", reason.0));
        findings.push(finding.help("make it readable, or add it to `exclude`"));
    }
}
