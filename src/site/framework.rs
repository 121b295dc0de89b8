//! What a site needs of its framework.

use std::sync::Arc;

use super::built::Build;
use super::layout::Layout;
use super::lookup::{Lookup, Referrer};
use super::model::{Basis, Inference};
use super::nav::Navigation;
use super::pages::{Pages, Placement, SitePage};
use super::routes::Routes;
use super::scope::Openings;
use super::target::Target;
use crate::page::anchors::{Anchor, HeadingText};
use crate::page::file::PageFile;
use crate::page::frontmatter::Frontmatter;
use crate::page::links::Link;
use crate::page::profile::Profile;
use crate::page::renderer::Renderer;
use crate::proof::Verdict;
use crate::text::{SourceFile, Span};

/// What is known of a site before any page is read.
pub struct Setup {
    pub profile: Arc<Profile>,
    pub layout: Layout,
    pub framework: Arc<dyn Framework>,
}

pub struct Rejection {
    pub message: String,
    pub help: String,
}

#[derive(Clone, Copy, PartialEq)]
pub enum LostPart {
    StopsBuild,
    ShowsWholeFile,
}

/// A framework's behaviour. Its plain facts are in [`Profile`] and [`Layout`].
pub trait Framework: Renderer {
    /// The layout that the pages show, where only they can. They have no URLs yet.
    fn infer(&self, _pages: &Pages, _build: Option<&Build>) -> Option<Inference> {
        None
    }

    /// What may add routes to the pages that stand under that model.
    fn openings(&self, _pages: &Pages, _basis: Basis) -> Openings {
        Openings::default()
    }

    fn place(&self, pages: &Pages, file: &PageFile, frontmatter: &Frontmatter) -> Placement;

    fn navigation(&self, routes: &Routes) -> Navigation;

    /// `written` is the link's decoded path, and is not empty.
    fn look_up(&self, routes: &Routes, link: &Link, written: &str, referrer: Referrer) -> Lookup;

    /// The verdict on a link that misses, by the site's own list of such links.
    fn exception(&self, _routes: &Routes, _link: &Link, _referrer: Referrer) -> Verdict {
        Verdict::Proven
    }

    /// Why the framework's own check stops the build at a link that leads somewhere.
    fn rejects_link(&self, _routes: &Routes, _link: &Link, _page: &SitePage, _target: &Target) -> Option<Rejection> {
        None
    }

    /// The same for an anchor that works. `declared` is where its id stands, if that is in `target` itself.
    fn rejects_anchor(&self, _link: &Link, _target: &SitePage, _declared: Option<Span>) -> Option<Rejection> {
        None
    }

    /// What becomes of an include of `file#part`, if the file has no such part.
    fn lacks_part(&self, _pages: &Pages, _file: &SourceFile, _part: &str) -> Option<LostPart> {
        None
    }

    /// Whether a link with this query opens the page's source, whose anchors are its lines.
    fn shows_source(&self, _query: &str) -> bool {
        false
    }

    /// Other spellings of an anchor that lead to the same place.
    fn anchor_spellings(&self, _pages: &Pages, _page: &SitePage, _fragment: &str) -> Vec<String> {
        Vec::new()
    }

    /// Whether GitHub is the only place where a page is shown, so that no code of the site touches it.
    fn is_for_github(&self, _pages: &Pages, _page: &SitePage) -> bool {
        false
    }

    /// The anchor of a heading whose id the renderer left to the model.
    fn heading_anchor(&self, _pages: &Pages, _page: &SitePage, heading: &HeadingText) -> Anchor {
        Anchor::Fixed(heading.text.clone())
    }
}
