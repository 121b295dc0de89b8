//! Checks that a project adds: rules in YAML, and a JSON Schema for frontmatter.

mod common;

use common::{Run, Site, page};

const NONE: [&str; 0] = [];
const PAGE: &str = "src/routes/a.mdx";
const RULE: &str = ".docslint/rules/house.yml";
const FORBID: &str = "kind: forbid\npattern: simply";

/// A site with one page, and one rule named `house`.
fn site(rule: &str, text: &str) -> Site {
    Site::solidbase().with(RULE, format!("name: house\n{rule}\n")).with(PAGE, text)
}

/// The rule's findings, each as its line and the text that it marks.
fn marked(site: &Site) -> Vec<String> {
    let text = site.read(PAGE);
    let mark = |finding: &serde_json::Value| {
        let [line, start, end] = ["line", "column", "end_column"].map(|key| finding[key].as_u64().unwrap() as usize);
        let marked: String = text.lines().nth(line - 1).unwrap().chars().take(end - 1).skip(start - 1).collect();
        format!("{line} {marked}")
    };
    site.json(&["--only", "house"])["findings"].as_array().unwrap().iter().map(mark).collect()
}

#[track_caller]
fn assert_refused(run: &Run, parts: &[&str]) {
    assert_eq!(run.status, 2, "{parts:?}: {}", run.stdout);
    parts.iter().for_each(|part| assert!(run.stderr.contains(part), "no {part} in:\n{}", run.stderr));
}

/// Each scope has an `x` with a number of its own.
const SCOPES: &str = r#"---
title: Café x1
tags: [a, x2]
sidebar:
  label: "x3"
---

## Heading x4

Prose x5, [text x6](/x7) and `x8`.

```js title="x9"
x10
```

<Card kind="x11" />

{/* x12 */}
"#;

#[test]
fn forbid_and_substitute_look_only_in_their_scope() {
    let cases: [(&str, &[&str]); 11] = [
        ("", &["8 x4", "10 x5", "10 x6"]),
        ("scope: prose", &["8 x4", "10 x5", "10 x6"]),
        ("scope: heading", &["8 x4"]),
        ("scope: link-text", &["10 x6"]),
        ("scope: link-url", &["10 x7"]),
        ("scope: code", &["10 x8", "13 x10"]),
        ("scope: fence-meta", &["12 x9"]),
        ("scope: component", &["16 x11"]),
        ("scope: frontmatter.title", &["2 x1"]),
        ("scope: frontmatter.tags", &["3 x2"]),
        ("scope: { frontmatter: sidebar.label }", &["5 x3"]),
    ];
    let swaps: String = (1..=12).map(|number| format!("\n  x{number}: y{number}")).collect();
    for (scope, expected) in cases {
        assert_eq!(marked(&site(&format!("kind: forbid\npattern: 'x\\d+'\n{scope}"), SCOPES)), expected, "{scope}");

        let site = site(&format!("kind: substitute\nfix: safe\n{scope}\nswap:{swaps}"), SCOPES);
        site.run(&["--fix", "--only", "house"]);
        // The first `x1` is the title's, so it cannot be taken for the start of `x10`.
        let words = expected.iter().map(|mark| mark.split_once(' ').unwrap().1);
        let fixed = words.fold(SCOPES.to_owned(), |text, word| text.replacen(word, &word.replace('x', "y"), 1));
        assert_eq!(site.read(PAGE), fixed, "{scope}");
    }
}

#[test]
fn require_asks_prose_for_one_match_and_other_scopes_for_one_in_each_item() {
    let cases: [(&str, &str, &[&str]); 11] = [
        ("prose", "x5", &[]),
        ("prose", "x8", &["1 ---"]),
        ("heading", "^[A-Z]", &[]),
        ("heading", "^[a-z]", &["8 Heading x4"]),
        ("link-text", "^[A-Z]", &["10 text x6"]),
        ("link-url", "/$", &["10 /x7"]),
        ("code", "x10", &["10 x8"]),
        ("fence-meta", "frame=", &["12 js title=\"x9\""]),
        ("component", "title=", &["16 Card kind=\"x11\""]),
        ("frontmatter.tags", "^x", &["3 a"]),
        ("frontmatter.description", ".", &["1 ---"]),
    ];
    for (scope, pattern, expected) in cases {
        let site = site(&format!("kind: require\nscope: {scope}\npattern: '{pattern}'"), SCOPES);
        assert_eq!(marked(&site), expected, "{scope}: {pattern}");
    }
}

#[test]
fn a_phrase_matches_across_wraps_and_emphasis_but_not_across_blocks() {
    let text = page("A", "Use it in\norder to win, in **order** to lose.\n\nStep in\n\norder to go.");
    let findings = site("kind: forbid\npattern: in order to", &text).findings(&[]);
    assert_eq!(findings, ["house src/routes/a.mdx:5", "house src/routes/a.mdx:6"]);
}

#[test]
fn substitute_takes_whole_words_and_the_longest_phrase() {
    let rule = "kind: substitute\nfix: safe\nswap:\n  Node: Node.js\n  log: record\n  log in: sign in\n  C++: Rust";
    let site = site(rule, &page("A", "Node, Node.js, Nodes, C++: log in to log a blog, or log **in**."));
    site.run(&["--fix"]);
    // Replacing a phrase that holds markup would lose the markup.
    assert_eq!(site.read(PAGE), page("A", "Node.js, Node.js, Nodes, Rust: sign in to record a blog, or log **in**."));
}

#[test]
fn a_substitution_is_applied_as_its_fix_key_allows() {
    let cases = [("fix: safe", [true, true]), ("fix: unsafe", [false, true]), ("", [false, false])];
    for (key, expected) in cases {
        let site = site(&format!("kind: substitute\nswap: {{ utilise: use }}\n{key}"), &page("A", "We utilise it."));
        let is_fixed = [&["--fix"][..], &["--fix", "--unsafe-fixes"]].map(|flags| {
            site.run(flags);
            site.read(PAGE) == page("A", "We use it.")
        });
        assert_eq!(is_fixed, expected, "{key}");
    }
}

#[test]
fn the_message_help_and_severity_are_the_authors() {
    let rule = "kind: substitute\nswap: { utilise: use }\nseverity: error\nmessage: '{match} is stiff'\nhelp: say {replacement}";
    let run = site(rule, &page("A", "We utilise it.")).run(&["--format", "short", "--quiet"]);
    assert_eq!((run.status, &*run.stdout), (1, "src/routes/a.mdx:5:4: error[house] utilise is stiff (say use)\n"));
}

#[test]
fn a_custom_rule_is_configured_like_any_other() {
    let in_override = |level| format!("[[overrides]]\nfiles = [\"**/a.mdx\"]\nrules.house = \"{level}\"");
    let cases = [
        ("", String::new(), Some("warning")),
        ("", "rules.house = \"error\"".to_owned(), Some("error")),
        ("", "rules.house = \"off\"".to_owned(), None),
        ("", in_override("off"), None),
        ("severity: off", String::new(), None),
        ("severity: off", in_override("error"), Some("error")),
        ("files: src/routes/guides/**", String::new(), None),
        ("files: [src/routes/guides/**, src/routes/a.mdx]", String::new(), Some("warning")),
    ];
    for (key, config, severity) in cases {
        let site = site(&format!("{FORBID}\n{key}"), &page("A", "You simply go.")).with(".docslint.toml", &config);
        assert_eq!(site.json(&[])["findings"][0]["severity"].as_str(), severity, "{key}; {config}");
    }
}

#[test]
fn a_custom_rule_is_suppressed_like_any_other() {
    let body =
        "{/* docslint-disable-next-line house */}\nYou simply go.\n\n{/* docslint-disable-next-line house */}\nYou go.";
    assert_eq!(site(FORBID, &page("A", body)).findings(&[]), ["unused-suppression src/routes/a.mdx:8"]);
}

#[test]
fn explain_lists_a_custom_rule_and_shows_its_file() {
    let site = site(&format!("{FORBID}\nmessage: Nothing is simple."), &page("A", ""));
    let listing = site.run(&["explain"]).stdout;
    let row: Vec<&str> = listing.lines().last().unwrap().split_whitespace().collect();
    assert_eq!(row.join(" "), "house warning Nothing is simple.");
    let text = site.run(&["explain", "house"]).stdout;
    assert!(
        text.starts_with("# house\n\nNothing is simple.") && text.contains(RULE) && text.contains(FORBID),
        "{text}"
    );
}

#[test]
fn rule_folders_add_to_the_default_folder() {
    let site = site(FORBID, &page("A", "You simply go.\n\nYou just go."))
        .with("style/words/filler.yaml", "name: filler\nkind: forbid\npattern: just")
        .with("style/notes.txt", "Not a rule.");
    assert_eq!(site.findings(&[]), ["house src/routes/a.mdx:5"]);
    site.write(".docslint.toml", "rule-folders = [\"style\"]");
    assert_eq!(site.findings(&[]), ["house src/routes/a.mdx:5", "filler src/routes/a.mdx:7"]);
    site.write(".docslint.toml", "rule-folders = [\"styles\"]");
    assert_refused(&site.run(&[]), &[".docslint.toml:1:18]", "no folder at `styles`"]);
}

#[test]
fn a_bad_rule_file_is_refused_at_its_fault() {
    let cases = [
        ("name: House Style\nkind: forbid\npattern: a", "1:7", "not a valid rule name"),
        ("name: broken-link\nkind: forbid\npattern: a", "1:7", "already a rule named `broken-link`"),
        ("name: a\nkind: forbit\npattern: a", "2:7", "did you mean `forbid`?"),
        ("name: a\nkind: forbid\npatern: a", "3:1", "did you mean `pattern`?"),
        ("name: a\nkind: forbid", "2:7", "needs `pattern`"),
        ("name: a\npattern: a", "1:1", "`kind`"),
        ("name: a\nkind: forbid\npattern: (a", "3:10", "invalid pattern"),
        ("name: a\nkind: forbid\npattern: a\nscope: headings", "4:8", "did you mean `heading`?"),
        ("name: a\nkind: forbid\npattern: a\nfix: safe", "4:6", "takes no `fix`"),
        ("name: a\nkind: forbid\npattern: a\nseverity: fatal", "4:11", "`error`"),
        ("name: a\nkind: forbid\npattern: a\nfiles: ['a[']", "4:9", "a["),
        ("name: a\nkind: substitute\nswap: {}", "2:7", "needs `swap`"),
        ("name: a\nkind: substitute\nswap:\n  one: 1", "4:8", "put it in quotes"),
        ("name: a\nkind: forbid\npattern: a: b", "3:11", "YAML"),
    ];
    for (rule, place, advice) in cases {
        let site = Site::solidbase().with(PAGE, page("A", "")).with(RULE, rule);
        assert_refused(&site.run(&[]), &[&format!("{RULE}:{place}]"), advice]);
    }
}

fn with_schema(schema: &str) -> Site {
    Site::solidbase()
        .with(".docslint.toml", "rules.frontmatter-schema.schema = \"schemas/page.json\"")
        .with("schemas/page.json", schema)
        .with(PAGE, page("A", ""))
}

#[test]
fn frontmatter_is_held_to_a_json_schema_and_the_files_that_it_refers_to() {
    let schema = r##"{
      "required": ["status"],
      "additionalProperties": false,
      "properties": {
        "title": { "type": "string", "maxLength": 10 },
        "status": { "$ref": "#/$defs/status" },
        "order": { "type": "number" },
        "updated": { "format": "date" },
        "authors": { "items": { "$ref": "parts/author.json" } }
      },
      "$defs": { "status": { "anyOf": [{ "const": "beta" }, { "const": "stable" }] } }
    }"##;
    let site =
        with_schema(schema).with("schemas/parts/author.json", r#"{ "properties": { "id": { "type": "integer" } } }"#);
    let cases = [
        ("title: A", 1, "has no `status`"),
        ("title: A\nstatus: alpha", 3, "`alpha`"),
        ("title: Much too long\nstatus: beta", 2, "`title`"),
        ("title: A\nstatus: beta\nowner: docs", 4, "`owner`"),
        ("title: A\nstatus: beta\nupdated: soon", 4, "`soon`"),
        ("title: A\nstatus: beta\nauthors:\n  - id: 1\n  - id: two", 6, "`two`"),
        // The framework and the schema both object, which is still one fault.
        ("title: A\nstatus: beta\norder: first", 4, "`first`"),
    ];
    for (keys, line, message) in cases {
        site.write(PAGE, format!("---\n{keys}\n---\n"));
        assert_eq!(site.findings(&[]), [format!("frontmatter-schema {PAGE}:{line}")], "{keys}");
        assert!(site.json(&[])["findings"][0]["message"].as_str().unwrap().contains(message), "{keys}");
    }
    site.write(PAGE, "---\ntitle: A\nstatus: beta\nupdated: 2025-01-31\nauthors: [{ id: 1 }]\n---\n");
    assert_eq!(site.findings(&[]), NONE);
}

#[test]
fn a_schema_that_cannot_be_used_is_refused() {
    let cases = [
        ("{\n  \"type\": }", "line 2"),
        (r#"{ "type": "text" }"#, "type"),
        (r#"{ "$ref": "gone.json" }"#, "gone.json"),
        (r#"{ "$ref": "urn:example:page" }"#, "only local files"),
    ];
    for (schema, cause) in cases {
        assert_refused(&with_schema(schema).run(&[]), &[".docslint.toml:1:35]", "schemas/page.json", cause]);
    }
}

#[test]
fn a_stored_rule_keeps_a_name_that_a_later_built_in_rule_has() {
    let rule = "name: miscased-name\nkind: substitute\nscope: prose\nswap:\n  Kitebox: KiteBox\nmessage: no\n";
    let site = Site::solidbase().with(".docslint/rules/names.yml", rule);
    let site = site.with("src/routes/a.mdx", page("A", "Push it to Github.\n\nUse Kitebox."));
    assert_eq!(site.findings(&[]), ["miscased-name src/routes/a.mdx:7"]);
}
