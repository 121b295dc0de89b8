//! The editor: what it can do, the files it has open, and how it names places in them.

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use lsp_types::{
    DocumentChanges, Location, OneOf, OptionalVersionedTextDocumentIdentifier, Range, TextDocumentContentChangeEvent,
    TextDocumentEdit, TextEdit, Url, WorkspaceEdit,
};
use serde_json::{Value, json};

use super::fix_all;
use super::position::{BYTE_ORDER_MARK, Ruler, Units};
use super::uri::Spellings;
use crate::finding::Edit;
use crate::source::Disk;
use crate::text::{Place, SourceFile};

/// The command whose one argument is a workspace edit.
pub const APPLY_EDIT: &str = "docslint.applyEdit";

pub struct Client {
    units: Units,
    takes_versioned_edits: bool,
    pub can_watch_files: bool,
    /// Without these, an action is a command that sends its edit back.
    pub takes_action_literals: bool,
    pub takes_related_places: bool,
    /// The folders that are open in the editor.
    pub folders: Vec<PathBuf>,
    pub buffers: BTreeMap<PathBuf, Buffer>,
    pub spellings: Spellings,
}

pub struct Buffer {
    pub version: i32,
    /// Without a byte-order mark.
    pub file: Arc<SourceFile>,
    has_mark: bool,
}

impl Buffer {
    pub fn new(version: i32, text: &str) -> Self {
        let bare = text.strip_prefix(BYTE_ORDER_MARK);
        Self { version, file: SourceFile::new("", bare.unwrap_or(text)), has_mark: bare.is_some() }
    }
}

impl Client {
    /// Reads the parameters of `initialize` loosely: one odd capability must not keep the server from starting.
    pub fn new(params: &Value) -> Self {
        let list = |pointer: &str| params.pointer(pointer).and_then(Value::as_array).into_iter().flatten();
        let has = |pointer: &str| params.pointer(pointer) == Some(&Value::Bool(true));
        let folders = list("/workspaceFolders").filter_map(|folder| folder.get("uri")).chain(params.get("rootUri"));
        let mut spellings = Spellings::default();
        Self {
            units: list("/capabilities/general/positionEncodings")
                .find_map(|name| Units::named(name.as_str()?))
                .unwrap_or_default(),
            takes_versioned_edits: has("/capabilities/workspace/workspaceEdit/documentChanges"),
            can_watch_files: has("/capabilities/workspace/didChangeWatchedFiles/dynamicRegistration"),
            takes_action_literals: params
                .pointer("/capabilities/textDocument/codeAction/codeActionLiteralSupport")
                .is_some_and(Value::is_object),
            takes_related_places: has("/capabilities/textDocument/publishDiagnostics/relatedInformation"),
            folders: folders.filter_map(|uri| spellings.learn(&Url::parse(uri.as_str()?).ok()?)).collect(),
            buffers: BTreeMap::new(),
            spellings,
        }
    }

    /// The result of `initialize`.
    pub fn greeting(&self) -> Value {
        let any_file = json!({"filters": [{"scheme": "file", "pattern": {"glob": "**/*"}}]});
        let mut greeting = json!({
            "serverInfo": {"name": "docslint", "version": env!("CARGO_PKG_VERSION")},
            "capabilities": {
                "positionEncoding": self.units.name(),
                "textDocumentSync": {"openClose": true, "change": lsp_types::TextDocumentSyncKind::FULL, "save": true},
                "codeActionProvider": {"codeActionKinds": ["quickfix", fix_all::KIND]},
                "completionProvider": {"triggerCharacters": ["(", "/", "#", "\""]},
                "definitionProvider": true,
                "referencesProvider": true,
                "renameProvider": {"prepareProvider": true},
                "workspace": {
                    "workspaceFolders": {"supported": true, "changeNotifications": true},
                    "fileOperations": {"willRename": any_file, "didRename": any_file},
                },
            },
        });
        if !self.takes_action_literals {
            greeting["capabilities"]["codeActionProvider"] = json!(true);
            greeting["capabilities"]["executeCommandProvider"] = json!({"commands": [APPLY_EDIT]});
        }
        greeting
    }

    pub fn change(&mut self, path: &Path, version: i32, change: TextDocumentContentChangeEvent) {
        let ruler = self.ruler(path);
        let Some(buffer) = self.buffers.get_mut(path) else { return };
        // Whole texts are asked for, but taking a part for the whole would misplace every later fix.
        let Some(range) = change.range else { return *buffer = Buffer::new(version, &change.text) };
        let span = crate::Span::new(ruler.offset(&buffer.file, range.start), ruler.offset(&buffer.file, range.end));
        let edit = Edit::new(buffer.file.place(span), change.text);
        buffer.file = SourceFile::new("", crate::finding::apply_edits(buffer.file.text(), [&edit].into_iter()));
        buffer.version = version;
    }

    pub fn ruler(&self, path: &Path) -> Ruler {
        Ruler { units: self.units, has_mark: self.buffers.get(path).is_some_and(|buffer| buffer.has_mark) }
    }

    pub fn uri(&self, path: &Path) -> Option<Url> {
        self.spellings.uri(path)
    }

    pub fn range(&self, disk: &Disk, place: &Place) -> Range {
        let ruler = self.ruler(&disk.locate(place.path()));
        Range::new(ruler.position(&place.file, place.span.start), ruler.position(&place.file, place.span.end))
    }

    pub fn location(&self, disk: &Disk, place: &Place) -> Option<Location> {
        Some(Location::new(self.uri(&disk.locate(place.path()))?, self.range(disk, place)))
    }

    pub fn workspace_edit(&self, disk: &Disk, edits: &[Edit]) -> Option<WorkspaceEdit> {
        let mut by_file: BTreeMap<PathBuf, Vec<TextEdit>> = BTreeMap::new();
        for edit in edits {
            let written = TextEdit::new(self.range(disk, &edit.place), edit.text.clone());
            by_file.entry(disk.locate(edit.place.path())).or_default().push(written);
        }
        if !self.takes_versioned_edits {
            let changes = by_file.into_iter().map(|(path, edits)| Some((self.uri(&path)?, edits)));
            return Some(WorkspaceEdit::new(changes.collect::<Option<HashMap<_, _>>>()?));
        }
        let versioned = by_file.into_iter().map(|(path, edits)| {
            let version = self.buffers.get(&path).map(|buffer| buffer.version);
            Some(TextDocumentEdit {
                text_document: OptionalVersionedTextDocumentIdentifier { uri: self.uri(&path)?, version },
                edits: edits.into_iter().map(OneOf::Left).collect(),
            })
        });
        let document_changes = Some(DocumentChanges::Edits(versioned.collect::<Option<_>>()?));
        Some(WorkspaceEdit { document_changes, ..WorkspaceEdit::default() })
    }
}
