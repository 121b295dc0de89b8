//! Chooses between readings of a site by the links that resolve under each. Links that miss have no say.

use std::collections::{BTreeMap, BTreeSet};

use rayon::prelude::*;

use super::evidence::Evidence;
use super::links::{Links, SiteLink};
use super::lookup::Referrer;
use super::model::Rewriting;
use super::rewriting;
use super::routes::Routes;
use super::target::{Sought, Target};
use super::thresholds::{ENOUGH_FOR_SECTION, ENOUGH_LINKS, MARGIN};
use crate::page::edition;
use crate::page::links::Form;
use crate::proof::Verdict;
use crate::{path, url};

/// Weighs links that were resolved without any evidence, unless that of an `earlier` state holds.
pub fn evidence(links: &Links, earlier: Option<&Links>) -> Evidence {
    let may_rewrite = |links: &Links| links.resolver.routes.layout().may_rewrite_links();
    // A change that brings the first plugin has nothing earlier to be judged by.
    let evidence = match earlier.filter(|earlier| may_rewrite(earlier) == may_rewrite(links)) {
        Some(earlier) => earlier.resolver.evidence.clone(),
        None if may_rewrite(links) => rewritings(links),
        None => Evidence::default(),
    };
    Evidence { renamed_sections: renamed_sections(links), ..evidence }
}

fn rewritings(links: &Links) -> Evidence {
    let mut evidence = Evidence::default();
    if links.all().all(|link| link.resolution.target.is_found()) {
        return evidence;
    }
    let tallies: Vec<_> = Rewriting::ALL.par_iter().map(|&rewriting| (rewriting, tally(links, rewriting))).collect();
    for (rewriting, (gained, lost)) in tallies {
        if gained >= ENOUGH_LINKS && gained >= MARGIN * lost {
            evidence.rewritings.push(rewriting);
        } else if gained > 0 && lost == 0 {
            evidence.possible_rewritings.push(rewriting);
        }
    }
    evidence
}

/// How many distinct links resolve only when they are rewritten, and how many only as they are written.
fn tally(links: &Links, rewriting: Rewriting) -> (usize, usize) {
    let routes = &links.resolver.routes;
    let (mut gained, mut lost, mut seen) = (0, 0, BTreeSet::new());
    for link in links.all().filter(|link| link.parts().origin.is_empty() && !link.parts().path.is_empty()) {
        let Some((page, url)) = link.page.and_then(|page| Some((page, page.url()?))) else { continue };
        let (referrer, written) =
            (Referrer { file: &page.about.path, page: Some(page), url }, url::decode(link.parts().path));
        let Some(lookup) = rewriting::apply(rewriting, routes, link.link, &written, referrer) else { continue };
        let start = if written.starts_with('/') { "" } else { path::parent(referrer.file) };
        if seen.insert((start, link.parts().path)) {
            let (as_written, rewritten) =
                (link.resolution.target.is_found(), lookup.follow(routes, &written).is_found());
            gained += usize::from(rewritten && !as_written);
            lost += usize::from(as_written && !rewritten);
        }
    }
    (gained, lost)
}

/// Whether evidence could change what is said of a link that works without it.
pub fn may_bear_on(routes: &Routes, link: SiteLink) -> bool {
    let parts = link.parts();
    if !parts.origin.is_empty() || parts.path.is_empty() {
        return false;
    }
    // It may work in one page that shows it, and miss in another.
    let has_hosts = link.page.is_some_and(|page| !page.hosts.is_empty());
    // It is looked up again, at the URL that a browser asks for.
    let is_raw_embed = link.link.is_embed && link.link.form == Form::Attribute && !parts.path.starts_with('/');
    let (referrer, written) = (Referrer { file: &link.file.path, page: link.page, url: "/" }, url::decode(parts.path));
    let fits = |&rewriting: &Rewriting| rewriting::apply(rewriting, routes, link.link, &written, referrer).is_some();
    has_hosts || is_raw_embed || (routes.layout().may_rewrite_links() && Rewriting::ALL.iter().any(fits))
}

/// The sections without pages whose links name most of the pages of a section beside them. No plugin explains those.
fn renamed_sections(links: &Links) -> Vec<String> {
    let routes = &links.resolver.routes;
    let mut sought: BTreeMap<&str, BTreeSet<&str>> = BTreeMap::new();
    for link in links.all() {
        if let Target::Missing(Sought::Url(url), Verdict::Doubted(_)) = &link.resolution.target {
            let section = routes.empty_prefix(url);
            sought.entry(section).or_default().insert(&url[section.len()..]);
        }
    }
    sought.retain(|section, rests| rests.len() >= ENOUGH_FOR_SECTION && was_renamed(routes, section, rests));
    sought.into_keys().map(str::to_owned).collect()
}

fn was_renamed(routes: &Routes, section: &str, rests: &BTreeSet<&str>) -> bool {
    let (parent, name) = (path::parent(section), path::name(section));
    // For each sibling: how many routes it has, and how many of them the links name.
    let mut siblings: BTreeMap<&str, (usize, usize)> = BTreeMap::new();
    for inside in routes.iter().filter_map(|(url, _)| url::below(url, parent)) {
        let (sibling, rest) = inside.split_at(inside[1..].find('/').map_or(inside.len(), |at| at + 1));
        let (all, named) = siblings.entry(sibling).or_default();
        (*all, *named) = (*all + 1, *named + usize::from(rests.contains(rest)));
    }
    let is_edition = edition::is_locale(name) || edition::is_version(name);
    !is_edition && siblings.values().any(|&(all, named)| named >= ENOUGH_FOR_SECTION && 2 * named > all)
}
