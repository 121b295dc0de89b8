//! Astro Starlight.

mod pages;
mod schema;
mod sidebar;

use self::pages::{add_pages, id_of};
use super::loader::Loader;
use super::{config_mentions, headings, owned, plugins, route_of, without_index};
use crate::data::js::{self, Script};
use crate::data::{COMPUTED, Value};
use crate::frameworks::components::{self, Registry};
use crate::frameworks::exceptions::Exceptions;
use crate::frameworks::table::{FileShape, Table};
use crate::globs::Pattern;
use crate::page::Page;
use crate::page::anchors::{Anchor, Anchors, HEADINGS, TextOptions};
use crate::page::file::PageFile;
use crate::page::frontmatter::Frontmatter;
use crate::page::languages::Highlighter;
use crate::page::links::{Form, Link};
use crate::page::renderer::Renderer;
use crate::proof::{Reason, Verdict};
use crate::redirects::Reading;
use crate::site::framework::Framework;
use crate::site::lookup::{Lookup, Referrer};
use crate::site::nav::Navigation;
use crate::site::pages::{Pages, Placement};
use crate::site::routes::Routes;
use crate::site::scope::Scope;
use crate::source::Files;
use crate::{path, url};

const PACKAGE: &str = "@astrojs/starlight";

struct Starlight {
    sidebar: Value,
    sidebar_shape: FileShape,
    exceptions: Exceptions,
    /// A plugin may add to the sidebar.
    has_sidebar_plugins: bool,
    has_trailing_slash: bool,
    /// The URL of the content folder, above any locale.
    root: String,
}

pub fn detect(files: &Files, folder: &str, names: &[String]) -> bool {
    // A site that has left Starlight may still name its components.
    ['"', '\''].iter().any(|quote| config_mentions(files, folder, names, "astro.config.", &format!("{PACKAGE}{quote}")))
}

pub fn load(loader: &mut Loader) -> Box<dyn Framework> {
    loader.profile.directives = Some(owned(&["note", "tip", "caution", "danger"]));
    let script = loader.config("astro.config", &[PACKAGE, "starlight"]).unwrap_or_else(Script::computed);
    let config = script.default_export.unwrapped();
    let options = script.argument_of(PACKAGE).or(script.argument_of("starlight")).unwrap_or(&COMPUTED);
    describe_pages(loader, config, options);
    loader.set_address(config.get("site"));
    loader.set_base(config.get("base"), "base", loader.keys.base.is_none().then_some(Scope::BehindPrefix));
    // Links have to spell the base out, so without it no absolute link is surely dead.
    if config.get("base").is_computed() && loader.keys.base.is_none() && !loader.layout.owns_host {
        let reason = Reason::new("`base` is computed", "site.url");
        loader.layout.openings.push(Scope::under("/").may_have_routes(reason));
    }
    let root = loader.content_url("");
    loader.layout.base = root.trim_end_matches('/').to_owned();
    loader.layout.public = vec![loader.path(config.get("publicDir").as_str().unwrap_or("public"))];
    loader.layout.leaves_raw_embeds = true;
    let source = loader.path(config.get("srcDir").as_str().unwrap_or("src"));
    let locale_urls = add_pages(loader, &source, config, options, &root);
    let routes = path::join(&source, "pages");
    for file in loader.files.walk(&routes) {
        let relative = path::below(&file, &routes).unwrap_or_default();
        if !relative.split('/').any(|name| name.starts_with('_')) {
            loader.add_route(route_of(relative), &file, &locale_urls);
        }
    }
    // A catch-all page beside prefixed locales is there to send `/guide` on to `/en/guide`.
    if loader
        .layout
        .dynamic_routes
        .iter()
        .any(|route| url::below(&route.url, &root).is_some_and(|rest| rest.starts_with("/[...")))
    {
        loader.layout.implied_locale = locale_urls.first().cloned();
    }
    loader.layout.redirects.read(config.get("redirects"), Reading::with_plain_targets(&root));
    if config.field("redirects").is_some_and(|field| field.value.is_incomplete()) {
        loader.open_redirects();
    }
    for stem in ["content.config", "content/config"] {
        loader.files.script(&source, stem).into_iter().for_each(|file| loader.read_code(&file));
    }
    if loader.code.has_property("generateId") {
        loader.open_setting("/", Reason::new("`generateId` computes the URLs", "site.generated"));
    }
    let table = Table::load(loader, include_str!("../tables/starlight.toml"));
    schema::give(loader, &table, &source);
    loader.layout.components.lacks_browser = true;
    let files = Some(Vec::new());
    components::register(loader, Registry { built_in: "Fragment", variables: &["frontmatter", "file", "url"], files });
    loader.locale_urls = locale_urls;
    let has_sidebar_plugins = plugins::changes_sidebar(&loader.code);
    let has_trailing_slash = config.get("trailingSlash").as_str() != Some("never")
        && config.get("build").get("format").as_str() != Some("file");
    let validator = loader.code.calls().find(|call| call.source == "starlight-links-validator");
    let excluded = validator.map_or(&crate::data::ABSENT, |call| call.options.get("exclude"));
    let exceptions = Exceptions::read("exclude", excluded, |glob| {
        Pattern::of_glob(glob.strip_suffix("/*").filter(|rest| rest.ends_with("**")).unwrap_or(glob))
    });
    Box::new(Starlight {
        sidebar_shape: table.file_shape("Sidebar"),
        exceptions,
        sidebar: options.get("sidebar").clone(),
        has_sidebar_plugins,
        has_trailing_slash,
        root,
    })
}

fn describe_pages(loader: &mut Loader, config: &Value, options: &Value) {
    let generation = if config.get("experimental").get("headingIdCompat").as_bool() == Some(true) {
        Some(6)
    } else {
        loader.major_version("astro")
    };
    let profile = &mut loader.profile;
    (profile.syntax.directives, profile.syntax.late_frontmatter) = (true, true);
    profile.link_keys = &["hero.actions.*.link", "prev.link", "next.link", "banner.content"];
    profile.has_strict_directives = true;
    profile.image_keys = &["hero.image.file", "hero.image.dark", "hero.image.light"];
    profile.built_in_anchors = &["_top"];
    profile.highlighter = Highlighter::shiki(&[]);
    profile.headings.generation = generation;
    profile.headings.has_smart_dashes = true;
    for settings in [config.get("markdown"), options.get("expressiveCode")] {
        settings.each_field(&mut |field| match field.key.as_str() {
            "smartypants" | "smartPunctuation" | "dashes" if field.value.as_bool() == Some(false) => {
                profile.headings.has_smart_dashes = false
            }
            "langAlias" => profile.highlighter.extra.extend(field.value.fields().iter().map(|alias| alias.key.clone())),
            "langs" => profile.highlighter.open("`langs`"),
            _ => {}
        });
    }
    let settings =
        loader.files.script(&loader.layout.folder, "ec.config").and_then(|file| js::survey(loader.files, &file).ok());
    if settings
        .is_some_and(|settings| settings.properties.iter().any(|key| matches!(key.as_str(), "langs" | "langAlias")))
    {
        loader.profile.highlighter.open("`ec.config`");
    }
}

impl Renderer for Starlight {
    fn anchors(&self, page: &Page, anchors: &mut Anchors) {
        let style = page.profile.headings;
        let typography = style
            .has_smart_dashes
            .then_some((|text| text.replace("---", "—").replace("--", "—")) as fn(&str) -> String);
        let mut either_way = Vec::new();
        headings::add_each(page, anchors, |heading| {
            let mut text = headings::text(
                page,
                heading,
                TextOptions { expressions: true, text_directives: true, typography, ..TextOptions::default() },
            );
            for (key, value) in page
                .frontmatter()
                .as_object()
                .into_iter()
                .flatten()
                .filter(|_| crate::page::anchors::has_expression(heading.children))
            {
                text = text.replace(&format!("frontmatter.{key}"), value.as_str().unwrap_or_default());
            }
            // The plugin for badges takes them out of the id.
            if let Some(badge) = crate::text::find(&text, ":badge[") {
                return Some(headings::counted(text[..badge].trim_end()));
            }
            let id = headings::slug(&text);
            // Astro 5 cuts one final hyphen, after numbering the repeats.
            match (id.strip_suffix('-'), style.generation) {
                (Some(cut), None) => either_way.push((heading.span, Anchor::Fixed(cut.to_owned()))),
                (Some(cut), Some(..6)) => {
                    either_way.extend(
                        [Anchor::Fixed(cut.to_owned()), Anchor::Computed(format!("{id}-"))]
                            .map(|anchor| (heading.span, anchor)),
                    );
                    return Some(Anchor::Reserved(id, HEADINGS));
                }
                _ => {}
            }
            Some(Anchor::Counted(id, HEADINGS))
        });
        anchors.0.extend(either_way);
    }
}

impl Framework for Starlight {
    fn place(&self, pages: &Pages, file: &PageFile, frontmatter: &Frontmatter) -> Placement {
        let layout = &pages.layout;
        let url = match frontmatter.text("slug") {
            Some(slug) => url::join(&self.root, without_index(slug)),
            None => layout.url_in(file, &id_of(layout.relative(file))),
        };
        let id = url::below(&url, &layout.url_in(file, ""))
            .map(|id| id.trim_start_matches('/'))
            .map(|id| if id.is_empty() { "index" } else { id }.to_owned());
        let is_hidden = frontmatter.value["sidebar"]["hidden"] == true
            || frontmatter.text("template") == Some("splash")
            || frontmatter.value["hero"].is_object()
            || matches!(id.as_deref(), Some("index" | "404"));
        let url = if self.has_trailing_slash { url::with_trailing_slash(url) } else { url };
        Placement { url: (!frontmatter.is_set("draft")).then_some(url), id, is_hidden }
    }

    fn look_up(&self, routes: &Routes, link: &Link, written: &str, referrer: Referrer) -> Lookup {
        let is_imported = link.is_embed && (link.is_markdown() || link.form == Form::Data);
        let aliased = if is_imported && written.starts_with(['~', '@', '#', '$']) {
            routes.layout().aliases.candidates(referrer.file, written)
        } else {
            Vec::new()
        };
        match (referrer.embed(link, written), referrer.page) {
            _ if !aliased.is_empty() => Lookup::File(aliased, None),
            _ if is_imported && link.form == Form::Data && written.starts_with('@') => {
                Lookup::Unchecked(Reason::without_setting("images in packages"))
            }
            // Vite serves the project's own files at these paths. Frontmatter cannot name a public one.
            _ if link.is_embed && written.starts_with(if link.form == Form::Data { "/" } else { "/src/" }) => {
                Lookup::File(vec![path::join(&routes.layout().folder, written)], None)
            }
            // With `baseUrl` in `tsconfig.json`, a bare path may start at the project's root.
            (Some(Lookup::File(beside, url)), _) if !path::is_dotted(written) => {
                Lookup::File([beside, vec![path::join(&routes.layout().folder, written)]].concat(), url)
            }
            (Some(embed), _) => embed,
            (None, Some(_)) => referrer.in_browser(written),
            (None, None) => {
                Lookup::Url(url::join(routes.layout().mounts.first().map_or("", |mount| &mount.url), written))
            }
        }
    }

    fn navigation(&self, routes: &Routes) -> Navigation {
        let mut navigation = sidebar::navigation(routes, &self.sidebar, self.has_sidebar_plugins);
        // An item that leads nowhere is told so already.
        if navigation.faults.is_empty() {
            navigation.rejected.extend(self.sidebar_shape.check(&self.sidebar, "the sidebar", "this sidebar item"));
        }
        navigation
    }

    fn exception(&self, routes: &Routes, link: &Link, _: Referrer) -> Verdict {
        self.exceptions.judge(url::Parts::of(&link.url).path, routes)
    }
}
