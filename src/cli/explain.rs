//! `docslint explain`

use super::{Session, print};
use crate::error::Result;
use crate::rule::{self, Rule};

pub fn run(session: &Session, name: Option<&str>) -> Result<()> {
    // A built-in rule can be explained even while the configuration is broken.
    let is_built_in = session.options.choice.rules.iter().any(|rule| Some(&*rule.name) == name);
    let project = (!is_built_in).then(|| session.project(session.disk_source())).transpose()?;
    let mut rules: Vec<&Rule> = session.options.choice.rules.iter().collect();
    for configured in project.iter().flat_map(|project| &project.plans).flat_map(|plan| &plan.config.rules) {
        if rules.iter().all(|known| known.name != configured.rule.name) {
            rules.push(&configured.rule);
        }
    }
    let Some(name) = name else {
        let width = rules.iter().map(|rule| rule.name.len()).max().unwrap_or(0);
        return print(
            &rules
                .iter()
                .map(|rule| format!("{:width$}  {:7}  {}\n", rule.name, rule.default_level(), rule.summary()))
                .collect::<String>(),
        );
    };
    let rule =
        rules.iter().find(|rule| *rule.name == *name).ok_or_else(|| rule::unknown(name, rules.iter().copied()))?;
    let title = if rule.docs.starts_with('#') { String::new() } else { format!("# {name}\n\n") };
    print(&format!("{title}{}\n\nDefault: {}.\n", rule.docs.trim_end(), rule.default_level()))
}
