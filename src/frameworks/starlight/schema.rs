//! `docsSchema()`, and what the site adds to it.

use crate::data::Data;
use crate::frameworks::loader::Loader;
use crate::frameworks::schemas;
use crate::frameworks::table::Table;
use crate::shape::{Record, Shape, zod};

pub fn give(loader: &mut Loader, table: &Table, source: &str) {
    let stock = table.schema("Page");
    let collections = schemas::astro_collections(loader, source);
    let written = collections.iter().find(|(name, _)| name == "docs").map(|(_, docs)| docs.get("schema"));
    let extension = written.and_then(|written| match &written.data {
        Data::Call { callee, arguments, .. } if callee == "docsSchema" => arguments.first()?.field("extend"),
        _ => None,
    });
    let schema = match (extension, &stock.shape) {
        (Some(extension), Shape::Map(record)) => {
            let shape = extended(record, zod::read(&extension.value, &|_| None));
            schemas::own(loader, &extension.value, shape, Some(stock))
        }
        _ => stock,
    };
    loader.give_schema(schema, |_| true);
    schemas::add_astro(loader, source);
}

/// Maps are merged at any depth. An extension that is computed is taken to add keys, and to change none.
fn extended(stock: &Record, extension: Shape) -> Shape {
    let Shape::Map(mut own) = extension else {
        return Shape::Map(Record { rest: Some(Box::new(Shape::Unread)), ..stock.clone() });
    };
    for key in &mut own.keys {
        if let (Some(inner), Shape::Map(_)) = (stock.key(&key.name).and_then(|known| known.shape.record()), &key.shape)
        {
            key.shape = extended(inner, key.shape.clone());
        }
    }
    let mut merged = Record { rest: own.rest.clone().or(stock.rest.clone()), ..stock.clone() };
    merged.extend(own);
    Shape::Map(merged)
}
