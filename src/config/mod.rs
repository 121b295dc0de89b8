//! `.docslint.toml`, checked and ready to ask.

pub mod file;
mod globs;
mod rules;
pub mod schema;

use std::sync::Arc;

pub use globs::Globs;
pub use rules::{Configured, Setting};

use self::file::{ConfigFile, SiteKeys, SyntaxKeys};
use crate::data::{self, ABSENT, Value};
use crate::error::{Error, Result};
use crate::rule::{self, Origin, Rule, custom};
use crate::source::Files;
use crate::text::{Place, quoted};
use crate::{path, url};

pub const FILE_NAME: &str = ".docslint.toml";
pub const RULES_FOLDER: &str = ".docslint/rules";

pub struct Config {
    /// With its paths joined to the file's folder.
    pub site: SiteKeys,
    pub syntax: SyntaxKeys,
    pub rules: Vec<Configured>,
    /// Some rules were left out by `--only`.
    pub is_narrowed: bool,
    exclude: Globs,
    overrides: Vec<Globs>,
}

/// What the program and its flags add to every configuration.
#[derive(Clone, Default)]
pub struct RuleChoice {
    pub rules: Vec<Rule>,
    pub only: Vec<String>,
}

/// The overrides that apply to one file.
pub struct Layers(Vec<usize>);

impl Config {
    /// Reads `file`, if there is one, and the rule files that belong to `folder`.
    pub fn load(
        files: &Arc<Files>,
        folder: &str,
        file: Option<&Arc<crate::text::SourceFile>>,
        choice: &RuleChoice,
    ) -> Result<Self> {
        let (keys, placed) = match file {
            Some(file) => (
                toml::from_str::<ConfigFile>(file.text()).map_err(|error| data::toml::located(file, &error))?,
                data::toml::parse(file)?,
            ),
            None => (ConfigFile::default(), ABSENT.clone()),
        };
        let mut rules = choice.rules.clone();
        let rule_folders = existing(files, folder, placed.get("rule-folders"), Files::is_folder, "folder")?;
        for rule_folder in std::iter::once(path::join(folder, RULES_FOLDER)).chain(rule_folders) {
            custom::load_folder(files, &rule_folder, folder, &mut rules)?;
        }
        let overrides = placed.get("overrides").items();
        let tables: Vec<&Value> =
            std::iter::once(placed.get("rules")).chain(overrides.iter().map(|entry| entry.get("rules"))).collect();
        if let Some(field) = tables
            .iter()
            .flat_map(|table| table.fields())
            .find(|field| rules.iter().all(|rule| *rule.name != field.key))
        {
            return Err(Error { place: Some(field.key_place.clone()), ..rule::unknown(&field.key, &rules) });
        }
        let origin = Origin { files, folder };
        Ok(Self {
            site: site_keys(files, folder, keys.site, placed.get("site"))?,
            syntax: keys.syntax,
            rules: rules
                .into_iter()
                .map(|rule| Configured::new(rule, &tables, &origin, &choice.only))
                .collect::<Result<_>>()?,
            is_narrowed: !choice.only.is_empty(),
            exclude: Globs::from_list(folder, placed.get("exclude"))?,
            overrides: overrides
                .iter()
                .map(|entry| Globs::from_list(folder, entry.get("files")))
                .collect::<Result<_>>()?,
        })
    }

    pub fn excludes(&self, path: &str) -> bool {
        self.exclude.matches(path)
    }

    pub fn layers(&self, path: &str) -> Layers {
        Layers((0..self.overrides.len()).filter(|&index| self.overrides[index].matches(path)).collect())
    }

    pub fn rule(&self, name: &str) -> Option<&Configured> {
        self.rules.iter().find(|configured| &*configured.rule.name == name)
    }

    /// How one rule is set for one file; `None` if it does not run there.
    pub fn setting(&self, name: &str, path: &str) -> Option<Setting<'_>> {
        self.rule(name)?.setting(path, &self.layers(path))
    }

    /// Whether the configuration itself turns a rule off for a file, whatever `--only` says.
    pub fn turns_off(&self, name: &str, path: &str) -> bool {
        self.rule(name).is_some_and(|configured| configured.severity(&self.layers(path)).is_none())
    }
}

/// The paths in a list, each of which has to exist.
fn existing(
    files: &Files,
    folder: &str,
    list: &Value,
    exists: fn(&Files, &str) -> bool,
    kind: &str,
) -> Result<Vec<String>> {
    let check = |(written, place): (&str, Place)| {
        let joined = path::join(folder, &written.replace('\\', "/"));
        let missing = || {
            Error::at(place, format!("there is no {kind} at {}", quoted(written)))
                .help("write the path from the folder of this file")
        };
        if exists(files, &joined) || files.is_ignored(&joined) { Ok(joined) } else { Err(missing()) }
    };
    list.items().iter().filter_map(|item| item.as_str().zip(item.inner_place())).map(check).collect()
}

fn site_keys(files: &Files, folder: &str, keys: SiteKeys, placed: &Value) -> Result<SiteKeys> {
    let paths = |key: &str, exists, kind| {
        (!placed.get(key).is_absent()).then(|| existing(files, folder, placed.get(key), exists, kind)).transpose()
    };
    let refuse = |value: &Value, fault: &str, help: &str| Error {
        place: value.inner_place(),
        ..Error::new(format!("{} {fault}", quoted(value.as_str().unwrap_or_default()))).help(help)
    };
    if keys.url.as_ref().is_some_and(|address| url::Parts::of(address).host().is_empty()) {
        return Err(refuse(placed.get("url"), "is not a full URL", "write it like `https://docs.example.org`"));
    }
    for value in placed.get("generated").items().iter().chain(placed.get("base").one_or_many()) {
        if !value.as_str().is_some_and(|text| text.starts_with('/')) {
            return Err(refuse(value, "does not start with `/`", "write a URL path, like `/api`"));
        }
    }
    Globs::from_list(folder, placed.get("generated"))?;
    Ok(SiteKeys {
        content: paths("content", Files::is_folder, "folder")?,
        public: paths("public", Files::is_folder, "folder")?,
        redirects: paths("redirects", Files::is_file, "file")?,
        ..keys
    })
}
