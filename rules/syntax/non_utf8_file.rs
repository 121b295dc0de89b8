use crate::text::Encoding;
use crate::{Finding, Page, Rule, Severity, Span};

pub fn rule() -> Rule {
    Rule::page("non-utf8-file", Severity::Warning, include_str!("non_utf8_file.md"), check)
}

fn check(page: &Page, findings: &mut Vec<Finding>) {
    let finding = match page.file.encoding {
        Encoding::Utf8 | Encoding::Utf8WithMark => return,
        Encoding::Utf16 { .. } => Finding::new(page.file.top(), "this page is saved as UTF-16"),
        Encoding::Windows1252 => {
            let first = page.text().find(|c: char| !c.is_ascii()).unwrap_or(0);
            page.finding(Span::at(first, 1), "this page is not UTF-8, and was read as Windows-1252")
                .label("the build will garble this")
        }
    };
    findings.push(finding.help("save it as UTF-8"));
}
