//! What a page may import, as far as its source shows without parsing.

use memchr::memmem;

/// The strings that stand where a module's name would, in code samples and prose too. `None` if one cannot be read.
pub fn possible(source: &str) -> Option<Vec<&str>> {
    let mut specifiers = Vec::new();
    for keyword in ["from", "import", "require("] {
        for at in memmem::find_iter(source.as_bytes(), keyword) {
            let rest = source[at + keyword.len()..].trim_start_matches(|c: char| c.is_whitespace() || c == '\u{FEFF}');
            if rest.starts_with("/*") || rest.starts_with("//") {
                return None;
            }
            let Some(quote) = rest.chars().next().filter(|first| matches!(first, '"' | '\'')) else { continue };
            let specifier = rest[1..].split([quote, '\n']).next().unwrap_or_default();
            if specifier.contains('\\') {
                return None;
            }
            specifiers.push(specifier);
        }
    }
    Some(specifiers)
}

#[cfg(test)]
mod tests {
    use super::possible;

    #[test]
    fn every_form_of_import_is_seen_or_given_up_on() {
        let source = "import A from './a'\nexport * from\n  \"b's\"\nimport'c'\n\n<A b={require( 'd')} /> far from it";
        assert_eq!(possible(source), Some(vec!["./a", "b's", "c", "d"]));
        assert_eq!(possible("import A from /* why */ './a'"), None);
        assert_eq!(possible("import A from './\\u0061'"), None);
    }
}
