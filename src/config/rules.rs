//! Each rule's severity and options, at the top level and in overrides.

use serde_json::Map;

use crate::data::{Field, Value};
use crate::error::{Error, Result};
use crate::finding::{Finding, Severity};
use crate::rule::{Check, ConfigHome, Rule};
use crate::site::settings::{Layers, Level, RuleSettings};
use crate::text::{alternatives, quoted};

pub const LEVELS: [&str; 3] = ["off", "warning", "error"];

pub struct Configured {
    pub rule: Rule,
    /// The top level's check first, then one for each override that gives options.
    pub checks: Vec<Check>,
    /// For each override, the index of its own check, if it has one.
    override_checks: Vec<Option<usize>>,
    /// The top level gives it a severity.
    has_severity: bool,
    /// Whatever the overrides say.
    is_asked_for: bool,
}

/// How a rule runs on one file.
#[derive(Clone, Copy)]
pub struct Setting<'a> {
    pub rule: &'a Rule,
    pub severity: Severity,
    /// The configuration chose that severity.
    pub has_severity: bool,
    pub check: &'a Check,
    pub check_index: usize,
    is_asked_for: bool,
}

impl Setting<'_> {
    pub fn stamp(&self, finding: &mut Finding) {
        finding.rule = self.rule.name.clone();
        finding.severity =
            if !finding.verdict.is_proven() || (finding.is_advice && self.rule.severity == Severity::Error) {
                Severity::Warning
            } else {
                finding.own_severity.filter(|_| !self.has_severity).unwrap_or(self.severity)
            };
        finding.is_asked_for = self.is_asked_for;
        finding.is_advice &= !self.is_asked_for;
    }
}

impl Configured {
    /// `tables` holds the top-level `rules` table, then each override's.
    pub fn new(rule: Rule, tables: &[&Value], home: &ConfigHome, only: &[String]) -> Result<(Self, RuleSettings)> {
        let mut entries = tables.iter().map(|table| table.field(&rule.name));
        let top = entries.next().flatten();
        let mut checks = vec![build(&rule, options(top).collect(), home)?];
        let (mut levels, mut override_checks) = (Vec::new(), Vec::new());
        for entry in entries {
            levels.push(entry.map(level).transpose()?);
            let has_options = options(entry).next().is_some();
            override_checks.push(has_options.then_some(checks.len()));
            if has_options {
                checks.push(build(&rule, options(top).chain(options(entry)).collect(), home)?);
            }
        }
        let is_named = only.iter().any(|name| *name == *rule.name);
        let is_set_anywhere = levels.iter().any(Option::is_some);
        let by_default = (!rule.is_opt_in || (is_named && !is_set_anywhere)).then_some(rule.severity);
        let settings = RuleSettings {
            name: rule.name.clone(),
            own_severity: rule.severity,
            severity: top.map(level).transpose()?.map_or(by_default, |level| level.over(by_default, rule.severity)),
            levels,
            files: rule.files.clone(),
            is_selected: is_named || only.is_empty(),
        };
        let has_severity = matches!(top.map(level).transpose()?, Some(Level::On(_)));
        let is_asked_for = top.is_some() || rule.is_opt_in || !rule.is_built_in;
        Ok((Self { rule, checks, override_checks, has_severity, is_asked_for }, settings))
    }

    /// `settings` are this rule's own.
    pub fn setting(&self, settings: &RuleSettings, path: &str, layers: &Layers) -> Option<Setting<'_>> {
        let severity = settings.severity_in(path, layers)?;
        let check_index = layers.0.iter().rev().find_map(|&index| self.override_checks[index]).unwrap_or(0);
        let levels = || layers.0.iter().filter_map(|&index| settings.levels[index]);
        Some(Setting {
            rule: &self.rule,
            severity,
            has_severity: self.has_severity || levels().any(|level| matches!(level, Level::On(_))),
            check: &self.checks[check_index],
            check_index,
            is_asked_for: self.is_asked_for || levels().next().is_some(),
        })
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

fn build(rule: &Rule, options: Vec<&Field>, home: &ConfigHome) -> Result<Check> {
    let attempt = |options: &[&Field]| {
        (rule.build)(
            options.iter().map(|option| (option.key.clone(), option.value.to_json())).collect::<Map<_, _>>().into(),
            home,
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
