//! The URLs that a site answers, and the openings in them.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::built::{self, Build};
use super::layout::{DynamicRoute, Layout};
use super::pages::{PageId, Pages, SitePage};
use super::scope::{Effect, Reach, Scope, UrlGlob, UrlOpening, Wanted};
use super::target::{Sought, Target};
use crate::proof::{self, Reason, Verdict};
use crate::source::Files;
use crate::{path, url};

pub const WITHOUT_LOCALE: &str = "URLs without a locale, which the server redirects";
const MOST_REFRESHES: usize = 10;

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

pub struct Routes {
    pub files: Arc<Files>,
    pub pages: Arc<Pages>,
    pub build: Option<Build>,
    exact: FxHashMap<String, Route>,
    /// Every proper prefix of a route.
    prefixes: FxHashSet<String>,
    /// The prefixes that have a route directly below them.
    parents: FxHashSet<String>,
    /// By rank.
    pub openings: Vec<UrlOpening>,
    pub clashes: Vec<Clash>,
}

impl Routes {
    pub fn new(pages: Arc<Pages>, build: Option<Build>) -> Self {
        let mut routes = Self {
            files: Arc::clone(&pages.files),
            pages: Arc::clone(&pages),
            build,
            exact: FxHashMap::with_capacity_and_hasher(pages.iter().len(), Default::default()),
            prefixes: FxHashSet::default(),
            parents: FxHashSet::default(),
            openings: pages.layout.openings.clone(),
            clashes: Vec::new(),
        };
        let served = pages.iter().filter(|page| !pages.layout.is_beside_site(&page.about));
        let served: Vec<(&SitePage, &str)> = served.filter_map(|page| Some((page, url::key(page.url()?)))).collect();
        for &(page, url) in &served {
            if let Some(Route::Page(first)) = routes.add(url, Route::Page(page.id)) {
                let other_file = pages.get(first).about.path.clone();
                routes.clashes.push(Clash { url: url.to_owned(), page: page.id, other_file });
            }
        }
        let mut openings = openings_of_any_site(&pages);
        openings.extend(pages.layout.dynamic_routes.iter().filter_map(|route| routes.opening_of(route)));
        routes.add_scripts(&pages);
        routes.add_fallbacks(&pages.layout, &served);
        routes.with(&[], &openings)
    }

    /// The same with more routes that are not Markdown, and more openings.
    pub fn with(mut self, urls: &[String], openings: &[UrlOpening]) -> Self {
        for url in urls {
            self.add(url, Route::Other);
        }
        self.openings.extend_from_slice(openings);
        self.openings.sort_by_key(|opening| opening.reach.scope.rank());
        self
    }

    /// Keeps and returns a route that is already there.
    fn add(&mut self, url: &str, route: Route) -> Option<Route> {
        if let Some(known) = self.exact.get(url) {
            return Some(*known);
        }
        self.exact.insert(url.to_owned(), route);
        if !self.parents.contains(path::parent(url)) {
            self.parents.insert(path::parent(url).to_owned());
        }
        for prefix in path::ancestors(path::parent(url)) {
            if self.prefixes.contains(prefix) {
                break;
            }
            self.prefixes.insert(prefix.to_owned());
        }
        None
    }

    fn add_scripts(&mut self, pages: &Pages) {
        for (url, file) in &pages.layout.routes {
            let Some(Route::Page(page)) = self.add(url, Route::Other) else { continue };
            // In an app router a route of its own wins over the one that serves the content, and may show the page.
            let overrides =
                path::stem(file) == "page" && path::parent(file) != path::parent(&pages.get(page).about.path);
            // On a generator of the site's own, that script may be what shows the page.
            if matches!(path::extension(file), "tsx" | "jsx") && !overrides && pages.layout.model.is_none() {
                self.clashes.push(Clash { url: url.clone(), page, other_file: file.clone() });
            }
        }
    }

    /// A mount shows the pages that it lacks from the one that it falls back to.
    fn add_fallbacks(&mut self, layout: &Layout, served: &[(&SitePage, &str)]) {
        for mount in &layout.mounts {
            let main = mount.fallback.and_then(|index| layout.mounts.get(index));
            let Some(main) = main.filter(|main| main.url != mount.url) else { continue };
            for (page, url) in served.iter().filter(|(page, _)| Some(page.about.mount) == mount.fallback) {
                if let Some(rest) = url::below(url, &main.url) {
                    self.add(&url::join(&mount.url, rest), Route::Page(page.id));
                }
            }
        }
    }

    /// A route with parameters may answer the URLs that fit it, unless it is the one that serves
    /// the pages or the not-found page: that would make every link valid.
    fn opening_of(&self, route: &DynamicRoute) -> Option<UrlOpening> {
        let (layout, fixed, last) = (self.layout(), route.fixed_part(), path::name(&route.url));
        let is_last = path::parent(&route.url) == fixed;
        let file = path::relative(&layout.folder, &route.file);
        let reason = Reason::without_setting(format!("routes computed by `{file}`"));
        if is_last && matches!(last, "[lang]" | "[locale]") {
            return Some(Scope::matching(&format!("{}/{{??,??-??}}", globset::escape(fixed))).has_routes(reason));
        }
        let mut below_base = route.url.split('/').skip(1 + layout.base.matches('/').count());
        let is_at_root = below_base.all(|segment| segment.starts_with('['));
        let may_serve_content = is_last && self.has_below(fixed) && !route.has_own_pages && layout.model.is_none();
        let takes_content = is_at_root || may_serve_content;
        let is_mount = layout.mounts.iter().any(|mount| mount.url == fixed);
        if (last.contains("[...") && takes_content) || (is_last && is_mount) {
            return None;
        }
        let segment = |name: &str| match name {
            _ if name.contains("[...") => "**".to_owned(),
            _ if name.contains('[') => "*".to_owned(),
            _ => globset::escape(name),
        };
        let glob = UrlGlob::new(&route.url.split('/').map(segment).collect::<Vec<_>>().join("/"));
        // On a generator of the site's own, a route that fits several pages is the one that serves them.
        let serves_pages = layout.model.is_some() && self.iter().filter(|(url, _)| glob.matches(url)).nth(2).is_some();
        (!serves_pages).then(|| Scope::Matching(glob).has_pages(reason))
    }

    pub fn layout(&self) -> &Layout {
        &self.pages.layout
    }

    pub fn get(&self, url: &str) -> Option<Route> {
        self.exact.get(url).copied()
    }

    pub fn page_at(&self, url: &str) -> Option<PageId> {
        if let Some(Route::Page(page)) = self.get(url) { Some(page) } else { None }
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, Route)> {
        self.exact.iter().map(|(url, route)| (url.as_str(), *route))
    }

    pub fn has_below(&self, prefix: &str) -> bool {
        self.prefixes.contains(prefix.trim_end_matches('/'))
    }

    /// Whether some route shares the URL's first segment.
    pub fn is_in_known_section(&self, url: &str) -> bool {
        let base = &self.layout().base;
        let first = url::below(url, base).and_then(|inside| inside.split('/').nth(1));
        first.is_some_and(|first| self.is_section(&url::join(base, first)))
    }

    /// The shortest prefix of a URL that has no routes below it. That is the URL itself, in a folder that has pages.
    pub fn empty_prefix<'a>(&self, url: &'a str) -> &'a str {
        let mut prefixes = url.match_indices('/').skip(1).map(|(at, _)| &url[..at]);
        prefixes.find(|prefix| !self.is_section(prefix)).unwrap_or(url)
    }

    /// Whether there are routes below a prefix, as it is or in the locale that it implies.
    fn is_section(&self, prefix: &str) -> bool {
        let layout = self.layout();
        let in_locale = || Some(url::join(layout.implied_locale.as_ref()?, url::below(prefix, &layout.base)?));
        self.has_below(prefix) || in_locale().is_some_and(|localized| self.has_below(&localized))
    }

    /// The file of a route that makes pages of its own, inside the section of the content that holds this page.
    pub fn route_over(&self, page: &SitePage) -> Option<&str> {
        let (url, mount) = (page.url()?, self.layout().mounts.get(page.about.mount)?);
        let is_over = |route: &&DynamicRoute| {
            let fixed = route.fixed_part();
            // A route such as `[...slug].md.ts` makes other files.
            let takes_any_name = path::parent(&route.url) == fixed && route.url.ends_with(']');
            let is_inner = url::below(fixed, &mount.url).is_some_and(|rest| rest.len() > 1);
            route.has_own_pages
                && takes_any_name
                && is_inner
                && url::below(url, fixed).is_some_and(|rest| rest.len() > 1)
        };
        let mut routes = self.layout().dynamic_routes.iter().filter(|_| self.layout().model.is_none());
        routes.find(is_over).map(|route| route.file.as_str())
    }

    /// Whether the build lacks a page that should be in it.
    pub fn is_unbuilt(&self, page: &SitePage) -> bool {
        let lacks = |build: &Build| !build.is_ahead && page.url().is_some_and(|url| build.page(url).is_none());
        self.build.as_ref().is_some_and(lacks) && !self.layout().is_beside_site(&page.about)
    }

    /// What the build has at a URL, or without a build what the sources have.
    pub fn served_at(&self, url: &str) -> Option<Target> {
        let Some(build) = &self.build else { return self.in_sources_at(url) };
        // A script's route may be answered by a server.
        let is_served = |target: &Target| {
            build.is_ahead
                || *target == Target::Route
                || (build.lacks_static_files() && matches!(target, Target::File(_)))
        };
        let from_sources = || self.in_sources_at(url).filter(is_served);
        self.in_build_at(url).or_else(from_sources)
    }

    fn in_sources_at(&self, url: &str) -> Option<Target> {
        let route = |url: &str| {
            self.get(url).map(|route| if let Route::Page(page) = route { Target::Page(page) } else { Target::Route })
        };
        if let Some(target) = route(url).or_else(|| self.static_file_at(url).map(Target::File)) {
            return Some(target);
        }
        if !self.layout().has_loose_urls {
            return None;
        }
        match url.strip_suffix(".md") {
            Some(page) => route(url::key(page.strip_suffix("/index").unwrap_or(page))).map(|_| Target::Route),
            None => route(url::key(url.strip_suffix("/index")?)),
        }
    }

    fn static_file_at(&self, url: &str) -> Option<String> {
        let layout = self.layout();
        let inside = url::below(url, &layout.base)?;
        let in_folder =
            |public| ["", "/index.html", ".html"].map(|ending| path::join(public, &[inside, ending].concat()));
        let mut files = layout.public.iter().map(String::as_str).flat_map(in_folder);
        files.find(|file| self.files.is_file(file) && !(layout.has_loose_urls && path::extension(file) == "mdx"))
    }

    pub fn in_build_at(&self, start: &str) -> Option<Target> {
        let (build, mut url) = (self.build.as_ref()?, start.to_owned());
        for _ in 0..MOST_REFRESHES {
            let Some(page) = build.page(&url) else { return build.has_file(&url).then_some(Target::File(url)) };
            let Some(onward) = page.refresh.as_deref().map(url::Parts::of) else {
                return Some(
                    self.page_at(&url).or(self.page_at(built::key(&url))).map_or(Target::Built(url), Target::Page),
                );
            };
            // The redirect that made this page says more than the page does.
            if url == start && !self.layout().redirects.matching(start).is_empty() {
                return None;
            }
            if !self.pages.profile.may_be_internal(onward) {
                return Some(Target::External);
            }
            url = url::resolve(&url, &url::decode(onward.path));
            if !onward.hash.is_empty() && build.page(&url).is_some() {
                return Some(Target::File(url));
            }
        }
        None
    }

    /// What a URL leads to that nothing answers now.
    pub fn absent(&self, url: &str) -> Target {
        Target::Missing(Sought::Url(url.to_owned()), self.judge(Wanted::Url(url)))
    }

    pub fn judge(&self, wanted: Wanted) -> Verdict {
        proof::judge(&self.openings, |reach| self.reaches(reach, wanted))
    }

    pub fn reaches(&self, Reach { scope, effect }: &Reach, wanted: Wanted) -> bool {
        match wanted {
            // A build shows all but what its server does.
            Wanted::Url(_) if self.build.is_some() && *effect != Effect::Redirects => false,
            Wanted::Url(url) => self.is_in(scope, url),
            Wanted::Page(url) => *effect == Effect::Pages && self.is_in(scope, url),
            Wanted::File(file) => self.layout().reaches_file(&self.files, scope, file),
        }
    }

    fn is_in(&self, scope: &Scope, url: &str) -> bool {
        let is_route = |url: &str| self.get(url::key(url)).is_some();
        match scope {
            Scope::Exactly(exact) => exact == url,
            Scope::Among(urls) => {
                let is_listed = |url: &str| urls.contains(url::key(url));
                let inside = url::below(url, &self.layout().base).unwrap_or(url);
                is_listed(url)
                    || is_listed(inside)
                    || path::ancestors(url).any(|prefix| urls.contains(prefix) && !self.is_section(prefix))
            }
            Scope::Under(prefix) => url::below(url, prefix).is_some(),
            Scope::PagesUnder(_) | Scope::Outside(_) | Scope::EmptySections | Scope::EmptyFolders
                if path::is_media(url) =>
            {
                false
            }
            Scope::PagesUnder(prefix) => url::below(url, prefix).is_some(),
            Scope::Outside(prefixes) => {
                prefixes.iter().all(|prefix| url::below(url, prefix).is_none()) && !self.is_in_known_section(url)
            }
            Scope::EmptySections => !self.is_in_known_section(url),
            Scope::EmptyFolders => !self.is_in_known_section(url) || !self.parents.contains(path::parent(url)),
            Scope::Matching(glob) => glob.matches(url),
            Scope::BehindPrefix => {
                let mut rests = url.match_indices('/').skip(1).take(3).map(|(at, _)| &url[at..]);
                rests.any(|rest| self.served_at(rest).is_some())
            }
            Scope::Modules => false,
            Scope::Ignored | Scope::IgnoredAndWritten | Scope::Folder(_) | Scope::Copied => {
                let files = self.files_for(url);
                // `*.png` covers `a.png/index.mdx` too, which is no excuse for deleting a tracked `a.png`.
                files.iter().any(|file| self.layout().reaches_file(&self.files, scope, file))
                    && !files.iter().any(|file| self.files.is_tracked_but_gone(file))
            }
            Scope::WithEnding(ending) => {
                let page = url.strip_suffix(ending).map(|page| page.strip_suffix("/index").unwrap_or(page));
                // A framework's own redirects are pages of the build too.
                let is_redirect = |page: &str| self.layout().redirects.is_written_as_page(page);
                page.is_some_and(|page| is_route(page) || is_redirect(page))
            }
            Scope::WithoutLocale(locale) => {
                url::below(url, &self.layout().base).is_some_and(|rest| is_route(&url::join(locale, rest)))
            }
            Scope::Named(names) => names.contains(path::name(url)) || names.contains(&path::name(url).to_lowercase()),
            Scope::EndOf(paths) => paths.iter().any(|path| path.ends_with(url)),
            Scope::Parents => self.has_below(url),
        }
    }

    /// The pages and static files that would answer a URL.
    fn files_for(&self, url: &str) -> Vec<String> {
        let layout = self.layout();
        let stems =
            layout.mounts.iter().filter_map(|mount| Some(path::join(&mount.folder, url::below(url, &mount.url)?)));
        let pages = stems.flat_map(|stem| [".md", ".mdx", "/index.mdx"].map(|ending| format!("{stem}{ending}")));
        let public = layout.public.iter().filter_map(|public| Some(path::join(public, url::below(url, &layout.base)?)));
        // Among the site's own pages, a URL without an ending is one of them and no static file.
        let may_be_static =
            !path::extension(url).is_empty() || !self.has_below(path::parent(url)) || !self.is_in_known_section(url);
        pages.chain(public.filter(|_| may_be_static)).collect()
    }
}

fn openings_of_any_site(pages: &Pages) -> Vec<UrlOpening> {
    let answers = |scope: Scope, cause: &str| scope.has_routes(Reason::without_setting(cause));
    let mut openings = vec![answers(Scope::WithEnding(".html"), "`.html` URLs, which depend on the host")];
    if let Some(locale) = &pages.layout.implied_locale {
        openings.push(answers(Scope::WithoutLocale(locale.clone()), WITHOUT_LOCALE));
    }
    if pages.layout.has_loose_urls {
        openings.push(answers(Scope::Parents, "URLs of folders, which the server redirects"));
    }
    let unread = pages.iter().filter(|page| page.facts.frontmatter.fault.is_some());
    let names = unread.flat_map(|page| page.facts.frontmatter.unread_slugs(page.text())).map(str::to_owned).collect();
    openings.push(answers(Scope::Named(names), "URLs that a page with invalid frontmatter may have"));
    openings
}
