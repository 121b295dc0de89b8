//! The site's host name, where the framework's config does not give it.

use super::loader::Loader;
use crate::data::js;
use crate::packages::Manifest;
use crate::{path, url};

/// A `homepage` on one of these is the project's, not the site's.
const SHARED_HOSTS: [&str; 6] = ["github.com", "gitlab.com", "bitbucket.org", "codeberg.org", "npmjs.com", "localhost"];

/// The scripts in which a Next.js app usually sets `metadataBase`.
const METADATA: [&str; 8] = [
    "app/layout",
    "src/app/layout",
    "app/[lang]/layout",
    "src/app/[lang]/layout",
    "lib/metadata",
    "src/lib/metadata",
    "utils/metadata",
    "app/metadata",
];

pub fn guess_host(loader: &Loader) -> Option<String> {
    from_metadata(loader).or_else(|| from_homepage(loader)).filter(|host| {
        let name = host.split(':').next().unwrap_or_default().trim_start_matches("www.");
        name.contains('.') && !SHARED_HOSTS.contains(&name)
    })
}

/// The host serves the site under this name, so it is no guess.
pub fn from_cname(loader: &Loader) -> Option<String> {
    let folders =
        loader.layout.public.iter().map(String::as_str).chain([loader.layout.folder.as_str(), loader.files.top()]);
    let file = folders.map(|folder| path::join(folder, "CNAME")).find(|file| loader.files.is_file(file))?;
    Some(loader.files.read(&file).ok()?.text().split_whitespace().next()?.to_owned())
}

fn from_metadata(loader: &Loader) -> Option<String> {
    let mut scripts = METADATA.iter().filter_map(|stem| loader.files.script(&loader.layout.folder, stem));
    scripts.find_map(|script| {
        let mut host = None;
        for table in js::tables(loader.files, &script).ok()? {
            let addresses = table.get("metadataBase").branches().into_iter().flat_map(|base| base.arguments());
            let literal = addresses.flat_map(|address| address.branches()).filter_map(|address| address.as_str());
            host = host
                .or(literal.map(|address| url::Parts::of(address).host().to_owned()).find(|host| host.contains('.')));
        }
        host
    })
}

fn from_homepage(loader: &Loader) -> Option<String> {
    let manifest = Manifest::read(loader.files, &loader.layout.folder);
    let address = url::Parts::of(manifest.get("homepage").as_str()?);
    (address.path.trim_end_matches('/') == loader.layout.base).then(|| address.host().to_owned())
}
