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
    let language = ["ts", "jsx", "json"][usize::from(variant) % 3];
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
