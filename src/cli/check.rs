//! `docslint [PATHS]`: check, and perhaps fix.

use std::cell::Cell;
use std::collections::BTreeSet;
use std::sync::Arc;

use super::args::CheckArgs;
use super::history::{History, is_pre_commit_by_hand};
use super::stdin::Unsaved;
use super::{Session, Verdict, built, note, output, paths, watch};
use crate::engine::{Cache, Outcome, Project, Question, baseline};
use crate::error::{Error, Result};
use crate::finding::Finding;
use crate::report::summary::{FixTotals, Summary};
use crate::site::Site;
use crate::source::git::Repository;
use crate::source::{Source, write};
use crate::{fix, path};

pub fn run(session: &Session, args: &CheckArgs) -> Result<Verdict> {
    if args.unsafe_fixes && !args.is_fixing() {
        return Err(Error::new("`--unsafe-fixes` does nothing by itself").help("add `--fix`, or `--diff` to preview"));
    }
    if args.watch {
        return watch::run(session, args);
    }
    let unsaved = args.stdin_filename.is_some().then(|| Unsaved::read(session)).transpose()?;
    let working_tree = unsaved.iter().fold(session.disk_source(), |disk, unsaved| unsaved.over(disk));
    once(session, args, working_tree, unsaved.as_ref())
}

pub fn once(
    session: &Session,
    args: &CheckArgs,
    working_tree: Arc<dyn Source>,
    unsaved: Option<&Unsaved>,
) -> Result<Verdict> {
    let flag = if args.staged { "--staged" } else { "--since" };
    let repository =
        (args.staged || args.since.is_some()).then(|| Repository::open(&session.disk, flag)).transpose()?;
    let history = repository.map(|repository| History::read(&repository, args.since.as_deref())).transpose()?;
    if args.staged && is_pre_commit_by_hand() && history.as_ref().is_some_and(History::has_nothing_staged) {
        let since = std::env::var("PRE_COMMIT_FROM_REF").ok();
        return run(session, &CheckArgs { staged: false, since, ..args.clone() });
    }
    if unsaved.is_none() {
        paths::require_known(session, history.as_ref())?;
    }
    // A watch has to see what is read.
    let known_to_git = history.as_ref().filter(|_| !args.watch);
    let source = known_to_git.map_or(working_tree, |history| history.present(&session.disk, args.staged));
    let mut project = session.project(Arc::clone(&source))?;
    project.built = args.built.as_deref().map(|folder| built::read(session, folder)).transpose()?;
    let chosen: Vec<String> = session.paths.iter().filter_map(|path| session.disk.name_of(path)).collect();
    let question = Question::about(&chosen);
    // A fix may edit a page that was not named, and an old finding may have moved to one. Those are checked too.
    if !args.is_fixing() && history.is_none() {
        project.question = question.clone();
    }
    let mut job = Job { session, args, project, source, history, unsaved, question, cache: Cache::default() };
    let mut outcome = job.check()?;
    require_pages(session, &job.project, &outcome, job.history.as_ref(), &chosen, args)?;
    built::require_fit(&outcome.sites, args.built.as_deref())?;

    let bases = job.check_earlier_states(&mut outcome)?;
    let narrowing = Narrowing { question: job.question.clone(), bases, old: Cell::new(0) };
    let fixed = if args.is_fixing() {
        Some(job.fix(&mut outcome, &narrowing)?)
    } else {
        narrowing.apply(&mut outcome);
        None
    };
    outcome.fold_warnings();
    let coverage = outcome.coverage(&|file| job.question.covers(file));
    let (suppressed, old) = (outcome.suppressed.len(), narrowing.old.get());
    let since = args.since.clone();
    let summary = Summary { suppressed, old, fixed, since, ..Summary::of(&outcome.findings, coverage) };
    let verdict = job.conclude(&mut outcome, &summary);
    // Freeing every page one by one would take longer than some runs do.
    if !args.watch {
        std::mem::forget((outcome, narrowing, job));
    }
    verdict
}

/// One check of one state of a project.
struct Job<'a> {
    session: &'a Session,
    args: &'a CheckArgs,
    project: Project,
    source: Arc<dyn Source>,
    history: Option<History>,
    unsaved: Option<&'a Unsaved>,
    question: Question,
    cache: Cache,
}

/// Keeps the findings that are new, and that touch the paths asked about.
struct Narrowing {
    question: Question,
    bases: Vec<Outcome>,
    /// How many findings were last left out for being old.
    old: Cell<usize>,
}

impl Narrowing {
    fn apply(&self, outcome: &mut Outcome) {
        let is_near = |finding: &Finding| finding.places().any(|place| self.question.covers(place.path()));
        outcome.suppressed.retain(is_near);
        let before = outcome.findings.iter().filter(|finding| is_near(finding)).count();
        self.bases.iter().for_each(|base| baseline::subtract(outcome, base));
        outcome.findings.retain(is_near);
        self.old.set(before - outcome.findings.len());
    }
}

impl Job<'_> {
    fn check(&mut self) -> Result<Outcome> {
        self.project.check(Arc::clone(&self.source), &mut self.cache)
    }

    /// Where they could change a verdict, the present `outcome` is made again by them.
    fn check_earlier_states(&mut self, outcome: &mut Outcome) -> Result<Vec<Outcome>> {
        let lacks_proof = self.history.is_some() && outcome.lacks_proof();
        let keeps_redirects = outcome.sites.iter().any(|site| !site.layout().redirects.is_empty());
        let history = self.history.as_ref().filter(|_| lacks_proof || keeps_redirects || !outcome.findings.is_empty());
        let earlier =
            history.map_or_else(Vec::new, |history| history.index_bases(&self.project, &self.cache, self.args.staged));
        match earlier.first() {
            Some(sites) => self.cache.pair_with(sites, true),
            None if self.history.is_none() && self.args.is_fixing() && outcome.has_misses() => self.pair_with_head(),
            None => {}
        }
        match earlier.first() {
            Some(sites) if lacks_proof || sites.iter().any(Site::rests_on_evidence) => {
                self.cache.judge_by(sites);
                *outcome = self.check()?;
            }
            _ => {
                if self.args.is_fixing() {
                    self.cache.judge_by(&outcome.sites);
                }
                if self.cache.is_paired() && (keeps_redirects || outcome.has_misses()) {
                    outcome.follow_moves(&self.project, &self.cache);
                }
            }
        }
        let rules: BTreeSet<&str> = outcome.findings.iter().map(|finding| &*finding.rule).collect();
        // Whether a suppression was unused before depends on every other rule.
        let wants_all = self.args.is_fixing() || rules.contains(crate::rules::UNUSED_SUPPRESSION);
        let is_wanted = |rule: &str| wants_all || rules.contains(rule);
        let bases = earlier.into_iter().map(|sites| Outcome::of(&self.project, sites, &is_wanted)).collect();
        outcome.sites.iter().try_for_each(|site| site.files.require_whole())?;
        self.history.iter().try_for_each(History::require_whole)?;
        Ok(bases)
    }

    /// Outside a repository nothing is known to have moved, which is no fault.
    fn pair_with_head(&mut self) {
        let history =
            Repository::open(&self.session.disk, "--fix").and_then(|repository| History::read(&repository, None));
        let heads = history.map(|history| history.index_bases(&self.project, &self.cache, false));
        if let Some(sites) = heads.unwrap_or_default().first() {
            self.cache.pair_with(sites, false);
        }
    }

    /// Leaves in `outcome` what remains.
    fn fix(&mut self, outcome: &mut Outcome, narrowing: &Narrowing) -> Result<FixTotals> {
        let (session, args, unsaved) = (self.session, self.args, self.unsaved);
        let index = self.history.as_ref().filter(|_| args.staged).map(|history| &history.index);
        let refusal = |outcome: &Outcome, file: &str| {
            if let Some(unsaved) = unsaved {
                return (unsaved.path != file).then(|| "it is not the input".to_owned());
            }
            if index.is_some_and(|index| !index.is_same_on_disk(file)) {
                return Some("it has changes that are not staged".to_owned());
            }
            write::destination(&session.disk, file, &outcome.site_folders()).err()
        };
        let narrow = |outcome: &mut Outcome| narrowing.apply(outcome);
        let policy = fix::Policy { allows_unsafe: args.unsafe_fixes, narrow: &narrow, refusal: &refusal };
        let result =
            fix::run_from(std::mem::take(outcome), &self.project, Arc::clone(&self.source), &mut self.cache, &policy)?;
        let (totals, is_whole) = match unsaved.filter(|_| !args.diff) {
            Some(unsaved) => (unsaved.print_fixed(&result)?, true),
            None => output::carry_out(session, &result, args.diff)?,
        };
        *outcome = result.outcome;
        if !is_whole {
            *outcome = self.project.check(session.disk_source(), &mut Cache::default())?;
            narrowing.apply(outcome);
        }
        Ok(totals)
    }

    /// Prints the report, or under `--diff` the totals.
    fn conclude(&self, outcome: &mut Outcome, summary: &Summary) -> Result<Verdict> {
        let args = self.args;
        let has_changes = summary.fixed.as_ref().is_some_and(|fixed| fixed.files > 0);
        if !args.diff {
            output::write_report(self.session, args, &self.project, outcome, summary)?;
        } else if !args.quiet {
            summary.fixed.iter().map(FixTotals::line).chain(summary.fix_advice()).for_each(|line| note(&line));
        }
        // The fixes are on disk, but the commit would take the faulty files from the index.
        if args.staged && has_changes && !args.diff {
            note("The fixes are not staged: add them, then commit again.");
        }
        let has_findings = summary.errors > 0 || (args.deny_warnings && summary.warnings > 0);
        let has_work_left = has_changes && (args.diff || args.staged);
        Ok(if has_findings || has_work_left { Verdict::Failed } else { Verdict::Passed })
    }
}

/// Checking nothing must not look like a pass.
fn require_pages(
    session: &Session,
    project: &Project,
    outcome: &Outcome,
    history: Option<&History>,
    chosen: &[String],
    args: &CheckArgs,
) -> Result<()> {
    let has_pages = |sites: &[Site]| sites.iter().any(|site| site.pages().next().is_some());
    // A commit may come before the first page is staged.
    let is_site = has_pages(&outcome.sites)
        || (args.staged && has_pages(&project.index(session.disk_source(), &mut Cache::default())?));
    if !is_site {
        let folders: BTreeSet<String> = outcome
            .sites
            .iter()
            .filter_map(|site| site.layout().mounts.first())
            .map(|mount| format!("`{}`", session.shown().show(&mount.folder)))
            .collect();
        let place = if folders.is_empty() { "the site".to_owned() } else { Vec::from_iter(folders).join(", ") };
        let nothing = format!("found no Markdown or MDX pages in {place}");
        // A commit cannot break a site that has yet to be written.
        let had_none = |history: &History| {
            !history.index_bases(project, &Cache::default(), true).iter().any(|sites| has_pages(sites))
        };
        if !(args.staged && history.is_some_and(had_none)) {
            return Err(
                Error::new(nothing).help("run docslint in a docs site, or set `site.content` in .docslint.toml")
            );
        }
        note(&format!("note: {nothing}"));
    }
    for file in chosen.iter().filter(|file| {
        path::is_markdown(file) && !args.quiet && outcome.sites.iter().all(|site| site.pages.id_of(file).is_none())
    }) {
        note(&format!("note: `{}` is not a page of the site, so it is not checked", session.shown().show(file)));
    }
    Ok(())
}
