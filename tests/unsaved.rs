//! `--stdin-filename` and `--watch`.

mod common;

use std::io::{BufRead, BufReader, Seek, Write};
use std::process::{Child, Stdio};
use std::sync::mpsc;
use std::time::Duration;

use common::{BINARY, Run, Site, page};

const A: &str = "src/routes/a.mdx";

fn site() -> Site {
    Site::solidbase().with(A, page("A", "[a](/saved)")).with("src/routes/b.mdx", page("B", "Open the the [b](/lost)."))
}

fn pipe(site: &Site, arguments: &[&str], input: &str) -> Run {
    let mut file = tempfile::tempfile().unwrap();
    file.write_all(input.as_bytes()).unwrap();
    file.rewind().unwrap();
    Run::of(site.command(BINARY).args(arguments).stdin(file))
}

#[test]
fn the_input_stands_for_its_file_saved_or_not() {
    for path in [A, "src/routes/new/c.mdx"] {
        let run =
            pipe(&site(), &["-q", "--format", "short", "--stdin-filename", path], &page("C", "[a](/b) [b](/typed)"));
        assert_eq!((run.status, run.stdout.lines().count()), (1, 1), "{}", run.stdout);
        assert!(run.stdout.starts_with(&format!("{path}:5:13: error[broken-link] no page at `/typed`")));
    }
}

#[test]
fn a_fix_goes_to_standard_output_and_no_file_changes() {
    let site = site().with("src/routes/data.json", r#"{"title": "Docs", "pages": ["b.mdx"]}"#);
    let before = site.files();
    let windows = |body| format!("\u{FEFF}{}", page("A", body).replace('\n', "\r\n"));
    let run = pipe(&site, &["--fix", "--stdin-filename", A], &windows("Open the the [box](/typed)."));
    assert_eq!((run.status, run.stdout), (1, windows("Open the [box](/typed).")));
    assert!(run.stderr.contains("no page at `/typed`"), "{}", run.stderr);
    assert_eq!(site.files(), before);
}

#[test]
fn input_without_a_fix_comes_back_as_it_was() {
    for (path, input) in [(A, "1 <2 the the\n"), (A, ""), ("notes.txt", "the the"), ("README.md", "the the")] {
        assert_eq!(pipe(&site(), &["--fix", "--stdin-filename", path], input).stdout, input);
    }
}

#[test]
fn the_input_needs_the_path_of_a_file_and_no_history() {
    for arguments in [&["--stdin-filename", "src"][..], &["--stdin-filename", A, "--staged"], &["--watch", "--fix"]] {
        assert_eq!(pipe(&site(), arguments, "").status, 2, "{arguments:?}");
    }
}

struct Stopped(Child);

impl Drop for Stopped {
    fn drop(&mut self) {
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

#[test]
fn a_watch_follows_pages_and_outlives_a_broken_configuration() {
    let site = site();
    let (reader, writer) = std::io::pipe().unwrap();
    let mut command = site.command(BINARY);
    command.args(["--watch", "--format", "short"]).stdout(writer.try_clone().unwrap()).stderr(Stdio::from(writer));
    let _watch = Stopped(command.spawn().unwrap());
    let (sender, lines) = mpsc::channel();
    std::thread::spawn(move || {
        BufReader::new(reader).lines().map_while(Result::ok).try_for_each(|line| sender.send(line))
    });
    let wait_for = |text: &str| {
        for expected in [text, "Watching for changes"] {
            while !lines.recv_timeout(Duration::from_secs(60)).expect(expected).contains(expected) {}
        }
    };
    wait_for("2 errors");
    site.write("src/routes/saved.mdx", page("Saved", ""));
    wait_for("3 pages and 2 links: 1 error");
    site.write(".docslint.toml", "advise = false");
    wait_for("did you mean `advice`");
    site.write(".docslint.toml", "rules.broken-link = \"off\"");
    wait_for("0 errors");
}
