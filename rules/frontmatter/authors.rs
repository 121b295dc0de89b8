//! The keys by which a post names its authors.

use crate::page::profile::Authors;
use crate::text::quoted;
use crate::{Finding, Page, suggest};

pub fn check(page: &Page, authors: &Authors, findings: &mut Vec<Finding>) {
    // A production build drops a draft before it looks for the authors.
    if page.frontmatter.is_set("draft") {
        return;
    }
    let is_list = page.frontmatter.value["authors"].is_array();
    let patterns = if is_list { ["authors.*", "authors.*.key"] } else { ["authors", "authors.key"] };
    for (steps, value) in patterns.into_iter().flat_map(|pattern| page.frontmatter.select(pattern)) {
        let Some(name) = value.as_str().filter(|name| !authors.keys.iter().any(|key| key == name)) else { continue };
        let help = match suggest::sure(name, authors.keys.iter().map(String::as_str)) {
            Some(nearest) => suggest::did_you_mean(nearest.name),
            None => "add the author to that file, or write `name: …` in place of the key".to_owned(),
        };
        let message = format!("{} has no author {}", quoted(&authors.file), quoted(name));
        findings
            .push(page.finding(page.frontmatter.locate(page.text(), &steps), message).label("unknown key").help(help));
    }
}
