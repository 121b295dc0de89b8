//! Links that miss, unless code that cannot be read leads them to a page.

use super::repair;
use crate::finding::Fix;
use crate::site::SiteLink;
use crate::site::target::Target;
use crate::{Finding, Safety, Site};

/// `noun` is what the link should have led to.
pub fn report(site: &Site, link: SiteLink, noun: &str) -> Option<Finding> {
    let Target::Missing(sought, crate::proof::Verdict::Doubted(reason)) = &link.resolution.target else { return None };
    let finding = repair::missing(site, link, sought, noun);
    let remedy = reason.setting.map_or_else(String::new, |key| format!("; `{key}` settles it"));
    Some(Finding {
        is_doubted: true,
        label: Some(format!("not found, though {}{remedy}", reason.cause)),
        fix: finding.fix.clone().map(|fix| Fix { safety: Safety::Unsafe, ..fix }),
        ..finding
    })
}
