//! Any folder of Markdown and MDX, with links followed as GitHub follows them.

use super::loader::Loader;
use super::{data_json, headings, owned};
use crate::page::Page;
use crate::page::anchors::{Anchor, Anchors, TextOptions};
use crate::page::file::PageFile;
use crate::page::frontmatter::Frontmatter;
use crate::page::languages::Highlighter;
use crate::page::links::Link;
use crate::page::profile::Profile;
use crate::page::renderer::Renderer;
use crate::site::SitePage;
use crate::site::framework::Framework;
use crate::site::layout::Mount;
use crate::site::lookup::{Lookup, Referrer};
use crate::site::nav::Navigation;
use crate::site::pages::{Pages, Placement};
use crate::site::routes::Routes;
use crate::{path, url};

struct Plain;

pub fn load(loader: &mut Loader) -> Box<dyn Framework> {
    let (files, folder) = (loader.files, loader.layout.folder.clone());
    describe_pages(&mut loader.profile);
    loader.layout.components.open_all();
    let url = loader.url(path::below(&folder, files.top()).unwrap_or_default());
    let mount = loader.add_mount(Mount { is_read_in_place: true, ..Mount::new(&folder, &url) });
    // GitHub shows a symbolic link as a link, and its target's relative links would not fit here.
    let is_page = |file: &String| path::is_markdown(file) && !(files.is_link(file) && files.is_file(file));
    for page in files.walk(&folder).into_iter().filter(is_page) {
        loader.add_page(page, mount, false);
    }
    Box::new(Plain)
}

pub fn describe_pages(profile: &mut Profile) {
    // GitHub shows these, or has them under names that neither highlighter uses.
    let extra = [
        "math", "geojson", "topojson", "stl", "ansi", "env", "golang", "node", "output", "none", "posh", "jsonld",
        "pycon", "terminal", "cfg", "conf", "dosini", "patch",
    ];
    profile.highlighter = Highlighter { extra: owned(&extra), ignores_case: true, ..Highlighter::default() };
    profile.built_in_anchors = &["readme"];
}

pub fn place(pages: &Pages, file: &PageFile, frontmatter: &Frontmatter) -> Placement {
    let is_hidden = ["hidden", "draft", "mainNavExclude"].iter().any(|key| frontmatter.is_set(key));
    Placement { is_hidden, ..Placement::at(pages.layout.url_in(file, pages.layout.relative(file))) }
}

pub fn look_up(routes: &Routes, written: &str, referrer: Referrer) -> Lookup {
    let top = routes.files.top();
    let file = if written.starts_with('/') { path::join(top, written) } else { referrer.beside(written) };
    if leaves_repository(routes, &file) {
        return Lookup::Skip;
    }
    let readme = path::join(&file, "README.md");
    let candidates = if routes.pages.id_of(&readme).is_some() { vec![readme] } else { vec![file] };
    let has_urls =
        written.starts_with('/') && (!routes.layout().public.is_empty() || !routes.layout().redirects.is_empty());
    Lookup::File(candidates, has_urls.then(|| url::resolve(referrer.url, written)))
}

/// The table that All Contributors writes links each badge to an anchor that it never makes.
pub fn add_contributor_badges(page: &Page, anchors: &mut Anchors) {
    let [start, end] = ["START", "END"].map(|side| page.text().find(&format!("ALL-CONTRIBUTORS-LIST:{side}")));
    let Some(table) = start.zip(end).map(|(start, end)| start..end) else { return };
    for link in page.elements.iter().filter(|element| table.contains(&element.span.start)) {
        if let Some(id) = link.text_of("href").and_then(|href| href.strip_prefix('#')) {
            anchors.add(link.span, Anchor::Possible(id.to_owned()));
        }
    }
}

/// `../../issues` leads to the repository's other tabs.
pub fn leaves_repository(routes: &Routes, file: &str) -> bool {
    (file == path::OUTSIDE || !path::is_within(file, routes.files.top())) && !routes.files.exists(file)
}

pub fn shows_source(query: &str) -> bool {
    query.contains("plain=1")
}

pub fn anchor_spellings(fragment: &str) -> Vec<String> {
    vec![fragment.to_lowercase(), fragment.trim_start_matches("user-content-").to_owned()]
}

pub fn navigation(routes: &Routes) -> Navigation {
    let is_tree_root = |routes: &Routes, folder: &str| {
        !routes.files.is_file(&path::join(path::parent(folder), "data.json")) || folder == routes.layout().folder
    };
    data_json::navigation(routes, &data_json::Rules { is_strict: false, is_tree_root })
}

impl Renderer for Plain {
    fn anchors(&self, page: &Page, anchors: &mut Anchors) {
        let options = TextOptions { text_directives: true, ..TextOptions::default() };
        headings::add_each(page, anchors, |heading| Some(headings::counted(&headings::text(page, heading, options))));
        add_contributor_badges(page, anchors);
    }
}

impl Framework for Plain {
    fn place(&self, pages: &Pages, file: &PageFile, frontmatter: &Frontmatter) -> Placement {
        place(pages, file, frontmatter)
    }

    fn look_up(&self, routes: &Routes, _: &Link, written: &str, referrer: Referrer) -> Lookup {
        look_up(routes, written, referrer)
    }

    fn shows_source(&self, query: &str) -> bool {
        shows_source(query)
    }

    fn anchor_spellings(&self, _: &Pages, _: &SitePage, fragment: &str) -> Vec<String> {
        anchor_spellings(fragment)
    }

    fn navigation(&self, routes: &Routes) -> Navigation {
        navigation(routes)
    }
}
