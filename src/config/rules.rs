//! Each rule's severity and options, at the top level and in overrides.

use serde_json::Map;

use super::Layers;
use crate::data::{Field, Value};
use crate::error::{Error, Result};
use crate::finding::{Finding, Severity};
use crate::rule::{Check, Origin, Rule};
use crate::text::{alternatives, quoted};

pub const LEVELS: [&str; 3] = ["off", "warning", "error"];

pub struct Configured {
    pub rule: Rule,
    /// The top level's check first, then one for each override that gives options.
    pub checks: Vec<Check>,
    severity: Option<Severity>,
    overrides: Vec<Override>,
    is_selected: bool,
}

#[derive(Default)]
struct Override {
    level: Option<Level>,
    check: Option<usize>,
}

#[derive(Clone, Copy)]
enum Level {
    Off,
    On(Severity),
    /// Options without a severity switch an opt-in rule on.
    Implied,
}

/// How a rule runs on one file.
#[derive(Clone, Copy)]
pub struct Setting<'a> {
    pub rule: &'a Rule,
    pub severity: Severity,
    pub check: &'a Check,
    pub check_index: usize,
}

impl Setting<'_> {
    pub fn stamp(&self, finding: &mut Finding) {
        finding.rule = self.rule.name.clone();
        finding.severity = self.severity;
    }
}

impl Configured {
    /// `tables` holds the top-level `rules` table, then each override's.
    pub fn new(rule: Rule, tables: &[&Value], origin: &Origin, only: &[String]) -> Result<Self> {
        let mut entries = tables.iter().map(|table| table.field(&rule.name));
        let top = entries.next().flatten();
        let mut checks = vec![build(&rule, options(top).collect(), origin)?];
        let mut overrides = Vec::new();
        for entry in entries {
            let mut setting = Override { level: entry.map(level).transpose()?, check: None };
            if options(entry).next().is_some() {
                setting.check = Some(checks.len());
                checks.push(build(&rule, options(top).chain(options(entry)).collect(), origin)?);
            }
            overrides.push(setting);
        }
        let is_named = only.iter().any(|name| *name == *rule.name);
        let is_set_anywhere = overrides.iter().any(|setting| setting.level.is_some());
        let by_default = (!rule.is_opt_in || (is_named && !is_set_anywhere)).then_some(rule.severity);
        let severity = apply(&rule, by_default, top.map(level).transpose()?);
        Ok(Self { checks, severity, overrides, is_selected: is_named || only.is_empty(), rule })
    }

    pub fn severity(&self, layers: &Layers) -> Option<Severity> {
        layers.0.iter().fold(self.severity, |severity, &index| apply(&self.rule, severity, self.overrides[index].level))
    }

    pub fn setting(&self, path: &str, layers: &Layers) -> Option<Setting<'_>> {
        let severity = self
            .severity(layers)
            .filter(|_| self.is_selected && self.rule.files.as_ref().is_none_or(|files| files.matches(path)))?;
        let check_index = layers.0.iter().rev().find_map(|&index| self.overrides[index].check).unwrap_or(0);
        Some(Setting { rule: &self.rule, severity, check: &self.checks[check_index], check_index })
    }

    pub fn runs_anywhere(&self) -> bool {
        self.is_selected
            && (self.severity.is_some()
                || self.overrides.iter().any(|setting| matches!(setting.level, Some(Level::On(_) | Level::Implied))))
    }
}

fn apply(rule: &Rule, inherited: Option<Severity>, level: Option<Level>) -> Option<Severity> {
    match level {
        None => inherited,
        Some(Level::Off) => None,
        Some(Level::On(severity)) => Some(severity),
        Some(Level::Implied) => inherited.or(Some(rule.severity)),
    }
}

fn level(entry: &Field) -> Result<Level> {
    let written = if entry.value.is_map() { entry.value.get("severity") } else { &entry.value };
    let choices = format!("write {}", alternatives(LEVELS));
    let error = match written.as_str() {
        Some("off") => return Ok(Level::Off),
        Some("warning") => return Ok(Level::On(Severity::Warning)),
        Some("error") => return Ok(Level::On(Severity::Error)),
        None if written.is_absent() => return Ok(Level::Implied),
        Some(other) => Error::new(format!("unknown severity {}", quoted(other))).suggest(other, LEVELS, &choices),
        None => Error::new(format!("the severity of `{}` is not a string", entry.key)).help(choices),
    };
    Err(Error { place: written.inner_place(), ..error })
}

fn options(entry: Option<&Field>) -> impl Iterator<Item = &Field> {
    entry.into_iter().flat_map(|entry| entry.value.fields()).filter(|option| option.key != "severity")
}

fn build(rule: &Rule, options: Vec<&Field>, origin: &Origin) -> Result<Check> {
    let attempt = |options: &[&Field]| {
        (rule.build)(
            options.iter().map(|option| (option.key.clone(), option.value.to_json())).collect::<Map<_, _>>().into(),
            origin,
        )
    };
    attempt(&options).map_err(|message| {
        // The message has no place, so find the option that fails by itself.
        let Some((option, message)) = options.iter().find_map(|option| Some((option, attempt(&[option]).err()?)))
        else {
            return Error::new(message);
        };
        match option.value.place.clone().filter(|_| !message.starts_with("unknown field")) {
            Some(value) => Error::from_serde(value, &message),
            None if message.contains("`severity`") => Error::from_serde(option.key_place.clone(), &message),
            None => Error::from_serde(option.key_place.clone(), &format!("{message} or `severity`")),
        }
    })
}
