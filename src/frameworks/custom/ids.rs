//! The ids of headings in each well-known style, and which style a site's links show.

use std::sync::LazyLock;

use regex::Regex;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::frameworks::headings;
use crate::page::anchors::{self, Anchor, Anchors, HEADINGS, HeadingText, TextOptions};
use crate::page::elements::Element;
use crate::page::{Heading, Page};
use crate::site::model::IdStyle;
use crate::site::pages::Pages;
use crate::site::{PageId, SitePage};
use crate::text::Span;

/// Fewer anchors than this show nothing.
const ENOUGH_ANCHORS: usize = 10;

/// Keeps the text of each heading, since the style is known only once all pages are read.
pub fn add(page: &Page, anchors: &mut Anchors) {
    headings::add_each(page, anchors, |heading| Some(of_heading(page, heading)));
    // Only a site with a generator has that syntax, or any component.
    if !page.syntax.heading_ids {
        return;
    }
    add_generated(page, anchors);
    add_named_after_components(page, anchors);
    // Sluggers differ on whether a no-break space is a space, and may run before the highlighter.
    for heading in page
        .headings
        .iter()
        .filter(|heading| ["\u{a0}", "{:"].iter().any(|sign| page.text()[heading.span].contains(sign)))
    {
        let text = headings::text(page, heading, TextOptions::default()).replace('\u{a0}', " ");
        anchors.add(heading.span, Anchor::Possible(headings::slug(&text)));
    }
    // A site's own component may make an id of any prop that looks like one.
    let is_like_id = |text: &&str| text.chars().all(|c| c.is_alphanumeric() || matches!(c, '-' | '_'));
    let components =
        page.elements.iter().filter(|element| page.text()[element.name_span].starts_with(char::is_uppercase));
    for prop in components.flat_map(|component| &component.attributes) {
        anchors.0.extend(prop.text().filter(is_like_id).map(|id| (prop.value_span, Anchor::Possible(id.to_owned()))));
    }
}

/// A page that pulls in a template or a file may have any id, and one that hands data to a component the names in that data.
fn add_generated(page: &Page, anchors: &mut Anchors) {
    static INCLUDE: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r"\{%-? (include|render|for )|\{\{(#|[<%] )include|--8<--").expect("a valid pattern")
    });
    let source = page.text();
    let is_shown = |at: &usize| page.fences.iter().all(|fence| !fence.body.range().contains(at));
    if let Some(at) = INCLUDE.find_iter(source).map(|found| found.start()).find(is_shown) {
        anchors.add(Span::at(at, 0), Anchor::Computed(String::new()));
    }
    let takes_data = |element: &&Element| {
        let tag = &source[element.span];
        source[element.name_span].starts_with(char::is_uppercase) && tag.ends_with("/>") && tag.contains('{')
    };
    anchors.0.extend(page.elements.iter().find(takes_data).map(|element| (element.name_span, Anchor::CodeNames)));
}

/// `<Props.Menu.Item />` may make ids such as `MenuItem-size`. No slug of a heading starts with such a capital.
fn add_named_after_components(page: &Page, anchors: &mut Anchors) {
    for element in page.elements.iter().filter(|element| page.text()[element.span].ends_with("/>")) {
        let name = page.text()[element.name_span].replace('.', "");
        for (at, _) in name.match_indices(|c: char| c.is_ascii_uppercase()).take(4) {
            anchors.add(element.name_span, Anchor::Computed(format!("{}-", &name[at..])));
        }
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

/// Whether a heading of the page has this id on GitHub.
pub fn is_githubs(page: &SitePage, id: &str) -> bool {
    let is_it = |anchor: &Anchor| matches!(anchor, Anchor::Heading(heading) if headings::slug(&heading.text) == id);
    page.facts.body.anchors.0.iter().any(|(_, anchor)| is_it(anchor))
}

/// Weighs links that were resolved with GitHub's ids, which stay unless another style wins clearly.
pub fn infer(pages: &Pages, links: &[(&str, &crate::page::links::Link, &crate::site::target::Resolution)]) -> IdStyle {
    let mut wanted: FxHashMap<(PageId, &str), bool> = FxHashMap::default();
    for (_, link, resolution) in links.iter().filter(|(_, link, _)| crate::url::Parts::of(&link.url).hash.len() > 1) {
        if let Some(page) =
            resolution.target.page().filter(|page| !pages.layout.is_beside_site(&pages.get(*page).about))
        {
            wanted.insert((page, crate::url::Parts::of(&link.url).hash), resolution.anchor.is_reported());
        }
    }
    let missed = wanted.values().filter(|is_missing| **is_missing).count();
    if missed == 0 {
        return IdStyle::Github;
    }
    let (mut gained, mut style) = (0, IdStyle::Github);
    let rivals =
        [IdStyle::Comments, IdStyle::Collapsed, IdStyle::Hyphenated, IdStyle::KeepCase, IdStyle::KeepPunctuation];
    for rival in rivals {
        // Next to nothing is left to explain.
        if 10 * gained > 9 * missed {
            break;
        }
        let rivals_gain = gain(pages, &wanted, rival);
        if rivals_gain > gained {
            (gained, style) = (rivals_gain, rival);
        }
    }
    if wanted.len() >= ENOUGH_ANCHORS && 2 * (missed - gained) > wanted.len() {
        return IdStyle::Unknown;
    }
    style
}

/// How many more anchors a style finds than GitHub's. Zero unless those that it mends far outnumber those that it breaks.
fn gain(pages: &Pages, wanted: &FxHashMap<(PageId, &str), bool>, style: IdStyle) -> usize {
    let ids = |page: PageId, style: IdStyle| -> FxHashSet<String> {
        let texts = pages.get(page).facts.body.anchors.0.iter().filter_map(|(_, anchor)| match anchor {
            Anchor::Heading(heading) => Some(in_style(heading, style)),
            _ => None,
        });
        texts
            .filter_map(|anchor| if let Anchor::Fixed(id) | Anchor::Counted(id, _) = anchor { Some(id) } else { None })
            .collect()
    };
    let mut known = FxHashMap::default();
    let (mut mended, mut broken) = (0, 0);
    for (&(page, hash), &is_missing) in wanted {
        let (own, github) = known.entry(page).or_insert_with(|| (ids(page, style), ids(page, IdStyle::Github)));
        let fragment = crate::url::decode(&hash[1..]);
        mended += usize::from(is_missing && own.contains(&*fragment));
        broken += usize::from(github.contains(&*fragment) && !own.contains(&*fragment));
    }
    // Authors guess ids in other styles too, but nobody writes a comment's word by mistake.
    let needed = if style == IdStyle::Comments { 1 } else { 2 };
    // Nor does anybody guess an id with punctuation, so five of those outweigh as many guesses.
    let is_copied = style == IdStyle::KeepPunctuation && mended >= 5 && mended > broken;
    if is_copied || (mended >= needed && mended >= 4 * broken) { mended - broken } else { 0 }
}
