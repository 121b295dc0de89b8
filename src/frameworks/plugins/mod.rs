//! What a site's plugins add: well-known ones by a table, and its own by what their code speaks of.

mod code;
mod openings;
mod table;

pub use self::code::SiteCode;
pub use self::openings::open_tested_links;
use self::table::{Extension, Links, Output, Plugin, rows_for};
use super::loader::Loader;
use crate::data::Value;
use crate::data::js::{ROUTE_ADDERS, Survey};
use crate::packages::Manifest;
use crate::packages::package_of;
use crate::page::profile::{Foreign, Profile};
use crate::proof::{Opening, Reason};
use crate::site::model::Rewriting;
use crate::site::scope::Scope;
use crate::{path, url};

/// Adds to the profile and the layout all that follows from the code that the loader has read.
pub fn apply(loader: &mut Loader) {
    let code = loader.code.clone();
    // A config in another package cannot be read, but the syntax that it turns on must not be an error.
    let manifest = Manifest::read(loader.files, &loader.layout.folder);
    for plugin in manifest.dependencies().chain(code.packages()).flat_map(rows_for) {
        add_syntax(&mut loader.profile, plugin);
    }
    for package in code.packages() {
        rows_for(package).for_each(|plugin| add_effects(loader, &code, package_of(package), plugin));
    }
    add_own_syntax(&mut loader.profile, &code);
    drop_rendered_syntax(&mut loader.profile, &code);
    add_own_routes(loader, &code);
    openings::add(loader, &code);
    if let Some(module) = code.modules().iter().find(|module| module.speaks_of("containerDirective")) {
        loader.open_directives(&loader.quoted_path(&module.path));
    }
    if let Some(package) = code.packages().find(|package| is_unknown_site_plugin(package)) {
        loader.open_empty_sections(&format!("`{}` may add routes", package_of(package)));
    }
}

pub fn changes_sidebar(code: &SiteCode) -> bool {
    code.packages().flat_map(rows_for).any(|plugin| plugin.changes_sidebar)
}

/// Whether a Markdown plugin is the site's own, or in no table.
pub fn has_unread_markdown_plugin(code: &SiteCode) -> bool {
    let mut listed = code.modules().iter().flat_map(|module| &module.markdown_plugins);
    let walks_tree =
        |module: &Survey| module.imports.iter().any(|name| name.contains("visit")) || module.speaks_of("children");
    listed.any(|specifier| rows_for(specifier).next().is_none()) || code.modules().iter().any(walks_tree)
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
    profile.has_strict_directives &= !plugin.any_directive;
}

fn add_effects(loader: &mut Loader, code: &SiteCode, package: &str, plugin: &Plugin) {
    loader.profile.highlighter.extra.extend(plugin.languages.iter().cloned());
    if let Some(directives) = &mut loader.profile.directives {
        directives.extend(plugin.directives.iter().cloned());
    }
    if plugin.any_directive {
        let reason = Reason::new(format!("blocks that `{package}` may show"), "rules.unknown-directive.allowed");
        loader.profile.directive_openings.push(Opening::makes(None, reason));
    }
    if plugin.any_language {
        loader.profile.highlighter.open(&format!("`{package}`"));
    }
    let components = &mut loader.layout.components;
    let mut is_complete = !plugin.any_component;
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
        is_complete &= code.modules().iter().flat_map(|module| &module.strings).all(is_listed)
            && !code
                .calls()
                .any(|call| call.options.get("imports").is_list() && call.options.get("imports").is_incomplete());
    }
    if !is_complete {
        components.open(&format!("`{package}`"));
    }
    if plugin.markdown_copies {
        loader.open_markdown_copies();
    }
    if plugin.any_section {
        loader.open_routes(Scope::EmptySections, Reason::new(format!("routes made by `{package}`"), "site.generated"));
    }
    if let Some(Links::Files) = plugin.links {
        loader.layout.rewritings.push(Rewriting::FileLinks);
    }
    let options: Vec<&Value> =
        code.calls().filter(|call| package_of(&call.source) == package).map(|call| &call.options).collect();
    if let Some(output) = &plugin.routes {
        let (routes, is_computed) = places(output, &options);
        routes.into_iter().for_each(|route| loader.open_plugin_route(package, route));
        if is_computed {
            loader.open_empty_sections(&format!("the routes of `{package}` are computed"));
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
    let languages = code.modules().iter().flat_map(|module| &module.fence_languages);
    let as_judged = |name: &String| if profile.highlighter.ignores_case { name.to_lowercase() } else { name.clone() };
    let languages: Vec<String> = languages.map(as_judged).collect();
    profile.highlighter.extra.extend(languages);
}

/// Leaves the foreign syntax that no plugin may render.
fn drop_rendered_syntax(profile: &mut Profile, code: &SiteCode) {
    let has_package = |words: &[&str]| code.packages().any(|package| words.iter().any(|word| package.contains(word)));
    let has_alerts =
        has_package(&["alert", "admonition", "callout", "obsidian"]) || code.has_import("remarkAdmonition");
    let may_render_any =
        has_unread_markdown_plugin(code) || has_unknown_site_plugin(code) || code.has_property("preprocessor");
    let may_render =
        |syntax: &Foreign| may_render_any || (has_alerts && matches!(syntax, Foreign::Alerts | Foreign::Colons));
    profile.foreign_syntax.retain(|syntax| !may_render(syntax));
}

fn add_own_routes(loader: &mut Loader, code: &SiteCode) {
    let reason = Reason::without_setting("routes that a plugin of the site adds");
    for call in code.calls().filter(|call| ROUTE_ADDERS.contains(&call.source.as_str())) {
        let route = call.options.get("path").as_str().or(call.options.get("pattern").as_str());
        match route.filter(|route| !route.contains(['[', ':', '*'])) {
            Some(route) => {
                loader.open_routes(Scope::Exactly(url::join("", route)), reason.clone());
                loader.open_routes(Scope::Exactly(loader.url(route)), reason.clone());
            }
            None => loader.open_routes(Scope::EmptySections, reason.clone()),
        }
    }
}

/// Whether a package's own collection of components holds only those that its framework lists.
pub fn has_only_built_ins(specifier: &str) -> bool {
    specifier.ends_with("/MDXComponents") && specifier.starts_with("@theme")
        || matches!(specifier, "fumadocs-ui/mdx" | "nextra/mdx-components" | "nextra-theme-docs" | "nextra-theme-blog")
}
