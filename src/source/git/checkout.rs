//! What git knows of the working tree. It is started only once an answer depends on it, and where it
//! is missing or refuses the repository, nothing counts as tracked.

use std::io;
use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::SystemTime;

use rustc_hash::FxHashSet;

use super::folders::GitFolders;
use super::listing::Listing;
use super::program::Git;
use super::{Repository, Tree};
use crate::error::Error;
use crate::path;
use crate::source::{DANGLING, Entry, Remotes, Source, Tracking};

pub struct Checkout {
    git: Git,
    folders: GitFolders,
    known: Mutex<Option<KnownIndex>>,
}

struct KnownIndex {
    tree: Option<Arc<Tree>>,
    /// The language server outlives many states of the index.
    stamp: Option<(SystemTime, u64)>,
}

impl Checkout {
    pub fn at(root: &Path) -> Self {
        Self { git: Git::at(root), folders: GitFolders::of(root), known: Mutex::default() }
    }

    pub fn with_index(self, index: Arc<Tree>) -> Self {
        *self.known() = Some(KnownIndex { tree: Some(index), stamp: self.folders.index_stamp() });
        self
    }

    fn known(&self) -> MutexGuard<'_, Option<KnownIndex>> {
        self.known.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn index(&self) -> Option<Arc<Tree>> {
        let stamp = Some(self.folders.index_stamp()?);
        let mut known = self.known();
        if known.as_ref().is_none_or(|known| known.stamp != stamp) {
            let repository = Repository::new(self.git.clone());
            let tree = Listing::of_index(&self.git).ok().map(|listing| Arc::new(Tree::new(&repository, listing)));
            *known = Some(KnownIndex { tree, stamp });
        }
        known.as_ref()?.tree.clone()
    }

    /// The index, if a sparse checkout leaves this file, or something in this folder, off the disk.
    pub fn sparse_index(&self, path: &str) -> Option<Arc<Tree>> {
        if !self.folders.may_be_sparse() {
            return None;
        }
        self.index().filter(|index| index.is_sparse(path))
    }

    /// Adds to a folder's entries those that a sparse checkout leaves off the disk.
    pub fn complete(&self, folder: &str, on_disk: io::Result<Vec<Entry>>) -> io::Result<Vec<Entry>> {
        let Some(index) = self.sparse_index("") else { return on_disk };
        let mut entries = match on_disk {
            Err(error) if error.kind() == io::ErrorKind::NotFound && index.is_sparse(folder) => Vec::new(),
            listed => listed?,
        };
        let is_sparse = |entry: &Entry| index.is_sparse(&path::join(folder, &entry.name));
        entries.retain(|entry| entry.kind != DANGLING || !is_sparse(entry));
        let present: FxHashSet<&str> = entries.iter().map(|entry| entry.name.as_str()).collect();
        let mut absent = index.list(folder).unwrap_or_default();
        absent.retain(|entry| !present.contains(entry.name.as_str()) && is_sparse(entry));
        entries.extend(absent);
        Ok(entries)
    }
}

impl Tracking for Checkout {
    fn tracks(&self, path: &str) -> bool {
        self.index().is_some_and(|index| index.tracks(path))
    }

    fn excludes(&self) -> String {
        self.folders.excludes()
    }

    fn remotes(&self) -> Remotes {
        self.folders.remotes()
    }

    fn failure(&self) -> Option<Error> {
        self.known().as_ref()?.tree.as_ref()?.failure()
    }
}
