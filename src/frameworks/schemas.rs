//! The schemas that a site writes for its own frontmatter.

use super::loader::Loader;
use crate::data::{Data, Value, js};
use crate::globs::Selection;
use crate::page::profile::Schema;
use crate::path;
use crate::proof::Reason;
use crate::shape::{Reading, Shape, zod};

/// `stock` is the framework's own schema, if `shape` builds on it.
pub fn own(loader: &Loader, written: &Value, shape: Shape, stock: Option<Schema>) -> Schema {
    let file = written.place.as_ref().map_or_else(|| "the config".to_owned(), |place| loader.quoted_path(place.path()));
    let cause = format!("frontmatter under parts of the schema in {file} that are computed");
    let unread = shape.has_unread_part().then(|| Reason::new(cause, "rules.frontmatter-schema.schema"));
    Schema { shape, reading: Reading::default(), newer_names: stock.and_then(|stock| stock.newer_names), unread }
}

/// Astro's collections, each with its name.
pub fn astro_collections(loader: &Loader, source: &str) -> Vec<(String, Value)> {
    let config = ["content.config", "content/config"].iter().find_map(|stem| loader.files.script(source, stem));
    let collections = config.and_then(|file| js::export(loader.files, &file, "collections").ok());
    let fields = collections.iter().flat_map(Value::fields);
    fields.map(|field| (field.key.clone(), field.value.unwrapped().clone())).collect()
}

/// Gives each page of a plain Astro collection its schema.
pub fn add_astro(loader: &mut Loader, source: &str) {
    for (name, collection) in astro_collections(loader, source) {
        let Some(written) = collection.field("schema").map(|schema| &schema.value) else { continue };
        let (folder, patterns) = match &collection.get("loader").data {
            Data::Absent if collection.get("type").as_str() != Some("data") => {
                (path::join(source, &format!("content/{name}")), vec!["!**/_*"])
            }
            Data::Call { callee, arguments, .. } if callee == "glob" => {
                let Some((base, patterns)) = arguments.first().and_then(|options| globbed(options, "base")) else {
                    continue;
                };
                (loader.path(base), patterns)
            }
            _ => continue,
        };
        let mut shape = zod::read(written, &|_| None);
        // Astro keeps this key to itself.
        if let Shape::Map(record) = &mut shape
            && record.key("slug").is_none()
        {
            record.keys.push(crate::shape::Key { name: "slug".to_owned(), shape: Shape::Any, is_required: false });
        }
        let schema = own(loader, written, shape, None);
        give(loader, schema, &folder, &patterns);
    }
}

pub fn add_velite(loader: &mut Loader) {
    let Some(file) = loader.files.script(&loader.layout.folder, "velite.config") else { return };
    let Ok(script) = js::read(loader.files, &file, &[]) else { return };
    let config = script.default_export.unwrapped();
    // A loader of the site's own may add to the frontmatter.
    if config.get("root").is_computed() || !config.get("loaders").is_absent() {
        return;
    }
    let root = loader.path(config.get("root").as_str().unwrap_or("content"));
    for collection in config.get("collections").fields().iter().map(|field| field.value.unwrapped()) {
        let Some((_, patterns)) = globbed(collection, "root") else { continue };
        let written = collection.get("schema");
        let patterns = [&patterns[..], &["!**/_*"]].concat();
        let schema = own(loader, written, zod::read(written, &|_| None), None);
        give(loader, schema, &root, &patterns);
    }
}

/// The folder in `base_key`, and the patterns below it. `None` if either is computed.
fn globbed<'a>(options: &'a Value, base_key: &str) -> Option<(&'a str, Vec<&'a str>)> {
    let base = if options.get(base_key).is_absent() { "" } else { options.get(base_key).as_str()? };
    let patterns: Vec<&str> = options.get("pattern").one_or_many().iter().map(Value::as_str).collect::<Option<_>>()?;
    (!patterns.is_empty()).then_some((base, patterns))
}

fn give(loader: &mut Loader, schema: Schema, folder: &str, patterns: &[&str]) {
    let selection = Selection::new(patterns);
    let is_selected = |file: &str| path::below(file, folder).is_some_and(|relative| selection.has(relative));
    loader.give_schema(schema, |page| page.schema.is_none() && is_selected(&page.path));
}
