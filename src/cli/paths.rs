//! A path from the command line that matches nothing must not pass.

use std::sync::Arc;

use unicode_normalization::UnicodeNormalization;

use super::Session;
use super::history::History;
use crate::error::{Error, Result};
use crate::path;
use crate::source::{Disk, Files};

/// Some file systems find a name in any letter case, but findings are matched to it exactly.
pub fn require_known(session: &Session, history: Option<&History>) -> Result<()> {
    // A staged file may be gone from the disk, and a hook may pass the name of a deleted one.
    let mut states = vec![Files::new(session.disk_source(), "")];
    states.extend(history.iter().flat_map(|history| history.trees()).map(|tree| Files::new(Arc::clone(tree) as _, "")));
    for absolute in &session.paths {
        let Some(typed) = session.disk.name_of(absolute) else { continue };
        if states.iter().any(|files| files.exists(&typed)) {
            continue;
        }
        let missing = Error::new(format!("there is no file or folder at `{}`", session.shown().show(&typed)));
        match states.iter().find_map(|files| as_listed(files, &typed)) {
            Some(listed) if listed == typed => {}
            Some(listed) => return Err(missing.help(format!("write it as `{}`", session.shown().show(&listed)))),
            None if Disk::exists(absolute) => {}
            None => return Err(missing.help("paths are literal, and start at the working folder")),
        }
    }
    Ok(())
}

/// The path as its folders spell it, if it differs at most in letter case or in how accents are encoded.
fn as_listed(files: &Files, typed: &str) -> Option<String> {
    let folded = |name: &str| name.nfc().flat_map(char::to_lowercase).collect::<String>();
    let mut listed = String::new();
    for step in typed.split('/') {
        let (names, wanted) = (files.names(&listed), folded(step));
        let exact = names.iter().find(|name| *name == step);
        listed = path::join(&listed, exact.or_else(|| names.iter().find(|name| folded(name) == wanted))?);
    }
    Some(listed)
}
