//! Whether an English word starts with a vowel when it is spoken.

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sound {
    Vowel,
    Consonant,
}

/// Beginnings that their first letter misleads about. The first that fits counts; `None` is said both ways.
const BEGINNINGS: &[(&str, Option<Sound>)] = {
    const VOWEL: Option<Sound> = Some(Sound::Vowel);
    const CONSONANT: Option<Sound> = Some(Sound::Consonant);
    &[
        ("hour", VOWEL),
        ("honest", VOWEL),
        ("honor", VOWEL),
        ("honour", VOWEL),
        ("heir", None),
        ("herb", None),
        ("histor", None),
        ("homage", None),
        ("hotel", None),
        ("href", None),
        ("euler", None),
        ("eu", CONSONANT),
        ("ewe", None),
        ("oner", None),
        ("one", CONSONANT),
        ("once", CONSONANT),
        ("oui", None),
        ("unin", VOWEL),
        ("unim", None),
        ("unid", None),
        ("unis", None),
        ("unig", None),
        ("uni", CONSONANT),
        ("unan", None),
        ("unar", None),
        ("uno", None),
        ("un", VOWEL),
        ("up", VOWEL),
        ("ugl", VOWEL),
        ("ultra", VOWEL),
        ("ultim", VOWEL),
        ("umb", VOWEL),
        ("urg", VOWEL),
        ("use", CONSONANT),
        ("usa", CONSONANT),
        ("usu", CONSONANT),
        ("util", CONSONANT),
        ("ubiq", CONSONANT),
        ("u", None),
        ("x", None),
        ("yt", None),
    ]
};

/// Words so short that they could be taken for initials.
const SHORT_WORDS: [&str; 15] =
    ["new", "raw", "set", "map", "row", "few", "fix", "log", "lot", "low", "non", "red", "run", "sub", "hot"];

/// `None` for initials such as `SQL` and `npm`, and for anything else that may be said in two ways.
pub fn of(word: &str) -> Option<Sound> {
    let word = word.strip_suffix("'s").or(word.strip_suffix("’s")).unwrap_or(word);
    let (first, rest) = word.as_bytes().split_first()?;
    if !first.is_ascii_alphabetic() || rest.is_empty() || !rest.iter().all(u8::is_ascii_lowercase) {
        return None;
    }
    let starts_with = |start: &str| word.get(..start.len()).is_some_and(|own| own.eq_ignore_ascii_case(start));
    let first = first.to_ascii_lowercase();
    if b"ehouxy".contains(&first)
        && let Some((_, sound)) = BEGINNINGS.iter().find(|(start, _)| starts_with(start))
    {
        return *sound;
    }
    let is_word = rest.len() > 2 || SHORT_WORDS.contains(&word);
    match first {
        b'a' | b'e' | b'i' | b'o' => (is_word || word.starts_with(char::is_lowercase)).then_some(Sound::Vowel),
        // The names of these letters start with a vowel: "an html page".
        b'f' | b'h' | b'l' | b'm' | b'n' | b'r' | b's' => {
            (is_word && is_pronounceable(first, rest)).then_some(Sound::Consonant)
        }
        _ => (rest.len() > 1).then_some(Sound::Consonant),
    }
}

fn is_pronounceable(first: u8, rest: &[u8]) -> bool {
    let Some(vowel) = rest.iter().position(|letter| b"aeiouy".contains(letter)) else { return false };
    let consonants = &rest[..vowel];
    let may_follow: &[&str] = match first {
        b'f' => &["l", "r"],
        b's' => &["c", "ch", "cr", "h", "k", "l", "m", "n", "p", "pl", "pr", "t", "tr", "w"],
        _ => &[],
    };
    consonants.is_empty() || may_follow.iter().any(|letters| letters.as_bytes() == consonants)
}
