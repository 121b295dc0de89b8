//! Markup that builds, but does not show what was meant.

mod broken_table;
mod invalid_nesting;
pub mod merge_conflict;
mod passage;
mod rows;
mod unrendered;
mod unrendered_markup;

pub fn rules() -> Vec<crate::Rule> {
    vec![merge_conflict::rule(), broken_table::rule(), unrendered_markup::rule(), invalid_nesting::rule()]
}
