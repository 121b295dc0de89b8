//! The site index: every page with its URL, anchors, links and place in the navigation.
//!
//! It is built in phases. Each is a value that holds those before it, and answers its own questions:
//!
//! ```text
//! Layout and its openings -> Pages -> Model -> Routes -> Navigation -> Ids -> Resolver -> Links -> Site
//! ```

mod anchor_set;
pub mod built;
pub mod code;
pub mod components;
pub mod copies;
pub mod evidence;
mod focus;
pub mod framework;
pub mod ids;
pub mod imports;
mod index;
pub mod layout;
pub mod links;
pub mod lookup;
pub mod model;
pub mod moves;
pub mod nav;
pub mod pages;
pub mod precedent;
pub mod resolve;
pub mod respell;
mod rewriting;
pub mod routes;
pub mod scope;
pub mod server;
pub mod settings;
pub mod strays;
pub mod suggest;
pub mod target;
pub mod thresholds;
mod weigh;

pub use self::index::{Earlier, Reading, Site};
pub use self::links::SiteLink;
pub use self::pages::{PageId, SitePage};
