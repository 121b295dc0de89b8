use super::first_sound::{self, Sound};
use crate::page::prose::{Block, BlockKind, Prose};
use crate::page::words::{self, Word};
use crate::{Finding, Page, Rule, Safety, Severity};

pub fn rule() -> Rule {
    Rule::page("wrong-article", Severity::Warning, include_str!("wrong_article.md"), check)
}

/// Before these, `a` is a letter or a name, and `an` is a slip for another word.
const NEVER_AFTER_AN_ARTICLE: &str = "a about above across after again against all along already also although always among an and \
    any are around as at be because but by can either else equal equals even except exists for from had has have how if in \
    inside instead into is it its itself not of off on once only onto or other our out outside over so than that the their then \
    there these they this those to under unless until up upon use uses using was we were what when where which will with \
    would you your";
/// After these, `a` is a letter.
const BEFORE_A_LETTER: &str = "the letter option plan variable parameter argument column point press key step case item part \
    appendix section figure class module package file node group";
/// After these, `an` is no slip for `and`.
const BEFORE_AN_ARTICLE: &str = "about are as at be by for from has have in into is it's not of on than that's there's through to \
    via was when if with within without accepts contains creates gives includes needs provides requires returns takes \
    throws uses using creating adding here's";

fn is_in(list: &str, word: &str) -> bool {
    list.split(' ').any(|listed| listed.eq_ignore_ascii_case(word))
}

fn check(page: &Page, findings: &mut Vec<Finding>) {
    let Some(prose) = page.english_prose() else { return };
    for block in &prose.blocks {
        let words = &prose.words[block.words.clone()];
        for (index, pair) in words.windows(2).enumerate() {
            if pair[0].range().len() <= 2 && disagree(prose.word(pair[0]), prose.word(pair[1])) {
                findings.extend(Pair { prose, block, words, index }.report(page));
            }
        }
    }
}

fn disagree(article: &str, word: &str) -> bool {
    match article {
        "a" | "A" => first_sound::of(word) == Some(Sound::Vowel),
        "an" | "An" => first_sound::of(word) == Some(Sound::Consonant),
        _ => false,
    }
}

/// An article at `index` among the words of a block, and the word after it.
struct Pair<'a> {
    prose: &'a Prose,
    block: &'a Block,
    words: &'a [Word],
    index: usize,
}

impl Pair<'_> {
    fn report(&self, page: &Page) -> Option<Finding> {
        let (first, second) = (self.words[self.index], self.words[self.index + 1]);
        let (article, word) = (self.prose.word(first), self.prose.word(second));
        let span = self.prose.span(first.range());
        // In "*a* equals", the markup ends with the letter.
        let is_plain = page.text()[span] == *article && page.text()[span.end..].starts_with(char::is_whitespace);
        if !is_plain || !self.stands_free() || self.may_be_letter() || self.is_foreign() || !page.is_english() {
            return None;
        }
        let is_modifier = self.prose.text()[second.range().end..].starts_with('-');
        if !is_modifier && is_in(NEVER_AFTER_AN_ARTICLE, word) {
            return None;
        }
        let right = if article.len() == 1 { format!("{article}n") } else { article[..1].to_owned() };
        let finding = page
            .finding(
                self.prose.span(first.range().start..second.range().end),
                format!("`{article} {word}` has the wrong article"),
            )
            .label(if article.len() == 1 { "before a vowel sound" } else { "before a consonant sound" });
        if is_in("each every another", word) {
            return Some(finding.help(format!("remove `{article}`")));
        }
        let may_be_and = article == "an" && !self.is_place_of_article();
        let help = format!("write `{right} {word}`{}", if may_be_and { ", unless `and` was meant" } else { "" });
        Some(finding.help(help).fix(Safety::safe_if(self.has_one_reading()), span, right))
    }

    fn word_at(&self, offset: isize) -> &str {
        let word = self.index.checked_add_signed(offset).and_then(|index| self.words.get(index));
        word.map_or("", |word| self.prose.word(*word))
    }

    fn before(&self) -> &str {
        let (before, _) = self.prose.around(self.words[self.index].range());
        before.get(self.block.span.start..).unwrap_or_default()
    }

    fn starts_sentence(&self) -> bool {
        self.before().is_empty() || self.before().ends_with(". ") || self.before().ends_with(": ")
    }

    /// Neither word is part of something longer, as in "type-a error" or "an s.t. clause".
    fn stands_free(&self) -> bool {
        let (first, second) = (self.words[self.index].range(), self.words[self.index + 1].range());
        let after = &self.prose.text()[second.end..];
        let is_dotted = words::goes_on_with_dot(after);
        (self.before().is_empty() || self.before().ends_with([' ', '(']))
            && self.prose.text()[first.end..second.start].bytes().all(|byte| byte == b' ')
            && !is_dotted
    }

    /// Many words around it and none of the commonest English ones: filler in Latin, or a quotation.
    fn is_foreign(&self) -> bool {
        const COMMON: &str = "the and of to is are be with for that this you it on by from or can will if when we as";
        self.words.len() > 20 && !(-30..=30).any(|offset| is_in(COMMON, self.word_at(offset)))
    }

    fn is_place_of_article(&self) -> bool {
        self.index == 0 || is_in(BEFORE_AN_ARTICLE, self.word_at(-1))
    }

    fn may_be_letter(&self) -> bool {
        let has_sibling = || (-12..=12).any(|offset| matches!(self.word_at(offset), "b" | "B"));
        match self.word_at(0) {
            "a" => has_sibling() || (is_in(BEFORE_A_LETTER, self.word_at(-1)) && ends_in_s(self.word_at(1))),
            "A" => has_sibling() || !self.starts_sentence() || ends_in_s(self.word_at(1)),
            "An" => !self.starts_sentence() && self.block.kind != BlockKind::Heading,
            _ => false,
        }
    }

    /// "a items" and "a actually" may want no article, "read an write" wants "and", and a heading's id must stay.
    fn has_one_reading(&self) -> bool {
        let (previous, word) = (self.word_at(-1), self.word_at(1));
        let is_article = match self.word_at(0) {
            "a" => !is_in(BEFORE_A_LETTER, previous) && !word.ends_with("ly"),
            "an" => self.is_place_of_article(),
            _ => true,
        };
        // A name may be said in a way of its own.
        let is_name = word.starts_with(char::is_uppercase);
        is_article && !is_name && !ends_in_s(word) && self.block.kind != BlockKind::Heading
    }
}

/// As a plural or a verb does.
fn ends_in_s(word: &str) -> bool {
    word.ends_with('s') && !["ss", "us", "is", "as"].iter().any(|ending| word.ends_with(ending))
}
