//! The ids that markdown-it-anchor and markdown-it-attrs give out.

use std::sync::LazyLock;

use regex::Regex;
use unicode_normalization::UnicodeNormalization;

use super::includes::is_in_code;
use crate::data::html;
use crate::frameworks::headings;
use crate::page::Page;
use crate::page::anchors::{Anchor, Anchors, HEADINGS, TextOptions};
use crate::page::elements::Element;
use crate::text::Span;

pub fn slug(text: &str) -> String {
    let mut slug = String::with_capacity(text.len());
    for c in text.nfkd().filter(|c| !matches!(c, '\u{300}'..='\u{36f}' | '\0'..='\u{1f}')) {
        let is_separator = c.is_whitespace() || c.is_ascii_punctuation() || matches!(c, '“' | '”' | '‘' | '’');
        if !is_separator {
            slug.push(c);
        } else if !slug.is_empty() && !slug.ends_with('-') {
            slug.push('-');
        }
    }
    let prefix = if slug.starts_with(|c: char| c.is_ascii_digit()) { "_" } else { "" };
    format!("{prefix}{}", slug.trim_end_matches('-').to_lowercase())
}

pub fn add(page: &Page, anchors: &mut Anchors) {
    static EMOJI: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(r"(^| )(:[a-z0-9_+-]+:)+( |$)").expect("a valid pattern"));
    for heading in &page.headings {
        let attributes = final_attributes(&page.text()[heading.span]);
        if let Some(id) = attributes.and_then(id_in) {
            anchors.add(heading.span, Anchor::Fixed(id.to_owned()));
            continue;
        }
        let text = headings::text(page, heading, TextOptions { text_directives: true, ..TextOptions::default() });
        let text = with_entities(text, &page.text()[heading.span]);
        let text = text.rsplit_once('{').filter(|_| attributes.is_some()).map_or(&*text, |(title, _)| title);
        if text.contains(':') && EMOJI.is_match(text) {
            // It stays in the id if it names no emoji.
            anchors.add(heading.span, Anchor::Possible(slug(text)));
            anchors.add(heading.span, Anchor::Counted(slug(&EMOJI.replace_all(text, " ")), HEADINGS));
        } else {
            anchors.add(heading.span, Anchor::Counted(slug(text), HEADINGS));
        }
    }
    add_on_other_elements(page, anchors);
    // A page that is one component is an app, which may make any id or keep its state in the anchor.
    let is_component = |element: &Element| page.text()[element.name_span].starts_with(char::is_uppercase);
    if page.headings.is_empty() && !page.about.is_partial && page.elements.iter().any(is_component) {
        anchors.add(Span::default(), Anchor::Computed(String::new()));
    }
}

/// An entity is slugged as it is written. `text` has the characters that those in `source` stand for.
fn with_entities(text: String, source: &str) -> String {
    static ENTITY: LazyLock<Regex> = LazyLock::new(|| Regex::new("&#?[A-Za-z0-9]+;").expect("a valid pattern"));
    let (mut restored, mut rest) = (String::new(), text.as_str());
    for entity in ENTITY.find_iter(source).map(|found| found.as_str()) {
        let character = html::decoded(entity);
        if let Some((before, after)) = rest.split_once(entity).or_else(|| rest.split_once(&character)) {
            restored.extend([before, entity]);
            rest = after;
        }
    }
    restored + rest
}

/// What stands in the braces of `Title {#id .class}`.
fn final_attributes(heading: &str) -> Option<&str> {
    let (title, inside) = heading.trim_end().strip_suffix('}')?.rsplit_once('{')?;
    (!inside.contains('}') && !title.ends_with('\\')).then_some(inside)
}

fn id_in(attributes: &str) -> Option<&str> {
    let mut ids = attributes.split_whitespace().filter_map(|word| word.strip_prefix('#').or(word.strip_prefix("id=")));
    ids.next_back().map(|id| id.trim_matches('"')).filter(|id| !id.is_empty())
}

fn add_on_other_elements(page: &Page, anchors: &mut Anchors) {
    static BRACES: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(r"\{ ?((?:[#.]|id=)[^{}\n]+)\}").expect("a valid pattern"));
    for found in BRACES.captures_iter(page.text()).filter_map(|groups| groups.get(1)) {
        if let Some(id) = id_in(found.as_str()).filter(|_| !is_in_code(page, found.start())) {
            anchors.add(Span::from(found.range()), Anchor::Fixed(id.to_owned()));
        }
    }
}
