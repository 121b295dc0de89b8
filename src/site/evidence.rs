//! What a site's own links show about code that cannot be read.

use super::model::Rewriting;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Evidence {
    /// What its plugins do to links.
    pub rewritings: Vec<Rewriting>,
    /// Too few links to tell, and none against.
    pub possible_rewritings: Vec<Rewriting>,
    /// The URLs of sections whose pages now stand in another.
    pub renamed_sections: Vec<String>,
}
