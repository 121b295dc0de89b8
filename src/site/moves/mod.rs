//! What a change moved: pages, files and sections, paired by their content.

mod likeness;
mod sections;

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use self::likeness::Text;
use self::sections::{Heading, Versions};
use super::code::once;
use super::ids::Ids;
use super::links::{Links, SiteLink};
use super::nav::{NavEntry, NavTarget};
use super::pages::{PageId, Pages, SitePage};
use super::server::Server;
use super::target::Target;
use crate::page::links::Import;
use crate::path;
use crate::text::quoted;

/// The state that a change started from.
#[derive(Clone)]
pub struct Origin {
    pub links: Arc<Links>,
    /// The change itself is being checked, and not only mended.
    pub is_judged: bool,
}

pub struct Moves {
    pub origin: Origin,
    now: Arc<Ids>,
    /// The pages at new paths: from each old one to the new, and back.
    forward: FxHashMap<PageId, PageId>,
    backward: FxHashMap<PageId, PageId>,
    /// The pages without a version that went into one, by that version. Only its own links follow them.
    versioned: FxHashMap<(PageId, String), PageId>,
    headings: OnceLock<FxHashMap<Heading, Heading>>,
    added_files: OnceLock<Vec<String>>,
}

/// Where something that a link named is now.
pub struct Destination {
    pub target: Target,
    /// Set if the id is another than the link has.
    pub id: Option<String>,
    /// What happened, as a clause.
    pub cause: String,
}

/// A page or a folder that navigation names, with its path before and now.
pub struct Listed<'a> {
    pub old: &'a str,
    pub new: &'a str,
    /// `None` for a folder.
    pub page: Option<PageId>,
    pub cause: String,
}

/// A translation or a version is never taken for another.
fn kind_of(page: &SitePage) -> String {
    format!("{} {}", page.about.edition.locale, page.about.edition.version)
}

fn only_in<'a>(pages: &'a Pages, other: &Pages) -> Vec<&'a SitePage> {
    pages.iter().filter(|page| other.id_of(&page.about.path).is_none()).collect()
}

/// Each old page with the new one of its kind that has its text.
fn pair(gone: &[&SitePage], added: &[&SitePage], kind: fn(&SitePage) -> String) -> Vec<(PageId, PageId)> {
    fn texts<'a>(pages: &[&'a SitePage], kind: fn(&SitePage) -> String) -> Vec<Text<'a>> {
        let hints = |file| vec![path::name(file), path::name(path::parent(file))];
        pages.iter().map(|page| Text::new(kind(page), page.text().lines(), hints(&page.about.path))).collect()
    }
    let pairs = likeness::pairs(&texts(gone, kind), &texts(added, kind));
    pairs.into_iter().map(|(from, to)| (gone[from].id, added[to].id)).collect()
}

impl Moves {
    pub fn since(origin: Origin, now: Arc<Ids>) -> Self {
        let (old, new) = (&origin.links.resolver.routes.pages, &now.routes.pages);
        let (mut gone, added) = (only_in(old, new), only_in(new, old));
        let forward: FxHashMap<_, _> = pair(&gone, &added, kind_of).into_iter().collect();
        let backward: FxHashMap<_, _> = forward.iter().map(|(from, to)| (*to, *from)).collect();
        gone.retain(|page| page.about.edition.version.is_empty() && !forward.contains_key(&page.id));
        let mut by_version: FxHashMap<&str, Vec<&SitePage>> = FxHashMap::default();
        for page in
            added.iter().filter(|page| !page.about.edition.version.is_empty() && !backward.contains_key(&page.id))
        {
            by_version.entry(&page.about.edition.version).or_default().push(page);
        }
        let mut versioned = FxHashMap::default();
        for (version, pages) in by_version {
            let pairs = pair(&gone, &pages, |page| page.about.edition.locale.clone());
            versioned.extend(pairs.into_iter().map(|(from, to)| ((from, version.to_owned()), to)));
        }
        Self { origin, now, forward, backward, versioned, headings: OnceLock::new(), added_files: OnceLock::new() }
    }

    fn old_pages(&self) -> &Pages {
        &self.origin.links.resolver.routes.pages
    }

    fn new_pages(&self) -> &Pages {
        &self.now.routes.pages
    }

    fn page_now(&self, old: PageId) -> Option<&SitePage> {
        let moved = self.forward.get(&old).map(|new| self.new_pages().get(*new));
        moved.or_else(|| self.new_pages().find(&self.old_pages().get(old).about.path))
    }

    fn page_before(&self, new: &SitePage) -> Option<&SitePage> {
        let moved = self.backward.get(&new.id).map(|old| self.old_pages().get(*old));
        moved.or_else(|| self.old_pages().find(&new.about.path))
    }

    /// Each page that had a URL, with what it is now.
    pub fn pages(&self) -> impl Iterator<Item = (&SitePage, Option<&SitePage>)> {
        let served = self.old_pages().iter().filter(|page| page.url().is_some());
        served.map(|page| (page, self.page_now(page.id)))
    }

    /// For a link that misses now, and worked before.
    pub fn of_link(&self, link: SiteLink) -> Option<Destination> {
        let old_page = link.page.and_then(|page| self.page_before(page));
        if link.page.is_some() && old_page.is_none() && !link.link.url.starts_with('/') {
            return None;
        }
        let file = old_page.map_or(&link.file.path, |page| &page.about.path);
        let then = self.origin.links.resolver.resolve(link.link, file, old_page).target;
        let mut destination = match then.end()? {
            Target::Page(page) if let Some(moved) = self.in_version_of(link, *page) => moved,
            Target::Page(page) => self.of_heading(*page, &link.parts().fragment()).or_else(|| self.of_page(*page))?,
            Target::File(file) => self.of_file(file)?,
            _ => return None,
        };
        if destination.cause.is_empty() {
            destination.cause = self.cause_of(old_page?, link.page?)?;
        }
        Some(destination)
    }

    fn in_version_of(&self, link: SiteLink, old: PageId) -> Option<Destination> {
        let new = *self.versioned.get(&(old, link.page?.about.edition.version.clone()))?;
        let cause = self.cause_of(self.old_pages().get(old), self.new_pages().get(new))?;
        Some(Destination { target: Target::Page(new), id: None, cause })
    }

    /// For the URL of a page, as a redirect names it.
    pub fn of_url(&self, url: &str) -> Option<Destination> {
        let then = Server(&self.origin.links.resolver.routes).at_url(url);
        self.of_page(then.page()?).filter(|destination| !destination.cause.is_empty())
    }

    /// What an entry that misses now named before.
    pub fn of_entry(&self, entry: &NavEntry) -> Option<Listed<'_>> {
        let lists = self.origin.links.navigation.lists.iter();
        let entries = lists.flat_map(|list| list.entries.iter().chain(list.folders.iter().map(|(entry, _)| entry)));
        let mut same = entries.filter(|old| old.name == entry.name && old.place.path() == entry.place.path());
        match &same.next()?.target {
            NavTarget::Page(old) => {
                let (old, new) = (self.old_pages().get(*old), self.page_now(*old)?);
                let cause = self.cause_of(old, new)?;
                Some(Listed { old: &old.about.path, new: &new.about.path, page: Some(new.id), cause })
            }
            NavTarget::Folder(old) => {
                let new = self.folder_now(old)?;
                Some(Listed { old, new, page: None, cause: self.moved(old, new) })
            }
            _ => None,
        }
    }

    /// The file that an import of `page` found before, where it is now, and why the import misses it.
    pub fn of_import(&self, page: &SitePage, import: &Import) -> Option<(String, String)> {
        let old_page = self.page_before(page)?;
        let then = self.old_pages().importer().resolve(&old_page.about.path, import);
        let found = match self.old_pages().id_of(then.file()?) {
            Some(old) => self.of_page(old)?,
            None => self.of_file(then.file()?)?,
        };
        let file = match found.target {
            Target::File(file) => file,
            target => self.new_pages().get(target.page()?).about.path.clone(),
        };
        let cause = Some(found.cause).filter(|cause| !cause.is_empty()).or_else(|| self.cause_of(old_page, page))?;
        Some((file, cause))
    }

    /// The folder to which all the pages of one that is gone have moved.
    fn folder_now(&self, old: &str) -> Option<&str> {
        let home_of = |page: PageId| {
            let inside = self.old_pages().get(page).about.path.strip_prefix(old)?;
            self.page_now(page)?.about.path.strip_suffix(inside)
        };
        let mut homes = self.old_pages().within(old).map(home_of);
        let first = homes.next()??;
        (first != old && homes.all(|home| home == Some(first))).then_some(first)
    }

    fn moved(&self, from: &str, to: &str) -> String {
        let shown = |file| quoted(&path::relative(self.new_pages().files.top(), file));
        format!("{} moved to {}", shown(from), shown(to))
    }

    /// `None` if the page has the same path and URL. A folder that moved is one cause for all its pages.
    fn cause_of(&self, old: &SitePage, new: &SitePage) -> Option<String> {
        let (from, to) = (&old.about.path, &new.about.path);
        if from == to {
            let (old_url, new_url) = old.url().zip(new.url()).filter(|(old, new)| old != new)?;
            return Some(format!("{} moved to {}", quoted(old_url), quoted(new_url)));
        }
        let gone = path::ancestors(path::parent(from)).take_while(|folder| !self.new_pages().files.is_folder(folder));
        let folder = gone.last().and_then(|folder| Some((folder, self.folder_now(folder)?)));
        let (from, to) = folder.unwrap_or((from, to));
        Some(self.moved(from, to))
    }

    fn of_page(&self, old: PageId) -> Option<Destination> {
        let new = self.page_now(old)?;
        let cause = self.cause_of(self.old_pages().get(old), new).unwrap_or_default();
        Some(Destination { target: Target::Page(new.id), id: None, cause })
    }

    fn of_heading(&self, old: PageId, id: &str) -> Option<Destination> {
        if id.is_empty() {
            return None;
        }
        let headings =
            once(&self.headings, || sections::pair(&self.origin.links.resolver.ids, &self.now, &self.changed()));
        let (page, new_id) = headings.get(&(old, id.to_owned()))?;
        let place = |page: &SitePage, id: &str| quoted(&format!("{}#{id}", page.path()));
        let cause =
            format!("{} moved to {}", place(self.old_pages().get(old), id), place(self.new_pages().get(*page), new_id));
        Some(Destination { target: Target::Page(*page), id: Some(new_id.clone()).filter(|new| new != id), cause })
    }

    fn changed(&self) -> Vec<Versions<'_>> {
        let old = self.old_pages().iter().map(|old| (Some(old), self.page_now(old.id)));
        let added = self.new_pages().iter().filter(|new| self.page_before(new).is_none()).map(|new| (None, Some(new)));
        old.chain(added).filter(|(old, new)| old.map(SitePage::text) != new.map(SitePage::text)).collect()
    }

    /// A file has moved if just one new file has the same bytes, or just one of those has its name.
    fn of_file(&self, old: &str) -> Option<Destination> {
        let (before, now) = (&self.old_pages().files, &self.new_pages().files);
        if now.exists(old) {
            return Some(Destination { target: Target::File(old.to_owned()), id: None, cause: String::new() });
        }
        let added = once(&self.added_files, || {
            let mut added = now.walk(now.top());
            added.retain(|file| !before.is_file(file));
            added
        });
        let content = before.bytes(old).filter(|content| !content.is_empty())?;
        let is_same = |file: &&String| {
            path::extension(file) == path::extension(old) && now.bytes(file).as_ref() == Some(&content)
        };
        let with_name = added.iter().filter(|file| path::name(file) == path::name(old));
        let mut copies: Vec<&String> = with_name.filter(is_same).collect();
        if copies.is_empty() {
            copies.extend(added.iter().filter(is_same));
        }
        let [new] = copies[..] else { return None };
        Some(Destination { target: Target::File(new.clone()), id: None, cause: self.moved(old, new) })
    }
}
