//! Mintlify's own way of making ids for headings and components.

use crate::frameworks::headings;
use crate::page::anchors::{Anchor, Anchors, Series, TextOptions, has_expression};
use crate::page::elements::Element;
use crate::page::{Page, plain_text};
use crate::url;

const HEADINGS: Series = Series { name: "headings", first_repeat: 2 };
const TABS: Series = Series { name: "tabs", first_repeat: 2 };
const ACCORDIONS: Series = Series { name: "accordions", first_repeat: 1 };
const FIELDS: Series = Series { name: "fields", first_repeat: 1 };

pub fn add(page: &Page, anchors: &mut Anchors) {
    let is_automatic = !matches!(page.frontmatter.text("mode"), Some("custom" | "frame"));
    for heading in &page.headings {
        if let Some(id) = headings::braced_id(page, heading) {
            anchors.add(heading.span, Anchor::Fixed(clean(id).replace(['<', '>', '&'], "").replace(' ', "-")));
        } else if is_automatic && heading.depth <= 4 {
            let text = headings::text(
                page,
                heading,
                TextOptions { text_directives: true, typography: Some(smarten), ..TextOptions::default() },
            );
            anchors.add(heading.span, Anchor::Counted(clean(&slug(&text)), HEADINGS));
            // A variable or a snippet's prop is filled in first.
            if has_expression(heading.children) {
                let before = page.text()[heading.span].split('{').next().unwrap_or_default();
                anchors.add(heading.span, Anchor::Computed(clean(&slug(before))));
            }
        }
    }
    for element in page.elements.iter().filter(|element| element.attribute("id").is_none()) {
        anchors.0.extend(of_component(page, element).map(|anchor| (element.name_span, anchor)));
    }
    // A page with a `url` only stands for what is there.
    if ["openapi", "asyncapi", "openapi-schema", "api", "url"].iter().any(|key| page.frontmatter.text(key).is_some()) {
        anchors.add(page.file.top().span, Anchor::Computed(String::new()));
    }
}

fn of_component(page: &Page, element: &Element) -> Option<Anchor> {
    let as_heading = |text: &str| Anchor::Counted(clean(&slug(text)), HEADINGS);
    let title = element.text_of("title");
    match element.name.as_ref() {
        "h1" | "h2" | "h3" | "h4" => Some(as_heading(&smarten(&plain_text(element.children)))),
        "Update" => element.text_of("label").map(as_heading),
        "Step" => {
            let size =
                element.text_of("titleSize").or_else(|| page.enclosing(element.parent).next()?.text_of("titleSize"));
            let is_heading = matches!(size, Some("h2" | "h3")) && element.attribute("noAnchor").is_none();
            // Whether other steps get an id is not documented, so a link to one is accepted.
            title.map(|title| if is_heading { as_heading(title) } else { Anchor::Fixed(clean(&slug(title))) })
        }
        "Tab" => title.map(|title| Anchor::Counted(url::decode(&slug(title)).into_owned(), TABS)),
        "Accordion" | "View" => title.map(|title| Anchor::Counted(ascii_slug(title), ACCORDIONS)),
        "ParamField" | "ResponseField" | "Param" => {
            let name = ["query", "path", "body", "header", "name"].iter().find_map(|key| element.text_of(key))?;
            Some(Anchor::Counted(ascii_slug(&format!("param-{}", split_camel_case(name))), FIELDS))
        }
        _ => None,
    }
}

/// Curls quotes and joins dashes, as happens to text before it is slugged.
fn smarten(text: &str) -> String {
    let mut before = 'x';
    let curled = text.chars().map(|c| {
        let opens = std::mem::replace(&mut before, c).is_whitespace();
        match (c, opens) {
            ('\'', true) => '‘',
            ('\'', false) => '’',
            ('"', true) => '“',
            ('"', false) => '”',
            _ => c,
        }
    });
    let curled = curled.collect::<String>().replace("--", "—").replace("...", "…");
    match curled
        .strip_prefix('”')
        .or(curled.strip_prefix('’'))
        .filter(|rest| rest.starts_with(char::is_alphanumeric) && rest.contains(['”', '’']))
    {
        Some(rest) => format!("{}{rest}", if curled.starts_with('”') { '“' } else { '‘' }),
        None => curled,
    }
}

/// Still percent-encoded.
fn slug(text: &str) -> String {
    let mut encoded = String::new();
    for c in text.to_lowercase().split_whitespace().collect::<Vec<_>>().join("-").chars() {
        if c.is_ascii_alphanumeric() || "-_.!~*'()".contains(c) {
            encoded.push(c);
        } else {
            encoded.extend(c.encode_utf8(&mut [0; 4]).bytes().map(percent_encoding::percent_encode_byte));
        }
    }
    hyphenate(&encoded, |c| c.is_ascii_alphanumeric() || matches!(c, '_' | '%'))
}

fn ascii_slug(text: &str) -> String {
    let ascii: String = text
        .replace('&', " and ")
        .chars()
        .map(|c| if c < '\u{530}' { deunicode::deunicode_char(c).unwrap_or(" ") } else { " " })
        .collect();
    hyphenate(&ascii.to_lowercase(), |c| c.is_ascii_alphanumeric())
}

/// Joins the runs of kept characters with hyphens. A lone `s` or `t` joins the word before it, as in `it's`.
fn hyphenate(text: &str, is_kept: fn(char) -> bool) -> String {
    let mut joined = String::new();
    let mut may_attach = false;
    for word in text.split(|c| !is_kept(c)).filter(|word| !word.is_empty()) {
        let attaches = may_attach && matches!(word, "s" | "t");
        if !attaches && !joined.is_empty() {
            joined.push('-');
        }
        joined.push_str(word);
        may_attach = !attaches && word.ends_with(|c: char| c.is_ascii_alphanumeric());
    }
    joined
}

fn split_camel_case(name: &str) -> String {
    let letters: Vec<char> = name.chars().collect();
    let mut split = String::new();
    for (index, &c) in letters.iter().enumerate() {
        let before = index.checked_sub(1).map(|index| letters[index]);
        let ends_acronym = before.is_some_and(char::is_uppercase)
            && letters.get(index + 1).is_some_and(|next| next.is_lowercase() && *next != 's');
        if c.is_uppercase()
            && (ends_acronym || before.is_some_and(|before| before.is_lowercase() || before.is_ascii_digit()))
        {
            split.push(' ');
        }
        split.push(c);
    }
    split
}

/// Applied to ids and to the anchors in links alike.
pub fn clean(id: &str) -> String {
    let is_emoji = |c: char| matches!(c, '\u{1F000}'..='\u{1FAFF}' | '\u{2600}'..='\u{27BF}' | '\u{2B00}'..='\u{2BFF}' | '\u{231A}'..='\u{23FF}' | '\u{200D}' | '\u{FE00}'..='\u{FE0F}');
    url::decode(id).chars().filter(|&c| !"?,;:!'\"()[]{}".contains(c) && !is_emoji(c)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn headings_get_mintlifys_ids() {
        let headings =
            ["app.json keys", "Who's in?", "Step 2: Run f(x)", "a - b", "Q & A", "get/set", "Plan s", "🚀 Café"];
        let ids = ["app-json-keys", "who’s-in", "step-2-run-f-x", "a-b", "q-&-a", "get/set", "plans", "-café"];
        assert_eq!(headings.map(|heading| clean(&slug(&smarten(heading)))), ids);
    }

    #[test]
    fn fields_split_their_names() {
        assert_eq!(
            ["pageSize", "page_size", "APIKey"].map(|name| ascii_slug(&split_camel_case(name))),
            ["page-size", "page-size", "api-key"]
        );
    }
}
