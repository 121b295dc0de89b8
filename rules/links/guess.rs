//! What a link meant that is like no URL or id. None of these guesses leaves the language and version of its page.

use rustc_hash::FxHashSet;

use super::{repair, trailing_slash};
use crate::page::anchors::letters_and_digits;
use crate::site::suggest::Suggestion;
use crate::site::target::Target;
use crate::site::{SiteLink, SitePage};
use crate::{Safety, Site, path, text, url};

/// The whole new link.
pub fn for_anchor(site: &Site, link: SiteLink) -> Option<String> {
    let (parts, page) = (link.parts(), site.pages.get(link.resolution.target.page()?));
    let fragment = parts.fragment();
    let on_this_page = |id: &str| [parts.origin, parts.path, parts.query, "#", &url::encode(id)].concat();
    let on_other_page = |other: &SitePage, hash: &str| {
        let path = match parts.path {
            "" => repair::path_from_scratch(site, link, other.id),
            _ => trailing_slash::respell(site, link, &Target::Page(other.id)),
        };
        Some([parts.origin, &path?, parts.query, hash].concat())
    };
    if let Some(id) = as_in_other_language(site, page, &fragment).or_else(|| named_by_text(site, link, page)) {
        return Some(on_this_page(id));
    }
    let subject = subject_of(link);
    if let Some((_, id)) = outline(site, page).into_iter().find(|(_, id)| letters_and_digits(id) == subject) {
        return Some(on_this_page(id));
    }
    if let Some(id) = with_words_added(site, page, &fragment) {
        return Some(on_this_page(id));
    }
    if let Some(child) = section_as_page(site, link, page) {
        return on_other_page(child, "");
    }
    if let Some(other) = nearest_holder(site, link, page) {
        return on_other_page(other, parts.hash);
    }
    with_words_dropped(site, page, &fragment).map(on_this_page)
}

/// A section that grew into a page below its old one: `/context#context-call` became `/context/call`.
fn section_as_page<'a>(site: &'a Site, link: SiteLink, page: &SitePage) -> Option<&'a SitePage> {
    let (own, wanted) = (url::key(page.url()?), subject_of(link));
    let is_named = |other: &&SitePage| {
        let Some(url) = other.url().map(url::key).filter(|url| path::parent(url) == own) else { return false };
        let name = letters_and_digits(path::name(url));
        !name.is_empty() && name == wanted
    };
    site.pages().find(is_named)
}

/// The letters and digits of the anchor, without the name of the page if it starts with that.
fn subject_of(link: SiteLink) -> String {
    let (id, page) = (link.parts().fragment(), path::stem(url::key(link.parts().path)));
    letters_and_digits(id.strip_prefix(&format!("{page}-")).unwrap_or(&id))
}

/// The one id that the missing one starts with. A number after it names another heading.
fn with_words_dropped<'a>(site: &'a Site, page: &SitePage, id: &str) -> Option<&'a str> {
    let is_start = |short: &&str| {
        let rest = id.strip_prefix(short).and_then(|rest| rest.strip_prefix('-'));
        rest.is_some_and(|rest| rest.starts_with(char::is_alphabetic))
    };
    let headings = outline(site, page).into_iter().filter(|(rank, _)| *rank > 1);
    let mut starts = headings.map(|(_, other)| other).filter(is_start);
    starts.next().filter(|_| starts.next().is_none())
}

/// The one heading with the words of the missing id, if it starts with them. `&` stands for "and", and leaves no word.
fn with_words_added<'a>(site: &'a Site, page: &SitePage, id: &str) -> Option<&'a str> {
    let words = |id: &str| -> Vec<String> {
        id.split('-').map(letters_and_digits).filter(|word| !word.is_empty() && word != "and").collect()
    };
    // A single word starts headings on any subject.
    let wanted = Some(words(id)).filter(|words| words.len() > 1)?;
    let has_them = |id: &&str| words(id).windows(wanted.len()).any(|some| some == wanted);
    let mut longer = outline(site, page).into_iter().map(|(_, id)| id).filter(has_them);
    longer.next().filter(|id| longer.next().is_none() && words(id).starts_with(&wanted))
}

/// A page that was moved, and still names one of its own headings by its old URL.
pub fn own_page(site: &Site, link: SiteLink) -> Option<Suggestion> {
    let (page, parts) = (link.page?, link.parts());
    let has_same_name = path::name(url::key(page.url()?)) == path::name(url::key(parts.path));
    let has_anchor = site.ids.of(page.id).ids.contains_key(&*parts.fragment());
    (has_same_name && has_anchor).then_some(Suggestion { target: Target::Page(page.id), safety: Safety::Unsafe })
}

/// The one page whose title is the link's text.
pub fn page_by_title(site: &Site, link: SiteLink) -> Option<Suggestion> {
    let (words, from) = (words_of(link)?, link.page?);
    // Such a URL names its version or language itself.
    let marks = site.suggester.edition_marks(link.parts().path);
    let is_in_edition = |page: &SitePage| {
        page.about.edition == from.about.edition
            && page.about.mount == from.about.mount
            && page.url().is_some_and(|url| marks.is_subset(&site.suggester.edition_marks(url)))
    };
    let mut titled = site.suggester.pages_titled(&words).filter(|page| page.id != from.id && is_in_edition(page));
    let page = titled.next().filter(|_| titled.next().is_none())?;
    let id = link.parts().fragment();
    let has_anchor = id.is_empty() || !site.ids.state(page.id, &id).is_reported();
    has_anchor.then_some(Suggestion { target: Target::Page(page.id), safety: Safety::Unsafe })
}

/// The letters and digits of a link's text, in `[text](url)` or `<a href="url">text</a>`.
fn words_of(link: SiteLink) -> Option<String> {
    let (source, span) = (link.file.text(), link.link.span);
    let inline = || source[..span.start].strip_suffix("](")?.rsplit_once('[').map(|(_, text)| text);
    let in_tag = || source[span.end..].strip_prefix("\">")?.split('<').next();
    let text = inline().or_else(in_tag).filter(|_| !link.link.is_embed)?;
    Some(letters_and_digits(text)).filter(|words| !words.is_empty())
}

/// The one id that spells the link's text.
fn named_by_text<'a>(site: &'a Site, link: SiteLink, page: &SitePage) -> Option<&'a str> {
    let (words, ids) = (words_of(link)?, &site.ids.of(page.id).ids);
    // Such a text names the page, and no place in it.
    if letters_and_digits(link.parts().path).contains(&words) {
        return None;
    }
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

/// The one other page in the same language and version that has the heading. Among several, one below the linked
/// page comes first, and then the one that has most of what that page has lost.
fn nearest_holder<'a>(site: &'a Site, link: SiteLink, page: &SitePage) -> Option<&'a SitePage> {
    let id = link.parts().fragment();
    let is_candidate = |other: &&SitePage| {
        other.about.edition == page.about.edition
            && other.about.mount == page.about.mount
            && other.url().is_some()
            && !other.about.is_record()
            && link.page.is_none_or(|from| from.id != other.id)
    };
    let has = |other: &SitePage, id: &str| site.ids.of(other.id).ids.contains_key(id);
    let holders: Vec<&SitePage> = site.pages().filter(is_candidate).filter(|other| has(other, &id)).collect();
    let is_child = |other: &SitePage| path::is_within(&other.about.path, path::without_extension(&page.about.path));
    let lost = if holders.len() > 1 { lost_ids(site, link, page) } else { FxHashSet::default() };
    let rank = |other: &SitePage| (is_child(other), lost.iter().filter(|id| has(other, id)).count());
    let mut ranked: Vec<_> = holders.into_iter().map(|other| (rank(other), other)).collect();
    ranked.sort_by_key(|(rank, _)| std::cmp::Reverse(*rank));
    let (best, holder) = *ranked.first()?;
    let stands_out = ranked.get(1).is_none_or(|(next, _)| *next < best);
    // A single word heads sections on any subject.
    let is_telling = id.contains('-') || words_of(link) == Some(letters_and_digits(&id)) || is_child(holder);
    (stands_out && is_telling).then_some(holder)
}

/// The anchors that the link's own page seeks on `page` in vain.
fn lost_ids(site: &Site, link: SiteLink, page: &SitePage) -> FxHashSet<String> {
    let links = link.page.into_iter().flat_map(|from| site.links.of(from));
    let dead =
        links.filter(|other| other.resolution.target.page() == Some(page.id) && other.resolution.anchor.is_reported());
    dead.map(|other| other.parts().fragment().into_owned()).collect()
}
