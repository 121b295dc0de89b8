//! The authors that a post may name.

use crate::data::{Value, yaml};
use crate::frameworks::loader::Loader;
use crate::page::profile::{Authors, Blog};
use crate::path;

/// `folders` are a locale's posts and the originals: the first that has a file of authors counts.
pub fn describe(loader: &mut Loader, mount: usize, options: &Value, folders: [&str; 2]) {
    // This hook may turn any value into a valid one.
    if !loader.code.has_property("parseFrontMatter") {
        let authors = authors(loader, options.get("authorsMapPath"), folders);
        loader.profile.blogs.extend(authors.map(|authors| Blog { mount, authors }));
    }
}

/// `None` if the file cannot be read. A build step may make it.
fn authors(loader: &Loader, setting: &Value, folders: [&str; 2]) -> Option<Authors> {
    let name = if setting.is_absent() { "authors.yml" } else { setting.as_str()? };
    let file = folders.iter().find_map(|folder| loader.files.read(&path::join(folder, name)).ok())?;
    let keys = yaml::parse(file.text()).ok()?.as_object()?.keys().cloned().collect();
    Some(Authors { file: path::relative(&loader.layout.folder, &file.path), keys })
}
