use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use crate::site::PageId;
use crate::site::nav::{Naming, Unlisted};
use crate::text::quoted;
use crate::{Finding, Rule, Safety, Severity, Site, SitePage, Span, path};

pub fn rule() -> Rule {
    Rule::site("nav-unlisted-page", Severity::Warning, include_str!("nav_unlisted_page.md"), check)
}

fn check(site: &Site, findings: &mut Vec<Finding>) {
    if !site.checks_unlisted_page() {
        return;
    }
    // A list in each folder is meant to name every page. A sidebar is a selection, so there a page
    // may be left out on purpose.
    let is_tied_to_folder =
        |unlisted: &&Unlisted| unlisted.list.is_some_and(|list| site.navigation.lists[list].naming != Naming::Id);
    let shown_by_code = imported_by_code(site);
    let unlisted = site.navigation.unlisted.iter().filter(|unlisted| !shown_by_code.contains(&unlisted.page));
    let (required, optional): (Vec<_>, Vec<_>) = unlisted.partition(is_tied_to_folder);
    findings.extend(required.into_iter().filter_map(|unlisted| report(site, unlisted)));
    if !optional.is_empty() {
        findings.extend(forgotten(site, optional));
    }
}

/// The pages that the site's components import, and so show inside others.
fn imported_by_code(site: &Site) -> FxHashSet<PageId> {
    let layout = site.layout();
    let folders = ["src/components", "src/theme", "components"].map(|name| path::join(&layout.folder, name));
    let mut pages = FxHashSet::default();
    for file in folders.iter().flat_map(|folder| site.files.walk(folder)) {
        let is_code = path::is_component(&file);
        let Some(source) = is_code.then(|| site.files.decode(&file).ok()).flatten() else { continue };
        let strings =
            source.text().lines().filter(|line| line.contains(".md")).flat_map(|line| line.split(['"', '\'']));
        for specifier in strings.filter(|text| path::is_markdown(text)) {
            pages.extend(layout.aliases.candidates(&file, specifier).iter().filter_map(|file| site.page_id(file)));
        }
    }
    pages
}

/// Keeps the pages that nothing leads to, once for all their translations and versions.
fn forgotten(site: &Site, mut unlisted: Vec<&Unlisted>) -> Vec<Finding> {
    let is_unlisted: FxHashSet<&str> =
        unlisted.iter().map(|unlisted| site.page(unlisted.page).about.path.as_str()).collect();
    let listed = site.pages().filter(|page| !is_unlisted.contains(page.about.path.as_str()));
    let linked: FxHashSet<PageId> =
        listed.flat_map(SitePage::links).filter_map(|link| link.resolution.target.page()).collect();
    unlisted.sort_by_key(|unlisted| (&site.page(unlisted.page).about.edition, unlisted.page));
    let mut seen = FxHashSet::default();
    unlisted.retain(|unlisted| seen.insert(site.common_path(site.page(unlisted.page))));
    let mut folders: BTreeMap<&str, Vec<&Unlisted>> = BTreeMap::new();
    for unlisted in unlisted {
        folders.entry(path::parent(&site.page(unlisted.page).about.path)).or_default().push(unlisted);
    }
    let is_retired = |page: &SitePage| {
        page.facts.frontmatter.is_set("deprecated")
            || page.url().is_some_and(|url| site.layout().redirects.leads_away_from(url, &site.layout().base))
    };
    let mut findings = Vec::new();
    for (folder, pages) in folders {
        let all: Vec<PageId> =
            site.pages_in(folder).filter(|&page| path::parent(&site.page(page).about.path) == folder).collect();
        let is_top = site.layout().mounts.iter().any(|mount| mount.folder == folder);
        // A folder that is mostly left out has a menu of its own, such as a tutorial's, if it can be entered at all.
        let is_left_out = pages.len() >= 3 && pages.len() * 2 > all.len() && !is_top;
        let can_be_entered = pages.len() < all.len() || all.iter().any(|page| linked.contains(page));
        let lost =
            pages.iter().filter(|unlisted| !linked.contains(&unlisted.page) && !is_retired(site.page(unlisted.page)));
        match (is_left_out, can_be_entered) {
            (true, true) => {}
            (true, false) => findings.extend(report(
                site,
                &Unlisted { name: path::parent(&pages[0].name).to_owned(), is_folder: true, ..*pages[0] },
            )),
            (false, _) => findings.extend(lost.filter_map(|unlisted| report(site, unlisted))),
        }
    }
    findings
}

fn report(site: &Site, unlisted: &Unlisted) -> Option<Finding> {
    let page = site.page(unlisted.page);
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
    Some(
        finding
            .help(format!("add {}, or mark the page as hidden", quoted(&unlisted.name)))
            .edits(Safety::safe_if(is_certain), list.addition(&unlisted.name)),
    )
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
