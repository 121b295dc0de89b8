//! The folders in which a repository keeps its packages. Finding them lists a few folders, and walks none.

use std::collections::BTreeSet;

use crate::packages::Manifest;
use crate::source::Files;
use crate::{data, path};

/// Python's tools have no common list of members, and a repository may have no tool at all.
const USUAL: [&str; 2] = ["*", "packages/*"];
/// How far down `**` reaches.
const DEPTH: usize = 3;
/// What stands in these is shown or tested, not published.
const NOT_PUBLISHED: [&str; 9] =
    ["node_modules", "example", "examples", "fixtures", "playground", "templates", "test", "tests", "__tests__"];

/// The root, and each folder that the workspace names.
pub fn members(files: &Files) -> BTreeSet<String> {
    let manifest = Manifest::read(files, files.top());
    let pnpm = data::load(files, &path::join(files.top(), "pnpm-workspace.yaml")).ok();
    let lists = [manifest.get("workspaces"), manifest.get("workspaces").get("packages")];
    let lists = lists.into_iter().chain(pnpm.as_ref().map(|pnpm| pnpm.get("packages")));
    let mut members = BTreeSet::from([files.top().to_owned()]);
    for glob in lists.flat_map(|list| list.strings()).filter(|glob| !glob.starts_with('!')).chain(USUAL) {
        let steps = glob.split('/').filter(|step| !matches!(*step, "" | "." | ".."));
        members.extend(steps.fold(vec![files.top().to_owned()], |folders, step| matching(files, folders, step)));
    }
    members
}

fn matching(files: &Files, folders: Vec<String>, step: &str) -> Vec<String> {
    if step == "**" {
        // The folders of a package are not worth listing for more packages.
        let has_no_package = |folder: &&String| !files.is_file(&path::join(folder, "package.json"));
        let (mut level, mut all) = (children(files, folders.iter(), "*"), BTreeSet::from_iter(folders));
        for _ in 1..DEPTH {
            let next = children(files, level.iter().filter(has_no_package), "*");
            all.extend(std::mem::replace(&mut level, next));
        }
        return all.into_iter().chain(level).collect();
    }
    children(files, folders.iter(), step)
}

fn children<'a>(files: &Files, folders: impl Iterator<Item = &'a String>, pattern: &str) -> Vec<String> {
    let fits = |name: &String| match pattern.split_once('*') {
        Some((start, end)) => name.starts_with(start) && name.ends_with(end) && !name.starts_with('.'),
        None => name == pattern,
    };
    let named = |folder: &'a String| {
        let names =
            files.names(folder).into_iter().filter(|name| fits(name) && !NOT_PUBLISHED.contains(&name.as_str()));
        names.map(move |name| path::join(folder, &name))
    };
    folders.flat_map(named).filter(|folder| files.is_folder(folder) && !files.is_link(folder)).collect()
}
