//! The names that every page of a site may use without an import.

use std::collections::BTreeSet;

use crate::proof::{Opening, Reason};

#[derive(Clone, Default)]
pub struct Components {
    /// It may hold more than is registered, but no less than what could be read.
    pub names: BTreeSet<String>,
    /// The variables that the framework gives each page.
    pub variables: &'static [&'static str],
    /// Pages are rendered ahead of time, where there is no `window`.
    pub lacks_browser: bool,
    pub openings: Vec<Opening<NameScope>>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum NameScope {
    Components,
    /// Those that stand somewhere in the repository, and that no page imports.
    OwnComponents,
    Variables,
}

impl Components {
    /// `code` may register components.
    pub fn open(&mut self, code: &str) {
        let own = Reason::new(format!("components of the repository that {code} may register"), ALLOWED);
        self.openings.push(Opening::makes(NameScope::OwnComponents, own));
        let any = Reason::new(format!("{code} may register components"), ALLOWED);
        self.openings.push(Opening::may_explain(NameScope::Components, any));
    }

    /// Nothing in the repository compiles the pages, so there is no telling what they are given.
    pub fn open_all(&mut self) {
        let reason = Reason::without_setting("names in pages that no known generator builds");
        self.openings
            .extend([NameScope::Components, NameScope::Variables].map(|scope| Opening::makes(scope, reason.clone())));
    }

    /// `code` may define variables, or take braces out.
    pub fn open_variables(&mut self, code: &str) {
        self.openings
            .push(Opening::may_explain(NameScope::Variables, Reason::new(format!("{code} may define names"), ALLOWED)));
    }
}

const ALLOWED: &str = "rules.undefined-name.allowed";
