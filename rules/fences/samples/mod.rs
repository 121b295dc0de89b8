//! Parses code samples, and finds the small edit that would mend one.

mod effort;
mod grammar;
mod slip;

pub use grammar::{Failure, Grammar};
pub use slip::Slip;
