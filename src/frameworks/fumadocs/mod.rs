//! Fumadocs.

mod meta;
mod sources;

use super::loader::Loader;
use super::{depends_on, headings, next, without_groups, without_index};
use crate::page::Page;
use crate::page::anchors::{Anchor, Anchors, TextOptions};
use crate::page::file::PageFile;
use crate::page::frontmatter::Frontmatter;
use crate::page::languages::Highlighter;
use crate::page::links::{self, Import, ImportKind, Link};
use crate::page::profile::Shape;
use crate::page::renderer::Renderer;
use crate::path;
use crate::proof::Reason;
use crate::site::framework::Framework;
use crate::site::lookup::{Lookup, Referrer};
use crate::site::nav::Navigation;
use crate::site::pages::{Pages, Placement};
use crate::site::routes::Routes;
use crate::site::scope::Scope;
use crate::source::Files;

#[derive(Default)]
struct Fumadocs {
    /// The page component turns `./page.mdx` into a URL.
    follows_file_links: bool,
    reads_slugs: bool,
    /// False if the site shows a menu of its own in place of the page tree.
    has_sidebar: bool,
    /// The locales that are written before the extension, as in `page.fr.mdx`.
    suffixes: Vec<String>,
}

const KEYS: &[(&str, Shape)] = &[
    ("title", Shape::Text),
    ("description", Shape::Text),
    ("icon", Shape::Text),
    ("full", Shape::Flag),
    ("_openapi", Shape::Map),
];

pub fn detect(files: &Files, folder: &str, names: &[String]) -> bool {
    // Packages that build on Fumadocs depend on it too, but have no content.
    let has_content = names.iter().any(|name| name.starts_with("source.config.") || name == "content");
    has_content && ["fumadocs-core", "fumadocs-mdx"].iter().any(|package| depends_on(files, folder, names, package))
}

pub fn load(loader: &mut Loader) -> Box<dyn Framework> {
    let profile = &mut loader.profile;
    (profile.required_keys, profile.key_shapes, profile.has_strict_keys) = (&["title"], KEYS, true);
    profile.highlighter = Highlighter::shiki(&["npm", "package-install", "files", "math"]);
    let next_config = loader.config("next.config", &[]);
    if let Some(script) = &next_config {
        next::read_config(loader, &script.default_export);
    }
    let (fumadocs, locale_urls) = sources::load(loader);
    loader.profile.rejects_unknown_languages = rejects_unknown_languages(loader);
    loader.layout.leaves_raw_embeds = true;
    let has_app_router = loader
        .first_folder(&["app", "src/app"])
        .is_some_and(|app| loader.files.walk(&app).iter().any(|file| path::stem(file) == "page"));
    if next_config.is_some() || has_app_router {
        next::add_routes(loader, &locale_urls, |_| false);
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

/// The stock highlighter loads each language on demand, and throws at one that Shiki lacks. Any
/// plugin may take a block first, or stand in for the highlighter.
fn rejects_unknown_languages(loader: &Loader) -> bool {
    let has_any = |keys: &[&str]| keys.iter().any(|key| loader.code.has_property(key));
    let may_be_off = has_any(&["rehypeCodeOptions"]) && !has_any(&["themes", "transformers"]);
    let is_changed =
        has_any(&["remarkPlugins", "rehypePlugins", "lazy", "onError"]) || loader.code.has_string("satteri");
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
        headings::add_each(page, anchors, |heading| {
            let text = headings::text(
                page,
                heading,
                TextOptions { expressions: true, text_directives: true, ..TextOptions::default() },
            );
            Some(
                headings::bracketed_id(&text)
                    .map_or_else(|| headings::counted(&text), |id| Anchor::Fixed(id.to_owned())),
            )
        });
        for element in &page.elements {
            let prefix = match (element.name.as_ref(), element.text_of("id")) {
                ("TypeTable", Some(id)) => format!("{id}-"),
                ("auto-type-table" | "AutoTypeTable", _) => "type-table-".to_owned(),
                ("APIPage" | "OpenAPIPage", _) => String::new(),
                _ => continue,
            };
            anchors.add(element.name_span, Anchor::Computed(prefix));
        }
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
        let own = frontmatter.text("slug").filter(|_| self.reads_slugs);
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

    fn navigation(&self, routes: &Routes) -> Navigation {
        meta::navigation(routes, self)
    }
}
