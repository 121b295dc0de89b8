//! `--fix` and `--diff`: what is written, what is left alone, and what is said about it.

mod common;

use std::fs;

use common::{Run, Site, page};

const A: &str = "src/routes/a.mdx";
const B: &str = "src/routes/b.mdx";

fn faulty(title: &str) -> String {
    page(title, "Read the the guide.")
}

fn mended(title: &str) -> String {
    page(title, "Read the guide.")
}

fn with_swap(site: Site, name: &str, from: &str, to: &str) -> Site {
    let rule = format!("name: {name}\nkind: substitute\nfix: safe\nswap:\n  '{from}': '{to}'\n");
    site.with(&format!(".docslint/rules/{name}.yml"), rule)
}

/// One safe fix in `a`, and one unsafe fix in `b`.
fn mixed() -> Site {
    Site::solidbase()
        .with(A, faulty("A"))
        .with(B, page("B", "See [routing](/rooting)."))
        .with("src/routes/routing.mdx", page("Routing", "Text."))
}

#[track_caller]
fn assert_says(text: &str, expected: &str) {
    assert!(text.contains(expected), "no {expected:?} in:\n{text}");
}

#[test]
fn unsafe_fixes_are_withheld_until_asked_for() {
    let site = mixed();
    assert_says(&site.run(&[]).stdout, "`--fix` mends 1, and 1 more with `--unsafe-fixes`.");
    let run = site.run(&["--fix"]);
    assert_eq!((run.status, site.read(A), site.read(B)), (1, mended("A"), page("B", "See [routing](/rooting).")));
    assert_says(&run.stdout, "Fixed 1 finding in 1 file: 1 repeated-word.");
    assert_says(&run.stdout, "1 error, 0 warnings left.");
    assert_says(&run.stdout, "Withheld 1 unsafe fix;");
    assert_eq!(site.json(&["--fix", "--unsafe-fixes"])["summary"]["fixed"], 1);
    assert_eq!(site.read(B), page("B", "See [routing](/routing)."));
    let run = site.run(&["--fix"]);
    assert_eq!((run.status, run.stdout.lines().next()), (0, Some("Nothing to fix.")));
}

#[test]
fn unsafe_fixes_alone_is_refused() {
    let run = mixed().run(&["--unsafe-fixes"]);
    assert_eq!(run.status, 2);
    assert_says(&run.stderr, "add `--fix`");
}

#[test]
fn the_encoding_mark_and_line_ends_survive() {
    let encodings: [fn(&str) -> Vec<u8>; 4] = [
        |text| format!("\u{FEFF}{text}").into(),
        |text| text.chars().map(|c| c as u8).collect(),
        |text| format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ];
    let text = "---\r\ntitle: 'Café' # kept\r\n---\n\r\nRead the the menu.\t\n\nNo final line end";
    for encode in encodings {
        let site = Site::solidbase().with(A, encode(text));
        site.run(&["--fix"]);
        assert_eq!(site.files()[A], encode(&text.replace("the the", "the")));
    }
}

#[test]
fn a_fix_that_the_encoding_cannot_hold_is_left_out() {
    let bytes = b"---\ntitle: Caf\xE9\n---\n\nAn arrow.\n";
    let site = with_swap(Site::solidbase().with(A, bytes), "arrows", "arrow", "→");
    assert_says(&site.run(&["--fix"]).stderr, "its encoding cannot hold the fixed text");
    assert_eq!(site.files()[A], bytes);
}

#[test]
fn a_navigation_file_keeps_its_layout() {
    let list = |entries: &str| format!("{{\r\n\t\"title\":  \"Docs\",\r\n\t\"pages\": [\r\n\t\t{entries}\r\n\t]\r\n}}");
    let site = Site::solidbase().with(A, mended("A")).with(B, mended("B"));
    site.write("src/routes/data.json", list("\"a.mdx\",\r\n\t\t\"a.mdx\""));
    assert_eq!(site.run(&["--fix"]).status, 0);
    assert_eq!(site.read("src/routes/data.json"), list("\"a.mdx\",\r\n\t\t\"b.mdx\""));
}

#[test]
fn only_chosen_paths_and_rules_are_fixed_and_never_an_excluded_page() {
    let site = Site::solidbase().with(A, faulty("A")).with(B, faulty("B"));
    site.run(&["--fix", "--only", "broken-link"]);
    assert_eq!(site.read(A), faulty("A"));
    site.run(&["--fix", A]);
    assert_eq!((site.read(A), site.read(B)), (mended("A"), faulty("B")));
    site.write(".docslint.toml", format!("exclude = [\"{B}\"]"));
    site.run(&["--fix", A, B]);
    assert_eq!(site.read(B), faulty("B"));
}

#[test]
fn since_fixes_only_what_is_new() {
    let site = Site::solidbase().with(A, faulty("A"));
    site.git(&["init"]);
    site.git(&["add", "."]);
    site.git(&["commit", "--message", "Start"]);
    site.write(A, page("A", "Open a a page.\n\nRead the the guide."));
    assert_eq!(site.run(&["--fix", "--since", "HEAD"]).status, 0);
    assert_eq!(site.read(A), page("A", "Open a page.\n\nRead the the guide."));
}

#[test]
fn a_read_only_file_is_left_alone_and_still_reported() {
    let site = Site::solidbase().with(A, faulty("A")).with(B, faulty("B"));
    let mut permissions = fs::metadata(site.path(A)).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(site.path(A), permissions).unwrap();
    let run = site.run(&["--fix", "--deny-warnings"]);
    assert_says(&run.stderr, "left out a fix in `src/routes/a.mdx`: it is read-only");
    assert_eq!((run.status, site.read(A), site.read(B)), (1, faulty("A"), mended("B")));
}

#[test]
fn one_fix_uncovers_the_next() {
    let site = Site::solidbase().with(A, page("A", "<!-- note -->\n\nRead the the guide.<br>"));
    assert_eq!(site.run(&["--fix", "--deny-warnings"]).status, 0);
    assert_eq!(site.read(A), page("A", "{/* note */}\n\nRead the guide.<br />"));
}

#[test]
fn a_fix_that_breaks_a_page_is_dropped_and_named_and_the_others_are_kept() {
    let site = Site::solidbase().with(A, page("A", "Read the the guide.\n\nOpen a widget.\n\nOpen an an app."));
    let site = with_swap(site, "open-tag", "widget", "<Widget>");
    let run = site.run(&["--fix"]);
    assert_says(&run.stderr, "left out a fix in `src/routes/a.mdx`: a fix of `open-tag` would break it");
    assert_eq!(site.read(A), page("A", "Read the guide.\n\nOpen a widget.\n\nOpen an app."));
    assert_eq!(site.findings(&[]), [format!("open-tag {A}:7")]);
}

#[test]
fn a_breaking_fix_is_found_among_more_fixes_than_there_are_passes() {
    let text = |line: &str| page("A", &format!("{}Open a widget.", line.repeat(150)));
    let site = with_swap(Site::solidbase().with(A, text("Read the the guide.\n\n")), "open-tag", "widget", "<Widget>");
    assert_says(&site.run(&["--fix"]).stderr, "a fix of `open-tag` would break it");
    assert_eq!(site.read(A), text("Read the guide.\n\n"));
}

#[test]
fn a_fix_is_checked_even_if_the_syntax_rules_are_off() {
    let site = with_swap(Site::solidbase().with(A, page("A", "Open a widget.")), "open-tag", "widget", "<Widget>");
    assert_says(&site.run(&["--fix", "--only", "open-tag"]).stderr, "would break it");
    assert_eq!(site.read(A), page("A", "Open a widget."));
}

#[test]
fn a_fix_that_breaks_the_frontmatter_is_dropped() {
    let rule = "name: at-sign\nkind: substitute\nscope: frontmatter.title\nfix: safe\nswap:\n  Start: '@Start'\n";
    let site = Site::solidbase().with(A, faulty("Start")).with(".docslint/rules/at-sign.yml", rule);
    assert_says(&site.run(&["--fix"]).stderr, "a fix of `at-sign` would break it");
    assert_eq!(site.read(A), mended("Start"));
}

#[test]
fn rules_that_undo_each_other_are_named_and_change_nothing() {
    let site = Site::solidbase().with(A, page("A", "Pick a colour.")).with(B, faulty("B"));
    let site = with_swap(with_swap(site, "american", "colour", "color"), "british", "color", "colour");
    let run = site.run(&["--fix"]);
    assert_says(&run.stderr, "`src/routes/a.mdx`: the fixes of `american`, `british` never settle");
    assert_says(&run.stdout, "Fixed 1 finding in 1 file: 1 repeated-word.");
    assert_eq!((site.read(A), site.read(B)), (page("A", "Pick a colour."), mended("B")));
}

#[test]
fn rules_that_feed_each_other_come_to_an_end() {
    for longer in ["pong x", "pong, pong"] {
        let site = Site::solidbase().with(A, page("A", "Say ping.")).with(B, faulty("B"));
        let site = with_swap(with_swap(site, "longer", "ping", longer), "back", "pong", "ping");
        assert_says(&site.run(&["--fix"]).stderr, "the fixes of `back`, `longer` never settle");
        assert_eq!((site.read(A), site.read(B)), (page("A", "Say ping."), mended("B")));
    }
}

#[test]
fn diff_writes_nothing_and_git_can_apply_it() {
    let marked = |text: &str| format!("\u{FEFF}---\r\ntitle: {text}\r\n---\r\n\r\nNo final line end");
    let sites = [mixed(), mixed()].map(|site| site.with("src/routes/c d.mdx", marked("Step: one")));
    let [previewed, fixed] = &sites;
    let before = previewed.files();
    let run = previewed.run(&["--diff", "--unsafe-fixes"]);
    assert_eq!((run.status, previewed.files()), (1, before));
    assert_says(&run.stderr, "Would fix 3 findings in 3 files");

    let patch = Site::empty().with("patch", run.stdout);
    previewed.git(&["apply", patch.path("patch").to_str().unwrap()]);
    fixed.run(&["--fix", "--unsafe-fixes"]);
    assert_eq!(previewed.files(), fixed.files());
    let Run { status, stdout, .. } = fixed.run(&["--diff"]);
    assert_eq!((status, stdout.as_str()), (0, ""));
}

#[test]
fn diff_prints_no_control_characters() {
    let diff = Site::solidbase().with(A, page("A", "Read the the \x1b[2J guide.")).run(&["--diff"]).stdout;
    assert_says(&diff, "+Read the ␛[2J guide.");
}

#[cfg(unix)]
mod unix {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};

    use super::*;

    #[test]
    fn the_mode_survives_and_nothing_else_is_written() {
        let site = Site::solidbase().with(A, faulty("A")).with(B, mended("B"));
        fs::set_permissions(site.path(A), fs::Permissions::from_mode(0o751)).unwrap();
        let metadata = |path| fs::metadata(site.path(path)).unwrap();
        let (mut expected, untouched) = (site.files(), metadata(B).ino());
        site.run(&["--fix"]);
        expected.insert(A.to_owned(), mended("A").into());
        assert_eq!((site.files(), metadata(A).mode() & 0o777, metadata(B).ino()), (expected, 0o751, untouched));
    }

    #[test]
    fn links_out_of_the_site_are_left_alone() {
        let outside = Site::empty().with("a.mdx", faulty("A")).with("folder/c.mdx", faulty("C"));
        let (site, before) = (Site::solidbase().with(B, faulty("B")), outside.files());
        symlink(outside.path("a.mdx"), site.path(A)).unwrap();
        symlink(outside.path("folder"), site.path("src/routes/folder")).unwrap();
        let run = site.run(&["--fix"]);
        for name in ["a.mdx", "folder/c.mdx"] {
            assert_says(&run.stderr, &format!("`src/routes/{name}`: it is a link to a file outside the site"));
        }
        assert_eq!((outside.files(), site.read(B)), (before, mended("B")));
    }

    #[test]
    fn a_link_within_the_site_stays_a_link() {
        let site = Site::solidbase().with("parts/a.mdx", faulty("A")).with(B, mended("B"));
        symlink("../../parts/a.mdx", site.path(A)).unwrap();
        site.run(&["--fix"]);
        assert!(site.path(A).is_symlink());
        assert_eq!(site.read("parts/a.mdx"), mended("A"));
    }

    #[test]
    fn a_page_with_two_names_is_fixed_once_and_without_complaint() {
        let site = Site::solidbase().with(A, faulty("A"));
        symlink("a.mdx", site.path(B)).unwrap();
        let run = site.run(&["--fix"]);
        assert_eq!((site.read(A), run.stderr.as_str()), (mended("A"), ""));
    }
}
