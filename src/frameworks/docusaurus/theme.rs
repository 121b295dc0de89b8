//! The components of the theme, and those that the site adds to it.

use crate::data::Value;
use crate::frameworks::components::{self, Registry};
use crate::frameworks::loader::Loader;
use crate::path;

pub fn describe(loader: &mut Loader, config: &Value) {
    drop_replaced_contracts(loader, config);
    loader.layout.components.lacks_browser = true;
    loader.profile.has_jsx_attributes = true;
    let mut files = components::providers(loader, &["src/theme"]);
    files.extend(
        ["src/theme/MDXComponents", "src/theme/MDXComponents/index"]
            .iter()
            .filter_map(|stem| loader.files.script("", &loader.path(stem))),
    );
    files.extend(
        loader.files.walk(&loader.path("src/theme/MDXComponents")).into_iter().filter(|file| path::stem(file) == "A"),
    );
    let variables = &["frontMatter", "metadata", "toc", "contentTitle", "assets"];
    // A plugin of the site may bring a theme folder of its own.
    let files = (!loader.code.has_property("getThemePath")).then_some(files);
    components::register(loader, Registry { built_in: "Details Head", variables, files });
}

/// A file in `src/theme` stands in for the component of its name, and a theme or a plugin may bring or replace any.
fn drop_replaced_contracts(loader: &mut Loader, config: &Value) {
    let mut own: Vec<String> =
        loader.files.names(&loader.path("src/theme")).iter().map(|name| path::stem(name).to_owned()).collect();
    let is_official = |entry: &Value| {
        let name = entry.items().first().unwrap_or(entry).as_str();
        name.is_some_and(|name| name.starts_with("@docusaurus/") || name == "classic" || name.starts_with("content-"))
    };
    let is_stock =
        ["presets", "themes", "plugins"].iter().all(|key| config.get(key).one_or_many().iter().all(is_official));
    let contracts = &mut loader.profile.contracts;
    match contracts.folders.get_mut("@theme/") {
        Some(names) if is_stock => names.extend(own.iter().cloned()),
        _ => drop(contracts.folders.remove("@theme/")),
    }
    // These two work together.
    if own.iter().any(|name| name == "Tabs" || name == "TabItem") {
        own.extend(["Tabs", "TabItem"].map(str::to_owned));
    }
    let is_replaced =
        |module: &String| module.strip_prefix("@theme/").is_some_and(|name| own.iter().any(|own| own == name));
    contracts.exports.retain(|module, _| !is_replaced(module));
    contracts.components.retain(|contract| !contract.modules.iter().any(is_replaced));
}
