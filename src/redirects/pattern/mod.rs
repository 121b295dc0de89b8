//! The source of a redirect, in any host's pattern language, as a test on decoded URL paths.

mod draft;
mod path_to_regexp;
mod splats;
mod target;

use std::sync::OnceLock;

use fancy_regex::{Regex, RegexBuilder};

pub use self::draft::Syntax;
use self::draft::{Draft, Taken};
use crate::{limits, url};

#[derive(Clone)]
pub struct Pattern {
    syntax: Syntax,
    ignores_case: bool,
    draft: Draft,
    compiled: OnceLock<Option<Regex>>,
}

pub enum Match {
    No,
    /// With the target's parameters filled in.
    Yes(String),
    /// It took too much work to tell.
    Undecided,
}

impl Pattern {
    pub fn new(source: &str, syntax: Syntax, ignores_case: bool) -> Self {
        let mut draft = Draft::default();
        match syntax {
            Syntax::Netlify => splats::netlify(source, &mut draft),
            Syntax::Cloudflare => splats::cloudflare(source, &mut draft),
            Syntax::PathToRegexp => path_to_regexp::strict(source, &mut draft),
            Syntax::Regex => draft.whole_regex(source),
            Syntax::Loose => path_to_regexp::loose(source, &mut draft),
        }
        Self { syntax, ignores_case, draft, compiled: OnceLock::new() }
    }

    pub fn is_literal(&self) -> bool {
        !self.draft.is_pattern
    }

    /// The text that every match starts with. For a literal source, all of it.
    pub fn prefix(&self) -> &str {
        &self.draft.prefix
    }

    pub fn is_readable(&self) -> bool {
        !self.draft.is_malformed && (!self.draft.is_custom || self.regex().is_some())
    }

    fn regex(&self) -> Option<&Regex> {
        let compile = || {
            RegexBuilder::new(&format!("^(?:{})$", self.draft.expression))
                .case_insensitive(self.ignores_case)
                .backtrack_limit(limits::PATTERN_STEPS)
                .delegate_size_limit(limits::PATTERN_BYTES)
                .max_prog_size(limits::PATTERN_BYTES)
                .build()
                .ok()
        };
        self.compiled.get_or_init(compile).as_ref()
    }

    fn may_match(&self, url: &str) -> bool {
        let Draft { prefix, longest, .. } = &self.draft;
        let Some(start) = url.get(..prefix.len()) else { return false };
        if self.ignores_case {
            return start.eq_ignore_ascii_case(prefix)
                && url.to_ascii_lowercase().contains(&longest.to_ascii_lowercase());
        }
        start == prefix && url.contains(longest)
    }

    /// Where `target` leads, if the decoded `url` fits.
    pub fn apply(&self, url: &str, target: &str) -> Match {
        if self.draft.never_matches || !self.may_match(url) {
            return Match::No;
        }
        if self.is_literal() {
            return if url.len() == self.prefix().len() {
                Match::Yes(self.fill(target, &Vec::new()))
            } else {
                Match::No
            };
        }
        let Some(regex) = self.regex().filter(|_| url.len() <= limits::URL_BYTES) else { return Match::Undecided };
        match regex.captures(url) {
            Ok(Some(groups)) => {
                let values = groups.iter().skip(1).map(|group| url::encode(group.map_or("", |group| group.as_str())));
                Match::Yes(self.fill(target, &self.names().into_iter().zip(values).collect()))
            }
            Ok(None) => Match::No,
            Err(_) => Match::Undecided,
        }
    }

    fn names(&self) -> Vec<&str> {
        if self.syntax != Syntax::Regex || self.is_literal() {
            return self.draft.names.iter().map(String::as_str).collect();
        }
        self.regex().iter().flat_map(|regex| regex.capture_names().skip(1)).map(Option::unwrap_or_default).collect()
    }

    fn fill(&self, target: &str, taken: &Taken) -> String {
        target::fill(target, self.syntax, taken)
    }

    /// The target, if its path is the same for every URL that fits.
    pub fn fixed_target(&self, target: &str) -> Option<String> {
        let with_all =
            |value: &str| self.fill(target, &self.names().into_iter().map(|name| (name, value.to_owned())).collect());
        let (empty, full) = (with_all(""), with_all("x"));
        (url::Parts::of(&empty).path == url::Parts::of(&full).path).then_some(empty)
    }

    /// Whether it takes any name at all in the folder that its prefix names, as `/docs/*` does.
    pub fn takes_any_name(&self) -> bool {
        let folder = self.prefix().trim_end_matches('/');
        let fits = |rest: &&str| matches!(self.apply(&format!("{folder}{rest}"), ""), Match::Yes(_));
        !self.is_literal() && ["/q0", "/q0/", "/q0/q0", "/q0/q0/"].iter().any(fits)
    }
}

impl Syntax {
    /// A source that matches this decoded path and no other.
    pub fn source_for(self, path: &str) -> String {
        match self {
            Self::Loose => url::encode(path),
            Self::Netlify | Self::Cloudflare => escaped(&as_browsers_send(path), "*:", percent),
            Self::PathToRegexp => escaped(&as_browsers_send(path), "*:+()", |c| format!("\\{c}")),
            Self::Regex => fancy_regex::escape(&as_browsers_send(path)).into_owned(),
        }
    }

    /// A target that leads to this decoded path.
    pub fn target_for(self, path: &str) -> String {
        match self {
            // A target is a pattern too, and is parsed as a URL first, which loses backslashes.
            Self::PathToRegexp => escaped(&url::encode(path), "*+(){}", percent),
            _ => url::encode(path),
        }
    }
}

fn percent(c: char) -> String {
    c.encode_utf8(&mut [0; 4]).bytes().map(|byte| format!("%{byte:02X}")).collect()
}

fn escaped(text: &str, special: &str, escape: fn(char) -> String) -> String {
    text.chars().map(|c| if special.contains(c) { escape(c) } else { c.to_string() }).collect()
}

fn as_browsers_send(path: &str) -> String {
    let is_sent = |c: char| c.is_ascii_graphic() && !"\"#<>?`{}%\\".contains(c);
    path.chars().map(|c| if is_sent(c) { c.to_string() } else { percent(c) }).collect()
}
