//! Seeded property tests, and the inputs on which fuzzing once failed.

use std::collections::BTreeSet;

use super::{
    Bench, build_steps, built_html, diagrams, exports, fix_loop, lockfiles, lowering, named_page, redirects, samples,
    schemas, spans, templates,
};
use crate::engine::{Cache, Question};

const BLOCKS: [&str; 29] = [
    "To setup the your kite , e.g with`é`and é.. it will flies.",
    "An good start on Github, in {name} and <Pill />.",
    "**Note: **see (it)[/other] and `a.\n##Next",
    "| a | b |\n|-|-|\n| `x | y` | z |",
    "```ts {2, 9}\nimport a from 'a'\nf([\n  1\n  2,\n])\n```",
    "## Usage",
    "#### Größe `a` {#id}",
    "Run the the tests. Then\nread [here](/Other#Usage 'x') 猫🙂.",
    "- one\n  - two two, [a][b]\n\n  ```\n  {\"a\": 1}\n  ```",
    "> [!NOTE]\n> Open the\n> the door. It recieves **bold *text***.",
    "| a | b |\n|-|-|\n| ![](./x.png) | `c` |",
    "```javascript\n// src/app.js\nlet a\n```",
    "```typscript title=\"a.css\"\nx\n```",
    "<Card href=\"/othr\" id={`a-${b}`}>\n  text\n</Card>",
    "<img src='/gone.png'>",
    "<!-- later -->",
    "{/* docslint-disable-next-line broken-link, repeated-word */}",
    ":::warning[Title]\nText.\n:::",
    ":::note",
    "import A from './a.mdx'",
    "[b]: <./other.mdx> \"t\"\n[spare]: /x",
    "Setext\n===",
    "one two three four five six seven eight",
    "$a$ and \\{ &amp; https://example.org/other",
    "1. A\n2. B. C",
    "<a id=\"é\" />\n\n[x](#%C3%A9) [y](#nope)",
    "[^1]: A note.\n\nSee[^1].",
    "{1 +}",
    "```js",
];

const FRONTMATTER: [&str; 4] =
    ["", "---\ntitle: A\n---\n\n", "---\ntitle: A: B\n---\n\n", "---\ntitle:\norder: 猫\n---\n\n"];

fn page(random: &mut fastrand::Rng) -> String {
    // The last blocks hide the rest of a page, so they come seldom.
    let block = |random: &mut fastrand::Rng| BLOCKS[random.usize(..BLOCKS.len()).min(random.usize(..BLOCKS.len() * 3))];
    let blocks: Vec<&str> = (0..random.usize(1..8)).map(|_| block(random)).collect();
    format!("{}{}\n", FRONTMATTER[random.usize(..FRONTMATTER.len())], blocks.join("\n\n"))
}

/// Cuts a piece out of a page, as half-typed text has.
fn damaged(random: &mut fastrand::Rng) -> String {
    let page = page(random);
    let cut = page.floor_char_boundary(random.usize(..page.len()));
    format!("{}{}", &page[..cut], &page[page.ceil_char_boundary(cut + random.usize(..6))..])
}

#[test]
fn any_page_keeps_the_invariants() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..250 {
        let (variant, text) = (random.u8(..), damaged(&mut random));
        lowering(variant, &text);
        spans(variant, &text);
        fix_loop(variant, &text);
    }
}

#[test]
fn no_file_of_a_site_crashes_a_check() {
    type Invariant = fn(u8, &str);
    let readers: [(Invariant, &str); 9] = [
        (redirects, "/a/:é(\\d+)?/* /b/:é/:splat 301!\n/((?!x).*)/{-:n}+ /other#$1\n/page /page"),
        (build_steps, "all:\n\tcd shared && cp -r ./* '../docs/é' ; ln -s ../.. \"a b\" | mv a/. b/"),
        (samples, "{2, 7-9} title=\"é.ts\"\nimport a from 'é\nconst b = { c: <T>(d) => [1 2], // teh\n;<i />"),
        (diagrams, "graph TD\nsubgraph é\nA[\"é\"] -- é --> B((é)) -.->|é| C>é]\nend\nloop é\nA->>B: é\n}"),
        (templates, "<div v-if=\"é\">\n\n{{ é + }} `{{ a }}` <é>\n\n</div>\n\n::: v-pre\n{{\n:::"),
        (schemas, "z.object({ a: z.enum(['é']).optional(), b: z.array(z.string().or(z.object({}))) })"),
        (lockfiles, "packages:\n  '@docusaurus/core@3.é':\n  \"node_modules/kite\": { \"version\": \"é\" }"),
        (exports, "import { type é as a, b } from 'kite/é'\nfrom kite import (é, # é\n a)\nexport * from '.'"),
        (built_html, "<meta http-equiv=refresh content='0; URL=/é'><a name=a><script>'<i id=b>'</script><p id=\"c"),
    ];
    let mut random = fastrand::Rng::with_seed(4);
    for (invariant, text) in readers.iter().cycle().take(120) {
        let cut = text.floor_char_boundary(random.usize(..text.len()));
        invariant(random.u8(..), &[&text[..cut], &text[text.ceil_char_boundary(cut + random.usize(..9))..]].concat());
    }
}

/// A page that leans on others, and mostly has no fault that would have them all parsed.
fn tame_page(random: &mut fastrand::Rng) -> String {
    const TAME: [&str; 12] = [
        "## Usage",
        "[up](#usage)",
        "[other](/other#usage) [a](/docs/a#usage)",
        "[b](./b.mdx#usage)",
        "import B from './b'\n\n<B />",
        "<include>./b.mdx</include>\n\n<!--@include: ./b.md-->",
        "<Snippet file=\"../guides/b.mdx\" />",
        "import Notice from 'notice'\n\n<Notice />",
        "<Notice />",
        "```elixir\nx\n```",
        "one two three four five six seven eight",
        "{/* docslint-disable-file duplicate-text */}",
    ];
    let blocks: Vec<&str> = (0..random.usize(1..4)).map(|_| TAME[random.usize(..TAME.len())]).collect();
    format!("{}{}\n", FRONTMATTER[random.usize(..2)], blocks.join("\n\n"))
}

#[test]
fn the_findings_in_named_pages_are_those_of_a_full_run() {
    let (mut random, mut compared, mut partly_parsed) = (fastrand::Rng::with_seed(5), 0, 0);
    for round in 0..160 {
        let page = if round % 4 == 0 { page } else { tame_page };
        let mut bench = Bench::new(random.u8(..));
        let names = ["a", "b", "fr/a", "fr/b", "v2/a", "v2/b", "more/a"];
        let names = names.map(|name| bench.page.replace("page.", &format!("{name}.")));
        names.iter().for_each(|name| bench.neighbours.write(name, page(&mut random).as_bytes()));
        let (text, named) = (page(&mut random), &names[random.usize(..names.len())]);
        let narrow = bench.assert_same_when_named(named, &text);
        compared += narrow.findings.iter().filter(|finding| finding.path() == named).count();
        partly_parsed += usize::from(narrow.sites[0].pages().any(|page| page.facts.is_deferred()));
    }
    assert!(compared > 160, "the pages have too few faults to show anything: {compared}");
    assert!(partly_parsed > 40, "too few runs left a page unparsed to show anything: {partly_parsed}");
}

#[test]
fn a_named_partial_is_checked_in_a_page_that_shows_it() {
    let hosts = ["import P from './_part'\n\n<P />", "<include>./_part.mdx</include>", "<!--@include: ./_part.md-->"];
    for variant in 0..11 {
        hosts.iter().for_each(|host| named_page(variant, host));
    }
}

#[test]
fn a_named_page_has_only_the_pages_parsed_that_it_needs() {
    let mut bench = Bench::new(2);
    let path = |name: &str| format!("src/content/docs/{name}.mdx");
    for name in ["a", "b", "fr/a", "fr/b", "fr/other"] {
        let link = if name == "fr/a" { "[b](/fr/b#usage) [other](/fr/other)" } else { "" };
        bench.neighbours.write(&path(name), format!("---\ntitle: {name}\n---\n\n## Usage\n\n{link}\n").as_bytes());
    }
    let mut parsed_for = |name: &str| -> Vec<String> {
        bench.project.question = Question::about(&[path(name)]);
        let outcome = bench.check("");
        let parsed = outcome.sites[0].pages().filter(|page| !page.facts.is_deferred());
        parsed.map(|page| page.path().to_owned()).collect()
    };
    assert_eq!(parsed_for("fr/a"), ["fr/a", "fr/b"].map(path));
    assert_eq!(parsed_for("a"), ["a", "b", "other", "page"].map(path));
}

#[test]
fn the_routes_are_those_of_a_full_run() {
    let mut random = fastrand::Rng::with_seed(6);
    for variant in 0..22 {
        let mut bench = Bench::new(variant);
        let links = (0..12).map(|number| format!("[a](/learn/p{number}) ")).collect::<String>();
        let text = format!("import P from './p0.mdx'\n\n<P />\n\n{links}\n");
        for number in 0..12 {
            let name = bench.page.replace("page.", &format!("p{number}."));
            bench.neighbours.write(&name, page(&mut random).as_bytes());
        }
        let mut routes = |question: Question| -> BTreeSet<String> {
            bench.project.question = question;
            let sites = bench.project.index(bench.source(&text), &mut Cache::default()).unwrap();
            sites[0].routes.iter().map(|(url, _)| url.to_owned()).collect()
        };
        let expected = routes(Question::WholeSite);
        assert!(expected.len() > 10, "{expected:?}");
        assert_eq!(routes(Question::Routes), expected);
    }
}

fn positions(bench: &Bench, text: &str) -> Vec<String> {
    let describe = |finding: &crate::Finding| {
        format!("{} {:?} {}", finding.rule, finding.place.file.position(finding.place.span.start), finding.message)
    };
    bench.check(text).findings.iter().map(describe).collect()
}

#[test]
fn findings_do_not_depend_on_line_ends() {
    let (mut random, mut compared) = (fastrand::Rng::with_seed(2), 0);
    for _ in 0..200 {
        let (bench, text) = (Bench::new(random.u8(..)), page(&mut random));
        let expected = positions(&bench, &text);
        assert_eq!(positions(&bench, &text.replace('\n', "\r\n")), expected, "in {text:?}");
        compared += expected.len();
    }
    assert!(compared > 400, "the pages have too few faults to show anything");
}

#[test]
fn findings_do_not_depend_on_the_number_of_threads() {
    let (mut random, mut bench) = (fastrand::Rng::with_seed(3), Bench::new(0));
    for number in 0..120 {
        bench.neighbours.write(&format!("src/routes/s{}/page-{number}.mdx", number % 7), page(&mut random).as_bytes());
    }
    let on = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| format!("{:?}", bench.check("").findings))
    };
    let expected = on(1);
    assert!(expected.contains("duplicate-text") && expected.contains("broken-link"));
    assert!(on(2) == expected && on(7) == expected);
}

#[test]
fn a_very_deep_url_and_a_redirect_that_doubles_one_come_to_an_end() {
    spans(1, &format!("[a]({0}) [b](.{0}.md)", "/a".repeat(3_000)));
    redirects(0, "/:a*/b/:c+ https*/b/:c+ https:=:c\n/q/b/r /:=:c\n/q/b/r /s");
    redirects(1, "/a/* /a/:splat/:splat/:splat\n/a/b");
}

#[test]
fn mended_frontmatter_does_not_excuse_a_fix_that_breaks_the_body() {
    let text = "---\ntitle: A: B\n---\n\nimport\nimport { A } from 'a\n";
    assert_eq!(Bench::new(1).fix(text), Some(text.replace("A: B", "\"A: B\"")));
}
