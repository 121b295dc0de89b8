//! Parses code samples, and finds the small edit that would mend one.

mod effort;
mod grammar;
mod shell;
mod slip;

pub use grammar::{Failure, Grammar};
pub use shell::{ShellSlip, shell_slips};
pub use slip::Slip;
