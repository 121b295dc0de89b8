//! The names that an MDX page binds, and those that it uses without binding.

use markdown::mdast::Node;
use oxc_allocator::Allocator;
use oxc_ast::ast::{self, Expression};
use oxc_ast_visit::{Visit, walk};
use oxc_span::SourceType;
use oxc_syntax::scope::{ScopeFlags, ScopeId};
use rustc_hash::FxHashSet;

use super::Page;
use super::elements::Prop;
use crate::parse::{ImportedName, span_of};
use crate::text::Span;

#[derive(Default)]
pub struct Names {
    /// What the page uses and neither imports nor declares.
    pub free: Vec<Use>,
    pub declared: Vec<String>,
    /// The imported names that it uses, each with the index of its import.
    pub imported: Vec<(usize, ImportedName)>,
}

#[derive(Clone, Copy)]
pub struct Use {
    pub span: Span,
    pub is_component: bool,
}

impl Names {
    pub fn of(page: &Page) -> Self {
        if !page.syntax.mdx {
            return Self::default();
        }
        let (source, esm) = (page.text(), page.esm);
        let mut uses = components(page);
        // In MDX 1, braces are text.
        if !page.syntax.lenient {
            uses.extend(in_scripts(page));
        }
        let used: FxHashSet<&str> = uses.iter().map(|found| &source[found.span]).collect();
        let all_imported = esm
            .imports
            .iter()
            .enumerate()
            .flat_map(|(index, import)| import.names.iter().map(move |name| (index, name)));
        let declared: Vec<String> =
            all_imported.clone().map(|(_, name)| name.local.clone()).chain(esm.declared.iter().cloned()).collect();
        let bound: FxHashSet<&str> = declared.iter().map(String::as_str).collect();
        uses.retain(|found| !bound.contains(&source[found.span]));
        let imported = all_imported
            .filter(|(_, name)| used.contains(name.local.as_str()))
            .map(|(index, name)| (index, name.clone()));
        Self { free: uses, imported: imported.collect(), declared }
    }
}

fn components(page: &Page) -> Vec<Use> {
    // A name with a hyphen or a colon is an element's, whatever its case.
    let tags = page.elements.iter().filter(|element| element.is_component() && !element.name.contains([':', '-']));
    // The parser garbles the name of a tag that follows a closing one inside a list item.
    tags.filter(|tag| !tag.name_span.is_empty()).map(|tag| Use { span: tag.root_span(), is_component: true }).collect()
}

fn in_scripts(page: &Page) -> Vec<Use> {
    let source = page.text();
    let braces = page
        .markup
        .iter()
        .filter(|node| matches!(node, Node::MdxFlowExpression(_) | Node::MdxTextExpression(_)))
        .map(|node| span_of(node));
    let is_script =
        |span: &Span| source[*span].starts_with('{') && !(page.syntax.variables && source[*span].starts_with("{{"));
    let in_braces = braces.filter(is_script).map(|span| Span::new(span.start + 1, span.end - 1));
    let props = page
        .elements
        .iter()
        .flat_map(|element| &element.attributes)
        .filter(|prop| matches!(prop.value, Prop::Expression(_)));
    let may_name_something = |span: &Span| {
        let script = source[*span].trim();
        script.contains(char::is_alphabetic) && !matches!(script, "true" | "false") && !script.starts_with("/*")
    };
    let mut allocator = None;
    let mut uses = Vec::new();
    for span in in_braces.chain(props.map(|prop| prop.value_span)).filter(may_name_something) {
        let parser = oxc_parser::Parser::new(
            allocator.get_or_insert_with(Allocator::default),
            &source[span],
            SourceType::mjs().with_jsx(true),
        );
        // In a quote the marks of each line stand in the script too, and it does not parse.
        if let Ok(expression) = parser.parse_expression() {
            let mut scopes = Scopes { source: &source[span], open: vec![Scope::default()] };
            scopes.visit_expression(&expression);
            let free = scopes.open.pop().unwrap_or_default().uses;
            uses.extend(free.into_iter().map(|found| Use { span: found.span.shifted(span.start), ..found }));
        }
    }
    uses
}

/// Finds the names that evaluating an expression needs. A handler runs only in the browser, which has globals of its own.
struct Scopes<'s> {
    source: &'s str,
    open: Vec<Scope>,
}

#[derive(Default)]
struct Scope {
    bound: Vec<String>,
    uses: Vec<Use>,
    is_function: bool,
}

impl Scopes<'_> {
    fn add(&mut self, span: oxc_span::Span, is_component: bool) {
        let span = Span::new(span.start as usize, span.end as usize);
        self.open.last_mut().into_iter().for_each(|scope| scope.uses.push(Use { span, is_component }));
    }
}

impl<'a> Visit<'a> for Scopes<'_> {
    fn enter_scope(&mut self, flags: ScopeFlags, _: &std::cell::Cell<Option<ScopeId>>) {
        self.open.push(Scope { is_function: flags.is_function(), ..Scope::default() });
    }

    fn leave_scope(&mut self) {
        let Some((mut inner, outer)) = self.open.pop().zip(self.open.last_mut()) else { return };
        inner.uses.retain(|found| inner.bound.iter().all(|name| *name != self.source[found.span]));
        outer.uses.append(&mut inner.uses);
        // A `var` reaches out of its block.
        if !inner.is_function {
            outer.bound.append(&mut inner.bound);
        }
    }

    fn visit_binding_identifier(&mut self, name: &ast::BindingIdentifier<'a>) {
        self.open.last_mut().into_iter().for_each(|scope| scope.bound.push(name.name.to_string()));
    }

    fn visit_identifier_reference(&mut self, name: &ast::IdentifierReference<'a>) {
        self.add(name.span, false);
    }

    fn visit_jsx_element_name(&mut self, name: &ast::JSXElementName<'a>) {
        if let ast::JSXElementName::IdentifierReference(component) = name {
            self.add(component.span, true);
        }
    }

    fn visit_jsx_closing_element(&mut self, _: &ast::JSXClosingElement<'a>) {}

    fn visit_declaration(&mut self, declaration: &ast::Declaration<'a>) {
        match declaration.id() {
            Some(name) => self.visit_binding_identifier(name),
            None => walk::walk_declaration(self, declaration),
        }
    }

    fn visit_expression(&mut self, expression: &Expression<'a>) {
        match expression {
            Expression::ArrowFunctionExpression(_)
            | Expression::FunctionExpression(_)
            | Expression::ClassExpression(_) => {}
            // What follows a test with `typeof` may rest on it.
            Expression::LogicalExpression(_)
            | Expression::ConditionalExpression(_)
            | Expression::UnaryExpression(_)
                if self.source.contains("typeof ") => {}
            _ => walk::walk_expression(self, expression),
        }
    }

    fn visit_argument(&mut self, argument: &ast::Argument<'a>) {
        match argument {
            ast::Argument::ArrowFunctionExpression(callback) => self.visit_arrow_function_expression(callback),
            _ => walk::walk_argument(self, argument),
        }
    }
}
