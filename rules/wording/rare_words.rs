//! The misspellings that only the whole site shows: a rare word, in no dictionary, one slip from a word that it uses.

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::dictionary;
use super::vocabulary::{Occurrence, Vocabulary};
use crate::page::regions::Region;
use crate::page::words;
use crate::{Site, SitePage, Span};

/// Code is full of short forms, so a part of a name needs more letters.
const SHORTEST_IN_CODE: usize = 6;
/// How often the site has to use the right word, if it is in no dictionary or the slip is in code.
const MANY_USES: usize = 5;

/// Up to this length, words differ by one letter, or in their last two, for many good reasons.
const SHORT: usize = 7;
/// A longer name is encoded data.
const LONGEST_NAME: usize = 40;

const PREFIXES: &str = "un re de pre non sub mis dis in co auto multi over under";
const ENDINGS: &str =
    "s es d ed r er ers or ors ing ings ly able ible ables ful less ness ment ize ise ized izer ify ity al y ish";

pub struct Suspect<'a> {
    pub page: &'a SitePage,
    pub span: Span,
    /// In lower case.
    pub meant: String,
    /// The identifier that the word is a part of.
    pub name: Option<Span>,
}

pub fn suspects(site: &Site) -> Vec<Suspect<'_>> {
    let is_read = |page: &&SitePage| {
        page.about.edition.is_english && !page.about.is_translation && !site.layout().is_frozen(&page.about)
    };
    let checked: FxHashSet<_> = site.checked_pages().filter(is_read).map(|page| page.id).collect();
    if checked.is_empty() {
        return Vec::new();
    }
    let pages: Vec<&SitePage> = site.pages().filter(is_read).collect();
    let Some(vocabulary) = Vocabulary::of(&pages) else { return Vec::new() };
    let judge = |(word, occurrences): (String, &[Occurrence])| {
        let place = |(index, start): &Occurrence| (pages[*index as usize], Span::at(*start as usize, word.len()));
        let places: Vec<_> = occurrences.iter().map(place).collect();
        // Looking at a place parses its page.
        let is_asked = places.iter().any(|(page, _)| checked.contains(&page.id));
        let slip = is_asked.then(|| Slip::behind(&word, &vocabulary))??;
        at_places(&word, &slip, &places)
    };
    let found = vocabulary.rare_words().filter_map(judge).flatten_iter();
    found.filter(|suspect| checked.contains(&suspect.page.id)).collect()
}

/// `None` if the way in which the word is used vouches for it.
fn at_places<'a>(word: &str, slip: &Slip, places: &[(&'a SitePage, Span)]) -> Option<Vec<Suspect<'a>>> {
    let uses: Vec<Use> = places.iter().map(|(page, span)| Use::at(page, *span)).collect::<Option<_>>()?;
    let (is_in_code, is_in_text) = (uses.iter().any(|usage| usage.name().is_some()), uses.contains(&Use::Text));
    if is_in_code && ((is_in_text && !slip.is_known) || !slip.shows_in_code(word)) {
        return None;
    }
    let may_be_name = |Suspect { page, span, .. }: &Suspect| {
        let has_capital = page.text()[*span].starts_with(char::is_uppercase);
        has_capital && word.len() <= SHORT && !is_in_code && dictionary::is_english(&slip.meant)
    };
    let suspect =
        |(&(page, span), usage): (_, Use)| Suspect { page, span, meant: slip.meant.clone(), name: usage.name() };
    Some(places.iter().zip(uses).map(suspect).filter(|suspect| !may_be_name(suspect)).collect())
}

struct Slip {
    meant: String,
    uses_of_meant: usize,
    /// The dictionary of slips agrees.
    is_known: bool,
}

impl Slip {
    fn behind(word: &str, vocabulary: &Vocabulary) -> Option<Self> {
        let neighbours = vocabulary.neighbours(word);
        if neighbours.is_empty() || dictionary::is_english(word) {
            return None;
        }
        let corrections = dictionary::corrections(word).unwrap_or_default();
        let is_likely = |(other, uses, at): &(String, usize, usize)| {
            let is_one_letter = other.len() == word.len() && other[at + 1..] == word[at + 1..];
            let is_at_end = at + 2 >= word.len().max(other.len());
            let is_spelling = is_one_letter && matches!((&word[*at..=*at], &other[*at..=*at]), ("s", "z") | ("z", "s"));
            let is_word = *uses >= MANY_USES || dictionary::is_english(other);
            let is_plain_slip = word.len() > SHORT || !(is_one_letter || is_at_end);
            corrections.contains(&other.as_str()) || (is_word && !is_spelling && is_plain_slip)
        };
        let ranked = |(other, uses, _): (String, usize, usize)| (corrections.contains(&other.as_str()), uses, other);
        let (is_known, uses_of_meant, meant) = neighbours.into_iter().filter(is_likely).map(ranked).max()?;
        (is_known || !is_made_of_words(word, vocabulary)).then_some(Self { meant, uses_of_meant, is_known })
    }

    fn shows_in_code(&self, word: &str) -> bool {
        word.len() >= SHORTEST_IN_CODE && self.uses_of_meant >= MANY_USES
    }
}

/// "unminify", "mockable", "filepath"
fn is_made_of_words(word: &str, vocabulary: &Vocabulary) -> bool {
    let is_word = |part: &str| dictionary::is_english(part) || vocabulary.is_common(part);
    let is_stem = |stem: &str| is_word(stem) || is_word(&format!("{stem}e")) || undoubled(stem).is_some_and(is_word);
    PREFIXES.split(' ').filter_map(|prefix| word.strip_prefix(prefix)).any(is_word)
        || ENDINGS.split(' ').filter_map(|ending| word.strip_suffix(ending)).any(is_stem)
        || (4..word.len() - 2).any(|at| is_word(&word[..at]) && is_word(&word[at..]))
}

/// "ship" in "shippable"
fn undoubled(stem: &str) -> Option<&str> {
    matches!(stem.as_bytes(), [.., a, b] if a == b).then(|| &stem[..stem.len() - 1])
}

#[derive(Clone, Copy, PartialEq)]
enum Use {
    Text,
    /// In code, or in an identifier in the text, which has this span.
    Name(Span),
}

impl Use {
    /// `None` where no reader takes it for a word: in markup, an address, a hash, or beside letters of another language.
    fn at(page: &SitePage, word: Span) -> Option<Self> {
        let source = page.text();
        let region = page.facts.body.regions.at(word.start)?;
        let name = extended(source, word, |c| c.is_alphanumeric() || c == '_');
        let token = &source[extended(source, word, |c| !c.is_whitespace() && !"\"'`()[]<>".contains(c))];
        let is_data = !source[name].is_ascii()
            || source[name].contains(|c: char| c.is_ascii_digit())
            || (token.len() > LONGEST_NAME && token.contains(['+', '=']));
        let is_contraction = ["'t", "’t"].iter().any(|ending| source[word.end..].starts_with(ending));
        if is_data || is_contraction || token.contains("://") || source[..word.start].ends_with(['\\', '@', '&']) {
            return None;
        }
        let is_text =
            region == Region::Text && name == word && !words::is_identifier(token.trim_end_matches(['.', ':', '_']));
        Some(if is_text { Self::Text } else { Self::Name(name) })
    }

    fn name(self) -> Option<Span> {
        if let Self::Name(name) = self { Some(name) } else { None }
    }
}

/// `span` with the characters on both sides that belong to it.
fn extended(source: &str, span: Span, belongs: fn(char) -> bool) -> Span {
    const REACH: usize = 200;
    let length = |chars: &mut dyn Iterator<Item = char>| -> usize {
        chars.take(REACH).take_while(|c| belongs(*c)).map(char::len_utf8).sum()
    };
    let (before, after) = (length(&mut source[..span.start].chars().rev()), length(&mut source[span.end..].chars()));
    Span::new(span.start - before, span.end + after)
}
