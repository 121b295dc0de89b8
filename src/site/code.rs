//! The site's own components and templates. They are read only when something misses.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::layout::Layout;
use crate::data::js;
use crate::data::markup::Markup;
use crate::page::anchors::{self, Anchor};
use crate::page::profile::Profile;
use crate::path;
use crate::source::Files;
use crate::text::SourceFile;

/// These bound the work in a large repository.
const MOST_FILES: usize = 5_000;
const MOST_COMPONENTS: usize = 60;

pub struct Code {
    files: Arc<Files>,
    layout: Arc<Layout>,
    own: OnceLock<Vec<Arc<SourceFile>>>,
    /// The components in the rest of the repository.
    others: OnceLock<Vec<Arc<SourceFile>>>,
    shown_markdown: OnceLock<Vec<Vec<String>>>,
    markup: Mutex<FxHashMap<String, Arc<Markup>>>,
    homes: Mutex<FxHashMap<String, Option<String>>>,
    prefixes: Mutex<FxHashMap<String, Option<String>>>,
}

/// What one component renders, with those that it uses.
#[derive(Default)]
pub struct Rendered {
    pub anchors: Vec<Anchor>,
    /// The strings in their source.
    pub literals: FxHashSet<String>,
}

/// Computes outside the lock: a thread that waits for parallel work takes up other links, and would come back to it.
pub fn once<T>(cell: &OnceLock<T>, compute: impl FnOnce() -> T) -> &T {
    if let Some(known) = cell.get() {
        return known;
    }
    let computed = compute();
    cell.get_or_init(|| computed)
}

fn remembered<T: Clone>(known: &Mutex<FxHashMap<String, T>>, key: &str, compute: impl FnOnce() -> T) -> T {
    let lock = || known.lock().unwrap_or_else(PoisonError::into_inner);
    let earlier = lock().get(key).cloned();
    earlier.unwrap_or_else(|| {
        let computed = compute();
        lock().entry(key.to_owned()).or_insert(computed).clone()
    })
}

impl Code {
    pub fn new(files: &Arc<Files>, layout: &Arc<Layout>) -> Self {
        let (files, layout, own, others) = (Arc::clone(files), Arc::clone(layout), OnceLock::new(), OnceLock::new());
        Self {
            files,
            layout,
            own,
            others,
            shown_markdown: OnceLock::new(),
            markup: Mutex::default(),
            homes: Mutex::default(),
            prefixes: Mutex::default(),
        }
    }

    fn read(&self, paths: impl Iterator<Item = String>) -> Vec<Arc<SourceFile>> {
        paths.take(MOST_FILES).collect::<Vec<_>>().par_iter().filter_map(|file| self.files.decode(file).ok()).collect()
    }

    fn own(&self) -> &[Arc<SourceFile>] {
        let is_code = |file: &String| {
            let is_static =
                |public: &String| !path::is_within(&self.layout.folder, public) && path::is_within(file, public);
            match path::extension(file) {
                "html" | "js" => !self.layout.public.iter().any(is_static),
                extension => path::is_component(file) || matches!(extension, "njk" | "liquid"),
            }
        };
        let folders = self.layout.hidden_code.iter().chain([&self.layout.folder]);
        once(&self.own, || self.read(folders.flat_map(|folder| self.files.walk(folder)).filter(is_code))).as_slice()
    }

    fn others(&self) -> &[Arc<SourceFile>] {
        let is_other = |file: &String| {
            matches!(path::extension(file), "jsx" | "tsx" | "vue" | "svelte" | "astro")
                && !path::is_within(file, &self.layout.folder)
        };
        once(&self.others, || self.read(self.files.walk(self.files.top()).into_iter().filter(is_other))).as_slice()
    }

    fn markup_of(&self, file: &str) -> Arc<Markup> {
        let read = || self.files.read(file).map(|source| Markup::of_file(&source)).unwrap_or_default().into();
        remembered(&self.markup, file, read)
    }

    /// Only the files that have `text` somewhere are worth parsing.
    fn with_text<'a>(
        &'a self,
        sources: &'a [Arc<SourceFile>],
        text: &'a str,
    ) -> impl Iterator<Item = (&'a str, Arc<Markup>)> {
        sources
            .iter()
            .filter(move |source| source.text().contains(text))
            .map(|source| (&*source.path, self.markup_of(&source.path)))
    }

    /// The file of the site that has a component of this name.
    pub fn home_of(&self, name: &str) -> Option<String> {
        remembered(&self.homes, name, || self.home_among(self.own(), name))
    }

    fn home_among(&self, sources: &[Arc<SourceFile>], name: &str) -> Option<String> {
        let is_named = |file: &&str| {
            let stem = Some(path::stem(file)).filter(|stem| *stem != "index").unwrap_or(path::name(path::parent(file)));
            path::is_component(file) && anchors::letters_and_digits(stem) == name.to_lowercase()
        };
        let declaring = self.with_text(sources, name).find(|(_, markup)| markup.declared.iter().any(|own| own == name));
        declaring
            .map(|(file, _)| file)
            .or_else(|| sources.iter().map(|source| &*source.path).find(is_named))
            .map(str::to_owned)
    }

    /// Whether the repository has a component of this name, or the site's code imports one.
    pub fn has_component(&self, name: &str) -> bool {
        let mut mentions = self.with_text(self.own(), name);
        self.home_of(name).is_some()
            || mentions.any(|(_, markup)| markup.imports.iter().any(|(imported, _)| imported == name))
            || self.home_among(self.others(), name).is_some()
    }

    /// Whether any component or template of the site gives out this id.
    pub fn has_id(&self, id: &str) -> bool {
        let is_id = |key: &str| key == "id" || key.ends_with("Id");
        let mut mentions = self.with_text(self.own(), id);
        mentions.any(|(_, markup)| markup.literals.iter().any(|literal| literal.text == id && is_id(&literal.key)))
    }

    /// For each script of the site that shows Markdown files, those files.
    pub fn shown_markdown(&self) -> &[Vec<String>] {
        let shown_by = |(file, markup): (&str, Arc<Markup>)| {
            let modules = markup.imports.iter().map(|(_, module)| module).filter(|module| path::is_markdown(module));
            modules.flat_map(|module| self.layout.aliases.candidates(file, module)).collect()
        };
        once(&self.shown_markdown, || self.with_text(self.own(), ".md").map(shown_by).collect::<Vec<_>>()).as_slice()
    }

    /// What a component's file puts before a link, if anything. It is empty where that is computed.
    pub fn link_prefix(&self, file: &str) -> Option<String> {
        let read =
            || js::survey(&self.files, file).ok().filter(|_| path::is_script(file))?.link_prefixes.into_iter().next();
        remembered(&self.prefixes, file, read)
    }

    /// Follows the component `name` in `file` through the site's other components.
    pub fn rendered_by(&self, file: &str, name: &str, profile: &Profile) -> Rendered {
        let (mut rendered, mut seen) = (Rendered::default(), FxHashSet::default());
        let mut pending = vec![(file.to_owned(), name.to_owned())];
        while let Some((file, name)) = pending.pop().filter(|_| seen.len() < MOST_COMPONENTS) {
            if !path::is_component(&file) || !seen.insert((file.clone(), name.clone())) {
                continue;
            }
            let markup = self.markup_of(&file);
            let owner = markup.declared.iter().position(|declared| *declared == name);
            let passed_on =
                markup.imports.iter().filter(|(imported, _)| owner.is_none() && (*imported == name || imported == "*"));
            pending.extend(passed_on.filter_map(|(_, module)| Some((self.module(&file, module)?, name.clone()))));
            for tag in markup.tags.iter().filter(|tag| owner.is_none() || tag.owner == owner) {
                rendered.anchors.extend(anchors::of_tag(tag, markup.loads_text, profile));
                let inner = tag.name.split('.').next().unwrap_or_default();
                let home = match markup.imports.iter().find(|(imported, _)| imported == inner) {
                    Some((_, module)) => self.module(&file, module),
                    None => markup.declared.iter().any(|declared| declared == inner).then(|| file.clone()),
                };
                rendered.anchors.extend(
                    home.iter().filter(|home| path::is_markdown(home)).map(|_| Anchor::Computed(String::new())),
                );
                pending.extend(home.map(|home| (home, inner.to_owned())));
            }
            rendered.literals.extend(markup.literals.iter().map(|literal| literal.text.to_lowercase()));
        }
        rendered
    }

    fn module(&self, importer: &str, specifier: &str) -> Option<String> {
        let from_root = specifier.strip_prefix('/').map(|inside| path::join(&self.layout.folder, inside));
        let mut candidates = self.layout.aliases.candidates(importer, specifier).into_iter().chain(from_root);
        candidates.find_map(|candidate| js::find_module(&self.files, &candidate))
    }
}
