use schemars::JsonSchema;
use serde::Deserialize;
use unicase::UniCase;

use crate::page::prose::{BlockKind, GAP};
use crate::page::words::Word;
use crate::text::alternatives;
use crate::{Finding, Page, PageRule, Rule, Safety, Severity};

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

impl PageRule for Misspelling {
    fn check(&self, page: &Page, findings: &mut Vec<Finding>) {
        let Some(prose) = page.english_prose() else { return };
        // Most two-letter entries are abbreviations in technical writing.
        for word in prose.words.iter().filter(|word| word.range().len() > 2) {
            if let Some(corrections) =
                typos_dict::WORD.find(&UniCase::new(prose.word(*word))).filter(|corrections| !corrections.is_empty())
            {
                findings.extend(self.report(page, *word, corrections));
            }
        }
    }
}

impl Misspelling {
    fn report(&self, page: &Page, word: Word, corrections: &[&str]) -> Option<Finding> {
        let (prose, written) = (page.prose(), page.prose().word(word));
        let (before, after) = (&prose.text()[..word.range().start], &prose.text()[word.range().end..]);
        let is_capitalized = written.starts_with(char::is_uppercase);
        let starts_sentence = before.trim_end_matches(' ').ends_with(['.', '!', '?', ':', '\n']) || before.is_empty();
        // With a capital it is more often a name than a slip, unless its place explains the capital.
        let is_repeated = || page.text().matches(written).nth(1).is_some();
        let is_in_heading = || {
            let block = prose.blocks.partition_point(|block| block.span.end < word.range().end);
            prose.blocks.get(block).is_some_and(|block| block.kind == BlockKind::Heading)
        };
        let is_plain_word = || {
            (starts_sentence && after.starts_with(' ') && !after[1..].starts_with(char::is_uppercase))
                || (is_in_heading() && written.len() > 5)
        };
        let is_name =
            written.chars().skip(1).any(char::is_uppercase) || (is_capitalized && (!is_plain_word() || is_repeated()));
        // "mis-click", "`fetch`ed", "(un)install"
        let is_fragment = before.ends_with([GAP, '/', '.', ')', ']', '#', ':'])
            || after.starts_with([GAP, '/', '(', '['])
            || (written.len() <= 4 && (after.starts_with('-') || before.ends_with('-')));
        // A short word that the page uses again and again is one of its terms.
        let is_term = || written.len() <= 5 && page.text().matches(written).nth(2).is_some();
        if is_name
            || is_fragment
            || is_term()
            || VARIANTS.contains(&written.to_lowercase().as_str())
            || page.profile.own_names.contains(&written.to_lowercase())
            || self.allow.iter().any(|allowed| allowed.eq_ignore_ascii_case(written))
            || !page.is_english()
        {
            return None;
        }
        let recased = |correction: &&str| {
            if is_capitalized { correction[..1].to_uppercase() + &correction[1..] } else { (*correction).to_owned() }
        };
        let corrections: Vec<String> =
            corrections.iter().filter(|correction| correction.is_char_boundary(1)).map(recased).collect();
        let span = prose.span(word.range());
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
