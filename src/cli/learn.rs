//! What a build has and its sources do not show, as patterns for `site.generated`.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::Session;
use crate::engine::Cache;
use crate::error::Result;
use crate::site::built::Build;
use crate::site::server::Server;
use crate::site::target::{AnchorState, Sought, Target};
use crate::site::{PageId, Site};
use crate::source::Overlay;
use crate::url;

/// More URLs in a section without pages, or more ids on one page, become one pattern with a `*`.
const MOST_LISTED: usize = 8;

/// Reads the sources again, without the build and with `config` as the text of `file`, and compares.
pub fn generated(session: &Session, file: &str, config: Option<&str>, built: &[Site]) -> Result<Vec<String>> {
    let mut source = Overlay::new(session.disk_source());
    config.into_iter().for_each(|text| source.write(file, text.as_bytes()));
    let source = Arc::new(source);
    let mut patterns = BTreeSet::new();
    for site in session.project(source.clone())?.index(source, &mut Cache::default())? {
        let twin = built.iter().find(|twin| twin.layout().folder == site.layout().folder);
        if let Some((twin, build)) = twin.and_then(|twin| Some((twin, twin.routes.build.as_ref()?))) {
            patterns.extend(urls(&site, twin, build));
            patterns.extend(ids(&site, build));
        }
    }
    Ok(patterns.into_iter().collect())
}

/// The built pages that a link would be reported for, and the other files that links name.
fn urls(site: &Site, twin: &Site, build: &Build) -> Vec<String> {
    let linked = site.links.all().filter_map(|link| match &link.resolution.target {
        Target::Missing(Sought::Url(url), _) if twin.routes.served_at(url::key(url)).is_some() => {
            Some(url::key(url).to_owned())
        }
        _ => None,
    });
    let unknown = build.served_urls().chain(linked).filter(|url| Server(&site.routes).at_url(url).is_reported());
    let mut sections: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
    for url in unknown {
        let is_file = build.page(&url).is_none();
        let section = if is_file { crate::path::parent(&url) } else { site.routes.empty_prefix(&url) };
        sections.entry(section.to_owned()).or_default().insert(url);
    }
    let patterns = |(section, urls): (String, BTreeSet<String>)| {
        if urls.len() > MOST_LISTED && section.len() > 1 && !site.routes.has_below(&section) {
            vec![format!("{}/**", globset::escape(&section))]
        } else {
            urls.iter().map(|url| globset::escape(url)).collect()
        }
    };
    sections.into_iter().flat_map(patterns).collect()
}

/// For each page on which a link needs an id of the build: all such ids, except the theme's.
fn ids(site: &Site, build: &Build) -> Vec<String> {
    let built_ids = |page: PageId| build.ids(site.pages.get(page).url()?)?.ok();
    let mut needed: BTreeMap<PageId, BTreeSet<String>> = BTreeMap::new();
    for link in site.links.all().filter(|link| link.resolution.anchor.is_reported()) {
        let fragment = link.parts().fragment();
        if let Some(page) =
            link.resolution.target.page().filter(|page| built_ids(*page).is_some_and(|ids| ids.contains(&*fragment)))
        {
            needed.entry(page).or_default().insert(fragment.into_owned());
        }
    }
    let all: Vec<_> = site.pages.ids().filter_map(built_ids).collect();
    let is_common = |id: &str| 2 * all.iter().filter(|ids| ids.contains(id)).count() > all.len();
    let mut patterns = Vec::new();
    for (page, mut ids) in needed {
        let is_unknown = |id: &&String| site.ids.state(page, id) != AnchorState::Fine && !is_common(id);
        ids.extend(built_ids(page).into_iter().flatten().filter(is_unknown).cloned());
        let url = globset::escape(url::key(site.pages.get(page).url().unwrap_or_default()));
        if ids.len() > MOST_LISTED {
            patterns.push(format!("{url}#*"));
        } else {
            patterns.extend(ids.iter().map(|id| format!("{url}#{id}")));
        }
    }
    patterns
}
