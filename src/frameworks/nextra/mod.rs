//! Nextra 4 and 3.

mod meta;

use std::sync::LazyLock;

use markdown::mdast::Node;
use regex::Regex;

use super::loader::Loader;
use super::{config_mentions, headings, next, route_of};
use crate::data::js::Script;
use crate::frameworks::components::{self, Registry};
use crate::frameworks::table::{FileShape, Table};
use crate::page::anchors::{Anchor, Anchors, TextOptions};
use crate::page::edition::Edition;
use crate::page::elements::{Element, Prop};
use crate::page::file::PageFile;
use crate::page::frontmatter::Frontmatter;
use crate::page::languages::Highlighter;
use crate::page::links::{Form, Link};
use crate::page::renderer::Renderer;
use crate::page::{Page, plain_text};
use crate::parse::span_of;
use crate::proof::Reason;
use crate::site::framework::Framework;
use crate::site::layout::Mount;
use crate::site::lookup::{Lookup, Referrer};
use crate::site::nav::Navigation;
use crate::site::pages::{Pages, Placement};
use crate::site::routes::Routes;
use crate::source::Files;
use crate::{path, url};

struct Nextra {
    /// The mount of the `app` folder, whose pages are named `page.mdx`.
    app: Option<usize>,
    has_trailing_slash: bool,
    locale_urls: Vec<String>,
    /// The locales that are written before the extension.
    suffixes: Vec<String>,
    major_version: Option<u32>,
    meta: FileShape,
}

pub fn detect(files: &Files, folder: &str, names: &[String]) -> bool {
    ["'nextra'", "\"nextra\""].iter().any(|sign| config_mentions(files, folder, names, "next.config.", sign))
}

pub fn load(loader: &mut Loader) -> Box<dyn Framework> {
    let files = loader.files;
    let script = loader.config("next.config", &["nextra"]).unwrap_or_else(Script::computed);
    let options = script.argument_of("nextra").unwrap_or(&crate::data::ABSENT);
    let config = script.default_export.unwrapped();
    next::read_config(loader, &script.default_export);
    let (app, content) = (loader.first_folder(&["app", "src/app"]), loader.first_folder(&["content", "src/content"]));
    let pages = loader
        .first_folder(&["pages", "src/pages"])
        .filter(|_| loader.major_version("nextra").map_or(content.is_none(), |major| major < 4));
    let table = Table::load(loader, include_str!("../tables/nextra.toml"));
    loader.layout.components.lacks_browser = true;
    let profile = &mut loader.profile;
    profile.syntax.math |= !options.get("latex").is_absent() && options.get("latex").as_bool() != Some(false);
    profile.has_dollar_math |= options.get("latex").as_bool() == Some(true);
    profile.has_server_components = pages.is_none();
    profile.built_in_anchors = &["nextra-skip-nav"];
    profile.headings.generation = Some(if pages.is_some() { 3 } else { 4 });
    profile.highlighter = Highlighter::shiki(&["math"]);
    profile.title_option = "filename";

    loader.layout.leaves_raw_embeds = true;
    let base_path = options.get("contentDirBasePath");
    if base_path.is_computed() && loader.keys.base.is_none() {
        loader.open_setting("/", Reason::new("`contentDirBasePath` is computed", "site.base"));
    }
    let root = loader.content_url(base_path.as_str().unwrap_or_default());
    let folders = loader.content(pages.or(content).as_slice());
    let i18n = config.get("i18n");
    let mut locales: Vec<String> = i18n.get("locales").strings().map(str::to_owned).collect();
    if config.field("i18n").is_some() && i18n.get("locales").is_incomplete() {
        locales.extend(
            folders.iter().flat_map(|folder| files.names(folder)).filter(|name| crate::page::edition::is_locale(name)),
        );
    }
    // Nextra 2 names a translation `page.fr.mdx`, and leaves the main locale out of the URL.
    let has_suffixes = !locales.is_empty() && loader.major_version("nextra").is_some_and(|major| major < 3);
    let main = i18n.get("defaultLocale").as_str().or(locales.first().map(String::as_str)).unwrap_or("en");
    let locale_urls: Vec<String> =
        locales.iter().map(|locale| loader.url(if has_suffixes && locale == main { "" } else { locale })).collect();
    loader.layout.implied_locale = (!locales.is_empty() && !has_suffixes).then(|| loader.url(main));
    let below_base = url::below(&root, &loader.layout.base).unwrap_or(&root).to_owned();
    for folder in &folders {
        let first = loader.layout.mounts.len();
        let localized = locales.iter().zip(&locale_urls).map(|(locale, prefix)| Mount {
            edition: Edition::in_language(locale, locale == main),
            fallback: has_suffixes.then_some(first + locales.iter().position(|locale| locale == main).unwrap_or(0)),
            ..Mount::new(&path::join(folder, if has_suffixes { "" } else { locale }), &url::join(prefix, &below_base))
        });
        let mounts: Vec<Mount> =
            localized.filter(|mount| files.is_folder(&mount.folder)).chain([Mount::new(folder, &root)]).collect();
        loader.layout.mounts.extend(mounts);
        for page in files.walk(folder).into_iter().filter(|file| path::is_markdown(file)) {
            let mut mounts = first..loader.layout.mounts.len();
            let mount = if has_suffixes {
                let position = |wanted: &str| locales.iter().position(|locale| locale == wanted);
                position(path::extension(path::stem(&page))).or(position(main)).map(|index| first + index)
            } else {
                mounts.find(|&index| path::is_within(&page, &loader.layout.mounts[index].folder))
            };
            let route = route_of(path::below(&page, folder).unwrap_or_default());
            let has_parameters = route.contains('[');
            if has_parameters {
                loader.add_route(route, &page, &locale_urls);
            }
            let is_partial = has_parameters || path::stem(&page) == "_app";
            loader.add_page(page, mount.unwrap_or(first), is_partial);
        }
    }
    let app = app.map(|folder| {
        let mount = loader.add_mount(Mount::new(&folder, &loader.url("")));
        for page in files.walk(&folder).into_iter().filter(|file| path::is_markdown(file)) {
            let route = next::app_route(path::below(&page, &folder).unwrap_or_default());
            if let Some(dynamic) = route.as_ref().filter(|route| route.contains('[')) {
                loader.add_route(dynamic, &page, &locale_urls);
            }
            loader.add_page(page, mount, route.is_none_or(|route| route.contains('[')));
        }
        mount
    });
    loader.profile.has_jsx_attributes = true;
    let stems = ["mdx-components", "src/mdx-components", "theme.config", "src/theme.config"];
    let named: Vec<String> = stems.iter().filter_map(|stem| files.script(&loader.layout.folder, stem)).collect();
    let scripts = (!named.is_empty())
        .then(|| [named, components::providers(loader, &["app", "src/app", "pages", "src/pages"])].concat());
    components::register(
        loader,
        Registry {
            built_in: "Mermaid",
            variables: &["metadata", "toc", "frontMatter", "sourceCode", "useTOC", "title", "pageMap"],
            files: scripts,
        },
    );
    next::add_routes(loader, &locale_urls, path::is_markdown);
    let suffixes = if has_suffixes { locales.clone() } else { Vec::new() };
    loader.give_schema(table.schema("Page"), |_| true);
    Box::new(Nextra {
        major_version: loader.major_version("nextra"),
        meta: table.file_shape("Meta"),
        app,
        locale_urls,
        suffixes,
        has_trailing_slash: config.get("trailingSlash").as_bool() == Some(true),
    })
}

/// The anchors in Markdown that the page's scripts render. If those load it from elsewhere, they may be any.
fn assembled_by(page: &Page) -> Anchor {
    let blocks = page
        .markup
        .iter()
        .filter(|node| matches!(node, Node::MdxjsEsm(_) | Node::MdxFlowExpression(_)))
        .map(|node| span_of(node));
    let mut scripts =
        blocks.chain(page.elements.iter().map(|element| element.opening(page.text()))).map(|span| &page.text()[span]);
    let loads_text =
        |script: &str| script.contains("fetch(") || script.split(['\'', '"', '`', '?']).any(path::is_markdown);
    if scripts.any(loads_text) { Anchor::Computed(String::new()) } else { Anchor::Assembled }
}

fn is_tab(element: &Element) -> bool {
    matches!(element.name.as_ref(), "Tab" | "Tabs.Tab")
}

/// The labels in `items={['npm', 'yarn']}`.
fn tab_labels<'a>(tabs: &Element<'a>) -> Vec<&'a str> {
    static LABEL: LazyLock<Regex> = LazyLock::new(|| Regex::new(r#"'([^']*)'|"([^"]*)""#).expect("a valid pattern"));
    let Some(Prop::Expression(items)) = tabs.attribute("items").map(|items| &items.value) else { return Vec::new() };
    LABEL.captures_iter(items).filter_map(|groups| Some(groups.iter().skip(1).flatten().next()?.as_str())).collect()
}

impl Nextra {
    /// A link without a locale stays in that of its page.
    fn in_readers_locale(&self, routes: &Routes, url: &str, referrer: Referrer) -> Option<String> {
        let base = &routes.layout().base;
        let prefixes = || self.locale_urls.iter().filter(|prefix| url::key(prefix) != url::key(base));
        if prefixes().any(|prefix| url::below(url, prefix).is_some()) {
            return None;
        }
        let own = prefixes().find(|prefix| url::below(referrer.url, prefix).is_some())?;
        Some(url::join(own, url::below(url, base)?)).filter(|localized| routes.get(localized).is_some())
    }
}

impl Renderer for Nextra {
    fn anchors(&self, page: &Page, anchors: &mut Anchors) {
        let is_current = page.profile.headings.generation != Some(3);
        headings::add_each(page, anchors, |heading| {
            let text = headings::text(
                page,
                heading,
                TextOptions { expressions: true, text_directives: true, ..TextOptions::default() },
            );
            let is_in_tab = page.enclosing(heading.parent).next().is_some_and(is_tab);
            let explicit = headings::bracketed_id(&text);
            ((heading.depth > 1 || explicit.is_some()) && (is_current || !is_in_tab))
                .then(|| headings::counted(explicit.unwrap_or(&text)))
        });
        let mut labels: rustc_hash::FxHashMap<usize, std::vec::IntoIter<&str>> = rustc_hash::FxHashMap::default();
        for element in page.elements.iter().filter(|_| is_current) {
            match (element.name.as_ref(), element.parent) {
                ("Tabs.Tab", Some(tabs)) => {
                    let label =
                        labels.entry(tabs).or_insert_with(|| tab_labels(&page.elements[tabs]).into_iter()).next();
                    anchors.0.extend(label.map(|label| (element.name_span, headings::counted(label))));
                }
                // Whether a summary takes a turn depends on how it is wrapped, so it is only accepted.
                ("summary", _) => anchors
                    .add(element.name_span, Anchor::Computed(headings::slug(plain_text(element.children).trim()))),
                ("TSDoc" | "APIDocs", _) => anchors.add(element.name_span, Anchor::CodeNames),
                ("MDXRemote", _) => anchors.add(element.name_span, assembled_by(page)),
                ("RemoteContent", _) => anchors.add(element.name_span, Anchor::Computed(String::new())),
                _ => {}
            }
        }
    }
}

impl Framework for Nextra {
    fn place(&self, pages: &Pages, file: &PageFile, _: &Frontmatter) -> Placement {
        let relative = pages.layout.relative(file);
        let route = if self.app == Some(file.mount) {
            next::app_route(relative).unwrap_or_default()
        } else {
            let stem = path::without_extension(relative);
            let has_suffix = self.suffixes.iter().any(|suffix| suffix == path::extension(stem));
            route_of(if has_suffix { stem } else { relative }).to_owned()
        };
        let url = pages.layout.url_in(file, &route);
        Placement::at(if self.has_trailing_slash { url::with_trailing_slash(url) } else { url })
    }

    fn look_up(&self, routes: &Routes, link: &Link, written: &str, referrer: Referrer) -> Lookup {
        let rewritten = if link.form == Form::Inline && path::is_markdown(written) {
            path::without_extension(written)
        } else {
            written
        };
        if let Some(embed) = referrer.embed(link, written) {
            return embed;
        }
        let url = referrer.under_base(routes, &routes.layout().base, link, rewritten);
        Lookup::Url(self.in_readers_locale(routes, &url, referrer).unwrap_or(url))
    }

    fn navigation(&self, routes: &Routes) -> Navigation {
        meta::navigation(routes, self)
    }
}
