//! A small editor that speaks to the real binary.

#![allow(dead_code, reason = "each test file uses a part of this module")]

use std::collections::BTreeMap;
use std::io::{BufReader, Write};
use std::process::{Child, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use lsp_types::Url;
use serde_json::{Value, json};

use crate::common::{BINARY, Site};

/// Only turns a hang into a failure.
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Editor<'a> {
    site: &'a Site,
    server: Child,
    inbox: Receiver<Value>,
    /// Request ids and document versions.
    counter: i32,
    pub capabilities: Value,
    /// The latest for each file, by path in the site.
    pub diagnostics: BTreeMap<String, Vec<Value>>,
    /// The same, as a client keeps them that compares URIs as text.
    pub by_uri: BTreeMap<String, Vec<Value>>,
    /// Everything else that was not asked for.
    pub others: Vec<Value>,
}

/// What today's editors say that they take for a document.
pub fn modern() -> Value {
    json!({
        "codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": []}}},
        "publishDiagnostics": {"relatedInformation": true},
    })
}

impl<'a> Editor<'a> {
    /// Has not sent `initialize`.
    pub fn launch(site: &'a Site) -> Self {
        let mut server = site.command(BINARY).arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (mut output, (sender, inbox)) = (BufReader::new(server.stdout.take().unwrap()), mpsc::channel());
        std::thread::spawn(move || {
            std::iter::from_fn(|| read_message(&mut output)).try_for_each(|message| sender.send(message))
        });
        Self {
            site,
            server,
            inbox,
            counter: 0,
            capabilities: Value::Null,
            diagnostics: BTreeMap::new(),
            by_uri: BTreeMap::new(),
            others: vec![],
        }
    }

    pub fn start(site: &'a Site) -> Self {
        Self::start_with(site, json!({"capabilities": {"textDocument": modern()}}))
    }

    pub fn start_with(site: &'a Site, params: Value) -> Self {
        let mut editor = Self::launch(site);
        editor.capabilities = editor.request("initialize", params)["result"]["capabilities"].take();
        editor.notify("initialized", json!({}));
        editor
    }

    pub fn uri(&self, path: &str) -> String {
        Url::from_file_path(self.site.path(path)).unwrap().into()
    }

    pub fn path_of(&self, uri: &str) -> String {
        let file = Url::parse(uri).unwrap().to_file_path().unwrap();
        file.strip_prefix(self.site.root()).unwrap().to_str().unwrap().replace('\\', "/")
    }

    pub fn send_raw(&mut self, bytes: &[u8]) {
        self.server.stdin.as_mut().unwrap().write_all(bytes).unwrap();
    }

    pub fn send_body(&mut self, body: &str) {
        self.send_raw(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes());
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send_body(&json!({"jsonrpc": "2.0", "method": method, "params": params}).to_string());
    }

    /// The whole response. The server reports on all earlier edits before it answers.
    pub fn request(&mut self, method: &str, params: Value) -> Value {
        self.counter += 1;
        self.send_body(&json!({"jsonrpc": "2.0", "id": self.counter, "method": method, "params": params}).to_string());
        loop {
            match self.receive() {
                Some(message) if message["id"] == self.counter && message["method"].is_null() => return message,
                other => self.others.extend(other),
            }
        }
    }

    fn receive(&mut self) -> Option<Value> {
        let message = self.inbox.recv_timeout(PATIENCE).unwrap_or_else(|why| panic!("{why}: {:?}", self.shown()));
        if message["method"] != "textDocument/publishDiagnostics" {
            return Some(message);
        }
        let uri = message["params"]["uri"].as_str().unwrap();
        let diagnostics = message["params"]["diagnostics"].as_array().unwrap();
        self.diagnostics.insert(self.path_of(uri), diagnostics.clone());
        self.by_uri.insert(uri.to_owned(), diagnostics.clone());
        None
    }

    pub fn open(&mut self, path: &str) {
        self.open_with(path, &self.site.read(path));
    }

    pub fn open_with(&mut self, path: &str, text: &str) {
        let document = json!({"uri": self.uri(path), "languageId": "mdx", "version": 0, "text": text});
        self.notify("textDocument/didOpen", json!({"textDocument": document}));
    }

    /// Returns the new version.
    pub fn change(&mut self, path: &str, text: &str) -> i32 {
        self.counter += 1;
        let document = json!({"uri": self.uri(path), "version": self.counter});
        self.notify("textDocument/didChange", json!({"textDocument": document, "contentChanges": [{"text": text}]}));
        self.counter
    }

    pub fn tell(&mut self, method: &str, path: &str) {
        self.notify(method, json!({"textDocument": {"uri": self.uri(path)}}));
    }

    fn shown(&self) -> Vec<String> {
        let brief = |path: &String, found: &Value| {
            let line = found["range"]["start"]["line"].as_u64().unwrap() + 1;
            format!("{} {path}:{line}", found["code"].as_str().unwrap_or("config"))
        };
        self.diagnostics.iter().flat_map(|(path, all)| all.iter().map(move |found| brief(path, found))).collect()
    }

    /// Each diagnostic as `rule path:line`, once the server has taken in all that was sent.
    pub fn findings(&mut self) -> Vec<String> {
        assert_eq!(self.request("test/barrier", Value::Null)["error"]["code"], -32601);
        self.shown()
    }

    /// For what the server finds by itself while the editor is quiet.
    pub fn wait_for(&mut self, findings: &[&str]) {
        while self.shown() != findings {
            let other = self.receive();
            self.others.extend(other);
        }
    }

    /// The result of a request about a position, which is also sent as a range.
    pub fn ask(&mut self, method: &str, path: &str, line: usize, character: usize) -> Value {
        let position = json!({"line": line, "character": character});
        let params = json!({
            "textDocument": {"uri": self.uri(path)},
            "position": position,
            "range": {"start": position, "end": position},
            "context": {"diagnostics": []},
        });
        let mut response = self.request(&format!("textDocument/{method}"), params);
        assert_eq!(response["error"], Value::Null);
        response["result"].take()
    }

    pub fn messages(&self) -> Vec<&str> {
        let shown = self.others.iter().filter(|message| message["method"] == "window/showMessage");
        shown.map(|message| message["params"]["message"].as_str().unwrap()).collect()
    }

    /// Writes a workspace edit to the files on disk.
    pub fn apply(&self, edit: &Value) {
        for (uri, edits) in edit["changes"].as_object().unwrap() {
            let path = self.path_of(uri);
            self.site.write(&path, edited(&self.site.read(&path), edits.as_array().unwrap()));
        }
    }

    pub fn exit_status(&mut self) -> Option<i32> {
        drop(self.server.stdin.take());
        self.server.wait().unwrap().code()
    }
}

impl Drop for Editor<'_> {
    fn drop(&mut self) {
        let _ = self.server.kill();
        let _ = self.server.wait();
    }
}

fn read_message(output: &mut impl std::io::BufRead) -> Option<Value> {
    let mut header = String::new();
    while !header.ends_with("\r\n\r\n") {
        output.read_line(&mut header).ok().filter(|&read| read > 0)?;
    }
    let mut body = vec![0; header.trim().strip_prefix("Content-Length: ")?.parse().ok()?];
    output.read_exact(&mut body).ok()?;
    serde_json::from_slice(&body).ok()
}

/// `text` after edits whose positions count UTF-16 units.
pub fn edited(text: &str, edits: &[Value]) -> String {
    let mut units: Vec<u16> = text.encode_utf16().collect();
    let offset = |position: &Value| {
        let [line, character] = ["line", "character"].map(|key| position[key].as_u64().unwrap() as usize);
        text.split_inclusive('\n').take(line).map(|line| line.encode_utf16().count()).sum::<usize>() + character
    };
    let mut edits: Vec<&Value> = edits.iter().collect();
    edits.sort_by_key(|edit| offset(&edit["range"]["start"]));
    for edit in edits.into_iter().rev() {
        let range = offset(&edit["range"]["start"])..offset(&edit["range"]["end"]);
        units.splice(range, edit["newText"].as_str().unwrap().encode_utf16());
    }
    String::from_utf16(&units).unwrap()
}
