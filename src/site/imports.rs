//! Which file each import or include names.

use std::sync::PoisonError;

use super::doubt::Wanted;
use super::{PageId, Site, SitePage};
use crate::data::js;
use crate::page::facts::Facts;
use crate::page::links::{Import, ImportKind};
use crate::page::specifiers;
use crate::path;
use crate::text::SourceFile;

#[derive(Clone, Debug, PartialEq)]
pub enum Imported {
    /// Markdown that is shown as part of the page.
    Markdown(String),
    File(String),
    /// The path at which the file was sought.
    Missing(String),
    /// A package, or a file that the build makes.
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

impl SitePage {
    /// The Markdown files that the page shows inside itself.
    pub(super) fn shown_files(&self) -> impl Iterator<Item = &str> {
        self.imports.get().into_iter().flatten().filter_map(Imported::markdown)
    }
}

impl Site {
    /// One for each of the page's imports.
    pub(crate) fn imports_of<'a>(&self, page: &'a SitePage) -> &'a [Imported] {
        page.imports.get_or_init(|| self.resolve_imports(&page.facts))
    }

    pub(super) fn resolve_imports(&self, facts: &Facts) -> Vec<Imported> {
        let resolve = |import| self.resolve_import(&facts.file.path, import);
        let imports: Vec<Imported> = facts.body.imports.iter().map(resolve).collect();
        let shows_markdown = || imports.iter().any(|imported| imported.markdown().is_some());
        debug_assert!(
            !shows_markdown() || self.may_show_markdown(&facts.file),
            "a missed import in {}",
            facts.file.path
        );
        imports
    }

    /// False only if the page surely shows no other Markdown. It takes no parsing, and so counts code samples too.
    pub(super) fn may_show_markdown(&self, page: &SourceFile) -> bool {
        let is_markdown = |specifier| self.names_markdown(&page.path, specifier);
        self.framework().include_marks().iter().any(|mark| page.text().contains(mark))
            || specifiers::possible(page.text()).is_none_or(|specifiers| specifiers.into_iter().any(is_markdown))
    }

    fn names_markdown(&self, importer: &str, specifier: &str) -> bool {
        let known = || self.markdown_specifiers.lock().unwrap_or_else(PoisonError::into_inner);
        let folder = if path::is_dotted(specifier) { path::parent(importer) } else { "" };
        let key = [folder, specifier].join("\0");
        if let Some(&is_markdown) = known().get(&key) {
            return is_markdown;
        }
        let candidates = self.sources(self.layout().aliases.candidates(importer, specifier));
        let found = candidates.iter().find_map(|candidate| js::find_module(&self.files, candidate));
        let is_markdown = found.is_some_and(|file| path::is_markdown(&file));
        known().insert(key, is_markdown);
        is_markdown
    }

    /// Where the build may get the files at these paths from.
    fn sources(&self, paths: Vec<String>) -> Vec<String> {
        let layout = self.layout();
        let moved: Vec<String> = paths.iter().filter_map(|path| layout.copies.as_built(&layout.folder, path)).collect();
        paths.into_iter().map(|path| layout.source_of(&self.files, path)).chain(moved).collect()
    }

    pub(crate) fn resolve_import(&self, importer: &str, import: &Import) -> Imported {
        let (layout, files) = (self.layout(), &self.files);
        let written = path_in(&import.specifier).1;
        let (candidates, is_shown) = match &import.kind {
            ImportKind::Module => (layout.aliases.candidates(importer, written), written == import.specifier),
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
        let is_unknowable = |candidate: &String| {
            candidate.split('/').any(|name| name == "node_modules")
                || ["", ".ts", ".js"]
                    .iter()
                    .any(|ending| self.doubt_about(Wanted::File(&format!("{candidate}{ending}"))).is_some())
        };
        match (candidates.iter().find_map(find), candidates.first()) {
            (Some(file), _) if is_shown && path::is_markdown(&file) => Imported::Markdown(file),
            (Some(file), _) => Imported::File(file),
            (None, _) if import.kind == ImportKind::Module && layout.aliases.may_be_package(written) => {
                Imported::Unknown
            }
            (None, Some(sought)) if !candidates.iter().any(is_unknowable) => Imported::Missing(sought.clone()),
            (None, _) => Imported::Unknown,
        }
    }

    pub(crate) fn partials_of(&self, page: PageId) -> impl Iterator<Item = PageId> {
        self.page(page).shown_files().filter_map(|file| self.page_id(file))
    }

    /// A page, and every page that shows it, directly or through other partials.
    pub(crate) fn with_hosts(&self, page: PageId) -> Vec<PageId> {
        let (mut found, mut seen) = (vec![page], rustc_hash::FxHashSet::from_iter([page]));
        let mut next = 0;
        while let Some(&current) = found.get(next) {
            found.extend(self.page(current).hosts.iter().filter(|host| seen.insert(**host)));
            next += 1;
        }
        found
    }
}
