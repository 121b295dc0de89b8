//! A site's redirects and rewrites, from any kind of file, and which of them match a URL.

mod follow;
mod host;
mod pattern;
mod read;
mod table;

use rustc_hash::FxHashMap;

pub use self::host::{Host, Precedence, Slash};
pub use self::pattern::Syntax;
use self::pattern::{Match, Pattern};
pub use self::read::Reading;
pub use self::table::Table;
use super::doubt::{Doubt, Reason, Scope};
use crate::error::Error;
use crate::text::{Place, quoted};
use crate::{path, url};

#[derive(Default)]
pub struct Redirects {
    /// In the order in which they are tried.
    pub all: Vec<Redirect>,
    /// The places where a new redirect could be written.
    pub tables: Vec<Table>,
    pub faults: Vec<Error>,
    /// By their URL in lower case.
    literals: FxHashMap<String, Vec<usize>>,
    /// By the last whole folder of their prefix, in lower case.
    patterns: FxHashMap<String, Vec<usize>>,
    may_beat_pages: bool,
}

pub struct Redirect {
    /// As written, with the site's base.
    pub from: String,
    /// With the site's base, and with any query and anchor. Empty if there is none to read.
    pub to: String,
    /// The base that was put before the written target.
    pub base: String,
    pub to_place: Place,
    pub kind: RedirectKind,
    pub host: Host,
    pub beats_pages: bool,
    /// It applies to some readers only.
    pub is_conditional: bool,
    /// What it asks of the request's host name, until that is known.
    pub host_tests: Vec<HostTest>,
    /// The URLs of the locales under which it applies too.
    pub locales: Vec<String>,
    pattern: Pattern,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum RedirectKind {
    Permanent,
    Temporary,
    /// The server answers at the old URL, with what the target has.
    Rewrite,
    /// The server answers with an error, such as 404 or 410.
    DeadEnd,
    /// Something answers, which only running code would tell.
    Computed,
}

pub struct HostTest {
    /// A regular expression for the whole name.
    pub name: String,
    pub must_match: bool,
}

/// A rule that matches a URL.
pub struct Hit {
    pub index: usize,
    /// With its parameters filled in.
    pub to: String,
    pub fit: Fit,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fit {
    Exact,
    /// Once a locale is taken off the URL. Only some builds do that, so it hides no page.
    InLocale,
    /// Only if a trailing slash is added or dropped, on a host that tells the two apart.
    OtherSlash,
    /// The pattern took too much work.
    Undecided,
}

impl RedirectKind {
    pub fn of_status(status: u32) -> Self {
        match status {
            302 | 303 | 307 => Self::Temporary,
            300..400 => Self::Permanent,
            200..300 => Self::Rewrite,
            _ => Self::DeadEnd,
        }
    }

    /// Whether the browser is sent to another URL.
    pub fn is_redirect(self) -> bool {
        matches!(self, Self::Permanent | Self::Temporary)
    }
}

impl Redirect {
    /// `from` is a path, or a full URL for one host.
    pub fn new(host: Host, from: &str, to: String, to_place: Place, kind: RedirectKind) -> Self {
        let origin = url::Parts::of(from).origin;
        let named = url::Parts::of(from).host();
        let host_test = HostTest { name: fancy_regex::escape(named).into_owned(), must_match: true };
        let from = Some(&from[origin.len()..]).filter(|path| !path.is_empty()).unwrap_or("/");
        Self {
            pattern: Pattern::new(from, host.syntax, host.ignores_case),
            from: from.to_owned(),
            to,
            base: String::new(),
            to_place,
            kind,
            host,
            beats_pages: host.precedence == Precedence::Rule,
            // Readers come by HTTPS.
            is_conditional: origin.starts_with("http:"),
            host_tests: if named.is_empty() { Vec::new() } else { vec![host_test] },
            locales: Vec::new(),
        }
    }

    pub fn is_pattern(&self) -> bool {
        !self.pattern.is_literal()
    }

    /// The decoded URL that a source without parameters names.
    pub fn literal_source(&self) -> Option<&str> {
        self.pattern.is_literal().then(|| self.pattern.prefix())
    }

    /// The target, if the rule sends every reader there, and so is at fault when there is no page.
    pub fn fixed_target(&self, base: &str) -> Option<String> {
        let target = self.pattern.fixed_target(&self.to).filter(|_| self.kind.is_redirect() && !self.is_conditional)?;
        (!self.takes_whole_site(base)).then_some(target)
    }

    /// Where a source such as `/old*` leads from `/old`, if its target goes on in the same way, as `/new:splat` does.
    pub fn target_stem(&self) -> Option<&str> {
        let stem = self.to.strip_suffix(":splat").filter(|stem| !stem.ends_with('/') && !stem.contains(':'))?;
        (self.kind.is_redirect() && !self.is_conditional && self.from.ends_with('*')).then_some(stem)
    }

    fn takes_whole_site(&self, base: &str) -> bool {
        url::below(base, self.pattern.prefix()).is_some() && self.pattern.takes_any_name()
    }

    /// Where the rule leads from a decoded URL, with or without its trailing slash.
    fn apply(&self, url: &str) -> Option<(String, Fit)> {
        if self.leads_into_itself(url) {
            return None;
        }
        let bare = url::key(url);
        let slashed = if bare == "/" { String::new() } else { format!("{bare}/") };
        let forms = match self.host.slash {
            Slash::Ignored => [Some((bare, Fit::Exact)), Some((&*slashed, Fit::Exact))],
            Slash::Kept if url != bare => [Some((url, Fit::Exact)), Some((bare, Fit::OtherSlash))],
            Slash::Kept => [Some((bare, Fit::Exact)), Some((&*slashed, Fit::OtherSlash))],
            Slash::Added if bare != "/" && host::takes_slash(bare) => [Some((&*slashed, Fit::Exact)), None],
            Slash::Added | Slash::Removed => [Some((bare, Fit::Exact)), None],
        };
        forms.into_iter().flatten().find_map(|(form, fit)| match self.pattern.apply(form, &self.to) {
            Match::Yes(to) => Some((to, fit)),
            Match::Undecided => Some((String::new(), Fit::Undecided)),
            Match::No => None,
        })
    }

    /// Netlify applies `/a/* /a/b/:splat` once: not to what starts with `/a/b`.
    fn leads_into_itself(&self, url: &str) -> bool {
        if self.host.syntax != Syntax::Netlify || !self.from.ends_with('*') {
            return false;
        }
        let start = self.pattern.prefix();
        let inside = self.to.split_once(":splat").map_or(&*self.to, |(before, _)| before.trim_end_matches('/'));
        inside.len() > start.len() && inside.starts_with(start) && url.starts_with(inside)
    }

    /// Decides the tests of the host name. False if the rule is for another site.
    fn settle_host(&mut self, site: Option<&str>) -> bool {
        let tests = std::mem::take(&mut self.host_tests);
        let Some(site) = site else {
            // It may be this site's name, unless the rule leads off the host, as those for an old name do.
            self.is_conditional |= !tests.is_empty();
            return tests.iter().all(|test| !test.must_match) || url::Parts::of(&self.to).origin.is_empty();
        };
        let matches = |name: &str| matches!(Pattern::new(name, Syntax::Regex, true).apply(site, ""), Match::Yes(_));
        tests.iter().all(|test| matches(&test.name) == test.must_match)
    }

    fn doubt_if_unreadable(&self) -> Option<Doubt> {
        if self.pattern.is_readable() {
            return None;
        }
        let scope = match self.pattern.prefix() {
            prefix if prefix.ends_with('/') || prefix.is_empty() => Scope::under(prefix),
            prefix => Scope::matching(&format!("{}*/**", globset::escape(prefix))),
        };
        let cause = format!("the redirect from {} cannot be read", quoted(&self.from));
        Some(Doubt::new(scope, Reason::new(cause, "site.redirects")))
    }
}

impl Redirects {
    pub fn is_empty(&self) -> bool {
        self.all.is_empty()
    }

    /// Call once, when all are read and the site's host name is as known as it gets.
    /// Returns a doubt for each source that cannot be matched.
    pub fn finish(&mut self, site_host: Option<&str>) -> Vec<Doubt> {
        self.all.retain_mut(|redirect| redirect.settle_host(site_host));
        let doubts = self.all.iter().filter_map(Redirect::doubt_if_unreadable).collect();
        for (index, redirect) in self.all.iter().enumerate().filter(|(_, redirect)| redirect.pattern.is_readable()) {
            let prefix = redirect.pattern.prefix().to_ascii_lowercase();
            if redirect.is_pattern() {
                self.patterns.entry(path::parent(&prefix).to_owned()).or_default().push(index);
            } else {
                self.literals.entry(url::key(&prefix).to_owned()).or_default().push(index);
            }
            self.may_beat_pages |= redirect.beats_pages;
        }
        doubts
    }

    /// The rules that match a decoded URL, in order.
    pub fn matching(&self, url: &str) -> Vec<Hit> {
        let lower = url::key(url).to_ascii_lowercase();
        let patterns = path::ancestors(&lower).filter_map(|folder| self.patterns.get(folder));
        let mut candidates: Vec<usize> = patterns.chain(self.literals.get(&lower)).flatten().copied().collect();
        candidates.sort_unstable();
        let hit = |index: usize| self.all[index].apply(url).map(|(to, fit)| Hit { index, to, fit });
        candidates.into_iter().filter_map(hit).collect()
    }

    /// The rules that match once the URL's locale is taken off. They lead to the same locale.
    fn matching_in_locale(&self, url: &str, base: &str) -> Vec<Hit> {
        let Some(name) = url::below(url, base).and_then(|inside| inside.split('/').nth(1)) else { return Vec::new() };
        let locale = url::join(base, name);
        let mut hits = self.matching(&format!("{base}{}", url::below(url, &locale).unwrap_or("/")));
        hits.retain(|hit| hit.fit == Fit::Exact && self.all[hit.index].locales.contains(&locale));
        for hit in &mut hits {
            hit.fit = Fit::InLocale;
            if let Some(inside) = url::below(&hit.to, base) {
                hit.to = format!("{locale}{inside}");
            }
        }
        hits
    }

    /// The first rule that every reader of this URL meets, if no page answers first.
    pub fn first(&self, url: &str) -> Option<Hit> {
        self.matching(url).into_iter().find(|hit| hit.fit == Fit::Exact && !self.all[hit.index].is_conditional)
    }

    /// Whether a redirect of its own, or of its section, leads away from this URL.
    pub fn leads_away_from(&self, url: &str, base: &str) -> bool {
        let first = self.first(url).map(|hit| &self.all[hit.index]);
        first.is_some_and(|redirect| redirect.kind.is_redirect() && !redirect.takes_whole_site(base))
    }
}
