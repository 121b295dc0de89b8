//! Which language and version a page belongs to.

/// Pages of different editions are never copies of each other.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Edition {
    /// Empty for the site's main language.
    pub locale: String,
    /// Empty for the version that is being worked on.
    pub version: String,
    pub is_english: bool,
}

impl Default for Edition {
    fn default() -> Self {
        Self { locale: String::new(), version: String::new(), is_english: true }
    }
}

impl Edition {
    pub fn in_language(language: &str, is_main: bool) -> Self {
        Self {
            locale: if is_main { String::new() } else { language.to_owned() },
            version: String::new(),
            is_english: is_english(language),
        }
    }

    /// Fills in what the framework did not say from names such as `fr/`, `v2/` and `README.fr.md`.
    pub fn refined_by(mut self, relative: &str) -> Self {
        let folders = || crate::path::parent(relative).split('/');
        if self.version.is_empty() {
            self.version = folders().find(|name| is_version(name)).unwrap_or_default().to_owned();
        }
        let suffix = crate::path::extension(crate::path::stem(relative));
        if self.locale.is_empty()
            && let Some(locale) = folders().chain([suffix]).find(|name| is_locale(name))
        {
            return Self { version: self.version, ..Self::in_language(locale, is_english(locale)) };
        }
        self
    }

    /// A page's path without the parts that name this edition: the same for all its translations and versions.
    pub fn common_path(&self, relative: &str) -> String {
        let is_own = |name: &&str| *name == self.locale || *name == self.version || *name == "en";
        crate::path::without_extension(relative)
            .split(['/', '.'])
            .filter(|name| !is_own(name))
            .collect::<Vec<_>>()
            .join("/")
    }
}

fn is_english(language: &str) -> bool {
    language.split(['-', '_']).next().is_some_and(|code| code.eq_ignore_ascii_case("en"))
}

/// Codes that are also common folder names, such as `id`, `ts` and `ml`, are left out.
pub fn is_locale(name: &str) -> bool {
    const LANGUAGES: [&str; 38] = [
        "ar", "bg", "bn", "ca", "cn", "cs", "da", "de", "el", "en", "es", "fa", "fi", "fr", "he", "hi", "hu", "it",
        "ja", "jp", "ko", "kr", "nb", "nl", "pl", "pt", "ro", "ru", "sk", "sr", "sv", "ta", "th", "tr", "uk", "ur",
        "vi", "zh",
    ];
    let (language, region) = name.split_once(['-', '_']).unwrap_or((name, ""));
    language.len() == 2
        && LANGUAGES.contains(&language)
        && (matches!(region.len(), 0 | 2) || ["hans", "hant"].contains(&region.to_ascii_lowercase().as_str()))
}

/// `v2`, `1.4`, `3.x`, `version-2.0` or `2025-06-18`, but not a bare number, which is more often a year or a step.
pub fn is_version(name: &str) -> bool {
    if name.len() == 10
        && name
            .bytes()
            .enumerate()
            .all(|(at, byte)| if matches!(at, 4 | 7) { byte == b'-' } else { byte.is_ascii_digit() })
    {
        return true;
    }
    let number = name.strip_prefix("version-").or(name.strip_prefix('v')).or(name.contains('.').then_some(name));
    number.is_some_and(|number| {
        number.starts_with(|c: char| c.is_ascii_digit())
            && number.bytes().all(|byte| byte.is_ascii_digit() || b".x".contains(&byte))
    })
}
