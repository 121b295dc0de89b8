use markdown::mdast::Node;
use schemars::JsonSchema;
use serde::Deserialize;

use crate::page::elements::Element;
use crate::parse::span_of;
use crate::proof::{self, Opening, Reason, Verdict};
use crate::text::{alternatives, quoted};
use crate::{Finding, Page, PageRule, Rule, Safety, Severity, Span, suggest};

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
        let start = findings.len();
        let known: Vec<&str> =
            page.profile.directives.iter().flatten().chain(&self.allowed).map(String::as_str).collect();
        for element in page.elements.iter().filter(|element| element.name.starts_with(':')) {
            let name = element.name.trim_start_matches(':');
            if known.contains(&name) {
                continue;
            }
            if element.container_directive().is_some() {
                findings.push(unknown_block(page, element.name_span, &known, Marker::Colons));
            } else if page.profile.shows_every_directive {
                findings.extend(colon_in_text(page, element));
            }
        }
        if page.profile.shows_every_directive && page.text().contains("[!") {
            let mut names = Vec::new();
            find_alerts(page.text(), page.tree(), &mut names);
            for span in names.into_iter().filter(|span| !known.contains(&page.text()[*span].to_lowercase().as_str())) {
                findings.push(unknown_block(page, span, &known, Marker::Alert));
            }
        }
        let found = findings.split_off(start);
        findings.extend(found.into_iter().map(|finding| self.judged(page, finding)));
    }
}

impl UnknownDirective {
    fn judged(&self, page: &Page, finding: Finding) -> Finding {
        let name = finding.place.text().trim_start_matches(':').to_lowercase();
        let verdict = match &page.profile.directives {
            // The team has listed what its plugins add.
            _ if !self.allowed.is_empty() => Verdict::Proven,
            Some(_) => proof::judge(&page.profile.directive_openings, |names| {
                names.as_ref().is_none_or(|names| names.contains(&name))
            }),
            None => Opening::makes(
                (),
                Reason::new("blocks on a site whose list of them is not known", "rules.unknown-directive.allowed"),
            )
            .verdict(),
        };
        finding.group(name).judged(verdict)
    }
}

/// How a block is opened.
#[derive(Clone, Copy, PartialEq)]
enum Marker {
    Colons,
    Alert,
}

impl Marker {
    fn with(self, name: &str) -> String {
        match self {
            Self::Colons => format!(":::{name}"),
            Self::Alert => format!("[!{}]", name.to_uppercase()),
        }
    }
}

fn unknown_block(page: &Page, span: Span, known: &[&str], marker: Marker) -> Finding {
    let (written, is_alert) = (&page.text()[span], marker == Marker::Alert);
    let name = if is_alert { &written.to_lowercase() } else { written };
    let finding =
        page.finding(span, format!("this site has no `{}` block", marker.with(name))).label("no component shows this");
    match nearest(name, known) {
        Some(nearest) => finding
            .help(format!("write `{}`, or add `{name}` to this rule's `allowed`", marker.with(nearest)))
            .replace_with(Safety::Unsafe, if is_alert { nearest.to_uppercase() } else { nearest.to_owned() }),
        None => finding.help(format!("write {}, or add `{name}` to this rule's `allowed`", alternatives(known))),
    }
}

fn nearest<'a>(name: &str, known: &[&'a str]) -> Option<&'a str> {
    let synonyms = SYNONYMS.into_iter().find(|row| row.contains(&name)).unwrap_or_default();
    let synonym = synonyms.iter().copied().find(|synonym| known.contains(synonym));
    synonym.or_else(|| Some(suggest::nearest(name, known.iter().copied()).filter(|nearest| nearest.is_unique)?.name))
}

/// `read:user` is the text `read` and an empty block named `user`.
fn colon_in_text(page: &Page, element: &Element) -> Option<Finding> {
    let (source, name) = (page.text(), element.name.trim_start_matches(':'));
    // Whether `10:30` holds a directive depends on the version of the site's parser.
    if !name.starts_with(|c: char| c.is_ascii_alphabetic()) {
        return None;
    }
    let span = Span::new(element.span.start, element.name_span.end);
    let finding = page
        .finding(span, format!("{} is read as a block that this site does not have", quoted(&source[span])))
        .label("no component shows this")
        .help("put the term in backticks, or write `\\:` for the colon");
    let is_plain_word = element.span == span && !element.name.starts_with("::");
    Some(if is_plain_word { finding.fix(Safety::Unsafe, Span::at(span.start, 0), "\\") } else { finding })
}

/// The name in each `> [!NAME]`.
fn find_alerts(source: &str, node: &Node, names: &mut Vec<Span>) {
    if let Node::Blockquote(quote) = node
        && let Some(text @ Node::Text(_)) = quote.children.first().and_then(|first| first.children()?.first())
        && let Some((name, _)) = source[span_of(text)].strip_prefix("[!").and_then(|rest| rest.split_once(']'))
        && !name.is_empty()
        && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
    {
        names.push(Span::at(span_of(text).start + 2, name.len()));
    }
    for child in node.children().into_iter().flatten() {
        find_alerts(source, child, names);
    }
}
