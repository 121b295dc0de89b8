//! What the frameworks' builds take for a date.

use std::sync::LazyLock;

use regex::Regex;

/// Whether YAML reads this as a date when it has no quotes.
pub fn is_timestamp(text: &str) -> bool {
    static TIMESTAMP: LazyLock<Regex> = LazyLock::new(|| {
        let time = r"([Tt]|[ \t]+)\d\d?:\d\d:\d\d(\.\d*)?([ \t]*(Z|[-+]\d\d?(:\d\d)?))?";
        Regex::new(&format!(r"(?-u)^\d{{4}}-(\d\d-\d\d|\d\d?-\d\d?{time})$")).expect("a valid pattern")
    });
    TIMESTAMP.is_match(text)
}

/// JavaScript reads a date into almost any text, so this is false only where it surely does not:
/// without digits, and for three numbers that are not year, month and day, or month, day and year.
pub fn may_be_date(text: &str) -> bool {
    let numbers: Option<Vec<u32>> = text.split(['-', '/', '.']).map(|part| part.parse().ok()).collect();
    let (month, day) = match numbers.as_deref() {
        Some(&[0 | 32.., month, day] | &[month, day, _]) => (month, day),
        _ => return text.contains(|c: char| c.is_ascii_digit()),
    };
    (1..=12).contains(&month) && (1..=31).contains(&day)
}
