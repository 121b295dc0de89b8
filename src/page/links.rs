//! The links, embeds and imports in a page.

use std::sync::LazyLock;

use markdown::mdast::Node;
use regex::Regex;
use rustc_hash::{FxHashMap, FxHashSet};

use super::elements::{Element, Prop};
pub use super::link::{Form, Link};
use super::{Page, props};
use crate::parse::span_of;
use crate::text::{self, Span};

/// The URL that `https:/host` was meant to be. A page that is served over HTTPS takes that for a
/// path, while `http:/host` does reach the host.
pub fn with_both_slashes(url: &str) -> Option<String> {
    let rest = url.strip_prefix("https:")?;
    let host = rest.strip_prefix('/').unwrap_or(rest);
    host.starts_with(char::is_alphanumeric).then(|| format!("https://{host}"))
}

/// A file that a page pulls in.
#[derive(Clone, Debug)]
pub struct Import {
    pub specifier: String,
    pub span: Span,
    pub kind: ImportKind,
    /// Where the page shows the file's content.
    pub used_at: Vec<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ImportKind {
    /// Resolved as a bundler does.
    Module,
    /// Pasted in before the page is compiled. The path starts at `folder` in the site, whose name may have a `_` before it, or else beside the page.
    Include { folder: Option<String>, as_code: bool },
}

/// The links whose URL `is_wanted`.
pub fn of(page: &Page, is_wanted: impl Fn(&str) -> bool) -> Vec<Link> {
    let mut links = in_markdown(page, &is_wanted);
    links.extend(props::links(page).into_iter().chain(in_frontmatter(page)).filter(|link| is_wanted(&link.url)));
    links
}

fn in_markdown(page: &Page, is_wanted: impl Fn(&str) -> bool) -> Vec<Link> {
    let source = page.text();
    let mut links = Vec::new();
    let mut used: FxHashMap<&str, bool> = references(page).collect();
    for node in &page.markup {
        let (url, form, is_embed) = match node {
            Node::Link(link) => (&link.url, Form::Inline, false),
            Node::Image(image) => (&image.url, Form::Inline, true),
            // Only the first definition of a name counts.
            Node::Definition(definition) => match used.remove(definition.identifier.as_str()) {
                Some(is_embed) => (&definition.url, Form::Definition, is_embed),
                None => continue,
            },
            _ => continue,
        };
        if is_wanted(url) {
            links.push(Link { url: url.as_str().into(), span: destination(source, node), form, is_embed });
        }
    }
    links
}

fn in_frontmatter(page: &Page) -> Vec<Link> {
    let source = page.text();
    let mut links = Vec::new();
    for pattern in page.profile.link_keys {
        for (steps, value) in page.frontmatter.select(pattern) {
            let Some(text) = value.as_str() else { continue };
            let span = crate::data::unquoted(&page.file.place(page.frontmatter.locate(source, &steps))).span;
            let data_link = |url: &str, span| Link { url: url.into(), span, form: Form::Data, is_embed: false };
            if !text.contains('<') && !pattern.ends_with("content") {
                links.push(data_link(text, span));
                continue;
            }
            for element in Element::from_html(text, Span::at(0, text.len()), None) {
                let Some(url) = element.text_of("href") else { continue };
                let written = source[Span::new(span.start, page.frontmatter.content.end)].find(url);
                links.push(data_link(url, written.map_or(span, |at| Span::at(span.start + at, url.len()))));
            }
        }
    }
    for (steps, value) in page.profile.image_keys.iter().flat_map(|pattern| page.frontmatter.select(pattern)) {
        let span = crate::data::unquoted(&page.file.place(page.frontmatter.locate(source, &steps))).span;
        links.extend(value.as_str().map(|url| Link { url: url.into(), span, form: Form::Data, is_embed: true }));
    }
    links
}

/// The identifier of each reference, and whether it shows an image.
pub fn references<'a>(page: &Page<'a>) -> impl Iterator<Item = (&'a str, bool)> {
    page.markup.iter().filter_map(|node| match node {
        Node::LinkReference(reference) => Some((reference.identifier.as_str(), false)),
        Node::ImageReference(reference) => Some((reference.identifier.as_str(), true)),
        _ => None,
    })
}

/// The span of the URL in a link, image or definition.
pub fn destination(source: &str, node: &Node) -> Span {
    let whole = span_of(node);
    let text = &source[whole];
    let opening = match node {
        Node::Definition(_) => label_end(text).map(|end| end + 1),
        Node::Link(link) if text.starts_with('[') => {
            let after_text = link.children.last().map_or(0, |last| span_of(last).end.saturating_sub(whole.start));
            text.get(after_text..).and_then(|rest| text::find(rest, "](")).map(|at| after_text + at + 2)
        }
        Node::Image(image) => {
            let mut candidates = text.match_indices("](").map(|(at, _)| at + 2);
            candidates
                .clone()
                .filter(|&at| text[at..].trim_start().trim_start_matches('<').starts_with(&image.url))
                .last()
                .or(candidates.next())
        }
        _ if text.starts_with('<') => Some(0),
        _ => None,
    };
    let Some(after) = opening.and_then(|opening| text.get(opening..)) else { return whole };
    let rest = after.trim_start_matches([' ', '\t']);
    let rest =
        if rest.starts_with(['\n', '\r']) { rest.trim_start_matches([' ', '\t', '\n', '\r', '>']) } else { rest };
    let start = whole.end - rest.len();
    if let Some(inner) = rest.strip_prefix('<') {
        return Span::at(start + 1, inner.find('>').unwrap_or(inner.len()));
    }
    Span::at(start, bare_length(rest))
}

/// The length of a destination that stands without angle brackets.
fn bare_length(destination: &str) -> usize {
    let (mut depth, mut bytes) = (0, destination.bytes().enumerate());
    while let Some((at, byte)) = bytes.find(|&(_, byte)| byte <= b')' || byte == b'\\') {
        match byte {
            b'\\' if destination[at + 1..].starts_with(['(', ')', '\\']) => drop(bytes.next()),
            b'(' => depth += 1,
            b')' if depth > 0 => depth -= 1,
            _ if byte == b')' || byte.is_ascii_whitespace() => return at,
            _ => {}
        }
    }
    destination.len()
}

/// The offset after the `]` that ends a definition's label.
pub fn label_end(definition: &str) -> Option<usize> {
    definition.match_indices("]:").map(|(at, _)| at + 1).find(|&end| !definition[..end].ends_with("\\]"))
}

/// The page's `import` statements, and `require` calls in props.
pub fn module_imports(page: &Page) -> Vec<Import> {
    static REQUIRE: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(r#"^require\( *["']([^"'\\]+)["'] *\)"#).expect("a valid pattern"));
    let mut imports = Vec::new();
    for import in &page.esm.imports {
        let names: FxHashSet<&str> = import.names.iter().map(|name| name.local.as_str()).collect();
        let uses = page.elements.iter().filter(|element| names.contains(&bound_name(page, element)));
        let used_at = uses.map(|element| element.span.start).collect();
        imports.push(Import {
            specifier: import.specifier.clone(),
            span: import.span,
            kind: ImportKind::Module,
            used_at,
        });
    }
    for attribute in page.elements.iter().flat_map(|element| &element.attributes) {
        if let Prop::Expression(expression) = attribute.value
            && expression.starts_with("require(")
            && let Some(inner) = REQUIRE.captures(expression).and_then(|groups| groups.get(1))
        {
            let span = Span::from(inner.range()).shifted(attribute.value_span.start);
            imports.push(Import {
                specifier: inner.as_str().to_owned(),
                span,
                kind: ImportKind::Module,
                used_at: Vec::new(),
            });
        }
    }
    imports
}

/// The name that an import has to bind. It is read from the source, since raw HTML gives names in lower case.
fn bound_name<'a>(page: &Page<'a>, element: &Element) -> &'a str {
    if element.name.starts_with(':') { "" } else { &page.text()[element.root_span()] }
}

/// The trimmed source between an element's tags.
pub fn content_span(source: &str, element: &Element) -> Option<Span> {
    let (first, last) = (element.children.first()?, element.children.last()?);
    Some(text::trimmed(source, Span::new(span_of(first).start, span_of(last).end)))
}
