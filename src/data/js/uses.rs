//! The imports that a call depends on.

use std::collections::BTreeSet;

use oxc_ast::ast;
use oxc_ast_visit::Visit;

use super::module::{Binding, Module};

const MOST_VARIABLES: usize = 50;

/// The exported names of the imports in a call's arguments, and in the variables that these name.
pub fn imports_in<'a>(module: &Module<'a>, call: &ast::CallExpression<'a>) -> Vec<String> {
    let mut finder = Finder { module, followed: BTreeSet::new(), imports: Vec::new() };
    finder.visit_arguments(&call.arguments);
    finder.imports
}

struct Finder<'m, 'a> {
    module: &'m Module<'a>,
    followed: BTreeSet<String>,
    imports: Vec<String>,
}

impl<'a> Visit<'a> for Finder<'_, 'a> {
    fn visit_identifier_reference(&mut self, name: &ast::IdentifierReference<'a>) {
        if self.followed.len() >= MOST_VARIABLES || !self.followed.insert(name.name.to_string()) {
            return;
        }
        match self.module.variables.get(name.name.as_str()) {
            Some(Binding::Import { name, .. }) => self.imports.push((*name).to_owned()),
            Some(Binding::Expression(value) | Binding::Property(value, _)) => self.visit_expression(value),
            _ => {}
        }
    }
}
