//! Leaves out what is excluded, suppressed or unwanted advice, and the fixes that would edit a generated file.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::config::Config;
use crate::finding::{Edit, Finding, Severity};
use crate::rules;
use crate::site::Site;

#[derive(Default)]
pub struct Selection {
    pub reported: Vec<Finding>,
    pub suppressed: Vec<Finding>,
    pub skipped: Vec<Finding>,
}

/// Joins the page rules' findings to `from_site_rules`.
pub fn select(site: &Site, config: &Config, from_site_rules: Vec<Finding>) -> Selection {
    let mut selection = Selection::default();
    let mut used: FxHashSet<(String, usize)> = FxHashSet::default();
    let from_pages = site.checked_pages().flat_map(|page| page.facts.findings.iter().cloned());
    for mut finding in from_pages.chain(from_site_rules) {
        let page = site.pages.find(finding.path());
        if page.map_or_else(|| site.settings.excludes(finding.path()), |page| page.is_excluded) {
            continue;
        }
        if finding.verdict.is_unchecked() {
            selection.skipped.push(finding);
            continue;
        }
        let suppressions = page.map_or(&[][..], |page| page.suppressions());
        let covering: Vec<usize> = (0..suppressions.len())
            .filter(|&index| suppressions[index].covers(&finding.rule, finding.place.span.start))
            .collect();
        used.extend(covering.iter().map(|&index| (finding.path().to_owned(), index)));
        let is_minor = finding.severity == Severity::Warning && !finding.is_asked_for;
        finding.is_advice |= is_minor && page.is_some_and(|page| page.about.is_record());
        if finding.is_advice && !site.settings.has_advice {
            continue;
        }
        // A miss that is only doubted would be an error on any page.
        let is_moot = finding.severity == Severity::Warning
            && finding.verdict.is_proven()
            && page.is_some_and(|page| !site.is_edited_by_hand(page));
        if covering.is_empty() && !is_moot { &mut selection.reported } else { &mut selection.suppressed }.push(finding);
    }
    for page in site.checked_pages().filter(|page| !page.suppressions().is_empty()) {
        let mut running = config.running_on(&page.about.path);
        let Some(setting) = running.find(|setting| *setting.rule.name == *rules::UNUSED_SUPPRESSION) else { continue };
        for mut finding in
            rules::unused_suppressions(site, page, &|index| used.contains(&(page.about.path.clone(), index)))
        {
            setting.stamp(&mut finding);
            let is_suppressed = page
                .suppressions()
                .iter()
                .any(|other| other.rule.is_some() && other.covers(&finding.rule, finding.place.span.start));
            if is_suppressed { &mut selection.suppressed } else { &mut selection.reported }.push(finding);
        }
    }
    drop_fixes_in_generated_files(site, &mut selection.reported);
    selection
}

fn drop_fixes_in_generated_files(site: &Site, findings: &mut [Finding]) {
    let mut known: FxHashMap<String, bool> = FxHashMap::default();
    let mut is_generated =
        |edit: &Edit| *known.entry(edit.place.path().to_owned()).or_insert_with(|| site.is_generated(&edit.place.file));
    for finding in findings {
        finding.fix.take_if(|fix| fix.edits.iter().any(&mut is_generated));
    }
}
