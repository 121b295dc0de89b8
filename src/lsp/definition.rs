//! Goes to what a link, an import or a navigation entry names.

use lsp_types::{Location, Position};

use super::server::Document;
use crate::site::nav::NavTarget;
use crate::site::target::Target;
use crate::site::{PageId, Site, SiteLink};
use crate::text::{self, Place, SourceFile, Span};
use crate::url;

pub fn at(document: &Document, position: Position) -> Option<Location> {
    let cursor = Span::at(document.offset(position), 0);
    let place = document.workspace.sites().find_map(|site| target(site, &document.name, cursor))?;
    document.client.location(&document.workspace.disk, &place)
}

fn target(site: &Site, name: &str, cursor: Span) -> Option<Place> {
    let Some(page) = site.pages.find(name) else { return in_navigation(site, name, cursor) };
    let link = site.links.of(page).find(|link| link.link.span.covers(cursor));
    if let Some(link) = link.or_else(|| site.links.of(page).find(|link| is_on_text(link, cursor))) {
        return follow(site, link);
    }
    let mut imports = site.pages.imports_of(page);
    imports.find(|(import, _)| import.span.covers(cursor))?.1.file().map(start_of)
}

fn in_navigation(site: &Site, name: &str, cursor: Span) -> Option<Place> {
    let is_here = |place: &Place| place.path() == name && place.span.covers(cursor);
    if let Some(link) = site.links.in_navigation().find(|link| is_here(&link.place())) {
        return follow(site, link);
    }
    match site.navigation.lists.iter().flat_map(|list| &list.entries).find(|entry| is_here(&entry.place))?.target {
        NavTarget::Page(page) => Some(start_of(&site.pages.get(page).about.path)),
        _ => None,
    }
}

/// Whether the cursor is in the `[text](` before a link's URL.
fn is_on_text(link: &SiteLink, cursor: Span) -> bool {
    let (source, url) = (link.file.text(), link.link.span.start);
    if url < cursor.start || text::line_at(source, cursor.start).end < url {
        return false;
    }
    let line = text::line_at(source, url).start;
    let opening = source[Span::new(line, url)].strip_suffix("](").and_then(|before| before.rfind('['));
    opening.is_some_and(|opening| line + opening <= cursor.start)
}

fn follow(site: &Site, link: SiteLink) -> Option<Place> {
    let target = &link.resolution.target;
    let fragment = match target {
        Target::File(file) => return site.files.is_file(file).then(|| start_of(file)),
        Target::Redirected(redirected) if redirected.url.contains('#') => url::Parts::of(&redirected.url).fragment(),
        _ => link.parts().fragment(),
    };
    let page = target.page()?;
    Some(heading(site, page, &fragment).unwrap_or_else(|| start_of(&site.pages.get(page).about.path)))
}

/// It may stand in a partial that the page shows.
fn heading(site: &Site, page: PageId, fragment: &str) -> Option<Place> {
    let spellings = std::iter::once(fragment.to_owned()).chain(site.framework().anchor_spellings(
        &site.pages,
        site.pages.get(page),
        fragment,
    ));
    let (owner, span) = spellings.filter(|id| !id.is_empty()).find_map(|id| site.ids.of(page).ids.get(&id).copied())?;
    Some(site.pages.get(owner).facts.file.place(span))
}

fn start_of(file: &str) -> Place {
    SourceFile::new(file, "").top()
}
