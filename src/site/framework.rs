//! What a site needs of its framework.

use std::sync::Arc;

use super::doubt::Reason;
use super::layout::Layout;
use super::model::Model;
use super::nav::Navigation;
use super::{Site, SitePage};
use crate::page::anchors::{Anchor, HeadingText};
use crate::page::file::PageFile;
use crate::page::frontmatter::Frontmatter;
use crate::page::links::Link;
use crate::page::profile::Profile;
use crate::page::renderer::Renderer;
use crate::{path, url};

/// What is known of a site before any page is read.
pub struct Setup {
    pub profile: Arc<Profile>,
    pub layout: Layout,
    pub framework: Arc<dyn Framework>,
}

/// Where a page ends up.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Placement {
    /// As a browser shows it. `None` for a draft or a partial.
    pub url: Option<String>,
    /// What navigation files call the page, if not its file name.
    pub id: Option<String>,
    /// Meant to be absent from navigation.
    pub is_hidden: bool,
}

impl Placement {
    pub fn at(url: String) -> Self {
        Self { url: Some(url), ..Self::default() }
    }
}

/// What a link's path is to be matched against.
pub enum Lookup {
    Url(String),
    /// The source file of a page: the first of these that is one.
    Page(Vec<String>),
    /// Any of these files, or else a URL.
    File(Vec<String>, Option<String>),
    Unchecked(Reason),
    /// Not this site's to check.
    Skip,
}

/// The page that a link is followed from, or for a link in a config file, the site's root.
#[derive(Clone, Copy)]
pub struct Referrer<'a> {
    /// The file that the link is written in.
    pub file: &'a str,
    /// The page that shows it, which differs if the file is a partial.
    pub page: Option<&'a SitePage>,
    pub url: &'a str,
}

impl Referrer<'_> {
    /// As a browser follows a link that nothing has rewritten.
    pub fn in_browser(&self, written: &str) -> Lookup {
        Lookup::Url(url::resolve(self.url, written))
    }

    pub fn beside(&self, written: &str) -> String {
        path::join(path::parent(self.file), written)
    }

    /// Bundlers load a relative image from beside the page.
    pub fn embed(&self, link: &Link, written: &str) -> Option<Lookup> {
        let is_bundled = link.is_embed && !written.starts_with('/');
        is_bundled.then(|| Lookup::File(vec![self.beside(written)], Some(url::resolve(self.url, written))))
    }

    /// For frameworks that put their base path before absolute links. They leave raw HTML and some
    /// components alone, so there the author may have written the base.
    pub fn under_base(&self, site: &Site, base: &str, link: &Link, written: &str) -> String {
        if !written.starts_with('/') {
            return url::resolve(self.url, written);
        }
        let (based, as_written) = (url::join(base, written), url::join("", written));
        let has_base = !link.is_markdown() && url::below(written, &site.layout().base).is_some();
        let is_route_as_written = || site.routes.get(&based).is_none() && site.routes.get(&as_written).is_some();
        if has_base && (link.is_embed || is_route_as_written()) { as_written } else { based }
    }
}

/// A framework's behaviour. Its plain facts are in [`Profile`] and [`Layout`].
pub trait Framework: Renderer {
    fn place(&self, site: &Site, file: &PageFile, frontmatter: &Frontmatter) -> Placement;

    /// `written` is the link's decoded path, and is not empty.
    fn look_up(&self, site: &Site, link: &Link, written: &str, referrer: Referrer) -> Lookup;

    /// Whether a link with this query opens the page's source, whose anchors are its lines.
    fn shows_source(&self, _query: &str) -> bool {
        false
    }

    /// Other spellings of an anchor that lead to the same place.
    fn anchor_spellings(&self, _site: &Site, _page: &SitePage, _fragment: &str) -> Vec<String> {
        Vec::new()
    }

    fn navigation(&self, site: &Site) -> Navigation;

    /// Whether code that no page names may give a page this id.
    fn may_add_anchor(&self, _site: &Site, _page: &SitePage, _id: &str) -> bool {
        false
    }

    /// The layout that the pages show, where only they can. It is asked before they have URLs.
    fn infer_model(&self, _site: &Site) -> Option<Model> {
        None
    }

    /// Adds to that model what shows once the links are resolved under it.
    fn refine_model(&self, _site: &Site, _model: &mut Model) {}

    /// The anchor of a heading whose id the renderer left to the model.
    fn heading_anchor(&self, _site: &Site, _page: &SitePage, heading: &HeadingText) -> Anchor {
        Anchor::Fixed(heading.text.clone())
    }
}
