//! What a site's own links show about code that cannot be read.

use super::model::{Model, Rewriting};

/// It is kept apart from the site, so that an earlier state's can be applied to a later one.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Evidence {
    /// The site has code that may rewrite links, so the next two were looked for.
    pub has_unread_code: bool,
    pub rewritings: Vec<Rewriting>,
    /// Too few links to tell, and none against.
    pub possible_rewritings: Vec<Rewriting>,
    /// So many links miss under a computed setting that its default is not its value.
    pub refutes_defaults: bool,
    /// Most full URLs to the guessed host miss, so it is another site's.
    pub refutes_host: bool,
    /// The URLs of top-level sections whose pages now stand in another.
    pub renamed_sections: Vec<String>,
    /// For a site on a generator of its own.
    pub model: Option<Model>,
}

impl Evidence {
    /// Whether links resolve differently under it than under the model alone.
    pub fn has_effect(&self) -> bool {
        *self != Self { has_unread_code: self.has_unread_code, model: self.model.clone(), ..Self::default() }
    }
}
