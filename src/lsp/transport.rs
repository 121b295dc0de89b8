//! Messages on standard input and output.
//!
//! The reader in `lsp-server` stops at the first malformed message, and allocates whatever length
//! a header claims, so the frames are read here.

use std::io::{self, BufRead, Read};
use std::sync::mpsc::{self, Receiver};

use lsp_server::{ErrorCode, Message, Notification, RequestId, Response};
use lsp_types::notification::ShowMessage;
use lsp_types::{MessageType, ShowMessageParams};
use serde_json::{Value, json};

use super::surrogates;
use crate::error::{Error, Result, describe};
use crate::report::stdout::print_with;

/// The channel closes when the input ends.
pub fn listen() -> Result<Receiver<Message>> {
    let (sender, inbox) = mpsc::channel();
    let forward = move || {
        let mut input = io::stdin().lock();
        let bodies = std::iter::from_fn(|| read_frame(&mut input));
        let _ = bodies.filter_map(decode).try_for_each(|message| sender.send(message).ok());
    };
    match std::thread::Builder::new().spawn(forward) {
        Ok(_) => Ok(inbox),
        Err(error) => Err(Error::new(format!("cannot start a thread: {}", describe(&error)))),
    }
}

fn read_frame(input: &mut impl BufRead) -> Option<Vec<u8>> {
    let mut length = None;
    loop {
        let mut line = Vec::new();
        input.read_until(b'\n', &mut line).ok().filter(|&read| read > 0)?;
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        // After a wrong length, the rest of that body stands before the next header.
        if let Some((_, number)) = line.rsplit_once("content-length:") {
            length = number.trim().parse().ok();
        } else if let Some(length) = length.filter(|_| line.trim().is_empty()) {
            let mut body = Vec::new();
            input.take(length).read_to_end(&mut body).ok()?;
            return Some(body);
        }
    }
}

/// Answers a malformed message with an error.
fn decode(mut body: Vec<u8>) -> Option<Message> {
    surrogates::replace_lone(&mut body);
    let Ok(value) = serde_json::from_str::<Value>(&String::from_utf8_lossy(&body)) else {
        refuse(None, ErrorCode::ParseError, "this is not JSON");
        return None;
    };
    let id = value.get("id").and_then(|id| serde_json::from_value(id.clone()).ok());
    serde_json::from_value(value).map_err(|_| refuse(id, ErrorCode::InvalidRequest, "this is no JSON-RPC message")).ok()
}

fn refuse(id: Option<RequestId>, code: ErrorCode, why: &str) {
    if let Some(id) = id {
        return send(Response::new_err(id, code as i32, why.to_owned()));
    }
    // `Response` has no room for a null id.
    let body = json!({"jsonrpc": "2.0", "id": null, "error": {"code": code as i32, "message": why}}).to_string();
    let _ = print_with(|out| write!(out, "Content-Length: {}\r\n\r\n{body}", body.len()));
}

/// A client that has stopped reading will close the input too, so a failure needs no handling.
pub fn send(message: impl Into<Message>) {
    let _ = print_with(|mut out| message.into().write(&mut out));
}

pub fn notify<N: lsp_types::notification::Notification>(params: N::Params) {
    send(Notification::new(N::METHOD.to_owned(), params));
}

pub fn show(kind: MessageType, text: &str) {
    notify::<ShowMessage>(ShowMessageParams { typ: kind, message: format!("docslint: {text}") });
}
