//! The parsers, reduced to where they stop.

use std::cell::RefCell;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::sync::{LazyLock, Mutex, PoisonError};

use jsonc_parser::errors::ParseErrorKind;
use jsonc_parser::{CollectOptions, ParseOptions};
use oxc_allocator::Allocator;
use oxc_span::SourceType;
use rustc_hash::FxHashSet;

use super::effort;
use crate::page::languages;

#[derive(Clone, Copy, PartialEq, Hash)]
pub enum Grammar {
    /// JavaScript or TypeScript, with or without JSX: a fence's name seldom tells them apart.
    Script,
    /// With comments and trailing commas, as most tools take it.
    Json,
}

pub struct Failure {
    /// The start of the token at which the parser stopped.
    pub at: usize,
    pub message: String,
    /// It stopped after an item of a list.
    pub wants_comma: bool,
}

impl Failure {
    /// A template that is left open is only an excerpt.
    pub fn is_open_string(&self, code: &str) -> bool {
        self.message.starts_with("Unterminated string") && code[self.at..].starts_with(['"', '\''])
    }
}

impl Grammar {
    pub fn of(language: &str) -> Option<Self> {
        match languages::family(language)? {
            "js" => Some(Self::Script),
            "json" => Some(Self::Json),
            _ => None,
        }
    }

    /// `None` for a sample that parses, or that would cost too much to try.
    pub fn first_failure(self, code: &str) -> Option<Failure> {
        // Translations and versions repeat most samples.
        static SOUND: LazyLock<Mutex<FxHashSet<u64>>> = LazyLock::new(Mutex::default);
        let sound = || SOUND.lock().unwrap_or_else(PoisonError::into_inner);
        let key = BuildHasherDefault::<DefaultHasher>::new().hash_one((self, code));
        if sound().contains(&key) || !effort::is_affordable(code) {
            return None;
        }
        let failure = self.failure(code);
        if failure.is_none() {
            sound().insert(key);
        }
        failure
    }

    pub(super) fn failure(self, code: &str) -> Option<Failure> {
        let failure = match self {
            Self::Script => in_script(code),
            Self::Json => in_json(code),
        }?;
        Some(Failure { at: code.floor_char_boundary(failure.at), ..failure })
    }
}

fn in_script(code: &str) -> Option<Failure> {
    let with_jsx = parse_script(code, SourceType::tsx())?;
    // Without JSX, `<T>(value) => …` and `<T>value` have a meaning.
    if !code.contains('<') {
        return Some(with_jsx);
    }
    let without = parse_script(code, SourceType::ts())?;
    Some(if without.at > with_jsx.at && !code.contains("</") { without } else { with_jsx })
}

/// Errors that the parser recovers from, such as a `return` outside a function, are usual in excerpts.
fn parse_script(code: &str, source_type: SourceType) -> Option<Failure> {
    thread_local! {
        static ARENA: RefCell<Allocator> = RefCell::default();
    }
    ARENA.with_borrow_mut(|arena| {
        arena.reset();
        let parsed = oxc_parser::Parser::new(arena, code, source_type.with_module(true)).parse();
        let error = parsed.errors.last().filter(|_| parsed.panicked)?;
        let at = error.labels.iter().flatten().next().map_or(0, |label| label.offset());
        let message = error.message.to_string();
        // A missing semicolon is reported at the end of the token before.
        Some(Failure { at: next_token(code, at), wants_comma: message.starts_with("Expected `,` or"), message })
    })
}

fn in_json(code: &str) -> Option<Failure> {
    // An excerpt often starts at a key.
    let is_excerpt = code[next_token(code, 0)..].starts_with('"');
    let wrapped = is_excerpt.then(|| format!("{{{code}\n}}"));
    let options = ParseOptions { allow_missing_commas: false, ..ParseOptions::default() };
    let text = wrapped.as_deref().unwrap_or(code);
    let error = jsonc_parser::parse_to_ast(text, &CollectOptions::default(), &options).err()?;
    let at = next_token(code, error.range().start.saturating_sub(usize::from(is_excerpt)));
    let wants_comma = matches!(error.kind(), ParseErrorKind::ExpectedComma);
    Some(Failure { at, wants_comma, message: error.kind().to_string() })
}

/// The offset after any white space and comments.
fn next_token(code: &str, at: usize) -> usize {
    let mut rest = code.get(at..).unwrap_or_default().trim_start();
    loop {
        let end = match rest.get(..2) {
            Some("//") => "\n",
            Some("/*") => "*/",
            _ => return code.len() - rest.len(),
        };
        rest = rest[2..].split_once(end).map_or("", |(_, after)| after.trim_start());
    }
}
