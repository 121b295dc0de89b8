//! A commit or the index as a source.

use std::io;
use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use super::Repository;
use super::folders::GitFolders;
use super::listing::{Blob, Listing, Mode};
use crate::error::Error;
use crate::path;
use crate::source::{DANGLING, Disk, Entry, Kind, Remotes, Source, Tracking};

/// Files that equal the working tree are read from disk, which is several times faster than unpacking them.
pub struct Tree {
    repository: Repository,
    disk: Disk,
    pub(super) listing: Listing,
    folders: FxHashMap<String, Vec<String>>,
    /// Each is opened when a path first leads into it.
    submodules: FxHashMap<String, OnceLock<Submodule>>,
}

enum Submodule {
    /// As of the commit that this tree records.
    Recorded(Box<Tree>),
    /// It lacks that commit, which is no part of the change.
    OnDisk,
    Absent,
}

enum Location<'a> {
    Tracked(String),
    InSubmodule(&'a Tree, String),
    InAbsentSubmodule,
    /// Reached by a link out of the repository, for one.
    OnDisk,
}

impl Tree {
    pub(super) fn new(repository: &Repository, listing: Listing) -> Self {
        let mut folders: FxHashMap<String, Vec<String>> = FxHashMap::from_iter([(String::new(), Vec::new())]);
        let mut submodules = FxHashMap::default();
        for (file, blob) in &listing.blobs {
            if blob.mode == Mode::Submodule {
                submodules.insert(file.clone(), OnceLock::new());
            }
            for step in path::ancestors(file) {
                let name = path::name(step).to_owned();
                if let Some(names) = folders.get_mut(path::parent(step)) {
                    names.push(name);
                    break;
                }
                folders.insert(path::parent(step).to_owned(), vec![name]);
            }
        }
        let disk = Disk::at(repository.git.root.clone());
        Self { repository: repository.clone(), disk, listing, folders, submodules }
    }

    pub fn is_empty(&self) -> bool {
        self.listing.blobs.is_empty()
    }

    pub fn is_same_as(&self, other: &Tree) -> bool {
        self.listing.blobs == other.listing.blobs
    }

    pub fn is_same_on_disk(&self, path: &str) -> bool {
        self.file(path).is_some() && !self.listing.differs_from_disk.contains(path)
    }

    pub fn is_same_in(&self, other: &Tree, path: &str) -> bool {
        self.file(path).is_some_and(|blob| other.file(path) == Some(blob))
    }

    /// The first file with a merge conflict.
    pub fn conflict(&self) -> Option<&str> {
        self.listing.conflict.as_deref()
    }

    /// The files that `later` no longer has.
    pub fn deleted_in(&self, later: &Tree) -> impl Iterator<Item = &str> {
        self.listing.blobs.keys().map(String::as_str).filter(|path| !later.listing.blobs.contains_key(*path))
    }

    /// Keeps the ignore rules from covering these paths.
    pub fn count_as_tracked(&mut self, paths: Vec<String>) {
        self.listing.also_tracked.extend(paths);
    }

    /// Whether a sparse checkout leaves this file, or something in this folder, off the disk.
    pub(in crate::source) fn is_sparse(&self, path: &str) -> bool {
        let sparse = &self.listing.sparse;
        if sparse.is_empty() {
            return false;
        }
        sparse.contains(path) || matches!(self.locate(path), Some(Location::Tracked(real)) if sparse.contains(&real))
    }

    fn file(&self, path: &str) -> Option<&Blob> {
        self.listing.blobs.get(path).filter(|blob| blob.mode == Mode::File)
    }

    fn unpack(&self, path: &str) -> io::Result<Vec<u8>> {
        let blob = self.listing.blobs.get(path).ok_or(io::ErrorKind::IsADirectory)?;
        self.repository.unpack(path, &blob.id, || self.likely_read_with(path))
    }

    /// The blobs worth fetching along with one: all that the change touched, and of the rest of a
    /// sparse checkout, which may be huge, those of the same sort.
    fn likely_read_with(&self, path: &str) -> Vec<&str> {
        let is_alike = |other: &str| {
            (path::is_markdown(path) && path::is_markdown(other))
                || path::name(path) == path::name(other)
                || path::parent(path) == path::parent(other)
        };
        let is_likely = |other: &str, mode| match mode {
            Mode::Link => true,
            Mode::Submodule => false,
            Mode::File if self.is_same_on_disk(other) || !may_be_read(other) => false,
            Mode::File => !self.listing.sparse.contains(other) || is_alike(other),
        };
        let likely = self.listing.blobs.iter().filter(|(other, blob)| is_likely(other, blob.mode));
        likely.map(|(_, blob)| blob.id.as_str()).collect()
    }

    fn open_submodule(&self, path: &str, commit: &str) -> Submodule {
        if !Disk::exists(&self.disk.locate(path).join(".git")) {
            return Submodule::Absent;
        }
        let inner = self.repository.submodule(path);
        match Listing::of_commit(&inner.git, commit, &Listing::default()) {
            Ok(listing) => return Submodule::Recorded(Box::new(Tree::new(&inner, listing))),
            Err(_) if !self.listing.differs_from_disk.contains(path) => {}
            Err(error) if error.help.is_some() => self.repository.fail(error),
            Err(_) => self.repository.fail(
                Error::new(format!("the submodule `{path}` lacks the commit that it had before the change"))
                    .help(format!("run `git fetch origin {commit}` in it")),
            ),
        }
        Submodule::OnDisk
    }

    fn locate_in_submodule(&self, submodule: &str, commit: &str, rest: &str) -> Option<Location<'_>> {
        match self.submodules.get(submodule)?.get_or_init(|| self.open_submodule(submodule, commit)) {
            Submodule::Recorded(tree) => Some(Location::InSubmodule(tree, rest.to_owned())),
            Submodule::OnDisk => Some(Location::OnDisk),
            Submodule::Absent => rest.is_empty().then_some(Location::InAbsentSubmodule),
        }
    }

    /// Follows the symbolic links in a path.
    fn locate(&self, path: &str) -> Option<Location<'_>> {
        let mut current = path.to_owned();
        for _ in 0..16 {
            if self.folders.contains_key(&current) {
                return Some(Location::Tracked(current));
            }
            let (step, blob) =
                path::ancestors(&current).find_map(|step| Some((step, self.listing.blobs.get(step)?)))?;
            let rest = path::below(&current, step)?;
            match blob.mode {
                Mode::File => return rest.is_empty().then(|| Location::Tracked(current.clone())),
                Mode::Submodule => return self.locate_in_submodule(step, &blob.id, rest),
                Mode::Link => {}
            }
            let target = String::from_utf8(self.unpack(step).ok()?).ok()?;
            match path::try_join(path::parent(step), &format!("{target}/{rest}")) {
                Some(next) if !target.starts_with('/') => current = next,
                _ => return Some(Location::OnDisk),
            }
        }
        None
    }

    fn entry(&self, folder: &str, real_folder: &str, name: &str) -> Entry {
        let path = path::join(real_folder, name);
        let mode = self.listing.blobs.get(&path).map(|blob| blob.mode);
        let kind = match mode {
            Some(Mode::File) => Kind::File,
            None | Some(Mode::Submodule) => Kind::Folder,
            Some(Mode::Link) => self.kind_of_target(folder, &path),
        };
        Entry { name: name.to_owned(), kind, is_link: mode == Some(Mode::Link) }
    }

    /// `folder` is where a walk met the link.
    fn kind_of_target(&self, folder: &str, link: &str) -> Kind {
        let is_above = |target: &str| {
            path::ancestors(folder).any(
                |step| matches!(self.locate(step), Some(Location::Tracked(real)) if path::is_within(&real, target)),
            )
        };
        let kind_in = |source: &dyn Source, path: &str| {
            let listed = source.list(path::parent(path)).unwrap_or_default();
            listed.iter().find(|entry| entry.name == path::name(path)).map_or(DANGLING, |entry| entry.kind)
        };
        match self.locate(link) {
            Some(Location::Tracked(target)) if self.listing.blobs.contains_key(&target) => Kind::File,
            Some(Location::Tracked(target)) if is_above(&target) => Kind::Loop,
            Some(Location::InSubmodule(tree, target)) if !target.is_empty() => kind_in(tree, &target),
            Some(Location::Tracked(_) | Location::InSubmodule(..) | Location::InAbsentSubmodule) => Kind::Folder,
            Some(Location::OnDisk) => kind_in(&self.disk, link),
            None => DANGLING,
        }
    }
}

/// Whether a check may want the content. Of an image, say, it needs only the name.
fn may_be_read(file: &str) -> bool {
    const DATA: [&str; 11] = ["", "json", "jsonc", "json5", "yml", "yaml", "toml", "txt", "html", "astro", "vue"];
    path::is_markdown(file) || path::is_script(file) || DATA.contains(&path::extension(file))
}

impl Source for Tree {
    fn list(&self, folder: &str) -> io::Result<Vec<Entry>> {
        match self.locate(folder).ok_or(io::ErrorKind::NotFound)? {
            Location::OnDisk => self.disk.list(folder),
            Location::InSubmodule(tree, inner) => tree.list(&inner),
            Location::InAbsentSubmodule => Ok(Vec::new()),
            Location::Tracked(real) => {
                let names = self.folders.get(&real).ok_or(io::ErrorKind::NotADirectory)?;
                Ok(names.iter().map(|name| self.entry(folder, &real, name)).collect())
            }
        }
    }

    fn read(&self, path: &str) -> io::Result<Vec<u8>> {
        match self.locate(path).ok_or(io::ErrorKind::NotFound)? {
            Location::OnDisk => self.disk.read(path),
            Location::InSubmodule(tree, inner) => tree.read(&inner),
            Location::InAbsentSubmodule => Err(io::ErrorKind::IsADirectory.into()),
            Location::Tracked(real) if self.is_same_on_disk(&real) => self.disk.read(&real),
            Location::Tracked(real) => self.unpack(&real),
        }
    }

    fn real_path(&self, path: &str) -> Option<String> {
        if let Location::Tracked(real) = self.locate(path)? { Some(real) } else { self.disk.real_path(path) }
    }

    fn tracking(&self) -> Option<&dyn Tracking> {
        Some(self)
    }
}

impl Tracking for Tree {
    fn tracks(&self, path: &str) -> bool {
        if self.listing.blobs.contains_key(path) || self.listing.also_tracked.contains(path) {
            return true;
        }
        match self.locate(path) {
            Some(Location::InSubmodule(tree, inner)) => tree.tracks(&inner),
            Some(Location::Tracked(real)) => match self.folders.get(&real) {
                Some(names) => names.iter().any(|name| !name.starts_with('.') && self.tracks(&path::join(&real, name))),
                None => true,
            },
            Some(Location::OnDisk | Location::InAbsentSubmodule) | None => false,
        }
    }

    fn excludes(&self) -> String {
        GitFolders::of(self.disk.base()).excludes()
    }

    fn remotes(&self) -> Remotes {
        GitFolders::of(self.disk.base()).remotes()
    }

    fn failure(&self) -> Option<Error> {
        self.repository.failure.get().cloned()
    }
}
