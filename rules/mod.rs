//! The built-in rules. Each is a source file and, beside it, the Markdown that `docslint explain`
//! prints and whose examples run as tests.

mod drift;
mod fences;
mod frontmatter;
mod links;
mod markup;
mod nav;
mod structure;
mod syntax;
mod wording;

pub use links::broken_link::empty_prefixes;
pub use links::broken_redirect::NAME as BROKEN_REDIRECT;
pub use markup::merge_conflict::NAME as MERGE_CONFLICT;
pub use structure::unused_suppression::{NAME as UNUSED_SUPPRESSION, check as unused_suppressions};
pub use syntax::mdx_syntax::NAME as MDX_SYNTAX;
pub use wording::duplicate_text::NAME as DUPLICATE_TEXT;

use crate::Rule;

/// The rules whose findings and fixes depend on what a change has moved.
pub const MENDED_BY_MOVES: [&str; 8] = [
    "broken-import",
    "nav-unlisted-page",
    "broken-link",
    "broken-anchor",
    "missing-asset",
    "broken-redirect",
    "missing-redirect",
    "nav-missing-page",
];

/// The rules that the first release did not have. A team may have given its own rule such a name.
const LATER: [&str; 18] = [
    "broken-repo-link",
    "broken-table",
    "highlight-out-of-range",
    "invalid-code-sample",
    "invalid-component",
    "invalid-diagram",
    "invalid-nesting",
    "invalid-template",
    "merge-conflict",
    "miscased-name",
    "missing-redirect",
    "stray-punctuation",
    "undefined-name",
    "unknown-sample-import",
    "unrendered-markup",
    "unused-asset",
    "wrong-article",
    "wrong-phrase",
];

pub fn all() -> Vec<Rule> {
    let families = [
        syntax::rules(),
        markup::rules(),
        frontmatter::rules(),
        links::rules(),
        drift::rules(),
        nav::rules(),
        wording::rules(),
        fences::rules(),
        structure::rules(),
    ];
    let built_in = |rule: Rule| Rule { is_built_in: true, gives_way: LATER.contains(&&*rule.name), ..rule };
    families.into_iter().flatten().map(built_in).collect()
}
