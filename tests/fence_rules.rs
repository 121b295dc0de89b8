//! The edges of the rules for code blocks: what they must catch, and the look-alikes that they must pass.

mod common;

use common::cases::{check, check_safe_fixes};

/// As `check`, with each body as the code of one block.
#[track_caller]
fn check_fenced(rule: &str, language: &str, caught: &[&str], passed: &[&str]) {
    let blocks: Vec<String> = caught.iter().chain(passed).map(|code| format!("```{language}\n{code}\n```")).collect();
    let blocks: Vec<&str> = blocks.iter().map(String::as_str).collect();
    let (caught, passed) = blocks.split_at(caught.len());
    check(rule, caught, passed);
}

#[test]
fn fences() {
    check(
        "missing-fence-language",
        &["~~~\na\n~~~", "```title=\"a\"\na\n```", "```{1}\na\n```"],
        &["````md\n```\na\n```\n````", "```\nopen"],
    );
    let fixes = [
        ("```\n{ \"a\": 1 }\n```", "```json\n{ \"a\": 1 }\n```"),
        ("```\n#!/usr/bin/env python3\n```", "```python\n#!/usr/bin/env python3\n```"),
        ("```title=\"a.css\"\na {}\n```", "```css title=\"a.css\"\na {}\n```"),
        ("```\nnpm test\n```", "```\nnpm test\n```"),
    ];
    check_safe_fixes("missing-fence-language", &fixes);
    check(
        "unknown-fence-language",
        &["```nonesuch\n```"],
        &["```js{1}\n```", "```text\n```", "```package-install\n```"],
    );
    let passed = [
        "```js title=\"a.tsx\"\n```",
        "```sh title=\"Node.js\"\n```",
        "```js title=\"index.html\"\n```",
        "```diff title=\"a.css\"\n```",
    ];
    check("fence-language-mismatch", &["```json title=\"a.yaml\"\n```"], &passed);
    check("unclosed-fence", &["````js\na\n```", "```js\na\n~~~"], &["```js\na\n`````", "- A\n  ```js\n  a\n\nB"]);
    let passed =
        ["```js\n// a.js\na();\n// b.js\nb();\n```", "```js\n// Node.js\na();\n```", "```js\n// Edit a.js\na();\n```"];
    check(
        "fence-title-comment",
        &["```yaml\n# .github/ci.yml\non: push\n```", "```css\n/* a.css */\na {}\n```"],
        &passed,
    );
}

#[test]
fn shell_samples() {
    let caught = [
        "kite fly \\ \n  --high",
        "kite fly \\\n  --high\n  --far",
        "curl https://a.example\n  -H 'a: b'",
        "export KEY = value",
    ];
    let passed = [
        "kite fly \\\n  --high \\\n  --far",
        "kite fly # as in a \\ \nkite land",
        "echo 'a \\ \nb'",
        "Usage: kite\n  --high   Fly high\n  --far    Fly far",
        "cat <<END\nexport A = b\nEND",
        "kite fly \\\n  --high |\n  -v",
        "export KEY=\"a = b\"",
    ];
    check_fenced("invalid-code-sample", "sh", &caught, &passed);
    check("invalid-code-sample", &["```js\nexport config = { a: 1 };\n```"], &[]);
    check_safe_fixes(
        "invalid-code-sample",
        &[("- ```sh\n  a \\  \n    -b \\ \n    -c\n  ```", "- ```sh\n  a \\\n    -b \\\n    -c\n  ```")],
    );
}

/// Mermaid 13 gives each of these the same verdict.
#[test]
fn diagrams() {
    let caught = [
        "flowchat LR\nA --> B",
        "A --> B",
        "graph DT\nA --> B",
        "graph TD\nA[One (1)] --> B",
        "graph TD\nA -->|go (now)| B",
        "graph TD\nA[Say \"hi\"] --> B",
        "graph TD\nA[One --> B\nB --> C",
        "graph TD\nA -> B",
        "graph TD\nsubgraph one\nA --> B",
        "graph TD\nA --> B\nend",
        "sequenceDiagram\nA->>B Hello",
        "sequenceDiagram\nloop Daily\nA->>B: Hi",
        "sequenceDiagram\nopt Once\nA->>B: Hi\nelse\nA->>B: Bye\nend",
        "classDiagram\nclass Kite {\n+fly()",
    ];
    let passed = [
        "---\ntitle: A (b)\n---\n%% a -> b\nflowchart LR\nA[\"One (1)\"] -- go (now) --> B([Two]) -.-> C{{Three}}",
        "graph TD; A[(Store)]-->B((Hub)); B==>C>Flag]",
        "graph TD\nsubgraph one [One]\nA@{ shape: rect } --> B[/In/]\nend\nstyle A fill:#f9f\nclick A call go()",
        "sequenceDiagram\nalt Up\nA->>B: Hi (there)\nelse Down\nA-->>B: Bye\nend",
        "erDiagram\nA ||--o{ B : has\nA {\nstring name\n}",
        "pie\n\"A\" : 1",
    ];
    check_fenced("invalid-diagram", "mermaid", &caught, &passed);
}
