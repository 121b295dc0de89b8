//! The URLs that a site answers, and those that it may answer once it is built.

use rustc_hash::{FxHashMap, FxHashSet};

use super::doubt::{Doubt, Reason, Scope};
use super::{PageId, Site};
use crate::{path, url};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Route {
    Page(PageId),
    /// Made by a script or a template, so its anchors are not known.
    Other,
}

/// Two files that claim one URL.
pub struct Clash {
    pub url: String,
    pub page: PageId,
    pub other_file: String,
}

#[derive(Default)]
pub struct Routes {
    exact: FxHashMap<String, Route>,
    /// Every proper prefix of a route.
    prefixes: FxHashSet<String>,
    /// What the routes with parameters may answer.
    pub doubts: Vec<Doubt>,
    pub clashes: Vec<Clash>,
}

impl Routes {
    pub fn new(site: &Site) -> Self {
        let (layout, pages) = (site.layout(), &site.pages);
        let mut routes = Self::default();
        let with_url = pages.iter().enumerate().filter(|(_, page)| !site.is_beside_site(page));
        let served: Vec<(PageId, usize, &str)> =
            with_url.filter_map(|(id, page)| Some((PageId(id), page.about.mount, url::key(page.url()?)))).collect();
        routes.exact.reserve(served.len());
        for &(id, _, url) in &served {
            if let Some(Route::Page(first)) = routes.add(url, Route::Page(id)) {
                routes.clashes.push(Clash {
                    url: url.to_owned(),
                    page: id,
                    other_file: pages[first.0].about.path.clone(),
                });
            }
        }
        for (route, file) in &layout.dynamic_routes {
            routes.add_dynamic(site, route, file);
        }
        for (url, file) in &layout.routes {
            let Some(Route::Page(page)) = routes.add(url, Route::Other) else { continue };
            // In an app router a route of its own wins over the one that serves the content, and may show the page.
            let overrides = path::stem(file) == "page" && path::parent(file) != path::parent(&pages[page.0].about.path);
            // On a generator of the site's own, that script may be what shows the page.
            if matches!(path::extension(file), "tsx" | "jsx") && !overrides && site.model().is_none() {
                routes.clashes.push(Clash { url: url.clone(), page, other_file: file.clone() });
            }
        }
        for mount in &layout.mounts {
            let Some(main) =
                mount.fallback.and_then(|index| layout.mounts.get(index)).filter(|main| main.url != mount.url)
            else {
                continue;
            };
            for &(id, _, url) in served.iter().filter(|(_, home, _)| Some(*home) == mount.fallback) {
                if let Some(rest) = url::below(url, &main.url) {
                    routes.add(&url::join(&mount.url, rest), Route::Page(id));
                }
            }
        }
        // Under a guess at the URLs, two files that share one show only that the guess is rough.
        if site.model().is_some_and(|model| model.is_inferred) {
            routes.clashes.clear();
        }
        routes
    }

    /// Keeps and returns a route that is already there.
    pub fn add(&mut self, url: &str, route: Route) -> Option<Route> {
        if let Some(known) = self.exact.get(url) {
            return Some(*known);
        }
        self.exact.insert(url.to_owned(), route);
        for prefix in path::ancestors(path::parent(url)) {
            if self.prefixes.contains(prefix) {
                break;
            }
            self.prefixes.insert(prefix.to_owned());
        }
        None
    }

    /// A route with parameters may answer the URLs that fit it, unless it is the one that serves
    /// the pages or the not-found page: that would make every link valid.
    fn add_dynamic(&mut self, site: &Site, route: &str, file: &str) {
        let (layout, files) = (site.layout(), &site.files);
        let fixed = path::parent(route.split('[').next().unwrap_or_default());
        let is_last = path::parent(route) == fixed;
        let is_mount = layout.mounts.iter().any(|mount| mount.url == fixed);
        let is_catch_all = route.split('/').next_back().is_some_and(|last| last.contains("[..."));
        let is_at_root =
            route.split('/').skip(1 + layout.base.matches('/').count()).all(|segment| segment.starts_with('['));
        let lists_own_pages = || files.read(file).is_ok_and(|source| layout.lists_own_pages(source.text()));
        let reason = Reason::settled(format!("routes computed by `{}`", path::relative(&layout.folder, file)));
        if is_last && matches!(path::name(route), "[lang]" | "[locale]") {
            let homes = format!("{}/{{??,??-??}}", globset::escape(fixed));
            return self.doubts.push(Doubt::new(Scope::matching(&homes), reason));
        }
        if (is_catch_all && (is_at_root || (is_last && self.has_below(fixed) && !lists_own_pages())))
            || (is_last && is_mount)
        {
            return;
        }
        let segment = |name: &str| match name {
            _ if name.contains("[...") => "**".to_owned(),
            _ if name.contains('[') => "*".to_owned(),
            _ => globset::escape(name),
        };
        let pattern = route.split('/').map(segment).collect::<Vec<_>>().join("/");
        let scope = Scope::matching(&pattern);
        // On a generator of the site's own, a route that fits several pages is the one that serves them.
        let fitting = || self.iter().filter(|(url, route)| *route != Route::Other && scope.has_url(site, url));
        if site.model().is_some() && fitting().nth(2).is_some() {
            return;
        }
        self.doubts.push(Doubt::of_pages(scope, reason));
    }

    pub fn get(&self, url: &str) -> Option<Route> {
        self.exact.get(url).copied()
    }

    pub fn has_below(&self, prefix: &str) -> bool {
        self.prefixes.contains(prefix.trim_end_matches('/'))
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, Route)> {
        self.exact.iter().map(|(url, route)| (url.as_str(), *route))
    }
}
