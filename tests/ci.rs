//! Runs the action and each example in `examples/ci`.

#![cfg(target_os = "linux")]

mod common;
mod runner;

use common::{BINARY, Run, Site, page};
use runner::github::GitHub;
use runner::{VERSION, commit, own_file, own_yaml, shell, write_script};
use serde_json::{Value, json};

const TAG: &str = concat!("v", env!("CARGO_PKG_VERSION"));
const LINUX: &str = "x86_64-unknown-linux-musl";

/// `main` has an old fault. The branch `clean` adds none, and `faulty` adds one.
fn docs() -> Site {
    let site = Site::solidbase().with("src/routes/old.mdx", page("Old", "See [the past](/vanished)."));
    site.git(&["init", "--initial-branch", "main"]);
    commit(&site);
    for (branch, body) in [("clean", "Text."), ("faulty", "See [the void](/nowhere).")] {
        site.git(&["checkout", "-b", branch, "main"]);
        site.write("src/routes/new page.mdx", page("New", body));
        commit(&site);
    }
    site
}

fn workflow() -> Value {
    own_yaml("examples/ci/github.yml")
}

fn asset(name: &str) -> String {
    format!("OWNER/docslint/releases/download/{TAG}/{name}")
}

/// Packs a program with the commands of the release workflow.
fn publish(github: &GitHub, target: &str, program: &str) {
    let (release, folder) = (own_file(".github/workflows/release.yml"), Site::empty());
    let command = |start: &str| release.lines().map(str::trim).find(|line| line.starts_with(start)).unwrap();
    let binary = if target.contains("windows") { "docslint.exe" } else { "docslint" };
    write_script(&folder, &format!("dist/binaries/{target}/{binary}"), program);
    folder.write(&format!("dist/binaries/{target}/LICENSE"), "");
    folder.write(&format!("dist/binaries/{target}/LICENSE-SCOWL"), "");
    folder.write("dist/archives/docslint.vsix", "");
    let script = [command("tar "), "cd dist/archives", command("sha256sum ")].join("\n");
    let run = Run::of(shell(&folder, &folder, &script).env("TARGET", target).env("binary", binary));
    assert_eq!(run.status, 0, "{}", run.stderr);
    for (path, bytes) in folder.files() {
        if let Some(name) = path.strip_prefix("dist/archives/") {
            github.server.files.write(&asset(name), bytes);
        }
    }
}

fn real_program() -> String {
    format!("exec '{BINARY}' \"$@\"")
}

fn with_release() -> GitHub {
    let github = GitHub::new(runner::source());
    publish(&github, LINUX, &real_program());
    github
}

#[test]
fn every_example_is_run_here() {
    let examples = Site::fixture("../examples/ci").files();
    assert!(examples.keys().eq(["github-sarif.yml", "github.yml", "gitlab.yml"]));
}

#[test]
fn at_a_release_the_github_example_builds_nothing_and_fails_only_on_new_faults() {
    let (github, docs) = (with_release(), docs());
    for (branch, passes, annotations) in [("clean", true, 0), ("faulty", false, 1), ("main", true, 1)] {
        let job = github.run(&workflow(), TAG, &docs, branch);
        let found = job.log.matches("::error file=").count();
        assert_eq!((job.has_passed, job.has_built(), found), (passes, false, annotations), "{}", job.log);
    }
}

#[test]
fn the_sarif_example_uploads_every_finding() {
    let (github, docs) = (with_release(), docs());
    let job = github.run(&own_yaml("examples/ci/github-sarif.yml"), TAG, &docs, "faulty");
    assert!(job.has_passed, "{}", job.log);
    assert_eq!(job.uploaded.unwrap()["runs"][0]["results"].as_array().unwrap().len(), 2);
}

#[test]
fn the_action_passes_on_its_inputs() {
    let (github, docs, mut workflow) = (with_release(), docs(), workflow());
    workflow["jobs"]["docslint"]["steps"][1]["with"] = json!({
        "since": "", "working-directory": "src", "paths": "routes/new page.mdx\n", "format": "short", "output": "found.txt",
    });
    let job = github.run(&workflow, TAG, &docs, "faulty");
    let report = job.checkout.read("src/found.txt");
    assert!(!job.has_passed && report.starts_with("routes/new page.mdx:5:") && !report.contains("old.mdx"), "{report}");
}

#[test]
fn the_action_finds_the_archive_of_every_released_target() {
    let platforms = [("Linux", "X64"), ("Linux", "ARM64"), ("macOS", "X64"), ("macOS", "ARM64"), ("Windows", "X64")];
    let (release, docs) = (own_yaml(".github/workflows/release.yml"), docs());
    let builds = release["jobs"]["build"]["strategy"]["matrix"]["include"].as_array().unwrap();
    assert_eq!(builds.len(), platforms.len());
    for (build, platform) in builds.iter().zip(platforms) {
        let mut github = GitHub::new(runner::source());
        github.platform = platform;
        publish(&github, build["target"].as_str().unwrap(), &real_program());
        let log = github.run(&workflow(), TAG, &docs, "clean").log;
        assert!(log.contains(&format!("Installed docslint {VERSION} from its release")), "{build}: {log}");
    }
}

#[test]
fn a_pinned_commit_gets_the_release_only_if_it_is_the_tagged_one() {
    let (github, docs) = (with_release(), docs());
    let tagged = commit(&github.source);
    github.source.git(&["tag", "--annotate", "--message", "Release", TAG]);
    github.source.write("rules/mod.rs", "// later\n");
    let later = commit(&github.source);
    github.source.git(&["update-server-info"]);
    for file in ["HEAD", "info/refs"] {
        github.server.files.write(&format!("OWNER/docslint/{file}"), github.source.read(&format!(".git/{file}")));
    }
    for (pinned, builds) in [(tagged, false), (later, true)] {
        let job = github.run(&workflow(), &pinned, &docs, "clean");
        assert_eq!((job.has_passed, job.has_built()), (true, builds), "{}", job.log);
    }
}

#[test]
fn a_download_that_is_not_what_was_released_is_never_run() {
    let (github, docs) = (with_release(), docs());
    let sums = github.server.files.read(&asset("SHA256SUMS"));
    publish(&github, LINUX, "echo 'it ran' >&2");
    for sums in [sums.as_str(), ""] {
        github.server.files.write(&asset("SHA256SUMS"), sums);
        let job = github.run(&workflow(), TAG, &docs, "clean");
        assert!(job.log.contains("does not match SHA256SUMS") && !job.log.contains("it ran"), "{}", job.log);
        assert!(!job.has_passed && !job.has_built());
    }
    publish(&github, LINUX, "echo docslint 0.0.0");
    let job = github.run(&workflow(), TAG, &docs, "clean");
    assert!(!job.has_passed && job.log.contains("does not hold docslint"), "{}", job.log);
}

#[test]
fn without_a_release_the_default_branch_builds_for_every_pull_request() {
    let (github, docs) = (GitHub::new(runner::source()), docs());
    let alone = github.run(&workflow(), TAG, &docs, "clean");
    assert!(alone.has_passed && alone.has_built() && alone.log.contains("default branch too"), "{}", alone.log);
    assert!(github.run(&workflow(), TAG, &docs, "main").has_built());
    let cached = github.run(&workflow(), TAG, &docs, "faulty");
    assert!(!cached.has_built() && cached.log.contains("::error file="), "{}", cached.log);
    github.source.write("rules/mod.rs", "// later\n");
    assert!(github.run(&workflow(), TAG, &docs, "faulty").has_built());
}

#[test]
fn the_gitlab_example_installs_docslint_and_blames_only_the_merge_request() {
    let (source, docs, machine) = (runner::source(), docs(), Site::empty());
    let job = &own_yaml("examples/ci/gitlab.yml")["docslint"];
    let lines: Vec<&str> = job["script"].as_array().unwrap().iter().map(|line| line.as_str().unwrap()).collect();
    let (url, pinned) = (format!("file://{}", source.root().display()), commit(&source));
    docs.write(".git/info/exclude", ".docslint-bin\n*.json\n");
    // Gives the exit status, and the number of findings in the report.
    let pipeline = |diff_base: &str, target: &str| {
        let mut command = shell(&docs, &machine, &lines.join("\n"));
        command.env("DOCSLINT_URL", &url).env("DOCSLINT_COMMIT", &pinned);
        command.env("CI_MERGE_REQUEST_DIFF_BASE_SHA", diff_base).env("CI_MERGE_REQUEST_TARGET_BRANCH_SHA", target);
        let run = Run::of(&mut command);
        assert!(run.status < 2, "{}", run.stderr);
        let report = docs.read(job["artifacts"]["reports"]["codequality"].as_str().unwrap());
        (run.status, serde_json::from_str::<Vec<Value>>(&report).unwrap().len())
    };
    assert_eq!(pipeline("main", ""), (1, 2));

    docs.git(&["checkout", "main"]);
    docs.git(&["branch", "start"]);
    docs.write("src/routes/theirs.mdx", page("Theirs", "See [the lost page](/lost)."));
    let target = commit(&docs);
    assert_eq!(pipeline("", ""), (0, 2));

    for (branch, expected) in [("clean", (0, 2)), ("faulty", (1, 3))] {
        docs.git(&["checkout", "--detach", "main"]);
        docs.git(&["merge", "--no-edit", branch]);
        assert_eq!(pipeline("start", &target), expected);
    }
}

#[test]
fn pre_commit_builds_with_the_lock_file() {
    // Its own support for Rust runs `cargo install` without `--locked`.
    assert!(own_yaml(".pre-commit-hooks.yaml").as_array().unwrap().iter().all(|hook| hook["language"] == "python"));
    let project: toml::Table = toml::from_str(&own_file("pyproject.toml")).unwrap();
    assert_eq!(project["tool"]["maturin"]["locked"].as_bool(), Some(true));
}
