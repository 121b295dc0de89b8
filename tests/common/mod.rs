//! Throwaway sites, and the real binary to run on them.

#![allow(dead_code, reason = "each test file uses a part of this module")]

pub mod cases;

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;

/// `DOCSLINT_BINARY` names another build to test, by its full path.
pub const BINARY: &str = match option_env!("DOCSLINT_BINARY") {
    Some(other) => other,
    None => env!("CARGO_BIN_EXE_docslint"),
};

pub struct Site {
    folder: tempfile::TempDir,
}

pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

/// A page with a title. Its body starts on line 5.
pub fn page(title: &str, body: &str) -> String {
    format!("---\ntitle: {title}\n---\n\n{body}\n")
}

/// A Docusaurus site without pages, from text for its config and for its docs plugin's options.
pub fn docusaurus(options: &str, docs: &str) -> Site {
    let config = format!("export default {{ {options} presets: [['classic', {{ docs: {{ {docs} }} }}]] }};");
    Site::empty().with("docusaurus.config.js", config)
}

/// A Starlight site without pages, from text for its config's imports, for Astro's options and for its own.
pub fn starlight(head: &str, astro: &str, options: &str) -> Site {
    let export = format!("export default {{ {astro} integrations: [starlight({{ {options} }})] }};");
    Site::empty().with("astro.config.mjs", format!("import starlight from '@astrojs/starlight';\n{head}\n{export}"))
}

impl Site {
    pub fn empty() -> Self {
        Self { folder: tempfile::tempdir().unwrap() }
    }

    /// A SolidBase site without pages. They go in `src/routes`.
    pub fn solidbase() -> Self {
        Self::empty().with("package.json", r#"{"dependencies": {"@kobalte/solidbase": "^0.2.20"}}"#)
    }

    /// A copy of a folder in `fixtures`.
    pub fn fixture(name: &str) -> Self {
        let files = read_all(&Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures").join(name));
        files.into_iter().fold(Self::empty(), |site, (path, bytes)| site.with(&path, bytes))
    }

    pub fn with(self, path: &str, content: impl AsRef<[u8]>) -> Self {
        self.write(path, content);
        self
    }

    pub fn write(&self, path: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(path).parent().unwrap()).unwrap();
        fs::write(self.path(path), content).unwrap();
    }

    pub fn root(&self) -> &Path {
        self.folder.path()
    }

    pub fn path(&self, path: &str) -> PathBuf {
        self.root().join(path)
    }

    pub fn read(&self, path: &str) -> String {
        fs::read_to_string(self.path(path)).unwrap()
    }

    /// Every file outside `.git`, by path.
    pub fn files(&self) -> BTreeMap<String, Vec<u8>> {
        read_all(self.root())
    }

    /// A program set to run in the site, free of the caller's git and CI settings.
    pub fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        let is_inherited = |name: &str| name.starts_with("GIT") || name == "NO_COLOR";
        for (name, _) in std::env::vars_os().filter(|(name, _)| name.to_str().is_some_and(is_inherited)) {
            command.env_remove(name);
        }
        command.env("GIT_CONFIG_GLOBAL", "/dev/null").env("GIT_CONFIG_NOSYSTEM", "1");
        command.current_dir(self.root()).stdin(Stdio::null());
        command
    }

    pub fn run(&self, arguments: &[&str]) -> Run {
        Run::of(self.command(BINARY).args(arguments))
    }

    pub fn json(&self, arguments: &[&str]) -> Value {
        let run = self.run(&[&["--format", "json"], arguments].concat());
        serde_json::from_str(&run.stdout).unwrap_or_else(|_| panic!("no JSON; stderr: {}", run.stderr))
    }

    /// Each finding as `rule path:line`.
    pub fn findings(&self, arguments: &[&str]) -> Vec<String> {
        self.json(arguments)["findings"].as_array().unwrap().iter().map(brief).collect()
    }

    /// Each place of each finding as `severity rule path:line`, in order.
    pub fn verdicts(&self, arguments: &[&str]) -> Vec<String> {
        let mut verdicts = Vec::new();
        for finding in self.json(arguments)["findings"].as_array().unwrap() {
            let [severity, rule] = ["severity", "rule"].map(|key| finding[key].as_str().unwrap());
            for place in [finding].into_iter().chain(finding["related"].as_array().unwrap()) {
                verdicts.push(format!("{severity} {rule} {}:{}", place["path"].as_str().unwrap(), place["line"]));
            }
        }
        verdicts
    }

    /// Each finding that is not advice, as `rule path:line`.
    pub fn faults(&self) -> Vec<String> {
        let report = self.json(&[]);
        report["findings"].as_array().unwrap().iter().filter(|finding| finding["advice"] != true).map(brief).collect()
    }

    pub fn git(&self, arguments: &[&str]) {
        let identity = ["-c", "user.name=docs", "-c", "user.email=docs@example.org"];
        let run = Run::of(self.command("git").args(identity).args(arguments));
        assert_eq!(run.status, 0, "git {arguments:?}: {}", run.stderr);
    }
}

impl Run {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        let (stdout, stderr) = (text(&output.stdout), text(&output.stderr));
        assert!(!stderr.contains("panicked at"), "{stderr}");
        Self { status: output.status.code().unwrap_or_else(|| panic!("killed by a signal: {stderr}")), stdout, stderr }
    }
}

fn brief(finding: &Value) -> String {
    let text = |key: &str| finding[key].as_str().unwrap();
    format!("{} {}:{}", text("rule"), text("path"), finding["line"])
}

fn read_all(root: &Path) -> BTreeMap<String, Vec<u8>> {
    let (mut files, mut pending) = (BTreeMap::new(), vec![root.to_owned()]);
    while let Some(folder) = pending.pop() {
        for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
            if path.is_file() {
                let name = path.strip_prefix(root).unwrap().to_string_lossy().replace('\\', "/");
                files.insert(name, fs::read(&path).unwrap());
            } else if path.is_dir() && !path.is_symlink() && !path.ends_with(".git") {
                pending.push(path);
            }
        }
    }
    files
}
