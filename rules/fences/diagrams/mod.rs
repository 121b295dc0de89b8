//! The commonest slips in Mermaid diagrams. Each is one that Mermaid 13 is seen to reject.

mod flowchart;
mod sequence;

use crate::text::{self, quoted};
use crate::{Span, suggest};

/// Mermaid takes any first word that starts with one of these.
const TYPES: &str = "flowchart graph sequenceDiagram classDiagram stateDiagram erDiagram gitGraph gantt journey pie mindmap \
    timeline quadrantChart requirement xychart sankey block packet kanban architecture radar treemap C4Context \
    C4Container C4Component C4Dynamic C4Deployment zenuml info";

pub struct Fault {
    /// Within one line of the diagram.
    pub span: Span,
    pub problem: String,
    pub help: String,
}

impl Fault {
    fn new(span: Span, problem: impl Into<String>, help: impl Into<String>) -> Self {
        Self { span, problem: problem.into(), help: help.into() }
    }
}

pub fn check(code: &str) -> Result<(), Fault> {
    let Some(start) = after_preamble(code) else { return Ok(()) };
    let kind = first_word(code, start);
    match &code[kind] {
        "flowchart" | "graph" => flowchart::check(code, kind.end),
        "sequenceDiagram" => sequence::check(code, kind.end),
        "classDiagram" | "stateDiagram" | "erDiagram" => check_braces(code, kind.end),
        _ => check_type(code, kind),
    }
}

/// The offset after frontmatter, directives and comments.
fn after_preamble(code: &str) -> Option<usize> {
    let mut rest = code.trim_start();
    if let Some(frontmatter) = rest.strip_prefix("---") {
        let (_, after) = frontmatter.split_once("---")?;
        rest = after.trim_start();
    }
    while rest.starts_with("%%") {
        let (_, after) = rest.split_once(if rest.starts_with("%%{") { "}%%" } else { "\n" })?;
        rest = after.trim_start();
    }
    (!rest.is_empty()).then_some(code.len() - rest.len())
}

fn first_word(code: &str, start: usize) -> Span {
    let rest = &code[start..];
    Span::at(start, rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(rest.len()))
}

/// Each line from `start` on, trimmed, that is neither empty nor a comment.
fn statements(code: &str, start: usize) -> impl Iterator<Item = Span> {
    let lines = text::lines_from(code, start).map(|line| text::trimmed(code, line));
    lines.filter(|line| !line.is_empty() && !code[*line].starts_with("%%"))
}

/// Mermaid keeps gaining types, so a word that is merely unknown passes.
fn check_type(code: &str, kind: Span) -> Result<(), Fault> {
    let (written, line) = (&code[kind], text::line_at(code, kind.start));
    if written.is_empty() || TYPES.split_whitespace().any(|known| written.starts_with(known)) {
        return Ok(());
    }
    if ["-->", "->>"].iter().any(|arrow| code[line].contains(arrow)) {
        return Err(Fault::new(
            kind,
            "it names no type",
            "start with a line such as `flowchart TD` or `sequenceDiagram`",
        ));
    }
    match suggest::nearest(written, TYPES.split_whitespace().take(7)) {
        Some(nearest) => {
            Err(Fault::new(kind, format!("{} is no type of diagram", quoted(written)), nearest.question()))
        }
        None => Ok(()),
    }
}

/// Only a brace that ends or starts its line counts: others are arrows or text.
fn check_braces(code: &str, start: usize) -> Result<(), Fault> {
    let mut open = Vec::new();
    for line in statements(code, start) {
        let written = &code[line];
        let has_other_brace = written.contains(['{', '}']) && !written.contains("--") && !written.contains("..");
        if written.starts_with("note") && !written.contains([':', '"']) {
            return Ok(());
        } else if written == "}" {
            open.pop().ok_or_else(|| Fault::new(line, "this `}` closes nothing", "remove it, or add its `{`"))?;
        } else if written.ends_with('{') && !written.contains([':', '}']) {
            open.push(line);
        } else if has_other_brace {
            return Ok(());
        }
    }
    open.last().map_or(Ok(()), |line| Err(Fault::new(*line, "this `{` is never closed", "add its `}`")))
}
