//! Rewrites links, imports and redirects for a move.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::Sides;
use crate::finding::Edit;
use crate::page::links::{Import, ImportKind};
use crate::site::imports::path_in;
use crate::site::resolve::Target;
use crate::site::routes::Route;
use crate::site::{SiteLink, SitePage};
use crate::text::{Place, Span, quoted};
use crate::{path, url};

/// The old and new URL of each route that moves.
pub type ChangedUrls = BTreeMap<String, String>;

impl Sides<'_> {
    fn replace(&mut self, place: Place, written: &str, new: Option<String>) {
        match new.filter(|_| place.text() == written) {
            Some(new) if new == written => {}
            Some(new) => self.edits.push(Edit::new(place, new)),
            None => self.left.push((place, format!("{} could not be rewritten", quoted(written)))),
        }
    }

    pub fn rewrite_links(&mut self) {
        for link in self.before.all_links().filter(|link| !link.parts().path.is_empty()) {
            let file = self.moved.apply(&link.file.path);
            let page = self.after.page_id(&file).map(|page| self.after.page(page));
            let now = self.after.resolve(link.link, &file, page).target;
            let new_path = match self.target_after(&link.resolution.target) {
                Some(wanted) if wanted == now => continue,
                Some(wanted) => self.after.respell(link.link, &file, page, &wanted),
                None => match self.same_place_as_before(link, page) {
                    Some(path) => Some(path),
                    None => continue,
                },
            };
            self.replace(link.place(), &link.link.url, new_path.map(|path| link.parts().with_path(&path)));
        }
    }

    /// A new path for a relative link to something that is neither a page nor a file, such as a
    /// generated page. `None` if it needs none.
    fn same_place_as_before(&self, link: SiteLink, page: Option<&SitePage>) -> Option<String> {
        let (parts, old_url, new_url) = (link.parts(), link.page?.url()?, page?.url()?);
        if parts.path.starts_with('/')
            || !parts.origin.is_empty()
            || matches!(link.resolution.target, Target::Missing(_) | Target::External)
        {
            return None;
        }
        let written = url::decode(parts.path);
        let (old_file, new_file) = (&link.page?.about.path, &page?.about.path);
        let names_file = link.link.is_embed || path::is_markdown(&written);
        let (from, target) = match names_file {
            true => (path::parent(new_file), self.moved.apply(&path::join(path::parent(old_file), &written))),
            false => (path::parent(new_url).trim_start_matches('/'), url::resolve(old_url, &written)[1..].to_owned()),
        };
        let is_same = path::join(from, &written) == target;
        (!is_same).then(|| {
            url::encode(&dotted(path::relative(from, &target))) + if parts.path.ends_with('/') { "/" } else { "" }
        })
    }

    pub fn rewrite_imports(&mut self) {
        for page in self.before.pages() {
            let importer = self.moved.apply(&page.about.path);
            for (import, imported) in page.facts.body.imports.iter().zip(&page.imports) {
                let (start, written) = path_in(&import.specifier);
                // A file that the build makes is not there to find, but its path is still known.
                let unseen = || {
                    (path::is_dotted(written) && importer != page.about.path)
                        .then(|| path::join(path::parent(&page.about.path), written))
                };
                let Some(old) = imported.file().map(str::to_owned).or_else(unseen) else { continue };
                let wanted = self.moved.apply(&old);
                let finds_it = |specifier: &str| {
                    self.after
                        .resolve_import(&importer, &Import { specifier: specifier.to_owned(), ..import.clone() })
                        .file()
                        == Some(&wanted)
                };
                if finds_it(written) {
                    continue;
                }
                let spellings = self.import_spellings(import, written, &importer, &wanted);
                let new = spellings.into_iter().find(|specifier| imported.file().is_none() || finds_it(specifier));
                self.replace(page.facts.file.place(Span::at(import.span.start + start, written.len())), written, new);
            }
        }
    }

    fn import_spellings(&self, import: &Import, written: &str, importer: &str, target: &str) -> Vec<String> {
        let layout = self.after.layout();
        let relative = path::relative(path::parent(importer), target);
        let mut full = match &import.kind {
            ImportKind::Include { folder: Some(folder), .. } => {
                vec![path::relative(&path::join(&layout.folder, folder), target)]
            }
            ImportKind::Include { .. } if !path::is_dotted(written) => vec![relative.clone()],
            ImportKind::Module if !path::is_dotted(written) => layout.aliases.spellings(target),
            _ => Vec::new(),
        };
        full.sort_by_key(|spelling| spelling.split('/').next() != written.split('/').next());
        full.push(dotted(relative));
        // What the old path left out, such as an extension or `index`, stays out.
        let in_style = |spelling: String| match path::extension(written) {
            _ if path::name(written) == path::name(&spelling) => vec![spelling],
            _ if path::stem(&spelling) == "index" && path::stem(written) != "index" => {
                vec![path::parent(&spelling).to_owned(), spelling]
            }
            old if path::is_script(written) => vec![format!("{}.{old}", path::without_extension(&spelling)), spelling],
            _ if path::is_markdown(written) => vec![spelling],
            old if old == path::extension(&spelling) => vec![spelling],
            _ => vec![path::without_extension(&spelling).to_owned(), spelling],
        };
        full.into_iter().flat_map(in_style).collect()
    }

    pub fn changed_urls(&self) -> ChangedUrls {
        let changed = self.before.page_ids().filter_map(|page| {
            let (old, new) = (url::key(self.before.page(page).url()?), self.after.page(self.page_after(page)?).url()?);
            (old != url::key(new)).then(|| (old.to_owned(), new.to_owned()))
        });
        changed.collect()
    }

    /// Retargets old redirects, and adds one for each URL that goes away. Returns how many were
    /// added, or `None` if some were needed and the site has no place for them.
    pub fn rewrite_redirects(&mut self, urls: &ChangedUrls) -> Option<usize> {
        let redirects = &self.before.layout().redirects;
        for redirect in &redirects.all {
            let parts = url::Parts::of(&redirect.to);
            let target = url::decode(parts.path);
            let Some(new) = urls.get(url::key(&target)).filter(|_| parts.origin.is_empty()) else { continue };
            // The page is moving back to a URL that it once had. Left in, this would hide it or loop.
            if url::key(new) == url::key(&url::decode(&redirect.from)) {
                match redirects.tables.iter().find_map(|table| table.removal(&redirect.to_place)) {
                    Some(edits) => self.edits.extend(edits),
                    None => self.left.push((
                        redirect.to_place.clone(),
                        "this redirect now starts at the page itself; remove it".to_owned(),
                    )),
                }
                continue;
            }
            let new = url::below(url::key(new), &redirect.base).unwrap_or(new).to_owned()
                + if parts.path.len() > 1 && parts.path.ends_with('/') { "/" } else { "" };
            let written = redirect.to_place.text();
            self.edits
                .push(Edit::new(redirect.to_place.clone(), url::Parts::of(written).with_path(&url::encode(&new))));
        }
        let is_gone = |old: &String| {
            self.after.routes.get(old).is_none() && redirects.all.iter().all(|redirect| url::key(&redirect.from) != old)
        };
        let pairs: Vec<(String, String)> =
            urls.iter().filter(|(old, _)| is_gone(old)).map(|(old, new)| (old.clone(), new.clone())).collect();
        if !pairs.is_empty() {
            // Of several tables, the fullest is the one that the team keeps up.
            let size = |table: &&crate::site::redirects::Table| {
                redirects.all.iter().filter(|redirect| redirect.to_place.path() == table.file.path).count()
            };
            self.edits.extend(redirects.tables.iter().rev().max_by_key(size)?.additions(&pairs));
        }
        Some(pairs.len())
    }

    /// Lists the old URLs in places that are not links that docslint follows: code, scripts, unparsed pages.
    pub fn find_mentions(&mut self, urls: &ChangedUrls) {
        let files = &self.before.files;
        let gone =
            urls.keys().filter(|old| old.len() > 1 && !matches!(self.after.routes.get(old), Some(Route::Page(_))));
        let Ok(pattern) = regex::Regex::new(&gone.rev().map(|old| regex::escape(old)).collect::<Vec<_>>().join("|"))
        else {
            return;
        };
        let is_read = |file: &String| {
            path::is_script(file)
                || path::is_markdown(file)
                || matches!(path::extension(file), "astro" | "vue" | "svelte" | "html")
        };
        let mut paths: Vec<String> =
            self.before.layout().folders().iter().flat_map(|folder| files.walk(folder)).filter(is_read).collect();
        paths.sort();
        paths.dedup();
        let edited: FxHashSet<(String, usize)> = self
            .edits
            .iter()
            .map(|edit| (edit.place.path().to_owned(), edit.place.file.line_index(edit.place.span.start)))
            .collect();
        let links: FxHashSet<(&str, usize)> =
            self.before.all_links().map(|link| (link.file.path.as_str(), link.link.span.start)).collect();
        for file in paths.iter().filter(|_| !pattern.as_str().is_empty()).filter_map(|path| files.decode(path).ok()) {
            for found in pattern.find_iter(file.text()) {
                let (before, after) =
                    (&file.text()[..found.start()], file.text()[found.end()..].trim_start_matches('/'));
                let is_whole = before.ends_with(['"', '\'', '`', '(', ' '])
                    && !after.starts_with(|c: char| c.is_alphanumeric() || matches!(c, '-' | '_'));
                let is_handled = links.contains(&(file.path.as_str(), found.start()))
                    || (!path::is_markdown(&file.path)
                        && edited.contains(&(file.path.clone(), file.line_index(found.start()))));
                if is_whole && !is_handled {
                    self.left.push((
                        file.place(found.range().into()),
                        format!("{} is not a link that docslint follows", quoted(found.as_str())),
                    ));
                }
            }
        }
    }
}

fn dotted(relative: String) -> String {
    if path::is_dotted(&relative) { relative } else { format!("./{relative}") }
}
