//! Replays what the real frameworks made of the sites in `conformance`. `conformance/lib/suite.js` gives the format.

mod common;

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use common::Site;
use rayon::prelude::*;
use regex::Regex;
use serde_json::Value;
use sha2::{Digest, Sha256};

type Files = BTreeMap<String, String>;

struct Suite {
    settings: BTreeMap<String, String>,
    base: Files,
    /// The page that a case's text goes into.
    template: String,
    cases: Vec<Case>,
}

struct Case {
    kind: String,
    name: String,
    digest: String,
    body: String,
    files: Files,
}

fn folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("conformance")
}

/// The text before the first line that starts with `mark`, and the rest of each such line with the text below it.
fn split<'a>(text: &'a str, mark: &str) -> (&'a str, Vec<(&'a str, &'a str)>) {
    let parts: Vec<&str> = Regex::new(&format!("(?m)^{mark} ")).unwrap().split(text).collect();
    (parts[0], parts[1..].iter().map(|part| part.split_once('\n').unwrap()).collect())
}

fn split_files(text: &str) -> (&str, Files) {
    let (lead, files) = split(text, "---");
    (lead, files.into_iter().map(|(path, text)| (path.to_owned(), text.to_owned())).collect())
}

impl Suite {
    fn read(site: &str) -> Self {
        let text = fs::read_to_string(folder().join(format!("sites/{site}.txt"))).unwrap();
        let (head, blocks) = split(&text, "===");
        let (lead, mut base) = split_files(head);
        let pairs = lead.lines().filter_map(|line| line.split_once(": "));
        let settings: BTreeMap<String, String> = pairs.map(|(key, value)| (key.to_owned(), value.to_owned())).collect();
        let case = |(title, rest): (&str, &str)| {
            let ((kind, name), (body, files)) = (title.split_once(' ').unwrap(), split_files(rest));
            let digest = Sha256::digest([head, rest].concat())[..6].iter().map(|byte| format!("{byte:02x}")).collect();
            Case { kind: kind.to_owned(), name: name.to_owned(), digest, body: body.to_owned(), files }
        };
        Self {
            template: base.remove(&settings["page"]).unwrap(),
            cases: blocks.into_iter().map(case).collect(),
            settings,
            base,
        }
    }

    fn add_page(&self, site: &Site, name: &str, body: &str) {
        let text = if body.starts_with("---\n") { body.to_owned() } else { self.template.replacen("%\n", body, 1) };
        site.write(&self.settings["page"].replace('%', name), text);
    }

    /// The site of one case, in the versions that were recorded.
    fn lay_out(&self, case: &Case, versions: &Value) -> Site {
        let site = self.base.iter().chain(&case.files).fold(Site::empty(), |site, (path, text)| site.with(path, text));
        if !case.body.is_empty() {
            self.add_page(&site, &case.name, &case.body);
        }
        let mut manifest: Value = serde_json::from_str(&self.base["package.json"]).unwrap();
        for (package, version) in versions.as_object().unwrap() {
            manifest["dependencies"][package] = version.clone();
        }
        site.with("package.json", manifest.to_string())
    }
}

fn errors(site: &Site) -> Vec<String> {
    let report = site.json(&[]);
    let errors = report["findings"].as_array().unwrap().iter().filter(|finding| finding["severity"] == "error");
    errors
        .map(|finding| format!("{}: {}", finding["rule"].as_str().unwrap(), finding["message"].as_str().unwrap()))
        .collect()
}

/// The URLs of a case that was built are docslint's too, and so are their ids.
fn compare_pages(
    suite: &Suite,
    case: &Case,
    site: &Site,
    pages: &serde_json::Map<String, Value>,
) -> Result<(), String> {
    let routes = site.run(&["routes"]).stdout;
    let urls = routes.lines().filter_map(|line| line.split('\t').next()).map(|url| url.trim_end_matches('/'));
    let is_own = |url: &&str| url.split('/').any(|name| name == case.name) && !url.contains('[');
    let unbuilt: BTreeSet<&str> = urls.filter(is_own).filter(|url| !pages.contains_key(*url)).collect();
    if !unbuilt.is_empty() && suite.settings.contains_key("output") {
        return Err(format!("the build has no {unbuilt:?}"));
    }
    let mut links = String::new();
    for (url, ids) in pages {
        let anchors = ids.as_array().unwrap().iter().map(|id| format!("#{}", id.as_str().unwrap()));
        links.extend(anchors.chain([String::new()]).map(|anchor| format!("<a href=\"{url}{anchor}\">Link</a>\n\n")));
    }
    suite.add_page(site, "probe", &links);
    let dead = errors(site);
    if dead.is_empty() { Ok(()) } else { Err(format!("links to what was built: {dead:?}")) }
}

/// On success, the errors that docslint gives.
fn replay(suite: &Suite, case: &Case, record: &Value) -> Result<Vec<String>, String> {
    let recorded = &record["cases"][&case.name];
    if recorded["digest"] != case.digest {
        return Err("it has changed since it was recorded; run `node conformance/record.js`".to_owned());
    }
    let site = suite.lay_out(case, &record["versions"]);
    let errors = errors(&site);
    match (case.kind.as_str(), recorded["built"] == true) {
        ("stops", false) if errors.is_empty() => Err("the build stops, and there is no error".to_owned()),
        ("unseen", false) if !errors.is_empty() => Err("it is seen now; call it `stops`".to_owned()),
        ("harms", true) if site.faults().is_empty() => Err("there is no finding".to_owned()),
        ("sound", true) if !errors.is_empty() => Err(format!("false errors: {errors:?}")),
        ("sound", true) => compare_pages(suite, case, &site, recorded["pages"].as_object().unwrap()).map(|()| errors),
        ("stops" | "unseen", false) | ("harms", true) => Ok(errors),
        (kind, is_built) => {
            Err(format!("it is called `{kind}`, but the build {}", if is_built { "passes" } else { "stops" }))
        }
    }
}

fn check(site: &str) {
    let suite = Suite::read(site);
    let record: Value =
        serde_json::from_str(&fs::read_to_string(folder().join(format!("records/{site}.json"))).unwrap()).unwrap();
    let results: Vec<_> = suite.cases.par_iter().map(|case| (&case.name, replay(&suite, case, &record))).collect();
    let faults: Vec<String> =
        results.iter().filter_map(|(name, result)| Some(format!("{name}: {}", result.as_ref().err()?))).collect();
    assert!(faults.is_empty(), "in {site}:\n{}", faults.join("\n"));
    // A case that is caught for another reason than its slip shows here.
    let told = results
        .iter()
        .flat_map(|(name, errors)| errors.iter().flatten().map(move |error| format!("{name}: {error}\n")));
    insta::assert_snapshot!(site, told.collect::<String>());
}

macro_rules! sites {
    ($($test:ident: $site:literal,)*) => {
        const SITES: &[&str] = &[$($site),*];
        $(#[test] fn $test() { check($site) })*
    };
}

sites! {
    docusaurus_3: "docusaurus-3",
    fumadocs_16: "fumadocs-16",
    fumadocs_16_macro: "fumadocs-16-macro",
    mintlify_4: "mintlify-4",
    nextra_3: "nextra-3",
    nextra_4: "nextra-4",
    rspress_2: "rspress-2",
    solidbase_0: "solidbase-0",
    starlight_0: "starlight-0",
    vitepress_1: "vitepress-1",
    vocs_2: "vocs-2",
}

#[test]
fn the_manual_counts_every_site() {
    assert_eq!(fs::read_dir(folder().join("sites")).unwrap().count(), SITES.len());
    let manual = fs::read_to_string(folder().join("../docs/conformance.md")).unwrap();
    for site in SITES {
        let cases = Suite::read(site).cases;
        let count = |kind: &str| cases.iter().filter(|case| case.kind == kind).count();
        let figures = format!(
            "| {} | {} | {} | {} |",
            count("stops") + count("unseen"),
            count("stops"),
            count("harms"),
            count("sound")
        );
        let row = manual.lines().find(|line| line.starts_with(&format!("| `{site}` ")));
        assert!(row.is_some_and(|row| row.ends_with(&figures)), "the row of {site} should end in {figures}");
    }
}
