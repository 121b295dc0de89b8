//! The words that a site uses anywhere in its source, with the parts of each identifier as words of their own.

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{SitePage, Span, limits};

/// Shorter words are one slip from too many others.
pub const SHORTEST: usize = 5;
const LONGEST: usize = 24;
/// A word that is used more often than this is one of the site's terms.
const RARE: usize = 2;

/// A word's page, as an index, and its place there.
pub type Occurrence = (usize, Span);

#[derive(Clone, Copy, Default)]
pub struct Usage {
    pub count: usize,
    first: [Occurrence; RARE],
}

impl Usage {
    fn add(&mut self, other: &Self) {
        for (slot, occurrence) in self.first.iter_mut().skip(self.count).zip(other.first) {
            *slot = occurrence;
        }
        self.count += other.count;
    }

    /// `None` unless the word is rare.
    pub fn occurrences(&self) -> Option<&[Occurrence]> {
        self.first.get(..self.count)
    }
}

/// All in lower case.
pub struct Vocabulary {
    usages: FxHashMap<String, Usage>,
    /// The words that are not rare, by their first letter and their length.
    common: FxHashMap<(u8, usize), Vec<(String, usize)>>,
}

impl Vocabulary {
    /// `None` for so many different words that they are data, not text.
    pub fn of(pages: &[&SitePage]) -> Option<Self> {
        let count_in = |mut counts: FxHashMap<_, Usage>, (index, text): (usize, _)| {
            if counts.len() > limits::VOCABULARY {
                return counts;
            }
            each_word(text, |span| {
                counts.entry(&text[span]).or_default().add(&Usage { count: 1, first: [(index, span); RARE] });
            });
            counts
        };
        let texts = pages.par_iter().map(|page| page.text()).enumerate();
        let share = pages.len().div_ceil(rayon::current_num_threads()).max(1);
        let counts: Vec<FxHashMap<&str, Usage>> = texts.fold_chunks(share, FxHashMap::default, count_in).collect();
        let spellings: FxHashSet<&str> = counts.iter().flat_map(|counts| counts.keys().copied()).collect();
        if spellings.len() > limits::VOCABULARY {
            return None;
        }
        let mut usages: FxHashMap<String, Usage> = FxHashMap::default();
        for (word, usage) in counts.iter().flatten() {
            usages.entry(word.to_ascii_lowercase()).or_default().add(usage);
        }
        let mut common: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for (word, usage) in usages.iter().filter(|(_, usage)| usage.count > RARE) {
            common.entry((word.as_bytes()[0], word.len())).or_default().push((word.clone(), usage.count));
        }
        Some(Self { usages, common })
    }

    pub fn rare_words(&self) -> impl Iterator<Item = (&str, &[Occurrence])> {
        self.usages.iter().filter_map(|(word, usage)| Some((word.as_str(), usage.occurrences()?)))
    }

    pub fn is_common(&self, word: &str) -> bool {
        self.usages.get(word).is_some_and(|usage| usage.count > RARE)
    }

    /// The common words that start with the same letter and are one slip away, each with its count and the slip's offset.
    pub fn neighbours<'a>(&'a self, word: &'a str) -> impl Iterator<Item = (&'a str, usize, usize)> {
        let alike =
            (word.len() - 1..=word.len() + 1).filter_map(|length| self.common.get(&(word.as_bytes()[0], length)));
        alike.flatten().filter_map(|(other, count)| Some((other.as_str(), *count, slip_between(word, other)?)))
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
