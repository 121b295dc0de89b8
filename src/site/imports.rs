//! Which file each import or include names.

use super::doubt::Wanted;
use super::{PageId, Site};
use crate::data::js;
use crate::page::links::{Import, ImportKind};
use crate::path;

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

impl Site {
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
        let moved = candidates.iter().filter_map(|candidate| layout.copies.as_built(&layout.folder, candidate));
        let sources = candidates.iter().map(|candidate| layout.source_of(files, candidate.clone()));
        let candidates: Vec<String> = sources.chain(moved).collect();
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
        self.page(page).imports.iter().filter_map(|imported| self.page_id(imported.markdown()?))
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
