//! Which of the pages that no menu leads to may be lost, as far as that shows without their links.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::nav::{Naming, Unlisted};
use super::{PageId, Site, SitePage};
use crate::path;

#[derive(Default)]
pub struct Strays {
    pub suspects: Vec<Suspect>,
    /// Every page that a sidebar leaves out, in focus or not.
    pub off_menu: FxHashSet<PageId>,
}

/// A page or a folder that is lost, unless a link leads to one of its entrances.
pub struct Suspect {
    pub unlisted: Unlisted,
    pub entrances: Vec<PageId>,
}

impl Strays {
    pub fn in_focus(site: &Site) -> Self {
        if !site.navigation.unlisted.iter().any(|unlisted| site.is_in_focus(unlisted.page)) {
            return Self::default();
        }
        // A list in each folder is meant to name every page. A sidebar is a selection, so there a page
        // may be left out on purpose.
        let is_tied_to_folder =
            |unlisted: &&Unlisted| unlisted.list.is_some_and(|list| site.navigation.lists[list].naming != Naming::Id);
        let shown_by_code = imported_by_code(site);
        let unlisted = site.navigation.unlisted.iter().filter(|unlisted| !shown_by_code.contains(&unlisted.page));
        let (required, optional): (Vec<_>, Vec<_>) = unlisted.partition(is_tied_to_folder);
        let off_menu = optional.iter().map(|unlisted| unlisted.page).collect();
        let required =
            required.into_iter().map(|unlisted| Suspect { unlisted: unlisted.clone(), entrances: Vec::new() });
        let optional =
            by_folder(site, optional).into_iter().flat_map(|(folder, pages)| suspects_in(site, folder, &pages));
        let suspects = required.chain(optional).filter(|suspect| site.is_in_focus(suspect.unlisted.page)).collect();
        Self { suspects, off_menu }
    }

    /// Whether it takes the links of all pages to tell what is lost.
    pub fn rest_on_links(&self) -> bool {
        self.suspects.iter().any(|suspect| !suspect.entrances.is_empty())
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

/// Keeps a page once for all its translations and versions.
fn by_folder<'a>(site: &'a Site, mut unlisted: Vec<&'a Unlisted>) -> BTreeMap<&'a str, Vec<&'a Unlisted>> {
    unlisted.sort_by_key(|unlisted| (&site.page(unlisted.page).about.edition, unlisted.page));
    let mut seen = FxHashSet::default();
    unlisted.retain(|unlisted| seen.insert(site.common_path(site.page(unlisted.page))));
    let mut folders: BTreeMap<&str, Vec<&Unlisted>> = BTreeMap::new();
    for unlisted in unlisted {
        folders.entry(path::parent(&site.page(unlisted.page).about.path)).or_default().push(unlisted);
    }
    folders
}

fn suspects_in(site: &Site, folder: &str, pages: &[&Unlisted]) -> Vec<Suspect> {
    let all: Vec<PageId> =
        site.pages_in(folder).filter(|&page| path::parent(&site.page(page).about.path) == folder).collect();
    let is_top = site.layout().mounts.iter().any(|mount| mount.folder == folder);
    // A folder that is mostly left out has a menu of its own, such as a tutorial's, if it can be entered at all.
    let is_left_out = pages.len() >= 3 && pages.len() * 2 > all.len() && !is_top;
    if !is_left_out {
        let live = pages.iter().filter(|unlisted| !is_retired(site, site.page(unlisted.page)));
        return live.map(|&unlisted| Suspect { unlisted: unlisted.clone(), entrances: vec![unlisted.page] }).collect();
    }
    if pages.len() < all.len() {
        return Vec::new();
    }
    let unlisted = Unlisted { name: path::parent(&pages[0].name).to_owned(), is_folder: true, ..*pages[0] };
    vec![Suspect { unlisted, entrances: all }]
}

fn is_retired(site: &Site, page: &SitePage) -> bool {
    page.facts.frontmatter.is_set("deprecated")
        || page.url().is_some_and(|url| site.layout().redirects.leads_away_from(url, &site.layout().base))
}
