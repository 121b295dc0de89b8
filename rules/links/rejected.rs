//! Links that would work, and at which the framework's own check stops the build.

use crate::site::SiteLink;
use crate::site::framework::Rejection;
use crate::site::target::{AnchorState, Target};
use crate::{Finding, Site};

pub fn link(site: &Site, link: SiteLink) -> Option<Finding> {
    let page = link.page.filter(|page| page.url().is_some() || !page.hosts.is_empty())?;
    let rejection = site.framework().rejects_link(&site.routes, link.link, page, &link.resolution.target)?;
    Some(report(link, rejection))
}

pub fn anchor(site: &Site, link: SiteLink) -> Option<Finding> {
    let (Target::Page(target), AnchorState::Fine) = (&link.resolution.target, &link.resolution.anchor) else {
        return None;
    };
    // Where a partial's own anchors are sought depends on how it is shown.
    if !site.profile().checks_anchors || link.parts().hash.len() <= 1 || link.page?.url().is_none() {
        return None;
    }
    let declared = site.ids.of(*target).ids.get(&*link.parts().fragment());
    let in_target = declared.filter(|(declarer, _)| declarer == target).map(|(_, span)| *span);
    Some(report(link, site.framework().rejects_anchor(link.link, site.pages.get(*target), in_target)?))
}

fn report(link: SiteLink, Rejection { message, help }: Rejection) -> Finding {
    Finding::new(link.place(), message).label("the build stops here").help(help)
}
