//! The signs of a site generator, and what its routes say outright.

use std::collections::BTreeMap;

use rayon::prelude::*;

use crate::frameworks::components::{self, Registry};
use crate::frameworks::loader::Loader;
use crate::frameworks::{next, route_of, without_groups};
use crate::packages::Manifest;
use crate::path;
use crate::proof::{Opening, Reason};
use crate::redirects::Reading;
use crate::site::scope::IdScope;
use crate::source::Files;

/// A final `*` stands for any ending.
const PACKAGES: [&str; 27] = [
    "@mdx-js/*",
    "@next/mdx",
    "next-mdx-remote*",
    "mdx-bundler",
    "contentlayer*",
    "@content-collections/*",
    "velite",
    "@markdoc/*",
    "astro",
    "gatsby",
    "@11ty/eleventy",
    "@nuxt/content",
    "docus",
    "mdsvex",
    "vuepress*",
    "docsify*",
    "hexo",
    "dumi",
    "docusaurus",
    "@builder.io/qwik-city",
    "@qwik.dev/router",
    "@solidjs/start",
    "@sveltejs/kit",
    "@analogjs/content",
    "hugo-*",
    "honkit",
    "metalsmith",
];
/// Frameworks for any kind of app. Beside one of these, they are a sign too.
const APPS: [&str; 5] = ["next", "nuxt", "@remix-run/dev", "@react-router/dev", "@tanstack/react-start"];
const MARKDOWN_TOOLS: [&str; 7] =
    ["remark*", "unified", "marked", "markdown-it", "gray-matter", "react-markdown", "front-matter"];
const CONFIGS: [&str; 14] = [
    "hugo.toml",
    "hugo.yaml",
    "hugo.yml",
    "_config.yml",
    "_quarto.yml",
    ".eleventy.js",
    "eleventy.config.js",
    "zensical.toml",
    "mkdocs.yml",
    "mkdocs.yaml",
    "book.toml",
    "docfx.json",
    "retype.yml",
    ".gitbook.yaml",
];

fn has_generator(files: &Files, folder: &str) -> bool {
    let has = |name: &str| files.exists(&path::join(folder, name));
    let manifest = Manifest::read(files, folder);
    let uses = |patterns: &[&str]| {
        let fits = |name: &str, pattern: &str| {
            pattern.strip_suffix('*').map_or(name == pattern, |start| name.starts_with(start))
        };
        manifest.dependencies().any(|name| patterns.iter().any(|pattern| fits(name, pattern)))
    };
    CONFIGS.into_iter().any(has)
        || (has("config.toml") && has("content"))
        || (has("deno.json") && (has("_config.ts") || has("_config.js")))
        || uses(&PACKAGES)
        || (uses(&APPS) && uses(&MARKDOWN_TOOLS))
}

/// Whether a folder below `root` only shows or tries something.
pub fn is_sample(folder: &str, root: &str) -> bool {
    const WORDS: [&str; 10] =
        ["example", "test", "fixture", "template", "playground", "bench", "e2e", "sandbox", "demo", "starter"];
    let mut names = path::below(folder, root).unwrap_or_default().split('/');
    names.any(|name| WORDS.iter().any(|word| name.trim_matches('_').starts_with(word)))
}

/// The folder of the generator that most of `pages` belong to. `all` is every file below `root`.
pub fn find(files: &Files, root: &str, all: &[String], pages: &[String]) -> Option<String> {
    let is_sign = |file: &&String| {
        matches!(path::name(file), "package.json" | "config.toml" | "deno.json") || CONFIGS.contains(&path::name(file))
    };
    let folders = all.iter().filter(is_sign).map(|file| path::parent(file)).chain([root]);
    let mut owned: BTreeMap<&str, usize> = folders
        .filter(|folder| !is_sample(folder, root) && has_generator(files, folder))
        .map(|folder| (folder, 0))
        .collect();
    for page in pages.iter().filter(|page| !path::stem(page).eq_ignore_ascii_case("readme")) {
        if let Some(owner) = path::ancestors(page).find(|folder| owned.contains_key(folder)) {
            *owned.entry(owner).or_default() += 1;
        }
    }
    // An app may take its pages from elsewhere in the repository.
    let is_named = |folder: &str| matches!(path::name(folder), "docs" | "website" | "site" | "www" | "web");
    let best =
        owned.into_iter().max_by_key(|&(folder, count)| (count, is_named(folder), std::cmp::Reverse(folder.len())))?;
    (best.1 > 0 || is_named(best.0) || best.0 == root).then(|| best.0.to_owned())
}

/// Reads the generator's config and routes. Returns the folders in which a Markdown file is a route by itself.
pub fn read(loader: &mut Loader) -> Vec<String> {
    let manifest = Manifest::read(loader.files, &loader.layout.folder);
    describe_syntax(loader, &manifest);
    describe_ids(loader, &manifest);
    read_page_code(loader);
    for stem in ["vite.config", "contentlayer.config", "content-collections", "velite.config", "gatsby-config"] {
        loader.files.script(&loader.layout.folder, stem).into_iter().for_each(|file| loader.read_code(&file));
    }
    let mut routers = Vec::new();
    if manifest.depends_on("next") {
        if let Some(config) = loader.config("next.config", &[]) {
            next::read_config(loader, &config.default_export);
        }
        next::add_routes(loader, &[], path::is_markdown);
        routers
            .extend([["app", "src/app"], ["pages", "src/pages"]].iter().filter_map(|names| loader.first_folder(names)));
    } else if manifest.depends_on("astro") {
        read_astro_config(loader);
        routers.extend(add_file_routes(loader, "src/pages"));
    } else if ["@solidjs/start", "@sveltejs/kit", "@builder.io/qwik-city", "@qwik.dev/router"]
        .iter()
        .any(|package| manifest.depends_on(package))
    {
        routers.extend(add_file_routes(loader, "src/routes"));
    } else if manifest.depends_on("gatsby") {
        routers.extend(add_file_routes(loader, "src/pages"));
    }
    routers
}

/// The site's plugins cannot all be read, so syntax that many of them add is no error.
fn describe_syntax(loader: &mut Loader, manifest: &Manifest) {
    let first_with_mdx_2 = [
        ("@mdx-js/mdx", 2),
        ("@mdx-js/loader", 2),
        ("@mdx-js/react", 2),
        ("gatsby-plugin-mdx", 4),
        ("next-mdx-remote", 4),
    ];
    let is_older = |package, first| {
        manifest.depends_on(package) && loader.major_version(package).is_some_and(|major| major < first)
    };
    let has_mdx_1 = first_with_mdx_2.into_iter().any(|(package, first)| is_older(package, first));
    let syntax = &mut loader.profile.syntax;
    syntax.lenient = has_mdx_1;
    (syntax.heading_ids, syntax.variables) = (true, true);
    loader.profile.has_template_tags = true;
    loader.profile.has_unknown_markdown = !manifest.depends_on("astro");
}

/// The slugger is unread code, unless the packages show that it is GitHub's.
fn describe_ids(loader: &mut Loader, manifest: &Manifest) {
    let githubs = ["astro", "github-slugger", "rehype-slug", "remark-slug", "gatsby-remark-autolink-headers"];
    let is_other = |package: &str| package.contains("slug") && !githubs.contains(&package);
    let is_known = githubs.iter().any(|package| manifest.depends_on(package)) && !manifest.dependencies().any(is_other);
    if !is_known && loader.keys.ids.is_none() {
        let reason = Reason::new("the site's generator may spell ids in its own way", "site.ids");
        loader.layout.id_openings.push(Opening::may_explain(IdScope::Respelled, reason));
    }
}

/// The scripts that compile the pages or give them components may stand anywhere in the site.
fn read_page_code(loader: &mut Loader) {
    let files = loader.files;
    let scripts = loader
        .listed
        .par_iter()
        .filter(|file| path::is_script(file) && !is_sample(path::parent(file), &loader.layout.folder));
    let scripts: Vec<_> = scripts.filter_map(|file| files.decode(file).ok()).collect();
    let lists_plugins = |text: &str| text.contains("remarkPlugins") || text.contains("rehypePlugins");
    scripts.iter().filter(|script| lists_plugins(script.text())).for_each(|script| loader.read_code(&script.path));
    let providers = scripts
        .iter()
        .filter(|script| components::is_provider(script.text()) || path::stem(&script.path) == "mdx-components");
    let files = Some(providers.map(|script| script.path.clone()).collect());
    loader.layout.components.open("the site's generator");
    loader.layout.components.open_variables("the site's generator");
    components::register(loader, Registry { built_in: "Fragment", variables: &["frontmatter", "frontMatter"], files });
}

fn read_astro_config(loader: &mut Loader) {
    loader.profile.syntax.late_frontmatter = true;
    let Some(script) = loader.config("astro.config", &[]) else { return };
    let config = script.default_export.unwrapped();
    loader.set_address(config.get("site"));
    loader.set_base(config.get("base"), "base", None);
    let layout = &mut loader.layout;
    layout.redirects.read(config.get("redirects"), Reading::with_plain_targets(&layout.base));
}

/// Adds the scripts and templates in a folder whose paths are URLs.
fn add_file_routes(loader: &mut Loader, name: &str) -> Option<String> {
    let folder = loader.first_folder(&[name])?;
    for file in loader.files.walk(&folder).iter().filter(|file| !path::is_markdown(file)) {
        let relative = path::below(file, &folder).unwrap_or_default();
        let route = match path::name(relative).split('.').next() {
            Some("+page" | "+server" | "index!") => path::parent(relative),
            Some(name) if name.starts_with("index@") => path::parent(relative),
            _ if relative.split('/').any(|name| name.starts_with(['_', '+'])) => continue,
            _ => route_of(relative),
        };
        // Gatsby's `{Mdx.slug}` may hold slashes.
        loader.add_route(&without_groups(route).replace('{', "[...").replace('}', "]"), file, &[]);
    }
    Some(folder)
}
