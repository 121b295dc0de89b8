//! Builds the phases of a site in turn, and holds them.

use std::sync::{Arc, OnceLock};

use super::built::Build;
use super::code::{Code, once};
use super::evidence::Evidence;
use super::focus::Focus;
use super::framework::{Framework, Setup};
use super::ids::Ids;
use super::layout::Layout;
use super::links::{Links, SiteLink};
use super::model::{Basis, Inference, Model};
use super::moves::{Moves, Origin};
use super::nav::Navigation;
use super::pages::{Analyse, PageId, Pages, Placement, SitePage};
use super::precedent::Precedent;
use super::resolve::Resolver;
use super::routes::Routes;
use super::settings::Settings;
use super::strays::Strays;
use super::suggest::Suggester;
use super::target::Target;
use super::weigh;
use crate::page::facts::Facts;
use crate::page::links::with_both_slashes;
use crate::page::profile::Profile;
use crate::source::Files;
use crate::source::generated::Generated;
use crate::text::SourceFile;

/// How the pages of a site are taken in.
pub struct Reading<'a> {
    pub analyse: Analyse<'a>,
    /// If set, findings are wanted only for the pages whose paths it accepts.
    pub focus: Option<&'a dyn Fn(&str) -> bool>,
    pub build: Option<Build>,
    pub earlier: Option<Earlier>,
}

/// A state of the site by which a later one is judged, so that a change cannot excuse itself.
#[derive(Clone)]
pub struct Earlier {
    inference: Option<Inference>,
    precedent: Precedent,
}

/// A whole site, read-only.
pub struct Site {
    pub(crate) files: Arc<Files>,
    pub(crate) settings: Arc<Settings>,
    pub(crate) pages: Arc<Pages>,
    pub(crate) routes: Arc<Routes>,
    pub(crate) navigation: Arc<Navigation>,
    pub(crate) ids: Arc<Ids>,
    pub(crate) links: Arc<Links>,
    pub(crate) suggester: Suggester,
    pub(crate) focus: Focus,
    /// For a site on a generator of its own.
    pub(crate) inference: Option<Inference>,
    pub(crate) precedent: Option<Precedent>,
    origin: Option<Origin>,
    moves: OnceLock<Moves>,
    generated: Generated,
}

impl Site {
    pub(crate) fn build(files: Arc<Files>, settings: Arc<Settings>, setup: Setup, reading: Reading) -> Self {
        let Setup { profile, layout, framework } = setup;
        let Reading { analyse, focus, build, earlier } = reading;
        let pages = Pages::read(files, settings, profile, layout, framework.include_marks(), analyse);
        let (kept, precedent) = earlier.map_or((None, None), |earlier| (earlier.inference, Some(earlier.precedent)));
        // A model whose main folder is gone, or that had none, says nothing of this state.
        let has_pages =
            |kept: &Inference| kept.model.mounts.first().is_some_and(|(main, _)| pages.within(main).next().is_some());
        let inference = kept.filter(has_pages).or_else(|| framework.infer(&pages, build.as_ref()));
        let pages = match &inference {
            Some(inference) => {
                pages.under(inference.model.clone()).with_openings(|pages| framework.openings(pages, inference.basis))
            }
            None => pages,
        };
        let pages = Arc::new(pages.placed(|pages, page| place(&*framework, pages, page, &page.facts)));
        let routes = Routes::new(Arc::clone(&pages), build.and_then(|build| build.fitted_to(&pages)));
        let navigation = Arc::new(framework.navigation(&routes).finished(&pages));
        let code = Arc::new(Code::new(&pages.files, &pages.layout));
        let ids = Arc::new(Ids::new(routes, &navigation, framework, code));
        let resolve =
            |evidence, focus: &Focus| Links::new(Resolver::new(Arc::clone(&ids), evidence), &navigation, focus, None);
        if let Some(is_asked) = focus {
            let focus =
                Focus::Pages(pages.iter().filter(|page| is_asked(&page.about.path)).map(|page| page.id).collect());
            let site = Self::of(resolve(Evidence::default(), &focus), focus, inference.clone());
            if !site.needs_all_links() {
                return site;
            }
        }
        let mut links = resolve(Evidence::default(), &Focus::WholeSite);
        let evidence = weigh::evidence(&links, precedent.as_ref().map(|precedent| &*precedent.0));
        if evidence != Evidence::default() {
            links = resolve(evidence, &Focus::WholeSite);
        }
        if let Some(precedent) = &precedent {
            links = precedent.apply(links);
        }
        Self { precedent, ..Self::of(links, Focus::WholeSite, inference) }
    }

    fn of(links: Links, focus: Focus, inference: Option<Inference>) -> Self {
        let Resolver { routes, ids, .. } = &links.resolver;
        Self {
            files: Arc::clone(&routes.files),
            settings: Arc::clone(&routes.pages.settings),
            pages: Arc::clone(&routes.pages),
            routes: Arc::clone(routes),
            navigation: Arc::clone(&links.navigation),
            ids: Arc::clone(ids),
            suggester: Suggester::new(Arc::clone(routes)),
            links: Arc::new(links),
            focus,
            inference,
            precedent: None,
            origin: None,
            moves: OnceLock::new(),
            generated: Generated::default(),
        }
    }

    /// Only for a site whose links are all resolved.
    pub(crate) fn as_earlier(&self) -> Earlier {
        Earlier { inference: self.inference.clone(), precedent: Precedent(Arc::clone(&self.links)) }
    }

    pub(crate) fn changed_from(self, origin: Option<Origin>) -> Self {
        Self { origin, moves: OnceLock::new(), ..self }
    }

    /// What the change has moved, if there is an earlier state to compare with.
    pub(crate) fn moves(&self) -> Option<&Moves> {
        let origin = self.origin.as_ref()?;
        Some(once(&self.moves, || Moves::since(origin.clone(), Arc::clone(&self.ids))))
    }

    /// The model, if it comes from the links and not from the configuration.
    pub(crate) fn inferred_model(&self) -> Option<&Model> {
        self.inference.as_ref().filter(|inference| inference.basis != Basis::Stated).map(|inference| &inference.model)
    }

    /// Whether links resolve by what other links show, so that no fix that rewrites one is safe.
    pub(crate) fn rests_on_evidence(&self) -> bool {
        !self.resolver().evidence.rewritings.is_empty()
            || (self.inferred_model().is_some() && self.routes.build.is_none())
    }

    /// Whether the links of other pages may bear on the findings of those in focus. Links are weighed before any
    /// rule runs, so they are either all resolved, or of no concern to the focus.
    fn needs_all_links(&self) -> bool {
        // A fault in a link is reported along with its like on other pages, and they decide whether its fix is safe.
        let stands_alone = |link: SiteLink| {
            let is_direct = matches!(
                link.resolution.target,
                Target::Page(_) | Target::Route | Target::Built(_) | Target::File(_) | Target::External
            );
            let is_sound = !link.resolution.anchor.is_reported() && with_both_slashes(&link.link.url).is_none();
            is_direct && is_sound && !weigh::may_bear_on(&self.routes, link)
        };
        let mut own_links = self.checked_links().filter(|link| self.pages.id_of(&link.file.path).is_some());
        !own_links.all(stands_alone) || self.strays().rest_on_links()
    }

    /// The site with a new version of one page, and its focus on the pages whose findings may have changed.
    /// `None` if the edit changes the site's structure, which then has to be built anew.
    pub(crate) fn with_edit(&self, id: PageId, files: Arc<Files>, facts: Arc<Facts>) -> Option<Self> {
        let pages = Arc::new(self.pages.with_edit(id, files, facts));
        let (old, new) = (self.pages.get(id), pages.get(id));
        // A page that is broken for a moment keeps its place, so that half-typed text stays cheap.
        let is_moved = new.is_understood() && place(self.framework(), &pages, old, &new.facts) != old.placement;
        if is_moved || (new.facts.body.is_parsed && !new.shown_files().eq(old.shown_files())) {
            return None;
        }
        let has_new_anchors = !new.facts.body.has_anchors_of(&old.facts.body);
        let shown_in = pages.with_hosts(id);
        let links_here = |link: SiteLink| {
            link.link.url.contains('#')
                && link.resolution.target.page().is_some_and(|target| shown_in.contains(&target))
        };
        let is_affected = |page: &&SitePage| page.id == id || (has_new_anchors && self.links.of(page).any(links_here));
        let focus = Focus::Pages(self.pages().filter(is_affected).map(|page| page.id).collect());
        let routes = Routes::new(Arc::clone(&pages), self.routes.build.clone());
        let ids = Ids::new(routes, &self.navigation, Arc::clone(&self.ids.framework), Arc::clone(&self.ids.code));
        let resolver = Resolver::new(Arc::new(ids), self.resolver().evidence.clone());
        let links = Links::new(resolver, &self.navigation, &focus, Some(&self.links));
        Some(Self::of(links, focus, self.inference.clone()))
    }

    /// Every page, drafts and partials too, sorted by path.
    pub fn pages(&self) -> impl Iterator<Item = &SitePage> {
        self.pages.iter()
    }

    /// The pages that `page` links to, once for each link, after following redirects.
    pub fn targets_of<'a>(&'a self, page: &'a SitePage) -> impl Iterator<Item = &'a SitePage> {
        self.links.of(page).filter_map(|link| Some(self.pages.get(link.resolution.target.page()?)))
    }

    pub(crate) fn layout(&self) -> &Layout {
        &self.pages.layout
    }

    pub(crate) fn profile(&self) -> &Profile {
        &self.pages.profile
    }

    pub(crate) fn framework(&self) -> &dyn Framework {
        &*self.ids.framework
    }

    pub(crate) fn resolver(&self) -> &Resolver {
        &self.links.resolver
    }

    /// The pages for which findings are wanted.
    pub(crate) fn checked_pages(&self) -> impl Iterator<Item = &SitePage> {
        self.focus.checked(&self.pages)
    }

    /// The links for which findings are wanted.
    pub(crate) fn checked_links(&self) -> impl Iterator<Item = SiteLink<'_>> {
        self.checked_pages().flat_map(|page| self.links.of(page)).chain(self.links.in_navigation())
    }

    /// False if findings are wanted for some pages only, and for no other file.
    pub(crate) fn checks_all_files(&self) -> bool {
        matches!(self.focus, Focus::WholeSite)
    }

    pub(crate) fn strays(&self) -> Strays {
        Strays::find(&self.pages, &self.navigation, &self.focus)
    }

    /// Whether the file says that it is generated, or `.gitattributes` does.
    pub(crate) fn is_generated(&self, file: &SourceFile) -> bool {
        let frontmatter = self.pages.find(&file.path).and_then(|page| page.facts.frontmatter.block);
        self.generated.has(&self.files, file, frontmatter.map_or(0, |block| block.end))
    }

    /// False for a page that a script writes, or in the snapshot of an older release.
    pub(crate) fn is_edited_by_hand(&self, page: &SitePage) -> bool {
        !self.layout().is_frozen(&page.about) && !self.is_generated(&page.facts.file)
    }
}

fn place(framework: &dyn Framework, pages: &Pages, page: &SitePage, facts: &Facts) -> Placement {
    if page.about.is_partial { Placement::default() } else { framework.place(pages, &page.about, &facts.frontmatter) }
}
