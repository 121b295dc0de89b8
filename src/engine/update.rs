//! Takes in an edit to one page without building its site anew.

use std::sync::Arc;

use super::analyse::Analyser;
use super::work::Work;
use super::{Outcome, run_site_rules, select, sort};
use crate::finding::Finding;
use crate::source::Source;
use crate::text::{SourceFile, Span};

/// It reads every word of the site, which takes too long for each keystroke.
const DEFERRED_RULE: &str = crate::rules::DUPLICATE_TEXT;

impl Outcome {
    /// Returns the paths whose findings were brought up to date, or `None` if the edit needs a full check.
    ///
    /// Findings that compare pages with each other may be stale until then.
    pub fn update(&mut self, path: &str, source: Arc<dyn Source>) -> Option<Vec<String>> {
        let mut sites = self.sites.iter_mut().zip(&self.configs);
        let (page, site, config) = sites.find_map(|(site, config)| Some((site.pages.id_of(path)?, site, config)))?;
        let files = site.files.with_same_names(source);
        let analyser = Analyser { files: &files, profile: &site.pages.profile, framework: &site.ids.framework, config };
        let facts = Arc::new(analyser.page(&site.pages.get(page).about, Work::ALL));
        *site = site.with_edit(page, files, facts)?;
        let affected = site.pages().filter(|page| site.focus.has(page.id));
        let paths: Vec<String> = affected.map(|page| page.about.path.clone()).collect();
        let is_current = |finding: &Finding| paths.iter().any(|path| path == finding.path());
        // The deferred findings are kept, so that they do not flicker and their suppressions stay in use.
        let outdated = self.findings.extract_if(.., |finding| is_current(finding));
        let outdated = outdated.chain(self.suppressed.extract_if(.., |finding| is_current(finding)));
        let mut found: Vec<Finding> = outdated.filter(|finding| *finding.rule == *DEFERRED_RULE).collect();
        for finding in found.iter_mut().filter(|finding| finding.path() == path) {
            follow_edit(finding, &site.pages.get(page).facts.file);
        }
        found.extend(run_site_rules(site, config, &|rule| rule != DEFERRED_RULE));
        let selection = select::select(site, config, found);
        self.findings.extend(selection.reported.into_iter().filter(is_current));
        self.suppressed.extend(selection.suppressed.into_iter().filter(is_current));
        sort(&mut self.findings);
        Some(paths)
    }
}

/// Moves a finding to a newer version of its file.
fn follow_edit(finding: &mut Finding, edited: &Arc<SourceFile>) {
    let (old, new, span) = (finding.place.file.text(), edited.text(), finding.place.span);
    let unchanged = old.bytes().zip(new.bytes()).take_while(|(old, new)| old == new).count();
    let shift = |at: usize| if at < unchanged { at } else { (at + new.len()).saturating_sub(old.len()).max(unchanged) };
    finding.place = edited.place(Span::new(shift(span.start), shift(span.end)));
}
