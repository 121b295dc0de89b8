//! A run on one named page skips most of the site, and still says of that page what a full run says.

mod common;

use std::collections::BTreeSet;

use common::{Site, docusaurus, page, starlight};
use serde_json::Value;

const DOCS: &str = "src/content/docs";

/// Names each page in turn. Returns the full run's findings as `rule path`.
#[track_caller]
fn compare(site: &Site) -> Vec<String> {
    let findings = |arguments: &[&str]| site.json(arguments)["findings"].as_array().unwrap().clone();
    let all = findings(&[]);
    for path in site.files().keys().filter(|path| path.ends_with(".md") || path.ends_with(".mdx")) {
        let is_here = |place: &Value| place["path"] == **path;
        let touches = |finding: &&Value| is_here(finding) || finding["related"].as_array().unwrap().iter().any(is_here);
        let (named, full) = (findings(&[path]), all.iter().filter(touches).cloned().collect::<Vec<_>>());
        // Warnings with one cause are folded, and a run knows only those on its pages.
        if full.iter().any(|finding| finding["help"].as_str().is_some_and(|help| help.contains("Not certain"))) {
            let here = |arguments: &[&str]| {
                site.verdicts(arguments).into_iter().filter(|verdict| verdict.contains(path)).collect::<BTreeSet<_>>()
            };
            assert_eq!(here(&[path]), here(&[]));
        } else {
            assert_eq!(named, full, "in {path}");
        }
    }
    let brief = |finding: &Value| ["rule", "path"].map(|key| finding[key].as_str().unwrap()).join(" ");
    all.iter().map(brief).collect()
}

fn with_unread_plugin() -> Site {
    starlight("import tidy from '@kites/markdown';", "markdown: { remarkPlugins: [tidy] },", "")
}

/// Adds `p0.mdx` to `p7.mdx`, each with the body for its number.
fn eight_pages(site: Site, folder: &str, body: impl Fn(usize) -> String) -> Site {
    (0..8).fold(site, |site, n| site.with(&format!("{folder}/p{n}.mdx"), page(&format!("P{n}"), &body(n))))
}

#[test]
fn the_pages_of_each_framework() {
    for name in
        ["docusaurus", "fumadocs", "mintlify", "nextra", "plain", "rspress", "solidbase", "starlight", "vitepress"]
    {
        assert!(!compare(&Site::fixture(name)).is_empty(), "{name} has no finding to compare");
    }
}

#[test]
fn a_link_that_works_only_until_the_other_links_show_a_plugin() {
    let site = eight_pages(with_unread_plugin(), &format!("{DOCS}/g"), |n| format!("[next](./p{})", (n + 1) % 8));
    let site = site.with(&format!("{DOCS}/g/a.md"), page("A", "[up](../p1/)"));
    assert_eq!(compare(&site), [format!("broken-link {DOCS}/g/a.md")]);
}

#[test]
fn a_fix_that_the_other_links_make_unsafe() {
    let site = eight_pages(with_unread_plugin(), &format!("{DOCS}/g"), |n| format!("[next](./p{}.mdx)", (n + 1) % 8));
    let site = site.with(&format!("{DOCS}/g/a.md"), page("A", "## Wind\n\n[up](#Wind)"));
    let site = site.with(&format!("{DOCS}/g/b.md"), page("B", "[out](https:/example.org/kites)"));
    assert_eq!(compare(&site), [format!("broken-anchor {DOCS}/g/a.md"), format!("broken-link {DOCS}/g/b.md")]);
}

#[test]
fn an_anchor_that_works_only_until_the_other_links_show_how_ids_are_made() {
    let site = Site::empty().with("package.json", r#"{"dependencies": {"@mdx-js/mdx": "^3"}}"#);
    let site = eight_pages(site, "data/learn", |n| format!("## Q & A.b\n\n[next](/learn/p{}#q-a-b)", (n + 1) % 8));
    let site = site.with("data/learn/a.mdx", page("A", "[first](/learn/p1#q--ab)"));
    assert_eq!(compare(&site), ["broken-anchor data/learn/a.mdx"]);
}

#[test]
fn a_raw_image_in_a_section_that_the_other_links_show_as_renamed() {
    let site = starlight("import shop from 'starlight-shop';", "", "plugins: [shop()]");
    let site = eight_pages(site, &format!("{DOCS}/new"), |n| format!("[next](/old/p{}/)", (n + 1) % 8));
    let site = site.with(&format!("{DOCS}/old/a.png"), "");
    let site = site.with(&format!("{DOCS}/index.mdx"), page("Home", "<img src=\"old/a.png\" alt=\"A kite\" />"));
    assert!(compare(&site).contains(&format!("missing-asset {DOCS}/index.mdx")));
}

#[test]
fn faults_that_many_pages_share() {
    let under_one_prefix = eight_pages(starlight("", "", ""), DOCS, |n| format!("[api](/api/item-{n}/)"));
    assert_eq!(compare(&under_one_prefix), [format!("broken-link {DOCS}/p0.mdx")]);
    let dead_end = eight_pages(starlight("", "redirects: { '/old': '/lost' },", ""), DOCS, |_| "[old](/old)".into());
    assert_eq!(compare(&dead_end), ["broken-redirect astro.config.mjs"]);
    let not_loaded = eight_pages(docusaurus("", ""), "docs", |_| "```elixir\nx\n```".into());
    assert_eq!(compare(&not_loaded), ["unknown-fence-language docs/p0.mdx"]);
}

#[test]
fn a_duplicate_that_a_later_edition_inherits() {
    let passage = (0..40).map(|n| format!("word{n} ")).collect::<String>();
    let mut site = starlight("", "", "");
    for path in ["a", "b", "v2/a", "v2/b"] {
        site.write(&format!("{DOCS}/{path}.md"), page("Same", &passage));
    }
    site = site.with(&format!("{DOCS}/c.md"), page("C", ""));
    assert_eq!(compare(&site), [format!("duplicate-metadata {DOCS}/b.md"), format!("duplicate-text {DOCS}/b.md")]);
}

#[test]
fn a_page_outside_the_sidebar_that_another_links_to() {
    let site = docusaurus("", "sidebarPath: './sidebars.js'").with("sidebars.js", "export default { main: ['a'] };");
    let site = site.with("docs/a.md", "[b](./b.md)").with("docs/b.md", "B").with("docs/c.md", "C");
    assert_eq!(compare(&site), ["nav-unlisted-page sidebars.js"]);
}

#[test]
fn a_folder_outside_the_sidebar() {
    for (link, expected) in [("[in](./errors/p5.mdx)", &[][..]), ("Text", &["nav-unlisted-page docs/errors/p0.mdx"])] {
        let site =
            docusaurus("", "sidebarPath: './sidebars.js'").with("sidebars.js", "export default { main: ['a'] };");
        assert_eq!(compare(&eight_pages(site.with("docs/a.md", link), "docs/errors", |_| String::new())), expected);
    }
}

#[test]
fn a_partial_that_other_pages_show() {
    let imports =
        ["from './_part.mdx'", "from\n  \"./_part\"", "from /* shared */ './_part.mdx'", "from '@site/docs/_part.mdx'"];
    for import in imports {
        let site = docusaurus("", "").with("docs/a.mdx", format!("import Part {import}\n\n<Part />\n"));
        let site = site.with("docs/_part.mdx", "## Wind\n\n[lost](./lost)").with("docs/b.mdx", "[a](./a.mdx#wind)");
        assert_eq!(compare(&site), ["broken-link docs/_part.mdx"], "{import}");
    }
}

#[test]
fn a_name_that_other_pages_use_or_import() {
    let site = docusaurus("", "").with("docs/a.mdx", "<Tabs />");
    let site = site.with("docs/b.mdx", "import Tabs from '@theme/Tabs'\n\n<Tabs values={[{ value: 'a' }]} />");
    assert_eq!(compare(&site), ["undefined-name docs/a.mdx"]);
    let site =
        docusaurus("", "").with("src/theme/MDXComponents.js", "import kit from 'kit';\nexport default { ...kit };");
    let site = eight_pages(site, "docs", |_| "<Notice />".into()).with("docs/a.mdx", "<Notcie />");
    assert_eq!(compare(&site), ["undefined-name docs/a.mdx", "undefined-name docs/p0.mdx"]);
}

#[test]
fn a_link_that_misses_in_one_of_the_pages_that_show_it() {
    let site = docusaurus("", "routeBasePath: compute()");
    let site = site.with("docs/part.mdx", "[target](./target)").with("docs/b/target.md", "Text");
    assert_eq!(
        compare(&site.with("docs/b/host.mdx", "import Part from '../part.mdx'\n\n<Part />\n")),
        ["broken-link docs/part.mdx"]
    );
}

#[test]
fn a_folder_with_the_name_of_a_page() {
    let site = Site::empty().with("site.md/docusaurus.config.js", "export default { presets: [['classic', {}]] };");
    let site = site.with("site.md/docs/a.md", "Text").with("site.md/static/_redirects", "/old /docs/lost 301");
    assert_eq!(site.findings(&["site.md"]), ["broken-redirect site.md/static/_redirects:1"]);
}
