//! Takes the client's notifications and requests to the workspaces.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use lsp_server::{ErrorCode, Notification, Request, Response};
use lsp_types::{self as lsp, MessageType, Position, Url};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::client::{Buffer, Client};
use super::diagnostics::Publisher;
use super::uri::path_of;
use super::workspace::{Refreshed, Workspace, root_of};
use super::{actions, completion, definition, headings, rename, transport};
use crate::engine::project::Options;
use crate::guard;

pub struct Server<'a> {
    options: &'a Options,
    client: Client,
    /// By root folder.
    workspaces: BTreeMap<PathBuf, Workspace>,
    /// The root of each open file that has one.
    roots: BTreeMap<PathBuf, PathBuf>,
    publisher: Publisher,
    /// Files were opened or closed since the last pause.
    has_other_buffers: bool,
    last_crash: Option<String>,
}

/// An open file that a request is about.
pub struct Document<'a> {
    pub client: &'a Client,
    pub workspace: &'a Workspace,
    pub name: String,
    pub buffer: &'a Buffer,
}

impl Document<'_> {
    pub fn offset(&self, position: Position) -> usize {
        self.client.ruler(&self.workspace.disk.locate(&self.name)).offset(&self.buffer.file, position)
    }
}

impl<'a> Server<'a> {
    pub fn new(options: &'a Options, client: Client) -> Self {
        Self {
            options,
            client,
            workspaces: BTreeMap::new(),
            roots: BTreeMap::new(),
            publisher: Publisher::default(),
            has_other_buffers: false,
            last_crash: None,
        }
    }

    /// `None` after a panic, which the user is told of once.
    pub fn guarded<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> Option<T> {
        let result = guard::catch(|| work(self));
        if let Err(message) = &result
            && self.last_crash.replace(message.clone()).as_ref() != Some(message)
        {
            transport::show(MessageType::ERROR, &format!("crashed, and carries on: {message}"));
        }
        result.ok()
    }

    /// A malformed notification has no one to answer to, and is dropped.
    pub fn take_notice(&mut self, Notification { method, params }: Notification) {
        let _ = match method.as_str() {
            "initialized" if self.client.can_watch_files => {
                ask_to_watch();
                Some(())
            }
            "textDocument/didOpen" => parse(params).and_then(|params| self.open(params)),
            "textDocument/didChange" => parse(params).and_then(|params| self.change(params)),
            "textDocument/didClose" => parse(params).and_then(|params| self.close(params)),
            "textDocument/didSave" | "workspace/didRenameFiles" => {
                self.poll();
                Some(())
            }
            "workspace/didChangeWatchedFiles" => parse(params).map(|params| self.reread(params)),
            "workspace/didChangeWorkspaceFolders" => parse(params).map(|params| self.change_folders(params)),
            _ => None,
        };
    }

    fn open(&mut self, params: lsp::DidOpenTextDocumentParams) -> Option<()> {
        let lsp::TextDocumentItem { uri, version, text, .. } = params.text_document;
        let file = self.client.spellings.learn(&uri).filter(|file| !file.is_dir())?;
        self.client.buffers.insert(file.clone(), Buffer::new(version, &text));
        self.pass_on(&file);
        self.find_root(&file);
        self.has_other_buffers = true;
        Some(())
    }

    fn change(&mut self, params: lsp::DidChangeTextDocumentParams) -> Option<()> {
        let file = path_of(&params.text_document.uri).filter(|file| self.client.buffers.contains_key(file))?;
        for change in params.content_changes {
            self.client.change(&file, params.text_document.version, change);
        }
        self.pass_on(&file);
        Some(())
    }

    fn close(&mut self, params: lsp::DidCloseTextDocumentParams) -> Option<()> {
        let file = path_of(&params.text_document.uri)?;
        self.client.buffers.remove(&file)?;
        self.roots.remove(&file);
        self.pass_on(&file);
        self.has_other_buffers = true;
        Some(())
    }

    fn pass_on(&mut self, file: &Path) {
        let text = self.client.buffers.get(file).map(|buffer| buffer.file.text());
        self.workspaces.values_mut().for_each(|workspace| workspace.set_text(file, text));
        self.publisher.owe(file);
    }

    fn reread(&mut self, params: lsp::DidChangeWatchedFilesParams) {
        for file in params.changes.iter().filter_map(|change| path_of(&change.uri)) {
            self.workspaces.values_mut().for_each(|workspace| workspace.distrust(&file));
        }
        self.poll();
    }

    fn change_folders(&mut self, params: lsp::DidChangeWorkspaceFoldersParams) {
        let removed: Vec<PathBuf> = params.event.removed.iter().filter_map(|folder| path_of(&folder.uri)).collect();
        self.client.folders.retain(|folder| !removed.contains(folder));
        for folder in &params.event.added {
            self.client.folders.extend(self.client.spellings.learn(&folder.uri));
        }
        self.regroup();
    }

    fn find_root(&mut self, file: &Path) {
        let Some(root) = root_of(file, &self.client.folders) else { return };
        self.workspaces.entry(root.clone()).or_insert_with(|| Workspace::new(&root, &self.client));
        self.roots.insert(file.to_owned(), root);
    }

    /// Keeps a workspace for the root of each open file, and no other.
    fn regroup(&mut self) {
        self.roots.clear();
        self.client.buffers.keys().cloned().collect::<Vec<_>>().iter().for_each(|file| self.find_root(file));
        self.workspaces.retain(|root, _| self.roots.values().any(|wanted| wanted == root));
        self.publisher.review(Refreshed::Everything);
    }

    /// A new configuration file may give open files another root.
    fn poll(&mut self) {
        if self.workspaces.values_mut().map(Workspace::poll).filter(|has_changed| *has_changed).count() > 0 {
            self.regroup();
        }
    }

    /// Checks what was edited, as quickly as can be.
    pub fn catch_up(&mut self) {
        self.refresh(false);
    }

    /// Does the slower work, while the client is quiet.
    pub fn settle(&mut self) {
        if std::mem::take(&mut self.has_other_buffers) {
            self.regroup();
        }
        self.poll();
        self.refresh(true);
    }

    fn refresh(&mut self, is_thorough: bool) {
        for workspace in self.workspaces.values_mut() {
            self.publisher.review(workspace.refresh(self.options, is_thorough));
        }
        // A README beside a monorepo's sites must not bring up the findings of them all.
        let is_shown = |(root, workspace): &(&PathBuf, &Workspace)| {
            self.roots.iter().any(|(file, own)| own == *root && (workspace.outcome.is_err() || workspace.holds(file)))
        };
        let shown: Vec<&Workspace> = self.workspaces.iter().filter(is_shown).map(|(_, workspace)| workspace).collect();
        self.publisher.publish(&self.client, &shown);
    }

    pub fn answer(&mut self, request: Request) -> Response {
        self.catch_up();
        match request.method.as_str() {
            "textDocument/codeAction" => respond(request, |params: lsp::CodeActionParams| {
                Some(actions::offer(&self.document(&params.text_document.uri)?, &params))
            }),
            "textDocument/completion" => respond(request, |params: lsp::TextDocumentPositionParams| {
                completion::at(&self.document(&params.text_document.uri)?, params.position)
            }),
            "textDocument/definition" => respond(request, |params: lsp::TextDocumentPositionParams| {
                definition::at(&self.document(&params.text_document.uri)?, params.position)
            }),
            "textDocument/references" => respond(request, |params: lsp::TextDocumentPositionParams| {
                headings::references(&self.document(&params.text_document.uri)?, params.position)
            }),
            "textDocument/prepareRename" => respond(request, |params: lsp::TextDocumentPositionParams| {
                headings::renamable(&self.document(&params.text_document.uri)?, params.position)
            }),
            "textDocument/rename" => respond(request, |params: lsp::RenameParams| {
                let at = params.text_document_position;
                headings::rename(&self.document(&at.text_document.uri)?, at.position, &params.new_name)
            }),
            "workspace/executeCommand" => respond(request, actions::execute),
            "workspace/willRenameFiles" => respond(request, |params| self.will_rename(params)),
            other => Response::new_err(request.id, ErrorCode::MethodNotFound as i32, format!("no method `{other}`")),
        }
    }

    fn document(&self, uri: &Url) -> Option<Document<'_>> {
        let file = path_of(uri)?;
        let (workspace, buffer) = (self.workspaces.get(self.roots.get(&file)?)?, self.client.buffers.get(&file)?);
        Some(Document { client: &self.client, workspace, name: workspace.disk.name_of(&file)?, buffer })
    }

    fn will_rename(&mut self, params: lsp::RenameFilesParams) -> Option<lsp::WorkspaceEdit> {
        let file_at = |uri: &str| path_of(&Url::parse(uri).ok()?);
        let moves: Vec<(PathBuf, PathBuf)> =
            params.files.iter().filter_map(|file| file_at(&file.old_uri).zip(file_at(&file.new_uri))).collect();
        let root = root_of(&moves.first()?.0, &self.client.folders)?;
        // Edits to files that are not open have to fit what is on disk at this moment.
        self.poll();
        self.has_other_buffers = true;
        let workspace = self.workspaces.entry(root.clone()).or_insert_with(|| Workspace::new(&root, &self.client));
        self.publisher.review(workspace.refresh(self.options, false));
        self.client.workspace_edit(&workspace.disk, &rename::edits(workspace, &moves)?)
    }
}

fn parse<P: DeserializeOwned>(params: Value) -> Option<P> {
    serde_json::from_value(params).ok()
}

fn respond<P: DeserializeOwned, R: Serialize>(request: Request, answer: impl FnOnce(P) -> R) -> Response {
    match serde_json::from_value(request.params) {
        Ok(params) => Response::new_ok(request.id, answer(params)),
        Err(error) => Response::new_err(request.id, ErrorCode::InvalidParams as i32, error.to_string()),
    }
}

/// Polling finds every change; this only makes the common ones show sooner.
fn ask_to_watch() {
    let registration = json!({
        "id": "files",
        "method": "workspace/didChangeWatchedFiles",
        "registerOptions": {"watchers": [{"globPattern": "**/*.{md,mdx,json,toml}"}]},
    });
    let params = json!({"registrations": [registration]});
    transport::send(Request::new(0.into(), "client/registerCapability".to_owned(), params));
}
