//! `meta.json` and `meta.yaml`: the order of a folder's pages.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::Fumadocs;
use crate::data::{self, Value};
use crate::error::Error;
use crate::frameworks::without_groups;
use crate::site::PageId;
use crate::site::layout::Mount;
use crate::site::nav::{Naming, NavList, NavTarget, Navigation, Unlisted};
use crate::site::routes::Routes;
use crate::site::scope::Wanted;
use crate::text::Span;
use crate::{path, url};

pub fn navigation(routes: &Routes, fumadocs: &Fumadocs) -> Navigation {
    let mut reader =
        Reader { routes, fumadocs, navigation: Navigation::default(), named: FxHashSet::default(), closed: Vec::new() };
    let mut seen = BTreeSet::new();
    for mount in routes.layout().mounts.iter().filter(|mount| seen.insert(&mount.folder)) {
        let is_meta = |file: &String| {
            path::name(fumadocs.bare(file)) == "meta"
                && matches!(path::extension(file), "json" | "yaml" | "yml" | "js" | "jsx" | "ts" | "tsx")
        };
        for file in routes.files.walk(&mount.folder).into_iter().filter(is_meta) {
            if let Err(error) = data::load(&routes.files, &file).and_then(|meta| reader.read(mount, &file, &meta)) {
                reader.navigation.faults.push(error);
            }
        }
    }
    if fumadocs.has_sidebar {
        reader.find_unlisted();
    }
    reader.navigation
}

struct Reader<'a> {
    routes: &'a Routes,
    fumadocs: &'a Fumadocs,
    navigation: Navigation,
    /// The paths that some list names, without extension or locale.
    named: FxHashSet<String>,
    /// The lists without `...`: index, folder, and whether the index page needs an entry.
    closed: Vec<(usize, String, bool)>,
}

impl Reader<'_> {
    fn read(&mut self, mount: &Mount, file: &str, meta: &Value) -> Result<(), Error> {
        let (folder, pages) = (path::parent(file), meta.get("pages"));
        if path::is_script(file) && (!meta.is_map() || pages.is_incomplete()) {
            return Ok(());
        }
        let stray = [meta]
            .into_iter()
            .find(|meta| !meta.is_map())
            .or([pages].into_iter().find(|pages| !pages.is_list() && !pages.is_absent()));
        if let Some(stray) = stray.or(pages.items().iter().find(|item| item.as_str().is_none())) {
            return Err(Error { place: stray.place.clone(), ..Error::new("`pages` is not a list of strings") }
                .help(r#"write `"pages": ["first", "..."]`"#));
        }
        self.navigation
            .rejected
            .extend(self.fumadocs.meta.iter().flat_map(|shape| shape.check(meta, "this file", "this entry")));
        self.named.extend(meta.get("pagesIndex").as_str().map(|name| path::join(folder, name)));
        if pages.is_absent() {
            return Ok(());
        }
        let mut list = NavList::new(pages, Naming::Stem, Some(folder));
        for (index, item) in pages.items().iter().enumerate() {
            let entry = item.as_str().unwrap_or_default();
            if matches!(entry, "..." | "z...a") {
                list.has_rest = true;
            } else if let Some((_, address)) =
                entry.strip_suffix(')').and_then(|link| link.rsplit_once("](")).filter(|_| entry.contains('['))
            {
                let place = item.inner_place().filter(|_| !entry.starts_with("external:"));
                self.navigation.add_link_at(
                    address,
                    place.map(|place| {
                        place
                            .file
                            .place(Span::new((place.span.end - 1).saturating_sub(address.len()), place.span.end - 1))
                    }),
                );
            } else if !entry.starts_with("---") {
                let name = entry.strip_prefix("...").or(entry.strip_prefix('!')).unwrap_or(entry);
                let named =
                    path::join(folder, if path::is_markdown(name) { path::without_extension(name) } else { name });
                let target = self.target(mount, &named);
                self.named.insert(named);
                if !entry.starts_with('!') || target != NavTarget::DEAD {
                    list.add_after(entry.len() - name.len(), index, item, target);
                }
            }
        }
        let is_translation =
            self.fumadocs.bare(file).len() < path::without_extension(file).len() || !mount.edition.locale.is_empty();
        if !list.has_rest && !is_translation {
            self.closed.push((
                self.navigation.lists.len(),
                folder.to_owned(),
                folder != mount.folder && meta.get("root").as_bool() == Some(true),
            ));
        }
        self.navigation.lists.push(list);
        Ok(())
    }

    fn page(&self, stem: &str) -> Option<PageId> {
        let stems = std::iter::once(stem.to_owned())
            .chain(self.fumadocs.suffixes.iter().map(|suffix| format!("{stem}.{suffix}")));
        stems
            .flat_map(|stem| ["mdx", "md"].map(|extension| format!("{stem}.{extension}")))
            .find_map(|file| self.routes.pages.id_of(&file))
    }

    fn target(&self, mount: &Mount, named: &str) -> NavTarget {
        let relative = path::below(named, &mount.folder).unwrap_or_default();
        let fallback = mount
            .fallback
            .and_then(|index| self.routes.layout().mounts.get(index))
            .map(|fallback| path::join(&fallback.folder, relative));
        if self.routes.files.is_folder(named) {
            return NavTarget::Folder(named.to_owned());
        }
        if let Some(page) = self.page(named) {
            return NavTarget::Page(page);
        }
        if fallback.is_some_and(|other| self.routes.files.is_folder(&other) || self.page(&other).is_some()) {
            return NavTarget::Other;
        }
        let (file, url) = (format!("{named}.mdx"), url::join(&mount.url, &without_groups(relative)));
        NavTarget::missing(self.routes, &[Wanted::File(&file), Wanted::File(named), Wanted::Page(&url)])
    }

    fn find_unlisted(&mut self) {
        let holds_named: FxHashSet<&str> =
            self.named.iter().flat_map(|named| path::ancestors(path::parent(named))).collect();
        for (list, folder, index_needs_entry) in &self.closed {
            for name in self.routes.files.names(folder) {
                let child = path::join(folder, &name);
                let own = self.routes.pages.id_of(&child);
                let stem = if own.is_some() { self.fumadocs.bare(&child) } else { &child };
                if self.named.contains(stem)
                    || (path::name(stem) == "index" && !index_needs_entry)
                    || (own.is_none() && holds_named.contains(stem))
                {
                    continue;
                }
                // A page that others include is a snippet that happens to have a URL.
                let needs_entry = |page: &PageId| {
                    self.routes.pages.get(*page).needs_entry()
                        && self.routes.pages.get(*page).hosts.is_empty()
                        && self.routes.pages.get(*page).about.edition.locale.is_empty()
                };
                if let Some(page) = own.into_iter().chain(self.routes.pages.within(&child)).find(needs_entry) {
                    self.navigation.unlisted.push(Unlisted {
                        page,
                        name: path::name(stem).to_owned(),
                        list: Some(*list),
                        is_folder: own.is_none(),
                        can_be_listed: true,
                    });
                }
            }
        }
    }
}
