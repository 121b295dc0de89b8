//! Follows a link to what it names.

use super::anchors::AnchorState;
use super::doubt::{Reason, WITHOUT_LOCALE, Wanted};
use super::framework::{Lookup, Referrer};
use super::model::Model;
use super::routes::Route;
use super::{PageId, Site, SitePage};
use crate::page::links::Link;
use crate::{path, url};

#[derive(Clone, Debug)]
pub struct Resolution {
    pub target: Target,
    pub anchor: AnchorState,
    /// It rests on what the site's links show, so no fix that rewrites the link is safe.
    pub is_inferred: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Target {
    Page(PageId),
    /// A route that is not Markdown.
    Route,
    /// A page that only the built site has, by its URL.
    Built(String),
    File(String),
    Redirected(Box<Redirected>),
    Missing(Sought),
    /// Missing, unless a computed redirect or setting leads from here to a page.
    Doubted(Sought, Reason),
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
    /// Some readers are sent elsewhere, or a rule on the way takes any dead URL of its section.
    pub varies: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Sought {
    Url(String),
    File(String),
}

impl Target {
    pub fn is_found(&self) -> bool {
        match self {
            Self::Redirected(redirected) => redirected.end.as_ref().is_some_and(Self::is_found),
            other => matches!(other, Self::Page(_) | Self::Route | Self::Built(_) | Self::File(_)),
        }
    }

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
        let end = if let Target::Redirected(way) = &self.target { way.end.as_ref()? } else { &self.target };
        match (end, &self.anchor) {
            (Target::Unchecked(reason), _) | (_, AnchorState::Unchecked(reason)) => Some(reason),
            _ => None,
        }
    }
}

impl Site {
    /// The places that a link in `file` is followed from: the page itself, or those that show a partial.
    pub(crate) fn referrers<'a>(&'a self, file: &'a str, page: Option<&'a SitePage>) -> Vec<Referrer<'a>> {
        let referrer = |page: &'a SitePage| Some(Referrer { file, page: Some(page), url: page.url()? });
        let Some(page) = page else { return vec![Referrer { file, page: None, url: "/" }] };
        let hosts =
            self.page_id(file).filter(|_| !page.hosts.is_empty()).map(|id| self.with_hosts(id)).unwrap_or_default();
        referrer(page)
            .into_iter()
            .chain(hosts.into_iter().skip(1).filter_map(|host| referrer(self.page(host))))
            .take(50)
            .collect()
    }

    pub(crate) fn resolve(&self, link: &Link, file: &str, page: Option<&SitePage>) -> Resolution {
        if let Some((page, url)) =
            page.and_then(|page| Some((page, page.url()?))).filter(|(page, _)| page.hosts.is_empty())
        {
            return self.resolve_from(link, Referrer { file, page: Some(page), url });
        }
        // A partial's link is broken only if it is broken in every page that shows it.
        let mut first = None;
        for resolution in self.referrers(file, page).into_iter().map(|referrer| self.resolve_from(link, referrer)) {
            if !matches!(resolution.target, Target::Missing(_) | Target::Doubted(..))
                && resolution.anchor != AnchorState::Missing
            {
                return resolution;
            }
            first.get_or_insert(resolution);
        }
        first.unwrap_or_else(|| self.resolve_without_url(link, file, page))
    }

    /// In a draft or an unused partial, only links that do not depend on the page's URL can be followed.
    fn resolve_without_url(&self, link: &Link, file: &str, page: Option<&SitePage>) -> Resolution {
        let parts = url::Parts::of(&link.url);
        let mut resolution = self.resolve_from(link, Referrer { file, page, url: "/" });
        let is_draft = page.is_some_and(|page| !page.about.is_partial);
        let is_doubtful = match &resolution.target {
            // Drafts link to each other, and are published together.
            Target::Missing(_) | Target::Doubted(..) => is_draft || !parts.path.starts_with('/'),
            _ => parts.path.is_empty() && resolution.anchor == AnchorState::Missing && !is_draft,
        };
        if is_doubtful {
            resolution = Resolution {
                target: Target::Unchecked(Reason::settled("links in drafts and unused partials")),
                anchor: AnchorState::Fine,
                is_inferred: false,
            };
        }
        resolution
    }

    pub(crate) fn resolve_from(&self, link: &Link, referrer: Referrer) -> Resolution {
        let parts = url::Parts::of(&link.url);
        let target = self.target_of(link, parts, referrer);
        let is_guessed = |model: &Model| model.is_inferred && !self.uses_build();
        let is_inferred = !self.evidence.rewritings.is_empty() || self.model().is_some_and(is_guessed);
        Resolution { anchor: self.anchor_in(&target, parts, referrer), target, is_inferred }
    }

    fn target_of(&self, link: &Link, parts: url::Parts, referrer: Referrer) -> Target {
        if !parts.origin.is_empty() {
            return self.own_address(parts);
        }
        let written = url::decode(parts.path);
        if has_placeholder(&written) {
            return Target::Unchecked(Reason::settled("URLs with a placeholder"));
        }
        if written.is_empty() {
            return referrer.page.and_then(|page| self.page_id(&page.about.path)).map_or(Target::Route, Target::Page);
        }
        let mut rewritings = self.layout().rewritings.iter().chain(&self.evidence.rewritings);
        let rewritten = rewritings.find_map(|rewriting| rewriting.apply(self, link, &written, referrer));
        let lookup = rewritten.unwrap_or_else(|| self.framework().look_up(self, link, &written, referrer));
        match self.follow(lookup, &written) {
            Target::Missing(sought) => self.excuse(link, &written, referrer, sought),
            target => target,
        }
    }

    /// A link that misses is broken, unless code of the site may have changed it on the way.
    fn excuse(&self, link: &Link, written: &str, referrer: Referrer, sought: Sought) -> Target {
        if let Some(target) = self.behind_component(link, referrer.file) {
            return target;
        }
        let mut rewritten = self
            .evidence
            .possible_rewritings
            .iter()
            .filter_map(|rewriting| rewriting.apply(self, link, written, referrer));
        if rewritten.any(|lookup| self.follow(lookup, written).is_found()) {
            return Target::Doubted(sought, Reason::settled("a plugin of the site may rewrite links"));
        }
        Target::Missing(sought)
    }

    pub(super) fn follow(&self, lookup: Lookup, written: &str) -> Target {
        match lookup {
            Lookup::Url(url) if written.ends_with('/') => self.at_url(&url::with_trailing_slash(url)),
            Lookup::Url(url) => self.at_url(&url),
            Lookup::Page(candidates) => self.page_file(candidates, written),
            Lookup::File(candidates, url) => self.file(candidates, url),
            Lookup::Unchecked(reason) => Target::Unchecked(reason),
            Lookup::Skip => Target::External,
        }
    }

    fn anchor_in(&self, target: &Target, parts: url::Parts, referrer: Referrer) -> AnchorState {
        let is_replaced = matches!(target, Target::Redirected(redirected) if redirected.url.contains('#'));
        if parts.hash.len() <= 1 || is_replaced || self.framework().shows_source(parts.query) {
            return AnchorState::Fine;
        }
        if *target == Target::Route {
            return AnchorState::Unchecked(Reason::settled("anchors in pages that are not Markdown"));
        }
        let end = if let Target::Redirected(redirected) = target { redirected.end.as_ref() } else { Some(target) };
        if let Some(Target::Built(url)) = end {
            return self.built_anchor_state(url, &parts.fragment());
        }
        let Some(page) = target.page() else { return AnchorState::Fine };
        let state = self.anchor_state(page, &parts.fragment());
        if state == AnchorState::Missing && self.translation_has(referrer, page, &parts.fragment()) {
            return AnchorState::Unchecked(Reason::settled(WITHOUT_LOCALE));
        }
        state
    }

    /// Where the server chooses the locale, a link without one may open the reader's translation.
    fn translation_has(&self, referrer: Referrer, target: PageId, fragment: &str) -> bool {
        let translated = || {
            let (layout, target) = (self.layout(), self.page(target));
            let (own, main) = (layout.mounts.get(target.about.mount)?, layout.implied_locale.as_ref()?);
            let locale = &referrer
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
        let (layout, written) = (self.layout(), url::decode(parts.path));
        let is_local = self.profile().local_scheme == Some(parts.origin);
        if is_local && !written.starts_with('/') {
            return Target::Unchecked(Reason::settled("relative links that bypass the router"));
        }
        let lacks_base = url::below(&written, &layout.base).is_none();
        if !is_local && (lacks_base || !self.profile().is_own_origin(parts) || self.evidence.refutes_host) {
            return Target::External;
        }
        let url = url::join(if lacks_base { &layout.base } else { "" }, &written);
        let is_top_file = is_local && path::parent(&url) == layout.base && !path::extension(&url).is_empty();
        match self.follow(Lookup::Url(url.clone()), &written) {
            Target::Missing(_) if !layout.owns_host && !is_top_file && !self.is_in_known_section(&url) => {
                Target::Unchecked(Reason::new("full URLs that another site on this host may answer", "site.url"))
            }
            target => target,
        }
    }

    /// Whether some route shares the URL's first segment.
    pub(super) fn is_in_known_section(&self, url: &str) -> bool {
        let base = &self.layout().base;
        let first = url::below(url, base).and_then(|inside| inside.split('/').nth(1));
        first.is_some_and(|first| self.has_routes_below(&url::join(base, first)))
    }

    fn page_file(&self, candidates: Vec<String>, written: &str) -> Target {
        let mut pages = candidates.iter().filter_map(|file| self.page_id(file));
        if let Some(page) = pages.find(|&page| self.page(page).url().is_some()) {
            if self.is_unbuilt(self.page(page)) {
                return Target::Unchecked(Reason::settled("pages that are missing from the build"));
            }
            return Target::Page(page);
        }
        self.if_built(&candidates).unwrap_or_else(|| {
            Target::Missing(Sought::File(candidates.into_iter().next().unwrap_or_else(|| written.to_owned())))
        })
    }

    fn file(&self, candidates: Vec<String>, url: Option<String>) -> Target {
        let candidates: Vec<String> =
            candidates.into_iter().map(|file| self.layout().source_of(&self.files, file)).collect();
        if let Some(file) = candidates.iter().find(|file| self.files.exists(file) || self.page_id(file).is_some()) {
            return self.page_id(file).map_or_else(|| Target::File(file.clone()), Target::Page);
        }
        let at_url = url.as_deref().map(|url| self.at_url(url));
        if let Some(target) = at_url.as_ref().filter(|target| !matches!(target, Target::Missing(_))) {
            return target.clone();
        }
        if let Some(target) = self.if_built(&candidates) {
            return target;
        }
        // A static file is known by its URL.
        let is_static = |file: &String| {
            let is_public = self.layout().public.iter().any(|public| path::is_within(file, public));
            is_public && url.as_ref().is_some_and(|url| file.ends_with(url))
        };
        match candidates.into_iter().next().filter(|file| !is_static(file)) {
            Some(file) => Target::Missing(Sought::File(file)),
            None => at_url.unwrap_or(Target::External),
        }
    }

    pub(super) fn in_sources_at(&self, url: &str) -> Option<Target> {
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

    /// Unchecked, if the build may make one of these files.
    fn if_built(&self, files: &[String]) -> Option<Target> {
        let doubt = files.iter().find_map(|file| self.doubt_about(Wanted::File(file)))?;
        files.iter().find_map(|file| self.built_from(file)).or_else(|| Some(Target::Unchecked(doubt.reason.clone())))
    }
}

/// `{{name}}`, `${name}` or `%NAME%`, which a plugin fills in.
fn has_placeholder(path: &str) -> bool {
    let is_name = |name: &str| name.len() > 2 && name.bytes().all(|byte| byte.is_ascii_uppercase() || byte == b'_');
    path.contains(['{', '%'])
        && (path.contains("{{") || path.contains("${") || path.split('%').rev().skip(1).any(is_name))
}
