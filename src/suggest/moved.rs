//! Which of the pages that have a missing page's name is that page, in a new place.

use super::squashed;
use crate::path;

/// Names that any section may have a page of.
const COMMON_NAMES: [&str; 24] = [
    "about",
    "api",
    "changelog",
    "config",
    "configuration",
    "examples",
    "faq",
    "gettingstarted",
    "guide",
    "guides",
    "index",
    "install",
    "installation",
    "intro",
    "introduction",
    "migration",
    "options",
    "overview",
    "quickstart",
    "readme",
    "reference",
    "setup",
    "troubleshooting",
    "usage",
];

/// The namesake that keeps the most of `sought`'s folders, unless that is too little to tell.
pub fn moved<'a>(sought: &str, namesakes: &[&'a str]) -> Option<&'a str> {
    let wanted = folders(sought);
    let kept = |other: &str| {
        let found = folders(other);
        wanted.iter().filter(|folder| found.contains(folder)).count()
    };
    let most = namesakes.iter().map(|other| kept(other)).max()?;
    let mut likeliest = namesakes.iter().copied().filter(|other| kept(other) == most);
    let best = likeliest.next().filter(|_| likeliest.next().is_none())?;
    // A name that several pages have, or could have, means little without its folder.
    let is_telling = namesakes.len() == 1 && !COMMON_NAMES.contains(&squashed(path::stem(sought)).as_str());
    let keeps_folder = wanted.last().is_none_or(|own| folders(best).contains(own));
    (is_telling || keeps_folder).then_some(best)
}

fn folders(file: &str) -> Vec<String> {
    path::parent(file).split('/').map(squashed).filter(|folder| !folder.is_empty()).collect()
}
