//! Finds Fumadocs' collections and the loaders that give them URLs, wherever the app declares them.

use rayon::prelude::*;

use super::{Fumadocs, schema};
use crate::data::js::{self, Call, Outline};
use crate::data::{ABSENT, Data, Value};
use crate::frameworks::components::{self, Registry};
use crate::frameworks::loader::Loader;
use crate::frameworks::table::Table;
use crate::globs::Selection;
use crate::page::edition::Edition;
use crate::proof::Reason;
use crate::site::layout::Mount;
use crate::site::scope::Scope;
use crate::{path, url};

const CALLS: [&str; 7] =
    ["defineDocs", "defineCollections", "loader", "defineI18n", "staticSource", "openapiSource", "generateFiles"];

const BUILT_IN: &str = "Callout CalloutContainer CalloutDescription CalloutTitle Card Cards CodeBlockTab CodeBlockTabs CodeBlockTabsList \
                        CodeBlockTabsTrigger";

struct Collection<'a> {
    folder: String,
    /// The options of the loader that serves it.
    options: &'a Value,
    patterns: &'a Value,
    schema: &'a Value,
}

/// Adds the pages. Also returns the URL of each locale.
pub fn load(loader: &mut Loader, table: &Table) -> (Fumadocs, Vec<String>) {
    let files = loader.files;
    let scripts = files.walk(&loader.layout.folder).into_par_iter().filter(|file| path::is_script(file));
    let scripts: Vec<_> = scripts.filter_map(|file| files.decode(&file).ok()).collect();
    // Only the scripts that have one of the names somewhere are worth parsing.
    let outlines_with = |names: &'static [&'static str]| {
        let candidates = scripts.iter().filter(move |script| names.iter().any(|name| script.text().contains(name)));
        candidates.map(|script| Outline::of_file(script))
    };
    let mentions = |names| outlines_with(names).any(|outline| outline.names_any(names));
    let mut calls = Vec::new();
    let folder = loader.layout.folder.clone();
    for script in scripts
        .iter()
        .filter(|script| is_source_script(path::below(&script.path, &folder).unwrap_or_default(), script.text()))
    {
        loader.read_code(&script.path);
        match js::read(files, &script.path, &CALLS) {
            Ok(script) => calls.extend(script.calls),
            Err(error) if path::name(&script.path).starts_with("source.") => loader.layout.faults.push(error),
            Err(_) => {}
        }
    }
    loader.profile.syntax.directives |= loader.code.has_string("satteri");
    if ["fallbackLanguage", "langAlias", "langs"].iter().any(|key| loader.code.has_property(key)) {
        loader.profile.highlighter.open("`rehypeCodeOptions`");
    }
    if loader.code.has_property("publicDir") && loader.keys.public.is_none() {
        loader.open_files(Reason::new("`publicDir` moves the images", "site.public"));
    }
    let mut fumadocs = Fumadocs {
        has_sidebar: !outlines_with(&["sidebar="])
            .flat_map(|outline| outline.properties)
            .any(|property| property.outer == "sidebar" && property.key == "enabled" && property.value == "false"),
        follows_file_links: mentions(&["createRelativeLink", "getPageByHref", "resolveHref"])
            || !mentions(&["getPage"]),
        meta: (!has_own_meta_schema(&calls)).then(|| table.file_shape("Meta")),
        ..Fumadocs::default()
    };
    loader.profile.has_jsx_attributes = true;
    let providers: Vec<String> = scripts
        .iter()
        .filter(|script| components::is_provider(script.text()))
        .map(|script| script.path.clone())
        .collect();
    components::register(
        loader,
        Registry {
            built_in: BUILT_IN,
            variables: &["frontmatter", "toc", "structuredData"],
            files: Some(providers).filter(|providers| !providers.is_empty()),
        },
    );
    let mut locale_urls = Vec::new();
    for (index, collection) in collections(loader, &calls).iter().enumerate() {
        let root = root_url(loader, collection.options, index == 0, &mut fumadocs);
        let first_mount = loader.layout.mounts.len();
        locale_urls.extend(add_pages(
            loader,
            collection,
            &url::join(&root, &base_folder(collection.options)),
            &mut fumadocs,
        ));
        loader.give_schema(schema::of(loader, table, collection.schema), |page| page.mount >= first_mount);
        for generator in
            calls.iter().filter(|call| index == 0 && matches!(call.callee.as_str(), "staticSource" | "openapiSource"))
        {
            let folder =
                generator.arguments.iter().find_map(|options| options.get("baseDir").as_str()).unwrap_or_default();
            let prefix = url::join(&root, &crate::frameworks::without_groups(folder));
            loader.open_pages(Scope::under(&prefix), Reason::without_setting("pages made from an API description"));
        }
    }
    let outputs = calls
        .iter()
        .filter(|call| call.callee == "generateFiles")
        .filter_map(|call| first_argument(call).get("output").as_str());
    outputs.for_each(|output| loader.add_built_folder(loader.path(output)));
    locale_urls.sort();
    locale_urls.dedup();
    (fumadocs, locale_urls)
}

/// Sample code in the content and in components calls the same functions, and is not the site's.
fn is_source_script(relative: &str, text: &str) -> bool {
    let is_sample =
        relative.split('/').any(|folder| matches!(folder, "content" | "components" | "examples" | "public"));
    let declares = |call: &&str| text.contains(&format!("{call}("));
    !is_sample
        && (relative.starts_with("source.config.")
            || (CALLS.iter().any(declares)
                && (text.contains("fumadocs") || text.contains("Fumadocs") || text.contains("baseUrl"))))
}

fn first_argument(call: &Call) -> &Value {
    call.arguments.first().unwrap_or(&ABSENT)
}

fn collections<'a>(loader: &mut Loader, calls: &'a [Call]) -> Vec<Collection<'a>> {
    let loaders: Vec<&Call> = calls.iter().filter(|call| call.callee == "loader").collect();
    let options_of = |call: &'a Call| call.arguments.last().unwrap_or(&ABSENT);
    let is_collection = |call: &&Call| {
        call.callee == "defineDocs"
            || (call.callee == "defineCollections" && first_argument(call).get("type").as_str() != Some("meta"))
    };
    let mut declared: Vec<&Call> = calls.iter().filter(is_collection).collect();
    declared.sort_by_key(|call| call.callee != "defineDocs");
    let mut found = Vec::new();
    for call in &declared {
        let is_served_by = |serving: &&&Call| call.variables.iter().any(|name| uses_variable(&serving.text, name));
        let is_imported_by = |serving: &&&Call| call.variables.iter().any(|name| serving.imports.contains(name));
        let serving = loaders.iter().find(is_served_by).or(loaders.iter().find(is_imported_by));
        let serving = serving.or(loaders.first().filter(|_| declared.len() == 1));
        let (options, folders) = (first_argument(call), first_argument(call).get("dir"));
        if folders.is_computed() && loader.keys.content.is_none() {
            loader.open_routes(Scope::under("/"), Reason::new("a collection's `dir` is computed", "site.content"));
        }
        let mut folders: Vec<&str> = folders.one_or_many().iter().filter_map(Value::as_str).collect();
        if folders.is_empty() && call.callee == "defineDocs" {
            folders.push("content/docs");
        }
        let of_pages = if call.callee == "defineDocs" { options.get("docs") } else { options };
        let (patterns, schema) = (of_pages.get("files"), of_pages.get("schema"));
        // A collection without a loader is routed by the app's own code, or not at all.
        if let Some(options) = serving
            .map(|serving| options_of(serving))
            .or((call.callee == "defineDocs").then_some(&crate::data::COMPUTED))
        {
            found.extend(folders.into_iter().map(|folder| Collection {
                folder: loader.path(folder),
                options,
                patterns,
                schema,
            }));
        } else if loader.keys.content.is_none() {
            for folder in folders {
                loader.leave_out(&loader.path(folder), "no loader gives it URLs");
            }
        }
    }
    let fallback = loaders.first().map_or(&crate::data::COMPUTED, |call| options_of(call));
    if found.is_empty() {
        found.push(Collection {
            folder: loader.path("content/docs"),
            options: fallback,
            patterns: &ABSENT,
            schema: &ABSENT,
        });
    }
    let Some(named) = &loader.keys.content else { return found };
    let stated = |folder: &String| {
        let like = found.iter().find(|collection| collection.folder == *folder).unwrap_or(&found[0]);
        Collection { folder: folder.clone(), patterns: &ABSENT, ..*like }
    };
    named.iter().map(stated).collect()
}

fn has_own_meta_schema(calls: &[Call]) -> bool {
    let is_own = |schema: &Value| !schema.is_absent() && !schema.source().starts_with("metaSchema");
    calls.iter().map(first_argument).any(|options| {
        options.field("meta").is_some_and(|meta| is_own(meta.value.get("schema")))
            || (options.get("type").as_str() == Some("meta") && is_own(options.get("schema")))
    })
}

/// What `toFumadocsSource({ baseDir })` puts before each page's path.
fn base_folder(options: &Value) -> String {
    match &options.get("source").data {
        Data::Call { callee, arguments, .. } if callee == "toFumadocsSource" => crate::frameworks::without_groups(
            arguments.first().and_then(|given| given.get("baseDir").as_str()).unwrap_or_default(),
        ),
        _ => String::new(),
    }
}

/// Whether a loader's call holds `name.toFumadocsSource()` or passes `name` on.
fn uses_variable(call: &str, name: &str) -> bool {
    call.match_indices(name).any(|(at, _)| {
        let is_start =
            !call[..at].ends_with(|c: char| c.is_alphanumeric() || matches!(c, '_' | '/' | '.' | '\'' | '"'));
        is_start && call[at + name.len()..].starts_with(['.', ',', ')'])
    })
}

fn root_url(loader: &mut Loader, options: &Value, is_main: bool, fumadocs: &mut Fumadocs) -> String {
    let written = options.get("baseUrl").as_str();
    let root =
        if is_main { loader.content_url(written.unwrap_or("/docs")) } else { loader.url(written.unwrap_or("/docs")) };
    if written.is_none() && !(is_main && loader.keys.base.is_some()) {
        loader.open_setting("/", Reason::new("the loader's `baseUrl` is computed", "site.base"));
    }
    let slugs = options.field("slugs").map(|slugs| &slugs.value);
    let key =
        slugs.filter(|slugs| slugs.source().contains("slugsFromData")).and_then(|slugs| match slugs.arguments() {
            [] => Some("slug"),
            [key, ..] => key.as_str(),
        });
    fumadocs.slug_key = fumadocs.slug_key.take().or(key.map(str::to_owned));
    if options.field("url").is_some() || (slugs.is_some() && key.is_none()) {
        loader.open_setting("/", Reason::new("the loader computes its URLs", "site.generated"));
    }
    root
}

fn add_pages(loader: &mut Loader, collection: &Collection, root: &str, fumadocs: &mut Fumadocs) -> Vec<String> {
    let i18n = collection.options.get("i18n").unwrapped();
    let languages: Vec<&str> = i18n.get("languages").strings().collect();
    if collection.options.field("i18n").is_some() && i18n.get("languages").is_incomplete() {
        loader.open_setting("/", Reason::new("the site's languages are computed", "site.generated"));
    }
    let main = i18n.get("defaultLanguage").as_str().or(languages.first().copied()).unwrap_or("en");
    let (is_by_folder, hiding) = (i18n.get("parser").as_str() == Some("dir"), i18n.get("hideLocale").as_str());
    let below_base = url::below(root, &loader.layout.base).unwrap_or(root).to_owned();
    let first = loader.layout.mounts.len();
    let ordered: Vec<&str> =
        std::iter::once(main).chain(languages.iter().copied().filter(|language| *language != main)).collect();
    let fallback = match i18n.field("fallbackLanguage") {
        Some(field) => ordered.iter().position(|language| field.value.as_str() == Some(language)),
        None => Some(0),
    };
    let mut locale_urls = Vec::new();
    for language in &ordered {
        // Under `always` the locales share their URLs. Each keeps its prefix here, so that they do not clash.
        let is_hidden =
            languages.is_empty() || (*language == main && matches!(hiding, Some("default-locale" | "always")));
        let prefix = loader.url(if is_hidden { "" } else { language });
        let folder = if is_by_folder { path::join(&collection.folder, language) } else { collection.folder.clone() };
        let edition = Edition::in_language(language, *language == main);
        loader.add_mount(Mount {
            edition,
            fallback: fallback.map(|index| first + index),
            ..Mount::new(&folder, &url::join(&prefix, &below_base))
        });
        locale_urls.extend((!languages.is_empty()).then_some(prefix));
    }
    if !languages.is_empty() {
        loader.layout.implied_locale = locale_urls.first().cloned();
        fumadocs
            .suffixes
            .extend(ordered.iter().chain(&["$"]).filter(|_| !is_by_folder).map(|language| (*language).to_owned()));
    }
    let selection = Selection::new(&collection.patterns.strings().collect::<Vec<_>>());
    for page in loader.files.walk(&collection.folder).into_iter().filter(|file| path::is_markdown(file)) {
        let relative = path::below(&page, &collection.folder).unwrap_or_default();
        let locale = if is_by_folder {
            relative.split('/').next().unwrap_or_default()
        } else {
            path::extension(path::stem(relative))
        };
        let mount = first + ordered.iter().position(|language| *language == locale).unwrap_or(0);
        let is_partial = !selection.has(relative) || !path::is_within(&page, &loader.layout.mounts[mount].folder);
        // The loader makes a page of `[name]` for each of its `staticParams`.
        if relative.contains('[') && !is_partial {
            let route = crate::frameworks::without_groups(crate::frameworks::route_of(relative));
            let pattern = route.split('/').map(|name| {
                if name.contains("[...") {
                    "**"
                } else if name.contains('[') {
                    "*"
                } else {
                    name
                }
            });
            let urls = url::join(&loader.layout.mounts[mount].url, &pattern.collect::<Vec<_>>().join("/"));
            loader.open_pages(Scope::matching(&urls), Reason::without_setting("pages made from `staticParams`"));
        }
        loader.add_page(page, mount, is_partial);
    }
    locale_urls
}
