//! `--built DIR`

use std::path::Path;
use std::sync::Arc;

use super::Session;
use crate::error::{Error, Result};
use crate::site::Site;
use crate::site::built::Output;
use crate::source::{Disk, Files};

pub fn read(session: &Session, folder: &Path) -> Result<Arc<Output>> {
    let absolute = Disk::absolute(&session.working_folder, folder);
    let files_in = |folder: &Path| Files::new(Arc::new(Disk::at(folder.to_owned())), "");
    // Without an export, Next.js keeps the pages of each router in a folder of their own.
    let next = absolute
        .ancestors()
        .take(3)
        .find(|folder| Disk::exists(&folder.join("BUILD_ID")) && Disk::exists(&folder.join("server")));
    let output = match next {
        Some(next) => Output::read_for_server(files_in(next), &["server/app", "server/pages"]),
        None => Output::read(files_in(&absolute)),
    };
    let empty = || {
        Error::new(format!("found no HTML in `{}`", folder.display()))
            .help("build the site first, and name the folder that it writes")
    };
    output.map(Arc::new).ok_or_else(empty)
}

/// A build that no site can use must not look as if it had been checked against.
pub fn require_fit(sites: &[Site], folder: Option<&Path>) -> Result<()> {
    match folder.filter(|_| !sites.iter().any(|site| site.routes.build.is_some())) {
        Some(folder) => Err(Error::new(format!("`{}` has few or none of the site's pages", folder.display())).help(
            "name the folder that is served at the site's root; `docslint routes` lists the URLs that are sought",
        )),
        None => Ok(()),
    }
}
