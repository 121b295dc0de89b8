//! The `sidebar` option.

use rustc_hash::FxHashSet;

use crate::data::Value;
use crate::error::Error;
use crate::site::PageId;
use crate::site::nav::{Naming, NavList, NavTarget, Navigation};
use crate::site::routes::Routes;
use crate::site::scope::Wanted;
use crate::{path, url};

pub fn navigation(routes: &Routes, sidebar: &Value, has_plugins: bool) -> Navigation {
    let Some(main) = routes.layout().mounts.first().filter(|_| sidebar.is_list()) else { return Navigation::default() };
    let mut reader = Reader {
        routes,
        folder: &main.folder,
        url: &main.url,
        navigation: Navigation::default(),
        reached: FxHashSet::default(),
        is_complete: !has_plugins,
    };
    reader.read(sidebar);
    if reader.is_complete {
        let pages = routes
            .pages
            .ids()
            .filter(|&page| routes.pages.get(page).about.mount == 0 && !reader.reached.contains(&page));
        reader.navigation.add_unlisted(&routes.pages, pages, 0);
    }
    reader.navigation
}

struct Reader<'a> {
    routes: &'a Routes,
    folder: &'a str,
    url: &'a str,
    navigation: Navigation,
    reached: FxHashSet<PageId>,
    is_complete: bool,
}

impl Reader<'_> {
    fn read(&mut self, items: &Value) {
        self.is_complete &= !items.is_incomplete();
        let mut list = NavList::new(items, Naming::Id, None);
        for (index, item) in items.items().iter().enumerate() {
            let slug = if item.is_map() { item.get("slug") } else { item };
            if let Some(id) = slug.as_str() {
                let url = url::join(self.url, crate::frameworks::without_index(id));
                let target = match self.routes.page_at(&url) {
                    Some(page) => NavTarget::Page(page),
                    None if self.routes.get(&url).is_some() => NavTarget::Other,
                    None => NavTarget::missing(self.routes, &[Wanted::Page(&url)]),
                };
                self.reached.extend(self.routes.page_at(&url));
                list.add(index, slug, target);
            } else if let Some(link) = item.get("link").as_str() {
                self.reached.extend(self.routes.page_at(&url::join(self.url, url::Parts::of(link).path)));
                self.navigation.add_link(item.get("link"));
            } else if let Some(written) = item.get("autogenerate").get("directory").as_str() {
                self.read_folder(written, item.get("autogenerate").get("directory"), index, &mut list);
            } else if item.get("items").is_list() {
                self.read(item.get("items"));
            } else if let Some(place) = item.place.clone().filter(|_| is_surely_malformed(item)) {
                let error = Error::at(place, "this sidebar item leads nowhere");
                self.navigation.faults.push(error.help("give it `slug`, `link`, `items` or `autogenerate`"));
            } else {
                self.is_complete = false;
                self.read_arguments(item);
            }
        }
        self.navigation.lists.push(list);
    }

    fn read_folder(&mut self, written: &str, value: &Value, index: usize, list: &mut NavList) {
        let folder = path::join(self.folder, written);
        let own_page =
            ["md", "mdx"].iter().find_map(|extension| self.routes.pages.id_of(&format!("{folder}.{extension}")));
        self.reached.extend(self.routes.pages.within(&folder).chain(own_page));
        if self.routes.files.is_folder(&folder) {
            list.add_folder(value, self.folder, folder);
            return;
        }
        let url = url::join(self.url, written);
        // Git may ignore what is in a folder, and not the folder itself.
        let any_page = path::join(&folder, "page.md");
        let target =
            NavTarget::missing(self.routes, &[Wanted::File(&folder), Wanted::File(&any_page), Wanted::Page(&url)]);
        if target == NavTarget::DEAD && own_page.is_none() && self.routes.get(&url).is_none() {
            list.add(index, value, target);
        }
    }

    /// A helper that was not followed may still be given a literal list.
    fn read_arguments(&mut self, item: &Value) {
        let inner = item.unwrapped().get("items");
        if item.is_computed() && inner.is_list() {
            self.read(inner);
        }
    }
}

fn is_surely_malformed(item: &Value) -> bool {
    !item.is_incomplete() && ["slug", "link", "items", "autogenerate"].iter().all(|key| item.field(key).is_none())
}
