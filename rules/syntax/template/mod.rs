//! A page as Vue gets it from markdown-it: the tags and the double braces, in order.

pub mod braces;
mod html;
mod markdown;
pub mod tags;

pub use self::markdown::parts;
use crate::page::profile::TemplateScope;
use crate::{Finding, Page, Span, proof};

pub enum Part {
    /// Markdown opens an element of its own. `true` if nothing in it is compiled.
    Enter(bool),
    Leave,
    Open(Tag),
    Close {
        name: Span,
        span: Span,
    },
    /// `script` is `None` if nothing in the block closes them.
    Braces {
        span: Span,
        script: Option<String>,
    },
    /// `{…}` at the end of a block.
    Attributes(Span),
    /// The two parsers may see other blocks from here on.
    Unsure(Span),
}

pub struct Tag {
    pub name: Span,
    pub span: Span,
    /// Each name, with its value.
    pub attributes: Vec<(Span, Option<Span>)>,
    pub is_self_closing: bool,
    /// It stands in running text.
    pub is_inline: bool,
}

fn judged(page: &Page, finding: Finding, scope: TemplateScope) -> Finding {
    finding.judged(proof::judge(&page.profile.template.openings, |reach| *reach == scope))
}
