//! How far an opening reaches: in the routes and files, in the ids of a page, or among the links.

use std::sync::OnceLock;

use globset::GlobMatcher;
use rustc_hash::FxHashSet;

use crate::globs::Globs;
use crate::proof::{Opening, Reason};
use crate::url;

pub type UrlOpening = Opening<Reach>;

#[derive(Clone, PartialEq)]
pub struct Reach {
    pub scope: Scope,
    pub effect: Effect,
}

/// What the code does there.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Effect {
    /// It adds pages to the content, so navigation may name them too.
    Pages,
    /// Something else answers there, or known pages do under other URLs.
    Routes,
    /// The server sends readers on, which no build shows.
    Redirects,
}

/// Every URL includes the site's base.
#[derive(Clone, PartialEq)]
pub enum Scope {
    Exactly(String),
    /// These URLs, and all below one of them that has no routes there.
    Among(FxHashSet<String>),
    Under(String),
    /// The same without images and videos, as are the next three. Code that adds or moves pages makes none of those.
    PagesUnder(String),
    /// URLs outside these prefixes, in a top-level section that has no routes.
    Outside(Vec<String>),
    /// URLs in a top-level section that has no routes.
    EmptySections,
    /// URLs in a folder that has no page but its own.
    EmptyFolders,
    Matching(UrlGlob),
    /// URLs that are served once their first few segments are dropped.
    BehindPrefix,
    /// URLs that end in one of these names.
    Named(FxHashSet<String>),
    /// URLs that these paths end in.
    EndOf(Vec<String>),
    /// The files in a folder, and the URLs that they would answer.
    Folder(String),
    /// The files that git ignores, and the URLs that they would answer.
    Ignored,
    /// Those of them that a script names, by their own name or their folder's.
    IgnoredAndWritten,
    /// Scripts and components that a plugin of the bundler may stand in for.
    Modules,
    /// The files that the build copies into place, and their URLs.
    Copied,
    /// A route with this ending after it, such as `.html`.
    WithEnding(&'static str),
    /// URLs that are routes once the URL of this locale is put before them.
    WithoutLocale(String),
    /// URLs that have routes below them.
    Parents,
}

#[derive(Clone, PartialEq)]
pub enum IdScope {
    Any,
    Exactly(String),
    Starting(String),
    /// On the pages whose URLs match, the ids that match.
    Listed(UrlGlob, String),
    /// Ids with a slash.
    Slashed,
    /// Ids that look like names in source code: without a hyphen, or with a capital.
    CodeNames,
    /// The strings in the source of the page's components.
    Quoted,
    /// The page's ids, as another slugger would write them.
    Respelled,
    /// Their first words, as when a label is taken off a heading.
    Shortened,
    /// Both of those, and whatever the page sets apart, such as a line, a code span or a cell.
    Derived,
    /// Ids whose words all stand in the page, its components or the navigation.
    Worded,
}

#[derive(Clone, PartialEq)]
pub enum LinkScope {
    /// Links that a well-known rewriting would mend.
    Rewritable,
    /// Links that start with a slash.
    Absolute,
    /// Links that hold the text that the code tests for.
    Holding(String),
}

#[derive(Default)]
pub struct Openings {
    pub urls: Vec<UrlOpening>,
    pub links: Vec<Opening<LinkScope>>,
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

impl Scope {
    pub fn under(prefix: &str) -> Self {
        Self::Under(prefix.to_owned())
    }

    pub fn matching(pattern: &str) -> Self {
        Self::Matching(UrlGlob::new(pattern))
    }

    /// Code says that it answers here.
    pub fn has_routes(self, reason: Reason) -> UrlOpening {
        Opening::makes(Reach { scope: self, effect: Effect::Routes }, reason)
    }

    /// Code says that it writes pages here.
    pub fn has_pages(self, reason: Reason) -> UrlOpening {
        Opening::makes(Reach { scope: self, effect: Effect::Pages }, reason)
    }

    pub fn has_built_files(self) -> UrlOpening {
        self.has_pages(Reason::without_setting("files that the build makes"))
    }

    /// Unread code could answer here.
    pub fn may_have_routes(self, reason: Reason) -> UrlOpening {
        Opening::may_explain(Reach { scope: self, effect: Effect::Routes }, reason)
    }

    pub fn may_have_pages(self, reason: Reason) -> UrlOpening {
        Opening::may_explain(Reach { scope: self, effect: Effect::Pages }, reason)
    }

    /// Rules that are not read could send readers on from here.
    pub fn may_redirect(self, cause: &str) -> UrlOpening {
        Opening::may_explain(Reach { scope: self, effect: Effect::Redirects }, Reason::new(cause, "site.redirects"))
    }

    /// Where openings overlap, the lowest rank gives the reason: those that name their URLs come first.
    pub fn rank(&self) -> u8 {
        match self {
            Self::Exactly(_) | Self::Among(_) | Self::Under(_) | Self::Matching(..) => 0,
            Self::BehindPrefix | Self::Named(_) | Self::EndOf(_) => 1,
            Self::Folder(_) | Self::IgnoredAndWritten | Self::Ignored | Self::Copied | Self::Modules => 2,
            Self::WithEnding(_) | Self::WithoutLocale(_) | Self::Parents => 3,
            Self::PagesUnder(_) | Self::Outside(_) | Self::EmptySections | Self::EmptyFolders => 4,
        }
    }
}

/// It is compiled when it is first needed.
#[derive(Clone)]
pub struct UrlGlob {
    pattern: String,
    matcher: OnceLock<Option<GlobMatcher>>,
}

impl UrlGlob {
    pub fn new(pattern: &str) -> Self {
        Self { pattern: url::key(pattern).to_owned(), matcher: OnceLock::new() }
    }

    pub fn matches(&self, url: &str) -> bool {
        let compile = || Globs::glob(&self.pattern).ok().map(|glob| glob.compile_matcher());
        let Some(matcher) = self.matcher.get_or_init(compile) else { return false };
        // `/api/**` stands for `/api` too.
        matcher.is_match(url) || (self.pattern.ends_with("/**") && matcher.is_match(format!("{url}/-")))
    }
}

impl PartialEq for UrlGlob {
    fn eq(&self, other: &Self) -> bool {
        self.pattern == other.pattern
    }
}
