//! What is known of a page before it is read.

use super::edition::Edition;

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
}
