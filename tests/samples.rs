//! What stands in a code block, and the lines that it marks.

mod common;

use common::{Site, page};
use serde_json::Value;

fn findings(rule: &str, body: &str) -> Vec<Value> {
    let site = Site::solidbase().with("src/routes/a.mdx", page("A", body));
    site.json(&["--only", rule])["findings"].as_array().unwrap().clone()
}

/// Each finding as `line:column message`. The first opening line is line 5.
fn reported(rule: &str, body: &str) -> Vec<String> {
    let brief = |found: &Value| format!("{}:{} {}", found["line"], found["column"], found["message"].as_str().unwrap());
    findings(rule, body).iter().map(brief).collect()
}

fn block(info: &str, code: &str) -> String {
    format!("```{info}\n{code}\n```\n\n")
}

#[test]
fn a_slip_is_named_where_the_parser_stops() {
    let cases = [
        ("js", "run({\n  a: 1\n  b: 2\n  c: 3\n});", "8:3", "a comma is missing"),
        ("tsx", "run([{ é: \"ü\" b: <b /> }]);", "6:15", "a comma is missing"),
        ("ts", "const a = table({\n  b: 1,\n};", "8:2", "a `)` is missing"),
        ("js", "const a = [\n  1,\n);", "8:1", "its brackets do not match"),
        ("js", "await run({ a: 1 }))", "6:20", "it has a stray `)`"),
        ("js", "run({\n  a: 1;\n});", "7:7", "it has a stray `;`"),
        ("js", "import a from './a;\n\na();", "6:15", "a string is never closed"),
        ("js", "import 3d from 'three';", "6:8", "a name starts with a digit"),
        ("json", "{\n  \"a\": 1 // one\n  \"b\": 2\n}", "8:3", "a comma is missing"),
        ("json", "\"scripts\": {\n  \"a\": \"b\"\n  \"c\": \"d\"\n}", "8:3", "a comma is missing"),
    ];
    for (language, code, place, slip) in cases {
        let expected = format!("{place} this sample does not parse: {slip}");
        assert_eq!(reported("invalid-code-sample", &block(language, code)), [expected], "{code}");
    }
}

#[test]
fn a_place_holds_in_a_quoted_list_and_with_crlf() {
    let body = "> - Run:\n>\n>   ```js\n>   run({\n>     a: 1\n>     b: 2,\n>   });\n>   ```";
    for body in [body.to_owned(), body.replace('\n', "\r\n")] {
        assert_eq!(reported("invalid-code-sample", &body), ["10:7 this sample does not parse: a comma is missing"]);
    }
}

#[test]
fn what_is_not_meant_to_parse_passes() {
    let blocks = [
        ("ts", "import { a } from 'a';\nrun({\n  ...\n  b: 1,\n});"),
        ("ts", "import { a } from 'a';\nfunction f() {"),
        ("ts", "useThing(key: string): void"),
        ("ts", "const id = <T>(value: T) => <T>value;"),
        ("js", "connect(your key here)"),
        ("js", "  done();\n});"),
        ("js", "run({\n  a: 1\n  a: 2\n});"),
        ("js", "run({\n  a: 1\n  // or\n  b: 2\n});"),
        ("js", "run({\n  a: 1 // [!code --]\n  b: 2 // [!code ++]\n});"),
        ("js del={2}", "run({\n  a: 1\n  b: 2\n});"),
        ("js title=\"a.fql\"", "run({\n  a: 1\n  b: 2\n});"),
        ("ts twoslash", "import a from 'a';\na('e\n// ^|\n)"),
        ("json", "{\n  // why\n  \"a\": 1,\n}"),
        ("json", "{ \"a\": 1 }\n{ \"a\": 2 }"),
        ("json", "\"a\": 1\n\"b\": 2"),
        ("jsx", "const a = b\n\n;<A />"),
    ];
    let body: String = blocks.iter().map(|(info, code)| block(info, code)).collect();
    assert_eq!(reported("invalid-code-sample", &body), [""; 0]);
}

#[test]
fn a_formatters_semicolon_is_stray_at_the_top_and_after_imports() {
    let body = block("jsx", ";<A />") + &block("tsx", "import {\n  A,\n} from 'a'\n\n;<A>...</A>");
    let message = "a stray `;` stands before the JSX in this sample";
    assert_eq!(reported("invalid-code-sample", &body), [format!("6:1 {message}"), format!("14:1 {message}")]);
}

#[test]
fn a_costly_sample_is_passed_over_and_the_next_is_checked() {
    let costly = [("f<(a=", 25), ("f<{[", 14), ("f<(a=\"))\"+", 500), ("a?(b):c=>", 800), ("[", 900), ("!", 9_000)];
    let mut body: String = costly.iter().map(|(part, times)| block("ts", &(part.repeat(*times) + "1"))).collect();
    body += &block("js", "run(1));");
    assert_eq!(reported("invalid-code-sample", &body), ["30:7 this sample does not parse: it has a stray `)`"]);
}

#[test]
fn a_mark_beyond_the_block_is_a_warning_and_an_overshoot_is_advice() {
    let cases = [
        ("js {1, 78}", "78", false),
        ("js{3}", "3", false),
        ("js {1-3} ins={4-5}", "4-5", false),
        ("js title=\"a b.js\" del={\"Old: gone\":3}", "3", false),
        ("js highlight=1,9", "9", false),
        ("js { 2-4 }", "2-4", true),
    ];
    for (info, range, is_advice) in cases {
        let found = findings("highlight-out-of-range", &block(info, "a();\nb();"));
        assert_eq!(found.len(), 1, "{info}");
        assert_eq!(found[0]["message"], format!("`{range}` is marked, but the block has 2 lines"));
        assert_eq!(found[0]["advice"] == true, is_advice, "{info}");
    }
}

#[test]
fn numbers_that_mark_no_line_of_the_block_pass() {
    let infos = [
        "js {1-2} ins={2}",
        "js title=\"a {9}\" /x {9} y/ \"{9}\"",
        "js {9} showLineNumbers=8",
        "js {9} startLineNumber=8",
        "js {9} file=./a.js",
        "js height={300} {expected: [9]}",
    ];
    let body: String = infos.iter().map(|info| block(info, "a();\nb();")).collect();
    let body = body
        + &block("js {9}", "a();\n// [!include ~/a.js]")
        + &block("js {9}", "PASTE a.js")
        + &block("js {3}", "a();\n\n");
    assert_eq!(reported("highlight-out-of-range", &body), [""; 0]);
}
