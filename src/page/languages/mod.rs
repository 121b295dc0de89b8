//! The languages that syntax highlighters know.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use crate::proof::{Opening, Reason};

/// Each name, and the id of its language.
type Names = FxHashMap<&'static str, &'static str>;

fn read(rows: impl Iterator<Item = &'static str>) -> Names {
    let languages = rows.filter(|line| !line.starts_with('#'));
    languages.flat_map(|line| line.split(' ').map(move |name| (name, line.split(' ').next().unwrap_or(name)))).collect()
}

static SHIKI: LazyLock<Names> = LazyLock::new(|| read(include_str!("shiki.txt").lines()));
static PRISM: LazyLock<Names> = LazyLock::new(|| read(include_str!("prism.txt").lines()));

const PLAIN: [&str; 4] = ["text", "txt", "plain", "plaintext"];

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Highlighter {
    pub library: Library,
    /// Names that the framework or the site adds. A final `*` stands for any ending.
    pub extra: Vec<String>,
    pub ignores_case: bool,
    /// What may follow the name of any language.
    pub optional_ending: &'static str,
    /// The code that may add more.
    pub openings: Vec<Opening>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Library {
    Shiki,
    /// `loaded` lists the ids of the languages that the site loads, if that is known.
    Prism {
        loaded: Option<Vec<String>>,
        setting: &'static str,
    },
    /// Not known: any name that either has will do.
    #[default]
    Either,
}

pub enum Support {
    Known,
    Unknown,
    /// The highlighter has this language, but the site has to list its id in a setting.
    NotLoaded {
        id: &'static str,
        setting: &'static str,
    },
}

impl Highlighter {
    pub fn shiki(extra: &[&str]) -> Self {
        Self {
            library: Library::Shiki,
            extra: extra.iter().chain(&["ansi"]).map(|name| (*name).to_owned()).collect(),
            ..Self::default()
        }
    }

    /// `code` adds languages that cannot be listed, or stands in for the highlighter.
    pub fn open(&mut self, code: &str) {
        let reason = Reason::new(format!("{code} may add languages"), "rules.unknown-fence-language.extra");
        self.library = Library::Either;
        self.openings.push(Opening::may_explain((), reason));
    }

    fn lists(&self) -> Vec<&'static Names> {
        match self.library {
            Library::Shiki => vec![&SHIKI],
            Library::Prism { .. } => vec![&PRISM],
            Library::Either => vec![&SHIKI, &PRISM],
        }
    }

    pub fn judge(&self, written: &str) -> Support {
        let lowered = written.to_lowercase();
        let name = if self.ignores_case { &lowered } else { written };
        let name = name.strip_suffix(self.optional_ending).unwrap_or(name);
        let is_extra =
            |extra: &String| extra.strip_suffix('*').map_or(extra == name, |prefix| name.starts_with(prefix));
        if PLAIN.contains(&name) || self.extra.iter().any(is_extra) {
            return Support::Known;
        }
        match (self.lists().iter().find_map(|names| names.get(name)), &self.library) {
            (Some(id), Library::Prism { loaded: Some(loaded), setting }) if !loaded.iter().any(|known| known == id) => {
                Support::NotLoaded { id, setting }
            }
            (Some(_), _) => Support::Known,
            (None, _) => Support::Unknown,
        }
    }

    pub fn names(&self) -> Vec<&str> {
        let extra = self.extra.iter().map(String::as_str).filter(|name| !name.ends_with('*'));
        self.lists().into_iter().flat_map(|names| names.keys().copied()).chain(PLAIN).chain(extra).collect()
    }

    /// Other names for the same language, in either highlighter or in common use, shortest first.
    pub fn synonyms(&self, name: &str) -> Vec<&'static str> {
        const COMMON: [(&str, &str); 9] = [
            ("env", "dotenv"),
            ("golang", "go"),
            ("node", "js"),
            ("nodejs", "js"),
            ("terminal", "sh"),
            ("curl", "sh"),
            ("none", "text"),
            ("svg", "xml"),
            ("jsonc", "json5"),
        ];
        let aliases = [&SHIKI, &PRISM]
            .into_iter()
            .flat_map(|names| names.iter().filter(|(_, id)| names.get(name) == Some(id)).map(|(alias, _)| *alias));
        let mut synonyms: Vec<&str> = aliases.collect();
        synonyms.sort_by_key(|synonym| (synonym.len(), *synonym));
        COMMON.iter().filter(|(common, _)| *common == name).map(|(_, known)| *known).chain(synonyms).collect()
    }
}

/// Languages that are written in each other's files. The first name of a row stands for the family.
const FAMILIES: [&str; 16] = [
    "js javascript mjs cjs jsx ts typescript mts cts tsx",
    "json jsonc json5",
    "css scss sass less postcss pcss",
    "html htm xml svg",
    "md markdown mdx",
    "yaml yml",
    "toml",
    "sh bash shell zsh shellscript",
    "py python",
    "rs rust",
    "go golang",
    "rb ruby",
    "java",
    "php",
    "sql",
    "graphql gql",
];

/// The family of a language name or file extension, for the common ones.
pub fn family(name: &str) -> Option<&'static str> {
    static BY_MEMBER: LazyLock<Names> = LazyLock::new(|| read(FAMILIES.into_iter()));
    BY_MEMBER.get(name).or_else(|| BY_MEMBER.get(name.to_ascii_lowercase().as_str())).copied()
}

/// The language to write for a file of this name, if the highlighter has one.
pub fn for_file_name<'a>(highlighter: &Highlighter, title: &'a str) -> Option<&'a str> {
    let name = match (crate::path::name(title), crate::path::extension(title)) {
        ("Dockerfile", _) => "dockerfile",
        (_, "mjs" | "cjs") => "js",
        (_, "mts" | "cts") => "ts",
        (_, "txt") => "text",
        (_, "rs") => "rust",
        (_, extension) => extension,
    };
    let is_common = family(name).is_some()
        || matches!(
            name,
            "dockerfile" | "text" | "astro" | "vue" | "svelte" | "ini" | "c" | "cpp" | "swift" | "kt" | "lua"
        );
    (is_common && !is_product_name(title) && !matches!(highlighter.judge(name), Support::Unknown)).then_some(name)
}

/// `Next.js` or `Using Node.js`: a caption, not a file.
pub fn is_product_name(title: &str) -> bool {
    title.contains(' ') || (title.starts_with(char::is_uppercase) && title.ends_with(".js") && !title.contains('/'))
}
