use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::page::{anchors, plain_text, words};
use crate::text::quoted;
use crate::{Finding, Page, Rule, Severity, Span};

pub fn rule() -> Rule {
    Rule::page("duplicate-heading", Severity::Warning, include_str!("duplicate_heading.md"), check)
}

fn check(page: &Page, findings: &mut Vec<Finding>) {
    let mut counts: FxHashMap<&str, usize> = FxHashMap::with_capacity_and_hasher(page.headings.len(), FxBuildHasher);
    page.headings.iter().for_each(|heading| *counts.entry(&page.text()[heading.span]).or_default() += 1);
    if counts.len() == page.headings.len() {
        return;
    }
    // Each tab, changelog entry or other component has an outline of its own.
    let mut outlines: FxHashMap<Option<usize>, Vec<(u8, usize)>> = FxHashMap::default();
    let mut seen: FxHashMap<_, Span> = FxHashMap::default();
    for (index, heading) in page.headings.iter().enumerate() {
        let outline = outlines.entry(heading.parent).or_default();
        outline.truncate(outline.iter().take_while(|(depth, _)| *depth < heading.depth).count());
        let parent = outline.last().map(|(_, index)| *index);
        outline.push((heading.depth, index));
        // The source is compared, so that a badge or an explicit id tells two headings apart.
        let first =
            *seen.entry((heading.parent, parent, heading.depth, &page.text()[heading.span])).or_insert(heading.span);
        if first == heading.span
            || anchors::has_expression(heading.children)
            || page.enclosing(heading.parent).any(|element| words::is_tab(&element.name))
        {
            continue;
        }
        let text = plain_text(heading.children);
        let text = text.trim();
        if !text.contains(char::is_alphanumeric) {
            continue;
        }
        // A slip of copying is made once. One word, or a heading that keeps coming, is a caption.
        let is_caption = counts[&page.text()[heading.span]] > 2 || !text.contains(' ');
        let finding = page
            .finding(heading.span, format!("the heading {} appears twice in one section", quoted(text)))
            .advice_if(is_caption);
        findings.push(
            finding
                .label("again here")
                .related(page.file.place(first), "first here")
                .help("merge the two sections, or say how they differ"),
        );
    }
}
