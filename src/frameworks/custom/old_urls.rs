//! The URLs that a site's own list of redirects seems to answer, whatever code applies it.

use rustc_hash::FxHashSet;

use crate::frameworks::loader::Loader;
use crate::site::scope::Scope;
use crate::{path, url};

const MOST_FILES: usize = 20;

/// `all` is every file of the repository.
pub fn doubt(loader: &mut Loader, all: &[String]) {
    let folder = loader.layout.folder.clone();
    let lists = all.iter().filter(|file| path::is_within(file, &folder) && is_list(file)).take(MOST_FILES);
    for file in lists {
        let Ok(source) = loader.files.read(file) else { continue };
        let urls: FxHashSet<String> = source.text().lines().filter_map(old_url).collect();
        let cause = format!("`{}` may redirect them", path::name(file));
        loader.layout.openings.push(Scope::Among(urls).may_redirect(&cause));
    }
}

fn is_list(file: &str) -> bool {
    let name = path::name(file).to_ascii_lowercase().replace(['-', '_'], "");
    let is_data =
        path::is_script(file) || matches!(path::extension(file), "json" | "yaml" | "yml" | "toml" | "csv" | "txt");
    is_data && ["redirect", "oldurl", "legacyurl"].iter().any(|word| name.contains(word))
}

/// The first path on a line, unless a word before it says that it is where a redirect leads.
fn old_url(line: &str) -> Option<String> {
    let words = line.split(|c: char| c.is_whitespace() || matches!(c, '"' | '\'' | '`' | ',' | ':' | '='));
    let mut before_target = words.take_while(|word| !matches!(*word, "to" | "destination" | "target" | "return"));
    let written = before_target.find(|word| word.starts_with('/') && !word.starts_with("//"))?;
    Some(url::key(written).to_owned())
}
