//! Cloudflare Pages and Workers: `_redirects`, beside a wrangler config.

use super::lies_in;
use crate::data::{self, Value};
use crate::path;
use crate::redirects::{Host, Precedence, Redirect, Slash, Syntax};
use crate::source::Files;

pub const HOST: Host = Host {
    syntax: Syntax::Cloudflare,
    slash: Slash::Kept,
    ignores_case: false,
    precedence: Precedence::Rule,
    default_status: 302,
};

const MOST_STATIC_RULES: usize = 2_000;
const MOST_DYNAMIC_RULES: usize = 100;

/// The rules that are read. From the first with a splat or a placeholder on, all count as dynamic.
pub fn within_limits(rules: impl Iterator<Item = Redirect>) -> Vec<Redirect> {
    let mut fixed: Vec<Redirect> = rules.collect();
    let mut dynamic = fixed.split_off(fixed.iter().position(Redirect::is_pattern).unwrap_or(fixed.len()));
    fixed.truncate(MOST_STATIC_RULES);
    dynamic.truncate(MOST_DYNAMIC_RULES);
    fixed.append(&mut dynamic);
    fixed
}

/// Whether a wrangler config lies in the site's folder, or lies above and names the site's output.
pub fn serves(files: &Files, site: &str) -> bool {
    let is_for_site = |folder: &str, config: Value| {
        let outputs = [config.get("pages_build_output_dir"), config.get("assets").get("directory")];
        folder == site || outputs.iter().any(|output| lies_in(site, folder, output))
    };
    let mut folders = path::ancestors(site).take_while(|folder| path::is_within(folder, files.top()));
    folders.any(|folder| config(files, folder).is_some_and(|config| is_for_site(folder, config)))
}

/// The script of the worker that is configured in `folder`.
pub fn worker(files: &Files, folder: &str) -> Option<String> {
    Some(path::join(folder, config(files, folder)?.get("main").as_str()?))
}

fn config(files: &Files, folder: &str) -> Option<Value> {
    ["wrangler.jsonc", "wrangler.json", "wrangler.toml"].iter().find_map(|name| {
        let file = files.read(&path::join(folder, name)).ok()?;
        if name.ends_with("toml") { data::toml::parse(&file) } else { data::json::parse_loosely(&file) }.ok()
    })
}
