//! Which of the pages that no menu leads to may be lost, as far as that shows without their links.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::focus::Focus;
use super::nav::{Naming, Navigation, Unlisted};
use super::pages::{PageId, Pages, SitePage};
use crate::data::markup::Markup;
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
    pub fn find(pages: &Pages, navigation: &Navigation, focus: &Focus) -> Self {
        if !navigation.unlisted.iter().any(|unlisted| focus.has(unlisted.page)) {
            return Self::default();
        }
        // A list in each folder is meant to name every page. A sidebar is a selection, so there a page
        // may be left out on purpose.
        let is_tied_to_folder =
            |unlisted: &&Unlisted| unlisted.list.is_some_and(|list| navigation.lists[list].naming != Naming::Id);
        let shown_by_code = imported_by_code(pages);
        let unlisted = navigation.unlisted.iter().filter(|unlisted| !shown_by_code.contains(&unlisted.page));
        let (required, optional): (Vec<_>, Vec<_>) = unlisted.partition(is_tied_to_folder);
        let off_menu = optional.iter().map(|unlisted| unlisted.page).collect();
        let required =
            required.into_iter().map(|unlisted| Suspect { unlisted: unlisted.clone(), entrances: Vec::new() });
        let optional =
            by_folder(pages, optional).into_iter().flat_map(|(folder, unlisted)| suspects_in(pages, folder, &unlisted));
        let suspects = required.chain(optional).filter(|suspect| focus.has(suspect.unlisted.page)).collect();
        Self { suspects, off_menu }
    }

    /// Whether it takes the links of all pages to tell what is lost.
    pub fn rest_on_links(&self) -> bool {
        self.suspects.iter().any(|suspect| !suspect.entrances.is_empty())
    }
}

/// The pages that the site's components import, and so show inside others.
fn imported_by_code(pages: &Pages) -> FxHashSet<PageId> {
    let layout = &pages.layout;
    let folders = ["src/components", "src/theme", "components"].map(|name| path::join(&layout.folder, name));
    let mut shown = FxHashSet::default();
    for file in folders.iter().flat_map(|folder| pages.files.walk(folder)) {
        let is_code = path::is_component(&file);
        let Some(source) = is_code.then(|| pages.files.decode(&file).ok()).flatten() else { continue };
        let markup = if source.text().contains(".md") { Markup::of_file(&source) } else { continue };
        let modules = markup.imports.iter().map(|(_, module)| module);
        let strings = modules.chain(markup.literals.iter().map(|literal| &literal.text));
        for specifier in strings.filter(|text| path::is_markdown(text)) {
            shown.extend(layout.aliases.candidates(&file, specifier).iter().filter_map(|file| pages.id_of(file)));
        }
    }
    shown
}

/// Keeps a page once for all its translations and versions.
fn by_folder<'a>(pages: &'a Pages, mut unlisted: Vec<&'a Unlisted>) -> BTreeMap<&'a str, Vec<&'a Unlisted>> {
    unlisted.sort_by_key(|unlisted| (&pages.get(unlisted.page).about.edition, unlisted.page));
    let mut seen = FxHashSet::default();
    unlisted.retain(|unlisted| seen.insert(pages.layout.common_path(&pages.get(unlisted.page).about)));
    let mut folders: BTreeMap<&str, Vec<&Unlisted>> = BTreeMap::new();
    for unlisted in unlisted {
        folders.entry(path::parent(&pages.get(unlisted.page).about.path)).or_default().push(unlisted);
    }
    folders
}

fn suspects_in(pages: &Pages, folder: &str, left_out: &[&Unlisted]) -> Vec<Suspect> {
    let all: Vec<PageId> =
        pages.within(folder).filter(|&page| path::parent(&pages.get(page).about.path) == folder).collect();
    let is_top = pages.layout.mounts.iter().any(|mount| mount.folder == folder);
    // A folder that is mostly left out has a menu of its own, such as a tutorial's, if it can be entered at all.
    let is_left_out = left_out.len() >= 3 && left_out.len() * 2 > all.len() && !is_top;
    if !is_left_out {
        let live = left_out.iter().filter(|unlisted| !is_retired(pages, pages.get(unlisted.page)));
        return live.map(|&unlisted| Suspect { unlisted: unlisted.clone(), entrances: vec![unlisted.page] }).collect();
    }
    if left_out.len() < all.len() {
        return Vec::new();
    }
    let unlisted = Unlisted { name: path::parent(&left_out[0].name).to_owned(), is_folder: true, ..*left_out[0] };
    vec![Suspect { unlisted, entrances: all }]
}

fn is_retired(pages: &Pages, page: &SitePage) -> bool {
    page.facts.frontmatter.is_set("deprecated")
        || page.url().is_some_and(|url| pages.layout.redirects.leads_away_from(url, &pages.layout.base))
}
