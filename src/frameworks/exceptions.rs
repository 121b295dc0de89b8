//! The links that a site excepts from its own check for dead ones.

use crate::data::Value;
use crate::globs::Pattern;
use crate::proof::{Opening, Reason, Verdict};

#[derive(Default)]
pub struct Exceptions {
    setting: &'static str,
    patterns: Vec<Pattern>,
    /// A function decides too.
    is_computed: bool,
}

impl Exceptions {
    /// `list` holds strings, regular expressions and functions. `of_text` says how a string is matched.
    pub fn read(setting: &'static str, list: &Value, of_text: fn(&str) -> Pattern) -> Self {
        let pattern = |item: &Value| item.as_str().map(of_text).or_else(|| regex_literal(item.source()));
        let read: Vec<_> = list.one_or_many().iter().filter(|item| item.as_bool().is_none()).map(pattern).collect();
        Self { setting, is_computed: read.iter().any(Option::is_none), patterns: read.into_iter().flatten().collect() }
    }

    pub fn exactly(text: &str) -> Pattern {
        Pattern::new(format!("^{}$", fancy_regex::escape(text)))
    }

    /// Whether the site's check may let this URL through.
    pub fn may_have(&self, url: &str) -> bool {
        self.is_computed || !self.judge(url).is_proven()
    }

    /// The verdict on a link that misses. A function may excuse any link, but makes none work.
    pub fn judge(&self, url: &str) -> Verdict {
        if !self.patterns.iter().any(|pattern| pattern.matches(url)) {
            return Verdict::Proven;
        }
        Opening::makes((), Reason::without_setting(format!("links listed in `{}`", self.setting))).verdict()
    }
}

fn regex_literal(source: &str) -> Option<Pattern> {
    let (pattern, flags) = source.strip_prefix('/')?.rsplit_once('/')?;
    Some(Pattern::new(format!("{}{}", if flags.contains('i') { "(?i)" } else { "" }, pattern.replace("\\/", "/"))))
}
