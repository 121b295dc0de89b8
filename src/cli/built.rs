//! `--built DIR`

use std::path::Path;
use std::sync::Arc;

use super::Session;
use crate::engine::Outcome;
use crate::error::{Error, Result};
use crate::site::built::Output;
use crate::source::{Disk, Files};

pub fn read(session: &Session, folder: &Path) -> Result<Arc<Output>> {
    let disk = Disk::at(Disk::absolute(&session.working_folder, folder));
    let empty = || {
        Error::new(format!("found no HTML in `{}`", folder.display()))
            .help("build the site first, and name the folder that it writes")
    };
    Output::read(Files::new(Arc::new(disk), "")).map(Arc::new).ok_or_else(empty)
}

/// A build that no site can use must not look as if it had been checked against.
pub fn require_fit(outcome: &Outcome, folder: Option<&Path>) -> Result<()> {
    match folder.filter(|_| !outcome.sites.iter().any(|site| site.routes.build.is_some())) {
        Some(folder) => Err(Error::new(format!("`{}` has few or none of the site's pages", folder.display())).help(
            "name the folder that is served at the site's root; `docslint routes` lists the URLs that are sought",
        )),
        None => Ok(()),
    }
}
