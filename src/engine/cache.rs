//! Pages that were analysed earlier in this process, so that a second check parses only what changed.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::config::Config;
use crate::page::edition::Edition;
use crate::page::facts::Facts;
use crate::page::file::PageFile;
use crate::page::profile::Profile;
use crate::site::moves::Origin;
use crate::site::{Earlier, Site};

/// It does not look at files: whoever changes the source says what to forget.
#[derive(Clone, Default)]
pub struct Cache {
    sites: FxHashMap<String, SiteCache>,
    /// By the folder of its site.
    earlier: FxHashMap<String, Earlier>,
    origins: FxHashMap<String, Origin>,
}

#[derive(Clone)]
pub struct SiteCache {
    profile: Profile,
    config: Arc<Config>,
    pages: FxHashMap<String, (Edition, bool, Arc<Facts>)>,
}

impl Cache {
    pub fn keep_only(&mut self, is_unchanged: impl Fn(&str) -> bool) {
        self.sites.values_mut().for_each(|site| site.pages.retain(|path, _| is_unchanged(path)));
    }

    /// Has later states judged by these sites, so that a change cannot excuse itself.
    pub fn judge_by(&mut self, sites: &[Site]) {
        self.earlier = sites.iter().map(|site| (site.layout().folder.clone(), site.as_earlier())).collect();
    }

    /// Has later states find what has moved since these sites.
    pub fn pair_with(&mut self, sites: &[Site], is_judged: bool) {
        let origin = |site: &Site| Origin { links: Arc::clone(&site.links), is_judged };
        self.origins = sites.iter().map(|site| (site.layout().folder.clone(), origin(site))).collect();
    }

    pub fn is_paired(&self) -> bool {
        !self.origins.is_empty()
    }

    pub(super) fn origin(&self, folder: &str) -> Option<Origin> {
        self.origins.get(folder).cloned()
    }

    pub(super) fn earlier(&self, folder: &str) -> Option<Earlier> {
        self.earlier.get(folder).cloned()
    }

    pub fn forget(&mut self, path: &str) {
        self.sites.values_mut().for_each(|site| drop(site.pages.remove(path)));
    }

    pub(super) fn for_site(&mut self, folder: &str, profile: &Profile, config: &Arc<Config>) -> &mut SiteCache {
        self.sites
            .retain(|known, site| known != folder || (site.profile == *profile && Arc::ptr_eq(&site.config, config)));
        let empty = || SiteCache { profile: profile.clone(), config: Arc::clone(config), pages: FxHashMap::default() };
        self.sites.entry(folder.to_owned()).or_insert_with(empty)
    }
}

impl SiteCache {
    pub fn get(&self, about: &PageFile) -> Option<Arc<Facts>> {
        self.pages
            .get(&about.path)
            .filter(|(edition, is_translation, _)| (edition, *is_translation) == (&about.edition, about.is_translation))
            .map(|(.., facts)| Arc::clone(facts))
    }

    pub fn remember(&mut self, site: &Site) {
        self.pages = site
            .pages()
            .map(|page| {
                (
                    page.about.path.clone(),
                    (page.about.edition.clone(), page.about.is_translation, Arc::clone(&page.facts)),
                )
            })
            .collect();
    }
}
