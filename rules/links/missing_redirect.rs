use schemars::JsonSchema;
use serde::Deserialize;

use crate::redirects::Table;
use crate::site::scope::UrlGlob;
use crate::site::server::Server;
use crate::text::quoted;
use crate::{Finding, Rule, Safety, Severity, Site, SitePage, SiteRule, url};

pub fn rule() -> Rule {
    let manual = include_str!("missing_redirect.md");
    Rule::site_with_options::<MissingRedirect>("missing-redirect", Severity::Warning, manual)
}

#[derive(Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
struct MissingRedirect {
    /// URLs that were taken away on purpose. `*` and `**` stand for any name and any path.
    removed: Vec<String>,
}

impl SiteRule for MissingRedirect {
    fn check(&self, site: &Site, findings: &mut Vec<Finding>) {
        let redirects = &site.layout().redirects;
        let moves = site.moves().filter(|moves| moves.origin.is_judged && !redirects.is_empty());
        let Some((moves, table)) = moves.zip(redirects.fullest_table()) else { return };
        let removed: Vec<UrlGlob> = self.removed.iter().map(|pattern| UrlGlob::new(pattern)).collect();
        let before = moves.origin.links.resolver.routes.layout();
        for (old, new) in moves.pages().filter(|(old, _)| !old.is_excluded && !before.is_beside_site(&old.about)) {
            let old_url = url::key(old.url().unwrap_or_default());
            let is_gone = Server(&site.routes).at_url(old_url).is_reported();
            // Such a table applies each entry to every locale, so the original's entry serves its translations.
            let follows_original = table.is_per_locale && !old.about.edition.locale.is_empty();
            if is_gone && !follows_original && !removed.iter().any(|glob| glob.matches(old_url)) {
                findings.push(report(site, table, old_url, new));
            }
        }
    }
}

fn report(site: &Site, fullest: &Table, old_url: &str, new: Option<&SitePage>) -> Finding {
    let message = format!("this change takes {} away, and no redirect answers it", quoted(old_url));
    let Some((page, new_url)) = new.and_then(|page| Some((page, page.url()?))) else {
        let help = "add a redirect, or if the page is gone for good, add its URL to this rule's `removed`";
        return Finding::new(fullest.file.top(), message).label("the site's redirects").help(help);
    };
    let addition = site.layout().redirects.addition(old_url, new_url, Some(fullest));
    let edits = addition.table.map(|table| table.edits(&[], std::slice::from_ref(&addition.urls), addition.rival));
    Finding::new(page.top_place(), message)
        .label("has moved")
        .help(format!("redirect it to {}", quoted(new_url)))
        .edits(Safety::Safe, edits.unwrap_or_default())
}
