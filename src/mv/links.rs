//! Rewrites links and imports for a move.

use super::Sides;
use super::redirects::ChangedUrls;
use crate::finding::Edit;
use crate::page::links::{Import, ImportKind};
use crate::site::imports::path_in;
use crate::site::respell::respell;
use crate::site::target::Target;
use crate::site::{SiteLink, SitePage};
use crate::text::{Place, Span, quoted};
use crate::{path, url};

impl Sides<'_> {
    fn replace(&mut self, place: Place, written: &str, new: Option<String>) {
        match new.filter(|_| place.text() == written) {
            Some(new) if new == written => {}
            Some(new) => self.edits.push(Edit::new(place, new)),
            None => self.left.push((place, format!("{} could not be rewritten", quoted(written)))),
        }
    }

    pub fn rewrite_links(&mut self, urls: &ChangedUrls) {
        for link in self.before.links.all().filter(|link| !link.parts().path.is_empty() && !link.link.may_be_text()) {
            let file = self.moved.apply(&link.file.path);
            let page = self.after.pages.find(&file);
            let now = self.after.resolver().resolve(link.link, &file, page).target;
            let new_path = match self.target_after(&link.resolution.target) {
                Some(wanted) if wanted == now || self.is_translation_of(&now, &wanted) => continue,
                Some(wanted) => respell(self.after.resolver(), link.link, &file, page, &wanted),
                None => match self.variant_of_url(link, urls).or_else(|| self.same_place_as_before(link, page)) {
                    Some(path) => Some(path),
                    None => continue,
                },
            };
            self.replace(link.place(), &link.link.url, new_path.map(|path| link.parts().with_path(&path)));
        }
    }

    /// A link that fell back to the main language may now find the translation, and is right as it is.
    fn is_translation_of(&self, now: &Target, wanted: &Target) -> bool {
        let (Target::Page(now), Target::Page(wanted)) = (now, wanted) else { return false };
        let (layout, now, wanted) =
            (self.after.layout(), &self.after.pages.get(*now).about, &self.after.pages.get(*wanted).about);
        layout.mounts.get(now.mount).is_some_and(|mount| mount.fallback == Some(wanted.mount))
            && path::without_extension(layout.relative(now)) == path::without_extension(layout.relative(wanted))
    }

    /// A new path for a link that the host answers with a moved page: `/page.md`, `/page.html`, or
    /// the URL without its locale.
    fn variant_of_url(&self, link: SiteLink, urls: &ChangedUrls) -> Option<String> {
        let (written, layout) = (url::decode(link.parts().path), self.before.layout());
        if !matches!(link.resolution.target, Target::Route | Target::Unchecked(_) | Target::Missing(..))
            || link.resolution.target.is_dead()
            || !written.starts_with('/')
        {
            return None;
        }
        let ending = [".md", ".html", "/", ""].into_iter().find(|ending| written.ends_with(ending))?;
        let mut prefixes = ["", &layout.base].into_iter().chain(layout.implied_locale.as_deref());
        prefixes.find_map(|prefix| {
            let new = urls.get(&url::join(prefix, written.strip_suffix(ending)?))?;
            Some(url::encode(url::below(url::key(new), prefix).filter(|new| *new != "/")?) + ending)
        })
    }

    /// A new path for a relative link to something that is neither a page nor a file, such as a
    /// generated page. `None` if it needs none.
    fn same_place_as_before(&self, link: SiteLink, page: Option<&SitePage>) -> Option<String> {
        let (parts, old_url, new_url) = (link.parts(), link.page?.url()?, page?.url()?);
        if parts.path.starts_with('/')
            || !parts.origin.is_empty()
            || link.resolution.target.is_dead()
            || link.resolution.target == Target::External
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
            for (import, imported) in self.before.pages.imports_of(page) {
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
                        .pages
                        .importer()
                        .resolve(&importer, &Import { specifier: specifier.to_owned(), ..import.clone() })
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
}

fn dotted(relative: String) -> String {
    if path::is_dotted(&relative) { relative } else { format!("./{relative}") }
}
