//! The block at the top of a page.

mod authors;
mod frontmatter_schema;
mod invalid_frontmatter;
mod json_schema;
mod missing_frontmatter;

pub fn rules() -> Vec<crate::Rule> {
    vec![invalid_frontmatter::rule(), missing_frontmatter::rule(), frontmatter_schema::rule()]
}
