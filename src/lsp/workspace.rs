//! One project, kept checked under the editor's buffers.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::client::Client;
use super::completion::{self, Target};
use super::watch::{Contents, Recorder, WatchedDisk};
use crate::engine::project::{self, Options, Request};
use crate::engine::{Cache, Outcome, Project};
use crate::error::{Error, Result};
use crate::frameworks::Name;
use crate::site::{PageId, Site};
use crate::source::{Disk, Files, Overlay, Source};
use crate::{guard, path};

pub struct Workspace {
    root: PathBuf,
    pub disk: Disk,
    watched: Arc<WatchedDisk>,
    overlay: Overlay,
    pub project: Option<Project>,
    /// The files that the project's configuration was made from.
    settings: Contents,
    pub cache: Cache,
    /// An error is a fault in the configuration.
    pub outcome: Result<Outcome>,
    /// The files whose buffers changed since the last check.
    edited: BTreeSet<String>,
    needs_reload: bool,
    /// Edits were taken in page by page since the last full check.
    is_approximate: bool,
    /// The page being edited, with the anchors that it had when it last parsed.
    pub last_anchors: Option<(String, Vec<Target>)>,
}

/// The files whose findings may have changed.
pub enum Refreshed {
    Files(Vec<PathBuf>),
    Everything,
}

/// The folder from which `docslint FILE` would check. `None` for a stray file, with no repository,
/// configuration, framework or open folder around it: its folder may be a whole home directory.
pub fn root_of(file: &Path, open_folders: &[PathBuf]) -> Option<PathBuf> {
    let disk = Disk::around(file.parent()?);
    let (files, folder) = (Files::new(Arc::new(disk.clone()), ""), disk.name_of(file.parent()?)?);
    let open = open_folders.iter().find(|open| file.starts_with(open)).and_then(|open| disk.name_of(open));
    let root = project::root_above(&files, &disk, &folder, open.as_deref());
    let is_marked = project::has_config(&files, root) || Name::detect(&files, root).is_some();
    let is_claimed = if disk.is_repository { !files.is_ignored(&folder) } else { open.is_some() };
    (is_marked || is_claimed).then(|| disk.locate(root))
}

impl Workspace {
    pub fn new(root: &Path, client: &Client) -> Self {
        let disk = Disk::around(root);
        let watched = WatchedDisk::new(disk.clone());
        let mut workspace = Self {
            root: root.to_owned(),
            disk,
            overlay: Overlay::new(watched.clone()),
            watched,
            project: None,
            settings: Contents::new(),
            cache: Cache::default(),
            outcome: Ok(Outcome::default()),
            edited: BTreeSet::new(),
            needs_reload: true,
            is_approximate: false,
            last_anchors: None,
        };
        client.buffers.iter().for_each(|(file, buffer)| workspace.set_text(file, Some(buffer.file.text())));
        workspace
    }

    pub fn source(&self) -> Arc<dyn Source> {
        Arc::new(self.overlay.clone())
    }

    pub fn sites(&self) -> impl Iterator<Item = &Site> {
        self.outcome.iter().flat_map(|outcome| &outcome.sites)
    }

    pub fn page(&self, name: &str) -> Option<(&Site, PageId)> {
        self.sites().find_map(|site| Some((site, site.pages.id_of(name)?)))
    }

    /// Whether a file is a page of one of the sites, or describes one.
    pub fn holds(&self, file: &Path) -> bool {
        let Some(name) = self.disk.name_of(file) else { return false };
        self.page(&name).is_some() || (!path::is_markdown(&name) && self.depends_on(&name))
    }

    fn depends_on(&self, name: &str) -> bool {
        self.settings.contains_key(name)
            || self.watched.has_read(name)
            || self.sites().any(|site| site.files.consulted().iter().any(|consulted| consulted == name))
    }

    /// Takes in a buffer's text, or with `None` goes back to the file on disk.
    pub fn set_text(&mut self, file: &Path, text: Option<&str>) {
        let Some(name) = self.disk.name_of(file).filter(|name| !name.is_empty()) else { return };
        match text {
            Some(text) => self.overlay.write(&name, text.as_bytes()),
            None => self.overlay.revert(&name),
        }
        self.cache.forget(&name);
        if self.page(&name).is_some() && (text.is_some() || Disk::exists(file)) {
            self.edited.insert(name);
            return;
        }
        // A file that a site's listing already has, and that was not read, is none of its business.
        let is_listed = self.sites().any(|site| site.files.is_file(&name)) && Disk::exists(file);
        self.needs_reload |= !is_listed || self.depends_on(&name);
    }

    /// For a file that the client says has changed: its stamp may be too coarse to show it.
    pub fn distrust(&mut self, file: &Path) {
        if let Some(name) = self.disk.name_of(file).filter(|name| self.watched.has_read(name)) {
            self.cache.forget(&name);
            self.needs_reload = true;
        }
    }

    /// Whether anything that was read has changed on disk.
    pub fn poll(&mut self) -> bool {
        let changed = self.watched.take_changes();
        changed.iter().for_each(|name| self.cache.forget(name));
        self.needs_reload |= !changed.is_empty();
        self.needs_reload
    }

    /// Brings the findings up to date. Unless `is_thorough`, those that compare pages may lag behind.
    pub fn refresh(&mut self, options: &Options, is_thorough: bool) -> Refreshed {
        let refreshed = guard::catch(|| {
            let edited = std::mem::take(&mut self.edited);
            let can_skip = !(self.needs_reload || is_thorough && (self.is_approximate || !edited.is_empty()));
            edited.iter().for_each(|name| self.remember_anchors(name));
            if let Some(files) = can_skip.then(|| self.update(&edited)).flatten() {
                return Refreshed::Files(files);
            }
            self.outcome = self.check(options);
            Refreshed::Everything
        });
        refreshed.unwrap_or_else(|message| {
            self.cache = Cache::default();
            self.outcome = Err(Error::new(format!("the check crashed: {message}")).help("this is a bug in docslint"));
            Refreshed::Everything
        })
    }

    fn remember_anchors(&mut self, name: &str) {
        if let Some((site, page)) = self.page(name).filter(|(site, page)| site.pages.get(*page).facts.body.is_parsed) {
            self.last_anchors = Some((name.to_owned(), completion::anchors(site, page)));
        }
    }

    fn update(&mut self, edited: &BTreeSet<String>) -> Option<Vec<PathBuf>> {
        let mut files = Vec::new();
        for name in edited {
            let source = self.source();
            files.extend(self.outcome.as_mut().ok()?.update(name, source)?.iter().map(|name| self.disk.locate(name)));
            self.is_approximate = true;
        }
        Some(files)
    }

    fn check(&mut self, options: &Options) -> Result<Outcome> {
        self.is_approximate = false;
        let source = self.source();
        let project = match (std::mem::take(&mut self.needs_reload), self.project.take()) {
            (false, Some(project)) => project,
            (_, earlier) => self.find_project(options, earlier)?,
        };
        self.project.insert(project).check(source, &mut self.cache)
    }

    fn find_project(&mut self, options: &Options, earlier: Option<Project>) -> Result<Project> {
        let request = Request { disk: &self.disk, working_folder: &self.root, paths: &[], options };
        let recorder = Recorder::new(self.source());
        // The engine reads a `--config` file straight from the disk, so it has to be noted here.
        if let Some(given) = &options.config {
            let _ = recorder.read(&self.disk.name_of(given).unwrap_or_else(|| given.display().to_string()));
        }
        let found = Project::find(&request, recorder.clone());
        let is_unchanged = std::mem::replace(&mut self.settings, recorder.contents()) == self.settings;
        let mut project = found?;
        // The cache keeps its pages only for the very same configuration.
        for plan in &mut project.plans {
            let mut same = earlier.iter().filter(|_| is_unchanged).flat_map(|earlier| &earlier.plans);
            if let Some(old) = same.find(|old| old.folder == plan.folder && old.framework == plan.framework) {
                plan.config = Arc::clone(&old.config);
            }
        }
        Ok(project)
    }
}
