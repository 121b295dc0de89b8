//! Runs the `git` program.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

use crate::error::{Error, Result, describe};

/// Git sets these for its hooks, and they describe the outer repository.
const OF_OUTER_REPOSITORY: [&str; 6] = [
    "GIT_DIR",
    "GIT_WORK_TREE",
    "GIT_INDEX_FILE",
    "GIT_COMMON_DIR",
    "GIT_OBJECT_DIRECTORY",
    "GIT_ALTERNATE_OBJECT_DIRECTORIES",
];

#[derive(Clone)]
pub struct Git {
    pub root: PathBuf,
    is_submodule: bool,
}

impl Git {
    pub fn at(root: &Path) -> Self {
        Self { root: root.to_owned(), is_submodule: false }
    }

    pub fn of_submodule(&self, path: &str) -> Self {
        Self { root: self.root.join(path), is_submodule: true }
    }

    pub fn command(&self) -> Command {
        let mut command = Command::new("git");
        command.current_dir(&self.root).env("GIT_OPTIONAL_LOCKS", "0").stdin(Stdio::null());
        if self.is_submodule {
            for name in OF_OUTER_REPOSITORY {
                command.env_remove(name);
            }
        }
        command
    }

    pub fn run(&self, arguments: &[&str]) -> Result<String> {
        self.run_with(&[], arguments, &[])
    }

    /// With `settings` over the configuration, and `lines` as standard input.
    pub fn run_with(&self, settings: &[&str], arguments: &[&str], lines: &[&str]) -> Result<String> {
        let mut command = self.command();
        for setting in settings {
            command.args(["-c", setting]);
        }
        let output = feed(command.args(arguments), lines);
        let output = output.map_err(|error| Error::new(format!("cannot run git: {}", describe(&error))))?;
        if !output.status.success() {
            return Err(failure(arguments[0], &String::from_utf8_lossy(&output.stderr)));
        }
        Ok(String::from_utf8_lossy(&output.stdout).into_owned())
    }
}

fn feed(command: &mut Command, lines: &[&str]) -> std::io::Result<Output> {
    if lines.is_empty() {
        return command.output();
    }
    let mut process = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
    let input = process.stdin.take();
    std::thread::scope(|scope| {
        // If git stops reading, its exit status says why.
        scope.spawn(|| input.map(|mut input| input.write_all((lines.join("\n") + "\n").as_bytes())));
        process.wait_with_output()
    })
}

fn failure(subcommand: &str, complaint: &str) -> Error {
    let mut lines = complaint.lines().map(str::trim).filter(|line| !line.is_empty());
    // The words around this command are translated, and it is not.
    if let Some(advice) = lines.clone().find(|line| line.starts_with("git config") && line.contains("safe.directory")) {
        let reason = lines.next().unwrap_or_default().trim_start_matches("fatal: ");
        return Error::new(format!("git refuses this repository: {reason}"))
            .help(format!("if you trust its owner, run `{advice}`"));
    }
    Error::new(format!("`git {subcommand}` failed: {}", lines.collect::<Vec<_>>().join(" ")))
}
