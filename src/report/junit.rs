//! JUnit XML: a suite for each file, and a failed case for each finding.

use std::io::{self, Write};

use super::{Report, message_with_help, printable, region};

pub fn write(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let failures = report.findings.len();
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(out, r#"<testsuites name="docslint" tests="{}" failures="{failures}" errors="0">"#, failures.max(1))?;
    // CI systems take a report without cases for a run that did not happen.
    if failures == 0 {
        writeln!(out, r#"  <testsuite name="docslint" tests="1" failures="0" errors="0">"#)?;
        writeln!(out, "    <testcase name=\"no findings\" classname=\"docslint\"/>\n  </testsuite>")?;
    }
    for findings in report.findings.chunk_by(|a, b| a.path() == b.path()) {
        let file = escape(&report.paths.show(findings[0].path()));
        writeln!(out, r#"  <testsuite name="{file}" tests="{0}" failures="{0}" errors="0">"#, findings.len())?;
        for finding in findings {
            let [line, column, ..] = region(&finding.place);
            writeln!(out, r#"    <testcase name="{} at {line}:{column}" classname="{file}">"#, finding.rule)?;
            let (message, text) = (escape(&finding.message), escape(&message_with_help(finding)));
            writeln!(
                out,
                r#"      <failure type="{}" message="{message}">{file}:{line}:{column}: {text}</failure>"#,
                finding.severity.name()
            )?;
            writeln!(out, "    </testcase>")?;
        }
        writeln!(out, "  </testsuite>")?;
    }
    writeln!(out, "</testsuites>")
}

/// A CI runner would take `##[` or `##vso[` for a command, if the report is printed to its log.
fn escape(text: &str) -> String {
    let text = printable(text).replace('&', "&amp;").replace("##", "&#35;&#35;");
    text.replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
