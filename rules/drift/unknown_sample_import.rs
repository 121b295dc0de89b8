use std::cell::LazyCell;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::sample_imports::{self, Language, SampleImport};
use crate::packages::own::{Module, OwnPackages};
use crate::page::languages;
use crate::text::{self, quoted};
use crate::{Finding, Rule, Severity, Site, SitePage, Span, suggest};

pub fn rule() -> Rule {
    Rule::site("unknown-sample-import", Severity::Warning, include_str!("unknown_sample_import.md"), check)
}

/// In a page's path or title, or in the heading over a sample, these say that it shows another release on purpose.
const OTHER_RELEASE: [&str; 7] = ["migrat", "upgrad", "breaking", "deprecat", "legacy", "removed", "what's new"];
/// On a sample's opening line or in its comments, so do these words.
const OTHER_STATE: [&str; 11] =
    ["before", "old", "previously", "deprecated", "diff", "del", "bad", "wrong", "incorrect", "invalid", "errors"];
const PLACEHOLDERS: [&str; 7] = ["my", "your", "some", "foo", "bar", "xxx", "example"];

fn check(site: &Site, findings: &mut Vec<Finding>) {
    let packages = LazyCell::new(|| OwnPackages::find(&site.files));
    let mut imports: FxHashMap<(Language, &str), Vec<(&SitePage, SampleImport)>> = FxHashMap::default();
    for page in site.checked_pages().filter(|page| !page.facts.body.regions.samples.is_empty() && is_current(page)) {
        let source = page.text();
        for sample in &page.facts.body.regions.samples {
            let Some(language) = language_of(&source[sample.language]).filter(|_| !packages.is_empty()) else {
                continue;
            };
            for import in sample_imports::of(source, sample.code, language) {
                imports.entry((language, &source[import.module])).or_default().push((page, import));
            }
        }
    }
    if imports.is_empty() {
        return;
    }
    let packages = &*packages;
    findings.par_extend(imports.into_par_iter().flat_map_iter(|((language, specifier), uses)| {
        let module = match language {
            Language::Script => packages.script_module(specifier),
            Language::Python => packages.python_module(specifier),
        };
        let offered = LazyCell::new(|| suggest::Index::new(module.offered()));
        let did_you_mean = |written: &str| offered.nearest(written).map(|nearest| nearest.question());
        let faults = uses.iter().flat_map(|(page, import)| faults(page, import, &module, &did_you_mean));
        faults.collect::<Vec<_>>()
    }));
}

fn language_of(name: &str) -> Option<Language> {
    match (languages::family(name), name) {
        (Some("js"), _) | (_, "vue" | "svelte" | "astro" | "mdx") => Some(Language::Script),
        (_, "py" | "python") => Some(Language::Python),
        _ => None,
    }
}

fn is_current(page: &SitePage) -> bool {
    let title = page.facts.frontmatter.text("title").unwrap_or_default();
    page.about.edition.version.is_empty()
        && !page.about.is_record()
        && ![page.path(), title].into_iter().any(speaks_of_other_release)
}

fn speaks_of_other_release(text: &str) -> bool {
    let text = text.to_ascii_lowercase();
    OTHER_RELEASE.iter().any(|word| text.contains(word))
}

fn faults(
    page: &SitePage,
    import: &SampleImport,
    module: &Module,
    did_you_mean: &dyn Fn(&str) -> Option<String>,
) -> Vec<Finding> {
    let (source, mut found) = (page.text(), Vec::new());
    let specifier = &source[import.module];
    match module {
        Module::Unknown => {}
        // A bundler may make up a module that is imported only for its effect.
        Module::Missing { .. } if !source[import.statement.start..import.module.start].contains("from") => {}
        Module::Missing { .. } => {
            let finding = page.finding(import.module, format!("this repository has no module {}", quoted(specifier)));
            let help = did_you_mean(specifier).unwrap_or_else(|| "import from where it is now".to_owned());
            found.push(finding.label("not found").help(help));
        }
        Module::Found { file, names } => {
            for span in import.names.iter().filter(|span| !names.contains(&source[**span])) {
                let help = did_you_mean(&source[*span]).unwrap_or_else(|| format!("see what `{file}` has now"));
                let message = format!("{} does not export {}", quoted(specifier), quoted(&source[*span]));
                found.push(page.finding(*span, message).label("not found").help(help));
            }
        }
    }
    found.retain(|finding| !is_placeholder(finding.place.text()) && !shows_other_state(page, import.statement));
    found
}

/// `MyPlugin`, `your_module`, `kite/<name>`
fn is_placeholder(written: &str) -> bool {
    let starts_with = |part: &str, word: &str| {
        part.split_at_checked(word.len())
            .is_some_and(|(start, rest)| start.eq_ignore_ascii_case(word) && !rest.starts_with(char::is_lowercase))
    };
    written.contains(['<', '{', '[', '*', '…', ' '])
        || written.contains("...")
        || written.split(['/', '.']).any(|part| PLACEHOLDERS.iter().any(|word| starts_with(part, word)))
}

/// Whether the sample says that this import is not how things are today.
fn shows_other_state(page: &SitePage, statement: Span) -> bool {
    let (source, body) = (page.text(), &page.facts.body);
    let Some(sample) = body.regions.sample_at(statement.start) else { return false };
    let has_word = |text: &str| {
        let mut words = text.split(|c: char| !c.is_alphanumeric());
        text.contains('❌') || words.any(|word| OTHER_STATE.iter().any(|other| other.eq_ignore_ascii_case(word)))
    };
    let up_to_it = &source[sample.code.start..text::line_at(source, statement.end).end];
    let mut comments = up_to_it.lines().filter_map(|line| Some(line.split_once("//").or(line.split_once("# "))?.1));
    let heading = body.anchors.0.iter().map(|(span, _)| *span).filter(|span| span.start < sample.code.start).max();
    has_word(&source[sample.meta])
        || comments.any(|comment| has_word(comment) || comment.contains("[!code --") || comment.contains("diff-remove"))
        || heading.is_some_and(|span| speaks_of_other_release(&source[text::line_at(source, span.start)]))
}
