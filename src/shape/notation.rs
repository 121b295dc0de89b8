//! Shapes as the frameworks' tables write them: TypeScript types, with a few more names.
//!
//! | Written | Takes |
//! |---|---|
//! | `Exact<{…}>` | No other key |
//! | `Filled<T>` | No empty text or list |
//! | `Range<1, 6>` | A number between those |
//! | `Matching<"regex", "what to call it">` | Such text |
//! | `Never<"what to write">` | Nothing |
//! | `Ordered<T, "low", 2, "high", 6>` | Two numbers in order, with their defaults |
//! | `NotBoth<T, "a", "b">`, `AnyOf<T, "a", "b">` | At most one flag set; at least one key |
//! | `Date`, `Timestamp` | What JavaScript, or YAML, reads as a date |
//! | `this` | The outermost shape |

use oxc_allocator::Allocator;
use oxc_ast::ast::{Statement, TSLiteral, TSSignature, TSType, TSTypeName, TSTypeReference};
use oxc_span::SourceType;

use super::{Bounds, Key, Record, Shape, Tie};
use crate::globs::Pattern;

/// `named` gives the shape of any other name. `None` if the notation is invalid.
pub fn parse(notation: &str, named: &dyn Fn(&str) -> Option<Shape>) -> Option<Shape> {
    let (allocator, source) = (Allocator::default(), format!("type T = {notation}"));
    let parsed = oxc_parser::Parser::new(&allocator, &source, SourceType::ts()).parse();
    match &parsed.program.body[..] {
        [Statement::TSTypeAliasDeclaration(alias)] if parsed.errors.is_empty() => {
            Reader(named).shape(&alias.type_annotation)
        }
        _ => None,
    }
}

struct Reader<'a>(&'a dyn Fn(&str) -> Option<Shape>);

impl Reader<'_> {
    fn shape(&self, written: &TSType) -> Option<Shape> {
        Some(match written {
            TSType::TSUnknownKeyword(_) => Shape::Any,
            TSType::TSNullKeyword(_) => Shape::Null,
            TSType::TSBooleanKeyword(_) => Shape::Flag,
            TSType::TSNumberKeyword(_) => Shape::Number(Bounds::default()),
            TSType::TSStringKeyword(_) => Shape::Text(Bounds::default()),
            TSType::TSObjectKeyword(_) => Shape::Map(Record::of(Vec::new())),
            TSType::TSThisType(_) => Shape::Itself,
            TSType::TSLiteralType(_) => Shape::Words(vec![text(written)?]),
            TSType::TSParenthesizedType(inner) => self.shape(&inner.type_annotation)?,
            TSType::TSArrayType(list) => Shape::List(Box::new(self.shape(&list.element_type)?), Bounds::default()),
            TSType::TSUnionType(union) => {
                Shape::either(union.types.iter().map(|inner| self.shape(inner)).collect::<Option<Vec<_>>>()?)
            }
            TSType::TSIntersectionType(parts) => {
                let (first, others) = parts.types.split_first()?;
                let mut whole = self.record(first)?;
                for part in others {
                    whole.extend(self.record(part)?);
                }
                Shape::Map(whole)
            }
            TSType::TSTypeLiteral(map) => {
                Shape::Map(Record::of(map.members.iter().map(|member| self.key(member)).collect::<Option<_>>()?))
            }
            TSType::TSTypeReference(reference) => self.reference(reference)?,
            _ => return None,
        })
    }

    fn record(&self, written: &TSType) -> Option<Record> {
        if let Shape::Map(record) = self.shape(written)? { Some(record) } else { None }
    }

    fn key(&self, member: &TSSignature) -> Option<Key> {
        let TSSignature::TSPropertySignature(property) = member else { return None };
        Some(Key {
            name: property.key.static_name()?.into_owned(),
            shape: self.shape(&property.type_annotation.as_ref()?.type_annotation)?,
            is_required: !property.optional,
        })
    }

    fn reference(&self, reference: &TSTypeReference) -> Option<Shape> {
        let TSTypeName::IdentifierReference(name) = &reference.type_name else { return None };
        let arguments = reference.type_arguments.as_ref().map_or(&[][..], |arguments| &arguments.params);
        let tied = |map, tie| {
            let mut record = self.record(map)?;
            record.ties.push(tie);
            Some(Shape::Map(record))
        };
        match (name.name.as_str(), arguments) {
            ("Date", []) => Some(Shape::Date),
            ("Timestamp", []) => Some(Shape::Timestamp),
            ("Exact", [map]) => Some(Shape::Map(Record { rest: None, ..self.record(map)? })),
            ("Record", [_, values]) => {
                Some(Shape::Map(Record { rest: Some(Box::new(self.shape(values)?)), ..Record::of(Vec::new()) }))
            }
            ("Filled", [inner]) => {
                let filled = Bounds { least: Some(1.0), most: None };
                Some(if let Shape::List(item, _) = self.shape(inner)? {
                    Shape::List(item, filled)
                } else {
                    Shape::Text(filled)
                })
            }
            ("Range", [least, most]) => Some(Shape::Number(Bounds { least: number(least), most: number(most) })),
            ("Matching", [pattern, name]) => Some(Shape::Matching(Pattern::new(text(pattern)?), text(name)?)),
            ("Never", [advice]) => Some(Shape::Never(text(advice)?)),
            ("Ordered", [map, low, low_default, high, high_default]) => {
                tied(map, Tie::Ordered([(text(low)?, number(low_default)?), (text(high)?, number(high_default)?)]))
            }
            ("NotBoth", [map, first, second]) => tied(map, Tie::NotBoth([text(first)?, text(second)?])),
            ("AnyOf", [map, names @ ..]) => tied(map, Tie::AnyOf(names.iter().map(text).collect::<Option<_>>()?)),
            (other, []) => (self.0)(other),
            _ => None,
        }
    }
}

fn text(written: &TSType) -> Option<String> {
    let TSType::TSLiteralType(literal) = written else { return None };
    if let TSLiteral::StringLiteral(text) = &literal.literal { Some(text.value.to_string()) } else { None }
}

fn number(written: &TSType) -> Option<f64> {
    let TSType::TSLiteralType(literal) = written else { return None };
    if let TSLiteral::NumericLiteral(number) = &literal.literal { Some(number.value) } else { None }
}
