use schemars::JsonSchema;
use serde::Deserialize;

use super::{code_names, dictionary};
use crate::page::prose::{BlockKind, GAP};
use crate::page::words::{self, Word};
use crate::{Finding, Page, PageRule, Rule, Safety, Severity, Span};

pub fn rule() -> Rule {
    Rule::page_with_options::<RepeatedWord>("repeated-word", Severity::Warning, include_str!("repeated_word.md"))
}

#[derive(Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
struct RepeatedWord {
    /// Words that may stand twice in a row.
    allow: Vec<String>,
}

/// Good English has each of these twice in a row: "log in in a tab", "what it is is", "turn it on on Linux".
const GRAMMATICAL: [&str; 13] =
    ["that", "had", "in", "on", "is", "do", "does", "did", "out", "up", "off", "over", "her"];
/// Doubled for emphasis.
const EMPHATIC: [&str; 16] = [
    "very", "many", "much", "so", "no", "yes", "really", "long", "far", "big", "sweet", "well", "bye", "blah", "ha",
    "etc",
];
/// Twice in a row, these are a slip, but for what `may_be_meant` finds.
const FUNCTION_WORDS: [&str; 22] = [
    "the", "a", "an", "and", "or", "of", "to", "for", "with", "from", "are", "be", "was", "were", "has", "have",
    "your", "their", "its", "as", "at", "if",
];
/// These can end a clause, and the sentence can go on with the same word.
const ENDS_A_CLAUSE: [&str; 13] =
    ["of", "to", "for", "with", "from", "at", "as", "are", "be", "was", "were", "has", "have"];
const OPENS_A_CLAUSE: [&str; 8] = ["you", "we", "they", "it", "i", "that", "which", "to"];
const QUESTION_WORDS: [&str; 5] = ["what", "whatever", "where", "who", "which"];
/// After these, `a` can be a key or a name.
const BEFORE_A_LETTER: [&str; 14] = [
    "press", "pressing", "hit", "hitting", "tap", "type", "typing", "key", "letter", "variable", "option", "column",
    "give", "assign",
];

/// Whether the sentence so far gives the pair a reading: "press a a second time", "the page you link to to log in".
fn may_be_meant(word: &str, before: &str) -> bool {
    // A bounded look back keeps an endless sentence linear.
    let before = &before[before.char_indices().rev().nth(200).map_or(0, |(at, _)| at)..];
    let sentence = before.rsplit(['.', '!', '?', '\n']).next().unwrap_or(before);
    let words: Vec<&str> = sentence.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty()).collect();
    let is_in = |list: &[&str], word: &str| list.iter().any(|listed| listed.eq_ignore_ascii_case(word));
    match word {
        "a" => words.last().is_some_and(|last| is_in(&BEFORE_A_LETTER, last)),
        // Keywords: "a for for each row", "an if if it fails".
        "for" | "if" if words.last().is_some_and(|last| is_in(&["a", "an", "the"], last)) => true,
        _ => {
            ENDS_A_CLAUSE.contains(&word)
                && (words.iter().skip(1).any(|word| is_in(&OPENS_A_CLAUSE, word))
                    || words.iter().any(|word| is_in(&QUESTION_WORDS, word)))
        }
    }
}

impl PageRule for RepeatedWord {
    fn check(&self, page: &Page, findings: &mut Vec<Finding>) {
        let Some(prose) = page.english_prose() else { return };
        for block in &prose.blocks {
            let is_repeat = |a: &Word, b: &Word| {
                a.range().len() == b.range().len()
                    && prose.word(*a).eq_ignore_ascii_case(prose.word(*b))
                    && prose.text()[a.range().end..b.range().start].chars().all(|c| matches!(c, ' ' | '\u{A0}'))
            };
            let runs = prose.words[block.words.clone()].chunk_by(is_repeat).filter(|run| run.len() > 1);
            findings.extend(runs.filter_map(|run| self.report(page, block.kind, run)));
        }
    }
}

impl RepeatedWord {
    fn report(&self, page: &Page, kind: BlockKind, run: &[Word]) -> Option<Finding> {
        let (prose, source) = (page.prose(), page.text());
        let (start, end) = (run[0].range().start, run[run.len() - 1].range().end);
        let (first, second) = (prose.word(run[0]), prose.word(run[1]));
        let (word, before, after) = (first.to_lowercase(), &prose.text()[..start], &prose.text()[end..]);
        let is_slip = FUNCTION_WORDS.contains(&word.as_str());
        // "built-in in", "on on-demand", "C C++"
        let is_part_of_more =
            before.ends_with(['-', '/', '.', '#', GAP]) || after.starts_with(['-', '/', '+', '#', GAP]);
        // "Bora Bora", "the Next next option"; but "The the" starts a sentence.
        let is_name = (second.starts_with(char::is_uppercase) || (first != second && !is_slip))
            && !(is_slip && kind == BlockKind::Heading && first == second);
        // "AND and OR"
        let is_keyword = first.len() > 1 && first != second && !first.contains(char::is_lowercase);
        // "mahi mahi"
        let is_foreign = !is_slip && word.len() > 2 && !word.contains('\'') && !dictionary::is_english(&word);
        // "the element at index index"
        let is_parameter = || {
            let follows_preposition = ["at ", "with ", "of ", "for "].iter().any(|word| before.ends_with(word));
            !is_slip && follows_preposition && code_names::is_near(page, first, prose.span(start..end))
        };
        let is_letter = word.len() == 1
            && (second != "a" || (first == "A" && !before.trim_end().ends_with(['.', '\n']) && !before.is_empty()));
        // The first is a gloss of the word before it, and the second goes on with the sentence.
        let is_gloss = !is_slip && before.trim_end_matches(' ').ends_with(words::is_other_script);
        let is_allowed = GRAMMATICAL.contains(&word.as_str())
            || EMPHATIC.contains(&word.as_str())
            || self
                .allow
                .iter()
                .any(|allowed| allowed.split(' ').next().is_some_and(|allowed| allowed.eq_ignore_ascii_case(&word)));
        if !word.chars().all(|c| c.is_ascii_alphabetic() || c == '\'')
            || is_part_of_more
            || is_name
            || is_keyword
            || is_foreign
            || is_parameter()
            || is_letter
            || is_gloss
            || is_allowed
            || !page.is_english()
        {
            return None;
        }
        let extra = Span::new(prose.span(run[0].range()).end, prose.span(start..end).end);
        let is_plain = source[extra]
            .replace("&nbsp;", " ")
            .chars()
            .all(|c| c.is_ascii_alphabetic() || c.is_ascii_whitespace() || matches!(c, '>' | '\'' | '\u{A0}'))
            && !source[extra].contains("  \n");
        // With markup between them, one is often a name: "the **Save** save button".
        if !is_plain && !is_slip {
            return None;
        }
        let finding = page
            .finding(prose.span(start..end), format!("`{first} {second}` repeats a word"))
            .label("twice")
            .help(format!("write `{first}` once"));
        // The line break stays where it is, if words follow it.
        let second_start = prose.span(run[1].range()).start;
        let wraps = source[Span::new(extra.start, second_start)].contains(['\n', '\r'])
            && source[extra.end..].starts_with(' ')
            && source[extra.end + 1..].starts_with(char::is_alphabetic);
        let removed = if wraps { Span::new(second_start, extra.end + 1) } else { extra };
        let safety = Safety::safe_if(is_slip && !may_be_meant(&word, before));
        Some(if is_plain { finding.fix(safety, removed, "") } else { finding })
    }
}
