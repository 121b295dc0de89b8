//! What may answer a URL on a site whose generator is not known, though no page of the model does.

use rustc_hash::FxHashSet;

use super::Site;
use crate::{path, url};

/// The last segments of the URLs that frontmatter asks for, and the names of the pages outside the model.
pub fn unmodelled_names(site: &Site) -> FxHashSet<String> {
    let mut names = FxHashSet::default();
    for page in site.pages() {
        let fields = page.frontmatter().as_object().into_iter().flatten();
        let values = fields.filter(|(key, _)| may_ask_for_url(key)).map(|(_, value)| value);
        let asked = values.flat_map(|value| value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice));
        names.extend(asked.filter_map(|url| Some(path::name(url::key(url.as_str()?)).to_owned())));
        if site.is_beside_site(page) {
            let (file, stem) = (&page.about.path, path::stem(&page.about.path).to_lowercase());
            let is_index = matches!(&*stem, "index" | "readme");
            names.insert(if is_index { path::name(path::parent(file)).to_owned() } else { stem });
        }
    }
    names
}

fn may_ask_for_url(key: &str) -> bool {
    let key = key.to_ascii_lowercase().replace(['-', '_'], "");
    let is_former = ["old", "previous", "legacy", "alias", "redirect"].iter().any(|word| key.starts_with(word));
    is_former || matches!(&*key, "slug" | "permalink" | "path" | "url" | "id" | "route")
}

/// Whether a content folder has `NAME.njk` or `NAME/index.tsx`, or the like, where the URL's page would be.
pub fn has_template(site: &Site, url: &str) -> bool {
    const TEMPLATES: [&str; 13] =
        ["html", "njk", "liquid", "hbs", "ejs", "pug", "vto", "astro", "vue", "svelte", "rst", "adoc", "ipynb"];
    let is_template = |name: &str| TEMPLATES.contains(&path::extension(name));
    let mounts = site.layout().mounts.iter().filter(|mount| !mount.is_read_in_place);
    let mut stems = mounts.filter_map(|mount| Some(path::join(&mount.folder, url::below(url, &mount.url)?)));
    stems.any(|stem| {
        let is_index = |name: &String| {
            name.starts_with("index.") && (is_template(name) || matches!(path::extension(name), "tsx" | "jsx"))
        };
        TEMPLATES.iter().any(|extension| site.files.is_file(&format!("{stem}.{extension}")))
            || site.files.names(&stem).iter().any(is_index)
    })
}
