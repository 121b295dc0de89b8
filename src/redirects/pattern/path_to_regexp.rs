//! The language of the npm package: `:name`, `(regex)` and `{text}`, each with `?`, `*` or `+`.

use super::draft::{Draft, split_brackets, split_name};

const SEGMENT: &str = "[^/]+?";

/// A parameter or some text, with the text that is optional or repeated along with it.
#[derive(Default)]
struct Group<'a> {
    before: String,
    name: Option<&'a str>,
    accepts: Option<&'a str>,
    after: String,
    modifier: &'a str,
}

pub(super) fn strict(source: &str, draft: &mut Draft) {
    read(source, draft);
    // No encoded path holds such a character.
    draft.never_matches = !draft.is_custom && source.contains(|c: char| c == ' ' || !c.is_ascii());
}

pub(super) fn loose(source: &str, draft: &mut Draft) {
    let has_parameters = source.contains(['*', '[']) || ["/:", "-:", "(."].iter().any(|sign| source.contains(sign));
    if !has_parameters {
        return draft.text(source);
    }
    read(&with_named_wildcards(source), draft);
}

/// Rewrites `*`, `[name]` and `[...name]` as parameters, in a source or in the path of a target.
pub(super) fn with_named_wildcards(written: &str) -> String {
    let (mut rewritten, mut rest) = (String::new(), written);
    while let Some(first) = rest.chars().next() {
        let mut after_group = rest;
        if matches!(first, ':' | '(') && parameter(&mut after_group, &mut Group::default()).is_some() {
            modifier(&mut after_group);
            rewritten.push_str(&rest[..rest.len() - after_group.len()]);
            rest = after_group;
            continue;
        }
        let bracketed = rest.strip_prefix('[').and_then(|inner| inner.split_once(']'));
        let (name, after) = bracketed.unwrap_or(("...splat", &rest[first.len_utf8()..]));
        if bracketed.is_none() && first != '*' {
            rewritten.push(first);
        } else if let Some(name) = name.strip_prefix("...") {
            rewritten.push_str(&format!(":{}(.*)?", name.replace('-', "_")));
        } else {
            rewritten.push_str(&format!(":{}([^/]+)", name.replace('-', "_")));
        }
        rest = after;
    }
    rewritten
}

fn read(source: &str, draft: &mut Draft) {
    if read_parts(source, draft).is_none() {
        (draft.is_malformed, draft.is_pattern) = (true, true);
    }
}

fn read_parts(mut rest: &str, draft: &mut Draft) -> Option<()> {
    loop {
        let start = rest;
        let mut text = plain_text(&mut rest);
        let mut group = Group::default();
        // A slash or a dot before a parameter belongs to it, unless it is escaped.
        let written = &start[..start.len() - rest.len()];
        if rest.starts_with([':', '(']) && written.strip_suffix(['/', '.']).is_some_and(|text| !text.ends_with('\\')) {
            group.before.extend(text.pop());
        }
        draft.text(&text);
        if rest.is_empty() {
            return Some(());
        }
        if read_group(&mut rest, &mut group).is_none() {
            draft.text(&group.before);
            return None;
        }
        group.write(draft);
    }
}

fn read_group<'a>(rest: &mut &'a str, group: &mut Group<'a>) -> Option<()> {
    if let Some(inside) = rest.strip_prefix('{') {
        *rest = inside;
        group.before = plain_text(rest);
        if rest.starts_with([':', '(']) {
            parameter(rest, group)?;
        }
        group.after = plain_text(rest);
        *rest = rest.strip_prefix('}')?;
    } else {
        parameter(rest, group)?;
    }
    group.modifier = modifier(rest);
    Some(())
}

/// Takes the text up to the next special character, without its backslashes.
fn plain_text(rest: &mut &str) -> String {
    let (mut text, mut characters) = (String::new(), rest.chars());
    while let Some(c) = characters.next().filter(|c| !":({}*+?".contains(*c)) {
        text.extend(if c == '\\' { characters.next() } else { Some(c) });
        *rest = characters.as_str();
    }
    text
}

/// Takes `:name`, `(regex)` or both.
fn parameter<'a>(rest: &mut &'a str, group: &mut Group<'a>) -> Option<()> {
    if let Some(named) = rest.strip_prefix(':') {
        let (name, after) = split_name(named);
        (group.name, *rest) = (Some(Some(name).filter(|name| !name.is_empty())?), after);
    }
    if rest.starts_with('(') {
        let (accepts, after) = split_brackets(rest).filter(|(accepts, _)| !accepts.is_empty() && !captures(accepts))?;
        (group.accepts, *rest) = (Some(accepts), after);
    }
    (group.name.is_some() || group.accepts.is_some()).then_some(())
}

/// A group inside a parameter would shift the numbers of those after it.
fn captures(expression: &str) -> bool {
    let opens_capture = |(at, _): (usize, &str)| {
        let is_plain = ["(?:", "(?=", "(?!", "(?<=", "(?<!"].iter().any(|start| expression[at..].starts_with(start));
        !is_plain && !expression[..at].ends_with('\\')
    };
    expression.match_indices('(').any(opens_capture)
}

fn modifier<'a>(rest: &mut &'a str) -> &'a str {
    let (modifier, after) = rest.split_at(usize::from(rest.starts_with(['?', '*', '+'])));
    *rest = after;
    modifier
}

impl Group<'_> {
    fn write(&self, draft: &mut Draft) {
        let (before, after) = (fancy_regex::escape(&self.before), fancy_regex::escape(&self.after));
        if self.name.is_none() && self.accepts.is_none() {
            return draft.expression(&format!("(?:{before}{after}){}", self.modifier));
        }
        let accepts = self.accepts.unwrap_or(SEGMENT);
        draft.is_custom |= ![SEGMENT, ".*", "[^/]+"].contains(&accepts);
        let unnamed = draft.names.iter().filter(|name| name.parse::<usize>().is_ok()).count().to_string();
        let name = self.name.unwrap_or(&unnamed);
        if self.modifier.is_empty() {
            draft.text(&self.before);
            draft.group(name, accepts);
            return draft.text(&self.after);
        }
        draft.expression(&format!("(?:{before}"));
        if self.modifier == "?" {
            draft.group(name, accepts);
        } else {
            draft.group(name, &format!("(?:{accepts})(?:{after}{before}(?:{accepts}))*"));
        }
        draft.expression(&format!("{after}){}", if self.modifier == "+" { "" } else { "?" }));
    }
}
