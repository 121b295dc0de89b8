//! The working tree, with what a sparse checkout leaves out of it.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use super::git::{Checkout, Tree};
use super::{DANGLING, Entry, Kind, Source, Tracking};
use crate::error::{Error, Result, describe};
use crate::{limits, path};

#[derive(Clone)]
pub struct Disk {
    base: PathBuf,
    pub is_repository: bool,
    checkout: Option<Arc<Checkout>>,
}

impl Disk {
    /// The git repository that holds `inside`, or else its whole file system.
    pub fn around(inside: &Path) -> Self {
        let repository = inside.ancestors().find(|folder| folder.join(".git").exists());
        let base = repository.or(inside.ancestors().last()).unwrap_or(inside);
        let checkout = repository.map(|root| Arc::new(Checkout::at(root)));
        Self { base: base.to_owned(), is_repository: repository.is_some(), checkout }
    }

    /// One folder, with nothing above it.
    pub fn at(base: PathBuf) -> Self {
        Self { base, is_repository: false, checkout: None }
    }

    /// The same working tree, for which `index` says what git tracks.
    pub fn with_index(&self, index: Arc<Tree>) -> Self {
        Self { checkout: Some(Arc::new(Checkout::at(&self.base).with_index(index))), ..self.clone() }
    }

    /// Whether a sparse checkout leaves this file, or something in this folder, off the disk.
    pub fn is_sparse(&self, path: &str) -> bool {
        self.sparse_index(path).is_some()
    }

    fn sparse_index(&self, path: &str) -> Option<Arc<Tree>> {
        self.checkout.as_ref()?.sparse_index(path)
    }

    pub fn working_folder() -> Result<PathBuf> {
        let folder = std::env::current_dir().and_then(|folder| canonical(&folder));
        folder.map_err(|error| Error::new(format!("cannot open the working folder: {}", describe(&error))))
    }

    /// Makes a path from the command line absolute. It need not exist.
    pub fn absolute(working_folder: &Path, given: &Path) -> PathBuf {
        let mut plain = PathBuf::new();
        for component in working_folder.join(given).components() {
            match component {
                Component::ParentDir => drop(plain.pop()),
                Component::CurDir => {}
                other => plain.push(other),
            }
        }
        // Links below the working folder are part of the site; those above it are aliases for it.
        if plain.starts_with(working_folder) {
            return plain;
        }
        let real = plain.ancestors().find_map(|existing| {
            let rest = plain.strip_prefix(existing).ok()?;
            existing
                .is_dir()
                .then(|| canonical(existing).ok())?
                .map(|real| real.components().chain(rest.components()).collect())
        });
        real.unwrap_or(plain)
    }

    pub fn base(&self) -> &Path {
        &self.base
    }

    pub fn locate(&self, path: &str) -> PathBuf {
        self.base.join(path)
    }

    /// The engine's name for an absolute path; `None` outside the base or if it is not UTF-8.
    pub fn name_of(&self, absolute: &Path) -> Option<String> {
        let parts = absolute.strip_prefix(&self.base).ok()?.iter().map(|part| part.to_str());
        Some(parts.collect::<Option<Vec<_>>>()?.join("/"))
    }

    /// Where a path really is, with every symbolic link followed.
    pub fn real_name(&self, path: &str) -> Option<String> {
        self.name_of(&canonical(&self.locate(path)).ok()?)
    }

    pub fn exists(absolute: &Path) -> bool {
        absolute.symlink_metadata().is_ok()
    }

    /// Changes whenever the file or folder does.
    pub fn stamp(&self, path: &str) -> Option<(std::time::SystemTime, u64)> {
        let metadata = self.locate(path).metadata().ok()?;
        Some((metadata.modified().ok()?, metadata.len()))
    }

    fn list_present(&self, folder: &str) -> io::Result<Vec<Entry>> {
        let mut entries = Vec::new();
        for entry in fs::read_dir(self.locate(folder))? {
            let entry = entry?;
            let file_type = entry.file_type()?;
            let (name, kind) = match entry.file_name().into_string() {
                Err(name) => (name.to_string_lossy().into_owned(), Kind::Unusable("its name is not UTF-8")),
                Ok(name) if file_type.is_symlink() => (name, self.kind_of_link(folder, &entry.path())),
                Ok(name) if file_type.is_dir() => (name, Kind::Folder),
                Ok(name) if file_type.is_file() => (name, Kind::File),
                Ok(name) => (name, SPECIAL),
            };
            entries.push(Entry { name, kind, is_link: file_type.is_symlink() });
        }
        Ok(entries)
    }

    fn kind_of_link(&self, folder: &str, link: &Path) -> Kind {
        let Ok(target) = canonical(link) else { return DANGLING };
        if target.is_file() {
            return Kind::File;
        }
        if !target.is_dir() {
            return SPECIAL;
        }
        let above = || path::ancestors(folder).map(|ancestor| self.locate(ancestor));
        let loops = above().any(|ancestor| canonical(&ancestor).is_ok_and(|real| real.starts_with(&target)));
        // Folders that link to each other multiply the walk even without a loop.
        if loops || above().filter(|ancestor| ancestor.is_symlink()).count() >= 2 { Kind::Loop } else { Kind::Folder }
    }
}

const SPECIAL: Kind = Kind::Unusable("it is not a regular file");

/// `fs::canonicalize`, without the verbatim prefix that Windows adds and git does not accept.
fn canonical(path: &Path) -> io::Result<PathBuf> {
    let real = fs::canonicalize(path)?;
    let plain = real.to_str().and_then(|text| text.strip_prefix(r"\\?\")).filter(|rest| !rest.starts_with("UNC"));
    Ok(plain.map(PathBuf::from).unwrap_or(real))
}

impl Source for Disk {
    fn list(&self, folder: &str) -> io::Result<Vec<Entry>> {
        match &self.checkout {
            Some(checkout) => checkout.complete(folder, self.list_present(folder)),
            None => self.list_present(folder),
        }
    }

    fn read(&self, path: &str) -> io::Result<Vec<u8>> {
        let file = match File::open(self.locate(path)) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => {
                return self.sparse_index(path).ok_or(error)?.read(path);
            }
            opened => opened?,
        };
        let most = limits::FILE_BYTES as u64 + 1;
        let mut bytes = Vec::with_capacity(file.metadata()?.len().min(most) as usize + 1);
        file.take(most).read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    fn real_path(&self, path: &str) -> Option<String> {
        self.real_name(path)
    }

    fn tracking(&self) -> Option<&dyn Tracking> {
        Some(self.checkout.as_deref()?)
    }
}
