//! Each kind of markup that `unrendered-markup` looks for.

pub mod backticks;
pub mod blocks;
pub mod bold;
pub mod foreign;
pub mod links;
pub mod prices;
