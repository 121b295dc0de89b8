//! The tags and strings in a component, or in a script inside a page: enough to tell which ids and links it renders.

use std::sync::LazyLock;

use oxc_allocator::Allocator;
use oxc_ast::ast::{self, Expression, JSXAttributeValue, Statement};
use oxc_ast_visit::{Visit, walk};
use oxc_span::{GetSpan, SourceType};
use regex::Regex;

use crate::text::{SourceFile, Span};
use crate::{limits, path};

const LONGEST_LITERAL: usize = 300;

#[derive(Default)]
pub struct Markup {
    pub tags: Vec<Tag>,
    pub literals: Vec<Literal>,
    /// Each name that it imports or passes on, with its module. `*` stands for all that a module exports.
    pub imports: Vec<(String, String)>,
    /// What it declares at its top level.
    pub declared: Vec<String>,
    /// It gets Markdown, or any text, from outside itself.
    pub loads_text: bool,
}

pub struct Tag {
    pub name: String,
    pub start: usize,
    /// The index of the declaration that it stands in.
    pub owner: Option<usize>,
    pub id: Option<Id>,
    /// It is filled with a string of HTML.
    pub takes_html: bool,
}

pub enum Id {
    Literal(String),
    /// It is computed, after this text.
    Bound(String),
}

/// A string that is a value.
pub struct Literal {
    pub text: String,
    /// Without its quotes.
    pub span: Span,
    /// The nearest attribute or property around it.
    pub key: String,
    /// The index of the tag, if it is the whole value of one of its attributes.
    pub tag: Option<usize>,
}

impl Markup {
    /// Empty if the file does not parse.
    pub fn of_file(file: &SourceFile) -> Self {
        if !path::is_script(&file.path) {
            return Self::of_template(file.text());
        }
        if file.text().len() > limits::PARSED_BYTES || limits::too_deep_as_script(file.text(), false).is_some() {
            return Self::default();
        }
        Self::of_program(file.text(), super::js::source_type(&file.path))
    }

    /// For a page's `export` statements.
    pub fn of_module(text: &str) -> Self {
        Self::of_program(text, SourceType::mjs().with_jsx(true))
    }

    pub fn of_expression(text: &str) -> Self {
        let (allocator, mut reader) = (Allocator::default(), Reader::new(text));
        let parsed = oxc_parser::Parser::new(&allocator, text, SourceType::mjs().with_jsx(true)).parse_expression();
        parsed.iter().for_each(|expression| reader.visit_expression(expression));
        reader.markup
    }

    fn of_program(text: &str, source_type: SourceType) -> Self {
        let (allocator, mut reader) = (Allocator::default(), Reader::new(text));
        for statement in &oxc_parser::Parser::new(&allocator, text, source_type).parse().program.body {
            reader.read_statement(statement);
        }
        reader.markup
    }

    /// Vue, Astro, Svelte and the template languages have no parser here, so patterns stand in for one.
    fn of_template(text: &str) -> Self {
        static PATTERNS: LazyLock<[Regex; 4]> = LazyLock::new(|| {
            [
                r#"<([A-Za-z][A-Za-z0-9.-]*)((?:=>|[^<>])*)"#,
                r#"[ \t\r\n](:|v-bind:)?id=(?:"([^"]*)"|'([^']*)'|\{([^}]*))"#,
                r#"import ([^;"']+) from ["']([^"']+)"#,
                r#"(?:([A-Za-z]+) *[=:] *)?(?:"([^"\n]*)"|'([^'\n]*)')"#,
            ]
            .map(|pattern| Regex::new(pattern).expect("a valid pattern"))
        });
        let [tag, id, import, string] = &*PATTERNS;
        let read_id = |attributes: &str| {
            let found = id.captures(attributes)?;
            let value = found.iter().skip(2).flatten().next()?.as_str();
            let is_bound = found.get(1).or(found.get(4)).is_some();
            Some(match value.split_once('{') {
                _ if is_bound => Id::Bound(fixed_start(value).to_owned()),
                Some((start, _)) => Id::Bound(start.to_owned()),
                None => Id::Literal(value.to_owned()),
            })
        };
        let mut markup = Self::default();
        for found in tag.captures_iter(text) {
            let takes_html = found[2].contains("set:html") || found[2].contains("v-html");
            markup.tags.push(Tag {
                name: found[1].to_owned(),
                start: 0,
                owner: None,
                id: read_id(&found[2]),
                takes_html,
            });
        }
        for found in import.captures_iter(text) {
            let names = found[1].split([' ', ',', '{', '}', '\n']).filter(|name| name.starts_with(char::is_uppercase));
            markup.imports.extend(names.map(|name| (name.to_owned(), found[2].to_owned())));
        }
        for found in string.captures_iter(text) {
            let (key, value) = (found.get(1).map_or("", |key| key.as_str()), found.get(2).or(found.get(3)));
            value.iter().for_each(|value| markup.add_literal(value.as_str(), value.range().into(), key, None));
        }
        markup
    }

    fn add_literal(&mut self, text: &str, span: Span, key: &str, tag: Option<usize>) {
        self.loads_text |= path::is_markdown(text.split('?').next().unwrap_or_default()) && key != "href";
        if text.len() <= LONGEST_LITERAL {
            self.literals.push(Literal { text: text.to_owned(), span, key: key.to_owned(), tag });
        }
    }
}

/// The fixed start of `` `row-${name}` `` or `"row-" + name`.
pub fn fixed_start(expression: &str) -> &str {
    let Some(inner) = expression.trim_start().strip_prefix(['`', '"', '\'']) else { return "" };
    inner.split(['$', '`', '"', '\'']).next().unwrap_or_default()
}

struct Reader<'s> {
    source: &'s str,
    markup: Markup,
    owner: Option<usize>,
    key: String,
}

impl<'s> Reader<'s> {
    fn new(source: &'s str) -> Self {
        Self { source, markup: Markup::default(), owner: None, key: String::new() }
    }

    fn text_at(&self, span: oxc_span::Span) -> &'s str {
        &self.source[span.start as usize..span.end as usize]
    }

    fn add_import(&mut self, name: &str, module: &ast::StringLiteral) {
        self.markup.loads_text |= path::is_markdown(&module.value);
        self.markup.imports.push((name.to_owned(), module.value.to_string()));
    }

    fn read_statement(&mut self, statement: &Statement) {
        let declaration = match statement {
            Statement::ImportDeclaration(import) => {
                let names = import.specifiers.iter().flatten();
                return names.for_each(|name| self.add_import(&name.local().name, &import.source));
            }
            Statement::ExportAllDeclaration(export) => return self.add_import("*", &export.source),
            Statement::ExportNamedDeclaration(export) if let Some(module) = &export.source => {
                return export.specifiers.iter().for_each(|name| self.add_import(&name.exported.name(), module));
            }
            Statement::ExportNamedDeclaration(export) => export.declaration.as_ref(),
            other => other.as_declaration(),
        };
        let name = declaration.and_then(|declaration| super::js::declared_by(declaration).into_iter().next());
        self.owner = name.is_some().then_some(self.markup.declared.len());
        self.markup.declared.extend(name);
        self.visit_statement(statement);
    }

    fn add_string(&mut self, string: &ast::StringLiteral, tag: Option<usize>) {
        let inside = Span::new(string.span.start as usize + 1, string.span.end as usize - 1);
        self.markup.add_literal(&string.value, inside, &self.key, tag);
    }

    fn read_attribute(&mut self, attribute: &ast::JSXAttribute, tag: usize) {
        self.key = self.text_at(attribute.name.span()).to_owned();
        self.markup.tags[tag].takes_html |= attribute.is_identifier("dangerouslySetInnerHTML");
        let expression = match &attribute.value {
            Some(JSXAttributeValue::ExpressionContainer(container)) => container.expression.as_expression(),
            _ => None,
        };
        let id = match (&attribute.value, expression) {
            (Some(JSXAttributeValue::StringLiteral(string)), _) | (_, Some(Expression::StringLiteral(string))) => {
                self.add_string(string, Some(tag));
                Id::Literal(string.value.to_string())
            }
            (_, Some(expression)) => {
                self.visit_expression(expression);
                Id::Bound(fixed_start(self.text_at(expression.span())).to_owned())
            }
            _ => return,
        };
        if attribute.is_identifier("id") {
            self.markup.tags[tag].id = Some(id);
        }
    }
}

impl<'a> Visit<'a> for Reader<'_> {
    fn visit_jsx_opening_element(&mut self, opening: &ast::JSXOpeningElement<'a>) {
        let (index, name) = (self.markup.tags.len(), self.text_at(opening.name.span()).to_owned());
        self.markup.tags.push(Tag {
            name,
            start: opening.span.start as usize,
            owner: self.owner,
            id: None,
            takes_html: false,
        });
        let outer = std::mem::take(&mut self.key);
        for attribute in opening.attributes.iter().filter_map(ast::JSXAttributeItem::as_attribute) {
            self.read_attribute(attribute, index);
        }
        self.key = outer;
    }

    fn visit_object_property(&mut self, property: &ast::ObjectProperty<'a>) {
        let outer = std::mem::replace(&mut self.key, property.key.static_name().unwrap_or_default().into_owned());
        self.visit_expression(&property.value);
        self.key = outer;
    }

    fn visit_string_literal(&mut self, string: &ast::StringLiteral<'a>) {
        self.add_string(string, None);
    }

    fn visit_call_expression(&mut self, call: &ast::CallExpression<'a>) {
        self.markup.loads_text |= call.callee.is_specific_id("fetch");
        // What a function is given need not be what the attribute gets.
        let outer = std::mem::take(&mut self.key);
        walk::walk_call_expression(self, call);
        self.key = outer;
    }

    fn visit_binary_expression(&mut self, pair: &ast::BinaryExpression<'a>) {
        let outer = std::mem::take(&mut self.key);
        walk::walk_binary_expression(self, pair);
        self.key = outer;
    }
}
