//! Netlify: `_redirects`, then `netlify.toml`.

use super::{config_at_or_above, lies_in};
use crate::redirects::{Host, Precedence, Slash, Syntax};
use crate::source::Files;
use crate::{data, path};

pub const HOST: Host = Host {
    syntax: Syntax::Netlify,
    slash: Slash::Ignored,
    ignores_case: false,
    precedence: Precedence::ForcedRule,
    default_status: 301,
};

/// The site's `netlify.toml`. One that stands above names the site in `base` or `publish`.
pub fn config(files: &Files, site: &str) -> Option<String> {
    config_at_or_above(files, site, "netlify.toml", |folder, settings| {
        let build = settings.get("build");
        let base = path::join(folder, build.get("base").as_str().unwrap_or_default());
        base == site || [&base, folder].iter().any(|start| lies_in(site, start, build.get("publish")))
    })
}

pub fn published_folder(files: &Files, config: &str) -> Option<String> {
    let settings = data::load(files, config).ok()?;
    let build = settings.get("build");
    let base = path::join(path::parent(config), build.get("base").as_str().unwrap_or_default());
    Some(path::join(&base, build.get("publish").as_str()?))
}
