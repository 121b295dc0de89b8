//! Sources that remember what was read from them, to tell later whether it changed.

use std::collections::BTreeMap;
use std::io;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::SystemTime;

use rustc_hash::FxHashMap;

use crate::source::{Disk, Entry, Source, Tracking};

type Stamp = Option<(SystemTime, u64)>;

/// The disk. A path is stamped before it is read, so a write during a check is not missed.
pub struct WatchedDisk {
    disk: Disk,
    stamps: Mutex<FxHashMap<String, Stamp>>,
}

impl WatchedDisk {
    pub fn new(disk: Disk) -> Arc<Self> {
        Arc::new(Self { disk, stamps: Mutex::default() })
    }

    fn watch(&self, path: &str) {
        let stamp = self.disk.stamp(path);
        self.stamps.lock().unwrap_or_else(PoisonError::into_inner).entry(path.to_owned()).or_insert(stamp);
    }

    /// The files and folders that changed since they were read. Each is named once.
    pub fn take_changes(&self) -> Vec<String> {
        let mut stamps = self.stamps.lock().unwrap_or_else(PoisonError::into_inner);
        stamps.extract_if(|path, stamp| self.disk.stamp(path) != *stamp).map(|(path, _)| path).collect()
    }

    pub fn has_read(&self, path: &str) -> bool {
        self.stamps.lock().unwrap_or_else(PoisonError::into_inner).contains_key(path)
    }
}

impl Source for WatchedDisk {
    fn list(&self, folder: &str) -> io::Result<Vec<Entry>> {
        self.watch(folder);
        self.disk.list(folder)
    }

    fn read(&self, path: &str) -> io::Result<Vec<u8>> {
        self.watch(path);
        self.disk.read(path)
    }

    fn real_path(&self, path: &str) -> Option<String> {
        self.disk.real_path(path)
    }

    fn tracking(&self) -> Option<&dyn Tracking> {
        self.disk.tracking()
    }
}

pub type Contents = BTreeMap<String, Vec<u8>>;

/// Keeps a copy of each file that is read.
pub struct Recorder {
    under: Arc<dyn Source>,
    contents: Mutex<Contents>,
}

impl Recorder {
    pub fn new(under: Arc<dyn Source>) -> Arc<Self> {
        Arc::new(Self { under, contents: Mutex::default() })
    }

    pub fn contents(&self) -> Contents {
        self.contents.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }
}

impl Source for Recorder {
    fn list(&self, folder: &str) -> io::Result<Vec<Entry>> {
        self.under.list(folder)
    }

    fn read(&self, path: &str) -> io::Result<Vec<u8>> {
        let bytes = self.under.read(path)?;
        self.contents.lock().unwrap_or_else(PoisonError::into_inner).insert(path.to_owned(), bytes.clone());
        Ok(bytes)
    }

    fn real_path(&self, path: &str) -> Option<String> {
        self.under.real_path(path)
    }

    fn tracking(&self) -> Option<&dyn Tracking> {
        self.under.tracking()
    }
}
