//! An MDX linter and docs-quality checker.
//!
//! The library exists to build a `docslint` with rules of your own. Write a [`PageRule`] or a
//! [`SiteRule`], name it with [`Rule`], and pass it to [`run`]. It is then configured, suppressed,
//! explained and fixed like a built-in rule.
//!
//! ```no_run
//! use docslint::{Finding, Page, Rule, Severity};
//!
//! fn no_todo(page: &Page, findings: &mut Vec<Finding>) {
//!     for (at, word) in page.prose().text().match_indices("TODO") {
//!         let span = page.prose().span(at..at + word.len());
//!         findings.push(page.finding(span, "`TODO` is left in the text").help("finish the sentence"));
//!     }
//! }
//!
//! fn main() -> std::process::ExitCode {
//!     docslint::run([Rule::page("no-todo", Severity::Warning, "A note to self in prose.", no_todo)])
//! }
//! ```

#![warn(missing_docs)]

mod cli;
mod config;
mod data;
mod engine;
mod error;
mod finding;
mod fix;
mod forge;
mod frameworks;
mod globs;
mod guard;
mod hosts;
#[cfg(any(test, fuzzing))]
#[doc(hidden)]
pub mod invariants;
mod limits;
mod lsp;
mod mv;
mod packages;
mod page;
mod parse;
mod path;
mod proof;
mod redirects;
mod relocate;
mod report;
mod rule;
#[path = "../rules/mod.rs"]
mod rules;
mod shape;
mod site;
mod source;
mod suggest;
mod text;
mod url;

pub use finding::{Finding, Safety, Severity};
/// The types of [`Page::tree`].
pub use markdown::mdast;
pub use page::Page;
pub use page::prose::Prose;
pub use rule::{PageRule, Rule, SiteRule};
pub use site::{Site, SitePage};
pub use text::Span;

/// Runs the `docslint` command line with `rules` added to the built-in ones, and returns its exit status.
///
/// It is meant to be all that `main` does: it sets the process's panic hook and rayon's global
/// thread pool, and leaves freeing memory to the end of the process.
pub fn run(rules: impl IntoIterator<Item = Rule>) -> std::process::ExitCode {
    cli::run(rules.into_iter().collect())
}
