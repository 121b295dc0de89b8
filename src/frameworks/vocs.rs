//! Vocs 1 and 2.

use std::sync::LazyLock;

use regex::Regex;

use super::components::{self, Registry};
use super::loader::Loader;
use super::menus::{self, MenuLink};
use super::table::Table;
use super::{headings, owned, route_of, without_groups, without_index};
use crate::data::{ABSENT, Value};
use crate::page::Page;
use crate::page::anchors::{Anchors, TextOptions};
use crate::page::file::PageFile;
use crate::page::frontmatter::Frontmatter;
use crate::page::languages::Highlighter;
use crate::page::links::{Import, ImportKind, Link};
use crate::page::renderer::Renderer;
use crate::proof::Reason;
use crate::redirects::{Host, Precedence, Reading};
use crate::site::framework::Framework;
use crate::site::layout::Mount;
use crate::site::lookup::{Lookup, Referrer};
use crate::site::nav::Navigation;
use crate::site::pages::{Pages, Placement};
use crate::site::routes::Routes;
use crate::site::scope::Scope;
use crate::source::Files;
use crate::text::Span;
use crate::{path, url};

struct Vocs {
    is_first_version: bool,
    menu: Vec<MenuLink>,
}

const CONTAINERS: [&str; 14] = [
    "callout",
    "note",
    "info",
    "tip",
    "warning",
    "danger",
    "success",
    "details",
    "steps",
    "code-group",
    "file-tree",
    "terminal",
    "benchmarks",
    "prompt",
];
/// The files and folders among the pages that are none.
const RESERVED: [&str; 6] = ["_layout", "_root", "_mdx-wrapper", "_components", "_hooks", "_slices"];

pub fn detect(files: &Files, folder: &str, names: &[String]) -> bool {
    names.iter().any(|name| path::stem(name) == "vocs.config" && path::is_script(name))
        || (names.iter().any(|name| name == ".vocs") && files.script(folder, ".vocs/config").is_some())
}

pub fn load(loader: &mut Loader) -> Box<dyn Framework> {
    let script = loader.config("vocs.config", &[]).or_else(|| loader.config(".vocs/config", &[]));
    let config = script.as_ref().map_or(&ABSENT, |script| script.default_export.unwrapped());
    loader.set_address(config.get("baseUrl"));
    loader.set_base(config.get("basePath"), "basePath", None);
    let root = loader.path(config.get("rootDir").as_str().unwrap_or(""));
    let source = path::join(&root, config.get("srcDir").as_str().unwrap_or("src"));
    // Previews of version 2 have numbers of any kind, so its pages count too.
    let has_pages_of_version_2 =
        loader.files.walk(&path::join(&source, "pages")).iter().any(|file| path::is_markdown(file));
    let is_first_version = loader.major_version("vocs").is_none_or(|major| major < 2) && !has_pages_of_version_2;
    let first_root = loader.path(config.get("rootDir").as_str().unwrap_or("docs"));
    let (root, source) = if is_first_version { (first_root.clone(), first_root) } else { (root, source) };
    loader.layout.public = vec![path::join(&root, "public")];
    Table::load(loader, include_str!("tables/vocs.toml"));
    read_syntax(loader, config, &source);
    loader.layout.components.lacks_browser = true;
    for folder in loader.content(&[path::join(&source, "pages")]) {
        add_pages(loader, &folder);
    }
    read_routes(loader, config);
    let mut menu = Vec::new();
    ["sidebar", "topNav"].iter().for_each(|key| menus::collect(config.get(key), "", &mut menu));
    Box::new(Vocs { is_first_version, menu })
}

fn read_syntax(loader: &mut Loader, config: &Value, source: &str) {
    let profile = &mut loader.profile;
    (profile.syntax.directives, profile.syntax.raw_prompts, profile.has_jsx_attributes) = (true, true, true);
    profile.directives = Some(owned(&CONTAINERS));
    profile.built_in_anchors = &["vocs-content"];
    profile.include_root = path::relative(&loader.layout.folder, source);
    profile.highlighter = Highlighter::shiki(&["mermaid"]);
    let highlight = config.get("codeHighlight");
    profile.highlighter.extra.extend(highlight.get("langAlias").fields().iter().map(|field| field.key.clone()));
    if highlight.get("langs").is_incomplete() {
        profile.highlighter.open("`codeHighlight`");
    }
    let providers = components::providers(loader, &[&loader.profile.include_root]);
    components::register(loader, Registry { built_in: "", variables: &["frontmatter"], files: Some(providers) });
}

fn add_pages(loader: &mut Loader, folder: &str) {
    let mount = loader.add_mount(Mount::new(folder, &loader.content_url("")));
    for file in loader.files.walk(folder) {
        let relative = path::below(&file, folder).unwrap_or_default();
        let is_reserved = path::without_extension(relative).split('/').any(|name| RESERVED.contains(&name));
        if path::is_markdown(&file) {
            loader.add_page(file, mount, is_reserved);
        } else if path::is_script(&file) && !is_reserved {
            let route = without_groups(route_of(relative.strip_prefix("_api/").unwrap_or(relative)));
            loader.add_route(&route, &file, &[]);
        }
    }
}

fn read_routes(loader: &mut Loader, config: &Value) {
    let (redirects, base) = (config.get("redirects"), loader.layout.base.clone());
    let host = Host { precedence: Precedence::Rule, default_status: 307, ..Host::UNKNOWN };
    loader.layout.redirects.read(redirects, Reading::new(host, &base));
    // The build's own check knows no redirects, so while it is on, none excuses a link.
    let check = config.get("checkDeadlinks");
    if config.field("redirects").is_some()
        && redirects.is_incomplete()
        && !check.is_absent()
        && check.as_bool() != Some(true)
    {
        loader.open_redirects();
    }
    for api in config.field("openapi").iter().flat_map(|field| field.value.one_or_many()) {
        match api.get("path").as_str() {
            Some(route) => loader.open_plugin_route("openapi", route),
            None => loader.open_empty_sections("the routes of `openapi` are computed"),
        }
    }
    loader.open_routes(Scope::Exactly(loader.url("TODO")), Reason::without_setting("links to `/TODO`"));
    loader.open_markdown_copies();
}

impl Renderer for Vocs {
    fn anchors(&self, page: &Page, anchors: &mut Anchors) {
        static BADGE: LazyLock<Regex> =
            LazyLock::new(|| Regex::new(r":badge\[([^\]]*)\](?:\{[^}]*\})?").expect("a valid pattern"));
        headings::add_each(page, anchors, |heading| {
            let text = headings::text(page, heading, TextOptions { text_directives: true, ..TextOptions::default() });
            let text = if text.contains(":badge[") { BADGE.replace_all(&text, "$1").into_owned() } else { text };
            let has_subtitle = heading.depth == 1 && text.ends_with(']');
            Some(headings::counted(text.rsplit_once(" [").filter(|_| has_subtitle).map_or(&*text, |(title, _)| title)))
        });
    }

    fn includes(&self, page: &Page) -> Vec<Import> {
        const OPENING: &str = "// [!include ~/";
        let mut imports = Vec::new();
        for fence in &page.fences {
            for at in memchr::memmem::find_iter(page.text()[fence.body].as_bytes(), OPENING) {
                let start = fence.body.start + at + OPENING.len();
                let file = page.text()[start..].split([':', ' ', ']', '\r', '\n']).next().unwrap_or_default();
                imports.push(Import {
                    specifier: file.to_owned(),
                    span: Span::at(start, file.len()),
                    kind: ImportKind::Include { folder: Some(page.profile.include_root.clone()), as_code: true },
                    used_at: Vec::new(),
                });
            }
        }
        imports
    }
}

impl Framework for Vocs {
    fn place(&self, pages: &Pages, file: &PageFile, _: &Frontmatter) -> Placement {
        let route = without_groups(route_of(pages.layout.relative(file)));
        Placement { id: Some(route.clone()), ..Placement::at(pages.layout.url_in(file, &route)) }
    }

    fn look_up(&self, routes: &Routes, link: &Link, written: &str, referrer: Referrer) -> Lookup {
        if let Some(image) = referrer.embed(link, written) {
            return image;
        }
        // The build wants a relative link to start at the file's folder, as it does in a browser at `/folder/`.
        let is_from_index = link.is_markdown() && path::stem(referrer.file) == "index";
        let own_url =
            if is_from_index { url::with_trailing_slash(referrer.url.to_owned()) } else { referrer.url.to_owned() };
        let url = Referrer { url: &own_url, ..referrer }.under_base(routes, &routes.layout().base, link, written);
        if !link.is_markdown() || !path::is_markdown(written) {
            return Lookup::Url(url);
        }
        if self.is_first_version && !written.starts_with('/') {
            let file = referrer.beside(written);
            let stem = path::without_extension(&file);
            return Lookup::Page(vec![file.clone(), format!("{stem}.mdx"), format!("{stem}.md")]);
        }
        // Version 2 strips the extension only at the very end of a link.
        if !self.is_first_version && !url::Parts::of(&link.url).hash.is_empty() {
            return Lookup::Url(url);
        }
        Lookup::Url(url::join("", without_index(path::without_extension(&url))))
    }

    fn navigation(&self, routes: &Routes) -> Navigation {
        let mut navigation = Navigation::default();
        menus::add(self, routes, &self.menu, &mut navigation);
        navigation
    }
}
