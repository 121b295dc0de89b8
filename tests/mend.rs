//! A change that moves something shows where its links should lead, and `--fix` follows it.

mod common;

use common::{Site, docusaurus, page, starlight};

const NONE: [&str; 0] = [];
const LAUNCH: &str = "## Launch\n\nStand with your back to the wind, and let the line out slowly.\n";
const LAND: &str = "## Land\n\nWalk towards the kite while you wind the line onto its reel.\n";
const LINKS: &str = "[one](/docs/fly#launch) [two](./fly.md#land) ![A reel](/img/reel.svg)";

fn committed(site: Site) -> Site {
    [&["init"][..], &["add", "-A"], &["commit", "-m", "Pages"]].iter().for_each(|command| site.git(command));
    site
}

fn kites() -> Site {
    docusaurus("", "")
        .with("docs/a.md", page("A", LINKS))
        .with("docs/fly.md", page("Fly", &format!("{LAUNCH}\n{LAND}")))
        .with("docs/store.md", page("Store", "Keep it dry."))
        .with("static/img/reel.svg", "<svg/>")
}

#[track_caller]
fn mends_to(site: &Site, links: &str) {
    site.run(&["--fix"]);
    assert_eq!(site.read("docs/a.md"), page("A", links));
    assert_eq!(site.faults(), NONE);
}

#[track_caller]
fn has_no_safe_fix(site: &Site) {
    let before = site.read("docs/a.md");
    assert_eq!((site.run(&["--fix"]).status, site.read("docs/a.md")), (1, before));
}

#[test]
fn links_follow_a_page_that_was_moved_and_edited() {
    let site = committed(kites());
    site.write("docs/use/soar.md", site.read("docs/fly.md") + "\nMind the trees.\n");
    site.git(&["rm", "docs/fly.md"]);
    mends_to(&site, &LINKS.replace("fly", "use/soar"));
}

#[test]
fn the_links_in_a_moved_page_follow_it() {
    let site =
        committed(kites().with("docs/b.md", page("B", "First learn [to land it](./fly.md#land) on soft grass.")));
    site.write("docs/deep/other.md", page("Other", ""));
    site.git(&["mv", "docs/b.md", "docs/deep/b.md"]);
    site.run(&["--fix"]);
    assert!(site.read("docs/deep/b.md").contains("(../fly.md#land)"));
}

#[test]
fn links_follow_a_new_slug_and_a_renamed_image() {
    let site = committed(kites());
    site.write("docs/fly.md", site.read("docs/fly.md").replacen("title:", "slug: /soar\ntitle:", 1));
    site.git(&["mv", "static/img/reel.svg", "static/img/spool.svg"]);
    mends_to(&site, &LINKS.replace("/docs/fly", "/docs/soar").replace("reel.svg", "spool.svg"));
}

#[test]
fn links_follow_a_reworded_heading_and_a_section_on_another_page() {
    let site = committed(kites());
    site.write("docs/fly.md", page("Fly", &LAUNCH.replace("Launch", "Take off")));
    site.write("docs/store.md", page("Store", LAND));
    mends_to(&site, &LINKS.replace("#launch", "#take-off").replace("./fly.md", "./store.md"));
}

#[test]
fn a_page_with_two_copies_has_not_clearly_moved() {
    let site = committed(kites());
    site.write("docs/soar.md", site.read("docs/fly.md"));
    site.git(&["mv", "docs/fly.md", "docs/glide.md"]);
    has_no_safe_fix(&site);
}

#[test]
fn a_heading_over_other_text_is_not_the_old_one() {
    let site = committed(kites());
    site.write("docs/fly.md", page("Fly", &format!("## Buy\n\nShops near the beach sell them.\n\n{LAND}")));
    has_no_safe_fix(&site);
}

#[test]
fn copies_are_told_apart_by_their_names() {
    let site = kites().with("docs/x/one.md", page("Same", LAND)).with("docs/x/two.md", page("Same", LAND));
    let site = committed(site.with("docs/a.md", page("A", "[one](/docs/x/one) [two](/docs/x/two)")));
    site.git(&["mv", "docs/x", "docs/y"]);
    assert!(site.run(&["--staged"]).stdout.contains("`docs/x` moved to `docs/y`, which breaks 2 places."));
    site.run(&["--fix"]);
    assert_eq!(site.read("docs/a.md"), page("A", "[one](/docs/y/one) [two](/docs/y/two)"));
}

#[test]
fn sidebars_and_redirects_follow_a_page() {
    let site = docusaurus("", "sidebarPath: './sidebars.js'")
        .with("sidebars.js", "export default { all: ['fly'] };")
        .with("static/_redirects", "/docs/old /docs/fly 301\n");
    let site = committed(site.with("docs/fly.md", page("Fly", LAUNCH)));
    site.git(&["mv", "docs/fly.md", "docs/soar.md"]);
    assert!(site.findings(&["--staged"]).contains(&"missing-redirect docs/soar.md:1".to_owned()));
    assert_eq!(site.run(&["--fix", "--since", "HEAD"]).status, 0);
    assert_eq!(site.read("sidebars.js"), "export default { all: ['soar'] };");
    assert_eq!(site.read("static/_redirects"), "/docs/old /docs/soar 301\n/docs/fly /docs/soar 301\n");
}

#[test]
fn a_page_may_be_removed_on_purpose() {
    let site = committed(kites().with("static/_redirects", "/docs/old /docs/fly 301\n"));
    site.git(&["rm", "docs/store.md"]);
    assert_eq!(
        (site.faults().len(), site.findings(&["--staged"])),
        (0, vec!["missing-redirect static/_redirects:1".into()])
    );
    site.write(".docslint.toml", "[rules.missing-redirect]\nremoved = [\"/docs/st*\"]\n");
    assert_eq!(site.findings(&["--since", "HEAD"]), NONE);
}

#[test]
fn a_long_standing_fault_gets_a_guess() {
    let cases = [
        ("[land](/docs/store#land)", "[land](/docs/fly#land)"),
        ("[more](/docs/store#land)", "[more](/docs/store#land)"),
        ("[more](/docs/store#store-folded)", "[more](/docs/store/folded)"),
        ("[more](/docs/fly#launch-by-hand)", "[more](/docs/fly#launch)"),
        ("[more](/docs/fly#fly-land)", "[more](/docs/fly#land)"),
        ("<a href=\"/docs/store#land\">land</a>", "<a href=\"/docs/fly#land\">land</a>"),
        ("[more](/docs/store/folded#rods-and-lines)", "[more](/docs/store/folded#rods--lines-in-winter)"),
        ("## Knots\n\n[more](/docs/old/a#knots)", "## Knots\n\n[more](/docs/a#knots)"),
        ("[land](/docs/store#land) [launch](/docs/store#launch)", "[land](/docs/fly#land) [launch](/docs/fly#launch)"),
        ("[Launch](/docs/fly#step-one)", "[Launch](/docs/fly#launch)"),
        ("[Store](/docs/keeping)", "[Store](/docs/store)"),
        ("![A reel](..\\static\\img\\reel.svg)", "![A reel](../static/img/reel.svg)"),
    ];
    for (written, meant) in cases {
        let site = kites().with("docs/store/folded.md", page("Folded", "## Rods & lines in winter"));
        let site = site.with("docs/race.md", page("Race", "## Launch")).with("docs/a.md", page("A", written));
        site.run(&["--fix", "--unsafe-fixes"]);
        assert_eq!(site.read("docs/a.md"), page("A", meant));
    }
}

#[test]
fn an_anchor_of_the_original_names_the_same_place_in_a_translation() {
    let site = starlight("", "", "locales: { root: { lang: 'en' }, de: {} }")
        .with("src/content/docs/fly.md", page("Fly", "## Launch\n\n## Land"))
        .with("src/content/docs/de/fly.md", page("Fliegen", "## Start\n\n## Zu Boden\n\n[unten](#land)"));
    site.run(&["--fix", "--unsafe-fixes"]);
    assert!(site.read("src/content/docs/de/fly.md").contains("(#zu-boden)"));
}

#[test]
fn a_redirect_needs_its_anchor_and_the_home_page_is_no_answer() {
    let site = kites().with("static/_redirects", "/docs/old /docs/fly#lunch 301\n/docs/gone / 302\n");
    let site = site.with("src/pages/index.md", "# Home").with("docs/a.md", page("A", "[one](/docs/gone)"));
    assert_eq!(site.faults(), ["redirected-link docs/a.md:5", "broken-redirect static/_redirects:1"]);
}

#[test]
fn no_fix_empties_a_group_of_the_sidebar() {
    let sidebars = "export default { all: ['a', { type: 'category', label: 'Old', items: ['gone'] }] };";
    let site =
        docusaurus("", "sidebarPath: './sidebars.js'").with("sidebars.js", sidebars).with("docs/a.md", page("A", ""));
    assert_eq!((site.run(&["--fix", "--unsafe-fixes"]).status, site.read("sidebars.js")), (1, sidebars.to_owned()));
}

#[test]
fn a_fix_that_would_kill_a_link_is_left_out() {
    let site = kites().with("docs/a.md", page("A", "[one](/docs/store)"));
    site.write(
        ".docslint/rules/keep.yml",
        "name: keep\nkind: substitute\nscope: link-url\nfix: safe\nswap: { /docs/store: /docs/shelf }\n",
    );
    assert!(site.run(&["--fix"]).stderr.contains("a fix of `keep` would break it"));
    assert_eq!(site.read("docs/a.md"), page("A", "[one](/docs/store)"));
}

#[test]
fn a_sidebar_follows_the_folder_that_it_lists() {
    let site = starlight("", "", "sidebar: [{ label: 'Use', autogenerate: { directory: 'guides/use' } }]");
    let site = committed(site.with("src/content/docs/guides/use/fly.md", page("Fly", LAUNCH)));
    site.git(&["mv", "src/content/docs/guides", "src/content/docs/manual"]);
    assert_eq!(site.run(&["--fix"]).status, 0);
    assert!(site.read("astro.config.mjs").contains("directory: 'manual/use'"));
}

#[test]
fn an_entry_goes_to_the_list_of_its_new_folder() {
    let list = |pages: &str| format!("{{\"title\": \"Kites\", \"pages\": [{pages}]}}\n");
    let site = Site::solidbase()
        .with("src/routes/data.json", list(r#""fly.mdx", "care""#))
        .with("src/routes/fly.mdx", page("Fly", LAUNCH))
        .with("src/routes/care/data.json", list(r#""land.mdx""#))
        .with("src/routes/care/land.mdx", page("Land", LAND));
    let site = committed(site);
    site.git(&["mv", "src/routes/fly.mdx", "src/routes/care/soar.mdx"]);
    assert_eq!(site.findings(&["--staged"]), ["nav-missing-page src/routes/data.json:1"]);
    assert_eq!(site.run(&["--fix"]).status, 0);
    assert_eq!(site.read("src/routes/data.json"), list(r#""care""#));
    assert_eq!(site.read("src/routes/care/data.json"), list(r#""land.mdx", "soar.mdx""#));
}

#[test]
fn imports_follow_their_file_and_their_page() {
    let imports = "import Land from './_land.mdx';\nimport Dial from '../src/dial';\n\n<Land /> <Dial />";
    let site = kites().with("docs/b.mdx", page("B", imports)).with("docs/_land.mdx", LAND);
    let site = committed(site.with("src/dial.js", "export default () => null;").with("docs/deep/c.md", page("C", "")));
    site.git(&["mv", "docs/b.mdx", "docs/deep/b.mdx"]);
    site.git(&["mv", "docs/_land.mdx", "docs/deep/_down.mdx"]);
    assert_eq!(site.run(&["--fix"]).status, 0);
    assert_eq!(site.read("docs/deep/b.mdx"), page("B", &imports.replace("_land", "_down").replace("../", "../../")));
}

#[test]
fn pages_that_move_into_a_version_keep_their_links_to_each_other() {
    let link = |url: &str| page("Land", &format!("{LAND}\n[First]({url})"));
    let site = Site::solidbase().with("src/routes/kite/fly.mdx", page("Fly", LAUNCH));
    let site = committed(
        site.with("src/routes/kite/land.mdx", link("/kite/fly")).with("src/routes/shop.mdx", link("/kite/fly")),
    );
    site.git(&["mv", "src/routes/kite", "src/routes/v1"]);
    site.run(&["--fix"]);
    assert_eq!(
        [site.read("src/routes/v1/land.mdx"), site.read("src/routes/shop.mdx")],
        [link("/v1/fly"), link("/kite/fly")]
    );
}
