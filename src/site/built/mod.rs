//! A built site, whose HTML has the last word on URLs and ids.

mod html;

use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::doubt::Reason;
use super::resolve::Target;
use super::routes::Route;
use super::{PageId, Site};
use crate::source::Files;
use crate::{path, url};

const MOST_REFRESHES: usize = 10;
pub const NOT_BUILT: &str = "the build has no page at its URL";

/// The folder that a build wrote.
pub struct Built {
    files: Arc<Files>,
    /// By URL from the folder, without `.html` or a final `index`.
    pages: FxHashMap<String, BuiltPage>,
}

struct BuiltPage {
    /// `None` if the file could not be read.
    ids: Option<FxHashSet<String>>,
    refresh: Option<String>,
}

/// How one site uses a build.
#[derive(Clone)]
pub struct Build {
    built: Arc<Built>,
    /// The URL at which the folder is served.
    base: String,
    /// The sources are older than the build, so what they have counts too.
    is_newer: bool,
}

fn key(url: &str) -> &str {
    let bare = url.strip_suffix(".html").map(|page| page.strip_suffix("/index").unwrap_or(page));
    url::key(bare.unwrap_or(url))
}

impl Built {
    /// `files` has the folder as its root. `None` if it holds no HTML.
    pub fn read(files: Arc<Files>) -> Option<Self> {
        let read = |file: String| {
            let html = files.decode(&file).ok().map(|source| html::read(&source.text().replace('\0', "")));
            let (ids, refresh) = html.map_or((None, None), |html| (Some(html.ids.into_iter().collect()), html.refresh));
            (key(&format!("/{file}")).to_owned(), BuiltPage { ids, refresh })
        };
        let mut found: Vec<_> =
            files.walk("").into_par_iter().filter(|file| path::extension(file) == "html").map(read).collect();
        // Where `a.html` only sends the browser to `a/`, the page itself comes last and stays.
        found.sort_by_key(|(_, page)| page.refresh.is_none());
        (!found.is_empty()).then(|| Self { files, pages: found.into_iter().collect() })
    }
}

impl Build {
    pub fn new(built: &Arc<Built>, is_newer: bool) -> Self {
        Self { built: Arc::clone(built), base: String::new(), is_newer }
    }

    fn page(&self, url: &str) -> Option<&BuiltPage> {
        self.built.pages.get(key(url::below(url, &self.base)?))
    }

    fn has_file(&self, url: &str) -> bool {
        url::below(url, &self.base).is_some_and(|inside| self.built.files.is_file(&path::join("", inside)))
    }
}

impl Site {
    /// Finds where the build is served, and lets go of one that is another site's.
    pub(super) fn fit_build(&mut self) {
        let Some(mut build) = self.build.take() else { return };
        let urls: Vec<&str> =
            self.pages().filter(|page| !self.is_beside_site(page)).filter_map(|page| page.url()).collect();
        let mut matches = |base: &str| {
            base.clone_into(&mut build.base);
            urls.iter().filter(|url| build.page(url).is_some()).count()
        };
        let (with_base, without) = (matches(&self.layout().base), matches(""));
        if with_base > without {
            build.base.clone_from(&self.layout().base);
        }
        let matched = with_base.max(without);
        if matched > 0 && (matched >= 5 || 2 * matched >= urls.len()) {
            self.build = Some(build);
        }
    }

    pub(crate) fn uses_build(&self) -> bool {
        self.build.is_some()
    }

    /// The URL of each page of the build.
    pub(crate) fn built_urls(&self) -> impl Iterator<Item = String> {
        let pages = self.build.iter().flat_map(|build| &build.built.pages).filter(|(_, page)| page.refresh.is_none());
        pages.map(|(url, _)| url::join(&self.layout().base, url))
    }

    /// Whether the build lacks a page that should be in it.
    pub(crate) fn is_unbuilt(&self, page: &super::SitePage) -> bool {
        let lacks = |build: &Build| !build.is_newer && page.url().is_some_and(|url| build.page(url).is_none());
        self.build.as_ref().is_some_and(lacks) && !self.is_beside_site(page)
    }

    /// What the build has at a URL, or without a build what the sources have.
    pub(super) fn served_at(&self, url: &str) -> Option<Target> {
        let Some(build) = &self.build else { return self.in_sources_at(url) };
        // A script's route may be answered by a server.
        let from_sources = || self.in_sources_at(url).filter(|target| build.is_newer || *target == Target::Route);
        self.in_build_at(build, url).or_else(from_sources)
    }

    fn in_build_at(&self, build: &Build, start: &str) -> Option<Target> {
        let mut url = start.to_owned();
        for _ in 0..MOST_REFRESHES {
            let Some(page) = build.page(&url) else { return build.has_file(&url).then_some(Target::File(url)) };
            let Some(onward) = page.refresh.as_deref().map(url::Parts::of) else {
                return Some(match self.routes.get(key(&url)) {
                    Some(Route::Page(page)) => Target::Page(page),
                    _ => Target::Built(url),
                });
            };
            // The redirect that made this page says more than the page does.
            if url == start && !self.layout().redirects.matching(start).is_empty() {
                return None;
            }
            if !self.profile().may_be_internal(onward) {
                return Some(Target::External);
            }
            url = url::resolve(&url, &url::decode(onward.path));
            if !onward.hash.is_empty() && build.page(&url).is_some() {
                return Some(Target::File(url));
            }
        }
        None
    }

    /// The built page of a source file that only the build makes.
    pub(super) fn built_from(&self, file: &str) -> Option<Target> {
        let build = self.build.as_ref()?;
        let stem = path::without_extension(file);
        let stem = stem.strip_suffix("/index").unwrap_or(stem);
        let mut urls = self
            .layout()
            .mounts
            .iter()
            .filter_map(|mount| Some(url::join(&mount.url, path::below(stem, &mount.folder)?)));
        urls.find_map(|url| self.in_build_at(build, &url))
    }

    /// The ids that the build gives the page at a URL. `None` without a build, and an error if they are not known.
    pub(super) fn built_ids(&self, url: &str) -> Option<Result<&FxHashSet<String>, Reason>> {
        let build = self.build.as_ref()?;
        Some(match build.page(url) {
            Some(BuiltPage { ids: Some(ids), refresh: None }) => Ok(ids),
            Some(_) => Err(Reason::settled("anchors in built pages that could not be read")),
            None if build.is_newer => return None,
            None => Err(Reason::settled("pages that are missing from the build")),
        })
    }

    pub(super) fn built_ids_of(&self, page: PageId) -> Option<Result<&FxHashSet<String>, Reason>> {
        self.built_ids(self.page(page).url().filter(|_| !self.is_beside_site(self.page(page)))?)
    }

    pub(super) fn is_older_than_build(&self) -> bool {
        self.build.as_ref().is_some_and(|build| build.is_newer)
    }
}
