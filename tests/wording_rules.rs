//! The edges of the rules for wording: what they must catch, and the look-alikes that they must pass.

mod common;

use common::cases::{check, check_safe_fixes, site_of};

#[test]
fn repeated_word() {
    let caught = [
        "The the door.",
        "Open the\nthe door.",
        "Open the the the door.",
        "Open the **the** door.",
        "## Open a a door",
    ];
    let passed = [
        "Note that that works, so log in in a tab.",
        "Fly to Bora Bora.",
        "It has built-in in-memory caches.",
        "Open the `x` the usual way, or `the the`.",
        "## Open the\n\nthe door",
        "| the | the |\n| - | - |\n| a | a |",
        "Say yes, yes, and add 1 1 times.",
    ];
    check("repeated-word", &caught, &passed);
    let fixes = [
        ("The the door.", "The door."),
        ("> Open the\n> the door.", "> Open the\n> door."),
        ("Open door door.", "Open door door."),
        ("You need to to open a a page.", "You need to open a page."),
        ("Press a a second time.", "Press a a second time."),
        ("Open the page you link to to log in.", "Open the page you link to to log in."),
        ("What they are are signals.", "What they are are signals."),
        ("Add an if if it fails.", "Add an if if it fails."),
    ];
    check_safe_fixes("repeated-word", &fixes);
}

#[test]
fn misspellings_and_vague_links() {
    let passed =
        ["Call `recieve`, recieveData or RECIEVE.", "[A](/recieve) at https://example.org/recieve", "Run kubectl."];
    check("misspelling", &["Recieve it.", "## How to recieve", "[How to recieve](/)"], &passed);
    let passed = ["[Link](/)", "[Read more about routing](/)", "[`this`](/)", "Click here."];
    check("vague-link-text", &["[Click here!](/)", "[**here**](/)", "[here][a]\n\n[a]: /"], &passed);
}

#[test]
fn duplicate_text() {
    let text = "When the tide turns, the keeper opens both gates, waits until the water on each side stands level, \
        waves the first boat through, and writes its name and cargo into the big green book by the window.";
    let (reworded, short) = (text.replace("first", "next"), &text[..text.find(", and writes").unwrap()]);
    let tabs = format!("<Tab>\n{text}\n</Tab>\n\n<Tab>\n{text}\n</Tab>");
    let cases: [(&[&str], &str, usize); 8] = [
        (&[text, text, text], "", 1),
        (&[&format!("{text}\n\n## Again\n\n{text}")], "", 1),
        (&[text, &reworded], "", 1),
        (&[text, &reworded], "similarity = 1.0", 0),
        (&[text, short], "", 0),
        (&[text, short], "min-words = 20", 1),
        (&[text, &format!("```text\n{text}\n```")], "", 0),
        (&[&tabs], "", 0),
    ];
    for (bodies, option, expected) in cases {
        let site = site_of(bodies.iter().copied()).with(".docslint.toml", format!("[rules.duplicate-text]\n{option}"));
        assert_eq!(site.findings(&["--only", "duplicate-text"]).len(), expected, "{bodies:?} {option}");
    }
}

#[test]
fn sentence_per_line() {
    let passed = [
        "Use a tool, e.g. Vim.",
        "Ask J. Doe about v1. or `a. B`.",
        "## One. Two",
        "| One. Two |\n| - |",
        "Note:\nthis stays.",
    ];
    check("sentence-per-line", &["One thing? Two things! Three."], &passed);
    let fixes = [
        ("- One thing. Two\n  things.", "- One thing.\n  Two things."),
        ("> 1. One thing. `two` follows.", "> 1. One thing.\n>    `two` follows."),
    ];
    check_safe_fixes("sentence-per-line", &fixes);
}

#[test]
fn wrong_phrases() {
    check(
        "wrong-phrase",
        &[
            "You need to login first.",
            "## Setup your project",
            "This allows to retry.",
            "Open the\nyour settings.",
            "It will enqueued once.",
            "It does not exists.",
            "Tests can be ran twice.",
            "It takes more then a day.",
            "It has it’s own port.",
            "![There are alot of kites](/logo.svg)",
        ],
        &[
            "Go to Setup a second time.",
            "It redirects to login.",
            "We want to login-protect it.",
            "Can named exports be used?",
            "We do what we can to keep it small.",
            "Set `allow` to true, as the `your` key says.",
            "If there is more, then a page follows.",
            "It can be use-case specific.",
            "Run git checkout a second time.",
            "Le fichier est dans la page de setup et vous allows to voir les que une des.",
        ],
    );
    check_safe_fixes(
        "wrong-phrase",
        &[
            ("To setup the app, open the your settings.", "To set up the app, open your settings."),
            ("## How to setup", "## How to setup"),
            ("This allows to retry.", "This allows to retry."),
            ("You need to set**up** alot.", "You need to set**up** a lot."),
        ],
    );
}

#[test]
fn stray_punctuation() {
    check(
        "stray-punctuation",
        &[
            "Use a tool (e.g curl).",
            "Use a tool,\u{A0}e.g\u{A0}curl.",
            "Set `a` and`b` now.",
            "Set `a`to one.",
            "It ends `here` .",
            "One , two.",
            "Done.. Next.",
            "A,, b",
        ],
        &[
            "Use a tool, e.g. curl, i.e., a client.",
            "It was `fetch`ed and un`lock`ed.",
            "Run docker build . to start.",
            "Fast . Small . Free",
            "Wait... or 1..5, or ../up.",
            "It is written in .NET and ends with a comma , or not.",
            "See <Tip />.",
            "See image.gif and the die.e file.",
        ],
    );
    check_safe_fixes(
        "stray-punctuation",
        &[
            ("Set `a` and`b` , i.e both.", "Set `a` and `b`, i.e. both."),
            ("Copy it to here .", "Copy it to here ."),
            ("## One , two", "## One , two"),
        ],
    );
}

#[test]
fn a_rare_word_is_judged_by_the_words_of_its_site() {
    let usual =
        "Set retries, retries, retries, retries and retries. A friendly, friendly, friendly alert, alert, alert.";
    check(
        "misspelling",
        &["Read `maxRteries` first.", "A frinedly tool.", "![A recieved parcel](/logo.svg)"],
        &[
            usual,
            "Thanks to Ben Alpert.",
            "An unfriendly tool.",
            "See [it](https://a.example/retreis).",
            "Use `retires`.",
        ],
    );
}

#[test]
fn names_and_notations_are_no_slips() {
    let link = "- [acme-deamon-tools](https://example.org/acme-deamon-tools)";
    check(
        "misspelling",
        &["Start the deamon."],
        &[link, "Drop the collapsable prop.\n\n```jsx\n<View collapsable={false} />\n```"],
    );
    check("undefined-reference", &["See [it][A]."], &["## hover [A][W]", "## connect([address][, settings])"]);
    check(
        "repeated-word",
        &["Open the\u{A0}the file.", "Open the&nbsp;the file.", "Read the index index."],
        &[
            "Grill the mahi mahi.",
            "Use AND and OR.",
            "What it did did not matter.",
            "The item at index index.\n\n`index`",
        ],
    );
}
