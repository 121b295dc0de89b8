//! Where files come from. Nothing outside this module touches the file system.

mod disk;
mod files;
pub mod generated;
pub mod git;
mod ignore;
mod overlay;
mod submodules;
pub mod write;

use std::io;

use crate::error::Error;

pub use disk::Disk;
pub use files::Files;
pub use ignore::{git_rules, ignore_rules};
pub use overlay::Overlay;

/// Lists and reads files: the disk, a git tree, the git index, or any of these under edits.
pub trait Source: Send + Sync {
    /// What lies directly in a folder, in any order.
    fn list(&self, folder: &str) -> io::Result<Vec<Entry>>;

    /// A file's bytes. May stop once they exceed [`crate::limits::FILE_BYTES`].
    fn read(&self, path: &str) -> io::Result<Vec<u8>>;

    /// Where a path is with every symbolic link followed. A source that wraps another passes this on.
    fn real_path(&self, _path: &str) -> Option<String> {
        None
    }

    /// `None` outside a repository. A source that wraps another passes this on.
    fn tracking(&self) -> Option<&dyn Tracking> {
        None
    }
}

/// What git knows of a source, beyond its files.
pub trait Tracking {
    /// Whether git tracks this file, or a file in this folder that is not hidden as a `.gitkeep` is.
    fn tracks(&self, path: &str) -> bool;

    /// The text of `.git/info/exclude`.
    fn excludes(&self) -> String;

    fn remotes(&self) -> Remotes;

    /// Why git could not give something that was asked of it. No verdict on the source holds then.
    fn failure(&self) -> Option<Error>;
}

/// Where a repository was cloned from.
#[derive(Default)]
pub struct Remotes {
    /// That of `origin` first.
    pub urls: Vec<String>,
    /// A clone knows it, but the checkout of a CI job seldom does.
    pub default_branch: Option<String>,
}

#[derive(Clone, Debug)]
pub struct Entry {
    pub name: String,
    /// For a symbolic link, the kind of its target.
    pub kind: Kind,
    pub is_link: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    File,
    Folder,
    /// A link to a folder above it. Paths through it exist, but a walk must not follow it.
    Loop,
    /// Something that cannot be opened, and why.
    Unusable(&'static str),
}

const DANGLING: Kind = Kind::Unusable("it is a symbolic link that leads nowhere");
