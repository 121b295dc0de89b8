//! Where a page's text and code stand, for the site rules that read its source once the tree is gone.

use super::Page;
use crate::text::{self, Span};

/// Each list is in the order of the source.
#[derive(Default)]
pub struct Regions {
    /// Running text and captions.
    text: Vec<Span>,
    inline_code: Vec<Span>,
    pub samples: Vec<Sample>,
}

/// A fenced code block.
pub struct Sample {
    pub language: Span,
    /// The rest of the opening line.
    pub meta: Span,
    pub code: Span,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Region {
    Text,
    InlineCode,
    Sample,
}

impl Regions {
    pub fn of(page: &Page) -> Self {
        let mut text = [page.texts.as_slice(), &page.caption_spans()].concat();
        text.sort_unstable();
        let samples = page.fences.iter().map(|fence| Sample {
            language: fence.language.map_or(Span::default(), |(_, span)| span),
            meta: fence.meta,
            code: fence.content(page.text()),
        });
        Self { text, inline_code: page.inline_code.clone(), samples: samples.collect() }
    }

    /// `None` in markup, such as a tag or the URL of a link.
    pub fn at(&self, offset: usize) -> Option<Region> {
        if text::holding(&self.text, |span| *span, offset).is_some() {
            Some(Region::Text)
        } else if text::holding(&self.inline_code, |span| *span, offset).is_some() {
            Some(Region::InlineCode)
        } else {
            self.sample_at(offset).map(|_| Region::Sample)
        }
    }

    pub fn sample_at(&self, offset: usize) -> Option<&Sample> {
        text::holding(&self.samples, |sample| sample.code, offset)
    }
}
