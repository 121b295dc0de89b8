//! Files that stand elsewhere during the build than in the repository.

use crate::path;
use crate::source::Files;

#[derive(Clone, Default)]
pub struct Copies(pub Vec<Copy>);

#[derive(Clone, PartialEq)]
pub struct Copy {
    pub from: String,
    pub to: String,
}

impl Copies {
    /// The file in the repository that the build finds at `path`. That is `path` itself if no copy explains it.
    ///
    /// `site` is the site's folder. If its files are copied out and built there, it also sees what lies there.
    pub fn source_of(&self, files: &Files, site: &str, path: String) -> String {
        let is_source = |path: &str| files.exists(path) && !files.is_ignored(path);
        if self.0.is_empty() || is_source(&path) {
            return path;
        }
        let moved = self.as_built(site, &path);
        let originals = [Some(&path), moved.as_ref()].into_iter().flatten().flat_map(|path| self.originals(path));
        let found = moved.iter().cloned().chain(originals).find(|candidate| is_source(candidate));
        found.unwrap_or(path)
    }

    /// Where a path in the site's folder is during the build, if the site's config is copied to another folder.
    pub fn as_built(&self, site: &str, path: &str) -> Option<String> {
        let moves_config =
            |copy: &&Copy| path::parent(&copy.from) == site && path::stem(&copy.from).ends_with(".config");
        let home = path::parent(&self.0.iter().find(moves_config)?.to);
        Some(path::join(home, path::below(path, site)?)).filter(|moved| moved != path)
    }

    /// Whether a copy puts a file at `path`, or may, since its own source is made by the build.
    pub fn may_make(&self, files: &Files, path: &str) -> bool {
        let is_made = |copy: &Copy| {
            let Some(rest) = path::below(path, &copy.to) else { return false };
            files.exists(&path::join(&copy.from, rest)) || (!files.exists(&copy.from) && !files.exists(&copy.to))
        };
        self.0.iter().any(is_made)
    }

    fn originals(&self, path: &str) -> impl Iterator<Item = String> {
        self.0.iter().filter_map(move |copy| Some(path::join(&copy.from, path::below(path, &copy.to)?)))
    }

    /// The files that become a host's `_redirects`.
    pub fn redirect_files(&self) -> Vec<String> {
        self.0.iter().filter(|copy| path::name(&copy.to) == "_redirects").map(|copy| copy.from.clone()).collect()
    }
}
