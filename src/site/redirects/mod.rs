//! A site's redirects, from any kind of file.

mod pattern;
mod read;
mod table;

use rustc_hash::FxHashMap;

use self::pattern::Pattern;
pub use self::table::Table;
use crate::error::Error;
use crate::text::Place;
use crate::url;

#[derive(Default)]
pub struct Redirects {
    pub all: Vec<Redirect>,
    /// The places where a new redirect could be written.
    pub tables: Vec<Table>,
    pub faults: Vec<Error>,
    exact: FxHashMap<String, usize>,
    patterns: Vec<(Pattern, usize)>,
}

pub struct Redirect {
    pub from: String,
    /// With the site's base, and with any query and anchor.
    pub to: String,
    /// The base that was put before the written target.
    pub base: String,
    pub to_place: Place,
    pub kind: RedirectKind,
    /// The target is passed to the browser as written, so it need not be this site's.
    pub may_leave_site: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum RedirectKind {
    Permanent,
    Temporary,
    /// The server answers at the old URL, or redirects only some readers.
    Rewrite,
}

impl Redirect {
    pub fn is_pattern(&self) -> bool {
        pattern::has_parameters(&self.from)
    }

    pub fn has_fixed_target(&self) -> bool {
        !self.is_pattern() || !pattern::has_parameters(url::Parts::of(&self.to).path)
    }
}

impl Redirects {
    pub fn is_empty(&self) -> bool {
        self.all.is_empty()
    }

    fn add(&mut self, redirect: Redirect) {
        let index = self.all.len();
        if !redirect.is_pattern() {
            self.exact.entry(url::key(&url::decode(&redirect.from)).to_owned()).or_insert(index);
        } else if let Some(pattern) =
            Pattern::new(&redirect.from).filter(|pattern| !pattern.takes_everything() || !redirect.has_fixed_target())
        {
            self.patterns.push((pattern, index));
        } else {
            // A rule for all URLs leads to the not-found page or an app shell.
            return;
        }
        self.all.push(redirect);
    }

    /// The redirect that applies to a URL, and where it leads.
    pub fn find(&self, url: &str) -> Option<(usize, String)> {
        if let Some(&index) = self.exact.get(url) {
            return Some((index, self.all[index].to.clone()));
        }
        self.patterns.iter().find_map(|(pattern, index)| Some((*index, pattern.apply(url, &self.all[*index].to)?)))
    }
}
