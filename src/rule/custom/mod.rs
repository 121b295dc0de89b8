//! Rules that a team writes in YAML.

mod definition;
mod scope;

use std::sync::Arc;

use regex::Regex;

use self::definition::Definition;
use self::scope::{Passage, Scope};
use super::{PageRule, Rule};
use crate::data;
use crate::error::Result;
use crate::finding::{Finding, Safety};
use crate::page::Page;
use crate::page::prose::GAP;
use crate::path;
use crate::source::Files;
use crate::text::quoted;

/// Adds the rules in `folder`. Their `files` patterns start at `config_folder`.
pub fn load_folder(files: &Arc<Files>, folder: &str, config_folder: &str, rules: &mut Vec<Rule>) -> Result<()> {
    for file in files.walk(folder).iter().filter(|file| matches!(path::extension(file), "yml" | "yaml")) {
        super::add(rules, Definition::read(&data::open(files, file)?, config_folder, rules)?);
    }
    Ok(())
}

struct CustomRule {
    scope: Scope,
    pattern: Regex,
    action: Action,
    message: Option<String>,
    help: Option<String>,
}

enum Action {
    Forbid,
    Substitute { swaps: Vec<(String, String)>, fix: Option<Safety> },
    Require,
}

impl PageRule for CustomRule {
    fn check(&self, page: &Page<'_>, findings: &mut Vec<Finding>) {
        if !page.is_parsed() && !matches!(self.scope, Scope::Frontmatter(_)) {
            return;
        }
        let passages = self.scope.passages(page);
        if matches!(self.action, Action::Require) {
            return self.require(page, &passages, findings);
        }
        for passage in &passages {
            findings.extend(
                self.pattern
                    .find_iter(&passage.text)
                    .filter(|found| !found.is_empty())
                    .filter_map(|found| self.report(page, passage, found)),
            );
        }
    }
}

impl CustomRule {
    fn finding(
        &self,
        page: &Page,
        span: crate::Span,
        found: &str,
        replacement: &str,
        default_message: String,
    ) -> Finding {
        let fill = |template: &str| template.replace("{match}", found).replace("{replacement}", replacement);
        let finding = page.finding(span, self.message.as_deref().map_or(default_message, fill));
        Finding { help: self.help.as_deref().map(fill), ..finding }
    }

    fn report(&self, page: &Page, passage: &Passage, found: regex::Match) -> Option<Finding> {
        let (text, span) = (found.as_str(), passage.span(page, found.range()));
        // In prose a line is a block, and a phrase does not run from one block into the next.
        if self.scope.is_prose() && text.trim_matches('\n').contains('\n') {
            return None;
        }
        let Action::Substitute { swaps, fix } = &self.action else {
            let shown = if text.contains(GAP) { &page.text()[span] } else { text };
            return Some(
                self.finding(page, span, shown, "", format!("{} is not allowed", quoted(shown))).label("not allowed"),
            );
        };
        let (_, replacement) = swaps.iter().find(|(wrong, _)| wrong == text)?;
        // `Node: Node.js` must leave `Node.js` alone.
        let is_part_of_replacement = |(at, _): (usize, &str)| {
            found
                .start()
                .checked_sub(at)
                .and_then(|start| passage.text.get(start..))
                .is_some_and(|rest| rest.starts_with(replacement))
        };
        if replacement.match_indices(text).any(is_part_of_replacement) {
            return None;
        }
        let mut finding = self
            .finding(page, span, text, replacement, format!("{} has a preferred form", quoted(text)))
            .label("replace this");
        finding.help.get_or_insert_with(|| {
            if replacement.is_empty() { "leave it out".to_owned() } else { format!("write {}", quoted(replacement)) }
        });
        // Markup or a line break inside the match would be lost.
        let syntax: &[char] = match self.scope {
            Scope::Frontmatter(_) => &['#', ':', ',', '[', ']', '{', '}', '"', '\'', '\\', '\n'],
            Scope::Prose | Scope::Heading | Scope::LinkText => &['|', '\n'],
            _ => &[],
        };
        // YAML or a table would read these characters as its own.
        let adds_syntax = syntax.iter().any(|&mark| replacement.contains(mark) && !text.contains(mark));
        Some(match fix.filter(|_| page.text()[span] == *text && !adds_syntax) {
            Some(safety) => finding.replace_with(safety, replacement),
            None => finding,
        })
    }

    /// Prose must match somewhere in the page. In the other scopes, each item must match.
    fn require(&self, page: &Page, passages: &[Passage], findings: &mut Vec<Finding>) {
        let pattern = quoted(self.pattern.as_str().trim_start_matches(definition::FLAGS));
        let is_page_wide =
            matches!(self.scope, Scope::Prose) || (passages.is_empty() && matches!(self.scope, Scope::Frontmatter(_)));
        if is_page_wide
            && !page.about.is_partial
            && page.frontmatter.fault.is_none()
            && !passages.iter().any(|passage| self.pattern.is_match(&passage.text))
        {
            findings.push(
                self.finding(
                    page,
                    page.file.top().span,
                    "",
                    "",
                    format!("nothing in {} matches {pattern}", self.scope.describe()),
                )
                .label("missing from this page"),
            );
        }
        for passage in passages.iter().filter(|passage| !is_page_wide && !self.pattern.is_match(&passage.text)) {
            let message = format!("{} does not match {pattern}", quoted(&passage.text));
            findings.push(self.finding(page, passage.whole(page), &passage.text, "", message).label("does not match"));
        }
    }
}
