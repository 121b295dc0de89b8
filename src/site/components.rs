//! The names that every page of a site may use without an import.

use std::collections::BTreeSet;

#[derive(Clone, Default)]
pub struct Components {
    /// It may hold more than is registered, but no less than what could be read.
    pub names: BTreeSet<String>,
    /// No component can be registered but these.
    pub is_complete: bool,
    /// The variables that the framework gives each page. `None` if code may add others.
    pub variables: Option<&'static [&'static str]>,
}
