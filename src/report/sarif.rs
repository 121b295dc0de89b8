//! SARIF 2.1.0.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};

use super::{Report, fingerprints, message_with_help, region};
use crate::finding::Finding;
use crate::rule::Rule;
use crate::text::Place;

/// GitHub refuses a result with more than a thousand locations.
const MOST_RELATED: usize = 100;

pub fn document(report: &Report) -> Value {
    let result = |(finding, fingerprint): (&Finding, String)| {
        let related = finding.related.iter().take(MOST_RELATED).enumerate();
        let related = related.map(|(id, related)| json!({ "id": id, "physicalLocation": location(report, &related.place), "message": message(&related.label) }));
        json!({
            "ruleId": *finding.rule,
            "ruleIndex": report.rules.iter().position(|rule| rule.name == finding.rule).map_or(-1, |index| index as i64),
            "level": finding.severity.name(),
            "message": message(&message_with_help(finding)),
            "locations": [{ "physicalLocation": location(report, &finding.place) }],
            "relatedLocations": related.collect::<Vec<_>>(),
            "partialFingerprints": { "docslint/v1": fingerprint },
        })
    };
    let rules: Vec<Value> = report.rules.iter().map(|rule| describe(rule)).collect();
    json!({
        "$schema": "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json",
        "version": "2.1.0",
        "runs": [{
            "tool": { "driver": { "name": "docslint", "semanticVersion": env!("CARGO_PKG_VERSION"), "rules": rules } },
            "columnKind": "unicodeCodePoints",
            "results": report.findings.iter().zip(fingerprints(report)).map(result).collect::<Vec<_>>(),
        }],
    })
}

fn describe(rule: &Rule) -> Value {
    json!({
        "id": *rule.name,
        "shortDescription": { "text": rule.summary() },
        "fullDescription": { "text": rule.summary() },
        "help": { "text": rule.docs, "markdown": rule.docs },
        "defaultConfiguration": { "level": rule.severity.name(), "enabled": !rule.is_opt_in },
    })
}

/// In a SARIF message, brackets make a link and braces a placeholder.
fn message(text: &str) -> Value {
    json!({ "text": text.replace('\\', "\\\\").replace('[', "\\[").replace(']', "\\]").replace('{', "{{").replace('}', "}}") })
}

fn location(report: &Report, place: &Place) -> Value {
    const NOT_IN_URI: &AsciiSet =
        &NON_ALPHANUMERIC.remove(b'/').remove(b'-').remove(b'.').remove(b'_').remove(b'~').remove(b'(').remove(b')');
    let [line, column, end_line, end_column] = region(place);
    json!({
        "artifactLocation": { "uri": utf8_percent_encode(&report.paths.show(place.path()), NOT_IN_URI).to_string(), "uriBaseId": "%SRCROOT%" },
        "region": { "startLine": line, "startColumn": column, "endLine": end_line, "endColumn": end_column },
    })
}
