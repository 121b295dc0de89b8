//! Where a new redirect belongs.

use super::host::Precedence;
use super::list::Redirects;
use super::rule::Redirect;
use super::table::Table;
use crate::text::{Place, Span};
use crate::url;

/// A redirect to write.
pub struct Addition<'a> {
    pub urls: (String, String),
    pub table: Option<&'a Table>,
    /// The target of the first redirect in that table that matches the old URL too.
    pub rival: Option<Span>,
}

impl Redirects {
    /// Of several tables, the fullest is the one that the team keeps up.
    pub fn fullest_table(&self) -> Option<&Table> {
        let size = |table: &&Table| self.all.iter().filter(|redirect| table.has(&redirect.to_place)).count();
        self.tables.iter().rev().max_by_key(size)
    }

    /// Finds the place at which a new redirect is the first to match.
    pub fn addition<'a>(&'a self, old: &str, new: &str, fullest: Option<&'a Table>) -> Addition<'a> {
        // The old URL ended as the new one does.
        let old =
            if new.ends_with('/') && new != "/" { url::with_trailing_slash(old.to_owned()) } else { old.to_owned() };
        let hits = self.matching(&old);
        let rivals = || hits.iter().map(|hit| &self.all[hit.index]).filter(|rival| rival.is_pattern());
        let table_of = |rival: &Redirect| self.tables.iter().find(|table| table.has(&rival.to_place));
        let comes_before = |rival: &&Redirect, table: &Table| {
            let position = |place: &Place| self.all.iter().position(|other| std::ptr::eq(&other.to_place, place));
            let is_earlier = position(&rival.to_place) < self.all.iter().position(|own| table.has(&own.to_place));
            let beats_pages = table.host.precedence == Precedence::Rule;
            !rival.is_conditional && if rival.beats_pages == beats_pages { is_earlier } else { rival.beats_pages }
        };
        let winner = fullest.and_then(|fullest| rivals().find(|rival| comes_before(rival, fullest)));
        let table = winner.and_then(table_of).or(fullest);
        let rival = rivals().find(|rival| table.is_some_and(|table| table.has(&rival.to_place)));
        Addition { table, rival: rival.map(|rival| rival.to_place.span), urls: (old, new.to_owned()) }
    }
}
