//! What a miss proves.
//!
//! Nearly every rule asks whether something is in a set: the routes, a page's ids, the names in scope. Beside its
//! members a set has openings, which are code that is not modelled and may add more. [`judge`] is the one place where
//! they decide what becomes of a miss.

use std::sync::Arc;

/// Names an opening to the user.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Reason {
    pub cause: Arc<str>,
    /// The key in `.docslint.toml` that would settle it.
    pub setting: Option<&'static str>,
}

impl Reason {
    pub fn new(cause: impl Into<Arc<str>>, setting: &'static str) -> Self {
        Self { cause: cause.into(), setting: Some(setting) }
    }

    pub fn without_setting(cause: impl Into<Arc<str>>) -> Self {
        Self { cause: cause.into(), setting: None }
    }

    /// What a warning says of it.
    pub fn doubt(&self) -> String {
        let remedy = match self.setting {
            Some(key @ ("site.generated" | "site.mounts" | "site.ids")) => {
                format!("; `{key}` settles it, and `docslint init --built` writes that")
            }
            Some(key) => format!("; `{key}` settles it"),
            None => String::new(),
        };
        format!("Not certain: {}{remedy}", self.cause)
    }
}

/// Code that may add to a set, as far as `reach` says. It comes from code and config, never from what misses.
#[derive(Clone, Debug, PartialEq)]
pub struct Opening<Reach = ()> {
    pub reason: Reason,
    pub reach: Reach,
    /// The code says that it makes such things. Otherwise it only could.
    is_declared: bool,
}

impl<Reach> Opening<Reach> {
    /// For code that says it makes such things. The cause is what it makes, such as "pages made by `x`".
    pub fn makes(reach: Reach, reason: Reason) -> Self {
        Self { reason, reach, is_declared: true }
    }

    /// For unread code that could explain a miss. The cause is a clause, such as "`x` may add routes".
    pub fn may_explain(reach: Reach, reason: Reason) -> Self {
        Self { reason, reach, is_declared: false }
    }

    /// The verdict on a miss that it reaches.
    pub fn verdict(&self) -> Verdict {
        let reason = self.reason.clone();
        if self.is_declared { Verdict::Unchecked(reason) } else { Verdict::Doubted(reason) }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub enum Verdict {
    /// No opening reaches it: a finding at its rule's severity.
    #[default]
    Proven,
    /// A warning that names the unread code.
    Doubted(Reason),
    /// No finding, but counted in the summary.
    Unchecked(Reason),
}

impl Verdict {
    /// The verdict under the openings of both.
    pub fn and(self, other: Self) -> Self {
        match (&self, &other) {
            (Self::Proven, _) | (Self::Doubted(_), Self::Unchecked(_)) => other,
            _ => self,
        }
    }

    pub fn is_proven(&self) -> bool {
        *self == Self::Proven
    }

    pub fn reason(&self) -> Option<&Reason> {
        if let Self::Doubted(reason) | Self::Unchecked(reason) = self { Some(reason) } else { None }
    }

    pub fn is_unchecked(&self) -> bool {
        matches!(self, Self::Unchecked(_))
    }
}

/// The verdict on one miss. Among openings of the same kind, the first that `reaches` it gives the reason.
pub fn judge<'a, Reach: 'a>(
    openings: impl IntoIterator<Item = &'a Opening<Reach>>,
    reaches: impl Fn(&Reach) -> bool,
) -> Verdict {
    let mut verdict = Verdict::Proven;
    for opening in openings {
        let would_matter = verdict.is_proven() || opening.is_declared;
        if would_matter && reaches(&opening.reach) {
            verdict = opening.verdict();
        }
        if verdict.is_unchecked() {
            break;
        }
    }
    verdict
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn code_that_makes_such_things_outranks_code_that_could() {
        let reason = |cause| Reason::without_setting(cause);
        let openings = [
            Opening::may_explain("/", reason("first")),
            Opening::may_explain("/a", reason("second")),
            Opening::makes("/api", reason("third")),
        ];
        let verdict = |url: &str| judge(&openings, |prefix| url.starts_with(prefix));
        assert_eq!(verdict("elsewhere"), Verdict::Proven);
        assert_eq!(verdict("/about"), Verdict::Doubted(reason("first")));
        assert_eq!(verdict("/api/kite"), Verdict::Unchecked(reason("third")));
    }
}
