use std::sync::LazyLock;

use rustc_hash::{FxHashMap, FxHashSet};
use schemars::JsonSchema;
use serde::Deserialize;

use crate::page::prose::{Block, BlockKind, GAP};
use crate::page::words::{self, Word};
use crate::{Finding, Page, PageRule, Rule, Safety, Severity};

pub fn rule() -> Rule {
    Rule::page_with_options::<MiscasedName>("miscased-name", Severity::Warning, include_str!("miscased_name.md"))
}

#[derive(Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
struct MiscasedName {
    /// More names, each one word, as their owners write them.
    names: Vec<String>,
    /// Spellings that are right as they are.
    allow: Vec<String>,
}

/// None of these is an ordinary word, or another product, in other letters.
static NAMES: LazyLock<FxHashMap<Outline, Vec<&str>>> = LazyLock::new(|| {
    let mut names: FxHashMap<Outline, Vec<&str>> = FxHashMap::default();
    include_str!("miscased_name.txt")
        .split_whitespace()
        .for_each(|name| names.entry(outline(name)).or_default().push(name));
    names
});

/// A word's length and its first letter, in lower case.
type Outline = (usize, Option<u8>);

fn outline(word: &str) -> Outline {
    (word.len(), word.as_bytes().first().map(u8::to_ascii_lowercase))
}

impl PageRule for MiscasedName {
    fn check(&self, page: &Page, findings: &mut Vec<Finding>) {
        // A translation follows its original, where the name is mended.
        if page.about.is_translation {
            return;
        }
        let prose = page.prose();
        let mut in_code = None;
        for block in &prose.blocks {
            for word in
                prose.words[block.words.clone()].iter().map(|word| words::without_possessive(prose.text(), *word))
            {
                let Some(name) = self.right_form(prose.word(word)) else { continue };
                let in_code = in_code.get_or_insert_with(|| words_in_code(page));
                findings.extend(report(page, block, word, name, in_code));
            }
        }
    }
}

impl MiscasedName {
    fn right_form(&self, written: &str) -> Option<&str> {
        // In lower case it is as often a package or a value, and in capitals a constant.
        if !written.bytes().any(|byte| byte.is_ascii_uppercase())
            || !written.bytes().any(|byte| byte.is_ascii_lowercase())
        {
            return None;
        }
        let own = self.names.iter().find(|name| name.eq_ignore_ascii_case(written));
        let name = own.map(String::as_str).or_else(|| listed(written))?;
        let is_right = name == written || self.names.iter().chain(&self.allow).any(|allowed| allowed == written);
        (!is_right).then_some(name)
    }
}

fn listed(written: &str) -> Option<&'static str> {
    NAMES.get(&outline(written))?.iter().copied().find(|name| name.eq_ignore_ascii_case(written))
}

fn words_in_code<'a>(page: &Page<'a>) -> FxHashSet<&'a str> {
    let source = page.text();
    let code = page.inline_code.iter().copied().chain(page.fences.iter().map(|fence| fence.body));
    code.flat_map(|span| source[span].split(|c: char| !c.is_ascii_alphanumeric())).collect()
}

fn report(page: &Page, block: &Block, word: Word, name: &str, in_code: &FxHashSet<&str>) -> Option<Finding> {
    let (prose, range) = (page.prose(), word.range());
    let (written, (before, after)) = (prose.word(word), prose.around(word.range()));
    // "Acme/Github", "X-Github-Event", "Github.Client"
    let is_dotted = words::goes_on_with_dot(after);
    let is_fragment = before.ends_with([GAP, '.', '-', '#', '<']) || after.starts_with([GAP, '(', '<']) || is_dotted;
    // An entry of an API's reference, such as a heading or a cell with the name of a type.
    let is_alone = range == block.span.range() || (before.is_empty() && after.is_empty());
    if is_fragment || (is_alone && in_code.contains(written)) {
        return None;
    }
    let span = prose.span(range);
    let finding =
        page.finding(span, format!("`{written}` is written `{name}`")).label("a name").help(format!("write `{name}`"));
    if page.text()[span] != *written {
        return Some(finding);
    }
    // It may quote a label or a name in code, or be part of a path. A reference's label ignores case, but an id may not.
    let is_quoted = before.ends_with(['"', '\'', '“', '‘', '/']) || after.starts_with(['"', '”', '/']);
    let makes_id = block.kind == BlockKind::Heading && page.profile.headings.keeps_case;
    let is_entry = is_alone && block.kind != BlockKind::Paragraph;
    Some(
        finding.replace_with(Safety::safe_if(!is_quoted && !makes_id && !is_entry && !in_code.contains(written)), name),
    )
}
