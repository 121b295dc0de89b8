use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::text::quoted;
use crate::{Finding, Rule, Severity, Site, SitePage, path, url};

const NAME: &str = "duplicate-metadata";

pub fn rule() -> Rule {
    Rule::site(NAME, Severity::Warning, include_str!("duplicate_metadata.md"), check)
}

fn check(site: &Site, findings: &mut Vec<Finding>) {
    let Some(last) = site.checked_pages().map(|page| &page.about.edition).max() else { return };
    let is_compared = |page: &&SitePage| {
        page.about.edition <= *last
            && page.url().is_some()
            && !page.is_excluded
            && !site.settings.turns_off(NAME, &page.about.path)
    };
    for (key, scope) in [("title", "in this section"), ("description", "on the site")] {
        let mut groups: FxHashMap<_, Vec<&SitePage>> = FxHashMap::default();
        for (page, value) in
            site.pages().filter(is_compared).filter_map(|page| Some((page, page.facts.frontmatter.text(key)?.trim())))
        {
            let section = if key == "title" { path::parent(&page.about.path) } else { "" };
            groups.entry((&page.about.edition, section, value)).or_default().push(page);
        }
        // Translations and versions inherit a duplicate, which is mended once, in the main edition.
        let mut reported = FxHashSet::default();
        groups.retain(|(_, _, value), pages| pages.len() > 1 && !value.is_empty());
        for ((_, section, value), pages) in &BTreeMap::from_iter(groups) {
            let common: Vec<String> = pages.iter().map(|page| site.layout().common_path(&page.about)).collect();
            let is_inherited = common.iter().any(|path| reported.contains(path));
            reported.extend(common);
            // Two files with one URL are a single fault, which has a rule of its own.
            if is_inherited || pages.iter().all(|page| page.url() == pages[0].url()) || are_variants(pages) {
                continue;
            }
            let finding =
                Finding::new(pages[1].key_place(key), format!("another page {scope} has the {key} {}", quoted(value)))
                    .label("the same")
                    .advice_if(key == "title" || !is_slip(pages, value));
            let finding = finding
                .help(format!("give each page a {key} that tells it apart"))
                .identity(format!("{key} {} {value}", path::name(section)));
            findings.push(
                pages[..1]
                    .iter()
                    .chain(&pages[2..])
                    .fold(finding, |finding, other| finding.related(other.key_place(key), "also here")),
            );
        }
    }
}

fn name_of(page: &SitePage) -> &str {
    path::name(url::key(page.url().unwrap_or_default()))
}

/// One page told for several products has one name in each of their folders.
fn are_variants(pages: &[&SitePage]) -> bool {
    pages.iter().all(|page| name_of(page) == name_of(pages[0]))
}

/// One page was copied to start another. Many that agree, or `trace` and `trace-intro`, are meant to, and a few
/// words may well fit two pages.
fn is_slip(pages: &[&SitePage], description: &str) -> bool {
    let [first, second] = pages else { return false };
    let (first, second) = (name_of(first), name_of(second));
    description.split(' ').nth(3).is_some() && !first.starts_with(second) && !second.starts_with(first)
}
