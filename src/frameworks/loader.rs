//! The tools with which a framework reads its site into a profile and a layout.

use super::Name;
use super::keys::{SiteKeys, SyntaxKeys};
use super::plugins::{self, SiteCode};
use super::{address, build_steps, components, writers};
use crate::data::Value;
use crate::data::js::{self, Aliases, Script};
use crate::error::Result;
use crate::hosts::{self, Sources};
use crate::packages::{Packages, Version};
use crate::page::file::PageFile;
use crate::page::profile::{Profile, Schema};
use crate::proof::{Opening, Reason};
use crate::site::copies::Copies;
use crate::site::layout::{DynamicRoute, Layout, Mount};
use crate::site::scope::{Effect, IdScope, Scope, UrlGlob};
use crate::source::Files;
use crate::{path, url};

pub struct Loader<'a> {
    pub files: &'a Files,
    pub name: Name,
    /// False for a repository that is only read in place.
    pub is_site: bool,
    pub keys: &'a SiteKeys,
    pub profile: Profile,
    pub layout: Layout,
    pub code: SiteCode,
    pub packages: Packages<'a>,
    /// The URL of each locale. Empty if the site has none.
    pub locale_urls: Vec<String>,
    /// The files of the site, where its framework has had to list them all.
    pub listed: Vec<String>,
}

impl<'a> Loader<'a> {
    pub fn new(files: &'a Files, name: Name, folder: &str, keys: &'a SiteKeys) -> Self {
        let profile = Profile {
            top: files.top().to_owned(),
            title_option: "title",
            id_makers: &components::ID_MAKERS,
            ..Profile::default()
        };
        let copies = if name == Name::Plain { Copies::default() } else { build_steps::copies(files, folder) };
        let layout =
            Layout { folder: folder.to_owned(), copies, aliases: Aliases::near(files, folder), ..Layout::default() };
        let mut loader = Self {
            files,
            name,
            is_site: name != Name::Plain,
            keys,
            profile,
            layout,
            code: SiteCode::default(),
            packages: Packages::near(files, folder),
            locale_urls: Vec::new(),
            listed: Vec::new(),
        };
        if let Some(address) = keys.url.as_deref().map(url::Parts::of) {
            loader.profile.host = Some(address.host().to_owned());
            loader.layout.base = address.path.trim_end_matches('/').to_owned();
            loader.layout.owns_host = true;
        }
        loader
    }

    /// Takes another folder for the site's own, in which its config and its package are.
    pub fn move_to(&mut self, folder: &str) {
        folder.clone_into(&mut self.layout.folder);
        self.layout.aliases = Aliases::near(self.files, folder);
        self.packages = Packages::near(self.files, folder);
        self.layout.copies = build_steps::copies(self.files, folder);
    }

    /// The file or folder that the build finds at a path from the site's folder.
    pub fn path(&self, relative: &str) -> String {
        self.layout.source_of(self.files, path::join(&self.layout.folder, relative))
    }

    pub fn url(&self, route: &str) -> String {
        url::join(&self.layout.base, route)
    }

    /// The folders that the configuration names, or else `detected`.
    pub fn content(&self, detected: &[String]) -> Vec<String> {
        self.keys.content.clone().unwrap_or_else(|| detected.to_vec())
    }

    /// The first of these folders that exists.
    pub fn first_folder(&self, names: &[&str]) -> Option<String> {
        names.iter().map(|name| self.path(name)).find(|folder| self.files.is_folder(folder))
    }

    /// The version that is locked, or else the lowest that is accepted.
    pub fn version(&self, package: &str) -> Option<Version> {
        self.packages.release(package).map(|release| release.lowest)
    }

    pub fn major_version(&self, package: &str) -> Option<u32> {
        self.version(package).map(|(major, _)| major)
    }

    /// Reads the framework's config script. One that cannot be read leaves every value unknown.
    pub fn config(&mut self, stem: &str, callees: &[&str]) -> Option<Script> {
        let file = self.files.script(&self.layout.folder, stem)?;
        self.read_code(&file);
        Some(js::read(self.files, &file, callees).unwrap_or_else(|error| {
            self.layout.faults.push(error);
            Script::computed()
        }))
    }

    /// Takes in a script that may name or be a plugin.
    pub fn read_code(&mut self, file: &str) {
        self.code.read(self.files, &self.layout.aliases, file);
    }

    /// Takes the site's address from its config, unless `.docslint.toml` gives it.
    pub fn set_address(&mut self, address: &Value) {
        // In `preview || "https://…"`, the literal is the production site.
        let literal = address.branches().into_iter().rev().find_map(Value::as_str).map(url::Parts::of);
        if self.profile.host.is_none() {
            self.profile.host = literal
                .map(|address| address.host().to_owned())
                .filter(|host| !host.is_empty() && !host.starts_with("localhost"));
        }
    }

    /// Takes the deployment's base path from the setting `name`, unless `.docslint.toml` gives it.
    /// If it is computed, the URLs in `scope` are in doubt.
    pub fn set_base(&mut self, base: &Value, name: &str, scope: Option<Scope>) {
        if !self.layout.base.is_empty() {
            return;
        }
        if let Some(base) = base.as_str() {
            self.layout.base = url::join("", base).trim_end_matches('/').to_owned();
        } else if let Some(scope) = scope.filter(|_| base.is_computed() && !self.layout.owns_host) {
            self.open_routes(scope, Reason::new(format!("`{name}` is computed"), "site.url"));
        }
    }

    /// The URL of the main content: `site.base`, or else `detected` under the deployment's base.
    pub fn content_url(&self, detected: &str) -> String {
        match self.keys.base.as_deref() {
            Some(given) if url::below(given, &self.layout.base).is_some() => url::join(given, ""),
            given => self.url(given.unwrap_or(detected)),
        }
    }

    /// Code says that it answers there.
    pub fn open_routes(&mut self, scope: Scope, reason: Reason) {
        self.layout.openings.push(scope.has_routes(reason));
    }

    /// Like [`Self::open_routes`], where the navigation may name the pages too.
    pub fn open_pages(&mut self, scope: Scope, reason: Reason) {
        self.layout.openings.push(scope.has_pages(reason));
    }

    /// A computed setting may give the pages under `prefix` other URLs than its default would.
    pub fn open_setting(&mut self, prefix: &str, reason: Reason) {
        self.layout.openings.push(Scope::PagesUnder(prefix.to_owned()).may_have_routes(reason));
    }

    /// Redirects that are computed may answer any URL.
    pub fn open_redirects(&mut self) {
        self.layout.openings.push(Scope::PagesUnder("/".to_owned()).may_redirect("`redirects` is computed"));
    }

    /// A plugin makes pages under `route`, in each locale.
    pub fn open_plugin_route(&mut self, package: &str, route: &str) {
        let roots = if self.locale_urls.is_empty() { vec![self.url("")] } else { self.locale_urls.clone() };
        // At the root it would cover the whole site.
        if route.trim_matches('/').is_empty() {
            return self.open_empty_sections(&format!("`{package}` may add routes"));
        }
        for root in roots {
            self.open_pages(
                Scope::Under(url::join(&root, route)),
                Reason::without_setting(format!("pages made by `{package}`")),
            );
        }
    }

    /// Names a folder of content that is not checked. `why` ends the sentence.
    pub fn leave_out(&mut self, folder: &str, why: &'static str) {
        if self.layout.left_out.iter().all(|(known, _)| known != folder) {
            self.layout.left_out.push((folder.to_owned(), why));
        }
    }

    /// Code may add routes, so a top-level section that has no pages may still exist.
    pub fn open_empty_sections(&mut self, cause: &str) {
        self.layout.openings.push(Scope::EmptySections.may_have_routes(Reason::new(cause, "site.generated")));
    }

    /// `name` is code that may add `:::name` blocks. Those that the site's own code speaks of are surely its.
    pub fn open_directives(&mut self, name: &str) {
        let spoken = self.code.modules().iter().flat_map(|module| module.strings.iter().chain(&module.properties));
        let reason = |cause| Reason::new(cause, "rules.unknown-directive.allowed");
        self.profile.directive_openings.extend([
            Opening::makes(Some(spoken.cloned().collect()), reason("blocks that the site's code names".to_owned())),
            Opening::may_explain(None, reason(format!("{name} may add blocks"))),
        ]);
    }

    /// A file's path from the site's folder, in backticks.
    pub fn quoted_path(&self, file: &str) -> String {
        format!("`{}`", path::relative(&self.layout.folder, file))
    }

    pub fn add_built_folder(&mut self, folder: String) {
        self.layout.openings.push(Scope::Folder(folder).has_built_files());
    }

    /// URLs with an extension that match no file are unchecked, for this reason.
    pub fn open_files(&mut self, reason: Reason) {
        self.open_routes(Scope::matching("/**/*.*"), reason);
    }

    /// The build writes each page as Markdown too, at the page's URL with `.md`.
    pub fn open_markdown_copies(&mut self) {
        self.open_routes(Scope::WithEnding(".md"), Reason::without_setting("copies of pages as Markdown"));
    }

    pub fn add_mount(&mut self, mount: Mount) -> usize {
        self.layout.mounts.push(mount);
        self.layout.mounts.len() - 1
    }

    pub fn add_page(&mut self, path: String, mount: usize, is_partial: bool) {
        let Some(home) = self.layout.mounts.get(mount) else { return };
        let edition = home.edition.clone().refined_by(path::below(&path, &home.folder).unwrap_or_default());
        self.layout.pages.push(PageFile { path, mount, is_partial, is_translation: false, edition, schema: None });
    }

    /// Holds the frontmatter of some of the pages that have been added to a schema, in place of any earlier one.
    pub fn give_schema(&mut self, schema: Schema, is_for: impl Fn(&PageFile) -> bool) {
        let index = self.profile.schemas.len();
        self.profile.schemas.push(schema);
        self.layout.pages.iter_mut().filter(|page| is_for(page)).for_each(|page| page.schema = Some(index));
    }

    /// Adds a route that a script or template makes. `route` may hold `[parameters]`.
    pub fn add_route(&mut self, route: &str, file: &str, locale_urls: &[String]) {
        let (first, rest) =
            route.trim_start_matches('/').split_once('/').unwrap_or((route.trim_start_matches('/'), ""));
        let is_localized = matches!(first.trim_matches(['[', ']', '.']), "lang" | "locale" | "lng" | "language")
            && first.starts_with('[')
            && !locale_urls.is_empty();
        let urls = if is_localized {
            locale_urls.iter().map(|prefix| url::join(prefix, rest)).collect()
        } else {
            vec![self.url(route)]
        };
        for url in urls {
            if url.contains('[') {
                let has_own_pages = url.contains("[...") && lists_own_pages(self.files, file);
                self.layout.dynamic_routes.push(DynamicRoute { url, file: file.to_owned(), has_own_pages });
            } else {
                self.layout.routes.push((url, file.to_owned()));
            }
        }
    }

    pub fn finish(mut self, syntax: SyntaxKeys) -> Result<(Profile, Layout)> {
        if let Some(public) = &self.keys.public {
            self.layout.public = public.clone();
        }
        if self.is_site {
            self.layout.written = writers::names(self.files, &self.layout.folder, &self.code);
            plugins::apply(&mut self);
            let unread = hosts::unread::openings(self.files, &self.layout, &self.listed);
            self.layout.openings.extend(unread);
            self.guess_host();
            self.layout.openings.push(hosts::well_known_files(&self.layout.base));
        }
        let copied = self.layout.copies.redirect_files();
        let sources = match &self.keys.redirects {
            Some(named) => Sources::Named(named),
            // A plain folder has no URLs for a redirect to lead to, unless it is given some.
            None if !self.is_site => Sources::Named(&[]),
            None => Sources::Found { copied: &copied },
        };
        hosts::read_redirects(self.files, &self.profile, &mut self.layout, sources)?;
        self.apply_keys_to_openings();
        syntax.apply_to(&mut self.profile.syntax);
        self.give_pages_to_inner_mounts();
        self.name_folders_left_out();
        self.open_absent_submodules();
        self.open_built_files();
        self.layout.mark_translations();
        Ok((self.profile, self.layout))
    }

    fn open_built_files(&mut self) {
        let reason = Reason::new("git ignores its file, though no script seems to write that", "site.generated");
        self.layout.openings.extend([Scope::IgnoredAndWritten, Scope::Copied].map(Scope::has_built_files));
        self.layout.openings.push(Scope::Ignored.may_have_pages(reason));
    }

    fn guess_host(&mut self) {
        self.profile.host = self.profile.host.take().or_else(|| address::from_cname(self));
        if self.profile.host.is_none() {
            self.profile.host = address::guess_host(self);
            self.layout.is_host_guessed = self.profile.host.is_some();
        }
    }

    fn apply_keys_to_openings(&mut self) {
        if self.keys.redirects.is_some() {
            self.layout.openings.retain(|opening| opening.reach.effect != Effect::Redirects);
        }
        let reason = Reason::without_setting("listed in `site.generated`");
        for pattern in self.keys.generated.iter().rev() {
            match pattern.split_once('#') {
                Some((pages, ids)) => {
                    let scope = IdScope::Listed(UrlGlob::new(pages), ids.to_owned());
                    self.layout.id_openings.push(Opening::makes(scope, reason.clone()));
                }
                None => self.layout.openings.insert(0, Scope::matching(pattern).has_pages(reason.clone())),
            }
        }
    }

    fn name_folders_left_out(&mut self) {
        let mounts =
            self.layout.mounts.iter().filter(|mount| mount.edition.locale.is_empty() && !mount.folder.is_empty());
        let ignored = mounts.map(|mount| mount.folder.clone()).filter(|folder| self.files.is_ignored(folder));
        for folder in ignored.collect::<Vec<_>>() {
            if !self.layout.pages.iter().any(|page| path::is_within(&page.path, &folder)) {
                self.leave_out(&folder, "git ignores it");
            }
        }
    }

    fn open_absent_submodules(&mut self) {
        for folder in self.files.absent_submodules() {
            let overlaps = |content: &str| path::is_within(&folder, content) || path::is_within(content, &folder);
            if self.layout.mounts.iter().any(|mount| overlaps(&mount.folder)) {
                self.leave_out(&folder, "it is a submodule that is not checked out");
            }
            let reason = Reason::without_setting("files in a submodule that is not checked out");
            self.layout.openings.push(Scope::Folder(folder).has_pages(reason));
        }
    }

    /// Where one content folder lies in another, the inner one has the page.
    fn give_pages_to_inner_mounts(&mut self) {
        let Layout { pages, mounts, .. } = &mut self.layout;
        let depth = |page: &PageFile| mounts[page.mount].folder.len();
        pages.sort_by(|a, b| a.path.cmp(&b.path).then(depth(b).cmp(&depth(a))));
        pages.dedup_by(|later, earlier| later.path == earlier.path);
    }
}

/// Whether the source of a route with parameters makes pages of its own, rather than serve the content.
fn lists_own_pages(files: &Files, route: &str) -> bool {
    let Ok(source) = files.read(route) else { return false };
    if !path::is_script(route) {
        // Only its front is a script.
        return source.text().contains("getStaticPaths");
    }
    let outline = crate::data::js::Outline::of_file(&source);
    outline.names_any(&["generateStaticParams", "getStaticPaths"])
        && !outline.names_any(&["importPage", "generateStaticParamsFor", "getPage"])
}
