//! A built site, whose HTML has the last word on URLs and ids.

use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::pages::{Pages, SitePage};
use super::thresholds::ENOUGH_BUILT_PAGES;
use crate::data::html;
use crate::proof::Reason;
use crate::source::Files;
use crate::{path, url};

pub const NOT_BUILT: &str = "the build has no page at its URL";
pub const UNBUILT_PAGES: &str = "pages that are missing from the build";

/// The folder that a build wrote.
pub struct Output {
    files: Arc<Files>,
    /// By URL from the folder, without `.html` or a final `index`. Beside `a/index.html`, `a.html` keeps its ending.
    pages: FxHashMap<String, BuiltPage>,
    /// It is for a server, which finds the static files among the sources.
    is_for_server: bool,
}

pub struct BuiltPage {
    /// `None` if the file could not be read.
    ids: Option<FxHashSet<String>>,
    pub refresh: Option<String>,
}

/// How one site uses that folder.
#[derive(Clone)]
pub struct Build {
    output: Arc<Output>,
    /// The URL at which the folder is served.
    base: String,
    /// It was built from a later state than the sources show, so what they have counts too.
    pub is_ahead: bool,
}

pub fn key(url: &str) -> &str {
    let bare = url.strip_suffix(".html").map(|page| page.strip_suffix("/index").unwrap_or(page));
    url::key(bare.unwrap_or(url))
}

impl Output {
    /// `files` has the folder as its root. `None` if it holds no HTML.
    pub fn read(files: Arc<Files>) -> Option<Self> {
        Self::of(files, &[""], false)
    }

    /// For a server's build, which keeps its pages in these folders under encoded names.
    pub fn read_for_server(files: Arc<Files>, folders: &[&str]) -> Option<Self> {
        Self::of(files, folders, true)
    }

    fn of(files: Arc<Files>, folders: &[&str], is_for_server: bool) -> Option<Self> {
        let read = |(folder, file): (&str, String)| {
            let html = files.decode(&file).ok().map(|source| html::read(&source.text().replace('\0', "")));
            let (ids, refresh) = html.map_or((None, None), |html| (Some(html.ids.into_iter().collect()), html.refresh));
            let url = format!("/{}", path::below(&file, folder).unwrap_or_default());
            (if is_for_server { url::decode(&url).into_owned() } else { url }, BuiltPage { ids, refresh })
        };
        let listed = folders.iter().flat_map(|folder| files.walk(folder).into_iter().map(move |file| (*folder, file)));
        let listed: Vec<_> = listed.filter(|(_, file)| path::extension(file) == "html").collect();
        let mut found: Vec<_> = listed.into_par_iter().map(read).collect();
        // Where `a.html` only sends the browser to `a/`, the page itself comes first and has the URL.
        found.sort_by_key(|(url, page)| (page.refresh.is_some(), !url.ends_with("/index.html")));
        let mut pages = FxHashMap::default();
        for (url, page) in found {
            if !pages.contains_key(key(&url)) {
                pages.insert(key(&url).to_owned(), page);
            } else if page.refresh.is_none() {
                pages.insert(url, page);
            }
        }
        (!pages.is_empty()).then_some(Self { files, pages, is_for_server })
    }
}

impl Build {
    pub fn new(output: &Arc<Output>, is_ahead: bool) -> Self {
        Self { output: Arc::clone(output), base: String::new(), is_ahead }
    }

    /// Finds where the build is served. `None` if it is another site's.
    pub fn fitted_to(self, pages: &Pages) -> Option<Self> {
        let served = pages.iter().filter(|page| !pages.layout.is_beside_site(&page.about));
        let urls: Vec<&str> = served.filter_map(SitePage::url).collect();
        let matches = |build: &Self| urls.iter().filter(|url| build.page(url).is_some()).count();
        let under_base = Self { base: pages.layout.base.clone(), ..self.clone() };
        let best = if matches(&under_base) > matches(&self) { under_base } else { self };
        let matched = matches(&best);
        (matched > 0 && (matched >= ENOUGH_BUILT_PAGES || 2 * matched >= urls.len())).then_some(best)
    }

    pub fn page(&self, url: &str) -> Option<&BuiltPage> {
        let inside = url::below(url, &self.base)?;
        self.output.pages.get(inside).or_else(|| self.output.pages.get(key(inside)))
    }

    pub fn lacks_static_files(&self) -> bool {
        self.output.is_for_server
    }

    /// The URL of each page, with the site's base.
    pub fn served_urls(&self) -> impl Iterator<Item = String> {
        self.output.pages.keys().map(|url| url::join(&self.base, url))
    }

    pub fn has_file(&self, url: &str) -> bool {
        url::below(url, &self.base).is_some_and(|inside| self.output.files.is_file(&path::join("", inside)))
    }

    /// The URL of each page, from the folder.
    pub fn urls(&self) -> impl Iterator<Item = &str> {
        self.output.pages.iter().filter(|(_, page)| page.refresh.is_none()).map(|(url, _)| url.as_str())
    }

    /// The ids of the page at a URL. `None` where the sources decide, and an error if they are not known.
    pub fn ids(&self, url: &str) -> Option<Result<&FxHashSet<String>, Reason>> {
        Some(match self.page(url) {
            Some(BuiltPage { ids: Some(ids), refresh: None }) => Ok(ids),
            Some(_) => Err(Reason::without_setting("anchors in built pages that could not be read")),
            None if self.is_ahead => return None,
            None => Err(Reason::without_setting(UNBUILT_PAGES)),
        })
    }
}
