use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::data::js;
use crate::finding::Edit;
use crate::page::links::Import;
use crate::site::imports::{self, Imported};
use crate::site::target::Target;
use crate::site::{PageId, SitePage};
use crate::text::{alternatives, quoted};
use crate::{Finding, Rule, Severity, Site, path, relocate, suggest};

pub fn rule() -> Rule {
    Rule::site("broken-import", Severity::Error, include_str!("broken_import.md"), check)
}

fn check(site: &Site, findings: &mut Vec<Finding>) {
    let mut exports = FxHashMap::default();
    for page in site.checked_pages() {
        findings.extend(unexported(site, page, &mut exports));
        for (import, imported) in site.pages.imports_of(page) {
            match imported {
                Imported::Missing(sought, verdict) => {
                    let finding = missing(site, page, import, sought).group("").judged(verdict.clone());
                    findings.push(follow_move(site, page, import, finding));
                }
                Imported::Markdown(file)
                    if !import.used_at.is_empty() && !page.hosts.is_empty() && closes_cycle(site, page, file) =>
                {
                    let finding =
                        page.finding(import.span, format!("{} leads back to this file", quoted(&import.specifier)));
                    findings.push(
                        finding
                            .label("would be shown inside itself for ever")
                            .help("move the shared text to a third file"),
                    );
                }
                _ => {}
            }
        }
    }
}

/// The names that a page uses and that their scripts do not export. `known` keeps each script's exports.
fn unexported<'a>(
    site: &Site,
    page: &'a SitePage,
    known: &mut FxHashMap<&'a str, Option<BTreeSet<String>>>,
) -> Vec<Finding> {
    let mut findings = Vec::new();
    // Where imports are pasted in, no bundler matches names with exports.
    for (index, name) in page.facts.body.names.imported.iter().filter(|_| !site.layout().pastes_imports) {
        let Some((import, Imported::File(file))) = site.pages.imports_of(page).nth(*index) else {
            continue;
        };
        let has_loader = imports::path_in(&import.specifier).1 != import.specifier;
        if has_loader || !path::is_script(file) || file.ends_with(".d.ts") || name.exported == "*" {
            continue;
        }
        let exports = known.entry(file).or_insert_with(|| js::exports(&site.files, file));
        let Some(exports) = exports.as_ref().filter(|exports| !exports.contains(&name.exported)) else { continue };
        let help = if name.exported == "default" {
            format!("import {} in braces, or give the file a default export", alternatives(exports.iter().take(5)))
        } else if let Some(nearest) = suggest::nearest(&name.exported, exports.iter().map(String::as_str)) {
            nearest.question()
        } else if exports.contains("default") {
            format!("write `import {} from …` for its default export", name.local)
        } else {
            format!("it exports {}", alternatives(exports.iter().take(5)))
        };
        let message = format!("{} does not export {}", quoted(&import.specifier), quoted(&name.exported));
        findings.push(page.finding(name.span, message).label("not exported").help(help));
    }
    findings
}

fn missing(site: &Site, page: &SitePage, import: &Import, sought: &str) -> Finding {
    let written = imports::path_in(&import.specifier).1;
    let finding = page.finding(import.span, format!("no file at {}", quoted(written))).label("not found");
    let nearest = site.suggester.nearest_file("", sought).and_then(|suggestion| match suggestion.target {
        Target::File(file) => Some(file),
        target => Some(site.pages.get(target.page()?).about.path.clone()),
    });
    match nearest.filter(|file| path::parent(file) == path::parent(sought)) {
        Some(file) => finding.help(suggest::did_you_mean(&format!("{}/{}", path::parent(written), path::name(&file)))),
        None => {
            finding.help(format!("mend the path, or add {}", quoted(&path::relative(&site.layout().folder, sought))))
        }
    }
}

fn follow_move(site: &Site, page: &SitePage, import: &Import, finding: Finding) -> Finding {
    let Some((file, cause)) = site.moves().and_then(|moves| moves.of_import(page, import)) else { return finding };
    let Some(new) = relocate::import::respell(site.pages.importer(), import, &page.about.path, &file) else {
        return finding;
    };
    let (span, written) = relocate::import::written(import);
    let edit = (page.text()[span] == *written).then(|| Edit::new(page.facts.file.place(span), &new));
    finding.following_move(&cause, &new, edit)
}

/// A cycle is reported once, in the first of its files.
fn closes_cycle(site: &Site, page: &SitePage, imported: &str) -> bool {
    let Some((own, first)) = site.pages.id_of(&page.about.path).zip(site.pages.id_of(imported)) else { return false };
    let (mut pending, mut seen) = (vec![first], rustc_hash::FxHashSet::<PageId>::default());
    while let Some(current) = pending.pop() {
        if current == own {
            return true;
        }
        if current > own && seen.insert(current) {
            let shown = site.pages.imports_of(site.pages.get(current)).filter(|(import, _)| !import.used_at.is_empty());
            pending.extend(shown.filter_map(|(_, imported)| site.pages.id_of(imported.markdown()?)));
        }
    }
    false
}
