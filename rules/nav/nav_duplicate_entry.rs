use rustc_hash::FxHashMap;

use crate::site::nav::{NavEntry, NavTarget};
use crate::text::quoted;
use crate::{Finding, Rule, Safety, Severity, Site};

pub fn rule() -> Rule {
    Rule::site("nav-duplicate-entry", Severity::Error, include_str!("nav_duplicate_entry.md"), check)
}

fn check(site: &Site, findings: &mut Vec<Finding>) {
    for list in &site.navigation.lists {
        let mut seen: FxHashMap<&NavTarget, &NavEntry> = FxHashMap::default();
        for entry in
            list.entries.iter().filter(|entry| matches!(entry.target, NavTarget::Page(_) | NavTarget::Folder(_)))
        {
            let first = *seen.entry(&entry.target).or_insert(entry);
            // A spread can bring in a key that the object then sets anew.
            if first.index == entry.index || (list.is_keyed && list.written.is_none()) {
                continue;
            }
            let finding = Finding::new(entry.place.clone(), format!("{} is listed twice", quoted(&entry.name)))
                .label("again here");
            // Entries that differ, by a label for one, leave a choice to make.
            let is_copy = list
                .written
                .as_ref()
                .is_some_and(|written| written.item_text(first.index) == written.item_text(entry.index));
            findings.push(
                finding
                    .related(first.place.clone(), "first here")
                    .help("remove this entry")
                    .edits(Safety::safe_if(is_copy), list.removal(entry)),
            );
        }
    }
}
