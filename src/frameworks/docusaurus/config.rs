//! Reads `docusaurus.config` into mounts: one for each plugin, version and locale.

use super::Docusaurus;
use super::versions::{Version, sidebars, versions};
use crate::data::js::Script;
use crate::data::{self, ABSENT, COMPUTED, Value};
use crate::frameworks::loader::Loader;
use crate::frameworks::table::Table;
use crate::frameworks::{owned, route_of};
use crate::globs::RootedGlobs;
use crate::page::edition::Edition;
use crate::page::languages::{self, Highlighter};
use crate::proof::Reason;
use crate::redirects::{Demands, Host, Reading};
use crate::site::framework::Framework;
use crate::site::layout::Mount;
use crate::site::scope::Scope;
use crate::{path, url};

#[derive(Clone, Copy, PartialEq)]
pub enum Content {
    Docs,
    Blog,
    Pages,
}

#[derive(Clone)]
pub struct Section {
    pub kind: Content,
    /// The same for every version and locale of one plugin.
    pub plugin: usize,
    /// What an absolute link in this locale starts with.
    pub locale_base: String,
    pub strips_numbers: bool,
    pub sidebars: Sidebars,
}

#[derive(Clone)]
pub enum Sidebars {
    Automatic,
    File(String),
    None,
    Unknown,
}

struct Locale {
    /// Below `i18n`.
    folder: String,
    base: String,
    edition: Edition,
}

/// The ids of the languages that `prism-react-renderer` bundles.
const BUNDLED: &str = "markup css clike c cpp objectivec swift kotlin go rust python javascript jsx typescript tsx flow jsdoc json yaml markdown graphql sql regex \
                       reason coffeescript actionscript";

const BUNDLED_IN_VERSION_2: &str = "markup bash clike c cpp css javascript jsx coffeescript diff git go graphql handlebars json less makefile \
                                    markdown objectivec ocaml python reason sass scss sql stylus tsx typescript wasm yaml";

pub fn load(loader: &mut Loader) -> Box<dyn Framework> {
    loader.profile.directives =
        Some(owned(&["note", "tip", "info", "warning", "danger", "caution", "important", "success", "secondary"]));
    let script = loader.config("docusaurus.config", &[]);
    let is_missing = script.is_none();
    let script = script.unwrap_or_else(Script::computed);
    let config = if is_missing { &ABSENT } else { script.default_export.unwrapped() };
    describe_pages(loader, config);
    loader.set_address(config.get("url"));
    loader.set_base(config.get("baseUrl"), "baseUrl", Some(Scope::BehindPrefix));
    loader.layout.aliases.add("@site/", &loader.layout.folder);
    loader.layout.has_optional_slash = config.get("trailingSlash").is_absent();
    loader.layout.leaves_raw_embeds = true;
    let public = config.get("staticDirectories");
    loader.layout.public = if public.is_list() {
        public.strings().map(|folder| loader.path(folder)).collect()
    } else {
        vec![loader.path("static")]
    };
    if public.is_incomplete() && loader.keys.public.is_none() {
        loader.open_files(Reason::new("`staticDirectories` is computed", "site.public"));
    }
    let parser = config.get("markdown").field("parseFrontMatter").map(|hook| &hook.key_place.file.text()[hook.span]);
    if parser.is_some_and(|hook| hook.contains("slug")) {
        loader.open_setting("/", Reason::new("`parseFrontMatter` computes slugs", "site.generated"));
    }
    let locales = locales(loader, config.get("i18n"));
    loader.locale_urls = locales.iter().map(|locale| locale.base.clone()).collect();
    let table = Table::load(loader, include_str!("../tables/docusaurus.toml"));
    let has_files = |locale: &Locale| loader.files.is_folder(&loader.path(&format!("i18n/{}", locale.folder)));
    let is_translated = !config.get("i18n").get("locales").is_incomplete() && locales.iter().skip(1).any(has_files);
    let mut reader = Reader { table: &table, locales, loader, sections: Vec::new(), plugins: 0, has_docs: false };
    reader.read_plugins(config);
    super::theme::describe(reader.loader, config);
    reader.loader.layout.links.extend(theme_links(config.get("themeConfig")));
    let mut navbar_ids = Vec::new();
    config
        .get("themeConfig")
        .get("navbar")
        .each_field(&mut |field| navbar_ids.extend((field.key == "docId").then(|| field.value.clone())));
    Box::new(Docusaurus {
        navbar_ids,
        sidebar_shape: table.file_shape("Sidebar"),
        category_shape: table.file_shape("Category"),
        is_translated,
        needs_unique_labels: is_translated
            && reader.loader.version("@docusaurus/core").is_some_and(|version| version >= (3, 9)),
        follows_links: !reader.loader.code.has_property("symlinks"),
        sections: reader.sections,
        trailing_slash: config.get("trailingSlash").as_bool(),
    })
}

fn describe_pages(loader: &mut Loader, config: &Value) {
    let (markdown, future) = (config.get("markdown"), config.get("future").get("v4"));
    // Before 3.10, `future.v4` leaves the old syntax alone.
    let predates_flag = loader.version("@docusaurus/core").is_some_and(|version| version < (3, 10));
    let is_version_2 = loader.major_version("@docusaurus/core").is_some_and(|major| major < 3);
    let is_compatible = (future.as_bool() != Some(true) || predates_flag)
        && future.get("mdx1CompatDisabledByDefault").as_bool() != Some(true);
    let compatible = |key: &str| markdown.get("mdx1Compat").get(key).as_bool().unwrap_or(is_compatible);
    let profile = &mut loader.profile;
    let syntax = &mut profile.syntax;
    syntax.mdx = !matches!(markdown.get("format").as_str(), Some("detect" | "md"));
    (syntax.directives, syntax.live_fences, syntax.spaced_titles) = (true, true, compatible("admonitions"));
    syntax.html_comments |= compatible("comments");
    syntax.escapes_heading_ids = compatible("headingIds");
    syntax.heading_ids |= syntax.escapes_heading_ids;
    (syntax.lenient, profile.local_scheme) = (is_version_2, Some("pathname://"));
    profile.has_strict_directives = markdown.get("preprocessor").is_absent();
    profile.built_in_anchors = &["__docusaurus"];
    profile.headings.keeps_case = markdown.get("anchors").get("maintainCase").as_bool() == Some(true);
    let added = config.get("themeConfig").get("prism").get("additionalLanguages");
    // A site can also load languages in a theme file of its own.
    let is_swizzled = loader.files.script(&loader.layout.folder, "src/theme/prism-include-languages").is_some();
    let bundled = if is_version_2 { BUNDLED_IN_VERSION_2 } else { BUNDLED };
    let loaded =
        (!added.is_incomplete()).then(|| bundled.split(' ').chain(added.strings()).map(str::to_owned).collect());
    let library = languages::Library::Prism { loaded, setting: "themeConfig.prism.additionalLanguages" };
    let extra = owned(&["mermaid", "none", "math", "mdx-code-block"]);
    profile.highlighter = Highlighter { library, extra, ignores_case: true, ..Highlighter::default() };
    if is_swizzled {
        profile.highlighter.open("`prism-include-languages`");
    }
}

fn locales(loader: &Loader, i18n: &Value) -> Vec<Locale> {
    let main = i18n.get("defaultLocale").as_str().unwrap_or("en");
    let mut names: Vec<String> =
        i18n.get("locales").branches().into_iter().flat_map(Value::strings).map(str::to_owned).collect();
    if i18n.get("locales").is_incomplete() {
        names.extend(loader.files.names(&loader.path("i18n")));
    }
    names.sort();
    names.dedup();
    let others = names.iter().map(String::as_str).filter(|name| *name != main);
    let locale = |name: &str| {
        let own = i18n.get("localeConfigs").get(name);
        // A locale with a host of its own is another deployment, whose URLs must not clash with these.
        let base = own.get("baseUrl").as_str().filter(|_| name != main && own.field("url").is_none());
        Locale {
            folder: own.get("path").as_str().unwrap_or(name).to_owned(),
            base: base.map_or_else(|| loader.url(if name == main { "" } else { name }), |base| url::join(base, "")),
            edition: Edition::in_language(name, name == main),
        }
    };
    std::iter::once(main).chain(others).map(locale).collect()
}

/// The links of the navbar and the footer. An item with a `type` gives `to` a meaning of its own.
fn theme_links(theme: &Value) -> Vec<Value> {
    let mut links = Vec::new();
    for part in ["navbar", "footer"] {
        theme.get(part).each_field(&mut |field| {
            let plain = field.value.items().iter().filter(|item| item.field("type").is_none());
            for item in plain {
                links.push(item.get("to").clone());
                links.extend(
                    Some(item.get("href"))
                        .filter(|href| href.as_str().is_some_and(|href| href.starts_with('/')))
                        .cloned(),
                );
            }
        });
    }
    links
}

/// `"name"` or `["name", options]`.
fn name_and_options(entry: &Value) -> (&str, &Value) {
    let name = entry.items().first().unwrap_or(entry).as_str().unwrap_or_default();
    (name, entry.items().get(1).unwrap_or(&ABSENT))
}

/// The packages that a plugin's name may be short for.
fn full_names(name: &str) -> Vec<String> {
    let prefixes: &[&str] =
        if name.contains("docusaurus") { &[""] } else { &["", "docusaurus-plugin-", "docusaurus-preset-"] };
    prefixes.iter().map(|prefix| format!("{prefix}{name}")).collect()
}

struct Reader<'a, 'b> {
    loader: &'a mut Loader<'b>,
    table: &'a Table,
    locales: Vec<Locale>,
    sections: Vec<Section>,
    plugins: usize,
    has_docs: bool,
}

impl Reader<'_, '_> {
    fn read_plugins(&mut self, config: &Value) {
        let entries = |key: &str| {
            config.get(key).items().iter().flat_map(Value::branches).map(name_and_options).collect::<Vec<_>>()
        };
        let (presets, plugins) = (entries("presets"), entries("plugins"));
        let is_opaque = |plugin: &Value| matches!(plugin.data, data::Data::Computed | data::Data::Call { .. });
        if config
            .field("plugins")
            .is_some_and(|list| is_opaque(&list.value) || list.value.items().iter().any(is_opaque))
        {
            self.loader.open_empty_sections("the list of plugins is computed");
        }
        let is_classic = |name: &str| name.ends_with("classic");
        let preset = presets
            .iter()
            .find(|(name, _)| is_classic(name))
            .or(presets.iter().find(|(_, options)| options.field("docs").is_some()))
            .map(|(_, options)| *options);
        let is_unread = config.get("presets").is_incomplete()
            || !presets.is_empty()
            || !plugins.iter().any(|(name, _)| name.ends_with("content-docs"));
        let preset =
            preset.or(is_unread.then_some(if config.get("presets").is_absent() { &ABSENT } else { &COMPUTED }));
        for (key, kind) in [("docs", Content::Docs), ("blog", Content::Blog), ("pages", Content::Pages)] {
            // A site has one default instance of each, so no preset holds one that the plugins list.
            let is_listed = plugins.iter().any(|(name, options)| {
                let id = options.get("id");
                name.ends_with(&format!("content-{key}")) && (id.is_absent() || id.as_str() == Some("default"))
            });
            if let Some(options) =
                preset.map(|preset| preset.get(key)).filter(|options| options.as_bool() != Some(false) && !is_listed)
            {
                self.read_content(kind, options.unwrapped());
            }
        }
        for (name, options) in
            plugins.iter().chain(presets.iter().filter(|(name, _)| !is_classic(name))).chain(&entries("themes"))
        {
            match name.rsplit_once("content-").map(|(_, kind)| kind) {
                Some("docs") => self.read_content(Content::Docs, options.unwrapped()),
                Some("blog") => self.read_content(Content::Blog, options.unwrapped()),
                Some("pages") => self.read_content(Content::Pages, options.unwrapped()),
                _ if name.ends_with("client-redirects") => self.read_redirects(options),
                // A site's own wrapper around the docs plugin.
                _ if options.field("sidebarPath").is_some() => self.read_content(Content::Docs, options),
                _ => self.read_other_plugin(name, options),
            }
        }
        for locale in &self.locales {
            self.loader.open_pages(
                Scope::Exactly(url::join(&locale.base, "search")),
                Reason::without_setting("the search page"),
            );
        }
    }

    /// The build rejects a link to one of these redirects, so a computed one makes no link valid.
    fn read_redirects(&mut self, options: &Value) {
        let layout = &mut self.loader.layout;
        let demands = Demands { has_short_keys: true, is_per_locale: true, ..Demands::default() };
        let reading = Reading { demands, is_dropped_at_page: true, ..Reading::new(Host::UNKNOWN, &layout.base) };
        layout.redirects.read(options.get("redirects"), reading);
    }

    fn read_other_plugin(&mut self, name: &str, options: &Value) {
        let loader = &mut *self.loader;
        match data::js::find_module(loader.files, &loader.path(name)).filter(|_| path::is_dotted(name)) {
            Some(source) => loader.read_code(&source),
            None if name.is_empty() => {}
            None => full_names(name).iter().for_each(|package| loader.code.add_listed(package, options)),
        }
        // Plugins that are in no table name their options alike.
        options.each_field(&mut |field| match (field.key.as_str(), field.value.as_str()) {
            ("routeBasePath" | "routePath" | "route", Some(route)) => loader.open_plugin_route(name, route),
            ("outputDir" | "outDir" | "out", Some(folder)) => {
                loader.add_built_folder(loader.path(folder));
                loader.add_built_folder(loader.path(&format!("docs/{folder}")));
            }
            _ => {}
        });
    }

    fn read_content(&mut self, kind: Content, options: &Value) {
        let (name, default_folder, default_route) = match kind {
            Content::Docs => ("docs", "docs", "docs"),
            Content::Blog => ("blog", "blog", "blog"),
            Content::Pages => ("pages", "src/pages", ""),
        };
        let is_main = kind == Content::Docs && !std::mem::replace(&mut self.has_docs, true);
        let loader = &mut *self.loader;
        let folder = loader.keys.content.as_ref().filter(|_| is_main).and_then(|folders| folders.first().cloned());
        let is_folder_given = folder.is_some();
        let folder = folder.unwrap_or_else(|| loader.path(options.get("path").as_str().unwrap_or(default_folder)));
        let route = options.get("routeBasePath").as_str().unwrap_or(default_route);
        let root = if is_main { loader.content_url(route) } else { loader.url(route) };
        let is_computed =
            |key: &str| options.get(key).is_computed() && (kind == Content::Docs || options.field(key).is_some());
        if is_computed("routeBasePath") && !(is_main && loader.keys.base.is_some()) {
            loader.open_setting("/", Reason::new("`routeBasePath` is computed", "site.base"));
        } else if is_computed("path") && !is_folder_given {
            loader.open_routes(Scope::under(&root), Reason::new("a plugin's `path` is computed", "site.content"));
        } else if kind == Content::Docs
            && options.field("numberPrefixParser").is_some_and(|parser| parser.value.as_bool().is_none())
        {
            loader.open_setting(&root, Reason::new("`numberPrefixParser` is a function", "site.generated"));
        }
        if let Some(directives) = &mut loader.profile.directives {
            directives.extend(options.get("admonitions").get("keywords").strings().map(str::to_owned));
        }
        let id = options.get("id").as_str().filter(|id| *id != "default");
        let translations =
            format!("docusaurus-plugin-content-{name}{}", id.map_or_else(String::new, |id| format!("-{id}")));
        let route = url::below(&root, &loader.layout.base).unwrap_or(&root).to_owned();
        let current = Version {
            name: String::new(),
            folder,
            route: String::new(),
            sidebars: sidebars(loader, options.get("sidebarPath")),
        };
        let versions =
            if kind == Content::Docs { versions(loader, options, id, current, &root) } else { vec![current] };
        self.plugins += 1;
        for version in versions {
            let subfolder = match (kind, version.name.as_str()) {
                (Content::Docs, "") => "current".to_owned(),
                (Content::Docs, name) => format!("version-{name}"),
                _ => String::new(),
            };
            self.add_version(
                kind,
                options,
                &version,
                &url::join(&route, &version.route),
                &path::join(&translations, &subfolder),
            );
        }
    }

    fn add_version(&mut self, kind: Content, options: &Value, version: &Version, route: &str, translations: &str) {
        let loader = &mut *self.loader;
        let (files, first) = (loader.files, loader.layout.mounts.len());
        let globs = |key: &str, default: &[&str]| match options.get(key) {
            given if given.is_list() => RootedGlobs::new(given.strings()),
            _ => RootedGlobs::new(default.iter().copied()),
        };
        let (included, excluded) =
            (globs("include", &["**"]), globs("exclude", &["**/_*", "**/__tests__", "**/*.test.*"]));
        let originals = files.walk(&version.folder);
        for locale in &self.locales {
            let url = url::join(&locale.base, route);
            let is_main = locale.edition.locale.is_empty();
            let folder = if is_main {
                version.folder.clone()
            } else {
                loader.path(&format!("i18n/{}/{translations}", locale.folder))
            };
            let edition = Edition { version: version.name.clone(), ..locale.edition.clone() };
            // A version that the build copies from another has that one's pages.
            let copied_from = loader
                .layout
                .mounts
                .iter()
                .position(|other| is_main && other.folder == folder && !version.name.is_empty());
            let mount = loader.add_mount(Mount {
                edition,
                fallback: copied_from.or((!is_main).then_some(first)),
                is_frozen: !version.name.is_empty() && !version.route.is_empty(),
                ..Mount::new(&folder, &url)
            });
            if kind == Content::Blog {
                super::blog::describe(loader, mount, options, [&folder, &version.folder]);
            }
            let strips_numbers = options.get("numberPrefixParser").as_bool() != Some(false);
            self.sections.push(Section {
                kind,
                plugin: self.plugins,
                locale_base: locale.base.clone(),
                strips_numbers,
                sidebars: version.sidebars.clone(),
            });
            for original in &originals {
                let relative = path::below(original, &version.folder).unwrap_or_default();
                let (file, is_partial) =
                    (path::join(&folder, relative), excluded.matches(relative) || !included.matches(relative));
                if path::is_markdown(original) {
                    // A file that is excluded is read only if a page imports it, but for the usual partials.
                    let is_read = !is_partial || relative.split('/').any(|name| name.starts_with('_'));
                    if is_read && copied_from.is_none() && (is_main || files.is_file(&file)) {
                        loader.add_page(file, mount, is_partial);
                    }
                } else if kind == Content::Pages && path::is_script(original) && !is_partial {
                    loader.layout.routes.push((url::join(&url, route_of(relative)), original.clone()));
                }
            }
            let lists: &[&str] = match kind {
                Content::Docs => &["tags"],
                Content::Blog => &["tags", "page", "archive", "authors", "rss.xml", "atom.xml", "feed.json"],
                Content::Pages => &[],
            };
            for list in lists.iter().filter(|_| !originals.is_empty()) {
                loader.open_pages(
                    Scope::under(&url::join(&url, list)),
                    Reason::without_setting("lists of tags, authors and posts"),
                );
            }
            if kind == Content::Blog && !originals.is_empty() {
                loader.layout.routes.push((url, String::new()));
            }
        }
        let schema = super::schema::of(loader, self.table, kind, options, &version.folder);
        loader.give_schema(schema, |page| page.mount >= first);
    }
}
