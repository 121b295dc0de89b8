//! `package.json`.

use crate::data::{self, ABSENT, Value};
use crate::path;
use crate::source::Files;

/// Empty if the file is missing or invalid.
pub struct Manifest(Value);

impl Manifest {
    pub fn read(files: &Files, folder: &str) -> Self {
        let file = path::join(folder, "package.json");
        let file = files.is_file(&file).then(|| files.read(&file).ok()).flatten();
        Self(file.and_then(|file| data::json::parse_loosely(&file).ok()).unwrap_or_else(|| ABSENT.clone()))
    }

    pub fn get(&self, key: &str) -> &Value {
        self.0.get(key)
    }

    fn ranges(&self) -> impl Iterator<Item = (&str, &str)> {
        let fields = ["dependencies", "devDependencies"].into_iter().flat_map(|kind| self.0.get(kind).fields());
        fields.filter_map(|field| Some((field.key.as_str(), field.value.as_str()?)))
    }

    pub fn dependencies(&self) -> impl Iterator<Item = &str> {
        self.ranges().map(|(name, _)| name)
    }

    pub fn depends_on(&self, package: &str) -> bool {
        self.dependencies().any(|name| name == package)
    }

    pub fn range(&self, package: &str) -> Option<&str> {
        self.ranges().find(|(name, _)| *name == package).map(|(_, range)| range)
    }

    /// Whether installing it makes this package available.
    pub fn brings(&self, package: &str) -> bool {
        let kinds = ["dependencies", "devDependencies", "peerDependencies", "optionalDependencies", "alias"];
        self.get("name").as_str() == Some(package) || kinds.iter().any(|kind| self.get(kind).field(package).is_some())
    }
}
