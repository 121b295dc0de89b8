//! What a link meant that is like no URL or id. None of these guesses leaves the language and version of its page.

use super::{repair, trailing_slash};
use crate::page::anchors::letters_and_digits;
use crate::site::suggest::Suggestion;
use crate::site::target::Target;
use crate::site::{SiteLink, SitePage};
use crate::{Safety, Site, text, url};

/// The whole new link.
pub fn for_anchor(site: &Site, link: SiteLink) -> Option<String> {
    let (parts, page) = (link.parts(), site.pages.get(link.resolution.target.page()?));
    if let Some(id) = as_in_other_language(site, page, &parts.fragment()).or_else(|| named_by_text(site, link, page)) {
        return Some([parts.origin, parts.path, parts.query, "#", &url::encode(id)].concat());
    }
    let other = only_other_page(site, link, page)?;
    let path = match parts.path {
        "" => repair::path_from_scratch(site, link, other.id),
        _ => trailing_slash::respell(site, link, &Target::Page(other.id)),
    };
    Some(parts.with_path(&path?))
}

/// The one page whose title is the link's text.
pub fn page_by_title(site: &Site, link: SiteLink) -> Option<Suggestion> {
    let (words, from) = (words_of(link)?, link.page?);
    // Such a URL names its version or language itself.
    let marks = site.suggester.edition_marks(link.parts().path);
    let is_in_edition = |page: &SitePage| {
        page.about.edition == from.about.edition
            && page.url().is_some_and(|url| marks.is_subset(&site.suggester.edition_marks(url)))
    };
    let has_title = |page: &&SitePage| {
        let title = page.facts.frontmatter.text("title").or(page.facts.body.first_heading.as_deref());
        title.is_some_and(|title| letters_and_digits(title) == words)
    };
    let mut titled = site.pages().filter(|page| page.id != from.id && is_in_edition(page)).filter(has_title);
    let page = titled.next().filter(|_| titled.next().is_none())?;
    let id = link.parts().fragment();
    let has_anchor = id.is_empty() || !site.ids.state(page.id, &id).is_reported();
    has_anchor.then_some(Suggestion { target: Target::Page(page.id), safety: Safety::Unsafe })
}

/// The letters and digits of an inline link's text.
fn words_of(link: SiteLink) -> Option<String> {
    let before = link.file.text()[..link.link.span.start].strip_suffix("](").filter(|_| !link.link.is_embed)?;
    let (_, text) = before.rsplit_once('[')?;
    Some(letters_and_digits(text)).filter(|words| !words.is_empty())
}

/// The one id that spells the link's text.
fn named_by_text<'a>(site: &'a Site, link: SiteLink, page: &SitePage) -> Option<&'a str> {
    let (words, ids) = (words_of(link)?, &site.ids.of(page.id).ids);
    let mut named = ids.keys().filter(|id| letters_and_digits(id) == words);
    let id = named.next().filter(|id| named.next().is_none() && !ids.contains_key(&format!("{id}-1")))?;
    Some(id)
}

/// The ids of a page's own headings in order, each with the number of its `#` marks.
fn outline<'a>(site: &'a Site, page: &SitePage) -> Vec<(usize, &'a str)> {
    let ids = site.ids.of(page.id).declared_in(page.id);
    let ranked = ids.into_iter().map(|(span, id)| {
        (page.text()[text::line_at(page.text(), span.start)].bytes().take_while(|byte| *byte == b'#').count(), id)
    });
    ranked.filter(|(rank, _)| *rank > 0).collect()
}

/// A translator keeps the original's anchor. Where both pages have the same outline, it names the same place.
fn as_in_other_language<'a>(site: &'a Site, page: &SitePage, id: &str) -> Option<&'a str> {
    let (layout, edition) = (site.layout(), &page.about.edition);
    let common = Some(layout.common_path(&page.about)).filter(|_| !edition.locale.is_empty())?;
    let is_original = |other: &&SitePage| {
        other.about.edition.locale.is_empty()
            && other.about.edition.version == edition.version
            && layout.common_path(&other.about) == common
    };
    let (original, own) = (outline(site, site.pages().find(is_original)?), outline(site, page));
    let has_same_ranks = original.iter().map(|(rank, _)| rank).eq(own.iter().map(|(rank, _)| rank));
    let position = original.iter().position(|(_, other)| *other == id).filter(|_| has_same_ranks)?;
    Some(own[position].1)
}

/// The one page of the same language and version that has the heading.
fn only_other_page<'a>(site: &'a Site, link: SiteLink, page: &SitePage) -> Option<&'a SitePage> {
    let id = link.parts().fragment();
    let is_candidate = |other: &&SitePage| {
        other.about.edition == page.about.edition
            && other.about.mount == page.about.mount
            && other.url().is_some()
            && !other.about.is_record()
    };
    let mut holders = site.pages().filter(is_candidate).filter(|other| site.ids.of(other.id).ids.contains_key(&*id));
    holders.next().filter(|_| holders.next().is_none())
}
