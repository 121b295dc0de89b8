//! The site index: every page with its URL, anchors, links and place in the navigation.

pub mod anchors;
mod build;
pub mod built;
mod claims;
pub mod components;
pub mod copies;
pub mod doubt;
pub mod evidence;
mod focus;
pub mod framework;
mod generated;
pub mod imports;
pub mod layout;
mod loose_ids;
pub mod model;
pub mod nav;
mod props;
pub mod redirects;
pub mod resolve;
pub mod respell;
pub mod rewriting;
pub mod routes;
pub mod settings;
pub mod strays;
pub mod suggest;

use std::sync::{Arc, Mutex, OnceLock};

use rustc_hash::FxHashMap;

use self::anchors::AnchorSet;
pub use self::build::Reading;
use self::built::Build;
use self::doubt::Doubt;
use self::evidence::Evidence;
use self::framework::{Framework, Placement, Setup};
use self::imports::Imported;
use self::layout::Layout;
use self::nav::Navigation;
use self::resolve::Resolution;
use self::routes::{Route, Routes};
use self::settings::Settings;
use crate::finding::Finding;
use crate::page::facts::Facts;
use crate::page::file::PageFile;
use crate::page::links::Link;
use crate::page::profile::Profile;
use crate::page::suppressions::Suppression;
use crate::source::Files;
use crate::text::{Place, SourceFile, Span};
use crate::{path, url};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PageId(usize);

/// A whole site, read-only.
pub struct Site {
    pub(crate) files: Arc<Files>,
    pub(crate) settings: Arc<Settings>,
    setup: Setup,
    /// Sorted by path.
    pages: Vec<SitePage>,
    by_path: FxHashMap<String, PageId>,
    pub(crate) routes: Routes,
    /// By rank.
    doubts: Vec<Doubt>,
    pub(crate) evidence: Evidence,
    build: Option<Build>,
    /// The URLs of top-level sections whose pages now stand in another.
    renamed_sections: Vec<String>,
    /// What each component that has been read puts before a link.
    prefixes_by_component: Mutex<FxHashMap<String, Vec<String>>>,
    /// Whether each specifier that has been looked up names Markdown. A relative one comes with its folder.
    markdown_specifiers: Mutex<FxHashMap<String, bool>>,
    /// Most pages are at the top level.
    is_flat: OnceLock<bool>,
    /// The pages whose frontmatter could not be read.
    unread_pages: OnceLock<Vec<PageId>>,
    loose_ids: OnceLock<rustc_hash::FxHashSet<String>>,
    pub(crate) navigation: Navigation,
    /// One for each of the navigation's links.
    navigation_links: Vec<Resolution>,
    /// If set, findings are wanted for these pages only: those that were named, or that an edit affects. Sorted.
    focus: Option<Vec<PageId>>,
    suggestions: suggest::Indexes,
    attributes: generated::Attributes,
}

/// What a site knows of one page after its tree is gone.
pub struct SitePage {
    pub(crate) about: PageFile,
    pub(crate) facts: Arc<Facts>,
    pub(crate) placement: Placement,
    pub(crate) is_excluded: bool,
    /// One for each of the page's imports. It is set from the start if any may be Markdown.
    imports: OnceLock<Vec<Imported>>,
    /// The pages that show this one inside themselves.
    pub(crate) hosts: Vec<PageId>,
    /// One for each of the page's links. Empty outside the focus that the site was built with.
    links: Vec<Resolution>,
    anchors: OnceLock<Box<AnchorSet>>,
    /// The length of the project root's path, with its slash.
    top: usize,
}

/// A link, where it is written, and where it leads.
#[derive(Clone, Copy)]
pub(crate) struct SiteLink<'a> {
    pub file: &'a Arc<SourceFile>,
    /// `None` for a link in navigation.
    pub page: Option<&'a SitePage>,
    pub link: &'a Link,
    pub resolution: &'a Resolution,
}

impl<'a> SiteLink<'a> {
    pub fn place(&self) -> Place {
        self.file.place(self.link.span)
    }

    pub fn parts(&self) -> url::Parts<'a> {
        url::Parts::of(&self.link.url)
    }
}

impl SitePage {
    /// The page's path from the root of the project, with `/` between folders.
    pub fn path(&self) -> &str {
        self.about.path.get(self.top..).unwrap_or(&self.about.path)
    }

    /// The path of the page's URL. A draft or a partial has none.
    pub fn url(&self) -> Option<&str> {
        self.placement.url.as_deref()
    }

    /// The page's source.
    pub fn text(&self) -> &str {
        self.facts.file.text()
    }

    /// The frontmatter: an object, empty if the page has none or it is invalid.
    pub fn frontmatter(&self) -> &serde_json::Value {
        &self.facts.frontmatter.value
    }

    /// Starts a finding at a span of [`Self::text`].
    pub fn finding(&self, span: Span, message: impl Into<String>) -> Finding {
        Finding::new(self.facts.file.place(span), message)
    }

    pub(crate) fn suppressions(&self) -> &[Suppression] {
        &self.facts.body.suppressions
    }

    /// Whether a comment hides the findings of `rule` that start at `offset`.
    pub(crate) fn suppresses(&self, rule: &str, offset: usize) -> bool {
        self.suppressions().iter().any(|comment| comment.covers(rule, offset))
    }

    pub(crate) fn top_place(&self) -> Place {
        self.facts.file.top()
    }

    /// The value of a top-level frontmatter key.
    pub(crate) fn key_place(&self, key: &str) -> Place {
        crate::data::unquoted(
            &self.facts.file.place(self.facts.frontmatter.locate(self.text(), &crate::page::frontmatter::key(key))),
        )
    }

    pub(crate) fn links(&self) -> impl Iterator<Item = SiteLink<'_>> {
        // A rule that found no links here would pass in silence.
        assert_eq!(self.links.len(), self.facts.body.links.len(), "unresolved links in {}", self.about.path);
        self.facts.body.links.iter().zip(&self.links).map(move |(link, resolution)| SiteLink {
            file: &self.facts.file,
            page: Some(self),
            link,
            resolution,
        })
    }

    /// Whether the page's frontmatter, and so its URL and flags, could be read.
    pub(crate) fn is_understood(&self) -> bool {
        self.facts.is_read && self.facts.frontmatter.fault.is_none()
    }

    /// Whether readers should find the page in the navigation.
    pub(crate) fn needs_entry(&self) -> bool {
        self.url().is_some()
            && !self.placement.is_hidden
            && !self.is_excluded
            && self.is_understood()
            && !self.facts.frontmatter.is_set("draft")
    }
}

impl Site {
    /// Every page, drafts and partials too, sorted by path.
    pub fn pages(&self) -> impl Iterator<Item = &SitePage> {
        self.pages.iter()
    }

    /// The pages that `page` links to, once for each link, after following redirects.
    pub fn targets_of<'a>(&'a self, page: &'a SitePage) -> impl Iterator<Item = &'a SitePage> {
        page.links.iter().filter_map(|resolution| Some(self.page(resolution.target.page()?)))
    }

    pub(crate) fn layout(&self) -> &Layout {
        &self.setup.layout
    }

    pub(crate) fn profile(&self) -> &Profile {
        &self.setup.profile
    }

    pub(crate) fn framework(&self) -> &dyn Framework {
        &*self.setup.framework
    }

    pub(crate) fn page(&self, id: PageId) -> &SitePage {
        &self.pages[id.0]
    }

    pub(crate) fn page_id(&self, path: &str) -> Option<PageId> {
        self.by_path.get(path).copied()
    }

    pub(crate) fn page_ids(&self) -> impl Iterator<Item = PageId> + use<> {
        (0..self.pages.len()).map(PageId)
    }

    pub(crate) fn navigation_links(&self) -> impl Iterator<Item = SiteLink<'_>> {
        self.navigation.links.iter().zip(&self.navigation_links).map(|((place, link), resolution)| SiteLink {
            file: &place.file,
            page: None,
            link,
            resolution,
        })
    }

    /// The links for which findings are wanted.
    pub(crate) fn checked_links(&self) -> impl Iterator<Item = SiteLink<'_>> {
        self.checked_pages().flat_map(SitePage::links).chain(self.navigation_links())
    }

    /// The links in every file, excluded ones too.
    pub(crate) fn all_links(&self) -> impl Iterator<Item = SiteLink<'_>> {
        self.pages.iter().flat_map(SitePage::links).chain(self.navigation_links())
    }

    /// The pages at any depth in a folder.
    pub(crate) fn pages_in(&self, folder: &str) -> impl Iterator<Item = PageId> + use<> {
        let prefix = if folder.is_empty() { String::new() } else { format!("{folder}/") };
        let start = self.pages.partition_point(|page| page.about.path < prefix);
        (start..start + self.pages[start..].partition_point(|page| page.about.path.starts_with(&prefix))).map(PageId)
    }

    /// Each folder that holds a page at any depth, perhaps more than once.
    pub(crate) fn page_folders(&self) -> impl Iterator<Item = &str> {
        let siblings = self.pages.chunk_by(|a, b| path::parent(&a.about.path) == path::parent(&b.about.path));
        siblings.flat_map(|pages| path::ancestors(path::parent(&pages[0].about.path)))
    }

    /// The same for a page and all its translations and versions.
    pub(crate) fn common_path(&self, page: &SitePage) -> String {
        self.layout().common_path(&page.about)
    }

    pub(crate) fn has_unread_page_in(&self, folder: &str) -> bool {
        self.pages_in(folder)
            .any(|page| !self.page(page).is_understood() && path::parent(&self.page(page).about.path) == folder)
    }

    pub(crate) fn page_at(&self, url: &str) -> Option<PageId> {
        if let Some(Route::Page(page)) = self.routes.get(url) { Some(page) } else { None }
    }

    pub(crate) fn has_routes_below(&self, url: &str) -> bool {
        self.routes.has_below(url)
    }
}
