//! Where a site's pages, files and routes are.

use std::collections::BTreeSet;
use std::ops::Range;

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::components::Components;
use super::copies::Copies;
use super::model::{Model, Rewriting};
use super::scope::{IdScope, LinkScope, Scope, UrlOpening};
use crate::data::Value;
use crate::data::js::Aliases;
use crate::error::Error;
use crate::page::edition::Edition;
use crate::page::file::PageFile;
use crate::proof::{self, Opening, Verdict};
use crate::redirects::Redirects;
use crate::source::Files;
use crate::{path, url};

/// Every URL here includes `base`.
#[derive(Clone, Default)]
pub struct Layout {
    pub folder: String,
    /// The path under which the whole site is deployed; empty at a domain's root.
    pub base: String,
    /// The site's address was given in the configuration, so all of that address is this site.
    pub owns_host: bool,
    pub mounts: Vec<Mount>,
    pub pages: Vec<PageFile>,
    pub public: Vec<String>,
    /// Routes that are not Markdown, each with the file that makes it.
    pub routes: Vec<(String, String)>,
    pub dynamic_routes: Vec<DynamicRoute>,
    /// What may add to the routes and the files.
    pub openings: Vec<UrlOpening>,
    /// For a site on a generator of its own, once its pages are read.
    pub model: Option<Model>,
    pub copies: Copies,
    pub components: Components,
    /// Folders of content that are not checked, each with the reason.
    pub left_out: Vec<(String, &'static str)>,
    /// What well-known plugins do to links.
    pub rewritings: Vec<Rewriting>,
    /// The code that may do more to them.
    pub link_openings: Vec<Opening<LinkScope>>,
    /// The code that may give any page more ids.
    pub id_openings: Vec<Opening<IdScope>>,
    /// The names in the paths that the site's scripts speak of, alone and in pairs such as `content/api`.
    pub written: FxHashSet<String>,
    /// Folders of components that a walk of the site's folder leaves out.
    pub hidden_code: Vec<String>,
    /// The host name comes from outside the framework's config, and may be another site's.
    pub is_host_guessed: bool,
    /// The URL of the locale that the server sends unprefixed URLs to.
    pub implied_locale: Option<String>,
    /// The URL of a folder leads to a page in it, and a page answers under its file's name too.
    pub has_loose_urls: bool,
    /// A page answers with a trailing slash too, and the host decides which form readers get.
    pub has_optional_slash: bool,
    /// The file in a raw `<img src>` is not bundled, as that of a Markdown image is.
    pub leaves_raw_embeds: bool,
    /// A file that is imported is no page of its own, and is pasted in before ids are given out.
    pub pastes_imports: bool,
    pub redirects: Redirects,
    /// Links in the framework's own configuration.
    pub links: Vec<Value>,
    pub aliases: Aliases,
    /// Faults in the framework's own configuration.
    pub faults: Vec<Error>,
    /// The packages that the framework installs. `None` if there is no telling where packages come from.
    pub brought_packages: Option<Vec<String>>,
    /// The code that may answer for a package that is not installed: those that start with these names, or any.
    pub package_openings: Vec<Opening<Option<BTreeSet<String>>>>,
}

/// A route with `[parameters]`.
#[derive(Clone)]
pub struct DynamicRoute {
    pub url: String,
    pub file: String,
    /// It lists pages of its own, rather than serve the content.
    pub has_own_pages: bool,
}

impl DynamicRoute {
    /// The URL above its first parameter.
    pub fn fixed_part(&self) -> &str {
        path::parent(self.url.split('[').next().unwrap_or_default())
    }
}

/// A folder of pages and the URL that it is served at.
#[derive(Clone, Debug, Default)]
pub struct Mount {
    pub folder: String,
    pub url: String,
    pub edition: Edition,
    /// The mount whose pages stand in for those that this one lacks.
    pub fallback: Option<usize>,
    /// A snapshot of an older release, which nobody polishes.
    pub is_frozen: bool,
    /// Its pages are read in the repository, so their links name files and not URLs.
    pub is_read_in_place: bool,
}

impl Mount {
    pub fn new(folder: &str, url: &str) -> Self {
        Self { folder: folder.to_owned(), url: url::join(url, ""), ..Self::default() }
    }
}

impl Layout {
    /// The file in the repository that the build finds at `path`.
    pub fn source_of(&self, files: &Files, path: String) -> String {
        self.copies.source_of(files, &self.folder, path)
    }

    /// Whether a page is in the snapshot of an older release.
    pub fn is_frozen(&self, file: &PageFile) -> bool {
        self.mounts.get(file.mount).is_some_and(|mount| mount.is_frozen)
    }

    /// Whether a page is where its text is kept up: no translation, partial, dated post or snapshot.
    pub fn is_original(&self, file: &PageFile) -> bool {
        !file.is_translation && !file.is_partial && !self.is_frozen(file) && !file.is_record()
    }

    /// A page's path below its mount's folder.
    pub fn relative<'a>(&self, file: &'a PageFile) -> &'a str {
        self.mounts.get(file.mount).and_then(|mount| path::below(&file.path, &mount.folder)).unwrap_or(&file.path)
    }

    pub fn url_in(&self, file: &PageFile, route: &str) -> String {
        url::join(self.mounts.get(file.mount).map_or("", |mount| &mount.url), route)
    }

    /// The same for a page and all its translations and versions.
    pub fn common_path(&self, file: &PageFile) -> String {
        file.edition.common_path(self.relative(file))
    }

    /// Whether a page stands beside a site, as its README does, and is no part of it.
    pub fn is_beside_site(&self, file: &PageFile) -> bool {
        self.mounts.get(file.mount).is_some_and(|mount| mount.is_read_in_place)
            && self.mounts.iter().any(|mount| !mount.is_read_in_place)
    }

    /// The verdict on a file that is not there.
    pub fn judge_file(&self, files: &Files, file: &str) -> Verdict {
        proof::judge(&self.openings, |reach| self.reaches_file(files, &reach.scope, file))
    }

    pub fn reaches_file(&self, files: &Files, scope: &Scope, file: &str) -> bool {
        match scope {
            Scope::Folder(folder) => path::is_within(file, folder),
            Scope::Ignored => files.is_ignored(file),
            Scope::IgnoredAndWritten => files.is_ignored(file) && self.is_written(file),
            Scope::Modules => path::is_component(file),
            Scope::Copied => self.copies.may_make(files, file),
            _ => false,
        }
    }

    /// Whether a script names the file, or a folder above it that is not the site's content or static folder itself.
    fn is_written(&self, file: &str) -> bool {
        let is_root = |step: &str| {
            let mut roots = self.mounts.iter().map(|mount| &mount.folder).chain(&self.public).chain([&self.folder]);
            roots.any(|root| path::is_within(root, step))
        };
        path::ancestors(file).take_while(|step| !is_root(step)).any(|step| self.written.contains(path::stem(step)))
    }

    pub fn may_rewrite_links(&self) -> bool {
        self.link_openings.iter().any(|opening| opening.reach == LinkScope::Rewritable)
    }

    /// Returns the indexes of the model's mounts.
    pub fn take_model(&mut self, model: Model) -> Range<usize> {
        let first = self.mounts.len();
        self.mounts.extend(model.mounts.iter().map(|(folder, url)| Mount::new(folder, url)));
        add_fallbacks(&mut self.mounts[first..], first);
        if self.mounts.iter().any(|mount| mount.fallback.is_some()) {
            self.implied_locale = Some(url::join(&self.base, ""));
        }
        self.public.clone_from(&model.public);
        self.model = Some(model);
        first..self.mounts.len()
    }

    pub fn mark_translations(&mut self) {
        if self.pages.iter().all(|page| page.edition.locale.is_empty()) {
            return;
        }
        let common: Vec<String> = self.pages.par_iter().map(|page| self.common_path(page)).collect();
        let in_main_language = self.pages.iter().zip(&common).filter(|(page, _)| page.edition.locale.is_empty());
        let originals: FxHashSet<&String> = in_main_language.map(|(_, path)| path).collect();
        for (page, path) in self.pages.iter_mut().zip(&common) {
            page.is_translation = !page.edition.locale.is_empty() && originals.contains(path);
        }
    }

    /// The folders whose files belong to the site.
    pub fn folders(&self) -> Vec<String> {
        std::iter::once(&self.folder).chain(self.mounts.iter().map(|mount| &mount.folder)).cloned().collect()
    }
}

/// A translation's folder borrows the pages that it lacks from its English sibling.
fn add_fallbacks(mounts: &mut [Mount], first: usize) {
    let edition_of = |mount: &Mount| Edition::default().refined_by(&format!("{}/page", path::name(&mount.folder)));
    for index in 0..mounts.len() {
        let edition = edition_of(&mounts[index]);
        let is_original = |other: &Mount| {
            path::parent(&other.folder) == path::parent(&mounts[index].folder)
                && path::name(&other.folder).starts_with("en")
        };
        if !edition.locale.is_empty() {
            mounts[index].fallback = mounts.iter().position(is_original).map(|original| first + original);
            mounts[index].edition = edition;
        }
    }
}
