//! How whatever serves a table of redirects reads it. `crate::hosts` has the facts of each host.

use super::pattern::Syntax;
use crate::{path, url};

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Host {
    pub syntax: Syntax,
    pub slash: Slash,
    pub ignores_case: bool,
    pub precedence: Precedence,
    pub default_status: u32,
}

/// What becomes of a URL's trailing slash before the rules are tried.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Slash {
    /// A source matches with and without it.
    Ignored,
    /// It stays as the link has it.
    Kept,
    /// It is added, except to the URL of a file.
    Added,
    Removed,
}

/// Who answers a URL that both a rule and a page have.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Precedence {
    Page,
    Rule,
    /// The page, unless the first rule that matches is forced.
    ForcedRule,
}

impl Host {
    /// A framework's own table, or one in a script. Nothing is assumed that would break a link.
    pub const UNKNOWN: Self = Self {
        syntax: Syntax::Loose,
        slash: Slash::Ignored,
        ignores_case: false,
        precedence: Precedence::Page,
        default_status: 301,
    };

    /// The sources that catch the links to a page at `page_url`.
    pub(super) fn sources_for(&self, page_url: &str) -> Vec<String> {
        let bare = url::key(page_url).to_owned();
        let slashed = url::with_trailing_slash(bare.clone());
        match self.slash {
            Slash::Added if takes_slash(&bare) => vec![slashed],
            Slash::Kept if page_url != bare => vec![bare, slashed],
            _ => vec![bare],
        }
    }

    /// The URL with the trailing slash that the host would redirect it to.
    pub(super) fn final_form(&self, page_url: &str) -> String {
        match self.slash {
            Slash::Added if takes_slash(url::key(page_url)) => url::with_trailing_slash(page_url.to_owned()),
            Slash::Added | Slash::Removed => url::key(page_url).to_owned(),
            Slash::Ignored | Slash::Kept => page_url.to_owned(),
        }
    }
}

pub(super) fn takes_slash(bare: &str) -> bool {
    !path::name(bare).contains('.') && url::below(bare, "/.well-known").is_none()
}
