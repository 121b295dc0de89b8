//! Files to and from URIs. One file has many spellings, and some clients compare them as text.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use lsp_types::Url;

/// `None` for anything but a local file. Paths compare equal whatever the case of a drive letter.
pub fn path_of(uri: &Url) -> Option<PathBuf> {
    uri.to_file_path().ok().filter(|_| uri.scheme() == "file")
}

/// How the client has spelled the files and folders that it opened. Closing one does not change its name.
#[derive(Default)]
pub struct Spellings(BTreeMap<PathBuf, Url>);

impl Spellings {
    pub fn learn(&mut self, uri: &Url) -> Option<PathBuf> {
        let path = path_of(uri)?;
        self.0.insert(path.clone(), uri.clone());
        Some(path)
    }

    /// In the client's spelling, as far along the path as that is known.
    pub fn uri(&self, path: &Path) -> Option<Url> {
        if let Some(known) = self.0.get(path) {
            return Some(known.clone());
        }
        let own = Url::from_file_path(path).ok()?;
        let nearest = path.ancestors().enumerate().find_map(|(depth, folder)| Some((depth, self.0.get(folder)?)));
        let Some((depth, folder)) = nearest else { return Some(own) };
        let segments: Vec<&str> = own.path_segments()?.collect();
        let below = segments[segments.len().saturating_sub(depth)..].join("/");
        let mut uri = folder.clone();
        uri.set_path(&format!("{}/{below}", folder.path().trim_end_matches('/')));
        Some(uri)
    }
}
