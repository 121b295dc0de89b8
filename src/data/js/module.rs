//! What a script declares, imports and exports.

use std::sync::Arc;

use oxc_allocator::Allocator;
use oxc_ast::ast::{self, BindingPattern, Expression, ImportDeclarationSpecifier, Statement};
use oxc_ast_visit::{Visit, walk};
use oxc_span::{GetSpan, SourceType};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::error::{Error, Result};
use crate::text::{Place, SourceFile, Span};
use crate::{limits, path};

#[derive(Clone, Copy)]
pub enum Binding<'a> {
    Expression(&'a Expression<'a>),
    /// `const { key } = expression`
    Property(&'a Expression<'a>, &'a str),
    Function(&'a ast::Function<'a>),
    Import {
        specifier: &'a str,
        name: &'a str,
    },
    Variable(&'a str),
}

/// `variable.key.key = value`
pub struct Assignment<'a> {
    pub variable: &'a str,
    pub keys: Vec<&'a str>,
    pub value: &'a Expression<'a>,
    /// It is a statement at the top level, so it always runs.
    pub is_certain: bool,
}

pub struct Module<'a> {
    pub file: Arc<SourceFile>,
    pub statements: Vec<&'a Statement<'a>>,
    pub variables: FxHashMap<&'a str, Binding<'a>>,
    pub top_level: Vec<&'a str>,
    /// Variables that are assigned to or extended after their declaration.
    pub reassigned: FxHashSet<&'a str>,
    pub extended: FxHashSet<&'a str>,
    /// Each assignment to a property of a variable.
    pub assignments: Vec<Assignment<'a>>,
    pub exports: FxHashMap<&'a str, Binding<'a>>,
    pub calls: Vec<&'a ast::CallExpression<'a>>,
    pub imports: Vec<String>,
    /// The parameters of the functions that the visitor is in; `None` outside any.
    parameters: Option<Vec<&'a str>>,
}

impl<'a> Module<'a> {
    pub fn parse(allocator: &'a Allocator, file: Arc<SourceFile>) -> Result<Self> {
        if file.text().len() > limits::PARSED_BYTES || limits::too_deep_as_script(file.text(), false).is_some() {
            return Err(Error::at(file.top(), "this script is too large or too deeply nested to read"));
        }
        let source_type = source_type(&file.path);
        let parsed = oxc_parser::Parser::new(allocator, allocator.alloc_str(file.text()), source_type).parse();
        if let Some(error) = parsed.errors.first() {
            let span = error.labels.iter().flatten().next().map(|label| Span::at(label.offset(), label.len()));
            return Err(Error::at(
                file.place(span.unwrap_or_default()),
                format!("invalid JavaScript: {}", error.message),
            ));
        }
        let mut module = Self {
            file,
            statements: Vec::new(),
            variables: FxHashMap::default(),
            top_level: Vec::new(),
            reassigned: FxHashSet::default(),
            extended: FxHashSet::default(),
            assignments: Vec::new(),
            exports: FxHashMap::default(),
            calls: Vec::new(),
            imports: Vec::new(),
            parameters: None,
        };
        // The arena takes only what needs no drop, so the statements go in one by one.
        for statement in parsed.program.body {
            let statement: &'a Statement<'a> = allocator.alloc(statement);
            module.statements.push(statement);
            module.read_module_syntax(statement);
            module.visit_statement(statement);
        }
        Ok(module)
    }

    pub fn place(&self, span: oxc_span::Span) -> Place {
        self.file.place(Span::new(span.start as usize, span.end as usize))
    }

    /// The name of a called function. An imported one has the name that its package gives it.
    pub fn callee_name(&self, callee: &Expression<'a>) -> String {
        match callee.get_inner_expression() {
            Expression::Identifier(identifier) => match self.variables.get(identifier.name.as_str()) {
                Some(Binding::Import { specifier, name: "default" | "*" }) => (*specifier).to_owned(),
                Some(Binding::Import { name, .. }) => (*name).to_owned(),
                Some(Binding::Expression(value)) => required_module(value).unwrap_or(&identifier.name).to_owned(),
                _ => identifier.name.to_string(),
            },
            Expression::StaticMemberExpression(member) if member.property.name == "default" => {
                self.callee_name(&member.object)
            }
            Expression::StaticMemberExpression(member) => member.property.name.to_string(),
            other => required_module(other).unwrap_or_default().to_owned(),
        }
    }

    pub fn variables_holding(&self, span: oxc_span::Span) -> Vec<String> {
        let holds = |binding: &Binding| matches!(binding, Binding::Expression(value) | Binding::Property(value, _) if value.span().contains_inclusive(span));
        self.top_level
            .iter()
            .filter(|name| self.variables.get(*name).is_some_and(holds))
            .map(|name| (*name).to_owned())
            .collect()
    }

    fn read_module_syntax(&mut self, statement: &'a Statement<'a>) {
        match statement {
            Statement::ImportDeclaration(import) => {
                let specifier = import.source.value.as_str();
                self.imports.push(specifier.to_owned());
                for imported in import.specifiers.iter().flatten() {
                    let name = match imported {
                        ImportDeclarationSpecifier::ImportSpecifier(named) => named.imported.name().as_str(),
                        ImportDeclarationSpecifier::ImportDefaultSpecifier(_) => "default",
                        ImportDeclarationSpecifier::ImportNamespaceSpecifier(_) => "*",
                    };
                    self.variables.insert(imported.local().name.as_str(), Binding::Import { specifier, name });
                }
            }
            Statement::ExportDefaultDeclaration(export) => {
                let binding = match &export.declaration {
                    ast::ExportDefaultDeclarationKind::FunctionDeclaration(function) => {
                        Some(Binding::Function(function))
                    }
                    other => other.as_expression().map(Binding::Expression),
                };
                self.exports.extend(binding.map(|binding| ("default", binding)));
            }
            Statement::ExportNamedDeclaration(export) => {
                for exported in &export.specifiers {
                    let name = exported.local.name().as_str();
                    let binding = export.source.as_ref().map_or(Binding::Variable(name), |source| Binding::Import {
                        specifier: source.value.as_str(),
                        name,
                    });
                    self.exports.insert(exported.exported.name().as_str(), binding);
                }
            }
            _ => {}
        }
    }

    /// Scopes are not tracked: a top-level name wins over an inner one.
    fn declare(&mut self, name: &'a str, binding: Binding<'a>) {
        if self.parameters.is_none() {
            self.top_level.push(name);
            self.variables.insert(name, binding);
        } else if !self.variables.contains_key(name) {
            self.variables.insert(name, binding);
        } else if !self.top_level.contains(&name) {
            self.reassigned.insert(name);
        }
    }

    fn is_parameter(&self, name: &str) -> bool {
        self.parameters.as_ref().is_some_and(|names| names.contains(&name))
    }

    fn inside_function(&mut self, parameters: &ast::FormalParameters<'a>, visit: impl FnOnce(&mut Self)) {
        let outer = self.parameters.clone();
        self.parameters.get_or_insert_default().extend(parameter_names(parameters));
        visit(self);
        self.parameters = outer;
    }
}

pub fn source_type(script: &str) -> SourceType {
    match path::extension(script) {
        "ts" | "mts" | "cts" => SourceType::ts(),
        "tsx" => SourceType::tsx(),
        _ => SourceType::unambiguous().with_jsx(true),
    }
}

pub fn parameter_names<'a>(parameters: &ast::FormalParameters<'a>) -> Vec<&'a str> {
    parameters
        .items
        .iter()
        .flat_map(|parameter| parameter.pattern.get_binding_identifiers())
        .map(|name| name.name.as_str())
        .collect()
}

/// The module in `require("…")`.
pub fn required_module<'a>(expression: &Expression<'a>) -> Option<&'a str> {
    let Expression::CallExpression(call) = expression.get_inner_expression() else { return None };
    required_by(call)
}

pub fn required_by<'a>(call: &ast::CallExpression<'a>) -> Option<&'a str> {
    match call.arguments.first()? {
        ast::Argument::StringLiteral(specifier) if call.callee.is_specific_id("require") => {
            Some(specifier.value.as_str())
        }
        _ => None,
    }
}

impl<'a> Visit<'a> for Module<'a> {
    fn visit_variable_declarator(&mut self, declarator: &ast::VariableDeclarator<'a>) {
        let declarator = self.alloc(declarator);
        match (&declarator.id, &declarator.init) {
            (BindingPattern::BindingIdentifier(name), Some(value)) => {
                self.declare(name.name.as_str(), Binding::Expression(value))
            }
            (BindingPattern::ObjectPattern(pattern), Some(value)) => {
                for property in &pattern.properties {
                    if let (ast::PropertyKey::StaticIdentifier(key), BindingPattern::BindingIdentifier(name)) =
                        (&property.key, &property.value)
                    {
                        self.declare(name.name.as_str(), Binding::Property(value, key.name.as_str()));
                    }
                }
            }
            _ => {}
        }
        walk::walk_variable_declarator(self, declarator);
    }

    fn visit_declaration(&mut self, declaration: &ast::Declaration<'a>) {
        if let ast::Declaration::FunctionDeclaration(function) = self.alloc(declaration)
            && let Some(name) = &function.id
        {
            self.declare(name.name.as_str(), Binding::Function(function));
        }
        walk::walk_declaration(self, declaration);
    }

    fn visit_function(&mut self, function: &ast::Function<'a>, flags: oxc_syntax::scope::ScopeFlags) {
        self.inside_function(&function.params, |module| walk::walk_function(module, function, flags));
    }

    fn visit_arrow_function_expression(&mut self, function: &ast::ArrowFunctionExpression<'a>) {
        self.inside_function(&function.params, |module| walk::walk_arrow_function_expression(module, function));
    }

    fn visit_call_expression(&mut self, call: &ast::CallExpression<'a>) {
        let call = self.alloc(call);
        self.calls.push(call);
        self.imports.extend(required_by(call).map(str::to_owned));
        if let Expression::StaticMemberExpression(method) = &call.callee
            && matches!(method.property.name.as_str(), "push" | "unshift" | "splice")
        {
            self.extended.extend(root_variable(&method.object).filter(|name| !self.is_parameter(name)));
        }
        walk::walk_call_expression(self, call);
    }

    fn visit_assignment_expression(&mut self, assignment: &ast::AssignmentExpression<'a>) {
        let assignment = self.alloc(assignment);
        let value = Binding::Expression(&assignment.right);
        match &assignment.left {
            ast::AssignmentTarget::AssignmentTargetIdentifier(name) if !self.is_parameter(&name.name) => {
                self.reassigned.insert(name.name.as_str());
            }
            ast::AssignmentTarget::StaticMemberExpression(member) if member.object.is_specific_id("module") => {
                self.exports.insert("default", value);
            }
            ast::AssignmentTarget::StaticMemberExpression(member) if member.object.is_specific_id("exports") => {
                self.exports.insert(member.property.name.as_str(), value);
            }
            other => {
                let object = other.as_member_expression().and_then(|member| root_variable(member.object()));
                let Some(variable) = object.filter(|name| !self.is_parameter(name)) else {
                    return walk::walk_assignment_expression(self, assignment);
                };
                self.extended.insert(variable);
                let is_certain = assignment.operator.is_assign()
                    && self.statements.last().is_some_and(|statement| statement.span().start == assignment.span.start);
                let keys = other.as_member_expression().and_then(keys_of);
                self.assignments.extend(keys.map(|keys| Assignment {
                    variable,
                    keys,
                    value: &assignment.right,
                    is_certain,
                }));
            }
        }
        walk::walk_assignment_expression(self, assignment);
    }
}

/// `a` in `a.b[0].c`.
fn root_variable<'a>(expression: &Expression<'a>) -> Option<&'a str> {
    match expression.get_inner_expression() {
        Expression::Identifier(identifier) => Some(identifier.name.as_str()),
        other => root_variable(other.as_member_expression()?.object()),
    }
}

/// `b` and `c` in `a.b.c`. `None` if one is computed.
fn keys_of<'a>(member: &ast::MemberExpression<'a>) -> Option<Vec<&'a str>> {
    let outer = member.object().get_inner_expression().as_member_expression();
    let mut keys = outer.map_or(Some(Vec::new()), keys_of)?;
    keys.push(member.static_property_name()?);
    Some(keys)
}
