//! Navigation files of every format, as lists of entries with spans.

use rustc_hash::FxHashMap;

use super::pages::{PageId, Pages};
use super::routes::Routes;
use super::scope::{UrlOpening, Wanted};
use crate::data::list_edit::WrittenList;
use crate::data::{self, Field, Value};
use crate::error::Error;
use crate::finding::{Edit, Finding};
use crate::page::links::{Form, Link};
use crate::proof::Verdict;
use crate::text::{Place, Span};
use crate::{path, url};

#[derive(Default)]
pub struct Navigation {
    pub lists: Vec<NavList>,
    pub unlisted: Vec<Unlisted>,
    pub links: Vec<(Place, Link)>,
    /// Files that cannot be read.
    pub faults: Vec<Error>,
    /// What the framework rejects in those that can.
    pub rejected: Vec<Finding>,
    /// Pages that exist only because navigation asks for them.
    pub routes: Vec<String>,
    /// Where it may ask for more.
    pub openings: Vec<UrlOpening>,
}

/// How a list spells a page.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Naming {
    /// `page.mdx`, from the list's folder.
    FileName,
    /// `page`, from the list's folder.
    Stem,
    /// The last part of the page's URL.
    UrlSegment,
    /// The page's id, wherever the page is.
    Id,
    /// The last part of the page's id.
    LocalId,
}

pub struct NavList {
    pub place: Option<Place>,
    /// `None` if the list cannot be edited.
    pub written: Option<WrittenList>,
    pub entries: Vec<NavEntry>,
    /// Entries that stand for all of a folder, each with the folder that its name starts from.
    pub folders: Vec<(NavEntry, String)>,
    pub naming: Naming,
    /// The folder whose pages the list orders, if it is tied to one.
    pub folder: Option<String>,
    /// That folder's URL, if entries are named by URL.
    pub url: Option<String>,
    pub mount: usize,
    pub is_keyed: bool,
    /// Pages without an entry are shown too.
    pub has_rest: bool,
}

pub struct NavEntry {
    pub name: String,
    /// The name, without quotes.
    pub place: Place,
    /// The item's position in the written list.
    pub index: usize,
    pub target: NavTarget,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum NavTarget {
    Page(PageId),
    Folder(String),
    /// It exists, but is no page that docslint reads.
    Other,
    Missing(Verdict),
}

#[derive(Clone)]
pub struct Unlisted {
    /// The page, or one of the folder's pages.
    pub page: PageId,
    pub name: String,
    /// The list in which it belongs.
    pub list: Option<usize>,
    pub is_folder: bool,
    /// An entry would be enough to make it show.
    pub can_be_listed: bool,
}

impl NavTarget {
    pub const DEAD: Self = Self::Missing(Verdict::Proven);

    /// For an entry that names no page, and would be answered by any of these.
    pub fn missing(routes: &Routes, wanted: &[Wanted]) -> Self {
        Self::Missing(wanted.iter().map(|wanted| routes.judge(*wanted)).fold(Verdict::Proven, Verdict::and))
    }
}

impl NavList {
    pub fn new(items: &Value, naming: Naming, folder: Option<&str>) -> Self {
        Self {
            place: items.place.clone(),
            written: WrittenList::of(items),
            entries: Vec::new(),
            folders: Vec::new(),
            naming,
            folder: folder.map(str::to_owned),
            url: None,
            mount: 0,
            is_keyed: items.is_map(),
            has_rest: false,
        }
    }

    pub fn add(&mut self, index: usize, name: &Value, target: NavTarget) {
        self.add_after(0, index, name, target);
    }

    /// Adds an entry whose name follows a marker of `skipped` bytes.
    pub fn add_after(&mut self, skipped: usize, index: usize, name: &Value, target: NavTarget) {
        if let Some((text, place)) = name.as_str().and_then(|text| text.get(skipped..)).zip(name.inner_place()) {
            let place = place.file.place(Span::new(place.span.start + skipped, place.span.end));
            self.entries.push(NavEntry { name: text.to_owned(), place, index, target });
        }
    }

    pub fn add_key(&mut self, index: usize, field: &Field, target: NavTarget) {
        self.entries.push(NavEntry { name: field.key.clone(), place: data::unquoted(&field.key_place), index, target });
    }

    pub fn add_folder(&mut self, name: &Value, root: &str, folder: String) {
        if let Some((text, place)) = name.as_str().zip(name.inner_place()) {
            self.folders.push((
                NavEntry { name: text.to_owned(), place, index: 0, target: NavTarget::Folder(folder) },
                root.to_owned(),
            ));
        }
    }

    /// What this list would call a page; `None` if the page cannot stand in it.
    pub fn name_for(&self, pages: &Pages, page: PageId) -> Option<String> {
        let page = pages.get(page);
        let in_folder = || path::below(&page.about.path, self.folder.as_deref()?).filter(|name| !name.contains('/'));
        let name = match self.naming {
            Naming::FileName => in_folder()?,
            Naming::Stem => path::without_extension(in_folder()?),
            Naming::UrlSegment => match url::below(url::key(page.url()?), self.url.as_deref()?)? {
                "/" => "index",
                rest => Some(&rest[1..]).filter(|name| !name.contains('/'))?,
            },
            Naming::Id => page.placement.id.as_deref().filter(|_| page.about.mount == self.mount)?,
            Naming::LocalId => path::name(page.placement.id.as_deref()?),
        };
        Some(name.to_owned())
    }

    /// The edit that gives an entry another name; `None` if its source is not its plain name.
    pub fn rename(&self, entry: &NavEntry, name: &str) -> Option<Edit> {
        let is_bare_key = self.is_keyed && !entry.place.file.text()[..entry.place.span.start].ends_with(['"', '\'']);
        let needs_quotes = is_bare_key
            && (name.starts_with(|c: char| c.is_ascii_digit())
                || !name.chars().all(|c| c.is_alphanumeric() || c == '_'));
        let text = if needs_quotes { self.written.as_ref()?.quote(name) } else { name.to_owned() };
        (entry.place.text() == entry.name && !name.contains(['"', '\'', '\\', '`']))
            .then(|| Edit::new(entry.place.clone(), text))
    }

    pub fn removal(&self, entry: &NavEntry) -> Vec<Edit> {
        self.written.as_ref().map_or_else(Vec::new, |written| written.remove(entry.index))
    }

    /// The edits that add a name at the end. Objects are left alone: their pages show without a key.
    pub fn addition(&self, name: &str) -> Vec<Edit> {
        self.written
            .as_ref()
            .filter(|_| !self.is_keyed)
            .map_or_else(Vec::new, |written| written.append(&written.quote(name)))
    }
}

impl Navigation {
    /// With the links in the framework's own config, and only those that may lead into the site, each once.
    pub fn finished(mut self, pages: &Pages) -> Self {
        pages.layout.links.iter().for_each(|link| self.add_link(link));
        self.links.retain(|(_, link)| pages.profile.may_be_internal(url::Parts::of(&link.url)));
        self.links.sort_by(|(a, _), (b, _)| (a.path(), a.span).cmp(&(b.path(), b.span)));
        self.links.dedup_by(|(a, _), (b, _)| (a.path(), a.span) == (b.path(), b.span));
        self
    }

    pub fn add_link(&mut self, link: &Value) {
        if let Some(url) = link.as_str() {
            self.add_link_at(url, link.inner_place());
        }
    }

    pub fn add_link_at(&mut self, url: &str, place: Option<Place>) {
        self.links.extend(place.map(|place| {
            (place.clone(), Link { url: url.into(), span: place.span, form: Form::Data, is_embed: false })
        }));
    }

    /// Records pages that no list of ids reaches, each with the list that holds most of its siblings.
    pub fn add_unlisted(&mut self, pages: &Pages, unlisted: impl Iterator<Item = PageId>, mount: usize) {
        let mut homes: FxHashMap<&str, (usize, usize)> = FxHashMap::default();
        for (index, list) in
            self.lists.iter().enumerate().filter(|(_, list)| list.mount == mount && list.written.is_some())
        {
            let mut siblings: FxHashMap<&str, usize> = FxHashMap::default();
            for entry in &list.entries {
                if let NavTarget::Page(page) = entry.target {
                    *siblings.entry(path::parent(&pages.get(page).about.path)).or_default() += 1;
                }
            }
            for (folder, count) in siblings {
                let best = homes.entry(folder).or_insert((count, index));
                *best = if count > best.0 { (count, index) } else { *best };
            }
        }
        for (page, about) in unlisted
            .map(|page| (page, pages.get(page)))
            .filter(|(_, about)| about.needs_entry() && about.hosts.is_empty())
        {
            let list = homes.get(path::parent(&about.about.path)).map(|(_, index)| *index);
            self.unlisted.extend(about.placement.id.clone().map(|name| Unlisted {
                page,
                name,
                list,
                is_folder: false,
                can_be_listed: true,
            }));
        }
    }
}
