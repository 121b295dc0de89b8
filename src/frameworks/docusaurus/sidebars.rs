//! Sidebar files and `_category_` files.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::config::{Content, Sidebars};
use super::slugs::without_number;
use super::{Docusaurus, sidebar_faults};
use crate::data::{self, Value};
use crate::error::Error;
use crate::frameworks::headings;
use crate::proof::Reason;
use crate::site::PageId;
use crate::site::layout::Mount;
use crate::site::nav::{Naming, NavList, NavTarget, Navigation};
use crate::site::routes::Routes;
use crate::site::scope::{Scope, Wanted};
use crate::{path, url};

pub fn navigation(routes: &Routes, site: &Docusaurus) -> Navigation {
    let mut navigation = Navigation::default();
    let mounts = &routes.layout().mounts;
    let mut ids: Vec<FxHashMap<&str, PageId>> = vec![FxHashMap::default(); mounts.len()];
    for (page, about) in routes.pages.ids().map(|page| (page, routes.pages.get(page))) {
        if let Some((ids, id)) = ids.get_mut(about.about.mount).zip(about.placement.id.as_deref())
            && let Some(first) = ids.insert(id, page)
            && about.about.edition.locale.is_empty()
        {
            navigation.rejected.extend(sidebar_faults::shared_id(routes.pages.get(first), about, id));
        }
    }
    for (index, (mount, section)) in mounts
        .iter()
        .zip(&site.sections)
        .enumerate()
        .filter(|(_, (mount, section))| section.kind == Content::Docs && mount.fallback.is_none())
    {
        let mut reader = Reader {
            site,
            routes,
            mount,
            index,
            ids: &ids[index],
            navigation: &mut navigation,
            reached: FxHashSet::default(),
            slugs: Vec::new(),
            folders: BTreeSet::new(),
            is_complete: true,
        };
        reader.read_sidebars(&section.sidebars);
        if site.follows_links {
            reader.navigation.rejected.extend(sidebar_faults::linked_folders(routes, index));
        }
        reader.read_other_ids(&site.navbar_ids);
        let Reader { reached, slugs, is_complete, .. } = reader;
        for served in mounts
            .iter()
            .enumerate()
            .filter(|(other, served)| *other == index || served.fallback == Some(index))
            .map(|(_, served)| served)
        {
            navigation.routes.extend(slugs.iter().map(|slug| url::join(&served.url, slug)));
            if !is_complete {
                let reason = Reason::new("the sidebars are computed", "site.generated");
                navigation.openings.push(Scope::Under(url::join(&served.url, "category")).has_routes(reason));
            }
        }
        if is_complete && matches!(section.sidebars, Sidebars::File(_)) {
            navigation.add_unlisted(
                &routes.pages,
                routes
                    .pages
                    .within(&mount.folder)
                    .filter(|page| routes.pages.get(*page).about.mount == index && !reached.contains(page)),
                index,
            );
        }
    }
    navigation
}

struct Reader<'a> {
    site: &'a Docusaurus,
    routes: &'a Routes,
    mount: &'a Mount,
    index: usize,
    ids: &'a FxHashMap<&'a str, PageId>,
    navigation: &'a mut Navigation,
    reached: FxHashSet<PageId>,
    /// The slugs of generated category pages.
    slugs: Vec<String>,
    /// The folders whose `_category_` file has been read.
    folders: BTreeSet<String>,
    is_complete: bool,
}

impl Reader<'_> {
    fn read_sidebars(&mut self, sidebars: &Sidebars) {
        match sidebars {
            Sidebars::File(file) => match data::load(&self.routes.files, file) {
                Ok(sidebars) => {
                    self.is_complete = !sidebars.is_incomplete();
                    sidebars.fields().iter().for_each(|sidebar| self.read_items(&sidebar.value));
                    self.navigation.rejected.extend(sidebar_faults::in_file(
                        self.site,
                        self.routes,
                        self.index,
                        &sidebars,
                    ));
                }
                Err(error) => {
                    self.is_complete = false;
                    self.navigation.faults.push(error);
                }
            },
            Sidebars::Automatic => self.read_folder(&self.mount.folder),
            Sidebars::None => {}
            Sidebars::Unknown => {
                self.is_complete = false;
                self.read_folder(&self.mount.folder);
            }
        }
    }

    /// Doc ids outside the sidebars: in a page's pagination, and in the navbar.
    fn read_other_ids(&mut self, navbar_ids: &[Value]) {
        let (routes, mount) = (self.routes, self.index);
        let pages = routes
            .pages
            .within(&self.mount.folder)
            .map(|page| routes.pages.get(page))
            .filter(|page| page.about.mount == mount && page.url().is_some());
        let in_frontmatter = pages.flat_map(|page| {
            let id = |key| {
                Some(Value::new(data::Data::String(page.facts.frontmatter.text(key)?.to_owned()), page.key_place(key)))
            };
            ["pagination_prev", "pagination_next"].into_iter().filter_map(id)
        });
        // The navbar may name a doc of any version, so a miss in this one says nothing.
        let is_known = |id: &&Value| {
            self.mount.edition.version.is_empty() && id.as_str().is_some_and(|id| self.ids.contains_key(id))
        };
        for id in in_frontmatter.chain(navbar_ids.iter().filter(is_known).cloned()).collect::<Vec<_>>() {
            let mut list = self.new_list(&id);
            list.add(0, &id, self.target(&id));
            self.navigation.lists.push(list);
        }
    }

    fn new_list(&self, items: &Value) -> NavList {
        NavList { mount: self.index, ..NavList::new(items, Naming::Id, None) }
    }

    fn read_items(&mut self, items: &Value) {
        self.is_complete &= !items.is_incomplete();
        // `{ "Label": [items] }` is short for a category.
        items.fields().iter().for_each(|category| self.read_items(&category.value));
        let (mut list, mut references) = (self.new_list(items), Vec::new());
        for (index, item) in items.items().iter().enumerate().filter(|(_, item)| !item.is_computed()) {
            let kind = item.get("type");
            match kind.as_str() {
                _ if item.as_str().is_some() => list.add(index, item, self.target(item)),
                Some("doc") => list.add(index, item.get("id"), self.target(item.get("id"))),
                // A `ref` is there to name a page a second time.
                Some("ref") => {
                    let mut own_list = self.new_list(items);
                    own_list.add(index, item.get("id"), self.target(item.get("id")));
                    references.push(own_list);
                }
                Some("link") => self.navigation.add_link(item.get("href")),
                Some("category") => {
                    self.read_category_link(item, item.get("label").as_str(), None);
                    self.read_items(item.get("items"));
                }
                Some("autogenerated") => self.read_autogenerated(item.get("dirName"), index, &mut list),
                Some(_) => {}
                None => self.read_items(item),
            }
        }
        self.navigation.lists.extend(items.is_list().then_some(list).into_iter().chain(references));
    }

    fn target(&mut self, id: &Value) -> NavTarget {
        self.is_complete &= !id.is_computed();
        let id = id.as_str().unwrap_or_default();
        // Early releases of version 2 put a snapshot's name before each of its ids.
        let snapshot = Some(path::name(&self.mount.folder)).filter(|name| name.starts_with("version-"));
        let id = snapshot.and_then(|name| id.strip_prefix(name)?.strip_prefix('/')).unwrap_or(id);
        let (file, url) = (path::join(&self.mount.folder, id), url::join(&self.mount.url, id));
        if let Some(&page) = self.ids.get(id) {
            self.reached.insert(page);
            return NavTarget::Page(page);
        }
        // A page whose frontmatter is broken may have had this id.
        if self.routes.pages.has_unread_page_in(path::parent(&file)) {
            return NavTarget::Other;
        }
        let (md, mdx) = (format!("{file}.md"), format!("{file}.mdx"));
        NavTarget::missing(self.routes, &[Wanted::File(&md), Wanted::File(&mdx), Wanted::Page(&url)])
    }

    /// In a `_category_` file, an id may leave out its `folder`.
    fn read_category_link(&mut self, category: &Value, label: Option<&str>, folder: Option<&str>) {
        let link = category.get("link");
        match link.get("type").as_str() {
            Some("generated-index") => {
                let by_label = label.map(|label| format!("category/{}", headings::slug(label)));
                let repeats = by_label.as_ref().map_or(0, |slug| {
                    self.slugs
                        .iter()
                        .filter(|taken| {
                            taken.trim_end_matches(|c: char| c.is_ascii_digit()).trim_end_matches('-') == slug
                        })
                        .count()
                });
                let by_label = by_label.map(|slug| if repeats == 0 { slug } else { format!("{slug}-{repeats}") });
                let slug = link.get("slug").as_str().map(str::to_owned).or(by_label);
                self.is_complete &= slug.is_some();
                self.slugs.extend(slug);
            }
            Some("doc") => {
                let is_local = |page: &PageId| {
                    self.routes.pages.get(*page).placement.id.as_deref().map(path::name) == link.get("id").as_str()
                };
                let local = folder.and_then(|folder| self.routes.pages.within(folder).find(is_local));
                let mut list = self.new_list(link.get("id"));
                list.naming = if local.is_some() { Naming::LocalId } else { Naming::Id };
                list.add(0, link.get("id"), local.map_or_else(|| self.target(link.get("id")), NavTarget::Page));
                self.navigation.lists.push(list);
            }
            _ => self.is_complete &= !link.is_computed(),
        }
    }

    fn read_autogenerated(&mut self, name: &Value, index: usize, list: &mut NavList) {
        let Some(written) = name.as_str() else {
            self.is_complete = false;
            return;
        };
        let folder = path::join(&self.mount.folder, written);
        if self.routes.files.is_folder(&folder) {
            self.read_folder(&folder);
            list.add_folder(name, &self.mount.folder, folder);
        } else if self.routes.judge(Wanted::File(&folder)).is_proven() {
            list.add(index, name, NavTarget::DEAD);
        }
    }

    fn read_folder(&mut self, root: &str) {
        let routes = self.routes;
        self.reached.extend(routes.pages.within(root));
        let folders: BTreeSet<&str> = routes
            .pages
            .within(root)
            .flat_map(|page| {
                path::ancestors(path::parent(&routes.pages.get(page).about.path))
                    .take_while(|folder| folder.len() > root.len())
            })
            .collect();
        for folder in folders {
            let file = ["json", "yml", "yaml"]
                .iter()
                .map(|extension| format!("{folder}/_category_.{extension}"))
                .find(|file| routes.files.is_file(file));
            match file.filter(|_| self.folders.insert(folder.to_owned())).map(|file| self.load_category(&file)) {
                Some(Ok(category)) => {
                    self.navigation.rejected.extend(self.site.category_shape.check(
                        &category,
                        "a category file",
                        "this item",
                    ));
                    self.read_category_link(
                        &category,
                        category.get("label").as_str().or(Some(without_number(path::name(folder)))),
                        Some(folder),
                    );
                }
                Some(Err(error)) => self.navigation.faults.push(error),
                None => {}
            }
        }
    }

    /// Docusaurus reads every `_category_` file as YAML, so it accepts more than strict JSON.
    fn load_category(&self, path: &str) -> Result<Value, Error> {
        data::load(&self.routes.files, path)
            .or_else(|error| data::yaml::parse_with_places(&data::open(&self.routes.files, path)?).map_err(|_| error))
    }
}
