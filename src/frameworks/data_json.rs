//! Navigation in `data.json` files: `{"title": …, "pages": [file or folder names]}` in each folder.

use std::collections::BTreeSet;

use crate::data::{self, Value};
use crate::error::Error;
use crate::path;
use crate::site::nav::{Naming, NavList, NavTarget, Navigation, Unlisted};
use crate::site::routes::Routes;
use crate::site::scope::Wanted;
use crate::text::quoted;

const FILE: &str = "data.json";

pub struct Rules {
    /// Every `data.json` is navigation, and entries have their extensions.
    pub is_strict: bool,
    /// A folder that starts a tree of its own needs no entry, and neither does its index page.
    pub is_tree_root: fn(&Routes, &str) -> bool,
}

pub fn navigation(routes: &Routes, rules: &Rules) -> Navigation {
    let mut navigation = Navigation::default();
    let roots = &routes.layout().mounts;
    let in_content = |folder: &&str| roots.iter().any(|mount| path::is_within(folder, &mount.folder));
    let mut folders: BTreeSet<String> = routes.pages.folders().filter(in_content).map(str::to_owned).collect();
    let mut pending: Vec<String> = folders.iter().rev().cloned().collect();
    while let Some(folder) = pending.pop() {
        let file = path::join(&folder, FILE);
        if !routes.files.is_file(&file) {
            continue;
        }
        match read(routes, &file, rules) {
            Ok(Some(value)) => add_list(routes, &folder, value.get("pages"), rules, &mut navigation),
            Ok(None) => continue,
            Err(error) => navigation.faults.push(error),
        }
        // A listed folder that has lost all its pages still has a list to check.
        let listed = navigation.lists.last().into_iter().flat_map(|list| &list.entries);
        let subfolders = listed
            .filter_map(|entry| if let NavTarget::Folder(inner) = &entry.target { Some(inner.clone()) } else { None });
        pending.extend(subfolders.filter(|inner| folders.insert(inner.clone())));
    }
    navigation
}

fn read(routes: &Routes, path: &str, rules: &Rules) -> Result<Option<Value>, Error> {
    let file = data::open(&routes.files, path)?;
    if !rules.is_strict && !file.text().contains("\"pages\"") {
        return Ok(None);
    }
    let value = data::json::parse(&file)?;
    let pages = value.get("pages");
    let stray = pages.items().iter().find(|item| item.as_str().is_none());
    let fault =
        |value: &Value, message: &str| Error { place: value.place.clone().or(Some(file.top())), ..Error::new(message) };
    match stray {
        None if pages.is_list() => Ok(Some(value)),
        _ if !rules.is_strict && pages.strings().next().is_none() => Ok(None),
        Some(item) => {
            Err(fault(item, "an entry in `pages` is not a string").help("write a file or folder name in quotes"))
        }
        None => {
            Err(fault(pages, "this file has no `pages` list").help(r#"write `"pages": ["first.mdx", "second.mdx"]`"#))
        }
    }
}

fn add_list(routes: &Routes, folder: &str, pages: &Value, rules: &Rules, navigation: &mut Navigation) {
    let target = |name: &str| {
        let named = path::join(folder, name);
        let implied = || {
            ["mdx", "md"]
                .iter()
                .filter(|_| !rules.is_strict)
                .find_map(|extension| routes.pages.id_of(&format!("{named}.{extension}")))
        };
        match routes.pages.id_of(&named).or_else(implied) {
            Some(page) => NavTarget::Page(page),
            None if routes.files.is_folder(&named) && named != folder => NavTarget::Folder(named),
            None if routes.files.is_file(&named) => NavTarget::Other,
            None => NavTarget::missing(routes, &[Wanted::File(&named)]),
        }
    };
    let uses_stems = !rules.is_strict
        && pages.strings().any(|name| !path::is_markdown(name) && matches!(target(name), NavTarget::Page(_)));
    let mut list = NavList::new(pages, if uses_stems { Naming::Stem } else { Naming::FileName }, Some(folder));
    for (index, item) in pages.items().iter().enumerate() {
        list.add(index, item, target(item.as_str().unwrap_or_default()));
    }
    let has_list = |inner: &str| routes.files.is_file(&path::join(inner, FILE));
    for entry in
        list.entries.iter().filter(|entry| matches!(&entry.target, NavTarget::Folder(inner) if !has_list(inner)))
    {
        let error = Error::at(entry.place.clone(), format!("the folder {} has no `{FILE}`", quoted(&entry.name)));
        navigation.faults.push(error.help(format!("add `{}/{FILE}` with a `title` and its `pages`", entry.name)));
    }
    let listed: rustc_hash::FxHashSet<&NavTarget> = list.entries.iter().map(|entry| &entry.target).collect();
    let is_root = (rules.is_tree_root)(routes, folder);
    for name in routes.files.names(folder) {
        let named = path::join(folder, &name);
        let (target, page) = match routes.pages.id_of(&named) {
            Some(_) if is_root && matches!(path::stem(&name), "index" | "README") => continue,
            Some(page) => (NavTarget::Page(page), Some(page).filter(|&page| routes.pages.get(page).needs_entry())),
            None if (rules.is_tree_root)(routes, &named) => continue,
            None => (
                NavTarget::Folder(named.clone()),
                routes.pages.within(&named).find(|&page| routes.pages.get(page).needs_entry()),
            ),
        };
        if let Some(page) = page.filter(|_| !listed.contains(&target)) {
            let is_folder = matches!(target, NavTarget::Folder(_));
            let name = if uses_stems && !is_folder { path::stem(&name).to_owned() } else { name };
            navigation.unlisted.push(Unlisted {
                page,
                name,
                list: Some(navigation.lists.len()),
                is_folder,
                can_be_listed: !is_folder || has_list(&named),
            });
        }
    }
    navigation.lists.push(list);
}
