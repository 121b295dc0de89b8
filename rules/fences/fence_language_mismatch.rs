use super::guess;
use crate::page::fences::Fence;
use crate::page::languages;
use crate::text::quoted;
use crate::{Finding, Page, Rule, Severity, path};

pub fn rule() -> Rule {
    Rule::page("fence-language-mismatch", Severity::Warning, include_str!("fence_language_mismatch.md"), check)
}

fn check(page: &Page, findings: &mut Vec<Finding>) {
    findings.extend(page.fences.iter().filter_map(|fence| report(page, fence)));
}

fn report(page: &Page, fence: &Fence) -> Option<Finding> {
    let (language, span) = fence.language?;
    let bare = || {
        Some((&page.text()[fence.meta], fence.meta))
            .filter(|(title, _)| page.profile.has_bare_titles && !title.contains('='))
    };
    let (title, _) = fence.title(page.text()).or_else(bare).filter(|(title, _)| !languages::is_product_name(title))?;
    let (written, named) = (languages::family(language)?, languages::family(path::extension(title))?);
    // Pages and templates hold scripts, styles and frontmatter, so an excerpt may be in any language.
    let is_excerpt =
        matches!(named, "md" | "html" | "php") || (named == "js" && written == "html" && title.ends_with('x'));
    (written != named && !is_excerpt && !fits(fence.code, written, named)).then(|| {
        let finding = page
            .finding(span, format!("the language {} does not fit the title {}", quoted(language), quoted(title)))
            .label("another kind of file");
        finding.help(format!(
            "write `{}`, or correct the title",
            languages::for_file_name(&page.profile.highlighter, title).unwrap_or(named)
        ))
    })
}

/// Whether the code is in the language that it is tagged with, and so an excerpt of the titled file.
fn fits(code: &str, written: &str, named: &str) -> bool {
    match written {
        // A script may hold data, but what is all JSON under a title of that kind is the file itself.
        "json" => named == "js" && code.trim_start().starts_with(['{', '[', '"']),
        _ => guess::language(code).and_then(languages::family) == Some(written),
    }
}
