//! Words, and the tokens that only look like them.

use std::ops::Range;

use super::prose::GAP;
use crate::text::Span;

/// A range of the prose. A [`GAP`] counts as a word.
#[derive(Clone, Copy)]
pub struct Word {
    start: u32,
    end: u32,
}

impl Word {
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// Appends the words in a span of `text`: letters and digits, with any apostrophes between them.
pub fn split(text: &str, span: Span, words: &mut Vec<Word>) {
    let bytes = &text.as_bytes()[..span.end];
    let mut add =
        |start: usize, end: usize| words.extend((start < end).then_some(Word { start: start as u32, end: end as u32 }));
    let (mut start, mut at) = (span.start, span.start);
    while let Some(&byte) = bytes.get(at) {
        if byte.is_ascii_alphanumeric() {
            at += 1;
            continue;
        }
        let c = if byte.is_ascii() { char::from(byte) } else { text[at..].chars().next().unwrap_or(GAP) };
        let next = at + c.len_utf8();
        let joins = matches!(c, '\'' | '’') && start < at && bytes.get(next).is_some_and(u8::is_ascii_alphabetic);
        if !joins && !is_wide_letter(c) {
            add(start, at);
            if c == GAP {
                add(at, next);
            }
            start = next;
        }
        at = next;
    }
    add(start, at);
}

/// A word of `text` without its `'s`.
pub fn without_possessive(text: &str, word: Word) -> Word {
    let ending = match text.as_bytes()[word.range()] {
        [.., b'\'', b's'] => "'s".len(),
        [.., 0xE2, 0x80, 0x99, b's'] => "’s".len(),
        _ => 0,
    };
    Word { end: word.end - ending as u32, ..word }
}

/// Whether the text after a word makes it part of a dotted name, as in `Github.Client`.
pub fn goes_on_with_dot(after: &str) -> bool {
    after.strip_prefix('.').is_some_and(|rest| rest.starts_with(char::is_alphanumeric))
}

/// `word`, with a capital if `written` starts with one.
pub fn cased_like(written: &str, word: &str) -> String {
    let mut word = word.to_owned();
    if let Some(first) = word.get_mut(..1).filter(|_| written.starts_with(char::is_uppercase)) {
        first.make_ascii_uppercase();
    }
    word
}

/// Any character past ASCII but punctuation, symbols and emoji. Far cheaper than the Unicode tables.
fn is_wide_letter(c: char) -> bool {
    matches!(c, '\u{C0}'..='\u{1FFF}' | '\u{3040}'..='\u{D7FF}' | '\u{20000}'..)
}

/// The next byte from `from` on that may start an escape, a line break or part of an identifier.
pub fn next_special(bytes: &[u8], from: usize) -> Option<usize> {
    const PLAIN: u8 = 0;
    const ALWAYS: u8 = 1;
    const BEFORE_WORD: u8 = 2;
    const CAPITAL: u8 = 3;
    static CLASSES: [u8; 256] = {
        let mut classes = [PLAIN; 256];
        let mut byte = 0u8;
        while byte < 128 {
            classes[byte as usize] = match byte {
                b'\n' | b'\r' | b'\\' | b'&' | b'_' | b'/' | b'@' | b'=' | b'(' | b'$' => ALWAYS,
                b'.' | b':' | b'-' => BEFORE_WORD,
                b'A'..=b'Z' => CAPITAL,
                _ => PLAIN,
            };
            byte += 1;
        }
        classes
    };
    (from..bytes.len()).find(|&at| match CLASSES[usize::from(bytes[at])] {
        PLAIN => false,
        BEFORE_WORD if bytes[at] == b'-' => bytes.get(at + 1) == Some(&b'-'),
        BEFORE_WORD => bytes.get(at + 1).is_some_and(u8::is_ascii_alphanumeric),
        CAPITAL => at > 0 && bytes[at - 1].is_ascii_lowercase(),
        _ => true,
    })
}

/// The run of ASCII around `at`, without the punctuation of the sentence at its ends.
pub fn token_around(source: &str, floor: usize, at: usize) -> Option<Span> {
    let bytes = source.as_bytes();
    let is_part = |index: &usize| match bytes[*index] {
        b'\\' => bytes.get(index + 1).is_some_and(|next| *next == b'_' || next.is_ascii_alphabetic()),
        byte => byte.is_ascii_graphic() && !b"\"',;[]{}<>*|&!?".contains(&byte),
    };
    let start = (floor..at).rev().take_while(is_part).last().unwrap_or(at);
    let end = (at..bytes.len()).take_while(is_part).last()? + 1;
    let inner = source[start..end].trim_start_matches('(');
    let mut token = inner.trim_end_matches(['.', ':']);
    if !token.contains('(') {
        token = token.trim_end_matches([')', '.', ':']);
    }
    // Punctuation alone is passed whole, so that a long run of it is not scanned again for each byte.
    let span = Span::at(end - inner.len(), token.len());
    Some(if span.end > at { span } else { Span::new(at, end) })
}

/// Whether a token is code, a path or an address: `createSignal`, `a_b`, `run()`, `src/app.ts`, `--flag`.
/// Names such as `GitHub` and `Node.js` are prose.
pub fn is_identifier(token: &str) -> bool {
    let bytes = token.as_bytes();
    if !bytes.iter().any(u8::is_ascii_alphabetic) {
        return false;
    }
    let starts_lower = bytes[0].is_ascii_lowercase();
    let first_word = token.split(['-', '/']).next().unwrap_or_default();
    let is_camel_case = starts_lower
        && first_word.as_bytes().windows(2).any(|pair| pair[0].is_ascii_lowercase() && pair[1].is_ascii_uppercase());
    let is_joined_by = |mark: u8| {
        bytes
            .windows(3)
            .any(|three| three[1] == mark && three[0].is_ascii_alphanumeric() && three[2].is_ascii_alphabetic())
    };
    let is_abbreviation = token.split('.').all(|part| part.len() == 1);
    let is_product =
        bytes[0].is_ascii_uppercase() && token.to_ascii_lowercase().ends_with(".js") && token.matches('.').count() == 1;
    is_camel_case
        || token.contains(['_', '@', '=', '\\', '$'])
        || token.contains("()")
        || token.starts_with(['/', '~'])
        || token.starts_with("--")
        || (token.starts_with('.') && token != ".NET" && !token.starts_with("..."))
        || token.matches('/').count() > 1
        || (is_joined_by(b'.') && !is_abbreviation && !is_product)
        || (is_joined_by(b':') && starts_lower)
}

/// Whether an element shows one of several alternatives, which may well say the same.
pub fn is_tab(element: &str) -> bool {
    let name = element.trim_start_matches(':');
    name.starts_with("tab-")
        || name == "tab"
        || (name.contains("Tab") && !name.contains("Table"))
        || matches!(name, "View" | "Fragment" | "Visibility")
}

pub fn read_as_foreign<'a>(words: impl Iterator<Item = &'a str>) -> bool {
    let (mut english, mut foreign) = (0, 0);
    for word in words {
        match word {
            "the" | "The" | "and" | "of" | "to" | "is" | "with" | "that" | "you" | "for" | "this" | "are" => {
                english += 1
            }
            "le" | "la" | "les" | "des" | "une" | "et" | "est" | "vous" | "nous" | "pour" | "dans" | "der" | "das"
            | "und" | "ist" | "mit" | "nicht" | "el" | "los" | "las" | "que" | "para" | "una" | "uma" | "di"
            | "che" | "het" | "een" | "och" | "att" | "jest" | "yang" | "dan" | "bir" | "de" | "en" => foreign += 1,
            _ => foreign += usize::from(word.starts_with(|c| c > '\u{36F}' && c != GAP)),
        }
    }
    foreign >= 3 && foreign > english
}

/// A letter that is not Latin.
pub fn is_other_script(c: char) -> bool {
    c >= '\u{370}' && c.is_alphabetic() && !matches!(c, '\u{1E00}'..='\u{1EFF}')
}
