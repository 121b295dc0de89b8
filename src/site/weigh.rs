//! Weighs what a site's links show about code that cannot be read.

use std::collections::{BTreeMap, BTreeSet};

use rayon::prelude::*;

use super::evidence::Evidence;
use super::links::{Links, SiteLink};
use super::lookup::Referrer;
use super::model::Rewriting;
use super::rewriting;
use super::routes::Routes;
use super::scope::{Effect, Scope, Wanted};
use super::suggest::Suggester;
use super::target::Target;
use crate::page::edition;
use crate::page::links::Form;
use crate::proof::Verdict;
use crate::{path, url};

/// Fewer links than this show nothing.
const ENOUGH_LINKS: usize = 5;
/// The links that speak for something have to outnumber those against it by this much.
const MARGIN: usize = 4;

/// Weighs links that were resolved without any evidence, unless that of an `earlier` state holds.
pub fn evidence(links: &Links, earlier: Option<&Evidence>) -> Evidence {
    let layout = links.resolver.routes.layout();
    // A change that brings the first plugin has nothing earlier to be judged by.
    let earlier = earlier.filter(|earlier| earlier.has_unread_code == layout.may_rewrite_links);
    let evidence = earlier.cloned().unwrap_or_else(|| gather(links));
    Evidence { model: layout.model.clone(), renamed_sections: renamed_sections(links), ..evidence }
}

fn gather(links: &Links) -> Evidence {
    let layout = links.resolver.routes.layout();
    let mut evidence = Evidence {
        has_unread_code: layout.may_rewrite_links,
        refutes_defaults: refutes_defaults(links),
        refutes_host: layout.is_host_guessed && refutes_host(links),
        ..Evidence::default()
    };
    // A rewriting can mend only what misses.
    let may_mend = evidence.has_unread_code && links.all().any(|link| !link.resolution.target.is_found());
    let tried = if may_mend { &Rewriting::ALL[..] } else { &[] };
    let tallies: Vec<_> = tried.par_iter().map(|&rewriting| (rewriting, Tally::of(links, rewriting))).collect();
    for (rewriting, Tally { mended, broken, dead }) in tallies {
        if mended >= ENOUGH_LINKS && mended >= MARGIN * (broken + dead) {
            evidence.rewritings.push(rewriting);
        } else if mended > 0 && broken == 0 {
            evidence.possible_rewritings.push(rewriting);
        }
    }
    evidence
}

/// Whether evidence could change what is said of a link that works without it.
pub fn may_bear_on(routes: &Routes, link: SiteLink) -> bool {
    let (parts, layout) = (link.parts(), routes.layout());
    if !parts.origin.is_empty() {
        return link.resolution.target != Target::External;
    }
    if parts.path.is_empty() {
        return false;
    }
    // It may work in one page that shows it, and miss in another.
    let has_hosts = link.page.is_some_and(|page| !page.hosts.is_empty());
    // It is looked up again, at the URL that a browser asks for.
    let is_raw_embed = link.link.is_embed && link.link.form == Form::Attribute && !parts.path.starts_with('/');
    let referrer = Referrer { file: &link.file.path, page: link.page, url: "/" };
    let fits = |&rewriting: &Rewriting| {
        rewriting::apply(rewriting, routes, link.link, &url::decode(parts.path), referrer).is_some()
    };
    has_hosts || is_raw_embed || (layout.may_rewrite_links && Rewriting::ALL.iter().any(fits))
}

/// What a rewriting would do to the distinct links of its form.
#[derive(Default)]
struct Tally {
    mended: usize,
    /// They work as they are written, and would not.
    broken: usize,
    dead: usize,
}

impl Tally {
    fn of(links: &Links, rewriting: Rewriting) -> Self {
        let routes = &links.resolver.routes;
        let (mut tally, mut seen) = (Self::default(), BTreeSet::new());
        for link in links.all().filter(|link| link.parts().origin.is_empty() && !link.parts().path.is_empty()) {
            let Some((page, url)) = link.page.and_then(|page| Some((page, page.url()?))) else { continue };
            let (referrer, written) =
                (Referrer { file: &page.about.path, page: Some(page), url }, url::decode(link.parts().path));
            let Some(lookup) = rewriting::apply(rewriting, routes, link.link, &written, referrer) else { continue };
            let start = if written.starts_with('/') { "" } else { path::parent(referrer.file) };
            if !seen.insert((start, link.parts().path)) {
                continue;
            }
            let rewritten = lookup.follow(routes, &written);
            match (link.resolution.target.is_found(), rewritten.is_found()) {
                (false, true) => tally.mended += 1,
                (true, false) => tally.broken += 1,
                (false, false) if rewritten.is_dead() => tally.dead += 1,
                _ => {}
            }
        }
        tally
    }
}

fn distinct<'a>(links: impl Iterator<Item = SiteLink<'a>>) -> usize {
    links.map(|link| link.parts().path).collect::<BTreeSet<_>>().len()
}

fn refutes_defaults(links: &Links) -> bool {
    let routes = &links.resolver.routes;
    if routes.openings.iter().all(|opening| opening.reach.effect != Effect::Moves) {
        return false;
    }
    let missed =
        || links.all().filter(|link| matches!(link.resolution.target, Target::Missing(_, Verdict::Doubted(_))));
    let is_by_url = |link: &SiteLink| !link.parts().path.is_empty() && !path::is_markdown(link.parts().path);
    let found = distinct(links.all().filter(is_by_url).filter(|link| link.resolution.target.page().is_some()));
    // A setting may move only some pages, whose names then stand elsewhere. A few dead links show nothing.
    let suggester = Suggester::new(routes.clone());
    let has_namesake = |link: &SiteLink| suggester.namesakes(path::name(url::key(link.parts().path))).next().is_some();
    let (all, moved) = (distinct(missed()), distinct(missed().filter(has_namesake)));
    (all >= ENOUGH_LINKS && found < all) || (moved >= ENOUGH_LINKS && found < MARGIN * moved)
}

fn refutes_host(links: &Links) -> bool {
    let full = || links.all().filter(|link| !link.parts().origin.is_empty() && link.parts().path.len() > 1);
    let missed = distinct(full().filter(|link| link.resolution.target.is_dead()));
    missed > distinct(full().filter(|link| link.resolution.target.is_found()))
}

/// The top-level sections without pages whose links name the pages of another section. No plugin explains those.
pub fn renamed_sections(links: &Links) -> Vec<String> {
    let routes = &links.resolver.routes;
    if !routes.openings.iter().any(|opening| opening.reach.scope == Scope::EmptySections) {
        return Vec::new();
    }
    let base = &routes.layout().base;
    let mut sought: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
    for link in links.all().filter(|link| matches!(link.resolution.target, Target::Unchecked(_) | Target::Missing(..)))
    {
        let written = url::decode(link.parts().path);
        let url = url::join(if url::below(&written, base).is_some() { "" } else { base }, &written);
        let is_in_empty_section = routes
            .openings
            .iter()
            .find(|opening| routes.reaches(&opening.reach, Wanted::Url(&url)))
            .is_some_and(|opening| opening.reach.scope == Scope::EmptySections);
        let parts = url::below(&url, base).and_then(|inside| inside[1..].split_once('/'));
        if let Some((section, rest)) = parts.filter(|_| written.starts_with('/') && is_in_empty_section) {
            sought.entry(section.to_owned()).or_default().insert(rest.to_owned());
        }
    }
    let prefixes = sought.iter().map(|(section, rests)| (url::join(base, section), rests));
    prefixes.filter(|(prefix, rests)| was_renamed(routes, prefix, rests)).map(|(prefix, _)| prefix).collect()
}

/// Whether most of the URLs that miss below `prefix` are pages below one of its siblings.
pub fn was_renamed(routes: &Routes, prefix: &str, rests: &BTreeSet<String>) -> bool {
    let (parent, name) = (path::parent(prefix), path::name(prefix));
    if rests.len() < 3 || edition::is_locale(name) || edition::is_version(name) {
        return false;
    }
    let siblings: BTreeSet<&str> =
        routes.iter().filter_map(|(url, _)| url::below(url, parent)?.split('/').nth(1)).collect();
    siblings.into_iter().any(|sibling| {
        let moved = rests.iter().filter(|rest| routes.page_at(&url::join(&url::join(parent, sibling), rest)).is_some());
        2 * moved.count() > rests.len()
    })
}
