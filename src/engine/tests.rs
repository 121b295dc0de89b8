//! Faults that the command line cannot provoke: a rule that panics, and a folder that even root cannot list.

use std::io;
use std::sync::Arc;

use super::project::SitePlan;
use super::{Cache, Project};
use crate::config::{Config, RuleChoice};
use crate::frameworks::Name;
use crate::source::{Entry, Files, Kind, Source};
use crate::{Finding, Page, Rule, Severity, Site};

/// Two pages with a broken link each, beside a folder without permission.
struct Locked;

impl Source for Locked {
    fn list(&self, folder: &str) -> io::Result<Vec<Entry>> {
        let entries = [("a.md", Kind::File), ("b.md", Kind::File), ("locked", Kind::Folder)];
        let entries = entries.map(|(name, kind)| Entry { name: name.to_owned(), kind, is_link: false });
        if folder.is_empty() { Ok(entries.into()) } else { Err(io::ErrorKind::PermissionDenied.into()) }
    }

    fn read(&self, _: &str) -> io::Result<Vec<u8>> {
        Ok(b"[x](gone.md)".into())
    }
}

fn findings_with(extra: Vec<Rule>) -> Vec<String> {
    let choice = RuleChoice { rules: [crate::rules::all(), extra].concat(), only: Vec::new() };
    let config = Arc::new(Config::load(&Files::new(Arc::new(Locked), ""), "", None, &choice).unwrap());
    let plans = vec![SitePlan { folder: String::new(), framework: Name::Plain, config }];
    let outcome = Project { top: String::new(), roots: Vec::new(), plans, built: None, question: Default::default() }
        .check(Arc::new(Locked), &mut Cache::default())
        .unwrap();
    outcome
        .findings
        .iter()
        .map(|finding| format!("{} {}: {}", finding.severity.name(), finding.path(), finding.message))
        .collect()
}

#[test]
fn a_panic_becomes_an_error_that_names_its_rule_and_page() {
    let on_one_page = |page: &Page, _: &mut Vec<Finding>| assert!(page.path() != "b.md", "no b");
    let on_the_site = |_: &Site, _: &mut Vec<Finding>| panic!("no site");
    let rules = vec![
        Rule::page("picky", Severity::Warning, "", on_one_page),
        Rule::site("broken", Severity::Warning, "", on_the_site),
    ];
    let expected = [
        "error a.md: the rule `broken` crashed on this site: no site",
        "error a.md: no page at `gone.md`",
        "error b.md: the rule `picky` crashed on this page: no b",
        "error b.md: no page at `gone.md`",
    ];
    assert_eq!(findings_with(rules)[..4], expected);
}

#[test]
fn a_rule_from_another_crate_sees_lines_and_columns() {
    let report_position = |page: &Page, findings: &mut Vec<Finding>| {
        let end = &page.tree().children().unwrap()[0].position().unwrap().end;
        findings.push(page.finding(crate::Span::default(), format!("ends at {}:{}", end.line, end.column)));
    };
    let rule = Rule { is_foreign: true, ..Rule::page("where", Severity::Warning, "", report_position) };
    assert_eq!(findings_with(vec![rule])[0], "warning a.md: ends at 1:13");
}

#[test]
fn an_unreadable_folder_is_a_finding() {
    assert_eq!(findings_with(Vec::new())[2..], ["error locked: this folder cannot be checked: permission denied"]);
}
