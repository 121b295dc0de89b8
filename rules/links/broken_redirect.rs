use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::proof::Verdict;
use crate::redirects::Redirect;
use crate::site::PageId;
use crate::site::server::Server;
use crate::site::target::{AnchorState, Redirected, Target};
use crate::text::{Place, quoted};
use crate::{Finding, Rule, Safety, Severity, Site, path, suggest, url};

pub const NAME: &str = "broken-redirect";

pub fn rule() -> Rule {
    Rule::site(NAME, Severity::Error, include_str!("broken_redirect.md"), check)
}

fn check(site: &Site, findings: &mut Vec<Finding>) {
    if !site.checks_all_files() {
        return;
    }
    let redirects = &site.layout().redirects;
    findings.extend(redirects.faults.iter().filter_map(Finding::from_error));
    // The links that end at a dead redirect are its other places, not faults of their own.
    let mut users: FxHashMap<usize, Vec<Place>> = FxHashMap::default();
    for link in site.checked_links().filter(|_| !redirects.is_empty()) {
        if let Target::Redirected(redirected) = &link.resolution.target {
            redirected.hops.iter().for_each(|&hop| users.entry(hop).or_default().push(link.place()));
        }
    }
    let mut hiding = hidden_pages(site);
    for (index, redirect) in redirects.all.iter().enumerate() {
        let finding = match redirect.fixed_target(&site.layout().base) {
            Some(target) => report(site, index, redirect, &target).or_else(|| report_dropped(site, redirect)),
            None => hiding.remove(&index).or_else(|| report_stem(site, redirect)),
        };
        let links = users.remove(&index).unwrap_or_default();
        findings.extend(finding.map(|finding| {
            links.into_iter().fold(finding, |finding, link| finding.related(link, "this link ends there"))
        }));
    }
}

fn report(site: &Site, index: usize, redirect: &Redirect, target: &str) -> Option<Finding> {
    let parts = Some(url::Parts::of(target)).filter(|parts| parts.origin.is_empty())?;
    let target = Server(&site.routes).requested(parts.path, false);
    match Server(&site.routes).at_url(&target) {
        Target::Missing(_, mut verdict) => {
            if let Some(precedent) = &site.precedent {
                verdict = precedent.on_url(&site.routes, &target, verdict);
            }
            let group = site.routes.empty_prefix(url::key(&target));
            let finding = no_page(site, redirect, url::key(&target)).group(group).judged(verdict);
            Some(follow_move(site, redirect, &target, finding))
        }
        Target::Redirected(way) if way.end.is_none() => report_loop(site, index, &way),
        Target::Page(page) if !parts.hash.is_empty() => no_anchor(site, redirect, page, parts),
        _ => None,
    }
}

fn report_dropped(site: &Site, redirect: &Redirect) -> Option<Finding> {
    let source = redirect.literal_source().filter(|_| redirect.is_dropped_at_page)?;
    let page = Some(site.pages.get(site.routes.page_at(source)?)).filter(|page| page.url() == Some(&redirect.from))?;
    let message = format!("the redirect from {} starts at a page, so the build drops it", quoted(&redirect.from));
    let help = format!("remove the redirect, or {}", quoted(page.path()));
    Some(Finding::new(redirect.to_place.clone(), message).label("never followed").help(help).warning())
}

fn no_anchor(site: &Site, redirect: &Redirect, page: PageId, target: url::Parts) -> Option<Finding> {
    let AnchorState::Missing(verdict) = site.ids.state(page, &target.fragment()) else { return None };
    let message = format!(
        "the redirect from {} leads to the anchor {}, which its page lacks",
        quoted(&redirect.from),
        quoted(target.hash)
    );
    let nearest =
        site.ids.of(page).nearest(&target.fragment()).map(|id| suggest::did_you_mean(&format!("#{}", id.name)));
    let help = nearest.unwrap_or_else(|| "name a heading that the page has, or remove the anchor".to_owned());
    Some(
        Finding::new(redirect.to_place.clone(), message)
            .label("the page opens at its top")
            .help(help)
            .group("")
            .judged(verdict),
    )
}

fn follow_move(site: &Site, redirect: &Redirect, target: &str, finding: Finding) -> Finding {
    let Some(moved) = site.moves().and_then(|moves| moves.of_url(target)) else { return finding };
    let Some(new_url) = moved.target.page().and_then(|page| site.pages.get(page).url()) else { return finding };
    // A page that moves back to the redirect's source needs it removed.
    let edit = redirect.retargeted(url::key(new_url));
    let is_return = redirect.literal_source().map(url::key) == Some(url::key(new_url));
    finding.following_move(&moved.cause, &edit.text.clone(), (!is_return).then_some(edit))
}

fn no_page(site: &Site, redirect: &Redirect, target: &str) -> Finding {
    let (from, to) = (quoted(&redirect.from), quoted(redirect.to_place.text()));
    if target.contains(":splat") {
        return Finding::new(
            redirect.to_place.clone(),
            format!("the redirect from {from} has no splat to put in {to}"),
        )
        .label("taken as it stands")
        .help("on this host, `*` is a splat only at the end of a source, or as a whole segment")
        .advice();
    }
    let nearest = site.suggester.nearest_route(target).and_then(|page| site.pages.get(page).url());
    let is_elsewhere = |url: &&str| redirect.literal_source().map(url::key) != Some(url::key(url));
    let edits = nearest.filter(is_elsewhere).map(|url| redirect.retargeted(url::key(url))).into_iter().collect();
    let nearest = nearest.map(|url| suggest::did_you_mean(url::below(url, &redirect.base).unwrap_or(url)));
    Finding::new(redirect.to_place.clone(), format!("the redirect from {from} leads to {to}, where there is no page"))
        .label("not found")
        .help(nearest.unwrap_or_else(|| "point it at a page that exists, or remove it".to_owned()))
        .edits(Safety::Unsafe, edits)
}

/// Going round from a redirect's target passes every redirect of the loop. The first in the file reports it.
fn report_loop(site: &Site, index: usize, way: &Redirected) -> Option<Finding> {
    let (all, base) = (&site.layout().redirects.all, &site.layout().base);
    let first = way.hops.iter().filter(|hop| all[**hop].fixed_target(base).is_some()).min();
    if first != Some(&index) || way.hops.last() != Some(&index) {
        return None;
    }
    let (from, to) = (quoted(&all[index].from), quoted(all[index].to_place.text()));
    let finding =
        Finding::new(all[index].to_place.clone(), format!("the redirect from {from} to {to} is part of a loop"))
            .label("leads back to its source")
            .help("point one of them at a page");
    let others = way.hops.iter().filter(|hop| **hop != index).map(|&hop| all[hop].to_place.clone());
    Some(others.fold(finding, |finding, other| finding.related(other, "by way of this one")))
}

/// `/old* /new:splat` is dead if no URL starts with `/new`.
fn report_stem(site: &Site, redirect: &Redirect) -> Option<Finding> {
    let (stem, layout) = (Server(&site.routes).requested(redirect.target_stem()?, false), site.layout());
    if !Server(&site.routes).at_url(&stem).is_dead() {
        return None;
    }
    let starts_a_file = |public: &String| {
        let start = path::join(public, url::below(&stem, &layout.base).unwrap_or(&stem));
        site.files.names(path::parent(&start)).iter().any(|name| name.starts_with(path::name(&start)))
    };
    let is_used = site.routes.iter().any(|(url, _)| url.starts_with(&stem))
        || layout.dynamic_routes.iter().any(|route| route.url.starts_with(&stem))
        || layout.redirects.all.iter().any(|other| other.from.starts_with(&stem))
        || layout.public.iter().any(starts_a_file);
    (!is_used).then(|| no_page(site, redirect, &stem))
}

/// A finding for each redirect with parameters that takes readers from a page to nowhere.
fn hidden_pages(site: &Site) -> BTreeMap<usize, Finding> {
    let (all, mut findings) = (&site.layout().redirects.all, BTreeMap::new());
    if !all.iter().any(|redirect| redirect.beats_pages && redirect.is_pattern()) {
        return findings;
    }
    let mut urls: Vec<&str> = site.routes.iter().map(|(url, _)| url).collect();
    urls.sort_unstable();
    for url in urls {
        let own =
            site.routes.page_at(url).and_then(|page| site.pages.get(page).url()).filter(|own| url::key(own) == url);
        let Target::Redirected(way) = Server(&site.routes).at_url(own.unwrap_or(url)) else { continue };
        let fate = match way.end {
            None => "into a loop".to_owned(),
            Some(Target::Missing(_, Verdict::Proven)) => {
                format!("to {}, where there is no page", quoted(&way.url))
            }
            Some(_) => continue,
        };
        let redirect = &all[way.hops[0]];
        findings.entry(way.hops[0]).or_insert_with(|| {
            let message =
                format!("the redirect from {} leads from the page {} {fate}", quoted(&redirect.from), quoted(url));
            Finding::new(redirect.to_place.clone(), message)
                .label("is tried before the page")
                .help("narrow the source, so that it leaves the page alone")
        });
    }
    findings
}
