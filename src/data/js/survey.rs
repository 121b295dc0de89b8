//! What a script speaks of, from its syntax tree: enough to tell what a plugin or a component may do.

use std::collections::{BTreeMap, BTreeSet};

use oxc_allocator::Allocator;
use oxc_ast::ast::{self, Expression};
use oxc_ast_visit::{Visit, walk};

use super::evaluate::Evaluator;
use super::module::{Binding, Module, required_by, required_module};
use crate::data::Value;
use crate::error::Result;
use crate::source::Files;

#[derive(Clone, Default)]
pub struct Survey {
    pub path: String,
    /// The modules that it imports, as written.
    pub imports: Vec<String>,
    /// Each name that it imports, with its module and the name that it has there.
    pub imported: BTreeMap<String, (String, String)>,
    /// The modules that it lists as Markdown plugins.
    pub markdown_plugins: Vec<String>,
    /// Its calls to what it imports, and to the functions that add routes.
    pub calls: Vec<ImportedCall>,
    /// The names of the properties that it sets or reads.
    pub properties: BTreeSet<String>,
    /// Those that it sets to the variable of the same name.
    pub shorthands: BTreeSet<String>,
    /// The properties that it sets to `true`.
    pub flags: BTreeSet<String>,
    pub strings: BTreeSet<String>,
    pub exports: BTreeSet<String>,
    /// The modules whose content it spreads into an object, hands on as components, or exports as its own.
    pub merged: Vec<String>,
    /// It makes an object whose keys depend on running code.
    pub has_computed_keys: bool,
    /// What it compares a code block's `lang` with. A final `*` stands for any ending.
    pub fence_languages: BTreeSet<String>,
    /// For each `href` or `to` that it puts text before, that text. Empty where it is computed.
    pub link_prefixes: Vec<String>,
    /// The texts that it looks for in the URL of a link.
    pub link_tests: BTreeSet<String>,
    /// The module of the component that it maps `a` to.
    pub link_component: Option<String>,
    /// It gives an `id` to a node of a Markdown or HTML tree.
    pub sets_ids: bool,
}

impl Survey {
    pub fn speaks_of(&self, name: &str) -> bool {
        self.strings.contains(name) || self.properties.contains(name)
    }
}

#[derive(Clone)]
pub struct ImportedCall {
    /// The module that the function comes from, or the name of a method.
    pub source: String,
    pub options: Value,
}

pub const ROUTE_ADDERS: [&str; 2] = ["addRoute", "injectRoute"];
const LONGEST_STRING: usize = 80;

pub fn survey(files: &Files, path: &str) -> Result<Survey> {
    let allocator = Allocator::default();
    let mut evaluator = Evaluator::new(files, &allocator, path);
    let module = evaluator.module(path)?;
    let mut surveyor =
        Surveyor { module: &module, survey: Survey::default(), followed: BTreeSet::new(), is_in_plugins: false };
    module.statements.iter().for_each(|statement| surveyor.visit_statement(statement));
    let mut survey = Survey { path: path.to_owned(), ..surveyor.survey };
    survey.exports = super::exports::named_in(&module.statements);
    if let Some(Binding::Expression(exported)) = module.exports.get("default") {
        survey.merged.extend(origin_of(&module, exported, 0).map(str::to_owned));
    }
    survey.imports.extend(module.imports.iter().cloned());
    for (local, binding) in &module.variables {
        if let Binding::Import { specifier, name } = binding {
            survey.imported.insert((*local).to_owned(), ((*specifier).to_owned(), (*name).to_owned()));
        }
    }
    for call in &module.calls {
        let adder = ROUTE_ADDERS.into_iter().find(|adder| module.callee_name(&call.callee) == *adder);
        if let Some(source) = adder.or_else(|| source_of(&module, &call.callee)) {
            let options = evaluator.arguments(&module, call).into_iter().next();
            survey.calls.push(ImportedCall {
                source: source.to_owned(),
                options: options.unwrap_or_else(|| crate::data::ABSENT.clone()),
            });
        }
    }
    Ok(survey)
}

/// The module that a value is imported from.
fn source_of<'a>(module: &Module<'a>, value: &Expression<'a>) -> Option<&'a str> {
    match value.get_inner_expression() {
        Expression::Identifier(name) => match module.variables.get(name.name.as_str())? {
            Binding::Import { specifier, .. } => Some(specifier),
            Binding::Expression(value) | Binding::Property(value, _) => required_module(value),
            _ => None,
        },
        Expression::StaticMemberExpression(member) => source_of(module, &member.object),
        other => required_module(other),
    }
}

/// The module that a value comes from, through variables and calls.
fn origin_of<'a>(module: &Module<'a>, value: &Expression<'a>, depth: usize) -> Option<&'a str> {
    let inner = match value.get_inner_expression() {
        Expression::CallExpression(call) => &call.callee,
        Expression::Identifier(name) => match module.variables.get(name.name.as_str())? {
            Binding::Expression(held) | Binding::Property(held, _) => held,
            _ => return source_of(module, value),
        },
        other => return source_of(module, other),
    };
    required_module(value).or_else(|| origin_of(module, inner, Some(depth + 1).filter(|depth| *depth < 8)?))
}

struct Surveyor<'m, 'a> {
    module: &'m Module<'a>,
    survey: Survey,
    /// The variables that a list of plugins has led to.
    followed: BTreeSet<String>,
    is_in_plugins: bool,
}

/// The variable or property that an expression ends in, through calls such as `.toLowerCase()`.
fn last_name<'a>(value: &Expression<'a>) -> Option<&'a str> {
    match value.get_inner_expression() {
        Expression::Identifier(name) => Some(name.name.as_str()),
        Expression::CallExpression(call) => last_name(call.callee.get_member_expr()?.object()),
        Expression::ChainExpression(chain) => match &chain.expression {
            ast::ChainElement::CallExpression(call) => last_name(call.callee.get_member_expr()?.object()),
            other => other.as_member_expression()?.static_property_name(),
        },
        other => other.as_member_expression()?.static_property_name(),
    }
}

fn is_language(value: &Expression) -> bool {
    matches!(last_name(value), Some("lang" | "language"))
}

fn is_link(value: &Expression) -> bool {
    matches!(last_name(value), Some("href" | "to" | "src"))
}

fn is_url(value: &Expression) -> bool {
    // Pages and requests have a `url` too.
    let holder = value.get_inner_expression().as_member_expression().and_then(|member| last_name(member.object()));
    let is_of_link = holder
        .is_none_or(|name| ["node", "link", "child", "props"].iter().any(|word| name.to_lowercase().ends_with(word)));
    matches!(last_name(value), Some("href" | "to")) || (last_name(value) == Some("url") && is_of_link)
}

/// Where the nodes of a Markdown or HTML tree keep their attributes.
fn holds_attributes(name: &str) -> bool {
    matches!(name, "properties" | "hProperties")
}

/// `properties: { id }`, or the `name: "id"` of a JSX attribute.
fn is_id_attribute(key: &str, value: &Expression) -> bool {
    match value.get_inner_expression() {
        Expression::StringLiteral(text) => key == "name" && text.value == "id",
        Expression::ObjectExpression(object) if holds_attributes(key) => {
            let mut fields = object.properties.iter().filter_map(ast::ObjectPropertyKind::as_property);
            fields.any(|field| field.key.is_specific_static_name("id"))
        }
        _ => false,
    }
}

impl<'a> Surveyor<'_, 'a> {
    /// The strings in a literal, in a list or set of them, or in a constant that holds one of these.
    fn strings_in(&self, value: &Expression<'a>, depth: usize) -> Vec<String> {
        let inner = |value: &Expression<'a>| if depth < 4 { self.strings_in(value, depth + 1) } else { Vec::new() };
        match value.get_inner_expression() {
            Expression::StringLiteral(text) => vec![text.value.to_string()],
            Expression::ArrayExpression(list) => {
                list.elements.iter().filter_map(|item| item.as_expression()).take(200).flat_map(inner).collect()
            }
            Expression::NewExpression(set) => {
                set.arguments.iter().filter_map(|list| list.as_expression()).take(1).flat_map(inner).collect()
            }
            Expression::Identifier(name) => match self.module.variables.get(name.name.as_str()) {
                Some(Binding::Expression(value)) if depth < 2 => inner(value),
                _ => Vec::new(),
            },
            _ => Vec::new(),
        }
    }

    fn add_languages(&mut self, names: &Expression<'a>, ending: &str) {
        let names = self.strings_in(names, 0);
        self.survey.fence_languages.extend(names.into_iter().map(|name| name + ending));
    }

    fn add_link_test(&mut self, test: &Expression<'a>) {
        let mut texts = self.strings_in(test, 0);
        if let Expression::RegExpLiteral(literal) = test.get_inner_expression() {
            let pattern = literal.regex.pattern.text.trim_start_matches('^').replace('\\', "");
            texts.extend(pattern.split(['(', '[', '*', '+', '?', '$', '|']).next().map(str::to_owned));
        }
        self.survey.link_tests.extend(texts);
    }

    fn add_merged(&mut self, value: &Expression<'a>) {
        self.survey.merged.extend(origin_of(self.module, value, 0).map(str::to_owned));
    }

    fn add_prefix(&mut self, prefix: &Expression<'a>) {
        self.survey.link_prefixes.push(self.strings_in(prefix, 0).into_iter().next().unwrap_or_default());
    }
}

impl<'a> Visit<'a> for Surveyor<'_, 'a> {
    fn visit_string_literal(&mut self, text: &ast::StringLiteral<'a>) {
        if text.value.len() <= LONGEST_STRING {
            self.survey.strings.insert(text.value.to_string());
        }
        if self.is_in_plugins && ["remark", "rehype"].iter().any(|word| text.value.contains(word)) {
            self.survey.markdown_plugins.push(text.value.to_string());
        }
    }

    fn visit_static_member_expression(&mut self, member: &ast::StaticMemberExpression<'a>) {
        self.survey.properties.insert(member.property.name.to_string());
        walk::walk_static_member_expression(self, member);
    }

    fn visit_object_property(&mut self, property: &ast::ObjectProperty<'a>) {
        let key = property.key.static_name().unwrap_or_default();
        if matches!(&property.value, Expression::BooleanLiteral(flag) if flag.value) {
            self.survey.flags.insert(key.to_string());
        }
        if property.value.is_specific_id(&key) {
            self.survey.shorthands.insert(key.to_string());
        }
        self.survey.sets_ids |= is_id_attribute(&key, &property.value);
        if key == "a" {
            self.survey.link_component = origin_of(self.module, &property.value, 0).map(str::to_owned);
        }
        let lowered = key.to_ascii_lowercase();
        let lists_plugins = ["remarkplugins", "rehypeplugins", "mdastplugins", "hastplugins"]
            .iter()
            .any(|list| lowered.ends_with(list));
        let outside = self.is_in_plugins;
        // What a plugin's options use is no plugin.
        self.is_in_plugins = lists_plugins || (outside && key == "resolve");
        self.survey.properties.insert(key.into_owned());
        walk::walk_object_property(self, property);
        self.is_in_plugins = outside;
    }

    fn visit_assignment_expression(&mut self, assignment: &ast::AssignmentExpression<'a>) {
        if let Some(member) = assignment.left.as_member_expression() {
            let key = member.static_property_name().unwrap_or_default();
            self.survey.sets_ids |= key == "id" && last_name(member.object()).is_some_and(holds_attributes);
            self.survey.sets_ids |= is_id_attribute(key, &assignment.right);
        }
        walk::walk_assignment_expression(self, assignment);
    }

    fn visit_object_expression(&mut self, object: &ast::ObjectExpression<'a>) {
        for property in &object.properties {
            match property {
                ast::ObjectPropertyKind::SpreadProperty(spread) => self.add_merged(&spread.argument),
                ast::ObjectPropertyKind::ObjectProperty(property) => self.survey.has_computed_keys |= property.computed,
            }
        }
        walk::walk_object_expression(self, object);
    }

    fn visit_jsx_attribute(&mut self, attribute: &ast::JSXAttribute<'a>) {
        if let Some(ast::JSXAttributeValue::ExpressionContainer(value)) =
            attribute.value.as_ref().filter(|_| attribute.is_identifier("components"))
        {
            value.expression.as_expression().into_iter().for_each(|components| self.add_merged(components));
        }
        walk::walk_jsx_attribute(self, attribute);
    }

    fn visit_identifier_reference(&mut self, name: &ast::IdentifierReference<'a>) {
        if !self.is_in_plugins || self.followed.len() > 100 || !self.followed.insert(name.name.to_string()) {
            return;
        }
        match self.module.variables.get(name.name.as_str()) {
            Some(Binding::Import { specifier, .. }) => self.survey.markdown_plugins.push((*specifier).to_owned()),
            Some(Binding::Expression(value) | Binding::Property(value, _)) => self.visit_expression(value),
            _ => {}
        }
    }

    fn visit_import_expression(&mut self, import: &ast::ImportExpression<'a>) {
        self.survey.imports.extend(self.strings_in(&import.source, 0));
        walk::walk_import_expression(self, import);
    }

    fn visit_export_named_declaration(&mut self, export: &ast::ExportNamedDeclaration<'a>) {
        let source = export.source.as_ref().map(|source| source.value.to_string());
        let is_collection = |specifier: &ast::ExportSpecifier| {
            specifier.exported.name() == "default" || specifier.exported.name().ends_with("omponents")
        };
        self.survey.merged.extend(source.clone().filter(|_| export.specifiers.iter().any(is_collection)));
        self.survey.imports.extend(source);
        walk::walk_export_named_declaration(self, export);
    }

    fn visit_export_all_declaration(&mut self, export: &ast::ExportAllDeclaration<'a>) {
        self.survey.imports.push(export.source.value.to_string());
        self.survey.merged.push(export.source.value.to_string());
    }

    fn visit_call_expression(&mut self, call: &ast::CallExpression<'a>) {
        if let Some(module) = required_by(call).filter(|_| self.is_in_plugins) {
            self.survey.markdown_plugins.push(module.to_owned());
        }
        let method = call.callee.get_member_expr().and_then(|method| method.static_property_name());
        self.survey.has_computed_keys |= matches!(method, Some("fromEntries" | "assign" | "reduce"));
        let argument = call.arguments.first().and_then(ast::Argument::as_expression);
        if let Some((method, argument)) = call.callee.get_member_expr().zip(argument) {
            match method.static_property_name() {
                Some("includes" | "has") if is_language(argument) => self.add_languages(method.object(), ""),
                Some("startsWith") if is_language(method.object()) => self.add_languages(argument, "*"),
                Some("startsWith" | "includes" | "match" | "replace") if is_url(method.object()) => {
                    self.add_link_test(argument)
                }
                Some("test") if is_url(argument) => self.add_link_test(method.object()),
                _ => {}
            }
        }
        walk::walk_call_expression(self, call);
    }

    fn visit_binary_expression(&mut self, pair: &ast::BinaryExpression<'a>) {
        if pair.operator.is_equality() {
            for (subject, name) in [(&pair.left, &pair.right), (&pair.right, &pair.left)] {
                if is_language(subject) {
                    self.add_languages(name, "");
                }
            }
        } else if pair.operator == ast::BinaryOperator::Addition && is_link(&pair.right) {
            self.add_prefix(&pair.left);
        }
        walk::walk_binary_expression(self, pair);
    }

    fn visit_switch_statement(&mut self, switch: &ast::SwitchStatement<'a>) {
        if is_language(&switch.discriminant) {
            switch.cases.iter().filter_map(|case| case.test.as_ref()).for_each(|name| self.add_languages(name, ""));
        }
        walk::walk_switch_statement(self, switch);
    }

    fn visit_template_literal(&mut self, template: &ast::TemplateLiteral<'a>) {
        self.survey.sets_ids |= template.quasis.iter().any(|text| text.value.raw.ends_with(" id=\""));
        let opening = template.quasis.first().map_or("", |text| text.value.raw.as_str());
        match template.expressions.iter().position(is_link) {
            Some(_) if !opening.is_empty() => self.survey.link_prefixes.push(opening.to_owned()),
            Some(1..) => self.add_prefix(&template.expressions[0]),
            _ => {}
        }
        walk::walk_template_literal(self, template);
    }
}
