use super::{repair, trailing_slash};
use crate::redirects::RedirectKind;
use crate::site::SiteLink;
use crate::site::target::{Redirected, Target};
use crate::text::quoted;
use crate::{Finding, Rule, Safety, Severity, Site, path, url};

pub fn rule() -> Rule {
    Rule::site("redirected-link", Severity::Warning, include_str!("redirected_link.md"), check)
}

fn check(site: &Site, findings: &mut Vec<Finding>) {
    for link in site.checked_links() {
        if let Target::Redirected(redirected) = &link.resolution.target {
            findings.extend(report(site, link, redirected));
        }
    }
}

/// A dead end is the redirect's fault. A temporary redirect, or a short link to another site, is there to be used.
fn report(site: &Site, link: SiteLink, redirected: &Redirected) -> Option<Finding> {
    let end = redirected.end.as_ref().filter(|end| matches!(end, Target::Page(_) | Target::File(_) | Target::Route))?;
    if let Some(finding) = leads_nowhere(site, link, redirected) {
        return Some(finding);
    }
    let is_permanent = |hop: &usize| site.layout().redirects.all[*hop].kind == RedirectKind::Permanent;
    redirected.hops.first().filter(|first| is_permanent(first))?;
    let (old, new) = (link.parts(), url::Parts::of(&redirected.url));
    let respelled = trailing_slash::respell(site, link, end);
    let is_lasting = redirected.hops.iter().all(is_permanent) && !redirected.varies;
    let is_certain = is_lasting && (respelled.is_some() || site.layout().base.is_empty());
    // A browser keeps the link's anchor unless the redirect names one.
    let or_old = |new: &str, old: &str| if new.is_empty() { old } else { new }.to_owned();
    let fixed = [
        old.origin.to_owned(),
        repair::with_slash_of(new.path, respelled.unwrap_or_else(|| new.path.to_owned())),
        or_old(new.query, old.query),
        or_old(new.hash, old.hash),
    ]
    .concat();
    let finding = Finding::new(link.place(), format!("{} works only through a redirect", quoted(old.path)))
        .label("has moved")
        .help(format!("write {}", quoted(&fixed)));
    let is_dead = |parts: url::Parts| {
        parts.hash.len() > 1 && end.page().is_some_and(|page| site.ids.state(page, &parts.fragment()).is_reported())
    };
    Some(repair::rewrite(site, finding, link, Safety::safe_if(is_certain && !is_dead(old) && !is_dead(new)), &fixed))
}

/// A redirect to the home page, or back to the link's own, stands in for a page that is gone.
fn leads_nowhere(site: &Site, link: SiteLink, redirected: &Redirected) -> Option<Finding> {
    let page = redirected.end.as_ref()?.page().map(|page| site.pages.get(page));
    let has_anchor = !link.parts().hash.is_empty() || redirected.url.contains('#');
    let name = path::stem(url::key(link.parts().path));
    let is_home = url::key(url::Parts::of(&redirected.url).path) == url::key(&site.layout().base);
    let place = if is_home && !matches!(name, "" | "index" | "home") {
        "the home page"
    } else if !has_anchor && page.is_some_and(|page| page.about.path == link.file.path) {
        "this page"
    } else {
        return None;
    };
    let finding = Finding::new(link.place(), format!("{} only redirects to {place}", quoted(link.parts().path)));
    Some(finding.label("has no page").help("link to the page that took its place, or remove the link"))
}
