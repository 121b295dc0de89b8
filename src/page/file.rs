//! What is known of a page before it is read.

use super::edition::Edition;
use crate::path;

#[derive(Clone, Debug, PartialEq)]
pub struct PageFile {
    pub path: String,
    /// An index into the layout's mounts.
    pub mount: usize,
    /// Shown only inside other pages.
    pub is_partial: bool,
    /// The site has this page in its main language too.
    pub is_translation: bool,
    pub edition: Edition,
    /// An index into the profile's schemas.
    pub schema: Option<usize>,
}

impl PageFile {
    /// Whether it is a dated post or a changelog, which is not kept up to date.
    pub fn is_record(&self) -> bool {
        const FOLDERS: [&str; 7] = ["blog", "blogs", "posts", "_posts", "changelogs", "release-notes", "releases"];
        let is_dated = |name: &str| {
            let start = name.as_bytes().get(..8).unwrap_or_default();
            matches!(start, [b'1' | b'2', b'0' | b'9', b'0'..=b'9', b'0'..=b'9', b'-', b'0' | b'1', b'0'..=b'9', b'-'])
        };
        let path = self.path.to_ascii_lowercase();
        let mut names = path::without_extension(&path).split('/');
        names.any(|name| FOLDERS.contains(&name) || name.starts_with("changelog") || is_dated(name))
    }
}
