//! The rules of `@rspress/plugin-client-redirects`.
//!
//! A source is a regular expression that may match any part of a URL. A new rule could so take in
//! other pages, which is why `mv` is not given this table to write to.

use std::sync::LazyLock;

use regex::{Captures, Regex};

use crate::data::Value;
use crate::frameworks::loader::Loader;
use crate::redirects::{Host, Redirect, RedirectKind, Syntax};
use crate::{path, url};

const HOST: Host = Host { syntax: Syntax::Regex, ..Host::UNKNOWN };

pub fn read(loader: &mut Loader, checks_links: bool) {
    let calls = loader.code.calls().filter(|call| call.source == "@rspress/plugin-client-redirects");
    let tables: Vec<Value> = calls.map(|call| call.options.get("redirects").clone()).collect();
    for rule in tables.iter().flat_map(Value::items) {
        for from in rule.get("from").one_or_many().iter().filter_map(Value::as_str) {
            add(loader, from, rule.get("to"));
        }
    }
    // The build's own check knows no redirects, so while it is on, none excuses a link.
    if !checks_links && tables.iter().any(Value::is_incomplete) {
        loader.open_redirects();
    }
}

fn add(loader: &mut Loader, from: &str, to: &Value) {
    let Some((to, place)) = to.as_str().zip(to.inner_place()) else { return };
    let (is_external, base) = (!url::Parts::of(to).origin.is_empty(), &loader.layout.base);
    let is_plain = |path: &str| path.starts_with('/') && !path.contains(['(', '[', '*', '+', '?', '|', '$', '\\']);
    let is_folder = loader.layout.mounts.iter().any(|mount| loader.files.is_folder(&path::join(&mount.folder, to)));
    let mut rules = Vec::new();
    // As a rule for one URL too, so that its target is checked.
    if is_plain(from) && is_plain(to) && !is_folder {
        let based =
            |path: &str| if url::below(path, base).is_some() { path.to_owned() } else { format!("{base}{path}") };
        rules.push((based(from), based(to)));
    }
    let target = if is_external { to.to_owned() } else { format!("$1{}$rest", with_later_groups(to)) };
    rules.push((format!("(.*?)(?:{from})(?<rest>.*)"), target));
    let redirect =
        |(from, to): (String, String)| Redirect::new(HOST, &from, to, place.clone(), RedirectKind::Permanent);
    loader.layout.redirects.all.extend(rules.into_iter().map(redirect));
}

/// Makes room for a group before those that `$1`, `$2` and so on name.
fn with_later_groups(target: &str) -> String {
    static GROUP: LazyLock<Regex> = LazyLock::new(|| Regex::new(r"\$([0-9])").expect("a valid pattern"));
    GROUP.replace_all(target, |found: &Captures| format!("${}", found[1].parse().unwrap_or(0) + 1)).into_owned()
}
