//! What a run is asked about.

use rustc_hash::FxHashSet;

use crate::path;
use crate::source::Files;

#[derive(Clone, Default)]
pub enum Question {
    #[default]
    WholeSite,
    /// These files and folders. Other pages are only indexed.
    About(FxHashSet<String>),
    /// Which URLs the site has.
    Routes,
}

impl Question {
    pub fn about(paths: &[String]) -> Self {
        if paths.is_empty() { Self::WholeSite } else { Self::About(paths.iter().cloned().collect()) }
    }

    pub fn covers(&self, file: &str) -> bool {
        match self {
            Self::WholeSite => true,
            Self::About(paths) => path::ancestors(file).any(|step| paths.contains(step)),
            Self::Routes => false,
        }
    }

    /// Whether no finding outside some pages is wanted. A folder may hold navigation and redirects too.
    pub fn names_only_pages(&self, files: &Files) -> bool {
        match self {
            Self::WholeSite => false,
            Self::About(paths) => paths.iter().all(|path| path::is_markdown(path) && !files.is_folder(path)),
            Self::Routes => true,
        }
    }
}
