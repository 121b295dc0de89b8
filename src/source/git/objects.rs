//! The content of blobs, which a partial clone has to fetch first.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout, Stdio};

use rustc_hash::FxHashSet;

use super::folders::GitFolders;
use super::program::Git;
use crate::error::{Error, Result, describe};
use crate::limits;

pub struct Objects {
    git: Git,
    is_partial_clone: bool,
    /// In a partial clone, the blobs that are known to be here.
    present: FxHashSet<String>,
    unpacker: Unpacker,
}

impl Objects {
    pub fn open(git: &Git) -> Result<Self> {
        let unpacker =
            Unpacker::start(git).map_err(|error| Error::new(format!("cannot run git: {}", describe(&error))))?;
        let is_partial_clone = GitFolders::of(&git.root).is_partial_clone();
        Ok(Self { git: git.clone(), is_partial_clone, present: FxHashSet::default(), unpacker })
    }

    /// If the blob has to be fetched, `companions` come with it. Git itself would connect once for each.
    pub fn read<'a>(&mut self, path: &str, id: &'a str, companions: impl Fn() -> Vec<&'a str>) -> Result<Vec<u8>> {
        if self.is_partial_clone && !self.present.contains(id) {
            let mut wanted = companions();
            wanted.push(id);
            self.find_present(&wanted)?;
            if !self.present.contains(id) {
                wanted.retain(|id| !self.present.contains(*id));
                self.fetch(&wanted).map_err(|error| not_fetched(path, &error))?;
                self.present.extend(wanted.into_iter().map(str::to_owned));
            }
        }
        self.unpacker.read(id).map_err(|error| {
            Error::new(format!("git cannot give the content of `{path}`: {}", describe(&error)))
                .help("`git fsck` tells whether the repository is damaged")
        })
    }

    fn find_present(&mut self, ids: &[&str]) -> Result<()> {
        // `--missing` keeps git from fetching what it is asked about.
        let arguments = ["rev-list", "--objects", "--ignore-missing", "--missing=allow-any", "--stdin"];
        let listed = self.git.run_with(&[], &arguments, ids)?;
        self.present.extend(listed.split_whitespace().map(str::to_owned));
        Ok(())
    }

    fn fetch(&self, ids: &[&str]) -> Result<()> {
        if std::env::var("GIT_NO_LAZY_FETCH").is_ok_and(|value| matches!(&*value, "1" | "true" | "yes" | "on")) {
            return Err(Error::new("`GIT_NO_LAZY_FETCH` is set"));
        }
        let mut failure = Error::new("it has no remote to fetch from");
        for remote in self.promisors() {
            let arguments = [
                "fetch",
                "--quiet",
                "--no-tags",
                "--no-write-fetch-head",
                "--no-auto-gc",
                "--recurse-submodules=no",
                "--filter=blob:none",
                "--stdin",
                "--",
                &remote,
            ];
            match self.git.run_with(&["fetch.negotiationAlgorithm=noop"], &arguments, ids) {
                Ok(_) => return Ok(()),
                Err(error) => failure = error,
            }
        }
        Err(failure)
    }

    /// The remotes that have what the clone left out.
    fn promisors(&self) -> Vec<String> {
        let settings = self.git.run(&["config", "--get-regexp", r"^(remote\..*\.promisor|extensions\.partialclone)$"]);
        let remote = |line: &str| match line.strip_prefix("remote.") {
            Some(rest) => rest.strip_suffix(".promisor true").map(str::to_owned),
            None => line.strip_prefix("extensions.partialclone ").map(str::to_owned),
        };
        settings.unwrap_or_default().lines().filter_map(remote).collect()
    }
}

fn not_fetched(path: &str, cause: &Error) -> Error {
    Error::new(format!("cannot fetch `{path}`, which this partial clone lacks: {}", cause.message))
        .help("run docslint where the remote can be reached, or clone without `--filter`")
}

/// A running `git cat-file --batch`.
struct Unpacker {
    process: Child,
    output: BufReader<ChildStdout>,
}

impl Unpacker {
    fn start(git: &Git) -> io::Result<Self> {
        let mut command = git.command();
        command.args(["cat-file", "--batch"]).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
        let mut process = command.spawn()?;
        let output = BufReader::new(process.stdout.take().ok_or(io::ErrorKind::BrokenPipe)?);
        Ok(Self { process, output })
    }

    fn read(&mut self, id: &str) -> io::Result<Vec<u8>> {
        self.process.stdin.as_mut().ok_or(io::ErrorKind::BrokenPipe)?.write_all(format!("{id}\n").as_bytes())?;
        let mut header = String::new();
        self.output.read_line(&mut header)?;
        let size = header.split_whitespace().nth(2).and_then(|size| size.parse::<u64>().ok());
        let size = size.ok_or_else(|| io::Error::other("the object is missing"))?;
        let kept = size.min(limits::FILE_BYTES as u64 + 1);
        let mut bytes = Vec::new();
        self.output.by_ref().take(kept).read_to_end(&mut bytes)?;
        if io::copy(&mut self.output.by_ref().take(size - kept + 1), &mut io::sink())? == 0 {
            return Err(io::Error::other("the object is cut short"));
        }
        Ok(bytes)
    }
}

impl Drop for Unpacker {
    fn drop(&mut self) {
        // Waiting closes its input, which ends it.
        let _ = self.process.wait();
    }
}
