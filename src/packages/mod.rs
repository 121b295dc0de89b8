//! Which packages a site installs, and in which versions.

mod lockfile;
mod manifest;
pub mod own;
mod release;

use std::sync::OnceLock;

use self::lockfile::Lockfiles;
pub use self::manifest::Manifest;
pub use self::release::{Release, Version};
use crate::data;
use crate::path;
use crate::source::Files;

/// What the manifests and lockfiles from one folder up to the project's root say.
pub struct Packages<'a> {
    files: &'a Files,
    /// Each with its folder, the nearest first.
    manifests: Vec<(String, Manifest)>,
    lockfiles: OnceLock<Lockfiles>,
    /// Every manifest of the project. Package managers hoist what any of them installs.
    workspace: OnceLock<Vec<Manifest>>,
}

impl<'a> Packages<'a> {
    pub fn near(files: &'a Files, folder: &str) -> Self {
        let folders = path::ancestors(folder).take_while(|folder| path::is_within(folder, files.top()));
        let manifests = folders
            .filter(|folder| files.is_file(&path::join(folder, "package.json")))
            .map(|folder| (folder.to_owned(), Manifest::read(files, folder)));
        Self { files, manifests: manifests.collect(), lockfiles: OnceLock::new(), workspace: OnceLock::new() }
    }

    /// What the nearest manifest to name a package asks for.
    pub fn range(&self, package: &str) -> Option<&str> {
        self.manifests.iter().find_map(|(_, manifest)| manifest.range(package))
    }

    /// `None` if no manifest names the package, or nothing gives its version.
    pub fn release(&self, package: &str) -> Option<Release> {
        let written = self.range(package)?;
        let range = match written.strip_prefix("catalog:") {
            Some(catalog) => self.in_catalog(catalog, package).unwrap_or_default(),
            None => written.to_owned(),
        };
        // It is a folder or another package, so what is locked under this name is something else.
        if range.contains(':') {
            return None;
        }
        let accepted = Release::of_range(&range);
        let locked = self.lockfiles().versions(package).into_iter();
        let newest = locked.filter(|version| accepted.is_none_or(|accepted| accepted.includes(*version))).max();
        newest.map(Release::exactly).or(accepted)
    }

    /// pnpm and Yarn keep catalogs in a file of their own, and Bun in the root's manifest.
    fn in_catalog(&self, catalog: &str, package: &str) -> Option<String> {
        let look_up = |holder: &data::Value| {
            let named = holder.get("catalogs").get(if catalog.is_empty() { "default" } else { catalog }).get(package);
            let unnamed = holder.get("catalog").get(package).as_str().filter(|_| matches!(catalog, "" | "default"));
            named.as_str().or(unnamed).map(str::to_owned)
        };
        let mut candidates = self.manifests.iter().flat_map(|(folder, _)| {
            ["pnpm-workspace.yaml", ".yarnrc.yml", "package.json"].map(|name| path::join(folder, name))
        });
        candidates.find_map(|file| {
            let holder = data::load(self.files, &file).ok()?;
            look_up(&holder).or_else(|| look_up(holder.get("workspaces")))
        })
    }

    fn lockfiles(&self) -> &Lockfiles {
        self.lockfiles.get_or_init(|| Lockfiles::read(self.files, self.manifests.iter().map(|(folder, _)| &**folder)))
    }

    /// Without a manifest, something else installs the packages.
    pub fn are_listed(&self) -> bool {
        self.manifests.iter().any(|(_, manifest)| manifest.dependencies().next().is_some())
    }

    pub fn has(&self, package: &str) -> bool {
        self.manifests.iter().any(|(_, manifest)| manifest.brings(package))
            || self.lockfiles().may_have(package)
            || self.workspace().iter().any(|manifest| manifest.brings(package))
    }

    pub fn declared(&self) -> impl Iterator<Item = &str> {
        self.manifests.iter().flat_map(|(_, manifest)| manifest.dependencies())
    }

    fn workspace(&self) -> &[Manifest] {
        self.workspace.get_or_init(|| {
            let manifests =
                self.files.walk(self.files.top()).into_iter().filter(|file| path::name(file) == "package.json");
            manifests.map(|file| Manifest::read(self.files, path::parent(&file))).collect()
        })
    }
}

/// `name` in `name/module`.
pub fn package_of(specifier: &str) -> &str {
    let end = specifier.match_indices('/').nth(usize::from(specifier.starts_with('@')));
    end.map_or(specifier, |(at, _)| &specifier[..at])
}

/// Whether a registry could have a package of this name, and Node.js does not.
pub fn is_installable(package: &str) -> bool {
    const BUILT_IN: &str = "assert buffer child_process crypto events fs http https module net os path perf_hooks \
                            process querystring readline stream string_decoder timers tty url util vm zlib";
    let is_name = |name: &str| {
        name.starts_with(|c: char| c.is_ascii_alphanumeric())
            && name.bytes().all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'-' | b'_' | b'.'))
    };
    match package.strip_prefix('@') {
        Some(scoped) => scoped.split_once('/').is_some_and(|(scope, name)| is_name(scope) && is_name(name)),
        None => is_name(package) && BUILT_IN.split(' ').all(|module| module != package),
    }
}
