//! Sites on generators of their own, and the built site as the last word.

mod common;

use common::{Site, page};

const SECTIONS: [&str; 3] = ["learn", "guides", "reference"];
const TOPICS: [&str; 5] = ["sail", "tail", "line", "spar", "reel"];

fn generator() -> Site {
    Site::empty()
        .with("package.json", r#"{"dependencies": {"@mdx-js/mdx": "^3"}}"#)
        .with("README.md", "[a](package.json)")
}

/// Fifteen pages that link to each other. `file` and `link` get a section and a topic.
fn fill(site: Site, heading: &str, file: impl Fn(&str, &str) -> String, link: impl Fn(&str, &str) -> String) -> Site {
    let names: Vec<_> = SECTIONS.iter().flat_map(|section| TOPICS.map(|topic| (section, topic))).collect();
    for (index, (section, topic)) in names.iter().enumerate() {
        let links = [1, 7]
            .map(|step| names[(index + step) % names.len()])
            .map(|(section, topic)| format!("[{topic}]({})", link(section, topic)));
        site.write(
            &file(section, topic),
            page(&format!("{section} {topic}"), &format!("## {heading}\n\n{}", links.join(" "))),
        );
    }
    site
}

fn usual(prefix: &str) -> Site {
    fill(
        generator(),
        "Use",
        |section, topic| format!("data/{section}/{topic}.mdx"),
        |section, topic| format!("{prefix}/{section}/{topic}#use"),
    )
}

fn plant(site: &Site, file: &str, text: &str) {
    site.write(file, format!("{}\n{text}\n", site.read(file)));
}

fn errors(site: &Site, arguments: &[&str]) -> Vec<String> {
    let report = site.json(arguments);
    let errors = report["findings"].as_array().unwrap().iter().filter(|finding| finding["severity"] == "error");
    errors.map(|finding| finding["message"].as_str().unwrap().to_owned()).collect()
}

/// The places that are reported with a doubt.
fn doubted(site: &Site) -> usize {
    site.verdicts(&[]).iter().filter(|verdict| verdict.starts_with("warning broken-")).count()
}

fn unchecked(site: &Site, arguments: &[&str]) -> u64 {
    site.json(arguments)["summary"]["links_unchecked"].as_u64().unwrap()
}

/// With a dead link planted in `first`, that alone is an error, both as inferred and as `init` writes it down.
#[track_caller]
fn only_the_planted(site: Site, first: &str, dead: &str) {
    plant(&site, first, &format!("[a]({dead})"));
    let expected = (vec![format!("no page at `{dead}`")], 0);
    assert_eq!((errors(&site, &[]), unchecked(&site, &[])), expected, "inferred");
    assert_eq!(site.run(&["init"]).status, 0);
    assert_eq!((errors(&site, &[]), unchecked(&site, &[])), expected, "{}", site.read(".docslint.toml"));
    assert_eq!(site.json(&[])["summary"]["inferred"], serde_json::json!([]));
}

#[test]
fn each_way_from_a_path_to_a_url_is_inferred_and_can_be_stated() {
    let files: [fn(&str, &str) -> String; 7] = [
        |section, topic| format!("src/content/{section}/{topic}.mdx"),
        |section, topic| format!("content/(main)/{section}/{topic}/index.md"),
        |section, topic| format!("content/{section}/{topic}/README.md"),
        |section, topic| format!("content/01-{section}/2.{topic}.md"),
        |section, topic| format!("content/{section}/{}.md", topic.to_uppercase()),
        |section, topic| format!("content/{section}/{topic}/{topic}.md"),
        |section, topic| format!("content/en/{section}/{topic}.md"),
    ];
    for file in files {
        let site = fill(generator(), "Use", file, |section, topic| format!("/manual/{section}/{topic}/#use"));
        only_the_planted(site, &file("learn", "sail"), "/manual/learn/lost");
    }
}

#[test]
fn each_style_of_ids_is_inferred_and_can_be_stated() {
    let styles = [
        ("Q & A.b", "q--ab"),
        ("Q & A.b", "q-ab"),
        ("Q & A.b", "q-a-b"),
        ("Q & A.b", "Q--Ab"),
        ("Q {/*ask*/}", "ask"),
        ("Q {#ask}", "ask"),
    ];
    for (heading, id) in styles {
        let site = fill(
            generator(),
            heading,
            |section, topic| format!("data/{section}/{topic}.mdx"),
            |section, topic| format!("/{section}/{topic}#{id}"),
        );
        plant(&site, "data/learn/sail.mdx", "[a](#lost)");
        assert_eq!(errors(&site, &[]), ["no anchor `#lost` on this page"], "{id}");
        site.run(&["init"]);
        assert_eq!(errors(&site, &[]), ["no anchor `#lost` on this page"], "{id}, stated");
    }
}

#[test]
fn anchors_made_of_words_that_the_page_lacks_are_errors_however_many() {
    let site = fill(
        generator(),
        "Use",
        |section, topic| format!("data/{section}/{topic}.md"),
        |section, topic| format!("/{section}/{topic}#h-1"),
    );
    assert_eq!((errors(&site, &[]).len(), unchecked(&site, &[])), (30, 0));
}

#[test]
fn ids_that_the_sites_components_may_make_are_unchecked() {
    let site = usual("").with("src/Quiz.jsx", "export default () => <h2 id={wide ? 'quiz' : 'test'} class='lost' />;");
    plant(&site, "data/learn/sail.mdx", "<Member link=\"kim\" />\n\n[a](#quiz) [b](#kim) [c](#lost)");
    assert_eq!((errors(&site, &[]), unchecked(&site, &[])), (vec!["no anchor `#lost` on this page".to_owned()], 2));
}

#[test]
fn a_second_folder_and_a_translation_get_urls_of_their_own() {
    let site = fill(
        generator(),
        "Use",
        |section, topic| format!("docs/en/{section}/{topic}.md"),
        |section, topic| format!("/{section}/{topic}"),
    );
    let site = TOPICS
        .iter()
        .fold(site, |site, topic| site.with(&format!("posts/on-{topic}.md"), format!("[a](/news/on-{topic})")));
    let site = site.with("docs/fr/learn/sail.md", "[a](/fr/learn/sail) [b](/fr/learn/tail)");
    only_the_planted(site, "posts/on-sail.md", "/news/lost");
}

#[test]
fn a_site_whose_links_are_all_relative_is_checked_too() {
    let site = fill(
        generator(),
        "Use",
        |section, topic| format!("docs/{section}/{topic}.md"),
        |section, topic| format!("../{section}/{topic}#use"),
    );
    only_the_planted(site, "docs/learn/sail.md", "./lost");
}

#[test]
fn the_routes_of_an_app_need_no_evidence() {
    let site = Site::empty()
        .with("www/package.json", r#"{"dependencies": {"next": "15", "@next/mdx": "15"}}"#)
        .with("www/app/(site)/docs/pricing/page.tsx", "")
        .with("www/app/docs/start/page.mdx", "[a](/docs/pricing)\n");
    only_the_planted(site, "www/app/docs/start/page.mdx", "/docs/lost");
}

#[test]
fn what_lies_outside_the_model_is_unchecked_and_init_lists_it() {
    let site = usual("/docs");
    plant(&site, "data/learn/sail.mdx", "[a](/pricing) [b](!term) [c](/docs/api/a) [d](/docs/api/b) [e](/docs/api/c)");
    assert_eq!((errors(&site, &[]).len(), doubted(&site), unchecked(&site, &[])), (0, 3, 2));
    assert!(site.run(&[]).stdout.contains("Inferred from the links: `data/` is served at `/docs`."));
    site.run(&["init"]);
    assert!(site.read(".docslint.toml").contains(r#"generated = ["/docs/api/**", "/pricing/**"]"#));
    assert_eq!(errors(&site, &[]), [""; 0]);
}

#[test]
fn the_static_folder_is_found_and_a_missing_image_is_an_error() {
    let site = usual("").with("static/img/kite.png", "");
    plant(&site, "data/learn/sail.mdx", &format!("{}![b](/img/lost.png)", "![a](/img/kite.png) ".repeat(4)));
    assert_eq!(errors(&site, &[]), ["no file at `/img/lost.png`"]);
}

#[test]
fn a_renamed_folder_fails_with_or_without_history() {
    for prefix in ["", "/docs"] {
        let site = usual(prefix);
        [&["init"][..], &["add", "-A"], &["commit", "-m", "pages"], &["mv", "data/learn", "data/basics"]]
            .iter()
            .for_each(|command| site.git(command));
        for arguments in [&[][..], &["--staged"]] {
            let found = errors(&site, arguments);
            assert!(
                !found.is_empty() && found.iter().all(|message| message.contains("/learn")),
                "{prefix} {arguments:?}: {found:?}"
            );
        }
    }
}

#[test]
fn a_change_is_judged_by_the_earlier_model() {
    let site = usual("/docs");
    [&["init"][..], &["add", "-A"], &["commit", "-m", "pages"]].iter().for_each(|command| site.git(command));
    let site = fill(
        site,
        "Use",
        |section, topic| format!("data/{section}/{topic}.mdx"),
        |section, topic| format!("/docs/{section}/{topic}#Use"),
    );
    assert_eq!((site.verdicts(&[]).len(), site.verdicts(&["--since", "HEAD"]).len()), (0, 30));
}

#[test]
fn the_readme_is_read_as_github_reads_it_and_has_no_url() {
    let site = usual("").with("README.md", "## Use\n\n[a](data/learn/sail.mdx) [b](#Use) [c](data/learn/sail)");
    assert_eq!(site.findings(&[]), ["broken-link README.md:3"]);
    assert!(!site.run(&["routes"]).stdout.contains("README"));
}

#[test]
fn a_move_keeps_the_links_of_an_inferred_site_working() {
    let site = usual("/docs");
    assert_eq!(site.run(&["mv", "data/learn/tail.mdx", "data/guides/ribbon.mdx"]).status, 0);
    assert!(site.read("data/learn/sail.mdx").contains("(/docs/guides/ribbon#use)"));
}

#[test]
fn the_models_keys_are_refused_where_they_are_wrong() {
    for (keys, fault) in [
        ("mounts = { lost = '/' }", "there is no folder at `lost`"),
        ("mounts = { data = 'docs' }", "`docs` does not start with `/`"),
        ("ids = 'githib'", "did you mean `github`"),
        ("framework = 'nextra'\nids = 'github'", "this framework takes no `ids`"),
    ] {
        let run = usual("").with(".docslint.toml", format!("[site]\n{keys}\n")).run(&[]);
        assert!(run.status == 2 && run.stderr.contains(fault), "{}", run.stderr);
    }
}

fn built(links: &str) -> Site {
    let script = "<script>let a = '<b id=\"in-script\">';</script>";
    Site::empty()
        .with("docusaurus.config.js", "export default { baseUrl: '/k/', plugins: load(), presets: [['classic', {}]] };")
        .with(".gitignore", "build\n*.html\n")
        .with("docs/a.md", format!("## Dropped\n\n{links}\n"))
        .with("build/docs/a/index.html", format!("<h2 id='caf&eacute;'></h2><a name=old></a>{script}"))
        .with("build/api/kite.html", "<h2 ID=fly>Fly</h2>")
        .with("build/was/index.html", "<meta content='0; URL=/k/api/kite' http-equiv=Refresh>")
        .with("build/plan.pdf", "")
}

#[test]
fn the_build_has_the_last_word_on_urls_and_ids() {
    let site = built(
        "[a](#café) [b](#old) [c](/api/kite#fly) [d](/was#fly) [e](/plan.pdf)\n\n[f](#dropped) [g](#in-script) [h](/was#sink) [i](/api/lost)",
    );
    let expected = [
        "no anchor `#dropped` on this page",
        "no anchor `#in-script` on this page",
        "no anchor `#sink` on `/was`",
        "no page at `/api/lost`",
    ];
    assert_eq!(
        (errors(&site, &["--built", "build"]), unchecked(&site, &["--built", "build"])),
        (expected.map(String::from).into(), 0)
    );
}

#[test]
fn a_page_that_the_build_lacks_is_named() {
    let run = built("[a](./b.md#x)").with("docs/b.md", "[a](#y)").run(&["--built", "build"]);
    assert!(
        run.status == 0 && run.stdout.contains("Left out docs/b.md: the build has no page at its URL."),
        "{}",
        run.stdout
    );
}

#[test]
fn a_folder_that_is_not_this_sites_build_is_refused() {
    for (folder, fault) in
        [("docs", "found no HTML"), ("lost", "found no HTML"), ("build/api", "few or none of the site's pages")]
    {
        let run = built("").run(&["--built", folder]);
        assert!(run.status == 2 && run.stderr.contains(fault), "{}", run.stderr);
    }
}

#[test]
fn a_page_that_a_change_takes_out_of_the_build_is_a_new_fault() {
    let site = built("[a](/docs/b) [b](/api/lost)").with("docs/b.md", "B.");
    [&["init"][..], &["add", "-A"], &["commit", "-m", "pages"], &["rm", "docs/b.md"]]
        .iter()
        .for_each(|command| site.git(command));
    assert_eq!(errors(&site, &["--built", "build", "--staged"]), ["no page at `/docs/b`"]);
}

#[test]
fn an_included_file_or_a_component_with_data_may_add_ids() {
    let site = usual("").with("data/learn/api.md", "{% include 'api.html' %}\n\n[a](#Reel-options)\n");
    plant(&site, "data/learn/sail.mdx", "<Table rows={rows} />\n\n[a](#size) [b](#lost-heading)");
    site.write("src/components.jsx", "import { Table } from 'kit';\nexport const components = { Table };");
    assert_eq!(errors(&site, &[]), ["no anchor `#lost-heading` on this page"]);
    assert_eq!((doubted(&site), unchecked(&site, &[])), (1, 1));
}

#[test]
fn a_page_may_be_served_again_in_a_section_that_has_no_files() {
    let site = usual("");
    plant(&site, "data/learn/sail.mdx", "[a](/learn/guides/sail)");
    assert_eq!((errors(&site, &[]).len(), doubted(&site)), (0, 1));
}

#[test]
fn what_templates_frontmatter_and_sample_scripts_make_is_no_error() {
    let site = usual("")
        .with("data/learn/index.page.tsx", "")
        .with("data/guides/prices.njk", "")
        .with("data/guides/knots.mdx", "---\noldUrl: [/guides/ties/]\n---\n")
        .with(
            "data/reference/api/index.mdx",
            page("API", "[a](/reference/api/a) [b](/reference/api/b) [c](/reference/api/c)"),
        );
    for name in ["one", "two", "three"] {
        site.write(&format!("data/learn/scripts/{name}.ts"), "");
        plant(&site, "data/learn/sail.mdx", &format!("[a](/learn/{name})"));
    }
    plant(&site, "data/learn/sail.mdx", "[a](/learn/) [b](/guides/prices) [c](/guides/ties) [d](/guides/lost)");
    assert_eq!(errors(&site, &[]), ["no page at `/guides/lost`"]);
    assert_eq!((doubted(&site), unchecked(&site, &[])), (6, 3));
}

#[test]
fn a_page_may_state_its_whole_url() {
    for key in ["permalink: /guides/all/index.html", "url: /guides/all/"] {
        let site = usual("").with("data/pages/list.mdx", format!("---\n{key}\n---\n"));
        plant(&site, "data/guides/sail.mdx", "[a](./all/)");
        only_the_planted(site, "data/guides/sail.mdx", "/guides/lost");
    }
}

#[test]
fn a_url_in_the_sites_own_list_of_redirects_gets_a_warning() {
    let list = "export default [\n  { from: '/guides/old/',\n    to: '/guides/lost' },\n];";
    let site = usual("").with("lib/redirects.ts", list);
    plant(&site, "data/guides/sail.mdx", "[a](/guides/old) [b](/guides/lost)");
    assert_eq!(errors(&site, &[]), ["no page at `/guides/lost`"]);
    assert_eq!(site.findings(&["--only", "broken-link"]).len(), 2);
}

#[test]
fn ids_that_a_loop_or_a_component_may_make_are_no_errors() {
    let site = usual("").with("data/guides/loop.md", "{% for kind in kinds %}\n\n[a](#box-kites)").with(
        "data/guides/props.mdx",
        "## Box\u{a0}kite\n\n<Props.Kite.Tail />\n\n[a](#KiteTail-size) [b](#box-kite) [c](#tail-size)",
    );
    site.write("src/components.jsx", "import { Props } from 'kit';\nexport const components = { Props };");
    assert_eq!(errors(&site, &[]), ["no anchor `#tail-size` on this page"]);
}

#[test]
fn where_ids_with_punctuation_win_only_narrowly_they_are_warnings() {
    let file = |section: &str, topic: &str| format!("data/{section}/{topic}.mdx");
    let link = |section: &str, topic: &str| {
        format!("/{section}/{topic}#{}", if section == "learn" { "kitefly" } else { "kite.fly" })
    };
    let site = fill(generator(), "Kite.fly", file, link);
    plant(&site, "data/guides/sail.mdx", "[a](#kite.land)");
    assert_eq!((errors(&site, &[]), doubted(&site)), (vec!["no anchor `#kite.land` on this page".to_owned()], 20));
}

#[test]
fn many_relative_links_without_endings_are_written_for_a_site() {
    let file = |section: &str, topic: &str| format!("docs/{section}/{topic}.md");
    let site = fill(Site::empty(), "Use", file, |section, topic| format!("../{section}/{topic}#use"));
    plant(&site, "docs/learn/sail.md", "[a](./lost) [b](/learn/latest/sail)");
    assert_eq!((errors(&site, &[]), unchecked(&site, &[])), (vec!["no page at `./lost`".to_owned()], 1));

    let few = Site::empty().with("docs/a.md", "[b](./b)").with("docs/b.md", "B");
    assert_eq!(errors(&few, &[]), ["no page at `./b`"]);
}

#[test]
fn a_module_that_every_folder_lacks_is_excused_only_by_code_that_stands_in_for_modules() {
    let site = usual("");
    for section in SECTIONS {
        plant(&site, &format!("data/{section}/sail.mdx"), "import Demo from './demo.astro';");
    }
    assert_eq!(errors(&site, &[]), ["no file at `./demo.astro`"; 3]);
    site.write("vite.config.js", "export default { plugins: [{ resolveId: (id) => id }] };");
    assert_eq!((errors(&site, &[]).len(), doubted(&site)), (0, 3));
}

#[test]
fn a_route_for_each_language_answers_only_language_codes() {
    let site =
        usual("").with("package.json", r#"{"dependencies": {"astro": "^5"}}"#).with("src/pages/[lang]/index.astro", "");
    assert_eq!(site.run(&["init"]).status, 0);
    plant(&site, "data/learn/sail.mdx", "[a](/pt-br/) [b](/lost/)");
    assert_eq!(errors(&site, &[]), ["no page at `/lost/`"]);
}

#[test]
fn an_example_site_does_not_hide_the_real_one() {
    let site = Site::empty()
        .with("sandbox/demo/docusaurus.config.js", "export default {};")
        .with("sandbox/demo/docs/a.md", "[a](/docs/gone)")
        .with("website/package.json", r#"{"dependencies": {"velite": "1"}}"#);
    let file = |section: &str, topic: &str| format!("website/content/{section}/{topic}.mdx");
    let site = fill(site, "Use", file, |section, topic| format!("/{section}/{topic}"));
    plant(&site, "website/content/learn/sail.mdx", "[a](/learn/lost)");
    assert_eq!(errors(&site, &[]), ["no page at `/docs/gone`", "no page at `/learn/lost`"]);
}

#[test]
fn an_alias_for_starlights_components_does_not_make_a_starlight_site() {
    let config = "export default { vite: { resolve: { alias: { '@astrojs/starlight/components': './shim.ts' } } } };";
    let site = usual("/docs").with("astro.config.mjs", config);
    only_the_planted(site, "data/learn/sail.mdx", "/docs/learn/lost");
}

#[test]
fn a_script_at_a_pages_url_may_be_what_shows_it() {
    let site = usual("").with("package.json", r#"{"dependencies": {"next": "15", "@mdx-js/mdx": "3"}}"#);
    only_the_planted(site.with("pages/learn/sail.tsx", ""), "data/learn/sail.mdx", "/learn/lost");
}

#[test]
fn a_config_script_among_the_pages_is_no_generator_of_its_own() {
    let site = usual("").with("CNAME", "kites.test").with("data/_config.js", "");
    plant(&site, "data/learn/sail.mdx", "[a](https://kites.test/learn/tail) [b](https://kites.test/learn/lost)");
    assert_eq!(errors(&site, &[]), ["no page at `https://kites.test/learn/lost`"]);
}
