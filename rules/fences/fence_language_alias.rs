use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::Deserialize;

use crate::{Finding, Page, PageRule, Rule, Safety, Severity};

pub fn rule() -> Rule {
    Rule::page_with_options::<FenceLanguageAlias>(
        "fence-language-alias",
        Severity::Warning,
        include_str!("fence_language_alias.md"),
    )
    .opt_in()
}

#[derive(Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
struct FenceLanguageAlias {
    /// Each spelling to avoid, with the one to write.
    prefer: BTreeMap<String, String>,
}

impl PageRule for FenceLanguageAlias {
    fn check(&self, page: &Page, findings: &mut Vec<Finding>) {
        for (name, span) in page.fences.iter().filter_map(|fence| fence.language) {
            if let Some(preferred) = self.prefer.get(name).filter(|preferred| *preferred != name) {
                let finding =
                    page.finding(span, format!("this site writes `{name}` as `{preferred}`")).label("another spelling");
                findings.push(finding.help(format!("write `{preferred}`")).replace_with(Safety::Safe, preferred));
            }
        }
    }
}
