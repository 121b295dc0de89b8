//! What the site's theme and its Markdown settings do to the templates that pages become.

use crate::data::Value;
use crate::frameworks::loader::Loader;
use crate::frameworks::plugins::SiteCode;
use crate::page::profile::TemplateScope;
use crate::proof::{Opening, Reason};

const BUILT_IN: [&str; 11] = [
    "Badge",
    "ClientOnly",
    "Content",
    "Component",
    "KeepAlive",
    "Suspense",
    "Teleport",
    "Transition",
    "TransitionGroup",
    "Slot",
    "Template",
];

/// `is_extended`: a config that cannot be read adds to the site's.
pub fn describe(loader: &mut Loader, markdown: &Value, is_extended: bool) {
    let mut theme = SiteCode::default();
    let entry = [".vitepress/theme/index", ".vitepress/theme"]
        .iter()
        .find_map(|stem| loader.files.script(&loader.layout.folder, stem));
    entry.iter().for_each(|file| theme.read(loader.files, &loader.layout.aliases, file));
    register_components(loader, &theme, is_extended);
    let code = &loader.code;
    let speaks_of = |words: &[&str]| {
        let mut said = code.modules().iter().flat_map(|module| module.strings.iter().chain(&module.properties));
        said.any(|text| words.iter().any(|word| text.contains(word)))
            || code.packages().any(|package| package.contains("escape"))
    };
    let rewrites_source = code.has_property("transform") && speaks_of(&[".md"]);
    let changes = [
        (
            TemplateScope::Tags,
            markdown.get("html").as_bool() == Some(false) || speaks_of(&["html_inline", "html_block", "&lt;"]),
        ),
        (TemplateScope::Braces, speaks_of(&["v-pre", "code_inline", "delimiters", "{{", "&#123;"])),
        (
            TemplateScope::Names,
            theme.has_property("globalProperties") || theme.has_property("mixin") || code.has_property("define"),
        ),
    ];
    let template = &mut loader.profile.template;
    template.has_attributes = markdown.get("attrs").is_absent();
    for (scope, is_changed) in changes {
        if is_changed {
            template.openings.push(Opening::makes(
                scope,
                Reason::without_setting("markup that the site's config handles in its own way"),
            ));
        } else if rewrites_source || markdown.is_computed() {
            template
                .openings
                .push(Opening::may_explain(scope, Reason::without_setting("the site's config may rewrite the page")));
        }
    }
}

fn register_components(loader: &mut Loader, theme: &SiteCode, is_extended: bool) {
    let registered = theme.modules().iter().flat_map(|module| module.strings.iter().chain(module.imported.keys()));
    let components = &mut loader.layout.components;
    components.names.extend(BUILT_IN.map(str::to_owned));
    components.names.extend(registered.filter(|name| name.starts_with(char::is_uppercase)).cloned());
    let is_other =
        |package: &str| !matches!(package.split('/').next(), Some("vitepress" | "vue")) && !package.ends_with(".css");
    let imports_for_pages =
        loader.code.packages().any(|package| package.contains("components") || package.contains("vitepress-"));
    if theme.has_property("component") || theme.has_property("use") || theme.packages().any(is_other) {
        components.open("the site's theme");
    } else if imports_for_pages || is_extended {
        components.open("a plugin");
    }
}
