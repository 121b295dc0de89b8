//! How a site on a generator of its own turns files into URLs and ids: as stated, or as its links show.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::path;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Model {
    /// Each content folder with its URL, the main one first.
    pub mounts: Vec<(String, String)>,
    pub public: Vec<String>,
    pub url_rules: Vec<UrlRule>,
    pub ids: IdStyle,
}

/// A model, and what it rests on.
#[derive(Clone, Debug, PartialEq)]
pub struct Inference {
    pub model: Model,
    pub basis: Basis,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Basis {
    /// The configuration names the content, or the repository is no site.
    Stated,
    Links,
    /// Only relative links show the mounts, so any prefix may stand before their URLs.
    RelativeLinks,
}

/// A way in which a page's URL differs from its path.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum UrlRule {
    /// `01-intro` and `2025-01-31-intro` become `intro`.
    DropNumbers,
    /// `My Page` becomes `my-page`.
    Lowercase,
    /// `sail/sail.md` is the folder's own page.
    NamesakeIndex,
    /// Frontmatter's `slug`, `permalink` or `url` replaces the name, or with a slash the whole path.
    Slug,
}

/// How a heading's id is made.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum IdStyle {
    /// `Q & A.b` gives `q--ab`.
    #[default]
    Github,
    /// The word in a final `{/*comment*/}`, or else as on GitHub.
    Comments,
    /// `Q & A.b` gives `q-ab`.
    Collapsed,
    /// `Q & A.b` gives `q-a-b`.
    Hyphenated,
    /// `Q & A.b` gives `Q--Ab`.
    KeepCase,
    /// `Q & A.b` gives `q-&-a.b`.
    KeepPunctuation,
    /// Anchors count as unchecked.
    Unknown,
}

impl IdStyle {
    /// The name in `.docslint.toml`.
    pub fn key(self) -> String {
        serde_json::json!(self).as_str().unwrap_or_default().to_owned()
    }
}

impl Model {
    /// In one line, with paths from `top`. `None` if there is nothing to say.
    pub fn describe(&self, top: &str) -> Option<String> {
        const MOST_NAMED: usize = 3;
        let shown = |folder: &str| {
            format!("`{}/`", Some(path::relative(top, folder)).filter(|path| !path.is_empty()).unwrap_or(".".into()))
        };
        let mut parts: Vec<String> = self
            .mounts
            .iter()
            .take(MOST_NAMED)
            .map(|(folder, url)| format!("{} is served at `{url}`", shown(folder)))
            .collect();
        if self.mounts.len() > MOST_NAMED {
            parts.push(format!("{} more", self.mounts.len() - MOST_NAMED));
        }
        if !self.public.is_empty() {
            let folders: Vec<String> = self.public.iter().map(|folder| shown(folder)).collect();
            parts.push(format!("static files are in {}", folders.join(" and ")));
        }
        if self.ids != IdStyle::Github {
            parts.push(format!("heading ids are `{}`", self.ids.key()));
        }
        (!parts.is_empty()).then(|| parts.join(", "))
    }
}

/// A well-known thing that a site's own code does to links.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rewriting {
    /// `./page.md` names a source file.
    FileLinks,
    /// `/page.md` loses its extension.
    DropsExtension,
    /// `./page` starts at the folder of the file, not at the page's URL.
    FromFolder,
    /// `/page` gains the site's base.
    AddsBase,
}

impl Rewriting {
    pub const ALL: [Self; 4] = [Self::FileLinks, Self::DropsExtension, Self::FromFolder, Self::AddsBase];

    pub fn describe(self) -> &'static str {
        match self {
            Self::FileLinks => "a plugin turns links to Markdown files into URLs",
            Self::DropsExtension => "a plugin drops the extension from links",
            Self::FromFolder => "a plugin starts relative links at the page's folder",
            Self::AddsBase => "a plugin puts the base before links",
        }
    }
}

/// A README or the like, at the root of the repository or of the generator's package.
pub fn is_about_repository(file: &str, package: &str, top: &str) -> bool {
    const NAMES: [&str; 10] = [
        "readme",
        "changelog",
        "license",
        "contributing",
        "code_of_conduct",
        "security",
        "support",
        "agents",
        "claude",
        "history",
    ];
    [package, top].contains(&path::parent(file)) && NAMES.iter().any(|name| path::stem(file).eq_ignore_ascii_case(name))
}

/// The folder of test inputs that a file lies in. A README there is for people, and so is a section of docs about tests.
pub fn test_folder_of<'a>(file: &'a str, top: &str) -> Option<&'a str> {
    let is_for_tests = |folder: &str| {
        let name = path::name(folder).trim_matches('_');
        matches!(name, "test" | "tests" | "fixture" | "fixtures" | "testdata" | "test-data" | "snapshots" | "e2e")
    };
    let is_for_docs = |folder: &str| matches!(path::name(folder), "doc" | "docs" | "documentation" | "content");
    let folders: Vec<&str> =
        path::ancestors(path::parent(file)).take_while(|folder| folder.len() > top.len()).collect();
    let tests = folders.iter().rev().position(|folder| is_for_tests(folder)).map(|at| folders.len() - 1 - at)?;
    let is_section = folders.get(tests + 1..)?.iter().any(|folder| is_for_docs(folder))
        && !path::name(folders[tests]).contains("fixture");
    (!is_section && !path::stem(file).eq_ignore_ascii_case("readme")).then_some(folders[tests])
}
