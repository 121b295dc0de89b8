//! Files that could bring a checker down. Each gets a clear result, and its neighbour is still checked.

mod common;

use common::{Site, page};

const NEIGHBOUR: &str = "broken-link src/routes/next.mdx:5";

fn site() -> Site {
    Site::solidbase().with("src/routes/next.mdx", page("Next", "[x](/gone)"))
}

/// The messages for the files other than the neighbour.
fn messages(site: &Site) -> Vec<String> {
    assert!(site.findings(&[]).contains(&NEIGHBOUR.to_owned()));
    let output = site.run(&["--format", "short", "--quiet"]).stdout;
    output.lines().filter(|line| !line.contains("next.mdx")).map(str::to_owned).collect()
}

#[test]
fn a_page_past_a_limit_names_the_limit() {
    let nested = |open: &str, close: &str, levels: usize| format!("{}1{}", open.repeat(levels), close.repeat(levels));
    let cases = [
        ("word ".repeat(500_000), "larger than 2 MiB"),
        ("word ".repeat(2_000_000), "larger than 8 MiB"),
        (format!("{} x", ">".repeat(500)), "deeper than 200 levels"),
        (nested("<b>", "</b>", 500), "deeper than 200 levels"),
        ("a { b\n".repeat(5_000), "more than 1000 open braces"),
        (format!("{{{}}}", nested("(", ")", 10_000)), "brackets or operators nest"),
        (format!("{{{}1}}", "!".repeat(100_000)), "brackets or operators nest"),
        (format!("export const a = {}1", "b => ".repeat(40_000)), "brackets or operators nest"),
        ("<A>b</A>\n\n".repeat(12_000), "too many to parse"),
        ("a\0b".to_owned(), "binary"),
    ];
    for (body, expected) in cases {
        let found = messages(&site().with("src/routes/odd.mdx", page("Odd", &body)));
        assert!(
            found.len() == 1 && found[0].contains("unreadable-file") && found[0].contains(expected),
            "{expected}: {found:?}"
        );
    }
}

#[test]
fn nesting_that_hides_from_the_estimate_still_fits_the_stack() {
    let body = format!("{{{}1{}}}", "(\")\",".repeat(9_000), ")".repeat(9_000));
    assert_eq!(messages(&site().with("src/routes/odd.mdx", page("Odd", &body))), [""; 0]);
}

#[test]
fn frontmatter_navigation_and_scripts_have_limits_too() {
    let aliases: String =
        (1..12).map(|level| format!("a{level}: &a{level} [{}]\n", format!("*a{},", level - 1).repeat(9))).collect();
    let constants: String = (1..60).map(|level| format!("const a{level} = [a{0}, a{0}, a{0}];\n", level - 1)).collect();
    let cases = [
        ("src/routes/odd.mdx", format!("---\ntitle: A\na0: &a0 [x]\n{aliases}---\n"), Some("invalid-frontmatter")),
        ("src/routes/odd.mdx", format!("---\ntitle: {}\n---\n", "[".repeat(4_000)), Some("deeper than 100 levels")),
        ("src/routes/data.json", "[".repeat(200_000), Some("invalid-nav")),
        ("app.config.ts", format!("export default {}", "[".repeat(200_000)), Some("too deeply nested")),
        ("app.config.ts", format!("const a0 = [1];\n{constants}export default a59;"), None),
        ("app.config.ts", "const a = [b], b = () => a; export default defineConfig(b());".to_owned(), None),
    ];
    for (file, text, expected) in cases {
        let found = messages(&site().with(file, text));
        assert!(
            expected.map_or(found.is_empty(), |expected| found.len() == 1 && found[0].contains(expected)),
            "{file}: {found:?}"
        );
    }
}

#[test]
fn a_page_with_thousands_of_faults_gets_them_all() {
    let repeated = |count: usize, line: fn(usize) -> String| (0..count).map(line).collect::<String>();
    let cases = [
        (page("Odd", &repeated(3_000, |n| format!("[x][r{n}] [y][d{n}]\n\n[d{n}]: /next\n\n"))), "undefined-reference"),
        (page("Odd", &repeated(3_000, |n| format!("## H{n}\n\n[x](#lost-{n})\n\n"))), "broken-anchor"),
    ];
    for (text, rule) in cases {
        assert_eq!(site().with("src/routes/odd.mdx", text).findings(&["--only", rule]).len(), 3_000, "{rule}");
    }
}

#[test]
fn partials_that_show_each_other_are_reported_once() {
    let showing = |other: &str| format!("import Other from './{other}.mdx'\n\n<Other />\n");
    let site = site()
        .with("src/routes/host.mdx", page("Host", "import A from '../parts/a.mdx'\n\n<A />\n\n[x](#nowhere)"))
        .with("src/parts/a.mdx", showing("b"))
        .with("src/parts/b.mdx", showing("a"));
    assert_eq!(
        site.findings(&[]),
        ["broken-import src/parts/a.mdx:1", "broken-anchor src/routes/host.mdx:9", NEIGHBOUR]
    );
}

#[cfg(target_os = "linux")]
#[test]
fn links_pipes_and_odd_names_get_clear_results() {
    use std::os::unix::ffi::OsStrExt;
    use std::os::unix::fs::symlink;

    let site = site();
    let routes = site.path("src/routes");
    symlink("..", routes.join("up")).unwrap();
    symlink("self.mdx", routes.join("self.mdx")).unwrap();
    symlink("nowhere.mdx", routes.join("dangling.mdx")).unwrap();
    std::fs::write(routes.join(std::ffi::OsStr::from_bytes(b"caf\xE9.mdx")), "Text.").unwrap();
    assert_eq!(common::Run::of(site.command("mkfifo").arg("src/routes/pipe.mdx")).status, 0);
    insta::assert_snapshot!(messages(&site).join("\n"));
}
