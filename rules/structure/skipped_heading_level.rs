use crate::page::plain_text;
use crate::text::quoted;
use crate::{Finding, Page, Rule, Severity};

pub fn rule() -> Rule {
    Rule::page("skipped-heading-level", Severity::Warning, include_str!("skipped_heading_level.md"), check)
}

fn check(page: &Page, findings: &mut Vec<Finding>) {
    // What a partial or a component shows between two headings is not known, nor the level that it sets.
    let is_opaque = |element: &&crate::page::elements::Element| {
        matches!(element.name.as_ref(), "include" | "h2" | "h3" | "h4" | "h5")
            || element.name.contains("Heading")
            // Read as HTML, a component holds no headings.
            || (!page.syntax.mdx && page.text()[element.name_span].starts_with(char::is_uppercase))
            || (element.children.is_empty() && element.is_component() && element.attributes.is_empty())
    };
    let mut opaque = page.elements.iter().filter(is_opaque).map(|element| element.span.start).peekable();
    for pair in page.headings.windows(2) {
        let (above, heading) = (&pair[0], &pair[1]);
        let has_unknown_between = std::iter::from_fn(|| opaque.next_if(|&at| at < heading.span.start))
            .filter(|&at| at > above.span.end)
            .count()
            > 0;
        // A component may give its headings a level or a look of its own.
        let is_in_component = heading.parent.is_some() || above.parent.is_some();
        if heading.depth > above.depth + 1 && !has_unknown_between && !is_in_component {
            let message = format!(
                "the heading {} jumps from level {} to level {}",
                quoted(plain_text(heading.children).trim()),
                above.depth,
                heading.depth
            );
            findings.push(
                page.finding(heading.span, message)
                    .label("a level is skipped")
                    .advice()
                    .help(format!("start it with `{}`", "#".repeat(usize::from(above.depth) + 1))),
            );
        }
    }
}
