use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::packages;
use crate::data::js;
use crate::finding::Edit;
use crate::page::links::{Import, ImportKind};
use crate::proof::{self, Verdict};
use crate::site::framework::LostPart;
use crate::site::imports::{self, Imported};
use crate::site::target::Target;
use crate::site::{PageId, SitePage};
use crate::text::{alternatives, quoted};
use crate::{Finding, Rule, Severity, Site, Span, path, relocate, suggest};

pub fn rule() -> Rule {
    Rule::site("broken-import", Severity::Error, include_str!("broken_import.md"), check)
}

fn check(site: &Site, findings: &mut Vec<Finding>) {
    let (mut exports, mut packages) = (FxHashMap::default(), packages::Judge::new(site));
    for page in site.checked_pages() {
        findings.extend(unexported(site, page, &mut exports));
        for (import, imported) in site.pages.imports_of(page) {
            findings.extend(imported.file().and_then(|file| lost_part(site, page, import, file)));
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
                Imported::Unknown if import.kind == ImportKind::Module => findings.extend(packages.check(page, import)),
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
        let Some((import, imported)) = site.pages.imports_of(page).nth(*index).filter(|_| name.exported != "*") else {
            continue;
        };
        let contracts = &site.profile().contracts;
        let (exports, verdict) = match imported {
            Imported::File(file) if is_plain_script(import, file) => {
                (known.entry(file).or_insert_with(|| js::exports(&site.files, file)).as_ref(), Verdict::Proven)
            }
            Imported::Unknown => {
                (contracts.exports.get(&import.specifier), proof::judge(&contracts.newer_names, |()| true))
            }
            _ => continue,
        };
        let Some(exports) = exports.filter(|exports| !exports.contains(&name.exported)) else { continue };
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
        findings.push(page.finding(name.span, message).label("not exported").help(help).judged(verdict));
    }
    findings
}

fn is_plain_script(import: &Import, file: &str) -> bool {
    let has_loader = imports::path_in(&import.specifier).1 != import.specifier;
    !has_loader && path::is_script(file) && !file.ends_with(".d.ts")
}

/// For an include of `file#part`.
fn lost_part(site: &Site, page: &SitePage, import: &Import, file: &str) -> Option<Finding> {
    let rest = page.text().get(import.span.end..)?.strip_prefix('#').filter(|_| import.kind != ImportKind::Module)?;
    let name = rest.split(|c: char| !c.is_alphanumeric() && !matches!(c, '-' | '_')).next()?;
    // The end of a comment may follow without a space.
    let name = Some(if rest[name.len()..].starts_with('>') { name.trim_end_matches('-') } else { name })
        .filter(|name| !name.is_empty())?;
    let loss = site.framework().lacks_part(&site.pages, &*site.files.read(file).ok()?, name)?;
    let finding = page.finding(
        Span::at(import.span.end + 1, name.len()),
        format!("{} has no part {}", quoted(&import.specifier), quoted(name)),
    );
    let finding = finding.help("name a region or a section that the file has");
    Some(match loss {
        LostPart::StopsBuild => finding.label("the build stops here"),
        LostPart::ShowsWholeFile => finding.label("the whole file is shown").warning(),
    })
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
