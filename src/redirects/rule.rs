//! One redirect or rewrite, and where it leads from a URL.

use super::host::{self, Host, Precedence, Slash};
use super::pattern::{Match, Pattern, Syntax};
use crate::data::Value;
use crate::finding::Edit;
use crate::text::Place;
use crate::url;

#[derive(Clone)]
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
    /// The build leaves it out if a page has its URL.
    pub is_dropped_at_page: bool,
    /// It applies to some readers only.
    pub is_conditional: bool,
    /// What it asks of the request's host name, until that is known.
    pub host_tests: Vec<HostTest>,
    /// The URLs of the locales under which it applies too.
    pub locales: Vec<String>,
    pub pattern: Pattern,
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

#[derive(Clone)]
pub struct HostTest {
    /// A regular expression for the whole name.
    pub name: String,
    pub must_match: bool,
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
            is_dropped_at_page: false,
            // Readers come by HTTPS.
            is_conditional: origin.starts_with("http:"),
            host_tests: if named.is_empty() { Vec::new() } else { vec![host_test] },
            locales: Vec::new(),
        }
    }

    /// Reads `force` and the conditions from the object that holds the rule.
    pub fn read_options(&mut self, options: &Value) {
        self.beats_pages |= self.host.syntax == Syntax::Netlify && options.get("force").as_bool() == Some(true);
        self.is_conditional |= ["conditions", "query"].iter().any(|key| !options.get(key).fields().is_empty());
        for (key, must_match) in [("has", true), ("missing", false)] {
            for condition in options.field(key).iter().flat_map(|field| field.value.one_or_many()) {
                match condition.get("value").as_str().filter(|_| condition.get("type").as_str() == Some("host")) {
                    Some(name) => self.host_tests.push(HostTest { name: name.to_owned(), must_match }),
                    None => self.is_conditional = true,
                }
            }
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

    /// The edit that leads the rule to another URL, in the manner of its old target.
    pub fn retargeted(&self, new: &str) -> Edit {
        let old = url::Parts::of(&self.to).path;
        let ending = if old.len() > 1 && old.ends_with('/') && new != "/" { "/" } else { "" };
        let new = self.host.syntax.target_for(url::below(new, &self.base).unwrap_or(new)) + ending;
        Edit::new(self.to_place.clone(), url::Parts::of(self.to_place.text()).with_path(&new))
    }

    pub fn takes_whole_site(&self, base: &str) -> bool {
        url::below(base, self.pattern.prefix()).is_some() && self.pattern.takes_any_name()
    }

    /// Where the rule leads from a decoded URL, with or without its trailing slash.
    pub fn apply(&self, url: &str) -> Option<(String, Fit)> {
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
    pub fn settle_host(&mut self, site: Option<&str>) -> bool {
        let tests = std::mem::take(&mut self.host_tests);
        let Some(site) = site else {
            // It may be this site's name, unless the rule leads off the host, as those for an old name do.
            self.is_conditional |= !tests.is_empty();
            return tests.iter().all(|test| !test.must_match) || url::Parts::of(&self.to).origin.is_empty();
        };
        let matches = |name: &str| matches!(Pattern::new(name, Syntax::Regex, true).apply(site, ""), Match::Yes(_));
        tests.iter().all(|test| matches(&test.name) == test.must_match)
    }
}
