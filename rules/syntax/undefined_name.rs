use std::cell::OnceCell;

use rustc_hash::{FxHashMap, FxHashSet};
use schemars::JsonSchema;
use serde::Deserialize;

use crate::finding::Edit;
use crate::page::links::ImportKind;
use crate::page::names::Use;
use crate::parse::ImportedName;
use crate::proof::{self, Opening, Reason, Verdict};
use crate::site::components::NameScope;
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

impl SiteRule for UndefinedName {
    fn check(&self, site: &Site, findings: &mut Vec<Finding>) {
        let mut verdicts: FxHashMap<(&str, bool), Verdict> = FxHashMap::default();
        let imports = OnceCell::new();
        // A partial that nothing shows is never built, or gets its names from code.
        for page in site.checked_pages().filter(|page| !page.about.is_partial || !page.hosts.is_empty()) {
            let mut seen = FxHashSet::default();
            for found in &page.facts.body.names.free {
                let name = &page.text()[found.span];
                if is_only_in_browser(site, page, found) && !self.allowed.iter().any(|allowed| allowed == name) {
                    let finding =
                        page.finding(found.span, format!("there is no {} while the site is built", quoted(name)));
                    findings.push(
                        finding
                            .label("the build stops here")
                            .help("read it in a component that runs only in the browser"),
                    );
                    continue;
                }
                // One import mends every use of a component, but each brace needs its own escape.
                if (found.is_component && !seen.insert(name)) || self.is_defined(site, page, name) {
                    continue;
                }
                let import = || imports.get_or_init(|| imports_by_name(site)).get(name);
                let verdict = if site.layout().is_beside_site(&page.about) {
                    Opening::makes((), Reason::without_setting("names in pages outside the site")).verdict()
                } else {
                    verdicts
                        .entry((name, found.is_component))
                        .or_insert_with(|| judge(site, name, found, &|| import().is_some()))
                        .clone()
                };
                let finding = if found.is_component {
                    component(site, page, found, import().and_then(Option::as_deref))
                } else {
                    variable(page, found)
                };
                findings.push(finding.group(name).judged(verdict));
            }
        }
    }
}

/// A partial may be shown only in the browser.
fn is_only_in_browser(site: &Site, page: &SitePage, found: &Use) -> bool {
    let name = &page.text()[found.span];
    matches!(name, "window" | "document" | "localStorage")
        && site.layout().components.lacks_browser
        && !found.is_deferred
        && page.url().is_some()
}

fn judge(site: &Site, name: &str, found: &Use, is_imported_elsewhere: &dyn Fn() -> bool) -> Verdict {
    proof::judge(&site.layout().components.openings, |scope| match scope {
        NameScope::Components => found.is_component,
        NameScope::OwnComponents => found.is_component && !is_imported_elsewhere() && site.ids.code.has_component(name),
        NameScope::Variables => !found.is_component,
    })
}

impl UndefinedName {
    fn is_defined(&self, site: &Site, page: &SitePage, name: &str) -> bool {
        let components = &site.layout().components;
        components.names.contains(name)
            || components.variables.contains(&name)
// A bundler replaces such constants.
|| name.starts_with("__")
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

/// `import` is the statement with which other pages get it.
fn component(site: &Site, page: &SitePage, found: &Use, import: Option<&str>) -> Finding {
    let name = &page.text()[found.span];
    let finding = page
        .finding(found.span, format!("the component {} is not defined", quoted(name)))
        .label("neither imported nor registered");
    if let Some(import) = import {
        return add_import(finding, page, import);
    }
    let known = site.layout().components.names.iter().chain(&page.facts.body.names.declared).map(String::as_str);
    match suggest::nearest(name, known).filter(|nearest| nearest.is_unique) {
        Some(nearest) => finding.help(nearest.question()).edits(Safety::Unsafe, renames(page, name, nearest.name)),
        None => finding.help(format!(
            "import it, or write `\\<{name}` for plain text; if the site registers it, list it in this rule's `allowed`"
        )),
    }
}

fn renames(page: &SitePage, old: &str, new: &str) -> Vec<Edit> {
    let source = page.text();
    let openings = page.facts.body.names.free.iter().map(|found| found.span).filter(|span| source[*span] == *old);
    let closing = format!("</{old}>");
    let closings = source.match_indices(&closing).map(|(at, _)| Span::at(at + 2, old.len()));
    openings.chain(closings).map(|span| Edit::new(page.facts.file.place(span), new)).collect()
}

/// Each name that pages import, with a statement for it if one is the same from any folder.
fn imports_by_name(site: &Site) -> FxHashMap<&str, Option<String>> {
    let mut imports: FxHashMap<&str, Option<String>> = FxHashMap::default();
    for page in site.pages.parsed() {
        for (index, ImportedName { local: name, exported, .. }) in &page.facts.body.names.imported {
            let known = imports.entry(name).or_default();
            let module = page.facts.body.imports.get(*index).map(|import| &import.specifier);
            match module.filter(|module| known.is_none() && !path::is_dotted(module)) {
                Some(module) if exported == "default" => *known = Some(format!("import {name} from '{module}';")),
                Some(module) if exported == name => *known = Some(format!("import {{ {name} }} from '{module}';")),
                _ => {}
            }
        }
    }
    imports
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

fn variable(page: &SitePage, found: &Use) -> Finding {
    let (source, name) = (page.text(), &page.text()[found.span]);
    let finding = page
        .finding(found.span, format!("the name {} is not defined", quoted(name)))
        .label("braces hold JavaScript in MDX");
    let braces = Span::new(found.span.start.saturating_sub(1), found.span.end + 1);
    let is_text = source[braces].starts_with('{')
        && source[braces].ends_with('}')
        && !source[..braces.start].ends_with(['=', '{']);
    if !is_text {
        return finding.help("import or export it, or put the text in quotes or backticks");
    }
    let escaped = format!("\\{{{name}\\}}");
    finding.help(format!("write `{escaped}` for plain text, or import or export it")).fix(
        Safety::Unsafe,
        braces,
        escaped,
    )
}
