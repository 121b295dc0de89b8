use std::cell::OnceCell;

use rustc_hash::{FxHashMap, FxHashSet};
use schemars::JsonSchema;
use serde::Deserialize;

use crate::finding::Edit;
use crate::page::links::ImportKind;
use crate::page::names::Use;
use crate::text::{self, quoted};
use crate::{Finding, Rule, Safety, Severity, Site, SitePage, SiteRule, Span, path, suggest};

pub fn rule() -> Rule {
    Rule::site_with_options::<UndefinedName>("undefined-name", Severity::Error, include_str!("undefined_name.md"))
}

#[derive(Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
struct UndefinedName {
    /// Components and variables that the site gives every page.
    allowed: Vec<String>,
}

/// What JavaScript, its hosts and MDX itself define.
const GLOBALS: &str = "Array BigInt Blob Boolean Buffer Date Error Infinity Intl JSON Map Math NaN Number Object Promise Proxy React Reflect \
    RegExp Set String Symbol TextEncoder URL URLSearchParams Uint8Array WeakMap arguments atob btoa console crypto decodeURI \
    decodeURIComponent document encodeURI encodeURIComponent fetch global globalThis isFinite isNaN localStorage navigator \
    parseFloat parseInt performance process props require setTimeout structuredClone undefined window";
/// Where the site's components are not all known, a name is a slip only beside one that this many pages use.
const MUCH_USED: usize = 5;

/// How many pages use each component without importing it.
type Usage<'a> = FxHashMap<&'a str, usize>;

impl SiteRule for UndefinedName {
    fn check(&self, site: &Site, findings: &mut Vec<Finding>) {
        let usage = OnceCell::new();
        // A partial that nothing shows is never built, or gets its names from code.
        for page in site.checked_pages().filter(|page| !page.about.is_partial || !page.hosts.is_empty()) {
            let mut seen = FxHashSet::default();
            for found in &page.facts.body.names.free {
                let name = &page.text()[found.span];
                // One import mends every use of a component, but each brace needs its own escape.
                if (!found.is_component || seen.insert(name)) && !self.is_defined(site, page, name) {
                    findings.extend(if found.is_component {
                        component(site, page, found, &usage)
                    } else {
                        variable(site, page, found)
                    });
                }
            }
        }
    }
}

impl UndefinedName {
    fn is_defined(&self, site: &Site, page: &SitePage, name: &str) -> bool {
        let components = &site.layout().components;
        components.names.contains(name)
            || components.variables.is_some_and(|variables| variables.contains(&name))
            || GLOBALS.split(' ').any(|global| global == name)
            || self.allowed.iter().any(|allowed| allowed == name)
            || comes_from_other_file(site, page, name)
    }
}

/// Files that are pasted together share their names, and a page may hand a partial its components.
fn comes_from_other_file(site: &Site, page: &SitePage, name: &str) -> bool {
    let Some(id) = site.pages.id_of(&page.about.path) else { return false };
    let pastes = |host: &SitePage| {
        site.layout().pastes_imports || host.facts.body.imports.iter().any(|import| import.kind != ImportKind::Module)
    };
    let declares = |other: &SitePage| {
        !other.facts.body.is_parsed || other.facts.body.names.declared.iter().any(|known| known == name)
    };
    site.pages.with_hosts(id).into_iter().any(|host_id| {
        let host = site.pages.get(host_id);
        let is_handed = host_id != id
            && (host.text().contains("components={") || (pastes(host) && host.text().contains(&format!("{name}="))));
        is_handed
            || (pastes(host)
                && (declares(host) || site.pages.partials_of(host_id).any(|partial| declares(site.pages.get(partial)))))
    })
}

fn component<'a>(site: &'a Site, page: &SitePage, found: &Use, usage: &OnceCell<Usage<'a>>) -> Option<Finding> {
    let (name, components) = (&page.text()[found.span], &site.layout().components);
    let finding = page
        .finding(found.span, format!("the component {} is not defined", quoted(name)))
        .label("neither imported nor registered");
    let nearest = if components.is_complete {
        if let Some(import) = import_elsewhere(site, name) {
            return Some(add_import(finding, page, &import));
        }
        let known = components.names.iter().chain(&page.facts.body.names.declared).map(String::as_str);
        suggest::nearest(name, known).filter(|nearest| nearest.is_unique).map(|nearest| nearest.name)
    } else {
        Some(much_used_twin(name, usage.get_or_init(|| count_usage(site)))?)
    };
    Some(match nearest {
        Some(nearest) => {
            finding.help(suggest::did_you_mean(nearest)).edits(Safety::Unsafe, renames(page, name, nearest))
        }
        None => finding.help(format!(
            "import it, or write `\\<{name}` for plain text; if the site registers it, list it in this rule's `allowed`"
        )),
    })
}

fn count_usage(site: &Site) -> Usage<'_> {
    let mut usage = Usage::default();
    for page in site.pages.parsed() {
        let components = page.facts.body.names.free.iter().filter(|found| found.is_component);
        let names: FxHashSet<&str> = components.map(|found| &page.text()[found.span]).collect();
        names.into_iter().for_each(|name| *usage.entry(name).or_default() += 1);
    }
    usage
}

/// The much-used name that this rare one misses by a letter. Siblings such as `Tab` and `Tabs` differ at their ends.
fn much_used_twin<'a>(name: &str, usage: &Usage<'a>) -> Option<&'a str> {
    let is_twin = |other: &&str| {
        let differs_inside = other.get(..1) == name.get(..1) && other.chars().last() == name.chars().last();
        usage[other] >= MUCH_USED && differs_inside && strsim::osa_distance(other, name) == 1
    };
    let is_rare = name.len() >= 5 && usage.get(name) == Some(&1) && !name.contains(|c: char| c.is_ascii_digit());
    usage.keys().copied().filter(|_| is_rare).filter(is_twin).min()
}

fn renames(page: &SitePage, old: &str, new: &str) -> Vec<Edit> {
    let source = page.text();
    let openings = page.facts.body.names.free.iter().map(|found| found.span).filter(|span| source[*span] == *old);
    let closing = format!("</{old}>");
    let closings = source.match_indices(&closing).map(|(at, _)| Span::at(at + 2, old.len()));
    openings.chain(closings).map(|span| Edit::new(page.facts.file.place(span), new)).collect()
}

/// The statement with which other pages import a name, if it is the same from any folder.
fn import_elsewhere(site: &Site, name: &str) -> Option<String> {
    let mut imports = site
        .pages
        .parsed()
        .flat_map(|page| page.facts.body.names.imported.iter().map(move |imported| (page, imported)));
    imports.find_map(|(page, (index, imported))| {
        let module = &page.facts.body.imports.get(*index).filter(|_| imported.local == name)?.specifier;
        match imported.exported.as_str() {
            _ if path::is_dotted(module) => None,
            "default" => Some(format!("import {name} from '{module}';")),
            exported => (exported == name).then(|| format!("import {{ {name} }} from '{module}';")),
        }
    })
}

fn add_import(finding: Finding, page: &SitePage, import: &str) -> Finding {
    let newline = page.facts.file.newline();
    let (at, text) = match page.facts.frontmatter.block {
        Some(block) => (text::next_line(page.text(), block.end), format!("{newline}{import}{newline}")),
        None => (0, format!("{import}{newline}")),
    };
    let is_apart = page.text()[text::line_at(page.text(), at)].trim().is_empty();
    finding.help(format!("add `{import}`, as other pages do")).fix(
        Safety::Unsafe,
        Span::at(at, 0),
        if is_apart { text } else { text + newline },
    )
}

fn variable(site: &Site, page: &SitePage, found: &Use) -> Option<Finding> {
    let (source, name) = (page.text(), &page.text()[found.span]);
    // A bundler replaces such constants.
    let is_constant = name.starts_with("__");
    site.layout().components.variables.filter(|_| !is_constant)?;
    let finding = page
        .finding(found.span, format!("the name {} is not defined", quoted(name)))
        .label("braces hold JavaScript in MDX");
    let braces = Span::new(found.span.start.saturating_sub(1), found.span.end + 1);
    let is_text = source[braces].starts_with('{')
        && source[braces].ends_with('}')
        && !source[..braces.start].ends_with(['=', '{']);
    if !is_text {
        return Some(finding.help("import or export it, or put the text in quotes or backticks"));
    }
    let escaped = format!("\\{{{name}\\}}");
    Some(finding.help(format!("write `{escaped}` for plain text, or import or export it")).fix(
        Safety::Unsafe,
        braces,
        escaped,
    ))
}
