//! Runs the rules over a project's sites.

mod analyse;
pub mod baseline;
mod cache;
mod coverage;
mod group;
pub mod project;
mod question;
mod select;
#[cfg(test)]
mod tests;
mod update;
mod work;

use std::sync::Arc;

use rayon::prelude::*;

use self::analyse::Analyser;
use self::project::SitePlan;
use self::work::Workload;
use crate::config::{Config, Configured};
use crate::error::Result;
use crate::finding::{Finding, Severity};
use crate::page::file::PageFile;
use crate::rule::Check;
use crate::site::built::Build;
use crate::site::framework::Setup;
use crate::site::settings::RuleSettings;
use crate::site::{Reading, Site};
use crate::source::{Files, Source};
use crate::text::SourceFile;
use crate::{frameworks, guard};

pub use self::cache::Cache;
pub use self::coverage::Coverage;
pub use self::project::Project;
pub use self::question::Question;

/// The result of checking a project once.
#[derive(Default)]
pub struct Outcome {
    pub sites: Vec<Site>,
    /// One for each site.
    configs: Vec<Arc<Config>>,
    /// Sorted.
    pub findings: Vec<Finding>,
    pub suppressed: Vec<Finding>,
    /// What a rule could not judge, apart from links.
    skipped: Vec<Finding>,
}

impl Project {
    /// Checks every site as `source` has it. Pages that `cache` holds are not read again.
    pub fn check(&self, source: Arc<dyn Source>, cache: &mut Cache) -> Result<Outcome> {
        Ok(Outcome::of(self, self.index(source, cache)?, &|_| true))
    }

    /// Builds the site indexes, which runs the page rules.
    pub fn index(&self, source: Arc<dyn Source>, cache: &mut Cache) -> Result<Vec<Site>> {
        self.index_state(source, cache, false)
    }

    /// The same for a state from before the change, and so from before any build.
    pub fn index_earlier(&self, source: Arc<dyn Source>, cache: &mut Cache) -> Result<Vec<Site>> {
        self.index_state(source, cache, true)
    }

    fn index_state(&self, source: Arc<dyn Source>, cache: &mut Cache, is_earlier: bool) -> Result<Vec<Site>> {
        let files = Files::new(source, &self.top);
        let build = self.built.as_ref().map(|built| Build::new(built, is_earlier));
        // A page that is asked about may have had another name.
        let question = if is_earlier { &Question::WholeSite } else { &self.question };
        let site = |plan: &SitePlan| {
            let keys = if is_earlier { &plan.config.site_keys_in(&files) } else { &plan.config.site };
            let setup = frameworks::load(&files, plan.framework, &plan.folder, keys, plan.config.syntax)?;
            Ok(build_site(&files, plan, setup, build.clone(), question, cache))
        };
        let sites = self.plans.iter().map(site).collect();
        files.require_whole()?;
        sites
    }
}

fn build_site(
    files: &Arc<Files>,
    plan: &SitePlan,
    setup: Setup,
    build: Option<Build>,
    question: &Question,
    cache: &mut Cache,
) -> Site {
    let (earlier, origin) = (cache.earlier(&setup.layout.folder), cache.origin(&setup.layout.folder));
    let known = cache.for_site(&plan.folder, &setup.profile, &plan.config);
    let workload = Workload::new(question, files, &setup.layout, &plan.config);
    let (profile, framework) = (Arc::clone(&setup.profile), Arc::clone(&setup.framework));
    let analyser = Analyser { files, profile: &profile, framework: &framework, config: &plan.config };
    let analyse =
        |about: &PageFile| known.get(about).unwrap_or_else(|| Arc::new(analyser.page(about, workload.of(about))));
    let is_asked = |path: &str| question.covers(path);
    let focus = workload.is_narrow.then_some(&is_asked as &dyn Fn(&str) -> bool);
    let reading = Reading { analyse: &analyse, focus, build, earlier };
    let site = Site::build(Arc::clone(files), Arc::clone(&plan.config.settings), setup, reading);
    known.remember(&site);
    site.changed_from(origin)
}

impl Outcome {
    /// Runs the site rules that `is_wanted` names, and sorts out what is to be reported.
    pub fn of(project: &Project, sites: Vec<Site>, is_wanted: &(dyn Fn(&str) -> bool + Sync)) -> Self {
        let (mut findings, mut suppressed, mut skipped) = (Vec::new(), Vec::new(), Vec::new());
        let configs: Vec<_> = project.plans.iter().map(|plan| Arc::clone(&plan.config)).collect();
        for (site, config) in sites.iter().zip(&configs) {
            let selection = select::select(site, config, run_site_rules(site, config, is_wanted));
            findings.extend(selection.reported);
            suppressed.extend(selection.suppressed);
            skipped.extend(selection.skipped);
        }
        sort(&mut findings);
        Self { sites, configs, findings, suppressed, skipped }
    }

    /// Whether an earlier state could change a verdict.
    pub fn lacks_proof(&self) -> bool {
        let is_open =
            |site: &Site| site.rests_on_evidence() || site.links.all().any(|link| link.resolution.is_unproven());
        self.sites.iter().any(is_open)
            || self
                .findings
                .iter()
                .chain(&self.skipped)
                .any(|finding| *finding.rule == *crate::rules::BROKEN_REDIRECT && !finding.verdict.is_proven())
    }

    /// Whether a link or an entry misses, which something that has moved might explain.
    pub fn has_misses(&self) -> bool {
        self.findings.iter().any(|finding| crate::rules::MENDED_BY_MOVES.contains(&&*finding.rule))
    }

    /// Runs again the rules that follow what has moved since the states that `cache` pairs with.
    pub fn follow_moves(&mut self, project: &Project, cache: &Cache) {
        let with_origin = |site: Site| {
            let origin = cache.origin(&site.layout().folder);
            site.changed_from(origin)
        };
        let sites = std::mem::take(&mut self.sites).into_iter().map(with_origin).collect();
        let follows = |rule: &str| crate::rules::MENDED_BY_MOVES.contains(&rule);
        let mut again = Self::of(project, sites, &follows);
        let others = |findings: &mut Vec<Finding>| {
            findings.drain(..).filter(|finding| !follows(&finding.rule)).collect::<Vec<_>>()
        };
        for (new, old) in [
            (&mut again.findings, &mut self.findings),
            (&mut again.suppressed, &mut self.suppressed),
            (&mut again.skipped, &mut self.skipped),
        ] {
            new.retain(|finding| follows(&finding.rule));
            new.extend(others(old));
        }
        sort(&mut again.findings);
        *self = again;
    }

    pub fn fold_warnings(&mut self) {
        group::fold(&mut self.findings);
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

fn run_site_rules(site: &Site, config: &Config, is_wanted: &(dyn Fn(&str) -> bool + Sync)) -> Vec<Finding> {
    let mut runs = Vec::new();
    for (rule, settings) in config.rules_with_settings() {
        if settings.runs_anywhere() && is_wanted(&settings.name) {
            runs.extend((0..rule.checks.len()).map(|check_index| (rule, settings, check_index)));
        }
    }
    let run = |(rule, settings, check_index)| run_site_rule(site, rule, settings, check_index);
    runs.into_par_iter().with_max_len(1).flat_map_iter(run).collect()
}

/// Each set of options runs over the whole site, and keeps the findings in its own files.
fn run_site_rule(site: &Site, rule: &Configured, settings: &RuleSettings, check_index: usize) -> Vec<Finding> {
    let (Check::Site(check) | Check::Both(_, check)) = &rule.checks[check_index] else { return Vec::new() };
    let mut found = Vec::new();
    if let Err(message) = guard::catch(|| check.check(site, &mut found)) {
        let first_page = site.checked_pages().next().map(|page| Arc::clone(&page.facts.file));
        let file = first_page.unwrap_or_else(|| SourceFile::new(&site.layout().folder, ""));
        return vec![crashed(&file, &settings.name, "this site", &message)];
    }
    found.retain_mut(|finding| {
        let setting = rule.setting(settings, finding.path(), &site.settings.layers(finding.path()));
        let Some(setting) = setting.filter(|setting| setting.check_index == check_index) else { return false };
        setting.stamp(finding);
        true
    });
    found
}

/// A rule that panicked has checked nothing, which must not look like a pass.
fn crashed(file: &Arc<SourceFile>, rule: &Arc<str>, what: &str, message: &str) -> Finding {
    let finding = Finding::new(file.top(), format!("the rule `{rule}` crashed on {what}: {message}"));
    Finding { rule: Arc::clone(rule), severity: Severity::Error, ..finding }
        .help("this is a bug in the rule; turn it off for this file to carry on")
}
