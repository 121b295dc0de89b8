//! The language server's life cycle and diagnostics.

mod common;
mod lsp_client;

use common::{Site, page};
use lsp_client::Editor;
use serde_json::{Value, json};

const A: &str = "src/routes/a.mdx";
const B: &str = "src/routes/b.mdx";
const NONE: [&str; 0] = [];

fn two_pages() -> Site {
    Site::solidbase().with(A, page("A", "## Setup")).with(B, page("B", "See [the setup](/a#setup)."))
}

#[test]
fn follows_the_life_cycle() {
    let site = two_pages();
    let mut editor = Editor::launch(&site);
    assert_eq!(editor.request("shutdown", Value::Null)["error"]["code"], -32002);
    assert_eq!(editor.request("initialize", json!({}))["result"]["serverInfo"]["name"], "docslint");
    assert_eq!(editor.request("initialize", json!({}))["error"]["code"], -32600);
    assert_eq!(editor.request("shutdown", Value::Null).get("result"), Some(&Value::Null));
    assert_eq!(editor.request("textDocument/definition", json!({}))["error"]["code"], -32600);
    editor.notify("exit", Value::Null);
    assert_eq!(editor.exit_status(), Some(0));

    let mut editor = Editor::start(&site);
    editor.notify("exit", Value::Null);
    assert_eq!(editor.exit_status(), Some(1));
    let mut editor = Editor::launch(&site);
    editor.notify("exit", Value::Null);
    assert_eq!(editor.exit_status(), Some(1));
    assert_eq!(Editor::start(&site).exit_status(), Some(0), "the end of the input ends the server");
}

#[test]
fn reports_on_the_buffer_and_goes_back_to_the_disk_on_close() {
    let site = two_pages();
    let mut editor = Editor::start(&site);
    editor.open(B);
    editor.open_with(A, &page("A", "## Setup\n\nSee [the page](/bb)."));
    assert_eq!(editor.findings(), ["broken-link src/routes/a.mdx:7"]);
    let diagnostic = &editor.diagnostics[A][0];
    assert_eq!((&diagnostic["severity"], &diagnostic["source"]), (&json!(1), &json!("docslint")));
    assert!(diagnostic["message"].as_str().unwrap().starts_with("no page at `/bb`"), "{diagnostic}");
    editor.tell("textDocument/didClose", A);
    assert_eq!(editor.findings(), NONE);
    assert_eq!(site.read(A), page("A", "## Setup"));
}

#[test]
fn an_edit_breaks_and_mends_links_in_pages_that_are_not_open() {
    let site = two_pages();
    let mut editor = Editor::start(&site);
    editor.open(A);
    assert_eq!(editor.findings(), NONE);
    editor.change(A, &page("A", "## Install"));
    assert_eq!(editor.findings(), ["broken-anchor src/routes/b.mdx:5"]);
    editor.change(A, &page("A", "## Setup"));
    assert_eq!(editor.findings(), NONE);
}

#[test]
fn an_edit_to_a_partial_or_a_slug_reaches_other_pages() {
    let site = Site::empty()
        .with("docusaurus.config.js", "export default { presets: [['classic', {}]] };")
        .with("docs/_part.mdx", "## Setup\n")
        .with("docs/a.mdx", page("A", "import Part from './_part.mdx';\n\n<Part />"))
        .with("docs/b.mdx", page("B", "See [the setup](/docs/a#setup)."));
    let mut editor = Editor::start(&site);
    editor.open("docs/_part.mdx");
    editor.open("docs/a.mdx");
    assert_eq!(editor.findings(), NONE);
    editor.change("docs/_part.mdx", "## Install\n");
    assert_eq!(editor.findings(), ["broken-anchor docs/b.mdx:5"]);
    editor.change("docs/a.mdx", &page("A\nslug: /elsewhere", "Text."));
    assert_eq!(editor.findings(), ["broken-link docs/b.mdx:5"]);
}

#[test]
fn a_page_that_was_never_saved_counts_while_it_is_open() {
    let site = two_pages().with(B, page("B", "See [the new page](/new/page)."));
    let mut editor = Editor::start(&site);
    editor.open(B);
    assert_eq!(editor.findings(), ["broken-link src/routes/b.mdx:5"]);
    editor.open_with("src/routes/new/page.mdx", &page("New", "Text."));
    assert_eq!(editor.findings(), NONE);
    editor.tell("textDocument/didClose", "src/routes/new/page.mdx");
    assert_eq!(editor.findings(), ["broken-link src/routes/b.mdx:5"]);
}

#[test]
fn a_burst_of_edits_ends_with_the_findings_of_a_full_run() {
    let site = two_pages();
    let mut editor = Editor::start(&site);
    editor.open(A);
    let text = page("A", "import X from './x';\n\n## Set {1}\n\n<X a=\"b\">é [the the](/c)</X>\n\n```js\nx\n```");
    for (end, _) in text.char_indices() {
        editor.change(A, &text[..end]);
        // Some edits queue up, and others are checked one by one.
        if end % 3 == 0 {
            editor.ask("completion", A, text[..end].matches('\n').count(), 99);
        }
    }
    let shown = editor.findings();
    site.write(A, text.trim_end());
    assert!(shown.len() > 1);
    assert_eq!(shown, site.findings(&[]));
    assert_eq!(editor.messages(), NONE);
}

#[test]
fn a_repeated_passage_is_found_in_a_pause_and_kept_while_typing() {
    let passage = (0..40).map(|number| format!("word{number}")).collect::<Vec<_>>().join(" ");
    let site = Site::solidbase().with(A, page("A", &passage)).with(B, page("B", "Text."));
    let mut editor = Editor::start(&site);
    editor.open(B);
    assert_eq!(editor.findings(), NONE);
    editor.change(B, &page("B", &passage));
    editor.wait_for(&["duplicate-text src/routes/b.mdx:5"]);
    assert_eq!(editor.diagnostics[B][0]["relatedInformation"][0]["location"]["uri"], editor.uri(A));
    editor.change(B, &page("B", &format!("## Above\n\n{passage}")));
    assert_eq!(editor.findings(), ["duplicate-text src/routes/b.mdx:7"]);
    for heading in ["Above", "Over"] {
        editor
            .change(B, &page("B", &format!("## {heading}\n\n{{/* docslint-disable duplicate-text */}}\n\n{passage}")));
        assert_eq!(editor.findings(), NONE);
    }
}

#[test]
fn columns_follow_the_negotiated_encoding_with_or_without_a_byte_order_mark() {
    let site = Site::empty().with(".docslint.toml", "").with("a.md", "\u{feff}Text.\r\n").with("page.md", "# P\n");
    for (offered, chosen, column, mark) in
        [(json!(null), "utf-16", 8, 1), (json!(["utf-8"]), "utf-8", 11, 3), (json!(["odd", "utf-32"]), "utf-32", 7, 1)]
    {
        let params = json!({"capabilities": {"general": {"positionEncodings": offered}}});
        let mut editor = Editor::start_with(&site, params);
        assert_eq!(editor.capabilities["positionEncoding"], chosen);
        editor.open("a.md");
        for (start, shift) in [("", 0), ("\u{feff}", mark)] {
            editor.change("a.md", &format!("{start}é😀 [a](b.md)\r\né😀 [a](c.md)\r\né😀 [a](page.md)(x)\r\n"));
            assert_eq!(editor.findings().len(), 2);
            let starts: Vec<&Value> = editor.diagnostics["a.md"].iter().map(|found| &found["range"]["start"]).collect();
            assert_eq!(starts[0], &json!({"line": 0, "character": column + shift}), "{chosen}");
            assert_eq!(starts[1], &json!({"line": 1, "character": column}), "{chosen}");
            assert_eq!(editor.ask("definition", "a.md", 2, column + 7)["uri"], editor.uri("page.md"));
            assert_eq!(editor.ask("definition", "a.md", 2, column + 8), Value::Null);
        }
    }
}

#[test]
fn a_change_to_a_range_is_applied_to_the_buffer() {
    let site = two_pages();
    let mut editor = Editor::start(&site);
    editor.open(A);
    let range = json!({"start": {"line": 4, "character": 3}, "end": {"line": 4, "character": 6}});
    let document = json!({"uri": editor.uri(A), "version": 1});
    let changes = json!([{"range": range, "text": "Warm"}]);
    editor.notify("textDocument/didChange", json!({"textDocument": document, "contentChanges": changes}));
    assert_eq!(editor.findings(), ["broken-anchor src/routes/b.mdx:5"]);
}

#[test]
fn changes_on_disk_are_noticed_without_being_told() {
    let site = two_pages();
    let mut editor = Editor::start(&site);
    editor.open(B);
    assert_eq!(editor.findings(), NONE);
    site.write(A, page("A", "## Another heading"));
    editor.wait_for(&["broken-anchor src/routes/b.mdx:5"]);
    std::fs::remove_file(site.path(A)).unwrap();
    editor.wait_for(&["broken-link src/routes/b.mdx:5"]);
    site.write(".docslint.toml", "[rules]\nbroken-link = \"off\"\n");
    editor.wait_for(&[]);
    assert_eq!(editor.findings(), NONE);
}

#[test]
fn a_save_or_a_watched_file_brings_changes_in_at_once() {
    let site = two_pages();
    let watching = json!({"capabilities": {"workspace": {"didChangeWatchedFiles": {"dynamicRegistration": true}}}});
    let mut editor = Editor::start_with(&site, watching);
    editor.open(B);
    assert_eq!(editor.findings(), NONE);
    assert_eq!(editor.others[0]["method"], "client/registerCapability");
    site.write(A, page("A", "## Start"));
    editor.notify("workspace/didChangeWatchedFiles", json!({"changes": [{"uri": editor.uri(A), "type": 2}]}));
    assert_eq!(editor.findings(), ["broken-anchor src/routes/b.mdx:5"]);
    site.write(A, page("A", "## Setup\n\nText."));
    editor.tell("textDocument/didSave", B);
    assert_eq!(editor.findings(), NONE);
}

#[test]
fn a_bad_configuration_is_shown_until_it_is_mended() {
    let site = two_pages().with(".docslint.toml", "[rules]\nbroken-lnk = \"off\"\n");
    let mut editor = Editor::start(&site);
    editor.open_with(A, &page("A", "## Install"));
    assert_eq!(editor.findings(), ["config .docslint.toml:2"]);
    editor.change(A, &page("A", "## Installing"));
    assert_eq!(editor.ask("completion", A, 4, 0), Value::Null);
    assert!(matches!(editor.messages()[..], [message] if message.contains("broken-lnk")), "{:?}", editor.messages());
    site.write(".docslint.toml", "[rules]\nbroken-anchor = \"warning\"\n");
    editor.wait_for(&["broken-anchor src/routes/b.mdx:5"]);
    assert_eq!(editor.diagnostics[B][0]["severity"], 2);
}

#[test]
fn unsaved_configuration_and_navigation_count() {
    let list = "src/routes/data.json";
    let site = two_pages().with(".docslint.toml", "").with(list, r#"{"pages": ["a.mdx", "b.mdx"]}"#);
    let mut editor = Editor::start(&site);
    editor.open(list);
    editor.open(".docslint.toml");
    assert_eq!(editor.findings(), NONE);
    editor.change(list, r#"{"pages": ["a.mdx", "b.mdx", "c.mdx"]}"#);
    assert_eq!(editor.findings(), ["nav-missing-page src/routes/data.json:1"]);
    editor.change(".docslint.toml", "[rules]\nnav-missing-page = \"off\"\n");
    assert_eq!(editor.findings(), NONE);
}

#[test]
fn malformed_messages_are_refused_one_by_one() {
    let site = two_pages();
    let mut editor = Editor::start(&site);
    editor.send_body("{not json");
    editor.send_body("[1]");
    editor.send_raw(b"no header\r\n\r\nContent-Length: many\r\n\r\n\xff\xfe\r\n");
    editor.notify("textDocument/didOpen", json!({"textDocument": 1}));
    editor.change(A, "never opened");
    assert_eq!(editor.request("textDocument/completion", json!([]))["error"]["code"], -32602);
    let codes: Vec<&Value> = editor.others.iter().map(|message| &message["error"]["code"]).collect();
    assert_eq!(codes, [-32700, -32600]);
    editor.open_with(A, "\0");
    assert_eq!(editor.findings(), ["unreadable-file src/routes/a.mdx:1"]);
    for method in ["completion", "definition"] {
        assert_eq!(editor.ask(method, A, u32::MAX as usize, u32::MAX as usize), Value::Null);
    }
    assert_eq!(editor.ask("codeAction", A, 0, 0), json!([]));
}

#[test]
fn files_outside_any_site_are_ignored() {
    let broken = page("Broken", "See [the page](./nowhere.md).");
    let site = Site::empty()
        .with("stray/notes.md", &broken)
        .with("repo/.git/HEAD", "")
        .with("repo/README.md", &broken)
        .with("repo/site/package.json", Site::solidbase().read("package.json"))
        .with("repo/site/src/routes/a.mdx", &broken);
    let mut editor = Editor::start(&site);
    editor.open("stray/notes.md");
    editor.open("repo/README.md");
    let untitled = json!({"uri": "untitled:1", "languageId": "mdx", "version": 0, "text": "<"});
    editor.notify("textDocument/didOpen", json!({"textDocument": untitled}));
    assert_eq!(editor.findings(), NONE);
    assert!(editor.diagnostics.is_empty());
    editor.open("repo/site/src/routes/a.mdx");
    assert_eq!(editor.findings(), ["broken-link repo/site/src/routes/a.mdx:5"]);
    editor.tell("textDocument/didClose", "repo/site/src/routes/a.mdx");
    assert_eq!(editor.findings(), NONE);

    let folder = json!({"uri": editor.uri("stray"), "name": "stray"});
    editor.notify("workspace/didChangeWorkspaceFolders", json!({"event": {"added": [folder], "removed": []}}));
    assert_eq!(editor.findings(), ["broken-link stray/notes.md:5"]);
}

#[test]
fn advice_is_a_hint() {
    let block = |marks: &str| format!("```js {{{marks}}}\na();\nb();\n```");
    let site = two_pages().with(B, page("B", &format!("{}\n\n{}\n\n[Gone](/gone)", block("2-4"), block("9"))));
    let mut editor = Editor::start(&site);
    editor.open(B);
    assert_eq!(editor.findings().len(), 3);
    let severities: Vec<&Value> = editor.diagnostics[B].iter().map(|found| &found["severity"]).collect();
    assert_eq!(severities, [4, 2, 1]);
}

#[test]
fn half_a_surrogate_pair_neither_drops_an_edit_nor_shifts_a_column() {
    let site = two_pages();
    let mut editor = Editor::start(&site);
    editor.open(A);
    // Each as it stands in the JSON, with its width in UTF-16.
    let cases: [(&[u8], usize); 8] = [
        (br"\ud83d", 1),
        (br"\uDE00", 1),
        (br"\ud83d\ude00", 2),
        (br"\ude00\ud83d", 2),
        (br"\ud83d\ud83d\ude00\u00e9", 4),
        (br"\\ud83d\ude00", 7),
        (b"\xed\xa0\xbd", 1),
        ("\u{d55c}".as_bytes(), 1),
    ];
    for (index, (written, width)) in cases.into_iter().enumerate() {
        let text = page("A", &format!("@ [Gone](/gone-{index})\n\n## Setup"));
        let params = json!({"textDocument": {"uri": editor.uri(A), "version": 1}, "contentChanges": [{"text": text}]});
        let message = json!({"jsonrpc": "2.0", "method": "textDocument/didChange", "params": params}).to_string();
        let (before, after) = message.rsplit_once('@').unwrap();
        let body = [before.as_bytes(), written, after.as_bytes()].concat();
        editor.send_raw(&[format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), &body].concat());
        assert_eq!(editor.findings(), ["broken-link src/routes/a.mdx:5"]);
        let found = &editor.diagnostics[A][0];
        assert!(found["message"].as_str().unwrap().contains(&format!("/gone-{index}")), "{found}");
        assert_eq!(found["range"]["start"]["character"], width + " [Gone](".len(), "case {index}");
    }
    assert_eq!(editor.others, [] as [Value; 0]);
}

fn marked_uris(editor: &mut Editor) -> Vec<String> {
    editor.findings();
    editor.by_uri.iter().filter(|(_, found)| !found.is_empty()).map(|(uri, _)| uri.clone()).collect()
}

#[test]
fn a_file_has_one_uri_however_the_client_spells_it() {
    let (path, text) = ("src/routes/(1)é.mdx", page("C", "[Gone](/gone)"));
    let site = two_pages().with(path, &text);
    let mut editor = Editor::start(&site);
    editor.open(A);
    let plain = editor.uri(path);
    assert_eq!(marked_uris(&mut editor), [plain.as_str()]);
    for spelling in ["routes/%281%29%C3%A9", "routes/(1)%c3%a9", "/routes/(1)%C3%A9"] {
        let uri = plain.replace("routes/(1)%C3%A9", spelling);
        let document = json!({"uri": uri, "languageId": "mdx", "version": 0, "text": text});
        editor.notify("textDocument/didOpen", json!({"textDocument": document}));
        assert_eq!(marked_uris(&mut editor), [uri.as_str()]);
        editor.change(path, &page("C", "Mended."));
        assert_eq!(marked_uris(&mut editor), NONE);
        editor.tell("textDocument/didClose", path);
        assert_eq!(marked_uris(&mut editor), [uri.as_str()]);
    }
}

#[test]
fn a_file_that_was_never_open_is_spelled_like_its_folder() {
    let site = two_pages().with("src/routes/100% c.mdx", page("C", "[Gone](/gone)"));
    // VS Code writes `C:` as `c%3A`. An escaped letter does as well where there are no drives.
    let folder = Editor::launch(&site).uri("src").replace("/src", "/%73rc/");
    let mut editor = Editor::start_with(&site, json!({"workspaceFolders": [{"uri": folder, "name": "src"}]}));
    editor.open(B);
    assert_eq!(marked_uris(&mut editor), [format!("{folder}routes/100%25%20c.mdx")]);
    assert_eq!(editor.ask("definition", B, 4, 18)["uri"], format!("{folder}routes/a.mdx"));
}
