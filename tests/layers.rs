//! The code runs one way: each top-level module uses only those before it.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use regex::Regex;

/// From the bottom up, as `docs/development.md` shows them.
const LAYERS: &str = "limits guard path url forge text suggest error proof finding source data globs packages shape parse page \
                      redirects site relocate hosts frameworks rule rules config engine fix mv report lsp cli invariants";

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn rust_files(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| rust_files(&entry.unwrap().path())).collect(),
        Err(_) if path.extension().is_some_and(|extension| extension == "rs") => vec![path.to_owned()],
        Err(_) => Vec::new(),
    }
}

/// The first name of each path that starts at the crate's root. `depth` is how many `super`s lead there.
fn names_at_root(source: &str, depth: usize) -> Vec<String> {
    let code: Vec<&str> = source.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
    let code = code.join("\n");
    // Inside a test module, `super` is the file itself.
    let outside_tests = code.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let by_super = Regex::new(&format!(r"[^:]\b(?:super::){{{depth}}}(\w+|\{{[^;]+)")).unwrap();
    let by_crate = Regex::new(r"\bcrate::(\w+|\{[^;]+)").unwrap();
    let inner_path = Regex::new(r"::(\{[^}]*\}|\w+)").unwrap();
    let mut names = Vec::new();
    for found in by_crate.captures_iter(&code).chain(by_super.captures_iter(outside_tests)) {
        let heads = inner_path.replace_all(&found[1], "");
        let words = heads.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty());
        names.extend(words.map(str::to_owned));
    }
    names
}

/// The module that a name at the root stands for: itself, or the one that `lib.rs` exports it from.
fn home_of<'a>(name: &'a str, lib: &'a str) -> &'a str {
    let mut exports = lib.lines().filter_map(|line| line.strip_prefix("pub use ")?.split_once("::"));
    let export = exports.find(|(_, items)| items.split([' ', ',', '{', '}', ';', ':']).any(|item| item == name));
    export.filter(|_| name.starts_with(char::is_uppercase)).map_or(name, |(module, _)| module)
}

fn upward_uses(module: &str, source: &str, depth: usize) -> Vec<String> {
    let lib = fs::read_to_string(root().join("src/lib.rs")).unwrap();
    let rank = |name: &str| LAYERS.split_whitespace().position(|layer| layer == name);
    let own = rank(module).unwrap_or_else(|| panic!("`{module}` has no place in the layers"));
    let mut names = names_at_root(source, depth);
    names.retain(|name| rank(home_of(name, &lib)).is_some_and(|used| used > own));
    names
}

#[test]
fn each_module_uses_only_those_below_it() {
    let mut faults = Vec::new();
    for file in [root().join("src"), root().join("rules")].iter().flat_map(|folder| rust_files(folder)) {
        let name = file.strip_prefix(root().join("src")).or(file.strip_prefix(root())).unwrap().with_extension("");
        let steps: Vec<&str> = name.iter().map(|step| step.to_str().unwrap()).filter(|step| *step != "mod").collect();
        if !matches!(steps[0], "lib" | "main") {
            let used = upward_uses(steps[0], &fs::read_to_string(&file).unwrap(), steps.len());
            faults.extend(used.iter().map(|used| format!("{} uses `{used}`", name.display())));
        }
    }
    assert_eq!(faults, [""; 0]);
}

#[test]
fn every_way_to_name_a_higher_module_is_noticed() {
    let source = "use crate::{path, config::{Config, file}, Rule, Span};\n\
                  use super::super::engine::Cache;\n\
                  use super::cli;\n\
                  fn f() { crate::fix::run() }";
    assert_eq!(upward_uses("site", source, 2), ["config", "Rule", "fix", "engine"]);
}

#[test]
fn the_manual_shows_the_same_order() {
    let manual = fs::read_to_string(root().join("docs/development.md")).unwrap();
    let drawn = manual.split("```text").nth(1).unwrap().split("```").next().unwrap();
    let drawn: Vec<&str> = drawn.split(|c: char| !c.is_alphabetic()).filter(|name| !name.is_empty()).collect();
    assert_eq!(drawn, LAYERS.split_whitespace().collect::<Vec<_>>());
}

/// The modules beside a file that it names. `folder` is the name of the module that holds them.
fn siblings_used(source: &str, folder: &str) -> Vec<String> {
    let from_root = Regex::new(&format!(r"\bcrate::(\w+::)*{folder}::")).unwrap();
    let as_siblings = from_root.replace_all(source, "super::").replace("crate::", "");
    names_at_root(&as_siblings, 1)
}

/// Takes away each module that uses none of the rest, until only those on or above a circle are left.
fn in_circles(mut uses: BTreeMap<String, Vec<String>>) -> Vec<String> {
    loop {
        let left: Vec<String> = uses.keys().cloned().collect();
        uses.retain(|name, used| used.iter().any(|other| other != name && left.contains(other)));
        if uses.len() == left.len() {
            return left;
        }
    }
}

#[test]
fn the_files_of_the_site_index_form_no_circle() {
    for folder in ["src/site", "src/redirects"].map(|folder| root().join(folder)) {
        let name_of = |path: &Path| path.file_stem().unwrap().to_str().unwrap().to_owned();
        let mut uses = BTreeMap::new();
        for module in fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().path()) {
            let mut used = Vec::new();
            for file in rust_files(&module) {
                let source = fs::read_to_string(&file).unwrap();
                let is_nested = file.parent() != Some(&folder) && name_of(&file) != "mod";
                let source =
                    if is_nested { source.replace("super::super::", "^").replace("super::", "") } else { source };
                used.extend(siblings_used(&source.replace('^', "super::"), &name_of(&folder)));
            }
            // What `mod.rs` defines or passes on has a capital, and would be a way round.
            let through_parent =
                |name: String| if name.starts_with(char::is_uppercase) { "mod".to_owned() } else { name };
            uses.insert(name_of(&module), used.into_iter().map(through_parent).collect::<Vec<_>>());
        }
        let all: Vec<String> = uses.keys().cloned().collect();
        uses.insert("mod".to_owned(), all);
        assert_eq!(in_circles(uses), [""; 0], "in {}", folder.display());
    }
}

#[test]
fn a_circle_is_noticed() {
    let sources = [("a", "use super::b::B;"), ("b", "use crate::site::a::A;"), ("c", "use crate::path;")];
    let uses = sources.map(|(name, source)| (name.to_owned(), siblings_used(source, "site")));
    assert_eq!(in_circles(uses.into()), ["a", "b"]);
}

#[test]
fn the_site_index_and_the_pages_name_no_framework() {
    let names = "(?i)docusaurus|starlight|nextra|fumadocs|mintlify|solidbase|vitepress|rspress|vocs|gatsby";
    let names = Regex::new(names).unwrap();
    for file in ["src/site", "src/page"].iter().flat_map(|folder| rust_files(&root().join(folder))) {
        let source = fs::read_to_string(&file).unwrap();
        assert_eq!(names.find(&source).map(|found| found.as_str()), None, "in {}", file.display());
    }
}
