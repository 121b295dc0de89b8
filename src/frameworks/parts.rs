//! The named parts of a file, which an include may ask for. Frameworks differ in the marks that they take, so
//! whatever looks like one counts.

use crate::page::anchors::letters_and_digits;

/// `#region name`, in a comment of any language.
pub fn has_region(text: &str, name: &str) -> bool {
    let opens = |line: &str| {
        let (_, rest) = line.split_once("egion")?;
        let after = rest.trim_start().strip_prefix(name)?;
        Some(
            !after.starts_with(|c: char| c.is_alphanumeric() || c == '_')
                && (after.starts_with("-->") || !after.starts_with('-')),
        )
    };
    text.lines().any(|line| opens(line) == Some(true))
}

pub fn has_id(text: &str, name: &str) -> bool {
    [("\"", "\""), ("'", "'"), ("#", "}"), ("#", "]")]
        .iter()
        .any(|(open, close)| text.contains(&[open, name, close].concat()))
}

/// Whether some slugger would make this name of a heading.
pub fn has_heading(text: &str, name: &str) -> bool {
    let wanted = letters_and_digits(name.trim_end_matches(|c: char| c.is_ascii_digit()));
    let mut headings = text.lines().filter(|line| line.trim_start().starts_with('#'));
    headings.any(|line| letters_and_digits(&line.to_lowercase()).starts_with(&wanted))
}
