//! What docslint knows about each framework: URLs, anchors, editions, redirects and navigation.
//!
//! The fixtures keep their faults in a page named `faults`, and in the entries `removed` and `orphan`.
//! `solidbase`, the example site, has them scattered. Every other link has to pass.

mod common;

use common::{Site, page};

const FIXTURES: [&str; 11] = [
    "solidbase",
    "solidbase-numbered",
    "plain",
    "docusaurus",
    "starlight",
    "nextra",
    "fumadocs",
    "mintlify",
    "vitepress",
    "rspress",
    "vocs",
];
const NONE: [&str; 0] = [];
const NAV_RULES: &str = "invalid-nav,nav-missing-page,nav-unlisted-page,nav-duplicate-entry";
const PASSAGE: &str = "A crane lifts each box from the deck, turns towards the quay, and lowers it onto a waiting \
    truck, whose driver then takes it to the yard where it stays until customs have cleared the papers.";

fn edited(site: Site, path: &str, old: &str, new: &str) -> Site {
    let text = site.read(path);
    assert!(text.contains(old), "{path} lacks {old}");
    site.with(path, text.replacen(old, new, 1))
}

/// A list with one link a line.
fn links(urls: &[&str]) -> String {
    page("Links", &urls.iter().map(|url| format!("- [A target]({url})")).collect::<Vec<_>>().join("\n"))
}

#[test]
fn each_fixture_has_its_known_faults_and_routes() {
    for name in FIXTURES {
        let site = Site::fixture(name);
        insta::with_settings!({
            snapshot_path => "snapshots/frameworks", prepend_module_to_snapshot => false, omit_expression => true
        }, {
            insta::assert_snapshot!(format!("{name}-findings"), site.run(&["--format", "short"]).stdout);
            insta::assert_snapshot!(format!("{name}-routes"), site.run(&["routes"]).stdout);
        });
    }
}

#[test]
fn fixing_a_fixture_removes_findings_and_adds_none() {
    let faults = |site: &Site| -> Vec<String> {
        site.findings(&[]).iter().map(|finding| finding.split(':').next().unwrap().to_owned()).collect()
    };
    for name in FIXTURES {
        let site = Site::fixture(name);
        let before = faults(&site);
        site.run(&["--fix", "--unsafe-fixes"]);
        let after = faults(&site);
        assert!(after.len() < before.len() && after.iter().all(|fault| before.contains(fault)), "{name}: {after:?}");
        assert_eq!(site.json(&[])["summary"]["fixable"], 0, "{name}");
    }
}

#[test]
fn a_link_to_a_file_is_broken_if_the_file_has_no_such_url() {
    let cases = [
        ("docusaurus", "docs/links.md", "./plans.md"),
        ("docusaurus", "docs/links.md", "./_requirements.mdx"),
        ("docusaurus", "docs/links.md", "../blog/2025-03-04-launch.md"),
        ("starlight", "src/content/docs/links.md", "./guides/pruning.md"),
        ("nextra", "content/links.mdx", "../snippets/keys.mdx"),
    ];
    for (name, page, url) in cases {
        let site = Site::fixture(name).with(page, links(&[url]));
        assert_eq!(site.findings(&["--only", "broken-link", page]), [format!("broken-link {page}:5")], "{url}");
    }
}

#[test]
fn sites_are_found_from_the_root_of_a_monorepo() {
    let (repository, mut expected) = (Site::empty(), Vec::new());
    repository.git(&["init"]);
    for name in FIXTURES.into_iter().filter(|name| *name != "plain") {
        let site = Site::fixture(name);
        site.files().iter().for_each(|(path, bytes)| repository.write(&format!("apps/{name}/{path}"), bytes));
        let own: Vec<String> =
            site.findings(&[]).iter().map(|finding| finding.replacen(' ', &format!(" apps/{name}/"), 1)).collect();
        assert_eq!(repository.findings(&[&format!("apps/{name}")]), own);
        expected.extend(own);
    }
    let mut found = repository.findings(&[]);
    found.sort();
    expected.sort();
    assert_eq!(found, expected);
}

#[test]
fn a_computed_setting_fails_no_link_until_its_key_is_set() {
    struct Case {
        site: Site,
        page: &'static str,
        /// A link that works, and one that does not.
        urls: [&'static str; 2],
        key: &'static str,
        value: &'static str,
    }
    let docusaurus = |old, new| edited(Site::fixture("docusaurus"), "docusaurus.config.js", old, new);
    let cases = [
        Case {
            site: docusaurus(r#"baseUrl: "/""#, "baseUrl: findBase()"),
            page: "docs/02-guides/links.md",
            urls: ["/harbor/docs/intro", "/dock/docs/intro"],
            key: "url",
            value: "https://example.org/harbor",
        },
        Case {
            site: edited(
                Site::fixture("starlight"),
                "astro.config.mjs",
                "  redirects",
                "  base: findBase(), redirects",
            ),
            page: "src/content/docs/reference/links.md",
            urls: ["/orchard/cli/", "/garden/cli/"],
            key: "url",
            value: "https://example.org/orchard",
        },
        Case {
            site: edited(Site::fixture("fumadocs"), "lib/source.ts", r#""/docs""#, "findBase()"),
            page: "content/docs/queues/links.mdx",
            urls: ["/manual/install", "/manual/nowhere"],
            key: "base",
            value: "/manual",
        },
    ];
    for Case { site, page, urls, key, value } in cases {
        site.write(page, links(&urls));
        let run = site.run(&[page]);
        assert_eq!(run.status, 0, "{}", run.stdout);
        assert!(run.stdout.contains(&format!("`site.{key}`")), "{}", run.stdout);

        site.write(".docslint.toml", format!("[site]\n{key} = \"{value}\"\n"));
        assert_eq!(site.findings(&[page]), [format!("broken-link {page}:6")]);
    }
}

#[test]
fn a_dynamic_route_leaves_only_the_links_that_fit_it_unchecked() {
    let cases = [
        ("solidbase", "src/routes/shop/[...path].tsx", "src/routes/reference/links.mdx", "/shop/a/b", "/shops"),
        ("solidbase", "src/routes/users/[id].tsx", "src/routes/reference/links.mdx", "/users/7", "/users/7/posts"),
        ("starlight", "src/pages/tags/[tag].astro", "src/content/docs/links.md", "/tags/pear/", "/tag/pear/"),
        ("nextra", "app/shop/[...path]/page.tsx", "content/links.mdx", "/shop/a/b", "/docs/shop"),
        ("fumadocs", "app/blog/[slug]/page.tsx", "content/docs/links.mdx", "/blog/news", "/docs/news"),
    ];
    for (name, route, page, fitting, other) in cases {
        let site = Site::fixture(name).with(route, "").with(page, links(&[fitting, other]));
        assert_eq!(site.findings(&["--only", "broken-link", page]), [format!("broken-link {page}:6")], "{route}");
        assert_eq!(site.json(&[page])["summary"]["links_unchecked"], 1, "{route}");
    }
}

#[test]
fn many_links_under_an_empty_prefix_are_one_finding_that_init_settles() {
    let urls = ["/api/open", "/api/close", "/api/read", "/api/write", "/api/seek", "/stray/page"];
    let site = Site::solidbase().with("src/routes/index.mdx", links(&urls));
    let report = site.json(&[]);
    assert_eq!(report["findings"][0]["message"], "5 links point under `/api`, which has no pages");
    assert_eq!(report["findings"][0]["related"].as_array().unwrap().len(), 4);
    assert_eq!(report["summary"]["errors"], 2);

    assert_eq!(site.run(&["init"]).status, 0);
    assert!(site.read(".docslint.toml").contains("\ngenerated = [\"/api/**\"]\n"));
    assert_eq!(site.findings(&[]), ["broken-link src/routes/index.mdx:10"]);
    assert_eq!(site.json(&[])["summary"]["links_unchecked"], 5);
}

#[test]
fn init_never_excuses_a_few_stray_links() {
    for urls in [&["/api/open"][..], &["/api/a", "/api/b", "/api/c", "/api/d"], &["/api/open"; 6]] {
        let site = Site::solidbase().with("src/routes/index.mdx", links(urls));
        assert_eq!(site.run(&["init"]).status, 0);
        assert_eq!(site.findings(&[]).len(), urls.len(), "{urls:?}");
    }
}

/// A fixture, a page in its main edition, and the same page in another.
const TRANSLATIONS: [(&str, &str, &str); 4] = [
    ("solidbase", "src/routes/index.mdx", "src/routes/pt-br/index.mdx"),
    ("docusaurus", "docs/intro.md", "i18n/fr/docusaurus-plugin-content-docs/current/intro.md"),
    ("starlight", "src/content/docs/guides/first-steps.mdx", "src/content/docs/de/guides/first-steps.mdx"),
    ("mintlify", "index.mdx", "es/index.mdx"),
];

#[test]
fn rules_about_english_are_off_in_other_locales() {
    let text = page("Slips", "You will recieve the the token [here](https://example.org).");
    for (name, english, translated) in TRANSLATIONS {
        let site = Site::fixture(name).with(english, &text).with(translated, &text);
        let expected = ["misspelling", "repeated-word", "vague-link-text"].map(|rule| format!("{rule} {english}:5"));
        assert_eq!(
            site.findings(&["--only", "misspelling,repeated-word,vague-link-text", english, translated]),
            expected
        );
    }
}

#[test]
fn translations_and_versions_are_not_duplicates() {
    let text = format!("---\ntitle: Cranes\ndescription: How boxes move\n---\n\n{PASSAGE}\n");
    let only = ["--only", "duplicate-text,duplicate-metadata"];
    let version = ("docusaurus", "docs/intro.md", "versioned_docs/version-1.0/intro.md");
    for (name, main, other) in TRANSLATIONS.into_iter().chain([version]) {
        let site = Site::fixture(name).with(main, &text).with(other, &text);
        assert_eq!(site.findings(&only), NONE, "{other}");

        // A real copy is reported in the main edition alone, though the other has it too.
        let site = site.with(&main.replace(".md", "-copy.md"), &text).with(&other.replace(".md", "-copy.md"), &text);
        let findings = site.findings(&only);
        assert_eq!(findings.len(), 3, "{findings:?}");
        assert!(findings.iter().all(|finding| finding.contains(&format!(" {}", main.split('.').next().unwrap()))));
    }
}

#[test]
fn imports_follow_the_aliases_in_tsconfig() {
    let body = "import Note from \"@parts/note.mdx\";\nimport Chart from \"~/chart\";\nimport Gone from \"~/gone\";\n\
        import { Tabs } from \"@kobalte/solidbase/client\";\n\n<Note />\n\nSee the [warranty](#warranty).";
    let paths = r#"{ "compilerOptions": { "baseUrl": ".", "paths": { "~/*": ["src/*"], "@parts/*": ["parts/*"] } } }"#;
    let commented = format!("// Comments are allowed here.\n{paths}");
    let configs = [
        vec![("tsconfig.json", commented.as_str())],
        vec![("jsconfig.json", paths)],
        vec![("tsconfig.json", r#"{ "extends": "./tsconfig.base.json" }"#), ("tsconfig.base.json", paths)],
    ];
    for files in configs {
        let site = Site::solidbase()
            .with("src/routes/index.mdx", page("Home", body))
            .with("src/chart/index.tsx", "")
            .with("parts/note.mdx", "## Warranty\n");
        files.iter().for_each(|(path, text)| site.write(path, text));
        assert_eq!(site.findings(&[]), ["broken-import src/routes/index.mdx:7"], "{files:?}");
    }
}

#[test]
fn navigation_is_mended_in_the_style_of_its_file() {
    // A fixture, its navigation file, and a part of that file before and after the fixes.
    let cases = [
        ("solidbase", "src/routes/guides/data.json", r#""deploying.mdx"]"#, r#""deploying.mdx", "caching.mdx"]"#),
        ("docusaurus", "sidebars.js", r#"    "removed","#, r#"    "orphan","#),
        ("starlight", "astro.config.mjs", r#"{ slug: "guides/removed" }"#, r#""guides/pruning""#),
        ("nextra", "content/_meta.js", "  removed: \"Removed\",\n", ""),
        ("fumadocs", "content/docs/meta.json", r#""removed""#, r#""orphan""#),
        ("mintlify", "docs.json", r#""removed""#, r#""orphan""#),
    ];
    for (name, file, old, new) in cases {
        let site = Site::fixture(name);
        let expected = site.read(file).replace(old, new);
        site.run(&["--fix", "--unsafe-fixes", "--only", NAV_RULES]);
        assert_eq!(site.read(file), expected);
        assert_eq!(site.findings(&["--only", NAV_RULES]), NONE, "{name}");
    }
}

#[test]
fn a_mistyped_or_doubled_entry_is_put_right_in_each_format() {
    let cases = [
        ("solidbase", "src/routes/data.json", r#""getting-started.mdx""#, "getting-started"),
        ("docusaurus", "sidebars.js", r#""faults""#, "faults"),
        ("docusaurus", "versioned_sidebars/version-1.0-sidebars.json", r#""intro""#, "intro"),
        ("starlight", "astro.config.mjs", r#""guides/first-steps""#, "first-steps"),
        ("nextra", "content/guides/_meta.js", r#"install: "Install""#, "install"),
        ("fumadocs", "content/docs/meta.json", r#""faults""#, "faults"),
        ("mintlify", "api-group.json", r#""api/accounts""#, "accounts"),
    ];
    let fix = ["--fix", "--unsafe-fixes", "--only", NAV_RULES];
    for (name, file, entry, stem) in cases {
        let mut site = Site::fixture(name);
        site.run(&fix);
        let sound = site.read(file);
        // A merge doubles an entry along with its line, if it has one to itself.
        let line = sound.lines().find(|line| line.trim() == format!("{entry},"));
        let doubled =
            line.map_or(format!("{entry}, {entry}"), |line| format!("{entry},\n{}", line.trim_end_matches(',')));
        for faulty in [entry.replace(stem, &format!("{stem}x")), doubled] {
            site = edited(site, file, entry, &faulty);
            site.run(&fix);
            assert_eq!(site.read(file), sound, "{name}: {faulty}");
        }
    }
}

#[test]
fn the_redirect_files_of_hosts_are_read() {
    let netlify =
        |from: &str, to: &str, status| format!("[[redirects]]\nfrom = \"{from}\"\nto = \"{to}\"\nstatus = {status}\n");
    let files = [
        ("public/_redirects", "/old /new 301\n/v1/* /:splat 301\n/trial /new 302\n/dead /gone 301\n".to_owned(), 4),
        (
            "netlify.toml",
            [("/old", "/new", 301), ("/v1/*", "/:splat", 301), ("/trial", "/new", 302), ("/dead", "/gone", 301)]
                .map(|(from, to, status)| netlify(from, to, status))
                .concat(),
            15,
        ),
        (
            "vercel.json",
            r#"{ "redirects": [
                { "source": "/old", "destination": "/new", "permanent": true },
                { "source": "/v1/:path*", "destination": "/:path*", "permanent": true },
                { "source": "/trial", "destination": "/new", "permanent": false },
                { "source": "/dead", "destination": "/gone", "permanent": true }
            ] }"#
                .to_owned(),
            5,
        ),
    ];
    for (file, redirects, dead_line) in files {
        let site = Site::solidbase()
            .with(file, redirects)
            .with("src/routes/new.mdx", page("New", "## Part"))
            .with("src/routes/index.mdx", links(&["/old#part", "/v1/new", "/trial", "/dead"]));
        assert_eq!(
            site.findings(&["--only", "broken-link,broken-redirect"]),
            [format!("broken-redirect {file}:{dead_line}")]
        );
        // A temporary redirect may lead elsewhere tomorrow, so its fix is not safe.
        site.run(&["--fix"]);
        assert_eq!(site.read("src/routes/index.mdx"), links(&["/new#part", "/new", "/trial", "/dead"]), "{file}");
    }
}

#[test]
fn plain_links_start_at_the_repository_and_may_leave_it_for_its_other_tabs() {
    let site =
        Site::empty().with("README.md", links(&["/docs/a.md", "../../pulls", "/a.md"])).with("docs/a.md", "# A\n");
    site.git(&["init"]);
    assert_eq!(site.findings(&[]), ["broken-link README.md:7"]);
}

#[test]
fn a_yaml_list_is_mended_and_keeps_its_comments() {
    let site = Site::fixture("fumadocs")
        .with("content/docs/(basics)/meta.yaml", "# Keep this short.\npages:\n  - gone\n  - install # first\n")
        .with("content/docs/(basics)/upgrade.mdx", page("Upgrade", ""));
    site.run(&["--fix", "--unsafe-fixes", "--only", NAV_RULES]);
    assert_eq!(
        site.read("content/docs/(basics)/meta.yaml"),
        "# Keep this short.\npages:\n  - install # first\n  - upgrade\n"
    );
}
