//! Finds what a move affects and docslint does not rewrite, for the author to look at.

use std::collections::BTreeMap;
use std::sync::{Arc, LazyLock};

use regex::Regex;
use rustc_hash::FxHashSet;

use super::Sides;
use super::redirects::ChangedUrls;
use crate::data::js::find_module;
use crate::path;
use crate::site::{Site, SitePage};
use crate::text::{Place, SourceFile, counted, quoted};

impl Sides<'_> {
    pub fn find_loose_ends(&mut self, urls: &ChangedUrls) {
        let files = &self.before.files;
        let is_read =
            |file: &String| path::is_component(file) || path::is_markdown(file) || path::extension(file) == "html";
        let mut paths: Vec<String> =
            self.before.layout().folders().iter().flat_map(|folder| files.walk(folder)).filter(is_read).collect();
        paths.sort();
        paths.dedup();
        let gone = urls.keys().filter(|old| old.len() > 1 && self.after.routes.page_at(old).is_none());
        // In reverse, a longer URL comes before its prefix.
        let pattern = gone.rev().map(|old| regex::escape(old)).collect::<Vec<_>>().join("|");
        let pattern = Regex::new(&pattern).ok().filter(|_| !pattern.is_empty());
        let mut found = Vec::new();
        for file in paths.iter().filter_map(|path| files.decode(path).ok()) {
            found.extend(pattern.iter().flat_map(|pattern| old_urls(&file, pattern)));
            found.extend(self.old_paths(&file));
        }
        // In a script, an edit is to an entry or a redirect, and the rest of its line belongs to that.
        let key = |place: &Place| match path::is_markdown(place.path()) {
            true => (place.path().to_owned(), place.span.start),
            false => (place.path().to_owned(), place.file.line_index(place.span.start)),
        };
        let mut handled: FxHashSet<_> =
            self.before.links.all().filter(|link| !link.link.may_be_text()).map(|link| key(&link.place())).collect();
        for place in self.edits.iter().map(|edit| &edit.place) {
            let lines = place.text().match_indices('\n').map(|(at, _)| crate::Span::at(place.span.start + at + 1, 0));
            let lines = lines.filter(|line| line.start < place.span.end).map(|line| key(&place.file.place(line)));
            handled.extend(lines.chain([key(place)]));
        }
        self.left.extend(found.into_iter().filter(|(place, _)| !handled.contains(&key(place))));
        self.find_unparsed_pages();
        self.find_translations();
    }

    /// Quoted paths that name a file now and would not after the move, such as the imports in a script.
    fn old_paths(&self, file: &Arc<SourceFile>) -> Vec<(Place, String)> {
        static PATH: LazyLock<Regex> =
            LazyLock::new(|| Regex::new(r#"["']([.@~#$][^"'\s/]*/[^"'\s?]+)["'?]"#).expect("a valid pattern"));
        let find = |site: &Site, importer: &str, written: &str| {
            let candidates = site.layout().aliases.candidates(importer, written);
            let from_root = Some(path::join(&site.layout().folder, written)).filter(|file| site.files.is_file(file));
            // Some components take a path from the root of the site.
            let from_root =
                from_root.filter(|file| path::is_within(file, self.moved.from) || path::is_within(file, self.moved.to));
            candidates.iter().find_map(|candidate| find_module(&site.files, candidate)).or(from_root)
        };
        let is_broken = |written: &regex::Match| {
            find(self.before, &file.path, written.as_str()).is_some_and(|old| {
                find(self.after, &self.moved.apply(&file.path), written.as_str()) != Some(self.moved.apply(&old))
            })
        };
        let paths = PATH.captures_iter(file.text()).filter_map(|groups| groups.get(1)).filter(is_broken);
        let report = |written: regex::Match| {
            (file.place(written.range().into()), format!("{} will no longer name its file", quoted(written.as_str())))
        };
        paths.map(report).collect()
    }

    fn find_unparsed_pages(&mut self) {
        let is_involved = |page: &&SitePage| {
            path::is_within(&page.about.path, self.moved.from) || page.text().contains(path::stem(self.moved.from))
        };
        let unparsed = self.before.pages().filter(|page| !page.facts.body.is_parsed).filter(is_involved);
        let why = "this page could not be parsed, so its links and imports are as they were";
        self.left.extend(unparsed.map(|page| (page.top_place(), why.to_owned())));
    }

    /// A translation is paired with its original by its path, so it has to follow.
    fn find_translations(&mut self) {
        let layout = self.before.layout();
        let identity = |page: &SitePage| {
            (page.about.edition.version.clone(), page.about.edition.common_path(layout.relative(&page.about)))
        };
        let (moved, staying): (Vec<&SitePage>, Vec<&SitePage>) =
            self.before.pages().partition(|page| path::is_within(&page.about.path, self.moved.from));
        let originals: BTreeMap<_, usize> = moved
            .into_iter()
            .filter(|page| page.about.edition.locale.is_empty())
            .map(|page| (identity(page), page.about.mount))
            .collect();
        let mut by_locale: BTreeMap<&str, Vec<&SitePage>> = BTreeMap::new();
        for page in staying.into_iter().filter(|page| !page.about.edition.locale.is_empty()) {
            let fallback = layout.mounts.get(page.about.mount).and_then(|mount| mount.fallback);
            if originals.get(&identity(page)).is_some_and(|mount| fallback.is_none_or(|fallback| fallback == *mount)) {
                by_locale.entry(&page.about.edition.locale).or_default().push(page);
            }
        }
        self.left.extend(by_locale.into_iter().map(|(locale, pages)| {
            let count = counted(pages.len(), "translation");
            (pages[0].top_place(), format!("`{locale}` has {count} at the old path; make the same move there"))
        }));
    }
}

/// The old URLs in places that are not links that docslint follows: code, scripts, unparsed pages.
fn old_urls(file: &Arc<SourceFile>, pattern: &Regex) -> Vec<(Place, String)> {
    let is_whole = |found: &regex::Match| {
        let after = file.text()[found.end()..].trim_start_matches('/');
        file.text()[..found.start()].ends_with(['"', '\'', '`', '(', ' '])
            && !after.starts_with(|c: char| c.is_alphanumeric() || matches!(c, '-' | '_' | ':'))
    };
    let report = |found: regex::Match| {
        (file.place(found.range().into()), format!("{} is not a link that docslint follows", quoted(found.as_str())))
    };
    pattern.find_iter(file.text()).filter(is_whole).map(report).collect()
}
