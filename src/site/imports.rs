//! Which file each import or include names.

use std::sync::{Mutex, PoisonError};

use rustc_hash::FxHashMap;

use super::layout::Layout;
use crate::data::js;
use crate::page::facts::Facts;
use crate::page::links::{Import, ImportKind};
use crate::page::specifiers;
use crate::path;
use crate::proof::Verdict;
use crate::source::Files;
use crate::text::SourceFile;

#[derive(Clone, Debug, PartialEq)]
pub enum Imported {
    /// Markdown that is shown as part of the page.
    Markdown(String),
    File(String),
    /// The path at which the file was sought.
    Missing(String, Verdict),
    /// A package.
    Unknown,
}

impl Imported {
    pub fn markdown(&self) -> Option<&str> {
        if let Self::Markdown(file) = self { Some(file) } else { None }
    }

    pub fn file(&self) -> Option<&str> {
        if let Self::Markdown(file) | Self::File(file) = self { Some(file) } else { None }
    }
}

/// The path in `!!loader!./file.js?raw`, and where it starts.
pub fn path_in(specifier: &str) -> (usize, &str) {
    let start = specifier.rfind('!').map_or(0, |at| at + 1);
    (start, specifier[start..].split('?').next().unwrap_or_default())
}

#[derive(Clone, Copy)]
pub struct Importer<'a> {
    pub files: &'a Files,
    pub layout: &'a Layout,
}

impl Importer<'_> {
    pub fn resolve_all(self, facts: &Facts) -> Vec<Imported> {
        facts.body.imports.iter().map(|import| self.resolve(&facts.file.path, import)).collect()
    }

    fn modules(self, importer: &str, specifier: &str) -> Vec<String> {
        let mut paths = self.layout.aliases.candidates(importer, specifier);
        let real = path::is_dotted(specifier).then(|| self.files.behind_link(importer)).flatten();
        paths.extend(real.map(|real| path::join(path::parent(&real), specifier)));
        paths
    }

    /// Where the build may get the files at these paths from.
    fn sources(self, paths: Vec<String>) -> Vec<String> {
        let layout = self.layout;
        let moved: Vec<String> = paths.iter().filter_map(|path| layout.copies.as_built(&layout.folder, path)).collect();
        paths.into_iter().map(|path| layout.source_of(self.files, path)).chain(moved).collect()
    }

    pub fn resolve(self, importer: &str, import: &Import) -> Imported {
        let Self { files, layout } = self;
        let written = path_in(&import.specifier).1;
        let (candidates, is_shown) = match &import.kind {
            ImportKind::Module => (self.modules(importer, written), written == import.specifier),
            ImportKind::Include { folder: Some(folder), as_code } => (
                [folder.clone(), format!("_{folder}")]
                    .map(|folder| path::join(&path::join(&layout.folder, &folder), written))
                    .into(),
                !as_code,
            ),
            ImportKind::Include { folder: None, as_code } => {
                (vec![path::join(path::parent(importer), written)], !as_code)
            }
        };
        let candidates = self.sources(candidates);
        let find = |candidate: &String| match import.kind {
            ImportKind::Include { as_code: true, .. } => files.is_file(candidate).then(|| candidate.clone()),
            _ => js::find_module(files, candidate),
        };
        let is_installed = |candidate: &String| candidate.split('/').any(|name| name == "node_modules");
        let judge = |candidate: &String| {
            ["", ".ts", ".js"].map(|ending| layout.judge_file(files, &format!("{candidate}{ending}")))
        };
        match (candidates.iter().find_map(find), candidates.first()) {
            (Some(file), _) if is_shown && path::is_markdown(&file) => Imported::Markdown(file),
            (Some(file), _) => Imported::File(file),
            (None, _) if import.kind == ImportKind::Module && layout.aliases.may_be_package(written) => {
                Imported::Unknown
            }
            (None, Some(sought)) if !candidates.iter().any(is_installed) => {
                Imported::Missing(sought.clone(), candidates.iter().flat_map(judge).fold(Verdict::Proven, Verdict::and))
            }
            (None, _) => Imported::Unknown,
        }
    }
}

/// Tells without parsing which pages may show other Markdown.
pub struct MarkdownImports<'a> {
    importer: Importer<'a>,
    include_marks: &'a [&'a str],
    /// Whether each specifier that has been looked up names Markdown. A relative one comes with its folder.
    known: Mutex<FxHashMap<String, bool>>,
}

impl<'a> MarkdownImports<'a> {
    pub fn new(importer: Importer<'a>, include_marks: &'a [&'a str]) -> Self {
        Self { importer, include_marks, known: Mutex::default() }
    }

    /// False only if the page surely shows none. Code samples count too.
    pub fn may_be_in(&self, page: &SourceFile) -> bool {
        let is_markdown = |specifier| self.names_markdown(&page.path, specifier);
        self.include_marks.iter().any(|mark| page.text().contains(mark))
            || specifiers::possible(page.text()).is_none_or(|specifiers| specifiers.into_iter().any(is_markdown))
    }

    fn names_markdown(&self, page: &str, specifier: &str) -> bool {
        let known = || self.known.lock().unwrap_or_else(PoisonError::into_inner);
        // Pages share the answer with their neighbours, unless one is a link to another folder.
        let start = if self.importer.files.is_link(page) { page } else { path::parent(page) };
        let folder = if path::is_dotted(specifier) { start } else { "" };
        let key = [folder, specifier].join("\0");
        if let Some(&is_markdown) = known().get(&key) {
            return is_markdown;
        }
        let candidates = self.importer.sources(self.importer.modules(page, specifier));
        let found = candidates.iter().find_map(|candidate| js::find_module(self.importer.files, candidate));
        let is_markdown = found.is_some_and(|file| path::is_markdown(&file));
        known().insert(key, is_markdown);
        is_markdown
    }
}
