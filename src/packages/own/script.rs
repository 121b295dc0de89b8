//! A module of a JavaScript package: from its manifest's entries to their sources, and what those export.

use std::collections::BTreeSet;

use super::Module;
use crate::data::{Value, js};
use crate::packages::Manifest;
use crate::path;
use crate::source::Files;

const ENTRY_KEYS: [&str; 6] = ["main", "module", "types", "typings", "browser", "source"];
const OUTPUT_FOLDERS: [&str; 9] = ["dist", "build", "lib", "out", "esm", "cjs", "es", "types", "mjs"];
const SOURCE_FOLDERS: [&str; 3] = ["src", "source", ""];
const SOURCE_EXTENSIONS: [&str; 9] = ["ts", "tsx", "mts", "cts", "js", "jsx", "mjs", "cjs", "d.ts"];

pub fn has_entries(manifest: &Manifest) -> bool {
    ENTRY_KEYS.iter().chain(&["exports"]).any(|key| !manifest.get(key).is_absent())
}

pub struct Package<'a> {
    pub files: &'a Files,
    pub name: &'a str,
    pub folder: &'a str,
    pub manifest: &'a Manifest,
}

impl Package<'_> {
    /// `subpath` is `.`, or starts with `./`.
    pub fn module(&self, subpath: &str) -> Module {
        let published = self.manifest.get("publishConfig");
        let maps: Vec<&Value> = [self.manifest.get("exports"), published.get("exports")]
            .into_iter()
            .filter(|map| !map.is_absent())
            .collect();
        let targets: Vec<String> = match (&maps[..], subpath) {
            ([], ".") => {
                ENTRY_KEYS.iter().filter_map(|key| self.manifest.get(key).as_str()).map(str::to_owned).collect()
            }
            // Any file of the built package can be imported.
            ([], _) => return Module::Unknown,
            _ => maps.iter().flat_map(|map| targets_in(map, subpath)).collect(),
        };
        let sources: BTreeSet<String> = targets.iter().filter_map(|target| self.source_of(target)).collect();
        let Some(first) = sources.first() else {
            let is_rewritten =
                !published.get("directory").is_absent() || !self.manifest.get("clean-package").is_absent();
            let is_lost = !is_rewritten && targets.iter().all(|target| self.is_lost(target));
            return if is_lost { Module::Missing { beside: self.listed(&maps) } } else { Module::Unknown };
        };
        // Each condition may have an entry of its own, and the sample does not say which it is for.
        let names: Option<Vec<_>> = sources.iter().map(|source| js::all_exports(self.files, source)).collect();
        names.map_or(Module::Unknown, |names| super::found(self.files, first, names.into_iter().flatten().collect()))
    }

    fn listed(&self, maps: &[&Value]) -> Vec<String> {
        let keys = maps.iter().flat_map(|map| map.fields()).filter_map(|field| field.key.strip_prefix('.'));
        keys.filter(|key| !key.contains('*')).map(|key| format!("{}{key}", self.name)).collect()
    }

    /// Whether the target is a script in a folder of sources, which no build adds to.
    fn is_lost(&self, target: &str) -> bool {
        let file = path::join(self.folder, target);
        target.starts_with("./src/")
            && path::is_script(&file)
            && !self.files.exists(&file)
            && !self.files.matches_ignore_rules(&file)
    }

    /// The source comes before what was built from it, which may be out of date.
    fn source_of(&self, target: &str) -> Option<String> {
        let target = target.trim_start_matches("./");
        if !path::is_script(target) && !path::extension(target).is_empty() {
            return None;
        }
        let stem = path::without_extension(target).trim_end_matches(".d");
        let mut candidates = Vec::new();
        let mut rest = stem;
        while let Some((_, inner)) = rest.split_once('/').filter(|(folder, _)| is_output(folder)) {
            rest = inner;
            candidates.extend(SOURCE_FOLDERS.map(|folder| path::join(&path::join(self.folder, folder), rest)));
        }
        let script_at = |stem: &String| {
            let file = self.files.with_extension(stem, &SOURCE_EXTENSIONS);
            file.or_else(|| self.files.with_extension(&path::join(stem, "index"), &SOURCE_EXTENSIONS))
        };
        let as_written = Some(path::join(self.folder, target)).filter(|file| self.files.is_file(file));
        let source = candidates.iter().find_map(script_at).or(as_written);
        source.or_else(|| script_at(&path::join(self.folder, stem))).filter(|file| !self.files.is_ignored(file))
    }
}

fn is_output(folder: &str) -> bool {
    OUTPUT_FOLDERS.contains(&folder.trim_start_matches(['_', '.']))
}

/// The files that an `exports` map gives for a subpath, under any condition.
fn targets_in(map: &Value, subpath: &str) -> Vec<String> {
    if !map.fields().iter().any(|field| field.key.starts_with('.')) {
        return if subpath == "." { leaves(map) } else { Vec::new() };
    }
    if let Some(exact) = map.field(subpath) {
        return leaves(&exact.value);
    }
    let matches = map.fields().iter().filter_map(|field| {
        // A key that ends with a slash is the older way to write a pattern.
        let (start, end) = field.key.split_once('*').or(field.key.ends_with('/').then_some((&field.key, "")))?;
        Some((start.len(), subpath.strip_prefix(start)?.strip_suffix(end)?, &field.value))
    });
    let Some((_, rest, value)) = matches.max_by_key(|(length, ..)| *length) else { return Vec::new() };
    let filled = |target: String| if target.contains('*') { target.replace('*', rest) } else { target + rest };
    leaves(value).into_iter().map(filled).collect()
}

fn leaves(value: &Value) -> Vec<String> {
    let inner = value.fields().iter().map(|field| &field.value).chain(value.items());
    value.as_str().map(str::to_owned).into_iter().chain(inner.flat_map(leaves)).collect()
}
