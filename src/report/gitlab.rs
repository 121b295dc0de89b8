//! GitLab's Code Quality report.

use serde_json::{Value, json};

use super::{Report, fingerprints, message_with_help, region};
use crate::finding::{Finding, Severity};

pub fn document(report: &Report) -> Value {
    let entry = |(finding, fingerprint): (&Finding, String)| {
        let [begin, _, end, _] = region(&finding.place);
        json!({
            "type": "issue",
            "check_name": *finding.rule,
            "description": message_with_help(finding),
            "fingerprint": fingerprint,
            "severity": if finding.severity == Severity::Error { "major" } else { "minor" },
            "location": { "path": report.paths.show(finding.path()), "lines": { "begin": begin, "end": end } },
        })
    };
    report.findings.iter().zip(fingerprints(report)).map(entry).collect()
}
