use crate::text::{SourceFile, quoted};
use crate::{Finding, Rule, Severity, Site, path};

pub fn rule() -> Rule {
    Rule::site("duplicate-route", Severity::Error, include_str!("duplicate_route.md"), check)
}

fn check(site: &Site, findings: &mut Vec<Finding>) {
    let place = |page: &crate::SitePage| {
        if page.frontmatter().get("slug").is_some() { page.key_place("slug") } else { page.top_place() }
    };
    // Under a guess at the URLs, two files that share one show only that the guess is rough.
    if site.inferred_model().is_some() {
        return;
    }
    for clash in site.routes.clashes.iter().filter(|clash| site.pages.get(clash.page).is_understood()) {
        let other = match site.pages.find(&clash.other_file) {
            Some(other) if !other.is_understood() => continue,
            Some(other) => place(other),
            None => SourceFile::new(&clash.other_file, "").top(),
        };
        let page = site.pages.get(clash.page);
        let finding = Finding::new(place(page), format!("two files have the URL {}", quoted(&clash.url)))
            .label("only one of them is served");
        let help = format!(
            "rename or remove this page or {}",
            quoted(&path::relative(path::parent(&page.about.path), &clash.other_file))
        );
        findings.push(finding.related(other, "the other one").help(help));
    }
}
