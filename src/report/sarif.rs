//! SARIF 2.1.0.

use std::borrow::Cow;
use std::sync::LazyLock;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use regex::Regex;
use serde_json::{Value, json};

use super::github::urgency;
use super::{Report, fingerprints, message_with_help, region};
use crate::finding::Finding;
use crate::rule::Rule;
use crate::text::Place;

/// GitHub refuses a run with more.
const MOST_RESULTS: usize = 25_000;
/// GitHub refuses a result with more than a thousand locations.
const MOST_RELATED: usize = 100;

pub fn document(report: &Report) -> Value {
    let mut findings: Vec<(&Finding, String)> = report.findings.iter().zip(fingerprints(report)).collect();
    findings.sort_by_key(|(finding, _)| urgency(finding));
    findings.truncate(MOST_RESULTS);
    let results: Vec<Value> =
        findings.iter().map(|(finding, fingerprint)| result(report, finding, fingerprint)).collect();
    let rules: Vec<Value> = report.rules.iter().map(|rule| describe(rule)).collect();
    let mut document = json!({
        "$schema": "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json",
        "version": "2.1.0",
        "runs": [{
            "tool": { "driver": { "name": "docslint", "semanticVersion": env!("CARGO_PKG_VERSION"), "rules": rules } },
            "columnKind": "unicodeCodePoints",
            "results": [],
        }],
    });
    document["runs"][0]["results"] = results.into();
    if let Some(note) = left_out(report) {
        let notification = json!({ "level": "warning", "message": { "text": escaped(&note) } });
        document["runs"][0]["invocations"] =
            json!([{ "executionSuccessful": true, "toolExecutionNotifications": [notification] }]);
    }
    document
}

/// Says so if the document does not hold every finding.
pub fn left_out(report: &Report) -> Option<String> {
    let all = report.findings.len();
    (all > MOST_RESULTS).then(|| {
        format!("the SARIF report holds {MOST_RESULTS} of {all} findings, errors first, as GitHub takes no more; `--format json` has all")
    })
}

fn result(report: &Report, finding: &Finding, fingerprint: &str) -> Value {
    let (mut text, mut related_locations) = (escaped(&message_with_help(finding)), Vec::new());
    for (id, related) in (1..).zip(finding.related.iter().take(MOST_RELATED)) {
        let (place, label) = (&related.place, escaped(&related.label));
        // GitHub shows a related place only where the message links to it.
        let shown = escaped(&format!("{}:{}", report.paths.show(place.path()), region(place)[0]));
        text.push_str(&format!("\n[{shown}]({id}): {label}"));
        related_locations
            .push(json!({ "id": id, "physicalLocation": location(report, place), "message": { "text": label } }));
    }
    json!({
        "ruleId": *finding.rule,
        "ruleIndex": report.rules.iter().position(|rule| rule.name == finding.rule).map_or(-1, |index| index as i64),
        "level": finding.severity.name(),
        "message": { "text": text },
        "locations": [{ "physicalLocation": location(report, &finding.place) }],
        "relatedLocations": related_locations,
        "partialFingerprints": { "docslint/v1": fingerprint },
    })
}

/// A link into the manual leads nowhere from a code-scanning page, so only its text is kept.
fn without_manual_links(docs: &str) -> Cow<'_, str> {
    static LINK: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(r"\[([^\[\]]+)\]\(\.\./\.\./docs/[^()]+\)").expect("a valid pattern"));
    LINK.replace_all(docs, "$1")
}

fn describe(rule: &Rule) -> Value {
    let help = without_manual_links(&rule.docs);
    json!({
        "id": *rule.name,
        "shortDescription": { "text": rule.summary() },
        "fullDescription": { "text": rule.summary() },
        "help": { "text": help, "markdown": help },
        "defaultConfiguration": { "level": rule.severity.name(), "enabled": !rule.is_opt_in },
    })
}

/// In a SARIF message, brackets make a link and braces a placeholder.
fn escaped(text: &str) -> String {
    text.replace('\\', "\\\\").replace('[', "\\[").replace(']', "\\]").replace('{', "{{").replace('}', "}}")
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
