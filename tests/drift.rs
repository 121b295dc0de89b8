//! Pages against the code beside them: links into the repository, imports in samples, and assets.

mod common;

use common::{Site, page};

const NONE: [&str; 0] = [];
const PAGE: &str = "src/routes/a.mdx";

/// The lines of the page's body that have a finding, counted from 1.
fn lines(site: &Site, rule: &str) -> Vec<u64> {
    let report = site.json(&["--only", rule]);
    report["findings"].as_array().unwrap().iter().map(|finding| finding["line"].as_u64().unwrap() - 4).collect()
}

fn cloned(site: Site, remote: &str) -> Site {
    site.git(&["init", "-b", "main"]);
    site.git(&["remote", "add", "origin", remote]);
    site
}

fn with_links(paths: &[&str]) -> Site {
    let links: Vec<String> = paths.iter().map(|path| format!("- [a](https://github.com/{path})")).collect();
    Site::solidbase().with(PAGE, page("A", &links.join("\n"))).with("lib/[id] one.ts", "")
}

#[test]
fn only_links_to_the_default_branch_of_this_repository_are_judged() {
    let site = with_links(&[
        "acme/kite/blob/main/lib/gone.ts#L3",
        "Acme/Kite/tree/master/LIB",
        "acme/kite/blob/main/lib/%5Bid%5D%20one.ts?plain=1",
        "acme/kite/tree/main/lib/",
        "acme/kite/blob/v1.0/lib/gone.ts",
        "acme/reel/blob/main/lib/gone.ts",
        "acme/kite/blob/main/lib/%3Cname%3E.ts",
        "acme/kite/blob/main/../../outside",
    ]);
    assert_eq!(lines(&site, "broken-repo-link"), [0; 0]);
    let site = cloned(site, "git@github.com:acme/kite.git");
    assert_eq!(lines(&site, "broken-repo-link"), [1, 2]);
    site.git(&["symbolic-ref", "refs/remotes/origin/HEAD", "refs/remotes/origin/master"]);
    assert_eq!(lines(&site, "broken-repo-link"), [2]);
}

#[test]
fn the_manifest_names_the_original_of_a_fork_but_no_other_project() {
    let manifest = r#"{ "repository": "acme/kite", "dependencies": { "@kobalte/solidbase": "^0.2.20" } }"#;
    let site = |remote| cloned(with_links(&["acme/kite/blob/main/gone.ts"]).with("package.json", manifest), remote);
    assert_eq!(lines(&site("https://github.com/someone/kite"), "broken-repo-link"), [1]);
    assert_eq!(lines(&site("https://github.com/acme/kite-docs"), "broken-repo-link"), [0; 0]);
}

fn with_sample(language: &str, code: &[&str]) -> Site {
    let exports = r#"{ ".": { "types": "./dist/index.d.ts", "import": "./dist/esm/index.js" }, "./open": "./src/open.ts",
        "./tools/*": "./src/tools/*.ts", "./built": "./dist/built.js" }"#;
    Site::solidbase()
        .with(PAGE, page("A", &format!("```{language}\n{}\n```", code.join("\n"))))
        .with("packages/kite/package.json", format!(r#"{{ "name": "@acme/kite", "exports": {exports} }}"#))
        .with("packages/kite/src/index.ts", "export * from './air.js';\nexport type Reel = number;\n")
        .with("packages/kite/src/air.ts", "export const fly = 1;\nexport * from './index';\n")
        .with("packages/kite/src/open.ts", "export const a = 1;\nexport * from 'wind';\n")
        .with("packages/kite/src/tools/knot.ts", "export const tie = 1;\n")
}

#[test]
fn a_sample_imports_what_the_sources_of_a_package_export() {
    let site = with_sample(
        "ts",
        &[
            "import { fly, land } from '@acme/kite';",
            "import { a } from '@acme/kite/gone';",
            "import { a } from '@acme/kite/tools/gone';",
            "import { untie } from '@acme/kite/tools/knot';",
            "import kite, { fly as go, type Reel, MyTail } from '@acme/kite';",
            "import { anything } from '@acme/kite/open';",
            "import { anything } from '@acme/kite/built';",
            "import { anything } from 'wind';",
            "import '@acme/kite/virtual';",
            "import '@acme/kite/from-wind';",
            "// Before",
            "import { land } from '@acme/kite';",
        ],
    );
    assert_eq!(lines(&site, "unknown-sample-import"), [2, 3, 4, 5]);
    let guide = site.read(PAGE);
    assert_eq!(
        site.with(PAGE, "").with("src/routes/migrating.mdx", guide).findings(&["--only", "unknown-sample-import"]),
        NONE
    );
}

#[test]
fn a_sample_imports_what_a_python_package_has() {
    let code = [
        "from kite import land",
        "from kite.sea import fly",
        "from kite.air import (fly, dive)",
        "from kite import Kite, air, lazy",
        "from kite.lazy import anything",
        "from wind import anything",
    ];
    let site = with_sample("python", &code)
        .with("pyproject.toml", "")
        .with("src/kite/__init__.py", "from .air import Kite\n")
        .with("src/kite/air.py", "class Kite: ...\ndef fly(): ...\n")
        .with("src/kite/lazy.py", "def __getattr__(name): ...\n");
    assert_eq!(lines(&site, "unknown-sample-import"), [2, 3, 4]);
}

#[test]
fn a_change_to_the_code_alone_shows_the_pages_that_it_outdates() {
    let site = with_sample("ts", &["import { fly, old } from '@acme/kite';"]).with(
        "src/routes/b.mdx",
        page("B", "[The knot](https://github.com/acme/kite/blob/main/packages/kite/src/tools/knot.ts)"),
    );
    let site = cloned(site, "https://github.com/acme/kite");
    site.git(&["add", "."]);
    site.git(&["commit", "-m", "Start"]);
    site.write("packages/kite/src/air.ts", "export const soar = 1;\n");
    site.git(&["rm", "packages/kite/src/tools/knot.ts"]);
    site.git(&["add", "."]);
    let outdated = ["unknown-sample-import src/routes/a.mdx:6", "broken-repo-link src/routes/b.mdx:5"];
    assert_eq!(site.findings(&["--staged"]), outdated);
    assert_eq!(site.findings(&["--since", "HEAD"]), outdated);
}

#[test]
fn an_asset_that_anything_may_use_is_not_named() {
    let used = [
        "public/on page.png",
        "public/shot-dark@2x.png",
        "public/step-7.png",
        "public/in-css.svg",
        "public/in-workflow.png",
        "public/flags/nl.svg",
        "public/favicon.ico",
        "src/gallery/sunset.jpg",
        "public/blue-kite.png",
    ];
    let site = used.iter().fold(Site::solidbase(), |site, file| site.with(file, ""));
    let site = site
        .with("public/forgotten.png", "")
        .with(PAGE, page("A", "![A](/on%20page.png) <img alt=\"B\" src={themed(\"shot\")} />\n\nexport const themed = (name) => name;"))
        .with("src/app.css", "a { background: url(/in-css.svg) }")
        .with(".github/workflows/a.yml", "image: public/in-workflow.png")
        .with("src/Flag.tsx", "const a = `/flags/${code}.svg`, b = `/step-${n}.png`, c = slug('Blue Kite');")
        .with("src/gallery/index.ts", "export default import.meta.glob('./*.jpg');");
    assert_eq!(site.findings(&[]), NONE);
    let site = site.with(".docslint.toml", "[rules]\nunused-asset = \"warning\"\n");
    assert_eq!(site.findings(&[]), ["unused-asset public/forgotten.png:1"]);
}
