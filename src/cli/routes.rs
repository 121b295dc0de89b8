//! `docslint routes`

use super::{Session, print};
use crate::engine::{Cache, Project, Question};
use crate::error::{Error, Result};
use crate::report::printable;
use crate::site::routes::Route;
use crate::url;

/// One line a URL: the URL, a tab, and its file.
pub fn run(session: &Session) -> Result<()> {
    let source = session.disk_source();
    let project = Project { question: Question::Routes, ..session.project(source.clone())? };
    let sites = project.index(source, &mut Cache::default())?;
    if sites.iter().all(|site| site.pages().next().is_none()) {
        return Err(Error::new("found no Markdown or MDX pages"));
    }
    for site in &sites {
        let scripts: rustc_hash::FxHashMap<&str, &str> =
            site.layout().routes.iter().map(|(url, file)| (url.as_str(), file.as_str())).collect();
        let file_of = |url: &str, route| match route {
            Route::Page(page) => Some(site.pages.get(page).about.path.as_str()),
            Route::Other => scripts.get(url).copied().filter(|file| !file.is_empty()),
        };
        let line = |(url, route): (&str, Route)| {
            let has_slash =
                matches!(route, Route::Page(page) if site.pages.get(page).url().is_some_and(|own| own.ends_with('/')));
            let file = file_of(url, route).map_or_else(|| "(generated)".to_owned(), |file| session.shown().show(file));
            let url = if has_slash { url::with_trailing_slash(url.to_owned()) } else { url.to_owned() };
            format!("{}\t{}\n", printable(&url), printable(&file))
        };
        let mut lines: Vec<String> = site.routes.iter().map(line).collect();
        lines.sort();
        print(&lines.concat())?;
    }
    Ok(())
}
