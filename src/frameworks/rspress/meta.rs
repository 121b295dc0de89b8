//! `_nav.json` and `_meta.json`.

use rustc_hash::FxHashSet;

use crate::data::{self, Value};
use crate::error::Error;
use crate::frameworks::menus::{self, MenuLink};
use crate::path;
use crate::site::framework::Framework;
use crate::site::nav::{Naming, NavList, NavTarget, Navigation, Unlisted};
use crate::site::routes::Routes;
use crate::site::scope::Wanted;
use crate::text::quoted;

const EXTENSIONS: [&str; 7] = ["", ".mdx", ".md", ".tsx", ".jsx", ".ts", ".js"];

pub fn navigation(framework: &dyn Framework, routes: &Routes) -> Navigation {
    let (mut navigation, mut links) = (Navigation::default(), Vec::new());
    // The last mount is the root.
    let files = routes.layout().mounts.last().map(|root| routes.files.walk(&root.folder)).unwrap_or_default();
    for file in files.iter().filter(|file| matches!(path::name(file), "_meta.json" | "_nav.json")) {
        match data::load(&routes.files, file) {
            Ok(items) if path::name(file) == "_nav.json" => menus::collect(&items, "", &mut links),
            Ok(items) => read_list(routes, path::parent(file), &items, &mut navigation, &mut links),
            Err(error) => navigation.faults.push(error),
        }
    }
    menus::add(framework, routes, &links, &mut navigation);
    find_unlisted(framework, routes, &mut navigation);
    navigation
}

fn read_list(routes: &Routes, folder: &str, items: &Value, navigation: &mut Navigation, links: &mut Vec<MenuLink>) {
    let fault = |value: &Value, message: String| Error { place: value.place.clone(), ..Error::new(message) };
    if !items.is_list() {
        return navigation
            .faults
            .push(fault(items, "this is not a list".to_owned()).help(r#"write `["first", "second"]`"#));
    }
    let mut list = NavList::new(items, Naming::Stem, Some(folder));
    for (index, item) in items.items().iter().enumerate() {
        let name = if item.is_map() { item.get("name") } else { item };
        let named = path::join(folder, name.as_str().unwrap_or_default());
        match item.get("type").as_str() {
            Some("dir" | "dir-section-header") => list.add(index, name, folder_target(routes, named)),
            Some("divider" | "section-header") => {}
            // In version 1, the list at the root is the top menu.
            Some("custom-link") | None if item.is_map() => menus::collect(item, "", links),
            Some("file") | None => list.add(index, name, file_target(routes, &named)),
            Some(other) => navigation.faults.push(
                fault(item.get("type"), format!("there is no entry of type {}", quoted(other)))
                    .help("write `file`, `dir`, `dir-section-header`, `custom-link`, `divider` or `section-header`"),
            ),
        }
    }
    if !list.entries.is_empty() {
        navigation.lists.push(list);
    }
}

fn folder_target(routes: &Routes, folder: String) -> NavTarget {
    if routes.files.is_folder(&folder) { NavTarget::Folder(folder) } else { unless_built(routes, &folder) }
}

fn file_target(routes: &Routes, named: &str) -> NavTarget {
    let mut files = EXTENSIONS.iter().map(|extension| format!("{named}{extension}"));
    match files.find(|file| routes.files.is_file(file)) {
        Some(file) => routes.pages.id_of(&file).map_or(NavTarget::Other, NavTarget::Page),
        None => unless_built(routes, named),
    }
}

fn unless_built(routes: &Routes, named: &str) -> NavTarget {
    let files = [named.to_owned(), format!("{named}.md"), format!("{named}.mdx")];
    NavTarget::missing(routes, &files.each_ref().map(|file| Wanted::File(file)))
}

/// The pages beside a list that neither it nor a menu names.
fn find_unlisted(framework: &dyn Framework, routes: &Routes, navigation: &mut Navigation) {
    let entries = navigation.lists.iter().flat_map(|list| &list.entries);
    let linked = navigation
        .links
        .iter()
        .filter_map(|(place, link)| menus::target_of(framework, routes, link, place.path())?.page());
    let named: FxHashSet<NavTarget> =
        entries.map(|entry| entry.target.clone()).chain(linked.map(NavTarget::Page)).collect();
    for (index, list) in navigation.lists.iter().enumerate().filter(|(_, list)| list.naming == Naming::Stem) {
        let Some(folder) = &list.folder else { continue };
        for id in routes.pages.within(folder).filter(|id| !named.contains(&NavTarget::Page(*id))) {
            let (page, Some(name)) = (routes.pages.get(id), list.name_for(&routes.pages, id)) else { continue };
            // A folder's entry links to its index, or to the page of its name.
            let stands_for_folder = name == "index" || routes.files.is_folder(&path::join(folder, &name));
            if page.needs_entry() && page.hosts.is_empty() && !page.about.is_translation && !stands_for_folder {
                let unlisted = Unlisted { page: id, name, list: Some(index), is_folder: false, can_be_listed: true };
                navigation.unlisted.push(unlisted);
            }
        }
    }
}
