//! Moves a page or a folder, and rewrites what points at it.

mod links;
mod loose_ends;
mod navigation;
mod redirects;

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::engine::{Cache, Outcome, Project, baseline};
use crate::error::{Error, Result};
use crate::finding::{Edit, Finding, Severity, apply_edits};
use crate::fix::Change;
use crate::path;
use crate::site::target::Target;
use crate::site::{PageId, Site};
use crate::source::{Overlay, Source};
use crate::text::Place;

/// Everything that a move takes. Nothing is written yet.
pub struct MovePlan {
    /// Edits name files by their paths before the move.
    pub edits: Vec<Edit>,
    /// The same edits, applied, by path before the move.
    pub changes: BTreeMap<String, Change>,
    /// What the author has to look at, each with a reason.
    pub left: Vec<(Place, String)>,
    /// The errors that the site would have after the move and does not have now.
    pub new_errors: Vec<Finding>,
    /// The rewritten files that a script will write again, by path before the move.
    pub generated: Vec<String>,
    pub redirects_added: usize,
    /// Pages changed their URLs, and the site has no file to put redirects in.
    pub lacks_redirects: bool,
    pub site_folders: Vec<String>,
}

#[derive(Clone, Copy)]
struct Move<'a> {
    from: &'a str,
    to: &'a str,
}

impl Move<'_> {
    /// Where a file is after the move.
    fn apply(self, file: &str) -> String {
        path::below(file, self.from).map_or_else(|| file.to_owned(), |rest| path::join(self.to, rest))
    }
}

/// One site before the move, and with the files moved but nothing rewritten.
struct Sides<'a> {
    before: &'a Site,
    after: &'a Site,
    moved: Move<'a>,
    edits: Vec<Edit>,
    left: Vec<(Place, String)>,
}

impl Sides<'_> {
    fn page_after(&self, page: PageId) -> Option<PageId> {
        self.after.pages.id_of(&self.moved.apply(&self.before.pages.get(page).about.path))
    }

    fn target_after(&self, target: &Target) -> Option<Target> {
        match target {
            Target::Page(page) => self.page_after(*page).map(Target::Page),
            Target::File(file) => Some(Target::File(self.moved.apply(file))),
            _ => None,
        }
    }
}

/// `from` and `to` are the full old and new paths.
pub fn plan(project: &Project, source: Arc<dyn Source>, cache: &mut Cache, from: &str, to: &str) -> Result<MovePlan> {
    let moved = Move { from, to };
    let mut before = project.check(Arc::clone(&source), cache)?;
    let site_folders = before.site_folders();
    refuse_if_impossible(&before, moved, &site_folders)?;
    let mut overlay = Overlay::new(source);
    overlay.rename_all(from, to);
    let mut cache = cache.clone();
    cache.judge_by(&before.sites);
    let after = project.index(Arc::new(overlay.clone()), &mut cache)?;
    let (mut edits, mut left, mut redirects_added, mut lacks_redirects) = (Vec::new(), Vec::new(), 0, false);
    for (before, after) in before.sites.iter().zip(&after) {
        let mut sides = Sides { before, after, moved, edits: Vec::new(), left: Vec::new() };
        let urls = sides.changed_urls();
        sides.refuse_redirect_over(&urls)?;
        sides.rewrite_links(&urls);
        sides.rewrite_imports();
        sides.rewrite_navigation();
        let added = sides.rewrite_redirects(&urls);
        sides.find_loose_ends(&urls);
        (redirects_added, lacks_redirects) = (redirects_added + added.unwrap_or(0), lacks_redirects || added.is_none());
        edits.append(&mut sides.edits);
        left.append(&mut sides.left);
    }
    edits.sort_by(|a, b| (a.place.path(), a.place.span).cmp(&(b.place.path(), b.place.span)));
    edits.dedup_by(|later, earlier| later.place.path() == earlier.place.path() && overlap(earlier, later));
    left.sort_by(|(a, _), (b, _)| (a.path(), a.span).cmp(&(b.path(), b.span)));
    left.dedup_by(|(a, _), (b, _)| (a.path(), a.span) == (b.path(), b.span));
    let mut changes = BTreeMap::new();
    for in_file in edits.chunk_by(|a, b| a.place.path() == b.place.path()) {
        let file = &in_file[0].place.file;
        let change =
            Change { before: Arc::clone(file), after: apply_edits(file.text(), in_file.iter()), fixed: Vec::new() };
        let bytes = file
            .encoding
            .encode(&change.after)
            .ok_or_else(|| Error::at(in_file[0].place.clone(), "this file's encoding cannot hold the new name"))?;
        overlay.write(&moved.apply(&file.path), &bytes);
        cache.forget(&moved.apply(&file.path));
        changes.insert(file.path.clone(), change);
    }
    let is_generated = |change: &&Change| before.sites.iter().any(|site| site.is_generated(&change.before));
    let generated = changes.values().filter(is_generated).map(|change| change.before.path.clone()).collect();
    let mut result = project.check(Arc::new(overlay), &mut cache)?;
    drop_carried_over(&mut result.findings, &mut before.findings, &edits, moved);
    baseline::subtract(&mut result, &before);
    let new_errors = result.findings.into_iter().filter(|finding| finding.severity == Severity::Error).collect();
    Ok(MovePlan { edits, changes, left, new_errors, generated, redirects_added, lacks_redirects, site_folders })
}

/// Drops from both sides the findings that one rule has at one place. A message may quote a URL
/// that the move changed, and the fault is still the old one.
fn drop_carried_over(now: &mut Vec<Finding>, before: &mut Vec<Finding>, edits: &[Edit], moved: Move) {
    let offset_after = |place: &Place| {
        let in_file = &edits[edits.partition_point(|edit| edit.place.path() < place.path())..];
        let is_above = |edit: &&Edit| edit.place.path() == place.path() && edit.place.span.start < place.span.start;
        in_file
            .iter()
            .take_while(is_above)
            .fold(place.span.start, |offset, edit| (offset + edit.text.len()).saturating_sub(edit.place.span.len()))
    };
    let old_key = |old: &Finding| (Arc::clone(&old.rule), moved.apply(old.path()), offset_after(&old.place));
    let new_key = |new: &Finding| (Arc::clone(&new.rule), new.path().to_owned(), new.place.span.start);
    let (old, new): (FxHashSet<_>, FxHashSet<_>) =
        (before.iter().map(old_key).collect(), now.iter().map(new_key).collect());
    now.retain(|finding| !old.contains(&new_key(finding)));
    before.retain(|finding| !new.contains(&old_key(finding)));
}

/// Two insertions at one place both stand, unless they are the same.
fn overlap(earlier: &Edit, later: &Edit) -> bool {
    later.place.span.start < earlier.place.span.end
        || (later.place.span == earlier.place.span && later.text == earlier.text)
}

fn refuse_if_impossible(before: &Outcome, Move { from, to }: Move, site_folders: &[String]) -> Result<()> {
    let Some(site) = before.sites.first() else { return Err(Error::new("found no site to move in")) };
    let (old, new) = (path::name(from), path::name(to));
    let is_inside = |file: &str| site_folders.iter().any(|folder| path::is_within(file, folder) && file != folder);
    let is_page = before.sites.iter().any(|site| site.pages.id_of(from).is_some());
    let files = &site.files;
    let refuse = |fault: String| Err(Error::new(fault));
    if !files.exists(from) {
        return refuse(format!("there is no file or folder at `{old}`"));
    }
    if files.exists(to) || files.is_link(to) {
        return refuse(format!("`{new}` already exists, and a move never overwrites"));
    }
    if path::is_within(to, from) {
        return refuse(format!("`{old}` cannot move into itself"));
    }
    if path::ancestors(path::parent(to)).any(|folder| files.is_file(folder)) {
        return refuse(format!("a file is in the way of `{new}`"));
    }
    if !is_inside(from) || site_folders.iter().any(|folder| path::is_within(folder, from)) {
        return refuse(format!("`{old}` is not a page or a folder inside the site"));
    }
    if !is_inside(to) {
        return refuse(format!("`{new}` would be outside the site"));
    }
    if is_page && !path::is_markdown(to) {
        let extension = path::extension(from);
        return refuse(format!(
            "`{new}` is no name for a page: end it with `.{extension}`, or with `/` for a new folder"
        ));
    }
    let mut new_names = path::below(to, files.top()).unwrap_or(to).split('/').filter(|name| !from.contains(name));
    if new_names.any(|name| name.starts_with('.')) {
        return refuse(format!("`{new}` would be hidden, so the move would drop it from the site"));
    }
    if files.is_link(from) {
        return refuse(format!("`{old}` is a symbolic link, and might lead nowhere from another folder"));
    }
    if files.is_ignored(to) && !files.is_ignored(from) {
        return refuse(format!("git ignores `{new}`, so the move would drop it from the site"));
    }
    Ok(())
}
