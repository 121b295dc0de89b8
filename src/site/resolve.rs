//! Follows a link to what it names.

use std::sync::Arc;

use super::evidence::Evidence;
use super::ids::Ids;
use super::imports::Imported;
use super::lookup::{Lookup, Referrer};
use super::model::Rewriting;
use super::pages::{PageId, SitePage};
use super::rewriting;
use super::routes::{Routes, WITHOUT_LOCALE};
use super::scope::LinkScope;
use super::target::{AnchorState, Resolution, Sought, Target};
use crate::page::links::{Form, Link};
use crate::page::props;
use crate::proof::{self, Opening, Reason, Verdict};
use crate::{path, url};

const MOST_HOSTS: usize = 50;
const LOOK_ALIKES: &str = "props that only look like paths";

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
        Resolution { target, anchor: AnchorState::Fine }
    }

    pub fn resolve_from(&self, link: &Link, referrer: Referrer) -> Resolution {
        let parts = url::Parts::of(&link.url);
        let target = self.target_of(link, parts, referrer);
        Resolution { anchor: self.anchor_in(&target, parts, referrer), target }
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
        let is_modelled = rewritten.is_some();
        let lookup = rewritten.unwrap_or_else(|| self.ids.framework.look_up(routes, link, &written, referrer));
        let mut target = lookup.follow(routes, &written);
        if target.is_reported() && routes.build.is_none() {
            target = target.and(self.ids.framework.exception(routes, link, referrer));
        }
        match target {
            Target::Missing(Sought::Url(url), Verdict::Doubted(_)) if self.is_in_renamed_section(&url) => {
                Target::Missing(Sought::Url(url), Verdict::Proven)
            }
            missing @ Target::Missing(..) if is_modelled => missing,
            missing @ Target::Missing(..) => {
                self.behind_component(missing.and(self.by_plugins(link, &written, referrer)), link, referrer.file)
            }
            Target::Redirected(_) if link.may_be_text() => Target::Unchecked(Reason::without_setting(LOOK_ALIKES)),
            target => target,
        }
    }

    fn is_in_renamed_section(&self, url: &str) -> bool {
        self.evidence.renamed_sections.iter().any(|section| url::below(url, section).is_some())
    }

    fn by_plugins(&self, link: &Link, written: &str, referrer: Referrer) -> Verdict {
        let mends = |&rewriting: &Rewriting| {
            let lookup = rewriting::apply(rewriting, &self.routes, link, written, referrer);
            lookup.is_some_and(|lookup| lookup.follow(&self.routes, written).is_found())
        };
        proof::judge(&self.routes.layout().link_openings, |scope| match scope {
            LinkScope::Rewritable => self.evidence.possible_rewritings.iter().any(mends),
            LinkScope::Absolute => !link.is_embed && written.starts_with('/') && self.routes.build.is_none(),
            LinkScope::Holding(text) => !link.is_embed && written.contains(text),
        })
    }

    /// What becomes of a miss in a prop, given what its component does with it.
    fn behind_component(&self, missing: Target, link: &Link, file: &str) -> Target {
        let (pages, code) = (&self.routes.pages, &self.ids.code);
        let (Form::Prop(tag) | Form::Guess { tag, .. }, Some(page)) = (link.form, pages.find(file)) else {
            return missing;
        };
        let name = props::tag_at(page.text(), tag);
        let root = name.split('.').next().unwrap_or_default();
        let is_prop = matches!(link.form, Form::Prop(_));
        let imported = pages.import_named(page, root);
        let makes = |cause| Opening::makes((), Reason::without_setting(cause)).verdict();
        let is_elsewhere =
            matches!(&missing, Target::Missing(Sought::Url(url), _) if !self.routes.is_in_known_section(url));
        match imported.and_then(Imported::file).and_then(|file| code.link_prefix(file)) {
            Some(prefix) if !url::Parts::of(&prefix).origin.is_empty() => return Target::External,
            Some(_) => return missing.and(makes("props that a component turns into another URL")),
            None if !is_prop && self.names_source_file(link) => {
                return missing.and(makes("props that name a source file"));
            }
            None if link.may_be_text() && is_elsewhere => return missing.and(makes(LOOK_ALIKES)),
            None => {}
        }
        let hands_it_on = || match imported {
            Some(imported) => imported.file().is_some(),
            None => code
                .home_of(root)
                .map_or(pages.layout.components.names.contains(root), |home| code.link_prefix(&home).is_none()),
        };
        let is_known = is_prop && (props::is_usual(name) || hands_it_on());
        let code = if is_prop || name.starts_with(char::is_uppercase) {
            format!("`<{name}>`")
        } else {
            "the code that gets it".to_owned()
        };
        let opening =
            Opening::may_explain((), Reason::new(format!("{code} may make another URL of it"), "site.generated"));
        missing.and(proof::judge([&opening], |()| !is_known))
    }

    fn names_source_file(&self, link: &Link) -> bool {
        !link.is_embed && self.routes.files.is_file(&path::join(&self.routes.layout().folder, &link.url))
    }

    fn anchor_in(&self, target: &Target, parts: url::Parts, referrer: Referrer) -> AnchorState {
        let is_replaced = matches!(target, Target::Redirected(redirected) if redirected.url.contains('#'));
        if parts.hash.len() <= 1 || is_replaced || self.ids.framework.shows_source(parts.query) {
            return AnchorState::Fine;
        }
        let unchecked = |cause| AnchorState::Missing(Verdict::Unchecked(Reason::without_setting(cause)));
        let fragment = parts.fragment();
        match target.end() {
            Some(Target::Route) => self.ids.in_other_file(self.script_at(parts, referrer), &fragment),
            Some(Target::File(file)) if path::extension(file) == "html" => {
                self.ids.in_other_file(Some(file), &fragment)
            }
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

    /// The file that makes the route that a link names.
    fn script_at(&self, parts: url::Parts, referrer: Referrer) -> Option<&str> {
        let url = url::resolve(referrer.url, &url::decode(parts.path));
        self.routes.layout().routes.iter().find(|(route, _)| *route == url).map(|(_, file)| file.as_str())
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
        if !is_local && (lacks_base || !profile.is_own_origin(parts)) {
            return Target::External;
        }
        let url = url::join(if lacks_base { &layout.base } else { "" }, &written);
        let is_top_file = is_local && path::parent(&url) == layout.base && !path::extension(&url).is_empty();
        let target = Lookup::Url(url.clone()).follow(&self.routes, &written);
        let shared = Opening::makes((), Reason::new("full URLs that another site on this host may answer", "site.url"));
        let guessed = Opening::may_explain((), Reason::new("this host may be another site's", "site.url"));
        let may_be_shared = !layout.owns_host && !is_top_file && !self.routes.is_in_known_section(&url);
        target
            .and(proof::judge([&shared], |()| may_be_shared))
            .and(proof::judge([&guessed], |()| layout.is_host_guessed && !is_local))
    }
}
