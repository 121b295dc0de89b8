use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashSet;
use schemars::JsonSchema;
use serde::Deserialize;

use super::passages::{Copy, Finder};
use crate::framework::Edition;
use crate::page::facts::Token;
use crate::rule::{Check, Origin};
use crate::text::Place;
use crate::{Finding, Rule, Severity, Site, SitePage, SiteRule, Span};

const NAME: &str = "duplicate-text";

pub fn rule() -> Rule {
    Rule::with_options(NAME, Severity::Warning, include_str!("duplicate_text.md"), prepare)
}

#[derive(Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
struct DuplicateText {
    /// The fewest words that make a passage.
    #[schemars(range(min = 2))]
    min_words: usize,
    /// The share of words that have to agree.
    #[schemars(range(min = 0.5, max = 1.0))]
    similarity: f64,
}

impl Default for DuplicateText {
    fn default() -> Self {
        Self { min_words: 30, similarity: 0.9 }
    }
}

fn prepare(options: DuplicateText, _: &Origin) -> Result<Check, String> {
    match options {
        DuplicateText { min_words: ..2, .. } => Err("`min-words` has to be at least 2".to_owned()),
        DuplicateText { similarity: 0.5..=1.0, .. } => Ok(Check::Site(Arc::new(options))),
        _ => Err("`similarity` has to be from 0.5 to 1".to_owned()),
    }
}

impl SiteRule for DuplicateText {
    fn check(&self, site: &Site, findings: &mut Vec<Finding>) {
        let wanted: BTreeSet<&Edition> = site.checked_pages().map(|page| &page.about.edition).collect();
        let mut editions: BTreeMap<&Edition, Vec<&SitePage>> = BTreeMap::new();
        let is_compared = |page: &&SitePage| {
            !page.is_excluded && !page.about.is_partial && !site.config.turns_off(NAME, &page.about.path)
        };
        for page in site.pages().filter(|page| wanted.contains(&page.about.edition)).filter(is_compared) {
            editions.entry(&page.about.edition).or_default().push(page);
        }
        let found: Vec<Vec<(Finding, Vec<&SitePage>)>> =
            editions.par_iter().map(|(_, pages)| self.find(pages)).collect();
        // Translations and versions inherit a duplicate, which is mended once, in the main edition.
        let mut reported: FxHashSet<String> = FxHashSet::default();
        for edition in found {
            let common = |page: &&SitePage| page.about.edition.common_path(site.layout().relative(&page.about));
            let with_paths: Vec<(Finding, Vec<String>)> =
                edition.into_iter().map(|(finding, pages)| (finding, pages.iter().map(common).collect())).collect();
            let (inherited, own): (Vec<_>, Vec<_>) =
                with_paths.into_iter().partition(|(_, paths)| paths.iter().any(|path| reported.contains(path)));
            reported.extend(inherited.iter().chain(&own).flat_map(|(_, paths)| paths.iter().cloned()));
            findings.extend(own.into_iter().map(|(finding, _)| finding));
        }
    }
}

impl DuplicateText {
    /// Each repeated passage, with the pages that hold it.
    fn find<'a>(&self, pages: &[&'a SitePage]) -> Vec<(Finding, Vec<&'a SitePage>)> {
        let texts: Vec<&[Token]> = pages.iter().map(|page| page.facts.body.wording.as_slice()).collect();
        let mut copies = Finder { min_words: self.min_words, similarity: self.similarity }.find(&texts);
        let is_in_tab = |(text, words): &(usize, Range<usize>)| texts[*text][words.start].is_in_tab();
        copies.retain(|found| {
            !(found.original.0 == found.copy.0 && is_in_tab(&found.original) && is_in_tab(&found.copy))
        });
        copies.sort_by_key(|found| (found.original.0, found.original.1.start, found.copy.0, found.copy.1.start));
        let place = |(text, words): &(usize, Range<usize>)| {
            pages[*text]
                .facts
                .file
                .place(Span::new(texts[*text][words.start].span().start, texts[*text][words.end - 1].span().end))
        };
        let overlaps = |a: &Copy, b: &Copy| a.original.0 == b.original.0 && b.original.1.start < a.original.1.end;
        let report = |group: &[Copy]| {
            let first = group.iter().min_by_key(|found| (found.copy.0, found.copy.1.start))?;
            let is_muted = |found: &&Copy| {
                pages[found.copy.0]
                    .facts
                    .suppressions
                    .iter()
                    .any(|comment| comment.covers(NAME, place(&found.copy).span.start))
            };
            let shown = group
                .iter()
                .filter(|found| !is_muted(found))
                .min_by_key(|found| (found.copy.0, found.copy.1.start))
                .unwrap_or(first);
            let others = group
                .iter()
                .filter(|found| !std::ptr::eq(*found, shown) && !is_muted(found))
                .map(|found| place(&found.copy));
            let holders = group.iter().map(|found| pages[found.copy.0]).chain([pages[shown.original.0]]).collect();
            Some((describe(shown, place(&shown.copy), place(&shown.original), others), holders))
        };
        copies.chunk_by(overlaps).filter_map(report).collect()
    }
}

fn describe(found: &Copy, copy: Place, original: Place, others: impl Iterator<Item = Place>) -> Finding {
    let opening = original.text().split_whitespace().take(6).collect::<Vec<_>>().join(" ");
    let (words, nearly) = (found.copy.1.len(), if found.is_exact { "" } else { "nearly " });
    let finding =
        Finding::new(copy, format!("the passage {} is {nearly}repeated", crate::text::quoted(&format!("{opening}…"))));
    let finding = finding
        .label(format!("these {words} words"))
        .related(original, "also here")
        .help("keep it in one place and link to it, or move it to a partial")
        .identity(opening);
    others.fold(finding, |finding, other| finding.related(other, "and here"))
}
