//! Server configs and lists of redirects that are not modelled. Each is an opening for the paths that it names.

use rustc_hash::FxHashSet;

use crate::redirects::Redirect;
use crate::site::layout::Layout;
use crate::site::scope::{Scope, UrlOpening};
use crate::source::Files;
use crate::text::quoted;
use crate::{path, url};

const MOST_FILES: usize = 20;
/// Where such files are kept, from the site's folder or one above it.
const FOLDERS: [&str; 13] =
    ["", "conf", "config", "data", "deploy", "docker", "infra", "lib", "nginx", "public", "scripts", "src", "static"];

/// `listed` are more files to look among.
pub fn openings(files: &Files, layout: &Layout, listed: &[String]) -> Vec<UrlOpening> {
    let homes = path::ancestors(&layout.folder).take_while(|folder| path::is_within(folder, files.top()));
    let folders =
        homes.flat_map(|home| FOLDERS.map(|name| path::join(home, name))).filter(|folder| files.is_folder(folder));
    let near = folders.flat_map(|folder| files.names(&folder).into_iter().map(move |name| path::join(&folder, &name)));
    let is_own_list = |file: &str| is_list(file) && path::is_within(file, &layout.folder);
    let mut found: Vec<String> =
        near.chain(listed.iter().cloned()).filter(|file| is_server_config(file) || is_own_list(file)).collect();
    found.sort();
    found.dedup();
    let opening = |file: &String| {
        let source = files.read(file).ok()?;
        let lines: Vec<&str> = source.text().lines().collect();
        let paths =
            if is_server_config(file) { server_paths(&lines) } else { lines.into_iter().filter_map(old_url).collect() };
        Some(Scope::Among(paths).may_redirect(&format!("`{}` may redirect it", path::name(file))))
    };
    found.iter().take(MOST_FILES).filter_map(opening).collect()
}

/// For a rule whose source cannot be matched.
pub fn of_pattern(redirect: &Redirect) -> Option<UrlOpening> {
    if redirect.pattern.is_readable() {
        return None;
    }
    let scope = match redirect.pattern.prefix() {
        prefix if prefix.ends_with('/') || prefix.is_empty() => Scope::PagesUnder(prefix.to_owned()),
        prefix => Scope::matching(&format!("{}*/**", globset::escape(prefix))),
    };
    Some(scope.may_redirect(&format!("the redirect from {} cannot be read", quoted(&redirect.from))))
}

fn is_server_config(file: &str) -> bool {
    let name = path::name(file);
    name.split('.').skip(1).any(|ending| ending == "conf")
        || matches!(
            name,
            ".htaccess" | "Caddyfile" | "firebase.json" | "staticwebapp.config.json" | "serve.json" | "render.yaml"
        )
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
    Some(url::key(written.trim_end_matches('*')).to_owned())
}

fn server_paths(lines: &[&str]) -> FxHashSet<String> {
    let mut paths = FxHashSet::default();
    for line in lines.iter().filter(|line| !line.trim_start().starts_with('#')) {
        let mut before_target =
            line.split([' ', '\t', '"']).take_while(|word| !matches!(*word, "root" | "return" | "destination"));
        let Some(pattern) = before_target.find(|word| word.starts_with(['/', '^'])) else { continue };
        let names = literal_names(pattern);
        // The server sees a base and a locale that links may leave out.
        paths.extend((0..names.len()).take(3).map(|dropped| url::join("", &names[dropped..].join("/"))));
    }
    paths
}

/// The last run of plain segments in a pattern.
fn literal_names(pattern: &str) -> Vec<String> {
    let is_plain = |name: &String| !name.is_empty() && name.chars().all(|c| c.is_alphanumeric() || "-_.".contains(c));
    let bare = pattern.trim_matches(['^', '$', '?']).trim_end_matches("(.*)").replace('\\', "");
    let from_end = bare.rsplit('/').map(str::to_owned).skip_while(|name| !is_plain(name));
    let mut names: Vec<String> = from_end.take_while(is_plain).collect();
    names.reverse();
    names
}
