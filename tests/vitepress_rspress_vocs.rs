//! VitePress, Rspress and Vocs beyond their fixtures: other settings and versions, and moves.

mod common;

use common::Site;

const NONE: [&str; 0] = [];
const LINK_RULES: [&str; 2] = ["--only", "broken-link,broken-anchor,missing-asset,broken-import,nav-missing-page"];

fn vitepress(version: &str, config: &str) -> Site {
    Site::empty()
        .with("package.json", format!(r#"{{"devDependencies": {{"vitepress": "{version}"}}}}"#))
        .with(".vitepress/config.ts", format!("export default {{ {config} }}"))
}

fn rspress(imports: &str, config: &str) -> Site {
    Site::empty().with("rspress.config.ts", format!("{imports}\nexport default {{ {config} }}"))
}

/// Moves, and checks that as many links are at fault as before.
fn moved(site: Site, from: &str, to: &str) -> Site {
    let before = site.findings(&LINK_RULES).len();
    let run = site.run(&["mv", from, to]);
    assert_eq!(run.status, 0, "{}{}", run.stdout, run.stderr);
    assert_eq!(site.findings(&LINK_RULES).len(), before, "{:?}", site.findings(&LINK_RULES));
    site
}

#[track_caller]
fn assert_holds(site: &Site, path: &str, part: &str) {
    assert!(site.read(path).contains(part), "{path} lacks {part}:\n{}", site.read(path));
}

#[test]
fn vitepress_2_slugs_the_anchors_of_links_and_has_more_containers() {
    let page = "# A\n\n## maxFee\n\n[a](#maxFee)\n\n::: note\nText.\n:::\n";
    assert_eq!(vitepress("^2.0.0-alpha.19", "").with("a.md", page).findings(&[]), NONE);
    assert_eq!(
        vitepress("^1.6.4", "").with("a.md", page).findings(&[]),
        ["broken-anchor a.md:5", "unknown-directive a.md:7"]
    );
}

#[test]
fn vitepress_2_starts_included_links_at_their_file() {
    let site = |version| {
        vitepress(version, "srcExclude: ['parts']")
            .with("a.md", "# A\n\n<!--@include: @/parts/p.md#x{1,2}-->\n")
            .with("guide/b.md", "# B\n")
            .with("parts/p.md", "<!-- #region x -->\n[b](../guide/b.md)\n<!-- #endregion x -->\n")
            .with("deep/er/c.md", "# C\n\n<!--@include: @/parts/q.md-->\n")
            .with("parts/q.md", "[b](../guide/b.md)\n")
    };
    assert_eq!(site("^2.0.0").findings(&LINK_RULES), NONE);
    assert_eq!(site("^1.6.4").findings(&LINK_RULES), ["broken-link parts/q.md:1"]);
}

#[test]
fn vitepress_tells_a_page_from_a_folder_only_while_its_own_check_does() {
    let site = |config| vitepress("^1", config).with("a.md", "# A\n\n[b](/b)\n").with("b/index.md", "# B\n");
    assert_eq!(site("").findings(&[]), ["broken-link a.md:3"]);
    assert_eq!(site("ignoreDeadLinks: true").findings(&[]), NONE);
}

#[test]
fn samples_of_includes_name_no_files() {
    let page = "# A\n\n```md\n<!--@include: ./gone.md-->\n<<< @/gone.js\n```\n\n`<!--@include: ./gone.md-->`\n\n\
        <!--\n<<< @/gone.js\n-->\n\n<<< ./gone file.js{2 ts} [Title]\n";
    let site = vitepress("^1", "").with("a.md", page);
    assert_eq!(site.findings(&LINK_RULES), ["broken-import a.md:14"]);
    assert_eq!(site.with("gone file.js", "").findings(&LINK_RULES), NONE);
}

#[test]
fn ids_that_code_of_a_vitepress_site_makes_are_no_errors() {
    let site = vitepress("^1", "markdown: { anchor: { slugify } }")
        .with("a.md", "# A\n\n## Big Kite\n\n[a](#Big-Kite) [b](/app#step-2)\n\n[c](#small-kite)\n")
        .with(
            ".vitepress/theme/index.ts",
            "export default { enhanceApp: ({ app }) => app.component('Playground', {}) };",
        )
        .with("app.md", "<Playground />\n");
    assert_eq!(site.verdicts(&[]), ["warning broken-anchor a.md:5", "error broken-anchor a.md:7"]);
    assert_eq!(site.json(&[])["summary"]["links_unchecked"], 1);
}

#[test]
fn a_function_in_rewrites_gives_no_error() {
    let site = vitepress("^1", "rewrites: (id) => id.replace('en/', '')")
        .with("en/a.md", "# A\n\n[b](/guide/b)\n")
        .with("en/guide/b.md", "# B\n");
    assert_eq!(site.json(&[])["summary"]["errors"], 0);
}

#[test]
fn a_vitepress_move_rewrites_links_menus_includes_and_imports() {
    let site = moved(Site::fixture("vitepress"), "docs/guide/flying.md", "docs/guide/air/soaring.md");
    assert_holds(&site, ".vitepress/config.ts", "link: 'air/soaring#wind-speed'");
    assert_holds(&site, "docs/index.md", "link: /guide/air/soaring");
    assert_holds(&site, "docs/guide/index.md", "(air/soaring.md#_3-steps)");
    assert_holds(&site, "docs/guide/index.md", "(/guide/air/soaring.html#short)");
    assert_holds(&site, "docs/guide/air/soaring.md", "from '../Gauge.vue'");
    assert_holds(&site, "docs/guide/air/soaring.md", "<!--@include: ../../parts/safety.md-->");
    let site = moved(site, "docs/snippets", "docs/code");
    assert_holds(&site, "docs/guide/air/soaring.md", "<<< @/code/launch.js#setup{1} [launch.js]");
}

#[test]
fn a_page_that_becomes_an_index_gets_its_slash() {
    let site = vitepress("^1", "").with("a.md", "# A\n\n[b](/b) [b](./b#b)\n").with("b.md", "# B\n");
    assert_holds(&moved(site, "b.md", "b/index.md"), "a.md", "[b](/b/) [b](./b/#b)");
}

#[test]
fn an_rspress_move_keeps_the_form_of_entries() {
    let site =
        Site::fixture("rspress").with("docs/v2/en/more/_meta.json", "[\"a\"]\n").with("docs/v2/en/more/a.md", "# A\n");
    let site = moved(site, "docs/v2/en/guide/gear", "docs/v2/en/more/kit");
    assert_holds(&site, "docs/v2/en/more/_meta.json", r#"{ "type": "dir", "name": "kit", "label": "Gear" }"#);
    assert_holds(&site, "docs/v2/en/index.md", "link: /more/kit/reel");
    let site = moved(site, "docs/v2/en/guide/flying.mdx", "docs/v2/en/guide/gliding.mdx");
    assert_holds(&site, "docs/v2/en/guide/_meta.json", r#""name": "gliding.mdx""#);
    assert_holds(&site, "docs/v2/en/guide/_meta.json", "/guide/gliding#windspeed");
    assert_holds(&site, "docs/v2/fr/guide/flying.mdx", "(/en/guide/gliding#short)");
}

#[test]
fn an_rspress_redirect_matches_any_part_of_a_url() {
    let site = rspress(
        "import { pluginClientRedirects } from '@rspress/plugin-client-redirects'",
        "locales: [{ lang: 'en' }, { lang: 'zh' }], plugins: [pluginClientRedirects({ redirects: [\n\
         { from: '/old/(.*)', to: '/new/$1' },\n{ from: '/lost', to: '/gone' }] })]",
    );
    let site = site.with("docs/zh/a.md", "# A\n\n[b](/old/b)\n\n[c](/old/c)\n").with("docs/zh/new/b.md", "# B\n");
    assert_eq!(
        site.findings(&[]),
        ["redirected-link docs/zh/a.md:3", "broken-link docs/zh/a.md:5", "broken-redirect rspress.config.ts:4"]
    );
}

#[test]
fn an_unknown_rspress_plugin_may_add_blocks_languages_and_components() {
    let page = "# A\n\n:::steps\nText.\n:::\n\n```tree\na\n```\n\n<Tree />\n";
    let site = rspress("import tree from 'rspress-plugin-kite'", "").with("docs/a.mdx", page);
    assert_eq!(site.verdicts(&[]), ["warning unknown-directive docs/a.mdx:3", "warning undefined-name docs/a.mdx:11"]);
    assert_eq!(rspress("", "").with("docs/a.mdx", page).json(&[])["summary"]["errors"], 3);
}

#[test]
fn rspress_reads_the_menus_of_its_config_in_place_of_files() {
    let site = rspress("", "themeConfig: { sidebar: { '/': [{ link: '/a' }, { link: '/gone' }] } }")
        .with("docs/a.md", "# A\n")
        .with("docs/_meta.json", r#"["lost"]"#);
    assert_eq!(site.findings(&[]), ["nav-missing-page rspress.config.ts:2"]);
}

#[test]
fn rstack_holds_the_settings_of_rspress() {
    let site = Site::empty()
        .with("rstack.config.ts", "define.doc({ root: 'pages' })")
        .with("pages/a.md", "# A\n")
        .with("pages/_meta.json", r#"[{ "type": "folder", "name": "a" }, "a"]"#);
    assert_eq!(site.findings(&[]), ["invalid-nav pages/_meta.json:1"]);
}

#[test]
fn vocs_1_has_its_pages_in_docs() {
    let site = Site::empty()
        .with("package.json", r#"{"dependencies": {"vocs": "^1.0.16"}}"#)
        .with("vocs.config.ts", "export default {}")
        .with("docs/snippets/a.ts", "")
        .with("docs/public/a.svg", "")
        .with("docs/pages/b.mdx", "# B\n\n```ts\n// [!include ~/snippets/a.ts]\n```\n")
        .with("docs/pages/index.mdx", "# A\n\n[b](./b.mdx#b) ![A](/a.svg)\n\n[c](/b.mdx#c)\n");
    assert_eq!(site.findings(&[]), ["broken-anchor docs/pages/index.mdx:5"]);
}

#[test]
fn a_vocs_move_rewrites_links_menus_and_includes() {
    let site = Site::fixture("vocs").with("src/pages/guide/index.md", "# Guide\n\n[a](./flying)\n");
    let site =
        moved(site.with("src/pages/faults.mdx", "# None\n"), "src/pages/guide/flying.mdx", "src/pages/air/soaring.mdx");
    assert_holds(&site, "vocs.config.ts", "link: '/air/soaring'");
    assert_holds(&site, "vocs.config.ts", "source: '/guide/flying'");
    assert_holds(&site, "src/pages/guide/index.md", "(../air/soaring)");
    let site = moved(site, "src/snippets/launch.js", "src/snippets/start.js");
    assert_holds(&site, "src/pages/air/soaring.mdx", "[!include ~/snippets/start.js:setup]");
}

#[test]
fn a_closing_tag_straight_after_a_quotation_or_a_list_ends_that() {
    for block in ["> Fly high.", "- Fly high.", "| A |\n|---|\n| Fly |"] {
        let site = vitepress("^1", "").with("a.md", format!("<section>\n\n{block}\n</section>\n"));
        assert_eq!(site.findings(&["--only", "invalid-template"]), NONE, "{block}");
    }
}

#[test]
fn an_exception_over_a_folder_of_pages_leaves_a_warning() {
    let site = vitepress("^1", "ignoreDeadLinks: [/^\\/guide\\//, /^\\/api\\//]")
        .with("guide/a.md", "# A\n\n[b](/guide/gone)\n\n[c](/api/kite)\n");
    assert_eq!(site.verdicts(&LINK_RULES), ["warning broken-link guide/a.md:3"]);
}
