//! A page's URL below its mount.

use crate::frameworks::{headings, without_groups, without_index};
use crate::page::edition::{self, Edition};
use crate::page::frontmatter::Frontmatter;
use crate::site::SitePage;
use crate::site::model::UrlRule;
use crate::site::pages::Pages;
use crate::{path, url};

/// A page's path without its extension and locale, and without a final name that stands for its folder.
pub fn bare_path<'a>(pages: &Pages, file: &'a str) -> &'a str {
    let mut stem = path::without_extension(file);
    if edition::is_locale(path::extension(stem)) {
        stem = path::without_extension(stem);
    }
    let folder = path::parent(file);
    let has_index = || ["index.md", "index.mdx"].iter().any(|name| pages.id_of(&path::join(folder, name)).is_some());
    let is_index = match path::name(stem) {
        "index" | "_index" | "+page" => true,
        "page" => folder.split('/').any(|name| name == "app"),
        name => name.eq_ignore_ascii_case("readme") && !has_index(),
    };
    if is_index { folder } else { stem }
}

/// The URL that the innermost of these mounts gives a page. `None` if none holds it.
pub fn url_under(pages: &Pages, page: &SitePage, mounts: &[(String, String)], rules: &[UrlRule]) -> Option<String> {
    let holders = mounts.iter().filter(|(folder, _)| path::is_within(&page.about.path, folder));
    let (folder, prefix) = holders.max_by_key(|(folder, _)| folder.len())?;
    Some(url_of(pages, &page.about.path, &page.facts.frontmatter, (folder, prefix), rules))
}

pub fn url_of(pages: &Pages, file: &str, frontmatter: &Frontmatter, mount: (&str, &str), rules: &[UrlRule]) -> String {
    let (folder, prefix) = mount;
    let mut route = without_groups(path::below(bare_path(pages, file), folder).unwrap_or_default());
    if rules.contains(&UrlRule::NamesakeIndex) && path::name(&route) == path::name(path::parent(&route)) {
        route = path::parent(&route).to_owned();
    }
    route = route.split('/').map(|name| renamed(name, rules)).collect::<Vec<_>>().join("/");
    // A template in it is filled in by the generator.
    if let Some(slug) = slug_of(frontmatter).filter(|slug| rules.contains(&UrlRule::Slug) && !slug.contains('{')) {
        let slug = without_index(slug.strip_suffix(".html").unwrap_or(slug));
        route = if slug.contains('/') || slug.is_empty() {
            url::below(slug, prefix).unwrap_or(slug).to_owned()
        } else {
            path::join(path::parent(&route), slug)
        };
    }
    // `page.fr.md` is served under `/fr`.
    let suffix = Edition::default().refined_by(path::name(file)).locale;
    url::join(&url::join(&suffix, prefix), &route)
}

pub fn slug_of(frontmatter: &Frontmatter) -> Option<&str> {
    frontmatter.text("slug").or(frontmatter.text("permalink")).or(stated_url(frontmatter))
}

/// A whole path, which says outright where the page is.
pub fn stated_url(frontmatter: &Frontmatter) -> Option<&str> {
    ["permalink", "url"].iter().find_map(|key| frontmatter.text(key).filter(|url| url.starts_with('/')))
}

/// One segment of a path, as it stands in the URL.
pub fn renamed(mut name: &str, rules: &[UrlRule]) -> String {
    if rules.contains(&UrlRule::DropNumbers) {
        name = without_numbers(name);
    }
    if rules.contains(&UrlRule::Lowercase) {
        return name.split('.').map(headings::slug).collect::<Vec<_>>().join(".");
    }
    name.to_owned()
}

fn without_numbers(name: &str) -> &str {
    let words = name.trim_start_matches(|c: char| c.is_ascii_digit() || matches!(c, '-' | '_' | '.'));
    // The digit in `01-2fa` belongs to the name.
    let prefix = name[..name.len() - words.len()].trim_end_matches(|c: char| c.is_ascii_digit());
    let (rest, is_prefix) =
        (&name[prefix.len()..], !words.is_empty() && prefix.starts_with(|c: char| c.is_ascii_digit()));
    // `2.x` is a version.
    if is_prefix && rest.len() > 1 { rest } else { name }
}
