//! Where a link leads.

use super::pages::PageId;
use crate::proof::{Reason, Verdict};

#[derive(Clone, Debug)]
pub struct Resolution {
    pub target: Target,
    pub anchor: AnchorState,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Target {
    Page(PageId),
    /// A route that is not Markdown.
    Route,
    /// A page that only the built site has, by its URL.
    Built(String),
    File(String),
    Redirected(Box<Redirected>),
    Missing(Sought, Verdict),
    /// There is no telling what to seek.
    Unchecked(Reason),
    /// On another site.
    External,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Redirected {
    /// The redirects on the way, in order.
    pub hops: Vec<usize>,
    /// Where the last one leads, with any query and anchor.
    pub url: String,
    /// `None` for a loop.
    pub end: Option<Target>,
    /// Some readers are sent elsewhere, or a rule on the way takes any dead URL of its section.
    pub varies: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Sought {
    Url(String),
    File(String),
}

#[derive(Clone, Debug, PartialEq)]
pub enum AnchorState {
    /// It is there, or the link has none.
    Fine,
    Missing(Verdict),
}

impl Target {
    /// What stands after any redirects. `None` for a loop.
    pub fn end(&self) -> Option<&Self> {
        if let Self::Redirected(way) = self { way.end.as_ref() } else { Some(self) }
    }

    pub fn is_found(&self) -> bool {
        matches!(self.end(), Some(Self::Page(_) | Self::Route | Self::Built(_) | Self::File(_)))
    }

    /// It misses, and nothing could explain that.
    pub fn is_dead(&self) -> bool {
        matches!(self, Self::Missing(_, Verdict::Proven))
    }

    /// It misses, and is worth an error or a warning.
    pub fn is_reported(&self) -> bool {
        matches!(self, Self::Missing(_, verdict) if !verdict.is_unchecked())
    }

    pub fn unchecked_for(&self) -> Option<&Reason> {
        if let Self::Missing(_, Verdict::Unchecked(reason)) | Self::Unchecked(reason) = self {
            Some(reason)
        } else {
            None
        }
    }

    pub fn page(&self) -> Option<PageId> {
        if let Some(Self::Page(page)) = self.end() { Some(*page) } else { None }
    }

    /// The same under one more opening, or none.
    pub fn and(self, other: Verdict) -> Self {
        if let Self::Missing(sought, verdict) = self { Self::Missing(sought, verdict.and(other)) } else { self }
    }
}

impl AnchorState {
    /// It misses, and is worth an error or a warning.
    pub fn is_reported(&self) -> bool {
        matches!(self, Self::Missing(verdict) if !verdict.is_unchecked())
    }
}

impl Resolution {
    /// Whether the link or its anchor misses, and an opening reaches it.
    pub fn is_unproven(&self) -> bool {
        match (&self.target, &self.anchor) {
            (Target::Missing(_, verdict), _) | (_, AnchorState::Missing(verdict)) => !verdict.is_proven(),
            _ => false,
        }
    }

    /// Why the link, or its anchor, could not be checked.
    pub fn unchecked_for(&self) -> Option<&Reason> {
        let of_anchor =
            if let AnchorState::Missing(Verdict::Unchecked(reason)) = &self.anchor { Some(reason) } else { None };
        self.target.end()?.unchecked_for().or(of_anchor)
    }
}
