use super::passage::{self, Passage};
use super::rows::{self, Row};
use crate::finding::Edit;
use crate::mdast::{Node, Table};
use crate::page::prose::shows_code;
use crate::parse::span_of;
use crate::text::{counted, quoted};
use crate::{Finding, Page, Rule, Safety, Severity, Span};

pub fn rule() -> Rule {
    Rule::page("broken-table", Severity::Error, include_str!("broken_table.md"), check)
}

fn check(page: &Page, findings: &mut Vec<Finding>) {
    if !page.has_known_syntax() || memchr::memchr(b'|', page.text().as_bytes()).is_none() {
        return;
    }
    check_tables(page, page.tree(), findings);
    let has_pipe = |text: &[u8]| text.contains(&b'|');
    passage::for_each(page, has_pipe, |passage| findings.extend(table_as_text(page, passage)));
}

fn check_tables(page: &Page, node: &Node, findings: &mut Vec<Finding>) {
    match node {
        Node::Table(table) => findings.extend(table.children.iter().filter_map(|row| lost_cell(page, table, row))),
        Node::Paragraph(_) | Node::Heading(_) => {}
        _ if shows_code(node) => {}
        _ => node.children().into_iter().flatten().for_each(|child| check_tables(page, child, findings)),
    }
}

/// The cells past the last column are dropped.
fn lost_cell(page: &Page, table: &Table, row: &Node) -> Option<Finding> {
    let (source, line, width) = (page.text(), span_of(row), table.align.len());
    // A variable is replaced before the row is cut, and may have a filter: `{{ name | upper }}`.
    if !rows::is_wider_than(source, line, width) || (page.syntax.variables && source[line].contains("{{")) {
        return None;
    }
    let row = Row::of(source, line);
    let lost = row.first_lost(source, width)?;
    let message =
        format!("this row has {}, but the table has {}", counted(row.cells.len(), "cell"), counted(width, "column"));
    let finding = page.finding(lost, message).label("is not shown");
    if row.pipes_in_code.is_empty() {
        return Some(finding.help("write `\\|` for a pipe in a cell, or give the table another column"));
    }
    Some(escape_pipes(page, finding, &row, width))
}

fn escape_pipes(page: &Page, finding: Finding, row: &Row, width: usize) -> Finding {
    let edits = row.pipes_in_code.iter().map(|&pipe| Edit::new(page.file.place(Span::at(pipe, 0)), "\\"));
    finding
        .related(page.file.place(Span::at(row.pipes_in_code[0], 1)), "ends the cell, even in code")
        .help("write `\\|` for a pipe in a cell")
        .edits(Safety::safe_if(row.meant_width() == width), edits.collect())
}

/// A paragraph with a line of dashes and pipes under a line with pipes.
fn table_as_text(page: &Page, passage: &Passage) -> Option<Finding> {
    let source = page.text();
    passage.marks(b'|').next()?;
    let is_table_top = |&(header, dashes): &(Span, Span)| {
        is_dashes(&source[dashes]) && source[header].contains('|') && passage.is_text_at(dashes.start)
    };
    let (header, dashes) = passage.lines().zip(passage.lines().skip(1)).find(is_table_top)?;
    let (header_row, dashes_row) = (Row::of(source, header), Row::of(source, dashes));
    let (named, width) = (header_row.cells.len(), dashes_row.cells.len());
    if named == width {
        let cell = dashes_row.cells.iter().find(|cell| !is_column(&source[**cell]))?;
        let written = if cell.is_empty() { "an empty cell".to_owned() } else { quoted(&source[*cell]) };
        let finding = page.finding(dashes, format!("the table shows as text, since {written} marks no column"));
        return Some(finding.label("under the header").help("write `---`, `:--`, `--:` or `:-:` in each cell"));
    }
    let message =
        format!("the table shows as text: its header has {}, but its dashes have {width}", counted(named, "cell"));
    let finding = page.finding(dashes, message).label(counted(width, "cell"));
    if header_row.meant_width() == width {
        return Some(escape_pipes(page, finding, &header_row, width));
    }
    Some(
        finding.related(page.file.place(header), counted(named, "cell")).help("give both lines a cell for each column"),
    )
}

fn is_dashes(line: &str) -> bool {
    line.chars().all(|c| matches!(c, '|' | '-' | ':' | ' ' | '\t' | '—' | '–'))
        && line.contains('|')
        && line.contains('-')
}

fn is_column(cell: &str) -> bool {
    let cell = cell.strip_prefix(':').unwrap_or(cell);
    let dashes = cell.strip_suffix(':').unwrap_or(cell);
    !dashes.is_empty() && dashes.bytes().all(|byte| byte == b'-')
}
