//! The names and properties in a piece of script, without its comments and strings, and without following anything.

use oxc_allocator::Allocator;
use oxc_ast::ast;
use oxc_ast_visit::{Visit, walk};
use oxc_span::GetSpan;

use crate::limits;
use crate::text::SourceFile;

#[derive(Default)]
pub struct Outline {
    /// Variables, functions and members, in order.
    pub names: Vec<String>,
    pub properties: Vec<Property>,
}

pub struct Property {
    /// The property or JSX attribute that it stands in.
    pub outer: String,
    pub key: String,
    /// Its source, without white space.
    pub value: String,
}

impl Outline {
    pub fn of_file(file: &SourceFile) -> Self {
        let (source, path) = (file.text(), &file.path);
        let (allocator, mut reader) =
            (Allocator::default(), Reader { source, outer: String::new(), outline: Self::default() });
        if source.len() <= limits::PARSED_BYTES && limits::too_deep_as_script(source, false).is_none() {
            reader
                .visit_program(&oxc_parser::Parser::new(&allocator, source, super::source_type(path)).parse().program);
        }
        reader.outline
    }

    pub fn names_any(&self, names: &[&str]) -> bool {
        self.names.iter().any(|name| names.contains(&name.as_str()))
    }
}

struct Reader<'s> {
    source: &'s str,
    outer: String,
    outline: Outline,
}

impl<'a> Visit<'a> for Reader<'_> {
    fn visit_identifier_reference(&mut self, name: &ast::IdentifierReference<'a>) {
        self.outline.names.push(name.name.to_string());
    }

    fn visit_binding_identifier(&mut self, name: &ast::BindingIdentifier<'a>) {
        self.outline.names.push(name.name.to_string());
    }

    fn visit_identifier_name(&mut self, name: &ast::IdentifierName<'a>) {
        self.outline.names.push(name.name.to_string());
    }

    fn visit_object_property(&mut self, property: &ast::ObjectProperty<'a>) {
        let key = property.key.static_name().unwrap_or_default().into_owned();
        let value = property.value.span().source_text(self.source).split_whitespace().collect();
        let outer = std::mem::replace(&mut self.outer, key.clone());
        self.outline.properties.push(Property { outer: outer.clone(), key, value });
        walk::walk_object_property(self, property);
        self.outer = outer;
    }

    fn visit_jsx_attribute(&mut self, attribute: &ast::JSXAttribute<'a>) {
        let outer = std::mem::replace(&mut self.outer, attribute.name.span().source_text(self.source).to_owned());
        walk::walk_jsx_attribute(self, attribute);
        self.outer = outer;
    }
}
