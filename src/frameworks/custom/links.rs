//! What a link names where the generator is not known: whichever of the usual readings finds something.

use super::mounts::page_url;
use crate::frameworks::plain;
use crate::page::links::Link;
use crate::proof::{Opening, Reason};
use crate::site::lookup::{Lookup, Referrer};
use crate::site::pages::Pages;
use crate::site::routes::Routes;
use crate::{path, url};

/// For a page that has a URL.
pub fn in_site(routes: &Routes, link: &Link, written: &str, referrer: Referrer) -> Lookup {
    if written.starts_with(['!', '@', '~', '$', ':']) {
        let aliased = routes.layout().aliases.candidates(referrer.file, written);
        return if link.is_embed && !aliased.is_empty() {
            Lookup::File(aliased, None)
        } else {
            unchecked("links that start with a sign of the site's own")
        };
    }
    let urls = urls_for(routes, written, referrer);
    let route = || urls.iter().find(|url| routes.get(url).is_some()).cloned().map(Lookup::Url);
    let file = || files_for(routes, written, referrer).into_iter().find(|file| routes.files.is_file(file));
    let as_file = || file().map(|file| Lookup::File(vec![file], None));
    let is_absolute = written.starts_with('/');
    let found = if is_absolute { route().or_else(as_file) } else { as_file().or_else(route) };
    if let Some(found) = found {
        return found;
    }
    if is_absolute {
        return Lookup::Url(urls.into_iter().next().unwrap_or_default());
    }
    if routes.files.is_link(referrer.file) {
        return unchecked("relative links in pages that are symbolic links");
    }
    // A link out of the content is to the repository, as a folder of source code is.
    let is_outside = |file: &str| {
        routes.layout().mounts.iter().all(|mount| mount.is_read_in_place || !path::is_within(file, &mount.folder))
    };
    let beside = referrer.beside(written);
    if path::is_markdown(written)
        || link.is_embed
        || routes.files.exists(&beside) && routes.pages.within(&beside).next().is_none()
    {
        let url = link.is_embed.then(|| url::resolve(referrer.url, written));
        return Lookup::File(vec![beside], url);
    }
    if is_outside(&beside) && routes.files.is_folder(&beside) {
        Lookup::File(vec![beside], None)
    } else {
        referrer.in_browser(written)
    }
}

/// For a page that no mount holds, in a repository with a generator. It may be content all the same.
pub fn beside_site(routes: &Routes, link: &Link, written: &str, referrer: Referrer) -> Lookup {
    let on_github = plain::look_up(routes, written, referrer);
    let is_absolute = written.starts_with('/');
    let is_found = matches!(&on_github, Lookup::File(files, _) if files.iter().any(|file| routes.files.exists(file)));
    let names_a_file = path::is_markdown(written) || link.is_embed;
    if is_found || (names_a_file && path::is_dotted(written)) {
        return on_github;
    }
    let url = page_url(written).filter(|url| is_absolute && routes.get(url).is_some());
    let in_public = routes
        .layout()
        .public
        .iter()
        .map(|public| path::join(public, written))
        .find(|file| is_absolute && routes.files.is_file(file));
    let file = in_public.or_else(|| page_beside(&routes.pages, referrer.file, written).filter(|_| !is_absolute));
    match (url, file) {
        (Some(url), _) => Lookup::Url(url),
        (None, Some(file)) => Lookup::File(vec![file], None),
        // An image is in a static folder whatever the page's URL.
        (None, None) if link.is_embed && is_absolute && !routes.layout().public.is_empty() => Lookup::Open(
            Opening::may_explain((), Reason::new("the site's generator may copy files into the site", "site.mounts")),
        ),
        (None, None) => {
            Lookup::Open(Opening::makes((), Reason::new("links that fit no model of the site", "site.mounts")))
        }
    }
}

fn unchecked(cause: &str) -> Lookup {
    Lookup::Unchecked(Reason::without_setting(cause))
}

/// The page that a relative link names by its path without the ending, from the file's folder or as if the file were one.
pub fn page_beside(pages: &Pages, file: &str, written: &str) -> Option<String> {
    let written = written.strip_suffix(".html").unwrap_or(written);
    let starts = [path::parent(file), path::without_extension(file)];
    let stems = starts.into_iter().map(|start| path::join(start, written));
    let mut candidates = stems.flat_map(|stem| {
        [".md", ".mdx", "/index.md", "/index.mdx", "/_index.md"].map(|ending| format!("{stem}{ending}"))
    });
    candidates.find(|candidate| pages.id_of(candidate).is_some())
}

/// The likeliest first.
fn urls_for(routes: &Routes, written: &str, referrer: Referrer) -> Vec<String> {
    let layout = routes.layout();
    let mount = referrer.page.and_then(|page| layout.mounts.get(page.about.mount)).map_or("", |mount| &mount.url);
    let mut urls = if written.starts_with('/') {
        let lacks_base = url::below(written, &layout.base).is_none();
        let locale = referrer.page.map_or("", |page| &page.about.edition.locale);
        vec![url::join(if lacks_base { &layout.base } else { "" }, written), url::join(locale, written)]
    } else {
        vec![url::resolve(referrer.url, written), url::join(referrer.url, written)]
    };
    if !written.starts_with('/') && !path::is_dotted(written) {
        urls.push(url::join(mount, written));
    }
    let bare =
        urls.iter().filter_map(|url| page_url(if path::is_markdown(url) { path::without_extension(url) } else { url }));
    let bare: Vec<String> = bare.filter(|bare| !urls.contains(bare)).collect();
    urls.extend(bare);
    urls
}

fn files_for(routes: &Routes, written: &str, referrer: Referrer) -> Vec<String> {
    if !written.starts_with('/') {
        let beside = referrer.beside(written);
        let readme = path::join(&beside, "README.md");
        // Where a page is served as a folder, its images are one level further up.
        let from_page = path::join(path::without_extension(referrer.file), written);
        return [beside, from_page]
            .into_iter()
            .chain(page_beside(&routes.pages, referrer.file, written))
            .chain([readme])
            .collect();
    }
    let layout = routes.layout();
    let mount = referrer.page.and_then(|page| layout.mounts.get(page.about.mount)).map(|mount| mount.folder.as_str());
    [routes.files.top(), &layout.folder].into_iter().chain(mount).map(|root| path::join(root, written)).collect()
}
