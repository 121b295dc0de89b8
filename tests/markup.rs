//! The edges of the rules on markup and on single words: what they catch, pass and mend.

mod common;

use common::{Site, page};

/// A site, and the path of its pages with `N` for a number.
struct Kind(fn() -> Site, &'static str);

const DOCUSAURUS: Kind = Kind(|| docusaurus("3.6.0"), "docs/N.mdx");
const MDX_1: Kind = Kind(|| docusaurus("2.4.0"), "docs/N.mdx");
const STARLIGHT: Kind = Kind(starlight, "src/content/docs/N.mdx");
const STARLIGHT_MD: Kind = Kind(starlight, "src/content/docs/N.md");
const MINTLIFY: Kind =
    Kind(|| Site::empty().with("docs.json", r#"{"name": "A", "theme": "mint", "navigation": {"pages": []}}"#), "N.mdx");
const MKDOCS: Kind = Kind(|| Site::empty().with("mkdocs.yml", "site_name: A\n"), "docs/N.md");

fn docusaurus(version: &str) -> Site {
    Site::empty()
        .with("package.json", format!(r#"{{"dependencies": {{"@docusaurus/core": "{version}"}}}}"#))
        .with("docusaurus.config.js", "export default { presets: [['classic', {}]] };")
}

fn starlight() -> Site {
    let config =
        "import starlight from '@astrojs/starlight';\nexport default { integrations: [starlight({ title: 'A' })] };";
    Site::empty()
        .with("package.json", r#"{"dependencies": {"@astrojs/starlight": "0.36.0"}}"#)
        .with("astro.config.mjs", config)
}

impl Kind {
    fn file(&self, index: usize) -> String {
        self.1.replace('N', &format!("case-{index}"))
    }

    fn site(&self, bodies: &[&str]) -> Site {
        bodies.iter().enumerate().fold(self.0(), |site, (index, body)| site.with(&self.file(index), page("Case", body)))
    }

    /// Each `caught` body gives one finding of the rule, and each `passed` body none. All of them parse.
    #[track_caller]
    fn check(&self, rule: &str, caught: &[&str], passed: &[&str]) {
        let bodies = [caught, passed].concat();
        let report = self.site(&bodies).json(&["--only", &format!("{rule},mdx-syntax")]);
        assert_eq!(report["summary"]["pages"], bodies.len());
        let mut wrong = Vec::new();
        for (index, body) in bodies.iter().enumerate() {
            let findings = report["findings"].as_array().unwrap().iter();
            let rules: Vec<_> =
                findings.filter(|found| found["path"] == self.file(index)).map(|found| &found["rule"]).collect();
            if rules != vec![rule; usize::from(index < caught.len())] {
                wrong.push(format!("{body:?}: {rules:?}"));
            }
        }
        assert!(wrong.is_empty(), "{wrong:#?}");
    }

    /// `--fix` turns each first body into the second. The `kept` ones are reported, but not changed.
    #[track_caller]
    fn check_fixes(&self, rule: &str, mended: &[(&str, &str)], kept: &[&str]) {
        let (before, after): (Vec<&str>, Vec<&str>) =
            mended.iter().copied().chain(kept.iter().map(|body| (*body, *body))).unzip();
        let site = self.site(&before);
        site.run(&["--fix", "--only", rule]);
        for (index, body) in after.iter().enumerate() {
            assert_eq!(site.read(&self.file(index)), page("Case", body));
        }
        self.check(rule, kept, &after[..mended.len()]);
    }
}

const CONFLICT: &str = "<<<<<<< HEAD\nFive.\n=======\nEight.\n>>>>>>> topic";

#[test]
fn conflict_markers_count_outside_code_only() {
    let (fenced, in_prop) = (format!("```\n{CONFLICT}\n```"), format!("<Code code={{`\n{CONFLICT}\n`}} />"));
    let caught = [
        CONFLICT,
        "Eight.\n>>>>>>> topic",
        "<div>\n<<<<<<< HEAD\nFive.\n</div>",
        "Größe\n\n>>>>>>> 1a2b3c4 (Raise it)",
    ];
    let passed = [&fenced, "Title\n=======", ">>>>>>> a very deep quotation", "Git writes `<<<<<<< HEAD` there."];
    STARLIGHT.check("merge-conflict", &caught, &[&passed[..], &[&in_prop]].concat());
    STARLIGHT_MD.check("merge-conflict", &caught, &[&passed[..], &[&format!("<pre>\n{CONFLICT}\n</pre>")]].concat());
    MKDOCS.check("merge-conflict", &caught, &passed);
}

#[test]
fn a_conflict_stands_in_for_its_own_syntax_error_only() {
    let site = STARLIGHT.site(&[CONFLICT, &format!("1 <2\n\n```\n{CONFLICT}\n```")]);
    let expected = ["merge-conflict src/content/docs/case-0.mdx:5", "mdx-syntax src/content/docs/case-1.mdx:5"];
    assert_eq!(site.findings(&["--only", "merge-conflict,mdx-syntax"]), expected);
    assert_eq!(site.findings(&["--only", "mdx-syntax"]).len(), 2);
}

#[test]
fn a_table_is_broken_when_content_is_lost() {
    let caught = [
        "| A | B | C |\n|---|---|\n| a | b | c |",
        "> | A | B |\n> |---|---|---|",
        "| A | B |\n|---|- -|",
        "| A | B |\n|---|---|\n| ä | ö | ü |",
        "A | B\n---|---\na | b | c",
        "- Item\n\n  | A | B |\n  |---|---|\n  | a | b | c |",
    ];
    let passed = [
        "| A | B |\n|---|---|\n| a |",
        "| A | B |\n|---|---|\n| a | b | |",
        "| A | B |\n|---|---|\n| a | b |`",
        "| A | B |\n|---|---|\n| a | b | {/* why */}",
        "| A | B |\n|---|---|\n| a | `b \\| c` |",
        "> | A | B |\n> |---|---|\n> | a | b |",
        "- Item\n\n  | A | B |\n  |---|---|\n  | a | b |",
        "```md\n| A | B |\n|---|\n```",
        "<pre>\n| A | B |\n|-------|\n</pre>",
        "Either a | b\n---",
    ];
    STARLIGHT.check("broken-table", &caught, &passed);
    MKDOCS.check("broken-table", &[], &caught);
    MDX_1.check("broken-table", &[], &caught);
}

#[test]
fn pipes_in_code_are_escaped_when_the_row_then_fits() {
    let mended = [
        ("| A | B |\n|-|-|\n| `a || b` | ``c | `d` `` |", "| A | B |\n|-|-|\n| `a \\|\\| b` | ``c \\| `d` `` |"),
        ("| `a | b` | C |\n|---|---|\n| a | c |", "| `a \\| b` | C |\n|---|---|\n| a | c |"),
    ];
    let kept = ["| A | B |\n|-|-|\n| `a | b` | c | d |", "| A | B |\n|-|-|\n| `a | `b` | c |"];
    STARLIGHT.check_fixes("broken-table", &mended, &kept);
}

#[test]
fn marks_that_show_as_text_are_told_from_those_that_are_meant() {
    let caught = [
        "Run `make now.",
        "Run this: ```sh\nmake",
        "| A | B | C |\n|-|-|-|\n| a | `b | c` |",
        "<Card>Run `make.</Card>",
        "**Note:**back up.",
        "**Note: back up.",
        "It is **very\n** slow.",
        "See [the plan](/docs/a and go.",
        "See [the plan](/docs/the plan).",
        "See the plan](https://example.org).",
        "Text\nimport Card from './card';",
        ":::note\nText\n:::\n\n:::",
        ":::note[Title] and more\nText\n:::",
        ":::note: Title\nText\n:::",
    ];
    let passed = [
        "Type a backtick ` first.",
        "Press Ctrl+` or (`).",
        "A plain \\` and \\*\\*stars \\*\\* and \\[text\\](/url).",
        "The sql`` template.",
        "<kbd>`</kbd> and <code>**a **</code>",
        "| Sign | Use |\n|-|-|\n| ` | Code |",
        "| A | B |\n|-|-|\n| `b | c` | d |",
        "Take 2 ** 3 or x ** y, src/** and **/*.js, *args and **kwargs.",
        "Free**\n\n**Until May",
        "**注意：**请备份。",
        "Call list[0] (once), a[i](x) or f(x)[0]; see [1] (https://example.org).",
        "A path [optional] (/etc/app).",
        "#hashtag\n\n##vso[task.complete]",
        "It is $5 or $20.",
        ":::note[Title]\nText\n:::",
        "> :::tip[Title]{icon=\"star\"}  \n> Text\n> :::",
        "::::note\n:::tip\nText\n:::\n::::",
        ":::note\n- Item\n:::",
    ];
    STARLIGHT.check("unrendered-markup", &caught, &passed);
    MKDOCS.check("unrendered-markup", &[], &caught);
    STARLIGHT_MD.check(
        "unrendered-markup",
        &["import { Card } from 'cards';"],
        &["import duties from abroad", "<code>`</code>"],
    );
}

#[test]
fn markup_is_mended_where_it_has_one_reading() {
    let mended = [
        ("##Größe", "## Größe"),
        ("##\u{A0}Setup", "## Setup"),
        ("**Note: **back up.", "**Note:** back up."),
        ("It is ** slow**.", "It is **slow**."),
        ("See [`run`] (https://example.org).", "See [`run`](https://example.org)."),
        ("See (the *start*)[/case-0].", "See [the *start*](/case-0)."),
        (":::note Before you start\nText\n:::", ":::note[Before you start]\nText\n:::"),
        ("- Item\n\n  ::: tip\n  Text\n  :::", "- Item\n\n  :::tip\n  Text\n  :::"),
    ];
    let kept =
        ["**One and **two", "::: tip\nText", ":::tip Back up first.\n:::", "::: warning\nText\n:::", "Text\n##Setup"];
    STARLIGHT.check_fixes("unrendered-markup", &mended, &kept);
}

#[test]
fn callouts_and_prices_follow_the_sites_syntax() {
    let spaced = ("::: info Read me\nText\n:::", ":::info Read me\nText\n:::");
    DOCUSAURUS.check_fixes("unrendered-markup", &[spaced], &[]);
    MINTLIFY.check_fixes("unrendered-markup", &[("It is $5 a month or $20.", "It is \\$5 a month or \\$20.")], &[]);
    MINTLIFY.check("unrendered-markup", &["$5-$10"], &[spaced.0, "Both $2x$ and $3y$.", "$2^n$1", "It is $5."]);
}

#[test]
fn a_block_in_a_paragraph_is_reported_where_react_hydrates_it() {
    let caught = [
        "<p>\n  Text\n</p>",
        "<p><div>Text</div></p>",
        "<p>\n\n- Item\n\n</p>",
        "Text <span><div>more</div></span>",
        "- Text <div>more</div>\n\n- Item",
    ];
    let passed = [
        "<p>Text</p>",
        "<p>\n  <img src=\"https://example.org/a.png\" />\n</p>",
        "<p>\n  <b>One</b> <i>two</i>\n</p>",
        "<div>One</div> <div>Two</div>",
        "<div>\n  Text\n</div>",
        "Text <Tip><div>more</div></Tip>",
        "- Text <div>more</div>\n- Item",
        "| A |\n|-|\n| Text <ul><li>a</li></ul> |",
    ];
    DOCUSAURUS.check("invalid-nesting", &caught, &passed);
    STARLIGHT.check("invalid-nesting", &[], &caught);
}

#[test]
fn the_sound_of_an_ordinary_word_decides_its_article() {
    let mended = [
        ("It is an unique key.", "It is a unique key."),
        ("Text. <Note>A example.</Note>", "Text. <Note>An example.</Note>"),
        ("Wait a hour.", "Wait an hour."),
        ("An **simple** case.", "A **simple** case."),
        ("Add a\n[unused](https://example.org) key.", "Add an\n[unused](https://example.org) key."),
        ("Use a in-memory store.", "Use an in-memory store."),
    ];
    let kept = ["Read an write it.", "## Add a example", "Add a items.", "Show a each title.", "Build a Ionic app."];
    STARLIGHT.check_fixes("wrong-article", &mended, &kept);
    let passed = [
        "A user, a one-off, a European, an hour, an uninstall, an honest and a historic one.",
        "An npm, an html, an mdx, an rsbuild, an nginx, an sdk, an x-axis, a url, a uuid, an SQL and a ENS name.",
        "A `id`, an `key`, an 8 and a iOS app.",
        "Plan A ended. A imports C. If a exceeds b, *a* overflows, and a is lost.",
        "Il a une maison et il a aussi des amis dans la ville.",
    ];
    STARLIGHT.check("wrong-article", &[], &passed);
}

#[test]
fn a_name_is_recased_unless_it_may_be_code() {
    let mended = [
        ("Github's API on MacOS.", "GitHub's API on macOS."),
        ("A Javascript-based tool.", "A JavaScript-based tool."),
    ];
    let kept = ["Press \"Open in Github\".", "The Github provider is `Github`.", "## Github"];
    STARLIGHT.check_fixes("miscased-name", &mended, &kept);
    let passed =
        ["`Github`, github, GITHUB, Github.com, X-Github-Event, useGithub and GithubIcon.", "## Github\n\n`Github`"];
    STARLIGHT.check("miscased-name", &[], &passed);
}

#[test]
fn names_can_be_added_and_allowed() {
    let config = "[rules.miscased-name]\nnames = [\"AcmeDB\"]\nallow = [\"Github\"]\n";
    let site = STARLIGHT.site(&["Acmedb is on Github."]).with(".docslint.toml", config);
    site.run(&["--fix", "--only", "miscased-name"]);
    assert_eq!(site.read(&STARLIGHT.file(0)), page("Case", "AcmeDB is on Github."));
}

#[test]
fn misspellings_are_found_in_possessives_comments_and_wrappers() {
    let caught = [
        "The appplication’s name.",
        "See <Tip>recieve</Tip> here.",
        "Text. <Note>Recieve it.</Note>",
        "```js\nrun(); // go thorugh it\n```",
        "```ts\n/**\n * Recieve the größe.\n */\n```",
        "```sh\n# go thorugh it\n```",
        "<Code>\n<Code.Next>\n\nGo thorugh it.\n\n```js\nrun();\n```\n\n</Code.Next>\n</Code>",
    ];
    let passed = [
        "```js\nconst text = \"a // go thorugh it\";\n```",
        "```js\n// const thorugh = 1;\n```",
        "```js\n// call thorugh first\nthorugh();\n```",
        "Then `re`recieve and un<Tip>recieve</Tip>.",
        "```text\n// go thorugh it\n```",
        "```sh\nopen page#thorugh it\n```",
        "<CodeBlock>\ngo thorugh it\n</CodeBlock>",
    ];
    STARLIGHT.check("misspelling", &caught, &passed);
}
