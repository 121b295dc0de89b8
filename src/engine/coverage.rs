//! How much of a project a run has looked at.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::Outcome;
use crate::proof::Reason;
use crate::site::Site;
use crate::site::built::NOT_BUILT;
use crate::site::target::Target;

#[derive(Default)]
pub struct Coverage {
    pub pages: usize,
    pub partials: usize,
    pub links_checked: usize,
    /// How many links are unchecked for each reason.
    pub unchecked: BTreeMap<Reason, usize>,
    /// How many other things each rule could not judge, for each reason.
    pub skipped: BTreeMap<(Arc<str>, Reason), usize>,
    /// Pages and folders of content that were not checked, each with the reason.
    pub left_out: BTreeSet<(String, &'static str)>,
    /// What was taken from the sites' own links.
    pub inferred: BTreeSet<String>,
}

impl Outcome {
    /// Counts the pages and links in the files that `is_wanted` names.
    pub fn coverage(&self, is_wanted: &dyn Fn(&str) -> bool) -> Coverage {
        let mut coverage = Coverage::default();
        self.sites.iter().for_each(|site| coverage.add(site, is_wanted));
        for finding in self.skipped.iter().filter(|finding| is_wanted(finding.path())) {
            if let Some(reason) = finding.verdict.reason() {
                *coverage.skipped.entry((Arc::clone(&finding.rule), reason.clone())).or_default() += 1;
            }
        }
        coverage
    }
}

impl Coverage {
    fn add(&mut self, site: &Site, is_wanted: &dyn Fn(&str) -> bool) {
        let files: Vec<_> = site.checked_pages().filter(|page| is_wanted(&page.about.path)).collect();
        let partials = files.iter().filter(|page| page.about.is_partial).count();
        self.partials += partials;
        self.pages += files.len() - partials;
        let in_navigation = site.links.in_navigation().filter(|link| is_wanted(&link.file.path));
        let links = files.iter().flat_map(|page| site.links.of(page)).chain(in_navigation);
        for link in links.filter(|link| link.resolution.target != Target::External) {
            match link.resolution.unchecked_for() {
                Some(reason) => *self.unchecked.entry(reason.clone()).or_default() += 1,
                None => self.links_checked += 1,
            }
        }
        let is_asked_for = |folder: &str| is_wanted(folder) && !site.settings.excludes(folder);
        self.left_out.extend(site.layout().left_out.iter().filter(|(folder, _)| is_asked_for(folder)).cloned());
        let unbuilt = files.iter().filter(|page| site.routes.is_unbuilt(page));
        self.left_out.extend(unbuilt.map(|page| (page.about.path.clone(), NOT_BUILT)));
        self.inferred.extend(site.inferred_model().and_then(|model| model.describe(site.files.top())));
        self.inferred
            .extend(site.resolver().evidence.rewritings.iter().map(|rewriting| rewriting.describe().to_owned()));
    }
}
