//! The ids of headings and of tables of types.

use crate::frameworks::headings;
use crate::page::Page;
use crate::page::anchors::{Anchor, Anchors, HEADINGS, TextOptions};

pub fn add(page: &Page, anchors: &mut Anchors) {
    let style = page.profile.headings;
    let options = TextOptions { expressions: true, text_directives: true, ..TextOptions::default() };
    let mut reserved = Vec::new();
    headings::add_each(page, anchors, |heading| {
        let text = headings::text(page, heading, options);
        if let Some(id) = headings::bracketed_id(&text) {
            if style.has_tags_in_ids {
                return Some(Anchor::Fixed(id.to_owned()));
            }
            // It keeps its id, and takes a turn among the repeats of that.
            reserved.push((heading.span, Anchor::Fixed(id.to_owned())));
            return Some(Anchor::Reserved(headings::slug(id), HEADINGS));
        }
        if style.has_tags_in_ids {
            return Some(headings::counted(&text));
        }
        let mut bare = text.replace("[!toc]", "").replace("[toc]", "");
        if style.drops_step_numbers {
            bare = headings::without_step_number(&bare).replace("[step]", "");
        }
        Some(headings::counted(if bare == text { &text } else { bare.trim() }))
    });
    anchors.0.extend(reserved);
    for element in &page.elements {
        let prefix = match (element.name.as_ref(), element.text_of("id")) {
            ("TypeTable", Some(id)) => format!("{id}-"),
            ("auto-type-table" | "AutoTypeTable", _) => "type-table-".to_owned(),
            ("APIPage" | "OpenAPIPage", _) => String::new(),
            _ => continue,
        };
        anchors.add(element.name_span, Anchor::Computed(prefix));
    }
}
