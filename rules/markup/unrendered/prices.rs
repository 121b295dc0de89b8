//! Two amounts of dollars, and the formula between them.

use crate::finding::Edit;
use crate::rules::markup::passage::Passage;
use crate::{Finding, Page, Safety, Span};

pub fn check(page: &Page, passage: &Passage, findings: &mut Vec<Finding>) {
    if !page.profile.has_dollar_math {
        return;
    }
    let starts_amount = |text: &str| text.starts_with(|c: char| c.is_ascii_digit());
    for &span in &passage.formulas {
        let inner = &passage.source[Span::new(span.start + 1, span.end.saturating_sub(1))];
        let is_formula = inner.contains(['\\', '^', '_', '{', '$']);
        if is_formula || !starts_amount(inner) || !starts_amount(passage.after(span.end)) {
            continue;
        }
        let edits = [span.start, span.end - 1].map(|dollar| Edit::new(page.file.place(Span::at(dollar, 0)), "\\"));
        let finding = page.finding(span, "the text between two prices shows as a formula").label("read as math");
        findings.push(finding.help("write `\\$` for a dollar sign").edits(Safety::Safe, edits.into()));
    }
}
