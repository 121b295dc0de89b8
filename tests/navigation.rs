//! The edges of the navigation rules, in `data.json` files. `frameworks` covers the other formats.

mod common;

use common::{Site, page};

#[test]
fn a_fault_in_a_list_gives_one_finding() {
    let order = |order: u8| format!("---\ntitle: Page {order}\norder: {order}\n---\n");
    let (hidden, muted) =
        ("---\ntitle: C\nmainNavExclude: true\n---\n", page("D", "{/* docslint-disable-file nav-unlisted-page */}"));
    // The entries, the files besides `a.mdx` (order 1), and the one rule that is broken.
    type Files<'a> = &'a [(&'a str, &'a str)];
    let cases: [(&str, Files, Option<&str>); 8] = [
        (r#"["a.mdx"]"#, &[("c.mdx", hidden), ("d.mdx", &muted)], None),
        (r#"["b.mdx", "a.mdx"]"#, &[("b.mdx", &order(1).replace("Page", "Tie"))], None),
        (r#"["c.mdx", "b.mdx", "a.mdx"]"#, &[("b.mdx", &order(2)), ("c.mdx", &order(3))], Some("nav-order")),
        (r#"["a.mdx"]"#, &[("sub/b.mdx", &order(2)), ("sub/c.mdx", &order(3))], Some("nav-unlisted-page")),
        (r#"["a.mdx", "sub"]"#, &[("sub/b.mdx", &order(2))], Some("invalid-nav")),
        (r#"["a.mdx", 7]"#, &[], Some("invalid-nav")),
        (r#""a.mdx""#, &[], Some("invalid-nav")),
        (r#"["a.mdx",]"#, &[], Some("invalid-nav")),
    ];
    for (entries, files, rule) in cases {
        let site = Site::solidbase()
            .with("src/routes/a.mdx", order(1))
            .with("src/routes/data.json", format!(r#"{{ "title": "Docs", "pages": {entries} }}"#));
        files.iter().for_each(|(path, text)| site.write(&format!("src/routes/{path}"), text));
        assert_eq!(
            site.findings(&[]),
            Vec::from_iter(rule.map(|rule| format!("{rule} src/routes/data.json:1"))),
            "{entries}"
        );
    }
}

#[test]
fn entries_sort_naturally_by_name_or_title_with_the_index_in_place() {
    let cases = [
        ("name", r#"["index.mdx", "Step-2.mdx", "step-3.mdx", "step-10.mdx"]"#),
        ("title", r#"["index.mdx", "step-3.mdx", "step-10.mdx", "Step-2.mdx"]"#),
    ];
    for (by, sorted) in cases {
        let list = |entries: &str| format!(r#"{{ "title": "Docs", "pages": {entries} }}"#);
        let site = Site::solidbase()
            .with(".docslint.toml", format!("rules.nav-order.by = \"{by}\""))
            .with("src/routes/data.json", list(r#"["index.mdx", "step-10.mdx", "step-3.mdx", "Step-2.mdx"]"#));
        for (name, title) in [("index", "Zoo"), ("Step-2", "Cats"), ("step-3", "Ants"), ("step-10", "bees")] {
            site.write(&format!("src/routes/{name}.mdx"), page(title, ""));
        }
        site.run(&["--fix"]);
        assert_eq!(site.read("src/routes/data.json"), list(sorted));
    }
}
