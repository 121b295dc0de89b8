//! A site on a generator that docslint does not know. What the configuration does not state, its links show.
//!
//! Until they show something, it is a plain repository.

mod generator;
mod ids;
mod linked;
mod links;
mod mounts;
mod openings;
mod public;
mod urls;

use self::mounts::Finder;
use super::keys::SiteKeys;
use super::loader::Loader;
use super::{Name, plain};
use crate::page::Page;
use crate::page::anchors::{Anchor, Anchors, HeadingText};
use crate::page::file::PageFile;
use crate::page::frontmatter::Frontmatter;
use crate::page::links::Link;
use crate::page::renderer::Renderer;
use crate::proof::{Opening, Reason};
use crate::site::SitePage;
use crate::site::built::Build;
use crate::site::framework::Framework;
use crate::site::layout::Mount;
use crate::site::lookup::{Lookup, Referrer};
use crate::site::model::{self, Basis, IdStyle, Inference, Model};
use crate::site::nav::Navigation;
use crate::site::pages::{Pages, Placement};
use crate::site::routes::Routes;
use crate::site::scope::{LinkScope, Openings};
use crate::source::Files;
use crate::{path, url};

struct Custom {
    keys: SiteKeys,
    /// The content folders that the configuration names, each with its URL if it gives that too.
    stated: Vec<(String, Option<String>)>,
    has_generator: bool,
    /// The folders in which the generator makes a route of each file.
    routers: Vec<String>,
    /// Every file of the repository.
    all: Vec<String>,
}

pub fn load(loader: &mut Loader) -> Box<dyn Framework> {
    let (files, keys, root) = (loader.files, loader.keys, loader.layout.folder.clone());
    plain::describe_pages(&mut loader.profile);
    let all: Vec<String> =
        loader.content(std::slice::from_ref(&root)).iter().flat_map(|folder| files.walk(folder)).collect();
    let pages: Vec<String> = all.iter().filter(|file| path::is_markdown(file)).cloned().collect();
    let generator = generator::find(files, &root, &all, &pages);
    let has_generator = generator.is_some() || loader.name == Name::Custom;
    let mut routers = Vec::new();
    if has_generator {
        loader.move_to(generator.as_deref().unwrap_or(&root));
        loader.profile.highlighter.open("the site's generator");
        loader.listed = all.iter().filter(|file| path::is_within(file, &loader.layout.folder)).cloned().collect();
        routers = generator::read(loader);
    } else {
        loader.layout.components.open_all();
    }
    loader.is_site = has_generator || keys.base.is_some() || keys.mounts.is_some();
    let homes = loader.content(std::slice::from_ref(&root));
    let first = loader.layout.mounts.len();
    for folder in &homes {
        let url = url::join("", path::below(folder, files.top()).unwrap_or_default());
        loader.add_mount(Mount { is_read_in_place: true, ..Mount::new(folder, &url) });
    }
    for page in pages {
        let home = homes.iter().position(|folder| path::is_within(&page, folder)).unwrap_or(0);
        loader.add_page(page, first + home, false);
    }
    if has_generator {
        let source = loader.path("src");
        super::schemas::add_astro(loader, &source);
        super::schemas::add_velite(loader);
    }
    Box::new(Custom { keys: keys.clone(), stated: stated_mounts(loader, &root), has_generator, routers, all })
}

/// Where all the `known` sites below `root` are samples, the folder of a real one on a generator of its own.
pub fn site_beside_samples(files: &Files, root: &str, known: &[&str]) -> Option<String> {
    if !known.iter().all(|folder| generator::is_sample(folder, root)) {
        return None;
    }
    let all = files.walk(root);
    let pages: Vec<String> = all.iter().filter(|file| path::is_markdown(file)).cloned().collect();
    let is_apart = |folder: &String| known.iter().all(|sample| !path::is_within(sample, folder));
    let has_pages = |folder: &String| pages.iter().any(|page| path::is_within(page, folder));
    generator::find(files, root, &all, &pages).filter(is_apart).filter(has_pages)
}

fn stated_mounts(loader: &Loader, root: &str) -> Vec<(String, Option<String>)> {
    let keys = loader.keys;
    let base = keys.base.as_ref().map(|_| loader.content_url(""));
    let folders = keys.content.clone().or_else(|| base.as_ref().map(|_| vec![root.to_owned()])).unwrap_or_default();
    let mounts = keys.mounts.iter().flatten().map(|(folder, url)| (folder.clone(), Some(url::join("", url))));
    let mut stated: Vec<_> = mounts.collect();
    for folder in folders {
        if stated.iter().all(|(known, _)| *known != folder) {
            stated.push((folder, base.clone()));
        }
    }
    stated
}

impl Custom {
    fn infer_mounts(&self, pages: &Pages, finder: &Finder) -> Vec<(String, String)> {
        let root_url = url::join(&pages.layout.base, "");
        if !self.stated.is_empty() {
            let with_url = |(folder, url): &(String, Option<String>)| {
                (folder.clone(), url.clone().or_else(|| finder.url_for(folder)).unwrap_or_else(|| root_url.clone()))
            };
            return self.stated.iter().map(with_url).collect();
        }
        let is_route = |page: &SitePage| {
            !page.about.is_partial
                && page.hosts.is_empty()
                && urls::bare_path(pages, &page.about.path) == path::parent(&page.about.path)
        };
        let has_pages = |folder: &&String| {
            pages.within(folder).any(|page| path::name(folder) != "app" || is_route(pages.get(page)))
        };
        let mut found: Vec<_> =
            self.routers.iter().filter(has_pages).map(|folder| (folder.clone(), root_url.clone())).collect();
        finder.extend(&mut found, self.has_generator);
        mounts::add_translations(pages, &mut found);
        found
    }

    /// `content` alone may name a folder that is written for GitHub.
    fn may_be_for_github(&self) -> bool {
        !self.has_generator && self.keys.base.is_none() && self.keys.content.is_some()
    }
}

impl Renderer for Custom {
    fn anchors(&self, page: &Page, anchors: &mut Anchors) {
        ids::add(page, anchors);
        plain::add_contributor_badges(page, anchors);
    }
}

impl Framework for Custom {
    fn infer(&self, pages: &Pages, build: Option<&Build>) -> Option<Inference> {
        let finder = Finder::new(pages, build);
        let (mut mounts, mut basis) = (self.infer_mounts(pages, &finder), Basis::Links);
        if mounts.is_empty() {
            mounts.extend(mounts::by_relative_links(pages, self.has_generator));
            mounts::add_translations(pages, &mut mounts);
            basis = Basis::RelativeLinks;
        }
        let is_site = self.has_generator || !mounts.is_empty();
        let infer_public = || if is_site { public::static_folders(pages, &mounts) } else { Vec::new() };
        // `mounts` states the whole model, so what stands beside it is not inferred.
        let is_open = is_site && self.keys.mounts.is_none();
        let infer_rules = || if is_open && !mounts.is_empty() { finder.url_rules(&mounts) } else { Vec::new() };
        let mut model = Model {
            public: self.keys.public.clone().unwrap_or_else(infer_public),
            url_rules: self.keys.url_rules.clone().unwrap_or_else(infer_rules),
            ids: self.keys.ids.unwrap_or_default(),
            mounts,
        };
        if is_open && self.keys.ids.is_none() {
            model.ids = ids::infer(pages, &linked::find(pages, &model));
        }
        Some(Inference { model, basis: if is_site && self.stated.is_empty() { basis } else { Basis::Stated } })
    }

    fn openings(&self, pages: &Pages, basis: Basis) -> Openings {
        let mut found = Openings::default();
        if pages.layout.mounts.iter().all(|mount| mount.is_read_in_place) {
            return found;
        }
        found.urls.extend(openings::claimed(pages, &self.all));
        if basis != Basis::Stated {
            let adds_pages = pages.files.script(&pages.layout.folder, "gatsby-node").is_some();
            found.urls.extend(openings::unread(pages, &self.all, if adds_pages { &[] } else { &self.routers }));
        }
        if basis == Basis::RelativeLinks {
            found.links.push(Opening::makes(LinkScope::Absolute, Reason::new(openings::OUTSIDE, "site.mounts")));
        }
        found
    }

    fn is_for_github(&self, pages: &Pages, page: &SitePage) -> bool {
        let (layout, file) = (&pages.layout, &page.about.path);
        let is_in_place = layout.mounts.get(page.about.mount).is_none_or(|mount| mount.is_read_in_place);
        let is_beside_site = layout.is_beside_site(&page.about);
        let is_readme = path::parent(file) == pages.files.top()
            || (is_beside_site && model::is_about_repository(file, path::parent(file), ""));
        is_in_place && (is_readme || !(self.has_generator || is_beside_site))
    }

    fn heading_anchor(&self, pages: &Pages, page: &SitePage, heading: &HeadingText) -> Anchor {
        let is_outside = pages.layout.is_beside_site(&page.about) || self.is_for_github(pages, page);
        let model = pages.layout.model.as_ref().filter(|_| !is_outside);
        ids::in_style(heading, model.map_or(IdStyle::Github, |model| model.ids))
    }

    fn place(&self, pages: &Pages, file: &PageFile, frontmatter: &Frontmatter) -> Placement {
        let in_place = plain::place(pages, file, frontmatter);
        let Some(mount) = pages.layout.mounts.get(file.mount).filter(|mount| !mount.is_read_in_place) else {
            return in_place;
        };
        let rules = pages.layout.model.as_ref().map_or(&[][..], |model| &model.url_rules);
        Placement {
            url: Some(urls::url_of(pages, &file.path, frontmatter, (&mount.folder, &mount.url), rules)),
            ..in_place
        }
    }

    fn look_up(&self, routes: &Routes, link: &Link, written: &str, referrer: Referrer) -> Lookup {
        let is_served =
            |page: &SitePage| routes.layout().mounts.get(page.about.mount).is_some_and(|mount| !mount.is_read_in_place);
        match referrer.page {
            Some(page) if self.is_for_github(&routes.pages, page) => plain::look_up(routes, written, referrer),
            Some(_)
                if self.may_be_for_github()
                    && !written.starts_with('/')
                    && plain::leaves_repository(routes, &referrer.beside(written)) =>
            {
                Lookup::Skip
            }
            Some(page) if !is_served(page) => links::beside_site(routes, link, written, referrer),
            _ => links::in_site(routes, link, written, referrer),
        }
    }

    fn shows_source(&self, query: &str) -> bool {
        plain::shows_source(query)
    }

    fn anchor_spellings(&self, pages: &Pages, page: &SitePage, fragment: &str) -> Vec<String> {
        if self.may_be_for_github() || self.is_for_github(pages, page) || pages.layout.is_beside_site(&page.about) {
            plain::anchor_spellings(fragment)
        } else {
            Vec::new()
        }
    }

    fn navigation(&self, routes: &Routes) -> Navigation {
        plain::navigation(routes)
    }
}
