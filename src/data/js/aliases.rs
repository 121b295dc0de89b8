//! Which file an import names: relative paths, and aliases from `tsconfig.json`.

use crate::data::{Value, json};
use crate::path;
use crate::source::Files;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Aliases {
    /// A pattern with at most one `*`, and the paths that it stands for.
    patterns: Vec<(String, Vec<String>)>,
}

impl Aliases {
    /// Reads `compilerOptions.paths` from the nearest `tsconfig.json` or `jsconfig.json`.
    pub fn near(files: &Files, folder: &str) -> Self {
        let folders = path::ancestors(folder).take_while(|folder| path::is_within(folder, files.top()));
        let mut configs =
            folders.flat_map(|folder| ["tsconfig.json", "jsconfig.json"].map(|name| path::join(folder, name)));
        configs
            .find(|config| files.is_file(config))
            .and_then(|config| Self::read(files, &config, 0))
            .unwrap_or_default()
    }

    fn read(files: &Files, config: &str, depth: usize) -> Option<Self> {
        let value = json::parse_loosely(&files.read(config).ok()?).ok()?;
        let options = value.get("compilerOptions");
        if options.get("paths").is_absent() && depth < 8 {
            let parents = value.get("extends").one_or_many().iter().rev().filter_map(|parent| parent.as_str());
            let mut parents =
                parents.filter_map(|parent| find_module(files, &path::join(path::parent(config), parent)));
            if let Some(inherited) = parents.find_map(|parent| Self::read(files, &parent, depth + 1)) {
                return Some(inherited);
            }
        }
        let base = path::join(path::parent(config), options.get("baseUrl").as_str().unwrap_or("."));
        let targets = |paths: &Value| paths.strings().map(|target| path::join(&base, target)).collect();
        let mut patterns: Vec<_> =
            options.get("paths").fields().iter().map(|field| (field.key.clone(), targets(&field.value))).collect();
        // With `baseUrl`, a bare name may be a path from there.
        if !options.get("baseUrl").is_absent() {
            patterns.insert(0, ("*".to_owned(), vec![path::join(&base, "*")]));
        }
        (!patterns.is_empty()).then_some(Self { patterns })
    }

    /// Adds an alias that the framework defines, such as `@site/`.
    pub fn add(&mut self, prefix: &str, folder: &str) {
        self.patterns.push((format!("{prefix}*"), vec![path::join(folder, "*")]));
    }

    /// The paths that an import may name, before extensions are tried. Empty for a package.
    pub fn candidates(&self, importer: &str, specifier: &str) -> Vec<String> {
        if path::is_dotted(specifier) {
            return vec![path::join(path::parent(importer), specifier)];
        }
        let matches = self.patterns.iter().filter_map(|(pattern, targets)| match pattern.split_once('*') {
            Some((prefix, suffix)) => {
                Some((prefix.len(), specifier.strip_prefix(prefix)?.strip_suffix(suffix)?, targets))
            }
            None => (pattern == specifier).then_some((usize::MAX, "", targets)),
        });
        let Some((_, rest, targets)) = matches.max_by_key(|(length, ..)| *length) else { return Vec::new() };
        targets.iter().map(|target| path::join("", &target.replacen('*', rest, 1))).collect()
    }

    /// Whether a package could have this name too, as under the aliases `*` and `@*`.
    pub fn may_be_package(&self, specifier: &str) -> bool {
        let is_specific = |pattern: &str| {
            pattern.split('*').next().is_some_and(|prefix| !matches!(prefix, "" | "@") && specifier.starts_with(prefix))
        };
        !path::is_dotted(specifier) && !self.patterns.iter().any(|(pattern, _)| is_specific(pattern))
    }

    /// The ways to name `target` through an alias.
    pub fn spellings(&self, target: &str) -> Vec<String> {
        let pairs =
            self.patterns.iter().flat_map(|(pattern, targets)| targets.iter().map(move |folder| (pattern, folder)));
        pairs
            .filter_map(|(pattern, folder)| {
                Some(pattern.replacen('*', target.strip_prefix(folder.strip_suffix('*')?)?, 1))
            })
            .collect()
    }
}

/// The file that a bundler would load for `path`, trying extensions and `index` files.
pub fn find_module(files: &Files, path: &str) -> Option<String> {
    const IMPLIED: [&str; 15] =
        ["ts", "tsx", "js", "jsx", "mts", "mjs", "cts", "cjs", "json", "mdx", "md", "astro", "vue", "svelte", "d.ts"];
    if files.is_file(path) {
        return Some(path.to_owned());
    }
    // TypeScript sources are imported under the names of their output.
    let bare = if path::is_script(path) { path::without_extension(path) } else { path };
    files
        .with_extension(bare, &IMPLIED)
        .or_else(|| files.with_extension(&path::join(path, "index"), &IMPLIED))
        .or_else(|| Some(path::join(path, "package.json")).filter(|manifest| files.is_file(manifest)))
}
