//! What the docs plugin rejects in its sidebars, and in the set of its docs.

use std::collections::{BTreeMap, BTreeSet};

use super::Docusaurus;
use crate::data::Value;
use crate::finding::Finding;
use crate::site::SitePage;
use crate::site::routes::Routes;
use crate::text::{alternatives, quoted};
use crate::{path, suggest};

const STOPS: &str = "the build stops here";

/// `sidebars` is the file of the mount at `mount`.
pub fn in_file(site: &Docusaurus, routes: &Routes, mount: usize, sidebars: &Value) -> Vec<Finding> {
    let mut findings = Vec::new();
    for sidebar in sidebars.fields().iter().map(|field| &field.value) {
        findings.extend(site.sidebar_shape.check(sidebar, "this sidebar", "this sidebar item"));
        let mut items = Vec::new();
        add_items(sidebar, &mut items);
        findings.extend(items.iter().filter_map(|item| empty_category(item)));
        if site.needs_unique_labels {
            findings.extend(repeated_labels(&items));
        }
    }
    if !sidebars.is_incomplete() {
        let names: Vec<&str> = sidebars.fields().iter().map(|field| field.key.as_str()).collect();
        let docs = routes.pages.iter().filter(|page| page.about.mount == mount && page.url().is_some());
        findings.extend(docs.filter_map(|page| unknown_sidebar(page, &names)));
    }
    findings
}

fn add_items<'a>(list: &'a Value, items: &mut Vec<&'a Value>) {
    for item in list.items().iter().filter(|item| item.get("type").as_str().is_some()) {
        items.push(item);
        add_items(item.get("items"), items);
    }
}

fn empty_category(item: &Value) -> Option<Finding> {
    let items = Some(item.get("items"))
        .filter(|items| items.is_list() && items.items().is_empty() && item.get("link").is_absent())?;
    let finding = Finding::new(items.place.clone()?, "this category has neither items nor a link");
    Some(finding.label(STOPS).help("remove it, or give it an item"))
}

fn repeated_labels(items: &[&Value]) -> Vec<Finding> {
    let mut seen = BTreeMap::new();
    let mut report = |item: &&Value| {
        let kind = item.get("type").as_str().filter(|kind| matches!(*kind, "category" | "link"))?;
        let name = if item.get("key").is_absent() { item.get("label") } else { item.get("key") };
        let first = seen.insert((kind.to_owned(), name.as_str()?.to_owned()), name.inner_place()?)?;
        let message = format!(
            "this sidebar has another {kind} {}, and a translation cannot tell them apart",
            quoted(name.as_str()?)
        );
        let finding = Finding::new(name.inner_place()?, message).label(STOPS).related(first, "the other one");
        Some(finding.help("give one of them a `key` of its own"))
    };
    items.iter().filter_map(&mut report).collect()
}

fn unknown_sidebar(page: &SitePage, names: &[&str]) -> Option<Finding> {
    let name =
        page.facts.frontmatter.text("displayed_sidebar").filter(|name| !name.is_empty() && !names.contains(name))?;
    let help = suggest::nearest(name, names.iter().copied()).map(|nearest| nearest.question());
    let finding = Finding::new(page.key_place("displayed_sidebar"), format!("there is no sidebar {}", quoted(name)));
    Some(
        finding
            .label(STOPS)
            .help(help.unwrap_or_else(|| format!("write {}", alternatives(names.iter().chain(&["null"]))))),
    )
}

/// Two docs that share their URL too are reported for that.
pub fn shared_id(first: &SitePage, second: &SitePage, id: &str) -> Option<Finding> {
    let place =
        |page: &SitePage| if page.frontmatter().get("id").is_some() { page.key_place("id") } else { page.top_place() };
    let are_published = first.url().zip(second.url()).is_some_and(|(first, second)| first != second);
    let finding = || Finding::new(place(second), format!("two docs have the id {}", quoted(id))).label(STOPS);
    (are_published && first.is_understood() && second.is_understood())
        .then(|| finding().related(place(first), "the other one").help("give one of them another `id`"))
}

/// The docs behind a link to a folder are listed, but the loader takes only files inside the content folder.
pub fn linked_folders(routes: &Routes, mount: usize) -> Vec<Finding> {
    let (files, root, mut seen) = (&routes.files, &routes.layout().mounts[mount].folder, BTreeSet::new());
    let mut findings = Vec::new();
    for page in routes.pages.within(root).map(|page| routes.pages.get(page)).filter(|page| page.url().is_some()) {
        let mut folders =
            path::ancestors(path::parent(&page.about.path)).take_while(|folder| folder.len() > root.len());
        let Some(link) = folders.find(|folder| files.is_link(folder)).filter(|link| seen.insert(*link)) else {
            continue;
        };
        if files.behind_link(&page.about.path).is_some_and(|real| !path::is_within(&real, root)) {
            let message = format!(
                "{} is a symbolic link out of the docs",
                quoted(&path::relative(&routes.layout().folder, link))
            );
            let finding = Finding::new(page.top_place(), message).label("the build cannot load this page");
            findings.push(
                finding.help("move the folder into the docs, or set webpack's `resolve.symlinks` to `false`").warning(),
            );
        }
    }
    findings
}
