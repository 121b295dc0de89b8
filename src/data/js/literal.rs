//! One expression that stands alone, as in a prop. No variable in it is followed.

use oxc_allocator::Allocator;
use oxc_ast::ast::{Expression, ObjectExpression};
use oxc_span::{GetSpan, SourceType};

use crate::data::{Data, Field, Value};
use crate::limits;
use crate::text::{Place, Span};

fn parsed<T>(script: &str, read: impl FnOnce(&Expression) -> T) -> Option<T> {
    let allocator = Allocator::default();
    let expression = oxc_parser::Parser::new(&allocator, script, SourceType::mjs().with_jsx(true)).parse_expression();
    Some(read(expression.ok()?.get_inner_expression()))
}

pub fn literal(script: &Place) -> Value {
    parsed(script.text(), |expression| value(script, expression, 0))
        .unwrap_or(Value::new(Data::Computed, script.clone()))
}

pub fn is_function(script: &str) -> bool {
    parsed(script, |expression| expression.is_function()).unwrap_or(false)
}

fn place_in(script: &Place, span: oxc_span::Span) -> Place {
    script.file.place(Span::new(span.start as usize, span.end as usize).shifted(script.span.start))
}

fn value(script: &Place, expression: &Expression, depth: usize) -> Value {
    let data = match expression.get_inner_expression() {
        _ if depth > limits::DATA_DEPTH => Data::Computed,
        Expression::StringLiteral(text) => Data::String(text.value.to_string()),
        Expression::NumericLiteral(number) => Data::Number(number.value),
        Expression::BooleanLiteral(flag) => Data::Bool(flag.value),
        Expression::NullLiteral(_) => Data::Null,
        Expression::ArrayExpression(list) => {
            let items = list.elements.iter().map(|item| Some(value(script, item.as_expression()?, depth + 1)));
            items.collect::<Option<_>>().map_or(Data::Computed, Data::List)
        }
        Expression::ObjectExpression(map) => fields(script, map, depth),
        _ => Data::Computed,
    };
    Value::new(data, place_in(script, expression.span()))
}

fn fields(script: &Place, map: &ObjectExpression, depth: usize) -> Data {
    let properties = map.properties.iter().filter_map(|property| property.as_property());
    let named = properties.filter_map(|property| {
        Some(Field {
            key: property.key.static_name()?.into_owned(),
            key_place: place_in(script, property.key.span()),
            span: place_in(script, property.span).span,
            value: value(script, &property.value, depth + 1),
        })
    });
    let fields: Vec<Field> = named.collect();
    Data::Map { is_open: fields.len() < map.properties.len(), fields }
}
