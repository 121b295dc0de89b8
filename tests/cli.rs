//! The command line: exit codes, configuration, choosing findings, output and encodings.

mod common;

use std::io::Read;
use std::process::Stdio;

use common::{BINARY, Run, Site, page};

const NONE: [&str; 0] = [];
const ERROR: &str = "broken-link src/routes/a.mdx:5";
const WARNING: &str = "repeated-word src/routes/old/b.mdx:5";

/// A site with one error and one warning.
fn site() -> Site {
    Site::solidbase()
        .with("src/routes/a.mdx", page("A", "See [nothing](/nowhere) and [the old part](/old/b#part)."))
        .with("src/routes/old/b.mdx", page("B", "Open the the door.\n\n## Part"))
        .with("src/routes/clean.mdx", page("Clean", "All is well."))
}

fn configured(config: &str) -> Site {
    site().with(".docslint.toml", config)
}

#[track_caller]
fn assert_refused(run: &Run, parts: &[&str]) {
    assert_eq!((run.status, run.stdout.as_str()), (2, ""), "{parts:?}: {}", run.stderr);
    parts.iter().for_each(|part| assert!(run.stderr.contains(part), "no {part} in:\n{}", run.stderr));
}

#[test]
fn errors_fail_the_check_and_warnings_only_when_denied() {
    let site = site();
    let cases: [(&[&str], i32); 7] = [
        (&[], 1),
        (&["--format", "json"], 1),
        (&["src/routes/clean.mdx", "--deny-warnings"], 0),
        (&["src/routes/old"], 0),
        (&["src/routes/old", "--deny-warnings"], 1),
        (&["src/routes/old", "--diff"], 1),
        (&["src/routes/clean.mdx", "--diff"], 0),
    ];
    for (arguments, status) in cases {
        assert_eq!(site.run(arguments).status, status, "{arguments:?}");
    }
}

#[test]
fn a_job_that_cannot_be_done_exits_with_2() {
    let site = site();
    let cases: [(&[&str], &[&str]); 10] = [
        (&["--fast"], &["--fast"]),
        (&["--format", "xml"], &["xml", "sarif"]),
        (&["missing.mdx"], &["no file or folder at `missing.mdx`"]),
        (&["src/routes/*.mdx"], &["paths are literal"]),
        (&["rotes"], &["did you mean `routes`?"]),
        (&["--only", "broken-lnk"], &["`broken-lnk`", "did you mean `broken-link`?"]),
        (&["explain", "broken-lnk"], &["did you mean `broken-link`?"]),
        (&["--unsafe-fixes"], &["add `--fix`"]),
        (&["--config", "missing.toml"], &["missing.toml"]),
        (&["completions", "tcsh"], &["tcsh", "zsh"]),
    ];
    for (arguments, parts) in cases {
        assert_refused(&site.run(arguments), parts);
    }
    assert_refused(&Site::empty().run(&[]), &["no Markdown or MDX pages"]);
    assert_refused(&Site::empty().run(&["routes"]), &["no Markdown or MDX pages"]);
}

#[test]
fn a_fault_in_the_config_is_shown_at_its_place() {
    let cases = [
        ("exclude = [\"a\"]\n[site\n", "2:6", "]"),
        ("exlude = []", "1:1", "did you mean `exclude`?"),
        ("exclude = \"drafts\"", "1:11", "drafts"),
        ("exclude = [\"a[\"]", "1:13", "a["),
        ("[site]\nframwork = \"plain\"", "2:1", "did you mean `framework`?"),
        ("[site]\nframework = \"starlite\"", "2:13", "`starlight`"),
        ("[site]\ncontent = [\"pages\"]", "2:13", "no folder at `pages`"),
        ("[site]\nredirects = [\"moved.ts\"]", "2:15", "no file at `moved.ts`"),
        ("[site]\nurl = \"example.org\"", "2:8", "not a full URL"),
        ("[site]\ngenerated = [\"api/**\"]", "2:15", "does not start with `/`"),
        ("[syntax]\nmaths = true", "2:1", "did you mean `math`?"),
        ("[rules]\nbroken-links = \"off\"", "2:1", "did you mean `broken-link`?"),
        ("[rules]\nbroken-link = \"warn\"", "2:16", "`warning`"),
        ("[rules]\nbroken-link = false", "2:15", "`off`"),
        ("[rules]\nbroken-link = { allow = [] }", "2:17", "`allow`"),
        ("[rules]\nmisspelling = { alow = [] }", "2:17", "did you mean `allow`?"),
        ("[rules]\nduplicate-text = { similarity = 2 }", "2:33", "from 0.5 to 1"),
        ("[rules]\nnav-order = { by = \"size\" }", "2:20", "`title`"),
        ("[[overrides]]\nrules = {}", "1:1", "`files`"),
        ("[[overrides]]\nfiles = [\"a\"]\nrules = { mispelling = \"off\" }", "3:11", "did you mean `misspelling`?"),
    ];
    for (config, place, advice) in cases {
        assert_refused(&configured(config).run(&[]), &[&format!(".docslint.toml:{place}]"), advice]);
    }
}

#[test]
fn severities_and_overrides_apply_in_order() {
    let old = |level: &str| format!("[[overrides]]\nfiles = [\"src/routes/old/**\"]\nrules.repeated-word = {level}\n");
    let cases = [
        (String::new(), (1, 1)),
        ("[rules]\nbroken-link = \"warning\"".to_owned(), (0, 2)),
        ("[rules]\nrepeated-word = { severity = \"error\" }".to_owned(), (2, 0)),
        ("[rules]\nrepeated-word = { allow = [\"the\"] }".to_owned(), (1, 0)),
        (old("\"off\""), (1, 0)),
        (old("\"off\"").replace("old", "new"), (1, 1)),
        (old("\"off\"") + &old("\"error\""), (2, 0)),
        (format!("[rules]\nrepeated-word = \"off\"\n{}", old("\"error\"")), (2, 0)),
        // An override keeps what it does not set: here the options, then the severity.
        (format!("[rules]\nrepeated-word = {{ allow = [\"the\"] }}\n{}", old("\"error\"")), (1, 0)),
        (format!("[rules]\nrepeated-word = \"error\"\n{}", old("{ allow = [\"a\"] }")), (2, 0)),
    ];
    for (config, (errors, warnings)) in cases {
        let summary = &configured(&config).json(&[])["summary"];
        assert_eq!((&summary["errors"], &summary["warnings"]), (&errors.into(), &warnings.into()), "{config}");
    }
}

#[test]
fn a_named_config_replaces_the_nearest_one() {
    let site = configured("[rules]\nbroken-link = \"off\"").with("other.toml", "[rules]\nrepeated-word = \"off\"");
    assert_eq!(site.findings(&[]), [WARNING]);
    assert_eq!(site.findings(&["--config", "other.toml"]), [ERROR]);
}

#[test]
fn an_excluded_page_is_linked_to_but_never_reported_or_fixed() {
    for pattern in ["src/routes/old/**", "src/routes/old", "**/b.mdx"] {
        let site = configured(&format!("exclude = [\"{pattern}\"]"));
        assert_eq!(site.findings(&[]), [ERROR], "{pattern}");
        assert_eq!(site.findings(&["src/routes/old/b.mdx"]), NONE, "{pattern}");
        let before = site.files();
        site.run(&["--fix", "--unsafe-fixes"]);
        assert_eq!(site.files(), before, "{pattern}");
    }
}

#[test]
fn paths_choose_findings_from_the_whole_site() {
    let site = site().with("src/routes/[id].mdx", page("Clean", ""));
    let twin = "duplicate-metadata src/routes/clean.mdx:2";
    assert_eq!(site.findings(&["src/routes/a.mdx"]), [ERROR]);
    assert_eq!(site.findings(&["./src/routes/old/"]), [WARNING]);
    assert_eq!(site.findings(&["src/routes/old", "src/routes/a.mdx", "src/routes/old/b.mdx"]), [ERROR, WARNING]);
    assert_eq!(site.findings(&[site.path("src/routes/a.mdx").to_str().unwrap()]), [ERROR]);
    // The brackets are no pattern, and the finding is kept for its related place.
    assert_eq!(site.findings(&["src/routes/[id].mdx"]), [twin]);
}

#[test]
fn paths_are_shown_from_the_working_folder() {
    let site = site();
    let run = Run::of(site.command(BINARY).current_dir(site.path("src/routes/old")).args(["--format", "short"]));
    let places: Vec<&str> = run.stdout.lines().take(2).map(|line| line.split(": ").next().unwrap()).collect();
    assert_eq!(places, ["../a.mdx:5:15", "b.mdx:5:6"]);
}

#[test]
fn naming_a_file_that_is_no_page_says_so() {
    let run = site().with("README.md", "Open the the door.\n").run(&["README.md"]);
    assert_eq!(run.status, 0);
    assert!(run.stderr.contains("`README.md` is not a page of the site"), "{}", run.stderr);
}

#[test]
fn comments_suppress_the_rules_and_lines_that_they_name() {
    // `!` is a line with a repeated word. A page's body starts on line 5.
    let cases: [(&str, &[&str], u64); 11] = [
        ("{/* docslint-disable-next-line repeated-word */}\n!\n!", &["repeated-word 7"], 1),
        ("{/* docslint-disable-next-line repeated-word */}\n\n!", &[], 1),
        ("{/* docslint-disable-next-line repeated-word -- a quotation */}\n!", &[], 1),
        ("{/* docslint-disable-next-line repeated-word, broken-link */}\n! [A](/nowhere)", &[], 2),
        ("{/* docslint-disable-next-line */}\n! [A](/nowhere)", &[], 2),
        (
            "!\n\n{/* docslint-disable repeated-word */}\n!\n!\n\n{/* docslint-enable */}\n!",
            &["repeated-word 5", "repeated-word 12"],
            2,
        ),
        ("!\n\n{/* docslint-disable-file repeated-word */}\n! [A](/nowhere)", &["broken-link 8"], 2),
        ("{/* docslint-disable-next-line broken-link */}\n!", &["unused-suppression 5", "repeated-word 6"], 0),
        ("{/* docslint-disable-next-line repeated-words */}\n!", &["unused-suppression 5", "repeated-word 6"], 0),
        ("{/* docslint-ignore repeated-word */}\n!", &["unused-suppression 5", "repeated-word 6"], 0),
        ("`{/* docslint-disable-file repeated-word */}`\n!", &["repeated-word 6"], 0),
    ];
    for (body, expected, suppressed) in cases {
        let mdx = body.replace('!', "Open the the door.");
        let markdown = mdx.replace("{/*", "<!--").replace("*/}", "-->");
        for (file, body) in [("a.mdx", mdx), ("a.md", markdown)] {
            let site = Site::empty().with(file, page("A", &body));
            let found: Vec<String> =
                site.findings(&[]).iter().map(|found| found.replace(&format!("{file}:"), "")).collect();
            assert_eq!(found, expected, "{body}");
            assert_eq!(site.json(&[])["summary"]["suppressed"], suppressed, "{body}");
        }
    }
}

#[test]
fn only_runs_the_named_rules_even_if_they_are_opt_in() {
    let site =
        site().with("src/routes/c.mdx", page("C", "{/* docslint-disable misspelling */}\n\nOne thing. Then another."));
    assert_eq!(site.findings(&["--only", "repeated-word"]), [WARNING]);
    assert_eq!(site.findings(&["--only", "repeated-word,broken-link"]), [ERROR, WARNING]);
    assert_eq!(site.findings(&["--only", "repeated-word", "--only", "broken-link"]), [ERROR, WARNING]);
    assert_eq!(site.findings(&["--only", "sentence-per-line"]), ["sentence-per-line src/routes/c.mdx:7"]);
    // The comment's rule did not run, so nothing is known about its use.
    assert_eq!(site.findings(&["--only", "unused-suppression"]), NONE);
}

#[test]
fn quiet_prints_only_what_fails_the_check() {
    let site = site();
    let lines = |more: &[&str]| site.run(&[&["--quiet", "--format", "short"], more].concat()).stdout.lines().count();
    assert_eq!((lines(&[]), lines(&["--deny-warnings"])), (1, 2));
    let run = site.run(&["--quiet", "src/routes/old"]);
    assert_eq!((run.status, run.stdout + &run.stderr), (0, String::new()));
}

#[test]
fn a_built_in_rule_is_explained_anywhere() {
    for site in [Site::empty(), configured("not TOML")] {
        let run = site.run(&["explain", "broken-link"]);
        assert!(
            run.stdout.starts_with("# broken-link\n") && run.stdout.ends_with("Default: error.\n"),
            "{}",
            run.stderr
        );
    }
}

#[test]
fn routes_lists_each_url_with_its_file() {
    let expected = "/a\tsrc/routes/a.mdx\n/clean\tsrc/routes/clean.mdx\n/old/b\tsrc/routes/old/b.mdx\n";
    let run = site().run(&["routes"]);
    assert_eq!((run.status, run.stdout.as_str()), (0, expected));
}

#[test]
fn init_changes_no_finding_and_overwrites_nothing() {
    let site = site();
    assert_eq!(site.run(&["init"]).status, 0);
    assert!(site.read(".docslint.toml").contains("framework = \"solidbase\""));
    assert_eq!(site.findings(&[]), [ERROR, WARNING]);

    site.write(".docslint.toml", "# Mine.\n");
    assert_refused(&site.run(&["init"]), &["already exists"]);
    assert_eq!(site.read(".docslint.toml"), "# Mine.\n");
}

#[test]
fn completions_name_the_flags_and_commands() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        let script = Site::empty().run(&["completions", shell]).stdout;
        assert!(script.contains("deny-warnings") && script.contains("explain"), "{shell}");
    }
}

#[test]
fn a_pipe_gets_colour_only_when_asked() {
    let (site, broken) = (site(), configured("not TOML"));
    // The flag is the more specific wish, so it wins over `NO_COLOR`.
    let cases =
        [("auto", "", false), ("auto", "1", false), ("never", "", false), ("always", "", true), ("always", "1", true)];
    for (when, no_color, expected) in cases {
        let run = |site: &Site| Run::of(site.command(BINARY).args(["--color", when]).env("NO_COLOR", no_color));
        let has_color = [run(&site).stdout, run(&broken).stderr].map(|text| text.contains('\x1b'));
        assert_eq!(has_color, [expected; 2], "--color {when}, NO_COLOR={no_color}");
    }
    assert!(!site.run(&["--color", "always", "--format", "json"]).stdout.contains('\x1b'));
}

/// `script`, from util-linux, gives the program a terminal.
#[cfg(target_os = "linux")]
#[test]
fn a_terminal_gets_colour_unless_no_color_is_set() {
    let site = site();
    for (no_color, expected) in [("", true), ("1", false)] {
        let mut command = site.command("script");
        command.args(["-qc", "\"$DOCSLINT\"", "/dev/null"]);
        let run = Run::of(command.envs([("DOCSLINT", BINARY), ("TERM", "xterm"), ("NO_COLOR", no_color)]));
        assert!(run.stdout.contains("/nowhere"), "{}{}", run.stdout, run.stderr);
        assert_eq!(run.stdout.contains('\x1b'), expected, "NO_COLOR={no_color}");
    }
}

#[test]
fn a_reader_that_leaves_early_changes_nothing() {
    // More output than a pipe holds, so that a write is sure to fail.
    let site = site().with("src/routes/long.mdx", page("Long", &"Open the the door.\n\n```text\n```\n\n".repeat(1500)));
    for format in ["pretty", "short", "json"] {
        let mut command = site.command(BINARY);
        let mut child =
            command.args(["--format", format]).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0; 16]).unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), &*String::from_utf8_lossy(&output.stderr)), (Some(1), ""), "{format}");
    }
}

#[test]
fn encodings_and_line_endings_change_no_finding() {
    type Encode = fn(&str) -> Vec<u8>;
    fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
        format!("\u{FEFF}{text}").encode_utf16().flat_map(bytes).collect()
    }
    let encodings: [(&str, Encode, bool); 6] = [
        ("byte-order mark", |text| format!("\u{FEFF}{text}").into(), true),
        ("CRLF", |text| text.replace('\n', "\r\n").into(), true),
        ("byte-order mark and CRLF", |text| format!("\u{FEFF}{text}").replace('\n', "\r\n").into(), true),
        ("UTF-16LE and CRLF", |text| utf16(&text.replace('\n', "\r\n"), u16::to_le_bytes), false),
        ("UTF-16BE", |text| utf16(text, u16::to_be_bytes), false),
        ("Windows-1252", |text| encoding_rs::WINDOWS_1252.encode(text).0.into(), false),
    ];
    let files = [
        (
            "src/routes/a.mdx",
            "---\ntitle: Café\norder: é\n---\n\n## Entrée\n\n“Order” at the the [café](/nowhere), or [an entrée](#entrée).\n",
        ),
        ("src/routes/data.json", "{\n  \"title\": \"Café\", \"pages\": [\"a.mdx\", \"gone.mdx\"]\n}\n"),
        (".docslint.toml", "# Café rules.\n[rules]\nrepeated-word = \"error\"\n"),
    ];
    let saved_as =
        |encode: Encode| files.iter().fold(Site::solidbase(), |site, (path, text)| site.with(path, encode(text)));
    let faults = ["--quiet", "--format", "short"];
    let expected = saved_as(|text| text.into()).run(&faults).stdout;
    assert_eq!(expected.lines().count(), 4, "{expected}");

    for (name, encode, is_utf8) in encodings {
        let site = saved_as(encode);
        assert_eq!(site.run(&faults).stdout, expected, "{name}");
        assert_eq!(site.findings(&["--only", "non-utf8-file"]).is_empty(), is_utf8, "{name}");
        site.write(".docslint.toml", encode("# Café rules.\nexlude = []\n"));
        assert_refused(&site.run(&[]), &[".docslint.toml:2:1]"]);
    }
}
