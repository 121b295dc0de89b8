//! What an entry needs after the change has moved its page or folder.

use crate::relocate::entry::{self, Moved};
use crate::site::moves::Listed;
use crate::site::nav::{NavEntry, NavList, NavTarget};
use crate::text::quoted;
use crate::{Finding, Site, path};

/// Gives the finding on a dead entry the fix that follows the move, if there is one that loses nothing.
pub fn follow(site: &Site, list: &NavList, entry: &NavEntry, finding: Finding) -> Finding {
    let Some(listed) = site.moves().and_then(|moves| moves.of_entry(entry)) else { return finding };
    if let Some(name) = name_in(site, list, entry, &listed) {
        return finding.following_move(&listed.cause, &name, list.rename(entry, &name));
    }
    let Some(list_folder) = list.folder.as_deref() else { return finding };
    let moved = Moved { old: listed.old, new: listed.new, is_folder: listed.page.is_none(), list_folder };
    let relisting = entry::follow(&site.navigation.lists, list, entry, &moved);
    if relisting.left.is_some() {
        return finding.help(format!("{}; list it there", listed.cause));
    }
    let remedy = format!("list it under {}", quoted(path::name(path::parent(listed.new))));
    finding.mended_by(&listed.cause, &remedy, relisting.edits)
}

/// What the entry's own list calls it now.
fn name_in(site: &Site, list: &NavList, entry: &NavEntry, listed: &Listed) -> Option<String> {
    if let Some(page) = listed.page {
        return list.name_for(&site.pages, page);
    }
    let name = listed.new.strip_prefix(listed.old.strip_suffix(&entry.name)?)?;
    // A list that is tied to a folder names only what is directly in it.
    (list.folder.is_none() || !name.contains('/')).then(|| name.to_owned())
}

/// The new paths of what dead entries named. Mending those entries lists them.
pub fn awaited(site: &Site) -> Vec<&str> {
    let Some(moves) = site.moves() else { return Vec::new() };
    let entries = site.navigation.lists.iter().flat_map(|list| &list.entries);
    let dead = entries.filter(|entry| matches!(entry.target, NavTarget::Missing(_)));
    dead.filter_map(|entry| moves.of_entry(entry)).map(|listed| listed.new).collect()
}
