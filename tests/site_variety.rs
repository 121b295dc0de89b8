//! Things that real sites do and that must not be reported, each beside the fault that still is.

mod common;

use common::{Site, docusaurus, page};

fn starlight(imports: &str, options: &str) -> Site {
    let config = format!(
        "import starlight from '@astrojs/starlight';{imports}\nexport default {{ {options} integrations: [starlight({{}})] }};"
    );
    Site::empty().with("astro.config.mjs", config)
}

fn mintlify(pages: &str) -> Site {
    Site::empty().with("docs.json", format!(r#"{{"theme": "mint", "navigation": {{"pages": [{pages}]}}}}"#))
}

/// Puts `good` and then `bad` in `file`, and expects one finding, on the line of `bad`.
#[track_caller]
fn only_the_fault(site: Site, file: &str, good: &str, bad: &str, rule: &str) {
    let site = site.with(file, page("A", &format!("{good}\n\n{bad}")));
    assert_eq!(site.findings(&[]), [format!("{rule} {file}:{}", 6 + good.lines().count())]);
}

/// The same where unread code may explain `doubted`, on whose last line there is a warning.
#[track_caller]
fn a_doubt_and_the_fault(site: Site, file: &str, doubted: &str, bad: &str, rule: &str) {
    let (site, line) = (site.with(file, page("A", &format!("{doubted}\n\n{bad}"))), 4 + doubted.lines().count());
    assert_eq!(
        site.verdicts(&[]),
        [format!("warning {rule} {file}:{line}"), format!("error {rule} {file}:{}", line + 2)]
    );
}

#[test]
fn docusaurus_paths_may_be_built_from_the_configs_folder() {
    let site =
        docusaurus("staticDirectories: [path.join(__dirname, 'assets')],", "path: path.resolve(__dirname, 'content')");
    only_the_fault(site.with("assets/a.png", ""), "content/a.md", "![a](/a.png)", "![b](/lost.png)", "missing-asset");
}

#[test]
fn sections_that_code_may_add_are_doubted_but_known_ones_are_not() {
    let (added, lost) = ("[a](/ios/start)", "[b](/docs/lost)");
    a_doubt_and_the_fault(
        docusaurus("plugins: [...ids.map(makePlugin)],", ""),
        "docs/a.md",
        added,
        lost,
        "broken-link",
    );
    let adds_routes = "plugins: [() => ({ contentLoaded: (a) => a.addRoute(route) })],";
    only_the_fault(docusaurus(adds_routes, ""), "docs/a.md", added, lost, "broken-link");
}

#[test]
fn future_v4_keeps_html_comments_before_docusaurus_3_10() {
    let with_version = |version: &str| {
        let manifest = format!(r#"{{"dependencies": {{"@docusaurus/core": "^{version}"}}}}"#);
        docusaurus("future: { v4: true },", "")
            .with("package.json", manifest)
            .with("docs/a.md", "<!-- a -->\n")
            .findings(&[])
    };
    assert_eq!((with_version("3.9.2"), with_version("3.10.0")), (vec![], vec!["mdx-syntax docs/a.md:1".to_owned()]));
}

#[test]
fn a_navbar_item_with_a_type_is_not_a_plain_link() {
    let navbar =
        "themeConfig: { navbar: { items: [{ type: 'custom-api', to: 'core' },\n{ to: 'lost' }, { to: 'docs/a' }] } },";
    assert_eq!(
        docusaurus(navbar, "").with("docs/a.md", "Text.\n").findings(&[]),
        ["broken-link docusaurus.config.js:2"]
    );
}

#[test]
fn old_snapshots_and_generated_pages_get_errors_only() {
    let faults = "Run the the tests.\n\n[a](/lost)\n";
    let site = docusaurus("", "")
        .with("versions.json", r#"["2.0", "1.0"]"#)
        .with("versioned_docs/version-2.0/a.md", faults)
        .with("versioned_docs/version-1.0/a.md", faults)
        .with("docs/a.md", format!("<!-- Auto-generated. Do not edit. -->\n\n{faults}"));
    assert_eq!(site.findings(&["--only", "repeated-word"]), ["repeated-word versioned_docs/version-2.0/a.md:1"]);
    assert_eq!(site.findings(&["--only", "broken-link"]).len(), 3);
    assert_eq!(site.json(&[])["summary"]["suppressed"], 2);
}

#[test]
fn starlight_follows_astros_locales_and_well_known_plugins() {
    let a = "src/content/docs/a.md";
    let with_b = |site: Site| site.with("src/content/docs/b.md", page("B", "## Setup :badge[New]"));
    let localized = starlight("", "i18n: { defaultLocale: 'en', locales: ['en', 'fr'] },");
    only_the_fault(with_b(localized), a, "[b](/fr/b/#setup)", "[c](/fr/lost/)", "broken-link");
    let relative = starlight("import links from 'astro-rehype-relative-markdown-links';", "");
    only_the_fault(with_b(relative), a, "[b](./b.md)", "[c](./lost.md)", "broken-link");
}

#[test]
fn underscore_folders_are_partials_only_in_old_astro_collections() {
    let site = || starlight("", "").with("src/content/docs/_parts/a.md", "Text.\n");
    assert_eq!(site().findings(&[]), ["missing-frontmatter src/content/docs/_parts/a.md:1"]);
    assert_eq!(site().with("src/content/config.ts", "").findings(&[]), [""; 0]);
}

#[test]
fn an_astro_redirect_is_dead_in_any_section() {
    let site = starlight("", "redirects: { '/a': '/shop/cart', '/b': '/guides/lost', '/c': '/lost' },");
    let report = site.with("src/content/docs/guides/a.md", page("A", "")).run(&["--format", "short"]).stdout;
    assert!(["`/guides/lost`", "`/lost`", "`/shop/cart`"].iter().all(|url| report.contains(url)), "{report}");
}

#[test]
fn a_directives_closing_line_ends_a_fence_inside_it() {
    let body = "<div>\n\n:::tip\n```sh\nrun\n:::\n\n</div>\n\n[a](/lost/)";
    assert_eq!(
        starlight("", "").with("src/content/docs/a.mdx", page("A", body)).findings(&[]),
        ["broken-link src/content/docs/a.mdx:14"]
    );
}

#[test]
fn mintlify_fills_in_variables_feeds_and_its_hosting_path() {
    let site = mintlify(r#""a", "b""#).with("b.mdx", page("B", "## About {{product}}"));
    let good = "[b](/b#about-acme) [feed](/b/rss.xml) <a href=\"/docs/b\">b</a> [v](/{{version}}/b)";
    only_the_fault(site, "a.mdx", good, "[c](/b#pricing)", "broken-anchor");
}

#[test]
fn a_catch_all_route_answers_only_if_it_lists_pages_of_its_own() {
    let with_route = |source: &str| {
        let site =
            Site::empty().with("next.config.mjs", "import nextra from 'nextra';\nexport default nextra({})({});");
        let site = site.with("app/demos/[...slug]/page.tsx", source).with("content/demos/a.mdx", "[b](/demos/b)\n");
        site.findings(&[]).len()
    };
    assert_eq!(with_route("export const generateStaticParams = listDemos;"), 0);
    assert_eq!(with_route("export const generateStaticParams = generateStaticParamsFor('slug');"), 1);
}

#[test]
fn a_fumadocs_schema_of_the_sites_own_replaces_the_default_keys() {
    let with_schema = |schema: &str| {
        Site::empty()
            .with("package.json", r#"{"dependencies": {"fumadocs-core": "16"}}"#)
            .with("source.config.ts", format!("export const docs = defineDocs({{ docs: {{ schema: {schema} }} }});"))
            .with("content/docs/a.mdx", "Text.\n")
            .findings(&[])
    };
    let both = ["missing-frontmatter content/docs/a.mdx:1"; 2];
    assert_eq!(with_schema("pageSchema.extend({ preview: z.string() })"), both);
    assert_eq!(with_schema("pageSchema.extend({ title: z.string().optional() })"), [""; 0]);
}

const PASSAGE: &str = "Open the dashboard of Acme and choose the project that you want to connect, then copy its key into the \
                       settings of your site and save them before you start the development server again.";

#[test]
fn text_that_is_parallel_on_purpose_is_no_duplicate() {
    let count = |first: &str, second: &str| {
        let site =
            Site::solidbase().with("src/routes/a.mdx", page("A", first)).with("src/routes/b.mdx", page("B", second));
        site.findings(&["--only", "duplicate-text"]).len()
    };
    assert_eq!(count(PASSAGE, PASSAGE), 1);
    assert_eq!(count(PASSAGE, &PASSAGE.replace("choose", "pick")), 1);
    assert_eq!(count(PASSAGE, &PASSAGE.replace("Acme", "Zenith")), 0, "another product");
    for parallel in [
        format!("## Install\n\n{PASSAGE}\n\n## Deploy"),
        format!("### `key`\n\n{PASSAGE}"),
        format!("- `key`: {PASSAGE}"),
    ] {
        assert_eq!(count(&parallel, &parallel), 0, "{parallel}");
    }
}

#[test]
fn an_open_fence_is_an_error_only_if_it_swallows_something() {
    let count = |body: &str| {
        Site::solidbase().with("src/routes/a.mdx", page("A", body)).findings(&["--only", "unclosed-fence"]).len()
    };
    assert_eq!(count("```js\nlet a\n\nlet b"), 0);
    assert_eq!(count("```js\nlet a\n\nNow run it."), 1);
    assert_eq!(count("```js\nlet a\n\nNow run it.\n\n```sh\nnode a\n```"), 1);
}

#[test]
fn markdown_that_a_component_renders_can_only_use_words_that_the_site_has() {
    let with_component = |source: &str| {
        let site =
            Site::empty().with("next.config.mjs", "import nextra from 'nextra';\nexport default nextra({})({});");
        let page = "import Overview from '../overview'\n\n<Overview />\n\n[a](#more-guides)\n\n[b](#lost-section)\n";
        site.with("overview.tsx", source).with("content/a.mdx", page).findings(&[])
    };
    assert_eq!(
        with_component("export default () => <MDXRemote source='## More guides' />"),
        ["broken-anchor content/a.mdx:7"]
    );
    assert_eq!(with_component("export default async () => <MDXRemote source={await fetch(url)} />"), [""; 0]);
}

#[test]
fn a_bare_import_may_start_at_the_base_url_of_tsconfig() {
    let site = docusaurus("", "")
        .with("tsconfig.json", r#"{"compilerOptions": {"baseUrl": "."}}"#)
        .with("parts/Row.jsx", "export default () => <b id='row' />;")
        .with(
            "docs/a.mdx",
            "import Row from 'parts/Row';\nimport Kite from 'kite';\n\n<Row />\n\n[a](#row)\n\n[b](#lost)\n",
        );
    assert_eq!(site.findings(&[]), ["broken-anchor docs/a.mdx:8"]);
}

#[test]
fn a_fumadocs_collection_may_reach_its_loader_under_another_name() {
    let config = "export const docs = defineDocs({});\nexport const news = defineCollections({ dir: 'content/news' });";
    let source = "import { docs, news as posts } from '@/.source';\nconst all = createMDXSource(posts);\n\
                  export const a = loader({ baseUrl: '/docs', source: docs.toFumadocsSource() });\n\
                  export const b = loader({ baseUrl: '/news', source: all });";
    let site = Site::empty()
        .with("package.json", r#"{"dependencies": {"fumadocs-core": "16"}}"#)
        .with("source.config.ts", config)
        .with("lib/source.ts", source);
    only_the_fault(site, "content/news/a.mdx", "[a](/news/a)", "[b](/news/lost)", "broken-link");
}

#[test]
fn a_plugin_that_gives_out_ids_excuses_only_what_the_page_sets_apart() {
    let ways = [
        "node.attributes.push({ name: 'id', value })",
        "node.properties.id = value",
        "node.data.hProperties = { id: value }",
        "node.value = `<a id=\"${value}\"></a>`",
    ];
    let with_plugin = |code: &str| {
        docusaurus("", "remarkPlugins: [require('./terms.js')]")
            .with("terms.js", format!("module.exports = () => (node) => {{ {code}; }};"))
    };
    let (good, bad) = ("`KITE_SIZE` is [the size](#KITE_SIZE).", "See [`KITE_AGE`](#KITE_AGE).");
    for code in ways {
        a_doubt_and_the_fault(with_plugin(code), "docs/a.md", good, bad, "broken-anchor");
    }
    only_the_fault(with_plugin("log(node.properties.id)"), "docs/a.md", "Text.", good, "broken-anchor");
}

#[test]
fn the_anchors_of_a_mintlify_page_that_leads_elsewhere_are_unknown() {
    let site = mintlify(r#""a", "plans""#).with("plans.mdx", "---\ntitle: Plans\nurl: https://kites.test/plans\n---\n");
    only_the_fault(site, "a.mdx", "[a](/plans#free)", "[b](/a#free)", "broken-anchor");
}

#[test]
fn an_ignored_static_twin_of_a_section_excuses_files_but_no_page() {
    let site = docusaurus("", "").with(".gitignore", "static/docs\n");
    a_doubt_and_the_fault(site, "docs/a.md", "<a href=\"/docs/a.txt\">a</a>", "[b](/docs/lost)", "broken-link");
}

#[test]
fn imports_count_between_tags_and_in_nested_live_fences() {
    let body = "````mdx-code-block\n<div>\n\n```mdx-code-block\nimport Pill from '@theme/Pill'\n\n<Pill />\n```\n\n</div>\n````";
    let site = docusaurus("", "").with("src/theme/Pill.js", "export default () => null;");
    only_the_fault(site, "docs/a.mdx", body, "<Chart />", "undefined-name");
}

#[test]
fn a_listed_docs_plugin_is_not_in_a_preset_too() {
    let config = "export default { presets: ['redocusaurus'], plugins: [['content-docs', { routeBasePath: '/' }]] };";
    let site = docusaurus("", "").with("docusaurus.config.js", config);
    only_the_fault(
        site.with("docs/kites/b.md", "B"),
        "docs/kites/a.md",
        "[a](/kites/b)",
        "[b](/kites/lost)",
        "broken-link",
    );
}

#[test]
fn an_early_snapshot_names_itself_in_its_sidebar() {
    let site = docusaurus("", "")
        .with("docs/a.md", "A")
        .with("versions.json", r#"["1.0"]"#)
        .with("versioned_docs/version-1.0/a.md", "A")
        .with("versioned_sidebars/version-1.0-sidebars.json", "{\"docs\": [\"version-1.0/a\",\n\"version-1.0/b\"]}");
    assert_eq!(site.findings(&[]), ["nav-missing-page versioned_sidebars/version-1.0-sidebars.json:2"]);
}

#[test]
fn an_uncompiled_plugin_may_respell_ids() {
    let site = docusaurus("", "remarkPlugins: [require('./plugins/dist')]");
    a_doubt_and_the_fault(site, "docs/a.md", "## Box kites\n\n[a](#Box-kites)", "[b](#Delta-kites)", "broken-anchor");
}

#[test]
fn an_api_viewer_has_ids_with_slashes() {
    let body = "import Api from '@theme/Api'\n\n<Api />\n\n[a](#tag/kites)";
    a_doubt_and_the_fault(docusaurus("themes: ['kite-api'],", ""), "docs/a.mdx", body, "[b](#kites)", "broken-anchor");
}

#[test]
fn a_partial_may_be_a_component_of_every_page() {
    let components = "import Wind from '@site/docs/_wind.mdx';\nexport default { Wind };";
    let site = docusaurus("", "").with("src/theme/MDXComponents.js", components).with("docs/_wind.mdx", "## Wind");
    let site = site.with("src/components/Gust.jsx", "export default () => <p id='gust' />;");
    only_the_fault(site, "docs/a.mdx", "<Wind />\n\n[a](#wind) [b](#gust)", "[b](#rain)", "broken-anchor");
}
