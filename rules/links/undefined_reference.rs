use crate::mdast::Node;
use crate::page::words;
use crate::text::{self, quoted};
use crate::{Finding, Page, Rule, Severity, Span, suggest};

pub fn rule() -> Rule {
    Rule::page("undefined-reference", Severity::Warning, include_str!("undefined_reference.md"), check)
}

/// A reference without a definition is plain text to the parser, so it is sought in the prose.
fn check(page: &Page, findings: &mut Vec<Finding>) {
    if !has_brackets_in_text(page) {
        return;
    }
    let (prose, source) = (page.prose(), page.text());
    let text = prose.text();
    let labels = page
        .markup
        .iter()
        .filter_map(|node| if let Node::Definition(definition) = node { definition.label.clone() } else { None });
    let has_definitions = labels.clone().next().is_some();
    let defined = suggest::Index::new(labels);
    for middle in memchr::memmem::find_iter(text.as_bytes(), b"][") {
        let (before, after) = (&text[Span::new(middle.saturating_sub(300), middle)], &text[Span::at(middle + 2, 200)]);
        let open = before.rfind(['[', ']', '\n']).filter(|&at| before[at..].starts_with('['));
        let close = after.find(['[', ']', '\n']).filter(|&at| after[at..].starts_with(']'));
        let Some((open, close)) = open.zip(close) else { continue };
        // `list[0][1]` and `a[i][j]` are indexing.
        let is_attached = before[..open]
            .ends_with(|c: char| c.is_ascii_alphanumeric() || matches!(c, ']' | ')' | '_' | crate::page::prose::GAP));
        let label = if close == 0 {
            prose.span(middle - (before.len() - open - 1)..middle)
        } else {
            prose.span(middle + 2..middle + 2 + close)
        };
        let is_escaped = source[prose.span(middle..middle + 2)] != *"]["
            || source[prose.span(middle - (before.len() - open)..middle)].starts_with('\\');
        let name = source[label].trim();
        let is_numeric = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
        // On a page that defines nothing, `[名前][name]` is a word with its gloss.
        let is_gloss = !has_definitions && before[open + 1..].contains(words::is_other_script);
        // `f([a][, b])` has optional arguments, and `[A][W]` is two tags.
        let is_tag = |text: &str| matches!(text.as_bytes(), [b'A'..=b'Z']);
        let is_notation = name.starts_with(',') || (close > 0 && is_tag(name) && is_tag(&before[open + 1..]));
        if is_attached
            || is_notation
            || is_gloss
            || is_escaped
            || name.is_empty()
            || name.starts_with('^')
            || (is_numeric(name) && is_numeric(&before[open + 1..]))
            || after[close + 1..].starts_with(['(', '['])
        {
            continue;
        }
        let help = defined.nearest(name).map_or_else(
            || format!("add a line `[{name}]: URL`, or write `\\[` for a plain bracket"),
            |nearest| nearest.question(),
        );
        findings.push(
            page.finding(label, format!("the reference {} has no definition", quoted(name)))
                .label("shows as text in brackets")
                .help(help),
        );
    }
}

fn has_brackets_in_text(page: &Page) -> bool {
    let source = page.text();
    // One search of the whole page rules out most, and costs less than one in each text.
    memchr::memmem::find(source.as_bytes(), b"][").is_some()
        && page.texts.iter().any(|span| text::find(&source[*span], "][").is_some())
}
