//! What an earlier state of the site proves: a link that resolved then and misses now is dead, unless the change
//! also brings the opening.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::links::{Links, SiteLink};
use super::pages::Pages;
use super::resolve::Resolver;
use super::routes::Routes;
use super::scope::{Scope, UrlOpening, Wanted};
use super::server::Server;
use super::target::{AnchorState, Resolution, Sought, Target};
use crate::proof::{self, Verdict};

/// The links of the earlier state, all of them resolved.
#[derive(Clone)]
pub struct Precedent(pub Arc<Links>);

/// What stays the same in a link from one state to the next. A file that only one state has may have been renamed,
/// so all such files count as one.
fn identity<'a>(link: SiteLink<'a>, other_state: &Pages) -> (&'a str, &'a str) {
    let is_absolute = link.link.url.starts_with('/') || !link.parts().origin.is_empty();
    let has_same_file = !is_absolute && other_state.files.is_file(&link.file.path);
    (if has_same_file { &link.file.path } else { "" }, &link.link.url)
}

impl Precedent {
    fn routes(&self) -> &Routes {
        &self.0.resolver.routes
    }

    pub fn apply(&self, now: Links) -> Links {
        let pages = Arc::clone(&now.resolver.routes.pages);
        let found = self.0.all().filter(|link| link.resolution.target.is_found());
        let earlier: FxHashMap<_, _> = found.map(|link| (identity(link, &pages), link.resolution)).collect();
        now.revised(|resolver, link| {
            let then = earlier.get(&identity(link, &self.routes().pages))?;
            let mut resolution = link.resolution.clone();
            if let Target::Missing(sought, verdict) = &mut resolution.target {
                *verdict = self.on_target(&resolver.routes, sought, verdict);
            } else {
                resolution.anchor = AnchorState::Missing(self.on_anchor(resolver, link, then)?);
            }
            Some(resolution)
        })
    }

    /// The same for where a redirect leads.
    pub fn on_url(&self, now: &Routes, url: &str, verdict: Verdict) -> Verdict {
        let was_found = !verdict.is_proven() && Server(self.routes()).at_url(url).is_found();
        if was_found { self.on_target(now, &Sought::Url(url.to_owned()), &verdict) } else { verdict }
    }

    fn on_target(&self, now: &Routes, sought: &Sought, verdict: &Verdict) -> Verdict {
        let then = self.routes().layout();
        let mut new_plugins = now.layout().link_openings.iter().filter(|opening| !then.link_openings.contains(opening));
        let wanted = match sought {
            _ if new_plugins.any(|opening| opening.verdict() == *verdict) => return verdict.clone(),
            Sought::Url(url) if now.layout().redirects.matching(url).len() > then.redirects.matching(url).len() => {
                return verdict.clone();
            }
            Sought::Url(url) => Wanted::Url(url),
            Sought::File(file) => Wanted::File(file),
        };
        let new = now.openings.iter().filter(|opening| !verdict.is_proven() && self.is_new(opening));
        proof::judge(new, |reach| now.reaches(reach, wanted))
    }

    fn is_new(&self, opening: &UrlOpening) -> bool {
        let mut same_code = self.routes().openings.iter().filter(|earlier| earlier.reason == opening.reason);
        match opening.reach.scope {
            // A file that was there for git to see was not the build's then.
            Scope::Ignored | Scope::IgnoredAndWritten | Scope::Copied => true,
            // What a generator could do follows the files, and so changes with any move.
            Scope::Named(_) | Scope::EndOf(_) if !opening.verdict().is_unchecked() => same_code.next().is_none(),
            _ => same_code.all(|earlier| earlier != opening),
        }
    }

    fn on_anchor(&self, now: &Resolver, link: SiteLink, then: &Resolution) -> Option<Verdict> {
        let (AnchorState::Missing(verdict), AnchorState::Fine) = (&link.resolution.anchor, &then.anchor) else {
            return None;
        };
        let (page, fragment) = (link.resolution.target.page()?, link.parts().fragment());
        let openings = now.ids.openings(page, &fragment);
        // A translation or a build may have the last word instead.
        openings.iter().find(|opening| opening.verdict() == *verdict)?;
        let earlier = self.0.resolver.ids.openings(then.target.page()?, &fragment);
        Some(now.ids.judge(openings.iter().filter(|opening| !earlier.contains(opening)), page, &fragment))
    }
}
