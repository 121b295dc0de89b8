//! The edits that go with renaming files in the editor.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

use lsp_types::MessageType;

use super::transport;
use super::workspace::Workspace;
use crate::finding::Edit;
use crate::mv::{self, MovePlan};
use crate::path;
use crate::source::Overlay;
use crate::text::{Span, counted};

/// The client applies them before it moves anything, so they name files by their old paths.
pub fn edits(workspace: &Workspace, moves: &[(PathBuf, PathBuf)]) -> Option<Vec<Edit>> {
    let project = workspace.project.as_ref()?;
    let (mut overlay, mut cache) = (Overlay::new(workspace.source()), workspace.cache.clone());
    let mut done: Vec<(String, String)> = Vec::new();
    // One edit for each whole file, by its first path: those of two plans would not fit one text.
    let mut whole: BTreeMap<String, Edit> = BTreeMap::new();
    for (from, to) in moves {
        let Some((from, to)) = workspace.disk.name_of(from).zip(workspace.disk.name_of(to)) else { continue };
        let plan = match mv::plan(project, Arc::new(overlay.clone()), &mut cache, &from, &to) {
            Ok(plan) => plan,
            Err(error)
                if workspace
                    .sites()
                    .any(|site| site.pages.id_of(&from).or(site.pages.within(&from).next()).is_some()) =>
            {
                transport::show(MessageType::WARNING, &format!("no links were rewritten: {}", error.message));
                continue;
            }
            Err(_) => continue,
        };
        warn_of_loose_ends(&plan, path::name(&from));
        if moves.len() == 1 {
            return Some(plan.edits).filter(|edits| !edits.is_empty());
        }
        for (file, change) in plan.changes {
            overlay.write(&file, change.after.as_bytes());
            cache.forget(&file);
            let first_path = done.iter().rev().fold(file, |file, (from, to)| {
                path::below(&file, to).map_or_else(|| file.clone(), |rest| path::join(from, rest))
            });
            let old_text = change.before.text();
            let all = crate::text::SourceFile::new(&first_path, old_text).place(Span::new(0, old_text.len()));
            whole.entry(first_path).or_insert(Edit::new(all, "")).text = change.after;
        }
        overlay.rename_all(&from, &to);
        done.push((from, to));
    }
    (!whole.is_empty()).then(|| whole.into_values().collect())
}

/// The editor goes ahead with a rename whatever the answer, so a move cannot be refused here.
fn warn_of_loose_ends(plan: &MovePlan, name: &str) {
    if let Some(first) = plan.new_errors.first() {
        let errors = counted(plan.new_errors.len(), "error");
        transport::show(MessageType::WARNING, &format!("moving `{name}` adds {errors}, such as: {}", first.message));
    }
    if let Some((place, why)) = plan.left.first() {
        let (places, line) = (counted(plan.left.len(), "place"), place.file.position(place.span.start).0);
        let example = format!("{}:{line}: {why}", path::name(place.path()));
        transport::show(
            MessageType::WARNING,
            &format!("moving `{name}` leaves {places} to look at, such as {example}"),
        );
    }
}
