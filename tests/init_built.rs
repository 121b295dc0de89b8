//! `init --built`, and the build of Next.js.

mod common;

use common::{Site, docusaurus};

const NONE: [&str; 0] = [];

/// A site whose build adds `/docs/extra`, and an id on `/docs/b`.
fn built() -> Site {
    docusaurus("", "")
        .with("docs/a.md", "[Extra](/docs/extra) and [knots](/docs/b#knots)\n")
        .with("docs/b.md", "Text.\n")
        .with("build/docs/a/index.html", "<main id=\"top\"></main>")
        .with("build/docs/b/index.html", "<main id=\"top\"><p id=\"knots\"></p></main>")
        .with("build/docs/extra/index.html", "<main id=\"top\"></main>")
}

#[test]
fn what_only_the_build_has_is_written_down_and_no_more() {
    let site = built();
    assert_eq!(site.findings(&[]), ["broken-link docs/a.md:1", "broken-anchor docs/a.md:1"]);
    assert_eq!(site.run(&["init", "--built", "build"]).status, 0);
    assert!(site.read(".docslint.toml").contains(r#"generated = ["/docs/b#knots", "/docs/extra"]"#));
    std::fs::remove_dir_all(site.path("build")).unwrap();
    assert_eq!(site.findings(&[]), NONE);
    site.write("docs/c.md", "[Extras](/docs/extras)\n\n[Lines](/docs/b#lines)\n");
    assert_eq!(site.findings(&[]), ["broken-link docs/c.md:1", "broken-anchor docs/c.md:3"]);
}

#[test]
fn a_configuration_in_place_is_left_and_the_lines_are_printed() {
    let config = "# Ours.\n[site]\ngenerated = [\"/docs/extra\"]\n";
    let site = built().with(".docslint.toml", config);
    let run = site.run(&["init", "--built", "build"]);
    assert_eq!((run.status, site.read(".docslint.toml").as_str()), (0, config));
    assert!(run.stdout.ends_with("generated = [\"/docs/b#knots\"]\n"), "{}", run.stdout);
    site.write(".docslint.toml", "[site]\ngenerated = [\"/docs/extra\", \"/docs/b#*\"]\n");
    assert_eq!(site.run(&["init", "--built", "build"]).stdout, ".docslint.toml already agrees with the build.\n");
}

#[test]
fn the_build_of_another_site_writes_nothing() {
    let site = built().with("other/x.html", "<p></p>");
    assert_eq!(site.run(&["init", "--built", "other"]).status, 2);
    assert!(!site.path(".docslint.toml").exists());
}

#[test]
fn next_keeps_the_pages_of_each_router_apart() {
    let site = Site::empty()
        .with("package.json", r#"{"dependencies": {"next": "^15.0.0", "@next/mdx": "^15.0.0"}}"#)
        .with("app/a/page.mdx", "[Made](/b#made)\n\n[Gone](/b#gone)\n")
        .with("pages/b.mdx", "Text.\n")
        .with(".next/BUILD_ID", "1")
        .with(".next/server/app/a.html", "<p></p>")
        .with(".next/server/pages/b.html", "<p id=\"made\"></p>");
    assert_eq!(site.verdicts(&["--built", ".next"]), ["error broken-anchor app/a/page.mdx:3"]);
}
