//! How a site on a generator of its own turns files into URLs and ids: as stated, or as its links show.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::doubt::{Doubt, Reason, Scope};
use super::layout::Mount;
use super::{Site, SiteLink, SitePage};
use crate::page::edition::Edition;
use crate::{path, url};

pub const OUTSIDE: &str = "URLs outside the inferred model";

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Model {
    /// Each content folder with its URL, the main one first.
    pub mounts: Vec<(String, String)>,
    pub public: Vec<String>,
    pub url_rules: Vec<UrlRule>,
    pub ids: IdStyle,
    /// Patterns for URLs that the build seems to make.
    pub generated: Vec<String>,
    /// The mounts come from the links, not from the configuration.
    pub is_inferred: bool,
    /// Only relative links show the mounts, so any prefix may stand before their URLs.
    pub has_guessed_url: bool,
}

/// A way in which a page's URL differs from its path.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum UrlRule {
    /// `01-intro` and `2025-01-31-intro` become `intro`.
    DropNumbers,
    /// `My Page` becomes `my-page`.
    Lowercase,
    /// `sail/sail.md` is the folder's own page.
    NamesakeIndex,
    /// Frontmatter's `slug`, `permalink` or `url` replaces the name, or with a slash the whole path.
    Slug,
}

/// How a heading's id is made.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum IdStyle {
    /// `Q & A.b` gives `q--ab`.
    #[default]
    Github,
    /// The word in a final `{/*comment*/}`, or else as on GitHub.
    Comments,
    /// `Q & A.b` gives `q-ab`.
    Collapsed,
    /// `Q & A.b` gives `q-a-b`.
    Hyphenated,
    /// `Q & A.b` gives `Q--Ab`.
    KeepCase,
    /// `Q & A.b` gives `q-&-a.b`.
    KeepPunctuation,
    /// Anchors count as unchecked.
    Unknown,
}

impl IdStyle {
    /// The name in `.docslint.toml`.
    pub fn key(self) -> String {
        serde_json::json!(self).as_str().unwrap_or_default().to_owned()
    }
}

impl Model {
    /// What was inferred, in one line with paths from `top`. `None` if nothing was.
    pub fn describe(&self, top: &str) -> Option<String> {
        const MOST_NAMED: usize = 3;
        let shown = |folder: &str| {
            format!("`{}/`", Some(path::relative(top, folder)).filter(|path| !path.is_empty()).unwrap_or(".".into()))
        };
        let mut parts: Vec<String> = self
            .mounts
            .iter()
            .take(MOST_NAMED)
            .map(|(folder, url)| format!("{} is served at `{url}`", shown(folder)))
            .collect();
        if self.mounts.len() > MOST_NAMED {
            parts.push(format!("{} more", self.mounts.len() - MOST_NAMED));
        }
        if !self.public.is_empty() {
            let folders: Vec<String> = self.public.iter().map(|folder| shown(folder)).collect();
            parts.push(format!("static files are in {}", folders.join(" and ")));
        }
        if self.ids != IdStyle::Github {
            parts.push(format!("heading ids are `{}`", self.ids.key()));
        }
        (self.is_inferred && !parts.is_empty()).then(|| parts.join(", "))
    }
}

impl Site {
    /// Gives the pages in the model's folders to its mounts. The others stay where they are read in place.
    pub(super) fn take_model(&mut self, model: Model) {
        let layout = &mut self.setup.layout;
        let first = layout.mounts.len();
        layout.mounts.extend(model.mounts.iter().map(|(folder, url)| Mount::new(folder, url)));
        add_fallbacks(&mut layout.mounts[first..], first);
        if layout.mounts.iter().any(|mount| mount.fallback.is_some()) {
            layout.implied_locale = Some(url::join(&layout.base, ""));
        }
        layout.public.clone_from(&model.public);
        for page in &mut self.pages {
            let holders = (first..layout.mounts.len())
                .filter(|&mount| path::is_within(&page.about.path, &layout.mounts[mount].folder));
            let innermost = holders.max_by_key(|&mount| layout.mounts[mount].folder.len());
            match innermost.filter(|_| !is_about_repository(&page.about.path, &layout.folder, self.files.top())) {
                Some(mount) => page.about.mount = mount,
                // GitHub shows a symbolic link as a link, and its target's relative links would not fit here.
                None => {
                    page.is_excluded |= self.files.is_link(&page.about.path) && self.files.is_file(&page.about.path)
                }
            }
        }
        self.add_doubts([Doubt::new(Scope::Templates, Reason::settled("pages that templates make"))]);
        if model.is_inferred && !model.mounts.is_empty() {
            let reason = || Reason::new(OUTSIDE, "site.mounts");
            self.add_doubts([
                Doubt::new(Scope::EmptySections, reason()),
                Doubt::new(Scope::Namesakes(Default::default()), reason()),
            ]);
        }
        self.add_generated(&model.generated);
        self.evidence.model = Some(model);
    }

    pub(super) fn add_generated(&mut self, patterns: &[String]) {
        let reason =
            Reason::new("sections where so many links miss that the build seems to fill them", "site.generated");
        self.add_doubts(patterns.iter().map(|pattern| Doubt::of_pages(Scope::matching(pattern), reason.clone())));
    }

    pub(crate) fn model(&self) -> Option<&Model> {
        self.evidence.model.as_ref()
    }

    /// Patterns for the URLs that links name and that would be errors if the model were stated.
    pub(crate) fn urls_outside_model(&self) -> Vec<String> {
        let is_outside = |link: &SiteLink| link.resolution.doubt().is_some_and(|reason| &*reason.cause == OUTSIDE);
        let pattern = |link: SiteLink| {
            let written = url::decode(link.parts().path);
            let start = link.page.and_then(SitePage::url).unwrap_or("/");
            let url = url::resolve(start, &written);
            let url = if url::below(&url, &self.layout().base).is_some() {
                url
            } else {
                url::join(&self.layout().base, &url)
            };
            let section =
                url::below(&url, &self.layout().base).and_then(|inside| inside.split('/').nth(1)).unwrap_or_default();
            if section.is_empty() || self.is_in_known_section(&url) {
                return globset::escape(&url);
            }
            format!("{}/**", globset::escape(&url::join(&self.layout().base, section)))
        };
        self.all_links().filter(is_outside).map(pattern).collect()
    }

    /// Whether a page stands beside a site, as its README does, and is no part of it.
    pub(crate) fn is_beside_site(&self, page: &SitePage) -> bool {
        let mounts = &self.layout().mounts;
        mounts.get(page.about.mount).is_some_and(|mount| mount.is_read_in_place)
            && mounts.iter().any(|mount| !mount.is_read_in_place)
    }
}

/// A translation's folder borrows the pages that it lacks from its English sibling.
fn add_fallbacks(mounts: &mut [Mount], first: usize) {
    let edition_of = |mount: &Mount| Edition::default().refined_by(&format!("{}/page", path::name(&mount.folder)));
    for index in 0..mounts.len() {
        let edition = edition_of(&mounts[index]);
        let is_original = |other: &Mount| {
            path::parent(&other.folder) == path::parent(&mounts[index].folder)
                && path::name(&other.folder).starts_with("en")
        };
        if !edition.locale.is_empty() {
            mounts[index].fallback = mounts.iter().position(is_original).map(|original| first + original);
            mounts[index].edition = edition;
        }
    }
}

/// A README or the like, at the root of the repository or of the generator's package.
pub fn is_about_repository(file: &str, package: &str, top: &str) -> bool {
    const NAMES: [&str; 10] = [
        "readme",
        "changelog",
        "license",
        "contributing",
        "code_of_conduct",
        "security",
        "support",
        "agents",
        "claude",
        "history",
    ];
    [package, top].contains(&path::parent(file)) && NAMES.iter().any(|name| path::stem(file).eq_ignore_ascii_case(name))
}
