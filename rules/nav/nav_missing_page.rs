use crate::site::nav::{Naming, NavEntry, NavList, NavTarget};
use crate::text::quoted;
use crate::{Finding, Rule, Safety, Severity, Site, path, suggest};

pub fn rule() -> Rule {
    Rule::site("nav-missing-page", Severity::Error, include_str!("nav_missing_page.md"), check)
}

fn check(site: &Site, findings: &mut Vec<Finding>) {
    for (index, list) in site.navigation.lists.iter().enumerate() {
        let mut missing = list.entries.iter().filter(|entry| entry.target == NavTarget::Missing).peekable();
        if missing.peek().is_some() {
            let names = suggest::Index::new(unlisted_names(site, index, list));
            findings.extend(missing.map(|entry| report(list, entry, &names)));
        }
    }
}

/// What the pages that have no entry would be called in this list.
fn unlisted_names(site: &Site, index: usize, list: &NavList) -> Vec<String> {
    let unlisted = site.navigation.unlisted.iter().filter(|unlisted| {
        unlisted.list == Some(index)
            || (list.naming == Naming::Id && site.page(unlisted.page).about.mount == list.mount)
    });
    let siblings =
        list.folder.iter().flat_map(|folder| site.pages_in(folder)).filter_map(|page| list.name_for(site, page));
    unlisted
        .map(|unlisted| unlisted.name.clone())
        .chain(siblings.filter(|name| list.entries.iter().all(|entry| entry.name != *name)))
        .collect()
}

fn report(list: &NavList, entry: &NavEntry, names: &suggest::Index) -> Finding {
    let finding =
        Finding::new(entry.place.clone(), format!("the entry {} has no page", quoted(&entry.name))).label("not found");
    let name = entry.name.trim_matches('/');
    let stem =
        |name: &str| path::name(if path::is_markdown(name) { path::without_extension(name) } else { name }).to_owned();
    let is_alike = |other: &&str| {
        let (a, b) = (stem(name), stem(other));
        a == b
            || (path::parent(name) == path::parent(other)
                && a.split('-').any(|word| word.len() > 3 && b.split('-').any(|other| other == word)))
    };
    let mut alike: Vec<&str> = names.neighbours(name).filter(is_alike).collect();
    alike.sort_unstable();
    alike.dedup();
    let same_stem = alike.iter().copied().find(|other| stem(other) == stem(name));
    let renamed = same_stem
        .or(names.nearest(name).filter(|nearest| nearest.is_unique).map(|nearest| nearest.name))
        .or(alike.first().copied().filter(|_| alike.len() == 1));
    match renamed {
        Some(new) => finding
            .help(suggest::did_you_mean(new))
            .edits(Safety::Unsafe, list.rename(entry, new).into_iter().collect()),
        None => finding.help("remove the entry, or add the page").edits(Safety::Unsafe, list.removal(entry)),
    }
}
