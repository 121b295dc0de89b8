//! The pretty report, once it is too long to read whole.

mod common;

use common::{Site, page};

fn numbered(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(line).collect::<Vec<_>>().join("\n\n")
}

fn site(body: &str) -> Site {
    Site::solidbase().with("src/routes/a.mdx", page("A", body))
}

#[test]
fn a_long_report_shows_each_cause_once_and_counts_the_rest() {
    let links = numbered(6, |n| format!("[a]({}#part-{n})", if n % 2 == 0 { "/gone" } else { "./gone" }));
    let definitions = numbered(60, |n| format!("[d{n}]: https://example.org"));
    let site = site(&format!("Open the the box.\n\n[b](#lost)\n\n{links}\n\n{definitions}"));
    let run = site.run(&[]);
    assert_eq!(run.status, 1);
    insta::assert_snapshot!(run.stdout);
    assert_eq!(site.run(&["--all"]).stdout.matches("[unused-definition]").count(), 60);
    assert_eq!(site.run(&["--format", "short"]).stdout.matches("[unused-definition]").count(), 60);
}

#[test]
fn fifty_findings_are_all_shown() {
    let shown = |count| site(&numbered(count, |n| format!("[d{n}]: /a"))).run(&[]).stdout.matches("warning[").count();
    assert_eq!([shown(50), shown(51)], [50, 3]);
}

#[test]
fn what_fails_the_run_is_counted_even_when_quiet() {
    let stdout = site(&numbered(80, |n| format!("[a](#lost-{n})"))).run(&["--quiet"]).stdout;
    assert!(stdout.contains("broken-anchor      80") && stdout.contains("Showed 25 of 80 findings"), "{stdout}");
}
