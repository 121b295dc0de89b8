//! Keeps the old URLs of moved pages working.

use std::collections::BTreeMap;

use super::Sides;
use crate::error::{Error, Result};
use crate::redirects::{Addition, Hit, Redirect, RedirectKind};
use crate::site::routes::Route;
use crate::site::server::Server;
use crate::text::{Place, Span};
use crate::url;

/// The old and new URL of each route that moves.
pub type ChangedUrls = BTreeMap<String, String>;

impl Sides<'_> {
    pub fn changed_urls(&self) -> ChangedUrls {
        let (mounts, mut changed) = (&self.before.layout().mounts, ChangedUrls::new());
        for page in self.before.pages.ids() {
            let old = self.before.pages.get(page).url().map(url::key);
            let new = self.page_after(page).and_then(|page| self.after.pages.get(page).url());
            let Some((old, new)) = old.zip(new).filter(|(old, new)| *old != url::key(new)) else { continue };
            changed.insert(old.to_owned(), new.to_owned());
            // The page also stands in for its missing translations, at URLs that move with it.
            let home = self.before.pages.get(page).about.mount;
            let rests = mounts.get(home).and_then(|home| url::below(old, &home.url).zip(url::below(new, &home.url)));
            let Some((old_rest, new_rest)) = rests else { continue };
            for mount in mounts.iter().filter(|mount| mount.fallback == Some(home)) {
                let (old, localized) = (url::join(&mount.url, old_rest), url::join(&mount.url, new_rest));
                if self.before.routes.get(&old) == Some(Route::Page(page)) {
                    changed
                        .insert(old, if new.ends_with('/') { url::with_trailing_slash(localized) } else { localized });
                }
            }
        }
        changed
    }

    /// A redirect may take a page's new URL, or lead from it back to the old one and so close a loop.
    pub fn refuse_redirect_over(&self, urls: &ChangedUrls) -> Result<()> {
        let redirects = &self.before.layout().redirects;
        let refuse = |redirect: &Redirect, fault: String| {
            let message = format!("the redirect from `{}` would {fault}", redirect.from);
            Err(Error::at(redirect.to_place.clone(), message).help("nothing was changed; remove it, then move again"))
        };
        for (old, new) in urls {
            let leads_back = |hit: &Hit| url::key(&url::decode(url::Parts::of(&hit.to).path)) == old;
            match redirects.first(new).filter(leads_back).map(|hit| &redirects.all[hit.index]) {
                Some(back) if back.is_pattern() => {
                    return refuse(back, "lead from the new URLs back to the old ones".to_owned());
                }
                // The page is moving back, and the move removes this one.
                Some(_) => continue,
                None => {}
            }
            if let Some(redirect) = Server(&self.after.routes).redirect_over(new) {
                return refuse(redirect, format!("take readers away from the new URL `{new}`"));
            }
        }
        Ok(())
    }

    /// Retargets old redirects, and adds one for each URL that goes away. Returns how many were
    /// added, or `None` if some were needed and the site has no place for them.
    pub fn rewrite_redirects(&mut self, urls: &ChangedUrls) -> Option<usize> {
        let layout = self.before.layout();
        let redirects = &layout.redirects;
        let obsolete: Vec<&Place> = redirects.all.iter().filter_map(|redirect| self.retarget(redirect, urls)).collect();
        let fullest = redirects.fullest_table();
        let is_localized = |url: &str| {
            layout.mounts.iter().any(|mount| mount.fallback.is_some() && url::below(url, &mount.url).is_some())
        };
        let needs_redirect = |old: &str| {
            self.after.routes.get(old).is_none()
                && !redirects.first(old).is_some_and(|hit| answers(&redirects.all[hit.index], old))
                && !(fullest.is_some_and(|table| table.is_per_locale) && is_localized(old))
        };
        let needed = urls.iter().filter(|(old, _)| needs_redirect(old));
        let additions: Vec<Addition> = needed.map(|(old, new)| redirects.addition(old, new, fullest)).collect();
        for table in &redirects.tables {
            let removed: Vec<Span> = obsolete.iter().filter(|place| table.has(place)).map(|place| place.span).collect();
            let own = additions.iter().filter(|addition| addition.table.is_some_and(|own| std::ptr::eq(own, table)));
            let rival = own.clone().filter_map(|addition| addition.rival).min();
            let pairs: Vec<(String, String)> = own.map(|addition| addition.urls.clone()).collect();
            self.edits.extend(table.edits(&removed, &pairs, rival));
        }
        (fullest.is_some() || additions.is_empty()).then_some(additions.len())
    }

    /// Returns the place of a redirect that has to go instead.
    fn retarget<'r>(&mut self, redirect: &'r Redirect, urls: &ChangedUrls) -> Option<&'r Place> {
        let (redirects, place) = (&self.before.layout().redirects, &redirect.to_place);
        let (parts, source) = (url::Parts::of(&redirect.to), redirect.literal_source().unwrap_or(&redirect.from));
        let target = url::decode(parts.path);
        let new = new_target(url::key(&target), urls).filter(|_| parts.origin.is_empty());
        // The page is moving back to a URL that it once had. Left in, this would hide it or loop.
        let is_return = new.as_deref() == Some(url::key(source));
        let is_shared = || {
            let has_same_target =
                |other: &&Redirect| (other.to_place.path(), other.to_place.span) == (place.path(), place.span);
            redirects.all.iter().filter(has_same_target).count() > 1
        };
        if is_return && !is_shared() && redirects.tables.iter().any(|table| table.has(place)) {
            return Some(place);
        }
        if is_return || urls.values().any(|new| url::key(new) == url::key(source)) {
            let why = format!("the redirect from `{source}` now starts at a moved page, and may hide it; remove it");
            self.left.push((place.clone(), why));
        }
        self.edits.push(redirect.retargeted(&new?));
        None
    }
}

/// One from `/page/` to `/page` shows that the host tells the two apart, so it does not answer `/page`.
fn answers(redirect: &Redirect, url: &str) -> bool {
    let Some(source) = redirect.literal_source().filter(|_| redirect.kind != RedirectKind::DeadEnd) else {
        return false;
    };
    source == url || url::decode(&redirect.to) != url
}

/// A target may start with a parameter for the locale, as in `/:lang/guide`.
fn new_target(old: &str, urls: &ChangedUrls) -> Option<String> {
    fn split(url: &str) -> Option<(&str, &str)> {
        url::key(url).strip_prefix('/')?.split_once('/')
    }
    let in_any_locale = || {
        let (parameter, rest) = split(old).filter(|(first, _)| first.starts_with([':', '[']))?;
        urls.iter().find_map(|(from, to)| {
            let ((locale, old_rest), (new_locale, new_rest)) = split(from).zip(split(to))?;
            (old_rest == rest && locale == new_locale).then(|| format!("/{parameter}/{new_rest}"))
        })
    };
    urls.get(old).map(|new| url::key(new).to_owned()).or_else(in_any_locale)
}
