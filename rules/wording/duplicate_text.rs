use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use schemars::JsonSchema;
use serde::Deserialize;

use super::passages::{Copy, Finder};
use crate::page::anchors::Anchor;
use crate::page::edition::Edition;
use crate::page::facts::Token;
use crate::rule::{Check, ConfigHome};
use crate::text::{Place, quoted};
use crate::{Finding, Rule, Severity, Site, SitePage, SiteRule, Span, path};

pub const NAME: &str = "duplicate-text";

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

fn prepare(options: DuplicateText, _: &ConfigHome) -> Result<Check, String> {
    match options {
        DuplicateText { min_words: ..2, .. } => Err("`min-words` has to be at least 2".to_owned()),
        DuplicateText { similarity: 0.5..=1.0, .. } => Ok(Check::Site(Arc::new(options))),
        _ => Err("`similarity` has to be from 0.5 to 1".to_owned()),
    }
}

impl SiteRule for DuplicateText {
    fn check(&self, site: &Site, findings: &mut Vec<Finding>) {
        let is_original = |page: &&SitePage| site.layout().is_original(&page.about);
        let Some(last) = site.checked_pages().filter(is_original).map(|page| &page.about.edition).max() else { return };
        let is_compared = |page: &&SitePage| {
            page.about.edition <= *last
                && is_original(page)
                && !page.is_excluded
                && page.hosts.is_empty()
                && !is_about_one_release(page)
                && site.is_edited_by_hand(page)
                && !site.settings.turns_off(NAME, &page.about.path)
        };
        let mut editions: BTreeMap<&Edition, Vec<&SitePage>> = BTreeMap::new();
        for page in site.pages().filter(is_compared) {
            editions.entry(&page.about.edition).or_default().push(page);
        }
        // Versions inherit a duplicate, which is reported in the first that has it.
        let mut reported: FxHashSet<String> = FxHashSet::default();
        for edition in editions.par_iter().map(|(_, pages)| self.find(pages)).collect::<Vec<_>>() {
            let mut holders = Vec::new();
            for (finding, pages) in edition {
                let paths: Vec<String> = pages.iter().map(|page| site.layout().common_path(&page.about)).collect();
                findings.extend(paths.iter().all(|path| !reported.contains(path)).then_some(finding));
                holders.extend(paths);
            }
            reported.extend(holders);
        }
    }
}

/// Like posts and changelogs, the guides to one release stand alone, and are not kept up to date.
fn is_about_one_release(page: &SitePage) -> bool {
    let is_release = |name: &str| {
        name.strip_prefix(['v', 'V']).is_some_and(|number| number.starts_with(|c: char| c.is_ascii_digit()))
    };
    path::stem(page.path()).split(['-', '_']).next_back().is_some_and(is_release)
}

/// Pages with much the same headings are one guide told for several products, and each is read alone.
fn share_an_outline(first: &SitePage, second: &SitePage) -> bool {
    fn headings(page: &SitePage) -> FxHashSet<&str> {
        let anchors = page.facts.body.anchors.0.iter();
        anchors
            .filter_map(|(_, anchor)| match anchor {
                Anchor::Counted(slug, _) => Some(slug.as_str()),
                Anchor::Heading(heading) => Some(heading.text.as_str()),
                _ => None,
            })
            .collect()
    }
    let (first, second) = (headings(first), headings(second));
    let shared = first.intersection(&second).count();
    shared >= 2 && shared * 3 >= first.len().min(second.len())
}

/// Two passages that name different things say different things, however alike the words around the names.
fn differ_in_names(first: &str, second: &str) -> bool {
    fn names(passage: &str) -> FxHashSet<&str> {
        let words = passage.split_whitespace();
        let inside_sentences =
            words.clone().zip(words.skip(1)).filter(|(before, _)| !before.ends_with(['.', '!', '?', ':', ']']));
        let words = inside_sentences.map(|(_, word)| {
            word.split("](").next().unwrap_or(word).trim_matches(|c: char| !c.is_alphanumeric() && c != '`')
        });
        words.filter(|word| word.starts_with('`') || word.starts_with(char::is_uppercase)).collect()
    }
    let (first, second) = (names(first), names(second));
    !first.is_subset(&second) && !second.is_subset(&first)
}

type Stretch = (usize, Range<usize>);

impl DuplicateText {
    /// Each repeated passage, with the pages that hold it.
    fn find<'a>(&self, pages: &[&'a SitePage]) -> Vec<(Finding, Vec<&'a SitePage>)> {
        let texts: Vec<&[Token]> = pages.iter().map(|page| page.facts.body.wording.as_slice()).collect();
        let mut copies = Finder { min_words: self.min_words, similarity: self.similarity }.find(&texts);
        let is_in_tab = |(text, words): &Stretch| texts[*text][words.start].is_in_tab();
        copies.retain(|found| {
            !(found.original.0 == found.copy.0 && is_in_tab(&found.original) && is_in_tab(&found.copy))
        });
        let place = |(text, words): &Stretch| {
            pages[*text]
                .facts
                .file
                .place(Span::new(texts[*text][words.start].span().start, texts[*text][words.end - 1].span().end))
        };
        let mut parallel: FxHashMap<(usize, usize), bool> = FxHashMap::default();
        copies.retain(|found| {
            let (first, second) = (found.original.0, found.copy.0);
            let is_from_template = first != second
                && *parallel.entry((first, second)).or_insert_with(|| share_an_outline(pages[first], pages[second]));
            !is_from_template
                && (found.is_exact || !differ_in_names(place(&found.original).text(), place(&found.copy).text()))
        });
        let is_muted = |found: &Copy| pages[found.copy.0].suppresses(NAME, place(&found.copy).span.start);
        // Pasted twice, a passage follows itself.
        let is_slip = |Copy { original, copy, is_exact }: &Copy| {
            let between = || Span::new(place(original).span.end, place(copy).span.start);
            *is_exact && original.0 == copy.0 && !pages[copy.0].text()[between()].contains(char::is_alphabetic)
        };
        let report = |group: Vec<&Copy>| {
            let shown = *group.iter().find(|found| !is_muted(found)).or(group.first())?;
            let others = group
                .iter()
                .filter(|found| !std::ptr::eq(**found, shown) && !is_muted(found))
                .map(|found| place(&found.copy));
            let holders = group.iter().map(|found| pages[found.copy.0]).chain([pages[shown.original.0]]).collect();
            let finding = describe(shown, place(&shown.copy), place(&shown.original), others);
            Some((finding.advice_if(!is_slip(shown)), holders))
        };
        group_by_passage(&copies).into_iter().filter_map(report).collect()
    }
}

/// A copy belongs with those whose original it shares, and with the one that it is a copy of.
fn group_by_passage(copies: &[Copy]) -> Vec<Vec<&Copy>> {
    let mut groups: Vec<Vec<&Copy>> = Vec::new();
    // By text and first word: the end, and the group.
    let mut known: BTreeMap<(usize, usize), (usize, usize)> = BTreeMap::new();
    for found in copies {
        let (text, words) = &found.original;
        let nearest = known.range((*text, 0)..(*text, words.end)).next_back();
        let group = nearest.filter(|(_, (end, _))| *end > words.start).map_or(groups.len(), |(_, (_, group))| *group);
        groups.resize_with(groups.len().max(group + 1), Vec::new);
        groups[group].push(found);
        known.entry((*text, words.start)).or_insert((words.end, group));
        known.insert((found.copy.0, found.copy.1.start), (found.copy.1.end, group));
    }
    groups
}

fn describe(found: &Copy, copy: Place, original: Place, others: impl Iterator<Item = Place>) -> Finding {
    let opening = |passage: &Place| {
        let plain = |word: &str| word.split("](").next().unwrap_or_default().replace(['*', '`', '[', ']'], "");
        let words = passage
            .text()
            .split_whitespace()
            .map(plain)
            .filter(|word| word.contains(char::is_alphanumeric) && !word.contains(['<', '=']));
        words.take(6).collect::<Vec<_>>().join(" ")
    };
    let (identity, opening) = (opening(&original), opening(&copy));
    let nearly = if found.is_exact { "" } else { "nearly " };
    let finding = Finding::new(copy, format!("the passage {} is {nearly}repeated", quoted(&format!("{opening}…"))));
    let finding = finding.label(format!("these {} words", found.copy.1.len())).related(original, "also here");
    let finding = finding.help("keep it in one place and link to it, or move it to a partial").identity(identity);
    others.fold(finding, |finding, other| finding.related(other, "and here"))
}
