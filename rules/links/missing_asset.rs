use super::{malformed, repair};
use crate::page::links::{Form, Link};
use crate::site::SiteLink;
use crate::site::scope::LinkScope;
use crate::site::target::Target;
use crate::text::quoted;
use crate::{Finding, Rule, Severity, Site, proof, url};

pub fn rule() -> Rule {
    Rule::site("missing-asset", Severity::Error, include_str!("missing_asset.md"), check)
}

fn check(site: &Site, findings: &mut Vec<Finding>) {
    for link in site.checked_links().filter(|link| link.link.is_embed) {
        if let Target::Missing(sought, verdict) = &link.resolution.target
            && !verdict.is_unchecked()
        {
            findings.push(repair::missing(site, link, sought, verdict, "file"));
        }
        findings.extend(malformed::report(site, link));
        findings.extend(unbundled(site, link));
    }
}

/// A raw tag's relative `src` reaches the browser as it is, and the file beside the page is not served.
fn unbundled(site: &Site, link: SiteLink) -> Option<Finding> {
    let (layout, parts) = (site.layout(), link.parts());
    let is_raw = link.link.form == Form::Attribute && parts.origin.is_empty() && !parts.path.starts_with('/');
    if !is_raw || !layout.leaves_raw_embeds || !matches!(link.resolution.target, Target::File(_)) {
        return None;
    }
    let mut asked_for = None;
    for referrer in site.resolver().referrers(&link.file.path, link.page) {
        let address = url::resolve(referrer.url, parts.path);
        let in_browser = Link { url: address.as_str().into(), ..*link.link };
        if !site.resolver().resolve_from(&in_browser, referrer).target.is_dead() {
            return None;
        }
        asked_for.get_or_insert(address);
    }
    let finding = Finding::new(link.place(), format!("the build does not ship {}", quoted(parts.path)))
        .label(format!("the browser asks for {}", quoted(&asked_for?)))
        .help("write a Markdown image, import the file, or move it to the public folder");
    Some(finding.group("").judged(proof::judge(&layout.link_openings, |scope| *scope == LinkScope::Rewritable)))
}
