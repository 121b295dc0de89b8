//! What may answer a URL on a site whose generator is not known, though no page of the model does.

use rustc_hash::FxHashSet;

use super::linked;
use super::urls::{self, bare_path};
use crate::proof::Reason;
use crate::site::layout::{Layout, Mount};
use crate::site::model::UrlRule;
use crate::site::pages::Pages;
use crate::site::scope::{Scope, UrlOpening};
use crate::{path, url};

pub const OUTSIDE: &str = "URLs outside the inferred model";

fn served(layout: &Layout) -> impl Iterator<Item = &Mount> {
    layout.mounts.iter().filter(|mount| !mount.is_read_in_place)
}

fn generator_may(scope: Scope, what: &str) -> UrlOpening {
    scope.may_have_routes(Reason::new(format!("the site's generator may {what}"), "site.generated"))
}

/// What the site's own files claim. It holds under a stated model too. `all` is every file of the repository.
pub fn claimed(pages: &Pages, all: &[String]) -> [UrlOpening; 2] {
    [
        Scope::Among(templates(&pages.layout, all)).has_routes(Reason::without_setting("pages that templates make")),
        Scope::Named(aliases(pages)).has_routes(Reason::without_setting("URLs that a page's frontmatter asks for")),
    ]
}

/// What the generator's unread code could do. `routers` are the folders whose files are all of its routes.
pub fn unread(pages: &Pages, all: &[String], routers: &[String]) -> Vec<UrlOpening> {
    let layout = &pages.layout;
    let is_media_elsewhere = |file: &&String| {
        path::is_media(file) && layout.public.iter().all(|public| !path::is_within(file, public) || public.is_empty())
    };
    let copies = match &layout.public[..] {
        [] => Scope::matching("/**/*.*"),
        _ => Scope::EndOf(all.iter().filter(is_media_elsewhere).map(|file| format!("/{file}")).collect()),
    };
    let mut openings = vec![generator_may(copies, "copy files into the site")];
    let has_all_routes = !routers.is_empty()
        && has_home(pages, routers)
        && layout.dynamic_routes.iter().all(|route| route.fixed_part() != layout.base);
    if has_all_routes && served(layout).all(|mount| routers.contains(&mount.folder)) {
        return openings;
    }
    if !has_all_routes {
        let outside = Scope::Outside(served(layout).map(|mount| mount.url.clone()).collect());
        openings.push(outside.has_routes(Reason::new(OUTSIDE, "site.mounts")));
    }
    openings.extend([
        generator_may(Scope::EmptyFolders, "fill sections that have no pages"),
        generator_may(Scope::Parents, "make a page for each folder"),
        generator_may(Scope::matching("/**/*.{txt,xml,json,rss,pdf,zip}"), "write such files"),
        generator_may(Scope::Among(without_numbers(pages)), "take the number or date off a page's name"),
        generator_may(Scope::Named(namesakes(pages, all)), "make a page of a file with this name"),
    ]);
    openings.extend(written_folders(pages).map(|url| {
        Scope::PagesUnder(url)
            .may_have_routes(Reason::new("a script of the site may write pages there", "site.generated"))
    }));
    openings
}

/// An app without one is a part of a larger site.
fn has_home(pages: &Pages, routers: &[String]) -> bool {
    let is_home = |page: &crate::SitePage| {
        routers.iter().any(|router| crate::frameworks::without_groups(bare_path(pages, &page.about.path)) == *router)
    };
    pages.layout.routes.iter().any(|(url, _)| url::key(url) == url::key(&pages.layout.base))
        || pages.iter().any(is_home)
}

/// The last segments of the URLs that frontmatter asks for.
fn aliases(pages: &Pages) -> FxHashSet<String> {
    let fields = pages.iter().flat_map(|page| page.frontmatter().as_object().into_iter().flatten());
    let values = fields.filter(|(key, _)| may_ask_for_url(key)).map(|(_, value)| value);
    let asked = values.flat_map(|value| value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice));
    asked.filter_map(|url| Some(path::name(url::key(url.as_str()?)).to_owned())).collect()
}

fn may_ask_for_url(key: &str) -> bool {
    let key = key.to_ascii_lowercase().replace(['-', '_'], "");
    let is_former = ["old", "previous", "legacy", "alias", "redirect"].iter().any(|word| key.starts_with(word));
    is_former || matches!(&*key, "slug" | "permalink" | "path" | "url" | "id" | "route")
}

/// The names of the files whose URLs the model does not show: pages outside it, pages in folders that no link leads
/// into, and the scripts, templates and data among the pages.
fn namesakes(pages: &Pages, all: &[String]) -> FxHashSet<String> {
    let linked = pages.layout.model.as_ref().map(|model| linked::find(pages, model)).unwrap_or_default();
    let entered = linked.iter().filter(|(_, anchors)| anchors.contains(""));
    let folder_of = |file| path::parent(bare_path(pages, file));
    let confirmed: FxHashSet<&str> = entered.map(|(page, _)| folder_of(&pages.get(*page).about.path)).collect();
    let unconfirmed = pages.iter().map(|page| &page.about.path).filter(|file| !confirmed.contains(folder_of(file)));
    let is_source = |file: &&String| {
        !path::is_markdown(file)
            && !path::is_media(file)
            && served(&pages.layout).any(|mount| path::is_within(file, &mount.folder))
    };
    let files = unconfirmed.chain(all.iter().filter(is_source));
    files.map(|file| path::name(bare_path(pages, file)).to_lowercase()).collect()
}

/// The URLs that numbered or dated pages would have by their names alone.
fn without_numbers(pages: &Pages) -> FxHashSet<String> {
    let numbered = pages.iter().filter(|page| path::name(&page.about.path).starts_with(|c: char| c.is_ascii_digit()));
    let url_of = |page: &crate::SitePage| {
        let mount = pages.layout.mounts.get(page.about.mount).filter(|mount| !mount.is_read_in_place)?;
        let (file, frontmatter) = (&page.about.path, &page.facts.frontmatter);
        Some(urls::url_of(pages, file, frontmatter, (&mount.folder, &mount.url), &[UrlRule::DropNumbers]))
    };
    numbered.filter_map(url_of).map(|url| url::key(&url).to_owned()).collect()
}

/// The URL of each folder of content that a script names along with its parent.
fn written_folders(pages: &Pages) -> impl Iterator<Item = String> {
    let is_written = |folder: &&str| {
        pages.layout.written.contains(&format!("{}/{}", path::name(path::parent(folder)), path::name(folder)))
    };
    let folders: std::collections::BTreeSet<&str> = pages.folders().filter(is_written).collect();
    folders.into_iter().filter_map(|folder| {
        served(&pages.layout).find_map(|mount| {
            Some(url::join(&mount.url, path::below(folder, &mount.folder).filter(|inner| !inner.is_empty())?))
        })
    })
}

/// The URLs at whose path a content folder has `NAME.njk` or `NAME/index.tsx`, or the like.
fn templates(layout: &Layout, all: &[String]) -> FxHashSet<String> {
    const TEMPLATES: [&str; 14] =
        ["html", "njk", "liquid", "hbs", "ejs", "pug", "vto", "webc", "astro", "vue", "svelte", "rst", "adoc", "ipynb"];
    let mut urls = FxHashSet::default();
    for mount in served(layout) {
        for file in all.iter().filter_map(|file| path::below(file, &mount.folder)) {
            let is_template = TEMPLATES.contains(&path::extension(file));
            if path::name(file).starts_with("index.") && (is_template || matches!(path::extension(file), "tsx" | "jsx"))
            {
                urls.insert(url::join(&mount.url, path::parent(file)));
            } else if is_template {
                urls.insert(url::join(&mount.url, path::without_extension(file)));
            }
        }
    }
    urls
}
