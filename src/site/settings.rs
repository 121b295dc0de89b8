//! What the configuration says about files and rule names, as plain data.

use std::sync::Arc;

use crate::finding::Severity;
use crate::globs::Globs;

pub struct Settings {
    pub rules: Vec<RuleSettings>,
    pub has_advice: bool,
    /// Some rules were left out by `--only`.
    pub is_narrowed: bool,
    pub exclude: Globs,
    /// The files of each `[[overrides]]` entry.
    pub overrides: Vec<Globs>,
}

/// Where one rule runs, and how much its findings matter.
pub struct RuleSettings {
    pub name: Arc<str>,
    /// What the rule has when it is switched on without a severity.
    pub own_severity: Severity,
    /// At the top level. `None` is off.
    pub severity: Option<Severity>,
    /// One for each override.
    pub levels: Vec<Option<Level>>,
    /// The only files that the rule applies to.
    pub files: Option<Globs>,
    /// `--only` did not leave it out.
    pub is_selected: bool,
}

#[derive(Clone, Copy)]
pub enum Level {
    Off,
    On(Severity),
    /// Options without a severity switch an opt-in rule on.
    Implied,
}

/// The indexes of the overrides that apply to one file.
pub struct Layers(pub Vec<usize>);

impl Settings {
    pub fn excludes(&self, path: &str) -> bool {
        self.exclude.matches(path)
    }

    pub fn layers(&self, path: &str) -> Layers {
        Layers((0..self.overrides.len()).filter(|&index| self.overrides[index].matches(path)).collect())
    }

    pub fn rule(&self, name: &str) -> Option<&RuleSettings> {
        self.rules.iter().find(|rule| &*rule.name == name)
    }

    pub fn runs(&self, name: &str, path: &str) -> bool {
        self.rule(name).is_some_and(|rule| rule.severity_in(path, &self.layers(path)).is_some())
    }

    /// Whether the configuration itself turns a rule off for a file, whatever `--only` says.
    pub fn turns_off(&self, name: &str, path: &str) -> bool {
        self.rule(name).is_some_and(|rule| rule.configured_severity(&self.layers(path)).is_none())
    }
}

impl RuleSettings {
    /// `None` if the rule does not run on this file.
    pub fn severity_in(&self, path: &str, layers: &Layers) -> Option<Severity> {
        let applies = self.is_selected && self.files.as_ref().is_none_or(|files| files.matches(path));
        self.configured_severity(layers).filter(|_| applies)
    }

    fn configured_severity(&self, layers: &Layers) -> Option<Severity> {
        let levels = layers.0.iter().filter_map(|&index| self.levels[index]);
        levels.fold(self.severity, |inherited, level| level.over(inherited, self.own_severity))
    }

    pub fn runs_anywhere(&self) -> bool {
        let is_switched_on = self.levels.iter().any(|level| matches!(level, Some(Level::On(_) | Level::Implied)));
        self.is_selected && (self.severity.is_some() || is_switched_on)
    }
}

impl Level {
    /// The severity that results where this level is laid over another.
    pub fn over(self, inherited: Option<Severity>, own: Severity) -> Option<Severity> {
        match self {
            Self::Off => None,
            Self::On(severity) => Some(severity),
            Self::Implied => inherited.or(Some(own)),
        }
    }
}
