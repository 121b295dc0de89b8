//! The links to a page or a heading, and renaming a heading along with them.

use std::sync::Arc;

use lsp_types::{Location, Position, Range, WorkspaceEdit};

use super::server::Document;
use crate::finding::{Edit, apply_edits};
use crate::site::nav::NavTarget;
use crate::site::{PageId, Site, SiteLink, SitePage};
use crate::source::Overlay;
use crate::text::{self, Place, Span};
use crate::url;

/// The links to the heading under the cursor. Anywhere else in a page, the links and entries for that page.
pub fn references(document: &Document, position: Position) -> Option<Vec<Location>> {
    let (site, page) = document.workspace.page(&document.name)?;
    let line = text::line_at(site.pages.get(page).text(), document.offset(position));
    let mut places = Vec::new();
    if title_in(site.pages.get(page), line).is_some() {
        for host in site.pages.with_hosts(page) {
            let on_line = site
                .ids
                .of(host)
                .declared_in(page)
                .into_iter()
                .filter(|(span, _)| line.covers(Span::at(span.start, 0)));
            places.extend(on_line.flat_map(|(_, id)| links_to(site, host, id)).map(|link| link.place()));
        }
    } else {
        let is_inward = |link: &SiteLink| link.resolution.target.page() == Some(page) && !link.parts().path.is_empty();
        places.extend(site.links.all().filter(is_inward).map(|link| link.place()));
        let entries = site.navigation.lists.iter().flat_map(|list| &list.entries);
        places.extend(entries.filter(|entry| entry.target == NavTarget::Page(page)).map(|entry| entry.place.clone()));
    }
    Some(places.iter().filter_map(|place| document.client.location(&document.workspace.disk, place)).collect())
}

pub fn renamable(document: &Document, position: Position) -> Option<Range> {
    Some(document.client.range(&document.workspace.disk, &title_at(document, position)?))
}

pub fn rename(document: &Document, position: Position, title: &str) -> Option<WorkspaceEdit> {
    let title = Some(title.trim()).filter(|title| !title.is_empty() && !title.contains(['\n', '\r']))?;
    let (workspace, edit) = (document.workspace, Edit::new(title_at(document, position)?, title));
    let (site, page) = workspace.page(&document.name)?;
    // Only the framework can tell the new id, and whether it renumbers others.
    let (mut overlay, mut cache) = (Overlay::new(workspace.source()), workspace.cache.clone());
    overlay.write(&document.name, apply_edits(edit.place.file.text(), [&edit].into_iter()).as_bytes());
    cache.forget(&document.name);
    let sites = workspace.project.as_ref()?.index(Arc::new(overlay), &mut cache).ok()?;
    let (after, page_after) = sites.iter().find_map(|site| Some((site, site.pages.id_of(&document.name)?)))?;
    let mut edits = vec![edit];
    for host in site.pages.with_hosts(page) {
        let host_after = after.pages.id_of(&site.pages.get(host).about.path)?;
        let (old, new) = (site.ids.of(host).declared_in(page), after.ids.of(host_after).declared_in(page_after));
        if old.len() != new.len() {
            return None;
        }
        for ((_, old), (_, new)) in old.into_iter().zip(new).filter(|((_, old), (_, new))| old != new) {
            edits.extend(links_to(site, host, old).filter_map(|link| with_id(link, new)));
        }
    }
    // A link in the heading itself goes with its old text.
    let title = edits[0].place.clone();
    edits.retain(|edit| {
        edit.place.path() != title.path() || edit.place.span == title.span || !title.span.covers(edit.place.span)
    });
    document.client.workspace_edit(&workspace.disk, &edits)
}

fn title_at(document: &Document, position: Position) -> Option<Place> {
    let (site, id) = document.workspace.page(&document.name)?;
    let page = site.pages.get(id);
    let line = text::line_at(page.text(), document.offset(position));
    // A comment in a shell sample starts as a heading does, but has no id.
    let has_id = site.ids.of(id).declared_in(id).iter().any(|(span, _)| line.covers(Span::at(span.start, 0)));
    Some(page.facts.file.place(title_in(page, line).filter(|_| has_id)?))
}

/// The words of a heading's line, without its marks and any id of its own.
fn title_in(page: &SitePage, line: Span) -> Option<Span> {
    let rest = page.text()[line].trim_start().strip_prefix('#')?.trim_start_matches('#').strip_prefix([' ', '\t'])?;
    let end = ["\\{#", "{#", "[#", "{/*", "{%"].iter().filter_map(|sign| rest.find(sign)).min().unwrap_or(rest.len());
    Some(text::trimmed(page.text(), Span::at(line.end - rest.len(), end)))
}

fn links_to<'a>(site: &'a Site, page: PageId, id: &'a str) -> impl Iterator<Item = SiteLink<'a>> {
    site.links.all().filter(move |link| link.resolution.target.page() == Some(page) && link.parts().fragment() == id)
}

fn with_id(link: SiteLink, id: &str) -> Option<Edit> {
    let hash = link.link.span.start + link.place().text().find('#')?;
    Some(Edit::new(link.file.place(Span::new(hash + 1, link.link.span.end)), url::encode(id)))
}
