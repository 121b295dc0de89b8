//! What a rule reports, and how it may be mended.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::error::Error;
use crate::proof::Verdict;
use crate::text::{Place, Span};

/// How much a finding matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Severity {
    /// Worth mending, but the check passes.
    Warning,
    /// Something that a reader or the build runs into. The check fails.
    Error,
}

impl Severity {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Warning => "warning",
            Self::Error => "error",
        }
    }
}

/// Whether a fix may be applied without review.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Safety {
    /// Keeps the author's meaning. `--fix` applies it.
    Safe,
    /// A guess. It also needs `--unsafe-fixes`.
    Unsafe,
}

impl Safety {
    pub(crate) fn safe_if(is_certain: bool) -> Self {
        if is_certain { Self::Safe } else { Self::Unsafe }
    }
}

/// One fault at one place. Start one with [`Page::finding`](crate::Page::finding) or
/// [`SitePage::finding`](crate::SitePage::finding); the engine adds the rule's name and severity.
#[derive(Clone, Debug)]
#[must_use]
pub struct Finding {
    pub(crate) rule: Arc<str>,
    pub(crate) severity: Severity,
    pub(crate) place: Place,
    pub(crate) message: String,
    pub(crate) label: Option<String>,
    pub(crate) help: Option<String>,
    pub(crate) related: Vec<Related>,
    pub(crate) fix: Option<Fix>,
    pub(crate) verdict: Verdict,
    /// Warnings of one rule with the same group and the same opening are reported as one.
    pub(crate) group: Option<String>,
    /// In place of its rule's severity, unless the configuration gives that rule one.
    pub(crate) own_severity: Option<Severity>,
    /// True, but often meant.
    pub(crate) is_advice: bool,
    /// The team wrote the rule, or gave it a severity or options, so none of its findings is advice.
    pub(crate) is_asked_for: bool,
    /// What findings with other messages have in common, if one repair may mend them all.
    pub(crate) cause: Option<String>,
    /// The cause is something that the change moved, and the fix follows it.
    pub(crate) is_moved: bool,
    /// Names a fault that has many places, so that it is known again when its first place changes.
    pub(crate) identity: Option<String>,
    /// What is left of the message when a file that it names is renamed.
    pub(crate) gist: Option<String>,
}

#[derive(Clone, Debug)]
pub(crate) struct Related {
    pub place: Place,
    pub label: String,
}

#[derive(Clone, Debug)]
pub(crate) struct Fix {
    pub safety: Safety,
    pub edits: Vec<Edit>,
}

#[derive(Clone, Debug)]
pub(crate) struct Edit {
    pub place: Place,
    pub text: String,
}

impl Edit {
    pub fn new(place: Place, text: impl Into<String>) -> Self {
        Self { place, text: text.into() }
    }
}

/// `text` with edits that do not overlap.
pub(crate) fn apply_edits<'a>(text: &str, edits: impl Iterator<Item = &'a Edit>) -> String {
    let mut edits: Vec<&Edit> = edits.collect();
    edits.sort_by_key(|edit| edit.place.span);
    let (mut edited, mut copied) = (String::with_capacity(text.len()), 0);
    for edit in edits {
        edited.push_str(&text[Span::new(copied, edit.place.span.start)]);
        edited.push_str(&edit.text);
        copied = copied.max(edit.place.span.end);
    }
    edited + &text[Span::new(copied, text.len())]
}

impl Finding {
    pub(crate) fn new(place: Place, message: impl Into<String>) -> Self {
        Self {
            rule: Arc::default(),
            severity: Severity::Error,
            place,
            message: message.into(),
            label: None,
            help: None,
            related: Vec::new(),
            fix: None,
            verdict: Verdict::Proven,
            group: None,
            own_severity: None,
            is_advice: false,
            is_asked_for: false,
            cause: None,
            is_moved: false,
            identity: None,
            gist: None,
        }
    }

    /// A fault in a file that describes the site. `None` if the error has no place.
    pub(crate) fn from_error(error: &Error) -> Option<Self> {
        Some(Self { help: error.help.clone(), ..Self::new(error.place.clone()?, &error.message) })
    }

    /// Sets the few words shown under the span.
    pub fn label(mut self, label: impl Into<String>) -> Self {
        self.label = Some(label.into());
        self
    }

    /// Sets the line that says what to write.
    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }

    /// Offers to replace `span`, in the finding's own file, with `text`.
    pub fn fix(self, safety: Safety, span: Span, text: impl Into<String>) -> Self {
        let edit = Edit::new(self.place.file.place(span), text);
        self.edits(safety, vec![edit])
    }

    /// Offers to replace the finding's own span.
    pub(crate) fn replace_with(self, safety: Safety, text: impl Into<String>) -> Self {
        let span = self.place.span;
        self.fix(safety, span, text)
    }

    pub(crate) fn edits(mut self, safety: Safety, edits: Vec<Edit>) -> Self {
        self.fix = (!edits.is_empty()).then_some(Fix { safety, edits });
        self
    }

    /// For what worked until the change moved its target. That holds under any opening, so it comes after `judged`.
    pub(crate) fn following_move(self, cause: &str, new: &str, edit: Option<Edit>) -> Self {
        let Some(edit) = edit else { return self };
        self.mended_by(cause, &format!("write {}", crate::text::quoted(new)), vec![edit])
    }

    pub(crate) fn mended_by(self, cause: &str, remedy: &str, edits: Vec<Edit>) -> Self {
        let moved = Self { is_moved: true, group: None, ..self };
        moved.cause(cause).help(format!("{cause}; {remedy}")).edits(Safety::Safe, edits)
    }

    pub(crate) fn related(mut self, place: Place, label: impl Into<String>) -> Self {
        self.related.push(Related { place, label: label.into() });
        self
    }

    /// For something that was sought and not found. What may work as it is gets no fix.
    pub(crate) fn judged(mut self, verdict: Verdict) -> Self {
        if let Verdict::Doubted(reason) = &verdict {
            let help = self.help.iter().map(|help| format!("{}. ", help.trim_end_matches('.'))).collect::<String>();
            self.help = Some(format!("{}{}", help.replace("?. ", "? "), reason.doubt()));
        }
        self.fix.take_if(|_| !verdict.is_proven());
        Self { verdict, ..self }
    }

    pub(crate) fn group(mut self, group: impl Into<String>) -> Self {
        self.group = Some(group.into());
        self
    }

    /// For what the build lets through, from a rule whose other findings stop it.
    pub(crate) fn warning(self) -> Self {
        Self { own_severity: Some(Severity::Warning), ..self }
    }

    pub(crate) fn advice_if(mut self, is_often_meant: bool) -> Self {
        self.is_advice |= is_often_meant;
        self
    }

    pub(crate) fn advice(self) -> Self {
        self.advice_if(true)
    }

    pub(crate) fn cause(mut self, cause: impl Into<String>) -> Self {
        self.cause = Some(cause.into());
        self
    }

    pub(crate) fn identity(mut self, identity: impl Into<String>) -> Self {
        self.identity = Some(identity.into());
        self
    }

    pub(crate) fn path(&self) -> &str {
        self.place.path()
    }

    pub(crate) fn places(&self) -> impl Iterator<Item = &Place> {
        std::iter::once(&self.place).chain(self.related.iter().map(|related| &related.place))
    }

    pub(crate) fn sort_key(&self) -> (&str, Span, &str, &str) {
        (self.path(), self.place.span, &self.rule, &self.message)
    }
}
