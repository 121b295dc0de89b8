//! Pairs texts that vanished with those that appeared, where one pair stands out.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::site::thresholds::{CLEAR_LEAD, ENOUGH_LIKENESS};

/// Words that more texts share are boilerplate, and would make the work quadratic.
const MOST_SHARERS: usize = 200;
/// Enough for a clear lead between texts that are the same.
const HINT_WEIGHT: f32 = 1.25 * CLEAR_LEAD;

pub struct Text<'a> {
    /// Only texts of one kind are paired.
    kind: String,
    /// Each pair of neighbouring words.
    phrases: FxHashSet<u64>,
    /// What tells copies apart, such as a file's name.
    hints: Vec<&'a str>,
}

impl<'a> Text<'a> {
    pub fn new<'l>(kind: String, lines: impl Iterator<Item = &'l str>, hints: Vec<&'a str>) -> Self {
        let words = lines.flat_map(|line| line.split(|c: char| !c.is_alphanumeric())).filter(|word| !word.is_empty());
        let words: Vec<&str> = words.collect();
        Self { kind, phrases: words.windows(2).map(|pair| FxBuildHasher.hash_one(pair)).collect(), hints }
    }
}

#[derive(Clone, Copy, Default)]
struct Best {
    partner: usize,
    score: f32,
    runner_up: f32,
}

impl Best {
    fn offer(&mut self, partner: usize, score: f32) {
        if score > self.score {
            *self = Self { partner, score, runner_up: self.score };
        } else {
            self.runner_up = self.runner_up.max(score);
        }
    }

    fn clear_partner(&self) -> Option<usize> {
        (self.score - self.runner_up >= CLEAR_LEAD).then_some(self.partner)
    }
}

/// The indexes of each old and new text that are each other's clear best.
pub fn pairs(old: &[Text], new: &[Text]) -> Vec<(usize, usize)> {
    let mut holders: FxHashMap<u64, Vec<usize>> = FxHashMap::default();
    for (index, text) in new.iter().enumerate() {
        text.phrases.iter().for_each(|phrase| holders.entry(*phrase).or_default().push(index));
    }
    let (mut for_old, mut for_new) = (vec![Best::default(); old.len()], vec![Best::default(); new.len()]);
    for (index, text) in old.iter().enumerate() {
        let sharers = text.phrases.iter().filter_map(|phrase| holders.get(phrase));
        let candidates: FxHashSet<usize> = sharers.filter(|all| all.len() <= MOST_SHARERS).flatten().copied().collect();
        for other in candidates.into_iter().filter(|other| new[*other].kind == text.kind) {
            if let Some(score) = score(text, &new[other]) {
                for_old[index].offer(other, score);
                for_new[other].offer(index, score);
            }
        }
    }
    let mutual = |(index, best): (usize, &Best)| {
        best.clear_partner().filter(|other| for_new[*other].clear_partner() == Some(index)).map(|other| (index, other))
    };
    for_old.iter().enumerate().filter_map(mutual).collect()
}

fn score(old: &Text, new: &Text) -> Option<f32> {
    let larger = old.phrases.len().max(new.phrases.len());
    let likeness = old.phrases.intersection(&new.phrases).count() as f32 / larger as f32;
    let same_hints = old.hints.iter().zip(&new.hints).filter(|(a, b)| a == b).count();
    (likeness >= ENOUGH_LIKENESS).then_some(likeness + HINT_WEIGHT * same_hints as f32)
}
