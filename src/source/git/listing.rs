//! Which files a commit or the index holds.

use rustc_hash::{FxHashMap, FxHashSet};

use super::program::Git;
use crate::error::{Error, Result};
use crate::path;

#[derive(Clone, PartialEq, Eq)]
pub struct Blob {
    pub mode: Mode,
    pub id: String,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    File,
    Link,
    Submodule,
}

impl Blob {
    fn new(mode: &str, id: &str) -> Self {
        let mode = match mode {
            "120000" => Mode::Link,
            "160000" => Mode::Submodule,
            _ => Mode::File,
        };
        Self { mode, id: id.to_owned() }
    }

    fn is_empty(&self) -> bool {
        const SHA_1: &str = "e69de29bb2d1d6434b8b29ae775ad8c2e48c5391";
        const SHA_256: &str = "473a0f4c3be8a93681a267e3b1e9a7dcda1185436fe141f7749120a303721813";
        self.id == SHA_1 || self.id == SHA_256
    }
}

#[derive(Default)]
pub struct Listing {
    pub blobs: FxHashMap<String, Blob>,
    pub differs_from_disk: FxHashSet<String>,
    /// The files that a sparse checkout leaves off the disk, and the folders above them.
    pub sparse: FxHashSet<String>,
    /// Files that no ignore rule covers, though they are not among the blobs.
    pub also_tracked: FxHashSet<String>,
    /// The first file with a merge conflict.
    pub conflict: Option<String>,
}

impl Listing {
    /// The index, without a look at the working tree.
    pub fn of_index(git: &Git) -> Result<Self> {
        // A plain check comes here too, and must not run a program that the repository's settings name.
        let listed = git.run_with(&["core.fsmonitor="], &["ls-files", "--stage", "-v", "-z"], &[])?;
        let mut listing = Self::default();
        for (about, path) in records(&listed) {
            let [tag, mode, id, stage] = about.split(' ').collect::<Vec<_>>()[..] else { continue };
            if stage != "0" {
                listing.conflict.get_or_insert_with(|| path.to_owned());
            }
            // Git does not compare a file that is marked as sparse or as assumed unchanged.
            if tag != "H" {
                listing.differs_from_disk.insert(path.to_owned());
            }
            if tag.eq_ignore_ascii_case("S") {
                listing.sparse.extend(path::ancestors(path).map(str::to_owned));
            }
            listing.blobs.insert(path.to_owned(), Blob::new(mode, id));
        }
        Ok(listing)
    }

    /// The index as the next commit would hold it.
    pub fn of_staged(git: &Git) -> Result<Self> {
        let arguments = ["diff", "--name-status", "--no-renames", "--ignore-submodules", "--no-relative", "-z"];
        let (listing, modified) = std::thread::scope(|scope| {
            let modified = scope.spawn(|| git.run(&arguments));
            (Self::of_index(git), modified.join())
        });
        // The first error says why git refuses a repository. `git diff` would only print its usage.
        let mut listing = listing?;
        let modified = modified.map_err(|_| Error::new("cannot run git"))??;
        let (mut intended, mut empty_and_deleted) = (Vec::new(), Vec::new());
        let mut fields = modified.split('\0');
        while let (Some(status), Some(path)) = (fields.next(), fields.next()) {
            match status {
                "A" => intended.push(path),
                "D" if listing.blobs.get(path).is_some_and(Blob::is_empty) => empty_and_deleted.push(path),
                _ => {}
            }
            listing.differs_from_disk.insert(path.to_owned());
        }
        // `git add --intent-to-add` leaves an entry that no commit will hold.
        for path in intended.into_iter().chain(only_intended(git, empty_and_deleted)?) {
            listing.blobs.remove(path);
            listing.also_tracked.insert(path.to_owned());
        }
        Ok(listing)
    }

    /// Files that `index` does not have in the same form count as different on disk.
    pub fn of_commit(git: &Git, commit: &str, index: &Listing) -> Result<Self> {
        let mut listing = Self {
            differs_from_disk: index.differs_from_disk.clone(),
            sparse: index.sparse.clone(),
            ..Self::default()
        };
        for (about, path) in records(&git.run(&["ls-tree", "-r", "-z", "--full-tree", commit])?) {
            let [mode, _, id] = about.split(' ').collect::<Vec<_>>()[..] else { continue };
            let blob = Blob::new(mode, id);
            if index.blobs.get(path) != Some(&blob) {
                listing.differs_from_disk.insert(path.to_owned());
            }
            listing.blobs.insert(path.to_owned(), blob);
        }
        Ok(listing)
    }
}

fn records(listed: &str) -> impl Iterator<Item = (&str, &str)> {
    listed.split('\0').filter_map(|record| record.split_once('\t'))
}

/// Once its file is deleted, an intended entry looks like a staged empty file in all but this comparison.
fn only_intended<'a>(git: &Git, mut paths: Vec<&'a str>) -> Result<Vec<&'a str>> {
    if paths.is_empty() {
        return Ok(paths);
    }
    let nothing = git.run(&["hash-object", "-t", "tree", "--stdin"])?;
    let staged =
        git.run(&["diff-index", "--cached", "--ita-invisible-in-index", "--name-only", "-z", nothing.trim()])?;
    let staged: FxHashSet<&str> = staged.split('\0').collect();
    paths.retain(|path| !staged.contains(path));
    Ok(paths)
}
