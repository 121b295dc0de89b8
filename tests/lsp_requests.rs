//! Code actions, completion, going to a target, and renames.

mod common;
mod lsp_client;

use common::{Site, page};
use lsp_client::{Editor, edited};
use serde_json::{Value, json};

const A: &str = "src/routes/a.mdx";
const GUIDE: &str = "src/routes/guides/routing.mdx";
const NONE: [&str; 0] = [];

fn site_with(body: &str) -> Site {
    Site::solidbase().with(A, page("A", body)).with(GUIDE, page("Routing", "## Nested routes\n\n## Layouts"))
}

/// The page after the action whose title holds `words`, for a finding on the line that holds `marker`.
fn after_action(site: &Site, path: &str, marker: &str, words: &str) -> Option<String> {
    let (mut editor, text) = (Editor::start(site), site.read(path));
    editor.open(path);
    let actions = editor.ask("codeAction", path, text.lines().position(|line| line.contains(marker)).unwrap(), 0);
    assert_ne!(editor.findings(), NONE);
    let action = actions.as_array().unwrap().iter().find(|action| action["title"].as_str().unwrap().contains(words))?;
    let text = edited(&text, action["edit"]["changes"][editor.uri(path)].as_array().unwrap());
    editor.change(path, &text);
    assert_eq!(editor.findings(), NONE, "{text}");
    Some(text)
}

#[test]
fn a_fix_is_a_code_action() {
    let site = site_with("😀 [Routes](/guides/rooting#layouts)");
    let fixed = after_action(&site, A, "rooting", "Fix broken-link");
    assert_eq!(fixed, Some(page("A", "😀 [Routes](/guides/routing#layouts)")));
}

#[test]
fn a_client_without_literals_gets_commands_and_no_related_places() {
    let site = site_with("[Routes](/guides/Routing)\n\n## Sails\n\nText.\n\n## Sails\n\nText.");
    let has_related =
        |editor: &Editor| editor.diagnostics[A].iter().any(|found| found["relatedInformation"].is_array());
    let mut modern = Editor::start(&site);
    modern.open(A);
    modern.findings();
    assert!(has_related(&modern));
    let mut editor = Editor::start_with(&site, json!({"capabilities": {}}));
    editor.open(A);
    let command = editor.ask("codeAction", A, 4, 12)[0].take();
    assert!(!has_related(&editor));
    assert_eq!(editor.capabilities["executeCommandProvider"]["commands"][0], command["command"]);
    editor.request("workspace/executeCommand", command);
    assert_eq!(editor.others[0]["method"], "workspace/applyEdit");
    editor.apply(&editor.others[0]["params"]["edit"]);
    assert!(site.read(A).contains("(/guides/routing)"));
}

#[test]
fn only_a_safe_fix_is_preferred_and_edits_name_their_version() {
    let site = site_with("Text.");
    let versioned = json!({"capabilities": {"textDocument": lsp_client::modern(), "workspace": {"workspaceEdit": {"documentChanges": true}}}});
    let mut editor = Editor::start_with(&site, versioned);
    editor.open(A);
    for (url, is_safe) in [("/guides/Routing", true), ("/guides/rooting", false)] {
        let version = editor.change(A, &page("A", &format!("[Routes]({url})")));
        let fix = editor.ask("codeAction", A, 4, 12)[0].take();
        assert_eq!(fix["isPreferred"], is_safe);
        assert_eq!(fix["edit"]["documentChanges"][0]["textDocument"]["version"], version);
    }
}

#[test]
fn a_line_is_suppressed_without_changing_how_the_page_reads() {
    let cases = [
        ("LINK", "COMMENT\nLINK"),
        ("> LINK", "> COMMENT\n> LINK"),
        ("- One\n\n  LINK", "- One\n\n  COMMENT\n  LINK"),
        ("One\nLINK", "OneCOMMENT\nLINK"),
        ("1. One\n2. LINK", "1. OneCOMMENT\n2. LINK"),
    ];
    let link = "[Routes](/nowhere)";
    for (path, comment) in [
        (A, "{/* docslint-disable-next-line broken-link */}"),
        ("src/routes/b.md", "<!-- docslint-disable-next-line broken-link -->"),
    ] {
        let fill = |body: &str| page("B", &body.replace("LINK", link).replace("COMMENT", comment));
        for (before, after) in cases {
            let site = site_with("Text.").with(path, fill(before));
            assert_eq!(after_action(&site, path, link, "this line"), Some(fill(after)), "{path}");
        }
    }
}

#[test]
fn no_comment_goes_into_frontmatter_a_table_a_tag_or_a_fence() {
    let cases = [
        (page("A\norder: first", "Text."), "order"),
        (page("A", "| Page |\n| - |\n| [Routes](/nowhere) |"), "nowhere"),
        (page("A", "<a\n  href=\"/nowhere\"\n/>"), "nowhere"),
        (page("A", "```js\n// app.js\nrun();\n```"), "app.js"),
    ];
    for (text, marker) in cases {
        let site = site_with("").with(A, &text).with(".docslint.toml", "[rules]\nfence-title-comment = \"warning\"");
        assert_eq!(after_action(&site, A, marker, "this line"), None, "{text}");
        let whole = after_action(&site, A, marker, "this file").unwrap();
        assert!(whole.contains("---\n\n{/* docslint-disable-file "), "{whole}");
    }
}

#[test]
fn a_suppression_keeps_the_line_endings_and_stays_clear_of_imports() {
    let site = site_with("").with(A, page("A", "import X from './x';").replace('\n', "\r\n"));
    let expected = page("A", "{/* docslint-disable-next-line broken-import */}\n\nimport X from './x';");
    let text = after_action(&site, A, "import", "this line").unwrap();
    // Whether an import may follow a comment directly is for the parser to say.
    assert_eq!(text.replace("}\r\nimport", "}\r\n\r\nimport"), expected.replace('\n', "\r\n"));
}

/// The last line of the page after each completion at the `|` in it.
fn completions(site: &Site, path: &str, line: &str) -> Vec<String> {
    let mut editor = Editor::start(site);
    editor.open(path);
    assert_eq!(editor.findings(), NONE);
    let text = site.read(path) + "\n" + &line.replace('|', "");
    editor.change(path, &text);
    let column = line.split('|').next().unwrap().encode_utf16().count();
    let list = editor.ask("completion", path, text.lines().count() - 1, column);
    let complete = |item: &Value| edited(&text, &[item["textEdit"].clone()]).lines().last().unwrap().to_owned();
    list["items"].as_array().into_iter().flatten().map(complete).collect()
}

#[test]
fn completes_urls_in_whole_and_half_typed_links() {
    let site = site_with("## Own").with("public/img/logo.png", "");
    assert_eq!(completions(&site, A, "é [x](|"), ["é [x](/a", "é [x](/guides/routing"]);
    assert_eq!(completions(&site, A, "[x](/guides/r|oo#layouts)"), ["[x](/guides/routing#layouts)"]);
    assert_eq!(completions(&site, A, "[x](/guides/|, then"), ["[x](/guides/routing, then"]);
    assert_eq!(completions(&site, A, "[x]: /guides/|"), ["[x]: /guides/routing"]);
    assert_eq!(completions(&site, A, "<Card href=\"/guides/|"), ["<Card href=\"/guides/routing"]);
    assert_eq!(completions(&site, A, "![x](/img/|)"), ["![x](/img/logo.png)"]);
    for line in ["Plain /guides/|", "[x](/a) /|", "[x](https://example.org/|"] {
        assert_eq!(completions(&site, A, line), NONE);
    }
}

#[test]
fn completes_urls_in_the_style_of_the_site() {
    assert_eq!(completions(&site_with("[Home](/a/)"), A, "[x](/guides/|"), ["[x](/guides/routing/"]);
    let plain = Site::empty().with(".docslint.toml", "").with("docs/a.md", "# A\n").with("my notes.md", "# Notes\n");
    assert_eq!(completions(&plain, "docs/a.md", "[x](../|)"), ["[x](../my%20notes.md)"]);
}

#[test]
fn completes_anchors_even_while_the_page_does_not_parse() {
    let site = site_with("## Own");
    let expected = ["[x](/guides/routing#nested-routes)", "[x](/guides/routing#layouts)"];
    assert_eq!(completions(&site, A, "[x](/guides/routing#l|a)"), expected);
    assert_eq!(completions(&site, A, "[x](#|"), ["[x](#own"]);
    assert_eq!(completions(&site, A, "<a href=\"#|"), ["<a href=\"#own"]);
}

#[test]
fn goes_to_the_target_of_a_link_an_import_or_an_entry() {
    let body = "import X from './x.css';\n\n[Layouts](/guides/routing#layouts) and [routes](/old), [none](/none)";
    let list = "src/routes/guides/data.json";
    let site = site_with(body)
        .with("src/routes/x.css", "")
        .with("public/_redirects", "/old /guides/routing\n")
        .with(list, r#"{"pages": ["routing.mdx"]}"#);
    let mut editor = Editor::start(&site);
    editor.open(A);
    editor.open(list);
    let mut target = |path, line, column| {
        let location = editor.ask("definition", path, line, column);
        Some(format!("{}:{}", editor.path_of(location["uri"].as_str()?), location["range"]["start"]["line"]))
    };
    assert_eq!(target(A, 6, 15), Some(format!("{GUIDE}:6")));
    assert_eq!(target(A, 6, 2), Some(format!("{GUIDE}:6")));
    assert_eq!(target(A, 6, 50), Some(format!("{GUIDE}:0")));
    assert_eq!(target(A, 4, 18), Some("src/routes/x.css:0".to_owned()));
    assert_eq!(target(list, 0, 14), Some(format!("{GUIDE}:0")));
    assert_eq!((target(A, 6, 36), target(A, 6, 65)), (None, None));
}

fn will_rename(editor: &mut Editor, moves: &[(&str, &str)]) -> Value {
    let files: Vec<Value> =
        moves.iter().map(|(from, to)| json!({"oldUri": editor.uri(from), "newUri": editor.uri(to)})).collect();
    editor.request("workspace/willRenameFiles", json!({"files": files}))["result"].take()
}

#[test]
fn renames_get_the_edits_that_mv_would_make() {
    let site = || {
        site_with("😀 [Layouts](/guides/routing#layouts)")
            .with(GUIDE, page("Routing", "## Layouts\n\n[Back](../a)"))
            .with("src/routes/guides/data.json", r#"{"pages": ["routing.mdx"]}"#)
            .with("public/_redirects", "/old /guides/routing\n")
    };
    let (page_move, folder_move) = ((GUIDE, "src/routes/guides/routes.mdx"), ("src/routes/guides", "src/routes/how"));
    for moves in [&[page_move][..], &[folder_move], &[page_move, (A, "src/routes/z.mdx")]] {
        let (in_editor, on_command_line) = (site(), site());
        let mut editor = Editor::start(&in_editor);
        let edit = will_rename(&mut editor, moves);
        editor.apply(&edit);
        for (from, to) in moves {
            std::fs::rename(in_editor.path(from), in_editor.path(to)).unwrap();
            assert_eq!(on_command_line.run(&["mv", from, to]).status, 0);
        }
        assert_eq!(in_editor.files(), on_command_line.files());
        assert_eq!(in_editor.faults(), NONE);
    }
}

#[test]
fn a_rename_edits_the_unsaved_text_and_says_when_it_cannot_help() {
    let site = site_with("Text.");
    let mut editor = Editor::start(&site);
    let unsaved = page("A", "New.\n\n[Routes](/guides/routing)");
    editor.open_with(A, &unsaved);
    let edit = will_rename(&mut editor, &[(GUIDE, "src/routes/routes.mdx")]);
    let edits = edit["changes"][editor.uri(A)].as_array().unwrap();
    assert_eq!(edited(&unsaved, edits), page("A", "New.\n\n[Routes](/routes)"));
    assert_eq!(will_rename(&mut editor, &[(GUIDE, A)]), Value::Null);
    assert!(editor.messages()[0].contains("already exists"), "{:?}", editor.messages());
}

fn actions_of_kind(editor: &mut Editor, path: &str, kind: &str) -> Vec<Value> {
    let top = json!({"line": 0, "character": 0});
    let params = json!({
        "textDocument": {"uri": editor.uri(path)},
        "range": {"start": top, "end": top},
        "context": {"diagnostics": [], "only": [kind]},
    });
    editor.request("textDocument/codeAction", params)["result"].as_array().unwrap().clone()
}

#[test]
fn fixing_all_applies_the_safe_fixes_to_the_unsaved_text_of_one_file() {
    let other = page("B", "[Routes](/guides/Routing)");
    let site = site_with("Text.").with("src/routes/b.mdx", &other);
    let mut editor = Editor::start(&site);
    editor.open(A);
    for (mark, newline) in [("", "\n"), ("\u{feff}", "\r\n")] {
        let text_with = |url: &str| {
            let body = format!("😀 [One]({url}) [Two]({url}#layouts)\n\n[Guess](/guides/rooting)\n\n[Last]({url})");
            format!("{mark}{}", page("A", &body).trim_end().replace('\n', newline))
        };
        let text = text_with("/guides/Routing");
        editor.change(A, &text);
        for kind in ["source", "source.fixAll", "source.fixAll.docslint"] {
            let [action] = &actions_of_kind(&mut editor, A, kind)[..] else { panic!("not one action for {kind}") };
            assert_eq!(action["kind"], "source.fixAll.docslint");
            assert_eq!(action["edit"]["changes"].as_object().unwrap().len(), 1);
            let edits = action["edit"]["changes"][editor.uri(A)].as_array().unwrap();
            assert_eq!(edits.len(), 2, "lines without a fix are left alone");
            assert_eq!(edited(&text, edits), text_with("/guides/routing"));
        }
        for kind in ["source.fix", "source.fixAll.eslint", "quickfix"] {
            assert_eq!(actions_of_kind(&mut editor, A, kind).len(), 0, "{kind}");
        }
        editor.change(A, &text_with("/guides/routing"));
        assert_eq!(actions_of_kind(&mut editor, A, "source.fixAll").len(), 0);
    }
    assert_eq!((site.read(A), site.read("src/routes/b.mdx")), (page("A", "Text."), other));
}

fn with_links_to_a_heading() -> Site {
    let links = "[one](/b#wind)\n\n[two](/b#wind-1)\n\n[three](/b)";
    Site::solidbase().with(A, page("A", links)).with("src/routes/b.mdx", page("B", "## Wind\n\nText.\n\n## Wind"))
}

#[test]
fn references_are_those_of_the_heading_or_else_of_the_page() {
    let site = with_links_to_a_heading();
    let mut editor = Editor::start(&site);
    editor.open("src/routes/b.mdx");
    let mut lines = |line| {
        let found = editor.ask("references", "src/routes/b.mdx", line, 4);
        found.as_array().unwrap().iter().map(|place| place["range"]["start"]["line"].clone()).collect::<Vec<_>>()
    };
    assert_eq!(lines(4), [4]);
    assert_eq!(lines(6), [4, 6, 8]);
}

#[test]
fn renaming_a_heading_takes_its_links_along_and_those_that_it_renumbers() {
    let site = with_links_to_a_heading();
    let mut editor = Editor::start(&site);
    editor.open("src/routes/b.mdx");
    assert!(editor.ask("prepareRename", "src/routes/b.mdx", 6, 1).is_null());
    let document = json!({"uri": editor.uri("src/routes/b.mdx")});
    let params = json!({"textDocument": document, "position": {"line": 4, "character": 4}, "newName": "Light air"});
    let edit = editor.request("textDocument/rename", params);
    editor.apply(&edit["result"]);
    assert_eq!(site.read(A), page("A", "[one](/b#light-air)\n\n[two](/b#wind)\n\n[three](/b)"));
    assert!(site.read("src/routes/b.mdx").contains("## Light air\n\nText.\n\n## Wind"));
}
