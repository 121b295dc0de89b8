//! docslint and git agree on which files there are, in every kind of checkout.

mod common;

use std::fs;

use common::{BINARY, Run, Site, page};

const A: &str = "src/routes/a.mdx";
const B: &str = "src/routes/b.mdx";
const SHARED: &str = "src/routes/shared";
const NONE: [&str; 0] = [];
const PLAIN: &[&str] = &[];
const SINCE: &[&str] = &["--since", "main"];
const STAGED: &[&str] = &["--staged"];
const LOCAL_SUBMODULES: [&str; 2] = ["-c", "protocol.file.allow=always"];

/// Commits all that is there, ignored files too.
fn commit(site: &Site) {
    site.git(&["add", "--all", "--force"]);
    site.git(&["commit", "--message", "Change"]);
}

/// On a branch that started from `main`.
fn committed(site: Site) -> Site {
    site.git(&["init", "--initial-branch", "main"]);
    commit(&site);
    site.git(&["checkout", "-b", "topic"]);
    site
}

fn with_a(body: &str) -> Site {
    Site::solidbase().with(A, page("A", body))
}

fn broken(title: &str) -> String {
    page(title, "See [the void](/nowhere).")
}

fn url(site: &Site) -> String {
    format!("file://{}", site.root().display())
}

fn clone_of(site: &Site, options: &[&str]) -> Site {
    site.git(&["config", "uploadpack.allowFilter", "true"]);
    let clone = Site::empty();
    clone.git(&[&LOCAL_SUBMODULES[..], &["clone"], options, &[&url(site), "."]].concat());
    clone.git(&["branch", "main", "origin/main"]);
    clone
}

/// Also returns the git commands that ran, those started by git included.
fn traced(site: &Site, arguments: &[&str]) -> (Run, Vec<String>) {
    let log = Site::empty().with("trace", "");
    let run = Run::of(site.command(BINARY).env("GIT_TRACE", log.path("trace")).args(arguments));
    let command = |line: &str| Some(line.split_once("built-in: git ")?.1.split(' ').next()?.to_owned());
    (run, log.read("trace").lines().filter_map(command).collect())
}

fn fetches(commands: &[String]) -> usize {
    commands.iter().filter(|command| *command == "fetch").count()
}

#[track_caller]
fn assert_stops(run: &Run, words: &str) {
    let complaint = run.stderr.split_whitespace().filter(|word| *word != "│").collect::<Vec<_>>().join(" ");
    assert!(run.status == 2 && complaint.contains(words) && run.stdout.is_empty(), "{}{}", run.stdout, run.stderr);
}

#[test]
fn a_tracked_page_is_checked_though_a_rule_covers_it() {
    let site = with_a("Text.").with(".gitignore", "b.mdx\ndrafts/\n").with(B, broken("B"));
    let site = committed(site.with("src/routes/drafts/deep/kept.mdx", broken("Kept")));
    site.write("src/routes/drafts/deep/loose.mdx", broken("Loose"));
    assert_eq!(
        site.findings(PLAIN),
        [format!("broken-link {B}:5"), "broken-link src/routes/drafts/deep/kept.mdx:5".into()]
    );
    site.git(&["add", "--force", "."]);
    for gate in [STAGED, SINCE] {
        assert_eq!(site.findings(gate), ["broken-link src/routes/drafts/deep/loose.mdx:5"]);
    }
}

#[test]
fn deleting_a_tracked_file_breaks_links_though_a_rule_covers_it() {
    let site = with_a("![A kite](/kite.png) ![A chart](/built.png)").with(".gitignore", "*.png\n");
    site.write("scripts/chart.js", "writeFileSync('public/built.png', draw());");
    let (site, missing) = (committed(site.with("public/kite.png", "x")), [format!("missing-asset {A}:5")]);
    fs::remove_file(site.path("public/kite.png")).unwrap();
    assert_eq!(site.findings(PLAIN), missing);
    site.git(&["add", "--all"]);
    assert_eq!(site.findings(STAGED), missing);
    commit(&site);
    assert_eq!(site.findings(SINCE), missing);
}

#[test]
fn a_file_that_a_change_hands_over_to_the_build_is_not_missing() {
    let site = committed(with_a("![A chart](/chart.png)").with("public/chart.png", "x"));
    site.git(&["rm", "public/chart.png"]);
    site.write(".gitignore", "chart.png\n");
    site.git(&["add", "--all"]);
    assert_eq!(site.verdicts(STAGED), [format!("warning missing-asset {A}:5")]);
    site.write("scripts/chart.js", "writeFileSync('public/chart.png', draw());");
    site.git(&["add", "--all"]);
    assert_eq!((site.findings(STAGED), site.findings(SINCE)), (vec![], vec![]));
}

#[test]
fn info_exclude_counts_below_gitignore_and_in_a_linked_worktree() {
    let (site, linked) = (committed(with_a("Text.").with(".gitignore", "!own-kept.mdx\n")), Site::empty());
    site.write(".git/info/exclude", "own-*.mdx\n");
    site.git(&["worktree", "add", "--detach", linked.root().to_str().unwrap()]);
    for checkout in [&site, &linked] {
        checkout.write("src/routes/own-notes.mdx", broken("Notes"));
        checkout.write("src/routes/own-kept.mdx", broken("Kept"));
        for arguments in [PLAIN, SINCE] {
            assert_eq!(checkout.findings(arguments), ["broken-link src/routes/own-kept.mdx:5"]);
        }
    }
}

#[test]
fn braces_in_an_ignore_rule_are_literal() {
    let site = committed(with_a("Text.").with(".gitignore", "{b,c}.mdx\nopen{.mdx\n\\{d\\}.mdx\n[{]e.mdx\n"));
    for name in ["b", "{b,c}", "open{", "{d}", "{e"] {
        site.write(&format!("src/routes/{name}.mdx"), broken(name));
    }
    assert_eq!(Run::of(site.command("git").args(["status", "--porcelain"])).stdout, format!("?? {B}\n"));
    assert_eq!(site.findings(PLAIN), [format!("broken-link {B}:5")]);
}

#[test]
fn a_plain_run_starts_git_only_when_a_rule_covers_something() {
    let site = committed(with_a("Text.").with(".gitignore", "*.log\nnode_modules\n"));
    site.write("src/routes/node_modules/x.md", "");
    assert_eq!(traced(&site, PLAIN).1, NONE);
    site.write("src/routes/one.log", "");
    site.write("src/routes/two.log", "");
    assert_eq!(traced(&site, PLAIN).1, ["ls-files"]);
}

#[test]
fn a_plain_run_works_where_git_is_missing_or_refuses() {
    let site = committed(with_a("See [the void](/nowhere).").with(".gitignore", "b.mdx\n"));
    site.git(&["sparse-checkout", "set", "src"]);
    site.write(B, broken("B"));
    for (name, value) in [("PATH", ""), ("GIT_TEST_ASSUME_DIFFERENT_OWNER", "1")] {
        let run = Run::of(site.command(BINARY).env(name, value).args(["--format", "short", "--quiet"]));
        assert_eq!((run.status, run.stdout.lines().count(), run.stderr.as_str()), (1, 1, ""));
    }
}

#[test]
fn dubious_ownership_gets_the_advice_of_git() {
    let site = committed(with_a("Text."));
    for arguments in [STAGED, SINCE, &["init", "--hook"]] {
        let run = Run::of(site.command(BINARY).env("GIT_TEST_ASSUME_DIFFERENT_OWNER", "1").args(arguments));
        assert_stops(&run, "run `git config --global --add safe.directory ");
    }
}

/// The site, in which `a` links into a submodule, and the submodule's origin.
fn with_submodule() -> (Site, Site) {
    let inner = committed(Site::empty().with("b.mdx", page("B", "## Setup")).with("old.mdx", broken("Old")));
    let site = with_a("See [the setup](/shared/b#setup).\n\nAnd [the past](/vanished).");
    site.git(&["init", "--initial-branch", "main"]);
    site.git(&[&LOCAL_SUBMODULES[..], &["submodule", "add", &url(&inner), SHARED]].concat());
    (committed(site), inner)
}

fn rename_heading_in_submodule(site: &Site) {
    site.write(&format!("{SHARED}/b.mdx"), page("B", "## Installation"));
    site.git(&["-C", SHARED, "commit", "--all", "--message", "Rename"]);
}

#[test]
fn a_submodule_bump_is_a_change_once_it_is_staged() {
    let ((site, _inner), expected) = (with_submodule(), [format!("broken-anchor {A}:5")]);
    rename_heading_in_submodule(&site);
    assert_eq!((site.findings(STAGED), site.findings(SINCE)), (vec![], expected.to_vec()));
    site.git(&["add", "--all"]);
    assert_eq!(site.findings(STAGED), expected);
    // As git starts a hook in a linked worktree.
    let mut as_hook = site.command(BINARY);
    as_hook.env("GIT_DIR", site.path(".git")).env("GIT_INDEX_FILE", site.path(".git/index")).args(STAGED);
    assert!(Run::of(&mut as_hook).stdout.contains("1 new error"));
}

#[test]
fn a_shallow_submodule_is_told_how_to_get_its_earlier_commit() {
    let (site, inner) = with_submodule();
    inner.write("b.mdx", page("B", "## Installation"));
    commit(&inner);
    inner.git(&["branch", "--delete", "main"]);
    site.git(&["-C", SHARED, "pull", "origin", "topic"]);
    commit(&site);
    let clone = clone_of(&site, &["--recurse-submodules", "--shallow-submodules"]);
    let run = clone.run(SINCE);
    assert_stops(&run, "the submodule `src/routes/shared` lacks the commit");
    let commit = run.stderr.split(|c: char| !c.is_ascii_hexdigit()).find(|word| word.len() == 40).unwrap();
    clone.git(&["-C", SHARED, "fetch", "origin", commit]);
    assert_eq!(clone.findings(SINCE), [format!("broken-anchor {A}:5")]);
}

#[test]
fn an_absent_submodule_is_unchecked_and_named() {
    let (site, _inner) = with_submodule();
    let clone = clone_of(&site, &[]);
    assert_eq!(clone.findings(PLAIN), [format!("broken-link {A}:7")]);
    for arguments in [PLAIN, STAGED, SINCE] {
        let summary = &clone.json(arguments)["summary"];
        assert_eq!((&summary["links_unchecked"], &summary["left_out"][0]["path"]), (&1.into(), &SHARED.into()));
    }
    clone.git(&["rm", SHARED]);
    assert_eq!(clone.findings(STAGED), [format!("broken-link {A}:5")]);
}

/// All but `a` lies outside the folder `src/routes/kept`.
fn spread_out() -> Site {
    let site = with_a("![A kite](/img/kite.png) [One](/more/p1#setup) [Lost](/more/p1#lost)");
    let site = site.with("public/img/kite.png", "x").with("src/routes/kept/index.mdx", page("Kept", "Text."));
    for number in 1..=9 {
        site.write(&format!("src/routes/more/p{number}.mdx"), page(&format!("P{number}"), "## Setup"));
    }
    committed(site.with("src/routes/more/slip.mdx", page("Slip", "Open the the box.")))
}

#[test]
fn a_sparse_checkout_lacks_nothing() {
    for index in ["--no-sparse-index", "--sparse-index"] {
        let site = spread_out();
        let whole = site.json(PLAIN);
        site.git(&["sparse-checkout", "set", index, "src/routes/kept"]);
        assert!(!site.path("public").exists());
        assert_eq!(site.json(PLAIN), whole);
        assert_eq!((site.findings(STAGED), site.findings(SINCE)), (vec![], vec![]));
        fs::remove_file(site.path("src/routes/kept/index.mdx")).unwrap();
        site.write(B, page("B", "See [the kept page](/kept)."));
        assert_eq!(site.findings(SINCE), [format!("broken-link {B}:5")]);
    }
}

#[test]
fn nothing_outside_a_sparse_checkout_is_fixed_or_moved() {
    let site = spread_out();
    site.git(&["sparse-checkout", "set", "--no-cone", "/*", "!slip.mdx"]);
    let before = site.files();
    assert!(site.run(&["--fix"]).stderr.contains("slip.mdx`: it is outside the sparse checkout"));
    assert_stops(&site.run(&["mv", "src/routes/more", "src/routes/other"]), "sparse checkout does not hold all of it");
    assert_eq!(site.files(), before);
}

/// A change to many pages, each with an old fault, and a clone that lacks their earlier text.
fn partial_clone() -> (Site, Site) {
    let site = with_a("Text.");
    let write_pages = |more: &str| {
        for number in 0..12 {
            site.write(&format!("src/routes/p{number}.mdx"), broken(&format!("P{number}")) + more);
        }
    };
    write_pages("");
    site.git(&["init", "--initial-branch", "main"]);
    commit(&site);
    site.git(&["checkout", "-b", "topic"]);
    write_pages("\nMore.\n");
    site.write(A, broken("A"));
    commit(&site);
    (clone_of(&site, &["--filter=blob:none"]), site)
}

#[test]
fn a_partial_clone_fetches_once() {
    let (clone, origin) = partial_clone();
    let (run, commands) = traced(&clone, SINCE);
    assert!(run.stdout.contains("1 new error, 0 new warnings (12 from before)"), "{}{}", run.stdout, run.stderr);
    assert_eq!(fetches(&commands), 1);
    drop(origin);
    let (again, commands) = traced(&clone, SINCE);
    assert_eq!((again.stdout, fetches(&commands)), (run.stdout, 0));
}

#[test]
fn a_failed_fetch_gives_no_verdict() {
    let (clone, origin) = partial_clone();
    assert_stops(
        &Run::of(clone.command(BINARY).env("GIT_NO_LAZY_FETCH", "1").args(SINCE)),
        "`GIT_NO_LAZY_FETCH` is set",
    );
    drop(origin);
    let (run, commands) = traced(&clone, SINCE);
    assert_stops(&run, "which this partial clone lacks");
    assert_eq!(fetches(&commands), 1);
}

#[test]
fn a_sparse_partial_clone_fetches_its_pages_together_or_stops() {
    let origin = spread_out();
    let [online, offline] = [(); 2].map(|()| {
        let clone = clone_of(&origin, &["--filter=blob:none", "--sparse"]);
        clone.git(&["sparse-checkout", "set", "src/routes/kept"]);
        clone
    });
    let (run, commands) = traced(&online, PLAIN);
    assert_eq!((run.stdout, fetches(&commands)), (origin.run(PLAIN).stdout, 1));
    drop(origin);
    assert_stops(&offline.run(PLAIN), "which this partial clone lacks");
}

#[test]
fn a_deleted_intent_to_add_file_is_gone_and_a_staged_empty_one_is_not() {
    let site = committed(with_a("Text."));
    site.write(A, page("A", "![A kite](/kite.png)\n\n![A blank](/blank.png)"));
    site.write("public/kite.png", "x");
    site.write("public/blank.png", "");
    site.git(&["add", A, "public/blank.png"]);
    site.git(&["add", "--intent-to-add", "public/kite.png"]);
    fs::remove_dir_all(site.path("public")).unwrap();
    assert_eq!(site.findings(STAGED), [format!("missing-asset {A}:5")]);
}

#[test]
fn a_conflict_in_another_file_stops_only_staged() {
    let site = committed(with_a("See [the past](/vanished).").with("main.c", "one\n"));
    for (branch, text) in [("main", "two\n"), ("topic", "three\n")] {
        site.git(&["checkout", branch]);
        site.write("main.c", text);
        commit(&site);
    }
    let merge = ["-c", "user.name=docs", "-c", "user.email=docs@example.org", "merge", "main"];
    assert_eq!(Run::of(site.command("git").args(merge)).status, 1);
    site.write(B, broken("B"));
    assert_eq!(site.findings(SINCE), [format!("broken-link {B}:5")]);
    assert_stops(&site.run(STAGED), "`main.c` has a merge conflict");
}

#[test]
fn a_path_that_matches_nothing_does_not_pass() {
    let site = committed(with_a("Text.").with(B, page("B", "Text.")));
    site.write(A, broken("A"));
    site.git(&["add", A]);
    site.git(&["rm", B]);
    assert_stops(&site.run(&["--staged", "src/Routes/A.mdx"]), "write it as `src/routes/a.mdx`");
    assert_stops(&site.run(&["--staged", "src/routs"]), "there is no file or folder at `src/routs`");
    assert_stops(&site.run(&["SRC"]), "there is no file or folder at `SRC`");
    assert_eq!((site.run(&["--staged", A]).status, site.run(&["--staged", B]).status), (1, 0));
}

#[test]
fn a_worktree_or_a_clone_inside_the_checkout_is_no_part_of_it() {
    let at_root = Site::empty().with("a.md", "[a](lost.md)");
    let in_folder =
        Site::empty().with("site/docusaurus.config.js", "export default {};").with("site/docs/a.md", "[a](/lost)");
    for site in [at_root, in_folder] {
        let site = committed(site);
        let alone = site.findings(PLAIN);
        site.git(&["worktree", "add", "trees/next"]);
        site.git(&["clone", ".", "copy"]);
        assert_eq!((site.findings(PLAIN), alone.len()), (alone.clone(), 1));
    }
}
