//! Whether a round of fixes has left a file worse than it was.

use rustc_hash::FxHashSet;

use crate::engine::Outcome;
use crate::site::anchors::AnchorState;

/// Those of the `edited` files that can no longer be read, or have lost an anchor that is linked to.
pub fn broken_files<'a>(edited: &[(&'a str, String)], before: &Outcome, after: &Outcome) -> Vec<&'a str> {
    let unlinked = pages_that_lost_linked_anchors(before, after);
    let is_broken = |path: &&str| soundness(after, path) < soundness(before, path) || unlinked.contains(path);
    edited.iter().map(|(path, _)| *path).filter(is_broken).collect()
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
