//! The versions of one docs plugin: where each is, its URL, and its sidebars.

use super::config::Sidebars;
use crate::data::{self, ABSENT, Value};
use crate::frameworks::loader::Loader;
use crate::proof::Reason;

pub struct Version {
    /// Empty for the working folder.
    pub name: String,
    pub folder: String,
    pub route: String,
    pub sidebars: Sidebars,
}

pub fn sidebars(loader: &Loader, setting: &Value) -> Sidebars {
    match setting.as_str().and_then(|file| data::js::find_module(loader.files, &loader.path(file))) {
        Some(file) => Sidebars::File(file),
        None if setting.is_absent() => Sidebars::Automatic,
        None if setting.as_bool() == Some(false) => Sidebars::None,
        None => Sidebars::Unknown,
    }
}

pub fn versions(loader: &mut Loader, options: &Value, id: Option<&str>, current: Version, root: &str) -> Vec<Version> {
    let prefix = id.map_or_else(String::new, |id| format!("{id}_"));
    let listed =
        data::load(loader.files, &loader.path(&format!("{prefix}versions.json"))).unwrap_or_else(|_| ABSENT.clone());
    let is_versioned = options.get("disableVersioning").as_bool() != Some(true);
    let has_current = options.get("includeCurrentVersion").as_bool() != Some(false);
    let only = options.get("onlyIncludeVersions");
    let is_included =
        |name: &&str| !only.is_list() || only.is_incomplete() || only.strings().any(|included| included == *name);
    let names: Vec<&str> = has_current
        .then_some("current")
        .into_iter()
        .chain(listed.strings().filter(|_| is_versioned))
        .filter(is_included)
        .collect();
    let last = options
        .get("lastVersion")
        .as_str()
        .or(names.iter().copied().find(|name| *name != "current"))
        .unwrap_or("current");
    let is_computed = |name: &&str| options.get("versions").get(name).get("path").is_computed();
    if (options.get("lastVersion").is_computed() && names.len() > 1)
        || (options.field("versions").is_some() && names.iter().any(is_computed))
    {
        loader.open_setting(root, Reason::new("the paths of the versions are computed", "site.generated"));
    }
    let route = |name: &str| match options.get("versions").get(name).get("path").as_str() {
        Some(route) => route.to_owned(),
        None if name == last => String::new(),
        None if name == "current" => "next".to_owned(),
        None => name.to_owned(),
    };
    let released = names.iter().filter(|name| **name != "current").map(|name| {
        let file = loader.path(&format!("{prefix}versioned_sidebars/version-{name}-sidebars.json"));
        let sidebars = if loader.files.is_file(&file) { Sidebars::File(file) } else { Sidebars::None };
        Version {
            name: (*name).to_owned(),
            folder: loader.path(&format!("{prefix}versioned_docs/version-{name}")),
            route: route(name),
            sidebars,
        }
    });
    let files = loader.files;
    let released: Vec<Version> = released.collect();
    let is_copied = released.iter().any(|version| version.folder == current.folder);
    if !names.contains(&"current") && !is_copied && loader.files.is_folder(&current.folder) {
        loader.leave_out(&current.folder, "the config does not publish this version");
    }
    for version in released.iter().filter(|version| !files.is_folder(&version.folder)) {
        loader.leave_out(&version.folder, "it is not there until the build");
        loader.add_built_folder(version.folder.clone());
    }
    names
        .contains(&"current")
        .then(|| Version { route: route("current"), ..current })
        .into_iter()
        .chain(released)
        .collect()
}
