//! `--watch`: checks again when anything that the last check read has changed.

use std::io::{self, IsTerminal, Write};
use std::sync::Arc;
use std::time::Duration;

use super::args::CheckArgs;
use super::{Session, Verdict, check, note, print_with};
use crate::error::Result;
use crate::lsp::WatchedDisk;
use crate::report::Format;

/// Polling sees just the files that matter, and works on mounted and remote disks too.
const PAUSE: Duration = Duration::from_millis(250);
const CLEAR_SCREEN: &[u8] = b"\x1b[2J\x1b[H";

pub fn run(session: &Session, args: &CheckArgs) -> Result<Verdict> {
    loop {
        if io::stdout().is_terminal() && matches!(args.format, Format::Pretty | Format::Short) {
            print_with(|out| out.write_all(CLEAR_SCREEN))?;
        }
        let disk = WatchedDisk::new(session.disk.clone());
        // A half-written configuration must not end the watch.
        if let Err(error) = check::once(session, args, Arc::clone(&disk) as _, None) {
            let _ = io::stderr().write_all(session.draw(&error).as_bytes());
        }
        note("Watching for changes. Press Ctrl-C to stop.");
        while disk.take_changes().is_empty() {
            std::thread::sleep(PAUSE);
        }
    }
}
