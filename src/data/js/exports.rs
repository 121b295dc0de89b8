//! The names that a module exports.

use std::collections::BTreeSet;

use oxc_allocator::Allocator;
use oxc_ast::ast::{Declaration, Statement};

use super::aliases::find_module;
use super::module::Module;
use crate::source::Files;
use crate::{limits, path};

/// `None` if they cannot all be listed, as in CommonJS or after `export *`.
pub fn exports(files: &Files, path: &str) -> Option<BTreeSet<String>> {
    let allocator = Allocator::default();
    let module = Module::parse(&allocator, files.read(path).ok()?).ok()?;
    let is_open =
        |statement: &&Statement| matches!(statement, Statement::ExportAllDeclaration(all) if all.exported.is_none());
    let names = named_in(&module.statements);
    (!names.is_empty() && !module.statements.iter().any(is_open)).then_some(names)
}

/// The same through every `export *` of the project's own files, with types.
pub fn all_exports(files: &Files, entry: &str) -> Option<BTreeSet<String>> {
    let (mut names, mut seen, mut waiting) = (BTreeSet::new(), BTreeSet::new(), vec![entry.to_owned()]);
    let mut allocator = Allocator::default();
    while let Some(file) = waiting.pop() {
        if !seen.insert(file.clone()) {
            continue;
        }
        if seen.len() > limits::EXPORTING_FILES || !path::is_script(&file) {
            return None;
        }
        allocator.reset();
        let module = Module::parse(&allocator, files.read(&file).ok()?).ok()?;
        // A file of declarations exports even those that do not say so.
        let declares_all = path::stem(&file).ends_with(".d");
        for statement in &module.statements {
            match statement {
                Statement::ExportAllDeclaration(all) if all.exported.is_none() => {
                    let specifier = Some(all.source.value.as_str()).filter(|specifier| path::is_dotted(specifier))?;
                    waiting.push(find_module(files, &path::join(path::parent(&file), specifier))?);
                }
                Statement::TSExportAssignment(_) => return None,
                Statement::TSModuleDeclaration(_) if declares_all => return None,
                _ if declares_all => names.extend(statement.as_declaration().into_iter().flat_map(declared_by)),
                _ => {}
            }
        }
        if !module.statements.iter().any(|statement| statement.is_module_declaration()) {
            return None;
        }
        names.extend(named_in(&module.statements));
    }
    // With a default alone, the names are its members, which a build may export too.
    names.iter().any(|name| name != "default").then_some(names)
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
