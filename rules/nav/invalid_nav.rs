use crate::{Finding, Rule, Severity, Site};

pub fn rule() -> Rule {
    Rule::site("invalid-nav", Severity::Error, include_str!("invalid_nav.md"), check)
}

fn check(site: &Site, findings: &mut Vec<Finding>) {
    for mut finding in site.layout().faults.iter().chain(&site.navigation.faults).filter_map(Finding::from_error) {
        finding.help.get_or_insert_with(|| "mend this file; its entries are not checked until then".to_owned());
        finding.label.get_or_insert_with(|| "here".to_owned());
        findings.push(finding);
    }
    findings.extend(site.navigation.rejected.iter().cloned());
}
