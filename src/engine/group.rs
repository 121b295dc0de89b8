//! Folds the warnings that one opening would explain all at once into one finding, which lists their places.

use rustc_hash::FxHashMap;

use crate::finding::Finding;
use crate::text::quoted;

/// Fewer different misses than this are easier to read one by one.
const MANY: usize = 5;
const MOST_QUOTED: usize = 3;

/// Keeps the order of `findings`. It comes last, so that suppressions and `--since` see each place by itself.
pub fn fold(findings: &mut Vec<Finding>) {
    let mut groups: Vec<Vec<Finding>> = Vec::new();
    let mut positions = FxHashMap::default();
    for finding in findings.extract_if(.., |finding| finding.group.is_some() && !finding.verdict.is_proven()) {
        let key = (finding.rule.clone(), finding.group.clone(), finding.verdict.clone(), finding.is_advice);
        let position = *positions.entry(key).or_insert(groups.len());
        groups.resize_with(groups.len().max(position + 1), Vec::new);
        groups[position].push(finding);
    }
    if !groups.is_empty() {
        findings.extend(groups.into_iter().flat_map(folded));
        super::sort(findings);
    }
}

fn folded(mut group: Vec<Finding>) -> Vec<Finding> {
    let are_alike = group.iter().all(|finding| finding.message == group[0].message);
    if !are_alike && group.len() < MANY {
        return group;
    }
    let mut written: Vec<String> = Vec::new();
    for text in group.iter().map(|finding| quoted(finding.place.text())) {
        if written.len() < MOST_QUOTED && !written.contains(&text) {
            written.push(text);
        }
    }
    let (count, mut first) = (group.len(), group.remove(0));
    if !are_alike {
        first.message = format!("{count} links miss in the same way, such as {}", written.join(", "));
        first.help = first.verdict.reason().map(|reason| reason.doubt());
    }
    let label = |other: &Finding| if are_alike { "also here".to_owned() } else { other.message.clone() };
    vec![group.iter().fold(first, |first, other| first.related(other.place.clone(), label(other)))]
}
