use schemars::JsonSchema;
use serde::Deserialize;

use crate::text::alternatives;
use crate::{Finding, Page, PageRule, Rule, Safety, Severity, suggest};

pub fn rule() -> Rule {
    Rule::page_with_options::<UnknownDirective>(
        "unknown-directive",
        Severity::Error,
        include_str!("unknown_directive.md"),
    )
}

#[derive(Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
struct UnknownDirective {
    /// Names that the site has components for, besides the framework's own.
    allowed: Vec<String>,
}

/// Callouts that mean much the same. Each site has only some of each row.
const SYNONYMS: [&[&str]; 4] = [
    &["caution", "warning", "warn", "attention", "important"],
    &["note", "info", "information", "notice"],
    &["tip", "hint", "success"],
    &["danger", "error"],
];

impl PageRule for UnknownDirective {
    fn check(&self, page: &Page, findings: &mut Vec<Finding>) {
        if page.profile.directives.is_none() && self.allowed.is_empty() {
            return;
        }
        let known = || page.profile.directives.iter().flatten().chain(&self.allowed).map(String::as_str);
        for (element, name) in
            page.elements.iter().filter_map(|element| Some((element, element.container_directive()?)))
        {
            if known().any(|known| known == name) {
                continue;
            }
            let finding = page
                .finding(element.name_span, format!("this site has no `:::{name}` block"))
                .label("no component shows this");
            let synonym = || {
                SYNONYMS
                    .iter()
                    .find(|row| row.contains(&name))?
                    .iter()
                    .copied()
                    .find(|synonym| known().any(|known| known == *synonym))
            };
            findings.push(
                match synonym().or_else(|| {
                    suggest::nearest(name, known()).filter(|nearest| nearest.is_unique).map(|nearest| nearest.name)
                }) {
                    Some(nearest) => finding
                        .help(format!("write `:::{nearest}`, or add `{name}` to this rule's `allowed`"))
                        .replace_with(Safety::Unsafe, nearest),
                    None => finding
                        .help(format!("write {}, or add `{name}` to this rule's `allowed`", alternatives(known()))),
                },
            );
        }
    }
}
