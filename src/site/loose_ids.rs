//! The ids in what any page may show without importing it: the site's components, templates and unclaimed partials.

use std::sync::LazyLock;

use rayon::prelude::*;
use regex::Regex;

use super::Site;
use crate::path;

const FOLDERS: [&str; 10] =
    ["src", "app", "components", "layouts", "_layouts", "_includes", "templates", "theme", "themes", "overrides"];
const MOST_FILES: usize = 2_000;

impl Site {
    pub(crate) fn has_loose_id(&self, id: &str) -> bool {
        // Not under the lock: a thread that waits for parallel work takes up other links, and would come back here.
        if self.loose_ids.get().is_none() {
            let ids = self.ids_in_partials().chain(self.ids_in_templates());
            let _ = self.loose_ids.set(ids.map(|id| id.to_lowercase()).collect());
        }
        self.loose_ids.get().is_some_and(|ids| ids.contains(&id.to_lowercase()))
    }

    fn ids_in_partials(&self) -> impl Iterator<Item = String> {
        let unclaimed = self.page_ids().filter(|&id| self.page(id).about.is_partial && self.page(id).hosts.is_empty());
        unclaimed.flat_map(|id| self.anchors(id).ids.keys().cloned())
    }

    fn ids_in_templates(&self) -> Vec<String> {
        let files = FOLDERS.iter().flat_map(|folder| self.files.walk(&path::join(&self.layout().folder, folder)));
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
