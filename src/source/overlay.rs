//! A source under edits that exist only in memory.

use std::collections::BTreeMap;
use std::io;
use std::sync::Arc;

use super::{Entry, Kind, Source, Tracking};
use crate::path;

#[derive(Clone)]
pub struct Overlay {
    under: Arc<dyn Source>,
    changes: BTreeMap<String, Change>,
}

#[derive(Clone)]
enum Change {
    Written(Arc<[u8]>),
    MovedFrom(String),
    Removed,
}

impl Overlay {
    pub fn new(under: Arc<dyn Source>) -> Self {
        Self { under, changes: BTreeMap::new() }
    }

    pub fn write(&mut self, path: &str, bytes: &[u8]) {
        self.changes.insert(path.to_owned(), Change::Written(bytes.into()));
    }

    /// Moves a file, or all that is in a folder.
    pub fn rename_all(&mut self, from: &str, to: &str) {
        if let Ok(entries) = self.list(from) {
            for entry in entries.iter().filter(|entry| entry.kind != Kind::Loop) {
                self.rename_all(&path::join(from, &entry.name), &path::join(to, &entry.name));
            }
            // A link to a folder above is not followed, and an empty folder has no file to go by.
            self.changes.insert(from.to_owned(), Change::Removed);
            return;
        }
        let earlier = self.changes.insert(from.to_owned(), Change::Removed);
        self.changes.insert(to.to_owned(), earlier.unwrap_or_else(|| Change::MovedFrom(from.to_owned())));
    }

    /// Shows the underlying file again.
    pub fn revert(&mut self, path: &str) {
        self.changes.remove(path);
    }
}

impl Source for Overlay {
    fn list(&self, folder: &str) -> io::Result<Vec<Entry>> {
        let prefix = if folder.is_empty() { String::new() } else { format!("{folder}/") };
        let changes = self.changes.range(prefix.clone()..);
        let mut touched: BTreeMap<&str, Option<Kind>> = BTreeMap::new();
        for (rest, change) in changes.map_while(|(path, change)| Some((path.strip_prefix(&prefix)?, change))) {
            match (rest.split_once('/'), change) {
                (Some((name, _)), Change::Removed) if touched.contains_key(name) => None,
                (Some((name, _)), _) => touched.insert(name, Some(Kind::Folder)),
                (None, Change::Removed) => touched.insert(rest, None),
                (None, _) => touched.insert(rest, Some(Kind::File)),
            };
        }
        let mut entries = match self.under.list(folder) {
            Err(_) if !touched.is_empty() => Vec::new(),
            listed => listed?,
        };
        for (name, kind) in touched {
            let old = entries.iter().position(|entry| entry.name == name).map(|at| entries.swap_remove(at));
            let is_link = old.is_some_and(|entry| entry.is_link);
            let is_emptied = |&kind: &Kind| {
                kind == Kind::Folder && self.list(&path::join(folder, name)).is_ok_and(|inner| inner.is_empty())
            };
            entries.extend(kind.filter(|kind| !is_emptied(kind)).map(|kind| Entry {
                name: name.to_owned(),
                kind,
                is_link,
            }));
        }
        Ok(entries)
    }

    fn read(&self, path: &str) -> io::Result<Vec<u8>> {
        match self.changes.get(path) {
            Some(Change::Written(bytes)) => Ok(bytes.to_vec()),
            Some(Change::MovedFrom(origin)) => self.under.read(origin),
            Some(Change::Removed) => Err(io::ErrorKind::NotFound.into()),
            None => self.under.read(path),
        }
    }

    fn real_path(&self, path: &str) -> Option<String> {
        self.under.real_path(path)
    }

    fn tracking(&self) -> Option<&dyn Tracking> {
        self.under.tracking()
    }
}
