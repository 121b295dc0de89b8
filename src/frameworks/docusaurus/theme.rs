//! The components of the theme, and those that the site adds to it.

use crate::frameworks::components::{self, Registry};
use crate::frameworks::loader::Loader;
use crate::page::profile::{Contract, Demand};
use crate::path;

pub fn describe(loader: &mut Loader) {
    let overridden =
        |name: &str| loader.files.names(&loader.path("src/theme")).iter().any(|own| path::stem(own) == name);
    if !overridden("Tabs") && !overridden("TabItem") {
        loader.profile.contracts.push(Contract { module: "@theme/Tabs", export: "default", demand: Demand::TabValues });
    }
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
