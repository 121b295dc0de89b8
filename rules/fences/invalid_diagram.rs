use super::diagrams;
use crate::{Finding, Page, Rule, Severity, limits};

pub fn rule() -> Rule {
    Rule::page("invalid-diagram", Severity::Warning, include_str!("invalid_diagram.md"), check)
}

fn check(page: &Page, findings: &mut Vec<Finding>) {
    for fence in page.fences.iter().filter(|fence| fence.is_closed && matches!(fence.language, Some(("mermaid", _)))) {
        if fence.code.len() > limits::DIAGRAM_BYTES {
            let finding = page.finding(fence.info, "Mermaid does not draw a diagram of this size");
            findings.push(finding.label("too large").help("split it, or raise `maxTextSize` and silence this rule"));
        } else if let Err(fault) = diagrams::check(fence.code) {
            let message = format!("Mermaid rejects this diagram: {}", fault.problem);
            let finding = page.finding(fence.in_page(page.text(), fault.span), message);
            findings.push(finding.label("it stops here").help(fault.help));
        }
    }
}
