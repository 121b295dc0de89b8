//! The JavaScript in a template: between double braces, and in bound attributes.

use oxc_allocator::Allocator;
use oxc_span::SourceType;
use rustc_hash::FxHashSet;

use super::tags::opens_element;
use super::{Part, Tag, judged};
use crate::page::names;
use crate::page::profile::TemplateScope;
use crate::text::quoted;
use crate::{Finding, Page, Span, limits};

const STOPS: &str = "the build stops here";
const AS_TEXT: &str = "to show it as text, write `<code v-pre>…</code>` around it";
/// All that a template gets of JavaScript's own.
const GLOBALS: &str = "Array BigInt Boolean Date Error Infinity Intl JSON Map Math NaN Number Object RegExp Set String Symbol \
    console decodeURI decodeURIComponent encodeURI encodeURIComponent isFinite isNaN parseFloat parseInt undefined \
    true false null this";

pub fn check(page: &Page, parts: &[Part], findings: &mut Vec<Finding>) {
    let source = page.text();
    // For each open element: its name unless it is Markdown's, and whether nothing in it is compiled.
    let mut open: Vec<(Option<&str>, bool)> = Vec::new();
    let mut defined: FxHashSet<&str> = names::script_words(page).chain(GLOBALS.split(' ')).collect();
    for part in parts {
        let is_pre = open.last().is_some_and(|(_, is_pre)| *is_pre);
        match part {
            Part::Enter(is_own_pre) => open.push((None, is_pre || *is_own_pre)),
            Part::Leave => open.truncate(open.iter().rposition(|(name, _)| name.is_none()).unwrap_or(0)),
            Part::Open(tag) => {
                let is_pre = is_pre || tag.attributes.iter().any(|(name, _)| source[*name] == *"v-pre");
                findings.extend(bad_binding(page, tag).filter(|_| !is_pre));
                defined.extend(bound_by(source, tag));
                open.extend(opens_element(source, tag).then_some((Some(&source[tag.name]), is_pre)));
            }
            Part::Close { name, .. } => drop(open.pop_if(|(open, _)| *open == Some(&source[*name]))),
            Part::Braces { span, script } if !is_pre => {
                findings.extend(interpolation(page, *span, script.as_deref(), &defined))
            }
            Part::Attributes(span) if page.profile.template.has_attributes => findings.extend(swallowed(page, *span)),
            Part::Unsure(_) => return,
            Part::Braces { .. } | Part::Attributes(_) => {}
        }
    }
}

/// The names that a loop or a slot may bind.
fn bound_by<'a>(source: &'a str, tag: &Tag) -> impl Iterator<Item = &'a str> {
    let binds = move |name: Span| ["v-for", "v-slot", "#"].iter().any(|start| source[name].starts_with(start));
    tag.attributes
        .iter()
        .filter(move |(name, _)| binds(*name))
        .filter_map(|(_, value)| *value)
        .flat_map(move |value| names::words(&source[value]))
}

/// `None` if it is no expression.
fn free_names(script: &str) -> Option<Vec<String>> {
    let script = script.trim();
    // Vue takes any one word for a name, a keyword too.
    if names::words(script).next() == Some(script) && !script.starts_with(|c: char| c.is_ascii_digit()) {
        return Some(vec![script.to_owned()]);
    }
    if script.is_empty() || script.len() > limits::SAMPLE_BYTES {
        return Some(Vec::new());
    }
    // The parser would stop after the first of two expressions. Types are left to the slower grammar, unless it may take long.
    let (wrapped, allocator) = (format!("({script}\n)"), Allocator::default());
    let may_have_types = script.matches(['<', '(']).count() <= limits::SAMPLE_GUESSES;
    let free = names::free_in(&allocator, &wrapped, SourceType::mjs()).or_else(|| {
        may_have_types.then(|| names::free_in(&allocator, &wrapped, SourceType::ts()).map(|_| Vec::new()))?
    })?;
    Some(free.iter().map(|found| wrapped[found.span.range()].to_owned()).collect())
}

fn interpolation(page: &Page, span: Span, script: Option<&str>, defined: &FxHashSet<&str>) -> Option<Finding> {
    let Some(free) = script.and_then(free_names) else {
        let message = if script.is_some() {
            "Vue reads these braces as JavaScript, which they do not hold"
        } else {
            "nothing closes `{{`"
        };
        return Some(judged(page, page.finding(span, message).label(STOPS).help(AS_TEXT), TemplateScope::Braces));
    };
    let name = free.iter().find(|name| !name.starts_with('$') && !defined.contains(name.as_str()))?;
    // The script may stand in the file that includes this one, or in one that it includes.
    if page.about.is_partial || page.text().contains("@include:") {
        return None;
    }
    let finding = page.finding(span, format!("Vue reads these braces, and {} is not defined", quoted(name)));
    let finding = judged(page, finding.label("the text is lost").help(AS_TEXT).warning(), TemplateScope::Braces);
    Some(if finding.verdict.is_proven() { judged(page, finding, TemplateScope::Names) } else { finding })
}

fn bad_binding(page: &Page, tag: &Tag) -> Option<Finding> {
    let source = page.text();
    let is_bound = |name: &str| {
        name.starts_with(':') || name.starts_with("v-bind") || matches!(name, "v-if" | "v-else-if" | "v-show")
    };
    let mut values = tag
        .attributes
        .iter()
        .filter(|(name, _)| is_bound(&source[*name]))
        .filter_map(|(name, value)| Some((*name, (*value)?)));
    let (name, value) = values.find(|(_, value)| free_names(&crate::data::html::decoded(&source[*value])).is_none())?;
    let finding = page.finding(value, format!("{} holds no JavaScript", quoted(&source[name]))).label(STOPS);
    Some(judged(page, finding.help("write an expression, or drop the `:` for plain text"), TemplateScope::Tags))
}

fn swallowed(page: &Page, span: Span) -> Option<Finding> {
    let inside = page.text()[span].trim_matches(['{', '}']).trim();
    if inside.starts_with(['.', '#']) || inside.contains('=') || !inside.contains([':', ',']) {
        return None;
    }
    let finding =
        page.finding(span, "braces at the end of a block are taken for its attributes").help("put them in backticks");
    let mut seen = FxHashSet::default();
    let has_twins =
        !inside.contains(['"', '.', '#']) && inside.split(' ').any(|word| !word.is_empty() && !seen.insert(word));
    let finding = if has_twins { finding.label(STOPS) } else { finding.label("the text is lost").warning() };
    Some(judged(page, finding, TemplateScope::Tags))
}
