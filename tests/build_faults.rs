//! Frontmatter, links, directives and fences that a framework's build rejects or shows wrongly.

mod common;

use common::{Site, page};
use serde_json::Value;

fn docusaurus(config: &str) -> Site {
    Site::empty().with("docusaurus.config.js", format!("export default {{ presets: [['classic', {{}}]], {config} }};"))
}

fn starlight() -> Site {
    let config = "import starlight from '@astrojs/starlight';\nexport default { integrations: [starlight({})] };";
    Site::empty().with("astro.config.mjs", config)
}

fn with_keys(keys: &str) -> String {
    format!("---\ntitle: A\n{keys}\n---\n")
}

/// Each finding of one rule as `level file:line help`.
fn found(site: &Site, rule: &str) -> Vec<String> {
    let brief = |finding: &Value| {
        let text = |key: &str| finding[key].as_str().unwrap();
        let level = if finding["advice"] == true { "advice" } else { text("severity") };
        format!("{level} {}:{} {}", text("path").rsplit('/').next().unwrap(), finding["line"], text("help"))
    };
    site.json(&["--only", rule])["findings"].as_array().unwrap().iter().map(brief).collect()
}

#[test]
fn a_post_needs_a_date_that_javascript_reads() {
    let dates = ["31/12/2025", "soon", "'2025-13-45'", "2025-12-31", "12/31/2025", "May 4, 2025", "2025-12-31T10:00"];
    let mut site = docusaurus("").with("docs/a.md", with_keys("date: soon\nlast_update:\n  date: never"));
    for (index, date) in dates.iter().enumerate() {
        site = site.with(&format!("blog/{index}.md"), with_keys(&format!("date: {date}")));
    }
    let help = "write a date such as `2025-12-31`";
    let expected = ["0.md:3", "1.md:3", "2.md:3", "a.md:5"].map(|place| format!("error {place} {help}"));
    assert_eq!(found(&site, "frontmatter-schema"), expected);
}

#[test]
fn an_authors_key_has_to_be_in_the_file_of_authors() {
    let site = docusaurus("")
        .with("blog/a.md", with_keys("authors:\n  - editors\n  - editros\n  - name: A guest\n  - key: guest"))
        .with("blog/b.md", with_keys("authors: guest\ndraft: true"));
    assert_eq!(found(&site, "frontmatter-schema"), [""; 0], "a build step may make the file");
    site.write("blog/authors.yml", "editors:\n  name: The editors\n");
    let unknown = "error a.md:7 add the author to that file, or write `name: …` in place of the key";
    assert_eq!(found(&site, "frontmatter-schema"), ["error a.md:5 did you mean `editors`?", unknown]);
}

#[test]
fn starlight_takes_only_yamls_own_dates() {
    let site = starlight()
        .with("src/content/docs/a.md", with_keys("lastUpdated: \"2025-01-02\""))
        .with("src/content/docs/b.md", with_keys("lastUpdated: May 4"))
        .with("src/content/docs/c.md", with_keys("lastUpdated: 2025-01-02 10:00:00Z\nhead: none"));
    let expected = [
        "error a.md:3 remove the quotes",
        "error b.md:3 write a date such as `2025-12-31`, or `true` or `false`",
        "error c.md:4 write each item below it, after `- `",
    ];
    assert_eq!(found(&site, "frontmatter-schema"), expected);
}

#[test]
fn a_required_title_is_no_number() {
    let site = Site::solidbase().with("src/routes/a.mdx", "---\ntitle: 404\nversion: 1.0\n---\n");
    assert_eq!(found(&site, "frontmatter-schema"), ["error a.mdx:2 put the text in quotes"]);
}

#[test]
fn a_hero_image_is_imported_and_so_is_never_public() {
    let hero = |file: &str| with_keys(&format!("hero:\n  image:\n    file: {file}"));
    let site = starlight()
        .with("src/assets/logo.svg", "")
        .with("public/mark.svg", "")
        .with("tsconfig.json", r#"{"compilerOptions": {"paths": {"~/*": ["./src/*"]}}}"#)
        .with("src/content/docs/a.md", hero("../../assets/logo.svg"))
        .with("src/content/docs/b.md", hero("~/assets/logo.svg"))
        .with("src/content/docs/c.md", hero("../../assets/gone.svg"))
        .with("src/content/docs/d.md", hero("/mark.svg"));
    let expected = ["c", "d"].map(|name| format!("missing-asset src/content/docs/{name}.md:5"));
    assert_eq!(site.findings(&["--only", "missing-asset"]), expected);
}

#[test]
fn a_raw_image_has_to_be_served_where_the_browser_asks() {
    let body = "![A](./a.svg)\n\n<img src=\"./a.svg\" />\n\n<img src=\"../b.svg\" />";
    let site = docusaurus("").with("docs/a.mdx", page("A", body)).with("docs/a.svg", "").with("static/b.svg", "");
    let help = "write a Markdown image, import the file, or move it to the public folder";
    assert_eq!(found(&site, "missing-asset"), [format!("error a.mdx:7 {help}")]);
    let config = "import media from 'rehype-media';\nexport default { presets: [['classic', { docs: { rehypePlugins: [media] } }]] };";
    site.write("docusaurus.config.js", config);
    assert_eq!(
        found(&site, "missing-asset"),
        [format!(
            "warning a.mdx:7 {help}. Not certain: `rehype-media` may rewrite it; `site.generated` settles it, and `docslint init --built` writes that"
        )]
    );
}

#[test]
fn an_empty_url_and_a_lone_slash_lead_nowhere() {
    let body = "![A]()\n\n[B]()\n\n[C](https:/example.org/c)\n\n[![D](https://example.org/d.svg)]() <Card href=\"\" />";
    let site = Site::solidbase().with("src/routes/a.mdx", page("A", body));
    assert_eq!(found(&site, "missing-asset"), ["error a.mdx:5 name its file, or remove it"]);
    let expected = [
        "error a.mdx:7 say where it leads, or keep only its text",
        "error a.mdx:9 did you mean `https://example.org/c`?",
    ];
    assert_eq!(found(&site, "broken-link"), expected);
    site.run(&["--fix", "--only", "broken-link"]);
    assert_eq!(site.read("src/routes/a.mdx"), page("A", &body.replace("https:/e", "https://e")));
}

#[test]
fn a_link_that_a_trailing_slash_would_divert_is_advice_and_no_fix_writes_one() {
    let pages = |site: Site| {
        let body = "[One](./install)\n\n[Two](./instal)\n\n[Three](./install.md)";
        site.with("docs/a.md", page("A", body)).with("docs/install.md", page("Install", ""))
    };
    let open = ["advice a.md:5 write `./install.md`", "error a.md:7"];
    let site = pages(docusaurus(""));
    let findings = found(&site, "broken-link");
    assert!(findings.len() == 2 && findings[0] == open[0] && findings[1].starts_with(open[1]), "{findings:?}");
    site.run(&["--fix", "--unsafe-fixes", "--only", "broken-link"]);
    assert!(site.read("docs/a.md").contains("[Two](./install.md)"));
    let settled = pages(docusaurus("trailingSlash: false"));
    settled.run(&["--fix", "--unsafe-fixes", "--only", "broken-link"]);
    assert!(settled.read("docs/a.md").contains("[Two](./install)"));
    assert_eq!(found(&settled, "broken-link"), [""; 0]);
}

#[test]
fn solidbase_makes_blocks_of_alerts_and_colons() {
    let body = "> [!WARNING]\n> Mind it.\n\n> [!NOTE]\n> Fine.\n\nAsk for read:user at 10:30 or `on:click`. :smile:";
    let site = Site::solidbase().with("src/routes/a.mdx", page("A", body));
    let expected = ["unknown-directive src/routes/a.mdx:5", "unknown-directive src/routes/a.mdx:11"];
    assert_eq!(site.findings(&["--only", "unknown-directive"]), expected);
    site.run(&["--fix", "--unsafe-fixes", "--only", "unknown-directive"]);
    let mended = body.replace("WARNING", "CAUTION").replace("read:", "read\\:");
    assert_eq!(site.read("src/routes/a.mdx"), page("A", &mended));
    assert_eq!(found(&docusaurus("").with("docs/a.md", page("A", body)), "unknown-directive"), [""; 0]);
}

#[test]
fn an_unknown_language_is_an_error_where_the_build_stops_at_it() {
    let level = |site: &Site| site.json(&["--only", "unknown-fence-language"])["findings"][0]["severity"].clone();
    let content = page("A", "```klingon\nQapla\n```");
    let fumadocs = |options: &str| {
        Site::empty()
            .with("package.json", r#"{"dependencies": {"fumadocs-core": "^16.0.0", "fumadocs-mdx": "^13.0.0"}}"#)
            .with("source.config.ts", format!("import draw from 'remark-draw';\nexport const docs = defineDocs({{}});\nexport default {{ {options} }};"))
            .with("content/docs/a.mdx", &content)
    };
    assert_eq!(level(&fumadocs("")), "error");
    assert_eq!(level(&fumadocs("mdxOptions: { remarkPlugins: [draw] }")), "warning");
    assert_eq!(level(&fumadocs("").with(".docslint.toml", "[rules]\nunknown-fence-language = \"warning\"")), "warning");
    let rspress = Site::empty()
        .with("package.json", r#"{"dependencies": {"@rspress/core": "^2.0.0"}}"#)
        .with("rspress.config.ts", "export default {};");
    assert_eq!(level(&rspress.with("docs/a.md", &content)), "error");
    assert_eq!(level(&starlight().with("src/content/docs/a.md", &content)), "warning");
}
