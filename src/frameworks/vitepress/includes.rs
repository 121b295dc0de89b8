//! `<!--@include: path-->`, `<<< path`, and what a page's `<script>` imports.

use std::sync::LazyLock;

use markdown::mdast::Node;
use regex::Regex;

use crate::page::Page;
use crate::page::links::{Import, ImportKind};
use crate::parse::span_of;
use crate::path;
use crate::text::{self, Span};

pub fn of(page: &Page) -> Vec<Import> {
    static INCLUDE: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(r"^<!--\s*@include:\s*([^#{\n]*?)\s*(?:[#{].*?)?-->").expect("a valid pattern"));
    static SNIPPET: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(r"^<<<[ \t]*((?:[^\s#{<]| [^\s#{\[])+)").expect("a valid pattern"));
    let (source, mut imports) = (page.text(), Vec::new());
    for at in memchr::memmem::find_iter(source.as_bytes(), "<!--").filter(|&at| !is_in_code(page, at)) {
        imports.extend(pasted(page, &INCLUDE, at, false));
    }
    for at in memchr::memmem::find_iter(source.as_bytes(), "<<<") {
        let before = source[..at].trim_end_matches([' ', '\t', '>']);
        if (before.is_empty() || before.ends_with('\n')) && !is_in_code(page, at) && !is_in_html(page, at) {
            imports.extend(pasted(page, &SNIPPET, at, true));
        }
    }
    imports.extend(script_imports(page));
    imports
}

/// The file that the first group of `pattern` names, if that matches at `at`.
fn pasted(page: &Page, pattern: &Regex, at: usize, as_code: bool) -> Option<Import> {
    let found = pattern.captures(&page.text()[at..])?.get(1)?;
    // A title may follow the extension without a space.
    let written = match found.as_str().rsplit_once('[') {
        Some((file, title)) if title.ends_with(']') && !path::extension(file).is_empty() => file,
        _ => found.as_str(),
    };
    let from_root = written.strip_prefix('@').map(|rest| rest.trim_start_matches('/'));
    let specifier = Some(from_root.unwrap_or(written)).filter(|file| !file.is_empty())?;
    // A page may show a part of itself.
    let is_own = path::join(path::parent(&page.about.path), specifier) == page.about.path;
    Some(Import {
        specifier: specifier.to_owned(),
        span: Span::at(at + found.start() + written.len() - specifier.len(), specifier.len()),
        kind: ImportKind::Include { folder: from_root.map(|_| page.profile.include_root.clone()), as_code },
        used_at: if as_code || is_own { Vec::new() } else { vec![at] },
    })
}

fn script_imports(page: &Page) -> Vec<Import> {
    static IMPORT: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r#"(?m)^[ \t]*import\s(?:[^'";]*?\sfrom)?\s*['"]([^'"\n]+)['"]"#).expect("a valid pattern")
    });
    let html = page.markup.iter().filter(|node| matches!(node, Node::Html(_))).map(|node| span_of(node));
    let mut imports = Vec::new();
    for script in html.filter(|span| page.text()[*span].starts_with("<script")) {
        for found in IMPORT.captures_iter(&page.text()[script]).filter_map(|groups| groups.get(1)) {
            let (specifier, span) = (found.as_str().to_owned(), Span::from(found.range()).shifted(script.start));
            // Types leave no import behind.
            if page.text()[text::line_at(page.text(), span.start)].trim_start().starts_with("import type ") {
                continue;
            }
            let is_shown = matches!(path::extension(&specifier), "vue" | "md");
            let used_at = if is_shown { vec![span.start] } else { Vec::new() };
            imports.push(Import { specifier, span, kind: ImportKind::Module, used_at });
        }
    }
    imports
}

pub fn is_in_code(page: &Page, at: usize) -> bool {
    text::holding(&page.fences, |fence| Span::new(fence.marker.start, fence.body.end), at).is_some()
        || text::holding(&page.inline_code, |span| *span, at).is_some()
}

fn is_in_html(page: &Page, at: usize) -> bool {
    let before = page.markup.partition_point(|node| span_of(node).start < at);
    page.markup[..before].last().is_some_and(|node| matches!(node, Node::Html(_)) && at < span_of(node).end)
}
