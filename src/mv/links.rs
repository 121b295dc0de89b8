//! Rewrites links and imports for a move.

use super::Sides;
use super::redirects::ChangedUrls;
use crate::finding::Edit;
use crate::relocate::{dotted, import};
use crate::site::respell::respell;
use crate::site::target::Target;
use crate::site::{SiteLink, SitePage};
use crate::text::{Place, quoted};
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
                let (span, written) = import::written(import);
                let new = match imported.file() {
                    Some(old) => {
                        import::respell(self.after.pages.importer(), import, &importer, &self.moved.apply(old))
                    }
                    // A file that the build makes is not there to find, but its path is still known.
                    None if path::is_dotted(written) && importer != page.about.path => {
                        let wanted = self.moved.apply(&path::join(path::parent(&page.about.path), written));
                        import::spellings(self.after.layout(), import, written, &importer, &wanted).into_iter().next()
                    }
                    None => continue,
                };
                if new.as_deref() != Some(written) {
                    self.replace(page.facts.file.place(span), written, new);
                }
            }
        }
    }
}
