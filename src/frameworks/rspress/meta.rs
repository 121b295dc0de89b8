//! `_nav.json` and `_meta.json`.

use rustc_hash::FxHashSet;

use crate::data::{self, Value};
use crate::error::Error;
use crate::frameworks::menus::{self, MenuLink};
use crate::path;
use crate::site::Site;
use crate::site::doubt::Wanted;
use crate::site::nav::{Naming, NavList, NavTarget, Navigation, Unlisted};
use crate::text::quoted;

const EXTENSIONS: [&str; 7] = ["", ".mdx", ".md", ".tsx", ".jsx", ".ts", ".js"];

pub fn navigation(site: &Site) -> Navigation {
    let (mut navigation, mut links) = (Navigation::default(), Vec::new());
    // The last mount is the root.
    let files = site.layout().mounts.last().map(|root| site.files.walk(&root.folder)).unwrap_or_default();
    for file in files.iter().filter(|file| matches!(path::name(file), "_meta.json" | "_nav.json")) {
        match data::load(&site.files, file) {
            Ok(items) if path::name(file) == "_nav.json" => menus::collect(&items, "", &mut links),
            Ok(items) => read_list(site, path::parent(file), &items, &mut navigation, &mut links),
            Err(error) => navigation.faults.push(error),
        }
    }
    menus::add(site, &links, &mut navigation);
    find_unlisted(site, &mut navigation);
    navigation
}

fn read_list(site: &Site, folder: &str, items: &Value, navigation: &mut Navigation, links: &mut Vec<MenuLink>) {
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
            Some("dir" | "dir-section-header") => list.add(index, name, folder_target(site, named)),
            Some("divider" | "section-header") => {}
            // In version 1, the list at the root is the top menu.
            Some("custom-link") | None if item.is_map() => menus::collect(item, "", links),
            Some("file") | None => list.add(index, name, file_target(site, &named)),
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

fn folder_target(site: &Site, folder: String) -> NavTarget {
    if site.files.is_folder(&folder) { NavTarget::Folder(folder) } else { unless_built(site, &folder) }
}

fn file_target(site: &Site, named: &str) -> NavTarget {
    let mut files = EXTENSIONS.iter().map(|extension| format!("{named}{extension}"));
    match files.find(|file| site.files.is_file(file)) {
        Some(file) => site.page_id(&file).map_or(NavTarget::Other, NavTarget::Page),
        None => unless_built(site, named),
    }
}

fn unless_built(site: &Site, named: &str) -> NavTarget {
    let files = [named.to_owned(), format!("{named}.md"), format!("{named}.mdx")];
    NavTarget::unless_built(site, &files.each_ref().map(|file| Wanted::File(file)))
}

/// The pages beside a list that neither it nor a menu names.
fn find_unlisted(site: &Site, navigation: &mut Navigation) {
    let entries = navigation.lists.iter().flat_map(|list| &list.entries);
    let linked =
        navigation.links.iter().filter_map(|(place, link)| site.resolve(link, place.path(), None).target.page());
    let named: FxHashSet<NavTarget> =
        entries.map(|entry| entry.target.clone()).chain(linked.map(NavTarget::Page)).collect();
    for (index, list) in navigation.lists.iter().enumerate().filter(|(_, list)| list.naming == Naming::Stem) {
        let Some(folder) = &list.folder else { continue };
        for id in site.pages_in(folder).filter(|id| !named.contains(&NavTarget::Page(*id))) {
            let (page, Some(name)) = (site.page(id), list.name_for(site, id)) else { continue };
            // A folder's entry links to its index, or to the page of its name.
            let stands_for_folder = name == "index" || site.files.is_folder(&path::join(folder, &name));
            if page.needs_entry() && page.hosts.is_empty() && !page.about.is_translation && !stands_for_folder {
                let unlisted = Unlisted { page: id, name, list: Some(index), is_folder: false, can_be_listed: true };
                navigation.unlisted.push(unlisted);
            }
        }
    }
}
