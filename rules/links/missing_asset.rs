use super::{doubted, repair};
use crate::site::resolve::Target;
use crate::{Finding, Rule, Severity, Site};

pub fn rule() -> Rule {
    Rule::site("missing-asset", Severity::Error, include_str!("missing_asset.md"), check)
}

fn check(site: &Site, findings: &mut Vec<Finding>) {
    for link in site.checked_links().filter(|link| link.link.is_embed) {
        if let Target::Missing(sought) = &link.resolution.target {
            findings.push(repair::missing(site, link, sought, "file"));
        }
        findings.extend(doubted::report(site, link, "file"));
    }
}
