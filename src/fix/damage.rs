//! Whether a round of fixes has left a file worse than it was.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::engine::Outcome;
use crate::finding::{Finding, Severity};

/// Those of the `edited` files that can no longer be read, have more errors or dead links, or have lost an anchor
/// that is linked to.
pub fn broken_files<'a>(edited: &[(&'a str, String)], before: &Outcome, after: &Outcome) -> Vec<&'a str> {
    let unlinked = pages_that_lost_linked_anchors(before, after);
    let (old_faults, new_faults) = (faults_by_file(before), faults_by_file(after));
    let has_more_faults = |path: &str| {
        let [old, new] = [&old_faults, &new_faults].map(|faults| faults.get(path).copied().unwrap_or_default());
        // What could not be read hid its faults.
        let hid_some = readable_parts(before, path) != readable_parts(after, path);
        !hid_some && (new.errors > old.errors || new.dead_links > old.dead_links)
    };
    let is_broken =
        |path: &&str| has_lost_a_part(path, before, after) || unlinked.contains(path) || has_more_faults(path);
    edited.iter().map(|(path, _)| *path).filter(is_broken).collect()
}

#[derive(Clone, Copy, Default)]
struct Faults {
    errors: usize,
    /// Whichever rules are on.
    dead_links: usize,
}

fn faults_by_file(outcome: &Outcome) -> FxHashMap<&str, Faults> {
    let mut faults: FxHashMap<&str, Faults> = FxHashMap::default();
    let errors = outcome.findings.iter().filter(|finding| finding.severity == Severity::Error);
    for place in errors.flat_map(Finding::places) {
        faults.entry(place.path()).or_default().errors += 1;
    }
    let links = outcome.sites.iter().flat_map(|site| site.links.all());
    for link in links.filter(|link| link.resolution.target.is_reported() || link.resolution.anchor.is_reported()) {
        faults.entry(&link.file.path).or_default().dead_links += 1;
    }
    faults
}

/// The files that declared an anchor which a link names and no longer finds.
fn pages_that_lost_linked_anchors<'a>(before: &'a Outcome, after: &Outcome) -> FxHashSet<&'a str> {
    let mut files = FxHashSet::default();
    for (old, new) in before.sites.iter().zip(&after.sites) {
        files.extend(new.links.all().filter(|link| link.resolution.anchor.is_reported()).filter_map(|link| {
            let target = old.pages.id_of(&new.pages.get(link.resolution.target.page()?).about.path)?;
            let (declarer, _) = old.ids.of(target).ids.get(&*link.parts().fragment())?;
            Some(old.pages.get(*declarer).about.path.as_str())
        }));
    }
    files
}

/// Each part counts for itself: mended frontmatter does not make up for a broken body.
fn has_lost_a_part(path: &str, before: &Outcome, after: &Outcome) -> bool {
    let mut parts = readable_parts(before, path).into_iter().zip(readable_parts(after, path));
    parts.any(|(was_readable, is_readable)| was_readable && !is_readable)
}

/// Whether a file's data, and its body, can be read. It does not depend on which rules are on.
fn readable_parts(outcome: &Outcome, path: &str) -> [bool; 2] {
    match outcome.sites.iter().find_map(|site| site.pages.find(path)) {
        Some(page) => [page.is_understood(), page.facts.body.is_parsed],
        None => [outcome.sites.first().is_some_and(|site| crate::data::load(&site.files, path).is_ok()), false],
    }
}
