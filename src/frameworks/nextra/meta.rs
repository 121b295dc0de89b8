//! `_meta` files: an ordered object for each folder, keyed by page or folder name.

use super::Nextra;
use crate::data::{self, Value};
use crate::error::Error;
use crate::finding::Finding;
use crate::site::nav::{Naming, NavList, NavTarget, Navigation};
use crate::site::routes::Routes;
use crate::site::scope::Wanted;
use crate::{frameworks, path, url};

pub fn navigation(routes: &Routes, nextra: &Nextra) -> Navigation {
    let mut navigation = Navigation::default();
    let mounts = &routes.layout().mounts;
    for (index, mount) in mounts.iter().enumerate() {
        let is_own = |file: &String| {
            !mounts.iter().any(|other| other.folder.len() > mount.folder.len() && path::is_within(file, &other.folder))
        };
        let is_meta = |file: &String| {
            matches!(path::stem(file), "_meta" | "_meta.global")
                && (path::is_script(file) || path::extension(file) == "json")
        };
        for file in routes.files.walk(&mount.folder).into_iter().filter(|file| is_meta(file) && is_own(file)) {
            if let Some(major @ 3..) = nextra.major_version.filter(|_| path::extension(&file) == "json") {
                navigation.rejected.extend(outdated(routes, &file, major));
                continue;
            }
            let folder = path::parent(&file);
            let route = path::below(folder, &mount.folder).unwrap_or_default();
            let prefix = url::join(
                &mount.url,
                &if nextra.app == Some(index) { frameworks::without_groups(route) } else { route.to_owned() },
            );
            // With locales, the one global file describes each of them.
            let prefix = routes
                .layout()
                .implied_locale
                .clone()
                .filter(|_| path::stem(&file) == "_meta.global")
                .unwrap_or(prefix);
            match data::load(&routes.files, &file) {
                Ok(_) if prefix.contains('[') => {}
                Ok(meta) if meta.is_map() => {
                    navigation.rejected.extend(nextra.meta.check(&meta, "this file", "this entry"));
                    add_list(routes, &meta, &prefix, folder, &mut navigation);
                }
                Ok(meta) if meta.is_computed() => {}
                Ok(meta) => navigation
                    .faults
                    .push(Error { place: meta.place, ..Error::new("this file does not export an object") }),
                Err(error) => navigation.faults.push(error),
            }
        }
    }
    navigation
}

/// `None` if a script beside it may import it.
fn outdated(routes: &Routes, file: &str, major: u32) -> Option<Finding> {
    if major > 3 && routes.files.script(path::parent(file), "_meta").is_some() {
        return None;
    }
    let top = routes.files.read(file).ok()?.top();
    let finding = Finding::new(top, format!("Nextra {major} does not read `_meta.json`"))
        .help("rename it to `_meta.js`, and write `export default` before its object");
    Some(if major == 3 { finding.label("the build stops here") } else { finding.label("has no effect").warning() })
}

fn add_list(routes: &Routes, meta: &Value, prefix: &str, folder: &str, navigation: &mut Navigation) {
    let mut list = NavList::new(meta, Naming::UrlSegment, Some(folder));
    list.url = Some(prefix.to_owned());
    for (index, field) in meta.fields().iter().enumerate().filter(|(_, field)| field.key != "*") {
        let item = &field.value;
        let url = url::join(prefix, if field.key == "index" { "" } else { &field.key });
        let is_menu = item.get("type").as_str() == Some("menu");
        for link in
            std::iter::once(item).chain(item.get("items").fields().iter().filter(|_| is_menu).map(|inner| &inner.value))
        {
            navigation.add_link(link.get("href"));
        }
        let is_label = item.place.as_ref().is_some_and(|place| place.text().starts_with(['<', '`']));
        let may_be_link = !is_label && (!item.get("href").is_absent() || item.get("type").is_computed());
        if may_be_link || is_menu || item.get("type").as_str() == Some("separator") {
            continue;
        }
        let named = path::join(folder, &field.key);
        let target = match routes.page_at(&url) {
            _ if field.key != "index" && routes.has_below(&url) => NavTarget::Folder(named.clone()),
            Some(page) => NavTarget::Page(page),
            None if routes.get(&url).is_some() || routes.files.is_folder(&named) => NavTarget::Other,
            None => NavTarget::missing(routes, &[Wanted::Page(&url), Wanted::File(&named)]),
        };
        if item.get("items").is_map() && target != NavTarget::DEAD {
            add_list(routes, item.get("items"), &url, &named, navigation);
        }
        list.add_key(index, field, target);
    }
    navigation.lists.push(list);
}
