//! Most samples that do not parse are excerpts or signatures. One that parses after a single kind of
//! small edit was meant to be code.

use super::{Failure, Grammar};
use crate::text;

const CLOSERS: [char; 3] = [')', ']', '}'];
/// A list may lack all its commas.
const MOST_COMMAS: usize = 8;

#[derive(Clone, Copy)]
pub enum Slip {
    MissingComma,
    MissingCloser(char),
    /// The closer that belongs where another stands.
    WrongCloser(char),
    Stray(char),
    OpenString(char),
    /// `export name = …`
    MissingConst,
}

impl Slip {
    pub fn behind(failure: &Failure, grammar: Grammar, code: &str) -> Option<Self> {
        let found = code[failure.at..].chars().next()?;
        let (before, after) = (&code[..failure.at], &code[failure.at + found.len_utf8()..]);
        let parses_with = |middle: &str| grammar.failure(&[before, middle, after].concat()).is_none();
        if failure.is_open_string(code) {
            let (line, rest) = code.split_at(text::line_at(code, failure.at).end);
            let (string, separator) = line.split_at(line.trim_end_matches([',', ';']).len());
            let closed = format!("{string}{found}{separator}{rest}");
            return grammar.failure(&closed).is_none().then_some(Self::OpenString(found));
        }
        let is_exported_name = before.ends_with("export ") && code[text::line_at(code, failure.at)].contains(" = ");
        if is_exported_name && parses_with(&format!("const {found}")) {
            return Some(Self::MissingConst);
        }
        if failure.wants_comma && parses_with_commas(failure, grammar, code) {
            return Some(Self::MissingComma);
        }
        if !CLOSERS.contains(&found) && !matches!(found, ';' | ',') {
            return None;
        }
        if let Some(closer) = CLOSERS.into_iter().find(|closer| parses_with(&format!("{closer}{found}"))) {
            return Some(Self::MissingCloser(closer));
        }
        if let Some(closer) =
            CLOSERS.into_iter().find(|closer| CLOSERS.contains(&found) && parses_with(&closer.to_string()))
        {
            return Some(Self::WrongCloser(closer));
        }
        parses_with(" ").then_some(Self::Stray(found))
    }
}

fn parses_with_commas(first: &Failure, grammar: Grammar, code: &str) -> bool {
    let (mut mended, mut at) = (code.to_owned(), first.at);
    for _ in 0..MOST_COMMAS {
        if !may_lack_comma(&mended, at) {
            return false;
        }
        mended.insert(at, ',');
        match grammar.failure(&mended) {
            None => return true,
            Some(next) if next.wants_comma && next.at > at + 1 => at = next.at,
            Some(_) => return false,
        }
    }
    false
}

/// Words in a row, as in `connect(your key)`, are a placeholder. Items at the margin are alternatives.
fn may_lack_comma(code: &str, at: usize) -> bool {
    let before = &code[text::line_at(code, at).start..at];
    let follows_value = before.ends_with(' ') && before.trim_end().ends_with(['"', '\'', '}', ']']);
    follows_value || (!before.is_empty() && before.trim().is_empty())
}
