use schemars::JsonSchema;
use serde::Deserialize;

use crate::page::{Heading, plain_text};
use crate::{Finding, Page, PageRule, Rule, Severity};

pub fn rule() -> Rule {
    Rule::page_with_options::<PageOutline>("page-outline", Severity::Warning, include_str!("page_outline.md")).opt_in()
}

#[derive(Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
struct PageOutline {
    /// Sections that every page needs.
    required: Vec<String>,
    /// The order of sections. Others may stand anywhere.
    order: Vec<String>,
}

impl PageRule for PageOutline {
    fn check(&self, page: &Page, findings: &mut Vec<Finding>) {
        if page.about.is_partial || !page.is_parsed() {
            return;
        }
        let level = page.headings.iter().map(|heading| heading.depth).filter(|&depth| depth > 1).min();
        let sections = page.headings.iter().filter(|heading| Some(heading.depth) == level);
        let sections: Vec<(String, &Heading)> = sections
            .map(|heading| {
                (plain_text(heading.children).split(" [#").next().unwrap_or_default().trim().to_owned(), heading)
            })
            .collect();
        let marks = "#".repeat(usize::from(level.unwrap_or(2)));
        for name in
            self.required.iter().filter(|name| sections.iter().all(|(title, _)| !title.eq_ignore_ascii_case(name)))
        {
            findings.push(
                Finding::new(page.file.top(), format!("the page has no `{name}` section"))
                    .label("missing from this page")
                    .help(format!("add `{marks} {name}`")),
            );
        }
        let rank = |title: &str| self.order.iter().position(|name| name.eq_ignore_ascii_case(title));
        let ranked: Vec<(usize, &str, &Heading)> =
            sections.iter().filter_map(|(title, heading)| Some((rank(title)?, title.as_str(), *heading))).collect();
        for pair in ranked.windows(2).filter(|pair| pair[1].0 < pair[0].0) {
            let ((_, earlier, above), (_, title, heading)) = (pair[0], pair[1]);
            let finding = page
                .finding(heading.span, format!("the section `{title}` comes after `{earlier}`"))
                .label("belongs further up");
            findings.push(
                finding
                    .related(page.file.place(above.span), "belongs further down")
                    .help(format!("keep the order {}", self.order.join(", "))),
            );
        }
    }
}
