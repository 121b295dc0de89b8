//! Next.js, which hosts Nextra and most Fumadocs sites.

use super::loader::Loader;
use super::{route_of, without_groups};
use crate::data::{ABSENT, Value};
use crate::site::scope::Scope;
use crate::{hosts, path};

/// Reads the base path and redirects from the object that `next.config` exports.
pub fn read_config(loader: &mut Loader, exported: &Value) {
    // `withPlugin()` without an argument adds nothing to read.
    let config = Some(exported.unwrapped()).filter(|config| config.is_map()).unwrap_or(&ABSENT);
    loader.set_base(config.get("basePath"), "basePath", Some(Scope::BehindPrefix));
    hosts::next::read_rules(config, &mut loader.layout);
}

/// The route of a file in the `app` folder, if it makes one.
pub fn app_route(relative: &str) -> Option<String> {
    let folders = path::parent(relative).split('/');
    if folders.clone().any(|folder| folder.starts_with('_')) {
        return None;
    }
    let folder = without_groups(&folders.filter(|folder| !folder.starts_with('@')).collect::<Vec<_>>().join("/"));
    match path::stem(relative) {
        "page" if path::is_script(relative) || path::is_markdown(relative) => Some(folder),
        "route" if path::is_script(relative) => Some(folder),
        "favicon" | "icon" | "apple-icon" | "opengraph-image" | "twitter-image" => Some(path::join(
            &folder,
            if path::is_script(relative) { path::stem(relative) } else { path::name(relative) },
        )),
        _ => None,
    }
}

/// Adds the routes that the `app` and `pages` folders make, except the files that `is_page` claims.
pub fn add_routes(loader: &mut Loader, locale_urls: &[String], is_page: fn(&str) -> bool) {
    for (names, is_app) in [(["app", "src/app"], true), (["pages", "src/pages"], false)] {
        let Some(folder) = loader.first_folder(&names) else { continue };
        for file in loader.files.walk(&folder).iter().filter(|file| !is_page(file)) {
            let relative = path::below(file, &folder).unwrap_or_default();
            let in_pages = || {
                ((path::is_script(file) || path::is_markdown(file)) && !path::name(file).starts_with('_'))
                    .then(|| route_of(relative).to_owned())
            };
            if let Some(route) = if is_app { app_route(relative) } else { in_pages() } {
                loader.add_route(&route, file, locale_urls);
            }
        }
    }
    loader.layout.public = vec![loader.path("public")];
}
