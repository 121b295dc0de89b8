//! The parts of a page that a YAML rule can look at.

use std::borrow::Cow;
use std::ops::Range;

use serde_json::Value;

use crate::data::yaml::Step;
use crate::error::{Error, Result};
use crate::page::prose::BlockKind;
use crate::page::{Page, links};
use crate::text::{Span, alternatives, quoted};

pub enum Scope {
    Prose,
    Heading,
    LinkText,
    LinkUrl,
    Code,
    FenceMeta,
    Component,
    /// A dotted path.
    Frontmatter(String),
}

const NAMES: [&str; 8] =
    ["prose", "heading", "link-text", "link-url", "code", "fence-meta", "component", "frontmatter.KEY"];

/// A piece of text to match, and the way back to the source.
pub struct Passage<'a> {
    pub text: Cow<'a, str>,
    whence: Whence,
}

enum Whence {
    /// Starts at this offset of the prose.
    Prose(usize),
    /// Stands in this span, perhaps in another spelling.
    Source(Span),
    Frontmatter(Vec<Step>),
}

impl Scope {
    pub fn read(written: Option<&Value>) -> Result<Self> {
        let Some(written) = written else { return Ok(Self::Prose) };
        let name = written.as_str().unwrap_or_default();
        let key =
            written["frontmatter"].as_str().or(name.strip_prefix("frontmatter.")).or(name.strip_prefix("frontmatter:"));
        Ok(match (name, key.map(str::trim)) {
            (_, Some(key)) if !key.is_empty() => Self::Frontmatter(key.to_owned()),
            ("prose", _) => Self::Prose,
            ("heading", _) => Self::Heading,
            ("link-text", _) => Self::LinkText,
            ("link-url", _) => Self::LinkUrl,
            ("code", _) => Self::Code,
            ("fence-meta", _) => Self::FenceMeta,
            ("component", _) => Self::Component,
            _ => {
                let shown = written.as_str().map_or_else(|| written.to_string(), str::to_owned);
                return Err(Error::new(format!("unknown scope {}", quoted(&shown))).suggest(
                    name,
                    NAMES,
                    &format!("write {}", alternatives(NAMES)),
                ));
            }
        })
    }

    pub fn is_prose(&self) -> bool {
        matches!(self, Self::Prose)
    }

    pub fn describe(&self) -> String {
        match self {
            Self::Frontmatter(key) => format!("the frontmatter key `{key}`"),
            _ => "the page".to_owned(),
        }
    }

    pub fn passages<'a>(&self, page: &'a Page) -> Vec<Passage<'a>> {
        let (source, prose) = (page.text(), page.prose());
        let in_prose = |span: Span| Passage { text: prose.text()[span].into(), whence: Whence::Prose(span.start) };
        let in_source = |span: Span| Passage { text: source[span].into(), whence: Whence::Source(span) };
        match self {
            Self::Prose => vec![in_prose(Span::at(0, prose.text().len()))],
            Self::Heading => prose
                .blocks
                .iter()
                .filter(|block| block.kind == BlockKind::Heading)
                .map(|block| in_prose(block.span))
                .collect(),
            Self::LinkText => prose.link_texts.iter().copied().map(in_prose).collect(),
            Self::LinkUrl => links::of(page, |_| true)
                .into_iter()
                .map(|link| Passage { text: String::from(link.url).into(), whence: Whence::Source(link.span) })
                .collect(),
            Self::Code => page
                .fences
                .iter()
                .map(|fence| fence.content(source))
                .chain(page.inline_code.iter().map(|&span| inside_backticks(source, span)))
                .map(in_source)
                .collect(),
            Self::FenceMeta => {
                let passage = |fence: &crate::page::fences::Fence| {
                    if fence.info.is_empty() {
                        Passage { text: "".into(), whence: Whence::Source(fence.marker) }
                    } else {
                        in_source(fence.info)
                    }
                };
                page.fences.iter().map(passage).collect()
            }
            Self::Component => page
                .elements
                .iter()
                .filter(|element| !element.name.is_empty() && !element.name.starts_with(':'))
                .map(|element| in_source(element.opening(source)))
                .collect(),
            Self::Frontmatter(key) => {
                let values =
                    page.frontmatter.select(key).into_iter().chain(page.frontmatter.select(&format!("{key}.*")));
                let scalar = |(steps, value): (Vec<Step>, &'a Value)| {
                    let text = value
                        .as_str()
                        .map(Cow::from)
                        .or_else(|| (value.is_number() || value.is_boolean()).then(|| value.to_string().into()))?;
                    Some(Passage { text, whence: Whence::Frontmatter(steps) })
                };
                values.filter_map(scalar).collect()
            }
        }
    }
}

fn inside_backticks(source: &str, code: Span) -> Span {
    let ticks = code.len() - source[code].trim_start_matches('`').len();
    Span::new(code.start + ticks, code.end.saturating_sub(ticks))
}

impl Passage<'_> {
    pub fn whole(&self, page: &Page) -> Span {
        match &self.whence {
            Whence::Prose(start) => page.prose().span(*start..start + self.text.len()),
            Whence::Source(span) => *span,
            Whence::Frontmatter(steps) => {
                crate::data::unquoted(&page.file.place(page.frontmatter.locate(page.text(), steps))).span
            }
        }
    }

    pub fn span(&self, page: &Page, range: Range<usize>) -> Span {
        if let Whence::Prose(start) = self.whence {
            return page.prose().span(start + range.start..start + range.end);
        }
        let (whole, found) = (self.whole(page), &self.text[range.clone()]);
        if page.text().get(whole.start..).is_some_and(|rest| rest.starts_with(&*self.text)) {
            return Span::from(range).shifted(whole.start);
        }
        // The value is escaped or folded over lines: take the same occurrence in its source.
        let end = if matches!(self.whence, Whence::Frontmatter(_)) { page.frontmatter.content.end } else { whole.end };
        let earlier = self.text[..range.start].matches(found).count();
        let written = page.text()[Span::new(whole.start, end)].match_indices(found).nth(earlier);
        let is_near = |&(at, _): &(usize, &str)| at <= range.start + 16 * (1 + range.start / 16);
        written.filter(is_near).map_or(whole, |(at, _)| Span::at(whole.start + at, found.len()))
    }
}
