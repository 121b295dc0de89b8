//! What hosts and servers add to any framework: redirect files and well-known URLs.

use super::Name;
use super::loader::Loader;
use crate::data::{self, js};
use crate::error::{Error, Result};
use crate::path;
use crate::site::doubt::{Reason, Scope};
use crate::site::redirects::Redirects;
use crate::source::Files;

pub fn read_redirects(loader: &mut Loader) -> Result<()> {
    if let Some(named) = &loader.keys.redirects {
        loader.layout.redirects = Redirects::default();
        return named
            .iter()
            .filter(|file| loader.files.is_file(file))
            .try_for_each(|file| read(loader.files, file, &mut loader.layout.redirects));
    }
    // A plain folder has no URLs for a redirect to lead to, unless it is given some.
    if loader.name == Name::Plain && loader.keys.base.is_none() {
        return Ok(());
    }
    let mut candidates = server_scripts(loader);
    candidates.extend(loader.layout.public.iter().map(|public| path::join(public, "_redirects")));
    candidates.extend(["_redirects", "netlify.toml", "vercel.json"].map(|name| loader.path(name)));
    let mut seen = rustc_hash::FxHashSet::default();
    for file in candidates.iter().filter(|file| loader.files.is_file(file) && seen.insert(*file)) {
        if let Err(error) = read(loader.files, file, &mut loader.layout.redirects) {
            loader.layout.redirects.faults.push(error);
        }
    }
    Ok(())
}

/// Middleware and edge workers that speak of redirects.
fn server_scripts(loader: &Loader) -> Vec<String> {
    let files = loader.files;
    let mut scripts = files.walk(&loader.path("src/middleware"));
    scripts.extend(
        ["src/middleware", "middleware", "src/proxy", "proxy"]
            .iter()
            .filter_map(|stem| files.script(&loader.layout.folder, stem)),
    );
    for name in ["wrangler.jsonc", "wrangler.json", "wrangler.toml"] {
        let Ok(file) = files.read(&loader.path(name)) else { continue };
        let worker = if name.ends_with("toml") { data::toml::parse(&file) } else { data::json::parse_loosely(&file) };
        scripts.extend(worker.ok().and_then(|worker| Some(loader.path(worker.get("main").as_str()?))));
    }
    let speaks_of_redirects = |script: &str| {
        script.contains("redirect")
            || files.read(script).is_ok_and(|file| file.text().to_ascii_lowercase().contains("redirect"))
    };
    scripts.retain(|script| path::is_script(script) && speaks_of_redirects(script));
    scripts
}

fn read(files: &Files, file: &str, redirects: &mut Redirects) -> Result<(), Error> {
    if path::is_script(file) {
        for table in js::tables(files, file)? {
            redirects.read_table_if_it_is_one(&table);
            redirects.read_table_if_it_is_one(table.get("redirects"));
        }
    } else if matches!(path::extension(file), "json" | "toml" | "yaml" | "yml") {
        let value = data::load(files, file)?;
        if value.field("redirects").is_some() {
            redirects.read_table(value.get("redirects"), "");
        } else {
            redirects.read_table_if_it_is_one(&value);
        }
        redirects.read_rewrites(value.get("rewrites"), "");
    } else {
        redirects.read_lines(&data::open(files, file)?);
    }
    Ok(())
}

pub fn add_well_known_files(loader: &mut Loader) {
    let names =
        "{sitemap*.xml,robots.txt,llms*.txt,rss.xml,atom.xml,feed.xml,feed.json,manifest.webmanifest,404,404.html}";
    let pattern = format!("{}/{names}", globset::escape(&loader.layout.base));
    loader.doubt(Scope::matching(&pattern), Reason::settled("files that a plugin or the host may add"));
}
