//! The edges of the rules for syntax, links and structure: what they must catch, and what they must pass.
//! Each rule's plainest case is in its documentation, which `rule_examples` runs.

mod common;

use common::cases::{check, check_safe_fixes, file, findings_in, site_of};
use common::{Site, page};

const NONE: [&str; 0] = [];

#[test]
fn each_kind_of_syntax_error_is_put_in_a_writers_words() {
    // The body, the finding's line and column, and a part of its message.
    let cases = [
        ("Text <!-- note --> here.", (5, 6), "MDX has no HTML comments"),
        ("One<br>two", (5, 4), "`<br>` is not closed"),
        ("<div>\n  <img src=\"/logo.svg\">\n</div>", (6, 3), "`<img>` is not closed"),
        ("See <https://example.org>.", (5, 5), "`<https://example.org>` is not a valid tag"),
        ("It takes <5 seconds.", (5, 10), "`<5` is not a valid tag"),
        ("<Card width=3 />", (5, 1), "is not a valid tag"),
        ("Pass <name> to it.", (5, 6), "`<name>` is never closed"),
        ("<Tabs>\n\nText.", (5, 1), "`<Tabs>` is never closed"),
        ("<Tabs>\n<Tab>\n\nText.\n\n</Tabs>", (10, 1), "`</Tabs>` comes while `<Tab>` is still open"),
        ("<Note>\nText.</Note>", (6, 6), "`</Note>` is not in the same paragraph"),
        ("Text.\n\n</Tabs>", (7, 1), "`</Tabs>` closes nothing"),
        ("Open { and go.", (5, 6), "`{` is never closed"),
        ("Write {first name} there.", (5, 7), "the text in braces is not valid JavaScript"),
        ("## Title {#id}", (5, 10), "the text in braces is not valid JavaScript"),
        ("import the file first.", (5, 12), "`import` or `export` block is not valid JavaScript"),
        ("export const size: number = 1;", (5, 14), "`import` or `export` block is not valid JavaScript"),
        ("One <!-- a --> and {two words}.\n\n<Open>", (5, 5), "MDX has no HTML comments"),
    ];
    let report = site_of(cases.map(|case| case.0)).json(&["--only", "mdx-syntax"]);
    for (index, (body, (line, column), message)) in cases.into_iter().enumerate() {
        let [finding] = findings_in(&report, index)[..] else { panic!("{body}: {:?}", findings_in(&report, index)) };
        assert!(finding["message"].as_str().unwrap().contains(message), "{body}: {finding}");
        assert_eq!((&finding["line"], &finding["column"]), (&line.into(), &column.into()), "{body}");
    }
}

#[test]
fn valid_mdx_is_no_syntax_error() {
    let passed = [
        "If a < b, write \\{ or \\<b> or &lt;.",
        "`<br>`, `{` and `<!-- -->`\n\n```html\n<!-- { <br>\n```",
        "{/* A comment\n\nwith a gap. */}",
        "<Card {...props} title={`a } b`} on={() => <b />} />",
        "export const Box = ({ children }) => <div>{children}</div>;\n\n<Box>Text.</Box>",
        "Importing is easy, and you can\nimport the file later.",
    ];
    check("mdx-syntax", &[], &passed);
}

#[test]
fn syntax_fixes_mend_every_place_but_leave_code_alone() {
    let cases = [
        ("<!-- a -->\n\nText <!-- b --> `<!-- c -->`", "{/* a */}\n\nText {/* b */} `<!-- c -->`"),
        ("One<br>two<br >three", "One<br />two<br />three"),
        ("<img alt=\"a > b\" src=\"/logo.svg\">", "<img alt=\"a > b\" src=\"/logo.svg\" />"),
        // The comment would end early.
        ("<!-- src/**/*.ts -->", "<!-- src/**/*.ts -->"),
    ];
    check_safe_fixes("mdx-syntax", &cases);
}

#[test]
fn syntax_keys_admit_what_plugins_add() {
    let cases =
        [("math", "$\\frac{a b}{c}$"), ("heading-ids", "## A {#b}\n\n[A](#b)"), ("html-comments", "<!-- A -->")];
    for (key, body) in cases {
        let site = site_of([body]);
        assert_eq!(site.findings(&["--only", "mdx-syntax"]), ["mdx-syntax src/routes/case-0.mdx:5"]);
        assert_eq!(site.with(".docslint.toml", format!("syntax.{key} = true")).findings(&[]), NONE);
    }
}

#[test]
fn directives() {
    let shown = "```md\n:::warning\n```";
    check(
        "unknown-directive",
        &["::::tab-group\n:::tabb\nA\n:::\n::::"],
        &[shown, "At 10:30, run `build:watch`.", "> [!NOTE]\n> A"],
    );
    let passed = [shown, "::::note\n:::tip\nA\n:::\n::::", "- A\n\n  :::note\n  B\n  :::", ":::note\n```sh\nls\n:::"];
    check("unclosed-directive", &[":::note", "::::note\nA\n:::\n\nB", ":::note\n:::tip\nA"], &passed);
}

#[test]
fn broken_import() {
    let caught = ["import A from \"./gone.mdx\";", "export { A } from \"../gone\";", "```ts file=./gone.ts\n```"];
    let passed = [
        "import A from \"./guides/target.mdx\";",
        "import logo from \"../../public/logo.svg?url\";",
        "import { A } from \"@kobalte/solidbase/client\";",
        "```js\nimport A from \"./gone\";\n```",
    ];
    check("broken-import", &caught, &passed);
}

#[test]
fn a_fault_in_frontmatter_gives_one_finding_on_its_line() {
    let cases = [
        ("---\ntitle: A\ntitle: B\n---\n", Some(("invalid-frontmatter", 3))),
        ("---\ntitle: A\n\nText.\n", Some(("invalid-frontmatter", 1))),
        ("---\ntitle:A\n---\n", Some(("invalid-frontmatter", 2))),
        ("---\ntitle: `serve`\n---\n", Some(("invalid-frontmatter", 2))),
        ("---\norder: 1\ntitle: \" \"\n---\n", Some(("missing-frontmatter", 3))),
        ("---\ntitle:\n---\n", Some(("missing-frontmatter", 2))),
        ("", Some(("missing-frontmatter", 1))),
        ("---\ntitle: [A]\n---\n", Some(("frontmatter-schema", 2))),
        ("---\ntitle: A\ntags:\n  - a\n  - b: c\n---\n", Some(("frontmatter-schema", 5))),
        ("---\ntitle: A\nversion: 404\nown: [1]\ndescription:\n---\n", None),
        ("---\ntitle: >\n  A: b\nsource: https://example.org # a comment\n---\n", None),
    ];
    for (text, fault) in cases {
        let expected = Vec::from_iter(fault.map(|(rule, line)| format!("{rule} src/routes/a.mdx:{line}")));
        assert_eq!(Site::solidbase().with("src/routes/a.mdx", text).findings(&[]), expected, "{text}");
    }
}

#[test]
fn broken_link() {
    let caught = [
        "[A](/Guides/Target)",
        "[A](/guides)",
        "[A](target)",
        "[A](/gone#part)",
        "[A](/report.pdf)",
        "[A][a] and [B][a]\n\n[a]: /lost",
        "<Card href=\"/absent\" />",
        "<a href={\"/missing\"}>A</a>",
        "| A |\n| - |\n| [A](/nowhere) |",
    ];
    let passed = [
        "[A](/guides/target/), [B](/guides/target?tab=1), [C](/guides/../guides/target)",
        "[A](/logo.svg), [B](/price%20list.pdf), [C](</price list.pdf>), [D](/sitemap.xml)",
        "[A](https://example.org/gone), [B](//example.org/gone), [C](mailto:docs@example.org)",
        "`[A](/gone)`\n\n```md\n[A](/gone)\n```\n\n{/* [A](/gone) */}",
        "<a href={`/users/${id}`}>A</a>",
        "[unused]: /gone",
    ];
    check("broken-link", &caught, &passed);
    let fixes = [
        ("[A](/Guides/Target?tab=1#box \"Title\")", "[A](/guides/target?tab=1#box \"Title\")"),
        ("[A](./guides/target.mdx)", "[A](/guides/target)"),
        ("[A](/guides/targte)", "[A](/guides/targte)"),
    ];
    check_safe_fixes("broken-link", &fixes);
}

#[test]
fn broken_anchor() {
    let caught = ["[A](#case)", "## A\n\n[A](#a-1)", "```md\n## A\n```\n\n[A](#a)", "[A](/guides/target#Box)"];
    let passed = [
        "[A](#), [B](#top), [C](/guides/target#box)",
        "[A](/guides/target#größe--weight), [B](/guides/target#gr%C3%B6%C3%9Fe--weight)",
        "## A\n\n## A\n\n[A](#a-1)",
        "<Tab>\n  ## A [link](/) and *more*\n</Tab>\n\n[A](#a-link-and-more)",
        "A.[^1] [B](#user-content-fn-1)\n\n[^1]: Note.",
        "[A](/guides/target#:~:text=weight)",
        "[A](/gone#part)",
    ];
    check("broken-anchor", &caught, &passed);
}

#[test]
fn images() {
    let caught =
        ["![A](./gone.svg)", "<img src=\"/gone.png\" />", "<video src=\"/gone.mp4\" />", "![A][a]\n\n[a]: /gone.png"];
    check(
        "missing-asset",
        &caught,
        &["![A](/logo.svg?v=2#icon)", "![A](data:image/png;base64,AAAA)", "<img src={logo} />"],
    );
    let passed =
        ["<img src=\"/a.png\" alt=\"\" />", "<img {...props} />", "<img src=\"/a.png\" aria-hidden />", "<Image />"];
    check("missing-alt-text", &["![ ](/a.png)", "<img src=\"/a.png\" />", "![][a]\n\n[a]: /a.png"], &passed);
}

#[test]
fn references_and_definitions() {
    let passed = ["Read grid[x][y] and [0][1].", "A \\[b][c] and `[d][e]`.", "A [note].", "[A][B c]\n\n[b  C]: /"];
    check("undefined-reference", &["A [b][c].", "A [b][].", "A ![b][c].", "A [`b`][c]."], &passed);
    let passed = ["[//]: # (A comment)", "[A]\n\n[a]: /", "![A][a]\n\n[a]: /logo.svg"];
    check("unused-definition", &["[a]\n\n[a]: /one\n[a]: /two", "`[a]`\n\n[a]: /"], &passed);
}

#[test]
fn a_loop_of_redirects_is_one_finding_and_a_chain_is_followed_to_its_end() {
    let redirects = "/a /b 301\n/b /a 301\n/one /two 301\n/two /guides/target 301\n/chat https://example.org 302\n";
    let site = site_of(["[A](/a), [B](/one), [C](/chat)"]).with("public/_redirects", redirects);
    assert_eq!(site.findings(&[]), ["broken-redirect public/_redirects:1", "redirected-link src/routes/case-0.mdx:5"]);
    site.run(&["--fix"]);
    assert_eq!(site.read(&file(0)), page("Case", "[A](/a), [B](/guides/target), [C](/chat)"));
}

#[test]
fn headings() {
    let passed = ["## A\n\n### X\n\n## B\n\n### X", "## A\n\n### A", "<Tab>\n## A\n</Tab>\n\n<Tab>\n## A\n</Tab>"];
    check("duplicate-heading", &["## A\n\n### X\n\n### Y\n\n### X"], &passed);
    let passed = [
        "#### A",
        "## A\n\n### B\n\n#### C\n\n## D",
        "## A\n\n<Partial />\n\n#### B",
        "## A\n\n<Step title=\"B\">\n#### C\n</Step>",
    ];
    check("skipped-heading-level", &["# A\n\n### B\n\n### C"], &passed);
}

#[test]
fn options_change_what_a_rule_reports() {
    // A rule, its options, a body, and the number of findings without and with the options.
    let cases = [
        ("unknown-directive", "allowed = [\"quiz\"]", ":::quiz\n:::", (1, 0)),
        ("misspelling", "allow = [\"Recieve\"]", "We recieve it.", (1, 0)),
        ("unknown-fence-language", "extra = [\"lantern\"]", "```lantern\n```", (1, 0)),
        ("unknown-fence-language", "allowed = [\"ts\"]", "```js\n```\n\n```ts\n```", (0, 1)),
        ("missing-frontmatter", "required = [\"title\", \"sidebar.label\"]", "", (0, 1)),
        ("page-outline", "required = [\"Usage\", \"Returns\"]", "## usage\n\n### Returns", (0, 1)),
    ];
    for (rule, options, body, expected) in cases {
        let site = site_of([body]);
        let count = || site.findings(&["--only", rule, &file(0)]).len();
        let without = count();
        site.write(".docslint.toml", format!("[rules.{rule}]\n{options}"));
        assert_eq!((without, count()), expected, "{rule}: {options}");
    }
}
