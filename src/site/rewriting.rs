//! Well-known things that a site's own code does to links.

use super::Site;
use super::framework::{Lookup, Referrer};
use crate::page::links::Link;
use crate::{path, url};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rewriting {
    /// `./page.md` names a source file.
    FileLinks,
    /// `/page.md` loses its extension.
    DropsExtension,
    /// `./page` starts at the folder of the file, not at the page's URL.
    FromFolder,
    /// `/page` gains the site's base.
    AddsBase,
}

impl Rewriting {
    pub const ALL: [Self; 4] = [Self::FileLinks, Self::DropsExtension, Self::FromFolder, Self::AddsBase];

    pub fn describe(self) -> &'static str {
        match self {
            Self::FileLinks => "a plugin turns links to Markdown files into URLs",
            Self::DropsExtension => "a plugin drops the extension from links",
            Self::FromFolder => "a plugin starts relative links at the page's folder",
            Self::AddsBase => "a plugin puts the base before links",
        }
    }

    /// What a link names once it is rewritten. `None` for a link of another form.
    pub fn apply(self, site: &Site, link: &Link, written: &str, referrer: Referrer) -> Option<Lookup> {
        if !link.is_markdown() || link.is_embed {
            return None;
        }
        let (is_absolute, names_file) = (written.starts_with('/'), path::is_markdown(written));
        let base = &site.layout().base;
        match self {
            Self::FileLinks if names_file && !is_absolute => Some(file_or_url(site, written, referrer)),
            Self::DropsExtension if names_file && is_absolute => {
                Some(Lookup::Url(url::join("", without_ending(written))))
            }
            Self::FromFolder if !names_file && !is_absolute => {
                Some(Lookup::Url(url::join(folder_url(referrer), written)))
            }
            Self::AddsBase if is_absolute && url::below(written, base).is_none() => {
                Some(Lookup::Url(url::join(base, written)))
            }
            _ => None,
        }
    }
}

/// A plugin that only cuts the ending takes `.md` for `.mdx` too, and finds pages that the build makes.
fn file_or_url(site: &Site, written: &str, referrer: Referrer) -> Lookup {
    let file = referrer.beside(written);
    let url = url::join(folder_url(referrer), without_ending(written));
    if site.page_id(&file).is_none() && site.routes.get(&url).is_some() {
        Lookup::Url(url)
    } else {
        Lookup::Page(vec![file])
    }
}

fn without_ending(written: &str) -> &str {
    let stem = path::without_extension(written);
    stem.strip_suffix("/index").unwrap_or(stem)
}

/// The URL of the folder that holds the referrer's file.
fn folder_url<'a>(referrer: Referrer<'a>) -> &'a str {
    let own = url::key(referrer.url);
    if path::stem(referrer.file) == "index" { own } else { path::parent(own) }
}
