use super::repair;
use crate::page::links::Link;
use crate::site::respell::respell;
use crate::site::target::Target;
use crate::text::quoted;
use crate::{Finding, Rule, Safety, Severity, Site};

pub fn rule() -> Rule {
    Rule::site("absolute-self-link", Severity::Warning, include_str!("absolute_self_link.md"), check)
}

fn check(site: &Site, findings: &mut Vec<Finding>) {
    for link in site.checked_links().filter(|link| {
        matches!(link.resolution.target, Target::Page(_) | Target::File(_)) && !link.resolution.anchor.is_reported()
    }) {
        let parts = link.parts();
        // Where the address is also the link's text, the reader is meant to see it.
        if parts.host().is_empty() || is_bare(link.file.text(), link.link) {
            continue;
        }
        // A README is read on a forge or in a registry, where only the full URL works.
        if link.page.is_some_and(|page| site.layout().is_beside_site(&page.about)) {
            continue;
        }
        let local = Link { url: link.link.url[parts.origin.len()..].into(), ..link.link.clone() };
        let Some(path) = respell(site.resolver(), &local, &link.file.path, link.page, &link.resolution.target)
            .filter(|path| !path.is_empty())
        else {
            continue;
        };
        let fixed = [&path, parts.query, parts.hash].concat();
        let finding = Finding::new(link.place(), format!("{} is a full URL to this site", quoted(&link.link.url)))
            .label("leaves previews and local builds")
            .advice();
        findings.push(repair::rewrite(
            site,
            finding.help(format!("write {}", quoted(&fixed))),
            link,
            Safety::Unsafe,
            &fixed,
        ));
    }
}

fn is_bare(source: &str, link: &Link) -> bool {
    link.form == crate::page::links::Form::Inline && !source[..link.span.start].trim_end().ends_with("](")
}
