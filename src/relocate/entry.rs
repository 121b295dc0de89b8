//! An entry of a list that is tied to a folder.

use crate::finding::Edit;
use crate::path;
use crate::site::nav::{Naming, NavEntry, NavList};

/// The file or folder that an entry names, and where it goes.
pub struct Moved<'a> {
    pub old: &'a str,
    pub new: &'a str,
    pub is_folder: bool,
    /// Where the entry's own list is afterwards.
    pub list_folder: &'a str,
}

#[derive(Default)]
pub struct Relisting {
    pub edits: Vec<Edit>,
    /// What the author still has to see to, as said of the entry.
    pub left: Option<&'static str>,
}

pub fn renamed(list: &NavList, entry: &NavEntry, name: Option<&str>) -> Relisting {
    match name.and_then(|name| list.rename(entry, name)) {
        Some(edit) => Relisting { edits: vec![edit], left: None },
        None => Relisting { edits: Vec::new(), left: Some("could not be rewritten") },
    }
}

/// Renames the entry, or takes it to the list of its new folder, which is among `lists` if there is one.
pub fn follow(lists: &[NavList], list: &NavList, entry: &NavEntry, moved: &Moved) -> Relisting {
    // In the `app` folder a page's name is its folder's.
    let unit =
        |file| if list.naming == Naming::UrlSegment && path::stem(file) == "page" { path::parent(file) } else { file };
    let (old, new) = (unit(moved.old), unit(moved.new));
    let keeps_extension = moved.is_folder || path::is_markdown(&entry.name) || !path::is_markdown(new);
    let spell = |from: &str| path::relative(from, if keeps_extension { new } else { path::without_extension(new) });
    if path::parent(new) == path::parent(old) || entry.name.contains('/') {
        return renamed(list, entry, Some(&spell(moved.list_folder)));
    }
    let mut edits = list.removal(entry);
    if edits.is_empty() {
        return Relisting { edits, left: Some("could not be removed") };
    }
    let name = spell(path::parent(new));
    let home = lists.iter().find(|other| other.folder.as_deref() == Some(path::parent(new)));
    if home.is_some_and(|home| home.has_rest || home.entries.iter().any(|other| other.name == name)) {
        return Relisting { edits, left: None };
    }
    let added = home.map(|home| addition(home, list, entry, &name)).unwrap_or_default();
    let left = added.is_empty().then_some("was removed, and the new folder has no list to add it to");
    edits.extend(added);
    Relisting { edits, left }
}

/// An object's entry carries a title and options, which move with it.
fn addition(home: &NavList, list: &NavList, entry: &NavEntry, name: &str) -> Vec<Edit> {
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
    if home.is_keyed { with_value().unwrap_or_default() } else { as_object().unwrap_or_else(|| home.addition(name)) }
}
