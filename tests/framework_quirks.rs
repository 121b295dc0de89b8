//! Corners of each framework's behaviour, each beside the fault that is still reported.

mod common;

use common::{Site, docusaurus};

fn vitepress() -> Site {
    Site::empty().with(".vitepress/config.ts", "export default {};")
}

fn messages(site: &Site) -> Vec<String> {
    let report = site.json(&[]);
    let findings = report["findings"].as_array().unwrap().iter().filter(|finding| finding["advice"] != true);
    findings.map(|finding| finding["message"].as_str().unwrap().to_owned()).collect()
}

#[test]
fn a_setting_may_be_assigned_after_its_object_is_declared() {
    let config = |statement: &str| {
        let script = format!(
            "const all = {{ docs: {{ routeBasePath: 'docs' }} }};\n{statement}\nexport default {{ presets: [['classic', all]] }};"
        );
        Site::empty().with("docusaurus.config.js", script).with("docs/a.md", "[a](/manual/a) [b](/docs/a)")
    };
    let site = config("all.docs.routeBasePath = 'manual';");
    assert_eq!((messages(&site), site.run(&[]).status), (vec!["no page at `/docs/a`".to_owned()], 1));
    assert_eq!(config("if (process.env.MANUAL) all.docs.routeBasePath = 'manual';").run(&[]).status, 0);
}

#[test]
fn mdx_1_drops_the_label_of_a_reference_from_an_id() {
    let site = docusaurus("", "")
        .with("package.json", r#"{"dependencies": {"@docusaurus/core": "2.4.0"}}"#)
        .with("docs/a.md", "## fly(kite[, wind][, done])\n\n[a](#flykite-wind) [b](#flykite-wind-done)\n");
    assert_eq!(messages(&site), ["no anchor `#flykite-wind-done` on this page"]);
}

#[test]
fn docusaurus_takes_an_unclosed_heading_id_for_text() {
    let site = docusaurus("", "").with("docs/a.md", "## Wind {#wind]\n\n[a](#wind-wind) [b](#wind)\n");
    assert_eq!(messages(&site), ["no anchor `#wind` on this page"]);
}

#[cfg(unix)]
#[test]
fn a_page_that_is_a_symbolic_link_finds_the_files_beside_its_target() {
    let page = "import Demo from './Demo';\n\n<Demo /> [a](./b.md) [b](./lost.md)\n";
    let site = docusaurus("", "").with("docs/old/a.mdx", page).with("docs/old/Demo.js", "").with("docs/old/b.md", "B.");
    std::os::unix::fs::symlink("old/a.mdx", site.path("docs/a.mdx")).unwrap();
    assert_eq!(messages(&site), ["no page at `./lost.md`"; 2]);
    site.git(&["init"]);
    site.git(&["add", "-A"]);
    assert_eq!(site.json(&["--staged"])["summary"]["errors"], 2);
}

#[test]
fn a_client_redirect_is_a_page_of_the_build() {
    let plugin =
        "plugins: [['@docusaurus/plugin-client-redirects', { redirects: [{ from: '/old/', to: '/docs/a' }] }]],";
    let site = docusaurus(plugin, "").with("docs/a.md", "[a](/old/index.html) [b](/lost/index.html)");
    assert_eq!(messages(&site), ["no file at `/lost/index.html`"]);
}

#[test]
fn a_comment_in_vitepress_ends_where_it_says() {
    let page = "<!--::: tip\nOld.\n:::-->\n\n<!--Older:\n```\ncode\n```-->\n\n::: tip Title\n## Wind\n:::\n\n[a](#wind) [b](#lost)\n";
    assert_eq!(messages(&vitepress().with("a.md", page)), ["no anchor `#lost` on this page"]);
}

#[test]
fn vitepress_slugs_an_entity_as_it_is_written() {
    let site = vitepress().with("a.md", "## Up &rarr; down\n\n[a](#up-rarr-down) [b](#up-down)\n");
    assert_eq!(messages(&site), ["no anchor `#up-down` on this page"]);
}

#[test]
fn rules_that_yield_to_an_html_file_make_no_loop() {
    let site = |rules: &str| vitepress().with("a.md", "A.").with("public/_redirects", rules);
    assert_eq!(messages(&site("/a.html /old.html\n/old.html /a.html\n")), [""; 0]);
    assert_eq!(site("/b.html /old.html\n/old.html /b.html\n").findings(&[]), ["broken-redirect public/_redirects:1"]);
}

#[test]
fn a_computed_root_of_rspress_is_the_folder_of_its_menu() {
    let site = Site::empty()
        .with("rspress.config.ts", "export default withPreset({ docs: process.env.ROOT }, {});")
        .with("src/v1/_nav.json", "[]")
        .with("src/now/_nav.json", "[]")
        .with("src/now/index.md", "[a](/) [b](/lost)");
    assert_eq!(messages(&site), ["no page at `/lost`"]);
}

#[test]
fn a_nextra_page_may_have_parameters() {
    let site = Site::empty()
        .with("next.config.mjs", "import nextra from 'nextra';\nexport default nextra({})({});")
        .with("pages/kites/[name].mdx", "A kite.")
        .with("pages/index.mdx", "[a](/kites/delta) [b](/lost)");
    assert_eq!(messages(&site), ["no page at `/lost`"]);
}

#[test]
fn a_home_made_heading_may_mark_the_language_of_its_code_or_take_a_markdoc_id() {
    let page = "## `fly(){:js}`\n\n## Wind {% #breeze %}\n\n[a](#fly) [b](#breeze) [c](#lost)\n";
    let site = Site::empty().with("package.json", r#"{"dependencies": {"astro": "5"}}"#).with("src/pages/a.md", page);
    assert_eq!(messages(&site), ["no anchor `#lost` on this page"]);
}
