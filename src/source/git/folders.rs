//! What a repository's own folder tells without the cost of starting git.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use crate::source::Remotes;

#[derive(Debug)]
pub struct GitFolders {
    /// That of this working tree.
    own: PathBuf,
    /// The one that all linked working trees share.
    common: PathBuf,
}

impl GitFolders {
    pub fn of(root: &Path) -> Self {
        let dot_git = root.join(".git");
        // In a submodule or a linked working tree, `.git` is a file that names the folder.
        let own = match text_of(&dot_git).strip_prefix("gitdir:") {
            Some(named) => root.join(named.trim()),
            None => dot_git,
        };
        let common = own.join(text_of(&own.join("commondir")).trim());
        Self { own, common }
    }

    pub fn excludes(&self) -> String {
        text_of(&self.common.join("info/exclude"))
    }

    pub fn remotes(&self) -> Remotes {
        let (config, mut section, mut urls) = (text_of(&self.common.join("config")), "", Vec::new());
        for line in config.lines().map(str::trim) {
            let url = line.split_once('=').filter(|(key, _)| key.trim() == "url").map(|(_, url)| url.trim().to_owned());
            match url {
                Some(url) if section == "[remote \"origin\"]" => urls.insert(0, url),
                Some(url) if section.starts_with("[remote ") => urls.push(url),
                _ if line.starts_with('[') => section = line,
                _ => {}
            }
        }
        let head = text_of(&self.common.join("refs/remotes/origin/HEAD"));
        Remotes { urls, default_branch: head.trim().strip_prefix("ref: refs/remotes/origin/").map(str::to_owned) }
    }

    /// The patterns stay behind when a sparse checkout is turned off.
    pub fn may_be_sparse(&self) -> bool {
        self.own.join("info/sparse-checkout").exists()
    }

    pub fn is_partial_clone(&self) -> bool {
        let Ok(packs) = fs::read_dir(self.common.join("objects/pack")) else { return false };
        packs.flatten().any(|pack| pack.path().extension().is_some_and(|extension| extension == "promisor"))
    }

    /// Changes whenever the index does.
    pub fn index_stamp(&self) -> Option<(SystemTime, u64)> {
        let metadata = self.own.join("index").metadata().ok()?;
        Some((metadata.modified().ok()?, metadata.len()))
    }
}

/// Empty for anything but a readable file.
fn text_of(file: &Path) -> String {
    let bytes = if file.is_file() { fs::read(file).unwrap_or_default() } else { Vec::new() };
    String::from_utf8_lossy(&bytes).into_owned()
}
