//! The words that a site uses anywhere in its source, with the parts of each identifier as words of their own.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::{SitePage, Span, limits};

/// Shorter words are one slip from too many others.
const SHORTEST: usize = 5;
const LONGEST: usize = 24;
/// A word that is used more often than this is one of the site's terms.
const RARE: usize = 2;

/// A word's page, as an index, and its offset there.
pub type Occurrence = (u32, u32);

#[derive(Clone, Copy, Default)]
struct Usage {
    count: u32,
    first: [Occurrence; RARE],
}

impl Usage {
    fn add(&mut self, other: &Self) {
        for (slot, occurrence) in self.first.iter_mut().skip(self.count as usize).zip(other.first) {
            *slot = occurrence;
        }
        self.count += other.count;
    }

    fn is_common(&self) -> bool {
        self.count as usize > RARE
    }
}

/// A word in lower case. Only its first letter can be a capital, so the rest is borrowed as it stands.
type Key<'a> = (u8, &'a str);
type Usages<'a> = FxHashMap<Key<'a>, Usage>;

fn key_of(word: &str) -> Key<'_> {
    (word.as_bytes()[0].to_ascii_lowercase(), &word[1..])
}

fn spelt((first, rest): Key) -> String {
    format!("{}{rest}", char::from(first))
}

pub struct Vocabulary<'a> {
    usages: Usages<'a>,
    /// The words that are not rare, by their first letter and the length of the rest.
    common: FxHashMap<(u8, usize), Vec<(&'a str, usize)>>,
}

impl<'a> Vocabulary<'a> {
    /// `None` for so many different words that they are data, not text.
    pub fn of(pages: &[&'a SitePage]) -> Option<Self> {
        let count_in = |mut usages: Usages<'a>, (index, page): (usize, &&'a SitePage)| {
            if usages.len() <= limits::VOCABULARY {
                each_word(page.text(), |span| {
                    let once = Usage { count: 1, first: [(index as u32, span.start as u32); RARE] };
                    usages.entry(key_of(&page.text()[span])).or_default().add(&once);
                });
            }
            usages
        };
        let merge = |mut all: Usages<'a>, more: Usages<'a>| {
            more.iter().for_each(|(key, usage)| all.entry(*key).or_default().add(usage));
            all
        };
        let share = pages.len().div_ceil(rayon::current_num_threads()).max(1);
        let usages = pages.par_iter().enumerate().fold_chunks(share, Usages::default, count_in).reduce_with(merge)?;
        let mut common: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for ((first, rest), usage) in usages.iter().filter(|(_, usage)| usage.is_common()) {
            common.entry((*first, rest.len())).or_default().push((*rest, usage.count as usize));
        }
        (usages.len() <= limits::VOCABULARY).then_some(Self { usages, common })
    }

    /// In lower case.
    pub fn rare_words(&self) -> impl ParallelIterator<Item = (String, &[Occurrence])> {
        self.usages.par_iter().filter_map(|(key, usage)| Some((spelt(*key), usage.first.get(..usage.count as usize)?)))
    }

    pub fn is_common(&self, word: &str) -> bool {
        !word.is_empty() && self.usages.get(&key_of(word)).is_some_and(Usage::is_common)
    }

    /// The common words that start with the same letter and are one slip away, each with its count and the slip's offset.
    pub fn neighbours(&self, word: &str) -> Vec<(String, usize, usize)> {
        let (first, rest) = key_of(word);
        let alike = (rest.len() - 1..=rest.len() + 1).filter_map(|length| self.common.get(&(first, length)));
        let neighbour = |(other, count): &(&str, usize)| {
            slip_between(rest, other).map(|at| (spelt((first, other)), *count, at + 1))
        };
        alike.flatten().filter_map(neighbour).collect()
    }
}

/// The offset of the one letter that is added, left out, changed, or swapped with the next.
fn slip_between(first: &str, second: &str) -> Option<usize> {
    let at = first.bytes().zip(second.bytes()).take_while(|(a, b)| a == b).count();
    let is_one_slip = match (&first.as_bytes()[at..], &second.as_bytes()[at..]) {
        ([a, b, rest @ ..], [c, d, other @ ..]) if (a, b) == (d, c) && rest == other => true,
        ([_, rest @ ..], [_, other @ ..]) if rest == other => true,
        ([_, rest @ ..], other) if rest == other => true,
        (rest, [_, other @ ..]) => rest == other,
        _ => false,
    };
    is_one_slip.then_some(at)
}

/// Each run of small letters, with the capital before it.
fn each_word(text: &str, mut visit: impl FnMut(Span)) {
    let (bytes, mut at) = (text.as_bytes(), 0);
    while at < bytes.len() {
        if !bytes[at].is_ascii_alphabetic() {
            at += 1;
            continue;
        }
        let length = 1 + bytes[at + 1..].iter().take_while(|byte| byte.is_ascii_lowercase()).count();
        if (SHORTEST..=LONGEST).contains(&length) {
            visit(Span::at(at, length));
        }
        at += length;
    }
}

#[cfg(test)]
mod tests {
    use super::slip_between;

    #[test]
    fn one_slip_is_found_and_two_are_not() {
        let slips = ["rteries", "retris", "rettries", "retrias", "retriess"].map(|word| slip_between(word, "retries"));
        assert_eq!(slips, [Some(1), Some(5), Some(3), Some(5), Some(7)]);
        assert_eq!(["rterias", "retries", "retry"].map(|word| slip_between(word, "retries")), [None; 3]);
    }
}
