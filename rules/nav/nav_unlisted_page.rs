use rustc_hash::FxHashSet;

use super::moved;
use crate::site::PageId;
use crate::site::nav::{NavList, NavTarget, Unlisted};
use crate::site::strays::Strays;
use crate::text::quoted;
use crate::{Finding, Rule, Safety, Severity, Site, SitePage, Span, path};

pub fn rule() -> Rule {
    Rule::site("nav-unlisted-page", Severity::Warning, include_str!("nav_unlisted_page.md"), check)
}

fn check(site: &Site, findings: &mut Vec<Finding>) {
    let strays = site.strays();
    let linked = if strays.rest_on_links() { linked_pages(site, &strays) } else { FxHashSet::default() };
    let lost = strays.suspects.iter().filter(|suspect| !suspect.entrances.iter().any(|page| linked.contains(page)));
    let awaited: FxHashSet<&str> = moved::awaited(site).into_iter().collect();
    let is_awaited = |page| path::ancestors(&site.pages.get(page).about.path).any(|file| awaited.contains(file));
    let lost = lost.filter(|suspect| !is_awaited(suspect.unlisted.page));
    findings.extend(lost.filter_map(|suspect| report(site, &suspect.unlisted)));
}

/// The pages that a reader reaches by a link from a page that is no stray itself.
fn linked_pages(site: &Site, strays: &Strays) -> FxHashSet<PageId> {
    let listed = site.pages.ids().filter(|page| !strays.off_menu.contains(page));
    listed
        .flat_map(|page| site.links.of(site.pages.get(page)))
        .filter_map(|link| link.resolution.target.page())
        .collect()
}

fn report(site: &Site, unlisted: &Unlisted) -> Option<Finding> {
    let page = site.pages.get(unlisted.page);
    // The finding stands in the navigation file, which has no comments, so the page may suppress it.
    if let Some(comment) =
        page.suppressions().iter().find(|comment| comment.rule.as_deref() == Some("nav-unlisted-page"))
    {
        let message = format!("{} is not in the navigation", quoted(&unlisted.name));
        return Some(page.finding(Span::at(comment.range.start, 0), message));
    }
    if site.settings.turns_off("nav-unlisted-page", &page.about.path) {
        return None;
    }
    let message = format!(
        "{}{} is not in the navigation",
        if unlisted.is_folder { "the folder " } else { "" },
        quoted(&unlisted.name)
    );
    let list = unlisted.list.and_then(|index| site.navigation.lists.get(index));
    let Some((list, place)) = list.and_then(|list| Some((list, list.place.as_ref()?))) else {
        return Some(
            Finding::new(page.top_place(), message)
                .label("no menu leads to this page")
                .advice()
                .help(format!("add {} to the navigation, or mark the page as hidden", quoted(&unlisted.name))),
        );
    };
    // A page that `data.json` lacks is not built. Any other list is somebody's choice of what to show.
    let is_required = path::name(place.path()) == "data.json";
    let finding = Finding::new(place.file.place(Span::at(place.span.start, 1)), message)
        .advice_if(!is_required)
        .label("missing from this list")
        .related(page.top_place(), "no menu leads to this page");
    if !unlisted.can_be_listed {
        return Some(finding.help("give the folder a list of its own, then add it here"));
    }
    let is_certain = is_required && !looks_unfinished(page, &unlisted.name);
    let edits = if page.text().trim().is_empty() || has_dead_entry_for(list, &unlisted.name) {
        Vec::new()
    } else {
        list.addition(&unlisted.name)
    };
    let help = format!("add {}, or mark the page as hidden", quoted(&unlisted.name));
    Some(finding.help(help).edits(Safety::safe_if(is_certain), edits))
}

/// Mending such an entry lists the page, and in the right place.
fn has_dead_entry_for(list: &NavList, name: &str) -> bool {
    let mut dead = list.entries.iter().filter(|entry| matches!(entry.target, NavTarget::Missing(_)));
    dead.any(|entry| crate::suggest::sure(&entry.name, [name]).is_some())
}

/// Whether the page has nothing but headings, or its name, title or frontmatter calls it a draft.
fn looks_unfinished(page: &SitePage, name: &str) -> bool {
    let frontmatter = &page.facts.frontmatter;
    let body = &page.text()[Span::new(frontmatter.block.map_or(0, |block| block.end), page.text().len())];
    let is_empty = body.lines().all(|line| line.trim().is_empty() || line.starts_with('#'));
    let labels = [name, frontmatter.text("title").unwrap_or_default(), frontmatter.text("status").unwrap_or_default()];
    let mut words = labels.iter().flat_map(|label| label.split(|c: char| !c.is_alphanumeric()));
    let is_draft = words.any(|word| matches!(word.to_lowercase().as_str(), "draft" | "drafts" | "wip" | "todo"));
    is_empty || is_draft || name.starts_with('_') || page.frontmatter()["published"] == false
}
