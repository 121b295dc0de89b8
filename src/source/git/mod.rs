//! What is read through the `git` program.

mod checkout;
mod folders;
mod listing;
mod objects;
mod program;
mod tree;

use std::io;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

pub(super) use self::checkout::Checkout;
use self::listing::Listing;
use self::objects::Objects;
use self::program::Git;
pub use self::tree::Tree;
use super::Disk;
use crate::error::{Error, Result};

#[derive(Clone)]
pub struct Repository {
    git: Git,
    objects: Arc<OnceLock<Result<Mutex<Objects>>>>,
    /// The first thing that git could not give. Submodules share it.
    failure: Arc<OnceLock<Error>>,
}

impl Repository {
    /// `needed_by` names the flag or command, for the error outside a repository.
    pub fn open(disk: &Disk, needed_by: &str) -> Result<Self> {
        if !disk.is_repository {
            return Err(Error::new(format!("`{needed_by}` needs a git repository, and this folder is not in one")));
        }
        Ok(Self::new(Git::at(disk.base())))
    }

    fn new(git: Git) -> Self {
        Self { git, objects: Arc::default(), failure: Arc::default() }
    }

    fn submodule(&self, path: &str) -> Self {
        Self { failure: Arc::clone(&self.failure), ..Self::new(self.git.of_submodule(path)) }
    }

    fn commit(&self, name: &str) -> Option<String> {
        let found =
            self.git.run(&["rev-parse", "--verify", "--quiet", "--end-of-options", &format!("{name}^{{commit}}")]);
        found.ok().map(|id| id.trim().to_owned())
    }

    /// What the next commit builds on: nothing at first, and both sides during a merge.
    pub fn parents(&self) -> Vec<String> {
        ["HEAD", "MERGE_HEAD"].into_iter().filter_map(|name| self.commit(name)).collect()
    }

    pub fn merge_base(&self, reference: &str) -> Result<String> {
        if let Ok(id) = self.git.run(&["merge-base", "--end-of-options", reference, "HEAD"]) {
            return Ok(id.trim().to_owned());
        }
        let is_shallow = self.git.run(&["rev-parse", "--is-shallow-repository"])?.trim() == "true";
        let (problem, remedy) = match self.commit(reference) {
            Some(_) => {
                (format!("`{reference}` and HEAD share no commit"), "name the branch that this one started from")
            }
            None => (
                format!("git knows no commit named `{reference}`"),
                "fetch it first; in CI a branch is usually `origin/NAME`",
            ),
        };
        if !is_shallow {
            return Err(Error::new(problem).help(remedy));
        }
        Err(Error::new(format!("{problem} in this shallow clone")).help(
            "deepen it with `git fetch --unshallow origin '+refs/heads/*:refs/remotes/origin/*'`, \
             or set `fetch-depth: 0` on GitHub or `GIT_DEPTH: 0` on GitLab",
        ))
    }

    /// The folder in which git looks for hooks, which `core.hooksPath` may set.
    pub fn hooks_folder(&self) -> Result<std::path::PathBuf> {
        Ok(self.git.root.join(self.git.run(&["rev-parse", "--git-path", "hooks"])?.trim_end_matches(['\r', '\n'])))
    }

    pub fn index(&self) -> Result<Tree> {
        Ok(Tree::new(self, Listing::of_staged(&self.git)?))
    }

    pub fn tree(&self, commit: &str, index: &Tree) -> Result<Tree> {
        Ok(Tree::new(self, Listing::of_commit(&self.git, commit, &index.listing)?))
    }

    fn unpack<'a>(&self, path: &str, id: &'a str, companions: impl Fn() -> Vec<&'a str>) -> io::Result<Vec<u8>> {
        let failed = |error: &Error| {
            self.fail(error.clone());
            io::Error::other("git does not have its content")
        };
        let objects = self.objects.get_or_init(|| Objects::open(&self.git).map(Mutex::new));
        let mut objects = objects.as_ref().map_err(failed)?.lock().unwrap_or_else(PoisonError::into_inner);
        // A remote that cannot be reached is not tried again for each file.
        if let Some(error) = self.failure.get() {
            return Err(failed(error));
        }
        objects.read(path, id, companions).map_err(|error| failed(&error))
    }

    fn fail(&self, error: Error) {
        self.failure.get_or_init(|| error);
    }
}
