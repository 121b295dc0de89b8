//! Finds the pages, and the locale of each.

use crate::data::Value;
use crate::frameworks::loader::Loader;
use crate::frameworks::{headings, schemas, without_index};
use crate::page::edition::{self, Edition};
use crate::site::layout::Mount;
use crate::{path, url};

/// `src/content/docs`, unless the `docs` collection is loaded with `glob({ base })`.
fn content_folder(loader: &Loader, source: &str) -> String {
    let collections = schemas::astro_collections(loader, source);
    let docs = collections.iter().find(|(name, _)| name == "docs");
    let base = docs.and_then(|(_, docs)| docs.get("loader").unwrapped().get("base").as_str());
    base.map_or_else(|| path::join(source, "content/docs"), |base| loader.path(base))
}

/// Returns the URL of each locale, the main one first.
pub fn add_pages(loader: &mut Loader, source: &str, config: &Value, options: &Value, root: &str) -> Vec<String> {
    let folders = loader.content(&[content_folder(loader, source)]);
    // Content collections of the kind before Astro 5 leave out folders that start with `_` too.
    let skips_folders = loader.major_version("astro").is_some_and(|major| major < 5)
        || loader.files.script(source, "content/config").is_some();
    let declared = options.get("locales");
    let mut locales: Vec<(String, String)> = declared
        .fields()
        .iter()
        .map(|field| (field.key.clone(), field.value.get("lang").as_str().unwrap_or(&field.key).to_owned()))
        .collect();
    if declared.is_incomplete() {
        let found = folders
            .iter()
            .flat_map(|folder| loader.files.names(folder))
            .filter(|name| edition::is_locale(name) && declared.field(name).is_none());
        locales.extend(found.map(|name| (name.clone(), name)));
    }
    // Astro's own `i18n` may stand in for Starlight's `locales`.
    let i18n = config.get("i18n");
    let is_prefixed = i18n.get("routing").get("prefixDefaultLocale").as_bool() == Some(true);
    for name in i18n
        .get("locales")
        .items()
        .iter()
        .filter_map(|locale| locale.as_str().or(locale.get("path").as_str()))
        .filter(|_| declared.is_absent())
    {
        let is_root = i18n.get("defaultLocale").as_str() == Some(name) && !is_prefixed;
        locales.push((if is_root { "root" } else { name }.to_owned(), name.to_owned()));
    }
    let has = |key: &str| locales.iter().any(|(known, _)| known == key);
    let main = options
        .get("defaultLocale")
        .as_str()
        .or(i18n.get("defaultLocale").as_str())
        .filter(|key| has(key))
        .unwrap_or(if !has("root") && has("en") { "en" } else { "root" })
        .to_owned();
    if !has("root") {
        locales.push(("root".to_owned(), "en".to_owned()));
    }
    locales.sort_by_key(|(key, _)| *key != main);
    let prefix = |key: &str| if key == "root" { String::new() } else { key.to_owned() };
    let is_routed = |key: &str| key != "root" || main == "root" || declared.field("root").is_some();
    for folder in &folders {
        let first = loader.layout.mounts.len();
        for (key, language) in &locales {
            let edition = Edition {
                locale: if *key == main { String::new() } else { key.clone() },
                ..Edition::in_language(if language == "root" { "en" } else { language }, true)
            };
            loader.add_mount(Mount {
                edition,
                fallback: is_routed(key).then_some(first),
                ..Mount::new(&path::join(folder, &prefix(key)), &url::join(root, &prefix(key)))
            });
        }
        for file in loader.files.walk(folder) {
            let relative = path::below(&file, folder).unwrap_or_default();
            let index_of = |key: &str| locales.iter().position(|(known, _)| known == key);
            let mount =
                first + relative.split_once('/').and_then(|(top, _)| index_of(top)).or(index_of("root")).unwrap_or(0);
            let is_partial = path::name(&file).starts_with('_')
                || (skips_folders && relative.split('/').any(|name| name.starts_with('_')));
            match path::extension(&file) {
                "md" | "mdx" | "markdown" | "mdown" | "mkdn" | "mkd" | "mdwn" => {
                    loader.add_page(file, mount, is_partial)
                }
                // Markdoc is another language, so its pages are only routes.
                "mdoc" if !is_partial => {
                    let localized = locales.iter().filter(|_| mount == first).map(|(key, _)| {
                        path::join(&prefix(key), path::below(relative, &prefix(&main)).unwrap_or(relative))
                    });
                    let urls: Vec<String> = localized
                        .chain([relative.to_owned()])
                        .map(|relative| url::join(root, &id_of(&relative)))
                        .collect();
                    loader.layout.routes.extend(urls.into_iter().map(|url| (url, file.clone())));
                }
                _ => {}
            }
        }
    }
    locales.iter().filter(|(key, _)| is_routed(key)).map(|(key, _)| url::join(root, &prefix(key))).collect()
}

/// Each segment is slugged like a heading.
pub fn id_of(relative: &str) -> String {
    without_index(&path::without_extension(relative).split('/').map(headings::slug).collect::<Vec<_>>().join("/"))
        .to_owned()
}
