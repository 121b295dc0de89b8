//! Menus of `{ link, items }` objects, whose entries are URLs.

use crate::data::Value;
use crate::page::links::{Form, Link};
use crate::site::framework::Framework;
use crate::site::lookup::Referrer;
use crate::site::nav::{Naming, NavList, NavTarget, Navigation};
use crate::site::routes::Routes;
use crate::site::target::Target;
use crate::url;

pub struct MenuLink {
    pub link: Value,
    /// The `base` of the nearest item that has one.
    pub base: String,
}

/// Adds the links of a list of items, or of an object that has such a list for each section.
pub fn collect(menu: &Value, base: &str, links: &mut Vec<MenuLink>) {
    for menu in menu.branches() {
        menu.items().iter().for_each(|item| collect(item, base, links));
        let own_base = menu.field("base").map(|field| &field.value);
        if !menu.is_map() || own_base.is_some_and(Value::is_computed) || menu.get("disabled").as_bool() == Some(true) {
            continue;
        }
        let base = own_base.and_then(Value::as_str).filter(|own| !own.is_empty()).unwrap_or(base);
        for field in menu.fields() {
            if field.key == "link" && field.value.as_str().is_some() && menu.get("external").as_bool() != Some(true) {
                links.push(MenuLink { link: field.value.clone(), base: base.to_owned() });
            } else if field.key != "link" {
                collect(&field.value, base, links);
            }
        }
    }
}

/// A link to no page is a missing entry. The others are checked and rewritten as links.
pub fn add(framework: &dyn Framework, routes: &Routes, links: &[MenuLink], navigation: &mut Navigation) {
    let content = routes.layout().mounts.first().map(|mount| mount.folder.as_str());
    let mut from_root = NavList::new(&crate::data::ABSENT, Naming::Id, content);
    let mut from_base = NavList::new(&crate::data::ABSENT, Naming::Id, None);
    let mut seen = rustc_hash::FxHashSet::default();
    for MenuLink { link: value, base } in links {
        let Some((written, place)) = value.as_str().zip(value.inner_place()) else { continue };
        if !seen.insert((place.path().to_owned(), place.span)) {
            continue;
        }
        let link = Link { url: written.into(), span: place.span, form: Form::Data, is_embed: false };
        if !target_of(framework, routes, &link, place.path()).is_some_and(|target| target.is_dead()) {
            navigation.add_link(value);
        } else if base.is_empty() && place.text().starts_with('/') {
            from_root.add_after(1, 0, value, NavTarget::DEAD);
        } else {
            from_base.add(0, value, NavTarget::DEAD);
        }
    }
    navigation.lists.extend([from_root, from_base].into_iter().filter(|list| !list.entries.is_empty()));
}

/// Where a link in the config file `file` leads. `None` if it names no path of the site.
pub fn target_of(framework: &dyn Framework, routes: &Routes, link: &Link, file: &str) -> Option<Target> {
    let parts = url::Parts::of(&link.url);
    let written = url::decode(parts.path);
    let is_path = parts.origin.is_empty() && !written.is_empty() && !url::has_placeholder(&written);
    is_path.then(|| framework.look_up(routes, link, &written, Referrer::of_config(file)).follow(routes, &written))
}
