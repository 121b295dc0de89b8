//! The JSON Schema of `.docslint.toml`, made from the config types and each rule's options.

use std::borrow::Cow;
use std::collections::BTreeMap;

use schemars::generate::SchemaSettings;
use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::{Map, json};

use super::file::ConfigFile;

/// A table of rule settings. Its content depends on the rules, so it is checked apart.
#[derive(Default, Deserialize)]
pub struct RuleTable(#[expect(dead_code, reason = "only its shape is checked here")] BTreeMap<String, IgnoredAny>);

impl JsonSchema for RuleTable {
    fn schema_name() -> Cow<'static, str> {
        "Rules".into()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        let level = json!({ "enum": super::rules::LEVELS });
        let mut setting = |rule: Option<&crate::Rule>| {
            let options = rule.and_then(|rule| rule.options_schema).map(|schema| schema(generator));
            let mut table =
                options.map_or_else(|| json!({ "type": "object", "additionalProperties": false }), Schema::to_value);
            table["properties"]["severity"] = level.clone();
            json!({ "description": rule.map_or_else(|| "A rule of your own.".to_owned(), crate::Rule::summary), "anyOf": [level, table] })
        };
        let built_in: Map<_, _> =
            crate::rules::all().iter().map(|rule| (rule.name.to_string(), setting(Some(rule)))).collect();
        json_schema!({
            "description": "A severity for each rule, or a table with `severity` and the rule's options.",
            "type": "object",
            "properties": built_in,
            "additionalProperties": setting(None),
        })
    }
}

pub fn generate() -> String {
    let schema = SchemaSettings::draft07().into_generator().into_root_schema_for::<ConfigFile>();
    format!("{:#}\n", schema.to_value())
}
