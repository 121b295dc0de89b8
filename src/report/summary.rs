//! The figures at the end of a run.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::Paths;
use crate::engine::Coverage;
use crate::finding::{Finding, Safety, Severity};
use crate::proof::Reason;
use crate::text::counted;

#[derive(Default)]
pub struct Summary {
    pub coverage: Coverage,
    pub errors: usize,
    pub warnings: usize,
    /// Among the warnings.
    pub advice: usize,
    pub fixable: usize,
    pub fixable_unsafely: usize,
    pub suppressed: usize,
    /// Findings left out because they were there before the change.
    pub old: usize,
    /// For each thing that the change moved, how many places still name it.
    pub moves: BTreeMap<String, usize>,
    /// What the change was compared with, if that is not `HEAD`.
    pub since: Option<String>,
    /// Present if fixes were asked for.
    pub fixed: Option<FixTotals>,
}

#[derive(Default)]
pub struct FixTotals {
    pub by_rule: BTreeMap<Arc<str>, usize>,
    pub files: usize,
    pub is_preview: bool,
}

impl FixTotals {
    /// Counts one file, with the rule of each fix in it.
    pub fn add(&mut self, rules: &[Arc<str>]) {
        self.files += 1;
        rules.iter().for_each(|rule| *self.by_rule.entry(Arc::clone(rule)).or_default() += 1);
    }

    pub fn count(&self) -> usize {
        self.by_rule.values().sum()
    }

    pub fn line(&self) -> String {
        if self.files == 0 {
            return "Nothing to fix.".to_owned();
        }
        let rules: Vec<String> = self.by_rule.iter().map(|(rule, count)| format!("{count} {rule}")).collect();
        format!(
            "{} {} in {}: {}.",
            if self.is_preview { "Would fix" } else { "Fixed" },
            counted(self.count(), "finding"),
            counted(self.files, "file"),
            rules.join(", ")
        )
    }
}

impl Summary {
    pub fn of(findings: &[Finding], coverage: Coverage) -> Self {
        let count = |test: &dyn Fn(&Finding) -> bool| findings.iter().filter(|finding| test(finding)).count();
        let with_fix = |safety| count(&|finding| finding.fix.as_ref().is_some_and(|fix| fix.safety == safety));
        let errors = count(&|finding| finding.severity == Severity::Error);
        let mut moves = BTreeMap::new();
        for cause in findings.iter().filter(|finding| finding.is_moved).filter_map(|finding| finding.cause.clone()) {
            *moves.entry(cause).or_default() += 1;
        }
        Self {
            moves,
            coverage,
            errors,
            warnings: findings.len() - errors,
            advice: count(&|finding| finding.is_advice),
            fixable: with_fix(Safety::Safe),
            fixable_unsafely: with_fix(Safety::Unsafe),
            ..Self::default()
        }
    }

    pub fn links_unchecked(&self) -> usize {
        self.coverage.unchecked.values().sum()
    }

    pub fn lines(&self, paths: Paths) -> Vec<String> {
        let mut lines: Vec<String> = self.fixed.iter().map(FixTotals::line).collect();
        let new = if self.old > 0 { "new " } else { "" };
        let mut found = match self.errors + self.warnings {
            0 => format!("no {new}findings"),
            _ => format!(
                "{}, {}",
                counted(self.errors, &format!("{new}error")),
                counted(self.warnings, &format!("{new}warning"))
            ),
        };
        if self.fixed.as_ref().is_some_and(|fixed| fixed.files > 0) {
            found.push_str(" left");
        }
        let advice = if self.advice == 1 { "is advice" } else { "are advice" };
        let aside = [(self.advice, advice), (self.old, "from before"), (self.suppressed, "suppressed")];
        let aside = aside.into_iter().filter(|(count, _)| *count > 0);
        let aside = aside.map(|(count, what)| format!("{count} {what}")).collect::<Vec<_>>().join(", ");
        let aside = if aside.is_empty() { aside } else { format!(" ({aside})") };
        let partials = match self.coverage.partials {
            0 => String::new(),
            count => format!(", {}", counted(count, "partial")),
        };
        lines.push(format!(
            "Checked {}{partials} and {}: {found}{aside}.",
            counted(self.coverage.pages, "page"),
            counted(self.coverage.links_checked, "link")
        ));
        lines.extend(self.moves());
        lines.extend(self.fix_advice());
        lines.extend(self.coverage.inferred.iter().map(|inferred| format!("Inferred from the links: {inferred}.")));
        lines.extend(self.left_out(paths));
        if !self.coverage.unchecked.is_empty() {
            lines.push(format!("{} could not be checked:", counted(self.links_unchecked(), "more link")));
        }
        for (reason, count) in &self.coverage.unchecked {
            lines.push(format!("{count:>6}  {}", with_remedy(reason)));
        }
        if !self.coverage.skipped.is_empty() {
            lines.push(format!(
                "Other rules could not judge {}:",
                counted(self.coverage.skipped.values().sum(), "place")
            ));
        }
        lines.extend(self.skipped().map(|(count, what)| format!("{count:>6}  {what}")));
        lines
    }

    fn moves(&self) -> Vec<String> {
        const MOST_NAMED: usize = 10;
        let named = self.moves.iter().take(MOST_NAMED);
        let mut lines: Vec<String> =
            named.map(|(cause, count)| format!("{cause}, which breaks {}.", counted(*count, "place"))).collect();
        if self.moves.len() > MOST_NAMED {
            lines.push(format!("{} moved too.", counted(self.moves.len() - MOST_NAMED, "more thing")));
        }
        if !lines.is_empty() && self.fixed.is_none() && self.fixable > 0 {
            let since = self.since.as_ref().map_or_else(String::new, |reference| format!(" --since {reference}"));
            lines.push(format!("Run `docslint --fix{since}` to follow what moved."));
        }
        lines
    }

    /// What the rules could not judge apart from links: how often, and why.
    pub(super) fn skipped(&self) -> impl Iterator<Item = (usize, String)> {
        self.coverage.skipped.iter().map(|((rule, reason), count)| (*count, format!("{rule}: {}", with_remedy(reason))))
    }

    pub(super) fn left_out(&self, paths: Paths) -> Vec<String> {
        const MOST_NAMED: usize = 10;
        let all = &self.coverage.left_out;
        let named = all.iter().take(MOST_NAMED).map(|(path, why)| format!("Left out {}: {why}.", paths.show(path)));
        let more = (all.len() > MOST_NAMED)
            .then(|| format!("Left out {} more, which `--format json` lists.", all.len() - MOST_NAMED));
        named.chain(more).collect()
    }

    pub fn fix_advice(&self) -> Option<String> {
        match (self.fixable, self.fixable_unsafely, &self.fixed) {
            (_, 0, Some(_)) | (0, 0, None) => None,
            (_, withheld, Some(_)) => {
                Some(format!("Withheld {}; review with `--diff --unsafe-fixes`.", counted(withheld, "unsafe fix")))
            }
            (safe, 0, None) => Some(format!("`--fix` mends {safe}.")),
            (0, guessed, None) => Some(format!("`--fix --unsafe-fixes` mends {guessed}.")),
            (safe, guessed, None) => Some(format!("`--fix` mends {safe}, and {guessed} more with `--unsafe-fixes`.")),
        }
    }
}

fn with_remedy(reason: &Reason) -> String {
    let remedy = reason.setting.map_or_else(String::new, |key| format!("; set `{key}` to settle it"));
    format!("{}{remedy}", reason.cause)
}
