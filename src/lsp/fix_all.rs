//! All safe fixes of one file as a single action, which editors run on save.

use std::sync::Arc;

use lsp_types::{CodeAction, CodeActionKind};
use similar::{DiffTag, TextDiff};

use super::server::Document;
use crate::engine::Outcome;
use crate::finding::{Edit, Finding, Safety};
use crate::fix::{self, Policy};
use crate::text::{SourceFile, Span};

pub const KIND: CodeActionKind = CodeActionKind::new("source.fixAll.docslint");

/// What `docslint --fix FILE` would do to the buffer, without the fixes that reach into other files.
pub fn action(document: &Document) -> Option<CodeAction> {
    let (workspace, name) = (document.workspace, document.name.as_str());
    let is_fixable = |finding: &Finding| {
        let Some(fix) = &finding.fix else { return false };
        fix.safety == Safety::Safe && fix.edits.iter().all(|edit| edit.place.path() == name)
    };
    // Most saves have nothing to fix, and need not wait for a check of the whole site.
    if !workspace.outcome.as_ref().ok()?.findings.iter().any(is_fixable) {
        return None;
    }
    let narrow = |outcome: &mut Outcome| outcome.findings.retain(is_fixable);
    let policy = Policy { allows_unsafe: false, narrow: &narrow, refusal: &|_, _| None };
    let fixed =
        fix::run(workspace.project.as_ref()?, workspace.source(), &mut workspace.cache.clone(), &policy).ok()?;
    let change = fixed.changes.get(name)?;
    let edits = changed_lines(&change.before, &change.after);
    Some(CodeAction {
        title: "Apply docslint's safe fixes".to_owned(),
        kind: Some(KIND),
        edit: Some(document.client.workspace_edit(&workspace.disk, &edits)?),
        ..CodeAction::default()
    })
}

/// Replacing the whole text would lose the cursor, the folds and the marks.
fn changed_lines(before: &Arc<SourceFile>, after: &str) -> Vec<Edit> {
    let old: Vec<&str> = before.text().split_inclusive('\n').collect();
    let new: Vec<&str> = after.split_inclusive('\n').collect();
    let diff = TextDiff::configure().timeout(std::time::Duration::from_secs(1)).diff_slices(&old, &new);
    let (mut edits, mut offset) = (Vec::new(), 0);
    for operation in diff.ops() {
        let length: usize = old[operation.old_range()].iter().map(|line| line.len()).sum();
        if operation.tag() != DiffTag::Equal {
            edits.push(Edit::new(before.place(Span::at(offset, length)), new[operation.new_range()].concat()));
        }
        offset += length;
    }
    edits
}
