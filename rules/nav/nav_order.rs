use std::cmp::Ordering;

use schemars::JsonSchema;
use serde::Deserialize;

use crate::site::nav::{NavEntry, NavList, NavTarget};
use crate::text::quoted;
use crate::{Finding, Rule, Safety, Severity, Site, SiteRule, path};

pub fn rule() -> Rule {
    Rule::site_with_options::<NavOrder>("nav-order", Severity::Warning, include_str!("nav_order.md"))
}

#[derive(Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
struct NavOrder {
    by: By,
}

/// What entries are sorted by.
#[derive(Clone, Copy, Default, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[schemars(rename = "NavOrderBy")]
enum By {
    #[default]
    Order,
    Name,
    Title,
}

#[derive(PartialEq, PartialOrd)]
enum Part {
    Number(f64),
    Text(String),
}

impl SiteRule for NavOrder {
    fn check(&self, site: &Site, findings: &mut Vec<Finding>) {
        let mut reported = rustc_hash::FxHashSet::default();
        findings.extend(
            site.navigation
                .lists
                .iter()
                .filter_map(|list| self.report(site, list))
                .filter(|finding| reported.insert(finding.path().to_owned())),
        );
    }
}

impl NavOrder {
    /// An entry without a key keeps its place.
    fn key(&self, site: &Site, entry: &NavEntry) -> Option<Vec<Part>> {
        let page = if let NavTarget::Page(page) = entry.target { Some(site.pages.get(page)) } else { None };
        let name = if path::is_markdown(&entry.name) { path::without_extension(&entry.name) } else { &entry.name };
        match self.by {
            By::Order => page?.frontmatter()["order"].as_f64().map(|order| vec![Part::Number(order)]),
            _ if path::name(name) == "index" => None,
            By::Name => Some(natural(name)),
            By::Title => page?.title().map(natural),
        }
    }

    fn report(&self, site: &Site, list: &NavList) -> Option<Finding> {
        let keyed: Vec<(&NavEntry, Vec<Part>)> =
            list.entries.iter().filter_map(|entry| Some((entry, self.key(site, entry)?))).collect();
        // Separators and links divide a list into sections, which are sorted apart.
        let section = |entry: &NavEntry| entry.index - list.entries.partition_point(|other| other.index < entry.index);
        let compare = |a: &(&NavEntry, Vec<Part>), b: &(&NavEntry, Vec<Part>)| {
            section(a.0).cmp(&section(b.0)).then(a.1.partial_cmp(&b.1).unwrap_or(Ordering::Equal))
        };
        let (before, late) =
            keyed.windows(2).find(|pair| compare(&pair[0], &pair[1]).is_gt()).map(|pair| (&pair[0], &pair[1]))?;
        let mut sorted: Vec<_> = keyed.iter().collect();
        sorted.sort_by(|a, b| compare(a, b));
        let label = |(_, key): &(&NavEntry, Vec<Part>), otherwise: &str| match (self.by, key.first()) {
            (By::Order, Some(Part::Number(order))) => format!("has `order: {order}`"),
            _ => otherwise.to_owned(),
        };
        let (what, help) = match self.by {
            By::Order => ("has a lower `order`", "move the entry, or correct `order` in the pages"),
            By::Name => ("sorts before it by name", "sort the entries by name"),
            By::Title => ("sorts before it by title", "sort the entries by their pages' titles"),
        };
        let finding = Finding::new(
            late.0.place.clone(),
            format!("{} is listed after {}, but {what}", quoted(&late.0.name), quoted(&before.0.name)),
        );
        let moves = keyed.iter().zip(sorted).map(|(slot, entry)| (slot.0.index, entry.0.index));
        let edits = list.written.as_ref().and_then(|written| written.reorder(moves)).unwrap_or_default();
        let finding = finding
            .label(label(late, "sorts earlier"))
            .related(before.0.place.clone(), label(before, "sorts later"))
            .help(help);
        Some(finding.edits(Safety::safe_if(self.by != By::Order), edits))
    }
}

/// Ignores letter case, and puts `step-2` before `step-10`.
fn natural(text: &str) -> Vec<Part> {
    let letters: Vec<char> = text.to_lowercase().chars().collect();
    let runs = letters.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()).map(String::from_iter);
    runs.map(|run| {
        if run.starts_with(|c: char| c.is_ascii_digit()) {
            Part::Number(run.parse().unwrap_or(f64::MAX))
        } else {
            Part::Text(run)
        }
    })
    .collect()
}
