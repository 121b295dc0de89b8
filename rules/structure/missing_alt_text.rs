use crate::mdast::Node;
use crate::page::elements::{Element, Prop};
use crate::parse::span_of;
use crate::text::quoted;
use crate::{Finding, Page, Rule, Severity};

pub fn rule() -> Rule {
    Rule::page("missing-alt-text", Severity::Warning, include_str!("missing_alt_text.md"), check)
}

fn check(page: &Page, findings: &mut Vec<Finding>) {
    let report = |span, source: &str| {
        let image = if source.is_empty() { "this image".to_owned() } else { format!("the image {}", quoted(source)) };
        page.finding(span, format!("{image} has no alt text"))
            .label("a screen reader has nothing to say")
            .advice_if(is_logo(source))
    };
    for node in &page.markup {
        let source = match node {
            Node::Image(image) if image.alt.trim().is_empty() => &image.url,
            Node::ImageReference(image) if image.alt.trim().is_empty() => &image.identifier,
            _ => continue,
        };
        findings.push(report(span_of(node), source).help("describe it between the brackets"));
    }
    for element in page.elements.iter().filter(|element| element.name == "img" && !element.has_spread) {
        if ["alt", "aria-label", "aria-labelledby", "aria-hidden", "role"]
            .iter()
            .all(|name| element.attribute(name).is_none())
        {
            findings.push(
                report(element.name_span, element.text_of("src").unwrap_or_default())
                    .help("add `alt=\"…\"`, or `alt=\"\"` if it is decoration")
                    .advice_if(is_small(element)),
            );
        }
    }
}

fn is_logo(source: &str) -> bool {
    let source = source.to_ascii_lowercase();
    ["logo", "icon", "avatar", "badge", "shields.io"].iter().any(|word| source.contains(word))
}

/// No larger than a logo or a portrait.
fn is_small(image: &Element) -> bool {
    let pixels = |name: &str| {
        let size = image.attribute(name)?;
        let written = if let Prop::Expression(number) = size.value { number } else { size.text()? };
        written.trim_end_matches("px").parse::<u32>().ok()
    };
    pixels("width").or(pixels("height")).is_some_and(|pixels| pixels <= 128)
}
