//! The ids of headings.

use std::sync::LazyLock;

use regex::Regex;

use crate::frameworks::headings;
use crate::page::anchors::{self, Anchor, Anchors, HEADINGS, TextOptions};
use crate::page::{Heading, Page};

pub fn add(page: &Page, anchors: &mut Anchors) {
    let mut either_way = Vec::new();
    headings::add_each(page, anchors, |heading| {
        let source = &page.text()[heading.span];
        if let Some(id) = explicit_id(source) {
            return Some(Anchor::Fixed(id.to_owned()));
        }
        let id = slug(page, heading, page.syntax.lenient);
        // Whether `:word` is taken for a directive, and so leaves the id, differs between releases.
        let with_colons = source.contains(':').then(|| slug(page, heading, true)).filter(|other| *other != id);
        either_way.extend(with_colons.filter(|_| heading.depth > 1).map(|other| (heading.span, Anchor::Fixed(other))));
        Some(if heading.depth == 1 { Anchor::Reserved(id, HEADINGS) } else { Anchor::Counted(id, HEADINGS) })
    });
    anchors.0.extend(either_way);
}

fn slug(page: &Page, heading: &Heading, text_directives: bool) -> String {
    let typography = page.syntax.lenient.then_some(without_reference_labels as fn(&str) -> String);
    let options = TextOptions { image_alt: true, expressions: true, text_directives, typography, plain_code: false };
    let text = headings::text(page, heading, options);
    if page.profile.headings.keeps_case { headings::slug_keeping_case(&text) } else { headings::slug(&text) }
}

/// MDX 1 reads `[text][label]` as a reference even without a definition, and so drops the label.
fn without_reference_labels(text: &str) -> String {
    static REFERENCE: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(r"(\[[^\[\]]+\])\[[^\[\]]*\]").expect("a valid pattern"));
    REFERENCE.replace_all(text, "$1").into_owned()
}

/// `\{#id}`, or the first word of a final comment.
fn explicit_id(heading: &str) -> Option<&str> {
    let in_braces = heading.trim_end().strip_suffix('}').and_then(|rest| anchors::explicit_id(rest, "/*", "*/"));
    let in_comment = in_braces.or_else(|| anchors::explicit_id(heading, "<!--", "-->"));
    let escaped = || Some(anchors::explicit_id(heading, "\\{", "}")?.trim_end_matches('\\'));
    in_comment.and_then(|words| words.split_whitespace().next()).or_else(escaped)
}
