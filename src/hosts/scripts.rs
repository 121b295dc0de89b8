//! Middleware and edge workers, which may hold literal tables of redirects.

use super::cloudflare;
use crate::path;
use crate::source::Files;

/// The site's server scripts that speak of redirects.
pub fn find(files: &Files, site: &str) -> Vec<String> {
    let mut scripts = files.walk(&path::join(site, "src/middleware"));
    let stems = ["src/middleware", "middleware", "src/proxy", "proxy"];
    scripts.extend(stems.iter().filter_map(|stem| files.script(site, stem)));
    scripts.extend(cloudflare::worker(files, site));
    let speaks_of_redirects = |script: &str| {
        script.contains("redirect")
            || files.read(script).is_ok_and(|file| file.text().to_ascii_lowercase().contains("redirect"))
    };
    scripts.retain(|script| path::is_script(script) && speaks_of_redirects(script));
    scripts
}
