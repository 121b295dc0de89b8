//! What each plugin demands of frontmatter.

use super::config::Content;
use crate::data::{Value, yaml};
use crate::frameworks::loader::Loader;
use crate::frameworks::table::Table;
use crate::page::profile::Schema;
use crate::path;
use crate::proof::Reason;
use crate::shape::{Bounds, Shape};

pub fn of(loader: &Loader, table: &Table, kind: Content, options: &Value, folder: &str) -> Schema {
    let mut schema = table.schema(match kind {
        Content::Docs => "Doc",
        Content::Blog => "Post",
        Content::Pages => "Page",
    });
    let Shape::Map(record) = &mut schema.shape else { return schema };
    if let Some((key, tags)) =
        record.keys.iter_mut().find(|key| key.name == "tags").zip(listed_tags(loader, options, folder))
    {
        key.shape = Shape::List(Box::new(Shape::Words(tags)), Bounds::default());
    }
    // This hook runs first, and may turn any value into a valid one.
    if loader.code.has_property("parseFrontMatter") {
        record.open(|key| kind == Content::Blog || loader.code.speaks_of(key));
        schema.unread = Some(Reason::without_setting("frontmatter that `parseFrontMatter` may change"));
    }
    schema
}

/// The only tags that pages may have, if the site rejects others.
fn listed_tags(loader: &Loader, options: &Value, folder: &str) -> Option<Vec<String>> {
    let setting = options.get("tags");
    let name = if setting.is_absent() { "tags.yml" } else { setting.as_str()? };
    let file = loader
        .files
        .read(&path::join(folder, name))
        .ok()
        .filter(|_| options.get("onInlineTags").as_str() == Some("throw"))?;
    Some(yaml::parse(file.text()).ok()?.as_object()?.keys().cloned().collect())
}
