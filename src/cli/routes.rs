//! `docslint routes`

use super::{Session, print};
use crate::engine::Cache;
use crate::error::{Error, Result};
use crate::report::printable;
use crate::site::routes::Route;

/// One line a URL: the URL, a tab, and its file.
pub fn run(session: &Session) -> Result<()> {
    let source = session.disk_source();
    let sites = session.project(source.clone())?.index(source, &mut Cache::default())?;
    if sites.iter().all(|site| site.pages().next().is_none()) {
        return Err(Error::new("found no Markdown or MDX pages"));
    }
    for site in &sites {
        let scripts: rustc_hash::FxHashMap<&str, &str> =
            site.layout().routes.iter().map(|(url, file)| (url.as_str(), file.as_str())).collect();
        let file_of = |url, route| match route {
            Route::Page(page) => Some(site.page(page).about.path.as_str()),
            Route::Other => scripts.get(url).copied().filter(|file| !file.is_empty()),
        };
        let line = |(url, route)| {
            format!(
                "{}\t{}\n",
                printable(url),
                file_of(url, route)
                    .map_or("(generated)".into(), |file| printable(&session.shown().show(file)).into_owned())
            )
        };
        let mut lines: Vec<String> = site.routes.iter().map(line).collect();
        lines.sort();
        print(&lines.concat())?;
    }
    Ok(())
}
