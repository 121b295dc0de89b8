//! `docslint [PATHS]`: check, and perhaps fix.

use std::collections::BTreeSet;
use std::io;
use std::sync::Arc;

use super::args::CheckArgs;
use super::history::{History, is_pre_commit_by_hand};
use super::stdin::Unsaved;
use super::{Session, Verdict, built, note, paths, print, print_with, watch};
use crate::engine::{Cache, Outcome, Project, baseline};
use crate::error::{Error, Result, describe};
use crate::finding::{Finding, Severity};
use crate::report::summary::{FixTotals, Summary};
use crate::report::{self, Format, Paths, Report};
use crate::site::Site;
use crate::source::git::Repository;
use crate::source::{Source, write};
use crate::{fix, path};

pub fn run(session: &Session, args: &CheckArgs) -> Result<Verdict> {
    if args.unsafe_fixes && !args.fix && !args.diff {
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
    let mut cache = Cache::default();
    let mut outcome = project.check(Arc::clone(&source), &mut cache)?;
    let chosen: Vec<String> = session.paths.iter().filter_map(|path| session.disk.name_of(path)).collect();
    require_pages(session, &project, &outcome, history.as_ref(), &chosen, args)?;
    built::require_fit(&outcome, args.built.as_deref())?;

    let is_fixing = args.fix || args.diff;
    let mut bases = Vec::new();
    if let Some(history) = history.as_ref().filter(|_| !outcome.findings.is_empty() || outcome.rests_on_evidence()) {
        let earlier = history.index_bases(&project, &cache, args.staged);
        if let Some(sites) = earlier.first().filter(|sites| !outcome.has_evidence_of(sites)) {
            cache.keep_evidence_of(sites);
            outcome = project.check(Arc::clone(&source), &mut cache)?;
        }
        let rules: BTreeSet<&str> = outcome.findings.iter().map(|finding| &*finding.rule).collect();
        // Whether a suppression was unused before depends on every other rule.
        let is_wanted =
            |rule: &str| is_fixing || rules.contains(rule) || rules.contains(crate::rules::UNUSED_SUPPRESSION);
        bases = earlier.into_iter().map(|sites| Outcome::of(&project, sites, &is_wanted)).collect();
    }
    outcome.sites.iter().try_for_each(|site| site.files.require_whole())?;
    history.iter().try_for_each(History::require_whole)?;
    cache.keep_evidence_of(&outcome.sites);
    let chosen_set: rustc_hash::FxHashSet<&str> = chosen.iter().map(String::as_str).collect();
    let is_chosen = |file: &str| chosen.is_empty() || path::ancestors(file).any(|step| chosen_set.contains(step));
    let old = std::cell::Cell::new(0);
    let narrow = |outcome: &mut Outcome| {
        let is_near = |finding: &Finding| finding.places().any(|place| is_chosen(place.path()));
        outcome.suppressed.retain(is_near);
        let before = outcome.findings.iter().filter(|finding| is_near(finding)).count();
        bases.iter().for_each(|base| baseline::subtract(outcome, base));
        outcome.findings.retain(is_near);
        old.set(before - outcome.findings.len());
    };

    let mut fixed = None;
    if is_fixing {
        let refusal = |outcome: &Outcome, file: &str| match history.as_ref().filter(|_| args.staged) {
            Some(history) if !history.index.is_same_on_disk(file) => {
                Some("it has changes that are not staged".to_owned())
            }
            _ if unsaved.is_some() => {
                unsaved.filter(|unsaved| unsaved.path != file).map(|_| "it is not the input".to_owned())
            }
            _ => write::destination(&session.disk, file, &outcome.site_folders()).err(),
        };
        let result = fix::run(
            &project,
            Arc::clone(&source),
            &mut cache,
            &fix::Policy { allows_unsafe: args.unsafe_fixes, narrow: &narrow, refusal: &refusal },
        )?;
        let (totals, is_whole) = match unsaved.filter(|_| !args.diff) {
            Some(unsaved) => (unsaved.print_fixed(&result)?, true),
            None => carry_out(session, &result, args.diff)?,
        };
        outcome = result.outcome;
        if !is_whole {
            outcome = project.check(session.disk_source(), &mut Cache::default())?;
            narrow(&mut outcome);
        }
        fixed = Some(totals);
    } else {
        narrow(&mut outcome);
    }

    let suppressed = outcome.suppressed.len();
    let summary =
        Summary { suppressed, old: old.get(), fixed, ..Summary::of(&outcome.findings, outcome.coverage(&is_chosen)) };
    let has_changes = summary.fixed.as_ref().is_some_and(|fixed| fixed.files > 0);
    let verdict = if args.diff {
        summary
            .fixed
            .iter()
            .map(FixTotals::line)
            .chain(summary.fix_advice())
            .filter(|_| !args.quiet)
            .for_each(|line| note(&line));
        has_changes || summary.errors > 0
    } else {
        write_report(session, args, &project, &mut outcome, &summary)?;
        // The fixes are on disk, but the commit would take the faulty files from the index.
        let needs_staging = args.staged && has_changes;
        if needs_staging {
            note("The fixes are not staged: add them, then commit again.");
        }
        needs_staging || summary.errors > 0
    };
    // Freeing every page one by one would take longer than some runs do.
    if !args.watch {
        std::mem::forget((outcome, bases, cache));
    }
    Ok(if verdict || (args.deny_warnings && summary.warnings > 0) { Verdict::Failed } else { Verdict::Passed })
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
        path::is_markdown(file) && !args.quiet && outcome.sites.iter().all(|site| site.page_id(file).is_none())
    }) {
        note(&format!("note: `{}` is not a page of the site, so it is not checked", session.shown().show(file)));
    }
    Ok(())
}

/// Writes or prints the changes. Also returns whether all of them could be made.
fn carry_out(session: &Session, result: &fix::Fixed, is_preview: bool) -> Result<(FixTotals, bool)> {
    let mut totals = FixTotals { is_preview, ..FixTotals::default() };
    let (mut dropped, folders) = (result.dropped.clone(), result.outcome.site_folders());
    for (file, change) in &result.changes {
        let shown = session.shown().show(file);
        let done = match change.replacement() {
            _ if is_preview => Ok(print(&change.diff(&shown))?),
            Some(replacement) => write::replace(&session.disk, &replacement, &folders),
            None => Err("its encoding cannot hold the fixed text".to_owned()),
        };
        match done {
            Ok(()) => totals.add(&change.fixed),
            Err(reason) => drop(dropped.insert((file.clone(), reason))),
        }
    }
    for (file, reason) in &dropped {
        note(&format!("note: left out a fix in `{}`: {reason}", session.shown().show(file)));
    }
    let is_whole = totals.files == result.changes.len();
    Ok((totals, is_whole))
}

fn write_report(
    session: &Session,
    args: &CheckArgs,
    project: &Project,
    outcome: &mut Outcome,
    summary: &Summary,
) -> Result<()> {
    outcome.findings.retain(|finding| !args.quiet || args.deny_warnings || finding.severity == Severity::Error);
    let mut rules: Vec<_> =
        project.plans.iter().flat_map(|plan| &plan.config.rules).map(|configured| &configured.rule).collect();
    rules.sort_by_key(|rule| &rule.name);
    rules.dedup_by_key(|rule| &rule.name);
    let from_root = Paths { from: Some(if session.disk.is_repository { "" } else { &project.top }), ..session.shown() };
    let paths = if args.format.is_for_ci() { from_root } else { session.shown() };
    // Standard output has the fixed page.
    let is_on_stderr = args.fix && args.stdin_filename.is_some();
    let report = Report {
        findings: &outcome.findings,
        summary,
        rules,
        paths,
        has_color: if is_on_stderr { session.has_color(&io::stderr()) } else { session.has_color(&io::stdout()) },
        shows_all: args.all,
        is_quiet: args.quiet,
    };
    if is_on_stderr {
        let _ = args.format.write(&report, &mut io::BufWriter::new(io::stderr()));
    } else {
        print_with(|out| args.format.write(&report, out))?;
    }
    if let Some(left_out) = report::left_out_of_sarif(&report).filter(|_| args.format == Format::Sarif) {
        note(&format!("note: {left_out}"));
    }
    if let Some(file) =
        std::env::var_os("GITHUB_STEP_SUMMARY").filter(|file| args.format == Format::Github && !file.is_empty())
        && let Err(error) = write::append(file.as_ref(), &report::job_summary(&report))
    {
        note(&format!("note: cannot write the job summary: {}", describe(&error)));
    }
    Ok(())
}
