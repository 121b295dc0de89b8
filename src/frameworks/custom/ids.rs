//! The ids of headings in each well-known style, and which style a site's links show.

use std::sync::LazyLock;

use regex::Regex;
use rustc_hash::FxHashSet;

use super::linked::Linked;
use crate::frameworks::headings;
use crate::page::anchors::{self, Anchor, Anchors, HEADINGS, HeadingText, TextOptions};
use crate::page::{Heading, Page};
use crate::site::SitePage;
use crate::site::model::IdStyle;
use crate::site::pages::Pages;
use crate::site::thresholds::{ENOUGH_ANCHORS, MARGIN};
use crate::text::Span;
use crate::url;

/// Keeps the text of each heading, since the style is known only once all pages are read.
pub fn add(page: &Page, anchors: &mut Anchors) {
    headings::add_each(page, anchors, |heading| Some(of_heading(page, heading)));
    // Only a site with a generator has that syntax, or any component.
    if !page.syntax.heading_ids {
        return;
    }
    add_generated(page, anchors);
    // Sluggers differ on whether a no-break space is a space, and may run before the highlighter.
    for heading in page
        .headings
        .iter()
        .filter(|heading| ["\u{a0}", "{:"].iter().any(|sign| page.text()[heading.span].contains(sign)))
    {
        let text = headings::text(page, heading, TextOptions::default()).replace('\u{a0}', " ");
        anchors.add(heading.span, Anchor::Possible(headings::slug(&text)));
    }
    // Nobody knows what a template tag puts into a heading, but the words before it start the id.
    for heading in page.headings.iter().filter(|heading| page.text()[heading.span].contains("{%")) {
        let text = headings::text(page, heading, TextOptions::default());
        let words = text.split("{%").next().unwrap_or_default().split(|c: char| !c.is_alphanumeric());
        let start = words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join("-").to_lowercase();
        if !start.is_empty() && !text.contains("{% #") {
            anchors.add(heading.span, Anchor::Computed(start));
        }
    }
    // A site's own component may make an id of any prop that looks like one.
    let is_like_id = |text: &&str| text.chars().all(|c| c.is_alphanumeric() || matches!(c, '-' | '_'));
    let components =
        page.elements.iter().filter(|element| page.text()[element.name_span].starts_with(char::is_uppercase));
    for prop in components.flat_map(|component| &component.attributes) {
        anchors.0.extend(prop.text().filter(is_like_id).map(|id| (prop.value_span, Anchor::Possible(id.to_owned()))));
    }
}

/// A page that pulls in a template or a file may have any id.
fn add_generated(page: &Page, anchors: &mut Anchors) {
    static INCLUDE: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r"\{%-? (include|render|for )|\{\{(#|[<%] )include|--8<--").expect("a valid pattern")
    });
    let source = page.text();
    let is_shown = |at: &usize| page.fences.iter().all(|fence| !fence.body.range().contains(at));
    if let Some(at) = INCLUDE.find_iter(source).map(|found| found.start()).find(is_shown) {
        anchors.add(Span::at(at, 0), Anchor::Computed(String::new()));
    }
}

fn of_heading(page: &Page, heading: &Heading) -> Anchor {
    let source = &page.text()[heading.span];
    let marked = [("{/*", "*/}"), ("{%", "%}"), ("\\{", "}"), ("{:", "}"), ("[", "]")]
        .iter()
        .find_map(|(open, close)| anchors::explicit_id(source, open, close));
    if let Some(id) = marked.filter(|_| page.syntax.heading_ids) {
        return Anchor::Fixed(id.trim_end_matches('\\').to_owned());
    }
    let text = headings::text(
        page,
        heading,
        TextOptions { text_directives: true, plain_code: page.syntax.heading_ids, ..TextOptions::default() },
    );
    let comment =
        source.trim_end().strip_suffix("*/}").and_then(|rest| Some(rest.rsplit_once("{/*")?.1.trim().to_owned()));
    Anchor::Heading(Box::new(HeadingText { text, comment }))
}

pub fn in_style(heading: &HeadingText, style: IdStyle) -> Anchor {
    let text = &heading.text;
    let joined = |slug: &str| slug.split('-').filter(|word| !word.is_empty()).collect::<Vec<_>>().join("-");
    let id = match (style, &heading.comment) {
        (IdStyle::Comments, Some(id)) => return Anchor::Fixed(id.clone()),
        (IdStyle::Unknown, _) => return Anchor::Computed(String::new()),
        (IdStyle::Github | IdStyle::Comments, _) => headings::slug(text),
        (IdStyle::Collapsed, _) => joined(&headings::slug(text)),
        (IdStyle::Hyphenated, _) => joined(&text.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "-")),
        (IdStyle::KeepPunctuation, _) => text.to_lowercase().split_whitespace().collect::<Vec<_>>().join("-"),
        (IdStyle::KeepCase, _) => headings::slug_keeping_case(text),
    };
    Anchor::Counted(id, HEADINGS)
}

/// The style under which most anchors resolve. GitHub's stays unless another wins clearly.
pub fn infer(pages: &Pages, linked: &Linked) -> IdStyle {
    use IdStyle::{Collapsed, Comments, Github, Hyphenated, KeepCase, KeepPunctuation};
    let rivals = [Comments, Collapsed, Hyphenated, KeepCase, KeepPunctuation];
    // For each rival: the anchors that only it finds, and those that only GitHub's style does.
    let mut tallies = rivals.map(|_| (0, 0));
    for (page, hashes) in linked.iter().filter(|(_, hashes)| hashes.iter().any(|hash| hash.len() > 1)) {
        let (page, fragments): (_, Vec<_>) =
            (pages.get(*page), hashes.iter().filter_map(|hash| Some(url::decode(hash.get(1..)?))).collect());
        let github = ids_of(page, Github);
        for (style, (gained, lost)) in rivals.iter().zip(&mut tallies) {
            let own = ids_of(page, *style);
            *gained += fragments.iter().filter(|id| own.contains(&***id) && !github.contains(&***id)).count();
            *lost += fragments.iter().filter(|id| github.contains(&***id) && !own.contains(&***id)).count();
        }
    }
    // Authors guess ids in other styles too, but nobody writes a comment's word by mistake.
    let wins = |&(style, (gained, lost)): &(IdStyle, (usize, usize))| {
        gained >= MARGIN * lost && gained >= if style == Comments { 1 } else { ENOUGH_ANCHORS }
    };
    let winners = rivals.into_iter().zip(tallies).filter(wins);
    winners.rev().max_by_key(|(_, (gained, lost))| gained - lost).map_or(Github, |(style, _)| style)
}

fn ids_of(page: &SitePage, style: IdStyle) -> FxHashSet<String> {
    let id_of = |anchor: &Anchor| {
        let Anchor::Heading(heading) = anchor else { return None };
        if let Anchor::Fixed(id) | Anchor::Counted(id, _) = in_style(heading, style) { Some(id) } else { None }
    };
    page.facts.body.anchors.0.iter().filter_map(|(_, anchor)| id_of(anchor)).collect()
}
