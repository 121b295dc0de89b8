//! A commit or the index as a source, read through the `git` program.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::sync::{Mutex, PoisonError};

use rustc_hash::{FxHashMap, FxHashSet};

use super::{DANGLING, Disk, Entry, Kind, Source};
use crate::error::{Error, Result, describe};
use crate::{limits, path};

pub struct Repository {
    disk: Disk,
}

#[derive(Clone, PartialEq, Eq)]
struct Blob {
    mode: Mode,
    id: String,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mode {
    File,
    Link,
    Submodule,
}

impl Blob {
    fn new(mode: &str, id: &str) -> Self {
        let mode = match mode {
            "120000" => Mode::Link,
            "160000" => Mode::Submodule,
            _ => Mode::File,
        };
        Self { mode, id: id.to_owned() }
    }
}

type Blobs = FxHashMap<String, Blob>;

impl Repository {
    /// `needed_by` names the flag or command, for the error outside a repository.
    pub fn open(disk: &Disk, needed_by: &str) -> Result<Self> {
        if !disk.is_repository {
            return Err(Error::new(format!("`{needed_by}` needs a git repository, and this folder is not in one")));
        }
        Ok(Self { disk: disk.clone() })
    }

    fn run(&self, arguments: &[&str]) -> Result<String> {
        let output = command(&self.disk).args(arguments).stdin(Stdio::null()).output();
        let output = output.map_err(|error| Error::new(format!("cannot run git: {}", describe(&error))))?;
        if !output.status.success() {
            return Err(Error::new(format!(
                "`git {}` failed: {}",
                arguments[0],
                String::from_utf8_lossy(&output.stderr).trim()
            )));
        }
        Ok(String::from_utf8_lossy(&output.stdout).into_owned())
    }

    fn commit(&self, name: &str) -> Option<String> {
        let found = self.run(&["rev-parse", "--verify", "--quiet", "--end-of-options", &format!("{name}^{{commit}}")]);
        found.ok().map(|id| id.trim().to_owned())
    }

    /// What the next commit builds on: nothing at first, and both sides during a merge.
    pub fn parents(&self) -> Vec<String> {
        ["HEAD", "MERGE_HEAD"].into_iter().filter_map(|name| self.commit(name)).collect()
    }

    pub fn merge_base(&self, reference: &str) -> Result<String> {
        if let Ok(id) = self.run(&["merge-base", "--end-of-options", reference, "HEAD"]) {
            return Ok(id.trim().to_owned());
        }
        let is_shallow = self.run(&["rev-parse", "--is-shallow-repository"])?.trim() == "true";
        let (problem, remedy) = match self.commit(reference) {
            Some(_) => {
                (format!("`{reference}` and HEAD share no commit"), "name the branch that this one started from")
            }
            None => (
                format!("git knows no commit named `{reference}`"),
                "fetch it first; in CI a branch is usually `origin/NAME`",
            ),
        };
        if !is_shallow {
            return Err(Error::new(problem).help(remedy));
        }
        Err(Error::new(format!("{problem} in this shallow clone")).help(
            "deepen it with `git fetch --unshallow origin '+refs/heads/*:refs/remotes/origin/*'`, \
             or set `fetch-depth: 0` on GitHub or `GIT_DEPTH: 0` on GitLab",
        ))
    }

    /// The folder in which git looks for hooks, which `core.hooksPath` may set.
    pub fn hooks_folder(&self) -> Result<std::path::PathBuf> {
        Ok(self.disk.base().join(self.run(&["rev-parse", "--git-path", "hooks"])?.trim_end_matches(['\r', '\n'])))
    }

    pub fn index(&self) -> Result<Tree> {
        let (listed, modified) = std::thread::scope(|scope| {
            let modified = scope.spawn(|| {
                self.run(&["diff", "--name-status", "--no-renames", "--ignore-submodules", "--no-relative", "-z"])
            });
            (self.run(&["ls-files", "--stage", "-v", "-z"]), modified.join())
        });
        let modified = modified.map_err(|_| Error::new("cannot run git"))??;
        let (mut blobs, mut differs) = (Blobs::default(), FxHashSet::default());
        for (about, path) in listed?.split('\0').filter_map(|record| record.split_once('\t')) {
            let [tag, mode, id, stage] = about.split(' ').collect::<Vec<_>>()[..] else { continue };
            if stage != "0" {
                return Err(Error::new(format!("`{path}` has a merge conflict")).help("resolve it and stage the file"));
            }
            // Git does not compare a file that is marked as sparse or as assumed unchanged.
            if tag != "H" {
                differs.insert(path.to_owned());
            }
            blobs.insert(path.to_owned(), Blob::new(mode, id));
        }
        let mut fields = modified.split('\0');
        while let (Some(status), Some(path)) = (fields.next(), fields.next()) {
            // `git add --intent-to-add` leaves an entry that no commit will hold.
            if status == "A" {
                blobs.remove(path);
            }
            differs.insert(path.to_owned());
        }
        Ok(Tree::new(&self.disk, blobs, differs))
    }

    pub fn tree(&self, commit: &str, index: &Tree) -> Result<Tree> {
        let (mut blobs, mut differs) = (Blobs::default(), index.differs_from_disk.clone());
        for (about, path) in self
            .run(&["ls-tree", "-r", "-z", "--full-tree", commit])?
            .split('\0')
            .filter_map(|record| record.split_once('\t'))
        {
            let [mode, _, id] = about.split(' ').collect::<Vec<_>>()[..] else { continue };
            let blob = Blob::new(mode, id);
            if index.blobs.get(path) != Some(&blob) {
                differs.insert(path.to_owned());
            }
            blobs.insert(path.to_owned(), blob);
        }
        Ok(Tree::new(&self.disk, blobs, differs))
    }
}

fn command(disk: &Disk) -> Command {
    let mut command = Command::new("git");
    command.current_dir(disk.base()).env("GIT_OPTIONAL_LOCKS", "0");
    command
}

/// The files of a commit or of the index. Those that equal the working tree are read from disk,
/// which is several times faster than unpacking them.
pub struct Tree {
    disk: Disk,
    blobs: Blobs,
    folders: FxHashMap<String, Vec<String>>,
    differs_from_disk: FxHashSet<String>,
    unpacker: Mutex<Option<Unpacker>>,
}

enum Location {
    Tracked(String),
    /// In a submodule, or reached by a link out of the repository.
    OnDisk,
}

impl Tree {
    fn new(disk: &Disk, blobs: Blobs, differs_from_disk: FxHashSet<String>) -> Self {
        let mut folders: FxHashMap<String, Vec<String>> = FxHashMap::from_iter([(String::new(), Vec::new())]);
        for file in blobs.keys() {
            for step in path::ancestors(file) {
                let name = path::name(step).to_owned();
                if let Some(names) = folders.get_mut(path::parent(step)) {
                    names.push(name);
                    break;
                }
                folders.insert(path::parent(step).to_owned(), vec![name]);
            }
        }
        Self { disk: disk.clone(), blobs, folders, differs_from_disk, unpacker: Mutex::new(None) }
    }

    pub fn is_empty(&self) -> bool {
        self.blobs.is_empty()
    }

    pub fn is_same_as(&self, other: &Tree) -> bool {
        self.blobs == other.blobs
    }

    pub fn is_same_on_disk(&self, path: &str) -> bool {
        self.blobs.get(path).is_some_and(|blob| blob.mode == Mode::File) && !self.differs_from_disk.contains(path)
    }

    pub fn is_same_in(&self, other: &Tree, path: &str) -> bool {
        self.blobs.get(path).is_some_and(|blob| blob.mode == Mode::File && other.blobs.get(path) == Some(blob))
    }

    fn unpack(&self, blob: &Blob) -> io::Result<Vec<u8>> {
        let mut slot = self.unpacker.lock().unwrap_or_else(PoisonError::into_inner);
        match &mut *slot {
            Some(unpacker) => unpacker.read(&blob.id),
            None => slot.insert(Unpacker::start(&self.disk)?).read(&blob.id),
        }
    }

    /// Follows the symbolic links in a path.
    fn locate(&self, path: &str) -> Option<Location> {
        let mut current = path.to_owned();
        for _ in 0..16 {
            if self.folders.contains_key(&current) {
                return Some(Location::Tracked(current));
            }
            let (step, blob) = path::ancestors(&current).find_map(|step| Some((step, self.blobs.get(step)?)))?;
            match blob.mode {
                Mode::File => return (step == current).then(|| Location::Tracked(current.clone())),
                Mode::Submodule => return Some(Location::OnDisk),
                Mode::Link => {}
            }
            let target = String::from_utf8(self.unpack(blob).ok()?).ok()?;
            match path::try_join(path::parent(step), &format!("{target}/{}", path::below(&current, step)?)) {
                Some(next) if !target.starts_with('/') => current = next,
                _ => return Some(Location::OnDisk),
            }
        }
        None
    }

    fn entry(&self, folder: &str, real_folder: &str, name: &str) -> Entry {
        let path = path::join(real_folder, name);
        let mode = self.blobs.get(&path).map(|blob| blob.mode);
        let is_above = |target: &str| {
            path::ancestors(folder).any(
                |step| matches!(self.locate(step), Some(Location::Tracked(real)) if path::is_within(&real, target)),
            )
        };
        let kind = match mode {
            Some(Mode::File) => Kind::File,
            None | Some(Mode::Submodule) => Kind::Folder,
            Some(Mode::Link) => match self.locate(&path) {
                Some(Location::Tracked(target)) if self.blobs.contains_key(&target) => Kind::File,
                Some(Location::Tracked(target)) if is_above(&target) => Kind::Loop,
                Some(Location::Tracked(_)) => Kind::Folder,
                Some(Location::OnDisk) => {
                    let listed = self.disk.list(real_folder).unwrap_or_default();
                    listed.iter().find(|entry| entry.name == name).map_or(DANGLING, |entry| entry.kind)
                }
                None => DANGLING,
            },
        };
        Entry { name: name.to_owned(), kind, is_link: mode == Some(Mode::Link) }
    }
}

impl Source for Tree {
    fn list(&self, folder: &str) -> io::Result<Vec<Entry>> {
        match self.locate(folder).ok_or(io::ErrorKind::NotFound)? {
            Location::OnDisk => self.disk.list(folder),
            Location::Tracked(real) => {
                let names = self.folders.get(&real).ok_or(io::ErrorKind::NotADirectory)?;
                Ok(names.iter().map(|name| self.entry(folder, &real, name)).collect())
            }
        }
    }

    fn read(&self, path: &str) -> io::Result<Vec<u8>> {
        match self.locate(path).ok_or(io::ErrorKind::NotFound)? {
            Location::OnDisk => self.disk.read(path),
            Location::Tracked(real) if self.is_same_on_disk(&real) => self.disk.read(&real),
            Location::Tracked(real) => self.unpack(self.blobs.get(&real).ok_or(io::ErrorKind::IsADirectory)?),
        }
    }
}

/// A running `git cat-file --batch`.
struct Unpacker {
    process: Child,
    output: BufReader<ChildStdout>,
}

impl Unpacker {
    fn start(disk: &Disk) -> io::Result<Self> {
        let mut process =
            command(disk).args(["cat-file", "--batch"]).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let output = BufReader::new(process.stdout.take().ok_or(io::ErrorKind::BrokenPipe)?);
        Ok(Self { process, output })
    }

    fn read(&mut self, id: &str) -> io::Result<Vec<u8>> {
        self.process.stdin.as_mut().ok_or(io::ErrorKind::BrokenPipe)?.write_all(format!("{id}\n").as_bytes())?;
        let mut header = String::new();
        self.output.read_line(&mut header)?;
        let size = header.split_whitespace().nth(2).and_then(|size| size.parse::<u64>().ok());
        let size = size.ok_or_else(|| io::Error::other("git does not have its content"))?;
        let kept = size.min(limits::FILE_BYTES as u64 + 1);
        let mut bytes = Vec::new();
        self.output.by_ref().take(kept).read_to_end(&mut bytes)?;
        io::copy(&mut self.output.by_ref().take(size - kept + 1), &mut io::sink())?;
        Ok(bytes)
    }
}

impl Drop for Unpacker {
    fn drop(&mut self) {
        // Waiting closes its input, which ends it.
        let _ = self.process.wait();
    }
}
