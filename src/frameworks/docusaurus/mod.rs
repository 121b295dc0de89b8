//! Docusaurus 3.

mod blog;
mod config;
mod ids;
mod schema;
mod sidebar_faults;
mod sidebars;
mod slugs;
mod theme;
mod versions;

use self::config::Section;
use crate::frameworks::table::FileShape;
use crate::page::Page;
use crate::page::anchors::Anchors;
use crate::page::file::PageFile;
use crate::page::frontmatter::Frontmatter;
use crate::page::links::Link;
use crate::page::renderer::Renderer;
use crate::parse::Syntax;
use crate::site::SitePage;
use crate::site::framework::{Framework, Rejection};
use crate::site::lookup::{Lookup, Referrer};
use crate::site::nav::Navigation;
use crate::site::pages::{Pages, Placement};
use crate::site::routes::Routes;
use crate::site::target::Target;
use crate::source::Files;
use crate::text::quoted;
use crate::{path, url};

pub use config::load;

struct Docusaurus {
    /// One for each mount.
    sections: Vec<Section>,
    trailing_slash: Option<bool>,
    navbar_ids: Vec<crate::data::Value>,
    sidebar_shape: FileShape,
    category_shape: FileShape,
    /// Some locale is built from files of its own.
    is_translated: bool,
    /// The labels in a sidebar name their translations, so the build wants them to differ.
    needs_unique_labels: bool,
    /// Webpack follows symbolic links, and then finds no loader for the files behind them.
    follows_links: bool,
}

pub fn detect(_: &Files, _: &str, names: &[String]) -> bool {
    names.iter().any(|name| path::without_extension(name) == "docusaurus.config" && path::is_script(name))
}

impl Docusaurus {
    /// The places where a link to a source file is sought.
    fn file_candidates(&self, routes: &Routes, written: &str, referrer: Referrer) -> Vec<String> {
        let layout = routes.layout();
        if let Some(rest) = written.strip_prefix("@site/") {
            return vec![path::join(&layout.folder, rest)];
        }
        let mount = referrer.page.and_then(|page| layout.mounts.get(page.about.mount));
        let roots = mount
            .into_iter()
            .chain(mount.and_then(|mount| layout.mounts.get(mount.fallback?)))
            .map(|mount| &mount.folder)
            .chain([&layout.folder]);
        beside(routes, written, referrer)
            .into_iter()
            .chain(roots.filter(|_| !path::is_dotted(written)).map(|root| path::join(root, written)))
            .collect()
    }

    fn route(&self, routes: &Routes, link: &Link, written: &str, referrer: Referrer) -> String {
        let section = referrer.page.and_then(|page| self.sections.get(page.about.mount));
        let base = section.map_or(&routes.layout().base, |section| &section.locale_base);
        // A link in a config file starts at the site's root, with or without a slash.
        let written = &if referrer.page.is_none() && !written.starts_with('/') {
            format!("/{written}")
        } else {
            written.to_owned()
        };
        referrer.under_base(routes, if url::below(written, base).is_some() { "" } else { base }, link, written)
    }
}

/// The files that a relative path may name. Webpack starts at the real file, if the page is a symbolic link.
fn beside(routes: &Routes, written: &str, referrer: Referrer) -> Vec<String> {
    if written.starts_with('/') {
        return Vec::new();
    }
    let from_real = routes.files.behind_link(referrer.file).map(|real| path::join(path::parent(&real), written));
    [referrer.beside(written)].into_iter().chain(from_real).collect()
}

impl Renderer for Docusaurus {
    fn syntax(&self, file: &str, site: Syntax, frontmatter: &Frontmatter) -> Syntax {
        let mdx = match frontmatter.value["mdx"]["format"].as_str().or(frontmatter.text("format")) {
            Some("md") => false,
            Some("mdx") => true,
            Some("detect") => path::extension(file) == "mdx",
            _ => site.mdx,
        };
        Syntax { mdx, heading_ids: site.heading_ids || !mdx, ..site }
    }

    fn anchors(&self, page: &Page, anchors: &mut Anchors) {
        ids::add(page, anchors);
    }
}

impl Framework for Docusaurus {
    fn place(&self, pages: &Pages, file: &PageFile, frontmatter: &Frontmatter) -> Placement {
        let Some(section) = self.sections.get(file.mount) else { return Placement::default() };
        let (slug, id) = slugs::of(section, pages.layout.relative(file), frontmatter);
        let url = pages.layout.url_in(file, &slug);
        let url = if self.trailing_slash.unwrap_or(slug.ends_with('/')) { url::with_trailing_slash(url) } else { url };
        let is_hidden = frontmatter.is_set("unlisted") || frontmatter.value.get("displayed_sidebar").is_some();
        Placement { url: (!frontmatter.is_set("draft")).then_some(url), id, is_hidden }
    }

    fn look_up(&self, routes: &Routes, link: &Link, written: &str, referrer: Referrer) -> Lookup {
        let layout = routes.layout();
        if link.is_markdown() && path::is_markdown(written) && !link.is_embed {
            let plugin =
                |page: &crate::site::SitePage| self.sections.get(page.about.mount).map(|section| section.plugin);
            let mut candidates = self.file_candidates(routes, written, referrer);
            let is_reachable = |file: &String| {
                routes
                    .pages
                    .id_of(file)
                    .is_none_or(|page| referrer.page.is_none_or(|from| plugin(from) == plugin(routes.pages.get(page))))
            };
            candidates.retain(is_reachable);
            // A Markdown file among the static files is served as it is.
            let is_static = written.starts_with('/')
                && layout.public.iter().any(|public| routes.files.is_file(&path::join(public, written)));
            return if is_static { Lookup::Url(url::join(&layout.base, written)) } else { Lookup::Page(candidates) };
        }
        let route = self.route(routes, link, written, referrer);
        if !link.is_embed && matches!(path::extension(written), "" | "html") {
            return Lookup::Url(route);
        }
        let files = match written.strip_prefix("@site/") {
            Some(rest) => vec![path::join(&layout.folder, rest)],
            None if written.starts_with('/') => {
                layout.public.iter().map(|public| path::join(public, written)).collect()
            }
            None => beside(routes, written, referrer),
        };
        Lookup::File(
            files
                .into_iter()
                .filter(|file| !routes.files.is_folder(file) && routes.pages.id_of(file).is_none())
                .collect(),
            Some(route),
        )
    }

    fn navigation(&self, routes: &Routes) -> Navigation {
        sidebars::navigation(routes, self)
    }

    /// A dotted link names the original beside its page, which a locale with a translation of that does not have.
    fn rejects_link(&self, routes: &Routes, link: &Link, page: &SitePage, target: &Target) -> Option<Rejection> {
        let written = url::Parts::of(&link.url).path;
        let is_file_link = link.is_markdown() && path::is_dotted(written) && path::is_markdown(written);
        let target =
            routes.pages.get(target.page().filter(|_| self.is_translated && is_file_link && !page.about.is_partial)?);
        let layout = routes.layout();
        let is_in = |folder: &str, page: &SitePage| {
            routes.pages.id_of(&path::join(folder, layout.relative(&page.about))).is_some()
        };
        let mut translations = layout.mounts.iter().filter(|mount| {
            mount.fallback == Some(page.about.mount)
                && target.about.mount == page.about.mount
                && !mount.edition.locale.is_empty()
        });
        let locale =
            &translations.find(|mount| is_in(&mount.folder, target) && !is_in(&mount.folder, page))?.edition.locale;
        Some(Rejection {
            message: format!(
                "in `{locale}`, {} is translated and this page is not, so the link is not resolved",
                quoted(written)
            ),
            help: format!(
                "write {}, which starts at the content folder",
                quoted(&format!("/{}", layout.relative(&target.about)))
            ),
        })
    }
}
