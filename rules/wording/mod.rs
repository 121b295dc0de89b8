//! The words of a page.

mod duplicate_heading;
mod duplicate_metadata;
mod duplicate_text;
mod misspelling;
mod passages;
mod repeated_word;
mod sentence_per_line;
mod vague_link_text;

pub fn rules() -> Vec<crate::Rule> {
    vec![
        repeated_word::rule(),
        duplicate_text::rule(),
        duplicate_heading::rule(),
        duplicate_metadata::rule(),
        misspelling::rule(),
        vague_link_text::rule(),
        sentence_per_line::rule(),
    ]
}
