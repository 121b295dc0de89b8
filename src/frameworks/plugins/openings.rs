//! What the plugins that are not modelled could change: links, ids, names and blocks.

use super::code::SiteCode;
use super::table::rows_for;
use crate::data::js::Survey;
use crate::frameworks::loader::Loader;
use crate::packages::package_of;
use crate::path;
use crate::proof::{Opening, Reason};
use crate::site::scope::{IdScope, LinkScope, Scope};

/// The names by which a script works on the JavaScript in a page, or on its whole text.
const TREE_NAMES: [&str; 7] = [
    "mdxjsEsm",
    "ImportDeclaration",
    "mdxFlowExpression",
    "mdxTextExpression",
    "mdxJsxFlowElement",
    "recmaPlugins",
    "preprocessor",
];

pub fn add(loader: &mut Loader, code: &SiteCode) {
    code.modules().iter().for_each(|module| add_own(loader, module));
    let is_unknown = |package: &&str| rows_for(package).next().is_none();
    for specifier in code.markdown_packages().filter(is_unknown) {
        let name = format!("`{}`", if path::is_dotted(specifier) { specifier } else { package_of(specifier) });
        open_links(loader, &name, LinkScope::Rewritable);
        open_ids(loader, &name, IdScope::Derived);
        open_names(loader, &name);
        loader.open_directives(&name);
    }
    let may_register = |package: &&str| {
        ["theme", "starlight", "astro-", "mdx", "preset", "rspress"].iter().any(|word| package.contains(word))
    };
    for package in code
        .packages()
        .filter(|package| !path::is_dotted(package))
        .filter(is_unknown)
        .map(package_of)
        .filter(may_register)
    {
        loader.layout.components.open(&format!("`{package}`"));
        let reason = Reason::without_setting(format!("`{package}` may stand in for packages"));
        loader.layout.package_openings.push(Opening::may_explain(None, reason));
    }
}

/// A module of the site reaches what it speaks of.
fn add_own(loader: &mut Loader, module: &Survey) {
    let name = loader.quoted_path(&module.path);
    if changes_links(module) {
        open_links(loader, &name, LinkScope::Rewritable);
        open_tested_links(loader, module);
    }
    if module.sets_ids || (module.speaks_of("heading") && module.speaks_of("children")) {
        open_ids(loader, &name, IdScope::Derived);
    } else if module.properties.contains("slugify") {
        open_ids(loader, &name, IdScope::Respelled);
    }
    if TREE_NAMES.iter().any(|word| module.speaks_of(word)) {
        open_names(loader, &name);
    }
    if ["alias", "resolveAlias", "modules", "externals"].iter().any(|key| module.properties.contains(*key)) {
        let named = module
            .strings
            .iter()
            .chain(&module.properties)
            .map(|name| package_of(name.trim_end_matches('$')).to_owned());
        let reason = Reason::without_setting(format!("imports through the aliases in {name}"));
        loader
            .layout
            .package_openings
            .push(Opening::makes(Some(named.filter(|name| !name.is_empty()).collect()), reason));
    }
    if ["resolveId", "alias", "resolveAlias", "modules"].iter().any(|key| module.properties.contains(*key)) {
        let reason = Reason::without_setting(format!("{name} may stand in for packages"));
        loader.layout.package_openings.push(Opening::may_explain(None, reason));
    }
    if module.properties.contains("resolveId") {
        loader
            .layout
            .openings
            .push(Scope::Modules.may_have_routes(Reason::without_setting(format!("{name} may stand in for modules"))));
    }
}

/// Code that gets each link reaches those that it tests for.
pub fn open_tested_links(loader: &mut Loader, module: &Survey) {
    let name = loader.quoted_path(&module.path);
    // Any such code tells the site's own links from others, and files from URLs.
    let is_telling = |text: &&String| text.len() > 2 && text.contains('/') && !text.contains("//");
    for text in module.link_tests.iter().filter(is_telling) {
        open_links(loader, &name, LinkScope::Holding(text.clone()));
    }
}

fn open_links(loader: &mut Loader, code: &str, scope: LinkScope) {
    let reason = Reason::new(format!("{code} may rewrite it"), "site.generated");
    loader.layout.link_openings.push(Opening::may_explain(scope, reason));
}

fn open_ids(loader: &mut Loader, code: &str, scope: IdScope) {
    let reason = Reason::new(format!("{code} may give out ids"), "site.generated");
    loader.layout.id_openings.push(Opening::may_explain(scope, reason));
}

fn open_names(loader: &mut Loader, code: &str) {
    loader.layout.components.open(code);
    loader.layout.components.open_variables(code);
}

/// Whether a module visits the links in a tree, and touches their URLs.
fn changes_links(module: &Survey) -> bool {
    let speaks_of = |name: &str| module.speaks_of(name);
    let visits_markdown = module.properties.contains("url") && ["link", "definition"].into_iter().any(speaks_of);
    let visits_html = module.properties.contains("href") && module.properties.contains("properties");
    // A sidebar has `link`s too, and a config has a `url`.
    let is_config = ["sidebar", "themeConfig", "presets", "integrations"].into_iter().any(speaks_of);
    visits_html
        || (visits_markdown
            && (!is_config || speaks_of("children") || module.imports.iter().any(|name| name.contains("visit"))))
}
