//! No file that describes a site, and no sample, can crash a check or put a span outside its file.

use std::sync::Arc;

use super::{Bench, Nothing, assert_sound};
use crate::site::built::Output;
use crate::source::{Files, Overlay};

/// Each line is a source and a target. Each of its words is also a link. `variant` chooses the host.
pub fn redirects(variant: u8, text: &str) {
    let mut bench = Bench::new(0);
    let pairs = text.lines().filter_map(|line| line.split_once(' '));
    let rules: Vec<_> = pairs.map(|(from, to)| serde_json::json!({ "source": from, "destination": to })).collect();
    match variant % 3 {
        0 => bench.neighbours.write("vercel.json", serde_json::json!({ "redirects": rules }).to_string().as_bytes()),
        host => {
            bench.neighbours.write(if host == 1 { "netlify.toml" } else { "wrangler.toml" }, b"");
            bench.neighbours.write("public/_redirects", text.as_bytes());
        }
    }
    let links: String = text.split_whitespace().take(20).map(|url| format!("[a](<{url}>)\n\n")).collect();
    assert_sound(&bench.check(&links));
}

/// The text is a package's script, or else a Makefile.
pub fn build_steps(variant: u8, text: &str) {
    let mut bench = Bench::new(variant / 2);
    if variant.is_multiple_of(2) {
        let manifest = serde_json::json!({ "scripts": { "build": text } });
        bench.neighbours.write("package.json", manifest.to_string().as_bytes());
    } else {
        bench.neighbours.write("Makefile", text.as_bytes());
    }
    bench.neighbours.write("shared/a.md", b"[a](./b.md) ![b](/b.png)");
    assert_sound(&bench.check("import A from './a.md'\n\n[a](/a) [b](./a.md) ![c](/shared/c.png)"));
}

/// The first line holds the fence's options.
pub fn samples(variant: u8, text: &str) {
    let language = ["ts", "jsx", "json", "sh"][usize::from(variant) % 4];
    assert_sound(&Bench::new(2).check(&format!("~~~~~{language} {text}\n~~~~~\n")));
}

pub fn built_html(_: u8, text: &str) {
    let (mut bench, mut build) = (Bench::new(0), Overlay::new(Arc::new(Nothing)));
    for file in ["page.html", "other/index.html", "made.html"] {
        build.write(file, text.as_bytes());
    }
    bench.project.built = Output::read(Files::new(Arc::new(build), "")).map(Arc::new);
    assert_sound(&bench.check("[a](#a) [b](/other#usage) [c](/made#c) [d](/lost)"));
}

pub fn diagrams(variant: u8, text: &str) {
    let start = ["", "graph TD\n", "sequenceDiagram\n", "classDiagram\n"][usize::from(variant) % 4];
    assert_sound(&Bench::new(6).check(&format!("~~~~~mermaid\n{start}{text}\n~~~~~\n")));
}

/// The text is a page of VitePress.
pub fn templates(_: u8, text: &str) {
    assert_sound(&Bench::new(7).check(text));
}

/// The text is the schema of a Starlight or a Fumadocs site.
pub fn schemas(variant: u8, text: &str) {
    let (mut bench, file, script) = if variant.is_multiple_of(2) {
        let collection =
            format!("defineCollection({{ loader: docsLoader(), schema: docsSchema({{ extend: {text} }}) }})");
        (Bench::new(2), "src/content.config.ts", format!("export const collections = {{ docs: {collection} }};"))
    } else {
        (
            Bench::new(4),
            "source.config.ts",
            format!("export const docs = defineDocs({{ docs: {{ schema: {text} }} }});"),
        )
    };
    bench.neighbours.write(file, format!("import {{ z }} from 'zod';\n{script}").as_bytes());
    assert_sound(&bench.check("---\ntitle: A\na: 1\nb: [x, { c: é }]\n---\n"));
}

pub fn lockfiles(variant: u8, text: &str) {
    let mut bench = Bench::new(1);
    let name = ["pnpm-lock.yaml", "package-lock.json", "yarn.lock", "bun.lock", "pnpm-workspace.yaml"]
        [usize::from(variant) % 5];
    bench.neighbours.write("package.json", br#"{ "dependencies": { "@docusaurus/core": "catalog:" } }"#);
    bench.neighbours.write(name, text.as_bytes());
    assert_sound(&bench.check("import A from 'kite'\n\n<A />"));
}

/// The text is one part of a package, or the sample that imports from it.
pub fn exports(variant: u8, text: &str) {
    let mut parts = [
        r#"{ ".": "./dist/index.js", "./*": "./src/*.ts" }"#,
        "export * from './air';",
        "from .air import fly",
        "import { fly, land } from 'kite'\nimport a from 'kite/air/é'\nfrom kite.air import fly, land",
    ];
    parts[usize::from(variant) % parts.len()] = text;
    let [map, script, python, sample] = parts;
    let (mut bench, manifest) = (Bench::new(6), format!(r#"{{ "name": "kite", "exports": {map} }}"#));
    let files = [
        ("package.json", manifest.as_str()),
        ("src/index.ts", script),
        ("src/air.ts", "export const fly = 1;"),
        ("pyproject.toml", ""),
        ("kite/__init__.py", ""),
        ("kite/air.py", python),
    ];
    files.iter().for_each(|(file, text)| bench.neighbours.write(file, text.as_bytes()));
    assert_sound(&bench.check(&format!("~~~~~ts\n{sample}\n~~~~~\n\n~~~~~py\n{sample}\n~~~~~\n")));
}
