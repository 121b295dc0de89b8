//! URLs and anchors for the link that is being typed.

use std::sync::LazyLock;

use lsp_types::{CompletionItem, CompletionItemKind, CompletionList, CompletionTextEdit, Position, TextEdit};
use rayon::prelude::*;
use regex::Regex;

use super::server::Document;
use crate::page::links::{Form, Link};
use crate::site::respell::respell;
use crate::site::{PageId, Site, SitePage, target};
use crate::text::{self, Span};
use crate::{path, url};

/// Something to link to.
#[derive(Clone)]
pub struct Target {
    spelling: String,
    title: Option<String>,
    kind: CompletionItemKind,
}

pub fn at(document: &Document, position: Position) -> Option<CompletionList> {
    let (site, id) = document.workspace.page(&document.name)?;
    let (page, cursor) = (site.pages.get(id), document.offset(position));
    let link = typed_link(page.text(), cursor)?;
    let parts = Some(url::Parts::of(&link.url)).filter(|parts| site.profile().may_be_internal(*parts))?;
    let (start, targets) = match parts.hash {
        "" if !parts.origin.is_empty() || !parts.query.is_empty() => return None,
        "" if link.is_embed => (link.span.start, files(site, page, &link)),
        "" => (link.span.start, pages(site, page, &link)),
        hash => {
            let target = site.resolver().resolve(&link, &document.name, Some(page)).target.page()?;
            // A half-typed tag leaves the page without a tree, and so without anchors.
            let remembered = document.workspace.last_anchors.as_ref().filter(|(name, _)| {
                *name == site.pages.get(target).about.path && !site.pages.get(target).facts.body.is_parsed
            });
            (cursor - hash.len() + 1, remembered.map_or_else(|| anchors(site, target), |(_, known)| known.clone()))
        }
    };
    let replaced = page.facts.file.place(Span::new(start, end_of_part(page.text(), cursor)));
    let range = document.client.range(&document.workspace.disk, &replaced);
    let item = |(index, target): (usize, Target)| CompletionItem {
        text_edit: Some(CompletionTextEdit::Edit(TextEdit::new(range, target.spelling.clone()))),
        label: target.spelling,
        detail: target.title,
        kind: Some(target.kind),
        sort_text: Some(format!("{index:06}")),
        ..CompletionItem::default()
    };
    // What is typed next may change how a path is spelled.
    let is_incomplete = parts.hash.is_empty();
    Some(CompletionList { is_incomplete, items: targets.into_iter().enumerate().map(item).collect() })
}

/// The link's URL up to the cursor. It is read from the line, since a half-typed link is in no tree.
fn typed_link(source: &str, cursor: usize) -> Option<Link> {
    static OPEN_LINK: LazyLock<Regex> = LazyLock::new(|| {
        let pattern = r#"(?x)(?:
            (?<image>!\[[^\[\]]*)? \]\( \s* <? (?<inline>(?:[^\s<>()]|\([^\s()]*\))*)
            | ^[\s>]* \[[^\]^][^\]]*\]: \s* <? (?<definition>[^\s<>]*)
            | \b(?:href|to|(?<embed>src|poster)) = \{? ["'] (?<attribute>[^\s"']*)
        )$"#;
        Regex::new(pattern).expect("a valid pattern")
    });
    let before = &source[Span::new(text::line_at(source, cursor).start, cursor)];
    let groups = OPEN_LINK.captures(before)?;
    // A component's prop is the usual case, and frameworks treat it as they treat their own links.
    let in_tag = if before.rsplit('<').next()?.starts_with("a ") { Form::Attribute } else { Form::Prop(u32::MAX) };
    let forms = [("inline", Form::Inline), ("definition", Form::Definition), ("attribute", in_tag)];
    let (typed, form) = forms.into_iter().find_map(|(name, form)| Some((groups.name(name)?.as_str(), form)))?;
    let is_embed = groups.name("image").or(groups.name("embed")).is_some();
    Some(Link { url: typed.into(), span: Span::new(cursor - typed.len(), cursor), form, is_embed })
}

/// Where the path or anchor at the cursor ends. In a link that is not closed, what follows is prose.
fn end_of_part(source: &str, cursor: usize) -> usize {
    let rest = &source[Span::new(cursor, source.len())];
    let end = rest.find(|c: char| c.is_whitespace() || "()<>[]\"'#?".contains(c));
    cursor + end.filter(|&end| rest[end..].starts_with([')', '>', '"', '\'', '#', '?'])).unwrap_or(0)
}

/// In the order of the page.
pub fn anchors(site: &Site, page: PageId) -> Vec<Target> {
    let mut ids: Vec<_> = site.ids.of(page).ids.iter().filter(|(id, _)| !id.is_empty()).collect();
    ids.sort_by_key(|(id, (owner, span))| (*owner != page, *owner, *span, *id));
    let target = |(id, (owner, span)): (&String, &(PageId, Span))| Target {
        spelling: url::encode(id),
        title: site.pages.get(*owner).text()[*span].lines().next().map(str::to_owned),
        kind: CompletionItemKind::REFERENCE,
    };
    ids.into_iter().map(target).collect()
}

fn folder_part(typed: &str) -> &str {
    &typed[..typed.rfind('/').map_or(0, |at| at + 1)]
}

fn pages(site: &Site, page: &SitePage, typed: &Link) -> Vec<Target> {
    let model = Link { url: model(site, page, &typed.url).into(), ..typed.clone() };
    let target = |id: PageId| {
        let other = Some(site.pages.get(id)).filter(|other| other.url().is_some())?;
        let spelling = respell(site.resolver(), &model, &page.about.path, Some(page), &target::Target::Page(id))?;
        let title = other.title().map(str::to_owned);
        let is_offered = spelling.starts_with(folder_part(&typed.url));
        let is_foreign = other.about.edition != page.about.edition;
        is_offered.then_some((is_foreign, Target { spelling, title, kind: CompletionItemKind::FILE }))
    };
    let mut targets: Vec<_> = site.pages.ids().collect::<Vec<_>>().into_par_iter().filter_map(target).collect();
    targets
        .sort_by(|(a_is_foreign, a), (b_is_foreign, b)| (a_is_foreign, &a.spelling).cmp(&(b_is_foreign, &b.spelling)));
    targets.into_iter().map(|(_, target)| target).collect()
}

/// A made-up URL that starts like the typed one, and ends like the links that the page or the site already has.
fn model(site: &Site, page: &SitePage, typed: &str) -> String {
    let working = site.links.of(page).chain(site.links.all()).filter(|link| {
        link.page.is_some()
            && link.parts().origin.is_empty()
            && matches!(link.resolution.target, target::Target::Page(_))
    });
    let is_alike =
        |known: &&str| known.len() > 1 && (typed.is_empty() || known.starts_with('/') == typed.starts_with('/'));
    let usual = match typed.starts_with('/')
        || (typed.is_empty() && !site.layout().mounts.get(page.about.mount).is_some_and(|mount| mount.is_read_in_place))
    {
        true => "/page",
        false => "page.md",
    };
    let example = working.map(|link| link.parts().path).find(is_alike).unwrap_or(usual);
    let slash = if example.ends_with('/') { "/" } else { "" };
    let ending = if path::is_markdown(example) { ".md" } else { slash };
    match typed {
        "" => example.to_owned(),
        "." | ".." => format!("./page{ending}"),
        _ => format!("{}page{ending}", folder_part(typed)),
    }
}

/// What lies in the typed folder: beside the page, or for an absolute path in the public folders.
fn files(site: &Site, page: &SitePage, typed: &Link) -> Vec<Target> {
    let (written, layout) = (folder_part(&typed.url), site.layout());
    let decoded = url::decode(written);
    let inside = url::below(&decoded, &layout.base).unwrap_or(&decoded);
    let folders: Vec<String> = match written.starts_with('/') {
        true => layout.public.iter().map(|public| path::join(public, inside)).collect(),
        false => vec![path::join(path::parent(&page.about.path), &decoded)],
    };
    let mut targets = Vec::new();
    for folder in &folders {
        for name in site.files.names(folder).iter().filter(|name| !name.starts_with('.') && !path::is_markdown(name)) {
            let (ending, kind) = match site.files.is_folder(&path::join(folder, name)) {
                true => ("/", CompletionItemKind::FOLDER),
                false => ("", CompletionItemKind::FILE),
            };
            targets.push(Target { spelling: format!("{written}{}{ending}", url::encode(name)), title: None, kind });
        }
    }
    targets
}
