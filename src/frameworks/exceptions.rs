//! The links that a site excepts from its own check for dead ones.

use crate::data::Value;
use crate::globs::Pattern;
use crate::path;
use crate::proof::{Opening, Reason, Verdict};
use crate::site::routes::Routes;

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
        self.is_computed || self.lists(url)
    }

    fn lists(&self, url: &str) -> bool {
        self.patterns.iter().any(|pattern| pattern.matches(url))
    }

    /// The verdict on a link that misses. A function may excuse any link, but makes none work.
    pub fn judge(&self, url: &str, routes: &Routes) -> Verdict {
        if !self.lists(url) {
            return Verdict::Proven;
        }
        // A wildcard over the site's own pages says that the check fails there, not that something else serves them.
        let folder = path::parent(url.trim_end_matches('/'));
        if folder.len() > 1 && routes.has_below(folder) && self.lists(&format!("{folder}/any-page")) {
            let cause = format!("`{}` excepts this folder from the site's own check", self.setting);
            return Opening::may_explain((), Reason::new(cause, "site.generated")).verdict();
        }
        Opening::makes((), Reason::without_setting(format!("links listed in `{}`", self.setting))).verdict()
    }
}

fn regex_literal(source: &str) -> Option<Pattern> {
    let (pattern, flags) = source.strip_prefix('/')?.rsplit_once('/')?;
    Some(Pattern::new(format!("{}{}", if flags.contains('i') { "(?i)" } else { "" }, pattern.replace("\\/", "/"))))
}
