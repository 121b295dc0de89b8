//! Everything that differs between frameworks. No rule names one.

mod address;
mod build_steps;
mod components;
mod custom;
mod data_json;
mod docusaurus;
mod exceptions;
mod fumadocs;
mod headings;
pub mod keys;
mod loader;
mod menus;
mod mintlify;
mod next;
mod nextra;
mod own_names;
mod parts;
mod plain;
mod plugins;
mod rspress;
mod schemas;
mod solidbase;
mod starlight;
mod table;
mod vitepress;
mod vocs;
mod writers;

use schemars::JsonSchema;
use serde::Deserialize;

pub use self::custom::site_beside_samples;
use self::keys::{SiteKeys, SyntaxKeys};
use self::loader::Loader;
use crate::error::Result;
use crate::path;
use crate::site::framework::{Framework, Setup};
use crate::source::Files;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[schemars(rename = "Framework")]
pub enum Name {
    Solidbase,
    Docusaurus,
    Starlight,
    Nextra,
    Fumadocs,
    Mintlify,
    Vitepress,
    Rspress,
    Vocs,
    Custom,
    #[default]
    Plain,
}

struct Registered {
    name: Name,
    /// Gets a folder and the names in it.
    detect: fn(&Files, &str, &[String]) -> bool,
    load: fn(&mut Loader) -> Box<dyn Framework>,
}

const FRAMEWORKS: [Registered; 9] = [
    Registered { name: Name::Docusaurus, detect: docusaurus::detect, load: docusaurus::load },
    Registered { name: Name::Starlight, detect: starlight::detect, load: starlight::load },
    Registered { name: Name::Nextra, detect: nextra::detect, load: nextra::load },
    Registered { name: Name::Fumadocs, detect: fumadocs::detect, load: fumadocs::load },
    Registered { name: Name::Solidbase, detect: solidbase::detect, load: solidbase::load },
    Registered { name: Name::Mintlify, detect: mintlify::detect, load: mintlify::load },
    Registered { name: Name::Vitepress, detect: vitepress::detect, load: vitepress::load },
    Registered { name: Name::Rspress, detect: rspress::detect, load: rspress::load },
    Registered { name: Name::Vocs, detect: vocs::detect, load: vocs::load },
];

impl Name {
    /// The name in `.docslint.toml`.
    pub fn key(self) -> String {
        format!("{self:?}").to_lowercase()
    }

    /// The framework whose files lie directly in `folder`.
    pub fn detect(files: &Files, folder: &str) -> Option<Self> {
        let names = files.names(folder);
        FRAMEWORKS.iter().find(|entry| (entry.detect)(files, folder, &names)).map(|entry| entry.name)
    }
}

/// Reads all that can be known of the site in `folder` without reading a page.
pub fn load(files: &Files, name: Name, folder: &str, keys: &SiteKeys, syntax: SyntaxKeys) -> Result<Setup> {
    let mut loader = Loader::new(files, name, folder, keys);
    loader.profile.own_names = own_names::words(files, folder);
    let entry = FRAMEWORKS.iter().find(|entry| entry.name == name);
    let has_urls = keys.content.is_some() || keys.base.is_some() || keys.mounts.is_some();
    let framework = match entry {
        Some(entry) => (entry.load)(&mut loader),
        None if keys.framework == Some(Name::Plain) && !has_urls => plain::load(&mut loader),
        None => custom::load(&mut loader),
    };
    let (profile, layout) = loader.finish(syntax)?;
    Ok(Setup { profile: profile.into(), layout, framework: framework.into() })
}

/// Whether a file in `folder` whose name starts with `prefix` contains `sign`.
fn config_mentions(files: &Files, folder: &str, names: &[String], prefix: &str, sign: &str) -> bool {
    let mut configs = names.iter().filter(|name| name.starts_with(prefix));
    configs.any(|name| files.read(&path::join(folder, name)).is_ok_and(|file| file.text().contains(sign)))
}

fn depends_on(files: &Files, folder: &str, names: &[String], package: &str) -> bool {
    names.iter().any(|name| name == "package.json")
        && crate::packages::Manifest::read(files, folder).depends_on(package)
}

/// A page's path as a URL path: without its extension or a final `index`.
fn route_of(relative: &str) -> &str {
    without_index(path::without_extension(relative))
}

fn without_index(route: &str) -> &str {
    if path::name(route) == "index" { path::parent(route) } else { route }
}

fn is_group(segment: &str) -> bool {
    segment.starts_with('(') && segment.ends_with(')')
}

fn without_groups(route: &str) -> String {
    route.split('/').filter(|segment| !is_group(segment)).collect::<Vec<_>>().join("/")
}

fn owned(names: &[&str]) -> Vec<String> {
    names.iter().map(|name| (*name).to_owned()).collect()
}
