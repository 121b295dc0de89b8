//! Reads which components a site registers for all its pages.

use std::collections::{BTreeMap, BTreeSet};

use super::loader::Loader;
use super::plugins;
use crate::data::js::{self, Survey};
use crate::page::profile::Makes;
use crate::path;
use crate::proof::{Opening, Reason};
use crate::site::scope::IdScope;

const MOST_FILES: usize = 60;

/// Components of well-known packages that give out ids, on any framework.
pub const ID_MAKERS: [(&str, Makes); 7] = [
    ("MDXRemote", Makes::Markdown),
    ("ReactMarkdown", Makes::Markdown),
    ("Markdown", Makes::Markdown),
    ("Content", Makes::AnyId),
    ("AnchorHeading", Makes::AnyId),
    ("TSDoc", Makes::CodeNames),
    ("APIDocs", Makes::CodeNames),
];

/// What a framework knows of its components before the site's code is read.
pub struct Registry<'a> {
    /// Separated by spaces.
    pub built_in: &'a str,
    pub variables: &'static [&'static str],
    /// The scripts that register more. `None` if there is no telling where those are.
    pub files: Option<Vec<String>>,
}

pub fn register(loader: &mut Loader, registry: Registry) {
    let components = &mut loader.layout.components;
    components.names.extend(registry.built_in.split_whitespace().map(str::to_owned));
    components.variables = registry.variables;
    if registry.files.is_none() {
        components.open("the site's theme");
    }
    let (mut pending, mut seen) = (registry.files.unwrap_or_default(), BTreeSet::new());
    let mut origins = Origins::new();
    while let Some(file) = pending.pop() {
        if !seen.insert(file.clone()) {
            continue;
        }
        match js::survey(loader.files, &file).ok().filter(|_| seen.len() <= MOST_FILES) {
            Some(survey) => {
                note_origins(loader, &survey, &mut origins);
                pending.extend(add_provider(loader, survey));
            }
            None => loader.layout.components.open(&loader.quoted_path(&file)),
        }
    }
    loader.profile.contracts.registered =
        origins.into_iter().filter_map(|(name, origin)| Some((name, origin?))).collect();
}

/// The module and export that each registered name comes from. `None` unless all providers agree on one of the framework's.
type Origins = BTreeMap<String, Option<(String, String)>>;

fn note_origins(loader: &Loader, survey: &Survey, origins: &mut Origins) {
    let exports = &loader.profile.contracts.exports;
    let mut note = |name: &String, origin: Option<(String, String)>| {
        let known = origins.entry(name.clone()).or_insert_with(|| origin.clone());
        known.take_if(|known| Some(&*known) != origin.as_ref());
    };
    for name in survey.properties.iter().filter(|name| name.starts_with(char::is_uppercase)) {
        let imported = survey.imported.get(name).filter(|_| survey.shorthands.contains(name));
        note(name, imported.filter(|(module, _)| exports.contains_key(module)).cloned());
    }
    for module in &survey.merged {
        for name in exports.get(module).into_iter().flatten() {
            note(name, Some((module.clone(), name.clone())));
        }
    }
}

/// Returns the scripts whose components it passes on.
fn add_provider(loader: &mut Loader, survey: Survey) -> Vec<String> {
    let files = loader.files;
    let aliases = loader.layout.aliases.clone();
    let find = |specifier: &str| {
        aliases.candidates(&survey.path, specifier).iter().find_map(|file| js::find_module(files, file))
    };
    let link_component = survey.link_component.as_deref().and_then(find).and_then(|file| js::survey(files, &file).ok());
    link_component.iter().chain([&survey]).for_each(|module| plugins::open_tested_links(loader, module));
    let name = loader.quoted_path(&survey.path);
    // Where no known plugin has given the headings their ids, their component does.
    if survey.properties.contains("h2")
        && loader.layout.id_openings.iter().any(|opening| opening.reach == IdScope::Respelled)
    {
        let reason = Reason::new(format!("the headings of {name} may give out ids"), "site.ids");
        loader.layout.id_openings.push(Opening::may_explain(IdScope::Shortened, reason));
    }
    let components = &mut loader.layout.components;
    let named = survey.properties.iter().chain(&survey.exports);
    components.names.extend(named.filter(|name| name.starts_with(char::is_uppercase)).cloned());
    if survey.has_computed_keys {
        components.open(&name);
    }
    let mut merged = Vec::new();
    for source in &survey.merged {
        match find(source) {
            Some(module) => merged.extend(Some(module).filter(|module| path::is_script(module))),
            None if plugins::has_only_built_ins(source) => {}
            None if let Some(exports) = loader.profile.contracts.exports.get(source) => {
                components.names.extend(exports.iter().cloned())
            }
            None => components.open(&format!("`{source}`")),
        }
    }
    merged
}

/// The scripts in these folders of the site that may hand components to a page.
pub fn providers(loader: &Loader, folders: &[&str]) -> Vec<String> {
    let files =
        folders.iter().flat_map(|folder| loader.files.walk(&loader.path(folder))).filter(|file| path::is_script(file));
    files.filter(|file| loader.files.decode(file).is_ok_and(|source| is_provider(source.text()))).collect()
}

/// A quick test of which scripts are worth parsing.
pub fn is_provider(script: &str) -> bool {
    ["MDXProvider", "MDXComponents", "MdxComponents", "mdxComponents", "components={"]
        .iter()
        .any(|sign| script.contains(sign))
}
