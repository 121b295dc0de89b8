//! Finds passages that repeat earlier ones, in time linear in the number of words.
//!
//! Runs of a few words are hashed, and the first place of each is kept. A later run with the same
//! hash is a seed: the two places are compared in both directions for as long as they agree, passing
//! over small edits.

use std::collections::hash_map::Entry;
use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::page::facts::Token;

/// The words in a seed.
const SEED: usize = 5;
/// The most words that one edit may add, drop or change.
const LONGEST_EDIT: usize = 3;

pub struct Copy {
    /// Indexes into the texts, each with a range of its words.
    pub original: (usize, Range<usize>),
    pub copy: (usize, Range<usize>),
    pub is_exact: bool,
}

pub struct Finder {
    pub min_words: usize,
    pub similarity: f64,
}

/// Words that agree: where they start in the original and in the copy, and how many they are.
#[derive(Clone, Copy)]
struct Run {
    original: usize,
    copy: usize,
    length: usize,
}

impl Finder {
    pub fn find(&self, texts: &[&[Token]]) -> Vec<Copy> {
        let seed = SEED.min(self.min_words).max(1);
        // A passage of twenty words has so many seeds that a third of them will do.
        let share = if self.min_words >= 20 { u32::MAX / 3 } else { u32::MAX };
        let mut first_seen: FxHashMap<u32, (u32, u32)> = FxHashMap::default();
        first_seen.reserve(texts.iter().map(|words| words.len()).sum::<usize>() / 4);
        let mut copies = Vec::new();
        for (text, words) in texts.iter().enumerate() {
            let mut start = 0;
            for run in words.chunk_by(|_, next| !next.starts_run()) {
                let (mut floor, mut checked) = (start, (usize::MAX, 0, 0));
                let seeds = run.windows(seed).enumerate().filter(|_| run.len() >= self.min_words);
                for (at, hash) in
                    seeds.map(|(offset, window)| (start + offset, hash(window))).filter(|(_, hash)| *hash <= share)
                {
                    let (other, other_at) = match first_seen.entry(hash) {
                        Entry::Occupied(first) => (first.get().0 as usize, first.get().1 as usize),
                        Entry::Vacant(slot) => {
                            slot.insert((text as u32, at as u32));
                            continue;
                        }
                    };
                    if at < floor || (other == checked.0 && at.wrapping_sub(other_at) == checked.1 && at < checked.2) {
                        continue;
                    }
                    // In one text, the original has to end before its copy starts.
                    let original = if other == text { &words[..at] } else { texts[other] };
                    let runs = align(original, other_at, &words[floor..start + run.len()], at - floor);
                    checked =
                        (other, at.wrapping_sub(other_at), floor + runs.last().map_or(0, |run| run.copy + run.length));
                    let Some((first, last, is_exact)) = self.best_stretch(&runs) else { continue };
                    let (original, copy) = (
                        first.original..last.original + last.length,
                        floor + first.copy..floor + last.copy + last.length,
                    );
                    floor = copy.end;
                    if other != text || original.end <= copy.start {
                        copies.push(Copy { original: (other, original), copy: (text, copy), is_exact });
                    }
                }
                start += run.len();
            }
        }
        copies
    }

    /// The longest stretch of runs that is long and alike enough: its first and last, and whether it has no edit.
    fn best_stretch(&self, mut runs: &[Run]) -> Option<(Run, Run, bool)> {
        let mut agreeing: usize = runs.iter().map(|run| run.length).sum();
        loop {
            let (first, last) = (*runs.first()?, *runs.last()?);
            let length = (last.original + last.length - first.original).max(last.copy + last.length - first.copy);
            if length < self.min_words {
                return None;
            }
            if agreeing as f64 >= self.similarity * length as f64 {
                return Some((first, last, agreeing == length));
            }
            agreeing -= first.length.min(last.length);
            runs = if first.length <= last.length { &runs[1..] } else { &runs[..runs.len() - 1] };
        }
    }
}

fn hash(words: &[Token]) -> u32 {
    (words
        .iter()
        .fold(0u64, |hash, word| (hash ^ u64::from(word.hash())).wrapping_mul(0x9E37_79B9_7F4A_7C15).rotate_left(23))
        .wrapping_mul(0x9E37_79B9_7F4A_7C15)
        >> 32) as u32
}

/// The agreeing runs around a seed, in order.
fn align(original: &[Token], original_at: usize, copy: &[Token], copy_at: usize) -> Vec<Run> {
    // Words are read away from the seed, and end where the original's run of text does.
    let ahead = |words: &[Token], from: usize, step: usize| {
        words.get(from + step).filter(|word| step == 0 || !word.starts_run()).map(|word| word.hash())
    };
    let behind = |words: &[Token], from: usize, step: usize| {
        let index = from.checked_sub(step + 1)?;
        words.get(index + 1).filter(|next| !next.starts_run()).map(|_| words[index].hash())
    };
    let backwards = agree(|step| behind(original, original_at, step), |step| behind(copy, copy_at, step));
    let forwards = agree(|step| ahead(original, original_at, step), |step| ahead(copy, copy_at, step));
    let before = backwards.iter().rev().map(|run| Run {
        original: original_at - run.original - run.length,
        copy: copy_at - run.copy - run.length,
        length: run.length,
    });
    before
        .chain(forwards.iter().map(|run| Run {
            original: original_at + run.original,
            copy: copy_at + run.copy,
            length: run.length,
        }))
        .collect()
}

/// Compares two sequences from their starts until they part for good.
fn agree(original: impl Fn(usize) -> Option<u32>, copy: impl Fn(usize) -> Option<u32>) -> Vec<Run> {
    let same = |a: usize, b: usize| original(a).is_some() && original(a) == copy(b);
    let (mut runs, mut a, mut b) = (Vec::new(), 0, 0);
    loop {
        let length = (0..).take_while(|step| same(a + step, b + step)).count();
        runs.extend((length > 0).then_some(Run { original: a, copy: b, length }));
        (a, b) = (a + length, b + length);
        let within = |words: &dyn Fn(usize) -> Option<u32>, from: usize| {
            (0..=LONGEST_EDIT).take_while(|step| words(from + step).is_some()).count()
        };
        let (reach_a, reach_b) = (within(&original, a), within(&copy, b));
        let edits = (0..reach_a).flat_map(|skip_a| (0..reach_b).map(move |skip_b| (skip_a, skip_b)));
        // After an edit two words have to agree, or one that ends both texts.
        let resumes = |&(x, y): &(usize, usize)| {
            same(a + x, b + y)
                && (same(a + x + 1, b + y + 1) || (original(a + x + 1).is_none() && copy(b + y + 1).is_none()))
        };
        let Some((skip_a, skip_b)) = edits.filter(resumes).min_by_key(|&(x, y)| (x.max(y), x + y)) else { return runs };
        (a, b) = (a + skip_a, b + skip_b);
    }
}
