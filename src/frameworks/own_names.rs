//! The names that a project goes by, and those of the packages that it uses.

use crate::source::Files;
use crate::{data, path};

const DEPENDENCIES: [&str; 4] = ["dependencies", "devDependencies", "peerDependencies", "optionalDependencies"];

/// Their words in lower case, from each `package.json` in `folder` and above it. The name of the
/// checkout's folder is not among them, since the findings would then differ between machines.
pub fn words(files: &Files, folder: &str) -> Vec<String> {
    let mut words = Vec::new();
    for folder in path::ancestors(folder).take_while(|folder| path::is_within(folder, files.top())) {
        let Ok(file) = files.read(&path::join(folder, "package.json")) else { continue };
        let Ok(manifest) = data::json::parse_loosely(&file) else { continue };
        let repository = manifest.get("repository");
        let own = [manifest.get("name"), repository, repository.get("url")].map(|name| name.as_str());
        let used = DEPENDENCIES.iter().flat_map(|kind| manifest.get(kind).fields()).map(|field| field.key.as_str());
        for name in own.into_iter().flatten().chain(used) {
            words.extend(name.split(|c: char| !c.is_alphabetic()).map(str::to_lowercase));
        }
    }
    words.sort_unstable();
    words.dedup();
    words
}
