//! `docslint lsp`: the language server.

mod actions;
mod client;
mod completion;
mod definition;
mod diagnostics;
mod fix_all;
mod headings;
mod position;
mod rename;
mod server;
mod suppress;
mod surrogates;
mod transport;
mod uri;
mod watch;
mod workspace;

use std::sync::mpsc::RecvTimeoutError;
use std::time::Duration;

use lsp_server::{ErrorCode, Message, Request, Response};

use self::client::Client;
use self::server::Server;
pub use self::watch::WatchedDisk;
use crate::engine::project::Options;
use crate::error::Result;

/// How long the client has to be quiet before the whole site is checked again.
const PAUSE: Duration = Duration::from_millis(400);
/// How often the disk is compared with what was read, since not every client watches files.
const POLL: Duration = Duration::from_secs(2);

enum Stage<'a> {
    Starting,
    Serving(Box<Server<'a>>),
    ShutDown,
}

pub enum Ending {
    Orderly,
    /// `exit` came without `shutdown`, for which the protocol asks for status 1.
    Abrupt,
}

pub fn run(options: &Options) -> Result<Ending> {
    let inbox = transport::listen()?;
    let (mut stage, mut patience) = (Stage::Starting, POLL);
    loop {
        let first = match inbox.recv_timeout(patience) {
            Ok(message) => message,
            Err(RecvTimeoutError::Disconnected) => return Ok(Ending::Orderly),
            Err(RecvTimeoutError::Timeout) => {
                stage.serve(Server::settle);
                patience = POLL;
                continue;
            }
        };
        // Edits that queued up during a check are taken in together, and checked once.
        for message in std::iter::once(first).chain(inbox.try_iter()) {
            match message {
                Message::Request(request) => transport::send(stage.answer(options, request)),
                Message::Notification(notice) if notice.method == "exit" => return Ok(stage.exit()),
                Message::Notification(notice) => stage.serve(|server| server.take_notice(notice)),
                Message::Response(_) => {}
            }
        }
        stage.serve(Server::catch_up);
        patience = PAUSE;
    }
}

impl<'a> Stage<'a> {
    fn serve(&mut self, work: impl FnOnce(&mut Server<'a>)) {
        if let Self::Serving(server) = self {
            server.guarded(work);
        }
    }

    fn answer(&mut self, options: &'a Options, request: Request) -> Response {
        let id = request.id.clone();
        let refuse = |code: ErrorCode, why: &str| Response::new_err(id.clone(), code as i32, why.to_owned());
        match (&mut *self, request.method.as_str()) {
            (Self::Starting, "initialize") => {
                let client = Client::new(&request.params);
                let greeting = client.greeting();
                *self = Self::Serving(Box::new(Server::new(options, client)));
                Response::new_ok(request.id, greeting)
            }
            (Self::Starting, _) => refuse(ErrorCode::ServerNotInitialized, "send `initialize` first"),
            (Self::ShutDown, _) => refuse(ErrorCode::InvalidRequest, "the server is shut down"),
            (Self::Serving(_), "initialize") => refuse(ErrorCode::InvalidRequest, "the server is already initialized"),
            (Self::Serving(_), "shutdown") => {
                *self = Self::ShutDown;
                Response::new_ok(request.id, ())
            }
            (Self::Serving(server), _) => server
                .guarded(|server| server.answer(request))
                .unwrap_or_else(|| refuse(ErrorCode::InternalError, "docslint crashed on this request")),
        }
    }

    fn exit(&self) -> Ending {
        match self {
            Self::ShutDown => Ending::Orderly,
            _ => Ending::Abrupt,
        }
    }
}
