//! The promises of `--fix`, on seeded random pages in every encoding and with every line end.

mod common;

use std::collections::BTreeSet;

use common::{Site, page};
use fastrand::Rng;

const SEEDS: std::ops::Range<u64> = 0..4;
const PAGES: usize = 40;
const FIX_ALL: &[&str] = &["--fix", "--unsafe-fixes"];

/// Blocks as written, and as they are after the safe fixes.
const FAULTS: [(&str, &str); 9] = [
    ("Café owners read the the menu.", "Café owners read the menu."),
    ("> Quoted and and\n> wrapped.", "> Quoted and\n> wrapped."),
    ("- One of of two\n  - Nested", "- One of two\n  - Nested"),
    ("| Näme |\n|---|\n| to to me   |", "| Näme |\n|---|\n| to me   |"),
    ("<!-- déjà vu -->", "{/* déjà vu */}"),
    ("Über<br>unter", "Über<br />unter"),
    ("See [the target](/Target 'Title').", "See [the target](/target 'Title')."),
    ("```\n#!/bin/bash\nls\n```", "```bash\n#!/bin/bash\nls\n```"),
    ("```JSON\n{}\n```", "```json\n{}\n```"),
];

/// Blocks that look like faults, or that a formatter would touch.
const SOUND: [&str; 7] = [
    "Trailing spaces  \nand a\ttab.",
    "`the the` and `<br>` in code.",
    "~~~text\nthe the <!-- x --> [a](/Target)\n~~~",
    "{/* the the */}",
    "*  Odd\n*  bullets",
    "<Note   kind='the the'>\n  Señor &amp; co.\n</Note>",
    "\n\n___",
];

/// Pieces for pages that nobody would write.
const SCRAPS: [&str; 30] = [
    "the the",
    "the",
    " ",
    " ",
    "\n",
    "\n\n",
    "\n\n",
    "> ",
    "- ",
    "## ",
    "**",
    "`",
    "\n```\n",
    "\n```JS\n",
    "<br>",
    "<!-- c -->",
    "[a](/Target)",
    "[b](/targte)",
    "\n\n[unused]: /target\n",
    "teh",
    "é",
    "|",
    "\\",
    "<b>x</b>",
    "{1}",
    "\n:::nte\n",
    "\n:::\n",
    "{/* docslint-disable-next-line broken-link */}",
    ". Next",
    "\n// a.js\n",
];

/// How one file is saved.
#[derive(Clone, Copy)]
struct Style {
    encoding: u8,
    line_ends: u8,
}

impl Style {
    fn random(rng: &mut Rng) -> Self {
        Self { encoding: rng.u8(0..6), line_ends: rng.u8(0..3) }
    }

    fn save(self, text: &str) -> Vec<u8> {
        let end =
            |line: usize| if self.line_ends == 1 || (self.line_ends == 2 && line % 3 == 1) { "\r\n" } else { "\n" };
        let text: String =
            text.split_inclusive('\n').enumerate().map(|(at, line)| line.replace('\n', end(at))).collect();
        let marked = format!("\u{FEFF}{text}");
        match self.encoding {
            0 => text.into(),
            1 => marked.into(),
            2 => marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            3 => marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            4 => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            // Windows-1252 agrees with Unicode on the letters used here.
            _ => text.chars().map(|c| u8::try_from(c).unwrap()).collect(),
        }
    }
}

fn site() -> Site {
    Site::solidbase().with("src/routes/target.mdx", page("Target", "Text."))
}

fn path(number: usize) -> String {
    format!("src/routes/page-{number}.mdx")
}

fn unparsed(site: &Site) -> BTreeSet<String> {
    let report = site.json(&["--only", "mdx-syntax,invalid-frontmatter,unreadable-file"]);
    report["findings"].as_array().unwrap().iter().map(|finding| finding["path"].as_str().unwrap().to_owned()).collect()
}

#[test]
fn only_the_faulty_bytes_change() {
    for seed in SEEDS {
        let (mut rng, site) = (Rng::with_seed(seed), site());
        let mut expected = site.files();
        for number in 0..PAGES {
            let title = [format!("Step: {number}"), format!("\"Step: {number}\"")];
            let mut texts = [rng.usize(0..2), 1].map(|quoted| format!("---\ntitle: {}\n---", title[quoted]));
            for _ in 0..rng.usize(1..8) {
                let sound = rng.choice(SOUND).unwrap();
                let (written, fixed) = if rng.bool() { rng.choice(FAULTS).unwrap() } else { (sound, sound) };
                texts = [format!("{}\n\n{written}", texts[0]), format!("{}\n\n{fixed}", texts[1])];
            }
            let (style, end) = (Style::random(&mut rng), if rng.bool() { "\n" } else { "" });
            let [written, fixed] = texts.map(|text| style.save(&(text + end)));
            site.write(&path(number), written);
            expected.insert(path(number), fixed);
        }
        assert_eq!(site.run(&["--fix"]).stderr, "", "seed {seed}");
        let found = site.files();
        assert!(found.keys().eq(expected.keys()), "seed {seed}");
        for (path, bytes) in found {
            assert_eq!(
                bytes.escape_ascii().to_string(),
                expected[&path].escape_ascii().to_string(),
                "seed {seed}, {path}"
            );
        }
    }
}

#[test]
fn random_pages_still_parse_and_a_second_run_writes_nothing() {
    for seed in SEEDS {
        let mut rng = Rng::with_seed(seed);
        let site = site()
            .with(".docslint.toml", "[rules]\nsentence-per-line = \"warning\"\nfence-title-comment = \"warning\"");
        for number in 0..PAGES * 2 {
            let body: String = (0..rng.usize(1..25)).map(|_| rng.choice(SCRAPS).unwrap()).collect();
            site.write(&path(number), Style::random(&mut rng).save(&page(&format!("Page {number}"), &body)));
        }
        let unparsed_before = unparsed(&site);
        assert!(site.json(FIX_ALL)["summary"]["fixed"].as_u64().unwrap() > PAGES as u64, "seed {seed}");
        assert_eq!(unparsed(&site).difference(&unparsed_before).next(), None, "seed {seed}");
        let once = site.files();
        assert_eq!(site.json(FIX_ALL)["summary"]["fixed"], 0, "seed {seed}");
        assert!(site.files() == once, "seed {seed}");
    }
}

#[test]
fn the_encoding_and_line_ends_do_not_change_what_is_fixed() {
    for seed in SEEDS {
        let (mut rng, plain, styled) = (Rng::with_seed(seed), site(), site());
        let mut styles = Vec::new();
        for number in 0..PAGES {
            let body: String = (0..rng.usize(1..25)).map(|_| rng.choice(SCRAPS).unwrap()).collect();
            // With mixed line ends, a removed line would shift the pattern.
            let style = Style { line_ends: rng.u8(0..2), ..Style::random(&mut rng) };
            let text = page(&format!("Page {number}"), &body);
            styled.write(&path(number), style.save(&text));
            plain.write(&path(number), text);
            styles.push(style);
        }
        assert_eq!(plain.json(FIX_ALL)["summary"]["fixed"], styled.json(FIX_ALL)["summary"]["fixed"], "seed {seed}");
        let found = styled.files();
        for (path, style) in styles.into_iter().enumerate().map(|(number, style)| (path(number), style)) {
            let expected = style.save(&plain.read(&path));
            assert_eq!(
                found[&path].escape_ascii().to_string(),
                expected.escape_ascii().to_string(),
                "seed {seed}, {path}"
            );
        }
    }
}
