//! The pages that links lead to under a model, before the site has routes.

use rustc_hash::{FxHashMap, FxHashSet};

use super::links::page_beside;
use super::mounts::page_url;
use super::urls::url_under;
use crate::site::model::Model;
use crate::site::pages::Pages;
use crate::site::{PageId, SitePage};
use crate::{path, url};

/// Each page of the model that some link names, with the anchors that links ask of it.
pub type Linked<'a> = FxHashMap<PageId, FxHashSet<&'a str>>;

pub fn find<'a>(pages: &'a Pages, model: &Model) -> Linked<'a> {
    let served: FxHashMap<PageId, String> = pages
        .iter()
        .filter_map(|page| Some((page.id, url_under(pages, page, &model.mounts, &model.url_rules)?)))
        .collect();
    let by_url: FxHashMap<&str, PageId> = served.iter().map(|(page, url)| (url.as_str(), *page)).collect();
    let target = |page: &SitePage, written: &str| match written {
        "" => Some(page.id),
        _ if written.starts_with('/') => {
            let url = page_url(written)?;
            by_url.get(&*url).or_else(|| by_url.get(&*url::join(&pages.layout.base, &url))).copied()
        }
        _ if path::is_markdown(written) => pages.id_of(&path::join(path::parent(&page.about.path), written)),
        _ => pages.id_of(&page_beside(pages, &page.about.path, written)?),
    };
    let mut linked = Linked::default();
    for page in pages.iter() {
        let links = page.facts.body.links.iter().filter(|link| !link.is_embed).map(|link| url::Parts::of(&link.url));
        for parts in links.filter(|parts| parts.origin.is_empty()) {
            if let Some(target) =
                target(page, parts.path).filter(|target| served.is_empty() || served.contains_key(target))
            {
                // A page's link to itself says nothing of its URL.
                linked
                    .entry(target)
                    .or_default()
                    .extend([parts.hash].into_iter().chain((target != page.id).then_some("")));
            }
        }
    }
    linked
}
