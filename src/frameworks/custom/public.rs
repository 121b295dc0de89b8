//! The static folders.

use std::collections::BTreeSet;

use crate::page::links::Link;
use crate::site::pages::Pages;
use crate::{path, url};

const STATIC_NAMES: [&str; 7] = ["public", "static", "assets", "src/assets", "src/static", ".vuepress/public", ""];

fn names_a_file(link: &Link) -> bool {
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
