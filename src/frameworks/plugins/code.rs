//! All the code that a site's config runs: the packages that it names, and its own modules.

use std::collections::BTreeSet;

use crate::data::Value;
use crate::data::js::{self, Aliases, ImportedCall, Survey};
use crate::path;
use crate::source::Files;

/// A config may import the whole app, of which only the nearest part can be plugins.
const DEEPEST_IMPORT: usize = 3;
const MOST_MODULES: usize = 100;

#[derive(Clone, Default)]
pub struct SiteCode {
    read: BTreeSet<String>,
    modules: Vec<Survey>,
    /// What is imported or listed, and is no file of the site.
    packages: BTreeSet<String>,
    /// The plugins that a config lists by name, with their options.
    listed: Vec<ImportedCall>,
}

impl SiteCode {
    /// Takes in a script, and the site's own modules that it imports.
    pub fn read(&mut self, files: &Files, aliases: &Aliases, script: &str) {
        let mut level = vec![script.to_owned()];
        for _ in 0..=DEEPEST_IMPORT {
            level = level.iter().flat_map(|file| self.read_module(files, aliases, file)).collect();
        }
    }

    /// Returns the files that it imports.
    fn read_module(&mut self, files: &Files, aliases: &Aliases, file: &str) -> Vec<String> {
        if !path::is_script(file) || self.read.len() >= MOST_MODULES || !self.read.insert(file.to_owned()) {
            return Vec::new();
        }
        let Ok(survey) = js::survey(files, file) else { return Vec::new() };
        let mut local = Vec::new();
        for specifier in survey.imports.iter().chain(&survey.markdown_plugins) {
            // A plugin may be compiled before the site is built.
            let mut sources =
                aliases.candidates(file, specifier).into_iter().flat_map(|built| [built.clone(), uncompiled(&built)]);
            match sources.find_map(|candidate| js::find_module(files, &candidate)) {
                Some(module) => local.push(module),
                None => drop(self.packages.insert(specifier.clone())),
            }
        }
        self.modules.push(survey);
        local
    }

    pub fn add_listed(&mut self, package: &str, options: &Value) {
        self.packages.insert(package.to_owned());
        self.listed.push(ImportedCall { source: package.to_owned(), options: options.clone() });
    }

    pub fn packages(&self) -> impl Iterator<Item = &str> {
        self.packages.iter().map(String::as_str)
    }

    pub fn modules(&self) -> &[Survey] {
        &self.modules
    }

    pub fn calls(&self) -> impl Iterator<Item = &ImportedCall> {
        self.modules.iter().flat_map(|module| &module.calls).chain(&self.listed)
    }

    /// The packages that stand in a list of remark or rehype plugins.
    pub fn markdown_packages(&self) -> impl Iterator<Item = &str> {
        let listed = self.modules.iter().flat_map(|module| &module.markdown_plugins);
        listed.filter(|specifier| self.packages.contains(*specifier)).map(String::as_str)
    }

    pub fn has_property(&self, name: &str) -> bool {
        self.modules.iter().any(|module| module.properties.contains(name))
    }

    pub fn has_import(&self, name: &str) -> bool {
        self.modules.iter().flat_map(|module| module.imported.values()).any(|(_, exported)| exported == name)
    }

    pub fn speaks_of(&self, name: &str) -> bool {
        self.modules.iter().any(|module| module.speaks_of(name))
    }

    pub fn has_flag(&self, name: &str) -> bool {
        self.modules.iter().any(|module| module.flags.contains(name))
    }

    pub fn has_string(&self, text: &str) -> bool {
        self.modules.iter().any(|module| module.strings.contains(text))
    }
}

fn uncompiled(file: &str) -> String {
    file.split('/').map(|name| if name == "dist" { "src" } else { name }).collect::<Vec<_>>().join("/")
}
