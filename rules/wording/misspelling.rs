use schemars::JsonSchema;
use serde::Deserialize;

use super::{comments, dictionary};
use crate::page::prose::{BlockKind, GAP};
use crate::page::words::{self, Word};
use crate::text::alternatives;
use crate::{Finding, Page, PageRule, Rule, Safety, Severity, Span};

pub fn rule() -> Rule {
    Rule::page_with_options::<Misspelling>("misspelling", Severity::Warning, include_str!("misspelling.md"))
}

#[derive(Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
struct Misspelling {
    /// Words that are right as they are.
    allow: Vec<String>,
}

/// Spellings that the dictionary corrects but that other dictionaries, or programmers, accept.
const VARIANTS: [&str; 9] =
    ["writables", "writeable", "cachable", "unparseable", "useable", "referer", "overrideable", "performant", "ser"];

const SHORT_SLIPS: [&str; 6] = ["teh", "hte", "adn", "taht", "wiht", "wich"];

impl PageRule for Misspelling {
    fn check(&self, page: &Page, findings: &mut Vec<Finding>) {
        let Some(prose) = page.english_prose() else { return };
        for word in prose.words.iter().map(|word| words::without_possessive(prose.text(), *word)) {
            let written = prose.word(word);
            if let Some(corrections) = corrections(written)
                && !is_name(page, word)
                && !is_fragment(page, word)
            {
                findings.extend(self.report(page, written, prose.span(word.range()), &corrections));
            }
        }
        self.check_comments(page, findings);
    }
}

impl Misspelling {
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
                if !is_name && !is_short && !is_used_in_code(page, written, span) {
                    findings.extend(self.report(page, written, span, &corrections));
                }
            }
        }
    }

    fn report(&self, page: &Page, written: &str, span: Span, corrections: &[&str]) -> Option<Finding> {
        // A short word that the page uses again and again is one of its terms.
        let is_term = || written.len() <= 5 && page.text().matches(written).nth(2).is_some();
        if is_term()
            || VARIANTS.contains(&written.to_lowercase().as_str())
            || page.profile.own_names.contains(&written.to_lowercase())
            || self.allow.iter().any(|allowed| allowed.eq_ignore_ascii_case(written))
            || !page.is_english()
        {
            return None;
        }
        let is_capitalized = written.starts_with(char::is_uppercase);
        let recased = |correction: &&str| {
            if is_capitalized { correction[..1].to_uppercase() + &correction[1..] } else { (*correction).to_owned() }
        };
        let corrections: Vec<String> =
            corrections.iter().filter(|correction| correction.is_char_boundary(1)).map(recased).collect();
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
fn is_name(page: &Page, word: Word) -> bool {
    let (prose, written) = (page.prose(), page.prose().word(word));
    if written.chars().skip(1).any(char::is_uppercase) {
        return true;
    }
    if !written.starts_with(char::is_uppercase) {
        return false;
    }
    let (before, after) = prose.around(word.range());
    let starts_sentence = before.trim_end_matches(' ').ends_with(['.', '!', '?', ':', '\n']) || before.is_empty();
    let block = prose.blocks.partition_point(|block| block.span.end < word.range().end);
    let is_in_heading = prose.blocks.get(block).is_some_and(|block| block.kind == BlockKind::Heading);
    let is_plain_word = (starts_sentence && after.starts_with(' ') && !after[1..].starts_with(char::is_uppercase))
        || (is_in_heading && written.len() > 5);
    !is_plain_word || page.text().matches(written).nth(1).is_some()
}

/// "mis-click", "`fetch`ed", "(un)install"
fn is_fragment(page: &Page, word: Word) -> bool {
    let (before, after) = page.prose().around(word.range());
    before.ends_with([GAP, '/', '.', ')', ']', '#', ':'])
        || after.starts_with([GAP, '/', '(', '['])
        || (word.range().len() <= 4 && (after.starts_with('-') || before.ends_with('-')))
}

/// Whether a comment's word at `span` is a name in the code near it.
fn is_used_in_code(page: &Page, written: &str, span: Span) -> bool {
    const REACH: usize = 1_000;
    let near = &page.text()[Span::new(span.start.saturating_sub(REACH), span.end + REACH)];
    near.match_indices(written).any(|(at, _)| {
        let (before, after) = (&near[..at], &near[at + written.len()..]);
        before.ends_with(['`', '.', '(', '"', '\''])
            || after.trim_start_matches(' ').starts_with(['=', ':', ';'])
            || after.starts_with('(')
    })
}
