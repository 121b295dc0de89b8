//! The site's own components and templates. They are read only when something misses.

use std::sync::{Arc, LazyLock, Mutex, OnceLock, PoisonError};

use rayon::prelude::*;
use regex::Regex;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::data::js;
use crate::path;
use crate::source::Files;

const FOLDERS: [&str; 10] =
    ["src", "app", "components", "layouts", "_layouts", "_includes", "templates", "theme", "themes", "overrides"];
const MOST_FILES: usize = 2_000;

pub struct Code {
    files: Arc<Files>,
    folder: String,
    ids: OnceLock<FxHashSet<String>>,
    /// What each component that has been read puts before a link.
    prefixes: Mutex<FxHashMap<String, Vec<String>>>,
}

impl Code {
    pub fn new(files: &Arc<Files>, folder: &str) -> Self {
        Self { files: Arc::clone(files), folder: folder.to_owned(), ids: OnceLock::new(), prefixes: Mutex::default() }
    }

    pub fn link_prefixes(&self, component: &str) -> Vec<String> {
        let mut known = self.prefixes.lock().unwrap_or_else(PoisonError::into_inner);
        let read = || {
            let survey = path::is_script(component).then(|| js::survey(&self.files, component).ok()).flatten();
            survey.map(|survey| survey.link_prefixes).unwrap_or_default()
        };
        known.entry(component.to_owned()).or_insert_with(read).clone()
    }

    pub fn has_id(&self, id: &str) -> bool {
        // Not under the lock: a thread that waits for parallel work takes up other links, and would come back here.
        if self.ids.get().is_none() {
            let _ = self.ids.set(self.ids_in_templates().iter().map(|id| id.to_lowercase()).collect());
        }
        self.ids.get().is_some_and(|ids| ids.contains(&id.to_lowercase()))
    }

    fn ids_in_templates(&self) -> Vec<String> {
        let files = FOLDERS.iter().flat_map(|folder| self.files.walk(&path::join(&self.folder, folder)));
        let files: Vec<String> = files.filter(|file| is_template(file)).take(MOST_FILES).collect();
        let sources = files.par_iter().filter_map(|file| self.files.decode(file).ok());
        sources.flat_map_iter(|source| ids_in(source.text())).collect()
    }
}

fn is_template(file: &str) -> bool {
    path::is_component(file) || matches!(path::extension(file), "html" | "njk" | "liquid")
}

fn ids_in(source: &str) -> Vec<String> {
    static ID: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(r"(?-u:\bid|[a-z]Id) *[=:]([^>\n]{1,120})").expect("a valid pattern"));
    let mut ids = Vec::new();
    for (_, [value]) in ID.captures_iter(source).map(|found| found.extract()) {
        // After a literal value, the next quotes are another attribute's.
        let most = if value.trim_start().starts_with(['"', '\'']) { 1 } else { 2 };
        ids.extend(value.split(['"', '\'']).skip(1).step_by(2).take(most).map(str::to_owned));
    }
    ids
}
