//! What a link's path is matched against, and what is found there.

use super::built::UNBUILT_PAGES;
use super::pages::SitePage;
use super::routes::Routes;
use super::scope::Wanted;
use super::server::Server;
use super::target::{Sought, Target};
use crate::page::links::Link;
use crate::proof::{Opening, Reason, Verdict};
use crate::{path, url};

pub enum Lookup {
    Url(String),
    /// The source file of a page: the first of these that is one.
    Page(Vec<String>),
    /// Any of these files, or else a URL.
    File(Vec<String>, Option<String>),
    /// Nothing that is known is there, but this reaches it.
    Open(Opening),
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

impl<'a> Referrer<'a> {
    pub fn of_config(file: &'a str) -> Self {
        Self { file, page: None, url: "/" }
    }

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
    pub fn under_base(&self, routes: &Routes, base: &str, link: &Link, written: &str) -> String {
        if !written.starts_with('/') {
            return url::resolve(self.url, written);
        }
        let (based, as_written) = (url::join(base, written), url::join("", written));
        let has_base = !link.is_markdown() && url::below(written, &routes.layout().base).is_some();
        let is_route_as_written = || routes.get(&based).is_none() && routes.get(&as_written).is_some();
        if has_base && (link.is_embed || is_route_as_written()) { as_written } else { based }
    }
}

impl Lookup {
    /// `written` is the link's decoded path.
    pub fn follow(self, routes: &Routes, written: &str) -> Target {
        match self {
            Self::Url(url) if written.ends_with('/') => Server(routes).at_url(&url::with_trailing_slash(url)),
            Self::Url(url) => Server(routes).at_url(&url),
            Self::Page(candidates) => page_file(routes, candidates, written),
            Self::File(candidates, url) => file(routes, candidates, url),
            Self::Open(opening) => Target::Missing(Sought::Url(written.to_owned()), opening.verdict()),
            Self::Unchecked(reason) => Target::Unchecked(reason),
            Self::Skip => Target::External,
        }
    }
}

fn page_file(routes: &Routes, candidates: Vec<String>, written: &str) -> Target {
    let mut pages = candidates.iter().filter_map(|file| routes.pages.find(file));
    match pages.find(|page| page.url().is_some()) {
        Some(page) if routes.is_unbuilt(page) => Target::Unchecked(Reason::without_setting(UNBUILT_PAGES)),
        Some(page) => Target::Page(page.id),
        None => absent_file(routes, &candidates)
            .unwrap_or_else(|| Target::Missing(Sought::File(written.to_owned()), Verdict::Proven)),
    }
}

fn file(routes: &Routes, candidates: Vec<String>, url: Option<String>) -> Target {
    let (layout, files) = (routes.layout(), &routes.files);
    let candidates: Vec<String> = candidates.into_iter().map(|file| layout.source_of(files, file)).collect();
    if let Some(file) = candidates.iter().find(|file| files.exists(file) || routes.pages.id_of(file).is_some()) {
        return routes.pages.id_of(file).map_or_else(|| Target::File(file.clone()), Target::Page);
    }
    // A static file is known by its URL.
    let is_static = |file: &String| {
        layout.public.iter().any(|public| path::is_within(file, public))
            && url.as_ref().is_some_and(|url| file.ends_with(url))
    };
    match (url.as_deref().map(|url| Server(routes).at_url(url)), absent_file(routes, &candidates)) {
        (Some(at_url), None) => at_url,
        (Some(at_url), Some(_)) if !at_url.is_dead() => at_url,
        (Some(at_url), Some(as_file)) if as_file.is_dead() && is_static(&candidates[0]) => at_url,
        (_, as_file) => as_file.unwrap_or(Target::External),
    }
}

/// What a link leads to when none of these files is there. `None` if it names none.
fn absent_file(routes: &Routes, candidates: &[String]) -> Option<Target> {
    let verdict = candidates.iter().map(|file| routes.judge(Wanted::File(file))).reduce(Verdict::and)?;
    let built = candidates.iter().filter(|_| !verdict.is_proven()).find_map(|file| built_from(routes, file));
    built.or_else(|| Some(Target::Missing(Sought::File(candidates[0].clone()), verdict)))
}

/// The built page of a source file that only the build makes.
fn built_from(routes: &Routes, file: &str) -> Option<Target> {
    let stem = path::without_extension(file);
    let stem = stem.strip_suffix("/index").unwrap_or(stem);
    let mut mounts = routes.layout().mounts.iter();
    mounts.find_map(|mount| routes.in_build_at(&url::join(&mount.url, path::below(stem, &mount.folder)?)))
}
