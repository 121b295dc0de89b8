//! Which warnings are advice, and what is no longer worth a word.

mod common;

use common::{Site, page};

const PASSAGE: &str = "The kettle keeps its heat for an hour, so that a second cup needs no more power than the lamp \
                       above the stove takes in a minute, and nobody has to wait for the water again after breakfast.";

fn site(body: &str) -> Site {
    Site::solidbase().with("src/routes/a.mdx", page("A", body))
}

/// Each finding of a rule: `advice` or its severity.
fn kinds(site: &Site, rule: &str) -> Vec<String> {
    let report = site.json(&[]);
    let findings = report["findings"].as_array().unwrap().iter().filter(|finding| finding["rule"] == rule);
    let kind = |finding: &serde_json::Value| match finding["advice"].as_bool().unwrap() {
        true => "advice".to_owned(),
        false => finding["severity"].as_str().unwrap().to_owned(),
    };
    findings.map(kind).collect()
}

#[test]
fn each_rule_tells_a_slip_from_what_is_often_meant() {
    let twice = format!("{PASSAGE}\n\n{PASSAGE}");
    let in_two_sections = format!("{PASSAGE}\n\n## Recap\n\n{PASSAGE}");
    let cases: [(&str, &str, &[&str]); 21] = [
        ("repeated-word", "Open the the box.", &["warning"]),
        ("repeated-word", "It is the word for it, said as 凧 kite kite flyers know from the first day.", &[]),
        ("undefined-reference", "See [the guide][guide].", &["warning"]),
        ("undefined-reference", "A [凧][kite] flies.", &[]),
        ("vague-link-text", "See [here](https://example.org).", &["advice"]),
        ("unused-definition", "[a]: https://example.org", &["advice"]),
        ("skipped-heading-level", "## A\n\n#### B", &["advice"]),
        ("skipped-heading-level", "## A\n\n<details>\n\n#### B\n\n</details>", &[]),
        ("missing-alt-text", "![](https://example.org/flow.png)", &["warning"]),
        ("missing-alt-text", "![](https://example.org/logo.png)", &["advice"]),
        ("missing-alt-text", "<img src=\"https://example.org/a.png\" width={64} />", &["advice"]),
        ("missing-fence-language", "```\nnpm install kite\n```", &["warning"]),
        ("missing-fence-language", "```\nsrc\n└── a\n```\n\n```\nDone.\n```", &["advice", "advice"]),
        ("unknown-fence-language", "```javascirpt\na\n```\n\n```diagram\na\n```", &["warning", "advice"]),
        ("fence-language-mismatch", "```ts title=\"a.json\"\n{ \"a\": 1 }\n```", &["warning"]),
        ("fence-language-mismatch", "```sh title=\"ci.yml\"\nnpm test\n```", &[]),
        ("duplicate-heading", "## Set up\n\n## Set up", &["warning"]),
        ("duplicate-heading", "## Example\n\n## Example", &["advice"]),
        ("duplicate-heading", "## ***\n\n## ***", &[]),
        ("duplicate-text", &twice, &["warning"]),
        ("duplicate-text", &in_two_sections, &["advice"]),
    ];
    for (rule, body, expected) in cases {
        assert_eq!(kinds(&site(body), rule), expected, "{rule}: {body}");
    }
}

#[test]
fn a_copy_on_another_page_or_after_other_text_is_advice() {
    let long = ["first", "second", "third", "fourth"].map(|day| PASSAGE.replace("breakfast", day)).join(" ");
    let copied = site(&long).with("src/routes/b.mdx", page("B", &long));
    assert!(kinds(&copied, "duplicate-text").iter().all(|kind| kind == "advice"));
    assert_eq!(kinds(&site(PASSAGE).with("src/routes/b.mdx", page("B", PASSAGE)), "duplicate-text"), ["advice"]);
    assert_eq!(kinds(&site(&format!("{PASSAGE}\n\nOn each client:\n\n{PASSAGE}")), "duplicate-text"), ["advice"]);
}

#[test]
fn a_description_is_a_slip_only_between_two_unrelated_pages() {
    let cases: [(&[&str], &[&str]); 4] = [
        (&["sail", "tail"], &["warning"]),
        (&["sail", "sail-intro"], &["advice"]),
        (&["sail", "tail", "line"], &["advice"]),
        (&["box/sail", "delta/sail"], &[]),
    ];
    for (names, expected) in cases {
        let site = Site::solidbase();
        for name in names {
            site.write(
                &format!("src/routes/{name}.mdx"),
                format!("---\ntitle: {name}\ndescription: How to fly kites.\n---\n"),
            );
        }
        assert_eq!(kinds(&site, "duplicate-metadata"), expected, "{names:?}");
    }
}

#[test]
fn an_unlisted_page_is_advice_unless_it_is_not_built() {
    let listed = site("").with("src/routes/b.mdx", page("B", ""));
    let listed = listed.with("src/routes/data.json", r#"{"title": "Docs", "pages": ["a.mdx"]}"#);
    assert_eq!(kinds(&listed, "nav-unlisted-page"), ["warning"]);

    let sidebar = Site::empty()
        .with(
            "docusaurus.config.js",
            "export default { presets: [['classic', { docs: { sidebarPath: './sidebars.js' } }]] };",
        )
        .with("sidebars.js", "export default { docs: ['a'] };")
        .with("docs/a.md", "A")
        .with("docs/b.md", "B");
    assert_eq!(kinds(&sidebar, "nav-unlisted-page"), ["advice"]);
    sidebar.write("src/components/Notes.jsx", "import B from '../../docs/b.md';");
    assert_eq!(kinds(&sidebar, "nav-unlisted-page"), [""; 0]);
}

#[test]
fn posts_and_changelogs_get_advice_at_most_errors_aside() {
    for name in ["blog/kites", "changelog", "news/2025-01-31-kites"] {
        let site = Site::solidbase().with(&format!("src/routes/{name}.mdx"), page("A", "Open the the [box](/lost)."));
        assert_eq!([kinds(&site, "repeated-word"), kinds(&site, "broken-link")], [["advice"], ["error"]], "{name}");
        site.write(".docslint.toml", "rules.repeated-word = \"warning\"");
        assert_eq!(kinds(&site, "repeated-word"), ["warning"], "{name}");
    }
}

#[test]
fn the_configuration_asks_for_a_rule_or_drops_all_advice() {
    let site = site("## A\n\n#### B\n\n{/* docslint-disable-next-line unused-definition */}\n\n[a]: /a");
    assert_eq!([&[][..], &["--deny-warnings"]].map(|flags| site.run(flags).status), [0, 1]);
    assert_eq!(site.json(&[])["summary"]["advice"], 1);

    site.write(".docslint.toml", "advice = false");
    assert_eq!(site.findings(&[]), [""; 0]);

    let asked = "advice = false\n[[overrides]]\nfiles = [\"a.mdx\"]\nrules.skipped-heading-level = \"warning\"";
    site.write(".docslint.toml", asked);
    assert_eq!(kinds(&site, "skipped-heading-level"), ["warning"]);
}
