//! Imports of what is no file of the site: a package that is not installed, or a module that the framework lacks.

use rustc_hash::FxHashMap;

use crate::packages::{self, Packages, package_of};
use crate::page::links::Import;
use crate::proof;
use crate::site::imports;
use crate::text::quoted;
use crate::{Finding, Site, SitePage, path, suggest};

pub struct Judge<'a> {
    site: &'a Site,
    /// By the folder of a manifest.
    near: FxHashMap<&'a str, Packages<'a>>,
    installed: FxHashMap<(&'a str, &'a str), bool>,
}

fn fits(name: &str, pattern: &str) -> bool {
    pattern.strip_suffix('*').map_or(name == pattern, |start| name.starts_with(start))
}

impl<'a> Judge<'a> {
    pub fn new(site: &'a Site) -> Self {
        Self { site, near: FxHashMap::default(), installed: FxHashMap::default() }
    }

    pub fn check(&mut self, page: &'a SitePage, import: &'a Import) -> Option<Finding> {
        // A partial that nothing shows is never built, and nor is a draft.
        if page.url().is_none() && page.hosts.is_empty() {
            return None;
        }
        self.unknown_module(page, import).or_else(|| self.uninstalled(page, import))
    }

    fn unknown_module(&self, page: &SitePage, import: &Import) -> Option<Finding> {
        let contracts = &self.site.profile().contracts;
        let (rest, folder, known) = contracts
            .folders
            .iter()
            .find_map(|(folder, known)| Some((import.specifier.strip_prefix(folder)?, folder, known)))?;
        let name = rest.split('/').next().filter(|name| !known.iter().any(|pattern| fits(name, pattern)))?;
        let nearest = suggest::nearest(name, known.iter().map(String::as_str).filter(|name| !name.ends_with('*')));
        let help = nearest.map(|nearest| suggest::did_you_mean(&format!("{folder}{}", nearest.name)));
        let finding = page.finding(import.span, format!("the framework has no module {}", quoted(&import.specifier)));
        let finding = finding.label("not found").help(help.unwrap_or_else(|| "name a module that it has".to_owned()));
        Some(finding.judged(proof::judge(&contracts.newer_names, |()| true)))
    }

    fn uninstalled(&mut self, page: &'a SitePage, import: &'a Import) -> Option<Finding> {
        let (site, layout) = (self.site, self.site.layout());
        let package = package_of(imports::path_in(&import.specifier).1);
        let is_brought = layout.brought_packages.as_ref()?.iter().any(|pattern| fits(package, pattern));
        if is_brought || !packages::is_installable(package) || self.is_installed(&layout.folder, package) {
            return None;
        }
        // A page outside the site's folder looks upwards from its own.
        let mut folders = path::ancestors(path::parent(&page.about.path));
        if folders
            .find(|folder| site.files.is_file(&path::join(folder, "package.json")))
            .is_some_and(|own| self.is_installed(own, package))
        {
            return None;
        }
        let declared = self.near.get(&*layout.folder).into_iter().flat_map(Packages::declared);
        let help = suggest::sure(package, declared).map(|nearest| nearest.question());
        let finding = page.finding(import.span, format!("the package {} is not installed", quoted(package)));
        let finding = finding
            .label("in no `package.json` or lockfile")
            .help(help.unwrap_or_else(|| "add it to `package.json`".to_owned()));
        let verdict = proof::judge(&layout.package_openings, |names| {
            names.as_ref().is_none_or(|names| names.contains(package) || names.contains(path::parent(package)))
        });
        Some(finding.group(package).judged(verdict))
    }

    fn is_installed(&mut self, folder: &'a str, package: &'a str) -> bool {
        *self.installed.entry((folder, package)).or_insert_with(|| {
            let packages = self.near.entry(folder).or_insert_with(|| Packages::near(&self.site.files, folder));
            !packages.are_listed() || packages.has(package)
        })
    }
}
