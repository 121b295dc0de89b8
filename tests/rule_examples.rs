//! Runs the examples in each rule's documentation, as `docslint explain` prints it.
//!
//! The code blocks under `## Bad` are the files of a SolidBase site, each named by its `title`. Those
//! under `## Good` are laid over them. For what a code block cannot show:
//!
//! - `␀` stands for a zero byte;
//! - `encoding="windows-1252"` saves the file in that encoding;
//! - `from="PATH"` removes the file at `PATH`, as a rename does. Under `## Bad` it starts a change, which is
//!   checked with `--since`.

mod common;

use common::Site;
use markdown::mdast::{Code, Node};

struct Documented {
    name: String,
    summary: String,
    sections: Vec<String>,
    bad: Vec<Code>,
    good: Vec<Code>,
    /// The rules to run on the examples.
    only: String,
}

fn rules() -> Vec<Documented> {
    let site = Site::solidbase();
    let listing = site.run(&["explain"]).stdout;
    let rows: Vec<Vec<&str>> = listing.lines().map(|line| line.split_whitespace().collect()).collect();
    assert!(rows.len() >= 40, "{listing}");
    // The default rules run too, so that no example has a second fault. Only titles may be left out.
    let others: Vec<&str> =
        rows.iter().filter(|row| row[1] != "off" && row[0] != "missing-frontmatter").map(|row| row[0]).collect();
    rows.iter().map(|row| Documented::read(&site, row[0], row[2..].join(" "), &others)).collect()
}

impl Documented {
    fn read(site: &Site, name: &str, summary: String, others: &[&str]) -> Self {
        let text = site.run(&["explain", name]).stdout;
        assert!(text.starts_with(&format!("# {name}\n\n{summary}\n\n")), "{name} opens otherwise:\n{text}");
        let (mut sections, mut bad, mut good) = (Vec::new(), Vec::new(), Vec::new());
        for node in markdown::to_mdast(&text, &markdown::ParseOptions::gfm()).unwrap().children().unwrap() {
            match (node, sections.last().map(String::as_str)) {
                (Node::Heading(heading), _) if heading.depth == 2 => sections.push(node.to_string()),
                (Node::Code(code), Some("Bad")) => bad.push(code.clone()),
                (Node::Code(code), Some("Good")) => good.push(code.clone()),
                _ => {}
            }
        }
        Self { name: name.to_owned(), summary, sections, bad, good, only: format!("{name},{}", others.join(",")) }
    }

    fn has(&self, section: &str) -> bool {
        self.sections.iter().any(|name| name == section)
    }

    fn bad_site(&self) -> Site {
        self.bad.iter().fold(Site::solidbase(), |site, block| {
            if is_rename(block) {
                [&["init"][..], &["add", "-A"], &["commit", "-m", "Pages"]]
                    .iter()
                    .for_each(|command| site.git(command));
            }
            add_file(site, block)
        })
    }

    fn arguments(&self) -> Vec<&str> {
        let since: &[&str] = if self.bad.iter().any(is_rename) { &["--since", "HEAD"] } else { &[] };
        [&["--only", &self.only], since].concat()
    }

    fn good_site(&self) -> Site {
        self.good.iter().fold(self.bad_site(), add_file)
    }
}

fn is_rename(block: &Code) -> bool {
    block.meta.as_deref().is_some_and(|meta| meta.contains("from=\""))
}

fn add_file(site: Site, block: &Code) -> Site {
    let option = |name: &str| block.meta.as_deref()?.split_once(&format!("{name}=\""))?.1.split('"').next();
    if let Some(old) = option("from") {
        std::fs::remove_file(site.path(old)).unwrap();
    }
    let encoding = encoding_rs::Encoding::for_label(option("encoding").unwrap_or("utf-8").as_bytes()).unwrap();
    let text = block.value.replace('␀', "\0") + "\n";
    site.with(option("title").expect("each example has a title"), encoding.encode(&text).0)
}

fn texts(site: &Site) -> Vec<(String, String)> {
    site.files()
        .into_iter()
        .filter(|(path, _)| !path.starts_with(".git/"))
        .map(|(path, bytes)| (path, bytes.escape_ascii().to_string()))
        .collect()
}

#[test]
fn every_rule_has_a_short_summary_and_the_same_sections() {
    for rule in rules() {
        let Documented { name, summary, sections, .. } = &rule;
        assert!(summary.len() <= 90 && summary.ends_with('.') && !summary.contains("]("), "{name}: {summary}");
        let optional = ["Options", "Fix"].into_iter().filter(|section| rule.has(section));
        assert_eq!(*sections, ["Bad", "Good"].into_iter().chain(optional).collect::<Vec<_>>(), "{name}");
    }
}

#[test]
fn a_bad_example_breaks_its_rule_and_no_other() {
    for rule in rules() {
        let (site, name) = (rule.bad_site(), &rule.name);
        let findings = site.findings(&rule.arguments());
        assert!(!findings.is_empty(), "{name} finds nothing");
        assert!(findings.iter().all(|finding| finding.starts_with(&format!("{name} "))), "{name}: {findings:?}");
        insta::with_settings!({
            snapshot_path => "snapshots/rules", prepend_module_to_snapshot => false, omit_expression => true
        }, {
            insta::assert_snapshot!(name.as_str(), site.run(&rule.arguments()).stdout);
        });
    }
}

#[test]
fn a_good_example_breaks_no_rule() {
    for rule in rules() {
        assert_eq!(rule.good_site().findings(&rule.arguments()), [""; 0], "{}", rule.name);
    }
}

#[test]
fn a_documented_fix_turns_bad_into_good_and_then_rests() {
    for rule in rules().iter().filter(|rule| rule.has("Fix")) {
        let (site, good) = (rule.bad_site(), texts(&rule.good_site()));
        for round in 1..=2 {
            let run = site.run(&[vec!["--fix", "--unsafe-fixes"], rule.arguments()].concat());
            assert_eq!((run.status, &texts(&site)), (0, &good), "{}, run {round}", rule.name);
        }
    }
}

#[test]
fn a_rule_without_a_fix_section_offers_no_fix() {
    for rule in rules().iter().filter(|rule| !rule.has("Fix")) {
        let report = rule.bad_site().json(&rule.arguments());
        assert!(report["findings"].as_array().unwrap().iter().all(|found| found["fix"].is_null()), "{report}");
    }
}
