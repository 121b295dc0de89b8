//! The names that a module exports.

use std::collections::BTreeSet;

use oxc_allocator::Allocator;
use oxc_ast::ast::{Declaration, Statement};

use super::module::Module;
use crate::source::Files;

/// `None` if they cannot all be listed, as in CommonJS or after `export *`.
pub fn exports(files: &Files, path: &str) -> Option<BTreeSet<String>> {
    let allocator = Allocator::default();
    let module = Module::parse(&allocator, files.read(path).ok()?).ok()?;
    let is_open =
        |statement: &&Statement| matches!(statement, Statement::ExportAllDeclaration(all) if all.exported.is_none());
    let names = named_in(&module.statements);
    (!names.is_empty() && !module.statements.iter().any(is_open)).then_some(names)
}

pub fn named_in(statements: &[&Statement]) -> BTreeSet<String> {
    let mut names = BTreeSet::new();
    for statement in statements {
        match statement {
            Statement::ExportDefaultDeclaration(_) => drop(names.insert("default".to_owned())),
            Statement::ExportAllDeclaration(all) => {
                names.extend(all.exported.iter().map(|name| name.name().to_string()))
            }
            Statement::ExportNamedDeclaration(export) => {
                names.extend(export.specifiers.iter().map(|specifier| specifier.exported.name().to_string()));
                names.extend(export.declaration.iter().flat_map(declared_by));
            }
            _ => {}
        }
    }
    names
}

pub fn declared_by(declaration: &Declaration) -> Vec<String> {
    match declaration {
        Declaration::VariableDeclaration(variables) => {
            let names = variables.declarations.iter().flat_map(|variable| variable.id.get_binding_identifiers());
            names.map(|name| name.name.to_string()).collect()
        }
        other => other.id().map(|name| name.name.to_string()).into_iter().collect(),
    }
}
