use rustc_hash::FxHashMap;

use crate::site::redirects::{Redirect, RedirectKind};
use crate::site::resolve::Target;
use crate::text::{Place, quoted};
use crate::{Finding, Rule, Severity, Site, suggest, url};

pub fn rule() -> Rule {
    Rule::site("broken-redirect", Severity::Error, include_str!("broken_redirect.md"), check)
}

fn check(site: &Site, findings: &mut Vec<Finding>) {
    let redirects = &site.layout().redirects;
    findings.extend(redirects.faults.iter().filter_map(Finding::from_error));
    // The links that end at a dead redirect are its other places, not faults of their own.
    let mut users: FxHashMap<usize, Vec<Place>> = FxHashMap::default();
    for link in site.checked_links().filter(|_| !redirects.is_empty()) {
        if let Target::Redirected(redirected) = &link.resolution.target {
            redirected.hops.iter().for_each(|&hop| users.entry(hop).or_default().push(link.place()));
        }
    }
    for (index, redirect) in redirects
        .all
        .iter()
        .enumerate()
        .filter(|(_, redirect)| redirect.kind != RedirectKind::Rewrite && redirect.has_fixed_target())
    {
        let links = users.remove(&index).unwrap_or_default();
        findings.extend(report(site, index, redirect).map(|finding| {
            links.into_iter().fold(finding, |finding, link| finding.related(link, "this link ends there"))
        }));
    }
}

fn report(site: &Site, index: usize, redirect: &Redirect) -> Option<Finding> {
    let parts = Some(url::Parts::of(&redirect.to)).filter(|parts| parts.origin.is_empty())?;
    let (target, from, to) =
        (url::join("", &url::decode(parts.path)), quoted(&redirect.from), quoted(redirect.to_place.text()));
    let end = match site.at_url(&target) {
        Target::Redirected(redirected) if redirected.hops == [index] && redirected.end.is_some() => redirected.end?,
        other => other,
    };
    match end {
        // A whole section without pages may be an integration's, or another site's on this host.
        Target::Missing(_) if redirect.may_leave_site && !site.has_routes_below(crate::path::parent(&target)) => None,
        Target::Missing(_) => {
            let finding = Finding::new(
                redirect.to_place.clone(),
                format!("the redirect from {from} leads to {to}, where there is no page"),
            )
            .label("not found");
            let nearest = site.nearest_route(&target).and_then(|page| site.page(page).url());
            let nearest = nearest.map(|url| suggest::did_you_mean(url::below(url, &redirect.base).unwrap_or(url)));
            Some(finding.help(nearest.unwrap_or_else(|| "point it at a page that exists, or remove it".to_owned())))
        }
        // Going round from here passes every redirect of the loop; the first in the file reports it.
        Target::Redirected(redirected)
            if redirected.end.is_none()
                && redirected.hops.iter().min() == Some(&index)
                && redirected.hops.last() == Some(&index) =>
        {
            let finding =
                Finding::new(redirect.to_place.clone(), format!("the redirect from {from} to {to} is part of a loop"))
                    .label("leads back to its source");
            let others = redirected
                .hops
                .iter()
                .filter(|hop| **hop != index)
                .map(|&hop| site.layout().redirects.all[hop].to_place.clone());
            Some(others.fold(finding.help("point one of them at a page"), |finding, other| {
                finding.related(other, "by way of this one")
            }))
        }
        _ => None,
    }
}
