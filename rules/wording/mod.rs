//! The words of a page.

mod code_names;
mod comments;
mod dictionary;
mod duplicate_heading;
mod duplicate_metadata;
pub mod duplicate_text;
mod first_sound;
mod miscased_name;
mod misspelling;
mod passages;
mod phrases;
mod rare_words;
mod repeated_word;
mod sentence_per_line;
mod stray_punctuation;
mod vague_link_text;
mod vocabulary;
mod wrong_article;
mod wrong_phrase;

pub fn rules() -> Vec<crate::Rule> {
    vec![
        repeated_word::rule(),
        duplicate_text::rule(),
        duplicate_heading::rule(),
        duplicate_metadata::rule(),
        misspelling::rule(),
        wrong_article::rule(),
        wrong_phrase::rule(),
        stray_punctuation::rule(),
        miscased_name::rule(),
        vague_link_text::rule(),
        sentence_per_line::rule(),
    ]
}
