//! Changes to the disk. Each file is replaced whole or not at all.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::{Disk, Source};
use crate::error::describe;
use crate::path;

/// New bytes for a file, to be written only if it still holds the old ones.
pub struct Replacement {
    pub path: String,
    pub old: Vec<u8>,
    pub new: Vec<u8>,
}

/// Why a file must be left alone, as the end of a sentence.
pub type Refusal = String;

/// Where a write to `path` would land, if it is allowed: in one of `site_folders`, and not read-only.
pub fn destination(disk: &Disk, path: &str, site_folders: &[String]) -> Result<String, Refusal> {
    if disk.is_sparse(path) && !disk.locate(path).exists() {
        return Err("it is outside the sparse checkout".to_owned());
    }
    let real = disk.real_name(path).filter(|real| site_folders.iter().any(|folder| path::is_within(real, folder)));
    let real = real.ok_or("it is a link to a file outside the site")?;
    let metadata = disk.locate(&real).metadata().map_err(|error| describe(&error))?;
    if metadata.permissions().readonly() { Err("it is read-only".to_owned()) } else { Ok(real) }
}

/// Replaces a file's content, keeping its mode and any link that leads to it.
pub fn replace(disk: &Disk, replacement: &Replacement, site_folders: &[String]) -> Result<(), Refusal> {
    let real = destination(disk, &replacement.path, site_folders)?;
    let target = disk.locate(&real);
    let staged = stage(&target, &replacement.new).map_err(|error| describe(&error))?;
    let present = disk.read(&real).map_err(|error| describe(&error))?;
    // A page that a link gives a second name has been written under its first.
    if present == replacement.new {
        return Ok(());
    }
    if present != replacement.old {
        return Err("it changed while docslint was running".to_owned());
    }
    staged.persist(&target).map(drop).map_err(|failure| describe(&failure.error))
}

fn stage(target: &Path, bytes: &[u8]) -> io::Result<NamedTempFile> {
    let metadata = target.metadata()?;
    let mut staged = tempfile::Builder::new().prefix(".docslint-").tempfile_in(target.parent().unwrap_or(target))?;
    staged.write_all(bytes)?;
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        // Only root may do this, and only root needs to: it often runs over a user's files in a container.
        let _ = fchown(staged.as_file(), Some(metadata.uid()), Some(metadata.gid()));
    }
    staged.as_file().set_permissions(metadata.permissions())?;
    staged.as_file().sync_all()?;
    Ok(staged)
}

/// Writes a new file. Fails if anything is already there.
pub fn create(target: &Path, text: &str, executable: bool) -> io::Result<()> {
    fs::create_dir_all(target.parent().unwrap_or(target))?;
    let mut options = fs::File::options();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, if executable { 0o777 } else { 0o666 });
    #[cfg(not(unix))]
    let _ = executable;
    options.write(true).create_new(true).open(target)?.write_all(text.as_bytes())
}

pub fn append(target: &Path, text: &str) -> io::Result<()> {
    fs::File::options().append(true).create(true).open(target)?.write_all(text.as_bytes())
}

/// Makes the replacements, then moves a file or folder. After a failure, all that was done is undone.
pub fn replace_and_move(
    disk: &Disk,
    replacements: &[Replacement],
    from: &str,
    to: &str,
    site_folders: &[String],
) -> Result<(), String> {
    if disk.is_sparse(from) {
        return Err(format!("cannot move `{}`: the sparse checkout does not hold all of it", path::name(from)));
    }
    let mut done = Vec::new();
    let written = replacements.iter().try_for_each(|replacement| {
        replace(disk, replacement, site_folders)
            .map_err(|reason| format!("cannot write `{}`: {reason}", path::name(&replacement.path)))?;
        done.push(replacement);
        Ok(())
    });
    let moved = |()| {
        rename(&disk.locate(from), &disk.locate(to))
            .map_err(|error| format!("cannot move `{}`: {}", path::name(from), describe(&error)))
    };
    let Err(mut failure) = written.and_then(moved) else { return Ok(()) };
    for Replacement { path, old, new } in done {
        if let Err(reason) =
            replace(disk, &Replacement { path: path.clone(), old: new.clone(), new: old.clone() }, site_folders)
        {
            failure.push_str(&format!("; `{path}` could not be restored: {reason}"));
        }
    }
    Err(failure)
}

fn rename(from: &Path, to: &Path) -> io::Result<()> {
    // A file system that ignores letter case finds the file itself under its new name.
    let is_respelling = || {
        fs::canonicalize(from).is_ok_and(|real| fs::canonicalize(to).is_ok_and(|other| other == real))
            && !to.is_symlink()
    };
    if Disk::exists(to) && !is_respelling() {
        return Err(io::ErrorKind::AlreadyExists.into());
    }
    let missing: Vec<PathBuf> =
        to.ancestors().skip(1).take_while(|folder| !Disk::exists(folder)).map(Path::to_owned).collect();
    let moved = fs::create_dir_all(to.parent().unwrap_or(to)).and_then(|()| fs::rename(from, to));
    // Removing a folder fails unless it is empty, which is the test wanted here.
    let remove_empty = |folder: &Path| fs::remove_dir(folder).is_ok();
    match moved {
        Ok(()) => from.ancestors().skip(1).take_while(|folder| remove_empty(folder)).for_each(drop),
        Err(_) => missing.iter().map(|folder| remove_empty(folder)).for_each(drop),
    }
    moved
}

#[cfg(test)]
mod tests {
    use super::*;

    fn disk_with(files: &[(&str, &str)]) -> (tempfile::TempDir, Disk) {
        let folder = tempfile::tempdir().unwrap();
        fs::create_dir(folder.path().join(".git")).unwrap();
        for (name, text) in files {
            fs::write(folder.path().join(name), text).unwrap();
        }
        let disk = Disk::around(&folder.path().canonicalize().unwrap());
        (folder, disk)
    }

    fn replacement(path: &str, old: &str, new: &str) -> Replacement {
        Replacement { path: path.into(), old: old.into(), new: new.into() }
    }

    #[test]
    fn a_file_that_changed_meanwhile_is_left_alone() {
        let (folder, disk) = disk_with(&[("a.md", "typed meanwhile")]);
        let refusal = replace(&disk, &replacement("a.md", "as read", "fixed"), &[String::new()]).unwrap_err();
        assert!(refusal.contains("changed"));
        assert_eq!(disk.read("a.md").unwrap(), b"typed meanwhile");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2, "a temporary file was left");
    }

    #[test]
    fn a_failed_move_undoes_the_writes_before_it() {
        let (_folder, disk) = disk_with(&[("a.md", "old"), ("b.md", "b"), ("taken", "")]);
        let writes = [replacement("a.md", "old", "new")];
        assert!(replace_and_move(&disk, &writes, "b.md", "taken/b.md", &[String::new()]).is_err());
        assert_eq!((disk.read("a.md").unwrap(), disk.read("b.md").unwrap()), (b"old".into(), b"b".into()));
    }
}
