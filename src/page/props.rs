//! The links in attributes, in props, in the JSX of scripts and in Markdoc tags.

use std::sync::LazyLock;

use markdown::mdast::Node;
use regex::Regex;

use super::Page;
use super::elements::{Attribute, Element, Prop};
use super::link::{Form, Link};
use crate::data::markup::Markup;
use crate::parse::span_of;
use crate::text::Span;
use crate::{path, url};

/// Components that go by these names hand their `href`, `to` or `src` on as it is.
const USUAL_LINKS: [&str; 6] = ["Link", "Card", "Cards.Card", "LinkCard", "LinkButton", "A"];
const USUAL_MEDIA: [&str; 3] = ["Image", "Img", "Video"];

pub fn is_usual(component: &str) -> bool {
    USUAL_LINKS.contains(&component) || USUAL_MEDIA.contains(&component)
}

/// The name in the tag that starts at an offset: `<Name`, or `{% name`.
pub fn tag_at(source: &str, start: u32) -> &str {
    let rest = source.get(start as usize..).unwrap_or_default().trim_start_matches(['<', '{', '%', ' ', ':']);
    rest.split(|c: char| !c.is_alphanumeric() && !matches!(c, '.' | '-' | '_')).next().unwrap_or_default()
}

/// A string in a tag.
#[derive(Clone, Copy)]
struct Value<'a> {
    tag: &'a str,
    tag_start: usize,
    key: &'a str,
    text: &'a str,
    span: Span,
}

pub fn links(page: &Page) -> Vec<Link> {
    let source = page.text();
    let mut links = Vec::new();
    for element in &page.elements {
        links.extend(source_set(source, element));
        element.attributes.iter().for_each(|attribute| add_attribute(source, element, attribute, &mut links));
    }
    for (span, markup) in scripts(page) {
        // What an `export` holds may be shown as a sample, or not at all.
        add_script(&markup, span.start, None, source[span].starts_with("export"), &mut links);
    }
    if page.profile.has_template_tags {
        add_markdoc_tags(page, &mut links);
    }
    links
}

/// The page's expressions and exports that may hold a tag or a path, each with the span of its script.
pub fn scripts<'a>(page: &'a Page) -> impl Iterator<Item = (Span, Markup)> + 'a {
    page.markup.iter().filter_map(|node| {
        let (span, script) = (span_of(node), &page.text()[span_of(node)]);
        match node {
            Node::MdxjsEsm(_) if script.contains("export") && may_hold_markup(script) => {
                Some((span, Markup::of_module(script)))
            }
            Node::MdxFlowExpression(_) | Node::MdxTextExpression(_) if may_hold_markup(script) => {
                let inside = script.strip_prefix('{')?.strip_suffix('}')?;
                Some((Span::at(span.start + 1, inside.len()), Markup::of_expression(inside)))
            }
            _ => None,
        }
    })
}

fn may_hold_markup(script: &str) -> bool {
    script.contains('<') || script.contains("\"/") || script.contains("'/")
}

fn add_attribute(source: &str, element: &Element, attribute: &Attribute, links: &mut Vec<Link>) {
    static BASE_URL: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(r#"^useBaseUrl\( *["'](/[^"'\\]*)["'] *\)$"#).expect("a valid pattern"));
    let (key, span) = (attribute.name, attribute.value_span);
    let value = Value { tag: &element.name, tag_start: element.span.start, key, text: "", span };
    // In raw HTML, names are in lower case.
    let is_component =
        source[element.name_span].starts_with(char::is_uppercase) || element.name.contains(['.', '-', ':']);
    match &attribute.value {
        Prop::Text(text) => {
            let value = Value { text, ..value };
            links.extend(value.as_link().or_else(|| value.as_guess().filter(|_| is_component)));
        }
        Prop::Expression(script) => match BASE_URL.captures(script).and_then(|groups| groups.get(1)) {
            Some(inner) => {
                let value =
                    Value { text: inner.as_str(), span: Span::from(inner.range()).shifted(span.start), ..value };
                links.extend(value.as_link().or_else(|| value.as_guess()));
            }
            None if may_hold_markup(script) => {
                add_script(&Markup::of_expression(&source[span]), span.start, Some(value), true, links);
            }
            None => {}
        },
        Prop::Flag => {}
    }
}

/// `holder` is the prop whose value the script is.
fn add_script(markup: &Markup, start: usize, holder: Option<Value>, is_guess: bool, links: &mut Vec<Link>) {
    for literal in &markup.literals {
        let (key, text, span) = (literal.key.as_str(), literal.text.as_str(), literal.span.shifted(start));
        if let Some(tag) = literal.tag.map(|index| &markup.tags[index]) {
            let value = Value { tag: &tag.name, tag_start: start + tag.start, key, text, span };
            links.extend(value.as_link().filter(|_| !is_guess).or_else(|| value.as_guess()));
        } else if !key.is_empty() || holder.is_some() {
            let tag_start = holder.map_or(start, |holder| holder.tag_start);
            let guess = Value { tag: "", tag_start, key, text, span }.as_guess();
            links.extend(guess.filter(|guess| holder.is_some() || !guess.may_be_text()));
        }
    }
}

fn add_markdoc_tags(page: &Page, links: &mut Vec<Link>) {
    static TAG: LazyLock<Regex> = LazyLock::new(|| Regex::new(r"\{%[^%]*%\}").expect("a valid pattern"));
    static ATTRIBUTE: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(r#"([A-Za-z]+)="([^"]*)""#).expect("a valid pattern"));
    let code = || page.fences.iter().map(|fence| &fence.body).chain(&page.inline_code);
    for tag in TAG.find_iter(page.text()).filter(|tag| code().all(|code| !code.range().contains(&tag.start()))) {
        for groups in ATTRIBUTE.captures_iter(tag.as_str()) {
            let Some(text) = groups.get(2) else { continue };
            let span = Span::from(text.range()).shifted(tag.start());
            links.extend(
                Value { tag: "", tag_start: tag.start(), key: &groups[1], text: text.as_str(), span }.as_guess(),
            );
        }
    }
}

impl Value<'_> {
    /// For the attributes and props that are links by their names.
    fn as_link(self) -> Option<Link> {
        let is_media = matches!(self.tag, "img" | "video" | "audio" | "source" | "track" | "embed");
        let is_embed = match self.key {
            "href" if !matches!(self.tag, "use" | "link" | "base" | "image") => false,
            "to" if self.tag == "Link" => false,
            "src" | "poster" if is_media || USUAL_MEDIA.contains(&self.tag) => true,
            _ => return None,
        };
        let is_component = self.tag.starts_with(char::is_uppercase) || self.tag.contains('.');
        // A site's own component may give a bare value any meaning, such as a path in a repository.
        let is_plainly_a_link = self.text.starts_with(['/', '#'])
            || path::is_dotted(self.text)
            || !url::Parts::of(self.text).origin.is_empty();
        let form = if is_component { Form::Prop(self.tag_start as u32) } else { Form::Attribute };
        let link = Link { url: self.text.trim().into(), span: self.span, form, is_embed };
        (!is_component || USUAL_LINKS.contains(&self.tag) || is_plainly_a_link).then_some(link)
    }

    /// For any other string that looks like a path of the site.
    fn as_guess(self) -> Option<Link> {
        const LINK_WORDS: [&str; 5] = ["href", "link", "url", "src", "slug"];
        let written = url::Parts::of(self.text).path;
        let is_absolute = written.strip_prefix('/').is_some_and(|rest| rest.starts_with(char::is_alphanumeric));
        let is_pattern = written.contains([' ', '\n', '{', '[', '<', '*', ':', '$', '(', '\\', '|', ',']);
        if is_pattern || !self.text.starts_with(['/', '.']) || self.text.starts_with("//") {
            return None;
        }
        let (key, is_embed) = (self.key.to_ascii_lowercase(), path::is_media(written));
        let is_likely = is_embed || key == "to" || LINK_WORDS.iter().any(|word| key.ends_with(word));
        // A relative `src` is mostly a file that the component itself loads, from wherever it likes.
        let is_relative = path::is_dotted(written) && is_likely && (is_embed || !key.ends_with("src"));
        let form = Form::Guess { tag: self.tag_start as u32, is_likely };
        (is_absolute || is_relative).then(|| Link { url: self.text.into(), span: self.span, form, is_embed })
    }
}

/// The images in `srcset="a.png 1x, b.png 2x"`.
fn source_set(source: &str, element: &Element) -> Vec<Link> {
    let set = element
        .attribute("srcset")
        .or(element.attribute("srcSet"))
        .filter(|set| set.text().is_some() && !element.is_component());
    let Some(span) = set.map(|set| set.value_span).filter(|span| !source[*span].contains(':')) else {
        return Vec::new();
    };
    let mut start = span.start;
    let image = |candidate: &str| {
        let end = start + candidate.len();
        start = end + 1;
        let url = candidate.split_whitespace().next()?;
        Some(Link {
            url: url.into(),
            span: Span::at(end - candidate.trim_start().len(), url.len()),
            form: Form::Attribute,
            is_embed: true,
        })
    };
    source[span].split(',').filter_map(image).collect()
}
