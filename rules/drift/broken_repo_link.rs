use std::cell::LazyCell;

use crate::forge::{ForgePath, Repository};
use crate::packages::Manifest;
use crate::page::links::Link;
use crate::source::Files;
use crate::text::quoted;
use crate::{Finding, Rule, Severity, Site, SitePage, path, suggest, url};

pub fn rule() -> Rule {
    Rule::site("broken-repo-link", Severity::Warning, include_str!("broken_repo_link.md"), check)
}

fn check(site: &Site, findings: &mut Vec<Finding>) {
    let checkout = LazyCell::new(|| Checkout::of(&site.files));
    for page in site.checked_pages() {
        for link in &page.facts.body.forge_links {
            let lost = checkout.path_of(link).filter(|inner| checkout.lacks(inner));
            findings.extend(lost.map(|inner| report(&site.files, page, link, &inner)));
        }
    }
}

/// The project's files, as one branch of one repository.
struct Checkout<'a> {
    files: &'a Files,
    /// The repository, and its forks or its original.
    names: Vec<Repository>,
    /// What its default branch may be called.
    branches: Vec<String>,
    absent_submodules: Vec<String>,
}

impl<'a> Checkout<'a> {
    fn of(files: &'a Files) -> Self {
        let (remotes, manifest) = (files.remotes(), Manifest::read(files, files.top()));
        let stated = manifest.get("repository");
        // With a `directory`, the manifest is not at the root of that repository.
        let stated = stated.as_str().or(stated.get("url").as_str().filter(|_| stated.get("directory").is_absent()));
        let addresses = remotes.urls.iter().map(String::as_str).chain(stated);
        let mut names: Vec<Repository> = addresses.filter_map(Repository::of_remote).collect();
        // A repository of docs often names that of the product too, whose files it does not have.
        if let Some(origin) = names.first().cloned() {
            names.retain(|other| other.name() == origin.name());
        }
        let mut branches =
            remotes.default_branch.map_or_else(|| vec!["main".into(), "master".into()], |known| vec![known]);
        branches.push("HEAD".to_owned());
        Self { files, names, branches, absent_submodules: files.absent_submodules() }
    }

    /// The path from the root that a link to the default branch names.
    fn path_of(&self, link: &Link) -> Option<String> {
        let target = ForgePath::of(&link.url).filter(|target| self.names.contains(&target.repository()))?;
        let written = url::decode(self.branches.iter().find_map(|branch| target.on_branch(branch))?);
        if is_placeholder(&written) { None } else { path::try_join("", &written) }
    }

    fn lacks(&self, inner: &str) -> bool {
        let file = path::join(self.files.top(), inner);
        !self.files.exists(&file)
            && !self.files.is_link(&file)
            && !self.absent_submodules.iter().any(|submodule| path::is_within(&file, submodule))
    }
}

/// Brackets alone are none: many frameworks name their files `[slug].tsx`.
fn is_placeholder(written: &str) -> bool {
    url::has_placeholder(written) || written.contains(['<', '{', '*', '…']) || written.ends_with("...")
}

fn report(files: &Files, page: &SitePage, link: &Link, inner: &str) -> Finding {
    let first_lost = path::ancestors(inner).take_while(|step| !files.exists(&path::join(files.top(), step))).last();
    let first_lost = first_lost.unwrap_or(inner);
    let beside = files.names(&path::join(files.top(), path::parent(first_lost)));
    let nearest = suggest::nearest(path::name(first_lost), beside.iter().map(String::as_str));
    let mended = nearest.map(|nearest| path::join(path::parent(first_lost), nearest.name) + &inner[first_lost.len()..]);
    let help = match mended.filter(|mended| files.exists(&path::join(files.top(), mended))) {
        Some(mended) => suggest::did_you_mean(&mended),
        None => "link to where it is now, or to a tag or commit that has it".to_owned(),
    };
    page.finding(link.span, format!("this repository has no {}", quoted(inner))).label("not in the checkout").help(help)
}
