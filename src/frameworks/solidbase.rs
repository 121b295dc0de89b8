//! SolidBase, with navigation in `data.json` files or in numbered file names.

use super::loader::Loader;
use super::{data_json, depends_on, headings, owned, without_index};
use crate::frameworks::components::{self, Registry};
use crate::frameworks::table::Table;
use crate::page::anchors::{Anchors, TextOptions};
use crate::page::file::PageFile;
use crate::page::frontmatter::Frontmatter;
use crate::page::languages::Highlighter;
use crate::page::links::{Import, ImportKind, Link};
use crate::page::renderer::Renderer;
use crate::page::{Page, edition};
use crate::path;
use crate::site::framework::Framework;
use crate::site::layout::Mount;
use crate::site::lookup::{Lookup, Referrer};
use crate::site::nav::Navigation;
use crate::site::pages::{Pages, Placement};
use crate::site::routes::Routes;
use crate::source::Files;
use crate::text::Span;

struct SolidBase;

pub fn detect(files: &Files, folder: &str, names: &[String]) -> bool {
    let has_routes = names.iter().any(|name| name == "src") && files.is_folder(&path::join(folder, "src/routes"));
    has_routes
        && (depends_on(files, folder, names, "@kobalte/solidbase")
            || files
                .read(&path::join(folder, "src/routes/data.json"))
                .is_ok_and(|file| file.text().contains("\"pages\"")))
}

pub fn load(loader: &mut Loader) -> Box<dyn Framework> {
    let files = loader.files;
    let mut directives = owned(&["note", "tip", "advanced", "caution", "danger", "tab", "tab-group", "preview"]);
    let calls = ["plugin", "withSolidBase", "defineConfig", ""];
    let configs = ["app.config", "vite.config"].map(|stem| loader.config(stem, &calls));
    let is_wrapped = configs.iter().flatten().any(|config| config.argument_of("withSolidBase").is_some());
    let mut imports = loader.code.modules().iter().flat_map(|module| &module.imports);
    let has_default_theme = is_wrapped || imports.any(|import| import.ends_with("/default-theme"));
    if has_default_theme {
        directives.extend(owned(&["info", "important", "warning", "details"]));
    }
    let profile = &mut loader.profile;
    (profile.syntax.directives, profile.has_strict_directives) = (true, true);
    (profile.directives, profile.shows_every_directive) = (Some(directives), true);
    profile.link_keys = &["hero.actions.*.link"];
    profile.highlighter = Highlighter::shiki(&["package-*"]);
    let own = files.script(&loader.layout.folder, "src/solidbase-theme/mdx-components");
    let scripts = own.filter(|_| !has_default_theme).map(|file| vec![file]);
    components::register(loader, Registry { built_in: "", variables: &["frontmatter"], files: scripts });
    (loader.layout.has_optional_slash, loader.layout.leaves_raw_embeds) = (true, true);
    loader.layout.public = vec![loader.path("public")];
    for script in configs.iter().flatten() {
        for options in
            script.calls.iter().flat_map(|call| &call.arguments).filter(|options| options.field("siteUrl").is_some())
        {
            loader.set_address(options.get("siteUrl"));
        }
    }
    for folder in loader.content(&[loader.path("src/routes")]) {
        let mount = loader.add_mount(Mount::new(&folder, &loader.content_url("")));
        for file in files.walk(&folder) {
            if path::is_markdown(&file) {
                loader.add_page(file, mount, false);
            } else if path::is_script(&file) {
                loader.add_route(&route(path::below(&file, &folder).unwrap_or_default()), &file, &[]);
            }
        }
    }
    // A script beside a folder of the same name is that folder's layout, not a route.
    loader.layout.routes.retain(|(_, file)| !files.is_folder(path::without_extension(file)));
    let table = Table::load(loader, include_str!("tables/solidbase.toml"));
    // The default theme falls back to the file name.
    loader.give_schema(table.schema(if has_default_theme { "Page" } else { "TitledPage" }), |_| true);
    Box::new(SolidBase)
}

/// Every `(group)` and `(3)` leaves the URL.
fn route(relative: &str) -> String {
    let mut visible = String::with_capacity(relative.len());
    let mut rest = path::without_extension(relative);
    while let Some((before, after)) =
        rest.split_once('(').and_then(|(before, inside)| Some((before, inside.split_once(')')?.1)))
    {
        visible.push_str(before);
        rest = after;
    }
    visible.push_str(rest);
    without_index(&visible).to_owned()
}

impl Renderer for SolidBase {
    fn anchors(&self, page: &Page, anchors: &mut Anchors) {
        headings::add_each(page, anchors, |heading| {
            Some(headings::counted(headings::without_step_number(&headings::text(
                page,
                heading,
                TextOptions::default(),
            ))))
        });
    }

    fn includes(&self, page: &Page) -> Vec<Import> {
        let pasted = page.fences.iter().filter_map(|fence| fence.option(page.text(), "file"));
        let import = |(written, span): (&str, Span)| {
            let specifier = written.split('#').next().filter(|file| path::is_dotted(file))?;
            let kind = ImportKind::Include { folder: None, as_code: true };
            Some(Import {
                specifier: specifier.to_owned(),
                span: Span::at(span.start, specifier.len()),
                kind,
                used_at: Vec::new(),
            })
        };
        pasted.filter_map(import).collect()
    }
}

impl Framework for SolidBase {
    fn place(&self, pages: &Pages, file: &PageFile, frontmatter: &Frontmatter) -> Placement {
        let url = pages.layout.url_in(file, &route(pages.layout.relative(file)));
        Placement {
            is_hidden: frontmatter.is_set("mainNavExclude") || frontmatter.is_set("excludeFromSidebar"),
            ..Placement::at(url)
        }
    }

    fn look_up(&self, _: &Routes, link: &Link, written: &str, referrer: Referrer) -> Lookup {
        referrer.embed(link, written).unwrap_or_else(|| referrer.in_browser(written))
    }

    fn navigation(&self, routes: &Routes) -> Navigation {
        let is_tree_root = |routes: &Routes, folder: &str| {
            let is_content = |folder: &str| routes.layout().mounts.iter().any(|mount| mount.folder == folder);
            let is_translation = is_content(path::parent(folder)) && edition::is_locale(path::name(folder));
            is_content(folder)
                || is_translation
                || path::name(folder) == "reference"
                || routes.files.is_folder(&path::join(folder, "reference"))
        };
        data_json::navigation(routes, &data_json::Rules { is_strict: true, is_tree_root })
    }
}
