//! What the page's script reads, as `model.js` types it. It is no public format.
//!
//! Large reports repeat themselves, so each text, path and description is stored once, and named by its index.

use std::hash::Hash;

use rustc_hash::FxHashMap;
use serde::{Serialize, Serializer};

use super::excerpt;
use crate::finding::{Edit, Finding, Related, Safety, Severity};
use crate::report::summary::FixTotals;
use crate::report::{Report, printable};
use crate::text::{Place, counted};

/// The most other places, or changes, shown for one finding. The rest are counted.
const MOST_LISTED: usize = 20;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Document<'a> {
    pages: usize,
    partials: usize,
    links_checked: usize,
    /// How many links, the cause, and the key that settles it.
    unchecked: Vec<(usize, String, Option<&'static str>)>,
    notes: Vec<String>,
    /// Each name and summary.
    rules: Vec<[String; 2]>,
    paths: Vec<String>,
    texts: Table<String>,
    details: Table<Detail>,
    /// The detail, file, line and column of each.
    findings: Vec<[usize; 4]>,
    #[serde(skip)]
    files: Table<&'a str>,
}

/// All of a finding but its place.
#[derive(Serialize, PartialEq, Eq, Hash)]
struct Detail {
    rule: usize,
    kind: &'static str,
    message: usize,
    excerpt: [usize; 3],
    #[serde(skip_serializing_if = "Option::is_none")]
    label: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    help: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    others: Option<Listed<OtherPlace>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    fix: Option<(&'static str, Listed<Change>)>,
}

/// The first few, and how many there are.
type Listed<T> = (Vec<T>, usize);
/// File, line, column, label and excerpt.
type OtherPlace = (usize, usize, usize, usize, [usize; 3]);
/// The file unless it is the finding's, the line counted from the finding's, and the pieces of text.
type Change = (Option<usize>, isize, Vec<usize>);

pub fn document<'a>(report: &Report<'a>) -> Document<'a> {
    let coverage = &report.summary.coverage;
    let unchecked = coverage.unchecked.iter();
    let mut document = Document {
        pages: coverage.pages,
        partials: coverage.partials,
        links_checked: coverage.links_checked,
        unchecked: unchecked.map(|(why, &links)| (links, printable(&why.cause).into_owned(), why.setting)).collect(),
        notes: notes(report).iter().map(|note| printable(note).into_owned()).collect(),
        rules: Vec::new(),
        paths: Vec::new(),
        texts: Table::new(),
        details: Table::new(),
        findings: Vec::new(),
        files: Table::new(),
    };
    let mut rules: Table<&str> = Table::new();
    for finding in report.findings {
        document.add(finding, rules.index_of(&finding.rule));
    }
    for &name in rules.in_order() {
        let summary = report.rules.iter().find(|rule| &*rule.name == name).map(|rule| rule.summary());
        document.rules.push([name, &summary.unwrap_or_default()].map(|text| printable(text).into_owned()));
    }
    let show = |path: &&str| printable(&report.paths.show(path)).into_owned();
    document.paths = document.files.in_order().into_iter().map(show).collect();
    document
}

/// What the findings alone do not tell.
fn notes(report: &Report) -> Vec<String> {
    let summary = report.summary;
    let mut notes: Vec<String> = summary.fixed.iter().map(FixTotals::line).collect();
    let absent = [
        ((summary.errors + summary.warnings).saturating_sub(report.findings.len()), "that `--quiet` hides"),
        (summary.old, "from before the change"),
        (summary.suppressed, "suppressed"),
    ];
    for (count, why) in absent.into_iter().filter(|(count, _)| *count > 0) {
        notes.push(format!("Not in this report: {} {why}.", counted(count, "finding")));
    }
    notes.extend(summary.coverage.inferred.iter().map(|inferred| format!("Inferred from the links: {inferred}.")));
    notes.extend(
        summary.skipped().map(|(count, what)| format!("Not judged in {}, by {what}.", counted(count, "place"))),
    );
    notes.extend(summary.left_out(report.paths));
    notes
}

impl<'a> Document<'a> {
    fn add(&mut self, finding: &'a Finding, rule: usize) {
        let [file, line, column] = self.locate(&finding.place);
        let detail = Detail {
            rule,
            kind: match finding.severity {
                Severity::Warning if finding.is_advice => "advice",
                severity => severity.name(),
            },
            message: self.text(&finding.message),
            excerpt: self.excerpt(&finding.place),
            label: finding.label.as_ref().map(|label| self.text(label)),
            help: finding.help.as_ref().map(|help| self.text(help)),
            others: (!finding.related.is_empty()).then(|| self.other_places(&finding.related)),
            fix: finding.fix.as_ref().map(|fix| {
                let safety = if fix.safety == Safety::Safe { "safe" } else { "unsafe" };
                (safety, self.changes(&fix.edits, file, line))
            }),
        };
        self.findings.push([self.details.index_of(detail), file, line, column]);
    }

    fn other_places(&mut self, all: &'a [Related]) -> Listed<OtherPlace> {
        let mut listed = Vec::new();
        for Related { place, label } in all.iter().take(MOST_LISTED) {
            let [file, line, column] = self.locate(place);
            listed.push((file, line, column, self.text(label), self.excerpt(place)));
        }
        (listed, all.len())
    }

    fn changes(&mut self, edits: &'a [Edit], own_file: usize, own_line: usize) -> Listed<Change> {
        let groups = excerpt::group_by_line(edits);
        let mut listed = Vec::new();
        for group in groups.iter().take(MOST_LISTED) {
            let [file, line, _] = self.locate(&group[0].place);
            let pieces = excerpt::change(group).into_iter().map(|piece| self.texts.index_of(piece)).collect();
            listed.push(((file != own_file).then_some(file), line.cast_signed() - own_line.cast_signed(), pieces));
        }
        (listed, groups.len())
    }

    fn locate(&mut self, place: &'a Place) -> [usize; 3] {
        let (line, column) = place.file.position(place.span.start);
        [self.files.index_of(place.path()), line, column]
    }

    fn excerpt(&mut self, place: &Place) -> [usize; 3] {
        excerpt::around(place).map(|piece| self.texts.index_of(piece))
    }

    fn text(&mut self, text: &str) -> usize {
        self.texts.index_of(printable(text).into_owned())
    }
}

/// Distinct values, numbered in the order that they first came.
struct Table<T>(FxHashMap<T, usize>);

impl<T: Eq + Hash> Table<T> {
    fn new() -> Self {
        Self(FxHashMap::default())
    }

    fn index_of(&mut self, value: T) -> usize {
        let next = self.0.len();
        *self.0.entry(value).or_insert(next)
    }

    fn in_order(&self) -> Vec<&T> {
        let mut entries: Vec<_> = self.0.iter().collect();
        entries.sort_unstable_by_key(|(_, index)| **index);
        entries.into_iter().map(|(value, _)| value).collect()
    }
}

impl<T: Eq + Hash + Serialize> Serialize for Table<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.in_order().serialize(serializer)
    }
}
