//! Files that a script writes. An edit to one is lost when the script next runs.

use std::sync::{LazyLock, Mutex, PoisonError};

use ignore::gitignore::Gitignore;
use regex::Regex;
use rustc_hash::FxHashMap;

use super::{Site, SitePage};
use crate::path;
use crate::source::{Files, git_rules};
use crate::text::SourceFile;

impl Site {
    /// Whether the file says that it is generated, or `.gitattributes` does.
    pub(crate) fn is_generated(&self, file: &SourceFile) -> bool {
        let page = self.page_id(&file.path).map(|page| self.page(page));
        let frontmatter_end = page.and_then(|page| page.facts.frontmatter.block).map_or(0, |block| block.end);
        has_notice(file, frontmatter_end) || self.attributes.mark_as_generated(&self.files, &file.path)
    }

    /// False for a page that a script writes, or in the snapshot of an older release.
    pub(crate) fn is_edited_by_hand(&self, page: &SitePage) -> bool {
        !self.layout().is_frozen(&page.about) && !self.is_generated(&page.facts.file)
    }
}

/// The `linguist-generated` patterns of each folder that was asked about.
#[derive(Default)]
pub struct Attributes(Mutex<FxHashMap<String, Gitignore>>);

impl Attributes {
    /// The nearest file that has a say decides, and in it the last line.
    fn mark_as_generated(&self, files: &Files, file: &str) -> bool {
        let mut known = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        for folder in path::ancestors(path::parent(file)).take_while(|folder| path::is_within(folder, files.top())) {
            let patterns = known.entry(folder.to_owned()).or_insert_with(|| read_patterns(files, folder));
            let verdict = patterns.matched(path::below(file, folder).unwrap_or(file), false);
            if !verdict.is_none() {
                return verdict.is_ignore();
            }
        }
        false
    }
}

fn read_patterns(files: &Files, folder: &str) -> Gitignore {
    let path = path::join(folder, ".gitattributes");
    let Some(Ok(file)) = files.is_file(&path).then(|| files.read(&path)) else { return Gitignore::empty() };
    let patterns: Vec<String> = file.text().lines().filter_map(as_ignore_pattern).collect();
    git_rules(patterns.iter().map(String::as_str))
}

/// The line's pattern if it sets the attribute, and the pattern negated if it unsets it.
fn as_ignore_pattern(line: &str) -> Option<String> {
    let line = line.trim_start();
    if line.starts_with(['#', '!']) {
        return None;
    }
    let (pattern, attributes) = match line.strip_prefix('"') {
        Some(quoted) => quoted.split_once('"')?,
        None => line.split_once([' ', '\t'])?,
    };
    let pattern = pattern.replace("[[:space:]]", " ");
    attributes.split_whitespace().rev().find_map(|attribute| match attribute {
        "linguist-generated" | "linguist-generated=true" => Some(pattern.clone()),
        "-linguist-generated" | "!linguist-generated" | "linguist-generated=false" => Some(format!("!{pattern}")),
        _ => None,
    })
}

/// How far below the frontmatter a notice is looked for.
const OPENING_BYTES: usize = 4_000;

fn has_notice(file: &SourceFile, frontmatter_end: usize) -> bool {
    let (frontmatter, body) = file.text().split_at_checked(frontmatter_end).unwrap_or(("", file.text()));
    let opening = &body[..body.floor_char_boundary(OPENING_BYTES)];
    // An indented line may be part of a long value.
    let mut in_frontmatter = frontmatter.lines().filter(|line| line.starts_with('#'));
    in_frontmatter.any(is_notice) || opening_comments(opening).into_iter().any(is_notice) || {
        // In Markdown, `#` starts a heading.
        !path::is_markdown(&file.path) && opening.lines().take_while(|line| line.starts_with('#')).any(is_notice)
    }
}

/// What starts and ends a comment in Markdown and in scripts, and the keys that stand for one in JSON.
const COMMENTS: [(&str, &str); 9] = [
    ("<!--", "-->"),
    ("{/*", "*/"),
    ("/*", "*/"),
    ("//", "\n"),
    ("[//]:", "\n"),
    ("[comment]:", "\n"),
    ("\"//\":", "\n"),
    ("\"$comment\":", "\n"),
    ("\"_comment\":", "\n"),
];

/// The lines that may stand above a notice: a title, an import, a stray brace, or the name of a schema.
const PREAMBLE: [&str; 5] = ["# ", "import ", "{", "}", "\"$schema\""];

/// The comments above the first line of content.
fn opening_comments(text: &str) -> Vec<&str> {
    let (mut comments, mut rest) = (Vec::new(), text.trim_start());
    loop {
        if let Some((inside, end)) = COMMENTS.iter().find_map(|(start, end)| Some((rest.strip_prefix(start)?, end))) {
            let (comment, after) = inside.split_once(end).unwrap_or((inside, ""));
            comments.push(comment);
            rest = after.trim_start();
        } else if PREAMBLE.iter().any(|start| rest.starts_with(start)) {
            rest = rest.split_once('\n').map_or("", |(_, after)| after.trim_start());
        } else {
            return comments;
        }
    }
}

/// Matched against a comment's words in lower case, with ` . ` between its sentences.
const NOTICES: [&str; 5] = [
    r"@generated",
    // "This file was automatically generated"
    r"(^|\. |this |these )(\w+ )?(file|page|doc|document|documentation|readme|content|code)s? (is|are|was|were|has been|have been|gets) (auto ?|\w+ly |machine )?(re)?generated",
    // "Code generated by", "AUTO-GENERATED FILE"
    r"(^|\. )(this is an? |it is |code |file |page )?(auto ?|automatically |machine )?generated( automatically)?( (by|from|with|using|via|on|file|page|code|content|docs?|documentation|do not|don t|\.) | $)",
    r"(do not|don t|never|not be) (manually |directly |hand )?(edit|modify|edited|modified)( this (file|page|document)| (it |this )?(manually|directly|by hand)| \.| $)",
    r"(changes|edits) (\w+ ){0,5}will be (overwritten|lost)",
];

fn is_notice(comment: &str) -> bool {
    static NOTICE: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(&format!("(?-u){}", NOTICES.join("|"))).expect("a valid pattern"));
    let lowered = comment.to_ascii_lowercase();
    if !["generated", "edit", "modif", "will be"].iter().any(|sign| lowered.contains(sign)) {
        return false;
    }
    let spaced = lowered.replace(['.', '!', ':', ';', ','], " . ").replace(" - ", " . ");
    let words: Vec<&str> = spaced
        .split(|c: char| !c.is_ascii_alphanumeric() && !"@.".contains(c))
        .filter(|word| !word.is_empty())
        .collect();
    // The marker of a generated part, such as a table of contents, says nothing of the rest.
    let is_marker = words.iter().take(4).any(|word| matches!(*word, "start" | "begin" | "end" | "toc"));
    !is_marker && NOTICE.is_match(&(words.join(" ") + " "))
}
