//! What a framework's own modules export, and what its components demand.

use std::collections::{BTreeMap, BTreeSet};

use serde::Deserialize;

use super::Page;
use super::elements::Element;
use crate::proof::Opening;
use crate::shape::Shape;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Contracts {
    /// The exports of each module.
    pub exports: BTreeMap<String, BTreeSet<String>>,
    /// For each start of a specifier, the names that may follow it. A final `*` stands for any ending.
    pub folders: BTreeMap<String, Vec<String>>,
    pub components: Vec<Contract>,
    /// The names that every page has, each with its module and export.
    pub registered: BTreeMap<String, (String, String)>,
    /// What may add to the names in all of these.
    pub newer_names: Option<Opening>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Contract {
    /// The modules that export it. None for a `:::` block.
    pub modules: Vec<String>,
    /// Its export, with any member after a dot.
    pub exports: Vec<String>,
    /// What other contracts call it.
    pub name: String,
    /// The build stops at props that do not fit.
    pub props: Option<Shape>,
    /// Props that do not fit only show wrongly.
    pub shown_props: Option<Shape>,
    /// The contract of a component that has to stand around it.
    pub parent: Option<String>,
    pub children: Option<Children>,
    /// What may follow its name after a dot.
    pub members: Option<Vec<String>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Children {
    NumberedList,
    BulletedList,
    /// Each has a `value` of its own, unless `values` lists them.
    ValuedTabs,
    /// Each stands for one of `items`, by its `value` or its position.
    ListedTabs,
}

impl Contracts {
    /// The contracts of an element, or of `Tabs` alone in `<Tabs.Tab>` if `name` is only that.
    pub fn of<'a>(&'a self, page: &Page, name: &str) -> Vec<&'a Contract> {
        let (root, member) = name.split_at(name.find('.').unwrap_or(name.len()));
        let Some((module, export)) = self.origin(page, root) else { return Vec::new() };
        let is_named = |known: &String| known.strip_prefix(export) == Some(member);
        let is_from = |contract: &Contract| {
            contract.modules.iter().any(|known| known == module) || (module.is_empty() && contract.modules.is_empty())
        };
        self.components.iter().filter(|contract| contract.exports.iter().any(is_named) && is_from(contract)).collect()
    }

    /// Whether an element is the framework's own, or plain HTML, and so hides no other inside itself.
    pub fn is_transparent(&self, page: &Page, element: &Element) -> bool {
        let root = element.name.split('.').next().unwrap_or_default();
        !element.is_component() || self.origin(page, root).is_some_and(|(module, _)| self.exports.contains_key(module))
    }

    /// The module and the export that a name in a page stands for.
    fn origin<'a>(&'a self, page: &Page<'a>, name: &'a str) -> Option<(&'a str, &'a str)> {
        if name.starts_with(':') {
            return Some(("", name));
        }
        for import in &page.esm.imports {
            if let Some(imported) = import.names.iter().find(|imported| imported.local == name) {
                return Some((&import.specifier, &imported.exported));
            }
        }
        // The page that shows a partial may give it other components.
        let is_shadowed = page.about.is_partial || page.esm.declared.iter().any(|own| own == name);
        self.registered.get(name).filter(|_| !is_shadowed).map(|(module, export)| (&**module, &**export))
    }
}
