//! Mintlify.

mod docs_json;
mod ids;

use super::loader::Loader;
use super::{route_of, without_index};
use crate::data::{COMPUTED, Value};
use crate::frameworks::components::{self, Registry};
use crate::frameworks::table::Table;
use crate::page::Page;
use crate::page::anchors::Anchors;
use crate::page::file::PageFile;
use crate::page::frontmatter::Frontmatter;
use crate::page::languages::Highlighter;
use crate::page::links::{Form, Import, ImportKind, Link};
use crate::page::renderer::Renderer;
use crate::proof::Reason;
use crate::site::framework::Framework;
use crate::site::layout::Mount;
use crate::site::lookup::{Lookup, Referrer};
use crate::site::nav::Navigation;
use crate::site::pages::{Pages, Placement};
use crate::site::routes::Routes;
use crate::site::scope::Scope;
use crate::source::{self, Files};
use crate::{path, url};

struct Mintlify {
    /// With its `$ref`s resolved.
    config: Value,
}

const BUILT_IN: &str = "Accordion AccordionGroup Badge Callout Card CardGroup Check CodeBlock CodeGroup Color \
    Column Columns Danger Expandable FileTree Frame GitHub Icon Info Latex Note Panel Param ParamField Prompt \
    RequestExample ResponseExample ResponseField Snippet Step Steps Tab Tabs Tile Tip Tooltip \
    Tree Update View Visibility Warning";
const CONFIGS: [&str; 2] = ["docs.json", "mint.json"];

pub fn detect(files: &Files, folder: &str, names: &[String]) -> bool {
    let is_config = |name: &&String| CONFIGS.contains(&name.as_str());
    let is_mintlify = |text: &str| {
        text.contains("\"navigation\"")
            && ["\"colors\"", "\"theme\"", "mintlify", "\"pages\""].iter().any(|sign| text.contains(sign))
    };
    names
        .iter()
        .filter(is_config)
        .any(|name| files.read(&path::join(folder, name)).is_ok_and(|file| is_mintlify(file.text())))
}

pub fn load(loader: &mut Loader) -> Box<dyn Framework> {
    let files = loader.files;
    let profile = &mut loader.profile;
    profile.has_dollar_math = true;
    let syntax = &mut profile.syntax;
    (syntax.mdx, syntax.math, syntax.heading_ids, syntax.variables) = (true, true, true, true);
    profile.link_keys = &["url", "related.*", "related.*.*"];
    profile.ignores_id_on = &[
        "Card",
        "CardGroup",
        "Note",
        "Info",
        "Tip",
        "Warning",
        "Check",
        "Danger",
        "Callout",
        "Tabs",
        "Steps",
        "Frame",
        "CodeGroup",
        "Columns",
        "Expandable",
        "Tile",
    ];
    profile.highlighter = Highlighter { ignores_case: true, ..Highlighter::shiki(&["nocopy", "env", "curl", "math"]) };
    profile.has_bare_titles = true;
    // The hosted product adds components often, so their list is never whole.
    components::register(
        loader,
        Registry {
            built_in: BUILT_IN,
            variables: &[
                "user",
                "frontMatter",
                "useState",
                "useEffect",
                "useRef",
                "useMemo",
                "useCallback",
                "useContext",
                "useReducer",
            ],
            files: Some(Vec::new()),
        },
    );
    loader.layout.components.open("Mintlify");
    let root = loader.layout.folder.clone();
    let layout = &mut loader.layout;
    (layout.public, layout.has_loose_urls, layout.pastes_imports) = (vec![root.clone()], true, true);
    layout.aliases.add("/", &root);
    let file = CONFIGS.iter().map(|name| path::join(&root, name)).find(|file| files.is_file(file));
    let config = file.map_or_else(|| COMPUTED.clone(), |file| docs_json::load(files, &file, &root, &mut layout.faults));
    layout.redirects.read_table(config.get("redirects"), &layout.base);
    docs_json::add_generated(loader, &config);
    // The hosting path is set in Mintlify's dashboard, and is nearly always this one.
    if !loader.layout.owns_host && !files.is_folder(&loader.path("docs")) {
        loader.open_routes(Scope::under("/docs"), Reason::new("the site may be hosted under `/docs`", "site.url"));
    }
    let editions = docs_json::editions(config.get("navigation"));
    let ignored =
        files.read(&path::join(&root, ".mintignore")).ok().map(|file| source::ignore_rules(file.text().lines()));
    for folder in loader.content(std::slice::from_ref(&root)) {
        let mount =
            loader.add_mount(Mount::new(&folder, &loader.content_url(path::below(&folder, &root).unwrap_or_default())));
        for page in files.walk(&folder).into_iter().filter(|file| path::is_markdown(file)) {
            let relative = path::below(&page, &root).unwrap_or_default().to_owned();
            let is_about_repository = path::extension(&page) == "md"
                && ["readme", "license", "contributing", "contribute"]
                    .contains(&path::stem(&page).to_lowercase().as_str());
            let is_ignored =
                ignored.as_ref().is_some_and(|rules| rules.matched_path_or_any_parents(&relative, false).is_ignore());
            if is_about_repository
                || is_ignored
                || matches!(path::name(&page), "CHANGELOG.md" | "AGENTS.md" | "CLAUDE.md" | "SKILL.md")
                || relative == "skill.md"
            {
                continue;
            }
            loader.add_page(page, mount, relative.starts_with("snippets/") || relative.starts_with("_snippets/"));
            if let Some((page, edition)) =
                loader.layout.pages.last_mut().zip(editions.get(path::without_extension(&relative)))
            {
                page.edition = edition.clone().refined_by(relative.trim_start_matches(|c| c != '/'));
            }
        }
    }
    loader.give_schema(Table::read(loader, include_str!("../tables/mintlify.toml")).schema("Page"), |_| true);
    Box::new(Mintlify { config })
}

impl Renderer for Mintlify {
    fn anchors(&self, page: &Page, anchors: &mut Anchors) {
        ids::add(page, anchors);
    }

    fn include_marks(&self) -> &'static [&'static str] {
        &["<Snippet"]
    }

    fn includes(&self, page: &Page) -> Vec<Import> {
        let snippets = page.elements.iter().filter(|element| element.name == "Snippet");
        let include = |element: &crate::page::elements::Element| {
            let (file, specifier) = (element.attribute("file")?, element.text_of("file")?);
            let folder = if specifier.trim_start_matches('/').starts_with("snippets/") { "" } else { "snippets" };
            let kind = ImportKind::Include { folder: Some(folder.to_owned()), as_code: false };
            Some(Import {
                specifier: specifier.to_owned(),
                span: file.value_span,
                kind,
                used_at: vec![element.span.start],
            })
        };
        snippets.filter_map(include).collect()
    }
}

impl Framework for Mintlify {
    fn place(&self, pages: &Pages, file: &PageFile, frontmatter: &Frontmatter) -> Placement {
        let layout = &pages.layout;
        let stem = path::without_extension(layout.relative(file));
        let is_taken = stem.ends_with("/index") && pages.id_of(&format!("{}.mdx", path::parent(&file.path))).is_some();
        Placement {
            url: Some(layout.url_in(file, if is_taken { stem } else { without_index(stem) })),
            id: path::below(path::without_extension(&file.path), &layout.folder).map(str::to_owned),
            is_hidden: frontmatter.is_set("hidden")
                || frontmatter.is_set("noindex")
                || frontmatter.text("url").is_some()
                || stem == "index",
        }
    }

    fn look_up(&self, routes: &Routes, link: &Link, written: &str, referrer: Referrer) -> Lookup {
        let layout = routes.layout();
        if link.form == Form::Data && !path::is_dotted(written) {
            return Lookup::Url(url::join(&layout.base, written));
        }
        if !path::is_dotted(written) || link.form == Form::Definition {
            return referrer
                .embed(link, written)
                .unwrap_or_else(|| Lookup::Url(referrer.under_base(routes, &layout.base, link, written)));
        }
        // A snippet's links start from the page that shows it.
        let host = referrer.page.map_or(referrer.file, |page| &page.about.path);
        let joined = url::join(path::below(path::parent(host), &layout.folder).unwrap_or_default(), written);
        Lookup::Url(url::join(&layout.base, if path::is_markdown(&joined) { route_of(&joined) } else { &joined }))
    }

    fn anchor_spellings(&self, _: &Pages, _: &crate::site::SitePage, fragment: &str) -> Vec<String> {
        vec![ids::clean(fragment)]
    }

    fn navigation(&self, routes: &Routes) -> Navigation {
        docs_json::navigation(routes, &self.config)
    }
}
