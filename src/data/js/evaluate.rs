//! Follows constants, spreads, local imports and one-line helper functions to literal values.

use std::rc::Rc;

use oxc_allocator::Allocator;
use oxc_ast::ast::{self, ArrayExpressionElement, Expression, ObjectPropertyKind, Statement};
use oxc_span::GetSpan;
use rustc_hash::FxHashMap;

use super::module::{Binding, Module, parameter_names, required_by};
use super::{Aliases, find_module};
use crate::data::{self, COMPUTED, Data, Field, Value};
use crate::error::Result;
use crate::source::Files;
use crate::{limits, path};

type Shared<'a> = Rc<Module<'a>>;

pub struct Evaluator<'a> {
    files: &'a Files,
    allocator: &'a Allocator,
    aliases: Aliases,
    /// The folder of the script that was asked for. Paths built from `__dirname` are given from here.
    home: String,
    modules: FxHashMap<String, Shared<'a>>,
    /// The arguments of the function being followed.
    locals: Vec<(&'a str, Value)>,
    depth: usize,
    budget: usize,
}

/// A function's parameters, and what it returns if that is plain to see.
type Callable<'a> = (&'a ast::FormalParameters<'a>, Option<&'a Expression<'a>>);

impl<'a> Evaluator<'a> {
    pub fn new(files: &'a Files, allocator: &'a Allocator, script: &str) -> Self {
        let aliases = Aliases::near(files, path::parent(script));
        Self {
            files,
            allocator,
            aliases,
            home: path::parent(script).to_owned(),
            modules: FxHashMap::default(),
            locals: Vec::new(),
            depth: 0,
            budget: limits::DATA_VALUES,
        }
    }

    pub fn module(&mut self, path: &str) -> Result<Shared<'a>> {
        if let Some(module) = self.modules.get(path) {
            return Ok(Rc::clone(module));
        }
        let module = Rc::new(Module::parse(self.allocator, data::open(self.files, path)?)?);
        self.modules.insert(path.to_owned(), Rc::clone(&module));
        Ok(module)
    }

    pub fn export(&mut self, module: &Shared<'a>, name: &str) -> Value {
        match (module.exports.get(name), module.exports.get("default")) {
            (Some(binding), _) => self.binding(module, *binding),
            (None, _) if module.variables.contains_key(name) => self.variable(module, name),
            (None, Some(exports)) => {
                self.binding(module, *exports).field(name).map_or_else(computed, |field| field.value.clone())
            }
            (None, None) => computed(),
        }
    }

    pub fn variable(&mut self, module: &Shared<'a>, name: &str) -> Value {
        if let Some((_, value)) = self.locals.iter().rfind(|(local, _)| *local == name) {
            self.budget = self.budget.saturating_sub(weight(value));
            return value.clone();
        }
        let Some(binding) = module.variables.get(name) else { return computed() };
        let mut value = self.binding(module, *binding);
        if module.extended.contains(name) {
            leave_lists_open(&mut value);
            self.apply_assignments(module, name, &mut value);
        }
        if module.reassigned.contains(name) {
            Value { place: None, data: Data::Either(vec![value, computed()]) }
        } else {
            value
        }
    }

    fn apply_assignments(&mut self, module: &Shared<'a>, name: &str, value: &mut Value) {
        for assignment in module.assignments.iter().filter(|assignment| assignment.variable == name) {
            // What is assigned may name the variable itself, which then has its earlier value.
            self.locals.push((assignment.variable, value.clone()));
            self.budget = self.budget.saturating_sub(weight(value));
            let assigned = self.expression(module, assignment.value);
            self.locals.pop();
            assign(value, &assignment.keys, assigned, assignment.is_certain);
            if self.budget == 0 {
                *value = computed();
                return;
            }
        }
    }

    /// Runs one step of evaluation within the limits, which also end cycles.
    fn step(&mut self, evaluate: impl FnOnce(&mut Self) -> Value) -> Value {
        if self.depth >= limits::DATA_DEPTH || self.budget == 0 {
            return computed();
        }
        self.budget -= 1;
        self.depth += 1;
        let value = evaluate(self);
        self.depth -= 1;
        value
    }

    fn binding(&mut self, module: &Shared<'a>, binding: Binding<'a>) -> Value {
        self.step(|this| match binding {
            Binding::Expression(expression) => this.expression(module, expression),
            Binding::Property(expression, key) => this.member(module, expression, key),
            Binding::Function(function) => this.result_of(module, callable_function(function), None),
            Binding::Import { specifier, name } => this.import(module, specifier, name),
            Binding::Variable(name) => this.variable(module, name),
        })
    }

    fn resolve(&self, module: &Module, specifier: &str) -> Option<String> {
        self.aliases
            .candidates(&module.file.path, specifier)
            .iter()
            .find_map(|candidate| find_module(self.files, candidate))
    }

    fn import(&mut self, module: &Module, specifier: &str, name: &str) -> Value {
        let Some(path) = self.resolve(module, specifier) else { return computed() };
        let name = if name == "*" { "default" } else { name };
        if path::extension(&path) == "json" {
            let value = data::load(self.files, &path).unwrap_or_else(|_| computed());
            self.budget = self.budget.saturating_sub(weight(&value));
            return if name == "default" { value } else { value.get(name).clone() };
        }
        let Ok(imported) = self.module(&path) else { return computed() };
        let locals = std::mem::take(&mut self.locals);
        let value = self.export(&imported, name);
        self.locals = locals;
        value
    }

    fn member(&mut self, module: &Shared<'a>, object: &'a Expression<'a>, key: &str) -> Value {
        match object.get_inner_expression() {
            Expression::Identifier(name) => match module.variables.get(name.name.as_str()) {
                Some(Binding::Import { specifier, name: "*" }) => self.import(module, specifier, key),
                _ => self.expression(module, object).get(key).clone(),
            },
            Expression::CallExpression(call) if let Some(specifier) = required_by(call) => {
                self.import(module, specifier, key)
            }
            _ => self
                .expression(module, object)
                .unwrapped()
                .field(key)
                .map_or_else(computed, |field| field.value.clone()),
        }
    }

    fn expression(&mut self, module: &Shared<'a>, expression: &'a Expression<'a>) -> Value {
        let expression = expression.get_inner_expression();
        let here = |data| Value::new(data, module.place(expression.span()));
        let mut value = self.step(|this| match expression {
            Expression::StringLiteral(text) => here(Data::String(text.value.to_string())),
            Expression::NumericLiteral(number) => here(Data::Number(number.value)),
            Expression::BooleanLiteral(flag) => here(Data::Bool(flag.value)),
            Expression::NullLiteral(_) => here(Data::Null),
            Expression::Identifier(name) if name.name == "undefined" => here(Data::Null),
            _ if is_own_folder(expression) => {
                here(Data::String(format!("./{}", path::relative(&this.home, path::parent(&module.file.path)))))
            }
            Expression::Identifier(name) => this.variable(module, &name.name),
            Expression::ArrayExpression(list) => here(this.list(module, list)),
            Expression::ObjectExpression(map) => here(this.map(module, map)),
            Expression::TemplateLiteral(template) => {
                let mut parts = Vec::new();
                for (index, text) in template.quasis.iter().enumerate() {
                    parts.push(here(Data::String(text.value.cooked.unwrap_or(text.value.raw).to_string())));
                    parts.extend(template.expressions.get(index).map(|inner| this.expression(module, inner)));
                }
                here(concatenate(&parts))
            }
            Expression::BinaryExpression(sum) if sum.operator == ast::BinaryOperator::Addition => {
                here(concatenate(&[this.expression(module, &sum.left), this.expression(module, &sum.right)]))
            }
            Expression::ConditionalExpression(choice) => match this.expression(module, &choice.test).as_bool() {
                Some(test) => this.expression(module, if test { &choice.consequent } else { &choice.alternate }),
                None => here(Data::Either(vec![
                    this.expression(module, &choice.consequent),
                    this.expression(module, &choice.alternate),
                ])),
            },
            Expression::LogicalExpression(choice) => {
                here(Data::Either(vec![this.expression(module, &choice.left), this.expression(module, &choice.right)]))
            }
            Expression::StaticMemberExpression(member) => this.member(module, &member.object, &member.property.name),
            Expression::AwaitExpression(awaited) => this.expression(module, &awaited.argument),
            Expression::CallExpression(call) => this.call(module, call),
            Expression::NewExpression(new) => {
                let arguments = new
                    .arguments
                    .iter()
                    .filter_map(ast::Argument::as_expression)
                    .map(|argument| this.expression(module, argument));
                here(Data::Call {
                    callee: module.callee_name(&new.callee),
                    receiver: None,
                    arguments: arguments.collect(),
                })
            }
            // Configs are often functions that return the object.
            other => callable(other).map_or_else(computed, |function| this.result_of(module, function, None)),
        });
        value.place.get_or_insert_with(|| module.place(expression.span()));
        value
    }

    fn list(&mut self, module: &Shared<'a>, list: &'a ast::ArrayExpression<'a>) -> Data {
        let mut items = Vec::new();
        for element in &list.elements {
            match element {
                ArrayExpressionElement::SpreadElement(spread) => {
                    let spread = self.expression(module, &spread.argument);
                    items.extend(spread.branches().into_iter().flat_map(Value::items).cloned());
                    items.extend((!spread.branches().iter().all(|branch| branch.is_list())).then(computed));
                }
                other => items.extend(other.as_expression().map(|item| self.expression(module, item))),
            }
        }
        Data::List(items)
    }

    fn map(&mut self, module: &Shared<'a>, map: &'a ast::ObjectExpression<'a>) -> Data {
        let (mut fields, mut is_open) = (Vec::new(), false);
        for property in &map.properties {
            match property {
                ObjectPropertyKind::SpreadProperty(spread) => match self.expression(module, &spread.argument).data {
                    Data::Map { fields: more, is_open: more_is_open } => {
                        fields.extend(more);
                        is_open |= more_is_open;
                    }
                    // `...(test && { key: value })` can set only the keys that it names.
                    Data::Either(branches) if branches.last().is_some_and(Value::is_map) => {
                        let maybe = branches.iter().flat_map(Value::fields).cloned();
                        fields.extend(maybe.map(|field| Field {
                            value: Value { data: Data::Either(vec![field.value, computed()]), place: None },
                            ..field
                        }));
                    }
                    Data::Null | Data::Absent => {}
                    _ => is_open = true,
                },
                ObjectPropertyKind::ObjectProperty(property) => {
                    let computed_key = property.key.as_expression().filter(|_| property.computed);
                    let key = match computed_key {
                        Some(key) => self.expression(module, key).as_str().map(str::to_owned),
                        None => property.key.static_name().map(|name| name.into_owned()),
                    };
                    is_open |= key.is_none();
                    fields.extend(key.map(|key| Field {
                        key,
                        key_place: module.place(property.key.span()),
                        span: module.place(property.span).span,
                        value: self.expression(module, &property.value),
                    }));
                }
            }
        }
        Data::Map { fields, is_open }
    }

    pub fn arguments(&mut self, module: &Shared<'a>, call: &'a ast::CallExpression<'a>) -> Vec<Value> {
        call.arguments
            .iter()
            .map(|argument| argument.as_expression().map_or_else(computed, |value| self.expression(module, value)))
            .collect()
    }

    fn call(&mut self, module: &Shared<'a>, call: &'a ast::CallExpression<'a>) -> Value {
        if let Some(specifier) = required_by(call) {
            return self.import(module, specifier, "default");
        }
        let mut arguments = self.arguments(module, call);
        let is_path = arguments.len() > 1 && arguments[0].as_str().is_some_and(|first| first.starts_with("./"));
        if let Some(parts) = arguments.iter().map(Value::as_str).collect::<Option<Vec<_>>>()
            && is_path
            && matches!(module.callee_name(&call.callee).as_str(), "join" | "resolve")
        {
            return Value::new(Data::String(parts.join("/")), module.place(call.span));
        }
        match call.callee.get_inner_expression() {
            Expression::StaticMemberExpression(method) => {
                let is_on = |object| method.object.is_specific_id(object);
                match method.property.name.as_str() {
                    "resolve" if is_on("require") && arguments.len() == 1 => return arguments.remove(0),
                    "keys" if is_on("Object") && arguments.len() == 1 && !arguments[0].is_incomplete() => {
                        let keys = arguments[0]
                            .fields()
                            .iter()
                            .map(|field| Value::new(Data::String(field.key.clone()), field.key_place.clone()));
                        return Value::new(Data::List(keys.collect()), module.place(call.span));
                    }
                    "freeze" if is_on("Object") && arguments.len() == 1 => return arguments.remove(0),
                    "filter"
                        if call
                            .arguments
                            .first()
                            .and_then(ast::Argument::as_expression)
                            .is_some_and(|test| test.is_specific_id("Boolean")) =>
                    {
                        return self.expression(module, &method.object);
                    }
                    _ => {}
                }
            }
            // It only gives the object a type, and another config may spread the result.
            Expression::Identifier(name) if is_typed_object(&name.name, &arguments) => return arguments.remove(0),
            Expression::Identifier(name) => {
                if let Some((home, function @ (_, Some(_)))) = self.find_function(module, &name.name) {
                    let result = self.result_of(&home, function, Some(&arguments));
                    if !result.is_computed() {
                        return result;
                    }
                }
            }
            _ => {}
        }
        let receiver = call.callee.get_member_expr().map(|method| Box::new(self.expression(module, method.object())));
        Value::new(
            Data::Call { callee: module.callee_name(&call.callee), receiver, arguments },
            module.place(call.span),
        )
    }

    fn find_function(&mut self, module: &Shared<'a>, name: &str) -> Option<(Shared<'a>, Callable<'a>)> {
        let (mut home, mut binding) = (Rc::clone(module), *module.variables.get(name)?);
        if let Binding::Import { specifier, name } = binding {
            home = self.module(&self.resolve(module, specifier)?).ok()?;
            binding = *home.exports.get(name).or(home.variables.get(name))?;
        }
        match binding {
            Binding::Function(function) => Some((home, callable_function(function))),
            Binding::Expression(expression) => Some((home, callable(expression.get_inner_expression())?)),
            _ => None,
        }
    }

    fn result_of(
        &mut self,
        module: &Shared<'a>,
        (parameters, returned): Callable<'a>,
        arguments: Option<&[Value]>,
    ) -> Value {
        let Some(returned) = returned else { return computed() };
        let mut locals: Vec<_> = parameter_names(parameters).into_iter().map(|name| (name, computed())).collect();
        for (parameter, argument) in parameters.items.iter().zip(arguments.unwrap_or_default()) {
            if let ast::BindingPattern::BindingIdentifier(name) = &parameter.pattern {
                locals.push((name.name.as_str(), argument.clone()));
            }
        }
        let outer = std::mem::replace(&mut self.locals, locals);
        let value = self.expression(module, returned);
        self.locals = outer;
        value
    }
}

fn computed() -> Value {
    COMPUTED.clone()
}

fn is_typed_object(callee: &str, arguments: &[Value]) -> bool {
    matches!(callee, "defineConfig" | "defineConfigWithTheme") && matches!(arguments, [only] if only.is_map())
}

/// `__dirname` or `import.meta.dirname`.
fn is_own_folder(expression: &Expression) -> bool {
    match expression {
        Expression::StaticMemberExpression(member) => {
            matches!(member.object, Expression::MetaProperty(_)) && member.property.name == "dirname"
        }
        other => other.is_specific_id("__dirname"),
    }
}

fn concatenate(parts: &[Value]) -> Data {
    let joined: Option<String> = parts.iter().map(Value::as_str).collect();
    joined.filter(|text| text.len() < 4096).map_or(Data::Computed, Data::String)
}

/// How many values a copy of this one costs.
fn weight(value: &Value) -> usize {
    1 + match &value.data {
        Data::List(inner) | Data::Either(inner) => inner.iter().map(weight).sum::<usize>(),
        Data::Call { receiver, arguments, .. } => arguments.iter().chain(receiver.as_deref()).map(weight).sum(),
        _ => value.fields().iter().map(|field| weight(&field.value)).sum(),
    }
}

/// Sets the field that `keys` lead to. Unless that `is_certain`, it may keep its earlier value.
fn assign(object: &mut Value, keys: &[&str], assigned: Value, is_certain: bool) {
    let (Data::Map { fields, .. }, [key, inner @ ..]) = (&mut object.data, keys) else { return };
    let known = fields.iter().rposition(|field| field.key == *key);
    if !inner.is_empty() {
        return known.into_iter().for_each(|at| assign(&mut fields[at].value, inner, assigned.clone(), is_certain));
    }
    let Some(key_place) = assigned.place.clone() else { return };
    let earlier = known.map_or_else(computed, |at| fields.remove(at).value);
    let value = if is_certain { assigned } else { Value { data: Data::Either(vec![earlier, assigned]), place: None } };
    fields.push(Field { key: (*key).to_owned(), span: key_place.span, key_place, value });
}

/// Marks that code elsewhere may add to the value's lists.
fn leave_lists_open(value: &mut Value) {
    match &mut value.data {
        Data::List(items) => items.push(computed()),
        Data::Map { fields, is_open } => {
            *is_open |= fields.is_empty();
            fields.iter_mut().for_each(|field| leave_lists_open(&mut field.value));
        }
        _ => {}
    }
}

fn callable<'a>(expression: &'a Expression<'a>) -> Option<Callable<'a>> {
    match expression {
        Expression::ArrowFunctionExpression(arrow) => {
            Some((&arrow.params, arrow.get_expression().or_else(|| sole_return(&arrow.body))))
        }
        Expression::FunctionExpression(function) => Some(callable_function(function)),
        _ => None,
    }
}

fn callable_function<'a>(function: &'a ast::Function<'a>) -> Callable<'a> {
    (&function.params, function.body.as_deref().and_then(sole_return))
}

/// What a body returns, if nothing before its last statement can return something else.
fn sole_return<'a>(body: &'a ast::FunctionBody<'a>) -> Option<&'a Expression<'a>> {
    let (Statement::ReturnStatement(last), before) = body.statements.split_last()? else { return None };
    let is_straight =
        |statement: &Statement| statement.is_declaration() || matches!(statement, Statement::ExpressionStatement(_));
    last.argument.as_ref().filter(|_| before.iter().all(is_straight))
}
