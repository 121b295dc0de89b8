use std::cell::OnceCell;
use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};
use schemars::JsonSchema;
use serde::Deserialize;

use crate::page::languages::{self, Highlighter, Library, Support};
use crate::proof::{self, Opening, Reason, Verdict};
use crate::text::{Place, alternatives, quoted};
use crate::{Finding, Rule, Safety, Severity, Site, SitePage, SiteRule, Span, suggest};

const NAME: &str = "unknown-fence-language";

pub fn rule() -> Rule {
    Rule::site_with_options::<UnknownFenceLanguage>(NAME, Severity::Warning, include_str!("unknown_fence_language.md"))
}

#[derive(Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
struct UnknownFenceLanguage {
    /// Languages that the site adds to its highlighter.
    extra: Vec<String>,
    /// If set, the only languages that pages may use.
    allowed: Vec<String>,
}

enum Fault {
    Unknown { message: String, help: String, fix: Option<(Safety, String)>, verdict: Verdict },
    NotLoaded { id: &'static str, setting: &'static str },
}

impl SiteRule for UnknownFenceLanguage {
    fn check(&self, site: &Site, findings: &mut Vec<Finding>) {
        let mut faults: FxHashMap<&str, Option<Fault>> = FxHashMap::default();
        let used = OnceCell::new();
        for (page, span) in site.checked_pages().flat_map(languages_in) {
            let name = &page.text()[span];
            match faults.entry(name).or_insert_with(|| self.judge(site, name, &used)) {
                None | Some(Fault::NotLoaded { .. }) => {}
                Some(Fault::Unknown { message, help, fix, verdict }) => {
                    let stops_build = verdict.is_proven() && stops_build(site, name);
                    let label = if stops_build { "the build stops here" } else { "shown without highlighting" };
                    let finding = Finding {
                        own_severity: stops_build.then_some(Severity::Error),
                        ..page.finding(span, message.as_str())
                    };
                    let finding = finding.label(label).help(help.as_str()).advice_if(fix.is_none() && !stops_build);
                    let finding = fix
                        .iter()
                        .fold(finding, |finding, (safety, known)| finding.replace_with(*safety, known.as_str()));
                    findings.push(finding.group(name).judged(verdict.clone()));
                }
            }
        }
        if !faults.values().any(|fault| matches!(fault, Some(Fault::NotLoaded { .. }))) {
            return;
        }
        // One line in the site's config mends them all, on the pages that were not asked about too.
        let mut not_loaded: BTreeMap<(&str, &str), Vec<Place>> = BTreeMap::new();
        for (page, span) in site.pages.parsed().filter(|page| !page.is_excluded).flat_map(languages_in) {
            let name = &page.text()[span];
            if let Some(Fault::NotLoaded { id, setting }) =
                faults.entry(name).or_insert_with(|| self.judge(site, name, &used))
            {
                not_loaded.entry((id, setting)).or_default().push(page.facts.file.place(span));
            }
        }
        for ((id, setting), places) in not_loaded {
            let finding = Finding::new(
                places[0].clone(),
                format!("the site does not load the language {}", quoted(places[0].text())),
            )
            .label("shown without highlighting");
            let finding = finding.help(format!("add `{id}` to `{setting}`")).identity(id);
            findings
                .push(places[1..].iter().fold(finding, |finding, other| finding.related(other.clone(), "also here")));
        }
    }
}

impl UnknownFenceLanguage {
    fn judge<'a>(&self, site: &'a Site, name: &str, used: &OnceCell<FxHashSet<&'a str>>) -> Option<Fault> {
        let highlighter = &site.profile().highlighter;
        let (listed, is_restricted) =
            (self.extra.iter().chain(&self.allowed).map(String::as_str), !self.allowed.is_empty());
        let (message, mut known) = match highlighter.judge(name) {
            _ if listed.clone().any(|listed| listed == name) => return None,
            _ if is_restricted => (format!("the language {} is not among those allowed", quoted(name)), Vec::new()),
            Support::Known => return None,
            Support::NotLoaded { id, setting } => return Some(Fault::NotLoaded { id, setting }),
            Support::Unknown => (format!("the highlighter has no language {}", quoted(name)), highlighter.names()),
        };
        known.retain(|known| matches!(highlighter.judge(known), Support::Known));
        known.extend(listed.clone());
        let same_case = known.iter().copied().find(|known| known.eq_ignore_ascii_case(name));
        let synonym = || highlighter.synonyms(name).into_iter().find(|synonym| known.contains(synonym));
        let used = used.get_or_init(|| used_languages(site));
        // Among hundreds of rare languages, one is near almost any name.
        let is_likely = |known: &&str| {
            languages::family(known).is_some() || used.contains(known) || listed.clone().any(|listed| listed == *known)
        };
        let mended = || {
            let nearest = suggest::sure(name, known.iter().copied().filter(is_likely))?;
            (!is_real_language(name)).then_some(nearest.name)
        };
        let fix = match same_case {
            Some(known) => Some((Safety::Safe, known)),
            None => synonym().or_else(mended).map(|known| (Safety::Unsafe, known)),
        };
        // Under a highlighter that is not known, only a near-miss shows anything.
        let any_name = Opening::makes(
            (),
            Reason::new("languages that the highlighter may have", "rules.unknown-fence-language.allowed"),
        );
        let is_near_miss = fix.is_some_and(|(safety, known)| {
            highlighter.openings.is_empty() || (safety == Safety::Unsafe && Some(known) != synonym())
        });
        let is_open = highlighter.library == Library::Either && !is_near_miss;
        let verdict =
            proof::judge(highlighter.openings.iter().chain(is_open.then_some(&any_name)), |()| !is_restricted);
        let help = match fix {
            Some((_, known)) => suggest::did_you_mean(known),
            None if is_restricted => format!("write {}", alternatives(&self.allowed)),
            None => {
                "write a language that it has, or `text`; if the site adds this one, list it in this rule's `extra`"
                    .to_owned()
            }
        };
        Some(Fault::Unknown { message, help, fix: fix.map(|(safety, known)| (safety, known.to_owned())), verdict })
    }
}

fn languages_in(page: &SitePage) -> impl Iterator<Item = (&SitePage, Span)> {
    page.facts.body.languages.iter().map(move |span| (page, *span))
}

fn used_languages(site: &Site) -> FxHashSet<&str> {
    site.pages.parsed().flat_map(languages_in).map(|(page, span)| &page.text()[span]).collect()
}

fn stops_build(site: &Site, name: &str) -> bool {
    let profile = site.profile();
    profile.rejects_unknown_languages && matches!(profile.highlighter.judge(name), Support::Unknown)
}

/// Whether some highlighter has this name, or it is a language or format whose name is near a common one.
fn is_real_language(name: &str) -> bool {
    const LOOK_ALIKES: [&str; 6] = ["graphqls", "jsonp", "javac", "jsonb", "jsonld", "pycon"];
    LOOK_ALIKES.contains(&name) || matches!(Highlighter::default().judge(name), Support::Known)
}
