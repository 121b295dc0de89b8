//! Where files come from. Nothing outside this module touches the file system.

mod disk;
mod files;
pub mod git;
mod overlay;
pub mod write;

use std::io;

pub use disk::Disk;
pub use files::{Files, ignore_rules};
pub use overlay::Overlay;

/// Lists and reads files: the disk, a git tree, the git index, or any of these under edits.
pub trait Source: Send + Sync {
    /// What lies directly in a folder, in any order.
    fn list(&self, folder: &str) -> io::Result<Vec<Entry>>;

    /// A file's bytes. May stop once they exceed [`crate::limits::FILE_BYTES`].
    fn read(&self, path: &str) -> io::Result<Vec<u8>>;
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
