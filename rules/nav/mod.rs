//! Navigation files.

mod invalid_nav;
mod moved;
mod nav_duplicate_entry;
mod nav_missing_page;
mod nav_order;
mod nav_unlisted_page;

pub fn rules() -> Vec<crate::Rule> {
    vec![
        invalid_nav::rule(),
        nav_missing_page::rule(),
        nav_unlisted_page::rule(),
        nav_duplicate_entry::rule(),
        nav_order::rule(),
    ]
}
