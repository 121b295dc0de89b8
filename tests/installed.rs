//! What a site's manifests, lockfiles and own schemas say, which the conformance sites do not vary.

mod common;

use common::{Site, docusaurus, page};

const NONE: [&str; 0] = [];
const IMPORT: &str = "import Reel from 'kite-reel/player';\n\n<Reel />\n";

fn importing() -> Site {
    docusaurus("", "")
        .with("package.json", r#"{"dependencies": {"@docusaurus/core": "3.9.0"}}"#)
        .with("docs/a.mdx", IMPORT)
}

#[test]
fn a_package_counts_if_any_manifest_or_lockfile_has_it() {
    assert_eq!(importing().verdicts(&[]), ["error broken-import docs/a.mdx:1"]);
    let sources = [
        ("tools/package.json", r#"{"devDependencies": {"kite-reel": "1"}}"#),
        ("packages/reel/package.json", r#"{"name": "kite-reel"}"#),
        ("package-lock.json", r#"{"packages": {"node_modules/kite-reel": {"version": "1.0.0"}}}"#),
        ("pnpm-lock.yaml", "packages:\n  kite-reel@1.0.0:\n    resolution: {}\n"),
        ("yarn.lock", "kite-reel@^1.0.0:\n  version \"1.0.0\"\n"),
        ("bun.lock", r#"{"packages": {"kite-reel": ["kite-reel@1.0.0"]}}"#),
    ];
    for (file, text) in sources {
        assert_eq!(importing().with(file, text).findings(&[]), NONE, "{file}");
        let other = importing().with(file, text.replace("kite-reel", "box-kite-reel"));
        assert_eq!(other.findings(&[]), ["broken-import docs/a.mdx:1"], "{file}");
    }
}

#[test]
fn a_version_is_read_through_a_catalog_or_a_lockfile() {
    // Version 1 has no `::: note`, and an unknown version may have.
    let site = |range: &str| {
        Site::empty()
            .with("package.json", format!(r#"{{"devDependencies": {{"vitepress": "{range}"}}}}"#))
            .with(".vitepress/config.js", "export default {}")
            .with("a.md", "# A\n\n::: note\nText.\n:::\n")
    };
    let fault = ["unknown-directive a.md:3"];
    assert_eq!(site("latest").findings(&[]), NONE);
    assert_eq!(site("catalog:").with("pnpm-workspace.yaml", "catalog:\n  vitepress: ^1.6.0\n").findings(&[]), fault);
    let named = "catalogs:\n  docs:\n    vitepress: ^1.6.0\n";
    assert_eq!(site("catalog:docs").with("pnpm-workspace.yaml", named).findings(&[]), fault);
    assert_eq!(site("latest").with("pnpm-lock.yaml", "packages:\n  vitepress@1.6.4: {}\n").findings(&[]), fault);
}

fn astro(schema: &str, frontmatter: &str) -> Site {
    let collection =
        format!("defineCollection({{ loader: glob({{ base: './src/posts', pattern: '*.md' }}), schema: {schema} }})");
    Site::empty()
        .with("package.json", r#"{"dependencies": {"astro": "^5.0.0"}}"#)
        .with("astro.config.mjs", "export default {};")
        .with("src/pages/[slug].astro", "")
        .with("src/content.config.ts", format!("export const collections = {{ posts: {collection} }};"))
        .with("src/posts/a.md", format!("---\n{frontmatter}\n---\n\nText.\n"))
}

#[test]
fn a_zod_schema_says_what_a_page_needs() {
    let (missing, wrong) = (Some("missing-frontmatter"), Some("frontmatter-schema"));
    let cases = [
        ("z.string()", "other: 1", missing),
        ("z.string()", "key: 1", wrong),
        ("z.string().optional()", "other: 1", None),
        ("z.string().default('a')", "other: 1", None),
        ("z.string().max(3)", "key: long", wrong),
        ("z.enum(['box', 'delta'])", "key: sled", wrong),
        ("z.enum(KINDS)", "key: sled", None),
        ("z.array(z.string())", "key: box", wrong),
        ("z.coerce.date()", "key: '2025-01-31'", None),
        ("z.string().or(z.number())", "key: 1", None),
        ("z.preprocess(tidy, z.string())", "other: 1", None),
        ("shared()", "other: 1", None),
    ];
    for (key, frontmatter, rule) in cases {
        let found = astro(&format!("z.object({{ key: {key} }})"), frontmatter).findings(&[]);
        let rules: Vec<&str> = found.iter().filter_map(|finding| finding.split(' ').next()).collect();
        assert_eq!(rules, Vec::from_iter(rule), "{key} with {frontmatter}");
    }
}

#[test]
fn what_a_schema_computes_is_counted() {
    let summary = astro("z.object({ key: shared() })", "key: 1").run(&[]).stdout;
    assert!(summary.contains("parts of the schema in `src/content.config.ts` that are computed"), "{summary}");
}

#[test]
fn velite_asks_only_for_what_it_does_not_make() {
    let schema = "s.object({ title: s.string(), owner: s.string(), slug: s.path(), body: s.mdx() })";
    let site = Site::empty()
        .with("package.json", r#"{"dependencies": {"velite": "^0.3.0", "next": "^15.0.0"}}"#)
        .with(
            "velite.config.ts",
            format!("export default {{ collections: {{ docs: {{ pattern: 'docs/*.mdx', schema: {schema} }} }} }};"),
        )
        .with("content/docs/a.mdx", page("A", "Text."))
        .with("content/notes/b.mdx", page("B", "Words."));
    assert_eq!(site.findings(&[]), ["missing-frontmatter content/docs/a.mdx:1"]);
}

#[test]
fn an_extglob_chooses_the_pages() {
    let site =
        docusaurus("", "include: ['**/!(*.partial).{md,mdx}']").with("docs/a.md", "A").with("docs/b.partial.md", "B");
    assert_eq!(site.run(&["routes"]).stdout.lines().collect::<Vec<_>>(), ["/docs/a\tdocs/a.md"]);
}

#[test]
fn cloudflare_reads_only_so_many_dynamic_rules() {
    let site = |earlier: usize| {
        let rules: String = (0..earlier).map(|n| format!("/v{n}/* https://example.org/:splat\n")).collect();
        let site = docusaurus("", "").with("wrangler.toml", "").with("docs/a.md", "[old](/old)");
        site.with("static/_redirects", format!("{rules}/old /docs/a\n")).findings(&[])
    };
    assert_eq!(site(99), ["redirected-link docs/a.md:1"]);
    assert_eq!(site(100), ["broken-link docs/a.md:1"]);
}
