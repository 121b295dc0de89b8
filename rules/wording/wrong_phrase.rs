use std::ops::Range;

use super::phrases::{Choice, Entry, PHRASES, WordId};
use crate::page::prose::{Block, BlockKind, GAP, Prose};
use crate::page::words::{self, Word};
use crate::text::{alternatives, quoted};
use crate::{Finding, Page, Rule, Safety, Severity};

pub fn rule() -> Rule {
    Rule::page("wrong-phrase", Severity::Warning, include_str!("wrong_phrase.md"), check)
}

fn check(page: &Page, findings: &mut Vec<Finding>) {
    let (phrases, mut ids) = (&*PHRASES, Vec::new());
    for prose in page.english_prose_and_captions() {
        for block in &prose.blocks {
            let words = &prose.words[block.words.clone()];
            ids.clear();
            ids.extend(words.iter().map(|word| phrases.id_of(prose.word(*word))));
            let line = Line { prose, block, words, ids: &ids };
            let mut reported_up_to = 0;
            for (index, id) in ids.iter().enumerate() {
                let found = phrases.starting_with(*id).find_map(|entry| Some((entry, line.matched(entry, index)?)));
                if let Some((entry, matched)) = found.filter(|_| index >= reported_up_to && page.is_english()) {
                    reported_up_to = matched.end;
                    findings.push(line.report(page, entry, matched));
                }
            }
        }
    }
}

/// One block of prose. Indexes count its words.
struct Line<'a> {
    prose: &'a Prose,
    block: &'a Block,
    words: &'a [Word],
    ids: &'a [WordId],
}

impl Line<'_> {
    /// The words that the entry matches, if its marked ones start at `index`.
    fn matched(&self, entry: &Entry, index: usize) -> Option<Range<usize>> {
        let start = index.checked_sub(entry.marked.start)?;
        let end = start + entry.words.len();
        if !entry.words.iter().zip(self.ids.get(start..end)?).all(|(choice, id)| choice.has(*id)) {
            return None;
        }
        let follows = |choice: &Choice| {
            (choice.has_sentence_start && self.starts_sentence(start))
                || (self.joins_previous(start) && choice.has(self.ids[start - 1]))
        };
        let precedes = |choice: &Choice| self.joins_previous(end) && choice.has(self.ids[end]);
        let fits = (start + 1..end).all(|index| self.joins_previous(index))
            && (!entry.starts_sentence || self.starts_sentence(start))
            && !entry.not_after.as_ref().is_some_and(follows)
            && !entry.not_before.as_ref().is_some_and(precedes)
            && !(start..end).any(|index| self.is_name(index))
            && self.stands_free(start..end);
        fits.then_some(start..end)
    }

    fn range(&self, words: Range<usize>) -> Range<usize> {
        self.words[words.start].range().start..self.words[words.end - 1].range().end
    }

    fn joins_previous(&self, index: usize) -> bool {
        (1..self.words.len()).contains(&index)
            && self.prose.text()[self.words[index - 1].range().end..self.words[index].range().start]
                .chars()
                .all(|c| matches!(c, ' ' | '\u{A0}'))
    }

    fn starts_sentence(&self, index: usize) -> bool {
        let (before, _) = self.prose.around(self.words[index].range());
        let before = before.get(self.block.span.start..).unwrap_or_default();
        before.is_empty() || [". ", "! ", "? ", ": "].iter().any(|stop| before.ends_with(stop))
    }

    /// "Go to Setup", "an IF statement". Only a title has capitals that mean nothing.
    fn is_name(&self, index: usize) -> bool {
        let word = self.prose.word(self.words[index]);
        let is_title = matches!(self.block.kind, BlockKind::Heading | BlockKind::Caption) && word != "A";
        let has_capital = word.starts_with(char::is_uppercase) && word != "I";
        word.chars().skip(1).any(char::is_uppercase) || (has_capital && !is_title && !self.starts_sentence(index))
    }

    /// Neither end is part of something longer, as in "how-to setup" or "be use-case".
    fn stands_free(&self, words: Range<usize>) -> bool {
        let (before, after) = self.prose.around(self.range(words));
        let is_dotted = words::goes_on_with_dot(after);
        !before.ends_with(['-', '/', '.', '#', GAP]) && !after.starts_with(['-', '/', '(', GAP]) && !is_dotted
    }

    fn report(&self, page: &Page, entry: &Entry, matched: Range<usize>) -> Finding {
        let marked = matched.start + entry.marked.start..matched.start + entry.marked.end;
        let marked_words: Vec<&str> = self.words[marked.clone()].iter().map(|word| self.prose.word(*word)).collect();
        let (phrase, marked) = (self.range(matched), self.range(marked));
        let (written, span) = (&self.prose.text()[marked.clone()], self.prose.span(marked));
        let replacements: Vec<String> =
            PHRASES.replacements(entry, &marked_words).iter().map(|right| words::cased_like(written, right)).collect();
        let finding = page
            .finding(span, format!("{} {}", quoted(&self.prose.text()[phrase]), entry.fault))
            .label("a slip")
            .help(format!("write {}", alternatives(&replacements)));
        // A heading's id would change, and an apostrophe may end a quoted string in the frontmatter.
        let is_running_text = !matches!(self.block.kind, BlockKind::Heading | BlockKind::Caption);
        match &replacements[..] {
            [right] if page.text()[span] == *written && (is_running_text || !right.contains('\'')) => {
                finding.replace_with(Safety::safe_if(entry.safety == Safety::Safe && is_running_text), right)
            }
            _ => finding,
        }
    }
}
