//! The examples and the schema that the manual points to.

mod common;

use std::path::{Path, PathBuf};

use common::{Run, Site, page};

fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

#[test]
fn the_style_guide_example_enforces_each_point_and_mends_the_mechanical_ones() {
    let site = Site::fixture("../examples/style-guide");
    insta::assert_snapshot!(site.run(&["--format", "short"]).stdout);
    site.run(&["--fix", "--unsafe-fixes"]);
    assert_eq!(site.findings(&["src/routes/index.mdx"]), [""; 0]);
    assert!(
        site.read("src/routes/index.mdx")
            .contains("one number.\nIts source is on GitHub.\n\n```ts title=\"src/counter.ts\"\nconst")
    );
}

#[test]
fn the_manual_shows_the_style_guide_example_as_it_is() {
    let read = |path| std::fs::read_to_string(in_repository(path)).unwrap().replace("\r\n", "\n");
    for file in ["examples/style-guide/.docslint.toml", "examples/style-guide/.docslint/rules/product-names.yml"] {
        assert!(read("docs/style-guide.md").contains(&read(file)), "docs/style-guide.md differs from {file}");
    }
}

#[test]
fn the_manual_lists_every_rule() {
    let manual = std::fs::read_to_string(in_repository("docs/rules.md")).unwrap();
    let listed = Site::empty().run(&["explain"]).stdout;
    assert!(listed.lines().count() > 30);
    for mut words in listed.lines().map(str::split_whitespace) {
        let (name, level) = (words.next().unwrap(), words.next().unwrap());
        let row = manual.lines().find(|row| row.starts_with(&format!("| [`{name}`]")));
        assert!(row.is_some_and(|row| row.contains(&format!("| {level} |"))), "docs/rules.md is wrong about {name}");
    }
}

#[test]
fn the_published_schema_is_the_generated_one() {
    let published = std::fs::read_to_string(in_repository("docslint.schema.json")).unwrap().replace("\r\n", "\n");
    assert!(published == Site::empty().run(&["schema"]).stdout, "run `cargo run -- schema > docslint.schema.json`");
}

#[test]
fn a_custom_binarys_rules_are_configured_suppressed_explained_and_fixed() {
    // A plain `cargo test` builds the examples beside the binary.
    let custom = Path::new(env!("CARGO_BIN_EXE_docslint"))
        .with_file_name("examples")
        .join(format!("custom_rules{}", std::env::consts::EXE_SUFFIX));
    let body = "## One.\n\n{/* docslint-disable-next-line heading-full-stop */}\n## Two.\n\n[b](/b)";
    let site = Site::solidbase()
        .with("src/routes/a.mdx", page("A", body))
        .with("src/routes/b.mdx", page("B", "Text."))
        .with(".docslint.toml", "[rules]\norphan-page = \"error\"\n");
    let run = |arguments: &[&str]| Run::of(site.command(custom.to_str().unwrap()).args(arguments));
    insta::assert_snapshot!(run(&["--format", "short"]).stdout);
    assert!(run(&["explain", "orphan-page"]).stdout.contains("no other page links to"));
    assert_eq!(run(&["--fix"]).status, 1);
    assert_eq!(site.read("src/routes/a.mdx"), page("A", &body.replace("One.", "One")));
}

#[test]
fn the_readme_shows_a_real_finding() {
    let root = env!("CARGO_MANIFEST_DIR");
    let shown = include_str!("../README.md").split("```text\n").nth(1).unwrap().split("```").next().unwrap();
    let run = common::Run::of(Site::empty().command(common::BINARY).current_dir(root).arg("fixtures/solidbase"));
    assert!(run.stdout.contains(shown), "{}", run.stdout);
}
