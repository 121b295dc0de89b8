//! The files in `tables`: what each framework's components and files accept, by version.
//!
//! Shapes are written as [`notation`] describes. Any row may have `since` or `before`, a version of the table's package.

use serde::Deserialize;

use super::loader::Loader;
use crate::data::Value;
use crate::data::yaml::Step;
use crate::finding::Finding;
use crate::packages::{Release, Version};
use crate::page::contract::{Children, Contract, Contracts};
use crate::page::profile::{Foreign, Schema};
use crate::proof::{self, Opening, Reason};
use crate::shape::{self, Reading, Shape, notation};

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
struct Rows {
    #[serde(default)]
    package: String,
    /// The oldest and the newest version whose names are all here.
    covers: Option<[String; 2]>,
    /// Frontmatter is read as [`Reading`] says.
    #[serde(default)]
    converts: bool,
    #[serde(default)]
    ignores_empty: bool,
    #[serde(default)]
    shows_as_text: Vec<Foreign>,
    /// Packages that the framework installs, and that pages use.
    #[serde(default)]
    brings: String,
    #[serde(default)]
    shape: Vec<ShapeRow>,
    /// Rows of one name add up. They give a shape that takes any of their words.
    #[serde(default)]
    words: Vec<ListRow>,
    /// The exports of the modules in `name`.
    #[serde(default)]
    module: Vec<ListRow>,
    /// What may follow `name` in a specifier.
    #[serde(default)]
    folder: Vec<ListRow>,
    #[serde(default)]
    component: Vec<ComponentRow>,
}

/// Of several rows with one name, the last that applies counts.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct ShapeRow {
    name: String,
    is: String,
    since: Option<String>,
    before: Option<String>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct ListRow {
    name: String,
    has: String,
    since: Option<String>,
    before: Option<String>,
}

/// Its keys are those of a [`Contract`].
#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
struct ComponentRow {
    name: String,
    #[serde(default)]
    modules: String,
    /// Unless they are its name.
    exports: Option<String>,
    props: Option<String>,
    shown_props: Option<String>,
    parent: Option<String>,
    children: Option<Children>,
    members: Option<String>,
    since: Option<String>,
    before: Option<String>,
}

/// A table, for the version that one site has.
pub struct Table {
    rows: Rows,
    release: Option<Release>,
    newer_names: Option<Opening>,
}

/// The shape of one kind of config file or setting.
pub struct FileShape {
    shape: Shape,
    reading: Reading,
    newer_names: Option<Opening>,
}

fn version(written: &str) -> Version {
    Release::version(written).expect("a valid version")
}

fn list(names: &str) -> Vec<String> {
    names.split_whitespace().map(str::to_owned).collect()
}

impl Table {
    /// Gives the site the components of `table`.
    pub fn load(loader: &mut Loader, table: &str) -> Self {
        let table = Self::read(loader, table);
        loader.profile.contracts = table.contracts();
        loader.profile.foreign_syntax.clone_from(&table.rows.shows_as_text);
        loader.layout.brought_packages = Some(list(&table.rows.brings));
        table
    }

    pub fn read(loader: &Loader, table: &str) -> Self {
        let rows: Rows = toml::from_str(table).expect("a valid table");
        let release = loader.packages.release(&rows.package);
        let is_covered = |[oldest, newest]: &[String; 2]| match release {
            Some(release) => (version(oldest)..=version(newest)).contains(&release.lowest),
            None => loader.packages.range(&rows.package).is_none(),
        };
        let newer_names = rows.covers.as_ref().filter(|covers| !is_covered(covers)).map(|[oldest, newest]| {
            let cause = format!("only `{}` {oldest} to {newest} is known", rows.package);
            Opening::may_explain((), Reason::without_setting(cause))
        });
        Self { rows, release, newer_names }
    }

    /// For a row that demands something: it holds in the lowest version that the site may have.
    fn applies(&self, since: &Option<String>, before: &Option<String>) -> bool {
        let lowest = self.release.map(|release| release.lowest);
        let is_met = |limit: &Option<String>, test: fn(&Version, &Version) -> bool| {
            limit.as_ref().is_none_or(|limit| lowest.is_some_and(|lowest| test(&lowest, &version(limit))))
        };
        is_met(since, Version::ge) && is_met(before, Version::lt)
    }

    /// The names in the rows that hold in any version that the site may have.
    fn names<'a>(&'a self, rows: &'a [ListRow]) -> impl Iterator<Item = (&'a str, Vec<String>)> {
        let may_apply = |row: &&ListRow| {
            self.release.is_none_or(|release| {
                row.since.as_ref().is_none_or(|since| release.highest >= version(since))
                    && row.before.as_ref().is_none_or(|before| release.lowest < version(before))
            })
        };
        rows.iter().filter(may_apply).flat_map(|row| row.name.split(' ').map(|name| (name, list(&row.has))))
    }

    pub fn named(&self, name: &str) -> Option<Shape> {
        if let Some(row) = self.rows.shape.iter().rfind(|row| row.name == name && self.applies(&row.since, &row.before))
        {
            return Some(self.parse(&row.is));
        }
        let words: Vec<String> =
            self.names(&self.rows.words).filter(|row| row.0 == name).flat_map(|row| row.1).collect();
        (!words.is_empty()).then_some(Shape::Words(words))
    }

    fn parse(&self, written: &str) -> Shape {
        notation::parse(written, &|name| self.named(name)).unwrap_or_else(|| panic!("an invalid shape: {written}"))
    }

    pub fn schema(&self, name: &str) -> Schema {
        let reading = Reading { converts: self.rows.converts, ignores_empty: self.rows.ignores_empty };
        Schema { shape: self.parse(name), reading, newer_names: self.newer_names.clone(), unread: None }
    }

    pub fn file_shape(&self, name: &str) -> FileShape {
        let reading = Reading { converts: self.rows.converts, ignores_empty: false };
        FileShape { shape: self.parse(name), reading, newer_names: self.newer_names.clone() }
    }

    fn contracts(&self) -> Contracts {
        let mut contracts = Contracts { newer_names: self.newer_names.clone(), ..Contracts::default() };
        for (module, exports) in self.names(&self.rows.module) {
            contracts.exports.entry(module.to_owned()).or_default().extend(exports);
        }
        for (folder, names) in self.names(&self.rows.folder) {
            contracts.folders.entry(folder.to_owned()).or_default().extend(names);
        }
        let rows = self.rows.component.iter().filter(|row| self.applies(&row.since, &row.before));
        contracts.components.extend(rows.map(|row| Contract {
            modules: list(&row.modules),
            exports: list(row.exports.as_ref().unwrap_or(&row.name)),
            name: row.name.clone(),
            props: row.props.as_deref().map(|props| self.parse(props)),
            shown_props: row.shown_props.as_deref().map(|props| self.parse(props)),
            parent: row.parent.clone(),
            children: row.children,
            members: row.members.as_deref().map(list),
        }));
        contracts
    }
}

impl FileShape {
    /// `whole` is what to call the value, and `item` one of the maps in it.
    pub fn check(&self, value: &Value, whole: &str, item: &str) -> Vec<Finding> {
        let misfits = shape::misfits(&self.shape, value, self.reading, &|_| true);
        let report = |misfit: &shape::Misfit<Value>| {
            let subject = match misfit.steps.last() {
                Some(Step::Key(key)) => crate::text::quoted(key),
                Some(Step::Index(_)) => item.to_owned(),
                None => whole.to_owned(),
            };
            let verdict = proof::judge(&self.newer_names, |()| misfit.is_unknown_name());
            Some(misfit.finding(misfit.place()?, &subject).judged(verdict))
        };
        misfits.iter().filter_map(report).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Rows for one version alone are read by no other test.
    #[test]
    fn every_row_of_every_table_is_valid() {
        let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("src/frameworks/tables");
        let mut shapes = 0;
        for file in std::fs::read_dir(folder).unwrap() {
            let rows = toml::from_str(&std::fs::read_to_string(file.unwrap().path()).unwrap()).unwrap();
            let table = Table { rows, release: None, newer_names: None };
            let components = || table.rows.component.iter();
            let props = components().flat_map(|row| [&row.props, &row.shown_props]).flatten();
            for shape in props.chain(table.rows.shape.iter().map(|row| &row.is)) {
                assert!(table.parse(shape) != Shape::Unread, "{shape}");
                shapes += 1;
            }
            for parent in components().filter_map(|row| row.parent.as_ref()) {
                assert!(components().any(|row| row.name == *parent), "no component {parent}");
            }
        }
        assert!(shapes > 0);
    }
}
