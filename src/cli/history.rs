//! The earlier states that `--since` and `--staged` compare with.

use std::sync::Arc;

use crate::engine::{Cache, Project};
use crate::error::{Error, Result};
use crate::site::Site;
use crate::source::git::{Repository, Tree};
use crate::source::{Disk, Files, Source, Tracking};

/// The states that the present one is compared with.
pub struct History {
    pub index: Arc<Tree>,
    bases: Vec<Arc<Tree>>,
}

impl History {
    pub fn read(repository: &Repository, since: Option<&str>) -> Result<Self> {
        let (index, commits) = std::thread::scope(|scope| {
            let commits = scope.spawn(|| {
                since.map_or_else(
                    || Ok(repository.parents()),
                    |reference| repository.merge_base(reference).map(|base| vec![base]),
                )
            });
            (repository.index(), commits.join().unwrap_or_else(|_| Err(Error::new("cannot run git"))))
        });
        let (mut index, commits) = (index?, commits?);
        // `--since` reads the working tree, where the markers are a finding if they are in a page.
        if let Some(path) = index.conflict().filter(|_| since.is_none()) {
            return Err(Error::new(format!("`{path}` has a merge conflict")).help("resolve it and stage the file"));
        }
        let bases: Vec<_> =
            commits.iter().map(|commit| repository.tree(commit, &index).map(Arc::new)).collect::<Result<_>>()?;
        for base in &bases {
            index.count_as_tracked(deleted_despite_ignore_rules(base, &index));
        }
        Ok(Self { index: Arc::new(index), bases })
    }

    /// The state to check.
    pub fn present(&self, disk: &Disk, is_staged: bool) -> Arc<dyn Source> {
        let index = Arc::clone(&self.index);
        if is_staged { index } else { Arc::new(disk.with_index(index)) }
    }

    /// Fails if git could not give something that was read from any of the states.
    pub fn require_whole(&self) -> Result<()> {
        self.index.failure().map_or(Ok(()), Err)
    }

    pub fn trees(&self) -> impl Iterator<Item = &Arc<Tree>> {
        std::iter::once(&self.index).chain(&self.bases)
    }

    pub fn has_nothing_staged(&self) -> bool {
        match &self.bases[..] {
            [] => self.index.is_empty(),
            [head] => head.is_same_as(&self.index),
            _ => false,
        }
    }

    /// Indexes each base, parsing only the pages that differ from those in `cache`.
    pub fn index_bases(&self, project: &Project, cache: &Cache, is_staged: bool) -> Vec<Vec<Site>> {
        let index = |base: &Arc<Tree>| {
            let mut cache = cache.clone();
            cache.keep_only(
                |path| if is_staged { base.is_same_in(&self.index, path) } else { base.is_same_on_disk(path) },
            );
            project.index_earlier(Arc::clone(base) as Arc<dyn Source>, &mut cache).ok()
        };
        // A base whose configuration is broken excuses nothing, and must not block its own repair.
        self.bases.iter().filter_map(index).collect()
    }
}

/// No build brings these back. A file that the change deletes and only now ignores is left to the build.
fn deleted_despite_ignore_rules(base: &Arc<Tree>, index: &Tree) -> Vec<String> {
    let files = Files::new(Arc::clone(base) as Arc<dyn Source>, "");
    base.deleted_in(index).filter(|path| files.matches_ignore_rules(path)).map(str::to_owned).collect()
}

/// `pre-commit run --all-files` has no commit to judge, and must not pass for that reason. Git names
/// the index to its hooks, which tells this from a commit that only rewords a message.
pub fn is_pre_commit_by_hand() -> bool {
    std::env::var_os("PRE_COMMIT").is_some() && std::env::var_os("GIT_INDEX_FILE").is_none()
}
