//! Whether a page has an id, and the openings in its ids.

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashSet;

use super::anchor_set::AnchorSet;
use super::code::{Code, Rendered, once};
use super::framework::Framework;
use super::nav::Navigation;
use super::pages::{PageId, Pages, SitePage};
use super::routes::Routes;
use super::scope::IdScope;
use super::target::AnchorState;
use crate::data::html;
use crate::finding::{Edit, apply_edits};
use crate::page::anchors::{self, Anchor};
use crate::proof::{self, Opening, Reason, Verdict};
use crate::{path, url};

pub type IdOpening = Opening<IdScope>;

pub struct Ids {
    pub routes: Arc<Routes>,
    pub framework: Arc<dyn Framework>,
    pub code: Arc<Code>,
    pages: Arc<Pages>,
    navigation: Arc<Navigation>,
    of_pages: Vec<PageIds>,
}

/// All but the set are needed only when an id is missing.
#[derive(Default)]
struct PageIds {
    set: OnceLock<Box<AnchorSet>>,
    components: OnceLock<Box<FromComponents>>,
    terms: OnceLock<FxHashSet<String>>,
    vocabulary: OnceLock<String>,
}

#[derive(Default)]
struct FromComponents {
    ids: FxHashSet<String>,
    literals: FxHashSet<String>,
    openings: Vec<IdOpening>,
}

fn makes(scope: IdScope, cause: &str) -> IdOpening {
    Opening::makes(scope, Reason::without_setting(cause))
}

fn is_top(fragment: &str) -> bool {
    fragment.is_empty() || fragment.eq_ignore_ascii_case("top")
}

impl Ids {
    /// The routes gain those that the navigation asks for.
    pub fn new(routes: Routes, navigation: &Arc<Navigation>, framework: Arc<dyn Framework>, code: Arc<Code>) -> Self {
        let pages = Arc::clone(&routes.pages);
        let routes = Arc::new(routes.with(&navigation.routes, &navigation.openings));
        let of_pages = pages.iter().map(|_| PageIds::default()).collect();
        Self { routes, framework, code, pages, navigation: Arc::clone(navigation), of_pages }
    }

    pub fn of(&self, page: PageId) -> &AnchorSet {
        self.of_pages[page.0].set.get_or_init(|| {
            let set = AnchorSet::of(&self.pages, &*self.framework, page);
            Box::new(match self.built_ids(page).zip(self.routes.build.as_ref()) {
                Some((Ok(ids), build)) => set.with_built(ids, page, build.is_ahead),
                _ => set,
            })
        })
    }

    fn built_ids(&self, page: PageId) -> Option<Result<&FxHashSet<String>, Reason>> {
        let page = Some(self.pages.get(page)).filter(|page| !self.pages.layout.is_beside_site(&page.about))?;
        self.routes.build.as_ref()?.ids(page.url()?)
    }

    pub fn state(&self, page: PageId, fragment: &str) -> AnchorState {
        if is_top(fragment) || self.pages.profile.built_in_anchors.contains(&fragment) {
            return AnchorState::Fine;
        }
        if let Some(Err(reason)) = self.built_ids(page) {
            return AnchorState::Missing(Verdict::Unchecked(reason));
        }
        let ids = &self.of(page).ids;
        let spellings = || self.framework.anchor_spellings(&self.pages, self.pages.get(page), fragment);
        if ids.contains_key(fragment)
            || spellings().iter().any(|other| ids.contains_key(other))
            || self.components(page).ids.contains(fragment)
        {
            return AnchorState::Fine;
        }
        AnchorState::Missing(self.judge(&self.openings(page, fragment), page, fragment))
    }

    /// For a page that only the build has.
    pub fn in_built_page(&self, url: &str, fragment: &str) -> AnchorState {
        match self.routes.build.as_ref().and_then(|build| build.ids(url)) {
            Some(Ok(ids)) if !ids.contains(fragment) && !is_top(fragment) => AnchorState::Missing(Verdict::Proven),
            Some(Err(reason)) => AnchorState::Missing(Verdict::Unchecked(reason)),
            _ => AnchorState::Fine,
        }
    }

    /// For a route or a static file that is not Markdown. `file` is its source, if that is known.
    pub fn in_other_file(&self, file: Option<&str>, fragment: &str) -> AnchorState {
        let source =
            file.filter(|file| path::extension(file) == "html").and_then(|file| self.pages.files.read(file).ok());
        let html = source.map(|source| html::read(source.text()));
        if is_top(fragment) || html.as_ref().is_some_and(|html| html.ids.iter().any(|id| id == fragment)) {
            return AnchorState::Fine;
        }
        let is_plain = html.is_some_and(|html| !html.has_script && html.refresh.is_none());
        AnchorState::Missing(proof::judge([&makes(IdScope::Any, "anchors in pages that are not Markdown")], |_| {
            !is_plain
        }))
    }

    /// What may give a page more ids. `fragment` only saves listing all that the site's components have.
    pub fn openings(&self, id: PageId, fragment: &str) -> Vec<IdOpening> {
        let (page, set) = (self.pages.get(id), self.of(id));
        let unparsed = set.has_unread_part.then(|| makes(IdScope::Any, "anchors in pages that could not be parsed"));
        let mut openings: Vec<IdOpening> = unparsed.into_iter().collect();
        // What respells a heading is meant for that heading, unless a component's own source has it.
        let is_for_heading = set.has_respelled(fragment);
        let may_reach = |opening: &&IdOpening| {
            !is_for_heading || matches!(opening.reach, IdScope::Exactly(_) | IdScope::Starting(_) | IdScope::Quoted)
        };
        openings.extend(self.components(id).openings.iter().filter(may_reach).cloned());
        if self.built_ids(id).is_some() || self.framework.is_for_github(&self.pages, page) {
            return openings;
        }
        let shows_unnamed_code = !set.components.is_empty() || self.pages.layout.model.is_some();
        if shows_unnamed_code && self.is_in_unnamed_code(fragment) {
            openings.push(makes(IdScope::Exactly(fragment.to_owned()), "anchors that stand in the site's components"));
        }
        openings.extend_from_slice(&self.pages.layout.id_openings);
        if let Some(file) = self.routes.route_over(page) {
            let name = path::relative(&self.pages.layout.folder, file);
            let reason = Reason::new(format!("`{name}` may show another page there"), "site.generated");
            openings.push(Opening::may_explain(IdScope::Any, reason));
        }
        openings.extend(self.in_joined_files(id, fragment));
        openings
    }

    /// A script may show several files as one page, which then has the ids of them all.
    fn in_joined_files(&self, page: PageId, fragment: &str) -> Option<IdOpening> {
        let own: Vec<&String> =
            self.pages.with_hosts(page).into_iter().map(|id| &self.pages.get(id).about.path).collect();
        let joined = self.code.shown_markdown().iter().filter(|files| files.iter().any(|file| own.contains(&file)));
        let others = joined.flatten().filter_map(|file| self.pages.id_of(file)).filter(|other| *other != page);
        let scope = IdScope::Exactly(fragment.to_owned());
        let mut verdict = Verdict::Proven;
        for other in others {
            if self.of(other).ids.contains_key(fragment) {
                return Some(makes(scope, "anchors in files that a script shows together"));
            }
            verdict = verdict.and(self.judge(&self.pages.layout.id_openings, other, fragment));
        }
        verdict.reason().map(|reason| Opening::may_explain(scope, reason.clone()))
    }

    /// A layout, a component for every page, or a partial that no page imports may be shown anywhere.
    fn is_in_unnamed_code(&self, id: &str) -> bool {
        let mut unclaimed = self.pages.iter().filter(|page| page.about.is_partial && page.hosts.is_empty());
        self.code.has_id(id) || unclaimed.any(|partial| self.of(partial.id).ids.contains_key(id))
    }

    pub fn judge<'a>(
        &self,
        openings: impl IntoIterator<Item = &'a IdOpening>,
        page: PageId,
        fragment: &str,
    ) -> Verdict {
        proof::judge(openings, |scope| self.reaches(scope, page, fragment))
    }

    fn reaches(&self, scope: &IdScope, page: PageId, fragment: &str) -> bool {
        match scope {
            IdScope::Any => true,
            IdScope::Exactly(id) => fragment == id,
            IdScope::Starting(prefix) => fragment.starts_with(prefix),
            IdScope::Listed(pages, ids) => {
                self.pages.get(page).url().is_some_and(|url| pages.matches(url::key(url)))
                    && ids.strip_suffix('*').map_or(ids == fragment, |prefix| fragment.starts_with(prefix))
            }
            IdScope::Slashed => fragment.contains('/'),
            IdScope::CodeNames => !fragment.contains('-') || fragment.contains(char::is_uppercase),
            IdScope::Quoted => self.components(page).literals.contains(&fragment.to_lowercase()),
            IdScope::Respelled => self.of(page).has_respelled(fragment),
            IdScope::Shortened => self.of(page).has_longer(fragment),
            IdScope::Derived => {
                let set = self.of(page);
                set.has_respelled(fragment)
                    || set.has_longer(fragment)
                    || self.terms(page).contains(&anchors::letters_and_digits(fragment))
            }
            IdScope::Worded => {
                let vocabulary = once(&self.of_pages[page.0].vocabulary, || self.vocabulary(self.pages.get(page)));
                fragment.split(|c: char| !c.is_alphabetic()).all(|word| vocabulary.contains(word))
            }
        }
    }

    fn components(&self, page: PageId) -> &FromComponents {
        once(&self.of_pages[page.0].components, || {
            let (set, mut found) = (self.of(page), Box::<FromComponents>::default());
            set.computed.iter().for_each(|anchor| found.add_declared(anchor, "a script in the page"));
            for (holder, name, is_empty) in &set.components {
                self.add_component(self.pages.get(*holder), name, *is_empty, &mut found);
            }
            found
        })
        .as_ref()
    }

    fn add_component(&self, holder: &SitePage, name: &str, is_empty: bool, found: &mut FromComponents) {
        let imported = self.pages.import_named(holder, name);
        let doubt = |scope| may_make(scope, &format!("`<{name}>`"));
        let is_imported_file = imported.and_then(|imported| imported.file()).is_some();
        let Some(file) =
            imported.map_or_else(|| self.code.home_of(name), |imported| imported.file().map(str::to_owned))
        else {
            if imported.is_none()
                && !self.pages.layout.components.names.contains(name)
                && !self.code.has_component(name)
            {
                // It may be a fault itself, and a fault excuses no other.
                return;
            }
            // No heading's id has a slash, but the ids of an API viewer do.
            found.openings.push(doubt(IdScope::Slashed));
            found.openings.extend((is_empty && self.pages.layout.model.is_some()).then(|| doubt(IdScope::CodeNames)));
            return;
        };
        let Rendered { anchors, literals } = self.code.rendered_by(&file, name, &self.pages.profile);
        found.literals.extend(literals);
        for anchor in &anchors {
            match anchor {
                _ if is_imported_file && (is_empty || *anchor != Anchor::Bound) => {
                    found.add_declared(anchor, &format!("`<{name}>`"))
                }
                // The file was found by its name alone, and a component with children shows little else.
                Anchor::Fixed(_) => {}
                Anchor::Computed(prefix) if !prefix.is_empty() => {
                    found.openings.push(doubt(IdScope::Starting(prefix.clone())))
                }
                _ => found.openings.push(doubt(if is_empty { IdScope::Any } else { IdScope::Derived })),
            }
        }
    }

    /// What the page, or a partial in it, sets apart: a plugin makes ids from such things.
    fn terms(&self, page: PageId) -> &FxHashSet<String> {
        let parts = self.pages.partials_of(page).chain([page]);
        once(&self.of_pages[page.0].terms, || {
            parts.flat_map(|part| anchors::terms(self.pages.get(part).text())).collect()
        })
    }

    /// The text that a page's code can put into Markdown, in lower case and without the URLs of its links.
    fn vocabulary(&self, page: &SitePage) -> String {
        let imported = self.pages.imports_of(page).filter_map(|(_, imported)| imported.file());
        let scripts =
            imported.filter(|file| path::is_component(file)).filter_map(|file| self.pages.files.read(file).ok());
        let lists = self.navigation.lists.iter().filter_map(|list| Some(list.place.as_ref()?.text()));
        let titles = self.pages.iter().filter_map(|page| page.title());
        let without_links: Vec<_> =
            page.facts.body.links.iter().map(|link| Edit::new(page.facts.file.place(link.span), "")).collect();
        let mut text = apply_edits(page.text(), without_links.iter());
        text.extend(lists.chain(titles));
        text.extend(scripts.map(|file| file.text().to_owned()));
        text.to_lowercase()
    }
}

fn may_make(scope: IdScope, code: &str) -> IdOpening {
    Opening::may_explain(scope, Reason::new(format!("{code} may give out ids"), "site.generated"))
}

impl FromComponents {
    /// For an anchor in code that the page surely shows.
    fn add_declared(&mut self, anchor: &Anchor, code: &str) {
        let computes = |scope| makes(scope, "anchors that a component computes");
        match anchor {
            Anchor::Fixed(id) => _ = self.ids.insert(id.clone()),
            Anchor::Possible(id) => self.openings.push(computes(IdScope::Exactly(id.clone()))),
            Anchor::Computed(prefix) => self.openings.push(computes(IdScope::Starting(prefix.clone()))),
            Anchor::CodeNames => self.openings.push(computes(IdScope::CodeNames)),
            Anchor::Assembled => self.openings.push(computes(IdScope::Worded)),
            // Any other id would have to come from data that is not read.
            _ => self.openings.extend([
                computes(IdScope::Quoted),
                computes(IdScope::Derived),
                may_make(IdScope::Any, code),
            ]),
        }
    }
}
