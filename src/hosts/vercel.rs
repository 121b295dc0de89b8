//! Vercel: `redirects`, `rewrites` and the older `routes` in `vercel.json`.

use super::{config_at_or_above, lies_in};
use crate::data::{Data, Value};
use crate::path;
use crate::redirects::{Host, Precedence, Reading, Redirect, RedirectKind, Redirects, Slash, Syntax};
use crate::source::Files;

const HOST: Host = Host {
    syntax: Syntax::PathToRegexp,
    slash: Slash::Kept,
    ignores_case: false,
    precedence: Precedence::Rule,
    default_status: 308,
};

/// The site's `vercel.json`. One that stands above names the site in its output folder or its build command.
pub fn config(files: &Files, site: &str) -> Option<String> {
    config_at_or_above(files, site, "vercel.json", |folder, settings| {
        let output = settings.get("outputDirectory");
        let words: Vec<&str> =
            settings.get("buildCommand").as_str().unwrap_or_default().split([' ', '=', ';']).collect();
        let enters_site = |pair: &[&str]| {
            matches!(pair[0], "cd" | "--prefix" | "--cwd" | "--dir" | "-C") && path::join(folder, pair[1]) == site
        };
        lies_in(site, folder, output) || words.windows(2).any(enters_site)
    })
}

pub fn read(settings: &Value, redirects: &mut Redirects) {
    let slash = match settings.get("trailingSlash").as_bool() {
        Some(true) => Slash::Added,
        Some(false) => Slash::Removed,
        None => Slash::Kept,
    };
    let host = Host { slash, ..HOST };
    let earlier = redirects.all.len();
    redirects.read(settings.get("redirects"), Reading::new(host, ""));
    // These are tried before the request reaches the framework.
    redirects.all.rotate_left(earlier);
    read_routes(settings.get("routes"), host, redirects);
    redirects.read_rewrites(settings.get("rewrites"), Reading::new(Host { precedence: Precedence::Page, ..host }, ""));
}

fn read_routes(routes: &Value, host: Host, redirects: &mut Redirects) {
    let mut host = Host { syntax: Syntax::Regex, ..host };
    for route in routes.items() {
        // The routes after `{"handle": "filesystem"}` are for what no file answers.
        if route.field("handle").is_some() {
            host.precedence = Precedence::Page;
        }
        host.ignores_case = route.get("caseSensitive").as_bool() != Some(true);
        redirects.all.extend(rule(route, host));
    }
}

/// `None` for a route that only sets headers.
fn rule(route: &Value, host: Host) -> Option<Redirect> {
    let source = route.get("src");
    let status = if let Data::Number(status) = route.get("status").data { status as u32 } else { 200 };
    let kind = RedirectKind::of_status(status);
    let mut headers = route.get("headers").fields().iter();
    let location = headers.find(|header| header.key.eq_ignore_ascii_case("location"));
    let target = location.map_or(route.get("dest"), |header| &header.value);
    if (target.is_absent() && kind != RedirectKind::DeadEnd) || route.get("continue").as_bool() == Some(true) {
        return None;
    }
    let place = target.inner_place().or(source.inner_place())?;
    let mut redirect =
        Redirect::new(host, source.as_str()?, target.as_str().unwrap_or_default().to_owned(), place, kind);
    redirect.read_options(route);
    redirect.is_conditional |= route.field("methods").is_some();
    Some(redirect)
}
