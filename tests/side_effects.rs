//! A fix, a move or a suppression must not change more than it says.

mod common;

use common::{Site, page};

fn fixed(text: &str, arguments: &[&str]) -> String {
    let site = Site::empty().with("a.md", text);
    site.run(&[&["--fix"], arguments].concat());
    site.read("a.md")
}

fn committed(site: Site) -> Site {
    for arguments in [&["init"][..], &["add", "-A"], &["commit", "-m", "base"]] {
        site.git(arguments);
    }
    site
}

const COMMENT: &str = "<!-- docslint-disable-next-line misspelling -->";

#[test]
fn removing_a_comment_keeps_the_blocks_around_it_apart() {
    assert_eq!(fixed(&format!("Text\n{COMMENT}\n---\n"), &[]), "Text\n\n---\n");
    assert_eq!(fixed(&format!("One\r\n{COMMENT}\r\nTwo\r\n"), &[]), "One\r\n\r\nTwo\r\n");
    assert_eq!(fixed(&format!("# One\n{COMMENT}\nTwo\n"), &[]), "# One\nTwo\n");
    let between_lists = format!("- one\n\n{COMMENT}\n\n    code\n");
    assert_eq!(fixed(&between_lists, &[]), between_lists);
}

#[test]
fn a_heading_is_fixed_only_if_no_link_needs_its_old_id() {
    assert_eq!(fixed("## Run the the tests\n", &[]), "## Run the tests\n");
    let linked = "## Run the the tests\n\n[x](#run-the-the-tests)\n";
    assert_eq!(fixed(&format!("{linked}\nOpen the the door.\n"), &[]), format!("{linked}\nOpen the door.\n"));
}

#[test]
fn a_replacement_that_would_be_read_as_syntax_is_left_to_the_author() {
    for (scope, replacement, text) in
        [("frontmatter.tags", "a, b", "---\ntags: [old]\n---\n"), ("prose", "a | b", "| old |\n|-|\n")]
    {
        let rule =
            format!("name: swap\nkind: substitute\nscope: {scope}\nswap: {{ old: '{replacement}' }}\nfix: safe\n");
        let site = Site::empty().with("a.md", text).with(".docslint/rules/swap.yml", rule);
        assert_eq!((site.findings(&["--fix"]).len(), site.read("a.md").as_str()), (1, text));
    }
}

#[test]
fn the_next_line_takes_in_its_table_or_tag_and_no_more() {
    let comment = "{/* docslint-disable-next-line broken-link */}";
    let body = format!(
        "{comment}\n| a |\n|-|\n| [x](/lost) |\n\n{comment}\n<Card\n  href=\"/lost\"\n>\n  [y](/gone)\n</Card>"
    );
    assert_eq!(
        Site::solidbase().with("src/Card.tsx", "").with("src/routes/a.mdx", page("A", &body)).findings(&[]),
        ["broken-link src/routes/a.mdx:14"]
    );
}

#[test]
fn an_old_fault_stays_old_when_its_target_moves_or_a_syntax_error_stops_hiding_it() {
    let site = committed(
        Site::empty()
            .with("a.md", "[x](b.md#lost)\n")
            .with("b.md", "# B\n")
            .with("c.mdx", "# C\n\n[x](no.md)\n\n<br>\n"),
    );
    assert_eq!(site.run(&["mv", "b.md", "d.md"]).status, 0);
    site.write("c.mdx", "# C\n\n[x](no.md)\n\n<br />\n\n[y](new.md)\n");
    site.git(&["add", "-A"]);
    assert_eq!(site.findings(&["--staged"]), ["broken-link c.mdx:7"]);
}

#[test]
fn a_move_is_refused_under_a_wildcard_that_leads_back_or_into_a_hidden_folder() {
    let site = Site::solidbase()
        .with("src/routes/api/a.mdx", page("A", ""))
        .with("public/_redirects", "/old/* /api/:splat 301\n");
    let before = site.files();
    for (to, cause) in [("src/routes/old", "back to the old ones"), ("src/routes/.api", "hidden")] {
        let run = site.run(&["mv", "src/routes/api", to]);
        assert!(run.status == 2 && run.stderr.contains(cause) && site.files() == before, "{}", run.stderr);
    }
}

#[test]
fn a_move_rewrites_every_image_of_a_source_set() {
    let site = Site::empty().with("a.md", "<source srcset=\"i.png 1x,  j.png 2x\">\n\n[line](b.md?plain=1#L1)\n");
    let site = site.with("i.png", "").with("j.png", "").with("b.md", "# B\n");
    assert_eq!(site.findings(&[]), [""; 0]);
    site.run(&["mv", "a.md", "d/a.md"]);
    assert_eq!(site.read("d/a.md"), "<source srcset=\"../i.png 1x,  ../j.png 2x\">\n\n[line](../b.md?plain=1#L1)\n");
}

#[test]
fn docusaurus_ids_outside_the_sidebar_are_checked_and_moved() {
    let config = "export default { presets: [['classic', { docs: { sidebarPath: './sidebars.js' } }]],\n\
                  themeConfig: { navbar: { items: [{ type: 'doc', docId: 'a' }] } } };";
    let site = Site::empty()
        .with("docusaurus.config.js", config)
        .with("sidebars.js", "export default { docs: ['a', 'b', { type: 'ref', id: 'a' }] };")
        .with("docs/a.md", "---\npagination_prev: lost\n---\n")
        .with("docs/b.md", "---\npagination_next: a\n---\n");
    assert_eq!(site.findings(&[]), ["nav-missing-page docs/a.md:2"]);
    assert_eq!(site.run(&["mv", "docs/a.md", "docs/c.md"]).status, 0);
    assert_eq!(site.read("docusaurus.config.js"), config.replace("docId: 'a'", "docId: 'c'"));
    assert_eq!(site.read("docs/b.md"), "---\npagination_next: c\n---\n");
    assert_eq!(site.read("sidebars.js"), "export default { docs: ['c', 'b', { type: 'ref', id: 'c' }] };");
}
