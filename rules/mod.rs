//! The built-in rules. Each is a source file and, beside it, the Markdown that `docslint explain`
//! prints and whose examples run as tests.

mod fences;
mod frontmatter;
mod links;
mod markup;
mod nav;
mod structure;
mod syntax;
mod wording;

pub use links::broken_link::empty_prefixes;
pub use markup::merge_conflict::NAME as MERGE_CONFLICT;
pub use structure::unused_suppression::{NAME as UNUSED_SUPPRESSION, check as unused_suppressions};
pub use syntax::mdx_syntax::NAME as MDX_SYNTAX;

use crate::Rule;

pub fn all() -> Vec<Rule> {
    let families = [
        syntax::rules(),
        markup::rules(),
        frontmatter::rules(),
        links::rules(),
        nav::rules(),
        wording::rules(),
        fences::rules(),
        structure::rules(),
    ];
    families.into_iter().flatten().map(|rule| Rule { is_built_in: true, ..rule }).collect()
}
