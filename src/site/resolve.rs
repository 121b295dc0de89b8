//! Follows a link to what it names.

use super::anchors::AnchorState;
use super::redirects::Kind;
use super::routes::{Reason, Route};
use super::{PageId, Site, SitePage};
use crate::framework::{Lookup, Origin};
use crate::page::links::Link;
use crate::{path, url};

#[derive(Clone, Debug)]
pub struct Resolution {
    pub target: Target,
    pub anchor: AnchorState,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Target {
    Page(PageId),
    /// A route that is not Markdown.
    Route,
    File(String),
    Redirected(Box<Redirected>),
    Missing(Sought),
    Unchecked(Reason),
    /// On another site.
    External,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Redirected {
    /// The redirects on the way, in order.
    pub hops: Vec<usize>,
    /// Where the last one leads, with any query and anchor.
    pub url: String,
    /// `None` for a loop.
    pub end: Option<Target>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Sought {
    Url(String),
    File(String),
}

impl Target {
    pub fn page(&self) -> Option<PageId> {
        match self {
            Self::Page(page) => Some(*page),
            Self::Redirected(redirected) => redirected.end.as_ref()?.page(),
            _ => None,
        }
    }
}

impl Resolution {
    /// Why the link, or its anchor, could not be checked.
    pub fn doubt(&self) -> Option<&Reason> {
        match (&self.target, &self.anchor) {
            (Target::Unchecked(reason), _) | (_, AnchorState::Unchecked(reason)) => Some(reason),
            _ => None,
        }
    }
}

const MOST_HOPS: usize = 20;

impl Site {
    /// The places that a link in `file` is followed from: the page itself, or those that show a partial.
    pub(crate) fn origins<'a>(&'a self, file: &'a str, page: Option<&'a SitePage>) -> Vec<Origin<'a>> {
        let origin = |page: &'a SitePage| Some(Origin { file, page: Some(page), url: page.url()? });
        let Some(page) = page else { return vec![Origin { file, page: None, url: "/" }] };
        let hosts =
            self.page_id(file).filter(|_| !page.hosts.is_empty()).map(|id| self.with_hosts(id)).unwrap_or_default();
        origin(page)
            .into_iter()
            .chain(hosts.into_iter().skip(1).filter_map(|host| origin(self.page(host))))
            .take(50)
            .collect()
    }

    pub(crate) fn resolve(&self, link: &Link, file: &str, page: Option<&SitePage>) -> Resolution {
        if let Some((page, url)) =
            page.and_then(|page| Some((page, page.url()?))).filter(|(page, _)| page.hosts.is_empty())
        {
            return self.resolve_from(link, Origin { file, page: Some(page), url });
        }
        // A partial's link is broken only if it is broken in every page that shows it.
        let mut first = None;
        for resolution in self.origins(file, page).into_iter().map(|origin| self.resolve_from(link, origin)) {
            if !matches!(resolution.target, Target::Missing(_)) && resolution.anchor != AnchorState::Missing {
                return resolution;
            }
            first.get_or_insert(resolution);
        }
        first.unwrap_or_else(|| self.resolve_without_url(link, file, page))
    }

    /// In a draft or an unused partial, only links that do not depend on the page's URL can be followed.
    fn resolve_without_url(&self, link: &Link, file: &str, page: Option<&SitePage>) -> Resolution {
        let parts = url::Parts::of(&link.url);
        let mut resolution = self.resolve_from(link, Origin { file, page, url: "/" });
        let is_draft = page.is_some_and(|page| !page.about.is_partial);
        let is_doubtful = match &resolution.target {
            // Drafts link to each other, and are published together.
            Target::Missing(_) => is_draft || !parts.path.starts_with('/'),
            _ => parts.path.is_empty() && resolution.anchor == AnchorState::Missing && !is_draft,
        };
        if is_doubtful {
            resolution = Resolution {
                target: Target::Unchecked(Reason::settled("links in drafts and unused partials")),
                anchor: AnchorState::Fine,
            };
        }
        resolution
    }

    pub(crate) fn resolve_from(&self, link: &Link, origin: Origin) -> Resolution {
        let parts = url::Parts::of(&link.url);
        let written = url::decode(parts.path);
        let target = match () {
            () if !parts.origin.is_empty() => self.own_address(parts),
            () if has_placeholder(&written) => Target::Unchecked(Reason::settled("URLs with a placeholder")),
            () if written.is_empty() => {
                origin.page.and_then(|page| self.page_id(&page.about.path)).map_or(Target::Route, Target::Page)
            }
            () => match self.framework().look_up(self, link, &written, origin) {
                Lookup::Url(url) => self.at_url(&url),
                Lookup::Page(candidates) => self.page_file(candidates, &written),
                Lookup::File(candidates, url) => self.file(candidates, url),
                Lookup::Skip => Target::External,
            },
        };
        let anchor = match (&target, target.page()) {
            _ if parts.hash.len() <= 1 || self.framework().shows_source(parts.query) => AnchorState::Fine,
            (Target::Redirected(redirected), _) if redirected.url.contains('#') => AnchorState::Fine,
            (_, Some(page)) => match self.anchor_state(page, &parts.fragment()) {
                AnchorState::Missing if self.translation_has(origin, page, &parts.fragment()) => {
                    AnchorState::Unchecked(unprefixed())
                }
                state => state,
            },
            (Target::Route, _) => AnchorState::Unchecked(Reason::settled("anchors in pages that are not Markdown")),
            _ => AnchorState::Fine,
        };
        Resolution { target, anchor }
    }

    /// Where the server chooses the locale, a link without one may open the reader's translation.
    fn translation_has(&self, origin: Origin, target: PageId, fragment: &str) -> bool {
        let translated = || {
            let (layout, target) = (self.layout(), self.page(target));
            let (own, main) = (layout.mounts.get(target.about.mount)?, layout.implied_locale.as_ref()?);
            let locale = &origin
                .page
                .filter(|_| url::key(main) == url::key(&layout.base) && own.edition.locale.is_empty())?
                .about
                .edition
                .locale;
            self.page_at(&url::join(&url::join(&layout.base, locale), url::below(target.url()?, &layout.base)?))
        };
        translated().is_some_and(|page| self.anchor_state(page, fragment) != AnchorState::Missing)
    }

    /// A full URL. One host often serves several sites, so a miss counts only among this site's pages.
    fn own_address(&self, parts: url::Parts) -> Target {
        let url = url::join("", &url::decode(parts.path));
        if url::below(&url, &self.layout().base).is_none() || !self.profile().is_own_origin(parts) {
            return Target::External;
        }
        match self.at_url(&url) {
            Target::Missing(_) if !self.layout().owns_host && !self.is_in_known_section(&url) => {
                Target::Unchecked(Reason::new("full URLs that another site on this host may answer", "site.url"))
            }
            target => target,
        }
    }

    /// Whether some route shares the URL's first segment.
    fn is_in_known_section(&self, url: &str) -> bool {
        let base = &self.layout().base;
        url::below(url, base)
            .and_then(|inside| inside.split('/').nth(1))
            .is_some_and(|first| self.has_routes_below(&url::join(base, first)))
    }

    fn page_file(&self, candidates: Vec<String>, written: &str) -> Target {
        let routed =
            candidates.iter().filter_map(|file| self.page_id(file)).find(|&page| self.page(page).url().is_some());
        match routed {
            Some(page) => Target::Page(page),
            None if candidates.iter().any(|file| self.may_be_built(file)) => built_file(),
            None => Target::Missing(Sought::File(candidates.into_iter().next().unwrap_or_else(|| written.to_owned()))),
        }
    }

    fn file(&self, candidates: Vec<String>, url: Option<String>) -> Target {
        if let Some(file) = candidates.iter().find(|file| self.files.exists(file) || self.page_id(file).is_some()) {
            return self.page_id(file).map_or_else(|| Target::File(file.clone()), Target::Page);
        }
        let is_absolute = url.as_ref().is_some_and(|url| {
            candidates.first().is_none_or(|file| {
                self.layout().public.iter().any(|public| path::is_within(file, public)) && file.ends_with(url)
            })
        });
        match (url.map(|url| self.at_url(&url)), candidates.first()) {
            (Some(Target::Missing(_)) | None, _) if candidates.iter().any(|file| self.may_be_built(file)) => {
                built_file()
            }
            (Some(Target::Missing(_)) | None, Some(file)) if !is_absolute => {
                Target::Missing(Sought::File(file.clone()))
            }
            (target, _) => target.unwrap_or(Target::External),
        }
    }

    /// What answers at a decoded URL path without a trailing slash.
    pub(crate) fn at_url(&self, url: &str) -> Target {
        self.served_at(url).or_else(|| self.follow_redirects(url)).unwrap_or_else(|| self.absent(url))
    }

    fn served_at(&self, url: &str) -> Option<Target> {
        let route = |url: &str| {
            self.routes
                .get(url)
                .map(|route| if let Route::Page(page) = route { Target::Page(page) } else { Target::Route })
        };
        if let Some(target) = route(url) {
            return Some(target);
        }
        let layout = self.layout();
        if let Some(inside) = url::below(url, &layout.base) {
            let endings = ["", "/index.html", ".html"];
            let mut files = layout
                .public
                .iter()
                .flat_map(|public| endings.map(|ending| path::join(public, &format!("{inside}{ending}"))));
            if let Some(file) = files
                .find(|file| self.files.is_file(file) && !(layout.has_loose_urls && path::extension(file) == "mdx"))
            {
                return Some(Target::File(file));
            }
        }
        let exported = url.strip_suffix(".md").filter(|_| layout.has_loose_urls);
        let loose = exported
            .map(|page| page.strip_suffix("/index").unwrap_or(page))
            .and_then(|page| route(url::key(page)))
            .map(|_| Target::Route);
        loose.or_else(|| route(url::key(url.strip_suffix("/index").filter(|_| layout.has_loose_urls)?)))
    }

    fn follow_redirects(&self, url: &str) -> Option<Target> {
        let redirects = &self.layout().redirects;
        let (mut hops, mut current) = (Vec::new(), url.to_owned());
        let (mut index, mut destination) = redirects.find(url)?;
        let mut visited = Vec::new();
        let end = loop {
            if redirects.all[index].kind == Kind::Rewrite {
                return Some(Target::Unchecked(Reason::settled("URLs that the server rewrites")));
            }
            hops.push(index);
            let parts = url::Parts::of(&destination);
            if !parts.origin.is_empty() {
                break Some(Target::External);
            }
            visited.push(std::mem::replace(&mut current, url::join("", &url::decode(parts.path))));
            if let Some(target) = self.served_at(&current) {
                break Some(target);
            }
            // A rule that only adds or drops a slash leads to the same missing page.
            if visited.last() == Some(&current) && redirects.all[index].from != parts.path {
                if hops.len() == 1 && redirects.all[index].is_pattern() {
                    return None;
                }
                break Some(self.absent(&current));
            }
            if visited.contains(&current) || hops.len() > MOST_HOPS {
                break None;
            }
            let Some((next, onward)) = redirects.find(&current) else { break Some(self.absent(&current)) };
            // A browser keeps the anchor until a later redirect names another.
            let hash = if onward.contains('#') { "" } else { parts.hash };
            (index, destination) = (next, format!("{onward}{hash}"));
        };
        // With parameters, a redirect is right for other URLs, so the fault is the link's.
        if matches!(end, Some(Target::Missing(_))) && !redirects.all[index].has_fixed_target() {
            return None;
        }
        Some(Target::Redirected(Box::new(Redirected { hops, url: destination, end })))
    }

    /// A URL that nothing answers now: missing, unless something that cannot be read may make it.
    fn absent(&self, url: &str) -> Target {
        let layout = self.layout();
        let unchecked = |cause: &str| Target::Unchecked(Reason::settled(cause));
        let is_route = |url: &str| self.routes.get(url::key(url)).is_some();
        let in_locale =
            |locale: &String| url::below(url, &layout.base).is_some_and(|rest| is_route(&url::join(locale, rest)));
        let without_prefix = || {
            url.match_indices('/').skip(1).take(3).map(|(at, _)| &url[at..]).any(|rest| self.served_at(rest).is_some())
        };
        match (self.reason_to_exist(url), &layout.unknown_base) {
            (Some(reason), _) => Target::Unchecked(reason.clone()),
            (_, Some(reason)) if without_prefix() => Target::Unchecked(reason.clone()),
            _ if let Some(reason) = layout.unknown_sections.as_ref().filter(|_| !self.is_in_known_section(url)) => {
                Target::Unchecked(reason.clone())
            }
            _ if self.may_be_built_at(url) => built_file(),
            _ if url
                .strip_suffix(".html")
                .is_some_and(|page| is_route(page.strip_suffix("/index").unwrap_or(page))) =>
            {
                unchecked("`.html` URLs, which depend on the host")
            }
            _ if layout.implied_locale.as_ref().is_some_and(in_locale) => Target::Unchecked(unprefixed()),
            _ if layout.has_loose_urls && self.has_routes_below(url) => {
                unchecked("URLs of folders, which the server redirects")
            }
            _ if self.is_unread_page_near(url) => unchecked("URLs that a page with invalid frontmatter may have"),
            _ => Target::Missing(Sought::Url(url.to_owned())),
        }
    }

    /// Whether a page whose frontmatter could not be read asks for this URL in a `slug` line.
    fn is_unread_page_near(&self, url: &str) -> bool {
        let unread = self.suggestions.unread_pages.get_or_init(|| {
            self.page_ids().filter(|&page| self.page(page).facts.frontmatter.fault.is_some()).collect()
        });
        let claims =
            |line: &str| (line.starts_with("slug:") || line.starts_with("id:")) && line.contains(path::name(url));
        unread.iter().any(|&page| self.page(page).text().lines().take(100).any(claims))
    }

    /// Whether the file that would answer this URL is one that git ignores or a plugin writes.
    pub(super) fn may_be_built_at(&self, url: &str) -> bool {
        let layout = self.layout();
        let pages =
            layout.mounts.iter().filter_map(|mount| Some(path::join(&mount.folder, url::below(url, &mount.url)?)));
        let mut pages =
            pages.flat_map(|stem| [format!("{stem}.md"), format!("{stem}.mdx"), format!("{stem}/index.mdx")]);
        let mut public =
            layout.public.iter().filter_map(|public| Some(path::join(public, url::below(url, &layout.base)?)));
        pages.any(|file| self.may_be_built(&file)) || public.any(|file| self.may_be_built(&file))
    }
}

/// `{{name}}`, `${name}` or `%NAME%`, which a plugin fills in.
fn has_placeholder(path: &str) -> bool {
    let is_name = |name: &str| name.len() > 2 && name.bytes().all(|byte| byte.is_ascii_uppercase() || byte == b'_');
    path.contains(['{', '%'])
        && (path.contains("{{") || path.contains("${") || path.split('%').rev().skip(1).any(is_name))
}

fn unprefixed() -> Reason {
    Reason::settled("URLs without a locale, which the server redirects")
}

fn built_file() -> Target {
    Target::Unchecked(Reason::settled("files that the build makes"))
}
