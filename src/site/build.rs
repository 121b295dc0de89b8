//! Builds the site index, and keeps it current while one page is edited.

use std::sync::{Arc, OnceLock};

use rayon::prelude::*;

use super::built::Build;
use super::evidence::{self, Evidence};
use super::framework::{Placement, Setup};
use super::model::Model;
use super::resolve::Resolution;
use super::routes::{Route, Routes};
use super::settings::Settings;
use super::{PageId, Site, SitePage};
use crate::page::facts::Facts;
use crate::page::file::PageFile;
use crate::page::links::Link;
use crate::path;
use crate::source::Files;

type Analyse<'a> = &'a (dyn Fn(&Setup, &PageFile) -> Arc<Facts> + Sync);

/// How the pages of a site are taken in.
pub struct Reading<'a> {
    /// Reads and checks one page.
    pub analyse: Analyse<'a>,
    /// If set, findings are wanted only for the pages whose paths it accepts.
    pub focus: Option<&'a dyn Fn(&str) -> bool>,
}

impl Site {
    pub(crate) fn build(
        files: Arc<Files>,
        settings: Arc<Settings>,
        mut setup: Setup,
        earlier: Option<&Evidence>,
        build: Option<Build>,
        Reading { analyse, focus }: Reading,
    ) -> Self {
        let mut pending = std::mem::take(&mut setup.layout.pages);
        let doubts = std::mem::take(&mut setup.layout.doubts);
        let mut site = Self {
            files,
            settings,
            setup,
            pages: Vec::new(),
            by_path: Default::default(),
            routes: Routes::default(),
            doubts,
            evidence: Evidence::default(),
            build,
            renamed_sections: Vec::new(),
            prefixes_by_component: Default::default(),
            markdown_specifiers: Default::default(),
            is_flat: OnceLock::new(),
            unread_pages: OnceLock::new(),
            loose_ids: OnceLock::new(),
            navigation: Default::default(),
            navigation_links: Vec::new(),
            focus: None,
            suggestions: Default::default(),
            attributes: Default::default(),
        };
        site.add_doubts(site.common_doubts());
        // Pages may import Markdown from outside the content folders, and that may import more.
        while !pending.is_empty() {
            let added: Vec<SitePage> =
                pending.into_par_iter().with_max_len(16).map(|about| site.new_page(about, analyse)).collect();
            site.by_path.extend(added.iter().map(|page| (page.about.path.clone(), PageId(0))));
            pending = added.iter().flat_map(|page| site.unknown_partials(page)).collect();
            pending.sort_by(|a, b| a.path.cmp(&b.path));
            pending.dedup_by(|a, b| a.path == b.path);
            site.pages.extend(added);
        }
        site.pages.sort_unstable_by(|a, b| a.about.path.cmp(&b.about.path));
        for (index, page) in site.pages.iter().enumerate() {
            if let Some(id) = site.by_path.get_mut(&page.about.path) {
                *id = PageId(index);
            }
        }
        site.focus = focus.map(|is_asked| site.page_ids().filter(|&id| is_asked(&site.page(id).about.path)).collect());
        site.index(earlier);
        site
    }

    fn new_page(&self, about: PageFile, analyse: Analyse) -> SitePage {
        let facts = analyse(&self.setup, &about);
        let is_foreign =
            about.is_partial && !self.layout().folders().iter().any(|folder| path::is_within(&about.path, folder));
        // Imports of Markdown add pages to the site, and decide where their links start from.
        let can_wait = facts.is_deferred() && !self.may_show_markdown(&facts.file);
        SitePage {
            imports: if can_wait { OnceLock::new() } else { self.resolve_imports(&facts).into() },
            is_excluded: is_foreign
                || self.settings.excludes(&about.path)
                || (about.is_partial && self.files.is_ignored(&about.path)),
            top: self.files.top().len() + usize::from(!self.files.top().is_empty()),
            placement: Placement::default(),
            hosts: Vec::new(),
            links: Vec::new(),
            anchors: OnceLock::new(),
            about,
            facts,
        }
    }

    fn unknown_partials(&self, page: &SitePage) -> Vec<PageFile> {
        let files = page.shown_files().filter(|file| !self.by_path.contains_key(*file));
        files.map(|file| PageFile { path: file.to_owned(), is_partial: true, ..page.about.clone() }).collect()
    }

    /// Under an `earlier` state's evidence, the site's own links are not weighed.
    fn index(&mut self, earlier: Option<&Evidence>) {
        self.find_hosts();
        // A model whose main folder is gone, or that had none, says nothing of this state.
        let has_pages =
            |model: &&Model| model.mounts.first().is_some_and(|(folder, _)| self.pages_in(folder).next().is_some());
        let kept_model = earlier.and_then(|earlier| earlier.model.as_ref()).filter(has_pages);
        if let Some(model) = kept_model.cloned().or_else(|| self.framework().infer_model(self)) {
            self.take_model(model);
        }
        self.find_routes();
        self.fit_build();
        self.read_navigation();
        if let Some(focus) = self.focus.clone() {
            self.resolve_links(&focus, &|_, _| true);
            if !self.focus_needs_all_links() {
                return;
            }
            self.focus = None;
        }
        self.resolve_all_links();
        let is_refined = kept_model.is_none() && self.refine_model();
        if self.weigh_evidence(earlier) {
            self.resolve_all_links();
        } else if is_refined {
            // A refined model changes only ids, and what is made of a miss.
            let may_change = |link: &Link, known: &Resolution| link.url.contains('#') || !known.target.is_found();
            self.resolve_links(&self.page_ids().collect::<Vec<_>>(), &may_change);
        }
    }

    /// Returns whether links may now resolve differently.
    fn refine_model(&mut self) -> bool {
        let Some(mut model) = self.model().cloned() else { return false };
        self.framework().refine_model(self, &mut model);
        if self.model() == Some(&model) {
            return false;
        }
        self.add_generated(&model.generated);
        self.pages.iter_mut().for_each(|page| page.anchors = OnceLock::new());
        self.evidence.model = Some(model);
        true
    }

    fn resolve_all_links(&mut self) {
        self.resolve_links(&self.page_ids().collect::<Vec<_>>(), &|_, _| true);
    }

    /// Returns whether links may now resolve differently.
    fn weigh_evidence(&mut self, earlier: Option<&Evidence>) -> bool {
        // A change that brings the first plugin has nothing earlier to be judged by.
        let earlier = earlier.filter(|earlier| earlier.has_unread_code == self.layout().may_rewrite_links);
        let evidence = earlier.cloned().unwrap_or_else(|| Evidence::gather(self));
        self.evidence = Evidence { model: self.evidence.model.take(), ..evidence };
        self.renamed_sections = evidence::renamed_sections(self);
        self.evidence.has_effect() || !self.renamed_sections.is_empty()
    }

    fn find_hosts(&mut self) {
        for host in self.page_ids() {
            for partial in self.partials_of(host).collect::<Vec<_>>() {
                self.pages[partial.0].hosts.push(host);
                self.pages[partial.0].about.is_partial |= self.setup.layout.pastes_imports;
            }
        }
    }

    fn find_routes(&mut self) {
        let placements: Vec<Placement> = self.pages.par_iter().map(|page| self.place(page, &page.facts)).collect();
        self.pages.iter_mut().zip(placements).for_each(|(page, placement)| page.placement = placement);
        self.routes = Routes::new(self);
        let doubts = std::mem::take(&mut self.routes.doubts);
        self.add_doubts(doubts);
    }

    fn read_navigation(&mut self) {
        let mut navigation = self.framework().navigation(self);
        self.layout().links.iter().for_each(|link| navigation.add_link(link));
        navigation.links.retain(|(_, link)| self.profile().may_be_internal(crate::url::Parts::of(&link.url)));
        navigation.links.sort_by(|(a, _), (b, _)| (a.path(), a.span).cmp(&(b.path(), b.span)));
        navigation.links.dedup_by(|(a, _), (b, _)| (a.path(), a.span) == (b.path(), b.span));
        for url in &navigation.routes {
            self.routes.add(url, Route::Other);
        }
        self.add_doubts(std::mem::take(&mut navigation.doubts));
        self.navigation = navigation;
    }

    fn place(&self, page: &SitePage, facts: &Facts) -> Placement {
        if page.about.is_partial {
            Placement::default()
        } else {
            self.framework().place(self, &page.about, &facts.frontmatter)
        }
    }

    /// A link that is resolved already stays so, unless it `may_change`.
    fn resolve_links(&mut self, pages: &[PageId], may_change: &(dyn Fn(&Link, &Resolution) -> bool + Sync)) {
        let resolve_all = |&id: &PageId| {
            let page = self.page(id);
            let resolve = |(index, link): (usize, &Link)| match page.links.get(index) {
                Some(known) if !may_change(link, known) => known.clone(),
                _ => self.resolve(link, &page.about.path, Some(page)),
            };
            page.facts.body.links.iter().enumerate().map(resolve).collect()
        };
        let resolved: Vec<Vec<_>> = pages.par_iter().map(resolve_all).collect();
        self.navigation_links =
            self.navigation.links.iter().map(|(place, link)| self.resolve(link, place.path(), None)).collect();
        pages.iter().zip(resolved).for_each(|(id, links)| self.pages[id.0].links = links);
    }

    /// Takes in a new version of one page, and puts the focus on the pages whose findings may have
    /// changed. Returns their paths, or `None` if the edit changes the site's structure, which then
    /// has to be built anew.
    pub(crate) fn update(&mut self, id: PageId, files: Arc<Files>, analyse: Analyse) -> Option<Vec<String>> {
        self.files = files;
        let old = self.page(id);
        let new = self.new_page(old.about.clone(), analyse);
        let partials = |page: &SitePage| page.shown_files().map(str::to_owned).collect::<Vec<_>>();
        // A page that is broken for a moment keeps its place, so that half-typed text stays cheap.
        let is_moved = new.is_understood() && self.place(old, &new.facts) != old.placement;
        if is_moved || (new.facts.body.is_parsed && partials(&new) != partials(old)) {
            return None;
        }
        let names = |page: &SitePage| {
            page.facts
                .body
                .is_parsed
                .then(|| page.facts.body.anchors.0.iter().map(|(_, anchor)| anchor.clone()).collect::<Vec<_>>())
        };
        let has_new_anchors = names(&new) != names(old);
        let shown_in = self.with_hosts(id);
        (self.pages[id.0].facts, self.pages[id.0].imports) = (new.facts, new.imports);
        shown_in.iter().for_each(|host| self.pages[host.0].anchors = OnceLock::new());
        let is_affected = |other: &PageId| {
            let links_here = |link: super::SiteLink| {
                link.link.url.contains('#')
                    && link.resolution.target.page().is_some_and(|target| shown_in.contains(&target))
            };
            *other == id || (has_new_anchors && self.page(*other).links().any(links_here))
        };
        let focus: Vec<PageId> = self.page_ids().filter(is_affected).collect();
        self.resolve_links(&focus, &|_, _| true);
        let paths = focus.iter().map(|&page| self.page(page).about.path.clone()).collect();
        self.focus = Some(focus);
        Some(paths)
    }
}
