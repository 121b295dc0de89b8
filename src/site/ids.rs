//! The ids that a built page has: its own, numbered, and those of what it pulls in.

use std::sync::{Arc, OnceLock};

use rustc_hash::{FxHashMap, FxHashSet};

use super::code::Code;
use super::framework::Framework;
use super::imports::Imported;
use super::nav::Navigation;
use super::pages::{PageId, Pages};
use super::routes::Routes;
use super::target::AnchorState;
use crate::finding::Edit;
use crate::page::anchors::{self, Anchor, Series};
use crate::page::links::ImportKind;
use crate::proof::{Reason, Verdict};
use crate::text::Span;
use crate::{path, suggest};

#[derive(Default)]
pub struct AnchorSet {
    /// Each id, with the page or partial that declares it, and where.
    pub ids: FxHashMap<String, (PageId, Span)>,
    /// Ids that may exist after the build.
    computed: Vec<Anchor>,
    component_names: FxHashSet<String>,
    has_unread_part: bool,
    /// The source files of the components that the page shows. They are read only when an id is missing.
    components: Vec<String>,
    from_components: OnceLock<Vec<Anchor>>,
    vocabulary: OnceLock<String>,
    terms: OnceLock<FxHashSet<String>>,
    index: OnceLock<suggest::Index>,
}

impl AnchorSet {
    /// The ids of the built page, each with its place in the sources if it has one.
    fn with_built(self, built: &FxHashSet<String>, page: PageId, keeps_own: bool) -> Self {
        let mut ids = self.ids;
        ids.retain(|id, _| keeps_own || built.contains(id));
        for id in built {
            ids.entry(id.clone()).or_insert((page, Span::default()));
        }
        Self { ids, ..Self::default() }
    }

    /// The id that a missing one surely meant.
    pub fn nearest(&self, fragment: &str) -> Option<suggest::Nearest<'_>> {
        let index = self.index.get_or_init(|| suggest::Index::new(self.ids.keys().cloned()));
        let fragment = fragment.trim_start_matches('#');
        index.sure(fragment).or_else(|| suggest::reworded(fragment, index.neighbours(fragment)))
    }
}

/// How often each id of each series has been given out.
#[derive(Default)]
struct Counter(FxHashMap<(Series, String), usize>);

impl Counter {
    fn next(&mut self, slug: &str, series: Series) -> String {
        let mut key = (series, slug.to_owned());
        while self.0.contains_key(&key) {
            let repeats = self.0.entry((series, slug.to_owned())).or_default();
            key.1 = format!("{slug}-{}", series.first_repeat + *repeats);
            *repeats += 1;
        }
        let id = key.1.clone();
        self.0.insert(key, 0);
        id
    }
}

struct Collector<'a> {
    pages: &'a Pages,
    framework: &'a dyn Framework,
    set: AnchorSet,
    open: Vec<PageId>,
    /// Partials that each show the next several times multiply.
    budget: usize,
}

impl Collector<'_> {
    fn collect(&mut self, id: PageId, counter: &mut Counter) {
        let page = self.pages.get(id);
        let anchors = &page.facts.body.anchors.0;
        if self.open.contains(&id) {
            return;
        }
        if !page.facts.body.is_parsed
            || (self.budget <= anchors.len() && !self.open.is_empty())
            || self.open.len() > crate::limits::DATA_DEPTH
        {
            self.set.has_unread_part = true;
            return;
        }
        self.budget = self.budget.saturating_sub(anchors.len() + 1);
        self.open.push(id);
        self.set.ids.reserve(anchors.len());
        counter.0.reserve(anchors.len());
        for (span, anchor) in anchors {
            let made = match anchor {
                Anchor::Heading(heading) => Some(self.framework.heading_anchor(self.pages, page, heading)),
                _ => None,
            };
            let anchor = made.as_ref().unwrap_or(anchor);
            let name = match anchor {
                Anchor::Fixed(name) => Some(name.clone()),
                Anchor::Counted(slug, series) => Some(counter.next(slug, *series)),
                Anchor::Reserved(slug, series) => {
                    counter.next(slug, *series);
                    None
                }
                Anchor::Possible(name) => {
                    self.set.component_names.insert(name.clone());
                    None
                }
                Anchor::Pasted(import) => {
                    self.paste(id, *import, counter);
                    None
                }
                Anchor::Computed(_) | Anchor::CodeNames | Anchor::Assembled | Anchor::Heading(_) => {
                    self.set.computed.push(anchor.clone());
                    None
                }
            };
            if let Some(name) = name {
                self.set.ids.entry(name).or_insert((id, *span));
            }
        }
        self.open.pop();
    }

    fn paste(&mut self, host: PageId, index: usize, counter: &mut Counter) {
        let host = self.pages.get(host);
        let Some((import, imported)) = self.pages.imports_of(host).nth(index) else {
            return;
        };
        match (imported, imported.markdown().and_then(|file| self.pages.id_of(file))) {
            (_, Some(partial)) if import.kind != ImportKind::Module || self.pages.layout.pastes_imports => {
                self.collect(partial, counter)
            }
            (_, Some(partial)) => self.collect(partial, &mut Counter::default()),
            (Imported::File(file), _) if !self.set.components.contains(file) => self.set.components.push(file.clone()),
            (Imported::Missing(_) | Imported::Unknown, _) => {
                self.set.has_unread_part |= path::is_markdown(&import.specifier)
            }
            _ => {}
        }
    }
}

pub struct Ids {
    pub routes: Arc<Routes>,
    pub framework: Arc<dyn Framework>,
    pub code: Arc<Code>,
    pages: Arc<Pages>,
    navigation: Arc<Navigation>,
    /// One for each page.
    sets: Vec<OnceLock<Box<AnchorSet>>>,
}

impl Ids {
    /// The routes gain those that the navigation asks for.
    pub fn new(routes: Routes, navigation: &Arc<Navigation>, framework: Arc<dyn Framework>, code: Arc<Code>) -> Self {
        let (pages, routes) =
            (Arc::clone(&routes.pages), Arc::new(routes.with(&navigation.routes, &navigation.openings)));
        let sets = pages.iter().map(|_| OnceLock::new()).collect();
        Self { routes, framework, code, pages, navigation: Arc::clone(navigation), sets }
    }

    fn built_ids_of(&self, page: PageId) -> Option<Result<&FxHashSet<String>, Reason>> {
        let page = Some(self.pages.get(page)).filter(|page| !self.pages.layout.is_beside_site(&page.about))?;
        self.routes.build.as_ref()?.ids(page.url()?)
    }

    fn has_loose_id(&self, id: &str) -> bool {
        let mut unclaimed = self.pages.iter().filter(|page| page.about.is_partial && page.hosts.is_empty());
        self.code.has_id(id)
            || unclaimed.any(|page| self.of(page.id).ids.keys().any(|known| known.to_lowercase() == id.to_lowercase()))
    }

    pub fn of(&self, page: PageId) -> &AnchorSet {
        self.sets[page.0].get_or_init(|| {
            let mut collector = Collector {
                pages: &self.pages,
                framework: &*self.framework,
                set: AnchorSet::default(),
                open: Vec::new(),
                budget: 20_000,
            };
            collector.collect(page, &mut Counter::default());
            Box::new(match self.built_ids_of(page) {
                Some(Ok(ids)) => {
                    collector.set.with_built(ids, page, self.routes.build.as_ref().is_some_and(|build| build.is_ahead))
                }
                _ => collector.set,
            })
        })
    }

    pub fn state(&self, page: PageId, fragment: &str) -> AnchorState {
        if fragment.is_empty()
            || fragment.eq_ignore_ascii_case("top")
            || self.pages.profile.built_in_anchors.contains(&fragment)
        {
            return AnchorState::Fine;
        }
        if let Some(Err(reason)) = self.built_ids_of(page) {
            return AnchorState::Missing(Verdict::Unchecked(reason));
        }
        let set = self.of(page);
        if set.ids.contains_key(fragment)
            || self
                .framework
                .anchor_spellings(&self.pages, self.pages.get(page), fragment)
                .iter()
                .any(|other| set.ids.contains_key(other))
        {
            return AnchorState::Fine;
        }
        if self.component_anchors_of(page).iter().any(|anchor| matches!(anchor, Anchor::Fixed(id) if id == fragment)) {
            return AnchorState::Fine;
        }
        let doubt = self.doubt_about_anchor(page, fragment);
        AnchorState::Missing(doubt.map_or(Verdict::Proven, |cause| Verdict::Unchecked(Reason::without_setting(cause))))
    }

    fn component_anchors_of(&self, page: PageId) -> &[Anchor] {
        let set = self.of(page);
        set.from_components
            .get_or_init(|| set.components.iter().flat_map(|file| self.component_anchors(file)).collect())
    }

    /// Why the built page may have an id that no source declares.
    fn doubt_about_anchor(&self, page: PageId, fragment: &str) -> Option<&'static str> {
        if self.of(page).has_unread_part {
            return Some("anchors in pages that could not be parsed");
        }
        if self.read_component_may_add(page, fragment) || self.unread_component_may_add(page, fragment) {
            return Some("anchors that a component computes");
        }
        self.plugin_may_add(page, fragment).then_some("anchors that a plugin of the site may add")
    }

    fn read_component_may_add(&self, page: PageId, fragment: &str) -> bool {
        let set = self.of(page);
        let mut computed = set.computed.iter().chain(self.component_anchors_of(page));
        set.component_names.contains(fragment) || computed.any(|anchor| self.may_make(page, anchor, fragment))
    }

    fn unread_component_may_add(&self, page: PageId, fragment: &str) -> bool {
        if self.routes.build.is_some() {
            return false;
        }
        let names = &self.pages.get(page).facts.body.names;
        // No heading's id has a slash, but the ids of an API viewer do.
        let is_in_viewer = fragment.contains('/') && !names.imported.is_empty();
        is_in_viewer
            || (!names.free.is_empty() && self.has_loose_id(fragment))
            || self.framework.may_add_anchor(
                &self.pages,
                self.pages.get(page),
                fragment,
                &self.of(page).ids.keys().map(String::as_str).collect::<Vec<_>>(),
                &|| self.has_loose_id(fragment),
            )
    }

    /// A plugin makes an id from something that the page, or a partial in it, sets apart.
    fn plugin_may_add(&self, page: PageId, fragment: &str) -> bool {
        if !self.pages.layout.may_add_ids || self.routes.build.is_some() {
            return false;
        }
        let gather = || {
            let parts = self.pages.partials_of(page).chain([page]);
            let respelled = self.of(page).ids.keys().map(|id| anchors::letters_and_digits(id));
            parts.flat_map(|part| anchors::terms(self.pages.get(part).text())).chain(respelled).collect()
        };
        self.of(page).terms.get_or_init(gather).contains(&anchors::letters_and_digits(fragment))
    }

    /// For a page that only the build has.
    pub fn in_built_page(&self, url: &str, fragment: &str) -> AnchorState {
        match self.routes.build.as_ref().and_then(|build| build.ids(url)) {
            Some(Ok(ids))
                if !ids.contains(fragment) && !fragment.is_empty() && !fragment.eq_ignore_ascii_case("top") =>
            {
                AnchorState::Missing(Verdict::Proven)
            }
            Some(Err(reason)) => AnchorState::Missing(Verdict::Unchecked(reason)),
            _ => AnchorState::Fine,
        }
    }

    fn may_make(&self, page: PageId, anchor: &Anchor, fragment: &str) -> bool {
        match anchor {
            Anchor::Computed(prefix) => fragment.starts_with(prefix),
            Anchor::CodeNames => !fragment.contains('-'),
            Anchor::Assembled => {
                let vocabulary = self.of(page).vocabulary.get_or_init(|| self.vocabulary(page));
                fragment.split(|c: char| !c.is_alphabetic()).all(|word| word.is_empty() || vocabulary.contains(word))
            }
            _ => false,
        }
    }

    /// The text that a page's code can put into Markdown, in lower case and without the URLs of its links.
    fn vocabulary(&self, page: PageId) -> String {
        let imported = self
            .pages
            .imports_of(self.pages.get(page))
            .filter_map(|(_, imported)| imported.file())
            .filter(|file| path::is_script(file));
        let scripts = self.of(page).components.iter().map(String::as_str).chain(imported);
        let components = scripts.filter_map(|file| self.pages.files.read(file).ok());
        let lists = self.navigation.lists.iter().filter_map(|list| Some(list.place.as_ref()?.text()));
        let titles = self
            .pages
            .iter()
            .filter_map(|page| page.facts.frontmatter.text("title").or(page.facts.body.first_heading.as_deref()));
        let own = self.pages.get(page);
        let without_links: Vec<_> =
            own.facts.body.links.iter().map(|link| Edit::new(own.facts.file.place(link.span), "")).collect();
        let mut text = crate::finding::apply_edits(own.text(), without_links.iter());
        text.extend(lists.chain(titles));
        text.extend(components.map(|file| file.text().to_owned()));
        text.to_lowercase()
    }

    fn component_anchors(&self, file: &str) -> Vec<Anchor> {
        let Some(source) = path::is_component(file).then(|| self.pages.files.read(file).ok()).flatten() else {
            return Vec::new();
        };
        anchors::in_component_source(source.text())
            .into_iter()
            .chain(anchors::imports_markdown(source.text()).then(|| Anchor::Computed(String::new())))
            .collect()
    }
}
