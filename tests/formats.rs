//! What each output format looks like, and that a page cannot speak through it.

mod common;

use common::{BINARY, Run, Site, page};
use serde_json::Value;

const FORMATS: [&str; 7] = ["pretty", "short", "json", "github", "sarif", "gitlab", "junit"];

/// Markup of every format, a terminal escape, a bell, a C1 control and a change of direction.
const HOSTILE: &str = "::error::x ##[error]y ##vso[task.complete] 100%0A </failure><script>&amp;\"' ]]> {0} [a](1) \
                       | *b* https://example.org www.example.org me@example.org \x1b[2J\x07\u{9b}\u{202e}";

/// An error with a fix, a warning after wide characters, and a finding with a related place.
fn sample() -> Site {
    Site::solidbase()
        .with(".docslint.toml", "")
        .with("src/routes/routing.mdx", page("Routing", "## Set up\n\nText.\n\n## Set up\n\nMore."))
        .with("src/routes/start here.mdx", page("Start", "See [routing](/rooting).\n\nCafé 🎉 is the the best."))
}

fn output(site: &Site, format: &str) -> String {
    let run = site.run(&["--format", format, "--only", "broken-link,repeated-word,duplicate-heading"]);
    assert_eq!((run.status, run.stderr.as_str()), (1, ""));
    run.stdout
}

/// A site with a rule whose message is the content of each code block.
fn echoing(file: &str, blocks: &[&str]) -> Site {
    let rule = "name: echo\nkind: forbid\nscope: code\npattern: '(?s).*\\S'\nmessage: '{match}'\n";
    let body: Vec<String> = blocks.iter().map(|text| format!("```text\n{text}\n```")).collect();
    Site::solidbase()
        .with(".docslint/rules/echo.yml", rule)
        .with(&format!("src/routes/{file}"), page("Page", &body.join("\n\n")))
}

fn hostile_text() -> String {
    format!("{HOSTILE}\n::warning::second line")
}

fn hostile(format: &str) -> String {
    echoing("a.mdx", &[&hostile_text()]).run(&["--format", format, "--only", "echo"]).stdout
}

fn parse(text: &str) -> Value {
    serde_json::from_str(text).unwrap()
}

/// What `--format github` appends to the summary file.
fn job_summary(site: &Site, only: &str) -> String {
    site.write("summary.txt", "earlier\n");
    let mut command = site.command(BINARY);
    Run::of(command.env("GITHUB_STEP_SUMMARY", site.path("summary.txt")).args(["--format", "github", "--only", only]));
    site.read("summary.txt").strip_prefix("earlier\n").unwrap().to_owned()
}

fn fingerprints(site: &Site) -> Vec<Value> {
    let (gitlab, sarif) = (parse(&output(site, "gitlab")), parse(&output(site, "sarif")));
    let found: Vec<Value> = gitlab.as_array().unwrap().iter().map(|entry| entry["fingerprint"].clone()).collect();
    let results = sarif["runs"][0]["results"].as_array().unwrap();
    assert!(results.iter().map(|result| &result["partialFingerprints"]["docslint/v1"]).eq(&found));
    found
}

#[test]
fn snapshots() {
    let site = sample();
    for format in FORMATS.into_iter().filter(|format| *format != "sarif") {
        insta::assert_snapshot!(format, output(&site, format));
    }
    insta::assert_snapshot!("job_summary", job_summary(&site, "broken-link,repeated-word"));
}

#[test]
fn sarif_results_point_at_rules_with_help() {
    let site = sample();
    let mut log = parse(&output(&site, "sarif"));
    let driver = log["runs"][0]["tool"]["driver"].take();
    assert_eq!(driver["semanticVersion"], env!("CARGO_PKG_VERSION"));
    assert!(!driver["rules"].to_string().contains("](../../docs"));
    // The tool's part changes with every rule and release, so it stays out of the snapshot.
    for result in log["runs"][0]["results"].as_array_mut().unwrap() {
        let rule = &driver["rules"][result["ruleIndex"].take().as_u64().unwrap() as usize];
        assert_eq!(rule["id"], result["ruleId"]);
        let explained = site.run(&["explain", rule["id"].as_str().unwrap()]).stdout;
        let help = rule["help"]["markdown"].as_str().unwrap().trim();
        assert!(!help.is_empty() && explained.contains(help.lines().nth(2).unwrap()), "{help}");
    }
    insta::assert_snapshot!("sarif", serde_json::to_string_pretty(&log).unwrap());
}

#[test]
fn a_clean_site_still_gives_a_whole_document() {
    let site = Site::solidbase().with("src/routes/a.mdx", page("A", "Text."));
    let output = |format| site.run(&["--format", format]).stdout;
    assert_eq!(parse(&output("json"))["findings"], parse("[]"));
    assert_eq!(parse(&output("sarif"))["runs"][0]["results"], parse("[]"));
    assert_eq!(output("gitlab"), "[]\n");
    assert!(output("junit").contains(r#"<testsuites name="docslint" tests="1" failures="0""#));
}

#[test]
fn ci_formats_give_paths_from_the_repository() {
    let site = sample();
    site.git(&["init"]);
    for format in FORMATS {
        let run = Run::of(site.command(BINARY).current_dir(site.path("src/routes")).args(["--format", format]));
        let is_for_ci = !matches!(format, "pretty" | "short" | "json");
        assert!(run.stdout.contains("routing.mdx"), "{format}");
        assert_eq!(run.stdout.contains("src/routes/routing.mdx"), is_for_ci, "{format}");
    }
}

#[test]
fn no_format_prints_control_characters() {
    let name = if cfg!(unix) { "a\x1b[2J\n::error::b.mdx" } else { "a.mdx" };
    let site = echoing(name, &[&hostile_text()]);
    let outputs = FORMATS.map(|format| site.run(&["--format", format]).stdout);
    for text in outputs.iter().chain([&job_summary(&site, "echo")]) {
        assert!(text.contains("second line"), "{text}");
        assert!(!text.contains(|c: char| (c.is_control() && c != '\n') || c == '\u{202e}'), "{text:?}");
    }
}

#[test]
fn no_format_holds_commands_for_a_ci_runner() {
    for format in FORMATS {
        let text = hostile(format);
        let commands = text.lines().filter(|line| line.trim_start().starts_with("::")).count();
        assert_eq!(commands, usize::from(format == "github"), "{text}");
        assert!(text.contains("task.complete") && !text.contains("##[") && !text.contains("##vso["), "{text}");
    }
}

#[test]
fn json_formats_give_back_the_text_as_written() {
    assert_eq!(parse(&hostile("json"))["findings"][0]["message"], hostile_text());
    assert_eq!(parse(&hostile("gitlab"))[0]["description"], hostile_text());
}

#[test]
fn sarif_messages_hold_no_links_or_placeholders() {
    let log = parse(&hostile("sarif"));
    let message = log["runs"][0]["results"][0]["message"]["text"].as_str().unwrap();
    assert!(message.contains(r" {{0}} \[a\](1) "), "{message}");
}

/// One error, in the last file, after this many warnings.
fn flooded(warnings: usize) -> Site {
    let rule = "name: flood\nkind: forbid\nscope: prose\npattern: drop\n";
    let site = Site::solidbase().with(".docslint/rules/flood.yml", rule);
    for (number, drops) in vec!["drop"; warnings].chunks(250).enumerate() {
        site.write(&format!("src/routes/p{number}.mdx"), page("Page", &drops.join("\n")));
    }
    site.with("src/routes/z.mdx", page("Z", "See [one](/gone)."))
}

#[test]
fn sarif_holds_what_github_takes_with_errors_first_and_says_so() {
    for (warnings, is_cut) in [(24_999, false), (25_000, true)] {
        let run = flooded(warnings).run(&["--format", "sarif", "--only", "flood,broken-link"]);
        let log = &parse(&run.stdout)["runs"][0];
        assert_eq!(log["results"].as_array().unwrap().len(), 25_000);
        assert_eq!(log["results"][0]["ruleId"], "broken-link");
        let notification = log["invocations"][0]["toolExecutionNotifications"][0]["message"]["text"].to_string();
        assert_eq!([notification, run.stderr].map(|text| text.contains("25000 of 25001 findings")), [is_cut; 2]);
    }
}

#[test]
fn the_job_summary_has_room_for_errors_first() {
    let summary = job_summary(&flooded(300), "flood,broken-link");
    assert!(summary.contains("|---|\n| error | broken-link |"), "{summary}");
}

#[test]
fn junit_escapes_markup() {
    let text = hostile("junit");
    assert!(text.contains("&lt;/failure&gt;&lt;script&gt;&amp;amp;&quot;' ]]&gt;"), "{text}");
    assert_eq!(text.matches("</failure>").count(), 1);
}

#[cfg(unix)]
#[test]
fn annotations_escape_their_separators() {
    let text = echoing("a,line=9::b.mdx", &["50%0A\nmore"]).run(&["--format", "github", "--only", "echo"]).stdout;
    let expected = "::warning file=src/routes/a%2Cline=9%3A%3Ab.mdx,line=6,endLine=7,title=docslint echo\
                    ::src/routes/a,line=9::b.mdx:6:1: 50%250A%0Amore [echo]";
    assert_eq!(text.lines().next(), Some(expected));
}

#[test]
fn the_job_summary_renders_page_text_as_text() {
    let mut options = markdown::Options::gfm();
    options.compile.allow_dangerous_html = true;
    let summary = job_summary(&echoing("a.mdx", &[&hostile_text()]), "echo");
    let html = markdown::to_html_with_options(&summary, &options).unwrap();
    let allowed = ["h2", "p", "code", "wbr", "table", "thead", "tbody", "tr", "th", "td"];
    for tag in html.split('<').skip(1).map(|rest| rest.split('>').next().unwrap().trim_start_matches('/')) {
        assert!(allowed.contains(&tag), "<{tag}> in {html}");
    }
    assert!(html.contains("| *b* https://example.org www.example.org") && html.contains("second line"), "{html}");
}

#[test]
fn the_job_summary_stays_within_what_github_accepts() {
    let long = "*".repeat(1_000);
    let summary = job_summary(&echoing(&format!("{}.mdx", "!".repeat(200)), &[long.as_str(); 250]), "echo");
    assert!(summary.len() < 1 << 20, "{}", summary.len());
    let rows = summary.matches("| warning |").count();
    assert!(summary.ends_with(&format!("The log has the other {}.\n", 250 - rows)));
}

#[test]
fn fingerprints_survive_moved_lines_and_tell_copies_apart() {
    let site = Site::solidbase().with("src/routes/a.mdx", page("A", "See [one](/gone)."));
    let before = fingerprints(&site);
    site.write("src/routes/a.mdx", page("A", "Preface.\n\nNow [one](/gone) and [two](/gone)."));
    site.write("src/routes/b.mdx", page("B", "See [one](/gone)."));
    let after = fingerprints(&site);
    assert_eq!(after[0], before[0]);
    assert!(after[0] != after[1] && after[0] != after[2] && after[1] != after[2], "{after:?}");
}
