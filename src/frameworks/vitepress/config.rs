//! Reads `.vitepress/config`.

use rustc_hash::FxHashMap;

use super::VitePress;
use super::dead_links::DeadLinks;
use crate::data::{self, ABSENT, Value};
use crate::frameworks::loader::Loader;
use crate::frameworks::menus::{self, MenuLink};
use crate::frameworks::owned;
use crate::frameworks::table::Table;
use crate::globs::RootedGlobs;
use crate::page::edition::Edition;
use crate::page::languages::Highlighter;
use crate::proof::Reason;
use crate::redirects::{Host, Reading, Redirects, Slash};
use crate::site::framework::Framework;
use crate::site::layout::Mount;
use crate::site::scope::Scope;
use crate::{path, url};

const CONFIGS: [&str; 2] = [".vitepress/config", ".vitepress/config/index"];
const CONTAINERS: [&str; 8] = ["tip", "info", "warning", "danger", "details", "raw", "v-pre", "code-group"];
/// The config, and then each that it extends.
struct Config<'a>(Vec<&'a Value>);

impl<'a> Config<'a> {
    /// A config from a package is taken to leave the paths of the site alone.
    fn get(&self, key: &str) -> &'a Value {
        let unread = self.0.first().copied().filter(|own| own.is_computed()).map(|_| &data::COMPUTED);
        self.0.iter().find_map(|layer| Some(&layer.field(key)?.value)).or(unread).unwrap_or(&ABSENT)
    }
}

pub fn load(loader: &mut Loader) -> Box<dyn Framework> {
    let script = CONFIGS.into_iter().find_map(|stem| loader.config(stem, &[]));
    let own = script.as_ref().map(|script| script.default_export.unwrapped());
    let config = Config(std::iter::successors(own, |layer| Some(layer.field("extends")?.value.unwrapped())).collect());
    loader.set_address(config.get("sitemap").get("hostname"));
    loader.set_base(config.get("base"), "base", None);
    let detected = configured_folder(loader, config.get("srcDir"), &loader.layout.folder, "");
    let source = loader.content(&[detected]).into_iter().next().unwrap_or_default();
    let public = config.get("vite").get("publicDir");
    loader.layout.public = vec![configured_folder(loader, public, &source, "public")];
    loader.layout.hidden_code.push(loader.path(".vitepress/theme"));
    add_openings(loader, &config);
    Table::load(loader, include_str!("../tables/vitepress.toml"));
    read_syntax(loader, &config, &source);
    super::theme::describe(loader, config.get("markdown"), config.0.iter().any(|layer| layer.is_incomplete()));
    let stems = add_pages(loader, &config, &source);
    let menu = read_menus(loader, &config);
    let based = menu.iter().filter(|item| !item.base.is_empty());
    let bases = based.filter_map(|item| {
        let place = item.link.inner_place()?;
        Some(((place.path().to_owned(), place.span.start), item.base.clone()))
    });
    let ignored = config.get("ignoreDeadLinks");
    // A config that is extended may have exceptions of its own.
    let is_whole = !config.0.iter().any(|layer| layer.is_incomplete());
    let checks_links = ignored.as_bool() != Some(true) && !ignored.is_computed();
    loader.profile.checks_localhost = checks_links && is_whole;
    let adds_extensions = loader.code.speaks_of("VITE_EXTRA_EXTENSIONS") || sets_extensions(loader);
    let has_known_extensions = is_whole && !adds_extensions && loader.major_version("vitepress") == Some(1);
    Box::new(VitePress {
        dead_links: DeadLinks::new(ignored, has_known_extensions),
        source,
        all_stems: stems.values().cloned().collect(),
        stems,
        bases: bases.collect(),
        menu,
        checks_links,
    })
}

fn sets_extensions(loader: &Loader) -> bool {
    let folders =
        path::ancestors(&loader.layout.folder).take_while(|folder| path::is_within(folder, loader.files.top()));
    let mut files = folders.flat_map(|folder| ["package.json", ".env"].map(|name| path::join(folder, name)));
    files.any(|file| loader.files.read(&file).is_ok_and(|file| file.text().contains("VITE_EXTRA_EXTENSIONS")))
}

/// A literal path starts at `from`, and one that is built from `__dirname` at the config.
fn configured_folder(loader: &Loader, setting: &Value, from: &str, default: &str) -> String {
    let is_built =
        setting.as_str().is_some() && (setting.source().ends_with(')') || setting.source().contains("dirname"));
    let config = CONFIGS.iter().find_map(|stem| loader.files.script(&loader.layout.folder, stem)).filter(|_| is_built);
    path::join(config.as_deref().map_or(from, path::parent), setting.as_str().unwrap_or(default))
}

fn add_openings(loader: &mut Loader, config: &Config) {
    if config.get("srcDir").is_computed() && loader.keys.content.is_none() {
        loader.open_setting(&loader.url(""), Reason::new("`srcDir` is computed", "site.content"));
    }
    if config.get("rewrites").is_incomplete() {
        loader.open_setting(&loader.url(""), Reason::new("`rewrites` is computed", "site.generated"));
    }
    if config.get("vite").field("publicDir").is_some_and(|field| field.value.is_computed())
        && loader.keys.public.is_none()
    {
        loader.open_files(Reason::new("`publicDir` is computed", "site.public"));
    }
    if !config.get("buildEnd").is_absent() {
        loader.open_routes(
            Scope::matching("/**/*.{rss,atom,xml,json,txt}"),
            Reason::without_setting("files that `buildEnd` may write"),
        );
    }
    if loader.code.packages().any(|package| package.contains("llms")) {
        loader.open_markdown_copies();
    }
}

fn read_syntax(loader: &mut Loader, config: &Config, source: &str) {
    let (markdown, major) = (config.get("markdown"), loader.major_version("vitepress"));
    let mut containers = owned(&CONTAINERS);
    if major.is_none_or(|major| major >= 2) {
        containers.extend(owned(&["note", "important", "caution"]));
    }
    containers.extend(markdown.get("container").get("customContainers").fields().iter().map(|field| field.key.clone()));
    let has_plugins = config.0.iter().any(|layer| {
        layer.is_incomplete() || ["config", "preConfig"].iter().any(|hook| !layer.get("markdown").get(hook).is_absent())
    });
    let profile = &mut loader.profile;
    let syntax = &mut profile.syntax;
    (syntax.directives, syntax.spaced_titles, syntax.spaced_names) = (true, true, true);
    (syntax.heading_ids, syntax.vue) = (true, true);
    profile.directives = Some(containers);
    profile.headings.generation = major;
    profile.include_root = path::relative(&loader.layout.folder, source);
    profile.link_keys = &["hero.actions.*.link", "features.*.link", "prev.link", "next.link"];
    profile.built_in_anchors = &["app", "VPContent"];
    profile.title_option = "";
    profile.highlighter = Highlighter { ignores_case: true, optional_ending: "-vue", ..Highlighter::shiki(&[]) };
    profile
        .highlighter
        .extra
        .extend(markdown.get("languageAlias").fields().iter().map(|field| field.key.to_lowercase()));
    let has_own_grammars = markdown.get("languages").one_or_many().iter().any(|language| language.as_str().is_none());
    if has_own_grammars || markdown.field("shikiSetup").or(markdown.field("highlight")).is_some() {
        profile.highlighter.open("the `markdown` setting");
    }
    if has_plugins {
        loader.profile.foreign_syntax.clear();
        loader.open_directives("the `markdown` setting");
    }
}

/// Returns the path that each page is built under, without `.md`.
fn add_pages(loader: &mut Loader, config: &Config, source: &str) -> FxHashMap<String, String> {
    add_mounts(loader, config, source);
    let excluded = RootedGlobs::new(config.get("srcExclude").strings().chain(["**/dist/**"]));
    // Sources are patterns for paths, as those of redirects are for URLs.
    let mut rewrites = Redirects::default();
    rewrites.read(config.get("rewrites"), Reading::new(Host { slash: Slash::Removed, ..Host::UNKNOWN }, ""));
    rewrites.finish(None);
    if rewrites.all.iter().any(|rule| !rule.pattern.is_readable())
        || config.get("rewrites").fields().iter().any(|rule| rule.key.starts_with('^'))
    {
        loader.open_setting(&loader.url(""), Reason::new("a pattern in `rewrites` cannot be read", "site.generated"));
    }
    let mut stems = FxHashMap::default();
    for file in loader.files.walk(source).into_iter().filter(|file| path::extension(file) == "md") {
        let relative = path::below(&file, source).unwrap_or_default();
        // One that a page includes is read all the same.
        if excluded.matches(relative) {
            continue;
        }
        let rewritten = rewrites.first(&format!("/{relative}")).filter(|hit| !hit.to.is_empty());
        let built = rewritten.map_or_else(|| relative.to_owned(), |hit| path::join("", &url::decode(&hit.to)));
        let stem = path::without_extension(&built);
        let is_template = stem.contains('[');
        if is_template {
            open_template(loader, stem, relative);
        } else {
            stems.insert(file.clone(), stem.to_owned());
        }
        let mount = loader.layout.mounts.iter().rposition(|mount| path::is_within(&file, &mount.folder));
        loader.add_page(file, mount.unwrap_or(0), is_template);
    }
    stems
}

fn add_mounts(loader: &mut Loader, config: &Config, source: &str) {
    let locales = config.get("locales");
    let main = locales.get("root").get("lang").as_str().or(config.get("lang").as_str()).unwrap_or("en");
    loader.add_mount(Mount { edition: Edition::in_language(main, true), ..Mount::new(source, &loader.url("")) });
    for locale in locales.fields().iter().filter(|locale| locale.key != "root") {
        let (name, folder) = (locale.key.trim_matches('/'), path::join(source, &locale.key));
        if !name.is_empty() && loader.files.is_folder(&folder) {
            let language = locale.value.get("lang").as_str().unwrap_or(name);
            let edition = Edition { locale: name.to_owned(), ..Edition::in_language(language, false) };
            loader.add_mount(Mount { edition, ..Mount::new(&folder, &loader.url(name)) });
        }
    }
}

/// A loader makes a page of `[name].md` for each value, which may hold slashes.
fn open_template(loader: &mut Loader, stem: &str, file: &str) {
    let cause = format!("routes computed for `{file}`");
    match path::parent(stem.split('[').next().unwrap_or_default()) {
        "" => loader.open_empty_sections(&cause),
        fixed => loader.open_pages(Scope::Under(loader.url(fixed)), Reason::without_setting(cause)),
    }
}

fn read_menus(loader: &Loader, config: &Config) -> Vec<MenuLink> {
    // Version 2 takes more settings from a `config` script in the folder of a locale.
    let is_config = |file: &String| path::stem(file) == "config" && path::is_script(file);
    let has_theme = |file: &String| loader.files.read(file).is_ok_and(|file| file.text().contains("themeConfig"));
    let is_merged = loader.profile.headings.generation.is_none_or(|major| major >= 2);
    let scripts =
        loader.layout.mounts.iter().filter(|_| is_merged).flat_map(|mount| {
            loader.files.names(&mount.folder).into_iter().map(|name| path::join(&mount.folder, &name))
        });
    let added: Vec<Value> =
        scripts.filter(is_config).filter(has_theme).filter_map(|file| data::load(loader.files, &file).ok()).collect();
    let locales = config.get("locales").fields().iter().map(|locale| &locale.value);
    let mut links = Vec::new();
    for settings in config.0.iter().copied().chain(locales).chain(&added) {
        for menu in ["nav", "sidebar"] {
            menus::collect(settings.unwrapped().get("themeConfig").get(menu), "", &mut links);
        }
    }
    links
}
