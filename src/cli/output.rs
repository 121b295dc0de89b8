//! What a check writes: its fixes and its report.

use std::io;

use super::args::CheckArgs;
use super::{Session, note, print, print_with};
use crate::engine::{Outcome, Project};
use crate::error::{Result, describe};
use crate::finding::Severity;
use crate::fix;
use crate::report::summary::{FixTotals, Summary};
use crate::report::{self, Format, Paths, Report};
use crate::source::write;

/// Writes or prints the changes. Also returns whether all of them could be made.
pub fn carry_out(session: &Session, result: &fix::Fixed, is_preview: bool) -> Result<(FixTotals, bool)> {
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

pub fn write_report(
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
