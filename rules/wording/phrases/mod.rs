//! The list of wrong phrases, and its patterns. The head of `phrases.txt` describes their form.

mod read;

use std::ops::Range;
use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use crate::Safety;

pub static PHRASES: LazyLock<Phrases> = LazyLock::new(|| read::phrases(include_str!("phrases.txt")));

/// A word that some pattern names. All others are [`UNLISTED`].
pub type WordId = u16;
pub const UNLISTED: WordId = 0;
const LONGEST_WORD: usize = 16;

#[derive(Default)]
pub struct Phrases {
    ids: FxHashMap<&'static [u8], WordId>,
    entries: Vec<Entry>,
    /// For each word, the entries whose first marked word it can be.
    starting_with: Vec<Vec<usize>>,
    tables: Vec<Table>,
}

pub struct Entry {
    /// Ends a sentence that starts with the phrase.
    pub fault: &'static str,
    pub not_after: Option<Choice>,
    pub starts_sentence: bool,
    pub words: Vec<Choice>,
    pub not_before: Option<Choice>,
    /// A range of `words`.
    pub marked: Range<usize>,
    pub right: &'static str,
    pub safety: Safety,
}

#[derive(Default)]
pub struct Choice {
    /// Sorted.
    words: Vec<WordId>,
    pub has_sentence_start: bool,
}

impl Choice {
    pub fn has(&self, word: WordId) -> bool {
        self.words.binary_search(&word).is_ok()
    }
}

struct Table {
    columns: Vec<&'static str>,
    rows: Vec<Vec<&'static str>>,
}

impl Phrases {
    pub fn id_of(&self, word: &str) -> WordId {
        if word.len() > LONGEST_WORD {
            return UNLISTED;
        }
        if word.bytes().all(|byte| byte.is_ascii_lowercase()) {
            return self.ids.get(word.as_bytes()).copied().unwrap_or(UNLISTED);
        }
        self.ids.get(word.to_ascii_lowercase().replace('’', "'").as_bytes()).copied().unwrap_or(UNLISTED)
    }

    pub fn starting_with(&self, word: WordId) -> impl Iterator<Item = &Entry> {
        self.starting_with[usize::from(word)].iter().map(|index| &self.entries[*index])
    }

    /// What may be written for the `marked` words, in lower case.
    pub fn replacements(&self, entry: &Entry, marked: &[&str]) -> Vec<String> {
        let mut right = entry.right.to_owned();
        for (index, word) in marked.iter().enumerate() {
            right = right.replace(&format!("{{{}}}", index + 1), &word.to_lowercase());
        }
        for table in &self.tables {
            let row = table.rows.iter().find(|row| row.iter().any(|form| form.eq_ignore_ascii_case(marked[0])));
            for (column, form) in table.columns.iter().zip(row.into_iter().flatten()) {
                right = right.replace(&format!("{{{column}}}"), form);
            }
        }
        right.replace('_', " ").split(" / ").map(str::to_owned).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::PHRASES;

    #[test]
    fn every_entry_gives_another_phrase_for_every_word_that_it_marks() {
        let word_of = |id| PHRASES.ids.iter().find(|(_, known)| **known == id).map(|(word, _)| *word).unwrap();
        for entry in &PHRASES.entries {
            let choices = &entry.words[entry.marked.clone()];
            for first in &choices[0].words {
                let ids = std::iter::once(*first).chain(choices[1..].iter().map(|choice| choice.words[0]));
                let marked: Vec<&str> = ids.map(|id| str::from_utf8(word_of(id)).unwrap()).collect();
                for right in PHRASES.replacements(entry, &marked) {
                    assert!(!right.is_empty() && !right.contains('{'), "{marked:?} gives `{right}`");
                }
            }
        }
    }
}
