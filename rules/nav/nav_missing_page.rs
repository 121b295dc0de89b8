use super::moved;
use crate::site::nav::{Naming, NavEntry, NavList, NavTarget};
use crate::text::quoted;
use crate::{Finding, Rule, Safety, Severity, Site, SitePage, path, suggest};

pub fn rule() -> Rule {
    Rule::site("nav-missing-page", Severity::Error, include_str!("nav_missing_page.md"), check)
}

fn check(site: &Site, findings: &mut Vec<Finding>) {
    for (index, list) in site.navigation.lists.iter().enumerate() {
        let missing = list.entries.iter().filter_map(|entry| match &entry.target {
            NavTarget::Missing(verdict) => Some((entry, verdict)),
            _ => None,
        });
        let mut missing = missing.peekable();
        if missing.peek().is_some() {
            let names = suggest::Index::new(unlisted_names(site, index, list));
            for (entry, verdict) in missing {
                let finding = report(site, list, entry, &names).group("").judged(verdict.clone());
                findings.push(moved::follow(site, list, entry, finding));
            }
        }
    }
}

/// What the pages that have no entry would be called in this list.
fn unlisted_names(site: &Site, index: usize, list: &NavList) -> Vec<String> {
    let unlisted = site.navigation.unlisted.iter().filter(|unlisted| {
        unlisted.list == Some(index)
            || (list.naming == Naming::Id && site.pages.get(unlisted.page).about.mount == list.mount)
    });
    let siblings = list
        .folder
        .iter()
        .flat_map(|folder| site.pages.within(folder))
        .filter_map(|page| list.name_for(&site.pages, page));
    unlisted
        .map(|unlisted| unlisted.name.clone())
        .chain(siblings.filter(|name| list.entries.iter().all(|entry| entry.name != *name)))
        .collect()
}

fn report(site: &Site, list: &NavList, entry: &NavEntry, names: &suggest::Index) -> Finding {
    let is_draft = |page: &SitePage| page.facts.frontmatter.is_set("draft") && page.url().is_none();
    let is_named =
        |page: &SitePage| list.name_for(&site.pages, page.id).as_deref() == Some(entry.name.trim_matches('/'));
    if list.naming == Naming::Id && site.pages().any(|page| is_draft(page) && is_named(page)) {
        return Finding::new(entry.place.clone(), format!("the entry {} names a draft", quoted(&entry.name)))
            .label("the build leaves that page out")
            .help("remove the entry, or the page's `draft: true`");
    }
    let finding =
        Finding::new(entry.place.clone(), format!("the entry {} has no page", quoted(&entry.name))).label("not found");
    match renamed(site, entry.name.trim_matches('/'), names) {
        Some(new) => finding
            .help(suggest::did_you_mean(new))
            .edits(Safety::Unsafe, list.rename(entry, new).into_iter().collect()),
        None if would_be_empty(list) => finding.help("remove the entry along with its group, or add the page"),
        None => finding.help("remove the entry, or add the page").edits(Safety::Unsafe, list.removal(entry)),
    }
}

/// A sidebar's group without items stops some builds.
fn would_be_empty(list: &NavList) -> bool {
    let dead = list.entries.iter().filter(|entry| matches!(entry.target, NavTarget::Missing(_))).count();
    list.naming == Naming::Id && list.written.as_ref().is_some_and(|written| written.item_text(dead).is_none())
}

/// The one unlisted page that `name` is a slip of, or that has this name in another folder or format.
fn renamed<'a>(site: &Site, name: &str, names: &'a suggest::Index) -> Option<&'a str> {
    let marks = site.suggester.edition_marks(name);
    let mut near: Vec<&str> =
        names.neighbours(name).filter(|other| site.suggester.edition_marks(other) == marks).collect();
    near.sort_unstable();
    near.dedup();
    if let Some(nearest) = suggest::sure(name, near.iter().copied()) {
        return Some(nearest.name);
    }
    near.retain(|other| stem(other) == stem(name));
    suggest::moved(name, &near)
}

fn stem(name: &str) -> &str {
    path::name(if path::is_markdown(name) { path::without_extension(name) } else { name })
}
