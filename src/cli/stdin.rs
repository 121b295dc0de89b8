//! `--stdin-filename`: a page that an editor has not saved.

use std::io::{self, Read};
use std::sync::Arc;

use super::{Session, print_with};
use crate::error::{Error, Result, describe};
use crate::fix::{Change, Fixed};
use crate::report::summary::FixTotals;
use crate::source::{Overlay, Source};

pub struct Unsaved {
    pub path: String,
    bytes: Vec<u8>,
}

impl Unsaved {
    pub fn read(session: &Session) -> Result<Self> {
        let is_file_name = |path: &&std::path::PathBuf| !path.is_dir();
        let path = session.paths.first().filter(is_file_name).and_then(|path| session.disk.name_of(path));
        let path = path.ok_or_else(|| Error::new("`--stdin-filename` needs the path of a file"))?;
        let mut bytes = Vec::new();
        let failed = |error| Error::new(format!("cannot read standard input: {}", describe(&error)));
        io::stdin().lock().read_to_end(&mut bytes).map_err(failed)?;
        Ok(Self { path, bytes })
    }

    pub fn over(&self, source: Arc<dyn Source>) -> Arc<dyn Source> {
        let mut overlay = Overlay::new(source);
        overlay.write(&self.path, &self.bytes);
        Arc::new(overlay)
    }

    /// Prints the page with its fixes, or else as it came: an editor puts the output in its place.
    pub fn print_fixed(&self, fixed: &Fixed) -> Result<FixTotals> {
        let mut totals = FixTotals::default();
        let change = fixed.changes.get(&self.path);
        let replacement = change.and_then(Change::replacement);
        change.filter(|_| replacement.is_some()).into_iter().for_each(|change| totals.add(&change.fixed));
        print_with(|out| out.write_all(replacement.as_ref().map_or(&self.bytes, |replacement| &replacement.new)))?;
        Ok(totals)
    }
}
