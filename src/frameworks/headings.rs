//! Heading ids in the manner of GitHub, which most frameworks follow.

use unicode_general_category::{GeneralCategory as Category, get_general_category};

use crate::page::anchors::{self, Anchor, Anchors, HEADINGS, TextOptions};
use crate::page::{Heading, Page};

pub fn slug(text: &str) -> String {
    if !text.is_ascii() {
        return slug_keeping_case(&text.to_lowercase());
    }
    let mut slug = slug_keeping_case(text);
    slug.make_ascii_lowercase();
    slug
}

pub fn slug_keeping_case(text: &str) -> String {
    let is_kept = |c: char| {
        if c.is_ascii() {
            return c.is_ascii_alphanumeric() || matches!(c, '-' | '_' | ' ');
        }
        let is_common = matches!(
            get_general_category(c),
            Category::LowercaseLetter
                | Category::OtherLetter
                | Category::NonspacingMark
                | Category::SpacingMark
                | Category::EnclosingMark
                | Category::DecimalNumber
                | Category::ConnectorPunctuation
        );
        is_common || c.is_alphabetic()
    };
    let mut slug = String::with_capacity(text.len());
    slug.extend(text.chars().filter(|&c| is_kept(c)).map(|c| if c == ' ' { '-' } else { c }));
    slug
}

/// The id in `## Title {#id}`, where the site has that syntax.
pub fn braced_id<'a>(page: &Page<'a>, heading: &Heading) -> Option<&'a str> {
    page.syntax.heading_ids.then(|| anchors::explicit_id(&page.text()[heading.span], "{", "}"))?
}

/// Splits the text `Title [#id]`.
pub fn bracketed_id(text: &str) -> Option<&str> {
    anchors::explicit_id(text, "[", "]")
}

pub fn text(page: &Page, heading: &Heading, options: TextOptions) -> String {
    anchors::heading_text(page.text(), heading.children, options)
}

pub fn counted(text: &str) -> Anchor {
    Anchor::Counted(slug(text), HEADINGS)
}

/// Gives each heading its `{#id}`, or else what `automatic` makes of it.
pub fn add_each(page: &Page, anchors: &mut Anchors, mut automatic: impl FnMut(&Heading) -> Option<Anchor>) {
    anchors.0.reserve_exact(page.headings.len());
    for heading in &page.headings {
        let explicit = braced_id(page, heading).map(|id| Anchor::Fixed(id.to_owned()));
        anchors.0.extend(explicit.or_else(|| automatic(heading)).map(|anchor| (heading.span, anchor)));
    }
}

/// `Install` in `1. Install`.
pub fn without_step_number(text: &str) -> &str {
    let rest = text.trim_start_matches(|c: char| c.is_ascii_digit());
    rest.strip_prefix(". ").filter(|title| rest.len() < text.len() && !title.is_empty()).unwrap_or(text)
}

#[cfg(test)]
mod tests {
    use super::slug;

    #[test]
    fn slugs_match_github() {
        for (heading, id) in [
            ("A & B", "a--b"),
            ("v1.2", "v12"),
            ("🚀 Go", "-go"),
            ("⚙️ Größe", "\u{fe0f}-größe"),
            ("a_b ½", "a_b-"),
            ("नमस्ते", "नमस्ते"),
        ] {
            assert_eq!(slug(heading), id);
        }
    }
}
