use std::ops::Range;

use crate::page::prose::{Block, BlockKind, GAP, Prose};
use crate::page::words::Word;
use crate::{Finding, Page, Rule, Safety, Severity, Span};

pub fn rule() -> Rule {
    Rule::page("stray-punctuation", Severity::Warning, include_str!("stray_punctuation.md"), check)
}

/// Before code, none of these is a prefix. After it, none is an ending as in "`fetch`ed".
const SMALL_WORDS: [&str; 30] = [
    "and", "or", "to", "the", "of", "for", "with", "from", "is", "are", "as", "by", "an", "if", "at", "into", "when",
    "which", "that", "your", "use", "using", "will", "can", "like", "via", "has", "then", "but", "instead",
];

fn check(page: &Page, findings: &mut Vec<Finding>) {
    let start = findings.len();
    for prose in page.english_prose_and_captions() {
        for block in &prose.blocks {
            let line = Line { page, prose, block };
            let text = &prose.text()[block.span];
            for at in memchr::memchr2_iter(b'.', b',', text.as_bytes()).map(|at| block.span.start + at) {
                findings
                    .extend(line.short_abbreviation(at).or_else(|| line.space_before(at)).or_else(|| line.doubled(at)));
            }
            for pair in prose.words[block.words.clone()].windows(2) {
                if pair[0].range().end == pair[1].range().start {
                    findings.extend(line.glued(pair[0], pair[1]));
                }
            }
        }
    }
    if findings.len() > start && !page.is_english() {
        findings.truncate(start);
    }
}

/// One block of prose. Offsets are those of the prose.
struct Line<'a> {
    page: &'a Page<'a>,
    prose: &'a Prose,
    block: &'a Block,
}

impl Line<'_> {
    fn around(&self, mark: usize) -> (&str, &str) {
        let (text, Span { start, end }) = (self.prose.text(), self.block.span);
        (&text[start..mark], &text[mark + 1..end])
    }

    /// `None` if markup or a line break stands in the range.
    fn plain_span(&self, range: Range<usize>) -> Option<Span> {
        let span = self.prose.span(range.clone());
        (self.page.text()[span] == self.prose.text()[range]).then_some(span)
    }

    /// A space more or less changes a heading's id.
    fn safety(&self) -> Safety {
        Safety::safe_if(self.block.kind != BlockKind::Heading)
    }

    fn is_code(&self, gap: usize) -> bool {
        let span = self.prose.span(gap..gap + GAP.len_utf8());
        self.page.inline_code.binary_search(&span).is_ok()
    }

    /// "e.g" and "i.e"
    fn short_abbreviation(&self, stop: usize) -> Option<Finding> {
        let (before, after) = self.around(stop);
        let letters = (before.as_bytes().last()?.to_ascii_lowercase(), *after.as_bytes().first()?);
        if !matches!(letters, (b'e', b'g') | (b'i', b'e')) {
            return None;
        }
        let starts_word = before.len() == 1 || before[..before.len() - 1].ends_with([' ', '\u{A0}', '(']);
        if !starts_word || !(after.len() == 1 || after[1..].starts_with([' ', '\u{A0}', ',', ':'])) {
            return None;
        }
        let span = self.plain_span(stop - 1..stop + 2)?;
        let written = &self.page.text()[span];
        let finding = self.page.finding(span, format!("`{written}` lacks its second stop")).label("an abbreviation");
        Some(finding.help(format!("write `{written}.`")).replace_with(Safety::Safe, format!("{written}.")))
    }

    fn space_before(&self, mark: usize) -> Option<Finding> {
        let (before, after) = self.around(mark);
        let words = before.trim_end_matches(' ');
        if words.len() == before.len() || !(after.is_empty() || after.starts_with(' ')) || after.starts_with(" .") {
            return None;
        }
        let follows_code = words.ends_with(GAP) && self.is_code(self.block.span.start + words.len() - GAP.len_utf8());
        let last_word = words.rsplit(' ').next()?;
        let follows_word = last_word.len() > 1 && last_word.ends_with(|c: char| c.is_ascii_alphanumeric() || c == ')');
        if !(follows_code || follows_word) || names_a_mark(last_word) {
            return None;
        }
        let spaces = self.block.span.start + words.len()..mark;
        let span = self.plain_span(spaces.start..mark + 1)?;
        let (written, is_stop) = (&self.prose.text()[mark..=mark], self.prose.text()[mark..].starts_with('.'));
        // "docker build . to", "put a . before it"
        if is_stop && after.trim_start().starts_with(|c: char| !c.is_uppercase()) {
            return None;
        }
        // "Fast . Small . Free"
        if is_stop && self.prose.text()[self.block.span].matches(" . ").nth(1).is_some() {
            return None;
        }
        let finding = self.page.finding(span, format!("a space stands before this `{written}`")).label("stray");
        // After a word, the stop may be the current folder, or something may be missing before it.
        let safety = if is_stop && !follows_code { Safety::Unsafe } else { self.safety() };
        Some(finding.help("remove the space").replace_with(safety, written))
    }

    /// ",," and "..", but no ellipsis, range or path.
    fn doubled(&self, mark: usize) -> Option<Finding> {
        let (before, after) = self.around(mark);
        let written = &self.prose.text()[mark..=mark];
        let rest = after.strip_prefix(written)?;
        let follows_word = before.ends_with(|c: char| c.is_ascii_alphabetic() || c == GAP || c == ')');
        if !follows_word || !(rest.is_empty() || rest.starts_with(' ')) {
            return None;
        }
        let span = self.plain_span(mark..mark + 2)?;
        let finding = self.page.finding(span, format!("this `{written}` is doubled")).label("stray");
        let help = if written == "." { "write one stop, or three" } else { "write one comma" };
        Some(finding.help(help).replace_with(Safety::safe_if(written == ","), written))
    }

    /// Two words without a space between them, of which one is inline code.
    fn glued(&self, first: Word, second: Word) -> Option<Finding> {
        let (word, code) = if self.prose.word(first).starts_with(GAP) { (second, first) } else { (first, second) };
        let (written, is_first) = (self.prose.word(word), word.range().start < code.range().start);
        if !SMALL_WORDS.contains(&written) || !self.is_code(code.range().start) {
            return None;
        }
        let (before, after) = self.prose.around(word.range());
        let stands_free = if is_first { before.ends_with([' ', '\u{A0}']) } else { after.starts_with([' ', '\u{A0}']) };
        let (span, code_span) = (self.plain_span(word.range())?, self.prose.span(code.range()));
        let code = self.page.text()[code_span].trim_matches('`');
        // With a space inside the code, its backticks are paired wrongly or the space is on the wrong side.
        if !stands_free || code.starts_with(' ') || code.ends_with(' ') {
            return None;
        }
        let finding =
            self.page.finding(span, format!("no space stands between `{written}` and the code")).label("glued");
        let spaced = if is_first { format!("{written} ") } else { format!(" {written}") };
        let touches = span.end == code_span.start || span.start == code_span.end;
        let finding = finding.help("put a space between them");
        Some(if touches { finding.replace_with(self.safety(), spaced) } else { finding })
    }
}

/// Whether the mark after this word is spoken of, and ends nothing.
fn names_a_mark(word: &str) -> bool {
    const BEFORE_A_MARK: [&str; 9] = ["the", "or", "and", "dot", "period", "comma", "character", "by", "with"];
    BEFORE_A_MARK.contains(&word)
}
