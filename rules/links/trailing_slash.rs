//! Relative links in a page that is served both at `/guide/a` and at `/guide/a/`.

use crate::page::links::Link;
use crate::site::SiteLink;
use crate::site::lookup::Referrer;
use crate::site::respell;
use crate::site::target::Target;
use crate::text::quoted;
use crate::{Finding, Site, url};

/// Advice, since the host may never add the slash.
pub fn report(site: &Site, link: SiteLink) -> Option<Finding> {
    let target = &link.resolution.target;
    if !matches!(target, Target::Page(_) | Target::Route) || !depends_on_it(site, link, link.parts().path, target) {
        return None;
    }
    let (written, slashed) = (link.parts().path, format!("{}/", link.page?.url()?));
    let message = format!("{} leads elsewhere when the page's URL ends in a slash", quoted(written));
    let help = match steady_path(site, link, target) {
        Some(path) => format!("write {}", quoted(&path)),
        None => "start the link with `/`".to_owned(),
    };
    let label = format!("then resolves to {}", quoted(&url::resolve(&slashed, written)));
    Some(Finding::new(link.place(), message).label(label).help(help).advice_if(true))
}

/// A path to `target` in the style of `link`, unless a slash would send that one elsewhere.
pub fn respell(site: &Site, link: SiteLink, target: &Target) -> Option<String> {
    let path = respell::respell(site.resolver(), link.link, &link.file.path, link.page, target)?;
    if depends_on_it(site, link, &path, target) { steady_path(site, link, target) } else { Some(path) }
}

/// The source file's name where the framework follows it, and otherwise a path from the root.
fn steady_path(site: &Site, link: SiteLink, target: &Target) -> Option<String> {
    ["./page.md", "/"].into_iter().find_map(|style| {
        let path = respell::respell(site.resolver(), &with_url(link, style), &link.file.path, link.page, target)?;
        (!depends_on_it(site, link, &path, target)).then_some(path)
    })
}

fn depends_on_it(site: &Site, link: SiteLink, path: &str, target: &Target) -> bool {
    let is_relative = !path.is_empty() && !path.starts_with('/') && link.parts().origin.is_empty();
    if !site.layout().has_optional_slash || !is_relative {
        return false;
    }
    let Some(own) = link.page.and_then(|page| page.url()).filter(|url| !url.ends_with('/')) else { return false };
    let referrer = Referrer { file: &link.file.path, page: link.page, url: &format!("{own}/") };
    site.resolver().resolve_from(&with_url(link, path), referrer).target != *target
}

fn with_url(link: SiteLink, url: &str) -> Link {
    Link { url: url.into(), ..*link.link }
}
