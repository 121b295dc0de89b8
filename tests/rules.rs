//! The edges of the built-in rules: what they must catch, and the look-alikes that they must pass.
//! Each rule's plainest case is in its documentation, which `rule_examples` runs.

mod common;

use common::{Site, page};
use serde_json::Value;

const NONE: [&str; 0] = [];

/// Makes each body a page of one site, so that a table costs one run.
fn site_of<'a>(bodies: impl IntoIterator<Item = &'a str>) -> Site {
    let site = Site::solidbase()
        .with("src/routes/guides/target.mdx", page("Target", "## Größe & `weight`\n\n<div id=\"box\" />"))
        .with("public/logo.svg", "")
        .with("public/price list.pdf", "");
    bodies.into_iter().enumerate().fold(site, |site, (index, body)| site.with(&file(index), page("Case", body)))
}

fn file(index: usize) -> String {
    format!("src/routes/case-{index}.mdx")
}

fn findings_in(report: &Value, index: usize) -> Vec<&Value> {
    report["findings"].as_array().unwrap().iter().filter(|finding| finding["path"] == file(index)).collect()
}

/// Each `caught` body gives one finding of the rule, and each `passed` body none.
#[track_caller]
fn check(rule: &str, caught: &[&str], passed: &[&str]) {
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
fn check_safe_fixes(rule: &str, cases: &[(&str, &str)]) {
    let site = site_of(cases.iter().map(|case| case.0));
    site.run(&["--fix", "--only", rule]);
    for (index, (_, fixed)) in cases.iter().enumerate() {
        assert_eq!(site.read(&file(index)), page("Case", fixed));
    }
}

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
fn repeated_word() {
    let caught = [
        "The the door.",
        "Open the\nthe door.",
        "Open the the the door.",
        "Open the **the** door.",
        "## Open a a door",
    ];
    let passed = [
        "Note that that works, so log in in a tab.",
        "Fly to Bora Bora.",
        "It has built-in in-memory caches.",
        "Open the `x` the usual way, or `the the`.",
        "## Open the\n\nthe door",
        "| the | the |\n| - | - |\n| a | a |",
        "Say yes, yes, and add 1 1 times.",
    ];
    check("repeated-word", &caught, &passed);
    let fixes = [
        ("The the door.", "The door."),
        ("> Open the\n> the door.", "> Open the\n> door."),
        ("Open door door.", "Open door door."),
        ("You need to to open a a page.", "You need to open a page."),
        ("Press a a second time.", "Press a a second time."),
        ("Open the page you link to to log in.", "Open the page you link to to log in."),
        ("What they are are signals.", "What they are are signals."),
        ("Add an if if it fails.", "Add an if if it fails."),
    ];
    check_safe_fixes("repeated-word", &fixes);
}

#[test]
fn misspellings_and_vague_links() {
    let passed =
        ["Call `recieve`, recieveData or RECIEVE.", "[A](/recieve) at https://example.org/recieve", "Run kubectl."];
    check("misspelling", &["Recieve it.", "## How to recieve", "[How to recieve](/)"], &passed);
    let passed = ["[Link](/)", "[Read more about routing](/)", "[`this`](/)", "Click here."];
    check("vague-link-text", &["[Click here!](/)", "[**here**](/)", "[here][a]\n\n[a]: /"], &passed);
}

#[test]
fn duplicate_text() {
    let text = "When the tide turns, the keeper opens both gates, waits until the water on each side stands level, \
        waves the first boat through, and writes its name and cargo into the big green book by the window.";
    let (reworded, short) = (text.replace("first", "next"), &text[..text.find(", and writes").unwrap()]);
    let tabs = format!("<Tab>\n{text}\n</Tab>\n\n<Tab>\n{text}\n</Tab>");
    let cases: [(&[&str], &str, usize); 8] = [
        (&[text, text, text], "", 1),
        (&[&format!("{text}\n\n## Again\n\n{text}")], "", 1),
        (&[text, &reworded], "", 1),
        (&[text, &reworded], "similarity = 1.0", 0),
        (&[text, short], "", 0),
        (&[text, short], "min-words = 20", 1),
        (&[text, &format!("```text\n{text}\n```")], "", 0),
        (&[&tabs], "", 0),
    ];
    for (bodies, option, expected) in cases {
        let site = site_of(bodies.iter().copied()).with(".docslint.toml", format!("[rules.duplicate-text]\n{option}"));
        assert_eq!(site.findings(&["--only", "duplicate-text"]).len(), expected, "{bodies:?} {option}");
    }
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
fn sentence_per_line() {
    let passed = [
        "Use a tool, e.g. Vim.",
        "Ask J. Doe about v1. or `a. B`.",
        "## One. Two",
        "| One. Two |\n| - |",
        "Note:\nthis stays.",
    ];
    check("sentence-per-line", &["One thing? Two things! Three."], &passed);
    let fixes = [
        ("- One thing. Two\n  things.", "- One thing.\n  Two things."),
        ("> 1. One thing. `two` follows.", "> 1. One thing.\n>    `two` follows."),
    ];
    check_safe_fixes("sentence-per-line", &fixes);
}

#[test]
fn fences() {
    check(
        "missing-fence-language",
        &["~~~\na\n~~~", "```title=\"a\"\na\n```", "```{1}\na\n```"],
        &["````md\n```\na\n```\n````", "```\nopen"],
    );
    let fixes = [
        ("```\n{ \"a\": 1 }\n```", "```json\n{ \"a\": 1 }\n```"),
        ("```\n#!/usr/bin/env python3\n```", "```python\n#!/usr/bin/env python3\n```"),
        ("```title=\"a.css\"\na {}\n```", "```css title=\"a.css\"\na {}\n```"),
        ("```\nnpm test\n```", "```\nnpm test\n```"),
    ];
    check_safe_fixes("missing-fence-language", &fixes);
    check(
        "unknown-fence-language",
        &["```nonesuch\n```"],
        &["```js{1}\n```", "```text\n```", "```package-install\n```"],
    );
    let passed = [
        "```js title=\"a.tsx\"\n```",
        "```sh title=\"Node.js\"\n```",
        "```js title=\"index.html\"\n```",
        "```diff title=\"a.css\"\n```",
    ];
    check("fence-language-mismatch", &["```json title=\"a.yaml\"\n```"], &passed);
    check("unclosed-fence", &["````js\na\n```", "```js\na\n~~~"], &["```js\na\n`````", "- A\n  ```js\n  a\n\nB"]);
    let passed =
        ["```js\n// a.js\na();\n// b.js\nb();\n```", "```js\n// Node.js\na();\n```", "```js\n// Edit a.js\na();\n```"];
    check(
        "fence-title-comment",
        &["```yaml\n# .github/ci.yml\non: push\n```", "```css\n/* a.css */\na {}\n```"],
        &passed,
    );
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

#[test]
fn wrong_phrases() {
    check(
        "wrong-phrase",
        &[
            "You need to login first.",
            "## Setup your project",
            "This allows to retry.",
            "Open the\nyour settings.",
            "It will enqueued once.",
            "It does not exists.",
            "Tests can be ran twice.",
            "It takes more then a day.",
            "It has it’s own port.",
            "![There are alot of kites](/logo.svg)",
        ],
        &[
            "Go to Setup a second time.",
            "It redirects to login.",
            "We want to login-protect it.",
            "Can named exports be used?",
            "We do what we can to keep it small.",
            "Set `allow` to true, as the `your` key says.",
            "If there is more, then a page follows.",
            "It can be use-case specific.",
            "Run git checkout a second time.",
            "Le fichier est dans la page de setup et vous allows to voir les que une des.",
        ],
    );
    check_safe_fixes(
        "wrong-phrase",
        &[
            ("To setup the app, open the your settings.", "To set up the app, open your settings."),
            ("## How to setup", "## How to setup"),
            ("This allows to retry.", "This allows to retry."),
            ("You need to set**up** alot.", "You need to set**up** a lot."),
        ],
    );
}

#[test]
fn stray_punctuation() {
    check(
        "stray-punctuation",
        &[
            "Use a tool (e.g curl).",
            "Use a tool,\u{A0}e.g\u{A0}curl.",
            "Set `a` and`b` now.",
            "Set `a`to one.",
            "It ends `here` .",
            "One , two.",
            "Done.. Next.",
            "A,, b",
        ],
        &[
            "Use a tool, e.g. curl, i.e., a client.",
            "It was `fetch`ed and un`lock`ed.",
            "Run docker build . to start.",
            "Fast . Small . Free",
            "Wait... or 1..5, or ../up.",
            "It is written in .NET and ends with a comma , or not.",
            "See <Tip />.",
            "See image.gif and the die.e file.",
        ],
    );
    check_safe_fixes(
        "stray-punctuation",
        &[
            ("Set `a` and`b` , i.e both.", "Set `a` and `b`, i.e. both."),
            ("Copy it to here .", "Copy it to here ."),
            ("## One , two", "## One , two"),
        ],
    );
}

#[test]
fn shell_samples() {
    let sample = |code: &str| format!("```sh\n{code}\n```");
    let caught = [
        "kite fly \\ \n  --high",
        "kite fly \\\n  --high\n  --far",
        "curl https://a.example\n  -H 'a: b'",
        "export KEY = value",
    ];
    let passed = [
        "kite fly \\\n  --high \\\n  --far",
        "kite fly # as in a \\ \nkite land",
        "echo 'a \\ \nb'",
        "Usage: kite\n  --high   Fly high\n  --far    Fly far",
        "cat <<END\nexport A = b\nEND",
        "kite fly \\\n  --high |\n  -v",
        "export KEY=\"a = b\"",
    ];
    let (caught, passed) = (caught.map(sample), passed.map(sample));
    check("invalid-code-sample", &caught.each_ref().map(String::as_str), &passed.each_ref().map(String::as_str));
    check("invalid-code-sample", &["```js\nexport config = { a: 1 };\n```"], &[]);
    check_safe_fixes(
        "invalid-code-sample",
        &[("- ```sh\n  a \\  \n    -b \\ \n    -c\n  ```", "- ```sh\n  a \\\n    -b \\\n    -c\n  ```")],
    );
}

/// Mermaid 13 gives each of these the same verdict.
#[test]
fn diagrams() {
    let diagram = |code: &str| format!("```mermaid\n{code}\n```");
    let caught = [
        "flowchat LR\nA --> B",
        "A --> B",
        "graph DT\nA --> B",
        "graph TD\nA[One (1)] --> B",
        "graph TD\nA -->|go (now)| B",
        "graph TD\nA[Say \"hi\"] --> B",
        "graph TD\nA[One --> B\nB --> C",
        "graph TD\nA -> B",
        "graph TD\nsubgraph one\nA --> B",
        "graph TD\nA --> B\nend",
        "sequenceDiagram\nA->>B Hello",
        "sequenceDiagram\nloop Daily\nA->>B: Hi",
        "sequenceDiagram\nopt Once\nA->>B: Hi\nelse\nA->>B: Bye\nend",
        "classDiagram\nclass Kite {\n+fly()",
    ];
    let passed = [
        "---\ntitle: A (b)\n---\n%% a -> b\nflowchart LR\nA[\"One (1)\"] -- go (now) --> B([Two]) -.-> C{{Three}}",
        "graph TD; A[(Store)]-->B((Hub)); B==>C>Flag]",
        "graph TD\nsubgraph one [One]\nA@{ shape: rect } --> B[/In/]\nend\nstyle A fill:#f9f\nclick A call go()",
        "sequenceDiagram\nalt Up\nA->>B: Hi (there)\nelse Down\nA-->>B: Bye\nend",
        "erDiagram\nA ||--o{ B : has\nA {\nstring name\n}",
        "pie\n\"A\" : 1",
    ];
    let (caught, passed) = (caught.map(diagram), passed.map(diagram));
    check("invalid-diagram", &caught.each_ref().map(String::as_str), &passed.each_ref().map(String::as_str));
}

#[test]
fn a_rare_word_is_judged_by_the_words_of_its_site() {
    let usual =
        "Set retries, retries, retries, retries and retries. A friendly, friendly, friendly alert, alert, alert.";
    check(
        "misspelling",
        &["Read `maxRteries` first.", "A frinedly tool.", "![A recieved parcel](/logo.svg)"],
        &[
            usual,
            "Thanks to Ben Alpert.",
            "An unfriendly tool.",
            "See [it](https://a.example/retreis).",
            "Use `retires`.",
        ],
    );
}

#[test]
fn names_and_notations_are_no_slips() {
    let link = "- [acme-deamon-tools](https://example.org/acme-deamon-tools)";
    check(
        "misspelling",
        &["Start the deamon."],
        &[link, "Drop the collapsable prop.\n\n```jsx\n<View collapsable={false} />\n```"],
    );
    check("undefined-reference", &["See [it][A]."], &["## hover [A][W]", "## connect([address][, settings])"]);
    check(
        "repeated-word",
        &["Open the\u{A0}the file.", "Open the&nbsp;the file.", "Read the index index."],
        &[
            "Grill the mahi mahi.",
            "Use AND and OR.",
            "What it did did not matter.",
            "The item at index index.\n\n`index`",
        ],
    );
}
