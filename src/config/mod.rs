//! `.docslint.toml`, checked and ready to ask.

pub mod file;
mod rules;
pub mod schema;

use std::sync::Arc;

use self::file::ConfigFile;
use crate::data::{self, ABSENT, Data, Value};
use crate::error::{Error, Result};
use crate::frameworks::Name;
use crate::frameworks::keys::{SiteKeys, SyntaxKeys};
use crate::globs::Globs;
use crate::rule::{self, ConfigHome, Rule, custom};
use crate::site::settings::{RuleSettings, Settings};
use crate::source::Files;
use crate::text::{Place, quoted};
use crate::{path, url};

pub use rules::{Configured, Setting};

pub const FILE_NAME: &str = ".docslint.toml";
pub const RULES_FOLDER: &str = ".docslint/rules";

pub struct Config {
    /// With its paths joined to the file's folder.
    pub site: SiteKeys,
    pub syntax: SyntaxKeys,
    /// The path of its file, if it has one.
    file: Option<String>,
    pub rules: Vec<Configured>,
    /// Its rules are in the order of `rules`.
    pub settings: Arc<Settings>,
}

/// What the program and its flags add to every configuration.
#[derive(Clone, Default)]
pub struct RuleChoice {
    pub rules: Vec<Rule>,
    pub only: Vec<String>,
}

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
        let rules = with_rule_files(files, folder, &placed, choice.rules.clone())?;
        let overrides = placed.get("overrides").items();
        let tables: Vec<&Value> =
            std::iter::once(placed.get("rules")).chain(overrides.iter().map(|entry| entry.get("rules"))).collect();
        refuse_unknown_rules(&tables, &rules)?;
        let site = site_keys(files, folder, keys.site, placed.get("site"))?;
        let home = ConfigHome { files, folder };
        let configured = rules.into_iter().map(|rule| Configured::new(rule, &tables, &home, &choice.only));
        let (rules, rule_settings) = configured.collect::<Result<_>>()?;
        let files_of = |entry: &Value| Globs::from_list(folder, entry.get("files"));
        let settings = Settings {
            rules: rule_settings,
            has_advice: keys.advice.unwrap_or(true),
            is_narrowed: !choice.only.is_empty(),
            exclude: Globs::from_list(folder, placed.get("exclude"))?,
            overrides: overrides.iter().map(files_of).collect::<Result<_>>()?,
        };
        Ok(Self {
            site,
            syntax: keys.syntax,
            file: file.map(|file| file.path.clone()),
            rules,
            settings: Arc::new(settings),
        })
    }

    /// The keys for an earlier state. What `generated` has gained since is an opening that the change brings.
    pub fn site_keys_in(&self, earlier: &Files) -> SiteKeys {
        let then = self.file.as_ref().and_then(|file| data::load(earlier, file).ok()).unwrap_or_else(|| ABSENT.clone());
        let mut keys = self.site.clone();
        keys.generated.retain(|pattern| then.get("site").get("generated").strings().any(|listed| listed == pattern));
        keys
    }

    pub fn rules_with_settings(&self) -> impl Iterator<Item = (&Configured, &RuleSettings)> {
        self.rules.iter().zip(&self.settings.rules)
    }

    /// Whether another crate has added rules.
    pub fn has_foreign_rules(&self) -> bool {
        self.rules.iter().any(|configured| configured.rule.is_foreign)
    }

    /// The rules that run on one file.
    pub fn running_on<'a>(&'a self, path: &'a str) -> impl Iterator<Item = Setting<'a>> {
        let layers = self.settings.layers(path);
        self.rules_with_settings().filter_map(move |(rule, settings)| rule.setting(settings, path, &layers))
    }
}

fn with_rule_files(files: &Arc<Files>, folder: &str, config: &Value, mut rules: Vec<Rule>) -> Result<Vec<Rule>> {
    let named = existing(files, folder, config.get("rule-folders"), Files::is_folder, "folder")?;
    for rule_folder in std::iter::once(path::join(folder, RULES_FOLDER)).chain(named) {
        custom::load_folder(files, &rule_folder, folder, &mut rules)?;
    }
    Ok(rules)
}

fn refuse_unknown_rules(tables: &[&Value], rules: &[Rule]) -> Result<()> {
    let mut named = tables.iter().flat_map(|table| table.fields());
    match named.find(|field| rules.iter().all(|rule| *rule.name != field.key)) {
        Some(field) => Err(Error { place: Some(field.key_place.clone()), ..rule::unknown(&field.key, rules) }),
        None => Ok(()),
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
    let mounts = placed.get("mounts").fields();
    for value in placed
        .get("generated")
        .items()
        .iter()
        .chain(placed.get("base").one_or_many())
        .chain(mounts.iter().map(|mount| &mount.value))
    {
        if !value.as_str().is_some_and(|text| text.starts_with('/')) {
            return Err(refuse(value, "does not start with `/`", "write a URL path, like `/api`"));
        }
    }
    Globs::from_list(folder, placed.get("generated"))?;
    let names = mounts.iter().map(|mount| Value::new(Data::String(mount.key.clone()), mount.key_place.clone()));
    let mounted =
        existing(files, folder, &Value { data: Data::List(names.collect()), place: None }, Files::is_folder, "folder")?;
    let urls = mounts.iter().map(|mount| mount.value.as_str().unwrap_or_default().to_owned());
    refuse_custom_keys(&keys, placed)?;
    Ok(SiteKeys {
        mounts: keys.mounts.is_some().then(|| mounted.into_iter().zip(urls).collect()),
        content: paths("content", Files::is_folder, "folder")?,
        public: paths("public", Files::is_folder, "folder")?,
        redirects: paths("redirects", Files::is_file, "file")?,
        ..keys
    })
}

/// A known framework would pass these keys over in silence.
fn refuse_custom_keys(keys: &SiteKeys, placed: &Value) -> Result<()> {
    let is_known = keys.framework.is_some_and(|name| !matches!(name, Name::Custom | Name::Plain));
    match ["mounts", "url-rules", "ids"].iter().find_map(|key| placed.field(key)).filter(|_| is_known) {
        Some(field) => Err(Error::at(field.key_place.clone(), format!("this framework takes no `{}`", field.key))
            .help("remove it, or write `framework = \"custom\"`")),
        None => Ok(()),
    }
}
