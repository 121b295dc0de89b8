//! Runs the rules over a project's sites.

mod analyse;
pub mod baseline;
mod cache;
pub mod project;
mod select;
#[cfg(test)]
mod tests;
mod update;

use std::collections::BTreeMap;
use std::sync::Arc;

use rayon::prelude::*;

pub use self::cache::Cache;
use self::project::Plan;
pub use self::project::Project;
use crate::error::Result;
use crate::finding::{Finding, Severity};
use crate::framework::Setup;
use crate::guard;
use crate::rule::Check;
use crate::site::Site;
use crate::site::resolve::Target;
use crate::site::routes::Reason;
use crate::source::{Files, Source};
use crate::text::SourceFile;

/// The result of checking a project once.
pub struct Outcome {
    pub sites: Vec<Site>,
    /// Sorted.
    pub findings: Vec<Finding>,
    pub suppressed: Vec<Finding>,
}

#[derive(Default)]
pub struct Coverage {
    pub pages: usize,
    pub links_checked: usize,
    /// How many links are unchecked for each reason.
    pub unchecked: BTreeMap<Reason, usize>,
}

impl Project {
    /// Checks every site as `source` has it. Pages that `cache` holds are not read again.
    pub fn check(&self, source: Arc<dyn Source>, cache: &mut Cache) -> Result<Outcome> {
        Ok(Outcome::of(self.index(source, cache)?, &|_| true))
    }

    /// Builds the site indexes, which runs the page rules.
    pub fn index(&self, source: Arc<dyn Source>, cache: &mut Cache) -> Result<Vec<Site>> {
        let files = Files::new(source, &self.top);
        self.plans.iter().map(|plan| build_site(&files, plan, cache)).collect()
    }
}

fn build_site(files: &Arc<Files>, plan: &Plan, cache: &mut Cache) -> Result<Site> {
    let setup = Setup::load(files, plan.framework, &plan.folder, &plan.config)?;
    let known = cache.for_site(&plan.folder, &setup.profile, &plan.config);
    let analyse = |setup: &Setup, about: &_| {
        known.get(about).unwrap_or_else(|| Arc::new(analyse::page(files, setup, &plan.config, about)))
    };
    let site = Site::build(Arc::clone(files), Arc::clone(&plan.config), setup, &analyse);
    known.remember(&site);
    Ok(site)
}

impl Outcome {
    /// Runs the site rules that `is_wanted` names, and sorts out what is to be reported.
    pub fn of(sites: Vec<Site>, is_wanted: &(dyn Fn(&str) -> bool + Sync)) -> Self {
        let (mut findings, mut suppressed) = (Vec::new(), Vec::new());
        for site in &sites {
            let selection = select::select(site, run_site_rules(site, is_wanted));
            findings.extend(selection.reported);
            suppressed.extend(selection.suppressed);
        }
        sort(&mut findings);
        Self { sites, findings, suppressed }
    }

    /// Counts the pages and links in the files that `is_wanted` names.
    pub fn coverage(&self, is_wanted: &dyn Fn(&str) -> bool) -> Coverage {
        let mut coverage = Coverage::default();
        for site in &self.sites {
            let pages: Vec<_> = site.checked_pages().filter(|page| is_wanted(&page.about.path)).collect();
            coverage.pages += pages.len();
            let links = pages
                .iter()
                .flat_map(|page| page.links())
                .chain(site.navigation_links().filter(|link| is_wanted(&link.file.path)));
            for link in links.filter(|link| link.resolution.target != Target::External) {
                match link.resolution.doubt() {
                    Some(reason) => *coverage.unchecked.entry(reason.clone()).or_default() += 1,
                    None => coverage.links_checked += 1,
                }
            }
        }
        coverage
    }

    /// The folders whose files a fix or a move may write.
    pub fn site_folders(&self) -> Vec<String> {
        self.sites.iter().flat_map(|site| site.layout().folders()).collect()
    }
}

fn sort(findings: &mut Vec<Finding>) {
    findings.par_sort_by(|a, b| a.sort_key().cmp(&b.sort_key()));
    // A file may belong to two sites, or be read for two locales.
    findings.dedup_by(|a, b| a.sort_key() == b.sort_key());
}

fn run_site_rules(site: &Site, is_wanted: &(dyn Fn(&str) -> bool + Sync)) -> Vec<Finding> {
    let rules =
        site.config.rules.iter().filter(|configured| configured.runs_anywhere() && is_wanted(&configured.rule.name));
    let checks: Vec<_> = rules
        .flat_map(|configured| {
            configured.checks.iter().enumerate().map(move |(index, check)| (configured, index, check))
        })
        .collect();
    let run = |(configured, index, check): (&crate::config::Configured, usize, &Check)| {
        let Check::Site(check) = check else { return Vec::new() };
        let mut found = Vec::new();
        if let Err(message) = guard::catch(|| check.check(site, &mut found)) {
            let file = site
                .checked_pages()
                .next()
                .map_or_else(|| SourceFile::new(&site.layout().folder, ""), |page| Arc::clone(&page.facts.file));
            return vec![crashed(&file, &configured.rule.name, "this site", &message)];
        }
        // Each set of options runs over the whole site, and keeps the findings in its own files.
        found.retain_mut(|finding| {
            let setting = configured
                .setting(finding.path(), &site.config.layers(finding.path()))
                .filter(|setting| setting.check_index == index);
            setting.inspect(|setting| setting.stamp(finding)).is_some()
        });
        found
    };
    checks.into_par_iter().with_max_len(1).flat_map_iter(run).collect()
}

/// A rule that panicked has checked nothing, which must not look like a pass.
fn crashed(file: &Arc<SourceFile>, rule: &Arc<str>, what: &str, message: &str) -> Finding {
    let finding = Finding::new(file.top(), format!("the rule `{rule}` crashed on {what}: {message}"));
    Finding { rule: Arc::clone(rule), severity: Severity::Error, ..finding }
        .help("this is a bug in the rule; turn it off for this file to carry on")
}
