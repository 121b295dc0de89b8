//! Follows a link to what it names.

use std::sync::Arc;

use super::evidence::Evidence;
use super::ids::Ids;
use super::lookup::{Lookup, Referrer};
use super::pages::{PageId, SitePage};
use super::rewriting;
use super::routes::{Routes, WITHOUT_LOCALE};
use super::scope::{Effect, Scope, Wanted};
use super::target::{AnchorState, Resolution, Sought, Target};
use crate::page::links::{Form, Link};
use crate::proof::{Reason, Verdict};
use crate::{path, url};

const MOST_HOSTS: usize = 50;

pub struct Resolver {
    pub routes: Arc<Routes>,
    pub ids: Arc<Ids>,
    pub evidence: Evidence,
}

impl Resolver {
    pub fn new(ids: Arc<Ids>, evidence: Evidence) -> Self {
        Self { routes: Arc::clone(&ids.routes), ids, evidence }
    }

    /// The places that a link in `file` is followed from: the page itself, or those that show a partial.
    pub fn referrers<'a>(&'a self, file: &'a str, page: Option<&'a SitePage>) -> Vec<Referrer<'a>> {
        let Some(page) = page else { return vec![Referrer::of_config(file)] };
        let pages = &self.routes.pages;
        let shown_in = pages.with_hosts(page.id).into_iter().map(|host| pages.get(host));
        shown_in
            .filter_map(|host| Some(Referrer { file, page: Some(host), url: host.url()? }))
            .take(MOST_HOSTS)
            .collect()
    }

    pub fn resolve(&self, link: &Link, file: &str, page: Option<&SitePage>) -> Resolution {
        if let Some(url) = page.filter(|page| page.hosts.is_empty()).and_then(SitePage::url) {
            return self.resolve_from(link, Referrer { file, page, url });
        }
        // A partial's link is broken only if it is broken in every page that shows it.
        let mut first = None;
        for resolution in self.referrers(file, page).into_iter().map(|referrer| self.resolve_from(link, referrer)) {
            if !resolution.target.is_reported() && !resolution.anchor.is_reported() {
                return resolution;
            }
            first.get_or_insert(resolution);
        }
        first.unwrap_or_else(|| self.resolve_without_url(link, file, page))
    }

    /// In a draft or an unused partial, only links that do not depend on the page's URL can be followed.
    fn resolve_without_url(&self, link: &Link, file: &str, page: Option<&SitePage>) -> Resolution {
        let written = url::Parts::of(&link.url).path;
        let resolution = self.resolve_from(link, Referrer { file, page, url: "/" });
        let is_draft = page.is_some_and(|page| !page.about.is_partial);
        // Drafts link to each other, and are published together.
        let may_be_page = resolution.target.is_reported() && (is_draft || !written.starts_with('/'));
        let may_be_in_host = written.is_empty() && resolution.anchor.is_reported() && !is_draft;
        if !may_be_page && !may_be_in_host {
            return resolution;
        }
        let target = Target::Unchecked(Reason::without_setting("links in drafts and unused partials"));
        Resolution { target, anchor: AnchorState::Fine, is_inferred: false }
    }

    pub fn resolve_from(&self, link: &Link, referrer: Referrer) -> Resolution {
        let parts = url::Parts::of(&link.url);
        let target = self.weighed(self.target_of(link, parts, referrer));
        let has_guessed_model = self.routes.layout().model.as_ref().is_some_and(|model| model.is_inferred);
        let is_inferred = !self.evidence.rewritings.is_empty() || (has_guessed_model && self.routes.build.is_none());
        Resolution { anchor: self.anchor_in(&target, parts, referrer), target, is_inferred }
    }

    fn weighed(&self, target: Target) -> Target {
        let Target::Missing(Sought::Url(url), verdict) = &target else { return target };
        let routes = &self.routes;
        let is_moved = |reason: &Reason| {
            routes.openings.iter().any(|opening| opening.reach.effect == Effect::Moves && opening.reason == *reason)
        };
        let verdict = match verdict {
            Verdict::Doubted(reason) if self.evidence.refutes_defaults && is_moved(reason) => {
                Verdict::Unchecked(reason.clone())
            }
            _ if self.evidence.renamed_sections.iter().any(|section| url::below(url, section).is_some()) => {
                crate::proof::judge(&routes.openings, |reach| {
                    reach.scope != Scope::EmptySections && routes.reaches(reach, Wanted::Url(url))
                })
            }
            _ => return target,
        };
        Target::Missing(Sought::Url(url.clone()), verdict)
    }

    fn target_of(&self, link: &Link, parts: url::Parts, referrer: Referrer) -> Target {
        let routes = &*self.routes;
        if !parts.origin.is_empty() {
            return self.own_address(parts);
        }
        let written = url::decode(parts.path);
        if url::has_placeholder(&written) {
            return Target::Unchecked(Reason::without_setting("URLs with a placeholder"));
        }
        if written.is_empty() {
            return referrer.page.map_or(Target::Route, |page| Target::Page(page.id));
        }
        let mut rewritings = routes.layout().rewritings.iter().chain(&self.evidence.rewritings);
        let rewritten = rewritings.find_map(|&rewriting| rewriting::apply(rewriting, routes, link, &written, referrer));
        let lookup = rewritten.unwrap_or_else(|| self.ids.framework.look_up(routes, link, &written, referrer));
        let target = lookup.follow(routes, &written);
        if !target.is_dead() {
            return target;
        }
        if let Some(target) = self.behind_component(link, referrer.file) {
            return target;
        }
        let possible = self.evidence.possible_rewritings.iter();
        let mut rewritten =
            possible.filter_map(|&rewriting| rewriting::apply(rewriting, routes, link, &written, referrer));
        if rewritten.any(|lookup| lookup.follow(routes, &written).is_found()) {
            return target.and(Verdict::Doubted(Reason::without_setting("a plugin of the site may rewrite links")));
        }
        target
    }

    /// Where a prop leads, if its component puts something before it.
    fn behind_component(&self, link: &Link, file: &str) -> Option<Target> {
        let (Form::Prop(tag), page) = (link.form, self.routes.pages.find(file)?) else { return None };
        let mut imports = self.routes.pages.imports_of(page);
        let (_, imported) = imports.find(|(import, _)| import.used_at.contains(&(tag as usize)))?;
        let prefixes = self.ids.code.link_prefixes(imported.file()?);
        if url::Parts::of(prefixes.first()?).origin.is_empty() {
            return Some(Target::Unchecked(Reason::without_setting("props that a component turns into another URL")));
        }
        Some(Target::External)
    }

    fn anchor_in(&self, target: &Target, parts: url::Parts, referrer: Referrer) -> AnchorState {
        let is_replaced = matches!(target, Target::Redirected(redirected) if redirected.url.contains('#'));
        if parts.hash.len() <= 1 || is_replaced || self.ids.framework.shows_source(parts.query) {
            return AnchorState::Fine;
        }
        let unchecked = |cause| AnchorState::Missing(Verdict::Unchecked(Reason::without_setting(cause)));
        let fragment = parts.fragment();
        match target.end() {
            _ if *target == Target::Route => unchecked("anchors in pages that are not Markdown"),
            Some(Target::Built(url)) => self.ids.in_built_page(url, &fragment),
            Some(&Target::Page(page)) => match self.ids.state(page, &fragment) {
                state if state.is_reported() && self.translation_has(referrer, page, &fragment) => {
                    unchecked(WITHOUT_LOCALE)
                }
                state => state,
            },
            _ => AnchorState::Fine,
        }
    }

    /// Where the server chooses the locale, a link without one may open the reader's translation.
    fn translation_has(&self, referrer: Referrer, target: PageId, fragment: &str) -> bool {
        let (layout, target) = (self.routes.layout(), self.routes.pages.get(target));
        let is_unprefixed = layout.implied_locale.as_ref().is_some_and(|main| url::key(main) == url::key(&layout.base));
        let is_original = layout.mounts.get(target.about.mount).is_some_and(|mount| mount.edition.locale.is_empty());
        let translated = || {
            let locale = url::join(&layout.base, &referrer.page?.about.edition.locale);
            self.routes.page_at(&url::join(&locale, url::below(target.url()?, &layout.base)?))
        };
        is_unprefixed && is_original && translated().is_some_and(|page| !self.ids.state(page, fragment).is_reported())
    }

    /// A full URL. One host often serves several sites, so a miss counts only among this site's pages.
    fn own_address(&self, parts: url::Parts) -> Target {
        let (layout, profile, written) = (self.routes.layout(), &self.routes.pages.profile, url::decode(parts.path));
        let is_local = profile.local_scheme == Some(parts.origin);
        if is_local && !written.starts_with('/') {
            return Target::Unchecked(Reason::without_setting("relative links that bypass the router"));
        }
        let lacks_base = url::below(&written, &layout.base).is_none();
        if !is_local && (lacks_base || !profile.is_own_origin(parts) || self.evidence.refutes_host) {
            return Target::External;
        }
        let url = url::join(if lacks_base { &layout.base } else { "" }, &written);
        let is_top_file = is_local && path::parent(&url) == layout.base && !path::extension(&url).is_empty();
        let target = Lookup::Url(url.clone()).follow(&self.routes, &written);
        if target.is_dead() && !layout.owns_host && !is_top_file && !self.routes.is_in_known_section(&url) {
            return target.and(Verdict::Unchecked(Reason::new(
                "full URLs that another site on this host may answer",
                "site.url",
            )));
        }
        target
    }
}
