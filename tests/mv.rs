//! `docslint mv`: links, imports and safety. Navigation and redirects are in `mv_tables.rs`.

mod common;

use common::{Site, page};

const NONE: [&str; 0] = [];

/// Moves in a site without faults, which must still have none. Returns what was printed.
fn mv(site: &Site, from: &str, to: &str) -> String {
    assert_eq!(site.faults(), NONE);
    let run = site.run(&["mv", from, to]);
    assert_eq!(run.status, 0, "{}", run.stderr);
    assert_eq!(site.faults(), NONE);
    assert!(!site.path(from).exists() && site.path(to).exists());
    run.stdout
}

fn refusal(site: &Site, from: &str, to: &str) -> String {
    let before = site.files();
    let run = site.run(&["mv", from, to]);
    assert_eq!(run.status, 2, "{}", run.stdout);
    assert_eq!(site.files(), before);
    run.stderr
}

fn solid(home: &str) -> Site {
    Site::solidbase()
        .with("src/routes/home.mdx", page("Home", home))
        .with("src/routes/guide/a.mdx", page("A", "## Top"))
}

fn docusaurus() -> Site {
    Site::empty()
        .with("docusaurus.config.js", "export default { url: 'https://example.org', presets: [['classic', {}]] };")
}

fn starlight(options: &str) -> Site {
    let config = format!(
        "import starlight from '@astrojs/starlight';\n\
         export default {{ redirects: {{}}, integrations: [starlight({{ {options} }})] }};\n"
    );
    Site::empty().with("astro.config.mjs", config)
}

#[test]
fn each_link_keeps_its_style_query_and_anchor() {
    let body = |at: &str| {
        format!(
            "[One](/{at}) [two](/{at}/#top) [three](./{at}?tab=1#top \"Title\") [four]({at}) [five][five]\n\
             <a href=\"/{at}#top\">six</a> <Card href='/{at}' /> [seven](</{at}>)\n\n[five]: /{at}"
        )
    };
    for (from, to, url) in [("guide/a.mdx", "how/to/b.mdx", "how/to/b"), ("guide", "how", "how/a")] {
        let site = solid(&body("guide/a")).with("src/Card.tsx", "");
        mv(&site, &format!("src/routes/{from}"), &format!("src/routes/{to}"));
        assert_eq!(site.read("src/routes/home.mdx"), page("Home", &body(url)));
        assert!(!site.path("src/routes/guide").exists());
    }
}

#[test]
fn links_to_source_files_stay_links_to_source_files() {
    let body =
        |at: &str| format!("[A](./{at}.md#top) [B]({at}.md) [C](/{at}.md) [D](@site/docs/{at}.md) [E](/docs/{at})");
    let site =
        docusaurus().with("docs/home.md", page("Home", &body("guide/a"))).with("docs/guide/a.md", page("A", "Text."));
    mv(&site, "docs/guide", "docs/how");
    assert_eq!(site.read("docs/home.md"), page("Home", &body("how/a")));
}

#[test]
fn a_moved_page_keeps_its_own_links_images_and_imports() {
    let body = |up: &str, here: &str| {
        format!(
            "import Box from '{up}src/Box';\nimport Part from '{here}_part.mdx';\nimport Same from '@site/src/Box';\n\n\
             [B]({here}b.mdx#top) [by URL]({here}b) [own](#own) ![Logo]({here}logo.png)\n\n## Own\n\n<Part />"
        )
    };
    let site = docusaurus()
        .with("docs/a.mdx", page("A", &body("../", "./")))
        .with("docs/b.mdx", page("B", "Text."))
        .with("docs/_part.mdx", "Shared.\n")
        .with("docs/logo.png", "")
        .with("src/Box.tsx", "");
    mv(&site, "docs/a.mdx", "docs/deep/er/a.mdx");
    assert_eq!(site.read("docs/deep/er/a.mdx"), page("A", &body("../../../", "../../")));
}

#[test]
fn links_within_a_moved_folder_and_imports_from_it() {
    let inner = page("A", "[B](./b.mdx) ![Logo](logo.png)");
    let site = docusaurus()
        .with("docs/guide/a.mdx", &inner)
        .with("docs/guide/b.mdx", page("B", "Text."))
        .with("docs/guide/logo.png", "")
        .with("docs/guide/_part.mdx", "Shared.\n")
        .with("docs/home.mdx", page("Home", "import P from '@site/docs/guide/_part.mdx';\n\n![Logo](guide/logo.png)"));
    mv(&site, "docs/guide", "docs/how/to");
    assert_eq!(site.read("docs/how/to/a.mdx"), inner);
    let expected = page("Home", "import P from '@site/docs/how/to/_part.mdx';\n\n![Logo](how/to/logo.png)");
    assert_eq!(site.read("docs/home.mdx"), expected);
}

#[test]
fn a_plain_folder_keeps_its_encodings_and_escapes_new_names() {
    let text = |link: &str| format!("\u{feff}# Home\r\n\r\nCafé [A]({link}#a)\r\n");
    let site = Site::empty().with("README.md", text("docs/a.md")).with("docs/a.md", "# A\n\n[Home](../README.md)\n");
    mv(&site, "docs/a.md", "my notes.md");
    assert_eq!(site.read("README.md"), text("my%20notes.md"));
    assert_eq!(site.read("my notes.md"), "# A\n\n[Home](./README.md)\n");
}

#[test]
fn a_link_to_the_markdown_export_of_a_page_follows_it() {
    let config = r#"{"theme": "mint", "navigation": {"pages": ["home", "a"]}}"#;
    let site = Site::empty().with("docs.json", config).with("a.mdx", page("A", "Text."));
    site.write("home.mdx", page("Home", "[As text](/a.md)"));
    mv(&site, "a.mdx", "b.mdx");
    assert_eq!(site.read("home.mdx"), page("Home", "[As text](/b.md)"));
}

#[test]
fn translations_that_fall_back_follow_and_the_others_are_listed() {
    let at = |path: &str| format!("src/content/docs/{path}");
    let site =
        starlight("defaultLocale: 'en', locales: { en: { lang: 'en' }, fr: { lang: 'fr' }, de: { lang: 'de' } }")
            .with(&at("en/old/a.mdx"), page("A", "Text."))
            .with(&at("fr/old/a.mdx"), page("A", "Texte."))
            .with(&at("fr/home.mdx"), page("Accueil", "[A](/fr/old/a/)"))
            .with(&at("de/home.mdx"), page("Start", "[A](/de/old/a/) [auch](../old/a/)"));
    let printed = mv(&site, &at("en/old"), &at("en/new"));
    assert_eq!(site.read(&at("de/home.mdx")), page("Start", "[A](/de/new/a/) [auch](../new/a/)"));
    assert!(printed.contains("fr/old/a.mdx:1:1: `fr` has 1 translation at the old path"), "{printed}");

    site.write(&at("fr/more.mdx"), page("Plus", "[A](/fr/new/a/)"));
    mv(&site, &at("fr/old"), &at("fr/new"));
    assert_eq!(site.read(&at("fr/home.mdx")), page("Accueil", "[A](/fr/new/a/)"));
    assert_eq!(site.read(&at("fr/more.mdx")), page("Plus", "[A](/fr/new/a/)"));
    let config = site.read("astro.config.mjs");
    for locale in ["en", "fr", "de"] {
        assert!(config.replace('"', "'").contains(&format!("'/{locale}/old/a': '/{locale}/new/a/'")), "{config}");
    }
}

#[test]
fn a_destination_folder_takes_the_page_under_its_name() {
    let site = solid("[A](/guide/a)");
    mv(&site, "src/routes/guide/a.mdx", "src/routes/new/");
    mv(&site, "src/routes/new/a.mdx", "src/routes");
    assert_eq!(site.read("src/routes/home.mdx"), page("Home", "[A](/a)"));
}

#[test]
fn diff_shows_the_changes_and_writes_nothing() {
    let site = solid("[A](/guide/a)");
    let before = site.files();
    let run = site.run(&["mv", "--diff", "src/routes/guide", "src/routes/how"]);
    assert_eq!(run.status, 0);
    assert!(run.stdout.contains("-[A](/guide/a)\n+[A](/how/a)\n"), "{}", run.stdout);
    assert!(run.stderr.starts_with("Would move src/routes/guide to src/routes/how, rewrite 1 file"), "{}", run.stderr);
    assert_eq!(site.files(), before);
}

#[test]
fn impossible_moves_change_nothing() {
    let site = solid("[A](/guide/a)").with(".gitignore", "built\n").with("src/routes/other/guide/b.mdx", page("B", ""));
    for (from, to, reason) in [
        ("guide/a.mdx", "home.mdx", "never overwrites"),
        ("guide", "other", "never overwrites"),
        ("guide", "guide/inner", "into itself"),
        ("guide/a.mdx", "home.mdx/a.mdx", "in the way"),
        ("guide/a.mdx", "b", "no name for a page"),
        ("guide/a.mdx", "built/a.mdx", "git ignores"),
        ("guide/a.mdx", "../../../a.mdx", "outside"),
        ("absent.mdx", "b.mdx", "no file or folder"),
    ] {
        let message = refusal(&site, &format!("src/routes/{from}"), &format!("src/routes/{to}"));
        assert!(message.contains(reason), "{from} to {to}: {message}");
    }
}

#[test]
fn a_move_that_adds_an_error_is_refused() {
    let site = solid("[A](/guide/a)");
    assert!(refusal(&site, "src/routes/guide/a.mdx", "src/routes/home/index.mdx").contains("this move would add"));
    assert!(refusal(&site, "src/routes/guide/a.mdx", "src/a.mdx").contains("no page at `/guide/a`"));
}

#[test]
fn errors_that_were_there_before_do_not_stop_a_move() {
    let site = solid("[A](/guide/a) [gone](/guide/a#gone)").with("src/routes/guide/b.mdx", page("B", "[C](./c)"));
    let run = site.run(&["mv", "src/routes/guide", "src/routes/handbook"]);
    assert_eq!(run.status, 0, "{}", run.stderr);
    assert_eq!(site.findings(&[]), ["broken-link src/routes/handbook/b.mdx:5", "broken-anchor src/routes/home.mdx:5"]);
}

#[test]
fn a_read_only_file_stops_the_move_before_any_write() {
    let site = solid("[A](/guide/a)").with("src/routes/z.mdx", page("Z", "[A](/guide/a)"));
    let mut permissions = site.path("src/routes/z.mdx").metadata().unwrap().permissions();
    permissions.set_readonly(true);
    std::fs::set_permissions(site.path("src/routes/z.mdx"), permissions).unwrap();
    assert!(refusal(&site, "src/routes/guide", "src/routes/how").contains("read-only"));
}

#[test]
fn a_failure_after_the_rewrites_undoes_them() {
    let site = solid("[A](/guide/a)");
    // No file system takes a name this long, which shows only when the page is moved, last of all.
    let message = refusal(&site, "src/routes/guide/a.mdx", &format!("src/routes/new/{}.mdx", "n".repeat(300)));
    assert!(message.contains("cannot move"), "{message}");
    assert!(!site.path("src/routes/new").exists());
}

#[test]
fn what_was_not_rewritten_is_listed() {
    let site = solid("```sh\ncurl /guide/a\ncurl /guide/ab\n```")
        .with("src/Nav.tsx", "import A from './routes/guide/a.mdx';\nconst url = '/guide/a';\n")
        .with("src/routes/broken.mdx", page("Broken", "[A](./guide/a) <b>"));
    let run = site.run(&["mv", "src/routes/guide", "src/routes/how"]);
    let expected = "Moved src/routes/guide to src/routes/how, rewrote 0 files.
The site has no redirect file, so links from other sites to the old URLs will break.
Not rewritten:
  src/Nav.tsx:1:16: `./routes/guide/a.mdx` will no longer name its file
  src/Nav.tsx:2:14: `/guide/a` is not a link that docslint follows
  src/routes/broken.mdx:1:1: this page could not be parsed, so its links and imports are as they were
  src/routes/home.mdx:6:6: `/guide/a` is not a link that docslint follows
";
    assert_eq!(run.stdout, expected, "{}", run.stderr);
}
