//! What a broken link most likely meant.

use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use super::resolve::{Sought, Target};
use super::{Site, SiteLink};
use crate::finding::Safety;
use crate::{path, suggest, url};

/// Built when the first link is found broken.
#[derive(Default)]
pub struct Indexes {
    urls: OnceLock<suggest::Index>,
    /// Routes by their last segment.
    names: OnceLock<FxHashMap<String, Vec<String>>>,
}

pub struct Suggestion {
    pub target: Target,
    /// `None` if other targets are as likely.
    pub safety: Option<Safety>,
}

impl Suggestion {
    fn of(target: Target, nearest: &suggest::Nearest) -> Self {
        Self { target, safety: nearest.is_unique.then_some(Safety::safe_if(nearest.is_case_only)) }
    }
}

impl Site {
    pub(crate) fn suggest(&self, link: SiteLink, sought: &Sought) -> Option<Suggestion> {
        let suggestion = self.likeliest(link, sought)?;
        let (Some(page), Sought::Url(sought)) = (suggestion.target.page().map(|page| self.page(page)), sought) else {
            return Some(suggestion);
        };
        // A page of a version or language that the link does not name is only a hint, however alike its URL.
        let names = |url: &str, part: &str| url.split('/').any(|segment| segment.eq_ignore_ascii_case(part));
        let is_added =
            |part: &String| !part.is_empty() && names(page.url().unwrap_or_default(), part) && !names(sought, part);
        let is_foreign = link.page.is_some_and(|from| from.about.edition != page.about.edition)
            && [&page.about.edition.version, &page.about.edition.locale].into_iter().any(is_added);
        Some(Suggestion { safety: suggestion.safety.filter(|_| !is_foreign), ..suggestion })
    }

    fn likeliest(&self, link: SiteLink, sought: &Sought) -> Option<Suggestion> {
        let written = url::decode(link.parts().path).into_owned();
        let routed = |file: &str| self.page_id(file).filter(|&page| self.page(page).url().is_some()).map(Target::Page);
        let beside = path::join(path::parent(&link.file.path), &written);
        // A link to the source file where a URL is needed, or the reverse.
        let by_file = || {
            ["", ".md", ".mdx", "/index.md", "/index.mdx"]
                .iter()
                .find_map(|ending| routed(&format!("{beside}{ending}")))
        };
        let certain = match sought {
            Sought::Url(url) if path::is_markdown(url) => {
                let bare = path::without_extension(url);
                by_file()
                    .filter(|_| !written.starts_with('/'))
                    .or_else(|| self.page_at(url::key(bare.strip_suffix("/index").unwrap_or(bare))).map(Target::Page))
            }
            Sought::File(file) if !link.link.is_embed => {
                let stem = if path::is_markdown(file) { path::without_extension(file) } else { file };
                ["md", "mdx"].iter().find_map(|extension| routed(&format!("{stem}.{extension}")))
            }
            _ => None,
        };
        if let Some(target) = certain {
            return Some(Suggestion { target, safety: Some(Safety::Safe) });
        }
        // A slug or a number prefix makes a page's URL differ from its path.
        let by_source_path = || {
            let Sought::Url(url) = sought else { return None };
            let mut stems = self
                .layout()
                .mounts
                .iter()
                .filter_map(|mount| Some(path::join(&mount.folder, url::below(url, &mount.url)?)));
            stems.find_map(|stem| {
                ["", ".md", ".mdx", "/index.md", "/index.mdx"]
                    .iter()
                    .find_map(|ending| routed(&format!("{stem}{ending}")))
            })
        };
        let as_file_path = by_file()
            .filter(|_| !written.starts_with('/'))
            .or_else(by_source_path)
            .map(|target| Suggestion { target, safety: Some(Safety::Unsafe) });
        match sought {
            Sought::File(file) => self
                .nearest_file("", file)
                .or_else(|| self.moved_page(path::stem(file), file).filter(|_| path::is_markdown(file))),
            Sought::Url(url) => {
                let in_public = || {
                    self.layout().public.iter().find_map(|public| {
                        self.nearest_file(public, &path::join(public, url::below(url, &self.layout().base)?))
                    })
                };
                let is_file = link.link.is_embed || path::extension(url).starts_with(char::is_alphabetic);
                is_file
                    .then(in_public)
                    .flatten()
                    .or_else(|| self.nearest_route(url, as_file_path).filter(|_| !link.link.is_embed))
            }
        }
    }

    pub(crate) fn nearest_route(&self, url: &str, likelier: Option<Suggestion>) -> Option<Suggestion> {
        let index = self
            .suggestions
            .urls
            .get_or_init(|| suggest::Index::new(self.routes.iter().map(|(url, _)| url.to_owned())));
        let with_base = self
            .page_at(&url::join(&self.layout().base, url))
            .map(|page| Suggestion { target: Target::Page(page), safety: Some(Safety::Unsafe) });
        // A page whose name has gained a word. It is only a hint, since the two may be different topics.
        let lengthened = || {
            let is_longer =
                |other: &&str| other.strip_prefix(url).is_some_and(|rest| rest.starts_with('-') && !rest.contains('/'));
            Some(Suggestion {
                target: Target::Page(self.page_at(index.neighbours(url).find(is_longer)?)?),
                safety: None,
            })
        };
        match index.nearest(url).and_then(|nearest| {
            Some((Suggestion::of(Target::Page(self.page_at(nearest.name)?), &nearest), nearest.is_case_only))
        }) {
            Some((near, true)) => Some(near),
            near => likelier
                .or(with_base)
                .or(near.map(|(near, _)| near))
                .or_else(lengthened)
                .or_else(|| self.moved_page(path::name(url), url)),
        }
    }

    /// A page of the same name elsewhere: the one that shares most of the path.
    fn moved_page(&self, name: &str, sought: &str) -> Option<Suggestion> {
        let names = self.suggestions.names.get_or_init(|| {
            let mut names: FxHashMap<String, Vec<String>> = FxHashMap::default();
            self.routes
                .iter()
                .for_each(|(url, _)| names.entry(squashed(path::name(url))).or_default().push(url.to_owned()));
            names
        });
        let likeness = |url: &str| {
            let shared = url.split('/').filter(|segment| sought.split('/').any(|other| other == *segment)).count();
            (shared, (strsim::jaro(path::parent(url), path::parent(sought)) * 1000.0) as usize)
        };
        let candidates = names.get(&squashed(name)).filter(|urls| urls.len() <= 200)?;
        let best = candidates.iter().max_by_key(|url| (likeness(url), std::cmp::Reverse(*url)))?;
        let is_unique = candidates.iter().filter(|url| likeness(url).0 == likeness(best).0).count() == 1;
        Some(Suggestion { target: Target::Page(self.page_at(best)?), safety: is_unique.then_some(Safety::Unsafe) })
    }

    /// Mends a path one segment at a time, from `root` down.
    pub(crate) fn nearest_file(&self, root: &str, sought: &str) -> Option<Suggestion> {
        let (mut found, mut is_unique, mut is_case_only) = (root.to_owned(), true, true);
        for segment in path::below(sought, root)?.split('/') {
            let exact = path::join(&found, segment);
            if self.files.exists(&exact) {
                found = exact;
                continue;
            }
            let names = Some(self.files.names(&found)).filter(|names| names.len() <= 1_000)?;
            let same_stem = || {
                names
                    .iter()
                    .find(|name| path::stem(name) == path::stem(segment) && segment.contains('.'))
                    .map(|name| suggest::Nearest { name, is_unique: true, is_case_only: false })
            };
            let nearest = suggest::nearest(segment, names.iter().map(String::as_str)).or_else(same_stem)?;
            (is_unique, is_case_only) = (is_unique && nearest.is_unique, is_case_only && nearest.is_case_only);
            found = path::join(&found, nearest.name);
        }
        let target = self.page_id(&found).map_or_else(|| Target::File(found.clone()), Target::Page);
        (found != sought).then(|| Suggestion::of(target, &suggest::Nearest { name: "", is_unique, is_case_only }))
    }
}

/// `createSignal` and `create-signal` are one name.
fn squashed(name: &str) -> String {
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}
