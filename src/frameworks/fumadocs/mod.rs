//! Fumadocs.

mod ids;
mod meta;
mod schema;
mod sources;

use super::loader::Loader;
use super::{depends_on, next, parts, without_groups, without_index};
use crate::frameworks::table::{FileShape, Table};
use crate::page::Page;
use crate::page::anchors::Anchors;
use crate::page::file::PageFile;
use crate::page::frontmatter::Frontmatter;
use crate::page::languages::Highlighter;
use crate::page::links::{self, Import, ImportKind, Link};
use crate::page::renderer::Renderer;
use crate::path;
use crate::proof::Reason;
use crate::site::framework::{Framework, LostPart};
use crate::site::lookup::{Lookup, Referrer};
use crate::site::nav::Navigation;
use crate::site::pages::{Pages, Placement};
use crate::site::routes::Routes;
use crate::site::scope::Scope;
use crate::source::Files;
use crate::text::SourceFile;

#[derive(Default)]
struct Fumadocs {
    /// The page component turns `./page.mdx` into a URL.
    follows_file_links: bool,
    /// The key in frontmatter that gives a page its URL.
    slug_key: Option<String>,
    meta: Option<FileShape>,
    /// False if the site shows a menu of its own in place of the page tree.
    has_sidebar: bool,
    /// The locales that are written before the extension, as in `page.fr.mdx`.
    suffixes: Vec<String>,
}

pub fn detect(files: &Files, folder: &str, names: &[String]) -> bool {
    // Packages that build on Fumadocs depend on it too, but have no content.
    let has_content = names.iter().any(|name| name.starts_with("source.config.") || name == "content");
    let is_app = || names.iter().any(|name| matches!(path::stem(name), "next.config" | "vite.config" | "waku.config"));
    let has = |package| depends_on(files, folder, names, package);
    (has_content && has("fumadocs-core")) || ((has_content || is_app()) && has("fumadocs-mdx"))
}

pub fn load(loader: &mut Loader) -> Box<dyn Framework> {
    let table = Table::load(loader, include_str!("../tables/fumadocs.toml"));
    loader.profile.highlighter = Highlighter::shiki(&["npm", "package-install", "files", "math"]);
    let next_config = loader.config("next.config", &[]);
    if let Some(script) = &next_config {
        next::read_config(loader, &script.default_export);
    }
    let (fumadocs, locale_urls) = sources::load(loader, &table);
    loader.profile.headings.drops_step_numbers = loader.code.has_import("remarkSteps");
    loader.profile.headings.has_tags_in_ids = loader.version("fumadocs-core").is_none_or(|version| version < (16, 20));
    loader.profile.rejects_unknown_languages = rejects_unknown_languages(loader);
    loader.layout.leaves_raw_embeds = true;
    let has_app_router = loader
        .first_folder(&["app", "src/app"])
        .is_some_and(|app| loader.files.walk(&app).iter().any(|file| path::stem(file) == "page"));
    if next_config.is_some() || has_app_router {
        next::add_routes(loader, &locale_urls, |_| false);
        (loader.profile.has_server_components, loader.layout.components.lacks_browser) = (has_app_router, true);
    } else {
        loader.layout.public = vec![loader.path("public")];
        let content = loader.layout.mounts.iter().map(|mount| mount.url.clone()).collect();
        loader.open_routes(
            Scope::Outside(content),
            Reason::new("the routes of the host framework are not read", "site.generated"),
        );
    }
    Box::new(fumadocs)
}

/// The stock highlighter loads each language on demand, and throws at one that Shiki lacks. An
/// unread plugin may take a block first, or stand in for the highlighter.
fn rejects_unknown_languages(loader: &Loader) -> bool {
    let has_any = |keys: &[&str]| keys.iter().any(|key| loader.code.has_property(key));
    let may_be_off = has_any(&["rehypeCodeOptions"]) && !has_any(&["themes", "transformers"]);
    let is_changed = has_any(&["lazy", "onError", "preset"])
        || loader.code.has_string("satteri")
        || super::plugins::has_unread_markdown_plugin(&loader.code);
    let is_stock = loader.version("fumadocs-mdx").is_some() && !may_be_off && !is_changed;
    is_stock && loader.version("fumadocs-core").is_some_and(|version| version >= (15, 2))
}

impl Fumadocs {
    /// A path without its extension and locale.
    fn bare<'a>(&self, file: &'a str) -> &'a str {
        let stem = path::without_extension(file);
        if self.suffixes.iter().any(|suffix| suffix == path::extension(stem)) {
            path::without_extension(stem)
        } else {
            stem
        }
    }
}

impl Renderer for Fumadocs {
    fn anchors(&self, page: &Page, anchors: &mut Anchors) {
        ids::add(page, anchors);
    }

    fn include_marks(&self) -> &'static [&'static str] {
        &["<include", "::include"]
    }

    fn includes(&self, page: &Page) -> Vec<Import> {
        let tags = page.elements.iter().filter(|element| matches!(element.name.as_ref(), "include" | "::include"));
        let include = |element: &crate::page::elements::Element| {
            let content = links::content_span(page.text(), element)?;
            let specifier = page.text()[content]
                .split('#')
                .next()
                .filter(|file| !file.is_empty() && !file.contains(['{', '\n']))?;
            let as_code = element.attribute("lang").is_some() || !path::is_markdown(specifier);
            let kind = ImportKind::Include { folder: element.attribute("cwd").map(|_| String::new()), as_code };
            let span = crate::Span::at(content.start, specifier.len());
            Some(Import {
                specifier: specifier.replace("\\_", "_"),
                span,
                kind,
                used_at: if as_code { Vec::new() } else { vec![element.span.start] },
            })
        };
        tags.filter_map(include).collect()
    }
}

impl Framework for Fumadocs {
    fn place(&self, pages: &Pages, file: &PageFile, frontmatter: &Frontmatter) -> Placement {
        let layout = &pages.layout;
        let route = without_groups(self.bare(layout.relative(file)));
        let is_taken = path::name(&route) == "index"
            && ["mdx", "md"]
                .iter()
                .any(|extension| pages.id_of(&format!("{}.{extension}", path::parent(&file.path))).is_some());
        let own = self.slug_key.as_deref().and_then(|key| frontmatter.text(key));
        Placement::at(
            layout
                .url_in(file, own.unwrap_or(if is_taken && route != "index" { &route } else { without_index(&route) })),
        )
    }

    fn look_up(&self, routes: &Routes, link: &Link, written: &str, referrer: Referrer) -> Lookup {
        if written.contains("[lang]") {
            return Lookup::Unchecked(Reason::without_setting("URLs with a placeholder"));
        }
        if self.follows_file_links && link.is_markdown() && path::is_dotted(written) && path::is_markdown(written) {
            // An included file's links start from the page that includes it.
            let host = referrer.page.map_or(referrer.file, |page| &page.about.path);
            let file = path::join(path::parent(host), written);
            let locale = referrer.page.map_or("", |page| &page.about.edition.locale);
            let mut candidates =
                vec![format!("{}.{locale}.{}", path::without_extension(&file), path::extension(&file)), file.clone()];
            let mount = referrer.page.and_then(|page| routes.layout().mounts.get(page.about.mount));
            if let Some((mount, fallback)) =
                mount.and_then(|mount| Some((mount, routes.layout().mounts.get(mount.fallback?)?)))
            {
                candidates
                    .extend(path::below(&file, &mount.folder).map(|relative| path::join(&fallback.folder, relative)));
            }
            candidates.drain(..usize::from(locale.is_empty() || self.suffixes.is_empty()));
            return Lookup::Page(candidates);
        }
        referrer
            .embed(link, written)
            .unwrap_or_else(|| Lookup::Url(referrer.under_base(routes, &routes.layout().base, link, written)))
    }

    fn lacks_part(&self, _: &Pages, file: &SourceFile, part: &str) -> Option<LostPart> {
        let has_section = path::is_markdown(&file.path)
            && (parts::has_id(file.text(), part) || parts::has_heading(file.text(), part));
        (!has_section && !parts::has_region(file.text(), part)).then_some(LostPart::StopsBuild)
    }

    fn navigation(&self, routes: &Routes) -> Navigation {
        meta::navigation(routes, self)
    }
}
