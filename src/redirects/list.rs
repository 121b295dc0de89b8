//! All the redirects of a site, and which of them match a URL.

use rustc_hash::FxHashMap;

use super::host::Host;
use super::read::{self, Reading};
use super::rule::{Fit, Redirect};
use super::table::Table;
use crate::data::Value;
use crate::error::Error;
use crate::{path, url};

#[derive(Clone, Default)]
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
    pub may_beat_pages: bool,
}

/// A rule that matches a URL.
pub struct Hit {
    pub index: usize,
    /// With its parameters filled in.
    pub to: String,
    pub fit: Fit,
}

impl Redirects {
    /// Reads a framework's own table. `base` goes before every source and target.
    pub fn read_table(&mut self, table: &Value, base: &str) {
        self.read(table, Reading::new(Host::UNKNOWN, base));
    }

    /// For a value found in a script, which may be any other table.
    pub fn read_table_if_it_is_one(&mut self, table: &Value) {
        if read::is_table(table) {
            self.read_table(table, "");
        }
    }

    /// Reads a table that `mv` may add to.
    pub fn read(&mut self, table: &Value, reading: Reading) {
        let mut redirects = read::redirects(table, reading);
        // A framework or a script looks the URL up before it tries any pattern.
        if reading.host == Host::UNKNOWN {
            redirects.sort_by_key(Redirect::is_pattern);
        }
        self.all.append(&mut redirects);
        self.tables.extend(Table::of(table, reading));
    }

    pub fn read_rewrites(&mut self, table: &Value, reading: Reading) {
        let reading = Reading { host: Host { default_status: 200, ..reading.host }, ..reading };
        self.all.extend(read::redirects(table, reading));
    }

    pub fn is_empty(&self) -> bool {
        self.all.is_empty()
    }

    /// Call once, when all are read and the site's host name is as known as it gets.
    pub fn finish(&mut self, site_host: Option<&str>) {
        self.all.retain_mut(|redirect| redirect.settle_host(site_host));
        for (index, redirect) in self.all.iter().enumerate().filter(|(_, redirect)| redirect.pattern.is_readable()) {
            let prefix = redirect.pattern.prefix().to_ascii_lowercase();
            if redirect.is_pattern() {
                self.patterns.entry(path::parent(&prefix).to_owned()).or_default().push(index);
            } else {
                self.literals.entry(url::key(&prefix).to_owned()).or_default().push(index);
            }
            self.may_beat_pages |= redirect.beats_pages;
        }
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
    pub fn matching_in_locale(&self, url: &str, base: &str) -> Vec<Hit> {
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

    /// Whether the framework itself redirects this very URL, which it does by writing a page there.
    pub fn is_written_as_page(&self, url: &str) -> bool {
        self.first(url)
            .map(|hit| &self.all[hit.index])
            .is_some_and(|rule| rule.host == Host::UNKNOWN && !rule.is_pattern())
    }

    /// Whether a redirect of its own, or of its section, leads away from this URL.
    pub fn leads_away_from(&self, url: &str, base: &str) -> bool {
        let first = self.first(url).map(|hit| &self.all[hit.index]);
        first.is_some_and(|redirect| redirect.kind.is_redirect() && !redirect.takes_whole_site(base))
    }
}
