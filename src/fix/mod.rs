//! Applies fixes in memory, pass after pass, until nothing changes.

pub mod diff;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::engine::{Cache, Outcome, Project};
use crate::error::Result;
use crate::finding::{Edit, Finding, Safety};
use crate::rules;
use crate::site::anchors::AnchorState;
use crate::source::write::Replacement;
use crate::source::{Overlay, Source};
use crate::text::{Encoding, SourceFile, Span};

/// One fix may uncover the next. A list of a hundred dead entries takes a few passes, not a hundred.
const MOST_PASSES: usize = 100;
const USUAL_PASSES: usize = 10;

pub struct Options<'a> {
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

/// `text` with edits that do not overlap.
pub fn apply<'a>(text: &str, edits: impl Iterator<Item = &'a Edit>) -> String {
    let mut edits: Vec<&Edit> = edits.collect();
    edits.sort_by_key(|edit| edit.place.span);
    let (mut edited, mut copied) = (String::with_capacity(text.len()), 0);
    for edit in edits {
        edited.push_str(&text[Span::new(copied, edit.place.span.start)]);
        edited.push_str(&edit.text);
        copied = copied.max(edit.place.span.end);
    }
    edited + &text[Span::new(copied, text.len())]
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
    options: &'a Options<'a>,
    /// Fixes that broke their page: path, rule, message, and the text around the span.
    banned: FxHashSet<[String; 4]>,
    /// How many fixes a file takes in a pass. It is halved until the one that breaks the file is found.
    rations: FxHashMap<String, usize>,
    /// Files that are left as they are.
    frozen: FxHashSet<String>,
    dropped: BTreeSet<(String, String)>,
}

fn ban_key(finding: &Finding) -> [String; 4] {
    let span = finding.place.span;
    let around = &finding.place.file.text()[Span::new(span.start.saturating_sub(20), span.end + 20)];
    [finding.path(), &finding.rule, &finding.message, around].map(str::to_owned)
}

pub fn run(project: &Project, source: Arc<dyn Source>, cache: &mut Cache, options: &Options) -> Result<Fixed> {
    let mut overlay = Overlay::new(source);
    let check = |overlay: &Overlay, cache: &mut Cache| {
        let mut outcome = project.check(Arc::new(overlay.clone()), cache)?;
        (options.narrow)(&mut outcome);
        Result::<_>::Ok(outcome)
    };
    let mut outcome = check(&overlay, cache)?;
    let mut fixer = Fixer {
        options,
        banned: FxHashSet::default(),
        rations: FxHashMap::default(),
        frozen: FxHashSet::default(),
        dropped: BTreeSet::new(),
    };
    let mut changes: BTreeMap<String, Change> = BTreeMap::new();
    // Each text that a file has had, with the number of fixes that led to it.
    let mut seen: FxHashMap<(String, String), usize> = FxHashMap::default();
    for pass in 1..=MOST_PASSES {
        let batches = fixer.choose(&outcome);
        if batches.is_empty() {
            break;
        }
        let mut trial = overlay.clone();
        let mut edited = Vec::new();
        for (path, batch) in &batches {
            let text = apply(batch.file.text(), batch.edits.values().map(|(edit, _)| *edit));
            let fixed = changes.get(*path).map_or(&[][..], |change| &change.fixed);
            // Rules that feed each other may double a page with every pass.
            let is_swelling = pass > USUAL_PASSES
                && changes.get(*path).is_some_and(|change| text.len() > 10 * change.before.text().len() + 10_000);
            let cycle_start = match seen.get(&((*path).to_owned(), text.clone())) {
                _ if text == batch.file.text() => Some(fixed.len()),
                None if is_swelling || pass == MOST_PASSES => Some(fixed.len() / 2),
                start => start.copied(),
            };
            if let Some(start) = cycle_start {
                fixer.freeze(path, format!("the fixes of {} never settle", rule_names(batch, &fixed[start..])));
                continue;
            }
            match batch.file.encoding.encode(&text) {
                Some(bytes) => {
                    trial.write(path, &bytes);
                    cache.forget(path);
                    edited.push((*path, text));
                }
                None => fixer.freeze(path, "its encoding cannot hold the fixed text".to_owned()),
            }
        }
        let next = check(&trial, cache)?;
        let unlinked = pages_that_lost_linked_anchors(&outcome, &next);
        let broken: Vec<&str> = edited
            .iter()
            .map(|(path, _)| *path)
            .filter(|path| soundness(&next, path) < soundness(&outcome, path) || unlinked.contains(path))
            .collect();
        if !broken.is_empty() {
            broken.iter().for_each(|path| fixer.blame(path, &batches[path]));
            edited.iter().for_each(|(path, _)| cache.forget(path));
            continue;
        }
        for (path, after) in edited {
            let batch = &batches[path];
            let change = changes.entry(path.to_owned()).or_insert_with(|| Change {
                before: Arc::clone(batch.file),
                after: String::new(),
                fixed: Vec::new(),
            });
            seen.insert((path.to_owned(), batch.file.text().to_owned()), change.fixed.len());
            change.after = after;
            change.fixed.extend(batch.findings.iter().map(|finding| Arc::clone(&finding.rule)));
        }
        (overlay, outcome) = (trial, next);
    }
    // Fixes that undo each other would change the file on every run, so it stays as it was.
    let unsettled: Vec<String> = changes.keys().filter(|path| fixer.frozen.contains(*path)).cloned().collect();
    for path in &unsettled {
        changes.remove(path);
        overlay.revert(path);
        cache.forget(path);
    }
    let outcome = if unsettled.is_empty() { outcome } else { check(&overlay, cache)? };
    Ok(Fixed { outcome, changes, dropped: fixer.dropped })
}

impl Fixer<'_> {
    fn choose<'a>(&mut self, outcome: &'a Outcome) -> BTreeMap<&'a str, Batch<'a>> {
        let mut batches: BTreeMap<&str, Batch> = BTreeMap::new();
        let mut count = 0;
        // A comment may look unused only until another fix uncovers what it suppresses.
        let is_last = |finding: &&Finding| *finding.rule == *rules::UNUSED_SUPPRESSION;
        for finding in
            outcome.findings.iter().filter(|finding| !is_last(finding)).chain(outcome.findings.iter().filter(is_last))
        {
            let Some(fix) = finding.fix.as_ref().filter(|fix| fix.safety == Safety::Safe || self.options.allows_unsafe)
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
        if let Some(reason) = (!self.frozen.contains(path)).then(|| (self.options.refusal)(outcome, path)).flatten() {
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

/// The files that declared an anchor which a link names and no longer finds.
fn pages_that_lost_linked_anchors<'a>(before: &'a Outcome, after: &Outcome) -> FxHashSet<&'a str> {
    let mut files = FxHashSet::default();
    for (old, new) in before.sites.iter().zip(&after.sites) {
        files.extend(new.all_links().filter(|link| link.resolution.anchor == AnchorState::Missing).filter_map(
            |link| {
                let target = old.page_id(&new.page(link.resolution.target.page()?).about.path)?;
                let (declarer, _) = old.anchors(target).ids.get(&*link.parts().fragment())?;
                Some(old.page(*declarer).about.path.as_str())
            },
        ));
    }
    files
}

/// How much of a file can be read. It does not depend on which rules are on.
fn soundness(outcome: &Outcome, path: &str) -> u8 {
    match outcome.sites.iter().find_map(|site| Some(site.page(site.page_id(path)?))) {
        Some(page) => u8::from(page.facts.body.is_parsed) + u8::from(page.is_understood()),
        None => outcome.sites.first().map_or(0, |site| u8::from(crate::data::load(&site.files, path).is_ok())),
    }
}
