//! Every link of a site, with where it leads.

use std::sync::Arc;

use rayon::prelude::*;

use super::focus::Focus;
use super::nav::Navigation;
use super::pages::SitePage;
use super::resolve::Resolver;
use super::target::Resolution;
use crate::page::links::Link;
use crate::text::{Place, SourceFile};
use crate::url;

/// A link, where it is written, and where it leads.
#[derive(Clone, Copy)]
pub struct SiteLink<'a> {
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

pub struct Links {
    pub resolver: Resolver,
    pub navigation: Arc<Navigation>,
    /// One for each of the navigation's links.
    in_navigation: Vec<Resolution>,
    /// For each page, one for each of its links. `None` for a page whose links nobody asked about.
    in_pages: Vec<Option<Arc<[Resolution]>>>,
}

impl Links {
    /// Resolves the links of the navigation, and of the pages in `focus`. The others are as `earlier` has them.
    pub fn new(resolver: Resolver, navigation: &Arc<Navigation>, focus: &Focus, earlier: Option<&Self>) -> Self {
        let resolve_page = |page: &SitePage| {
            if !focus.has(page.id) {
                return earlier?.in_pages[page.id.0].clone();
            }
            let links = page.facts.body.links.iter();
            Some(links.map(|link| resolver.resolve(link, &page.about.path, Some(page))).collect())
        };
        let in_pages = resolver.routes.pages.iter().as_slice().par_iter().map(resolve_page).collect();
        let in_navigation =
            navigation.links.iter().map(|(place, link)| resolver.resolve(link, place.path(), None)).collect();
        Self { resolver, navigation: Arc::clone(navigation), in_navigation, in_pages }
    }

    /// The same links, with what `revise` makes of each that misses without proof.
    pub fn revised(mut self, revise: impl Fn(&Resolver, SiteLink) -> Option<Resolution>) -> Self {
        let revised = |link: SiteLink| {
            let revised = link.resolution.is_unproven().then(|| revise(&self.resolver, link)).flatten();
            revised.unwrap_or_else(|| link.resolution.clone())
        };
        let in_navigation = self.in_navigation().map(revised).collect();
        let in_pages =
            self.resolver.routes.pages.iter().map(|page| Some(self.of(page).map(revised).collect())).collect();
        (self.in_navigation, self.in_pages) = (in_navigation, in_pages);
        self
    }

    pub fn of<'a>(&'a self, page: &'a SitePage) -> impl Iterator<Item = SiteLink<'a>> {
        // A rule that found no links here would pass in silence.
        let resolved = self.in_pages[page.id.0].as_deref().unwrap_or_default();
        assert_eq!(resolved.len(), page.facts.body.links.len(), "unresolved links in {}", page.about.path);
        let links = page.facts.body.links.iter().zip(resolved);
        links.map(move |(link, resolution)| SiteLink { file: &page.facts.file, page: Some(page), link, resolution })
    }

    pub fn in_navigation(&self) -> impl Iterator<Item = SiteLink<'_>> {
        let links = self.navigation.links.iter().zip(&self.in_navigation);
        links.map(|((place, link), resolution)| SiteLink { file: &place.file, page: None, link, resolution })
    }

    /// The links in every file, excluded ones too.
    pub fn all(&self) -> impl Iterator<Item = SiteLink<'_>> {
        self.resolver.routes.pages.iter().flat_map(|page| self.of(page)).chain(self.in_navigation())
    }
}
