//! What a link names once a plugin has rewritten it.

use super::lookup::{Lookup, Referrer};
use super::model::Rewriting;
use super::routes::Routes;
use crate::page::links::Link;
use crate::{path, url};

/// `None` for a link of another form.
pub fn apply(rewriting: Rewriting, routes: &Routes, link: &Link, written: &str, referrer: Referrer) -> Option<Lookup> {
    if !link.is_markdown() || link.is_embed {
        return None;
    }
    let (is_absolute, names_file) = (written.starts_with('/'), path::is_markdown(written));
    let base = &routes.layout().base;
    match rewriting {
        Rewriting::FileLinks if names_file && !is_absolute => Some(file_or_url(routes, written, referrer)),
        Rewriting::DropsExtension if names_file && is_absolute => {
            Some(Lookup::Url(url::join("", without_ending(written))))
        }
        Rewriting::FromFolder if !names_file && !is_absolute => {
            Some(Lookup::Url(url::join(folder_url(referrer), written)))
        }
        Rewriting::AddsBase if is_absolute && url::below(written, base).is_none() => {
            Some(Lookup::Url(url::join(base, written)))
        }
        _ => None,
    }
}

/// A plugin that only cuts the ending takes `.md` for `.mdx` too, and finds pages that the build makes.
fn file_or_url(routes: &Routes, written: &str, referrer: Referrer) -> Lookup {
    let file = referrer.beside(written);
    let url = url::join(folder_url(referrer), without_ending(written));
    if routes.pages.id_of(&file).is_none() && routes.get(&url).is_some() {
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
