//! Tells the faults that a change brings from those that were there before.

use rustc_hash::FxHashMap;

use super::Outcome;
use crate::finding::Finding;
use crate::text;

/// What stays the same when a fault's line moves: its rule, file and message.
pub fn identity(finding: &Finding) -> (&str, &str, &str) {
    match &finding.identity {
        Some(identity) => (&finding.rule, "", identity),
        None => (&finding.rule, finding.path(), &finding.message),
    }
}

fn line(finding: &Finding) -> &str {
    let source = finding.place.file.text();
    // A minified page would make this quadratic.
    let around =
        crate::Span::new(finding.place.span.start.saturating_sub(200), finding.place.span.start + 200).clamped(source);
    source[around][text::line_at(&source[around], finding.place.span.start - around.start)].trim()
}

/// Removes from `now` the findings that `before` has too.
pub fn subtract(now: &mut Outcome, before: &Outcome) {
    let is_in = |outcome: &Outcome, path: &str| outcome.sites.iter().any(|site| site.files.is_file(path));
    // A file that only one side has may have been renamed, so all such files count as one.
    let key = |finding: &Finding, other_side: &Outcome, with_line: bool| {
        let (rule, path, message) = identity(finding);
        let path = if is_in(other_side, path) { path } else { "" };
        let message = finding.gist.as_deref().filter(|_| !with_line).unwrap_or(message);
        [rule, path, message, if with_line { line(finding) } else { "" }].join("\0")
    };
    let mut old: Vec<Option<&Finding>> = before.findings.iter().map(Some).collect();
    let mut is_old = vec![false; now.findings.len()];
    // Equal faults are paired by their lines first, so that the copy reported is the one just added.
    for with_line in [true, false] {
        let mut waiting: FxHashMap<String, Vec<usize>> = FxHashMap::default();
        for (index, finding) in old.iter().enumerate().rev().filter_map(|(index, finding)| Some((index, (*finding)?))) {
            waiting.entry(key(finding, now, with_line)).or_default().push(index);
        }
        for (finding, is_old) in now.findings.iter().zip(&mut is_old).filter(|(_, is_old)| !**is_old) {
            let partner = waiting
                .get_mut(&key(finding, before, with_line))
                .and_then(Vec::pop)
                .and_then(|index| old[index].take());
            // A fault that has spread to more places is new again.
            *is_old = partner.is_some_and(|partner| partner.related.len() >= finding.related.len());
        }
    }
    // A page that could not be parsed hid its faults. Those on lines that it already had are not new.
    let was_hidden = |finding: &Finding| {
        let page = before.sites.iter().find_map(|site| site.pages.find(finding.path()));
        page.is_some_and(|page| !page.facts.body.is_parsed && page.text().contains(line(finding)))
    };
    let is_parsed = |finding: &Finding| {
        now.sites
            .iter()
            .any(|site| site.pages.id_of(finding.path()).is_some_and(|page| site.pages.get(page).facts.body.is_parsed))
    };
    let is_old: Vec<bool> = now
        .findings
        .iter()
        .zip(is_old)
        .map(|(finding, is_old)| is_old || (is_parsed(finding) && finding.place.span.start > 0 && was_hidden(finding)))
        .collect();
    let mut is_old = is_old.into_iter();
    now.findings.retain(|_| is_old.next() != Some(true));
}
