//! What may exist after the build, though no file says so now.

use std::sync::{Arc, OnceLock};

use globset::GlobMatcher;
use rustc_hash::FxHashSet;

use super::resolve::{Sought, Target};
use super::{Site, claims};
use crate::globs::Globs;
use crate::{path, url};

/// Why a link cannot be checked.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Reason {
    pub cause: Arc<str>,
    /// The key in `.docslint.toml` that would settle it.
    pub setting: Option<&'static str>,
}

impl Reason {
    pub fn new(cause: impl Into<Arc<str>>, setting: &'static str) -> Self {
        Self { cause: cause.into(), setting: Some(setting) }
    }

    /// A reason that no setting would change.
    pub fn settled(cause: impl Into<Arc<str>>) -> Self {
        Self { cause: cause.into(), setting: None }
    }
}

/// A part of the site in which what is missing is not known to be broken.
#[derive(Clone)]
pub struct Doubt {
    pub reason: Reason,
    pub scope: Scope,
    pub effect: Effect,
}

/// What the build may do there.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Effect {
    /// It adds pages to the content, so navigation may name them too.
    MakesPages,
    /// Something else answers there.
    MakesRoutes,
    /// A computed setting gives the known pages other URLs.
    MovesPages,
}

/// What a doubt covers. Every URL includes the site's base.
#[derive(Clone)]
pub enum Scope {
    Exactly(String),
    /// These URLs, and all below one of them that has no routes there.
    Among(FxHashSet<String>),
    Under(String),
    Outside(Vec<String>),
    Matching(String, OnceLock<Option<GlobMatcher>>),
    /// URLs that are served once their first few segments are dropped.
    BehindPrefix,
    /// URLs in a top-level section that has no pages.
    EmptySections,
    /// URLs that end in the name of a page outside the model, or in what a page's frontmatter asks for.
    Namesakes(OnceLock<FxHashSet<String>>),
    /// URLs at whose path a content folder has a template, not a page.
    Templates,
    /// The files in a folder, and the URLs that they would answer.
    Folder(String),
    /// The files that git ignores, and the URLs that they would answer.
    Ignored,
    /// The files that a script copies into the site, and the URLs that they would answer.
    Copied,
    /// A route with this ending after it, such as `.html`.
    WithEnding(&'static str),
    /// URLs that are routes once the URL of this locale is put before them.
    WithoutLocale(String),
    /// URLs that have routes below them.
    Parents,
    /// URLs that a `slug` or `id` line asks for, in frontmatter that could not be read.
    UnreadSlugs,
}

/// Something that was sought and not found.
#[derive(Clone, Copy)]
pub enum Wanted<'a> {
    /// Anything that answers at this URL.
    Url(&'a str),
    /// A page of the content at this URL, as navigation needs.
    Page(&'a str),
    File(&'a str),
}

impl Doubt {
    pub fn new(scope: Scope, reason: Reason) -> Self {
        Self { reason, scope, effect: Effect::MakesRoutes }
    }

    pub fn of_pages(scope: Scope, reason: Reason) -> Self {
        Self { reason, scope, effect: Effect::MakesPages }
    }

    pub fn of_built_files(scope: Scope) -> Self {
        Self::of_pages(scope, Reason::settled("files that the build makes"))
    }

    /// Whether it can only lead to pages that are known. A link that misses them is then worth a warning.
    fn adds_no_page(&self) -> bool {
        self.effect == Effect::MovesPages || self.reason.setting == Some("site.redirects")
    }

    fn covers(&self, site: &Site, wanted: Wanted) -> bool {
        match wanted {
            // A build shows all but what its server does.
            Wanted::Url(_) if site.uses_build() && self.reason.setting != Some("site.redirects") => false,
            Wanted::Url(url) => self.scope.has_url(site, url),
            Wanted::Page(url) => self.effect == Effect::MakesPages && self.scope.has_url(site, url),
            Wanted::File(file) => self.scope.has_file(site, file),
        }
    }
}

impl Scope {
    pub fn under(prefix: &str) -> Self {
        Self::Under(prefix.to_owned())
    }

    pub fn matching(pattern: &str) -> Self {
        Self::Matching(url::key(pattern).to_owned(), OnceLock::new())
    }

    /// Where doubts overlap, the lowest rank gives the reason: those that name their URLs come first.
    pub(super) fn rank(&self) -> u8 {
        match self {
            Self::Exactly(_) | Self::Among(_) | Self::Under(_) | Self::Outside(_) | Self::Matching(..) => 0,
            Self::BehindPrefix => 1,
            Self::EmptySections | Self::Namesakes(_) | Self::Templates => 2,
            Self::Folder(_) | Self::Ignored | Self::Copied => 3,
            Self::WithEnding(_) | Self::WithoutLocale(_) | Self::Parents | Self::UnreadSlugs => 4,
        }
    }

    fn has_file(&self, site: &Site, file: &str) -> bool {
        match self {
            Self::Folder(folder) => path::is_within(file, folder),
            Self::Ignored => site.files.is_ignored(file),
            Self::Copied => site.layout().copies.may_make(&site.files, file),
            _ => false,
        }
    }

    pub(super) fn has_url(&self, site: &Site, url: &str) -> bool {
        let is_route = |url: &str| site.routes.get(url::key(url)).is_some();
        match self {
            Self::Exactly(exact) => exact == url,
            Self::Among(urls) => {
                let is_listed_section = |prefix: &str| urls.contains(prefix) && !site.has_routes_below(prefix);
                urls.contains(url::key(url)) || path::ancestors(url).any(is_listed_section)
            }
            Self::Under(prefix) => url::below(url, prefix).is_some(),
            Self::Outside(prefixes) => prefixes.iter().all(|prefix| url::below(url, prefix).is_none()),
            Self::Matching(pattern, matcher) => matches_glob(url, pattern, matcher),
            Self::BehindPrefix => {
                let mut rests = url.match_indices('/').skip(1).take(3).map(|(at, _)| &url[at..]);
                rests.any(|rest| site.served_at(rest).is_some())
            }
            Self::EmptySections => {
                !site.is_in_known_section(url)
                    && !is_static_image(site, url)
                    && site.renamed_sections.iter().all(|section| url::below(url, section).is_none())
            }
            Self::Ignored => {
                // `*.png` covers `a.png/index.mdx` too, which is no excuse for deleting a tracked `a.png`.
                let files = files_for(site, url);
                files.iter().any(|file| self.has_file(site, file))
                    && !files.iter().any(|file| site.files.is_tracked_but_gone(file))
            }
            Self::Folder(_) | Self::Copied => files_for(site, url).iter().any(|file| self.has_file(site, file)),
            Self::WithEnding(ending) => {
                url.strip_suffix(ending).is_some_and(|page| is_route(page.strip_suffix("/index").unwrap_or(page)))
            }
            Self::WithoutLocale(locale) => {
                url::below(url, &site.layout().base).is_some_and(|rest| is_route(&url::join(locale, rest)))
            }
            Self::Namesakes(names) => names.get_or_init(|| claims::unmodelled_names(site)).contains(path::name(url)),
            Self::Templates => claims::has_template(site, url),
            Self::Parents => site.has_routes_below(url),
            Self::UnreadSlugs => is_claimed_by_unread_page(site, url),
        }
    }
}

impl Site {
    /// Why something that is missing now may still be there for readers.
    pub(crate) fn doubt_about(&self, wanted: Wanted) -> Option<&Doubt> {
        self.doubts.iter().find(|doubt| doubt.covers(self, wanted))
    }

    pub(super) fn add_doubts(&mut self, doubts: impl IntoIterator<Item = Doubt>) {
        self.doubts.extend(doubts);
        self.doubts.sort_by_key(|doubt| (doubt.adds_no_page(), doubt.scope.rank()));
    }

    /// What a URL leads to that nothing answers now.
    pub(super) fn absent(&self, url: &str) -> Target {
        let sought = Sought::Url(url.to_owned());
        let Some(doubt) = self.doubt_about(Wanted::Url(url)) else { return Target::Missing(sought) };
        let is_refuted = doubt.effect == Effect::MovesPages && self.evidence.refutes_defaults;
        if doubt.adds_no_page() && !is_refuted && (self.is_in_known_section(url) || self.is_in_flat_root(url)) {
            return Target::Doubted(sought, doubt.reason.clone());
        }
        Target::Unchecked(doubt.reason.clone())
    }

    /// Whether the URL would be a page at the top of a site that has most of its pages there.
    fn is_in_flat_root(&self, url: &str) -> bool {
        let is_at_top = |url: &str| path::parent(url::key(url)) == self.layout().base;
        let is_flat =
            || 2 * self.pages().filter_map(|page| page.url()).filter(|url| is_at_top(url)).count() > self.pages.len();
        is_at_top(url) && path::extension(url).is_empty() && *self.is_flat.get_or_init(is_flat)
    }

    /// The doubts that follow from the layout, whatever the framework.
    pub(super) fn common_doubts(&self) -> Vec<Doubt> {
        let layout = self.layout();
        let doubt = |scope, cause: &str| Doubt::new(scope, Reason::settled(cause));
        let mut doubts = vec![
            Doubt::of_built_files(Scope::Ignored),
            Doubt::of_built_files(Scope::Copied),
            doubt(Scope::WithEnding(".html"), "`.html` URLs, which depend on the host"),
        ];
        if let Some(locale) = &layout.implied_locale {
            doubts.push(doubt(Scope::WithoutLocale(locale.clone()), WITHOUT_LOCALE));
        }
        if layout.has_loose_urls {
            doubts.push(doubt(Scope::Parents, "URLs of folders, which the server redirects"));
        }
        doubts.push(doubt(Scope::UnreadSlugs, "URLs that a page with invalid frontmatter may have"));
        doubts
    }
}

pub(super) const WITHOUT_LOCALE: &str = "URLs without a locale, which the server redirects";

fn matches_glob(url: &str, pattern: &str, compiled: &OnceLock<Option<GlobMatcher>>) -> bool {
    let compile = || Globs::glob(pattern).ok().map(|glob| glob.compile_matcher());
    let Some(matcher) = compiled.get_or_init(compile) else { return false };
    // `/api/**` stands for `/api` too.
    matcher.is_match(url) || (pattern.ends_with("/**") && matcher.is_match(format!("{url}/-")))
}

/// The pages and static files that would answer a URL.
fn files_for(site: &Site, url: &str) -> Vec<String> {
    let layout = site.layout();
    let stems = layout.mounts.iter().filter_map(|mount| Some(path::join(&mount.folder, url::below(url, &mount.url)?)));
    let pages = stems.flat_map(|stem| [".md", ".mdx", "/index.mdx"].map(|ending| format!("{stem}{ending}")));
    let public = layout.public.iter().filter_map(|public| Some(path::join(public, url::below(url, &layout.base)?)));
    // A build that fills the static twin of a section writes other forms of its pages there, such as their Markdown.
    let is_like_page = path::extension(url).is_empty() && site.is_in_known_section(url);
    let is_in_twin = |file: &String| {
        is_like_page && site.has_routes_below(path::parent(url)) && site.files.is_ignored(path::parent(file))
    };
    pages.chain(public.filter(|file| !is_in_twin(file))).collect()
}

fn is_claimed_by_unread_page(site: &Site, url: &str) -> bool {
    let find_unread = || site.page_ids().filter(|&page| site.page(page).facts.frontmatter.fault.is_some()).collect();
    let claims = |line: &str| (line.starts_with("slug:") || line.starts_with("id:")) && line.contains(path::name(url));
    site.unread_pages.get_or_init(find_unread).iter().any(|&page| site.page(page).text().lines().take(100).any(claims))
}

/// Whether the URL names an image at the top of a static folder, or in one of its folders. No route makes those.
fn is_static_image(site: &Site, url: &str) -> bool {
    let Some(inside) = url::below(url, &site.layout().base) else { return false };
    let section = inside[1..].split_once('/').map_or("", |(section, _)| section);
    matches!(path::extension(url), "png" | "jpg" | "jpeg" | "gif" | "svg" | "webp" | "avif" | "mp4" | "webm")
        && site.layout().public.iter().any(|public| site.files.is_folder(&path::join(public, section)))
}
