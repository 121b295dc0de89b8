use crate::{Finding, Page, Rule, Severity, Span};

pub fn rule() -> Rule {
    Rule::page("unclosed-fence", Severity::Error, include_str!("unclosed_fence.md"), check)
}

fn check(page: &Page, findings: &mut Vec<Finding>) {
    // An empty block at the end, or one that its list item ends, swallows nothing.
    let swallows = |fence: &&crate::page::fences::Fence| {
        !fence.is_closed
            && !fence.code.trim().is_empty()
            && (!fence.is_contained || page.text()[fence.body.end..].trim().is_empty())
    };
    for fence in page.fences.iter().filter(swallows) {
        let finding = page
            .finding(
                Span::new(fence.marker.start, fence.info.end.max(fence.marker.end)),
                "this code block never closes",
            )
            .label("the rest of the page is shown as code");
        findings.push(finding.help(format!("add a line with {} where the code ends", &page.text()[fence.marker])));
    }
}
