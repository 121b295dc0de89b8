use rayon::prelude::*;

use super::{guess, rejected, repair};
use crate::proof::Verdict;
use crate::site::SiteLink;
use crate::site::target::{AnchorState, Target};
use crate::text::quoted;
use crate::{Finding, Rule, Safety, Severity, Site, suggest, url};

pub fn rule() -> Rule {
    Rule::site("broken-anchor", Severity::Error, include_str!("broken_anchor.md"), check)
}

fn check(site: &Site, findings: &mut Vec<Finding>) {
    let broken = site.checked_links().filter_map(|link| match &link.resolution.anchor {
        AnchorState::Missing(verdict) if !verdict.is_unchecked() => Some((link, verdict)),
        _ => None,
    });
    let judged = |(link, verdict): (SiteLink, &Verdict)| {
        let finding = report(site, link);
        // Another slugger respells the ids of every page, while a component adds to those of one.
        let page = link.resolution.target.page().filter(|_| finding.fix.is_none());
        let finding = finding.group(page.map_or("", |page| site.pages.get(page).path())).judged(verdict.clone());
        repair::follow_move(site, link, finding)
    };
    findings.par_extend(broken.collect::<Vec<_>>().into_par_iter().map(judged));
    findings.extend(site.checked_links().filter_map(|link| rejected::anchor(site, link)));
}

fn report(site: &Site, link: SiteLink) -> Finding {
    let parts = link.parts();
    let place = if parts.path.is_empty() { "this page".to_owned() } else { quoted(parts.path) };
    let finding = Finding::new(link.place(), format!("no anchor {} on {place}", quoted(parts.hash))).label(match &link
        .resolution
        .target
    {
        Target::Redirected(redirected) => format!("redirects to {}, which opens at its top", quoted(&redirected.url)),
        _ => "the page opens at its top".to_owned(),
    });
    let finding = Finding { gist: Some(parts.hash.to_owned()), ..finding };
    let Some(anchors) = link.resolution.target.page().map(|page| site.ids.of(page)) else {
        return finding.help("link to an id that the page has, or remove the anchor");
    };
    let fragment = parts.fragment();
    let Some(nearest) = anchors.nearest(&fragment) else {
        if let Some(fixed) = guess::for_anchor(site, link) {
            return repair::rewrite(site, finding.help(suggest::did_you_mean(&fixed)), link, Safety::Unsafe, &fixed);
        }
        let mut ids: Vec<(&crate::Span, &str)> =
            anchors.ids.iter().map(|(id, (_, span))| (span, id.as_str())).take(500).collect();
        ids.sort();
        return finding.help(match ids.len() {
            0 => "that page has no headings; remove the anchor".to_owned(),
            1..=6 => format!(
                "write {}, or remove the anchor",
                crate::text::alternatives(ids.iter().map(|(_, id)| format!("#{id}")))
            ),
            _ => "link to a heading that the page has, or remove the anchor".to_owned(),
        });
    };
    let hash = format!("#{}", url::encode(nearest.name));
    let finding = finding.help(suggest::did_you_mean(&hash));
    let fixed = [parts.origin, parts.path, parts.query, &hash].concat();
    // A repeated heading has the same id with a number, and may be the one that was meant.
    let is_repeated = anchors.ids.contains_key(&format!("{}-1", nearest.name));
    repair::rewrite(site, finding, link, Safety::safe_if(nearest.is_case_only && !is_repeated), &fixed)
}
