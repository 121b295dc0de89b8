//! The lockfiles of npm, pnpm, Yarn and Bun. They run to megabytes, so they are searched and not parsed.

use std::sync::Arc;

use memchr::memmem;

use super::release::{Release, Version};
use crate::path;
use crate::source::Files;
use crate::text::SourceFile;

const NAMES: [&str; 6] =
    ["pnpm-lock.yaml", "package-lock.json", "npm-shrinkwrap.json", "yarn.lock", "bun.lock", "bun.lockb"];
/// An entry's version stands within this many bytes of its name.
const ENTRY_BYTES: usize = 1 << 10;

pub struct Lockfiles {
    texts: Vec<Arc<SourceFile>>,
    /// One is binary, or too large.
    has_unread: bool,
}

impl Lockfiles {
    pub fn read<'a>(files: &Files, folders: impl Iterator<Item = &'a str>) -> Self {
        let paths = folders.flat_map(|folder| NAMES.map(|name| path::join(folder, name)));
        let read: Vec<_> = paths.filter(|file| files.is_file(file)).map(|file| files.read(&file).ok()).collect();
        Self { has_unread: read.iter().any(Option::is_none), texts: read.into_iter().flatten().collect() }
    }

    pub fn may_have(&self, package: &str) -> bool {
        self.has_unread || self.texts.iter().any(|file| entries(file.text(), package).next().is_some())
    }

    pub fn versions(&self, package: &str) -> Vec<Version> {
        self.texts.iter().flat_map(|file| versions_in(&file.path, file.text(), package)).collect()
    }
}

/// For each place where the name stands whole: what is before it, and the start of what follows.
fn entries<'a>(text: &'a str, package: &'a str) -> impl Iterator<Item = (&'a str, &'a str)> {
    memmem::find_iter(text.as_bytes(), package).filter_map(move |at| {
        let (before, after) = (&text[..at], &text[at + package.len()..]);
        let starts = before.is_empty()
            || before.ends_with(['\n', ' ', '"', '\''])
            || before.ends_with(" /")
            || before.ends_with("node_modules/");
        let ends = after.starts_with(['@', '"', '\'', ':', '/']);
        (starts && ends).then(|| (before, &after[..after.floor_char_boundary(ENTRY_BYTES)]))
    })
}

fn versions_in(file: &str, text: &str, package: &str) -> Vec<Version> {
    let after_key = |entry: &str| {
        let (_, rest) = entry.split_once(" version").or(entry.split_once("\"version"))?;
        Release::version(rest.trim_start_matches(['"', ':', ' ']))
    };
    let version = |(before, after): (&str, &str)| match path::extension(file) {
        "json" if before.ends_with("node_modules/") && after.starts_with('"') => after_key(after),
        "json" => None,
        _ if path::name(file) == "yarn.lock" => after_key(after.strip_prefix('@')?),
        _ => Release::version(after.strip_prefix(['@', '/'])?),
    };
    entries(text, package).filter_map(version).collect()
}

#[cfg(test)]
mod tests {
    use super::versions_in;

    #[test]
    fn every_format_gives_the_version_of_that_package_alone() {
        for (file, text) in [
            ("pnpm-lock.yaml", "packages:\n  kite@2.5.1:\n  '@big/kite@9.0.0':\n  kite-reel@8.0.0:\n"),
            ("pnpm-lock.yaml", "packages:\n  /kite/2.5.1:\n  /@big/kite/9.0.0:\n"),
            ("package-lock.json", "{ \"kite\": \"^2.0.0\", \"node_modules/kite\": {\n \"version\": \"2.5.1\" } }"),
            ("yarn.lock", "# v1\nkite@^2.0.0:\n  version \"2.5.1\"\n\nbig-kite@^9.0.0:\n  version \"9.0.0\"\n"),
            ("yarn.lock", "# v4\n\"kite@npm:^2.0.0\":\n  version: 2.5.1\n"),
            ("bun.lock", "{ \"kite\": [\"kite@2.5.1\", \"\", {}] }"),
        ] {
            assert_eq!(versions_in(file, text, "kite"), [(2, 5)], "{text}");
        }
    }
}
