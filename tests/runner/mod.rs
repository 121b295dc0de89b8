//! Stand-ins for a CI machine and for the server that holds docslint's releases. Git, cargo, curl and
//! the shell are the real ones.

pub mod github;
pub mod server;

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::Path;
use std::process::Command;

use serde_json::Value;

use crate::common::{BINARY, Run, Site};

pub const VERSION: &str = env!("CARGO_PKG_VERSION");

pub fn own_file(path: &str) -> String {
    fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(path)).unwrap()
}

pub fn own_yaml(path: &str) -> Value {
    serde_yaml::from_str(&own_file(path)).unwrap()
}

pub fn commit(site: &Site) -> String {
    site.git(&["add", "--all"]);
    site.git(&["commit", "--message", "Change"]);
    Run::of(site.command("git").args(["rev-parse", "HEAD"])).stdout.trim().to_owned()
}

pub fn write_script(site: &Site, path: &str, body: &str) {
    site.write(path, format!("#!/bin/sh\n{body}\n"));
    fs::set_permissions(site.path(path), fs::Permissions::from_mode(0o755)).unwrap();
}

/// A repository shaped like this one, with the action and a second package. It compiles in a moment,
/// to a program that hands over to the binary under test.
pub fn source() -> Site {
    let package = |name: &str| {
        format!("[package]\nname = \"{name}\"\nversion = \"{VERSION}\"\nedition = \"2024\"\nrust-version = \"1.95\"\n")
    };
    let main = format!(
        "use std::os::unix::process::CommandExt;\n\
         fn main() {{ panic!(\"{{}}\", std::process::Command::new({BINARY:?}).args(std::env::args_os().skip(1)).exec()) }}\n"
    );
    let source = Site::empty()
        .with("Cargo.toml", package("docslint"))
        .with("Cargo.lock", format!("version = 4\n\n[[package]]\nname = \"docslint\"\nversion = \"{VERSION}\"\n"))
        .with("src/main.rs", main)
        .with("build.rs", "fn main() {}\n")
        .with("rules/mod.rs", "")
        .with("fuzz/Cargo.toml", package("docslint-fuzz"))
        .with("fuzz/src/main.rs", "fn main() {}\n");
    for script in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("action")).unwrap() {
        let path = format!("action/{}", script.unwrap().file_name().to_str().unwrap());
        source.write(&path, own_file(&path));
    }
    source.git(&["init", "--initial-branch", "main"]);
    source
}

/// A shell in `checkout`, on a machine whose own files are in `machine`.
pub fn shell(checkout: &Site, machine: &Site, script: &str) -> Command {
    // The toolchain that runs the tests is there already.
    write_script(machine, "bin/rustup", "true");
    let mut folders = vec![machine.path("bin"), Path::new(env!("CARGO")).parent().unwrap().to_owned()];
    folders.extend(std::env::split_paths(&std::env::var_os("PATH").unwrap()));
    let mut command = checkout.command("bash");
    command.args(["--noprofile", "--norc", "-eo", "pipefail", "-c", script]);
    command.env("PATH", std::env::join_paths(folders).unwrap()).env("CARGO_HOME", machine.path("cargo"));
    command.env("no_proxy", "127.0.0.1").env_remove("CARGO_TARGET_DIR");
    command
}
