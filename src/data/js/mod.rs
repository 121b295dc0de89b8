//! Literal values in JavaScript and TypeScript, read from the syntax tree. Nothing is run.

mod aliases;
mod evaluate;
mod exports;
mod literal;
mod module;
mod outline;
mod survey;
mod uses;

use oxc_allocator::Allocator;

pub use aliases::{Aliases, find_module};
pub use exports::{all_exports, declared_by, exports};
pub use literal::{is_function, literal};
pub use module::source_type;
pub use outline::Outline;
pub use survey::{ImportedCall, ROUTE_ADDERS, Survey, survey};

use super::{COMPUTED, Data, Value};
use crate::error::Result;
use crate::source::Files;

pub struct Script {
    pub default_export: Value,
    /// The calls that were asked for, wherever they stand.
    pub calls: Vec<Call>,
}

pub struct Call {
    pub callee: String,
    pub arguments: Vec<Value>,
    /// The call's source text.
    pub text: String,
    /// The variables that the call's result is stored in.
    pub variables: Vec<String>,
    /// The imports that its arguments use, at first hand or through variables, by the names that they are exported under.
    pub imports: Vec<String>,
}

impl Script {
    /// Stands for a script that cannot be read: everything in it is unknown.
    pub fn computed() -> Self {
        Self { default_export: COMPUTED.clone(), calls: Vec::new() }
    }

    /// The first argument of the first call to `callee`.
    pub fn argument_of(&self, callee: &str) -> Option<&Value> {
        let call = self.calls.iter().find(|call| call.callee == callee)?;
        Some(call.arguments.first().unwrap_or(&super::ABSENT))
    }
}

/// Reads a script's default export and its calls to `callees`. A function that is a default
/// import goes by the name of its package.
pub fn read(files: &Files, path: &str, callees: &[&str]) -> Result<Script> {
    let allocator = Allocator::default();
    let mut evaluator = evaluate::Evaluator::new(files, &allocator, path);
    let module = evaluator.module(path)?;
    let wanted = module
        .calls
        .iter()
        .map(|call| (module.callee_name(&call.callee), call))
        .filter(|(name, _)| callees.contains(&name.as_str()));
    let calls = wanted.map(|(callee, call)| Call {
        callee,
        arguments: evaluator.arguments(&module, call),
        text: module.place(call.span).text().to_owned(),
        variables: module.variables_holding(call.span),
        imports: uses::imports_in(&module, call),
    });
    Ok(Script { calls: calls.collect(), default_export: evaluator.export(&module, "default") })
}

/// What a script exports under one name.
pub fn export(files: &Files, path: &str, name: &str) -> Result<Value> {
    let allocator = Allocator::default();
    let mut evaluator = evaluate::Evaluator::new(files, &allocator, path);
    let module = evaluator.module(path)?;
    Ok(evaluator.export(&module, name))
}

/// Every object and array that a script stores in a top-level variable or exports.
pub fn tables(files: &Files, path: &str) -> Result<Vec<Value>> {
    let allocator = Allocator::default();
    let mut evaluator = evaluate::Evaluator::new(files, &allocator, path);
    let module = evaluator.module(path)?;
    let mut values: Vec<Value> = module.top_level.iter().map(|name| evaluator.variable(&module, name)).collect();
    values.push(evaluator.export(&module, "default"));
    let mut seen = rustc_hash::FxHashSet::default();
    let contents = values.into_iter().flat_map(|value| match value.data {
        Data::Call { arguments, .. } => arguments,
        _ => vec![value],
    });
    let is_new =
        |value: &Value| value.place.as_ref().is_some_and(|place| seen.insert((place.path().to_owned(), place.span)));
    Ok(contents.filter(|value| value.is_map() || value.is_list()).filter(is_new).collect())
}
