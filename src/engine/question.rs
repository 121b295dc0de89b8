//! Which pages a run is asked about. The others are only indexed.

use rustc_hash::FxHashSet;

use crate::path;

#[derive(Clone, Default)]
pub enum Question {
    #[default]
    WholeSite,
    /// These files and folders.
    About(FxHashSet<String>),
}

impl Question {
    pub fn about(paths: &[String]) -> Self {
        if paths.is_empty() { Self::WholeSite } else { Self::About(paths.iter().cloned().collect()) }
    }

    pub fn about_no_page() -> Self {
        Self::About(FxHashSet::default())
    }

    pub fn covers(&self, file: &str) -> bool {
        match self {
            Self::WholeSite => true,
            Self::About(paths) => path::ancestors(file).any(|step| paths.contains(step)),
        }
    }
}

/// What is made of one page beyond its entry in the index.
#[derive(Clone, Copy)]
pub struct Work {
    pub runs_page_rules: bool,
    /// Its words are kept, to be compared with those of other pages.
    pub keeps_wording: bool,
}

impl Work {
    pub const ALL: Self = Self { runs_page_rules: true, keeps_wording: true };
}
