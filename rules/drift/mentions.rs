//! What the text of a whole repository says that may mean an asset. Whatever is in doubt counts as a use.

use std::collections::BTreeSet;
use std::ops::Range;

use aho_corasick::AhoCorasick;
use rayon::prelude::*;

use crate::path;
use crate::source::Files;

/// With one of these, a script may read the files beside it without naming any.
const LISTS_FILES: [&str; 3] = ["glob", "readdir", "require.context"];

#[derive(Default)]
pub struct Mentions {
    stems: BTreeSet<String>,
    /// The names of folders that stand with no file's name after them.
    open_folders: BTreeSet<String>,
}

impl Mentions {
    /// A stem is letters in lower case and digits, and is found whatever marks stand between them.
    pub fn find(files: &Files, stems: &BTreeSet<String>, folders: &BTreeSet<&str>) -> Self {
        let folders: Vec<&str> = folders.iter().copied().filter(|name| !name.is_empty()).collect();
        let stems: Vec<&String> = stems.iter().filter(|stem| !stem.is_empty()).collect();
        let (Ok(stem_finder), Ok(folder_finder)) = (AhoCorasick::new(&stems), AhoCorasick::new(&folders)) else {
            return Self { stems: stems.into_iter().cloned().collect(), ..Self::default() };
        };
        let in_file = |file: String| {
            let bytes = files.bytes(&file).unwrap_or_default();
            let letters: Vec<u8> =
                bytes.iter().filter(|byte| byte.is_ascii_alphanumeric()).map(u8::to_ascii_lowercase).collect();
            let found: BTreeSet<_> = stem_finder.find_overlapping_iter(&letters).map(|found| found.pattern()).collect();
            let text = String::from_utf8_lossy(&bytes);
            let open = folder_finder.find_overlapping_iter(&*text).filter(|found| is_open(&file, &text, found.range()));
            let lists_own = path::is_component(&file) && LISTS_FILES.iter().any(|call| text.contains(call));
            let own = lists_own.then(|| path::name(path::parent(&file)));
            Self {
                stems: found.into_iter().map(|pattern| stems[pattern].clone()).collect(),
                open_folders: open.map(|found| folders[found.pattern()]).chain(own).map(str::to_owned).collect(),
            }
        };
        let may_be_text = |file: &String| !path::is_media(file) || path::extension(file) == "svg";
        files.walk_with_hidden().into_par_iter().filter(may_be_text).map(in_file).reduce(Self::default, Self::and)
    }

    fn and(mut self, other: Self) -> Self {
        self.stems.extend(other.stems);
        self.open_folders.extend(other.open_folders);
        self
    }

    pub fn has_stem(&self, stem: &str) -> bool {
        stem.is_empty() || self.stems.contains(stem)
    }

    pub fn leaves_open(&self, folder: &str) -> bool {
        self.open_folders.contains(folder)
    }
}

/// Whether a folder's name stands in a path that code completes: `icons/${name}.svg`, `icons/*`, `"icons/" + name`.
fn is_open(file: &str, text: &str, name: Range<usize>) -> bool {
    const QUOTES: [char; 3] = ['"', '\'', '`'];
    let (before, after) = (&text[..name.start], &text[name.end..]);
    if !before.ends_with(['/', ' ', '(']) && !before.ends_with(QUOTES) {
        return false;
    }
    let Some(inside) = after.strip_prefix('/') else {
        return after.starts_with(QUOTES) && !before.ends_with(' ') && !path::is_markdown(file);
    };
    let after_name = inside.trim_start_matches(|c: char| c.is_alphanumeric() || "-_".contains(c));
    after_name.starts_with(['$', '{', '*', '<']) || after_name.starts_with("#{") || inside.starts_with(QUOTES)
}
