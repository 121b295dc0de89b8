//! Rewrites navigation entries for a move.

use super::Sides;
use crate::finding::Edit;
use crate::path;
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
        match name.and_then(|name| list.rename(entry, &name)) {
            Some(edit) => self.edits.push(edit),
            None => self.leave(entry, "could not be rewritten"),
        }
    }

    fn leave(&mut self, entry: &NavEntry, why: &str) {
        self.left.push((entry.place.clone(), format!("the entry {} {why}", quoted(&entry.name))));
    }

    /// For a list that is tied to a folder, whose entry names the file or folder `old`.
    fn move_entry(&mut self, list: &NavList, entry: &NavEntry, old: &str) {
        let (Some(folder), new) = (list.folder.as_deref(), self.moved.apply(old)) else { return };
        let is_moving_along = path::is_within(folder, self.moved.from) && path::is_within(old, self.moved.from);
        if is_moving_along || (new == old && !path::is_within(folder, self.moved.from)) {
            return;
        }
        // In the `app` folder a page's name is its folder's.
        let unit = |file: &str| {
            if list.naming == Naming::UrlSegment && path::stem(file) == "page" {
                path::parent(file).to_owned()
            } else {
                file.to_owned()
            }
        };
        let (old, new) = (unit(old), unit(&new));
        let keeps_extension =
            matches!(entry.target, NavTarget::Folder(_)) || path::is_markdown(&entry.name) || !path::is_markdown(&new);
        let spell =
            |from: &str| path::relative(from, if keeps_extension { &new } else { path::without_extension(&new) });
        if path::parent(&new) == path::parent(&old) || entry.name.contains('/') {
            return self.rename(list, entry, Some(spell(&self.moved.apply(folder))));
        }
        let home =
            self.before.navigation.lists.iter().find(|other| other.folder.as_deref() == Some(path::parent(&new)));
        let removal = list.removal(entry);
        if removal.is_empty() {
            return self.leave(entry, "could not be removed");
        }
        self.edits.extend(removal);
        let added = home.map(|home| self.addition(home, list, entry, &spell(path::parent(&new)))).unwrap_or_default();
        if added.is_empty() && !home.is_some_and(|home| home.has_rest) {
            self.leave(entry, "was removed, and the new folder has no list to add it to");
        }
        self.edits.extend(added);
    }

    /// An object's entry carries a title and options, which move with it.
    fn addition(&self, home: &NavList, list: &NavList, entry: &NavEntry, name: &str) -> Vec<Edit> {
        if home.entries.iter().any(|other| other.name == name) || home.has_rest {
            return Vec::new();
        }
        let with_value = || {
            let (item, written) = (list.written.as_ref()?.item_text(entry.index)?, home.written.as_ref()?);
            let value = item[item.find(&entry.name)? + entry.name.len()..].trim_start_matches(['"', '\'']);
            let is_plain = name.chars().all(|c| c.is_ascii_alphabetic());
            let key = if is_plain && path::is_script(home.place.as_ref()?.path()) {
                name.to_owned()
            } else {
                written.quote(name)
            };
            Some(written.append(&format!("{key}{value}")))
        };
        let as_object = || {
            let item = list.written.as_ref()?.item_text(entry.index).filter(|item| item.starts_with('{'))?;
            let (before, value) = item.split_once("\"name\"")?;
            let renamed = value.replacen(&format!("\"{}\"", entry.name), &format!("\"{name}\""), 1);
            Some(home.written.as_ref()?.append(&format!("{before}\"name\"{renamed}")))
        };
        if home.is_keyed {
            with_value().unwrap_or_default()
        } else {
            as_object().unwrap_or_else(|| home.addition(name))
        }
    }
}
