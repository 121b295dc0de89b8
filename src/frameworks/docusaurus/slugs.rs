//! From a file's path and frontmatter to its slug and id.

use std::sync::LazyLock;

use regex::Regex;

use super::config::{Content, Section};
use crate::frameworks::route_of;
use crate::page::frontmatter::Frontmatter;
use crate::{path, url};

/// The slug, which ends in a slash for a folder's own page, and a doc's id.
pub fn of(section: &Section, relative: &str, frontmatter: &Frontmatter) -> (String, Option<String>) {
    let scalar = |key: &str| {
        frontmatter.text(key).map(str::to_owned).or_else(|| frontmatter.value[key].as_number().map(ToString::to_string))
    };
    let slug = scalar("slug");
    match section.kind {
        Content::Docs => doc(
            section.strips_numbers && frontmatter.value["parse_number_prefixes"] != false,
            relative,
            slug,
            scalar("id"),
        ),
        Content::Blog => (slug.unwrap_or_else(|| post(relative)), None),
        Content::Pages if path::stem(relative) == "index" => {
            (slug.unwrap_or_else(|| format!("{}/", route_of(relative))), None)
        }
        Content::Pages => (slug.unwrap_or_else(|| route_of(relative).to_owned()), None),
    }
}

fn doc(strips_numbers: bool, relative: &str, slug: Option<String>, id: Option<String>) -> (String, Option<String>) {
    let strip = |name| if strips_numbers { without_number(name) } else { name };
    let (raw_folder, stem) = (path::parent(relative), path::stem(relative));
    let folder = raw_folder.split('/').map(strip).collect::<Vec<_>>().join("/");
    let id = path::join(&folder, id.as_deref().unwrap_or(strip(stem)));
    let is_index = ["index", "readme", path::name(raw_folder)].iter().any(|name| name.eq_ignore_ascii_case(stem));
    let slug = match slug {
        Some(slug) if slug.starts_with('/') => slug,
        Some(slug) if slug.ends_with('/') => url::with_trailing_slash(url::join(&folder, &slug)),
        Some(slug) => url::join(&folder, &slug),
        None if is_index => format!("{folder}/"),
        None => id.clone(),
    };
    (slug, Some(id))
}

/// `intro` in `01-intro`. A name that opens like a date or a version keeps its number.
pub fn without_number(name: &str) -> &str {
    let after_digits = name.trim_start_matches(|c: char| c.is_ascii_digit());
    let is_date_or_version = matches!(after_digits.as_bytes(), [b'-' | b'_' | b'.', b'0'..=b'9', ..]);
    let separated = after_digits.trim_start_matches(' ');
    let rest = separated.trim_start_matches(['-', '_', '.']);
    let has_prefix = after_digits.len() < name.len() && rest.len() < separated.len() && !rest.trim().is_empty();
    if has_prefix && !is_date_or_version { rest.trim_start_matches(' ') } else { name }
}

fn post(relative: &str) -> String {
    static DATED: LazyLock<Regex> =
        LazyLock::new(|| Regex::new("^(.*)([0-9]{4}[-/][0-9]{1,2}[-/][0-9]{1,2})[-/]?(.*)$").expect("a valid pattern"));
    match DATED.captures(route_of(relative)).map(|groups| groups.extract().1) {
        Some([folder, date, text]) => format!("{}/{folder}{text}", date.replace('-', "/")),
        None => route_of(relative).to_owned(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn number_prefixes_go_but_dates_and_versions_stay() {
        let names = ["01-intro", "2 - a b", "3_x", "2024-05-x", "1.2-x", "10", "1-"];
        assert_eq!(names.map(without_number), ["intro", "a b", "x", "2024-05-x", "1.2-x", "10", "1-"]);
    }

    #[test]
    fn posts_are_dated() {
        assert_eq!(
            ["2025-01-31-hi.md", "2025/01-31-hi/index.md", "news/hi.mdx"].map(post),
            ["2025/01/31/hi", "2025/01/31/hi", "news/hi"]
        );
    }
}
