//! A site's redirects and rewrites, from any kind of file.

mod addition;
mod host;
mod list;
mod pattern;
mod read;
mod rule;
mod table;

pub use self::addition::Addition;
pub use self::host::{Host, Precedence, Slash};
pub use self::list::{Hit, Redirects};
pub use self::pattern::Syntax;
pub use self::read::{Demands, Reading};
pub use self::rule::{Fit, Redirect, RedirectKind};
pub use self::table::Table;
