//! The shape of a page.

mod missing_alt_text;
mod page_outline;
mod skipped_heading_level;
pub mod unused_suppression;

pub fn rules() -> Vec<crate::Rule> {
    vec![skipped_heading_level::rule(), missing_alt_text::rule(), page_outline::rule(), unused_suppression::rule()]
}
