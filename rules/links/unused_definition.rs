use rustc_hash::FxHashSet;

use crate::mdast::Node;
use crate::page::links;
use crate::parse::span_of;
use crate::text::quoted;
use crate::{Finding, Page, Rule, Safety, Severity, Span};

pub fn rule() -> Rule {
    Rule::page("unused-definition", Severity::Warning, include_str!("unused_definition.md"), check)
}

fn check(page: &Page, findings: &mut Vec<Finding>) {
    let mut definitions = page
        .markup
        .iter()
        .filter_map(
            |node| if let Node::Definition(definition) = node { Some((span_of(node), definition)) } else { None },
        )
        .peekable();
    if definitions.peek().is_none() {
        return;
    }
    let used: FxHashSet<&str> = links::references(page).map(|(identifier, _)| identifier).collect();
    let mut seen = FxHashSet::default();
    for (span, definition) in definitions {
        // `[//]: # (text)` is the usual way to write a comment in Markdown.
        let is_comment = matches!(definition.url.as_str(), "#" | "") || definition.identifier == "//";
        let is_first = seen.insert(definition.identifier.as_str());
        if is_comment || (is_first && used.contains(definition.identifier.as_str())) {
            continue;
        }
        let label = Span::at(span.start, links::label_end(&page.text()[span]).unwrap_or(span.len()));
        let name = quoted(definition.label.as_deref().unwrap_or(&definition.identifier));
        let finding = page.finding(label, format!("the definition {name} is never used")).label(if is_first {
            "nothing refers to this"
        } else {
            "an earlier one of this name wins"
        });
        findings.push(finding.help("remove it, or refer to it").advice().fix(Safety::Unsafe, page.removal(span), ""));
    }
}
