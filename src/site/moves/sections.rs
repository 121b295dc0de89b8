//! The headings that a change took from a page, and those that now stand over their text.

use rustc_hash::FxHashMap;

use super::likeness::{self, Text};
use crate::site::ids::Ids;
use crate::site::pages::{PageId, SitePage};
use crate::text;

/// A page and one of its ids.
pub type Heading = (PageId, String);

/// One page in the two states. A side is `None` if the page was added or removed.
pub type Versions<'a> = (Option<&'a SitePage>, Option<&'a SitePage>);

pub fn pair(before: &Ids, now: &Ids, changed: &[Versions]) -> FxHashMap<Heading, Heading> {
    let (mut vanished, mut appeared) = (Vec::new(), Vec::new());
    for &(old, new) in changed {
        let home = new.or(old).map_or("", |page| &page.about.path);
        let (old_ids, new_ids) = (old.map(|page| before.of(page.id)), new.map(|page| now.of(page.id)));
        if let Some(page) = old {
            vanished.extend(sections(before, page, home, |id| new_ids.is_none_or(|set| !set.ids.contains_key(id))));
        }
        if let Some(page) = new {
            appeared.extend(sections(now, page, home, |id| old_ids.is_none_or(|set| !set.ids.contains_key(id))));
        }
    }
    let ((from, old), (to, new)): ((Vec<_>, Vec<_>), (Vec<_>, Vec<_>)) =
        (vanished.into_iter().unzip(), appeared.into_iter().unzip());
    likeness::pairs(&old, &new).into_iter().map(|(a, b)| (from[a].clone(), to[b].clone())).collect()
}

/// The text under each wanted heading, down to the next of its rank and without the headings inside it.
fn sections<'a>(
    ids: &'a Ids,
    page: &'a SitePage,
    home: &'a str,
    is_wanted: impl Fn(&str) -> bool,
) -> Vec<(Heading, Text<'a>)> {
    let source = page.text();
    let own = ids.of(page.id).declared_in(page.id);
    let lines = own.into_iter().map(|(span, id)| (text::line_at(source, span.start), id));
    let headings: Vec<_> = lines.filter(|(line, _)| !marks(&source[*line]).is_empty()).collect();
    let mut found = Vec::new();
    for (index, &(line, id)) in headings.iter().enumerate().filter(|(_, (_, id))| is_wanted(id)) {
        let rank = marks(&source[line]);
        let mut later = headings[index..].iter().map(|(other, _)| *other).filter(|other| *other != line);
        let end =
            later.find(|other| marks(&source[*other]).len() <= rank.len()).map_or(source.len(), |next| next.start);
        let body = source[line.end..end].lines().filter(|line| marks(line).is_empty());
        found.push(((page.id, id.to_owned()), Text::new(super::kind_of(page), body, vec![home, id, rank])));
    }
    found
}

/// The `##` that a heading's line starts with.
fn marks(line: &str) -> &str {
    let line = line.trim_start();
    &line[..line.len() - line.trim_start_matches('#').len()]
}
