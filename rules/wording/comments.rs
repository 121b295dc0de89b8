//! The comments in a code sample.

use crate::page::fences::Fence;
use crate::{Span, text};

const WITH_SLASHES: &str = "js javascript jsx mjs cjs ts typescript tsx mts json jsonc json5 astro vue svelte java kotlin kt swift \
    go rust rs c cpp csharp cs php dart scss less css groovy solidity prisma";
const WITH_HASH: &str =
    "sh bash shell zsh python py ruby rb yaml yml toml dockerfile graphql ini env dotenv powershell hcl";

/// A longer line is data or minified code.
const LONGEST_LINE: usize = 500;

/// The text of each comment, line by line. Nothing if the language is not known.
pub fn of(source: &str, fence: &Fence) -> Vec<Span> {
    let Some((language, _)) = fence.language else { return Vec::new() };
    let is_in = |list: &str| list.split(' ').any(|name| name.eq_ignore_ascii_case(language));
    let (body, mut comments) = (fence.content(source), Vec::new());
    if is_in(WITH_SLASHES) {
        add(source, body, "//", None, &mut comments);
        add(source, body, "/*", Some("*/"), &mut comments);
    } else if is_in(WITH_HASH) {
        add(source, body, "#", None, &mut comments);
    }
    comments.sort_unstable();
    comments.dedup_by(|later, earlier| later.start < earlier.end);
    comments
}

fn add(source: &str, body: Span, opening: &str, closing: Option<&str>, comments: &mut Vec<Span>) {
    let code = &source[body];
    let mut at = 0;
    while let Some(found) = text::find(&code[at..], opening) {
        let (start, line) = (at + found, text::line_at(code, at + found));
        at = line.end;
        if line.len() > LONGEST_LINE || !starts_comment(&code[line.start..start]) {
            continue;
        }
        let inner = start + opening.len();
        if let Some(closing) = closing {
            let Some(length) = code[inner..].find(closing) else { return };
            at = inner + length;
        }
        comments.extend(text::lines_from(&code[..at], inner).map(|line| line.shifted(body.start)));
    }
}

/// Not in a URL, a glob or a string.
fn starts_comment(before: &str) -> bool {
    let is_paired = |quote: char| before.matches(quote).count().is_multiple_of(2);
    (before.is_empty() || before.ends_with([' ', '\t', '{'])) && ['"', '\'', '`'].into_iter().all(is_paired)
}

/// The plain words of a comment that reads as prose, and not as code that is switched off.
pub fn words(source: &str, comment: Span) -> impl Iterator<Item = Span> {
    let text = &source[comment];
    let is_code = text.contains([';', '=', '{', '}']) || text.split_whitespace().nth(1).is_none();
    let tokens = if is_code { "" } else { text }.split(' ');
    let mut start = comment.start;
    tokens.filter_map(move |token| {
        let word = token.trim_end_matches(['.', ',', '!', '?']);
        let span = Span::at(start, word.len());
        start += token.len() + 1;
        word.bytes().all(|byte| byte.is_ascii_alphabetic()).then_some(span)
    })
}
