//! Rspress 1 and 2.

mod config;
mod meta;
mod redirects;

use markdown::mdast::Node;

pub use self::config::load;
use super::exceptions::Exceptions;
use super::menus::{self, MenuLink};
use super::{config_mentions, headings, route_of, without_index};
use crate::page::anchors::{self, Anchor, Anchors, TextOptions};
use crate::page::file::PageFile;
use crate::page::frontmatter::{self, Frontmatter};
use crate::page::links::{Form, Import, ImportKind, Link};
use crate::page::renderer::Renderer;
use crate::page::{Heading, Page};
use crate::proof::{Reason, Verdict};
use crate::site::SitePage;
use crate::site::framework::{Framework, Rejection};
use crate::site::lookup::{Lookup, Referrer};
use crate::site::nav::Navigation;
use crate::site::pages::{Pages, Placement};
use crate::site::routes::Routes;
use crate::source::Files;
use crate::text::{Span, quoted};
use crate::{path, url};

struct Rspress {
    root: String,
    versions: Level,
    languages: Level,
    /// The links of `themeConfig`. `None` if it has no menus, and files give them.
    menu: Option<Vec<MenuLink>>,
    adds_prefix: bool,
    /// The build stops at a dead link in Markdown.
    checks_links: bool,
    is_first_version: bool,
    excepted_links: Exceptions,
    excepted_anchors: Exceptions,
}

/// The folders at one level below the root: versions, or languages.
struct Level {
    names: Vec<String>,
    /// The one that leaves the URL.
    default: String,
}

impl Level {
    /// Splits off the first segment of a path, if it is one of these.
    fn split<'a>(&self, route: &'a str) -> (Option<&'a str>, &'a str) {
        let route = route.trim_start_matches('/');
        let (first, rest) = route.split_once('/').unwrap_or((route, ""));
        if self.names.iter().any(|name| name == first) { (Some(first), rest) } else { (None, route) }
    }

    fn in_url<'a>(&self, name: Option<&'a str>) -> &'a str {
        name.filter(|name| *name != self.default).unwrap_or_default()
    }
}

pub fn detect(files: &Files, folder: &str, names: &[String]) -> bool {
    names.iter().any(|name| path::stem(name) == "rspress.config" && path::is_script(name))
        || config_mentions(files, folder, names, "rstack.config.", "define.doc(")
}

impl Rspress {
    /// The URL of a path below the root. What it does not say of its edition comes from the file `from`.
    fn url_of(&self, base: &str, route: &str, from: Option<&str>) -> String {
        let (mut version, rest) = self.versions.split(route);
        let (mut language, rest) = self.languages.split(rest);
        if let Some(own) = from.and_then(|file| path::below(file, &self.root)).filter(|_| version.is_none()) {
            let (own_version, own_rest) = self.versions.split(own);
            (version, language) = (own_version, language.or(self.languages.split(own_rest).0));
        }
        url::join(base, &[self.versions.in_url(version), self.languages.in_url(language), rest].join("/"))
    }

    fn markdown_link(&self, routes: &Routes, written: &str, referrer: Referrer) -> Lookup {
        let (base, route) = (&routes.layout().base, without_ending(written));
        let from_root = || self.url_of(base, without_index(route), self.adds_prefix.then_some(referrer.file));
        let url = match path::below(&referrer.beside(route), &self.root) {
            _ if written.starts_with('/') => from_root(),
            Some(inside) => self.url_of(base, without_index(inside), None),
            None => url::resolve(referrer.url, route),
        };
        if routes.get(&url).is_some() {
            return Lookup::Url(url);
        }
        if self.is_first_version && !path::is_dotted(written) && routes.get(&from_root()).is_some() {
            return Lookup::Url(from_root());
        }
        // A link that names no page is left as it is written.
        let as_written =
            if written.starts_with('/') { url::join(base, written) } else { url::resolve(referrer.url, written) };
        let names_file = route == written && path::extension(written).starts_with(char::is_alphabetic);
        let is_served = !self.checks_links && routes.get(&as_written).is_some();
        Lookup::Url(if names_file || is_served { as_written } else { url })
    }
}

fn without_ending(written: &str) -> &str {
    let has_ending = matches!(path::extension(written), "md" | "mdx" | "html" | "tsx" | "jsx");
    if has_ending { path::without_extension(written) } else { written }
}

/// The id in `{#id}`, `\{#id}` or `\{#id\}`.
fn explicit_id(heading: &str) -> Option<&str> {
    anchors::explicit_id(heading, "{", "}").map(|id| id.trim_end_matches('\\'))
}

/// What stands in a component is no part of the id.
fn heading_text(page: &Page, heading: &Heading) -> String {
    let is_component = |node: &Node| match node {
        Node::MdxJsxTextElement(element) => !element.name.as_ref().is_some_and(|name| name.starts_with(':')),
        _ => false,
    };
    let options = TextOptions { text_directives: true, ..TextOptions::default() };
    let parts = heading.children.iter().filter(|node| !is_component(node));
    parts.map(|node| anchors::heading_text(page.text(), std::slice::from_ref(node), options)).collect()
}

impl Renderer for Rspress {
    fn anchors(&self, page: &Page, anchors: &mut Anchors) {
        for heading in &page.headings {
            let explicit = explicit_id(&page.text()[heading.span]).map(|id| Anchor::Fixed(id.to_owned()));
            anchors
                .add(heading.span, explicit.unwrap_or_else(|| headings::counted(heading_text(page, heading).trim())));
        }
        let at_top = page.tree().children().into_iter().flatten().filter(|node| matches!(node, Node::Heading(_)));
        for outer in at_top.map(crate::parse::span_of).filter(|_| page.profile.checks_anchors) {
            let heading = page.headings.get(page.headings.partition_point(|heading| heading.span.start < outer.start));
            anchors.0.extend(heading.map(|heading| (heading.span, Anchor::Outlined)));
        }
        let has_title = page.headings.iter().any(|heading| heading.depth == 1);
        if let Some(title) = page.frontmatter.text("title").filter(|_| !has_title) {
            let span = page.frontmatter.locate(page.text(), &frontmatter::key("title"));
            anchors.add(span, Anchor::Fixed(headings::slug(title.trim())));
            anchors.add(span, Anchor::Outlined);
        }
        // An overview page makes its headings from the sidebar.
        if page.frontmatter.is_set("overview") {
            anchors.add(Span::default(), Anchor::Computed(String::new()));
        }
    }

    fn includes(&self, page: &Page) -> Vec<Import> {
        let import = |(written, span): (&str, Span)| {
            let (folder, file) = match (written.strip_prefix("<root>/"), written.strip_prefix('/')) {
                (Some(file), _) => (Some(String::new()), file),
                (_, Some(file)) => (Some(page.profile.include_root.clone()), file),
                _ => (None, written),
            };
            Import {
                specifier: file.to_owned(),
                span: Span::new(span.end - file.len(), span.end),
                kind: ImportKind::Include { folder, as_code: true },
                used_at: Vec::new(),
            }
        };
        // A block with content is shown as it is, or stops the build whatever the file.
        let empty = page.fences.iter().filter(|fence| fence.code.trim().is_empty());
        empty.filter_map(|fence| fence.option(page.text(), "file")).map(import).collect()
    }
}

impl Framework for Rspress {
    fn place(&self, pages: &Pages, file: &PageFile, _: &Frontmatter) -> Placement {
        let url = pages.layout.url_in(file, route_of(pages.layout.relative(file)));
        Placement::at(if path::stem(&file.path) == "index" { url::with_trailing_slash(url) } else { url })
    }

    fn look_up(&self, routes: &Routes, link: &Link, written: &str, referrer: Referrer) -> Lookup {
        let base = &routes.layout().base;
        if link.is_embed && written.starts_with(['@', '~']) {
            let aliased = routes.layout().aliases.candidates(referrer.file, written);
            let reason = Reason::without_setting("paths that start with an alias of the bundler");
            return if aliased.is_empty() { Lookup::Unchecked(reason) } else { Lookup::File(aliased, None) };
        }
        if link.is_embed {
            let in_public = || Lookup::Url(url::join(base, url::below(written, base).unwrap_or(written)));
            return referrer.embed(link, written).unwrap_or_else(in_public);
        }
        if link.is_markdown() {
            return self.markdown_link(routes, written, referrer);
        }
        let page = without_index(written.strip_suffix(".html").unwrap_or(written));
        if link.form == Form::Attribute || (!written.starts_with('/') && referrer.page.is_some()) {
            return referrer.in_browser(page);
        }
        let route = without_index(without_ending(url::below(written, base).unwrap_or(written)));
        let in_edition = self.url_of(base, route, Some(referrer.file));
        let as_written = url::join(base, route);
        // The files of a menu get their edition's prefix. A component may add it, or not.
        let needs_prefix = routes.get(&as_written).is_none() && routes.get(&in_edition).is_some();
        Lookup::Url(if referrer.page.is_none() || needs_prefix { in_edition } else { as_written })
    }

    fn exception(&self, routes: &Routes, link: &Link, _: Referrer) -> Verdict {
        self.excepted_links.judge(&link.url, routes)
    }

    fn rejects_anchor(&self, link: &Link, target: &SitePage, declared: Option<Span>) -> Option<Rejection> {
        let is_outlined = |span| target.facts.body.anchors.0.contains(&(span, Anchor::Outlined));
        let parts = url::Parts::of(&link.url);
        if !link.is_markdown()
            || !parts.origin.is_empty()
            || declared.is_some_and(is_outlined)
            || self.excepted_anchors.may_have(&link.url)
        {
            return None;
        }
        Some(Rejection {
            message: format!("the build does not know the anchor {}", quoted(parts.hash)),
            help: "it knows only a page's own headings, outside any element; write an `<a href>`, or list the link in `checkAnchors.excludes`".to_owned(),
        })
    }

    fn navigation(&self, routes: &Routes) -> Navigation {
        let Some(menu) = &self.menu else { return meta::navigation(self, routes) };
        let mut navigation = Navigation::default();
        menus::add(self, routes, menu, &mut navigation);
        navigation
    }
}
