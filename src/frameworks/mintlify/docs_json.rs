//! `docs.json`: navigation, languages, and the pages that API descriptions generate.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::data::{self, COMPUTED, Data, Value};
use crate::error::Error;
use crate::frameworks::loader::Loader;
use crate::page::edition::Edition;
use crate::proof::Reason;
use crate::site::PageId;
use crate::site::nav::{Naming, NavList, NavTarget, Navigation};
use crate::site::routes::Routes;
use crate::site::scope::{Scope, Wanted};
use crate::source::Files;
use crate::text::quoted;
use crate::{path, url};

/// Reads the file with each `{"$ref": "./other.json"}` replaced. What cannot be read becomes a computed value.
pub fn load(files: &Files, file: &str, root: &str, faults: &mut Vec<Error>) -> Value {
    Resolver { files, root, faults, open: Vec::new(), budget: 1_000 }.load(file)
}

struct Resolver<'a> {
    files: &'a Files,
    root: &'a str,
    faults: &'a mut Vec<Error>,
    open: Vec<String>,
    /// How many more files may be read: references can multiply.
    budget: usize,
}

impl Resolver<'_> {
    fn load(&mut self, file: &str) -> Value {
        let mut value = data::load(self.files, file).unwrap_or_else(|error| {
            self.faults.push(error);
            COMPUTED.clone()
        });
        self.open.push(file.to_owned());
        self.resolve(&mut value, file);
        self.open.pop();
        value
    }

    fn fault_of(&self, target: &String) -> Option<&'static str> {
        if !self.files.is_file(target) || !path::is_within(target, self.root) {
            return Some("names no file in the site");
        }
        if self.open.contains(target) {
            return Some("leads back to this file");
        }
        (self.budget == 0 || self.open.len() > 16).then_some("is one reference too many")
    }

    fn resolve(&mut self, value: &mut Value, file: &str) {
        match &mut value.data {
            Data::List(items) => items.iter_mut().for_each(|item| self.resolve(item, file)),
            Data::Map { fields, .. } => fields.iter_mut().for_each(|field| self.resolve(&mut field.value, file)),
            _ => {}
        }
        let Some(written) = value.get("$ref").as_str() else { return };
        let target = path::join(path::parent(file), written);
        if let Some(fault) = self.fault_of(&target) {
            self.faults.push(Error {
                place: value.get("$ref").inner_place(),
                ..Error::new(format!("{} {fault}", quoted(written)))
            });
            *value = COMPUTED.clone();
            return;
        }
        self.budget -= 1;
        let mut referenced = self.load(&target);
        if let Data::Map { fields, .. } = &mut referenced.data {
            fields.extend(value.fields().iter().filter(|field| field.key != "$ref").cloned());
        }
        *value = referenced;
    }
}

/// The lists of page names in a container, and the containers in it.
fn children(container: &Value) -> impl Iterator<Item = &Value> {
    const LISTS: [&str; 9] =
        ["products", "languages", "versions", "tabs", "dropdowns", "anchors", "menu", "groups", "pages"];
    std::iter::once(container).chain(LISTS.iter().map(|key| container.get(key))).filter(|list| list.is_list())
}

/// The language and version of each page that the navigation names.
pub fn editions(navigation: &Value) -> FxHashMap<String, Edition> {
    fn visit(container: &Value, mut edition: Edition, is_first: bool, found: &mut FxHashMap<String, Edition>) {
        if let Some(language) = container.get("language").as_str() {
            edition = Edition { version: edition.version, ..Edition::in_language(language, is_first) };
        }
        if let Some(version) = container.get("version").as_str().filter(|_| !is_first) {
            edition.version = version.to_owned();
        }
        if let Some(page) = container.as_str().or(container.get("root").as_str()) {
            found.entry(page.trim_matches('/').to_owned()).or_insert_with(|| edition.clone());
        }
        for (index, item) in children(container).flat_map(|list| list.items().iter().enumerate()) {
            visit(item, edition.clone(), index == 0, found);
        }
    }
    let mut found = FxHashMap::default();
    visit(navigation, Edition::default(), true, &mut found);
    found
}

pub fn add_generated(loader: &mut Loader, config: &Value) {
    let reason = Reason::without_setting("pages made from an API description");
    let (mut prefixes, mut descriptions) = (Vec::new(), Vec::new());
    config.each_field(&mut |field| match field.key.as_str() {
        "openapi" | "asyncapi" | "graphql" | "sdk" => {
            for source in field.value.one_or_many() {
                prefixes.push(source.get("directory").as_str().unwrap_or("api-reference"));
                descriptions.extend(source.as_str().or(source.get("source").as_str()));
            }
        }
        "sourceRef" => prefixes.push(""),
        "pages" if field.value.strings().any(is_operation) => prefixes.push("api-reference"),
        _ => {}
    });
    for prefix in prefixes {
        loader.open_routes(Scope::under(&loader.url(prefix)), reason.clone());
    }
    // An operation can choose its own URL with `x-mint.href`.
    for description in
        descriptions.iter().filter_map(|source| loader.files.read(&loader.path(source)).ok()).collect::<Vec<_>>()
    {
        for (at, _) in description.text().match_indices("href") {
            let value = description.text()[at + 4..]
                .trim_start_matches(['"', '\'', ':', ' '])
                .split(['"', '\'', '\n', '\r'])
                .next();
            if let Some(href) = value.filter(|href| href.starts_with('/')) {
                loader.open_routes(Scope::Exactly(loader.url(href)), reason.clone());
            }
        }
    }
    let served = format!("{}/{{mcp,skill.md,**/rss.xml,.well-known/**}}", globset::escape(&loader.layout.base));
    loader.open_routes(Scope::matching(&served), Reason::without_setting("files that a plugin or the host may add"));
    if config.is_computed() {
        loader.open_routes(Scope::under("/"), Reason::without_setting("`docs.json` could not be read"));
    }
}

/// `GET /users`, `spec.json GET /users` or `webhook name`.
fn is_operation(entry: &str) -> bool {
    const METHODS: [&str; 10] =
        ["get", "post", "put", "patch", "delete", "head", "options", "trace", "webhook", "query"];
    entry.contains(' ') && entry.split(' ').take(2).any(|word| METHODS.contains(&word.to_lowercase().as_str()))
}

pub fn navigation(routes: &Routes, config: &Value) -> Navigation {
    let mut reader = Reader {
        routes,
        navigation: Navigation::default(),
        reached: FxHashSet::default(),
        is_complete: !config.get("navigation").is_absent(),
    };
    reader.read(config.get("navigation"));
    for part in config.fields().iter().filter(|field| field.key != "redirects") {
        part.value.each_field(&mut |field| {
            if let Some(link) = field.value.as_str().filter(|link| field.key == "href" && link.starts_with('/')) {
                reader.reached.extend(routes.page_at(&url::join(&routes.layout().base, url::Parts::of(link).path)));
                reader.navigation.add_link(&field.value);
            }
        });
    }
    if reader.is_complete {
        reader.navigation.add_unlisted(
            &routes.pages,
            routes.pages.ids().filter(|page| !reader.reached.contains(page)),
            0,
        );
    }
    reader.navigation
}

struct Reader<'a> {
    routes: &'a Routes,
    navigation: Navigation,
    reached: FxHashSet<PageId>,
    is_complete: bool,
}

impl Reader<'_> {
    fn read(&mut self, container: &Value) {
        self.is_complete &= !container.is_computed() && !container.get("pages").is_computed();
        if container.get("root").as_str().is_some() {
            self.read_list(container.get("root"));
        }
        children(container).for_each(|list| self.read_list(list));
    }

    fn read_list(&mut self, items: &Value) {
        let mut list = NavList::new(items, Naming::Id, None);
        for (index, item) in items.one_or_many().iter().enumerate() {
            match item.as_str() {
                Some(entry) if is_operation(entry) || !url::Parts::of(entry).origin.is_empty() => {}
                Some(entry) => list.add(index, item, self.target(entry)),
                None => self.read(item),
            }
        }
        self.navigation.lists.push(list);
    }

    fn target(&mut self, entry: &str) -> NavTarget {
        let layout = self.routes.layout();
        let stem = path::join(&layout.folder, entry);
        let candidates = [".mdx", ".md", "/index.mdx", "/index.md"].map(|ending| format!("{stem}{ending}"));
        if let Some(page) = candidates.iter().find_map(|file| self.routes.pages.id_of(file)) {
            self.reached.insert(page);
            return NavTarget::Page(page);
        }
        if candidates.iter().any(|file| self.routes.files.is_file(file)) {
            return NavTarget::Other;
        }
        let url = url::join(&layout.base, entry);
        let wanted: Vec<_> = candidates.iter().map(|file| Wanted::File(file)).chain([Wanted::Page(&url)]).collect();
        NavTarget::missing(self.routes, &wanted)
    }
}
