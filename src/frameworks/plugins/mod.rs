//! What a site's plugins add: well-known ones by a table, and its own by what their code speaks of.

mod code;
mod table;

pub use self::code::SiteCode;
use self::table::{Extension, Links, Output, Plugin, package_of, rows_for};
use super::loader::Loader;
use super::manifest::Manifest;
use crate::data::Value;
use crate::data::js::{ROUTE_ADDERS, Survey};
use crate::page::languages::Library;
use crate::page::profile::Profile;
use crate::proof::Reason;
use crate::site::components::Components;
use crate::site::model::Rewriting;
use crate::site::scope::Scope;
use crate::{path, url};

/// Adds to the profile and the layout all that follows from the code that the loader has read.
pub fn apply(loader: &mut Loader) {
    let code = std::mem::take(&mut loader.code);
    // A config in another package cannot be read, but the syntax that it turns on must not be an error.
    let manifest = Manifest::read(loader.files, &loader.layout.folder);
    for plugin in manifest.dependencies().chain(code.packages()).flat_map(rows_for) {
        add_syntax(&mut loader.profile, plugin);
    }
    for package in code.packages() {
        rows_for(package).for_each(|plugin| add_effects(loader, &code, package_of(package), plugin));
    }
    add_own_syntax(&mut loader.profile, &code);
    add_own_routes(loader, &code);
    doubt_names(&mut loader.layout.components, &code);
    if let Some(package) = code.packages().find(|package| is_unknown_site_plugin(package)) {
        loader.doubt_empty_sections(&format!("`{}` may add routes", package_of(package)));
    }
    // Such a plugin is compiled before the site is built.
    let has_unread_plugin = code.markdown_packages().any(path::is_dotted);
    if has_unread_plugin {
        loader.profile.directives = None;
    }
    loader.layout.may_add_ids =
        has_unread_plugin || patches_ids(loader) || code.modules().iter().any(|module| module.sets_ids);
    loader.layout.may_rewrite_links = code.modules().iter().any(changes_links)
        || code.markdown_packages().any(|package| rows_for(package).next().is_none());
}

/// Whether the site patches a package that gives headings their ids.
fn patches_ids(loader: &Loader) -> bool {
    let folders = [loader.path("patches"), path::join(loader.files.top(), "patches")];
    let mut patches = folders.iter().flat_map(|folder| loader.files.names(folder));
    patches.any(|name| name.contains("mdx-loader") || name.contains("slug"))
}

pub fn changes_sidebar(code: &SiteCode) -> bool {
    code.packages().flat_map(rows_for).any(|plugin| plugin.changes_sidebar)
}

pub fn has_unknown_site_plugin(code: &SiteCode) -> bool {
    code.packages().any(is_unknown_site_plugin)
}

fn is_unknown_site_plugin(specifier: &str) -> bool {
    ["starlight", "rspress"].iter().any(|framework| package_of(specifier).contains(framework))
        && !crate::path::is_dotted(specifier)
        && rows_for(specifier).next().is_none()
}

fn add_syntax(profile: &mut Profile, plugin: &Plugin) {
    for extension in &plugin.syntax {
        match extension {
            Extension::Math => profile.syntax.math = true,
            Extension::Directives => profile.syntax.directives = true,
            Extension::HeadingIds => profile.syntax.heading_ids = true,
            Extension::HtmlComments => profile.syntax.html_comments = true,
        }
    }
    if plugin.any_directive {
        (profile.directives, profile.has_strict_directives) = (None, false);
    }
}

fn add_effects(loader: &mut Loader, code: &SiteCode, package: &str, plugin: &Plugin) {
    loader.profile.highlighter.extra.extend(plugin.languages.iter().cloned());
    if plugin.any_language {
        loader.profile.highlighter.library = Library::Open;
    }
    let components = &mut loader.layout.components;
    components.is_complete &= !plugin.any_component;
    components.names.extend(plugin.components.iter().cloned());
    if plugin.imports_options {
        let strings = code.modules().iter().flat_map(|module| module.strings.iter().chain(&module.properties));
        components.names.extend(
            strings
                .map(|text| path::stem(text).replace(['-', '_'], ""))
                .filter(|name| name.starts_with(char::is_uppercase)),
        );
        // A file's name is turned into a component's in ways of its own.
        let is_listed = |text: &String| {
            !text.contains('/')
                || path::name(text).starts_with(char::is_uppercase)
                || !matches!(path::extension(text), "astro" | "tsx" | "jsx")
        };
        components.is_complete &= code.modules().iter().flat_map(|module| &module.strings).all(is_listed)
            && !code
                .calls()
                .any(|call| call.options.get("imports").is_list() && call.options.get("imports").is_incomplete());
    }
    if plugin.any_section {
        loader.doubt_empty_sections(&format!("`{package}` may add routes"));
    }
    if let Some(Links::Files) = plugin.links {
        loader.layout.rewritings.push(Rewriting::FileLinks);
    }
    let options: Vec<&Value> =
        code.calls().filter(|call| package_of(&call.source) == package).map(|call| &call.options).collect();
    if let Some(output) = &plugin.routes {
        let (routes, is_computed) = places(output, &options);
        routes.into_iter().for_each(|route| loader.doubt_plugin_route(package, route));
        if is_computed {
            loader.doubt_empty_sections(&format!("the routes of `{package}` are computed"));
        }
    }
    for folder in plugin.folder.iter().flat_map(|output| places(output, &options).0) {
        loader.add_built_folder(loader.path(folder));
    }
}

/// Where each use of a plugin puts its output, and whether some use computes that.
fn places<'a>(output: &'a Output, uses: &[&'a Value]) -> (Vec<&'a str>, bool) {
    let (mut places, mut is_computed) = (Vec::new(), false);
    for options in uses {
        let given = output.option.iter().flat_map(|key| options.one_or_many().iter().map(|entry| entry.get(key)));
        let given: Vec<&Value> = given.filter(|place| !place.is_absent()).collect();
        is_computed |= given.iter().any(|place| place.is_computed());
        let literal: Vec<&str> = given.iter().filter_map(|place| place.as_str()).collect();
        places.extend(output.default.as_deref().filter(|_| literal.is_empty()));
        places.extend(literal);
    }
    (places, is_computed)
}

fn add_own_syntax(profile: &mut Profile, code: &SiteCode) {
    profile.syntax.math |= code.has_flag("math");
    profile.has_dollar_math |=
        code.packages().any(|package| package == "remark-math") && !code.has_property("singleDollarTextMath");
    profile.syntax.directives |= code.has_flag("directive");
    profile.syntax.heading_ids |= code.has_property("headingAttributes");
    if code.has_string("containerDirective") || code.has_property("containerDirective") {
        profile.directives = None;
    }
    let languages = code.modules().iter().flat_map(|module| &module.fence_languages);
    let as_judged = |name: &String| if profile.highlighter.ignores_case { name.to_lowercase() } else { name.clone() };
    let languages: Vec<String> = languages.map(as_judged).collect();
    profile.highlighter.extra.extend(languages);
}

fn add_own_routes(loader: &mut Loader, code: &SiteCode) {
    let reason = Reason::without_setting("routes that a plugin of the site adds");
    for call in code.calls().filter(|call| ROUTE_ADDERS.contains(&call.source.as_str())) {
        let route = call.options.get("path").as_str().or(call.options.get("pattern").as_str());
        match route.filter(|route| !route.contains(['[', ':', '*'])) {
            Some(route) => {
                loader.doubt(Scope::Exactly(url::join("", route)), reason.clone());
                loader.doubt(Scope::Exactly(loader.url(route)), reason.clone());
            }
            None => loader.doubt_empty_sections("a plugin of the site adds routes"),
        }
    }
}

/// Whether a module visits the links in a tree, and touches their URLs.
fn changes_links(module: &Survey) -> bool {
    let speaks_of = |name: &str| module.strings.contains(name) || module.properties.contains(name);
    let visits_markdown = module.properties.contains("url") && ["link", "definition"].into_iter().any(speaks_of);
    let visits_html = module.properties.contains("href") && module.properties.contains("properties");
    // A sidebar has `link`s too, and a config has a `url`.
    let is_config = ["sidebar", "themeConfig", "presets", "integrations"].into_iter().any(speaks_of);
    visits_html
        || (visits_markdown
            && (!is_config || speaks_of("children") || module.imports.iter().any(|name| name.contains("visit"))))
}

/// Whether a package's own collection of components holds only those that its framework lists.
pub fn has_only_built_ins(specifier: &str) -> bool {
    specifier.ends_with("/MDXComponents") && specifier.starts_with("@theme")
        || matches!(specifier, "fumadocs-ui/mdx" | "nextra/mdx-components" | "nextra-theme-docs" | "nextra-theme-blog")
}

/// A plugin that is not known, or that works on a page's code, may define any name or take it out.
fn doubt_names(components: &mut Components, code: &SiteCode) {
    const TREE_NAMES: [&str; 7] = [
        "mdxjsEsm",
        "ImportDeclaration",
        "mdxFlowExpression",
        "mdxTextExpression",
        "mdxJsxFlowElement",
        "recmaPlugins",
        "preprocessor",
    ];
    let is_unknown = |package: &&str| rows_for(package).next().is_none();
    let works_on_code = TREE_NAMES.iter().any(|name| code.has_string(name) || code.has_property(name));
    if works_on_code || code.markdown_packages().any(|package| is_unknown(&package)) {
        (components.is_complete, components.variables) = (false, None);
    }
    let may_register = |package: &str| {
        ["theme", "starlight", "astro-", "mdx", "preset", "rspress"]
            .iter()
            .any(|word| package_of(package).contains(word))
    };
    components.is_complete &= !code.packages().filter(is_unknown).any(may_register);
}
