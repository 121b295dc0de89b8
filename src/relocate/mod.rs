//! What names a file, written anew for the file's new place. `mv` and the fixes that follow a move share it.
//! Links are respelt by the site itself.

pub mod entry;
pub mod import;

use crate::path;

pub fn dotted(relative: String) -> String {
    if path::is_dotted(&relative) { relative } else { format!("./{relative}") }
}
