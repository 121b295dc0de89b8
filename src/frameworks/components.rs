//! Reads which components a site registers for all its pages.

use std::collections::BTreeSet;

use super::loader::Loader;
use super::plugins;
use crate::data::js;
use crate::path;

const MOST_FILES: usize = 60;

/// What a framework knows of its components before the site's code is read.
pub struct Registry<'a> {
    /// Separated by spaces.
    pub built_in: &'a str,
    pub variables: &'static [&'static str],
    /// The scripts that register more. `None` if there is no telling where those are.
    pub files: Option<Vec<String>>,
}

pub fn register(loader: &mut Loader, registry: Registry) {
    let mut names: BTreeSet<String> = registry.built_in.split_whitespace().map(str::to_owned).collect();
    let mut is_complete = registry.files.is_some();
    let (mut pending, mut seen) = (registry.files.unwrap_or_default(), BTreeSet::new());
    while let Some(file) = pending.pop() {
        if !seen.insert(file.clone()) {
            continue;
        }
        let Some(survey) = js::survey(loader.files, &file).ok().filter(|_| seen.len() <= MOST_FILES) else {
            is_complete = false;
            continue;
        };
        names.extend(
            survey.properties.into_iter().chain(survey.exports).filter(|name| name.starts_with(char::is_uppercase)),
        );
        is_complete &= !survey.has_computed_keys;
        for source in survey.merged {
            let candidates = loader.layout.aliases.candidates(&file, &source);
            match candidates.iter().find_map(|candidate| js::find_module(loader.files, candidate)) {
                Some(module) if path::is_script(&module) => pending.push(module),
                Some(_) => {}
                None => is_complete &= plugins::has_only_built_ins(&source),
            }
        }
    }
    let components = &mut loader.layout.components;
    (components.names, components.is_complete, components.variables) = (names, is_complete, Some(registry.variables));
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
