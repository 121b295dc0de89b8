//! An error needs proof, nothing passes in silence, and no fault excuses another.

mod common;

use std::collections::BTreeSet;

use common::{Site, docusaurus, page, starlight};
use serde_json::json;

const NONE: [&str; 0] = [];
const TOPICS: [&str; 6] = ["sail", "tail", "line", "spar", "reel", "knot"];

/// Pages in `folder`, served under `/guide`, that link to each other and show an image.
fn with_guide(site: Site, folder: &str, public: &str) -> Site {
    for (index, topic) in TOPICS.iter().enumerate() {
        let next = TOPICS[(index + 1) % TOPICS.len()];
        let body = format!("## Max wind\n\n[{next}](/guide/{next}#max-wind) ![The logo](/logo.svg)");
        site.write(&format!("{folder}/{topic}.mdx"), page(topic, &body));
    }
    site.with(&format!("{public}/logo.svg"), "")
}

fn home_made() -> Site {
    let site = Site::empty().with("package.json", r#"{"dependencies": {"@mdx-js/mdx": "^3"}}"#);
    with_guide(site, "content/guide", "public")
}

fn with_unread_plugin() -> Site {
    let site = starlight("import tidy from '@kites/markdown';", "markdown: { remarkPlugins: [tidy] },", "");
    with_guide(site, "src/content/docs/guide", "public")
}

fn behind_a_server() -> Site {
    let site = docusaurus("", "routeBasePath: '/'").with("nginx.conf", "location /guide/tail { proxy_pass $tails; }");
    with_guide(site, "docs/guide", "static")
}

fn append(site: &Site, file: &str, text: &str) {
    site.write(file, format!("{}\n{text}\n", site.read(file)));
}

fn committed(site: Site) -> Site {
    [&["init"][..], &["add", "-A"], &["commit", "-m", "Pages"]].iter().for_each(|command| site.git(command));
    site
}

/// Some of these are alike in the ways that once counted as evidence: one section, one folder, one style of id.
fn fault(random: &mut fastrand::Rng) -> String {
    let (number, topic) = (random.u8(..6), TOPICS[random.usize(..TOPICS.len())]);
    match random.u8(..11) {
        0 => format!("[a page](/guide/lost-{number})"),
        1 => format!("[a page](/api/lost-{number})"),
        2 => format!("[a page](./lost-{number}.mdx)"),
        3 => format!("[a page](/guide/v2/lost-{number})"),
        4 => format!("[a heading](#lost{number})"),
        5 => format!("[a heading](/guide/{topic}#h-{number})"),
        6 => format!("![An image](/images/lost-{number}.png)"),
        7 => format!("![An image](./lost-{number}.png)"),
        8 => format!("<Nonesuch{number} />"),
        9 => format!("<Tile link=\"/guide/gone-{number}\" />"),
        _ => format!("```lang{number}\ntext\n```"),
    }
}

#[test]
fn adding_faults_never_removes_or_softens_a_finding() {
    let sites = [
        (home_made as fn() -> Site, "content/guide"),
        (with_unread_plugin, "src/content/docs/guide"),
        (behind_a_server, "docs/guide"),
    ];
    for (seed, (make, folder)) in (0..9).zip(sites.iter().cycle()) {
        let (site, mut random) = (make(), fastrand::Rng::with_seed(seed));
        let mut earlier = BTreeSet::<String>::new();
        for count in [1, 1, 2, 4, 8, 40] {
            for _ in 0..count {
                let topic = TOPICS[random.usize(..TOPICS.len())];
                append(&site, &format!("{folder}/{topic}.mdx"), &fault(&mut random));
            }
            let now: BTreeSet<String> = site.verdicts(&[]).into_iter().collect();
            for lost in earlier.difference(&now) {
                assert!(now.contains(&lost.replacen("warning", "error", 1)), "seed {seed} lost `{lost}`");
            }
            earlier = now;
        }
        assert!(earlier.len() > 25, "seed {seed} found only {earlier:?}");
    }
}

#[test]
fn a_slugger_may_respell_a_heading_but_makes_no_other_words() {
    let (site, file) = (with_unread_plugin(), "src/content/docs/guide/sail.mdx");
    append(&site, file, "[one](#maxWind)\n\n[two](#min-wind)");
    assert_eq!(
        site.verdicts(&[]),
        [format!("warning broken-anchor {file}:9"), format!("error broken-anchor {file}:11")]
    );
    let help = site.json(&[])["findings"][0]["help"].as_str().unwrap().to_owned();
    let doubt =
        "`@kites/markdown` may give out ids; `site.generated` settles it, and `docslint init --built` writes that";
    assert!(help.ends_with(doubt), "{help}");
    site.write(".docslint.toml", "[site]\ngenerated = [\"/guide/sail#max*\"]\n");
    assert_eq!(site.verdicts(&[]), [format!("error broken-anchor {file}:11")]);
}

#[test]
fn a_component_that_binds_an_id_does_not_respell_headings() {
    let site =
        docusaurus("", "").with("src/Keys.jsx", "export default ({ keys }) => keys.map((key) => <dt id={key} />);");
    let body =
        "import Keys from '../src/Keys.jsx'\n\n## Max wind\n\n<Keys />\n\n[one](#max_wind)\n\n[two](#line.length)";
    let expected = ["error broken-anchor docs/a.mdx:7", "warning broken-anchor docs/a.mdx:9"];
    assert_eq!(site.with("docs/a.mdx", body).verdicts(&[]), expected);
}

#[test]
fn a_link_that_resolved_before_the_change_is_an_error_under_any_opening() {
    let site = committed(behind_a_server());
    site.git(&["rm", "docs/guide/tail.mdx"]);
    assert_eq!(site.verdicts(&[]), ["warning broken-link docs/guide/sail.mdx:7"]);
    for arguments in [&["--staged"][..], &["--since", "HEAD"]] {
        assert_eq!(site.verdicts(arguments), ["error broken-link docs/guide/sail.mdx:7"]);
    }
}

#[test]
fn a_respelled_heading_breaks_the_links_that_reached_it() {
    let site = committed(home_made());
    let file = "content/guide/tail.mdx";
    site.write(file, site.read(file).replace("## Max wind", "## MaxWind"));
    assert_eq!(site.verdicts(&[]), ["warning broken-anchor content/guide/sail.mdx:7"]);
    assert_eq!(site.verdicts(&["--since", "HEAD"]), ["error broken-anchor content/guide/sail.mdx:7"]);
}

#[test]
fn a_change_may_bring_the_opening_that_explains_its_miss() {
    let site = committed(home_made());
    site.git(&["rm", "content/guide/tail.mdx"]);
    assert_eq!(site.run(&["--since", "HEAD"]).status, 1);
    site.write(".docslint.toml", "[site]\ngenerated = [\"/guide/tail\"]\n");
    assert_eq!(site.verdicts(&["--since", "HEAD"]), NONE);
}

#[test]
fn a_path_in_a_prop_a_script_or_a_template_tag_is_a_link() {
    let cases = [
        ("mdx", "<Tile link=\"/guide/PAGE\" />", "warning"),
        ("mdx", "<Tile items={[{ value: '/guide/PAGE' }]} />", "warning"),
        ("mdx", "{true && <a href=\"/guide/PAGE\">a page</a>}", "error"),
        ("md", "{% tile href=\"/guide/PAGE\" /%}", "warning"),
    ];
    for (extension, written, severity) in cases {
        let (site, file) = (home_made().with("src/Tile.jsx", ""), format!("content/guide/more.{extension}"));
        site.write(&file, written.replace("PAGE", "sail"));
        assert_eq!(site.verdicts(&[]), NONE, "{written}");
        site.write(&file, written.replace("PAGE", "lost"));
        assert_eq!(site.verdicts(&[]), [format!("{severity} broken-link {file}:1")], "{written}");
    }
}

#[test]
fn a_prop_may_name_a_source_file_or_an_endpoint() {
    let site = home_made().with("src/Sample.jsx", "").with("samples/kite.ts", "");
    let body =
        "<Sample src=\"/samples/kite.ts\" path=\"/v1/kites\" />\n\nexport const rule = { source: '/guide/any' };";
    assert_eq!(site.with("content/guide/more.mdx", body).verdicts(&[]), NONE);
}

#[test]
fn a_component_that_stands_nowhere_is_reported_and_one_of_the_repository_is_counted() {
    let site = home_made().with("src/ui.jsx", "export function Notice() {}");
    append(&site, "content/guide/sail.mdx", "<Notice />\n\n<Notcie />");
    assert_eq!(site.verdicts(&[]), ["warning undefined-name content/guide/sail.mdx:11"]);
    let skipped = &site.json(&[])["summary"]["skipped"][0];
    assert_eq!((&skipped["rule"], &skipped["places"]), (&json!("undefined-name"), &json!(1)));
    assert!(site.run(&[]).stdout.contains("could not judge 1 place"));
}

#[test]
fn mintlify_has_its_own_components_and_perhaps_no_other() {
    let site = Site::empty().with("docs.json", r#"{"theme": "mint", "navigation": {"pages": ["a"]}}"#);
    let site = site.with("a.mdx", page("A", "<Note>Text.</Note>\n\n<Notice>Text.</Notice>"));
    assert_eq!(site.verdicts(&[]), ["warning undefined-name a.mdx:7"]);
}

#[test]
fn many_misses_with_one_cause_are_one_warning_that_lists_them() {
    let site = home_made();
    for (number, topic) in TOPICS.iter().enumerate() {
        append(&site, &format!("content/guide/{topic}.mdx"), &format!("[a class](/guide/api/class-{number})"));
    }
    let findings = &site.json(&[])["findings"];
    assert_eq!((findings.as_array().unwrap().len(), site.verdicts(&[]).len()), (1, 6), "{findings}");
    assert!(findings[0]["message"].as_str().unwrap().starts_with("6 links miss in the same way"));
}

#[test]
fn a_line_in_gitignore_makes_nothing_unless_a_script_writes_there() {
    let site = committed(with_unread_plugin().with(".gitignore", "public/charts\n"));
    append(&site, "src/content/docs/guide/sail.mdx", "![Wind](/charts/wind.svg)");
    assert_eq!(site.verdicts(&[]), ["warning missing-asset src/content/docs/guide/sail.mdx:9"]);
    site.write("scripts/charts.js", "writeFileSync(`public/charts/${name}.svg`, chart);");
    assert_eq!((site.verdicts(&[]).len(), &site.json(&[])["summary"]["links_unchecked"]), (0, &json!(1)));
}

#[test]
fn test_inputs_are_no_pages() {
    let site = home_made().with("tests/fixtures/broken.mdx", "[a page](./lost.mdx) <Open>");
    assert_eq!(site.verdicts(&[]), NONE);
}

#[test]
fn a_slugger_may_keep_the_hyphen_that_ends_a_heading() {
    let (site, file) = (with_unread_plugin(), "src/content/docs/guide/sail.mdx");
    append(&site, file, "## Kites (version 2)\n\n[one](#Kites-version-2-)");
    assert_eq!(site.verdicts(&[]), [format!("warning broken-anchor {file}:11")]);
}

#[test]
fn a_component_that_shows_markdown_as_html_may_have_any_id() {
    let component = "---\nconst html = await render('rules.md');\n---\n<Fragment set:html={html} />";
    let site = starlight("", "", "").with("src/Rules.astro", component);
    let body = "import Rules from '../../Rules.astro'\n\n<Rules />\n\n[one](#first-rule)";
    let report = site.with("src/content/docs/a.mdx", page("A", body)).json(&[]);
    assert_eq!((&report["findings"], &report["summary"]["links_unchecked"]), (&json!([]), &json!(1)));
}

#[test]
fn files_that_a_script_shows_together_share_their_ids() {
    let site = home_made().with("app/all.jsx", "import A from '../parts/a.mdx';\nimport B from '../parts/b.mdx';");
    let site = site.with("parts/a.mdx", "[one](#reels)\n\n[two](#winches)").with("parts/b.mdx", "## Reels");
    assert_eq!(site.verdicts(&[]), ["error broken-anchor parts/a.mdx:3"]);
}

#[test]
fn a_sites_own_headings_may_take_a_label_off_their_ids() {
    let (site, file) = (home_made(), "content/guide/sail.mdx");
    append(&site, file, "## Box kites | v4\n\n[one](#box-kites)");
    assert_eq!(site.verdicts(&[]), [format!("error broken-anchor {file}:11")]);
    site.write("mdx-components.jsx", "export const useMDXComponents = () => ({ h2: Title });");
    assert_eq!(site.verdicts(&[]), [format!("warning broken-anchor {file}:11")]);
}

#[test]
fn a_sidebar_may_name_a_folder_whose_files_git_ignores() {
    let site = starlight("", "", "sidebar: [{ label: 'API', autogenerate: { directory: 'api' } }]");
    let site = site.with("src/content/docs/index.md", page("Home", ""));
    assert_eq!(site.run(&[]).status, 1);
    assert_eq!(committed(site.with(".gitignore", "src/content/docs/api/*\n")).run(&[]).status, 0);
}

#[test]
fn the_badges_in_a_table_of_contributors_are_no_links_to_headings() {
    let table =
        "<!-- ALL-CONTRIBUTORS-LIST:START -->\n<a href=\"#ideas-bot\">Ideas</a>\n<!-- ALL-CONTRIBUTORS-LIST:END -->";
    let site = Site::empty().with("README.md", format!("{table}\n\n[one](#usage)"));
    assert_eq!(site.verdicts(&[]), ["error broken-anchor README.md:5"]);
}

#[test]
fn an_image_that_no_static_folder_has_is_reported_without_a_model() {
    let site =
        Site::empty().with("package.json", r#"{"dependencies": {"@mdx-js/mdx": "^3"}}"#).with("public/a.png", "");
    let site = site.with("parts/a.mdx", "![One](/a.png)\n\n![Two](/b.png)");
    assert_eq!(site.verdicts(&[]), ["warning missing-asset parts/a.mdx:3"]);
}

#[test]
fn a_generator_may_make_pages_of_other_files_and_in_folders_that_have_none() {
    let site = home_made()
        .with("content/guide/kits.haml", "")
        .with("content/guide/2020-01-31-3d.md", "[up](/guide/2020-01-31-3d#top)");
    let links = "[one](/guide/kits)\n\n[two](/guide/3d)\n\n[three](/guide/steps/first)\n\n[four](/guide/lost)";
    let site = site.with("content/guide/steps/all/1.md", "").with("content/guide/more.md", links);
    let severities = site.verdicts(&[]).into_iter().map(|verdict| verdict.split(' ').next().unwrap().to_owned());
    assert_eq!(severities.collect::<Vec<_>>(), ["warning", "warning", "warning", "error"]);
}

#[test]
fn a_template_tag_may_end_a_heading() {
    let body = "## Box kites {% since \"2.0\" %}\n\n[one](#box-kites)\n\n[two](#delta-kites)";
    assert_eq!(
        home_made().with("content/guide/more.md", body).verdicts(&[]),
        ["error broken-anchor content/guide/more.md:5"]
    );
}

#[test]
fn a_route_with_pages_of_its_own_may_replace_those_of_the_content() {
    let site = starlight("", "", "").with("src/content/docs/cli/run.md", page("Run", ""));
    let site = site.with("src/content/docs/a.md", page("A", "[a flag](/cli/run/#all)"));
    assert_eq!(site.verdicts(&[]), ["error broken-anchor src/content/docs/a.md:5"]);
    site.write("src/pages/cli/[...slug].astro", "---\nexport const getStaticPaths = () => commands;\n---");
    assert_eq!(site.verdicts(&[]), ["warning broken-anchor src/content/docs/a.md:5"]);
}

#[test]
fn what_the_options_of_a_plugin_use_is_no_plugin() {
    let site = starlight(
        "import toc from 'remark-toc'; import { resolve } from 'path';",
        "markdown: { remarkPlugins: [[toc, { root: resolve('.') }]] },",
        "",
    );
    let site = site.with("src/content/docs/a.md", page("A", "## Max wind\n\n[one](#maxWind)"));
    assert_eq!(site.verdicts(&[]), ["error broken-anchor src/content/docs/a.md:7"]);
}
