//! The static folder, and the parts of a site that its build seems to fill.

use std::collections::{BTreeMap, BTreeSet};

use crate::site::routes::Routes;
use crate::site::target::{Sought, Target};
use crate::site::{SitePage, pages::Pages, weigh};
use crate::{path, url};

const STATIC_NAMES: [&str; 7] = ["public", "static", "assets", "src/assets", "src/static", ".vuepress/public", ""];
const ANY_FILE: &str = "/**/*.*";

fn names_a_file(link: &crate::page::links::Link) -> bool {
    link.is_embed
        || (super::mounts::page_url(url::Parts::of(&link.url).path).is_none()
            && !path::is_markdown(url::Parts::of(&link.url).path))
}

/// The folders near the content in which the files that absolute links name are found.
pub fn static_folders(pages: &Pages, mounts: &[(String, String)]) -> Vec<String> {
    let (layout, files) = (&pages.layout, &pages.files);
    let links = pages
        .iter()
        .flat_map(|page| &page.facts.body.links)
        .filter(|link| link.url.starts_with('/') && names_a_file(link));
    let mut wanted: BTreeSet<String> =
        links.map(|link| url::decode(url::Parts::of(&link.url).path).into_owned()).collect();
    let near = mounts.iter().take(1).flat_map(|(folder, _)| path::ancestors(folder)).chain([layout.folder.as_str()]);
    let homes: Vec<&str> = near.filter(|folder| path::is_within(folder, files.top())).collect();
    let mut found: Vec<String> = layout.public.iter().filter(|folder| files.is_folder(folder)).cloned().collect();
    for name in STATIC_NAMES {
        for folder in homes.iter().map(|home| path::join(home, name)).filter(|folder| files.is_folder(folder)) {
            let before = wanted.len();
            wanted.retain(|file| !files.is_file(&path::join(&folder, url::below(file, &layout.base).unwrap_or(file))));
            let is_usual = matches!(name, "public" | "static") && path::parent(&folder) == layout.folder;
            if (is_usual || wanted.len() < before) && !found.contains(&folder) {
                found.push(folder);
            }
        }
    }
    found
}

/// The links into one folder of URLs.
#[derive(Default)]
struct Folder<'a> {
    found: BTreeSet<&'a str>,
    /// Each URL that misses, with the files that link to it.
    missed: BTreeMap<&'a str, BTreeSet<&'a str>>,
}

/// Patterns for where so many links miss that the build must make what they name.
pub fn generated(routes: &Routes, links: &[Followed]) -> Vec<String> {
    let mut folders: BTreeMap<&str, Folder> = BTreeMap::new();
    for link in links.iter().filter(|link| !names_a_file(link.1) && !url::Parts::of(&link.1.url).path.is_empty()) {
        if let Target::Missing(Sought::Url(url), crate::proof::Verdict::Proven) = &link.2.target {
            folders.entry(section_of(routes, url)).or_default().missed.entry(url).or_default().insert(link.0);
        } else if let Some(url) = link.2.target.page().and_then(|page| routes.pages.get(page).url()) {
            folders.entry(path::parent(url)).or_default().found.insert(url);
        }
    }
    let mut pages_below: BTreeMap<&str, usize> = BTreeMap::new();
    for parent in
        routes.pages.iter().filter_map(SitePage::url).flat_map(|url| path::ancestors(path::parent(url::key(url))))
    {
        *pages_below.entry(parent).or_default() += 1;
    }
    // It has an index and an introduction at most.
    let is_bare = |prefix: &str| pages_below.get(prefix).is_none_or(|count| *count <= 1);
    let is_filled = |prefix: &str, folder: &Folder| {
        // A slip is made once, but a page that exists is linked to again and again.
        let is_linked_again = folder.missed.values().filter(|files| files.len() > 1).count() >= 2;
        let rests: BTreeSet<String> =
            folder.missed.keys().filter_map(|url| Some(url::below(url, prefix)?[1..].to_owned())).collect();
        folder.missed.len() >= 3
            && 4 * folder.missed.len() > folder.found.len()
            && (is_linked_again || is_bare(prefix) || is_made_from_files(routes, prefix, &rests))
            && !weigh::was_renamed(routes, prefix, &rests)
    };
    let mut filled: BTreeSet<&str> =
        folders.iter().filter(|(prefix, folder)| is_filled(prefix, folder)).map(|(prefix, _)| *prefix).collect();
    let is_like_filled = |prefix: &&str| {
        let parent = path::parent(prefix);
        let siblings = filled.iter().filter(|other| is_bare(other) && path::parent(other) == parent);
        !parent.is_empty() && is_bare(prefix) && routes.has_below(prefix) && siblings.count() >= 2
    };
    let alike: Vec<&str> = folders.keys().copied().filter(is_like_filled).collect();
    filled.extend(alike);
    let pattern = |prefix: &str| format!("{}/{}", globset::escape(prefix), if is_bare(prefix) { "**" } else { "*" });
    let missed = folders.values().flat_map(|folder| folder.missed.keys().copied());
    filled
        .into_iter()
        .map(pattern)
        .chain(second_urls(routes, missed.collect()))
        .chain(has_unknown_assets(links).then(|| ANY_FILE.to_owned()))
        .collect()
}

/// Whether three or more of the names that miss in a section are those of other files in its folder, such as sample scripts.
fn is_made_from_files(routes: &Routes, section: &str, names: &BTreeSet<String>) -> bool {
    let mounts = routes.layout().mounts.iter().filter(|mount| !mount.is_read_in_place);
    let folders = mounts.filter_map(|mount| Some(path::join(&mount.folder, url::below(section, &mount.url)?)));
    let files: Vec<String> = folders.flat_map(|folder| routes.files.walk(&folder)).collect();
    let sources =
        files.iter().filter(|file| path::is_script(file) || matches!(path::extension(file), "json" | "yaml" | "yml"));
    let stems: BTreeSet<&str> = sources.map(|file| path::stem(file)).collect();
    names.iter().filter(|name| stems.contains(name.as_str())).count() >= 3
}

/// The URLs that name a page from within another section, if so many do that the site must serve pages at several.
fn second_urls(routes: &Routes, missed: Vec<&str>) -> Vec<String> {
    let is_second = |url: &&&str| {
        let sections = url.match_indices('/').skip(1).map(|(at, _)| url.split_at(at));
        sections
            .filter(|(section, _)| routes.has_below(section))
            .any(|(section, rest)| routes.page_at(&url::join(path::parent(section), rest)).is_some())
    };
    let second: Vec<String> = missed.iter().filter(is_second).map(|url| globset::escape(url)).collect();
    if second.len() >= 5 && 2 * second.len() > missed.len() { second } else { Vec::new() }
}

/// The shortest prefix of a URL that has no pages, or else its folder.
fn section_of<'a>(routes: &Routes, url: &'a str) -> &'a str {
    let mut prefixes = url.match_indices('/').skip(1).map(|(at, _)| &url[..at]);
    prefixes.find(|prefix| !routes.has_below(prefix)).unwrap_or(path::parent(url))
}

/// Whether too many absolute links to files miss for the static folder to be the whole story.
fn has_unknown_assets(links: &[Followed]) -> bool {
    let assets = || links.iter().filter(|link| link.1.url.starts_with('/') && names_a_file(link.1));
    let is_missing = |link: &&Followed| link.2.target.is_dead();
    4 * assets().filter(is_missing).count() > assets().filter(|link| link.2.target.is_found()).count()
}

type Followed<'a> = (&'a str, &'a crate::page::links::Link, &'a crate::site::target::Resolution);
