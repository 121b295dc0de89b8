//! Keeps out samples that would exhaust the parser's stack or time.

use std::sync::LazyLock;

use regex::Regex;

use crate::limits;

pub fn is_affordable(code: &str) -> bool {
    code.len() <= limits::SAMPLE_BYTES
        && !nests_too_deep(code.as_bytes())
        && !has_too_many_arrows(code)
        && !has_too_many_guesses(code)
}

/// Arrows nest without brackets, and each in `a ? (b) : c => …` has the rest parsed again.
fn has_too_many_arrows(code: &str) -> bool {
    code.matches("=>").count() > limits::SAMPLE_ARROWS
}

fn nests_too_deep(code: &[u8]) -> bool {
    let mut depth = 0usize;
    let has_enough = memchr::memchr3_iter(b'(', b'[', b'{', code).nth(limits::SAMPLE_DEPTH).is_some();
    has_enough
        && code.iter().any(|byte| {
            match byte {
                b'(' | b'[' | b'{' => depth += 1,
                b')' | b']' | b'}' => depth = depth.saturating_sub(1),
                _ => {}
            }
            depth > limits::SAMPLE_DEPTH
        })
}

/// TypeScript tries each `<` as the start of a type, and backs out. A type can hold an expression,
/// as in `f<(a = f<(a = …`, so each such `<` may multiply the work.
fn has_too_many_guesses(code: &str) -> bool {
    static SETTLED: LazyLock<Regex> = LazyLock::new(|| {
        let (closing_tag, tag_with_prop) = (r"/[A-Za-z>]", r"[\w.]+(\s+[\w:-]+)+=");
        let without_brackets = r"[\w\s.,|&:-]*(\[\])?/?[>;)]";
        Regex::new(&format!("(?-u)^({closing_tag}|{tag_with_prop}|{without_brackets})")).expect("a valid pattern")
    });
    let angles = || memchr::memchr_iter(b'<', code.as_bytes()).map(|at| &code[at + 1..]);
    let is_guess = |rest: &&str| {
        let is_type_parameter = ["const", "in", "out"].contains(&rest.split_whitespace().next().unwrap_or_default());
        is_type_parameter || !SETTLED.is_match(rest)
    };
    angles().count() > limits::SAMPLE_GUESSES && angles().filter(is_guess).nth(limits::SAMPLE_GUESSES).is_some()
}
