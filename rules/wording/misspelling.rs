use std::cell::LazyCell;
use std::sync::Arc;

use rustc_hash::FxHashSet;
use schemars::JsonSchema;
use serde::Deserialize;

use super::rare_words::{self, Suspect};
use super::{code_names, comments, dictionary};
use crate::mdast::{self, Node};
use crate::page::profile::Profile;
use crate::page::prose::{BlockKind, GAP, Prose};
use crate::page::words::{self, Word};
use crate::rule::Check;
use crate::text::{self, alternatives, quoted};
use crate::{Finding, Page, PageRule, Rule, Safety, Severity, Site, SiteRule, Span};

const NAME: &str = "misspelling";

pub fn rule() -> Rule {
    Rule::with_options(NAME, Severity::Warning, include_str!("misspelling.md"), |options: Misspelling, _| {
        let check = Arc::new(options);
        Ok(Check::Both(check.clone(), check))
    })
}

#[derive(Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
struct Misspelling {
    /// Words that are right as they are.
    allow: Vec<String>,
}

/// Spellings that the dictionary corrects but that other dictionaries, or programmers, accept.
const VARIANTS: [&str; 10] = [
    "writables",
    "writeable",
    "cachable",
    "focusses",
    "unparseable",
    "useable",
    "referer",
    "overrideable",
    "performant",
    "ser",
];

/// A name of this many letters is hardly ever a known slip too.
const LONG_WORD: usize = 9;

const KINDS_OF_NAME: [&str; 8] = ["prop", "property", "option", "attribute", "parameter", "flag", "method", "function"];

const SHORT_SLIPS: [&str; 6] = ["teh", "hte", "adn", "taht", "wiht", "wich"];

impl PageRule for Misspelling {
    fn check(&self, page: &Page, findings: &mut Vec<Finding>) {
        for prose in page.english_prose_and_captions() {
            self.check_prose(page, prose, findings);
        }
        if page.about.edition.is_english {
            self.check_comments(page, findings);
        }
    }
}

impl SiteRule for Misspelling {
    fn check(&self, site: &Site, findings: &mut Vec<Finding>) {
        let is_new = |Suspect { page, span, .. }: &Suspect| {
            let is_reported = |finding: &Finding| &*finding.rule == NAME && finding.place.span.start == span.start;
            !self.accepts(site.profile(), &page.text()[*span]) && !page.facts.findings.iter().any(is_reported)
        };
        findings.extend(rare_words::suspects(site).into_iter().filter(is_new).map(describe));
    }
}

fn describe(Suspect { page, span, meant, name }: Suspect) -> Finding {
    let written = &page.text()[span];
    let meant = words::cased_like(written, &meant);
    let message = match name.filter(|name| *name != span) {
        Some(name) => format!("`{written}` in {} looks misspelt", quoted(&page.text()[name])),
        None => format!("`{written}` looks misspelt"),
    };
    let finding = page.finding(span, message).label("in no dictionary");
    let finding = finding.help(format!("write `{meant}`, as the site does elsewhere")).advice();
    // In code, the name may have to stay as the program spells it.
    if name.is_some() { finding } else { finding.replace_with(Safety::Unsafe, meant) }
}

impl Misspelling {
    fn accepts(&self, profile: &Profile, written: &str) -> bool {
        let word = written.to_lowercase();
        VARIANTS.contains(&word.as_str())
            || profile.own_names.contains(&word)
            || self.allow.iter().any(|allowed| allowed.eq_ignore_ascii_case(written))
    }

    fn check_prose(&self, page: &Page, prose: &Prose, findings: &mut Vec<Finding>) {
        let in_urls = LazyCell::new(|| words_in_urls(page));
        for word in prose.words.iter().map(|word| words::without_possessive(prose.text(), *word)) {
            let Some(corrections) = corrections(prose.word(word)) else { continue };
            let (written, span) = (prose.word(word), prose.span(word.range()));
            // A link's text that a URL spells the same way is a name, or quotes one.
            let is_quoted = is_link_text(prose, word) && in_urls.contains(&written.to_lowercase());
            if !is_name(page, prose, word)
                && !is_fragment(prose, word)
                && !is_quoted
                && !is_called_a_name(page, prose, word)
            {
                findings.extend(self.report(page, written, span, &corrections));
            }
        }
    }

    fn check_comments(&self, page: &Page, findings: &mut Vec<Finding>) {
        let source = page.text();
        for comment in page.fences.iter().flat_map(|fence| comments::of(source, fence)) {
            for span in comments::words(source, comment) {
                let written = &source[span];
                let Some(corrections) = corrections(written) else { continue };
                let is_first = || !source[comment.start..span.start].contains(char::is_alphabetic);
                let is_name = written[1..].contains(char::is_uppercase)
                    || (written.starts_with(char::is_uppercase) && !is_first());
                // Comments are terse, and a short word in one is often an abbreviation or a variable.
                let is_short = written.len() <= 4 && !SHORT_SLIPS.contains(&written);
                if !is_name && !is_short && !code_names::is_near(page, written, span) {
                    findings.extend(self.report(page, written, span, &corrections));
                }
            }
        }
    }

    fn report(&self, page: &Page, written: &str, span: Span, corrections: &[&str]) -> Option<Finding> {
        // A short word that the page uses again and again is one of its terms.
        let is_term = || written.len() <= 5 && page.text().matches(written).nth(2).is_some();
        if is_term() || self.accepts(page.profile, written) || !page.is_english() {
            return None;
        }
        let corrections: Vec<String> =
            corrections.iter().map(|correction| words::cased_like(written, correction)).collect();
        let finding = page
            .finding(span, format!("`{written}` is misspelt"))
            .label("not a word")
            .help(format!("write {}", alternatives(&corrections)));
        Some(match &corrections[..] {
            [only] if page.text()[span] == *written => finding.replace_with(Safety::Unsafe, only),
            _ => finding,
        })
    }
}

fn corrections(word: &str) -> Option<Vec<&'static str>> {
    // Most two-letter entries are abbreviations in technical writing.
    if word.len() <= 2 { None } else { dictionary::corrections(word) }
}

/// With a capital it is more often a name than a slip, unless its place explains the capital.
fn is_name(page: &Page, prose: &Prose, word: Word) -> bool {
    let written = prose.word(word);
    if written.chars().skip(1).any(char::is_uppercase) {
        return true;
    }
    if !written.starts_with(char::is_uppercase) {
        return false;
    }
    let (before, after) = prose.around(word.range());
    let starts_sentence = before.trim_end_matches(' ').ends_with(['.', '!', '?', ':', '\n']) || before.is_empty();
    let block = prose.blocks.partition_point(|block| block.span.end < word.range().end);
    let is_in_heading =
        prose.blocks.get(block).is_some_and(|block| matches!(block.kind, BlockKind::Heading | BlockKind::Caption));
    let is_plain_word = (starts_sentence && after.starts_with(' ') && !after[1..].starts_with(char::is_uppercase))
        || (is_in_heading && written.len() > 5)
        || written.len() >= LONG_WORD;
    !is_plain_word || page.text().matches(written).nth(1).is_some()
}

/// "mis-click", "`fetch`ed", "(un)install"
fn is_fragment(prose: &Prose, word: Word) -> bool {
    let (before, after) = prose.around(word.range());
    before.ends_with([GAP, '/', '.', ')', ']', '#', ':'])
        || after.starts_with([GAP, '/', '(', '['])
        || (word.range().len() <= 4 && (after.starts_with('-') || before.ends_with('-')))
}

/// "the collapsable prop", on a page that has it again.
fn is_called_a_name(page: &Page, prose: &Prose, word: Word) -> bool {
    let after = prose.text()[word.range().end..].strip_prefix(' ').unwrap_or_default();
    after.split([' ', ',', '.', '\n']).next().is_some_and(|next| KINDS_OF_NAME.contains(&next))
        && page.text().matches(prose.word(word)).nth(1).is_some()
}

fn is_link_text(prose: &Prose, word: Word) -> bool {
    text::holding(&prose.link_texts, |span| *span, word.range().start).is_some()
}

/// In lower case. An anchor is left out, since it only repeats the slip of its heading.
fn words_in_urls(page: &Page) -> FxHashSet<String> {
    let urls = page.markup.iter().filter_map(|node| match node {
        Node::Link(mdast::Link { url, .. }) | Node::Definition(mdast::Definition { url, .. }) => url.split('#').next(),
        _ => None,
    });
    let words = urls.filter(|url| url.contains("://")).flat_map(|url| url.split(|c: char| !c.is_alphabetic()));
    words.map(str::to_lowercase).collect()
}
