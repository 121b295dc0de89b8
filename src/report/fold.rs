//! Chooses what a long report shows, and counts the rest.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::finding::{Finding, Severity};
use crate::text::counted;

/// So many findings are all shown, and so many causes are too.
pub const MOST_SHOWN: usize = 50;
const FEW: usize = 3;

/// Findings that one repair, or one repair made again, mends.
pub struct Cause<'a> {
    pub first: &'a Finding,
    pub others: Vec<&'a Finding>,
}

pub struct Folded<'a> {
    /// Errors first, then by rule.
    pub shown: Vec<Cause<'a>>,
    tallies: BTreeMap<&'a str, Tally>,
}

#[derive(Default)]
struct Tally {
    errors: usize,
    warnings: usize,
    advice: usize,
}

impl<'a> Folded<'a> {
    pub fn of(findings: &'a [Finding]) -> Self {
        let mut tallies: BTreeMap<&str, Tally> = BTreeMap::new();
        for finding in findings {
            let tally = tallies.entry(&finding.rule).or_default();
            match finding.severity {
                Severity::Error => tally.errors += 1,
                Severity::Warning if finding.is_advice => tally.advice += 1,
                Severity::Warning => tally.warnings += 1,
            }
        }
        let errors = causes(findings.iter().filter(|finding| finding.severity == Severity::Error));
        let warnings = findings.iter().filter(|finding| finding.severity == Severity::Warning);
        let mut shown = choose(errors, MOST_SHOWN);
        shown.extend(choose(
            causes(warnings.clone().filter(|finding| !finding.is_advice)),
            MOST_SHOWN.saturating_sub(shown.len()),
        ));
        // Someone who asks for one rule wants to see what it finds.
        if tallies.len() == 1 && shown.is_empty() {
            shown = choose(causes(warnings), 0);
        }
        Self { shown, tallies }
    }

    /// The counts by rule, and how to see each finding.
    pub fn table(&self) -> String {
        let width = self.tallies.keys().map(|rule| rule.len()).max().unwrap_or_default().max("Rule".len());
        let mut rows: Vec<_> = self.tallies.iter().collect();
        rows.sort_by_key(|(_, tally)| Reverse((tally.errors, tally.warnings, tally.advice)));
        let mut table = format!("{:width$}  Errors  Warnings  Advice\n", "Rule");
        for (rule, tally) in &rows {
            let [errors, warnings, advice] = [tally.errors, tally.warnings, tally.advice].map(cell);
            table.push_str(&format!("{rule:width$}  {errors:>6}  {warnings:>8}  {advice:>6}\n"));
        }
        let total: usize = rows.iter().map(|(_, tally)| tally.errors + tally.warnings + tally.advice).sum();
        let example = rows.first().map_or("", |(rule, _)| rule);
        table
            + &format!(
                "\nShowed {} of {}. Add `--all` to see each, or `--all --only {example}` for one rule.\n",
                self.shown.len(),
                counted(total, "finding"),
            )
    }
}

fn cell(count: usize) -> String {
    if count == 0 { "-".to_owned() } else { count.to_string() }
}

/// By rule, each rule's most frequent first.
fn causes<'a>(findings: impl Iterator<Item = &'a Finding>) -> BTreeMap<&'a str, Vec<Cause<'a>>> {
    let mut by_rule: BTreeMap<&str, Vec<Cause>> = BTreeMap::new();
    let mut positions: FxHashMap<(&str, &str), usize> = FxHashMap::default();
    for finding in findings {
        let causes = by_rule.entry(&finding.rule).or_default();
        let key = (&*finding.rule, finding.cause.as_deref().unwrap_or(&finding.message));
        let position = *positions.entry(key).or_insert(causes.len());
        match causes.get_mut(position) {
            Some(cause) => cause.others.push(finding),
            None => causes.push(Cause { first: finding, others: Vec::new() }),
        }
    }
    by_rule.values_mut().for_each(|causes| causes.sort_by_key(|cause| Reverse(cause.others.len())));
    by_rule
}

/// All causes if there is room, or else a few of each rule.
fn choose<'a>(by_rule: BTreeMap<&str, Vec<Cause<'a>>>, room: usize) -> Vec<Cause<'a>> {
    let total: usize = by_rule.values().map(Vec::len).sum();
    let share = if total <= room { total } else { (room / 2 / by_rule.len()).max(FEW) };
    by_rule.into_values().flat_map(|causes| causes.into_iter().take(share)).collect()
}
