//! What a broken link meant. A wrong suggestion is worse than none, so only one that stands out is made.

use std::collections::BTreeSet;
use std::sync::{Arc, OnceLock};

use rustc_hash::{FxHashMap, FxHashSet};

use super::links::SiteLink;
use super::pages::{PageId, SitePage};
use super::routes::Routes;
use super::target::{Sought, Target};
use crate::finding::Safety;
use crate::page::anchors::letters_and_digits;
use crate::page::edition;
use crate::{path, suggest, url};

/// Its indexes are built when the first link is found broken.
pub struct Suggester {
    routes: Arc<Routes>,
    urls: OnceLock<suggest::Index>,
    /// The URLs of pages, by their last segment.
    names: OnceLock<FxHashMap<String, Vec<String>>>,
    /// The pages, by the letters and digits of their titles.
    titles: OnceLock<FxHashMap<String, Vec<PageId>>>,
    /// What this site calls its versions and locales, in lower case.
    editions: OnceLock<FxHashSet<String>>,
}

pub struct Suggestion {
    pub target: Target,
    pub safety: Safety,
}

impl Suggestion {
    fn safe(target: Target) -> Self {
        Self { target, safety: Safety::Safe }
    }

    fn guess(page: PageId) -> Self {
        Self { target: Target::Page(page), safety: Safety::Unsafe }
    }
}

const SOURCE_ENDINGS: [&str; 5] = ["", ".md", ".mdx", "/index.md", "/index.mdx"];
const MOST_NAMESAKES: usize = 200;
const MOST_FILES_IN_FOLDER: usize = 1_000;

impl Suggester {
    pub fn new(routes: Arc<Routes>) -> Self {
        Self {
            routes,
            urls: OnceLock::new(),
            names: OnceLock::new(),
            titles: OnceLock::new(),
            editions: OnceLock::new(),
        }
    }

    pub fn suggest(&self, link: SiteLink, sought: &Sought) -> Option<Suggestion> {
        let suggestion = self.respelt(link, sought).map(Suggestion::safe).or_else(|| self.likeliest(link, sought))?;
        // A page does not link to itself, except to one of its headings.
        let is_own_page =
            suggestion.target.page().is_some_and(|page| self.routes.pages.get(page).about.path == link.file.path);
        let is_own_heading = suggestion.safety == Safety::Safe && !link.parts().hash.is_empty();
        (!is_own_page || is_own_heading).then_some(suggestion)
    }

    /// The page that a redirect to a missing URL meant.
    pub fn nearest_route(&self, url: &str) -> Option<PageId> {
        self.route_with_slip(url).and_then(|near| near.target.page()).or_else(|| self.moved_route(url, None))
    }

    /// The link names its target, but in the wrong form: by its source file where a URL is needed, or the reverse.
    fn respelt(&self, link: SiteLink, sought: &Sought) -> Option<Target> {
        let page = match sought {
            Sought::Url(url) if path::is_markdown(url) => {
                let bare = path::without_extension(url);
                self.page_beside(link)
                    .or_else(|| self.routes.page_at(url::key(bare.strip_suffix("/index").unwrap_or(bare))))
            }
            Sought::File(file) if !link.link.is_embed => {
                let stem = if path::is_markdown(file) { path::without_extension(file) } else { file };
                ["md", "mdx"].iter().find_map(|extension| self.routed(&format!("{stem}.{extension}")))
            }
            _ => None,
        };
        page.map(Target::Page).or_else(|| self.static_file(link).map(Target::File))
    }

    /// `/static/x` or `public/x`, for the file that is served at `/x`.
    fn static_file(&self, link: SiteLink) -> Option<String> {
        let written = url::decode(link.parts().path);
        let inside = url::below(&written, &self.routes.layout().base).unwrap_or(&written);
        let (folder, rest) = inside.trim_start_matches('/').split_once('/')?;
        let named = self.routes.layout().public.iter().filter(|public| path::name(public) == folder);
        named.map(|public| path::join(public, rest)).find(|file| self.routes.files.is_file(file))
    }

    fn likeliest(&self, link: SiteLink, sought: &Sought) -> Option<Suggestion> {
        let url = match sought {
            Sought::File(file) => return self.nearest_file("", file).or_else(|| self.moved_file(file)),
            Sought::Url(url) => url,
        };
        let is_file = link.link.is_embed || path::extension(url).starts_with(char::is_alphabetic);
        let file = is_file.then(|| self.nearest_static_file(url)).flatten();
        if file.is_some() || link.link.is_embed {
            return file;
        }
        let near = self.route_with_slip(url);
        if near.as_ref().is_some_and(|near| near.safety == Safety::Safe) {
            return near;
        }
        let named = self
            .page_beside(link)
            .or_else(|| self.page_by_source_path(url))
            .or_else(|| self.routes.page_at(&url::join(&self.routes.layout().base, url)));
        named.map(Suggestion::guess).or(near).or_else(|| self.moved_route(url, link.page).map(Suggestion::guess))
    }

    fn routed(&self, file: &str) -> Option<PageId> {
        self.routes.pages.id_of(file).filter(|&page| self.routes.pages.get(page).url().is_some())
    }

    fn page_with_stem(&self, stem: &str) -> Option<PageId> {
        SOURCE_ENDINGS.iter().find_map(|ending| self.routed(&format!("{stem}{ending}")))
    }

    /// The page that a relative link names if it is read as a file's path.
    fn page_beside(&self, link: SiteLink) -> Option<PageId> {
        let written = Some(url::decode(link.parts().path)).filter(|written| !written.starts_with('/'))?;
        self.page_with_stem(&path::join(path::parent(&link.file.path), &written))
    }

    /// A slug or a number prefix makes a page's URL differ from its path.
    fn page_by_source_path(&self, url: &str) -> Option<PageId> {
        let mounts = &self.routes.layout().mounts;
        let stems = mounts.iter().filter_map(|mount| Some(path::join(&mount.folder, url::below(url, &mount.url)?)));
        let marks = self.edition_marks(url);
        let mut pages = stems.filter_map(|stem| self.page_with_stem(&stem));
        pages.find(|&page| self.edition_marks(self.routes.pages.get(page).url().unwrap_or_default()) == marks)
    }

    fn route_with_slip(&self, url: &str) -> Option<Suggestion> {
        let urls = || self.routes.iter().map(|(url, _)| url.to_owned());
        let nearest = self.urls.get_or_init(|| suggest::Index::new(urls())).sure(url)?;
        let page = self
            .routes
            .page_at(nearest.name)
            .filter(|_| self.edition_marks(nearest.name) == self.edition_marks(url))?;
        Some(Suggestion { target: Target::Page(page), safety: Safety::safe_if(nearest.is_case_only) })
    }

    /// A page of the same name elsewhere. Where the URL names no version or locale, it may mean that of `from`.
    fn moved_route(&self, url: &str, from: Option<&SitePage>) -> Option<PageId> {
        let named = self.edition_marks(url);
        let namesakes: Vec<(&str, BTreeSet<String>)> =
            self.namesakes(path::name(url)).map(|other| (other, self.edition_marks(other))).collect();
        let mut found: Vec<&str> =
            namesakes.iter().filter(|(_, marks)| *marks == named).map(|(other, _)| *other).collect();
        if found.is_empty() {
            let own =
                from.and_then(SitePage::url).or(self.routes.layout().implied_locale.as_deref()).unwrap_or_default();
            let implied = &named | &self.edition_marks(own);
            found.extend(namesakes.iter().filter(|(_, marks)| *marks == implied).map(|(other, _)| *other));
        }
        self.routes.page_at(suggest::moved(url, &found)?)
    }

    fn moved_file(&self, file: &str) -> Option<Suggestion> {
        let marks = self.edition_marks(file);
        let pages = self.namesakes(path::stem(file)).filter_map(|url| self.routes.page_at(url));
        let mut found: Vec<&str> = pages.map(|page| self.routes.pages.get(page).about.path.as_str()).collect();
        found.retain(|other| path::is_markdown(file) && self.edition_marks(other) == marks);
        found.sort_unstable();
        found.dedup();
        self.routes.pages.id_of(suggest::moved(file, &found)?).map(Suggestion::guess)
    }

    /// The URLs that end in this name, or in another spelling of it.
    fn namesakes(&self, name: &str) -> impl Iterator<Item = &str> {
        let names = self.names.get_or_init(|| {
            let mut names: FxHashMap<String, Vec<String>> = FxHashMap::default();
            for (url, _) in self.routes.iter() {
                names.entry(suggest::squashed(path::name(url))).or_default().push(url.to_owned());
            }
            names
        });
        let urls = names.get(&suggest::squashed(name)).filter(|urls| urls.len() <= MOST_NAMESAKES);
        urls.into_iter().flatten().map(String::as_str)
    }

    /// The pages whose title has these letters and digits.
    pub fn pages_titled(&self, words: &str) -> impl Iterator<Item = &SitePage> + use<'_> {
        let titles = self.titles.get_or_init(|| {
            let mut titles: FxHashMap<String, Vec<PageId>> = FxHashMap::default();
            for page in self.routes.pages.iter() {
                if let Some(title) = page.title() {
                    titles.entry(letters_and_digits(title)).or_default().push(page.id);
                }
            }
            titles
        });
        let pages = titles.get(words).filter(|pages| pages.len() <= MOST_NAMESAKES);
        pages.into_iter().flatten().map(|page| self.routes.pages.get(*page))
    }

    /// The segments of a URL or a path that name a version or a locale.
    pub fn edition_marks(&self, path: &str) -> BTreeSet<String> {
        let own = self.editions.get_or_init(|| self.edition_names());
        let is_mark = |name: &String| own.contains(name) || edition::is_version(name) || edition::is_locale(name);
        path.split('/').map(str::to_lowercase).filter(is_mark).collect()
    }

    fn edition_names(&self) -> FxHashSet<String> {
        let mut names = FxHashSet::default();
        for mount in &self.routes.layout().mounts {
            let last = path::name(&mount.url);
            names.extend([&mount.edition.locale, &mount.edition.version].map(|name| name.to_lowercase()));
            if mount.is_frozen || matches!(last, "next" | "current" | "latest") {
                names.insert(last.to_lowercase());
            }
            if !mount.edition.version.is_empty() {
                names.insert(format!("version-{}", mount.edition.version.to_lowercase()));
            }
        }
        names.remove("");
        names
    }

    fn nearest_static_file(&self, url: &str) -> Option<Suggestion> {
        let inside = url::below(url, &self.routes.layout().base)?;
        self.routes.layout().public.iter().find_map(|public| self.nearest_file(public, &path::join(public, inside)))
    }

    /// Mends a path one segment at a time, from `root` down.
    pub fn nearest_file(&self, root: &str, sought: &str) -> Option<Suggestion> {
        let (mut found, mut is_case_only) = (root.to_owned(), true);
        for segment in path::below(sought, root)?.split('/') {
            let exact = path::join(&found, segment);
            if self.routes.files.exists(&exact) {
                found = exact;
                continue;
            }
            let names = Some(self.routes.files.names(&found)).filter(|names| names.len() <= MOST_FILES_IN_FOLDER)?;
            let name = nearest_name(segment, &names)?;
            is_case_only &= name.to_lowercase() == segment.to_lowercase();
            found = path::join(&found, name);
        }
        if found == sought || self.edition_marks(&found) != self.edition_marks(sought) {
            return None;
        }
        let target = self.routes.pages.id_of(&found).map_or(Target::File(found), Target::Page);
        Some(Suggestion { target, safety: Safety::safe_if(is_case_only) })
    }
}

/// The name with a slip mended, or the only one that differs in its extension alone.
fn nearest_name<'a>(written: &str, names: &'a [String]) -> Option<&'a str> {
    if let Some(nearest) = suggest::sure(written, names.iter().map(String::as_str)) {
        return Some(nearest.name);
    }
    let is_other_format = |name: &&String| {
        path::stem(name) == path::stem(written)
            && name.contains('.')
            && path::is_markdown(name) == path::is_markdown(written)
    };
    let mut others = names.iter().filter(is_other_format);
    others.next().filter(|_| written.contains('.') && others.next().is_none()).map(String::as_str)
}
