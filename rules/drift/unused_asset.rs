use std::collections::BTreeSet;

use super::mentions::Mentions;
use crate::text::{SourceFile, quoted};
use crate::{Finding, Rule, Severity, Site, path};

pub fn rule() -> Rule {
    Rule::site("unused-asset", Severity::Warning, include_str!("unused_asset.md"), check).opt_in()
}

/// Browsers, hosts and frameworks ask for files by such names, and other sites link to a logo.
const WELL_KNOWN: [&str; 11] =
    ["favicon", "apple-", "android-", "mstile", "safari-", "icon", "logo", "opengraph", "twitter", "og-", "og."];
/// What a theme or a screen adds to a name.
const VARIANTS: [&str; 5] = ["dark", "light", "2x", "3x", "mobile"];

fn check(site: &Site, findings: &mut Vec<Finding>) {
    if !site.checks_all_files() {
        return;
    }
    let own = site.layout().folders().into_iter().flat_map(|folder| site.files.walk(&folder));
    let assets: BTreeSet<String> = own.filter(|file| path::is_media(file) && !is_well_known(file)).collect();
    let roots = [site.layout().folders(), site.layout().public.clone()].concat();
    let stems = assets.iter().map(|asset| stem_of(asset)).collect();
    let folders = assets.iter().flat_map(|asset| folders_of(asset, &roots)).collect();
    let mentions = Mentions::find(&site.files, &stems, &folders);
    for asset in &assets {
        if !mentions.has_stem(&stem_of(asset)) && !folders_of(asset, &roots).any(|folder| mentions.leaves_open(folder))
        {
            let message = format!("nothing in the repository names {}", quoted(path::name(asset)));
            let finding = Finding::new(SourceFile::new(asset, "").top(), message);
            findings.push(finding.help("delete it, unless something outside the repository links to it"));
        }
    }
}

fn is_well_known(file: &str) -> bool {
    let name = path::name(file).to_ascii_lowercase();
    WELL_KNOWN.iter().any(|start| name.starts_with(start))
}

/// The names of the folders that hold an asset, up to a root of the site. The first counts even if it is that root.
fn folders_of<'a>(asset: &'a str, roots: &'a [String]) -> impl Iterator<Item = &'a str> {
    let above = path::ancestors(path::parent(asset)).take_while(|folder| !roots.iter().any(|root| root == folder));
    let own = Some(path::parent(asset));
    own.into_iter().chain(above.skip(1)).map(path::name)
}

/// The letters and digits that any use of an asset has to spell.
fn stem_of(asset: &str) -> String {
    // A link may escape any other character, and code may count out the number at the end.
    let parts = path::stem(asset).split(|c: char| !c.is_ascii_alphanumeric() && !"-_.".contains(c));
    let longest = parts.max_by_key(|part| part.len()).unwrap_or_default().to_ascii_lowercase();
    let mut stem = longest.replace(['-', '_', '.'], "");
    while let Some(length) = VARIANTS.iter().find_map(|variant| stem.strip_suffix(variant)).map(str::len) {
        stem.truncate(length);
    }
    stem.trim_end_matches(|c: char| c.is_ascii_digit()).to_owned()
}
