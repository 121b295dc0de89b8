//! The files that a build copies, moves or links, from literal commands in package scripts and Makefiles.

use std::sync::LazyLock;

use regex::Regex;

use crate::packages::Manifest;
use crate::path;
use crate::site::copies::{Copies, Copy};
use crate::source::Files;

const MOST_COPIES: usize = 2_000;

/// Reads the scripts in the site's folder and in those above it.
pub fn copies(files: &Files, site: &str) -> Copies {
    let mut copies = Vec::new();
    for folder in path::ancestors(site).take_while(|folder| path::is_within(folder, files.top())) {
        for script in scripts(files, folder) {
            Shell { files, folder: Some(folder.to_owned()), copies: &mut copies }.run(&script);
        }
    }
    Copies(copies)
}

/// The commands of the package scripts and the Makefile in a folder.
pub fn scripts(files: &Files, folder: &str) -> Vec<String> {
    let manifest = Manifest::read(files, folder);
    let mut scripts: Vec<String> =
        manifest.get("scripts").fields().iter().filter_map(|script| Some(script.value.as_str()?.to_owned())).collect();
    let makefile = path::join(folder, "Makefile");
    if let Some(makefile) = files.is_file(&makefile).then(|| files.read(&makefile).ok()).flatten() {
        // Each line of a recipe runs in a shell of its own.
        let joined = makefile.text().replace("\\\r\n", " ").replace("\\\n", " ");
        let recipes = joined.lines().filter_map(|line| line.strip_prefix('\t'));
        scripts.extend(recipes.map(|line| line.trim_start_matches(['@', '-']).to_owned()));
    }
    scripts
}

struct Shell<'a> {
    files: &'a Files,
    /// `None` after a `cd` to somewhere unknown.
    folder: Option<String>,
    copies: &'a mut Vec<Copy>,
}

impl Shell<'_> {
    fn run(&mut self, script: &str) {
        for command in script.split(['&', '|', ';', '\n']) {
            self.read_node_calls(command);
            let words = shlex::split(command.trim().trim_matches(['(', ')'])).unwrap_or_default();
            let is_runner = |word: &&str| matches!(*word, "npx" | "pnpm" | "yarn" | "exec" | "shx" | "bunx");
            let words = words.iter().map(String::as_str).skip_while(is_runner).filter(|word| !word.starts_with('-'));
            match words.collect::<Vec<_>>()[..] {
                ["cd", folder] => self.folder = self.resolve(folder),
                ["cp" | "mv" | "ln" | "ncp" | "rsync", ref sources @ .., destination] => {
                    sources.iter().for_each(|source| self.add(source, destination));
                }
                _ => {}
            }
        }
    }

    /// `node -e "fs.cpSync('a', 'b')"`
    fn read_node_calls(&mut self, command: &str) {
        static CALL: LazyLock<Regex> = LazyLock::new(|| {
            Regex::new(r#"(?:cp|copy|copyFile)Sync\(\s*['"]([^'"]+)['"]\s*,\s*['"]([^'"]+)['"]"#)
                .expect("a valid pattern")
        });
        if !command.contains("Sync(") {
            return;
        }
        for (_, [source, destination]) in CALL.captures_iter(command).map(|call| call.extract()) {
            if let Some((from, to)) = self.resolve(source).zip(self.resolve(destination)) {
                self.push(from, to);
            }
        }
    }

    fn resolve(&self, written: &str) -> Option<String> {
        let is_literal = !written.contains(['$', '`', '*', '?', '{', '~', ':']) && !written.starts_with('/');
        path::try_join(self.folder.as_deref().filter(|_| is_literal)?, written)
    }

    fn add(&mut self, source: &str, destination: &str) {
        let Some(to) = self.resolve(destination) else { return };
        if let Some((folder, ending)) =
            source.rsplit_once("/*").or(source.strip_suffix("/.").map(|folder| (folder, "")))
        {
            let Some(folder) = self.resolve(folder).filter(|folder| self.files.is_folder(folder)) else { return };
            for name in self.files.names(&folder).iter().filter(|name| name.ends_with(ending)) {
                self.push(path::join(&folder, name), path::join(&to, name));
            }
        } else if let Some(from) = self.resolve(source) {
            // A folder that git ignores may be this very copy, left by an earlier build.
            let goes_inside = destination.ends_with('/') || (self.files.is_folder(&to) && !self.files.is_ignored(&to));
            let to = if goes_inside { path::join(&to, path::name(&from)) } else { to };
            self.push(from, to);
        }
    }

    fn push(&mut self, from: String, to: String) {
        let copy = Copy { from, to };
        if self.copies.len() < MOST_COPIES && copy.from != copy.to && !self.copies.contains(&copy) {
            self.copies.push(copy);
        }
    }
}
