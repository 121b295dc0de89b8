//! VitePress 1 and 2: markdown-it and Vue, not MDX.

mod config;
mod dead_links;
mod ids;
mod includes;
mod theme;

use rustc_hash::{FxHashMap, FxHashSet};

pub use self::config::load;
use self::dead_links::DeadLinks;
use super::menus::{self, MenuLink};
use super::parts;
use crate::page::Page;
use crate::page::anchors::Anchors;
use crate::page::file::PageFile;
use crate::page::frontmatter::Frontmatter;
use crate::page::links::{Form, Import, Link};
use crate::page::renderer::Renderer;
use crate::proof::{Reason, Verdict};
use crate::site::SitePage;
use crate::site::framework::{Framework, LostPart, Rejection};
use crate::site::lookup::{Lookup, Referrer};
use crate::site::nav::Navigation;
use crate::site::pages::{Pages, Placement};
use crate::site::routes::Routes;
use crate::site::target::Target;
use crate::source::Files;
use crate::text::SourceFile;
use crate::{path, url};

struct VitePress {
    source: String,
    /// Each page's path below the source folder, after `rewrites` and without `.md`.
    stems: FxHashMap<String, String>,
    all_stems: FxHashSet<String>,
    menu: Vec<MenuLink>,
    /// The `base` of each sidebar link that has one, by the link's file and offset.
    bases: FxHashMap<(String, usize), String>,
    /// The build stops at a dead link in Markdown.
    checks_links: bool,
    dead_links: DeadLinks,
}

pub fn detect(files: &Files, folder: &str, names: &[String]) -> bool {
    // Run in the wrong folder, VitePress leaves a cache there.
    let is_source = |name: &String| matches!(path::stem(name), "config" | "theme");
    names.iter().any(|name| name == ".vitepress")
        && files.names(&path::join(folder, ".vitepress")).iter().any(is_source)
}

impl Renderer for VitePress {
    fn anchors(&self, page: &Page, anchors: &mut Anchors) {
        ids::add(page, anchors);
    }

    fn include_marks(&self) -> &'static [&'static str] {
        &["@include:"]
    }

    fn includes(&self, page: &Page) -> Vec<Import> {
        includes::of(page)
    }
}

impl Framework for VitePress {
    fn place(&self, pages: &Pages, file: &PageFile, _: &Frontmatter) -> Placement {
        let Some(stem) = self.stems.get(&file.path) else { return Placement::default() };
        let route = match stem.strip_suffix("index").filter(|_| path::name(stem) == "index") {
            Some(folder) => folder.to_owned(),
            // `/a` and `/a/` are two pages, and routes do not tell them apart.
            None if self.all_stems.contains(&format!("{stem}/index")) => format!("{stem}.html"),
            None => stem.clone(),
        };
        let url = url::join(&pages.layout.base, &route);
        let url = if path::name(stem) == "index" { url::with_trailing_slash(url) } else { url };
        Placement { id: Some(route), ..Placement::at(url) }
    }

    fn look_up(&self, routes: &Routes, link: &Link, written: &str, referrer: Referrer) -> Lookup {
        if link.is_embed {
            return self.asset(routes, written, referrer);
        }
        if is_raw_anchor(link, referrer) {
            let url = url::resolve(referrer.url, written);
            return if path::is_markdown(written) { Lookup::Url(url) } else { self.page(routes, &url, written, false) };
        }
        if referrer.page.is_none() {
            return self.menu_link(routes, link, written, referrer);
        }
        let url = referrer.under_base(routes, &routes.layout().base, link, written);
        let url = self.rebased(routes, written, referrer).unwrap_or(url);
        self.page(routes, &url, written, self.checks_links && link.is_markdown())
    }

    fn exception(&self, routes: &Routes, link: &Link, referrer: Referrer) -> Verdict {
        self.dead_links.exception(routes, link, referrer)
    }

    fn rejects_link(&self, _: &Routes, link: &Link, page: &SitePage, target: &Target) -> Option<Rejection> {
        self.dead_links.rejection(link, page, target).filter(|_| self.checks_links)
    }

    fn lacks_part(&self, pages: &Pages, file: &SourceFile, part: &str) -> Option<LostPart> {
        let takes_headings = path::is_markdown(&file.path) && !is_first_version(pages);
        let has_section = takes_headings && (parts::has_id(file.text(), part) || parts::has_heading(file.text(), part));
        (!has_section && !parts::has_region(file.text(), part)).then_some(LostPart::ShowsWholeFile)
    }

    fn anchor_spellings(&self, pages: &Pages, _: &SitePage, fragment: &str) -> Vec<String> {
        if is_first_version(pages) { Vec::new() } else { vec![ids::slug(fragment)] }
    }

    fn navigation(&self, routes: &Routes) -> Navigation {
        let mut navigation = Navigation::default();
        menus::add(self, routes, &self.menu, &mut navigation);
        navigation
    }
}

impl VitePress {
    /// What the URL of a link with any ending names. `is_exact`: `/a` does not stand for `/a/`, nor the reverse.
    fn page(&self, routes: &Routes, url: &str, written: &str, is_exact: bool) -> Lookup {
        let base = &routes.layout().base;
        let Some(inside) = url::below(url, base) else { return Lookup::Url(url.to_owned()) };
        let bare = inside.strip_suffix(".md").or(inside.strip_suffix(".html")).unwrap_or(inside);
        let is_folder = matches!(path::name(written), "" | "." | "..") || bare == "/";
        let stem = path::join("", &if is_folder { format!("{bare}/index") } else { bare.to_owned() });
        let route = super::without_index(&stem);
        let (page, index) = (self.all_stems.contains(route), self.all_stems.contains(&path::join(route, "index")));
        let asks_for_index = route != stem;
        if page && index && !asks_for_index {
            return Lookup::Url(url::join(base, &format!("{route}.html")));
        }
        if is_exact && (page || index) && !self.all_stems.contains(&stem) {
            return Lookup::Page(vec![path::join(&self.source, &format!("{stem}.md"))]);
        }
        Lookup::Url(url::join(base, route))
    }

    fn menu_link(&self, routes: &Routes, link: &Link, written: &str, referrer: Referrer) -> Lookup {
        let prefix = self.bases.get(&(referrer.file.to_owned(), link.span.start)).map_or("", String::as_str);
        if !url::Parts::of(prefix).origin.is_empty() {
            return Lookup::Skip;
        }
        let whole = format!("{prefix}{written}");
        match self.page(routes, &url::join(&routes.layout().base, &whole), written, false) {
            Lookup::Url(url) if !whole.starts_with('/') && routes.get(&url).is_none() => {
                Lookup::Unchecked(Reason::without_setting("relative links in a menu, which differ from page to page"))
            }
            lookup => lookup,
        }
    }

    /// Version 2 starts the dotted links of an included file at that file.
    fn rebased(&self, routes: &Routes, written: &str, referrer: Referrer) -> Option<String> {
        let is_included = referrer.page?.about.path != referrer.file;
        if !is_included || !path::is_dotted(written) || is_first_version(&routes.pages) {
            return None;
        }
        let target = referrer.beside(written);
        let page = [target.clone(), format!("{target}.md"), path::join(&target, "index.md")];
        let stem = page.iter().find_map(|file| self.stems.get(file))?;
        Some(url::join(&routes.layout().base, if written.ends_with('/') { super::without_index(stem) } else { stem }))
    }

    /// Vite looks for an absolute path in the static folder and in the source folder.
    fn asset(&self, routes: &Routes, written: &str, referrer: Referrer) -> Lookup {
        if written.starts_with(['@', '~']) {
            return Lookup::Unchecked(Reason::without_setting("paths that start with an alias of the bundler"));
        }
        if !written.starts_with('/') {
            let host = referrer.page.map(|page| path::join(path::parent(&page.about.path), written));
            return Lookup::File([referrer.beside(written)].into_iter().chain(host).collect(), None);
        }
        let (base, in_source) = (&routes.layout().base, path::join(&self.source, written));
        if routes.files.is_file(&in_source) {
            return Lookup::File(vec![in_source], None);
        }
        Lookup::Url(url::join(base, written))
    }
}

fn is_first_version(pages: &Pages) -> bool {
    pages.profile.headings.generation.is_some_and(|major| major < 2)
}

/// An `<a>` is left as it is written, while a component may treat its `href` as Markdown's is treated.
fn is_raw_anchor(link: &Link, referrer: Referrer) -> bool {
    let own = referrer.page.filter(|page| link.form == Form::Attribute && page.about.path == referrer.file);
    let tag = own.and_then(|page| page.text().get(..link.span.start)?.rsplit('<').next()?.split_whitespace().next());
    tag == Some("a")
}
