//! Applies fixes in memory, pass after pass, until nothing changes.

mod damage;
pub mod diff;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use self::damage::broken_files;
use crate::engine::{Cache, Outcome, Project};
use crate::error::Result;
use crate::finding::{Edit, Finding, Safety, apply_edits};
use crate::rules;
use crate::source::write::Replacement;
use crate::source::{Overlay, Source};
use crate::text::{Encoding, SourceFile, Span};

/// One fix may uncover the next. A list of a hundred dead entries takes a few passes, not a hundred.
const MOST_PASSES: usize = 100;
const USUAL_PASSES: usize = 10;

pub struct Policy<'a> {
    pub allows_unsafe: bool,
    /// Narrows an outcome to the findings that the user asked about.
    pub narrow: &'a dyn Fn(&mut Outcome),
    /// Why a file must not be written, if there is a reason.
    pub refusal: &'a dyn Fn(&Outcome, &str) -> Option<String>,
}

/// A file before and after its edits.
pub struct Change {
    pub before: Arc<SourceFile>,
    pub after: String,
    /// The rule of each fix in it.
    pub fixed: Vec<Arc<str>>,
}

impl Change {
    /// The byte-order mark is part of the first line to `git apply` and `patch`.
    pub fn diff(&self, name: &str) -> String {
        let mark = if self.before.encoding == Encoding::Utf8WithMark { "\u{FEFF}" } else { "" };
        diff::unified(name, name, &[mark, self.before.text()].concat(), &[mark, &self.after].concat())
    }

    /// `None` if the file's encoding cannot hold the new text.
    pub fn replacement(&self) -> Option<Replacement> {
        let encoding = self.before.encoding;
        Some(Replacement {
            path: self.before.path.clone(),
            old: encoding.encode(self.before.text())?,
            new: encoding.encode(&self.after)?,
        })
    }
}

pub struct Fixed {
    /// What remains after the changes.
    pub outcome: Outcome,
    pub changes: BTreeMap<String, Change>,
    /// Each file whose fixes were left out, with the reason.
    pub dropped: BTreeSet<(String, String)>,
}

/// The fixes of one pass in one file.
struct Batch<'a> {
    file: &'a Arc<SourceFile>,
    /// By start; each with its rule.
    edits: BTreeMap<(Span, usize), (&'a Edit, &'a str)>,
    findings: Vec<&'a Finding>,
}

impl Batch<'_> {
    /// Edits that touch may depend on each other. Only one rule's insertions can share a place.
    fn clashes_with(&self, edit: &Edit, rule: &str) -> bool {
        let span = edit.place.span;
        let reaching = self.edits.range(..=(Span::new(span.end, usize::MAX), usize::MAX)).next_back();
        reaching.is_some_and(|((other, _), (_, other_rule))| {
            other.end >= span.start && !(*other == span && span.is_empty() && *other_rule == rule)
        })
    }
}

struct Fixer<'a> {
    policy: &'a Policy<'a>,
    /// Fixes that broke their page: path, rule, message, and the text around the span.
    banned: FxHashSet<[String; 4]>,
    /// How many fixes a file takes in a pass. It is halved until the one that breaks the file is found.
    rations: FxHashMap<String, usize>,
    /// Files that are left as they are.
    frozen: FxHashSet<String>,
    dropped: BTreeSet<(String, String)>,
    changes: BTreeMap<String, Change>,
    /// Each text that a file has had, with the number of fixes that led to it.
    seen: FxHashMap<(String, String), usize>,
}

fn ban_key(finding: &Finding) -> [String; 4] {
    let span = finding.place.span;
    let around = &finding.place.file.text()[Span::new(span.start.saturating_sub(20), span.end + 20)];
    [finding.path(), &finding.rule, &finding.message, around].map(str::to_owned)
}

pub fn run(project: &Project, source: Arc<dyn Source>, cache: &mut Cache, policy: &Policy) -> Result<Fixed> {
    let outcome = project.check(Arc::clone(&source), cache)?;
    run_from(outcome, project, source, cache, policy)
}

/// `outcome` is that of checking `source` with `cache`.
pub fn run_from(
    mut outcome: Outcome,
    project: &Project,
    source: Arc<dyn Source>,
    cache: &mut Cache,
    policy: &Policy,
) -> Result<Fixed> {
    let check = |overlay: &Overlay, cache: &mut Cache| {
        let mut outcome = project.check(Arc::new(overlay.clone()), cache)?;
        (policy.narrow)(&mut outcome);
        Result::<_>::Ok(outcome)
    };
    let mut overlay = Overlay::new(source);
    (policy.narrow)(&mut outcome);
    let mut fixer = Fixer::new(policy);
    for pass in 1..=MOST_PASSES {
        let batches = fixer.choose(&outcome);
        if batches.is_empty() {
            break;
        }
        let mut trial = overlay.clone();
        let edited = fixer.try_batches(&batches, pass, &mut trial);
        edited.iter().for_each(|(path, _)| cache.forget(path));
        let next = check(&trial, cache)?;
        let broken = broken_files(&edited, &outcome, &next);
        if broken.is_empty() {
            edited.into_iter().for_each(|(path, after)| fixer.keep(&batches[path], after));
            (overlay, outcome) = (trial, next);
        } else {
            broken.iter().for_each(|path| fixer.blame(path, &batches[path]));
            edited.iter().for_each(|(path, _)| cache.forget(path));
        }
    }
    let unsettled = fixer.drop_unsettled();
    for path in &unsettled {
        overlay.revert(path);
        cache.forget(path);
    }
    let outcome = if unsettled.is_empty() { outcome } else { check(&overlay, cache)? };
    Ok(Fixed { outcome, changes: fixer.changes, dropped: fixer.dropped })
}

impl<'p> Fixer<'p> {
    fn new(policy: &'p Policy<'p>) -> Self {
        Self {
            policy,
            banned: FxHashSet::default(),
            rations: FxHashMap::default(),
            frozen: FxHashSet::default(),
            dropped: BTreeSet::new(),
            changes: BTreeMap::new(),
            seen: FxHashMap::default(),
        }
    }

    /// Writes each batch to `trial`, and returns the new text of each file that took one.
    fn try_batches<'a>(
        &mut self,
        batches: &BTreeMap<&'a str, Batch>,
        pass: usize,
        trial: &mut Overlay,
    ) -> Vec<(&'a str, String)> {
        let mut edited = Vec::new();
        for (&path, batch) in batches {
            let text = apply_edits(batch.file.text(), batch.edits.values().map(|(edit, _)| *edit));
            if let Some(cycle) = self.cycle(batch, &text, pass) {
                self.freeze(path, format!("the fixes of {} never settle", rule_names(batch, cycle)));
            } else if let Some(bytes) = batch.file.encoding.encode(&text) {
                trial.write(path, &bytes);
                edited.push((path, text));
            } else {
                self.freeze(path, "its encoding cannot hold the fixed text".to_owned());
            }
        }
        edited
    }

    /// If a file's new text shows that its fixes will not settle, the rules of the earlier ones that take part.
    fn cycle(&self, batch: &Batch, text: &str, pass: usize) -> Option<&[Arc<str>]> {
        if text == batch.file.text() {
            return Some(&[]);
        }
        let change = self.changes.get(&batch.file.path);
        let fixed = change.map_or(&[][..], |change| &change.fixed);
        if let Some(&start) = self.seen.get(&(batch.file.path.clone(), text.to_owned())) {
            return Some(&fixed[start..]);
        }
        // Rules that feed each other may double a page with every pass.
        let is_swelling =
            pass > USUAL_PASSES && change.is_some_and(|change| text.len() > 10 * change.before.text().len() + 10_000);
        (is_swelling || pass == MOST_PASSES).then(|| &fixed[fixed.len() / 2..])
    }

    fn keep(&mut self, batch: &Batch, after: String) {
        let untouched = || Change { before: Arc::clone(batch.file), after: String::new(), fixed: Vec::new() };
        let change = self.changes.entry(batch.file.path.clone()).or_insert_with(untouched);
        self.seen.insert((batch.file.path.clone(), batch.file.text().to_owned()), change.fixed.len());
        change.after = after;
        change.fixed.extend(batch.findings.iter().map(|finding| Arc::clone(&finding.rule)));
    }

    /// Fixes that undo each other would change a file on every run, so it stays as it was.
    fn drop_unsettled(&mut self) -> Vec<String> {
        self.changes.extract_if(.., |path, _| self.frozen.contains(path)).map(|(path, _)| path).collect()
    }

    fn choose<'a>(&mut self, outcome: &'a Outcome) -> BTreeMap<&'a str, Batch<'a>> {
        let mut batches: BTreeMap<&str, Batch> = BTreeMap::new();
        let mut count = 0;
        // A comment may look unused only until another fix uncovers what it suppresses.
        let is_last = |finding: &&Finding| *finding.rule == *rules::UNUSED_SUPPRESSION;
        for finding in
            outcome.findings.iter().filter(|finding| !is_last(finding)).chain(outcome.findings.iter().filter(is_last))
        {
            let Some(fix) = finding.fix.as_ref().filter(|fix| fix.safety == Safety::Safe || self.policy.allows_unsafe)
            else {
                continue;
            };
            let mut is_free = |edit: &Edit| match batches.get(edit.place.path()) {
                Some(batch) => {
                    !batch.clashes_with(edit, &finding.rule)
                        && self.rations.get(edit.place.path()).is_none_or(|ration| batch.findings.len() < *ration)
                        && (!is_last(&finding) || batch.findings.iter().all(is_last))
                }
                None => self.may_write(outcome, edit.place.path()),
            };
            if !fix.edits.iter().all(&mut is_free) || self.banned.contains(&ban_key(finding)) {
                continue;
            }
            for (index, edit) in fix.edits.iter().enumerate() {
                let batch = batches.entry(edit.place.path()).or_insert_with(|| Batch {
                    file: &edit.place.file,
                    edits: BTreeMap::new(),
                    findings: Vec::new(),
                });
                count += 1;
                batch.edits.insert((edit.place.span, count), (edit, &finding.rule));
                batch.findings.extend((index == 0).then_some(finding));
            }
        }
        batches
    }

    fn may_write(&mut self, outcome: &Outcome, path: &str) -> bool {
        if let Some(reason) = (!self.frozen.contains(path)).then(|| (self.policy.refusal)(outcome, path)).flatten() {
            self.freeze(path, reason);
        }
        !self.frozen.contains(path)
    }

    fn freeze(&mut self, path: &str, reason: String) {
        self.frozen.insert(path.to_owned());
        self.dropped.insert((path.to_owned(), reason));
    }

    fn blame(&mut self, path: &str, batch: &Batch) {
        match batch.findings[..] {
            [finding] => {
                self.banned.insert(ban_key(finding));
                self.rations.remove(path);
                self.dropped.insert((path.to_owned(), format!("a fix of `{}` would break it", finding.rule)));
            }
            [] => self.freeze(path, format!("the fixes of {} would break it", rule_names(batch, &[]))),
            _ => drop(self.rations.insert(path.to_owned(), batch.findings.len() / 2)),
        }
    }
}

fn rule_names(batch: &Batch, earlier: &[Arc<str>]) -> String {
    let names: BTreeSet<&str> =
        batch.edits.values().map(|(_, rule)| *rule).chain(earlier.iter().map(|rule| &**rule)).collect();
    names.iter().map(|name| format!("`{name}`")).collect::<Vec<_>>().join(", ")
}
