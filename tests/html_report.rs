//! What `--format html` writes. `tests/browser` tests what the page does with it.

mod common;

use common::{Site, page};
use serde_json::{Value, json};

const PAGE: &str = "src/routes/a.mdx";

fn html(site: &Site, arguments: &[&str]) -> String {
    site.run(&[&["--format", "html"], arguments].concat()).stdout
}

fn data(html: &str) -> Value {
    let (_, rest) = html.split_once(r#"type="application/json">"#).unwrap();
    serde_json::from_str(rest.split_once("</script>").unwrap().0).unwrap()
}

fn texts<'a>(data: &'a Value, indexes: &Value) -> Vec<&'a str> {
    let text = |index: &Value| data["texts"][index.as_u64().unwrap() as usize].as_str().unwrap();
    indexes.as_array().unwrap().iter().map(text).collect()
}

/// The kept, removed and added text of the first change of the first finding.
fn first_change(data: &Value) -> Vec<&str> {
    texts(data, &data["details"][0]["fix"][1][0][0][2])
}

#[test]
fn the_exit_status_is_that_of_the_other_formats() {
    for (body, flags, status) in [
        ("Text.", "--all", 0),
        ("The the lid.", "--all", 0),
        ("The the lid.", "--deny-warnings", 1),
        ("[x](/gone)", "--all", 1),
    ] {
        let run = Site::solidbase().with(PAGE, page("A", body)).run(&["--format", "html", flags]);
        assert_eq!(run.status, status, "{body}");
        assert!(run.stdout.starts_with("<!doctype html>") && run.stdout.ends_with("</html>\n"));
    }
}

#[test]
fn text_cannot_end_the_data_fill_a_slot_or_command_a_runner() {
    let code = "`</script><!-- {{script}} ###[error] \u{1B}\u{202E}` ";
    let html = html(&Site::solidbase().with(PAGE, page("A", &format!("{code}[x](/gone)"))), &[]);
    assert_eq!(html.matches("</script>").count(), 2);
    assert!(!html.contains("<!--") && !html.contains("##[") && !html.contains(['\u{1B}', '\u{202E}']));
    let data = data(&html);
    let before = "`</script><!-- {{script}} ###[error] \u{241B}\u{FFFD}` [x](";
    assert_eq!(texts(&data, &data["details"][0]["excerpt"]), [before, "/gone", ")"]);
}

#[test]
fn a_long_line_is_clipped_around_the_span() {
    let filler = "é".repeat(5000);
    let data = data(&html(&Site::solidbase().with(PAGE, page("A", &format!("{filler} [x](/gone) {filler}"))), &[]));
    let expected = [format!("…{} [x](", "é".repeat(55)), "/gone".to_owned(), format!(") {}…", "é".repeat(58))];
    assert_eq!(texts(&data, &data["details"][0]["excerpt"]), expected);
}

#[test]
fn a_removed_line_takes_no_neighbour_with_it_whatever_the_line_ends() {
    for line_end in ["\n", "\r\n"] {
        let text =
            page("A", "See [b].\n\n[a]: https://example.org/a\n[b]: https://example.org/b").replace('\n', line_end);
        let data = data(&html(&Site::solidbase().with(PAGE, text), &["--only", "unused-definition"]));
        assert_eq!(first_change(&data), ["", "[a]: https://example.org/a\n", "", ""]);
    }
}

#[test]
fn edits_on_one_line_are_one_change() {
    let text = page("A", "| Type | Use |\n|---|---|\n| `a|b|c` | Any |");
    let data = data(&html(&Site::solidbase().with(PAGE, text), &["--only", "broken-table"]));
    assert_eq!(first_change(&data), ["| `a", "", r"\", "|b", "", r"\", "|c` | Any |"]);
}

#[test]
fn a_fault_that_many_pages_repeat_is_described_once() {
    let site = Site::solidbase();
    for number in 0..20 {
        let body = format!("{}Open the the lid.", "\n".repeat(number));
        site.write(&format!("src/routes/p{number}.mdx"), page(&format!("P{number}"), &body));
    }
    let data = data(&html(&site, &[]));
    assert_eq!(data["findings"].as_array().unwrap().len(), 20);
    assert_eq!(data["details"].as_array().unwrap().len(), 1);
}

#[test]
fn a_quiet_report_says_what_it_leaves_out() {
    let data = data(&html(&Site::solidbase().with(PAGE, page("A", "Open the the [lid](/gone).")), &["--quiet"]));
    assert_eq!(data["findings"].as_array().unwrap().len(), 1);
    assert_eq!(data["notes"], json!(["Not in this report: 1 finding that `--quiet` hides."]));
}
