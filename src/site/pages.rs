//! The pages of a site: what each holds, which others it shows, and where it ends up.

use std::sync::{Arc, LazyLock, OnceLock};

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::imports::{Imported, Importer, MarkdownImports};
use super::layout::Layout;
use super::model::{self, Model};
use super::scope::Openings;
use super::settings::Settings;
use crate::finding::Finding;
use crate::page::facts::Facts;
use crate::page::file::PageFile;
use crate::page::frontmatter;
use crate::page::links::Import;
use crate::page::profile::Profile;
use crate::page::suppressions::Suppression;
use crate::source::Files;
use crate::text::{Place, Span};
use crate::{data, path};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PageId(pub(super) usize);

/// Where a page ends up.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Placement {
    /// As a browser shows it. `None` for a draft or a partial.
    pub url: Option<String>,
    /// What navigation files call the page, if not its file name.
    pub id: Option<String>,
    /// Meant to be absent from navigation.
    pub is_hidden: bool,
}

impl Placement {
    pub fn at(url: String) -> Self {
        Self { url: Some(url), ..Self::default() }
    }
}

/// What a site knows of one page after its tree is gone.
#[derive(Clone)]
pub struct SitePage {
    pub(crate) id: PageId,
    pub(crate) about: PageFile,
    pub(crate) facts: Arc<Facts>,
    pub(crate) placement: Placement,
    pub(crate) is_excluded: bool,
    /// One for each of the page's imports. It is set from the start if any may be Markdown.
    imports: OnceLock<Vec<Imported>>,
    /// The pages that show this one inside themselves.
    pub(crate) hosts: Vec<PageId>,
    /// The length of the project root's path, with its slash.
    top: usize,
}

impl SitePage {
    /// The page's path from the root of the project, with `/` between folders.
    pub fn path(&self) -> &str {
        self.about.path.get(self.top..).unwrap_or(&self.about.path)
    }

    /// The path of the page's URL. A draft or a partial has none.
    pub fn url(&self) -> Option<&str> {
        self.placement.url.as_deref()
    }

    /// The page's source.
    pub fn text(&self) -> &str {
        self.facts.file.text()
    }

    /// The frontmatter: an object, empty if the page has none or it is invalid.
    pub fn frontmatter(&self) -> &serde_json::Value {
        &self.facts.frontmatter.value
    }

    /// Starts a finding at a span of [`Self::text`].
    pub fn finding(&self, span: Span, message: impl Into<String>) -> Finding {
        Finding::new(self.facts.file.place(span), message)
    }

    /// Parses a deferred page only if its frontmatter has no title.
    pub(crate) fn title(&self) -> Option<&str> {
        self.facts.frontmatter.text("title").or_else(|| self.facts.body.first_heading.as_deref())
    }

    pub(crate) fn suppressions(&self) -> &[Suppression] {
        &self.facts.body.suppressions
    }

    /// Whether a comment hides the findings of `rule` that start at `offset`.
    pub(crate) fn suppresses(&self, rule: &str, offset: usize) -> bool {
        self.suppressions().iter().any(|comment| comment.covers(rule, offset))
    }

    pub(crate) fn top_place(&self) -> Place {
        self.facts.file.top()
    }

    /// The value of a top-level frontmatter key.
    pub(crate) fn key_place(&self, key: &str) -> Place {
        data::unquoted(&self.facts.file.place(self.facts.frontmatter.locate(self.text(), &frontmatter::key(key))))
    }

    /// Whether the page's frontmatter, and so its URL and flags, could be read.
    pub(crate) fn is_understood(&self) -> bool {
        self.facts.is_read && self.facts.frontmatter.fault.is_none()
    }

    /// Whether readers should find the page in the navigation.
    pub(crate) fn needs_entry(&self) -> bool {
        self.url().is_some()
            && !self.placement.is_hidden
            && !self.is_excluded
            && self.is_understood()
            && !self.facts.frontmatter.is_set("draft")
    }

    /// The Markdown files that the page shows inside itself.
    pub(super) fn shown_files(&self) -> impl Iterator<Item = &str> {
        self.imports.get().into_iter().flatten().filter_map(Imported::markdown)
    }
}

/// Reads and checks one page.
pub type Analyse<'a> = &'a (dyn Fn(&PageFile) -> Arc<Facts> + Sync);

#[derive(Clone)]
pub struct Pages {
    pub files: Arc<Files>,
    pub settings: Arc<Settings>,
    pub profile: Arc<Profile>,
    pub layout: Arc<Layout>,
    /// Sorted by path.
    list: Vec<SitePage>,
    by_path: Arc<FxHashMap<String, PageId>>,
}

impl Pages {
    /// The layout's pages and the Markdown that they show, as yet without URLs.
    pub fn read(
        files: Arc<Files>,
        settings: Arc<Settings>,
        profile: Arc<Profile>,
        mut layout: Layout,
        include_marks: &[&str],
        analyse: Analyse,
    ) -> Self {
        let mut pending = std::mem::take(&mut layout.pages);
        let empty = Self { files, settings, profile, layout: layout.into(), list: Vec::new(), by_path: Arc::default() };
        let markdown = MarkdownImports::new(empty.importer(), include_marks);
        let (mut list, mut known) = (Vec::new(), FxHashSet::default());
        // Pages may import Markdown from outside the content folders, and that may import more.
        while !pending.is_empty() {
            known.extend(pending.iter().map(|about| about.path.clone()));
            let read = |about: PageFile| {
                let page = empty.new_page(analyse(&about), about);
                // Imports of Markdown add pages to the site, and decide where their links start from.
                if !page.facts.is_deferred() || markdown.may_be_in(&page.facts.file) {
                    let shows_markdown = empty.imports_of(&page).any(|(_, imported)| imported.markdown().is_some());
                    debug_assert!(!shows_markdown || markdown.may_be_in(&page.facts.file), "{}", page.about.path);
                }
                page
            };
            let added: Vec<SitePage> = pending.into_par_iter().with_max_len(16).map(read).collect();
            pending = unknown_partials(&added, &known);
            list.extend(added);
        }
        empty.with_list(list)
    }

    fn new_page(&self, facts: Arc<Facts>, about: PageFile) -> SitePage {
        let is_foreign = || !self.layout.folders().iter().any(|folder| path::is_within(&about.path, folder));
        let top = self.files.top();
        SitePage {
            id: PageId(0),
            imports: OnceLock::new(),
            is_excluded: self.settings.excludes(&about.path)
                || (about.is_partial && (is_foreign() || self.files.is_ignored(&about.path))),
            top: top.len() + usize::from(!top.is_empty()),
            placement: Placement::default(),
            hosts: Vec::new(),
            about,
            facts,
        }
    }

    /// Numbers the pages, and tells each partial who shows it.
    fn with_list(mut self, mut list: Vec<SitePage>) -> Self {
        list.sort_unstable_by(|a, b| a.about.path.cmp(&b.about.path));
        list.iter_mut().enumerate().for_each(|(index, page)| page.id = PageId(index));
        self.by_path = Arc::new(list.iter().map(|page| (page.about.path.clone(), page.id)).collect());
        self.list = list;
        for host in self.ids() {
            for partial in self.partials_of(host).collect::<Vec<_>>() {
                self.list[partial.0].hosts.push(host);
                self.list[partial.0].about.is_partial |= self.layout.pastes_imports;
            }
        }
        self
    }

    /// Gives the pages in the model's folders to its mounts. The others stay where they are read in place.
    pub fn under(mut self, model: Model) -> Self {
        let layout = Arc::make_mut(&mut self.layout);
        let served = layout.take_model(model);
        for page in &mut self.list {
            let file = &page.about.path;
            let holders = served.clone().filter(|&mount| path::is_within(file, &layout.mounts[mount].folder));
            let innermost = holders.max_by_key(|&mount| layout.mounts[mount].folder.len());
            match innermost.filter(|_| !model::is_about_repository(file, &layout.folder, self.files.top())) {
                Some(mount) => page.about.mount = mount,
                // GitHub shows a symbolic link as a link, and its target's relative links would not fit here.
                None if self.files.is_link(file) && self.files.is_file(file) => page.is_excluded = true,
                None => {
                    let tests = model::test_folder_of(file, self.files.top()).filter(|_| !page.is_excluded);
                    page.is_excluded |= tests.is_some();
                    layout
                        .left_out
                        .extend(tests.map(|folder| (folder.to_owned(), "its files are the inputs of tests")));
                }
            }
        }
        self
    }

    pub fn with_openings(mut self, find: impl FnOnce(&Self) -> Openings) -> Self {
        let (Openings { urls, links }, layout) = (find(&self), Arc::make_mut(&mut self.layout));
        layout.openings.extend(urls);
        layout.link_openings.extend(links);
        self
    }

    pub fn placed(mut self, place: impl Fn(&Self, &SitePage) -> Placement + Sync) -> Self {
        let placements: Vec<Placement> = self.list.par_iter().map(|page| place(&self, page)).collect();
        self.list.iter_mut().zip(placements).for_each(|(page, placement)| page.placement = placement);
        self
    }

    /// The same pages in the same places, with a new version of one.
    pub fn with_edit(&self, id: PageId, files: Arc<Files>, facts: Arc<Facts>) -> Self {
        let mut edited = Self { files, ..self.clone() };
        let imports = edited.importer().resolve_all(&facts);
        (edited.list[id.0].facts, edited.list[id.0].imports) = (facts, imports.into());
        edited
    }

    pub fn iter(&self) -> std::slice::Iter<'_, SitePage> {
        self.list.iter()
    }

    /// Every page, for a look at all their bodies. Those that were deferred are parsed side by side.
    pub fn parsed(&self) -> impl Iterator<Item = &SitePage> {
        if self.list.iter().any(|page| page.facts.is_deferred()) {
            self.list.par_iter().for_each(|page| _ = LazyLock::force(&page.facts.body));
        }
        self.iter()
    }

    pub fn ids(&self) -> impl Iterator<Item = PageId> + use<> {
        (0..self.list.len()).map(PageId)
    }

    pub fn get(&self, id: PageId) -> &SitePage {
        &self.list[id.0]
    }

    pub fn id_of(&self, path: &str) -> Option<PageId> {
        self.by_path.get(path).copied()
    }

    pub fn find(&self, path: &str) -> Option<&SitePage> {
        Some(self.get(self.id_of(path)?))
    }

    /// The pages at any depth in a folder.
    pub fn within(&self, folder: &str) -> impl Iterator<Item = PageId> + use<> {
        let prefix = if folder.is_empty() { String::new() } else { format!("{folder}/") };
        let start = self.list.partition_point(|page| page.about.path < prefix);
        (start..start + self.list[start..].partition_point(|page| page.about.path.starts_with(&prefix))).map(PageId)
    }

    /// Each folder that holds a page at any depth, perhaps more than once.
    pub fn folders(&self) -> impl Iterator<Item = &str> {
        let siblings = self.list.chunk_by(|a, b| path::parent(&a.about.path) == path::parent(&b.about.path));
        siblings.flat_map(|pages| path::ancestors(path::parent(&pages[0].about.path)))
    }

    pub fn has_unread_page_in(&self, folder: &str) -> bool {
        let mut pages = self.within(folder).map(|page| self.get(page));
        pages.any(|page| !page.is_understood() && path::parent(&page.about.path) == folder)
    }

    pub fn importer(&self) -> Importer<'_> {
        Importer { files: &self.files, layout: &self.layout }
    }

    /// The page's imports, each with what it names.
    pub fn imports_of<'a>(&self, page: &'a SitePage) -> impl Iterator<Item = (&'a Import, &'a Imported)> + use<'a> {
        page.facts.body.imports.iter().zip(page.imports.get_or_init(|| self.importer().resolve_all(&page.facts)))
    }

    /// What the import that binds this name in the page names.
    pub fn import_named<'a>(&self, page: &'a SitePage, name: &str) -> Option<&'a Imported> {
        let (index, _) = page.facts.body.names.imported.iter().find(|(_, imported)| imported.local == name)?;
        Some(self.imports_of(page).nth(*index)?.1)
    }

    pub fn partials_of(&self, page: PageId) -> impl Iterator<Item = PageId> {
        self.get(page).shown_files().filter_map(|file| self.id_of(file))
    }

    /// A page, and every page that shows it, directly or through other partials.
    pub fn with_hosts(&self, page: PageId) -> Vec<PageId> {
        let (mut found, mut seen) = (vec![page], FxHashSet::from_iter([page]));
        let mut next = 0;
        while let Some(&current) = found.get(next) {
            found.extend(self.get(current).hosts.iter().filter(|host| seen.insert(**host)));
            next += 1;
        }
        found
    }
}

fn unknown_partials(hosts: &[SitePage], known: &FxHashSet<String>) -> Vec<PageFile> {
    let mut partials = Vec::new();
    for host in hosts {
        let files = host.shown_files().filter(|file| !known.contains(*file));
        partials.extend(files.map(|file| PageFile { path: file.to_owned(), is_partial: true, ..host.about.clone() }));
    }
    partials.sort_by(|a, b| a.path.cmp(&b.path));
    partials.dedup_by(|a, b| a.path == b.path);
    partials
}
