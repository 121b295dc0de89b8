//! Finds the content folders and their URLs that make the most distinct links resolve.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::urls::{bare_path, renamed, stated_url, url_under};
use crate::frameworks::without_groups;
use crate::page::edition::{self, Edition};
use crate::site::SitePage;
use crate::site::built::Build;
use crate::site::model::{UrlRule, is_about_repository};
use crate::site::pages::Pages;
use crate::site::thresholds::{ENOUGH_FOR_SECTION, ENOUGH_LINKS, ENOUGH_WITHOUT_GENERATOR, WIDE_MARGIN};
use crate::{path, url};

const MOST_MOUNTS: usize = 40;
/// These bound the work on a large site, where a sample shows as much.
const MOST_URLS: usize = 3_000;
const MOST_NAMESAKES: usize = 64;
/// Names are compared in this form while it is not known which rules hold.
const LOOSELY: [UrlRule; 2] = [UrlRule::DropNumbers, UrlRule::Lowercase];

type Mount = (String, String);

pub struct Finder<'a> {
    pages: &'a Pages,
    /// The distinct URLs that are known or meant to be pages.
    urls: Vec<String>,
    /// For each folder and URL prefix, the indexes of the URLs that it would explain.
    votes: FxHashMap<(&'a str, String), Vec<usize>>,
}

/// The path of a URL without what a server ignores at its end. `None` if it names another kind of file.
pub fn page_url(written: &str) -> Option<String> {
    let url = url::join("", &url::decode(written));
    let bare = match path::extension(&url) {
        "html" => path::without_extension(&url),
        extension if extension.starts_with(char::is_alphabetic) && extension.len() <= 4 && extension != "js" => {
            return None;
        }
        _ => &url,
    };
    Some(url::key(bare.strip_suffix("/index").unwrap_or(bare)).to_owned())
}

impl<'a> Finder<'a> {
    pub fn new(pages: &'a Pages, build: Option<&Build>) -> Self {
        let links =
            pages.parsed().flat_map(|page| &page.facts.body.links).filter(|link| !link.is_embed && !link.may_be_text());
        let written: FxHashSet<&str> =
            links.map(|link| url::Parts::of(&link.url).path).filter(|path| path.starts_with('/')).collect();
        // On GitHub such a link names a file or folder of the repository, and so shows nothing.
        let written =
            written.into_iter().filter(|written| !pages.files.is_file(&path::join(pages.files.top(), written)));
        let built = build.into_iter().flat_map(Build::urls).map(|url| url::join(&pages.layout.base, url));
        let targets = pages
            .layout
            .redirects
            .all
            .iter()
            .map(|redirect| url::Parts::of(&redirect.to))
            .filter(|to| to.origin.is_empty());
        let by_name = bare_paths_by_name(pages);
        let mut urls: BTreeSet<String> =
            written.chain(targets.map(|to| to.path)).filter_map(page_url).chain(built).collect();
        // A URL that can name no page has no say.
        urls.retain(|url| by_name.contains_key(&renamed(path::name(url), &LOOSELY)));
        let step = urls.len().div_ceil(MOST_URLS).max(1);
        let mut finder = Self { pages, urls: urls.into_iter().step_by(step).collect(), votes: FxHashMap::default() };
        finder.vote(&by_name);
        finder
    }

    /// Where a URL and a page's path end alike, what stands before is a prefix and its folder.
    fn vote(&mut self, by_name: &FxHashMap<String, Vec<&'a str>>) {
        for (index, url) in self.urls.iter().enumerate() {
            for &bare in by_name.get(&renamed(path::name(url), &LOOSELY)).into_iter().flatten().take(MOST_NAMESAKES) {
                let (mut folder, mut prefix) = (bare, url.as_str());
                while !prefix.is_empty() && !folder.is_empty() {
                    let name = path::name(folder);
                    if !without_groups(name).is_empty() {
                        if name != path::name(prefix)
                            && renamed(name, &LOOSELY) != renamed(path::name(prefix), &LOOSELY)
                        {
                            break;
                        }
                        prefix = path::parent(prefix);
                    }
                    folder = path::parent(folder);
                    let voters = self.votes.entry((folder, url::key(prefix).to_owned())).or_default();
                    voters.extend((voters.last() != Some(&index)).then_some(index));
                }
            }
        }
        self.votes.retain(|(folder, _), _| path::is_within(folder, self.pages.files.top()));
    }

    /// Whether a route with a parameter stands at the prefix. One link then shows its folder, if two names agree.
    fn has_route(&self, folder: &str, prefix: &str, voters: &[usize]) -> bool {
        let mut routes = self.pages.layout.dynamic_routes.iter();
        let is_deep = |url: &usize| path::parent(&self.urls[*url]).len() > prefix.len();
        routes.any(|route| url::key(route.fixed_part()) == prefix && path::parent(&route.url) == route.fixed_part())
            && (path::name(folder) == path::name(prefix) || voters.iter().any(is_deep))
    }

    /// The URL that most links give a folder.
    pub fn url_for(&self, folder: &str) -> Option<String> {
        let candidates =
            self.votes.iter().filter(|((other, _), voters)| *other == folder && voters.len() >= ENOUGH_FOR_SECTION);
        candidates.max_by_key(|((_, prefix), voters)| (voters.len(), prefix)).map(|((_, prefix), _)| prefix.clone())
    }

    /// Adds to `mounts`, the best first, for as long as one explains URLs that the others do not.
    pub fn extend(&self, mounts: &mut Vec<Mount>, has_generator: bool) {
        let mut explained: FxHashSet<usize> = FxHashSet::default();
        let with_routes = self
            .votes
            .iter()
            .map(|((folder, prefix), voters)| (*folder, prefix, voters, self.has_route(folder, prefix, voters)));
        let mut candidates: Vec<_> = with_routes.collect();
        for (folder, prefix) in mounts.iter() {
            explained.extend(self.votes.get(&(folder.as_str(), prefix.clone())).into_iter().flatten());
        }
        while mounts.len() < MOST_MOUNTS {
            let needed = match (mounts.is_empty(), has_generator) {
                (true, true) => ENOUGH_LINKS,
                (true, false) => ENOUGH_WITHOUT_GENERATOR,
                (false, _) => ENOUGH_FOR_SECTION,
            };
            let new_votes = |voters: &[usize]| voters.iter().filter(|url| !explained.contains(url)).count();
            candidates.retain(|&(_, _, voters, has_route)| {
                new_votes(voters) >= if has_route { 1 } else { ENOUGH_FOR_SECTION }
            });
            candidates.sort_by_cached_key(|&(folder, prefix, voters, has_route)| {
                std::cmp::Reverse((new_votes(voters), has_route, self.preference(folder), prefix))
            });
            let strong =
                candidates.iter().filter(|&&(_, _, voters, has_route)| has_route || new_votes(voters) >= needed);
            let best =
                strong.take(200).find(|(folder, prefix, ..)| self.is_whole_folder(folder, prefix, mounts, &explained));
            let Some(&(folder, prefix, voters, _)) = best else { break };
            explained.extend(voters);
            mounts.push((folder.to_owned(), prefix.clone()));
        }
    }

    /// Among folders that explain as much: the English one, the newest version, and the widest that holds only content.
    fn preference(&self, folder: &'a str) -> impl Ord + use<'a> {
        let edition = Edition::default().refined_by(&format!("{folder}/page"));
        let is_package =
            folder == self.pages.files.top() || self.pages.files.is_file(&path::join(folder, "package.json"));
        let is_source = path::name(folder) == "src";
        let release: Vec<u32> =
            edition.version.split(|c: char| !c.is_ascii_digit()).filter_map(|number| number.parse().ok()).collect();
        (
            edition.is_english,
            edition.version.is_empty(),
            release,
            !is_package && !is_source,
            std::cmp::Reverse(folder.len()),
            folder,
        )
    }

    /// A mount for one section of another would explain a renamed folder away.
    fn is_whole_folder(&self, folder: &str, prefix: &str, mounts: &[Mount], explained: &FxHashSet<usize>) -> bool {
        mounts.iter().all(|(outer, outer_prefix)| {
            let Some(inside) = path::below(folder, outer) else { return true };
            let implied = url::join(outer_prefix, inside);
            let is_other_name = prefix != "/" && implied.matches('/').count() == prefix.matches('/').count();
            let is_linked_as_implied = explained.iter().any(|&url| url::below(&self.urls[url], &implied).is_some());
            let is_edition = edition::is_locale(path::name(folder)) || edition::is_version(path::name(folder));
            !inside.is_empty() && (is_edition || !is_other_name) && !is_linked_as_implied
        })
    }

    /// Adopts each rule under which more of the URLs are pages.
    pub fn url_rules(&self, mounts: &[Mount]) -> Vec<UrlRule> {
        let wanted: FxHashSet<&str> = self.urls.iter().map(String::as_str).collect();
        let score = |rules: &[UrlRule]| {
            let urls = self.pages.iter().filter_map(|page| url_under(self.pages, page, mounts, rules));
            urls.filter(|url| wanted.contains(url.as_str())).count()
        };
        let (mut rules, mut best) = (Vec::new(), None);
        for rule in [UrlRule::DropNumbers, UrlRule::Lowercase, UrlRule::NamesakeIndex, UrlRule::Slug] {
            if !self.pages.iter().any(|page| may_apply(rule, page)) {
                continue;
            }
            let before = *best.get_or_insert_with(|| score(&rules));
            let after = score(&[rules.as_slice(), &[rule]].concat());
            let states_url = |page: &SitePage| stated_url(&page.facts.frontmatter).is_some();
            if after > before || (after == before && rule == UrlRule::Slug && self.pages.iter().any(states_url)) {
                rules.push(rule);
                best = Some(after);
            }
        }
        rules
    }
}

/// Each page's path without its ending, by its last name and by that of its slug.
fn bare_paths_by_name(pages: &Pages) -> FxHashMap<String, Vec<&str>> {
    let mut by_name: FxHashMap<String, Vec<&str>> = FxHashMap::default();
    for page in
        pages.iter().filter(|page| !is_about_repository(&page.about.path, &pages.layout.folder, pages.files.top()))
    {
        let bare = bare_path(pages, &page.about.path);
        let as_index = Some(path::parent(bare)).filter(|folder| path::name(folder) == path::name(bare));
        by_name.entry(renamed(path::name(bare), &LOOSELY)).or_default().extend([bare].into_iter().chain(as_index));
        if let Some(slug) = super::urls::slug_of(&page.facts.frontmatter) {
            by_name.entry(renamed(path::name(url::key(slug)), &LOOSELY)).or_default();
        }
    }
    by_name
}

fn may_apply(rule: UrlRule, page: &SitePage) -> bool {
    let file = page.path();
    match rule {
        UrlRule::DropNumbers => file.split('/').any(|name| name.starts_with(|c: char| c.is_ascii_digit())),
        UrlRule::Lowercase => file.contains(|c: char| c.is_uppercase() || c == ' ') && path::stem(file) != "README",
        UrlRule::NamesakeIndex => path::stem(file) == path::name(path::parent(file)),
        UrlRule::Slug => super::urls::slug_of(&page.facts.frontmatter).is_some(),
    }
}

/// Mounts the other languages beside a folder such as `content/en`, each under its code.
pub fn add_translations(pages: &Pages, mounts: &mut Vec<Mount>) {
    for (folder, prefix) in mounts.clone() {
        let own = path::name(&folder);
        if !edition::is_locale(own) {
            continue;
        }
        for locale in pages.files.names(path::parent(&folder)).into_iter().filter(|name| edition::is_locale(name)) {
            let sibling = path::join(path::parent(&folder), &locale);
            if mounts.iter().all(|(known, _)| *known != sibling) {
                let is_named = prefix.split('/').any(|name| name == own);
                let swapped = prefix
                    .split('/')
                    .map(|name| if name == own { &locale } else { name })
                    .collect::<Vec<_>>()
                    .join("/");
                mounts.push((sibling, if is_named { swapped } else { url::join(&locale, &prefix) }));
            }
        }
    }
}

/// For a site whose links are all relative: the folder that holds the pages whose links work only as URLs.
pub fn by_relative_links(pages: &Pages, has_generator: bool) -> Option<Mount> {
    let mut found = Vec::new();
    for page in pages.iter() {
        let written = page.facts.body.links.iter().filter(|link| !link.is_embed).map(|link| url::Parts::of(&link.url));
        let relative =
            written.filter(|parts| parts.origin.is_empty() && !parts.path.is_empty() && !parts.path.starts_with('/'));
        let is_url = |parts: &url::Parts| {
            page_url(parts.path).is_some()
                && super::links::page_beside(pages, &page.about.path, &url::decode(parts.path)).is_some()
        };
        found.extend(relative.filter(is_url).map(|_| page.about.path.as_str()));
    }
    // So many links that GitHub would not follow are written for a site, if only for one that is built elsewhere.
    if found.len() < if has_generator { ENOUGH_LINKS } else { 2 * ENOUGH_WITHOUT_GENERATOR } {
        return None;
    }
    let holds_most = |folder: &&str| {
        let inside = found.iter().filter(|file| path::is_within(file, folder)).count();
        inside >= WIDE_MARGIN * (found.len() - inside)
    };
    let shared = path::ancestors(path::parent(found[found.len() / 2])).find(holds_most)?;
    Some((shared.to_owned(), "/".to_owned()))
}
