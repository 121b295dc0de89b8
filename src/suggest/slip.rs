//! Tells a slip of the hand from a different name. A site's pages and headings are alike by design,
//! so nearness alone says little.

use super::{LONGEST_NAME, Nearest, distance_within};

/// How two names or paths differ, from the least to the most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Slip {
    Case,
    Punctuation,
    OneLetter,
    TwoLetters,
}

/// The name that `written` is a slip of, if no other is as near.
pub fn sure<'a>(written: &str, known: impl IntoIterator<Item = &'a str>) -> Option<Nearest<'a>> {
    let slips: Vec<(Slip, &str)> =
        known.into_iter().filter_map(|name| Some((slip_in_path(written, name)?, name))).collect();
    let least = slips.iter().map(|(slip, _)| *slip).min()?;
    let name = only(slips.iter().filter(|(slip, _)| *slip == least).map(|(_, name)| *name))?;
    Some(Nearest { name, is_unique: true, is_case_only: least == Slip::Case })
}

/// The one id that is `written` with its number, or a word at one end, added or taken away.
pub fn reworded<'a>(written: &str, known: impl IntoIterator<Item = &'a str>) -> Option<Nearest<'a>> {
    let wanted = words(written);
    let is_related = |id: &&str| {
        let other = words(id);
        // Beside `example-2`, a missing `example-1` need not mean `example`.
        holds(&wanted, &other) || holds(&other, &wanted) || without_numbers(&other).eq(without_numbers(&wanted))
    };
    let name = only(known.into_iter().filter(is_related))?;
    let found = words(name);
    let (short, long) = if found.len() < wanted.len() { (&found, &wanted) } else { (&wanted, &found) };
    if !holds(long, short) {
        return None;
    }
    let added: Vec<&String> = long.iter().filter(|word| !short.contains(word)).collect();
    let is_numbering = added.iter().all(|word| is_number(word));
    let is_negated = added.iter().any(|word| matches!(word.as_str(), "no" | "non" | "not" | "without"));
    let keeps_most = short.len() >= 2 && short.len() * 3 >= long.len() * 2;
    (is_numbering || (keeps_most && !is_negated)).then_some(Nearest { name, is_unique: true, is_case_only: false })
}

fn is_number(word: &str) -> bool {
    word.bytes().all(|byte| byte.is_ascii_digit())
}

fn without_numbers(words: &[String]) -> impl Iterator<Item = &String> {
    words.iter().filter(|word| !is_number(word))
}

fn holds(long: &[String], short: &[String]) -> bool {
    !short.is_empty() && long.len() > short.len() && (long.starts_with(short) || long.ends_with(short))
}

/// The name, if all are the same one.
fn only<'a>(mut names: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let first = names.next()?;
    names.all(|name| name == first).then_some(first)
}

/// `createSignal` and `create-signal` are one name, but `c` and `c++` are not.
pub fn squashed(name: &str) -> String {
    name.chars().filter(|&c| is_letter(c)).flat_map(char::to_lowercase).collect()
}

fn is_letter(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '+' | '#')
}

/// In lower case, divided at punctuation and at the humps of `camelCase`.
fn words(name: &str) -> Vec<String> {
    let letters: Vec<char> = name.chars().take(LONGEST_NAME).collect();
    let is_one_word = |a: &char, b: &char| is_letter(*a) && is_letter(*b) && !(a.is_lowercase() && b.is_uppercase());
    let words = letters.chunk_by(is_one_word).filter(|word| is_letter(word[0]));
    words.map(|word| String::from_iter(word).to_lowercase()).collect()
}

/// Letters may be wrong in one segment only.
fn slip_in_path(written: &str, known: &str) -> Option<Slip> {
    if written.len().max(known.len()) > LONGEST_NAME || written.matches('/').count() != known.matches('/').count() {
        return None;
    }
    let mut worst = Slip::Case;
    for (written, known) in written.split('/').zip(known.split('/')).filter(|(a, b)| a != b) {
        let slip = slip_in_name(written, known)?;
        if slip.min(worst) >= Slip::OneLetter {
            return None;
        }
        worst = worst.max(slip);
    }
    Some(worst)
}

fn slip_in_name(written: &str, known: &str) -> Option<Slip> {
    if written.to_lowercase() == known.to_lowercase() {
        return Some(Slip::Case);
    }
    // `step-2` is no slip of `step-1`, nor `v1.10` of `v11.0`.
    if !numbers(written).eq(numbers(known)) {
        return None;
    }
    let (a, b) = (squashed(written), squashed(known));
    if a == b {
        return (!a.is_empty()).then_some(Slip::Punctuation);
    }
    distance_within(&a, &b, 2)?;
    // The words that the two share say nothing about those that they do not.
    let (a, b) = (words(written), words(known));
    let head = a.iter().zip(&b).take_while(|(x, y)| x == y).count();
    let (a, b) = (&a[head..], &b[head..]);
    let tail = a.iter().rev().zip(b.iter().rev()).take_while(|(x, y)| x == y).count();
    slip_in_word(&a[..a.len() - tail].concat(), &b[..b.len() - tail].concat())
}

fn numbers(name: &str) -> impl Iterator<Item = &str> {
    name.split(|c: char| !c.is_ascii_digit()).filter(|number| !number.is_empty())
}

fn slip_in_word(written: &str, known: &str) -> Option<Slip> {
    let (a, b): (Vec<char>, Vec<char>) = (written.chars().collect(), known.chars().collect());
    // From here on, scripts have a sign for a word or a syllable.
    if a.iter().chain(&b).any(|&c| c >= '\u{2e80}') {
        return None;
    }
    let (shorter, longer) = (a.len().min(b.len()), a.len().max(b.len()));
    let is_plural = written.strip_suffix('s') == Some(known) || known.strip_suffix('s') == Some(written);
    let is_shuffled = a.len() == b.len() && a.iter().all(|c| b.contains(c)) && b.iter().all(|c| a.contains(c));
    // `getter` and `setter`, `sync` and `async`: another start makes another word.
    let starts_alike = a.first() == b.first();
    match strsim::osa_distance(written, known) {
        1 if is_plural && shorter >= 3 => Some(Slip::OneLetter),
        1 if is_shuffled && shorter >= 4 => Some(Slip::OneLetter),
        1 if starts_alike && longer >= 5 => Some(Slip::OneLetter),
        2 if starts_alike && shorter >= 8 && (shorter < longer || is_shuffled) && !is_opposite(written, known) => {
            Some(Slip::TwoLetters)
        }
        _ => None,
    }
}

/// `componentwillmount` and `componentwillunmount`, in an id that has lost its capitals.
fn is_opposite(a: &str, b: &str) -> bool {
    let (short, long) = if a.len() < b.len() { (a, b) } else { (b, a) };
    let mut prefixes = ["un", "de", "in", "re", "no"].into_iter().flat_map(|prefix| long.match_indices(prefix));
    prefixes.any(|(at, _)| [&long[..at], &long[at + 2..]].concat() == short)
}
