//! A module of a Python package. It has a name if its text has that word anywhere, which errs towards a pass.

use std::collections::BTreeSet;

use super::Module;
use crate::path;
use crate::source::Files;

/// With any of these, a module has names that its text does not show.
const OPENINGS: [&str; 4] = ["import *", "globals()", "sys.modules", "__path__"];

pub fn module(files: &Files, roots: &[String], dotted: &str) -> Module {
    let mut steps = dotted.split('.');
    let top = steps.next().unwrap_or_default();
    let mut homes = roots.iter().map(|root| path::join(root, top)).filter(|home| files.is_file(&initializer(home)));
    let (Some(mut here), None) = (homes.next(), homes.next()) else { return Module::Unknown };
    for step in steps {
        let inner = path::join(&here, step);
        let has_step = |names: &BTreeSet<String>| names.contains(step);
        if !has_step(&submodules(files, &here)) {
            let may_be_made = files.matches_ignore_rules(&format!("{inner}.py"))
                || source_of(files, &here).is_some_and(|file| words_in(files, &file).is_none());
            let parent = dotted.rsplit_once('.').map_or("", |(parent, _)| parent);
            let beside = submodules(files, &here).iter().map(|name| format!("{parent}.{name}")).collect();
            return if may_be_made { Module::Unknown } else { Module::Missing { beside } };
        }
        here = inner;
    }
    let Some(file) = source_of(files, &here) else { return Module::Unknown };
    let Some(mut names) = words_in(files, &file) else { return Module::Unknown };
    // It makes names as they are asked for.
    if names.contains("__getattr__") {
        return Module::Unknown;
    }
    names.extend(submodules(files, &here));
    super::found(files, &file, names)
}

fn initializer(folder: &str) -> String {
    path::join(folder, "__init__.py")
}

fn source_of(files: &Files, module: &str) -> Option<String> {
    [initializer(module), format!("{module}.py")].into_iter().find(|file| files.is_file(file))
}

/// A stub or the source of an extension stands for a module too, so any ending counts.
fn submodules(files: &Files, folder: &str) -> BTreeSet<String> {
    let names = if files.is_folder(folder) { files.names(folder) } else { Vec::new() };
    names.iter().filter_map(|name| name.split('.').next()).map(str::to_owned).collect()
}

fn words_in(files: &Files, file: &str) -> Option<BTreeSet<String>> {
    let file = files.read(file).ok().filter(|file| !OPENINGS.iter().any(|opening| file.text().contains(opening)))?;
    let words: BTreeSet<&str> = file.text().split(|c: char| !c.is_alphanumeric() && c != '_').collect();
    Some(words.into_iter().map(str::to_owned).collect())
}
