//! Reads `phrases.txt`. It is part of the program, so a fault in it is a bug that any test shows.

use rustc_hash::FxHashMap;

use super::{Choice, Entry, Phrases, Table, WordId};
use crate::Safety;

#[derive(Default)]
struct Reader {
    phrases: Phrases,
    classes: FxHashMap<&'static str, Vec<WordId>>,
    fault: &'static str,
}

pub fn phrases(text: &'static str) -> Phrases {
    let mut reader = Reader::default();
    // For `UNLISTED`.
    reader.phrases.starting_with.push(Vec::new());
    for line in logical_lines(text).filter(|line| !line.is_empty() && !line.starts_with('#')) {
        if let Some(fault) = line.strip_prefix("== ") {
            reader.fault = fault;
        } else if let Some((names, rows)) = line.split_once(" = ") {
            reader.table(names, rows);
        } else if let Some((pattern, right)) = line.split_once(" => ") {
            reader.entry(pattern, right, Safety::Safe);
        } else {
            let (pattern, right) = line.split_once(" ~> ").expect("an entry has an arrow");
            reader.entry(pattern, right, Safety::Unsafe);
        }
    }
    reader.phrases
}

/// Each line with the indented ones after it.
fn logical_lines(text: &str) -> impl Iterator<Item = &str> {
    let ends = text.match_indices('\n').map(|(at, _)| at).filter(|at| !text[at + 1..].starts_with(' '));
    let mut start = 0;
    ends.map(move |end| &text[std::mem::replace(&mut start, end + 1)..end])
}

impl Reader {
    fn id(&mut self, word: &'static str) -> WordId {
        let Phrases { ids, starting_with, .. } = &mut self.phrases;
        *ids.entry(word.as_bytes()).or_insert_with(|| {
            starting_with.push(Vec::new());
            (starting_with.len() - 1) as WordId
        })
    }

    fn table(&mut self, names: &'static str, rows: &'static str) {
        let columns: Vec<_> = names.split('/').map(|name| name.trim_start_matches('@')).collect();
        let rows: Vec<Vec<_>> = rows.split_whitespace().map(|row| row.split('/').collect()).collect();
        for (index, column) in columns.iter().enumerate() {
            // A form that reads as the first one, such as the participle "run", shows no slip.
            let distinct = rows.iter().filter(|row| index == 0 || row[index] != row[0]);
            let words = distinct.map(|row| self.id(row[index])).collect();
            self.classes.insert(column, words);
        }
        if columns.len() > 1 {
            self.phrases.tables.push(Table { columns, rows });
        }
    }

    fn choice(&mut self, written: &'static str) -> Choice {
        let mut choice = Choice::default();
        for option in written.trim_matches(['[', ']', '!']).split('|') {
            match option.strip_prefix('@') {
                Some(class) => choice.words.extend(&self.classes[class]),
                None if option == "^" => choice.has_sentence_start = true,
                None => choice.words.push(self.id(option)),
            }
        }
        choice.words.sort_unstable();
        choice.words.dedup();
        choice
    }

    fn entry(&mut self, pattern: &'static str, right: &'static str, safety: Safety) {
        let starts_sentence = pattern.starts_with("^ ");
        let mut tokens: Vec<&str> = pattern.trim_start_matches("^ ").split(' ').collect();
        let not_before = tokens.pop_if(|last| last.starts_with('!')).map(|last| self.choice(last));
        let not_after = tokens[0].starts_with('!').then(|| self.choice(tokens.remove(0)));
        let first = tokens.iter().position(|token| token.starts_with('[')).expect("an opening bracket");
        let last = tokens.iter().position(|token| token.ends_with(']')).expect("a closing bracket");
        let words: Vec<Choice> = tokens.iter().map(|token| self.choice(token)).collect();
        for word in &words[first].words {
            self.phrases.starting_with[usize::from(*word)].push(self.phrases.entries.len());
        }
        let (fault, marked) = (self.fault, first..last + 1);
        self.phrases.entries.push(Entry {
            fault,
            not_after,
            starts_sentence,
            words,
            not_before,
            marked,
            right,
            safety,
        });
    }
}
