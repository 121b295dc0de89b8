//! The earlier states that `--since` and `--staged` compare with.

use std::sync::Arc;

use crate::engine::{Cache, Project};
use crate::error::{Error, Result};
use crate::site::Site;
use crate::source::Source;
use crate::source::git::{Repository, Tree};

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
        let (commits, index) = (commits?, index?);
        let bases =
            commits.iter().map(|commit| repository.tree(commit, &index).map(Arc::new)).collect::<Result<_>>()?;
        Ok(Self { index: Arc::new(index), bases })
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

/// `pre-commit run --all-files` has no commit to judge, and must not pass for that reason. Git names
/// the index to its hooks, which tells this from a commit that only rewords a message.
pub fn is_pre_commit_by_hand() -> bool {
    std::env::var_os("PRE_COMMIT").is_some() && std::env::var_os("GIT_INDEX_FILE").is_none()
}
