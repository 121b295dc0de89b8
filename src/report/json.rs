//! The JSON format, version 1. Its fields are a public contract, so it has types of its own.

use serde::Serialize;

use super::{Report, region};
use crate::finding::{self, Safety, Severity};
use crate::text::Place;

#[derive(Serialize)]
pub struct Document<'a> {
    version: u32,
    findings: Vec<Finding<'a>>,
    summary: Summary<'a>,
}

#[derive(Serialize)]
struct Location {
    path: String,
    line: usize,
    column: usize,
    end_line: usize,
    end_column: usize,
}

#[derive(Serialize)]
struct Finding<'a> {
    rule: &'a str,
    severity: Severity,
    advice: bool,
    #[serde(flatten)]
    location: Location,
    message: &'a str,
    help: Option<&'a str>,
    related: Vec<Related<'a>>,
    fix: Option<Fix<'a>>,
}

#[derive(Serialize)]
struct Related<'a> {
    #[serde(flatten)]
    location: Location,
    message: &'a str,
}

#[derive(Serialize)]
struct Fix<'a> {
    safety: Safety,
    edits: Vec<Edit<'a>>,
}

#[derive(Serialize)]
struct Edit<'a> {
    #[serde(flatten)]
    location: Location,
    text: &'a str,
}

#[derive(Serialize)]
struct Summary<'a> {
    pages: usize,
    partials: usize,
    errors: usize,
    warnings: usize,
    advice: usize,
    fixable: usize,
    suppressed: usize,
    links_checked: usize,
    links_unchecked: usize,
    unchecked: Vec<Unchecked<'a>>,
    skipped: Vec<Skipped<'a>>,
    left_out: Vec<LeftOut>,
    inferred: Vec<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    fixed: Option<usize>,
}

#[derive(Serialize)]
struct Unchecked<'a> {
    links: usize,
    reason: &'a str,
    setting: Option<&'a str>,
}

#[derive(Serialize)]
struct Skipped<'a> {
    rule: &'a str,
    places: usize,
    reason: &'a str,
    setting: Option<&'a str>,
}

#[derive(Serialize)]
struct LeftOut {
    path: String,
    reason: &'static str,
}

pub fn document<'a>(report: &'a Report) -> Document<'a> {
    let locate = |place: &Place| {
        let [line, column, end_line, end_column] = region(place);
        Location { path: report.paths.show(place.path()), line, column, end_line, end_column }
    };
    let convert = |finding: &'a finding::Finding| Finding {
        rule: &finding.rule,
        severity: finding.severity,
        advice: finding.is_advice,
        location: locate(&finding.place),
        message: &finding.message,
        help: finding.help.as_deref(),
        related: finding
            .related
            .iter()
            .map(|related| Related { location: locate(&related.place), message: &related.label })
            .collect(),
        fix: finding.fix.as_ref().map(|fix| Fix {
            safety: fix.safety,
            edits: fix.edits.iter().map(|edit| Edit { location: locate(&edit.place), text: &edit.text }).collect(),
        }),
    };
    let (totals, coverage) = (report.summary, &report.summary.coverage);
    let summary = Summary {
        pages: coverage.pages,
        partials: coverage.partials,
        left_out: coverage
            .left_out
            .iter()
            .map(|(folder, reason)| LeftOut { path: report.paths.show(folder), reason })
            .collect(),
        inferred: coverage.inferred.iter().map(String::as_str).collect(),
        errors: totals.errors,
        warnings: totals.warnings,
        advice: totals.advice,
        fixable: totals.fixable,
        suppressed: totals.suppressed,
        links_checked: coverage.links_checked,
        links_unchecked: totals.links_unchecked(),
        unchecked: coverage
            .unchecked
            .iter()
            .map(|(reason, &links)| Unchecked { links, reason: &reason.cause, setting: reason.setting })
            .collect(),
        skipped: coverage
            .skipped
            .iter()
            .map(|((rule, reason), &places)| Skipped { rule, places, reason: &reason.cause, setting: reason.setting })
            .collect(),
        fixed: totals.fixed.as_ref().map(super::summary::FixTotals::count),
    };
    Document { version: 1, findings: report.findings.iter().map(convert).collect(), summary }
}
