//! The table of well-known plugins. `table.toml` explains its keys.

use std::sync::LazyLock;

use serde::Deserialize;

use crate::packages::package_of;

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct Plugin {
    packages: Vec<String>,
    pub syntax: Vec<Extension>,
    pub languages: Vec<String>,
    pub directives: Vec<String>,
    pub components: Vec<String>,
    pub imports_options: bool,
    pub any_component: bool,
    pub routes: Option<Output>,
    pub markdown_copies: bool,
    pub folder: Option<Output>,
    pub links: Option<Links>,
    pub any_directive: bool,
    pub any_language: bool,
    pub any_section: bool,
    pub changes_sidebar: bool,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Extension {
    Math,
    Directives,
    HeadingIds,
    HtmlComments,
}

#[derive(Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Links {
    Files,
}

/// Where a plugin puts what it makes.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Output {
    pub option: Option<String>,
    pub default: Option<String>,
}

#[derive(Deserialize)]
struct Table {
    plugin: Vec<Plugin>,
}

/// The rows for the package of an import such as `name/loader`.
pub fn rows_for(specifier: &str) -> impl Iterator<Item = &'static Plugin> {
    static TABLE: LazyLock<Table> =
        LazyLock::new(|| toml::from_str(include_str!("table.toml")).expect("a valid table"));
    let package = package_of(specifier);
    TABLE.plugin.iter().filter(move |plugin| plugin.packages.iter().any(|pattern| fits(package, pattern)))
}

fn fits(name: &str, pattern: &str) -> bool {
    let Some((start, rest)) = pattern.split_once('*') else { return name == pattern };
    let Some(name) = name.strip_prefix(start) else { return false };
    (0..=name.len()).any(|at| name.get(at..).is_some_and(|tail| fits(tail, rest)))
}

#[cfg(test)]
mod tests {
    use super::rows_for;

    #[test]
    fn a_package_is_found_by_any_of_its_modules_and_by_no_part_of_its_name() {
        let makes_routes = |specifier| rows_for(specifier).any(|plugin| plugin.routes.is_some());
        assert!(makes_routes("starlight-changelogs/loader") && makes_routes("@lunariajs/starlight/config"));
        assert!(!makes_routes("my-starlight-blog") && !makes_routes("@lunariajs/core"));
    }
}
