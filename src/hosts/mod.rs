//! What hosts and servers add to any framework: redirect files and well-known URLs.

mod cloudflare;
mod lines;
mod netlify;
pub mod next;
mod scripts;
pub mod unread;
mod vercel;

use rustc_hash::FxHashSet;

use crate::data::{self, Value, js};
use crate::error::Result;
use crate::page::profile::Profile;
use crate::path;
use crate::proof::Reason;
use crate::redirects::{Host, Reading, Redirects};
use crate::site::layout::Layout;
use crate::site::scope::{Scope, UrlOpening};
use crate::source::Files;

/// The files to read redirects from.
#[derive(Clone, Copy)]
pub enum Sources<'a> {
    /// These, in place of all others and of the framework's own.
    Named(&'a [String]),
    /// Those that the hosts look for. `copied` are `_redirects` files that the build puts into its output.
    Found { copied: &'a [String] },
}

/// Adds the hosts' rules to the framework's own, and makes them all ready to be matched.
pub fn read_redirects(files: &Files, profile: &Profile, layout: &mut Layout, sources: Sources) -> Result<()> {
    match sources {
        Sources::Named(named) => {
            layout.redirects = Redirects::default();
            named.iter().filter(|file| files.is_file(file)).try_for_each(|file| read(files, file, layout))?;
        }
        Sources::Found { copied } => {
            for file in find(files, layout, copied) {
                if let Err(error) = read(files, &file, layout) {
                    layout.redirects.faults.push(error);
                }
            }
        }
    }
    // A guess at the host name is no ground for dropping a rule.
    layout.redirects.finish(profile.host.as_deref().filter(|_| !layout.is_host_guessed));
    layout.openings.extend(layout.redirects.all.iter().filter_map(unread::of_pattern));
    Ok(())
}

/// The site's redirect files, in the order in which their rules are tried.
fn find(files: &Files, layout: &Layout, copied: &[String]) -> Vec<String> {
    let netlify = netlify::config(files, &layout.folder);
    let published = netlify.as_deref().and_then(|config| netlify::published_folder(files, config));
    let folders = layout.public.iter().chain(&published).chain([&layout.folder]);
    let mut found = scripts::find(files, &layout.folder);
    found.extend_from_slice(copied);
    found.extend(folders.map(|folder| path::join(folder, "_redirects")));
    found.extend(netlify);
    found.extend(vercel::config(files, &layout.folder));
    let mut seen = FxHashSet::default();
    found.retain(|file| files.is_file(file) && seen.insert(file.clone()));
    found
}

fn read(files: &Files, file: &str, layout: &mut Layout) -> Result<()> {
    if path::stem(file) == "next.config" {
        next::read_rules(data::load(files, file)?.unwrapped(), layout);
    } else if path::is_script(file) {
        for table in js::tables(files, file)? {
            layout.redirects.read_table_if_it_is_one(&table);
            layout.redirects.read_table_if_it_is_one(table.get("redirects"));
        }
    } else if matches!(path::extension(file), "json" | "toml" | "yaml" | "yml") {
        read_settings(path::name(file), &data::load(files, file)?, &mut layout.redirects);
    } else {
        let file = data::open(files, file)?;
        let is_cloudflare = cloudflare::serves(files, &layout.folder)
            && netlify::config(files, &layout.folder).is_none()
            && !lines::forces_a_rule(&file);
        lines::read(&file, if is_cloudflare { cloudflare::HOST } else { netlify::HOST }, &mut layout.redirects);
    }
    Ok(())
}

fn read_settings(name: &str, settings: &Value, redirects: &mut Redirects) {
    match name {
        "netlify.toml" => redirects.read(settings.get("redirects"), Reading::new(netlify::HOST, "")),
        "vercel.json" => vercel::read(settings, redirects),
        _ if settings.field("redirects").is_some() || settings.field("rewrites").is_some() => {
            redirects.read_table(settings.get("redirects"), "");
            redirects.read_rewrites(settings.get("rewrites"), Reading::new(Host::UNKNOWN, ""));
        }
        _ => redirects.read_table_if_it_is_one(settings),
    }
}

/// The file of this name in the site's folder, or else the nearest one above that `is_for_site`.
/// That gets the file's folder and its settings.
fn config_at_or_above(
    files: &Files,
    site: &str,
    name: &str,
    is_for_site: impl Fn(&str, &Value) -> bool,
) -> Option<String> {
    let mut folders = path::ancestors(site).take_while(|folder| path::is_within(folder, files.top()));
    folders.find_map(|folder| {
        let file = Some(path::join(folder, name)).filter(|file| files.is_file(file))?;
        (folder == site || is_for_site(folder, &data::load(files, &file).ok()?)).then_some(file)
    })
}

/// Whether a path that a config in `folder` gives lies in the site's folder.
fn lies_in(site: &str, folder: &str, written: &Value) -> bool {
    written.as_str().is_some_and(|written| path::is_within(&path::join(folder, written), site))
}

pub fn well_known_files(base: &str) -> UrlOpening {
    let names =
        "{sitemap*.xml,robots.txt,llms*.txt,rss.xml,atom.xml,feed.xml,feed.json,manifest.webmanifest,404,404.html}";
    let pattern = format!("{}/{names}", globset::escape(base));
    Scope::matching(&pattern).has_routes(Reason::without_setting("files that a plugin or the host may add"))
}
