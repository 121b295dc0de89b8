//! Code blocks.

mod diagrams;
mod fence_language_alias;
mod fence_language_mismatch;
mod fence_title_comment;
mod guess;
mod highlight_out_of_range;
mod invalid_code_sample;
mod invalid_diagram;
mod missing_fence_language;
mod samples;
mod unclosed_fence;
mod unknown_fence_language;

pub fn rules() -> Vec<crate::Rule> {
    vec![
        missing_fence_language::rule(),
        unknown_fence_language::rule(),
        fence_language_mismatch::rule(),
        fence_language_alias::rule(),
        unclosed_fence::rule(),
        highlight_out_of_range::rule(),
        invalid_code_sample::rule(),
        invalid_diagram::rule(),
        fence_title_comment::rule(),
    ]
}
