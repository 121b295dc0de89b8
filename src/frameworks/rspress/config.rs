//! Reads `rspress.config`, or the `define.doc` call of `rstack.config`.

use super::{Level, Rspress, redirects};
use crate::data::{ABSENT, Value};
use crate::frameworks::components::{self, Registry};
use crate::frameworks::exceptions::Exceptions;
use crate::frameworks::loader::Loader;
use crate::frameworks::menus::{self, MenuLink};
use crate::frameworks::table::Table;
use crate::frameworks::{owned, plugins, route_of};
use crate::globs::RootedGlobs;
use crate::page::edition::{self, Edition};
use crate::page::languages::Highlighter;
use crate::path;
use crate::proof::Reason;
use crate::site::framework::Framework;
use crate::site::layout::Mount;
use crate::site::scope::Scope;

const CONTAINERS: [&str; 8] = ["tip", "note", "important", "warning", "caution", "danger", "info", "details"];

pub fn load(loader: &mut Loader) -> Box<dyn Framework> {
    let script = loader.config("rspress.config", &[]).or_else(|| loader.config("rstack.config", &["doc"]));
    let config = script.as_ref().map(|script| script.argument_of("doc").unwrap_or(&script.default_export));
    let config = config.map_or(&ABSENT, Value::unwrapped);
    loader.set_address(config.get("siteOrigin"));
    let addresses: Vec<Value> = loader.code.calls().map(|call| call.options.get("siteUrl").clone()).collect();
    addresses.iter().for_each(|address| loader.set_address(address));
    loader.set_base(config.get("base"), "base", None);
    let written = loader.path(config.get("root").as_str().unwrap_or("docs"));
    let detected = if loader.files.is_folder(&written) { written } else { root_by_menu(loader).unwrap_or(written) };
    let root = loader.content(&[detected]).into_iter().next().unwrap_or_default();
    loader.layout.public = vec![path::join(&root, "public")];
    let (link, versions) = (config.get("markdown").get("link"), config.get("multiVersion"));
    let is_first_version = loader.major_version("rspress") == Some(1);
    let check = if is_first_version { config.get("markdown") } else { link }.get("checkDeadLinks");
    let rspress = Rspress {
        versions: Level {
            names: versions.get("versions").strings().map(str::to_owned).collect(),
            default: versions.get("default").as_str().unwrap_or_default().to_owned(),
        },
        languages: languages(loader, config, &root),
        menu: read_menus(config),
        adds_prefix: link.get("autoPrefix").as_bool() != Some(false),
        checks_links: check.as_bool().unwrap_or(!is_first_version),
        is_first_version,
        excepted_links: Exceptions::read("checkDeadLinks", check.get("excludes"), Exceptions::exactly),
        excepted_anchors: Exceptions::read(
            "checkAnchors",
            link.get("checkAnchors").get("excludes"),
            Exceptions::exactly,
        ),
        root,
    };
    // A preset or a plugin may turn the check off.
    let is_off = link.get("checkAnchors").as_bool() == Some(false) || plugins::has_unknown_site_plugin(&loader.code);
    loader.profile.checks_anchors = !is_off && loader.version("@rspress/core").is_some_and(|version| version >= (2, 1));
    Table::load(loader, include_str!("../tables/rspress.toml"));
    // A theme of the site's own stands in for the framework's.
    if is_first_version || config.field("themeDir").is_some() || loader.files.is_folder(&loader.path("theme")) {
        loader.profile.contracts.exports.clear();
    }
    loader.layout.components.lacks_browser = config.get("ssg").is_absent() && !is_first_version;
    if versions.field("versions").is_some_and(|field| field.value.is_incomplete()) {
        loader.open_setting(&loader.url(""), Reason::new("`multiVersion` is computed", "site.generated"));
    }
    read_syntax(loader, config, &rspress);
    register_components(loader, config);
    add_mounts(loader, &rspress);
    add_pages(loader, config.get("route"), &rspress);
    redirects::read(loader, rspress.checks_links);
    if loader.code.has_property("addPages") {
        loader.open_empty_sections("a plugin of the site adds pages");
    }
    loader.open_markdown_copies();
    loader.open_routes(
        Scope::matching("/**/llms{,-full}.txt"),
        Reason::without_setting("files that a plugin or the host may add"),
    );
    Box::new(rspress)
}

/// Where a preset or the config computes the root: the folder of the top menu, or the one above its language.
fn root_by_menu(loader: &Loader) -> Option<String> {
    let files = loader.files.walk(&loader.layout.folder);
    let folders = files.iter().filter(|file| path::name(file) == "_nav.json").map(|file| path::parent(file));
    let folder = folders.min_by_key(|folder| (folder.matches('/').count(), edition::is_version(path::name(folder))))?;
    Some(if edition::is_locale(path::name(folder)) { path::parent(folder) } else { folder }.to_owned())
}

fn languages(loader: &Loader, config: &Value, root: &str) -> Level {
    let locales = config.field("locales").map_or(config.get("themeConfig").get("locales"), |field| &field.value);
    let default = config.get("lang").as_str().unwrap_or("en").to_owned();
    let mut names: Vec<String> =
        locales.items().iter().filter_map(|locale| locale.get("lang").as_str()).map(str::to_owned).collect();
    // Where code lists the languages, their folders show them.
    if locales.is_incomplete() && loader.files.is_folder(&path::join(root, &default)) {
        names.extend(loader.files.names(root).into_iter().filter(|name| edition::is_locale(name)));
        names.sort();
        names.dedup();
    }
    Level { names, default }
}

fn read_menus(config: &Value) -> Option<Vec<MenuLink>> {
    let theme = config.get("themeConfig");
    let holders = [theme].into_iter().chain(theme.get("locales").items());
    let fields: Vec<_> = holders.flat_map(|holder| ["nav", "sidebar"].map(|key| holder.field(key))).flatten().collect();
    let mut links = Vec::new();
    fields.iter().for_each(|field| menus::collect(&field.value, "", &mut links));
    (!fields.is_empty()).then_some(links)
}

fn read_syntax(loader: &mut Loader, config: &Value, rspress: &Rspress) {
    let has_unknown_plugin = plugins::has_unknown_site_plugin(&loader.code);
    let profile = &mut loader.profile;
    let syntax = &mut profile.syntax;
    (syntax.directives, syntax.spaced_titles, syntax.spaced_names) = (true, true, true);
    (syntax.heading_ids, syntax.trailing_closers, profile.has_jsx_attributes) = (true, true, true);
    profile.directives = Some(owned(&CONTAINERS));
    profile.include_root = path::relative(&loader.layout.folder, &rspress.root);
    profile.link_keys = &["hero.actions.*.link", "hero.badge.link", "features.*.link"];
    let shiki = config.get("markdown").get("shiki");
    // Version 1 has Prism, or Shiki by a plugin.
    if !rspress.is_first_version {
        profile.highlighter = Highlighter::shiki(&[]);
        // Shiki throws at a name that it lacks, unless a setting or a plugin steps in.
        let plugins = ["remarkPlugins", "rehypePlugins"].map(|key| config.get("markdown").get(key));
        let mut changes = plugins.into_iter().chain([shiki, config.get("plugins")]);
        profile.rejects_unknown_languages = changes.all(Value::is_absent);
    }
    profile.highlighter.extra.extend(shiki.get("langAlias").fields().iter().map(|field| field.key.clone()));
    if has_unknown_plugin || shiki.get("langs").one_or_many().iter().any(|language| language.as_str().is_none()) {
        profile.highlighter.open("a plugin or `langs`");
    }
    if has_unknown_plugin {
        loader.open_directives("a plugin");
    }
}

fn register_components(loader: &mut Loader, config: &Value) {
    let global = config.get("markdown").get("globalComponents");
    let capitalized =
        |name: &str| name.chars().take(1).flat_map(char::to_uppercase).chain(name.chars().skip(1)).collect();
    let names: Vec<String> = global.strings().map(|file| capitalized(path::stem(file))).collect();
    let theme = loader.path(config.get("themeDir").as_str().unwrap_or("theme"));
    let is_provider = |script: &str| components::is_provider(script) || script.contains("getCustomMDXComponent");
    let mut scripts = loader.files.walk(&theme);
    scripts
        .retain(|file| path::is_script(file) && loader.files.decode(file).is_ok_and(|file| is_provider(file.text())));
    let in_modules = loader.code.modules().iter().filter(|module| module.properties.contains("globalComponents"));
    let has_others = global.is_incomplete() || in_modules.count() > usize::from(!global.is_absent());
    let files = (!has_others).then_some(scripts);
    components::register(loader, Registry { built_in: &names.join(" "), variables: &["frontmatter"], files });
    // These rules rewrite a page's text before it is compiled.
    if config.field("replaceRules").is_some() {
        loader.layout.components.open_variables("`replaceRules`");
    }
}

/// One for each edition, and last the root, for the pages outside them all.
fn add_mounts(loader: &mut Loader, rspress: &Rspress) {
    let or_none = |level: &Level| if level.names.is_empty() { vec![String::new()] } else { level.names.clone() };
    let main = &rspress.languages.default;
    for version in or_none(&rspress.versions) {
        for language in or_none(&rspress.languages) {
            let relative = path::join(&version, &language);
            let url = rspress.url_of(&loader.layout.base, &relative, None);
            let language = if language.is_empty() { main } else { &language };
            let version = rspress.versions.in_url(Some(&version)).to_owned();
            let edition = Edition { version, ..Edition::in_language(language, language == main) };
            loader.locale_urls.push(url.clone());
            loader.add_mount(Mount { edition, ..Mount::new(&path::join(&rspress.root, &relative), &url) });
        }
    }
    if loader.layout.mounts.iter().all(|mount| mount.folder != rspress.root) {
        loader.add_mount(Mount {
            edition: Edition::in_language(main, true),
            ..Mount::new(&rspress.root, &loader.url(""))
        });
    }
}

fn add_pages(loader: &mut Loader, route: &Value, rspress: &Rspress) {
    let convention = route.get("excludeConvention");
    let default = (!convention.is_list() && !rspress.is_first_version).then_some("**/_[!_]*");
    let excluded = RootedGlobs::new(route.get("exclude").strings().chain(convention.strings()).chain(default));
    let extensions = route.get("extensions");
    for file in loader.files.walk(&rspress.root) {
        let relative = path::below(&file, &rspress.root).unwrap_or_default();
        if path::is_within(relative, "public") || file.ends_with(".d.ts") {
            continue;
        }
        let is_listed = !extensions.is_list() || extensions.strings().any(|ending| file.ends_with(ending));
        let is_routed = is_listed && !excluded.matches(relative);
        if path::is_markdown(&file) {
            let mount = loader.layout.mounts.iter().position(|mount| path::is_within(&file, &mount.folder));
            loader.add_page(file, mount.unwrap_or(0), !is_routed);
        } else if is_routed && matches!(path::extension(&file), "js" | "jsx" | "ts" | "tsx") {
            let url = rspress.url_of(&loader.layout.base, route_of(relative), None);
            loader.layout.routes.push((url, file));
        }
    }
}
