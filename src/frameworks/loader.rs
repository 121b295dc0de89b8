//! Where a site's pages, files and routes are, and the tools that frameworks read it with.

use super::{Edition, Name, Profile, hosts};
use crate::config::Config;
use crate::config::file::SiteKeys;
use crate::data::js::{self, Aliases, Script};
use crate::data::{self, Value};
use crate::error::{Error, Result};
use crate::site::redirects::Redirects;
use crate::site::routes::{Generated, Reason};
use crate::source::Files;
use crate::{path, url};

/// Every URL here includes `base`.
#[derive(Default)]
pub struct Layout {
    pub folder: String,
    /// The path under which the whole site is deployed; empty at a domain's root.
    pub base: String,
    /// The base is computed, so a link may spell out a prefix that is not known.
    pub unknown_base: Option<Reason>,
    /// Code adds routes, so a top-level section that has no pages may still exist.
    pub unknown_sections: Option<Reason>,
    /// The site's address was given in the configuration, so all of that address is this site.
    pub owns_host: bool,
    pub mounts: Vec<Mount>,
    pub pages: Vec<PageFile>,
    pub public: Vec<String>,
    /// Routes that are not Markdown, each with the file that makes it.
    pub routes: Vec<(String, String)>,
    /// Routes with `[parameters]`, each with the file that makes it.
    pub dynamic_routes: Vec<(String, String)>,
    pub generated: Vec<Generated>,
    /// Folders that the build fills with pages.
    pub built_folders: Vec<String>,
    /// The URL of the locale that the server sends unprefixed URLs to.
    pub implied_locale: Option<String>,
    /// The URL of a folder leads to a page in it, and a page answers under its file's name too.
    pub has_loose_urls: bool,
    /// A file that is imported is no page of its own, and is pasted in before ids are given out.
    pub pastes_imports: bool,
    pub redirects: Redirects,
    /// Links in the framework's own configuration.
    pub links: Vec<Value>,
    pub aliases: Aliases,
    /// Faults in the framework's own configuration.
    pub faults: Vec<Error>,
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
}

impl Mount {
    pub fn new(folder: &str, url: &str) -> Self {
        Self { folder: folder.to_owned(), url: url::join(url, ""), ..Self::default() }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct PageFile {
    pub path: String,
    /// An index into the layout's mounts.
    pub mount: usize,
    /// Shown only inside other pages.
    pub is_partial: bool,
    /// The site has this page in its main language too.
    pub is_translation: bool,
    pub edition: Edition,
}

impl Layout {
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

    /// Whether the source of a route with parameters makes pages of its own, rather than serve the content.
    pub fn lists_own_pages(&self, source: &str) -> bool {
        let mentions = |signs: &[&str]| signs.iter().any(|sign| source.contains(sign));
        mentions(&["generateStaticParams", "getStaticPaths"])
            && !mentions(&["importPage", "generateStaticParamsFor", ".getPage("])
    }

    fn mark_translations(&mut self) {
        if self.pages.iter().all(|page| page.edition.locale.is_empty()) {
            return;
        }
        let common: Vec<String> = self.pages.iter().map(|page| self.common_path(page)).collect();
        let in_main_language = self.pages.iter().zip(&common).filter(|(page, _)| page.edition.locale.is_empty());
        let originals: rustc_hash::FxHashSet<&String> = in_main_language.map(|(_, path)| path).collect();
        for (page, path) in self.pages.iter_mut().zip(&common) {
            page.is_translation = !page.edition.locale.is_empty() && originals.contains(path);
        }
    }

    /// The folders whose files belong to the site.
    pub fn folders(&self) -> Vec<String> {
        std::iter::once(&self.folder).chain(self.mounts.iter().map(|mount| &mount.folder)).cloned().collect()
    }
}

pub struct Loader<'a> {
    pub files: &'a Files,
    pub keys: &'a SiteKeys,
    pub profile: Profile,
    pub layout: Layout,
}

/// The version range that `package.json` in `folder` asks for.
pub fn dependency(files: &Files, folder: &str, package: &str) -> Option<String> {
    let file = files.read(&path::join(folder, "package.json")).ok().filter(|file| file.text().contains(package))?;
    let manifest = data::json::parse_loosely(&file).ok()?;
    ["dependencies", "devDependencies"]
        .iter()
        .find_map(|kind| manifest.get(kind).get(package).as_str().map(str::to_owned))
}

impl<'a> Loader<'a> {
    pub fn new(files: &'a Files, name: Name, folder: &str, keys: &'a SiteKeys) -> Self {
        let profile = Profile { name, top: files.top().to_owned(), title_option: "title", ..Profile::default() };
        let layout = Layout { folder: folder.to_owned(), aliases: Aliases::near(files, folder), ..Layout::default() };
        let mut loader = Self { files, keys, profile, layout };
        if let Some(address) = keys.url.as_deref().map(url::Parts::of) {
            loader.profile.host = Some(address.host().to_owned());
            loader.layout.base = address.path.trim_end_matches('/').to_owned();
            loader.layout.owns_host = true;
        }
        loader
    }

    pub fn path(&self, relative: &str) -> String {
        path::join(&self.layout.folder, relative)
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

    /// The lowest major and minor version that `package.json` accepts.
    pub fn version(&self, package: &str) -> Option<(u32, u32)> {
        let range = dependency(self.files, &self.layout.folder, package)?;
        let mut numbers =
            range.trim_start_matches(['^', '~', '>', '=', ' ']).split('.').map(|number| number.parse().ok());
        Some((numbers.next()??, numbers.next().flatten().unwrap_or(0)))
    }

    pub fn major_version(&self, package: &str) -> Option<u32> {
        self.version(package).map(|(major, _)| major)
    }

    /// Reads the framework's config script. One that cannot be read leaves every value unknown.
    pub fn config(&mut self, stem: &str, callees: &[&str]) -> Option<Script> {
        let file = self.files.script(&self.layout.folder, stem)?;
        self.notice_plugins(&file);
        let script = js::read(self.files, &file, callees).unwrap_or_else(|error| {
            self.layout.faults.push(error);
            Script::computed()
        });
        let local = script.imports.iter().flat_map(|import| self.layout.aliases.candidates(&file, import));
        for module in local.filter_map(|candidate| js::find_module(self.files, &candidate)).collect::<Vec<_>>() {
            self.notice_plugins(&module);
        }
        Some(script)
    }

    /// Switches on the syntax of the well-known Markdown plugins that a file mentions.
    pub fn notice_plugins(&mut self, file: &str) {
        let Ok(file) = self.files.read(file) else { return };
        let mentions = |signs: &[&str]| signs.iter().any(|sign| file.text().contains(sign));
        let syntax = &mut self.profile.syntax;
        syntax.math |= mentions(&["remark-math", "remarkMath", "math: true", "starlight-katex", "starlight-mathjax"]);
        syntax.directives |= mentions(&["remark-directive", "remarkDirective", "directive: true"]);
        syntax.heading_ids |= mentions(&[
            "heading-id",
            "header-id",
            "headingAttributes",
            "rehype-slug-custom-id",
            "remark-heading-attrs",
        ]);
        syntax.html_comments |= mentions(&["remark-comment"]);
        if mentions(&["addRoute(", "injectRoute("]) {
            self.layout.unknown_sections = Some(Reason::new("a plugin of the site adds routes", "site.generated"));
        }
        if mentions(&["containerDirective", "markdown-blocks", "remark-callout", "-admonitions"]) {
            self.profile.directives = None;
        }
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
    pub fn set_base(&mut self, base: &Value, name: &str) {
        match base.as_str() {
            _ if !self.layout.base.is_empty() => {}
            Some(base) => self.layout.base = url::join("", base).trim_end_matches('/').to_owned(),
            None if base.is_computed() && !self.layout.owns_host => {
                self.layout.unknown_base = Some(Reason::new(format!("`{name}` is computed"), "site.url"))
            }
            None => {}
        }
    }

    /// The URL of the main content: `site.base`, or else `detected` under the deployment's base.
    pub fn content_url(&self, detected: &str) -> String {
        match self.keys.base.as_deref() {
            Some(given) if url::below(given, &self.layout.base).is_some() => url::join(given, ""),
            given => self.url(given.unwrap_or(detected)),
        }
    }

    /// Links under `prefix` that match no page are unchecked, for this reason.
    pub fn leave_unchecked(&mut self, prefix: &str, reason: Reason) {
        self.layout.generated.push(Generated::under(prefix, reason));
    }

    /// URLs with an extension that match no file are unchecked, for this reason.
    pub fn leave_files_unchecked(&mut self, reason: Reason) {
        self.layout.generated.push(Generated::matching("/**/*.*", reason));
    }

    pub fn add_mount(&mut self, mount: Mount) -> usize {
        self.layout.mounts.push(mount);
        self.layout.mounts.len() - 1
    }

    pub fn add_page(&mut self, path: String, mount: usize, is_partial: bool) {
        let Some(home) = self.layout.mounts.get(mount) else { return };
        let edition = home.edition.clone().refined_by(path::below(&path, &home.folder).unwrap_or_default());
        self.layout.pages.push(PageFile { path, mount, is_partial, is_translation: false, edition });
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
            let routes = if url.contains('[') { &mut self.layout.dynamic_routes } else { &mut self.layout.routes };
            routes.push((url, file.to_owned()));
        }
    }

    pub fn finish(mut self, config: &Config) -> Result<(Profile, Layout)> {
        if let Some(public) = &self.keys.public {
            self.layout.public = public.clone();
        }
        hosts::read_redirects(&mut self)?;
        if self.keys.redirects.is_some() {
            self.layout.generated.retain(|generated| generated.reason.setting != Some("site.redirects"));
        }
        if self.profile.name != Name::Plain {
            self.notice_plugins(&self.path("package.json"));
            hosts::add_well_known_files(&mut self);
        }
        let reason = Reason::settled("listed in `site.generated`");
        self.layout
            .generated
            .splice(0..0, self.keys.generated.iter().map(|pattern| Generated::matching(pattern, reason.clone())));
        let (syntax, keys) = (&mut self.profile.syntax, config.syntax);
        syntax.math = keys.math.unwrap_or(syntax.math);
        syntax.directives = keys.directives.unwrap_or(syntax.directives);
        syntax.heading_ids = keys.heading_ids.unwrap_or(syntax.heading_ids);
        syntax.html_comments = keys.html_comments.unwrap_or(syntax.html_comments);
        // Where one content folder lies in another, the inner one has the page.
        let mounts = &self.layout.mounts;
        self.layout
            .pages
            .sort_by(|a, b| a.path.cmp(&b.path).then(mounts[b.mount].folder.len().cmp(&mounts[a.mount].folder.len())));
        self.layout.pages.dedup_by(|later, earlier| later.path == earlier.path);
        self.layout.mark_translations();
        Ok((self.profile, self.layout))
    }
}
