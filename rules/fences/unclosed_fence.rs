use crate::page::fences::Fence;
use crate::page::languages;
use crate::{Finding, Page, Rule, Severity, Span, text};

pub fn rule() -> Rule {
    Rule::page("unclosed-fence", Severity::Error, include_str!("unclosed_fence.md"), check)
}

fn check(page: &Page, findings: &mut Vec<Finding>) {
    for fence in &page.fences {
        let marker = &page.text()[fence.marker];
        let label = match fence.is_closed {
            false if reaches_the_end(page, fence) && holds_markdown(fence.code) => {
                "the rest of the page is shown as code"
            }
            true if holds_another_opening(fence, marker) => "runs on to the end of the next block",
            _ => continue,
        };
        let opening = Span::new(fence.marker.start, fence.info.end.max(fence.marker.end));
        let finding = page.finding(opening, "this code block never closes").label(label);
        findings.push(finding.help(format!("add a line with {marker} where the code ends")));
    }
}

/// The end of a list item or a quote closes the fences in it.
fn reaches_the_end(page: &Page, fence: &Fence) -> bool {
    !fence.is_contained || page.text()[fence.body.end..].trim().is_empty()
}

/// A last block that holds nothing but its code shows as it should, closed or not.
fn holds_markdown(code: &str) -> bool {
    let is_sentence = |line: &str| {
        line.starts_with(char::is_uppercase) || line.starts_with(|c: char| c > '\u{36F}' && c.is_alphabetic())
    };
    let starts_block = |line: &str| {
        is_sentence(line)
            || ["##", "- ", "* ", "1. ", "> ", "[", "![", "**", "|"].iter().any(|mark| line.starts_with(mark))
    };
    let is_markup = |line: &str| ["``", "~~~", ":::", "## "].iter().any(|mark| line.trim_start().starts_with(mark));
    let after_blank = code.lines().zip(code.lines().skip(1)).filter(|(before, _)| before.trim().is_empty());
    code.lines().any(is_markup) || after_blank.map(|(_, line)| line).any(starts_block)
}

/// An opening line cannot close a block, so the next block's closing line does. Markdown samples may mean that.
fn holds_another_opening(fence: &Fence, marker: &str) -> bool {
    let is_code = fence.language.is_some_and(|(name, _)| languages::family(name).is_some_and(|family| family != "md"));
    let opens = |line: &str| {
        line.strip_prefix(marker).is_some_and(|info| info.starts_with(char::is_alphabetic) && !info.contains('`'))
    };
    is_code && text::find(fence.code, marker).is_some() && fence.code.lines().any(opens)
}
