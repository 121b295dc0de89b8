//! Serves a folder over HTTP on the loopback address.

use std::io::{BufRead, BufReader, Write};
use std::net::{TcpListener, TcpStream};
use std::path::Path;

use crate::common::Site;

pub struct Server {
    pub url: String,
    pub files: Site,
}

impl Server {
    pub fn start() -> Self {
        let (listener, files) = (TcpListener::bind("127.0.0.1:0").unwrap(), Site::empty());
        let (url, root) = (format!("http://{}", listener.local_addr().unwrap()), files.root().to_owned());
        std::thread::spawn(move || listener.incoming().for_each(|stream| answer(&stream.unwrap(), &root)));
        Self { url, files }
    }
}

fn answer(mut stream: &TcpStream, root: &Path) {
    let request: Vec<String> =
        BufReader::new(stream).lines().map(Result::unwrap).take_while(|line| !line.is_empty()).collect();
    let path = request[0].split([' ', '?']).nth(1).unwrap();
    let (status, body) = match std::fs::read(root.join(path.trim_start_matches("/storage").trim_start_matches('/'))) {
        // GitHub sends a download on to another address.
        Ok(_) if path.contains("/download/") && !path.starts_with("/storage") => {
            (format!("302 Found\r\nLocation: /storage{path}"), Vec::new())
        }
        Ok(body) => ("200 OK".to_owned(), body),
        Err(_) => ("404 Not Found".to_owned(), Vec::new()),
    };
    write!(stream, "HTTP/1.1 {status}\r\nContent-Length: {}\r\nConnection: close\r\n\r\n", body.len()).unwrap();
    stream.write_all(&body).unwrap();
}
