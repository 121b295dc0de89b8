//! GitHub workflow commands, and a job summary in Markdown.

use std::borrow::Cow;
use std::io::{self, Write};

use super::{Report, message_with_help, printable, region};
use crate::finding::{Finding, Severity};

const MOST_ROWS: usize = 200;
/// GitHub drops a summary of more than 1 MiB. This leaves room for the last row.
const MOST_BYTES: usize = 1_000_000;

pub fn write(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    for finding in report.findings {
        let path = report.paths.show(finding.path());
        let [line, column, end_line, end_column] = region(&finding.place);
        // GitHub accepts columns only on one line, and counts the last one in.
        let columns = if line == end_line {
            format!(",col={column},endColumn={}", (end_column - 1).max(column))
        } else {
            String::new()
        };
        let (file, title) = (property(&path), property(&format!("docslint {}", finding.rule)));
        // GitHub shows ten annotations of each severity, and of the rest only the message, in the log.
        let message = data(&format!("{path}:{line}:{column}: {} [{}]", message_with_help(finding), finding.rule));
        let severity = finding.severity.name();
        writeln!(out, "::{severity} file={file},line={line},endLine={end_line}{columns},title={title}::{message}")?;
    }
    Ok(())
}

/// Sorts errors first and advice last, for reports that GitHub cuts short.
pub(super) fn urgency(finding: &Finding) -> (bool, bool) {
    (finding.severity != Severity::Error, finding.is_advice)
}

fn data(text: &str) -> String {
    inert(&printable(&text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A"))).into_owned()
}

fn property(text: &str) -> String {
    data(text).replace(':', "%3A").replace(',', "%2C")
}

/// CI runners take `##[command]` and `##vso[command]` from anywhere in a line of any log, and
/// `::command` from its start.
pub fn inert(text: &str) -> Cow<'_, str> {
    match text {
        _ if text.trim_start().starts_with("::") => inert(&text.replacen("::", ":\u{200B}:", 1)).into_owned().into(),
        _ if text.contains("##[") || text.contains("##vso[") => {
            text.replace("##[", "##\u{200B}[").replace("##vso[", "##\u{200B}vso[").into()
        }
        _ => text.into(),
    }
}

pub fn job_summary(report: &Report) -> String {
    let mut text = String::from("## docslint\n\n");
    text.extend(report.summary.lines(report.paths).iter().map(|line| format!("{}\n\n", code(line.trim()))));
    if !report.findings.is_empty() {
        text.push_str("| Severity | Rule | Place | Finding |\n|---|---|---|---|\n");
    }
    let mut findings: Vec<_> = report.findings.iter().collect();
    findings.sort_by_key(|finding| urgency(finding));
    for (row, finding) in findings.into_iter().enumerate() {
        if row == MOST_ROWS || text.len() > MOST_BYTES {
            text.push_str(&format!("\nThe log has the other {}.\n", report.findings.len() - row));
            break;
        }
        let place = format!("{}:{}", report.paths.show(finding.path()), region(&finding.place)[0]);
        text.push_str(&format!(
            "| {} | {} | {} | {} |\n",
            finding.severity.name(),
            finding.rule,
            code(&place),
            code(&message_with_help(finding))
        ));
    }
    text
}

/// Inside `<code>` GitHub makes no mentions or emoji, and character references start no markup.
fn code(text: &str) -> String {
    let escape = |c: char| match c {
        // Mail addresses are linked after references are decoded, so only an element can split one.
        '@' => "<wbr>@".to_owned(),
        _ if "&<>\"'`*_[]|\\~!$#".contains(c) => format!("&#{};", c as u32),
        _ => c.to_string(),
    };
    let escaped: String = printable(text).chars().take(1_000).map(escape).collect();
    format!("<code>{}</code>", escaped.replace("://", "&#58;//").replace("www.", "www&#46;"))
}
