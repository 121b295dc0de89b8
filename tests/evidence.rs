//! What a repository says of its build is read, and what it does not say is settled by its links or left open.

mod common;

use common::{Site, docusaurus, page, starlight};

const DOCS: &str = "src/content/docs";

fn nextra(config: &str) -> Site {
    Site::empty()
        .with("next.config.mjs", format!("import nextra from 'nextra';\nexport default nextra({{}})({{ {config} }});"))
}

fn with_plugin(source: &str) -> Site {
    starlight(&format!("import tidy from '{source}';"), "base: '/kites', markdown: { remarkPlugins: [tidy] },", "")
}

/// Eight pages in a ring. `link` makes the link to a page from its name.
fn ring(site: Site, link: fn(&str) -> String) -> Site {
    (0..8).fold(site, |site, number| {
        let body = format!("[next]({})", link(&format!("p{}", (number + 1) % 8)));
        site.with(&format!("{DOCS}/g/p{number}.md"), page(&format!("P{number}"), &body))
    })
}

/// Each finding as `severity rule: message`.
fn verdicts(site: &Site, arguments: &[&str]) -> Vec<String> {
    let brief = |finding: &serde_json::Value| {
        let [severity, rule, message] = ["severity", "rule", "message"].map(|key| finding[key].as_str().unwrap());
        format!("{severity} {rule}: {message}")
    };
    site.json(arguments)["findings"].as_array().unwrap().iter().map(brief).collect()
}

fn commit(site: &Site) {
    site.git(&["init"]);
    site.git(&["add", "-A"]);
    site.git(&["commit", "-m", "pages"]);
}

#[test]
fn links_settle_what_an_unread_plugin_does_and_a_dead_one_still_fails() {
    let forms: [fn(&str) -> String; 4] = [
        |name| format!("./{name}.md"),
        |name| format!("/kites/g/{name}.md"),
        |name| format!("./{name}"),
        |name| format!("/g/{name}/"),
    ];
    for form in forms {
        let dead = page("A", &format!("[a]({})", form("lost")));
        let site = ring(with_plugin("@kites/markdown"), form).with(&format!("{DOCS}/g/a.md"), dead);
        assert_eq!(verdicts(&site, &[]), [format!("error broken-link: no page at `{}`", form("lost"))]);
        assert!(site.run(&[]).stdout.contains("Inferred from the links: a plugin "));
    }
}

#[test]
fn the_same_links_are_broken_where_no_code_could_rewrite_them() {
    let counts_words = "export default () => (tree, file) => { file.data.words = tree.children.length; };";
    for site in [with_plugin("remark-gfm"), with_plugin("./words.js").with("words.js", counts_words)] {
        assert_eq!(ring(site, |name| format!("./{name}.md")).json(&[])["summary"]["errors"], 8);
    }
}

#[test]
fn one_link_that_a_plugin_may_mend_is_a_warning_with_no_safe_fix() {
    let site = ring(with_plugin("@kites/markdown"), |name| format!("/kites/g/{name}/"));
    let site = site.with(&format!("{DOCS}/g/a.md"), page("A", "[a](./p1.md)"));
    assert_eq!(verdicts(&site, &[]), ["warning broken-link: no page at `./p1.md`"]);
    assert_eq!(site.json(&[])["summary"]["fixable"], 0);
}

#[test]
fn a_link_that_may_work_as_it_is_gets_no_fix() {
    let site = ring(with_plugin("@kites/markdown"), |name| format!("./{name}.md"));
    let findings =
        &site.with(&format!("{DOCS}/g/a.md"), page("A", "## Wind\n\n[a](./a.md#Wind)")).json(&[])["findings"];
    assert!(findings[0]["severity"] == "warning" && findings[0]["fix"].is_null(), "{findings}");
}

#[test]
fn a_change_cannot_bring_the_evidence_that_excuses_it() {
    let site = ring(with_plugin("@kites/markdown"), |name| format!("/kites/g/{name}/"));
    commit(&site);
    let site = ring(site, |name| format!("./{name}.md"));
    assert_eq!(site.json(&["--since", "HEAD"])["summary"]["errors"], 8);
}

#[test]
fn computed_redirects_and_settings_leave_warnings() {
    let links = "[a](/docs/b) [b](/docs/lost) [c](/shop/x)";
    let sites = [
        (nextra("redirects: () => load()"), "content/docs"),
        (docusaurus("", "routeBasePath: process.env.ROOT"), "docs"),
        (starlight("", "", "").with("src/content.config.ts", "docsLoader({ generateId });"), "src/content/docs/docs"),
    ];
    for (site, folder) in sites {
        let site =
            site.with(&format!("{folder}/a.md"), page("A", links)).with(&format!("{folder}/b.md"), page("B", ""));
        let expected = ["/docs/lost", "/shop/x"].map(|url| format!("warning broken-link: no page at `{url}`"));
        assert_eq!(verdicts(&site, &[]), expected, "{folder}");
    }
}

#[test]
fn links_that_a_computed_setting_may_explain_are_one_warning() {
    let site = starlight("", "", "").with("src/content.config.ts", "docsLoader({ generateId });");
    let site = ring(site, |name| format!("/g/{}/", name.to_uppercase()));
    assert_eq!((site.findings(&[]).len(), site.verdicts(&[]).len(), site.run(&[]).status), (1, 8, 0));
}

#[test]
fn a_plugin_that_adds_routes_does_not_explain_a_renamed_folder() {
    let site = starlight("import shop from 'starlight-shop';", "", "plugins: [shop()]");
    let site = ring(site, |name| format!("/guides/{name}/")).with(&format!("{DOCS}/a.md"), page("A", "[a](/shop/x/)"));
    let summary = &site.json(&[])["summary"];
    assert!(summary["errors"] == 8 && summary["warnings"] == 1, "{summary}");
}

#[test]
fn a_plugin_counts_where_it_is_imported_and_not_where_it_is_mentioned() {
    let findings =
        |head: &str| starlight(head, "", "").with(&format!("{DOCS}/a.md"), page("A", "[a](/news/x/)")).findings(&[]);
    assert_eq!(
        findings("import blog from 'starlight-blog';\nif (on) plugins.push(blog({ prefix: 'news' }));"),
        [""; 0]
    );
    assert_eq!(
        findings("// starlight-blog would make /news, by injectRoute()"),
        [format!("broken-link {DOCS}/a.md:5")]
    );
}

#[test]
fn a_local_plugin_takes_the_fence_languages_that_it_tests_for() {
    let plugin = "const OWN = new Set(['reel']);\nexport default (node) => node.lang === 'KiteDemo' || OWN.has(node.lang) || node.lang?.startsWith('spar-');";
    let fences = ["KiteDemo", "reel", "spar-big", "typscript"].map(|name| format!("```{name}\nx\n```\n"));
    let site = docusaurus("", "remarkPlugins: [require('./demo')]").with("demo.js", plugin);
    assert_eq!(site.with("docs/a.md", fences.concat()).findings(&[]), ["unknown-fence-language docs/a.md:10"]);
}

#[test]
fn a_prop_is_no_link_to_the_site_if_its_component_puts_a_host_before_it() {
    let site = docusaurus("", "")
        .with("src/Code.js", "const HOST = 'https://code.example';\nexport default (props) => <a href={HOST + props.href} />;")
        .with("src/Card.js", "export default ({ href }) => <a href={`${href}`} />;")
        .with("docs/a.mdx", "import Code from '../src/Code';\nimport Card from '../src/Card';\n\n<Code href='/lib/a' />\n\n<Card href='/lib/a' />\n");
    assert_eq!(site.findings(&[]), ["broken-link docs/a.mdx:6"]);
}

#[test]
fn a_version_that_the_build_copies_is_checked_at_its_source() {
    let scripts = [
        ("package.json", r#"{"scripts": {"copy": "cd versioned_docs && shx cp -r '../docs' version-2"}}"#),
        ("Makefile", "site:\n\t@ln -s docs \\\n\t  versioned_docs/version-2\n"),
    ];
    let site = || {
        let site = docusaurus("", "includeCurrentVersion: false").with("versions.json", r#"["2", "1"]"#);
        site.with("versioned_docs/version-1/a.md", "[a](/docs/a)").with("docs/a.md", "[a](/docs/lost)")
    };
    for (file, script) in scripts {
        assert_eq!(site().with(file, script).findings(&[]), ["broken-link docs/a.md:1"], "{file}");
    }
    let run = site().run(&[]);
    assert!(run.stdout.contains("Left out docs: the config does not publish this version."), "{}", run.stdout);
    assert!(run.stdout.contains("Left out versioned_docs/version-2: it is not there until the build."));
}

#[test]
fn a_site_that_is_built_in_another_folder_sees_the_files_there() {
    let body = "import A from '@site/src/A';\nimport B from '@site/src/B';\n\n![a](/a.png) ![b](../art/b.png)\n\n![c](/c.png)\n";
    let site = Site::empty()
        .with("package.json", r#"{"scripts": {"build": "cp -r red/* . && docusaurus build"}}"#)
        .with("red/docusaurus.config.js", "export default { presets: [['classic', {}]] };")
        .with("red/docs/a.mdx", body);
    let site = ["src/A.js", "static/a.png", "art/b.png"].iter().fold(site, |site, file| site.with(file, ""));
    assert_eq!(site.findings(&[]), ["broken-import red/docs/a.mdx:2", "missing-asset red/docs/a.mdx:6"]);
}

#[test]
fn a_file_that_a_script_copies_into_the_site_is_not_missing() {
    let site = docusaurus("", "")
        .with("package.json", r#"{"scripts": {"prebuild": "cp NEWS.md docs/news.md; cp -r art/* static/img"}}"#)
        .with("NEWS.md", "")
        .with("art/a.png", "")
        .with("docs/a.md", "[a](/docs/news) ![a](/img/a.png)\n\n![b](/img/b.png)");
    assert_eq!(site.findings(&[]), ["missing-asset docs/a.md:3"]);
}

#[test]
fn the_address_may_stand_outside_the_config() {
    let links = "[a](https://kites.example/docs/a#lost)";
    let findings = |file, text| docusaurus("", "").with("docs/a.md", links).with(file, text).findings(&[]);
    assert_eq!(findings("static/CNAME", "kites.example\n"), ["broken-anchor docs/a.md:1"]);
    assert_eq!(findings("package.json", r#"{"homepage": "https://kites.example/"}"#), ["broken-anchor docs/a.md:1"]);
    assert_eq!(findings("package.json", r#"{"homepage": "https://kites.example/team/kites"}"#), [""; 0]);
}

#[test]
fn a_guessed_address_may_be_another_sites() {
    let site = docusaurus("", "").with("package.json", r#"{"homepage": "https://kites.example"}"#);
    let site = site.with("docs/a.md", "[a](https://kites.example/docs/terms)");
    assert_eq!(site.verdicts(&[]), ["warning broken-link docs/a.md:1"]);
}

#[test]
fn partials_are_counted_apart_and_an_excluded_file_is_neither() {
    let site = docusaurus("", "exclude: ['**/_*', 'TEMPLATE.md']").with("docs/TEMPLATE.md", "[a](/docs/NAME)");
    let run = site.with("docs/a.md", "A.").with("docs/_b.md", "B.").run(&[]);
    assert_eq!(run.stdout, "Checked 1 page, 1 partial and 0 links: no findings.\n");
}

#[test]
fn docusaurus_2_takes_for_text_what_mdx_3_rejects() {
    let body = "import Part from './_part.mdx';\n\nPass {a: 1} if x <2.\n\n<Part />\n\n[a](#wind)\n\n[b](#lost)\n";
    let findings = |version: &str| {
        let site = docusaurus("", "")
            .with("package.json", format!(r#"{{"dependencies": {{"@docusaurus/core": "{version}"}}}}"#));
        site.with("docs/_part.mdx", "## Wind\n").with("docs/a.md", body).findings(&[])
    };
    assert_eq!(findings("^2.4.0"), ["broken-anchor docs/a.md:9"]);
    assert_eq!(findings("^3.0.0"), ["mdx-syntax docs/a.md:3"]);
}

#[test]
fn docusaurus_headings_keep_times_and_take_ids_from_comments() {
    let body = "## At 10:30\n\n## Line <!-- x -->\n\n## Rain { /* #drizzle stays */ }\n\n[a](#at-1030) [b](#line-) [c](#drizzle)\n\n[d](#rain)\n";
    assert_eq!(docusaurus("", "").with("docs/a.md", body).findings(&[]), ["broken-anchor docs/a.md:9"]);
}

#[test]
fn links_that_bypass_the_router_are_checked_among_the_sites_own_files() {
    let body = "[a](pathname:///plan.html) [b](pathname:///javadoc/index.html)\n\n[c](pathname:///lost.html)\n";
    let site = docusaurus("", "").with("static/plan.html", "").with("docs/a.md", body);
    assert_eq!(site.findings(&[]), ["broken-link docs/a.md:3"]);
}

#[test]
fn a_nextra_link_without_a_locale_stays_in_its_pages() {
    for (version, english, spanish) in
        [("4", "content/en/brew.mdx", "content/es/brew.mdx"), ("2", "pages/brew.en.mdx", "pages/brew.es.mdx")]
    {
        let site = nextra("i18n: { locales: ['en', 'es'], defaultLocale: 'en' }")
            .with("package.json", format!(r#"{{"dependencies": {{"nextra": "^{version}"}}}}"#))
            .with(english, "## Kettle\n\n[a](/brew#kettle)\n")
            .with(spanish, "## Tetera\n\n[a](/brew#tetera)\n\n[b](/brew#kettle)\n");
        assert_eq!(site.findings(&[]), [format!("broken-anchor {spanish}:5")]);
    }
}
