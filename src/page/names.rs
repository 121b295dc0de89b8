//! The names that an MDX page binds, and those that it uses without binding.

use markdown::mdast::Node;
use oxc_allocator::Allocator;
use oxc_ast::ast::{self, Expression};
use oxc_ast_visit::{Visit, walk};
use oxc_span::SourceType;
use oxc_syntax::scope::{ScopeFlags, ScopeId};
use rustc_hash::FxHashSet;

use super::Page;
use super::elements::{Element, Prop};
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
    /// It stands in a callback, which may run only in the browser.
    pub is_deferred: bool,
}

impl Names {
    pub fn of(page: &Page) -> Self {
        if page.syntax.vue {
            return Self::in_template(page);
        }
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

    /// Any name in a page's scripts may be one that they declare.
    fn in_template(page: &Page) -> Self {
        let source = page.text();
        let declared: Vec<String> = script_words(page).map(capitalized).collect();
        let is_component = |tag: &&Element| {
            let name = &source[tag.name_span];
            let is_closed = || source[tag.span].ends_with("/>") || source.contains(&format!("</{name}>"));
            name.starts_with(char::is_uppercase)
                && name.contains(char::is_lowercase)
                && !name.contains('-')
                && is_closed()
        };
        let tags = page
            .elements
            .iter()
            .filter(is_component)
            .filter(|tag| declared.iter().all(|name| *name != source[tag.name_span]));
        let mut free: Vec<Use> =
            tags.map(|tag| Use { span: tag.name_span, is_component: true, is_deferred: false }).collect();
        // Under it, tags are left as they are.
        free.retain(|_| !source.contains("v-pre"));
        Self { free, declared, imported: Vec::new() }
    }
}

fn capitalized(word: &str) -> String {
    word.chars().take(1).flat_map(char::to_uppercase).chain(word.chars().skip(1)).collect()
}

/// The words in the `<script>` blocks of a page that is not MDX.
pub fn script_words<'a>(page: &Page<'a>) -> impl Iterator<Item = &'a str> {
    let html = page.markup.iter().filter(|node| matches!(node, Node::Html(_))).map(|node| &page.text()[span_of(node)]);
    html.filter(|block| block.contains("<script")).flat_map(words)
}

pub fn words(script: &str) -> impl Iterator<Item = &str> {
    script.split(|c: char| !c.is_alphanumeric() && !matches!(c, '_' | '$')).filter(|word| !word.is_empty())
}

/// The names that an expression uses and does not bind. `None` if it is no expression.
pub fn free_in(allocator: &Allocator, script: &str, language: SourceType) -> Option<Vec<Use>> {
    let expression = oxc_parser::Parser::new(allocator, script, language).parse_expression().ok()?;
    let mut scopes = Scopes { source: script, open: vec![Scope::default()] };
    scopes.visit_expression(&expression);
    Some(scopes.open.pop().unwrap_or_default().uses)
}

fn components(page: &Page) -> Vec<Use> {
    // A name with a hyphen or a colon is an element's, whatever its case.
    let tags = page.elements.iter().filter(|element| element.is_component() && !element.name.contains([':', '-']));
    // The parser garbles the name of a tag that follows a closing one inside a list item.
    tags.filter(|tag| !tag.name_span.is_empty())
        .map(|tag| Use { span: tag.root_span(), is_component: true, is_deferred: false })
        .collect()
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
        // In a quote the marks of each line stand in the script too, and it does not parse.
        let free =
            free_in(allocator.get_or_insert_with(Allocator::default), &source[span], SourceType::mjs().with_jsx(true));
        uses.extend(free.into_iter().flatten().map(|found| Use { span: found.span.shifted(span.start), ..found }));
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
        let is_deferred = self.open.iter().any(|scope| scope.is_function);
        self.open.last_mut().into_iter().for_each(|scope| scope.uses.push(Use { span, is_component, is_deferred }));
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
