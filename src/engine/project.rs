//! Finds the sites to check, and the configuration of each.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::Question;
use crate::config::{self, Config, RuleChoice};
use crate::error::{Error, Result};
use crate::frameworks::{self, Name};
use crate::site::built::Output;
use crate::source::{Disk, Files, Source};
use crate::text::SourceFile;
use crate::{data, path, rule};

pub struct Project {
    /// The repository's root, or outside one the folder that the sites were found from.
    pub top: String,
    /// The folders found by walking up from the paths.
    pub roots: Vec<String>,
    pub plans: Vec<SitePlan>,
    /// The folder given with `--built`.
    pub built: Option<Arc<Output>>,
    pub question: Question,
}

pub struct SitePlan {
    pub folder: String,
    pub framework: Name,
    pub config: Arc<Config>,
}

/// Where to look, and with what.
pub struct Request<'a> {
    pub disk: &'a Disk,
    pub working_folder: &'a Path,
    /// Absolute. Empty stands for the working folder.
    pub paths: &'a [PathBuf],
    pub options: &'a Options,
}

/// What the program and its flags say about every project.
pub struct Options {
    /// An absolute path given with `--config`.
    pub config: Option<PathBuf>,
    pub choice: RuleChoice,
}

impl Project {
    /// `source` is where configuration is read from, with the disk for what it lacks.
    pub fn find(request: &Request, source: Arc<dyn Source>) -> Result<Self> {
        let disk = request.disk;
        let everything = Files::new(Arc::new(disk.clone()), "");
        let name_of = |path: &Path| {
            let outside = || {
                Error::new(format!(
                    "`{}` is outside the repository of the other paths, or its name is not UTF-8",
                    path.display()
                ))
            };
            disk.name_of(path).ok_or_else(outside)
        };
        let starts = if request.paths.is_empty() {
            vec![name_of(request.working_folder)?]
        } else {
            request.paths.iter().map(|path| name_of(path)).collect::<Result<_>>()?
        };
        let working_folder = disk.name_of(request.working_folder);
        let mut folders: Vec<&str> =
            starts.iter().map(|start| if everything.is_folder(start) { start } else { path::parent(start) }).collect();
        folders.sort_unstable();
        folders.dedup();
        let mut roots: Vec<String> = folders
            .iter()
            .map(|folder| root_above(&everything, disk, folder, working_folder.as_deref()).to_owned())
            .collect();
        roots.sort();
        roots.dedup();
        let shared = path::ancestors(&roots[0])
            .find(|folder| roots.iter().all(|root| path::is_within(root, folder)))
            .unwrap_or_default();
        let top = if disk.is_repository && !everything.matches_ignore_rules(shared) { "" } else { shared }.to_owned();
        let mut finder = Finder {
            request,
            files: Files::new(source, &top),
            on_disk: Files::new(Arc::new(disk.clone()), &top),
            configs: FxHashMap::default(),
        };
        let mut plans: Vec<SitePlan> = Vec::new();
        for root in &roots {
            plans.extend(finder.plans_in(root)?);
        }
        plans.sort_by(|a, b| a.folder.cmp(&b.folder));
        plans.dedup_by(|a, b| a.folder == b.folder);
        let rules = || plans.iter().flat_map(|plan| &plan.config.rules).map(|configured| &configured.rule);
        if let Some(name) = request.options.choice.only.iter().find(|name| rules().all(|rule| *rule.name != **name)) {
            return Err(rule::unknown(name, rules()));
        }
        Ok(Self { top, roots, plans, built: None, question: Question::WholeSite })
    }
}

pub fn has_config(files: &Files, folder: &str) -> bool {
    files.is_file(&path::join(folder, config::FILE_NAME)) || files.is_folder(&path::join(folder, config::RULES_FOLDER))
}

pub fn root_above<'a>(files: &Files, disk: &Disk, folder: &'a str, working_folder: Option<&'a str>) -> &'a str {
    let marked = path::ancestors(folder).find(|above| has_config(files, above) || Name::detect(files, above).is_some());
    let unmarked = if disk.is_repository && !files.is_ignored(folder) {
        Some("")
    } else {
        working_folder.filter(|working| !disk.is_repository && path::is_within(folder, working))
    };
    marked
        .filter(|marked| !files.is_ignored(folder) || files.is_ignored(marked) || Name::detect(files, marked).is_some())
        .or(unmarked)
        .unwrap_or(folder)
}

struct Finder<'a> {
    request: &'a Request<'a>,
    files: Arc<Files>,
    on_disk: Arc<Files>,
    configs: FxHashMap<String, Arc<Config>>,
}

impl Finder<'_> {
    fn plans_in(&mut self, root: &str) -> Result<Vec<SitePlan>> {
        let detected = Name::detect(&self.on_disk, root);
        let config = self.config_for(root, detected)?;
        let chosen = config.site.framework.or(config.site.mounts.as_ref().map(|_| Name::Custom));
        let here = |framework| Ok(vec![SitePlan { folder: root.to_owned(), framework, config: Arc::clone(&config) }]);
        if detected.is_some() || matches!(chosen, Some(Name::Plain | Name::Custom)) {
            return here(chosen.or(detected).unwrap_or_default());
        }
        let mut found = sites_below(&self.on_disk, root, &config);
        found.retain(|(_, framework)| chosen.is_none_or(|chosen| chosen == *framework));
        if let Some(content) = config.site.content.as_ref().filter(|_| chosen.is_none() || found.len() > 1) {
            found.retain(|(folder, _)| content.iter().any(|named| path::is_within(named, folder)));
        }
        if found.is_empty() {
            return here(chosen.unwrap_or_default());
        }
        let known: Vec<&str> = found.iter().map(|(folder, _)| folder.as_str()).collect();
        let own = chosen.is_none().then(|| frameworks::site_beside_samples(&self.on_disk, root, &known)).flatten();
        found.extend(own.filter(|folder| !config.settings.excludes(folder)).map(|folder| (folder, Name::Custom)));
        let plan = |(folder, framework): (String, Name)| {
            let config = self.config_for(&folder, Some(framework))?;
            Ok(SitePlan { framework: config.site.framework.unwrap_or(framework), folder, config })
        };
        found.into_iter().map(plan).collect()
    }

    /// The nearest configuration at or above `folder`. One further up that names another framework
    /// describes another site, and does not count.
    fn config_for(&mut self, folder: &str, detected: Option<Name>) -> Result<Arc<Config>> {
        if let Some(given) = &self.request.options.config {
            return self.given_config(given, folder);
        }
        let is_in_reach = |above: &&str| !self.request.disk.is_repository || path::is_within(above, self.files.top());
        let home = path::ancestors(folder)
            .take_while(is_in_reach)
            .find(|above| has_config(&self.files, above) || has_config(&self.on_disk, above));
        let Some(home) = home else { return self.load(folder, None, false) };
        let file = path::join(home, config::FILE_NAME);
        let is_versioned = has_config(&self.files, home);
        let files = if is_versioned { &self.files } else { &self.on_disk };
        let config =
            self.load(home, files.is_file(&file).then(|| data::open(files, &file)).transpose()?, is_versioned)?;
        let is_foreign = home != folder
            && config.site.framework.is_some_and(|chosen| detected.is_some_and(|detected| detected != chosen));
        if is_foreign { self.load(folder, None, false) } else { Ok(config) }
    }

    /// Paths in a file from outside the project start at the site.
    fn given_config(&mut self, given: &Path, folder: &str) -> Result<Arc<Config>> {
        let inside = self.request.disk.name_of(given).filter(|name| path::is_within(name, self.files.top()));
        let name = inside.clone().unwrap_or_else(|| given.display().to_string());
        let unreadable = |reason: String| Error::new(format!("cannot read `{}`: {reason}", given.display()));
        let bytes = self.request.disk.read(&name).map_err(|error| unreadable(crate::error::describe(&error)))?;
        let file = SourceFile::decode(&name, bytes).ok_or_else(|| unreadable("it is not text".to_owned()))?;
        self.load(inside.as_deref().map_or(folder, path::parent), Some(file), false)
    }

    fn load(&mut self, folder: &str, file: Option<Arc<SourceFile>>, is_versioned: bool) -> Result<Arc<Config>> {
        if let Some(known) = self.configs.get(folder) {
            return Ok(Arc::clone(known));
        }
        let config = Arc::new(Config::load(
            if is_versioned { &self.files } else { &self.on_disk },
            folder,
            file.as_ref(),
            &self.request.options.choice,
        )?);
        self.configs.insert(folder.to_owned(), Arc::clone(&config));
        Ok(config)
    }
}

/// The sites in the subfolders of a monorepo. Folders of test data and project templates hold none.
fn sites_below(files: &Files, folder: &str, config: &Config) -> Vec<(String, Name)> {
    let is_searched = |name: &&String| {
        let is_sample = matches!(
            name.trim_matches('_'),
            "fixtures" | "fixture" | "tests" | "test" | "e2e" | "testdata" | "templates" | "template"
        );
        !name.starts_with('.') && *name != "node_modules" && !is_sample
    };
    let inner: Vec<String> =
        files.names(folder).iter().filter(is_searched).map(|name| path::join(folder, name)).collect();
    let inner = inner.into_par_iter().filter(|inner| {
        let is_own = || !files.is_link(inner) && !files.is_ignored(inner) && !files.is_other_repository(inner);
        files.is_folder(inner) && is_own() && !config.settings.excludes(inner)
    });
    inner
        .flat_map_iter(|inner| {
            Name::detect(files, &inner)
                .map_or_else(|| sites_below(files, &inner, config), |framework| vec![(inner.clone(), framework)])
        })
        .collect()
}
