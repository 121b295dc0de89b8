//! `--staged`, `--since`, the hooks and `init`, against real git repositories.

mod common;

use std::fs;
use std::path::Path;
use std::process::Command;

use common::{BINARY, Run, Site, page};

const A: &str = "src/routes/a.mdx";
const B: &str = "src/routes/b.mdx";
const OLD: &str = "src/routes/old.mdx";
const NONE: [&str; 0] = [];
const SINCE: &[&str] = &["--since", "main"];
const STAGED: &[&str] = &["--staged"];

/// Not yet committed: `a` links to `b`, and `old` has a broken link.
fn uncommitted(folder: &str) -> Site {
    let site = Site::empty()
        .with(&format!("{folder}package.json"), Site::solidbase().read("package.json"))
        .with(&format!("{folder}{A}"), page("A", "See [the setup](/b#setup)."))
        .with(&format!("{folder}{B}"), page("B", "## Setup"))
        .with(&format!("{folder}{OLD}"), page("Old", "See [the past](/vanished)."));
    site.git(&["init", "--initial-branch", "main"]);
    site
}

/// On a branch that started from `main`.
fn repository_in(folder: &str) -> Site {
    let site = uncommitted(folder);
    commit(&site);
    site.git(&["checkout", "-b", "topic"]);
    site
}

fn repository() -> Site {
    repository_in("")
}

fn commit(site: &Site) {
    site.git(&["add", "--all"]);
    site.git(&["commit", "--no-verify", "--message", "Change"]);
}

fn broken(title: &str) -> String {
    page(title, "See [the void](/nowhere).")
}

/// Stages everything, and returns the findings on which both gates agree.
fn new_findings(site: &Site) -> Vec<String> {
    site.git(&["add", "--all"]);
    let staged = site.findings(STAGED);
    commit(site);
    assert_eq!(site.findings(SINCE), staged);
    staged
}

fn run_in(site: &Site, folder: impl AsRef<Path>, arguments: &[&str]) -> Run {
    Run::of(site.command(BINARY).current_dir(site.root().join(folder)).args(arguments))
}

/// `git commit` with docslint on the path, for the hook to find.
fn commit_command(site: &Site) -> Command {
    let (own, inherited) = (Path::new(BINARY).parent().unwrap().to_owned(), std::env::var_os("PATH").unwrap());
    let path = std::env::join_paths([own].into_iter().chain(std::env::split_paths(&inherited))).unwrap();
    let mut command = site.command("git");
    command.env("PATH", path);
    command.args(["-c", "user.name=docs", "-c", "user.email=docs@example.org", "commit", "--message", "Change"]);
    command
}

#[track_caller]
fn assert_blocked(command: &mut Command) {
    let run = Run::of(command);
    assert!(run.status == 1 && run.stderr.contains("broken-link"), "{}{}", run.stdout, run.stderr);
}

#[track_caller]
fn assert_passes(command: &mut Command) {
    let run = Run::of(command);
    assert_eq!(run.status, 0, "{}{}", run.stdout, run.stderr);
}

fn with_hook(site: Site) -> Site {
    assert_passes(site.command(BINARY).args(["init", "--hook"]));
    site
}

#[test]
fn an_old_fault_passes_and_is_counted() {
    let site = repository();
    assert_eq!(site.run(&[]).status, 1);
    for gate in [STAGED, SINCE] {
        let run = site.run(gate);
        assert!(run.status == 0 && run.stdout.contains("no new findings (1 from before)"), "{}", run.stdout);
    }
}

#[test]
fn a_moved_line_is_not_new() {
    let site = repository().with(OLD, page("Old", "A preface.\n\nNow see [the past](/vanished) again."));
    assert_eq!(new_findings(&site), NONE);
}

#[test]
fn a_second_copy_of_an_old_fault_is_new() {
    let site = repository().with(OLD, page("Old", "First [the lost page](/vanished).\n\nSee [the past](/vanished)."));
    assert_eq!(new_findings(&site), [format!("broken-link {OLD}:5")]);
}

#[test]
fn a_renamed_file_keeps_its_old_faults_but_not_new_ones() {
    let site = repository();
    fs::remove_file(site.path(OLD)).unwrap();
    site.write("src/routes/renamed.mdx", page("Old", "See [the past](/vanished).\n\nAnd [the void](/nowhere)."));
    assert_eq!(new_findings(&site), ["broken-link src/routes/renamed.mdx:7"]);
}

#[test]
fn untouched_pages_report_what_a_change_breaks() {
    let site = repository();
    site.git(&["rm", B]);
    assert_eq!(new_findings(&site), [format!("broken-link {A}:5")]);
    let site = repository().with(B, page("B", "## Installation"));
    assert_eq!(new_findings(&site), [format!("broken-anchor {A}:5")]);
}

#[test]
fn staged_reads_the_index_and_since_reads_the_disk() {
    let site = repository().with(A, broken("A"));
    assert_eq!((site.run(STAGED).status, site.run(SINCE).status), (0, 1));
    site.git(&["add", A]);
    site.write(A, page("A", "Mended on disk only."));
    assert_eq!((site.run(STAGED).status, site.run(SINCE).status), (1, 0));
}

#[test]
fn a_page_that_is_not_staged_is_no_link_target() {
    let site = repository().with(A, broken("A")).with("src/routes/nowhere.mdx", page("Nowhere", "Here."));
    site.git(&["add", A]);
    assert_eq!(site.findings(STAGED), [format!("broken-link {A}:5")]);
    site.git(&["add", "--intent-to-add", "."]);
    assert_eq!(site.findings(STAGED), [format!("broken-link {A}:5")]);
    site.git(&["add", "."]);
    assert_eq!(site.findings(STAGED), NONE);
}

#[test]
fn in_the_first_commit_every_fault_is_new() {
    let site = uncommitted("");
    site.git(&["add", "package.json"]);
    assert_eq!(site.run(STAGED).status, 0);
    site.git(&["add", "."]);
    assert_eq!(site.findings(STAGED), [format!("broken-link {OLD}:5")]);
}

#[test]
fn since_compares_with_the_merge_base_and_not_the_tip() {
    let site = repository();
    site.git(&["checkout", "main"]);
    site.write(OLD, page("Old", "Mended."));
    commit(&site);
    site.git(&["checkout", "topic"]);
    assert_eq!(site.findings(SINCE), NONE);
}

#[test]
fn a_merge_is_not_blamed_for_the_faults_of_either_side() {
    let site = repository().with("src/routes/ours.mdx", page("Ours", "See [one](/lost-here)."));
    commit(&site);
    site.git(&["checkout", "main"]);
    site.write("src/routes/theirs.mdx", broken("Theirs"));
    commit(&site);
    site.git(&["merge", "--no-commit", "topic"]);
    assert_eq!((site.findings(&[]).len(), site.findings(STAGED).len()), (3, 0));
}

#[test]
fn both_gates_work_from_a_subfolder() {
    let site = repository_in("web/").with(&format!("web/{A}"), broken("A"));
    site.git(&["add", "."]);
    for (gate, (folder, shown)) in [STAGED, SINCE].into_iter().zip([("web", A), ("web/src/routes", "a.mdx")]) {
        let run = run_in(&site, folder, &[gate, &["--format", "short", "--quiet"]].concat());
        assert!(run.stdout.starts_with(&format!("{shown}:5:")) && run.stdout.lines().count() == 1, "{}", run.stdout);
    }
}

#[test]
fn the_gates_and_the_hook_work_in_a_worktree() {
    let (site, linked) = (with_hook(repository_in("web/")), Site::empty());
    site.git(&["worktree", "add", "-b", "other", linked.root().to_str().unwrap()]);
    linked.write(&format!("web/{A}"), broken("A"));
    linked.git(&["add", "."]);
    for gate in [STAGED, SINCE] {
        assert_eq!(linked.findings(gate), [format!("broken-link web/{A}:5")]);
    }
    assert_blocked(&mut commit_command(&linked));
    linked.write(&format!("web/{A}"), page("A", "Mended."));
    assert_passes(commit_command(&linked).arg("--all"));
}

#[test]
fn a_shallow_clone_is_told_a_command_that_deepens_it() {
    let (site, clone) = (repository().with(A, broken("A")), Site::empty());
    commit(&site);
    clone.git(&["clone", "--depth", "1", &format!("file://{}", site.root().display()), "."]);
    let run = clone.run(&["--since", "origin/main"]);
    assert!(run.status == 2 && run.stderr.contains("shallow") && run.stderr.contains("fetch-depth"), "{}", run.stderr);
    let advice = run.stderr.split('`').find_map(|part| part.strip_prefix("git ")).unwrap();
    clone.git(&advice.split_whitespace().map(|word| word.trim_matches('\'')).collect::<Vec<_>>());
    assert_eq!(clone.findings(&["--since", "origin/main"]), [format!("broken-link {A}:5")]);
}

#[test]
fn a_gate_that_cannot_compare_does_not_pass() {
    let run = repository().run(&["--since", "mian"]);
    assert!(run.status == 2 && run.stderr.contains("no commit named `mian`"), "{}", run.stderr);
    let run = Site::solidbase().with(A, page("A", "Text.")).run(STAGED);
    assert!(run.status == 2 && run.stderr.contains("needs a git repository"), "{}", run.stderr);
}

#[test]
fn staged_fixes_go_to_the_disk_and_stop_the_commit() {
    let site = repository().with(A, page("A", "In the the index.")).with(OLD, page("Old", "On the the stage."));
    site.git(&["add", "."]);
    site.write(OLD, page("Old", "On the the disk."));
    let run = site.run(&["--staged", "--fix"]);
    assert!(run.status == 1 && run.stderr.contains("The fixes are not staged"), "{}", run.stderr);
    assert!(run.stderr.contains("old.mdx`: it has changes that are not staged"), "{}", run.stderr);
    assert_eq!((site.read(A), site.read(OLD)), (page("A", "In the index."), page("Old", "On the the disk.")));
}

#[test]
fn pre_commit_run_by_hand_with_nothing_staged_checks_everything() {
    let site = repository();
    let by_hand = || {
        let mut command = site.command(BINARY);
        command.env("PRE_COMMIT", "1").env_remove("PRE_COMMIT_FROM_REF").args(STAGED);
        command
    };
    assert_eq!(Run::of(&mut by_hand()).status, 1);
    assert_passes(by_hand().env("PRE_COMMIT_FROM_REF", "main"));
    site.write(B, page("B", "## Setup\n\nMore."));
    site.git(&["add", "."]);
    assert_passes(&mut by_hand());
    site.write(A, broken("A"));
    commit(&site);
    assert_eq!(Run::of(by_hand().env("PRE_COMMIT_FROM_REF", "main")).status, 1);
}

#[test]
fn rewording_a_commit_under_pre_commit_is_not_blocked_by_old_faults() {
    assert_passes(commit_command(&with_hook(repository())).env("PRE_COMMIT", "1").arg("--amend"));
}

#[test]
fn every_pre_commit_hook_runs_when_no_file_name_is_passed() {
    let hooks: Vec<serde_json::Value> = serde_yaml::from_str(include_str!("../.pre-commit-hooks.yaml")).unwrap();
    assert_eq!(hooks.len(), 3);
    let site = repository();
    for hook in hooks {
        assert_eq!((&hook["always_run"], &hook["pass_filenames"]), (&true.into(), &false.into()));
        let arguments = hook["entry"].as_str().unwrap().split(' ').skip(1);
        let run =
            Run::of(site.command(BINARY).env("PRE_COMMIT", "1").env_remove("PRE_COMMIT_FROM_REF").args(arguments));
        assert_eq!(run.status, 1, "{hook}");
    }
}

#[test]
fn the_hook_judges_commit_all_and_deletions() {
    let site = with_hook(repository()).with(A, broken("A"));
    assert_blocked(commit_command(&site).arg("--all"));
    site.write(A, page("A", "Still [the setup](/b#setup)."));
    assert_passes(commit_command(&site).arg("--all"));
    site.git(&["rm", B]);
    assert_blocked(&mut commit_command(&site));
}

#[test]
fn the_hook_judges_only_the_files_of_a_partial_commit() {
    let site = with_hook(repository_in("it's here/"));
    let (a, b) = (format!("it's here/{A}"), format!("it's here/{B}"));
    site.write(&a, broken("A"));
    site.write(&b, page("B", "## Setup\n\nMore."));
    site.git(&["add", &a]);
    assert_passes(commit_command(&site).arg(&b));
    assert_blocked(commit_command(&site).arg(&a));
}

#[test]
fn the_hook_goes_where_core_hooks_path_says() {
    let site = repository_in("web/");
    site.git(&["config", "core.hooksPath", "tools/hooks"]);
    assert_eq!(run_in(&site, "web", &["init", "--hook"]).stdout, "Wrote ../tools/hooks/pre-commit.\n");
    assert!(!site.path(".git/hooks/pre-commit").exists());
    site.write(&format!("web/{A}"), broken("A"));
    assert_blocked(commit_command(&site).arg("--all"));
}

#[test]
fn the_hook_lets_commits_through_until_there_are_pages_but_not_the_deletion_of_all() {
    let site = Site::solidbase();
    site.git(&["init"]);
    let site = with_hook(site);
    for (file, text) in [("notes.txt", "One.".to_owned()), ("more.txt", "Two.".to_owned()), (B, page("B", "Text."))] {
        site.write(file, text);
        site.git(&["add", "."]);
        assert_passes(&mut commit_command(&site));
    }
    site.git(&["rm", B]);
    assert!(Run::of(&mut commit_command(&site)).stderr.contains("error: found no Markdown or MDX pages"));
}

#[cfg(unix)]
#[test]
fn the_hook_sets_the_path_once_and_outlives_the_folder_of_its_site() {
    for packages in ["web/node_modules/.bin", "node_modules/.bin"] {
        let site = repository_in("web/").with(".gitignore", "node_modules\n");
        assert_eq!(run_in(&site, "web", &["init", "--hook"]).status, 0);
        assert_eq!(site.read(".git/hooks/pre-commit").matches("PATH=").count(), 1);
        fs::create_dir_all(site.path(packages)).unwrap();
        std::os::unix::fs::symlink(BINARY, site.path(packages).join("docslint")).unwrap();
        site.write(&format!("web/{A}"), broken("A"));
        assert_blocked(commit_command(&site).env("PATH", std::env::var_os("PATH").unwrap()).arg("--all"));
        site.git(&["mv", "web", "docs"]);
        assert_blocked(commit_command(&site).arg("--all"));
    }
}

#[test]
fn init_never_overwrites() {
    for (arguments, file) in [(&["init"][..], ".docslint.toml"), (&["init", "--hook"], ".git/hooks/pre-commit")] {
        let site = repository().with(file, "# ours\n");
        let run = site.run(arguments);
        assert!(run.status == 2 && run.stderr.contains("already exists"), "{}", run.stderr);
        assert_eq!(site.read(file), "# ours\n");
    }
}

#[test]
fn under_husky_init_names_the_file_that_is_not_generated() {
    let site = repository().with(".husky/_/pre-commit", "# generated\n");
    site.git(&["config", "core.hooksPath", ".husky/_"]);
    let run = site.run(&["init", "--hook"]);
    assert!(run.status == 2 && run.stderr.contains("to `.husky/pre-commit`"), "{}", run.stderr);
}

#[test]
fn the_config_from_init_changes_no_finding_even_with_its_comments_enabled() {
    let site = repository();
    let before = site.findings(&[]);
    assert_eq!(site.run(&["init"]).stdout, "Wrote .docslint.toml for 3 pages in 1 site.\n");
    assert_eq!(site.findings(&[]), before);
    let enable = |line| str::strip_prefix(line, "# ").filter(|rest| rest.contains(" = ")).unwrap_or(line);
    let written = site.read(".docslint.toml");
    site.write(".docslint.toml", written.lines().map(enable).collect::<Vec<_>>().join("\n"));
    assert_eq!(site.findings(&[]), before);
}

#[cfg(unix)]
#[test]
fn init_does_not_write_through_a_dangling_link() {
    let site = repository();
    fs::create_dir_all(site.path(".git/hooks")).unwrap();
    std::os::unix::fs::symlink(site.path("elsewhere"), site.path(".git/hooks/pre-commit")).unwrap();
    assert_eq!(site.run(&["init", "--hook"]).status, 2);
    assert!(!site.path("elsewhere").exists());
}

#[cfg(unix)]
#[test]
fn symbolic_links_are_followed_inside_the_index() {
    let site = repository().with("parts/c.mdx", broken("C")).with("parts/more/d.mdx", page("D", "Text."));
    for (target, link) in [("../../parts/c.mdx", "c.mdx"), ("../../parts/more", "more"), ("..", "loop")] {
        std::os::unix::fs::symlink(target, site.path("src/routes").join(link)).unwrap();
    }
    site.write(A, page("A", "See [the first](/c) and [the second](/more/d)."));
    site.git(&["add", "."]);
    site.write("parts/c.mdx", page("C", "Mended on disk only."));
    assert_eq!(site.findings(STAGED), ["broken-link src/routes/c.mdx:5"]);
}
