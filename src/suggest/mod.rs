//! "Did you mean": the nearest known name to a wrong one.

mod moved;
mod slip;

pub use self::moved::moved;
pub use self::slip::{reworded, squashed, sure};
use crate::text::quoted;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Nearest<'a> {
    pub name: &'a str,
    /// No other name is as near, so a fix may use this one.
    pub is_unique: bool,
    /// The names differ in letter case alone.
    pub is_case_only: bool,
}

impl Nearest<'_> {
    pub fn question(&self) -> String {
        did_you_mean(self.name)
    }
}

pub fn did_you_mean(name: &str) -> String {
    format!("did you mean {}?", quoted(name))
}

const LONGEST_NAME: usize = 300;

/// The nearest name that a slip of the hand could explain.
pub fn nearest<'a>(written: &str, known: impl IntoIterator<Item = &'a str>) -> Option<Nearest<'a>> {
    if written.len() > LONGEST_NAME {
        return None;
    }
    let wanted = written.to_lowercase();
    // A long shared folder says nothing about how alike two pages are.
    let mut limit = (crate::path::name(&wanted).chars().count() / 3).clamp(1, 4);
    let mut best: Option<(usize, Nearest)> = None;
    let mut lowered = String::new();
    for name in known {
        lowered.clear();
        if name.is_ascii() {
            lowered.push_str(name);
            lowered.make_ascii_lowercase();
        } else {
            lowered = name.to_lowercase();
        }
        let Some(distance) = distance_within(&wanted, &lowered, limit) else { continue };
        match &mut best {
            Some((least, found)) if *least == distance => {
                found.is_unique &= found.name == name;
                found.name = found.name.min(name);
            }
            _ => best = Some((distance, Nearest { name, is_unique: true, is_case_only: distance == 0 })),
        }
        limit = distance;
    }
    best.map(|(_, found)| found)
}

fn distance_within(a: &str, b: &str, limit: usize) -> Option<usize> {
    if !a.is_ascii() || !b.is_ascii() {
        let comparable = b.len() <= LONGEST_NAME;
        return comparable.then(|| strsim::osa_distance(a, b)).filter(|&distance| distance <= limit);
    }
    if a.len().abs_diff(b.len()) > limit {
        return None;
    }
    // Each character that only one side has costs an edit, which rules most names out at once.
    let mut surplus = [0i16; 128];
    a.bytes().for_each(|byte| surplus[usize::from(byte)] += 1);
    b.bytes().for_each(|byte| surplus[usize::from(byte)] -= 1);
    if surplus.iter().map(|count| usize::from(count.unsigned_abs())).sum::<usize>() > 2 * limit {
        return None;
    }
    let head = a.bytes().zip(b.bytes()).take_while(|(x, y)| x == y).count();
    let (a, b) = (&a[head..], &b[head..]);
    let tail = a.bytes().rev().zip(b.bytes().rev()).take_while(|(x, y)| x == y).count();
    Some(strsim::osa_distance(&a[..a.len() - tail], &b[..b.len() - tail])).filter(|&distance| distance <= limit)
}

/// Finds near names among many without comparing against each: a slip leaves the start or the end
/// of a name intact, so the right name sorts close by in one of two orders.
pub struct Index {
    names: Vec<String>,
    by_start: Vec<(String, usize)>,
    by_end: Vec<(String, usize)>,
}

const NEIGHBOURS: usize = 24;

fn reversed(name: &str) -> String {
    let mut reversed = String::with_capacity(name.len());
    reversed.extend(name.to_lowercase().chars().rev());
    reversed
}

impl Index {
    pub fn new(names: impl IntoIterator<Item = String>) -> Self {
        let mut names: Vec<String> = names.into_iter().collect();
        names.sort_unstable();
        names.dedup();
        let sorted = |key: fn(&str) -> String| {
            let mut keys: Vec<_> = names.iter().map(|name| key(name)).zip(0..).collect();
            keys.sort_unstable();
            keys
        };
        Self { by_start: sorted(str::to_lowercase), by_end: sorted(reversed), names }
    }

    /// The names that start or end most like `written`.
    pub fn neighbours(&self, written: &str) -> impl Iterator<Item = &str> + use<'_> {
        let orders = [(&self.by_start, written.to_lowercase()), (&self.by_end, reversed(written))];
        orders.into_iter().flat_map(|(keys, wanted)| {
            let middle = keys.partition_point(|(key, _)| *key < wanted);
            let window = &keys[middle.saturating_sub(NEIGHBOURS)..keys.len().min(middle + NEIGHBOURS)];
            window.iter().map(|&(_, index)| self.names[index].as_str())
        })
    }

    pub fn nearest(&self, written: &str) -> Option<Nearest<'_>> {
        nearest(written, self.neighbours(written))
    }

    pub fn sure(&self, written: &str) -> Option<Nearest<'_>> {
        sure(written, self.neighbours(written))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tie_is_not_unique() {
        let found = nearest("cat", ["cut", "car", "dog"]).unwrap();
        assert_eq!((found.name, found.is_unique), ("car", false));
        assert_eq!(nearest("zebra", ["cut", "car"]), None);
    }

    #[test]
    fn the_index_finds_a_slip_at_either_end() {
        let index = Index::new((0..5_000).map(|n| format!("/guides/page-{n}")).chain(["/guides/routing".into()]));
        for written in ["/buides/routing", "/guides/routinh", "/Guides/Routing"] {
            assert_eq!(index.nearest(written).unwrap().name, "/guides/routing");
        }
    }
}
