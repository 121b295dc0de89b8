//! The packages that this repository publishes, and what their modules offer.

mod python;
mod script;
mod workspace;

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::{Manifest, package_of};
use crate::path;
use crate::source::Files;

pub enum Module {
    /// It is another project's, or what it offers cannot be listed.
    Unknown,
    /// With the modules that the package has instead, as they would be imported.
    Missing { beside: Vec<String> },
    /// `file` is its path from the root.
    Found { file: String, names: BTreeSet<String> },
}

impl Module {
    /// What a wrong import may have meant.
    pub fn offered(&self) -> Vec<String> {
        match self {
            Self::Unknown => Vec::new(),
            Self::Missing { beside } => beside.clone(),
            Self::Found { names, .. } => names.iter().cloned().collect(),
        }
    }
}

pub struct OwnPackages<'a> {
    files: &'a Files,
    /// By name, with their folders. Of two with one name, neither.
    scripts: FxHashMap<String, Option<(String, Manifest)>>,
    /// The folders in which a Python package may stand.
    python_roots: Vec<String>,
}

impl<'a> OwnPackages<'a> {
    pub fn find(files: &'a Files) -> Self {
        let (mut scripts, mut python_roots) = (FxHashMap::default(), Vec::new());
        for folder in workspace::members(files) {
            if ["pyproject.toml", "setup.py"].iter().any(|name| files.is_file(&path::join(&folder, name))) {
                python_roots.extend([path::join(&folder, "src"), folder.clone()]);
            }
            let manifest = Manifest::read(files, &folder);
            let is_published = manifest.get("private").as_bool() != Some(true) && script::has_entries(&manifest);
            if let Some(name) = manifest.get("name").as_str().filter(|_| is_published) {
                scripts.entry(name.to_owned()).and_modify(|known| *known = None).or_insert(Some((folder, manifest)));
            }
        }
        Self { files, scripts, python_roots }
    }

    pub fn is_empty(&self) -> bool {
        self.scripts.is_empty() && self.python_roots.is_empty()
    }

    pub fn script_module(&self, specifier: &str) -> Module {
        let name = package_of(specifier);
        let Some(Some((folder, manifest))) = self.scripts.get(name) else { return Module::Unknown };
        // What follows `?` is for the bundler.
        let subpath = specifier[name.len()..].split('?').next().unwrap_or_default();
        script::Package { files: self.files, name, folder, manifest }.module(&format!(".{subpath}"))
    }

    pub fn python_module(&self, dotted: &str) -> Module {
        python::module(self.files, &self.python_roots, dotted)
    }
}

fn found(files: &Files, file: &str, names: BTreeSet<String>) -> Module {
    Module::Found { file: path::below(file, files.top()).unwrap_or(file).to_owned(), names }
}
