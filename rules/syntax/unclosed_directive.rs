use crate::page::elements::Element;
use crate::{Finding, Page, Rule, Severity, Span, text};

pub fn rule() -> Rule {
    Rule::page("unclosed-directive", Severity::Warning, include_str!("unclosed_directive.md"), check)
}

fn check(page: &Page, findings: &mut Vec<Finding>) {
    // An open fence takes the closing line with it, and is reported by itself.
    if page.fences.iter().any(|fence| !fence.is_closed && !fence.is_contained) {
        return;
    }
    for (element, name) in page.elements.iter().filter_map(|element| Some((element, element.container_directive()?))) {
        let opening = Span::new(element.span.start, element.name_span.end);
        let colons = &page.text()[Span::new(opening.start, element.name_span.start)];
        // The closing line of an outer block ends the inner ones with it.
        let is_nested = page
            .enclosing(element.parent)
            .any(|outer| outer.container_directive().is_some() && !is_closed(page, outer));
        if !is_closed(page, element) && !is_nested {
            let finding = page
                .finding(opening, format!("`{}{name}` is never closed", colons.trim()))
                .label("takes in all that follows");
            findings.push(finding.help(format!("add a line with `{}` where it should end", colons.trim())));
        }
    }
}

fn is_closed(page: &Page, element: &Element) -> bool {
    let source = page.text();
    let is_closing = |line: Span| {
        let content = source[line].trim_matches([' ', '\t', '>']);
        content.len() >= 3 && content.bytes().all(|byte| byte == b':')
    };
    let end = text::trimmed(source, element.span).end;
    let next = text::lines_from(source, text::next_line(source, end)).find(|line| !source[*line].trim().is_empty());
    let last = text::line_at(source, end);
    (last.start > element.span.start && is_closing(last)) || next.is_some_and(is_closing)
}
