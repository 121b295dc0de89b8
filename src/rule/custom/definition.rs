//! The format of a rule file.

use std::sync::Arc;

use regex::Regex;
use serde::Deserialize;

use super::scope::Scope;
use super::{Action, CustomRule};
use crate::data::yaml::{self, Step};
use crate::error::{Error, Result};
use crate::finding::{Safety, Severity};
use crate::globs::Globs;
use crate::rule::{self, Check, Rule};
use crate::text::{SourceFile, quoted};

/// `^` and `$` match at each line, whatever its ending.
pub const FLAGS: &str = "(?mR)";

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Definition {
    name: String,
    kind: Kind,
    scope: Option<serde_json::Value>,
    pattern: Option<String>,
    swap: Option<serde_json::Map<String, serde_json::Value>>,
    fix: Option<Safety>,
    message: Option<String>,
    help: Option<String>,
    severity: Option<Level>,
    files: Option<Patterns>,
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Kind {
    Forbid,
    Substitute,
    Require,
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Level {
    Off,
    Warning,
    Error,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "`files` takes a pattern or a list of patterns")]
enum Patterns {
    One(String),
    Many(Vec<String>),
}

fn error_at(file: &Arc<SourceFile>, steps: &[Step], message: impl Into<String>) -> Error {
    Error::at(yaml::locate(file.text(), steps).map_or_else(|| file.top(), |span| file.place(span)), message)
}

fn key(name: &str) -> Step {
    Step::Key(name.to_owned())
}

impl Definition {
    pub fn read(file: &Arc<SourceFile>, config_folder: &str, known: &[Rule]) -> Result<Rule> {
        let definition: Self = yaml::parse_as(file)?;
        let name = definition.name.as_str();
        if !rule::is_valid_name(name) {
            return Err(error_at(file, &[key("name")], format!("{} is not a valid rule name", quoted(name)))
                .help("write lower-case words joined by hyphens"));
        }
        if rule::is_taken(name, known) {
            return Err(error_at(file, &[key("name")], format!("there is already a rule named `{name}`"))
                .help("choose another name"));
        }
        let scope = Scope::read(definition.scope.as_ref())
            .map_err(|error| Error { place: error_at(file, &[key("scope")], "").place, ..error })?;
        let (pattern, action) = definition.action(file)?;
        let patterns = definition.files.as_ref().map(|patterns| match patterns {
            Patterns::One(pattern) => std::slice::from_ref(pattern),
            Patterns::Many(patterns) => patterns,
        });
        let files = patterns.map(|patterns| Globs::new(config_folder, patterns.iter().map(String::as_str))).transpose();
        let files = files.map_err(|(index, message)| error_at(file, &[key("files"), Step::Index(index)], message))?;
        let docs = definition.docs(file, config_folder);
        let severity = if definition.severity == Some(Level::Error) { Severity::Error } else { Severity::Warning };
        let check =
            CustomRule { scope, pattern, action, message: definition.message.clone(), help: definition.help.clone() };
        Ok(Rule {
            files,
            is_opt_in: definition.severity == Some(Level::Off),
            ..Rule::fixed(name, severity, docs, Check::Page(Arc::new(check)))
        })
    }

    fn action(&self, file: &Arc<SourceFile>) -> Result<(Regex, Action)> {
        let is_substitute = self.kind == Kind::Substitute;
        let misplaced = [
            ("pattern", self.pattern.is_some() && is_substitute),
            ("swap", self.swap.is_some() && !is_substitute),
            ("fix", self.fix.is_some() && !is_substitute),
        ];
        if let Some((name, _)) = misplaced.iter().find(|(_, is_misplaced)| *is_misplaced) {
            let error = error_at(file, &[key(name)], format!("a rule of this kind takes no `{name}`"));
            return Err(error.help("`forbid` and `require` take `pattern`; `substitute` takes `swap` and `fix`"));
        }
        let needs = |name: &str| error_at(file, &[key("kind")], format!("a rule of this kind needs `{name}`"));
        let compile = |name: &str, pattern: &str| {
            Regex::new(&format!("{FLAGS}{pattern}")).map_err(|error| {
                let cause = error.to_string();
                error_at(
                    file,
                    &[key(name)],
                    format!(
                        "invalid pattern: {}",
                        cause.lines().last().unwrap_or_default().trim_start_matches("error: ")
                    ),
                )
            })
        };
        if self.pattern.as_deref() == Some("") || self.swap.as_ref().is_some_and(|swap| swap.contains_key("")) {
            return Err(error_at(
                file,
                &[key(if is_substitute { "swap" } else { "pattern" })],
                "there is nothing to look for",
            ));
        }
        if !is_substitute {
            let pattern = compile("pattern", self.pattern.as_ref().ok_or_else(|| needs("pattern"))?)?;
            return Ok((pattern, if self.kind == Kind::Forbid { Action::Forbid } else { Action::Require }));
        }
        let mut swaps = Vec::new();
        for (wrong, right) in self.swap.as_ref().filter(|swap| !swap.is_empty()).ok_or_else(|| needs("swap"))? {
            let right = right.as_str().ok_or_else(|| {
                error_at(file, &[key("swap"), key(wrong)], "a replacement is a string").help("put it in quotes")
            })?;
            swaps.push((wrong.clone(), right.to_owned()));
        }
        // The longest phrase wins where several start at one place.
        swaps.sort_by_key(|(wrong, _)| std::cmp::Reverse(wrong.len()));
        let boundary =
            |edge: Option<char>| if edge.is_some_and(|c| c.is_alphanumeric() && c < '\u{2E80}') { r"\b" } else { "" };
        let words: Vec<String> = swaps
            .iter()
            .map(|(wrong, _)| {
                [boundary(wrong.chars().next()), &regex::escape(wrong), boundary(wrong.chars().last())].concat()
            })
            .collect();
        Ok((compile("swap", &words.join("|"))?, Action::Substitute { swaps, fix: self.fix }))
    }

    fn docs(&self, file: &SourceFile, config_folder: &str) -> String {
        let summary = self.message.as_deref().unwrap_or("A rule of this project.").trim();
        let help = self.help.as_ref().map_or_else(String::new, |help| format!("{}\n\n", help.trim()));
        let location = crate::path::relative(config_folder, &file.path);
        format!(
            "# {}\n\n{summary}\n\n{help}Defined in `{location}`:\n\n````yaml\n{}\n````\n",
            self.name,
            file.text().trim_end()
        )
    }
}
