//! Annotated source spans, drawn by miette.

use std::fmt;
use std::io::{self, Write};

use miette::{
    Diagnostic, GraphicalReportHandler, GraphicalTheme, LabeledSpan, MietteError, MietteSpanContents, SourceCode,
    SourceSpan, SpanContents,
};
use rayon::prelude::*;

use super::fold::{self, Folded};
use super::{Paths, Report, github, printable, shown, tail};
use crate::error::Error;
use crate::finding::{Finding, Related, Safety, Severity};
use crate::text::{Place, Span, counted};

/// Characters shown on each side of a span, and of the span itself. miette prints whole lines, however long.
const CONTEXT: usize = 60;
const LONGEST_SPAN: usize = 100;
const MOST_LINES: usize = 3;
const MOST_RELATED: usize = 3;

pub fn write(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    // One move may break many links, and is told once.
    let has_repeats = report.summary.moves.values().any(|places| *places > 1);
    if !report.shows_all && (has_repeats || report.findings.len() > fold::MOST_SHOWN) {
        let folded = Folded::of(report.findings);
        folded
            .shown
            .iter()
            .try_for_each(|cause| writeln!(out, "{}", draw_finding(cause.first, &cause.others, report)))?;
        return write!(out, "{}", folded.table());
    }
    for findings in report.findings.chunks(1024) {
        let drawn: Vec<String> = findings.par_iter().map(|finding| draw_finding(finding, &[], report)).collect();
        drawn.iter().try_for_each(|text| writeln!(out, "{text}"))?;
    }
    Ok(())
}

/// `others` have the same cause.
fn draw_finding(finding: &Finding, others: &[&Finding], report: &Report) -> String {
    let fix = finding
        .fix
        .as_ref()
        .map_or("", |fix| if fix.safety == Safety::Safe { " [--fix]" } else { " [--unsafe-fixes]" });
    // One more excerpt shows what is repeated. The rest would only look the same.
    let is_repeat = |related: &Related| matches!(related.label.as_str(), "also here" | "and here");
    let drawn = if finding.related.iter().skip(1).all(is_repeat) { 1 } else { MOST_RELATED };
    let (related, undrawn) = finding.related.split_at(finding.related.len().min(drawn));
    let related = related.iter().map(|related| (&related.place, Some(related.label.as_str())));
    let listed = undrawn.iter().map(|related| &related.place).chain(others.iter().map(|other| &other.place));
    let title = format!("{}[{}]", finding.severity.name(), finding.rule);
    let places = std::iter::once((&finding.place, finding.label.as_deref())).chain(related).collect::<Vec<_>>();
    let help = finding.help.as_ref().map(|help| format!("{help}{fix}"));
    let advice = finding.is_advice.then(|| "advice: this is often meant".to_owned());
    let notes = other_places(listed.collect(), report.paths).into_iter().chain(advice).collect();
    Drawing { title: &title, severity: finding.severity, message: &finding.message, places: &places, notes, help }
        .draw(report.paths, report.has_color)
}

fn other_places(others: Vec<&Place>, paths: Paths) -> Vec<String> {
    let place = |other: &&Place| {
        let (line, column) = other.file.position(other.span.start);
        format!("also at {}:{line}:{column}", printable(&paths.show(other.path())))
    };
    let rest = others.len().saturating_sub(MOST_RELATED);
    let more = (rest > 0).then(|| format!("and at {}", counted(rest, "more place")));
    others.iter().take(MOST_RELATED).map(place).chain(more).collect()
}

pub fn draw_error(error: &Error, paths: Paths, has_color: bool) -> String {
    let places: Vec<_> = error.place.iter().map(|place| (place, None)).collect();
    Drawing {
        title: "error",
        severity: Severity::Error,
        message: &error.message,
        places: &places,
        notes: Vec::new(),
        help: error.help.clone(),
    }
    .draw(paths, has_color)
}

struct Drawing<'a> {
    title: &'a str,
    severity: Severity,
    message: &'a str,
    places: &'a [(&'a Place, Option<&'a str>)],
    notes: Vec<String>,
    help: Option<String>,
}

impl Drawing<'_> {
    fn draw(&self, paths: Paths, has_color: bool) -> String {
        let paint =
            |code: &str, text: &str| if has_color { format!("\x1b[{code}m{text}\x1b[0m") } else { text.to_owned() };
        let handler = GraphicalReportHandler::new_themed(if has_color {
            GraphicalTheme::unicode()
        } else {
            GraphicalTheme::unicode_nocolor()
        });
        let handler = handler.with_context_lines(0).with_links(false).with_wrap_lines(false);
        let color = if self.severity == Severity::Error { "1;31" } else { "1;33" };
        let mut text = format!("{}: {}\n", paint(color, self.title), paint("1", &printable(self.message)));
        for (place, label) in self.places {
            let excerpt = Excerpt::of(place, printable(&paths.show(place.path())).into_owned(), *label);
            let mut drawn = String::new();
            // miette's own headline comes first; the one above stands for all the excerpts.
            match handler
                .render_report(&mut drawn, &excerpt)
                .ok()
                .and_then(|()| drawn.split_once('\n'))
                .filter(|_| !place.file.text().is_empty())
            {
                Some((_, snippet)) => text.push_str(snippet),
                None => text.push_str(&format!("  in {}\n", excerpt.name)),
            }
        }
        text.extend(self.notes.iter().map(|note| format!("  {note}\n")));
        text.extend(self.help.iter().map(|help| format!("  {} {}\n", paint("36", "help:"), printable(help))));
        github::inert(&text).into_owned()
    }
}

/// A clipped, printable copy of the lines around a span.
#[derive(Debug)]
struct Excerpt {
    name: String,
    text: String,
    span: Span,
    label: Option<String>,
    /// Of the span's start in the file, from 0.
    line: usize,
    column: usize,
}

impl Excerpt {
    fn of(place: &Place, name: String, label: Option<&str>) -> Self {
        let (file, source) = (&place.file, place.file.text());
        let (line, column) = file.position(place.span.start);
        let last_line =
            file.line_index(place.span.end.saturating_sub(1).max(place.span.start)).min(line - 1 + MOST_LINES - 1);
        let (first, last) = (file.line(line - 1), file.line(last_line));
        let span = Span::new(place.span.start.min(first.end), place.span.end.min(last.end));
        let mut text = tail(&source[Span::new(first.start, span.start)], CONTEXT);
        let start = text.len();
        let lines = (line - 1..=last_line)
            .map(|index| file.line(index))
            .map(|line| head(&source[Span::new(line.start.max(span.start), line.end.min(span.end))], LONGEST_SPAN));
        text.push_str(&lines.collect::<Vec<_>>().join("\n"));
        let shown = Span::new(start, text.len());
        if !text.ends_with('…') {
            text.push_str(&head(&source[Span::new(span.end, last.end)], CONTEXT));
        }
        // A span at the very end needs a line to stand on.
        text.push_str(if shown.is_empty() { " \n" } else { "\n" });
        Self {
            name,
            text,
            span: shown,
            label: label.map(|label| printable(label).into_owned()),
            line: line - 1,
            column: column - 1,
        }
    }
}

fn head(text: &str, most: usize) -> String {
    let mut chars = text.chars();
    let kept: String = chars.by_ref().take(most).map(shown).collect();
    if chars.next().is_some() { kept + "…" } else { kept }
}

impl fmt::Display for Excerpt {
    fn fmt(&self, _: &mut fmt::Formatter) -> fmt::Result {
        Ok(())
    }
}

impl std::error::Error for Excerpt {}

impl Diagnostic for Excerpt {
    fn source_code(&self) -> Option<&dyn SourceCode> {
        Some(self)
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        Some(Box::new(std::iter::once(LabeledSpan::new_primary_with_span(self.label.clone(), self.span.range()))))
    }
}

/// Always gives the whole excerpt, with the span's true position in the file.
impl SourceCode for Excerpt {
    fn read_span<'a>(
        &'a self,
        _: &SourceSpan,
        _: usize,
        _: usize,
    ) -> Result<Box<dyn SpanContents<'a> + 'a>, MietteError> {
        let lines = self.text.lines().count();
        Ok(Box::new(MietteSpanContents::new_named(
            self.name.clone(),
            self.text.as_bytes(),
            (0..self.text.len()).into(),
            self.line,
            self.column,
            lines,
        )))
    }
}
