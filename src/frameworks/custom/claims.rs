//! What may answer a URL on a site whose generator is not known, though no page of the model does.

use rustc_hash::FxHashSet;

use crate::site::pages::Pages;
use crate::{path, url};

/// The last segments of the URLs that frontmatter asks for, and the names of the pages outside the model.
pub fn unmodelled_names(pages: &Pages) -> FxHashSet<String> {
    let mut names = FxHashSet::default();
    for page in pages.iter() {
        let fields = page.frontmatter().as_object().into_iter().flatten();
        let values = fields.filter(|(key, _)| may_ask_for_url(key)).map(|(_, value)| value);
        let asked = values.flat_map(|value| value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice));
        names.extend(asked.filter_map(|url| Some(path::name(url::key(url.as_str()?)).to_owned())));
        if pages.layout.is_beside_site(&page.about) {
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

/// The URLs at whose path a content folder has `NAME.njk` or `NAME/index.tsx`, or the like.
pub fn templates(pages: &Pages) -> FxHashSet<String> {
    const TEMPLATES: [&str; 13] =
        ["html", "njk", "liquid", "hbs", "ejs", "pug", "vto", "astro", "vue", "svelte", "rst", "adoc", "ipynb"];
    let mut urls = FxHashSet::default();
    for mount in pages.layout.mounts.iter().filter(|mount| !mount.is_read_in_place) {
        for file in pages.files.walk(&mount.folder) {
            let relative = path::below(&file, &mount.folder).unwrap_or_default();
            let is_template = TEMPLATES.contains(&path::extension(relative));
            if path::name(relative).starts_with("index.")
                && (is_template || matches!(path::extension(relative), "tsx" | "jsx"))
            {
                urls.insert(url::join(&mount.url, path::parent(relative)));
            } else if is_template {
                urls.insert(url::join(&mount.url, path::without_extension(relative)));
            }
        }
    }
    urls
}
