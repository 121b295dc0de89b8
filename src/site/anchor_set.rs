//! The ids that a built page has: its own, numbered, and those of what it pulls in.

use std::sync::OnceLock;

use rustc_hash::{FxHashMap, FxHashSet};

use super::framework::Framework;
use super::imports::Imported;
use super::pages::{PageId, Pages};
use crate::page::anchors::{self, Anchor, Series};
use crate::page::links::ImportKind;
use crate::text::Span;
use crate::{path, suggest};

#[derive(Default)]
pub struct AnchorSet {
    /// Each id, with the page or partial that declares it, and where.
    pub ids: FxHashMap<String, (PageId, Span)>,
    /// Ids that may exist after the build.
    pub computed: Vec<Anchor>,
    pub has_unread_part: bool,
    /// Each component that is shown, with the page or partial that names it, and whether it is empty.
    pub components: Vec<(PageId, Box<str>, bool)>,
    spellings: OnceLock<FxHashSet<String>>,
    index: OnceLock<suggest::Index>,
}

impl AnchorSet {
    pub fn of(pages: &Pages, framework: &dyn Framework, page: PageId) -> Self {
        let mut collector = Collector { pages, framework, set: Self::default(), open: Vec::new(), budget: 20_000 };
        collector.collect(page, &mut Counter::default());
        collector.set
    }

    /// The ids of the built page, each with its place in the sources if it has one.
    pub fn with_built(self, built: &FxHashSet<String>, page: PageId, keeps_own: bool) -> Self {
        let mut ids = self.ids;
        ids.retain(|id, _| keeps_own || built.contains(id));
        for id in built {
            ids.entry(id.clone()).or_insert((page, Span::default()));
        }
        Self { ids, ..Self::default() }
    }

    /// The ids that stand in this page or partial, in order.
    pub fn declared_in(&self, page: PageId) -> Vec<(Span, &str)> {
        let own = self.ids.iter().filter(|(_, (declarer, _))| *declarer == page);
        let mut ids: Vec<_> = own.map(|(id, (_, span))| (*span, id.as_str())).collect();
        ids.sort_unstable();
        ids
    }

    /// Whether another slugger would write one of the ids so.
    pub fn has_respelled(&self, fragment: &str) -> bool {
        self.spellings.get_or_init(|| self.ids.keys().map(|id| spelling(id)).collect()).contains(&spelling(fragment))
    }

    /// Whether it is the first words of an id.
    pub fn has_longer(&self, fragment: &str) -> bool {
        let wanted = spelling(fragment);
        let mut starts = self.ids.keys().flat_map(|id| id.match_indices('-').map(|(at, _)| &id[..at]));
        !wanted.is_empty() && starts.any(|start| spelling(start) == wanted)
    }

    /// The id that a missing one surely meant.
    pub fn nearest(&self, fragment: &str) -> Option<suggest::Nearest<'_>> {
        let index = self.index.get_or_init(|| suggest::Index::new(self.ids.keys().cloned()));
        let fragment = fragment.trim_start_matches('#');
        index.sure(fragment).or_else(|| suggest::reworded(fragment, index.neighbours(fragment)))
    }
}

/// What sluggers agree on. They differ in case, punctuation, accents, `&`, and the number of a first repeat.
fn spelling(id: &str) -> String {
    let ascii = deunicode::deunicode(id).to_lowercase();
    let mut words: Vec<&str> = ascii.split(['-', '_']).filter(|word| !matches!(*word, "" | "and" | "amp")).collect();
    if let [_, .., last] = &mut words[..]
        && *last == "2"
    {
        *last = "1";
    }
    anchors::letters_and_digits(&words.concat())
}

/// How often each id of each series has been given out.
#[derive(Default)]
struct Counter(FxHashMap<(Series, String), usize>);

impl Counter {
    fn next(&mut self, slug: &str, series: Series) -> String {
        let mut key = (series, slug.to_owned());
        while self.0.contains_key(&key) {
            let repeats = self.0.entry((series, slug.to_owned())).or_default();
            key.1 = format!("{slug}-{}", series.first_repeat + *repeats);
            *repeats += 1;
        }
        let id = key.1.clone();
        self.0.insert(key, 0);
        id
    }
}

struct Collector<'a> {
    pages: &'a Pages,
    framework: &'a dyn Framework,
    set: AnchorSet,
    open: Vec<PageId>,
    /// Partials that each show the next several times multiply.
    budget: usize,
}

impl Collector<'_> {
    fn collect(&mut self, id: PageId, counter: &mut Counter) {
        let page = self.pages.get(id);
        let anchors = &page.facts.body.anchors.0;
        if self.open.contains(&id) {
            return;
        }
        if !page.facts.body.is_parsed
            || (self.budget <= anchors.len() && !self.open.is_empty())
            || self.open.len() > crate::limits::DATA_DEPTH
        {
            self.set.has_unread_part = true;
            return;
        }
        self.budget = self.budget.saturating_sub(anchors.len() + 1);
        self.open.push(id);
        self.set.ids.reserve(anchors.len());
        counter.0.reserve(anchors.len());
        for (span, anchor) in anchors {
            let made = match anchor {
                Anchor::Heading(heading) => Some(self.framework.heading_anchor(self.pages, page, heading)),
                _ => None,
            };
            let anchor = made.as_ref().unwrap_or(anchor);
            let name = match anchor {
                Anchor::Fixed(name) => Some(name.clone()),
                Anchor::Counted(slug, series) => Some(counter.next(slug, *series)),
                Anchor::Reserved(slug, series) => {
                    counter.next(slug, *series);
                    None
                }
                Anchor::Component { name, is_empty } => {
                    self.set.components.push((id, name.clone(), *is_empty));
                    None
                }
                Anchor::Outlined => None,
                Anchor::Pasted(import) => {
                    self.paste(id, *import, counter);
                    None
                }
                _ => {
                    self.set.computed.push(anchor.clone());
                    None
                }
            };
            if let Some(name) = name {
                self.set.ids.entry(name).or_insert((id, *span));
            }
        }
        self.open.pop();
    }

    fn paste(&mut self, host: PageId, index: usize, counter: &mut Counter) {
        let host = self.pages.get(host);
        let Some((import, imported)) = self.pages.imports_of(host).nth(index) else {
            return;
        };
        match (imported, imported.markdown().and_then(|file| self.pages.id_of(file))) {
            (_, Some(partial)) if import.kind != ImportKind::Module || self.pages.layout.pastes_imports => {
                self.collect(partial, counter)
            }
            (_, Some(partial)) => self.collect(partial, &mut Counter::default()),
            (Imported::Missing(..) | Imported::Unknown, _) => {
                self.set.has_unread_part |= path::is_markdown(&import.specifier)
            }
            _ => {}
        }
    }
}
