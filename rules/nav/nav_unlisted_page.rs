use crate::site::nav::{Naming, Unlisted};
use crate::text::quoted;
use crate::{Finding, Rule, Safety, Severity, Site, Span};

pub fn rule() -> Rule {
    Rule::site("nav-unlisted-page", Severity::Warning, include_str!("nav_unlisted_page.md"), check)
}

fn check(site: &Site, findings: &mut Vec<Finding>) {
    findings.extend(site.navigation.unlisted.iter().filter_map(|unlisted| report(site, unlisted)));
}

fn report(site: &Site, unlisted: &Unlisted) -> Option<Finding> {
    let page = site.page(unlisted.page);
    // The finding stands in the navigation file, which has no comments, so the page may suppress it.
    if page.facts.suppressions.iter().any(|comment| comment.rule.as_deref() == Some("nav-unlisted-page")) {
        return Some(page.finding(Span::at(0, 0), format!("{} is not in the navigation", quoted(&unlisted.name))));
    }
    if site.config.turns_off("nav-unlisted-page", &page.about.path) {
        return None;
    }
    let message = format!(
        "{}{} is not in the navigation",
        if unlisted.is_folder { "the folder " } else { "" },
        quoted(&unlisted.name)
    );
    let list = unlisted.list.and_then(|index| site.navigation.lists.get(index));
    let Some((list, place)) = list.and_then(|list| Some((list, list.place.as_ref()?))) else {
        return Some(
            Finding::new(page.top_place(), message)
                .label("no menu leads to this page")
                .help(format!("add {} to the navigation, or mark the page as hidden", quoted(&unlisted.name))),
        );
    };
    let finding = Finding::new(place.file.place(Span::at(place.span.start, 1)), message)
        .label("missing from this list")
        .related(page.top_place(), "no menu leads to this page");
    if !unlisted.can_be_listed {
        return Some(finding.help("give the folder a list of its own, then add it here"));
    }
    // A list that is not tied to the page's folder is only the likeliest place for it.
    let is_only_place = list.naming != Naming::Id
        || site
            .navigation
            .lists
            .iter()
            .filter(|other| other.mount == list.mount && holds_sibling(site, other, page))
            .count()
            == 1;
    Some(
        finding
            .help(format!("add {}, or mark the page as hidden", quoted(&unlisted.name)))
            .edits(Safety::safe_if(is_only_place), list.addition(&unlisted.name)),
    )
}

fn holds_sibling(site: &Site, list: &crate::site::nav::NavList, page: &crate::SitePage) -> bool {
    let folder = crate::path::parent(&page.about.path);
    list.written.is_some() && list.entries.iter().any(|entry| matches!(entry.target, crate::site::nav::NavTarget::Page(other) if crate::path::parent(&site.page(other).about.path) == folder))
}
