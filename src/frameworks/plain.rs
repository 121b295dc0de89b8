//! Any folder of Markdown and MDX, with links followed as GitHub follows them.

use super::loader::Loader;
use super::{data_json, headings, owned, route_of};
use crate::page::Page;
use crate::page::anchors::{Anchors, TextOptions};
use crate::page::file::PageFile;
use crate::page::frontmatter::Frontmatter;
use crate::page::languages::Highlighter;
use crate::page::links::Link;
use crate::page::renderer::Renderer;
use crate::site::Site;
use crate::site::framework::{Framework, Lookup, Placement, Referrer};
use crate::site::layout::Mount;
use crate::site::nav::Navigation;
use crate::{path, url};

struct Plain {
    /// `site.base` is set, so pages have URLs too.
    is_served: bool,
}

pub fn load(loader: &mut Loader) -> Box<dyn Framework> {
    let files = loader.files;
    // GitHub shows these, or has them under names that neither highlighter uses.
    let extra = [
        "math", "geojson", "topojson", "stl", "ansi", "env", "golang", "node", "output", "none", "posh", "jsonld",
        "pycon", "terminal", "cfg", "conf", "dosini", "patch",
    ];
    loader.profile.highlighter = Highlighter { extra: owned(&extra), ignores_case: true, ..Highlighter::default() };
    loader.profile.built_in_anchors = &["readme"];
    loader.layout.is_read_in_place = true;
    let is_served = loader.keys.base.is_some();
    for folder in loader.content(std::slice::from_ref(&loader.layout.folder)) {
        let url = if is_served {
            loader.content_url("")
        } else {
            loader.url(path::below(&folder, files.top()).unwrap_or_default())
        };
        let mount = loader.add_mount(Mount::new(&folder, &url));
        // GitHub shows a symbolic link as a link, and its target's relative links would not fit here.
        for page in files
            .walk(&folder)
            .into_iter()
            .filter(|file| path::is_markdown(file) && !(files.is_link(file) && files.is_file(file)))
        {
            loader.add_page(page, mount, false);
        }
    }
    Box::new(Plain { is_served })
}

impl Renderer for Plain {
    fn anchors(&self, page: &Page, anchors: &mut Anchors) {
        let options = TextOptions { text_directives: true, ..TextOptions::default() };
        headings::add_each(page, anchors, |heading| Some(headings::counted(&headings::text(page, heading, options))));
    }
}

impl Framework for Plain {
    fn place(&self, site: &Site, file: &PageFile, frontmatter: &Frontmatter) -> Placement {
        let relative = site.layout().relative(file);
        let url = site.layout().url_in(file, if self.is_served { route_of(relative) } else { relative });
        Placement {
            is_hidden: ["hidden", "draft", "mainNavExclude"].iter().any(|key| frontmatter.is_set(key)),
            ..Placement::at(url)
        }
    }

    fn look_up(&self, site: &Site, _: &Link, written: &str, referrer: Referrer) -> Lookup {
        let top = site.files.top();
        let file = if written.starts_with('/') { path::join(top, written) } else { referrer.beside(written) };
        let in_browser = url::resolve(referrer.url, written);
        // `../../issues` leads to the repository's other tabs.
        if !self.is_served && (file == path::OUTSIDE || !path::is_within(&file, top)) && !site.files.exists(&file) {
            return Lookup::Skip;
        }
        let readme = path::join(&file, "README.md");
        let candidates = if site.page_id(&readme).is_some() { vec![readme] } else { vec![file] };
        let has_urls = self.is_served
            || (written.starts_with('/') && (!site.layout().public.is_empty() || !site.layout().redirects.is_empty()));
        Lookup::File(candidates, has_urls.then_some(in_browser))
    }

    fn shows_source(&self, query: &str) -> bool {
        query.contains("plain=1")
    }

    fn anchor_spellings(&self, fragment: &str) -> Vec<String> {
        if self.is_served {
            Vec::new()
        } else {
            vec![fragment.to_lowercase(), fragment.trim_start_matches("user-content-").to_owned()]
        }
    }

    fn navigation(&self, site: &Site) -> Navigation {
        let is_tree_root = |site: &Site, folder: &str| {
            !site.files.is_file(&path::join(path::parent(folder), "data.json")) || folder == site.layout().folder
        };
        data_json::navigation(site, &data_json::Rules { is_strict: false, is_tree_root })
    }
}
