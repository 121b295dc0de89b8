//! Pairs the tags of a template as Vue does.

use rustc_hash::FxHashSet;

use super::{Part, Tag, judged};
use crate::page::profile::TemplateScope;
use crate::proof::{Opening, Reason};
use crate::rules::syntax::components::react::VOID_ELEMENTS;
use crate::text::quoted;
use crate::{Finding, Page, Safety, Span, limits};

const STOPS: &str = "the build stops here";

/// An element that is open. `None` for one of Markdown's own.
type Open<'a> = Option<&'a Tag>;

pub fn check(page: &Page, parts: &[Part], findings: &mut Vec<Finding>) {
    let mut found: Vec<Finding> = parts.iter().filter_map(|part| alone(page, part)).collect();
    let unsure = parts.iter().find_map(|part| if let Part::Unsure(span) = part { Some(*span) } else { None });
    if let Some(span) = unsure {
        let opening = Opening::makes((), Reason::without_setting("tags in pages whose HTML and Markdown overlap"));
        findings.push(page.finding(span, "the tags cannot be paired").judged(opening.verdict()));
    } else if !page.about.is_partial {
        found.extend(
            Pairing { page, open: Vec::new(), unclosed: FxHashSet::default(), wrapper_end: None, found: Vec::new() }
                .run(parts),
        );
    }
    findings.extend(found.into_iter().map(|finding| judged(page, finding, TemplateScope::Tags)));
}

/// The faults that one tag has by itself.
fn alone(page: &Page, part: &Part) -> Option<Finding> {
    let source = page.text();
    match part {
        Part::Close { name, span } if source[*name] == *"br" => {
            let finding = page.finding(*span, "`</br>` is dropped").label("no line break");
            Some(finding.help("write `<br>`").replace_with(Safety::Unsafe, "<br>").warning())
        }
        Part::Open(tag) if tag.attributes.len() > 1 => {
            let mut seen = FxHashSet::default();
            let (twin, _) = tag.attributes.iter().find(|(name, _)| !seen.insert(&source[*name]))?;
            let finding = page.finding(*twin, format!("the attribute {} stands twice", quoted(&source[*twin])));
            Some(finding.label(STOPS).help("remove one"))
        }
        _ => None,
    }
}

pub fn opens_element(source: &str, tag: &Tag) -> bool {
    !tag.is_self_closing && !VOID_ELEMENTS.contains(&&source[tag.name])
}

struct Pairing<'a> {
    page: &'a Page<'a>,
    open: Vec<Open<'a>>,
    /// The names of the tags that were left open. A closing tag for one of them is no second fault.
    unclosed: FxHashSet<String>,
    /// The `</div>` that has closed the one around the page. A later `<div>` may make up for it.
    wrapper_end: Option<Span>,
    found: Vec<Finding>,
}

impl<'a> Pairing<'a> {
    fn run(mut self, parts: &'a [Part]) -> Vec<Finding> {
        let source = self.page.text();
        for part in parts {
            match part {
                Part::Enter(_) => self.open.push(None),
                Part::Leave => self.close_from(self.open.iter().rposition(Option::is_none).unwrap_or(0)),
                Part::Open(tag)
                    if self.open.is_empty() && source[tag.name] == *"div" && self.wrapper_end.take().is_some() => {}
                Part::Open(tag) if opens_element(source, tag) => self.open.push(Some(tag)),
                Part::Close { name, span } if !VOID_ELEMENTS.contains(&&source[*name]) => {
                    self.close(&source[*name], *span)
                }
                _ => {}
            }
        }
        self.open.insert(0, None);
        self.close_from(0);
        self.wrapper_end.into_iter().for_each(|span| self.stray("div", span));
        self.found
    }

    fn close(&mut self, name: &str, span: Span) {
        let source = self.page.text();
        let in_block = self
            .open
            .iter()
            .enumerate()
            .rev()
            .take(limits::TREE_DEPTH)
            .map_while(|(index, open)| Some((index, (*open)?)));
        match { in_block }.find(|(_, tag)| source[tag.name].eq_ignore_ascii_case(name)) {
            Some((index, _)) => self.close_from(index),
            None if self.unclosed.contains(name) => {}
            None if name == "div" && self.open.is_empty() && self.wrapper_end.is_none() => {
                self.wrapper_end = Some(span)
            }
            None => self.stray(name, span),
        }
    }

    /// Closes the element at `index`, and reports those that are still open inside it.
    fn close_from(&mut self, index: usize) {
        let inner: Vec<&Tag> = self.open.drain(index..).skip(1).flatten().collect();
        for tag in inner {
            let name = &self.page.text()[tag.name];
            if !self.unclosed.contains(&format!("/{name}")) {
                self.found.push(unclosed(self.page, tag));
            }
            self.unclosed.insert(name.to_owned());
        }
    }

    fn stray(&mut self, name: &str, span: Span) {
        let is_open_outside =
            self.open.iter().rev().take(limits::TREE_DEPTH).flatten().any(|tag| self.page.text()[tag.name] == *name);
        let (message, help) = if is_open_outside {
            self.unclosed.insert(format!("/{name}"));
            ("stands in another block than its opening tag", "put it on a line of its own, after a blank line")
        } else {
            ("closes nothing", "remove it, or put it in backticks")
        };
        self.found.push(self.page.finding(span, format!("`</{name}>` {message}")).label(STOPS).help(help));
    }
}

fn unclosed(page: &Page, tag: &Tag) -> Finding {
    let name = &page.text()[tag.name];
    let finding =
        page.finding(Span::new(tag.span.start, tag.name.end), format!("`<{name}>` is not closed")).label(STOPS);
    if tag.is_inline
        && tag.attributes.iter().all(|(_, value)| value.is_none())
        && !page.text().contains(&format!("</{name}>"))
    {
        finding.help("put it in backticks, or write `&lt;` for its `<`").fix(
            Safety::Unsafe,
            Span::at(tag.span.start, 1),
            "&lt;",
        )
    } else {
        finding.help(format!("write `</{name}>` before the end of the block or element that it stands in"))
    }
}
