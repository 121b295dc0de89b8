//! The schema of a collection: the usual one, or the site's own.

use crate::data::Value;
use crate::frameworks::loader::Loader;
use crate::frameworks::schemas;
use crate::frameworks::table::Table;
use crate::page::profile::Schema;
use crate::shape::{Shape, zod};

/// `written` is the collection's `schema`.
pub fn of(loader: &Loader, table: &Table, written: &Value) -> Schema {
    let mut stock = table.schema("Page");
    if let Shape::Map(record) = &mut stock.shape
        && loader.version("fumadocs-core").is_some_and(|version| version >= (16, 20))
    {
        record.keys.iter_mut().for_each(|key| key.is_required = false);
    }
    if written.is_absent() {
        return stock;
    }
    let shape =
        zod::read(written, &|name| matches!(name, "pageSchema" | "frontmatterSchema").then(|| stock.shape.clone()));
    schemas::own(loader, written, shape, None)
}
