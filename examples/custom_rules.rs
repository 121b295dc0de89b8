//! A `docslint` with two rules of its own: one for each page, and one for the site.
//!
//! ```sh
//! cargo run --example custom_rules -- fixtures/solidbase
//! ```

use std::collections::HashSet;
use std::process::ExitCode;

use docslint::mdast::Node;
use docslint::{Finding, Page, Rule, Safety, Severity, Site, Span};

fn main() -> ExitCode {
    docslint::run([
        Rule::page("heading-full-stop", Severity::Warning, "A heading that ends with a full stop.", heading_full_stop),
        Rule::site("orphan-page", Severity::Warning, "A page that no other page links to.", orphan_page).opt_in(),
    ])
}

fn heading_full_stop(page: &Page, findings: &mut Vec<Finding>) {
    let headings = page.tree().children().into_iter().flatten().filter(|node| matches!(node, Node::Heading(_)));
    for end in headings.filter_map(|heading| Some(heading.children()?.last()?.position()?.end.offset)) {
        if page.text()[..end].ends_with('.') && !page.text()[..end].ends_with("..") {
            let stop = Span::new(end - 1, end);
            let finding = page.finding(stop, "this heading ends with a full stop").help("remove it");
            findings.push(finding.fix(Safety::Safe, stop, ""));
        }
    }
}

fn orphan_page(site: &Site, findings: &mut Vec<Finding>) {
    let mut linked = HashSet::new();
    for page in site.pages() {
        linked.extend(site.targets_of(page).map(|target| target.path()).filter(|target| *target != page.path()));
    }
    for page in site.pages().filter(|page| !linked.contains(page.path())) {
        if let Some(url) = page.url().filter(|url| *url != "/") {
            findings.push(page.finding(Span::new(0, 0), format!("no other page links to `{url}`")));
        }
    }
}
