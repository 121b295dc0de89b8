//! Everything that differs between frameworks. No rule names one.

mod data_json;
mod docusaurus;
mod edition;
mod fumadocs;
mod headings;
mod hosts;
pub mod languages;
mod layout;
mod mintlify;
mod next;
mod nextra;
mod plain;
mod profile;
mod solidbase;
mod starlight;

use schemars::JsonSchema;
use serde::Deserialize;

pub use edition::Edition;
pub use layout::{Layout, Mount, PageFile};
pub use profile::{Profile, Shape};

use self::layout::Loader;
use crate::config::Config;
use crate::error::Result;
use crate::page::Page;
use crate::page::anchors::Anchors;
use crate::page::frontmatter::Frontmatter;
use crate::page::links::{Import, Link};
use crate::parse::Syntax;
use crate::site::nav::Navigation;
use crate::site::{Site, SitePage};
use crate::source::Files;
use crate::{path, url};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[schemars(rename = "Framework")]
pub enum Name {
    Solidbase,
    Docusaurus,
    Starlight,
    Nextra,
    Fumadocs,
    Mintlify,
    #[default]
    Plain,
}

struct Entry {
    name: Name,
    /// Gets a folder and the names in it.
    detect: fn(&Files, &str, &[String]) -> bool,
    load: fn(&mut Loader) -> Box<dyn Framework>,
}

const FRAMEWORKS: [Entry; 7] = [
    Entry { name: Name::Docusaurus, detect: docusaurus::detect, load: docusaurus::load },
    Entry { name: Name::Starlight, detect: starlight::detect, load: starlight::load },
    Entry { name: Name::Nextra, detect: nextra::detect, load: nextra::load },
    Entry { name: Name::Fumadocs, detect: fumadocs::detect, load: fumadocs::load },
    Entry { name: Name::Solidbase, detect: solidbase::detect, load: solidbase::load },
    Entry { name: Name::Mintlify, detect: mintlify::detect, load: mintlify::load },
    Entry { name: Name::Plain, detect: |_, _, _| false, load: plain::load },
];

impl Name {
    /// The name in `.docslint.toml`.
    pub fn key(self) -> String {
        format!("{self:?}").to_lowercase()
    }

    /// The framework whose files lie directly in `folder`.
    pub fn detect(files: &Files, folder: &str) -> Option<Self> {
        let names = files.names(folder);
        FRAMEWORKS.iter().find(|entry| (entry.detect)(files, folder, &names)).map(|entry| entry.name)
    }
}

/// What is known of a site before any page is read.
pub struct Setup {
    pub profile: Profile,
    pub layout: Layout,
    pub framework: Box<dyn Framework>,
}

impl Setup {
    pub fn load(files: &Files, name: Name, folder: &str, config: &Config) -> Result<Self> {
        let mut loader = Loader::new(files, name, folder, &config.site);
        let load = FRAMEWORKS
            .iter()
            .find(|entry| entry.name == name)
            .map_or(plain::load as fn(&mut Loader) -> _, |entry| entry.load);
        let framework = load(&mut loader);
        let (profile, layout) = loader.finish(config)?;
        Ok(Self { profile, layout, framework })
    }
}

/// Where a page ends up.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Placement {
    /// As a browser shows it. `None` for a draft or a partial.
    pub url: Option<String>,
    /// What navigation files call the page, if not its file name.
    pub id: Option<String>,
    /// Meant to be absent from navigation.
    pub is_hidden: bool,
}

impl Placement {
    fn at(url: String) -> Self {
        Self { url: Some(url), ..Self::default() }
    }
}

/// What a link's path is to be matched against.
pub enum Lookup {
    Url(String),
    /// The source file of a page: the first of these that is one.
    Page(Vec<String>),
    /// Any of these files, or else a URL.
    File(Vec<String>, Option<String>),
    /// Not this site's to check.
    Skip,
}

/// The page that a link is followed from, or for a link in a config file, the site's root.
#[derive(Clone, Copy)]
pub struct Origin<'a> {
    /// The file that the link is written in.
    pub file: &'a str,
    /// The page that shows it, which differs if the file is a partial.
    pub page: Option<&'a SitePage>,
    pub url: &'a str,
}

impl Origin<'_> {
    /// As a browser follows a link that nothing has rewritten.
    fn in_browser(&self, written: &str) -> Lookup {
        Lookup::Url(url::resolve(self.url, written))
    }

    fn beside(&self, written: &str) -> String {
        path::join(path::parent(self.file), written)
    }

    /// Bundlers load a relative image from beside the page.
    fn embed(&self, link: &Link, written: &str) -> Option<Lookup> {
        let is_bundled = link.is_embed && !written.starts_with('/');
        is_bundled.then(|| Lookup::File(vec![self.beside(written)], Some(url::resolve(self.url, written))))
    }

    /// For frameworks that put their base path before absolute links. They leave raw HTML and some
    /// components alone, so there the author may have written the base.
    fn under_base(&self, site: &Site, base: &str, link: &Link, written: &str) -> String {
        if !written.starts_with('/') {
            return url::resolve(self.url, written);
        }
        let (based, as_written) = (url::join(base, written), url::join("", written));
        let has_base = !link.is_markdown() && url::below(written, &site.layout().base).is_some();
        if has_base && site.routes.get(&based).is_none() && site.routes.get(&as_written).is_some()
            || has_base && link.is_embed
        {
            as_written
        } else {
            based
        }
    }
}

/// A framework's behaviour. Its plain facts are in [`Profile`] and [`Layout`].
///
/// The methods that take a [`Page`] may depend on the page's profile, but not on `self`: their
/// results are kept for as long as the profile stays the same.
pub trait Framework: Send + Sync {
    /// The syntax of one page, given the site's and the page's frontmatter.
    fn syntax(&self, _path: &str, site: Syntax, _frontmatter: &Frontmatter) -> Syntax {
        site
    }

    /// Adds the ids of the page's headings, and of the framework's own components.
    fn anchors(&self, page: &Page, anchors: &mut Anchors);

    /// The files that the page pastes in, other than by `import`.
    fn includes(&self, _page: &Page) -> Vec<Import> {
        Vec::new()
    }

    fn place(&self, site: &Site, file: &PageFile, frontmatter: &Frontmatter) -> Placement;

    /// `written` is the link's decoded path, and is not empty.
    fn look_up(&self, site: &Site, link: &Link, written: &str, origin: Origin) -> Lookup;

    /// Whether a link with this query opens the page's source, whose anchors are its lines.
    fn shows_source(&self, _query: &str) -> bool {
        false
    }

    /// Other spellings of an anchor that lead to the same place.
    fn anchor_spellings(&self, _fragment: &str) -> Vec<String> {
        Vec::new()
    }

    fn navigation(&self, site: &Site) -> Navigation;
}

/// Whether a file in `folder` whose name starts with `prefix` contains `sign`.
fn config_mentions(files: &Files, folder: &str, names: &[String], prefix: &str, sign: &str) -> bool {
    let mut configs = names.iter().filter(|name| name.starts_with(prefix));
    configs.any(|name| files.read(&path::join(folder, name)).is_ok_and(|file| file.text().contains(sign)))
}

fn depends_on(files: &Files, folder: &str, names: &[String], package: &str) -> bool {
    names.iter().any(|name| name == "package.json") && layout::dependency(files, folder, package).is_some()
}

/// A page's path as a URL path: without its extension or a final `index`.
fn route_of(relative: &str) -> &str {
    without_index(path::without_extension(relative))
}

fn without_index(route: &str) -> &str {
    if path::name(route) == "index" { path::parent(route) } else { route }
}

fn is_group(segment: &str) -> bool {
    segment.starts_with('(') && segment.ends_with(')')
}

fn without_groups(route: &str) -> String {
    route.split('/').filter(|segment| !is_group(segment)).collect::<Vec<_>>().join("/")
}

fn owned(names: &[&str]) -> Vec<String> {
    names.iter().map(|name| (*name).to_owned()).collect()
}
