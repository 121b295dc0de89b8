//! Rewrites navigation entries for a move.

use super::Sides;
use crate::path;
use crate::relocate::entry::{self, Moved, Relisting};
use crate::site::nav::{Naming, NavEntry, NavList, NavTarget};
use crate::text::quoted;

impl Sides<'_> {
    pub fn rewrite_navigation(&mut self) {
        for list in &self.before.navigation.lists {
            for entry in &list.entries {
                match (&entry.target, list.naming) {
                    (NavTarget::Page(page), Naming::Id | Naming::LocalId) => {
                        let (old, new) = (
                            list.name_for(&self.before.pages, *page),
                            self.page_after(*page).and_then(|page| list.name_for(&self.after.pages, page)),
                        );
                        if old != new {
                            self.rename(list, entry, new);
                        }
                    }
                    (NavTarget::Page(page), _) => {
                        self.move_entry(list, entry, &self.before.pages.get(*page).about.path)
                    }
                    (NavTarget::Folder(folder), _) => self.move_entry(list, entry, folder),
                    _ => {}
                }
            }
            for (entry, root) in &list.folders {
                if let NavTarget::Folder(folder) = &entry.target
                    && path::is_within(folder, self.moved.from)
                {
                    self.rename(list, entry, path::below(&self.moved.apply(folder), root).map(str::to_owned));
                }
            }
        }
    }

    fn rename(&mut self, list: &NavList, entry: &NavEntry, name: Option<String>) {
        self.relist(entry, entry::renamed(list, entry, name.as_deref()));
    }

    fn relist(&mut self, entry: &NavEntry, Relisting { edits, left }: Relisting) {
        self.edits.extend(edits);
        self.left.extend(left.map(|why| (entry.place.clone(), format!("the entry {} {why}", quoted(&entry.name)))));
    }

    /// For a list that is tied to a folder, whose entry names the file or folder `old`.
    fn move_entry(&mut self, list: &NavList, entry: &NavEntry, old: &str) {
        let (Some(folder), new) = (list.folder.as_deref(), self.moved.apply(old)) else { return };
        let is_moving_along = path::is_within(folder, self.moved.from) && path::is_within(old, self.moved.from);
        if is_moving_along || (new == old && !path::is_within(folder, self.moved.from)) {
            return;
        }
        let is_folder = matches!(entry.target, NavTarget::Folder(_));
        let moved = Moved { old, new: &new, is_folder, list_folder: &self.moved.apply(folder) };
        self.relist(entry, entry::follow(&self.before.navigation.lists, list, entry, &moved));
    }
}
