//! Fixes and suppressions as code actions.

use std::sync::atomic::{AtomicU32, Ordering};

use lsp_server::Request;
use lsp_types::{CodeAction, CodeActionKind, CodeActionOrCommand, CodeActionParams, Command, ExecuteCommandParams};
use serde_json::json;

use super::client::APPLY_EDIT;
use super::server::Document;
use super::suppress::Suppressor;
use super::{diagnostics, fix_all, transport};
use crate::finding::{Edit, Finding, Fix, Safety};
use crate::source::Files;
use crate::text::{self, Span, quoted};

/// Each suppression is tried out by parsing the page, and a selection may hold thousands of findings.
const MOST_FINDINGS: usize = 20;

pub fn offer(document: &Document, params: &CodeActionParams) -> Vec<CodeActionOrCommand> {
    let actions = wanted_actions(document, params).into_iter();
    if document.client.takes_action_literals {
        return actions.map(CodeActionOrCommand::CodeAction).collect();
    }
    let command =
        |action: CodeAction| Command::new(action.title, APPLY_EDIT.to_owned(), Some(vec![json!(action.edit)]));
    actions.map(command).map(CodeActionOrCommand::Command).collect()
}

/// Asks the client to make the edit that an offered command holds.
pub fn execute(params: ExecuteCommandParams) {
    static SENT: AtomicU32 = AtomicU32::new(0);
    if let (APPLY_EDIT, [edit]) = (params.command.as_str(), &params.arguments[..]) {
        let id = format!("edit-{}", SENT.fetch_add(1, Ordering::Relaxed));
        transport::send(Request::new(id.into(), "workspace/applyEdit".to_owned(), json!({"edit": edit})));
    }
}

fn wanted_actions(document: &Document, params: &CodeActionParams) -> Vec<CodeAction> {
    // Fixing everything checks the site again, which is too slow for each move of the cursor.
    let Some(wanted) = &params.context.only else { return quick_fixes(document, params) };
    let mut actions = Vec::new();
    if is_among(&CodeActionKind::QUICKFIX, wanted) {
        actions = quick_fixes(document, params);
    }
    if is_among(&fix_all::KIND, wanted) {
        actions.extend(fix_all::action(document));
    }
    actions
}

/// Kinds nest: `source` takes in `source.fixAll`.
fn is_among(kind: &CodeActionKind, wanted: &[CodeActionKind]) -> bool {
    let mut rests = wanted.iter().filter_map(|wider| kind.as_str().strip_prefix(wider.as_str()));
    rests.any(|rest| rest.is_empty() || rest.starts_with('.'))
}

/// The actions for the findings on the lines of a range, fixes first.
fn quick_fixes(document: &Document, params: &CodeActionParams) -> Vec<CodeAction> {
    let (client, workspace) = (document.client, document.workspace);
    let Ok(outcome) = &workspace.outcome else { return Vec::new() };
    let range = Span::new(document.offset(params.range.start), document.offset(params.range.end));
    let source = document.buffer.file.text();
    let lines = Span::new(text::line_at(source, range.start).start, text::line_at(source, range.end).end);
    let touches =
        |finding: &Finding, span: Span| finding.place.span.start <= span.end && span.start <= finding.place.span.end;
    let mut findings: Vec<&Finding> =
        outcome.findings.iter().filter(|finding| finding.path() == document.name && touches(finding, lines)).collect();
    findings.sort_by_key(|finding| !touches(finding, range));
    findings.truncate(MOST_FINDINGS);
    let action = |finding: &Finding, title: String, edits: &[Edit], is_preferred: bool| {
        Some(CodeAction {
            title,
            kind: Some(CodeActionKind::QUICKFIX),
            diagnostics: Some(vec![diagnostics::of(client, &workspace.disk, finding)]),
            edit: Some(client.workspace_edit(&workspace.disk, edits)?),
            is_preferred: Some(is_preferred),
            ..CodeAction::default()
        })
    };
    // A fix may reach into a file that has changed on disk since it was read.
    let files = Files::new(workspace.source(), "");
    let fits = |edit: &Edit| files.decode(edit.place.path()).is_ok_and(|now| now.text() == edit.place.file.text());
    let mut actions = Vec::new();
    for finding in &findings {
        let Some(fix) = finding.fix.as_ref() else { continue };
        if fix.edits.chunk_by(|a, b| a.place.path() == b.place.path()).all(|in_file| fits(&in_file[0])) {
            actions.extend(action(finding, title(finding, fix), &fix.edits, fix.safety == Safety::Safe));
        }
    }
    let page = workspace.page(&document.name).filter(|_| !findings.is_empty());
    let Some(suppressor) = page.and_then(|(site, page)| Suppressor::new(site, site.pages.get(page))) else {
        return actions;
    };
    for finding in findings {
        for (reach, edit) in [("line", suppressor.for_line(finding)), ("file", suppressor.for_file(finding))] {
            let title = format!("Disable {} for this {reach}", finding.rule);
            let offer = edit.and_then(|edit| action(finding, title, &[edit], false));
            let is_new = |offer: &CodeAction| actions.iter().all(|other| other.edit != offer.edit);
            let offer = offer.filter(is_new);
            actions.extend(offer);
        }
    }
    actions
}

fn title(finding: &Finding, fix: &Fix) -> String {
    let is_short = |text: &str| text.len() <= 100 && !text.contains(['\n', '\r']);
    let what = match &fix.edits[..] {
        [edit] if edit.place.span.is_empty() || !is_short(edit.place.text()) || !is_short(&edit.text) => None,
        [edit] if edit.text.is_empty() => Some(format!("remove {}", quoted(edit.place.text().trim()))),
        [edit] => Some(format!("change {} to {}", quoted(edit.place.text()), quoted(&edit.text))),
        _ => None,
    };
    let caution = if fix.safety == Safety::Safe { "" } else { " (a guess)" };
    format!("Fix {}: {}{caution}", finding.rule, what.as_ref().or(finding.help.as_ref()).unwrap_or(&finding.message))
}
