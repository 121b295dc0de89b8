//! Questions about a source's files, with each folder listed once.
//!
//! Names are looked up in listings, so letter case counts on every file system, as it does on a server.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Arc, Mutex, OnceLock, PoisonError, RwLock};

use ignore::gitignore::Gitignore;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::{Entry, Kind, Remotes, Source, git_rules};
use crate::error::{Error, describe};
use crate::text::SourceFile;
use crate::{limits, path};

pub struct Files {
    source: Arc<dyn Source>,
    /// `.gitignore` files above this folder do not count.
    top: String,
    folders: RwLock<FxHashMap<String, Arc<Folder>>>,
    skipped: Mutex<BTreeMap<String, Unreadable>>,
    opened: Mutex<BTreeSet<String>>,
}

struct Folder {
    entries: Vec<Entry>,
    error: Option<String>,
    ignore: Option<Gitignore>,
    /// The listings above it have it, in these very letters.
    is_listed: OnceLock<bool>,
}

impl Folder {
    fn entry(&self, name: &str) -> Option<&Entry> {
        self.entries.get(self.entries.binary_search_by(|entry| entry.name.as_str().cmp(name)).ok()?)
    }
}

/// Why a file or folder could not be read, as the end of a sentence.
#[derive(Clone, Debug)]
pub struct Unreadable(pub String);

impl Files {
    pub fn new(source: Arc<dyn Source>, top: &str) -> Arc<Self> {
        Arc::new(Self {
            source,
            top: top.to_owned(),
            folders: RwLock::default(),
            skipped: Mutex::default(),
            opened: Mutex::default(),
        })
    }

    /// For a source in which only the content of some files differs: the listings are kept.
    pub fn with_same_names(&self, source: Arc<dyn Source>) -> Arc<Self> {
        let folders = self.folders.read().unwrap_or_else(PoisonError::into_inner).clone();
        let (skipped, opened) =
            (self.skipped().into_iter().collect(), self.opened.lock().unwrap_or_else(PoisonError::into_inner).clone());
        Arc::new(Self {
            source,
            top: self.top.clone(),
            folders: RwLock::new(folders),
            skipped: Mutex::new(skipped),
            opened: Mutex::new(opened),
        })
    }

    /// The repository's root, or outside one the project's.
    pub fn top(&self) -> &str {
        &self.top
    }

    fn folder(&self, folder: &str) -> Arc<Folder> {
        if let Some(known) = self.folders.read().unwrap_or_else(PoisonError::into_inner).get(folder) {
            return Arc::clone(known);
        }
        let listed = if folder == path::OUTSIDE { Ok(Vec::new()) } else { self.source.list(folder) };
        let error = listed.as_ref().err().map(describe);
        let mut entries = listed.unwrap_or_default();
        entries.sort_unstable_by(|a, b| a.name.cmp(&b.name));
        let ignore = self.ignore_rules_of(folder, &entries);
        let listed = Arc::new(Folder { entries, error, ignore, is_listed: OnceLock::new() });
        self.folders.write().unwrap_or_else(PoisonError::into_inner).insert(folder.to_owned(), Arc::clone(&listed));
        listed
    }

    fn ignore_rules_of(&self, folder: &str, entries: &[Entry]) -> Option<Gitignore> {
        let has_file = entries.iter().any(|entry| entry.name == ".gitignore" && entry.kind == Kind::File);
        let file = has_file.then(|| self.decode_unlisted(&path::join(folder, ".gitignore")).ok()).flatten();
        let excludes = self.source.tracking().filter(|_| folder.is_empty()).map(|git| git.excludes());
        // The last line that matches decides, and `.gitignore` outranks `.git/info/exclude`.
        let texts = [excludes.as_deref(), file.as_ref().map(|file| file.text())];
        let mut lines =
            texts.into_iter().flatten().flat_map(str::lines).filter(|line| !line.starts_with('#')).peekable();
        lines.peek().is_some().then(|| git_rules(lines))
    }

    fn look_up<T>(&self, path: &str, pick: impl Fn(&Entry) -> T) -> Option<T> {
        self.folder(path::parent(path)).entry(path::name(path)).map(pick)
    }

    fn kind(&self, path: &str) -> Option<Kind> {
        if path::is_within(&self.top, path) {
            return Some(Kind::Folder);
        }
        let parent = path::parent(path);
        let folder = self.folder(parent);
        let kind = folder.entry(path::name(path))?.kind;
        (!path::is_within(path, &self.top) || *folder.is_listed.get_or_init(|| self.is_folder(parent))).then_some(kind)
    }

    pub fn is_file(&self, path: &str) -> bool {
        self.kind(path) == Some(Kind::File)
    }

    pub fn is_folder(&self, path: &str) -> bool {
        matches!(self.kind(path), Some(Kind::Folder | Kind::Loop))
    }

    pub fn exists(&self, path: &str) -> bool {
        matches!(self.kind(path), Some(Kind::File | Kind::Folder | Kind::Loop))
    }

    pub fn is_link(&self, path: &str) -> bool {
        self.look_up(path, |entry| entry.is_link) == Some(true)
    }

    /// For a file that is a symbolic link, or lies behind one: the file itself, from which bundlers resolve its paths.
    pub fn behind_link(&self, file: &str) -> Option<String> {
        let mut steps = path::ancestors(file).take_while(|step| step.len() > self.top.len());
        steps.any(|step| self.is_link(step)).then(|| self.source.real_path(file))?
    }

    /// Whether a folder is a worktree or a clone that stands inside this checkout, and is no submodule of it.
    pub fn is_other_repository(&self, folder: &str) -> bool {
        self.source.tracking().is_some() && self.folder(folder).entry(".git").is_some() && !self.is_tracked(folder)
    }

    /// The names directly in a folder, sorted.
    pub fn names(&self, folder: &str) -> Vec<String> {
        self.folder(folder).entries.iter().map(|entry| entry.name.clone()).collect()
    }

    /// The first of `stem.ts`, `stem.js` and so on in `folder`.
    pub fn script(&self, folder: &str, stem: &str) -> Option<String> {
        self.with_extension(&path::join(folder, stem), &path::SCRIPT_EXTENSIONS)
    }

    /// The file that `stem` names with the first of these extensions that gives one.
    pub fn with_extension(&self, stem: &str, extensions: &[&str]) -> Option<String> {
        let (folder, name) = (self.folder(path::parent(stem)), path::name(stem));
        let from_name = &folder.entries[folder.entries.partition_point(|entry| entry.name.as_str() < name)..];
        let endings = from_name.iter().map_while(|entry| entry.name.strip_prefix(name));
        let listed: Vec<&str> = endings.filter_map(|ending| ending.strip_prefix('.')).collect();
        let present = extensions.iter().filter(|extension| listed.contains(extension));
        present.map(|extension| format!("{stem}.{extension}")).find(|path| self.is_file(path))
    }

    /// Reads a file that describes the site, and remembers that it did.
    pub fn read(&self, path: &str) -> Result<Arc<SourceFile>, Unreadable> {
        self.opened.lock().unwrap_or_else(PoisonError::into_inner).insert(path.to_owned());
        self.decode(path)
    }

    pub fn decode(&self, path: &str) -> Result<Arc<SourceFile>, Unreadable> {
        // Opening a named pipe would wait for ever.
        if let Some(Kind::Unusable(reason)) = self.look_up(path, |entry| entry.kind) {
            return Err(Unreadable(reason.to_owned()));
        }
        self.decode_unlisted(path)
    }

    /// `None` if it is no file that can be read.
    pub fn bytes(&self, path: &str) -> Option<Vec<u8>> {
        let is_unusable = matches!(self.look_up(path, |entry| entry.kind), Some(Kind::Unusable(_)));
        if is_unusable { None } else { self.source.read(path).ok() }
    }

    fn decode_unlisted(&self, path: &str) -> Result<Arc<SourceFile>, Unreadable> {
        let bytes = self.source.read(path).map_err(|error| Unreadable(describe(&error)))?;
        if bytes.len() > limits::FILE_BYTES {
            return Err(Unreadable(format!("it is larger than {} MiB", limits::FILE_BYTES >> 20)));
        }
        SourceFile::decode(path, bytes).ok_or_else(|| Unreadable("it holds binary data, not text".to_owned()))
    }

    /// The folders listed and the files given by [`Self::read`]: a change to any may change the site.
    pub fn consulted(&self) -> Vec<String> {
        let mut paths: Vec<String> =
            self.opened.lock().unwrap_or_else(PoisonError::into_inner).iter().cloned().collect();
        paths.extend(self.folders.read().unwrap_or_else(PoisonError::into_inner).keys().cloned());
        paths
    }

    fn ignore_files(&self, folder: &str) -> Vec<(usize, Arc<Folder>)> {
        let within = path::ancestors(folder).take_while(|ancestor| path::is_within(ancestor, &self.top));
        within
            .map(|ancestor| (ancestor.len(), self.folder(ancestor)))
            .filter(|(_, folder)| folder.ignore.is_some())
            .collect()
    }

    /// Whether git ignores this path. Such a file may be made by the build.
    pub fn is_ignored(&self, path: &str) -> bool {
        self.matches_ignore_rules(path) && !self.is_tracked(path)
    }

    /// Whether a file is missing that git tracks despite an ignore rule.
    pub fn is_tracked_but_gone(&self, path: &str) -> bool {
        !self.exists(path) && self.matches_ignore_rules(path) && self.is_tracked(path)
    }

    /// May start git, so ask the ignore rules first.
    fn is_tracked(&self, path: &str) -> bool {
        self.source.tracking().is_some_and(|git| git.tracks(path))
    }

    pub fn remotes(&self) -> Remotes {
        self.source.tracking().map(|git| git.remotes()).unwrap_or_default()
    }

    /// Fails if git could not give something that was read.
    pub fn require_whole(&self) -> Result<(), Error> {
        self.source.tracking().and_then(|git| git.failure()).map_or(Ok(()), Err)
    }

    /// Whether a rule covers this path or a folder above it, tracked or not.
    pub fn matches_ignore_rules(&self, path: &str) -> bool {
        // Each step asks every folder above it, and a link may name a path of any depth.
        let path = path.match_indices('/').nth(limits::PATH_DEPTH).map_or(path, |(at, _)| &path[..at]);
        let mut steps = path::ancestors(path).take_while(|step| step.len() > self.top.len());
        steps.any(|step| {
            is_ignored_by(&self.ignore_files(path::parent(step)), step, step != path || !self.is_file(step))
        })
    }

    /// Every file below `folder`, in a stable order, except in hidden folders, `node_modules`, other repositories
    /// and what git ignores.
    pub fn walk(&self, folder: &str) -> Vec<String> {
        self.walk_below(folder, false)
    }

    /// The same for the whole project, with hidden files and folders other than git's own.
    pub fn walk_with_hidden(&self) -> Vec<String> {
        let (mut all, mut roots) = (Vec::new(), vec![self.top.clone()]);
        while let Some(root) = roots.pop() {
            let found = self.walk(&root);
            let above = found.iter().flat_map(|file| path::ancestors(path::parent(file)));
            let folders: BTreeSet<&str> = above.filter(|folder| folder.len() > root.len()).chain([&*root]).collect();
            for folder in folders {
                let names = self.names(folder).into_iter().filter(|name| name.starts_with('.') && name != ".git");
                for hidden in names.map(|name| path::join(folder, &name)).filter(|hidden| !self.is_ignored(hidden)) {
                    if self.kind(&hidden) == Some(Kind::Folder) { roots.push(hidden) } else { all.push(hidden) }
                }
            }
            all.extend(found);
        }
        all
    }

    /// In a folder that `is_covered` by an ignore rule, only what git tracks counts.
    fn walk_below(&self, folder: &str, is_covered: bool) -> Vec<String> {
        let listed = self.folder(folder);
        if let Some(error) = listed.error.as_ref().filter(|_| self.is_folder(folder)) {
            self.skip(folder, error);
        }
        let ignore_files = self.ignore_files(folder);
        let (mut found, mut inner) = (Vec::new(), Vec::new());
        for entry in &listed.entries {
            let path = if folder.is_empty() { entry.name.clone() } else { format!("{folder}/{}", entry.name) };
            if entry.name.starts_with('.') || entry.name == "node_modules" {
                continue;
            }
            let is_covered = is_covered || is_ignored_by(&ignore_files, &path, entry.kind == Kind::Folder);
            if is_covered && !self.is_tracked(&path) {
                continue;
            }
            match entry.kind {
                Kind::File => found.push(path),
                Kind::Folder => inner.push((path, is_covered)),
                Kind::Unusable(_) if path::is_markdown(&path) => found.push(path),
                Kind::Unusable(reason) if !entry.is_link && path::extension(&path).is_empty() => {
                    self.skip(&path, reason)
                }
                Kind::Unusable(_) | Kind::Loop => {}
            }
        }
        let own = inner.par_iter().filter(|(folder, _)| !self.is_other_repository(folder));
        found.par_extend(own.flat_map_iter(|(folder, is_covered)| self.walk_below(folder, *is_covered)));
        found
    }

    fn skip(&self, path: &str, reason: &str) {
        self.skipped
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .insert(path.to_owned(), Unreadable(reason.to_owned()));
    }

    /// The folders that walks could not enter.
    pub fn skipped(&self) -> Vec<(String, Unreadable)> {
        self.skipped.lock().unwrap_or_else(PoisonError::into_inner).clone().into_iter().collect()
    }
}

/// `ignore_files` runs from the nearest folder outwards, each with the length of its path.
fn is_ignored_by(ignore_files: &[(usize, Arc<Folder>)], path: &str, is_folder: bool) -> bool {
    let mut verdicts = ignore_files.iter().filter_map(|(length, folder)| {
        Some(folder.ignore.as_ref()?.matched(path[*length..].trim_start_matches('/'), is_folder))
    });
    verdicts.find(|verdict| !verdict.is_none()).is_some_and(|verdict| verdict.is_ignore())
}
