//! Tables of page bodies that one rule has to catch, pass or fix.

use serde_json::Value;

use super::{Site, page};

/// Makes each body a page of one site, so that a table costs one run.
pub fn site_of<'a>(bodies: impl IntoIterator<Item = &'a str>) -> Site {
    let site = Site::solidbase()
        .with("src/routes/guides/target.mdx", page("Target", "## Größe & `weight`\n\n<div id=\"box\" />"))
        .with("public/logo.svg", "")
        .with("public/price list.pdf", "");
    bodies.into_iter().enumerate().fold(site, |site, (index, body)| site.with(&file(index), page("Case", body)))
}

pub fn file(index: usize) -> String {
    format!("src/routes/case-{index}.mdx")
}

pub fn findings_in(report: &Value, index: usize) -> Vec<&Value> {
    report["findings"].as_array().unwrap().iter().filter(|finding| finding["path"] == file(index)).collect()
}

/// Each `caught` body gives one finding of the rule, and each `passed` body none.
#[track_caller]
pub fn check(rule: &str, caught: &[&str], passed: &[&str]) {
    let bodies = [caught, passed].concat();
    // A page that does not parse would pass for the wrong reason.
    let report = site_of(bodies.iter().copied()).json(&["--only", &format!("{rule},mdx-syntax")]);
    let is_wrong = |(index, _): &(usize, &&str)| {
        let rules: Vec<&Value> = findings_in(&report, *index).iter().map(|finding| &finding["rule"]).collect();
        rules != vec![rule; usize::from(*index < caught.len())]
    };
    let wrong: Vec<_> =
        bodies.iter().enumerate().filter(is_wrong).map(|(index, body)| (body, findings_in(&report, index))).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

/// `--fix` alone turns each first body into the second.
#[track_caller]
pub fn check_safe_fixes(rule: &str, cases: &[(&str, &str)]) {
    let site = site_of(cases.iter().map(|case| case.0));
    site.run(&["--fix", "--only", rule]);
    for (index, (_, fixed)) in cases.iter().enumerate() {
        assert_eq!(site.read(&file(index)), page("Case", fixed));
    }
}
