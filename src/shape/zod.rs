//! The shape that a literal zod schema gives. Whatever is not plainly written takes any value.

use super::{Bounds, Key, Record, Shape};
use crate::data::{ABSENT, Data, Value};

/// Methods that accept what their schema does, or less by a test that is not read.
const NARROWING: &str = "brand check datetime describe email endsWith finite includes int lowercase meta multipleOf \
                         negative nonnegative pipe positive readonly refine regex safe startsWith superRefine \
                         toLowerCase toUpperCase transform url uuid gt lt";
/// Velite's schemas that make their value from the file.
const FROM_FILE: &str = "excerpt markdown mdx metadata path raw toc";

/// `named` gives the framework's own schemas, by the names that a site imports them under.
pub fn read(schema: &Value, named: &dyn Fn(&str) -> Option<Shape>) -> Shape {
    Reader(named).key(schema).shape
}

struct Reader<'a>(&'a dyn Fn(&str) -> Option<Shape>);

fn required(shape: Shape) -> Key {
    Key { name: String::new(), is_required: shape != Shape::Unread, shape }
}

fn optional(shape: Shape) -> Key {
    Key { is_required: false, ..required(shape) }
}

fn is_among(names: &str, name: &str) -> bool {
    names.split(' ').any(|known| known == name)
}

impl Reader<'_> {
    /// The shape of a value, and whether it may be absent.
    fn key(&self, schema: &Value) -> Key {
        let Data::Call { callee, receiver, arguments } = &schema.data else {
            return required((self.0)(schema.source()).unwrap_or(Shape::Unread));
        };
        let first = arguments.first().unwrap_or(&ABSENT);
        match receiver.as_deref().map(|receiver| (receiver.source(), receiver)) {
            Some(("z" | "s" | "zod", _)) => self.start(callee, arguments),
            // It takes a missing value too, and makes of it what JavaScript does.
            Some(("z.coerce" | "s.coerce", _)) if callee != "date" => optional(Shape::Any),
            Some(("z.coerce" | "s.coerce", _)) => required(Shape::either([Shape::Date, Shape::Null])),
            Some(("z.iso", _)) => required(Shape::Text(Bounds::default())),
            Some((_, receiver)) => self.method(self.key(receiver), callee, first),
            None if callee == "image" && arguments.is_empty() => required(Shape::Text(Bounds::default())),
            None if callee == "reference" => required(Shape::Any),
            None => required(Shape::Unread),
        }
    }

    /// `z.name(…)`
    fn start(&self, name: &str, arguments: &[Value]) -> Key {
        let last = arguments.last().unwrap_or(&ABSENT);
        let first = arguments.first().unwrap_or(&ABSENT);
        required(match name {
            "string" | "url" | "email" | "uuid" | "slug" | "isodate" | "image" | "file" => {
                Shape::Text(Bounds::default())
            }
            "number" | "int" => Shape::Number(Bounds::default()),
            "boolean" => Shape::Flag,
            "null" => Shape::Null,
            "date" => Shape::Timestamp,
            "any" | "unknown" | "undefined" => return optional(Shape::Any),
            _ if is_among(FROM_FILE, name) => return optional(Shape::Any),
            "optional" | "nullable" | "nullish" | "array" => return self.method(self.key(first), name, &ABSENT),
            "enum" | "literal" => {
                let words: Option<Vec<String>> =
                    first.one_or_many().iter().map(|word| Some(word.as_str()?.to_owned())).collect();
                words.filter(|words| !words.is_empty()).map_or(Shape::Unread, Shape::Words)
            }
            "object" | "looseObject" => Shape::Map(self.extended(Record::of(Vec::new()), first)),
            "strictObject" => Shape::Map(self.extended(Record { rest: None, ..Record::of(Vec::new()) }, first)),
            "record" => Shape::Map(Record { rest: Some(Box::new(self.key(last).shape)), ..Record::of(Vec::new()) }),
            "union" if first.is_list() => return union(first.items().iter().map(|item| self.key(item)).collect()),
            "discriminatedUnion" if last.is_list() => {
                return union(last.items().iter().map(|item| self.key(item)).collect());
            }
            _ => Shape::Unread,
        })
    }

    fn method(&self, mut key: Key, name: &str, argument: &Value) -> Key {
        let number = if let Data::Number(number) = argument.data { Some(number) } else { None };
        match (name, &mut key.shape) {
            ("optional" | "default" | "prefault", _) => key.is_required = false,
            ("nullable", _) => return union(vec![key, required(Shape::Null)]),
            ("nullish", _) => return union(vec![key, optional(Shape::Null)]),
            ("catch", _) => return optional(Shape::Any),
            ("or", _) => return union(vec![key, self.key(argument)]),
            ("array", _) => return required(Shape::List(Box::new(key.shape), Bounds::default())),
            ("min" | "gte", Shape::Text(bounds) | Shape::Number(bounds) | Shape::List(_, bounds)) => {
                bounds.least = number
            }
            ("max" | "lte", Shape::Text(bounds) | Shape::Number(bounds) | Shape::List(_, bounds)) => {
                bounds.most = number
            }
            ("nonempty", Shape::Text(bounds) | Shape::List(_, bounds)) => bounds.least = Some(1.0),
            // Its length is then another than in the file.
            ("trim", Shape::Text(_)) => key.shape = Shape::Any,
            ("min" | "max" | "length", _) => {}
            ("extend" | "safeExtend", Shape::Map(record)) => *record = self.extended(record.clone(), argument),
            ("merge", Shape::Map(record)) if let Shape::Map(other) = self.key(argument).shape => {
                record.rest.clone_from(&other.rest);
                record.extend(other);
            }
            ("partial", Shape::Map(record)) => record.keys.iter_mut().for_each(|key| key.is_required = false),
            ("pick" | "omit", Shape::Map(record)) if !argument.is_incomplete() => {
                record.keys.retain(|key| argument.field(&key.name).is_some() == (name == "pick"));
            }
            ("strict", Shape::Map(record)) if !record.rest.as_ref().is_some_and(|rest| rest.has_unread_part()) => {
                record.rest = None
            }
            ("passthrough" | "loose" | "strip" | "catchall", Shape::Map(record)) => {
                record.rest = Some(Box::new(Shape::Any))
            }
            _ if is_among(NARROWING, name) => {}
            _ => return required(Shape::Unread),
        }
        key
    }

    fn extended(&self, mut record: Record, fields: &Value) -> Record {
        // A spread may add keys, and replace those before it.
        if fields.is_incomplete() {
            record.open(|_| true);
            record.rest = Some(Box::new(Shape::Unread));
        }
        for field in fields.fields() {
            record.extend(Record::of(vec![Key { name: field.key.clone(), ..self.key(&field.value) }]));
        }
        record
    }
}

fn union(options: Vec<Key>) -> Key {
    let is_required = options.iter().all(|option| option.is_required);
    Key { is_required, ..required(Shape::either(options.into_iter().map(|option| option.shape))) }
}
