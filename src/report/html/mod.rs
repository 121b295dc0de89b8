//! One self-contained page. The findings are in it as JSON, and its script draws a few of them at a time.

mod data;
mod excerpt;

use std::io::{self, Write};

use base64::prelude::{BASE64_STANDARD, Engine};
use sha2::{Digest, Sha256};

use super::Report;

const PAGE: &str = include_str!("page.html");
const STYLE: &str = include_str!("style.css");
const SCRIPT: &str = concat!(
    include_str!("model.js"),
    include_str!("elements.js"),
    include_str!("findings.js"),
    include_str!("overview.js"),
    include_str!("main.js"),
);

pub fn write(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    // A browser hashes the text with its line ends made `\n`, and a checkout may have others.
    let [page, style, script] = [PAGE, STYLE, SCRIPT].map(|text| text.replace("\r\n", "\n"));
    // `<` could end the element that holds the data, and CI runners take `##[` for a command.
    let data = serde_json::to_string(&data::document(report))?.replace('<', r"\u003c").replace("##", r"#\u0023");
    // The data goes in last, so that nothing in it is taken for a slot.
    let page = page
        .replace("{{style-hash}}", &hash(&style))
        .replace("{{script-hash}}", &hash(&script))
        .replace("{{style}}", &style)
        .replace("{{script}}", &script)
        .replace("{{data}}", &data);
    out.write_all(page.as_bytes())
}

/// How a Content-Security-Policy names the one style or script that it allows.
fn hash(text: &str) -> String {
    format!("sha256-{}", BASE64_STANDARD.encode(Sha256::digest(text)))
}
