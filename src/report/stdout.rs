//! Standard output.

use std::io::{self, Write};

use crate::error::{Error, Result, describe};

/// Writes to standard output. A reader that has gone away, as `head` does, is no error.
pub fn print_with(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let mut out = io::BufWriter::with_capacity(1 << 16, io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::new(format!("cannot write the output: {}", describe(&error))))
        }
        _ => Ok(()),
    }
}
