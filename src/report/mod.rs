//! Findings in each output format.

mod fold;
mod github;
mod gitlab;
mod html;
mod json;
mod junit;
pub mod pretty;
mod sarif;
pub mod stdout;
pub mod summary;

use std::borrow::Cow;
use std::io::{self, Write};

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use self::summary::Summary;
use crate::engine::baseline;
use crate::finding::Finding;
use crate::path;
use crate::rule::Rule;
use crate::text::Place;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// Annotated source
    #[default]
    Pretty,
    /// One line a finding
    Short,
    /// JSON, for scripts
    Json,
    /// GitHub annotations and a job summary
    Github,
    /// SARIF 2.1.0
    Sarif,
    /// GitLab Code Quality
    Gitlab,
    /// JUnit XML
    Junit,
    /// One page to browse, with counts and filters
    Html,
}

pub struct Report<'a> {
    pub findings: &'a [Finding],
    pub summary: &'a Summary,
    pub rules: Vec<&'a Rule>,
    pub paths: Paths<'a>,
    pub has_color: bool,
    /// The pretty format is not folded, however long.
    pub shows_all: bool,
    /// Leaves out the closing summary.
    pub is_quiet: bool,
}

/// Shows paths from a folder.
#[derive(Clone, Copy)]
pub struct Paths<'a> {
    /// `None` if the working folder lies outside the source's base.
    pub from: Option<&'a str>,
    pub base: &'a std::path::Path,
}

impl Paths<'_> {
    pub fn show(&self, file: &str) -> String {
        match self.from {
            Some(folder) if !std::path::Path::new(file).is_absolute() => {
                Some(path::relative(folder, file)).filter(|shown| !shown.is_empty()).unwrap_or_else(|| ".".to_owned())
            }
            _ => self.base.join(file).display().to_string(),
        }
    }
}

impl Format {
    /// CI systems want paths from the repository's root.
    pub fn is_for_ci(self) -> bool {
        !matches!(self, Self::Pretty | Self::Short | Self::Json | Self::Html)
    }

    pub fn write(self, report: &Report, out: &mut dyn Write) -> io::Result<()> {
        match self {
            Self::Pretty => pretty::write(report, out)?,
            Self::Short => {
                let lines: Vec<String> =
                    report.findings.par_iter().map(|finding| short(report.paths, finding)).collect();
                lines.iter().try_for_each(|line| writeln!(out, "{line}"))?
            }
            Self::Github => github::write(report, out)?,
            Self::Json => return write_json(&json::document(report), out),
            Self::Sarif => return write_json(&sarif::document(report), out),
            Self::Gitlab => return write_json(&gitlab::document(report), out),
            Self::Junit => return junit::write(report, out),
            Self::Html => return html::write(report, out),
        }
        if report.is_quiet {
            return Ok(());
        }
        let gap = if self == Self::Short && !report.findings.is_empty() { "\n" } else { "" };
        write!(out, "{gap}")?;
        report
            .summary
            .lines(report.paths)
            .iter()
            .try_for_each(|line| writeln!(out, "{}", github::inert(&printable(line))))
    }
}

pub use github::job_summary;
pub use sarif::left_out as left_out_of_sarif;

fn short(paths: Paths, finding: &Finding) -> String {
    let (line, column) = finding.place.file.position(finding.place.span.start);
    let help = finding.help.as_ref().map_or_else(String::new, |help| format!(" ({help})"));
    let text = format!(
        "{}:{line}:{column}: {}[{}] {}{help}",
        paths.show(finding.path()),
        finding.severity.name(),
        finding.rule,
        finding.message
    );
    github::inert(&printable(&text)).into_owned()
}

/// Characters that move the cursor, start an escape sequence or reorder text.
fn is_unprintable(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}' | '\u{2028}' | '\u{2029}' | '\u{FFFE}' | '\u{FFFF}')
}

/// A visible stand-in of one character, so that columns stay right.
fn visible(c: char) -> char {
    match c {
        '\0'..='\x1F' => char::from_u32(0x2400 + c as u32).unwrap_or('\u{FFFD}'),
        _ if is_unprintable(c) => '\u{FFFD}',
        _ => c,
    }
}

/// A character in an excerpt of source, where tabs keep the indentation.
fn shown(c: char) -> char {
    if c == '\t' { c } else { visible(c) }
}

/// The last characters of a line of source, after `…` if there are more.
fn tail(text: &str, most: usize) -> String {
    let start = text.char_indices().rev().nth(most).map_or(0, |(at, c)| at + c.len_utf8());
    (start > 0).then_some('…').into_iter().chain(text[start..].chars().map(shown)).collect()
}

/// One line of text that is safe to print.
pub fn printable(text: &str) -> Cow<'_, str> {
    if text.contains(is_unprintable) { text.chars().map(visible).collect::<String>().into() } else { text.into() }
}

/// Several lines of text that are safe to print.
pub fn printable_lines(text: &str) -> String {
    let line = |line: &str| {
        let content = line.strip_suffix("\r\n").or(line.strip_suffix('\n')).unwrap_or(line);
        content
            .chars()
            .map(|c| if c == '\t' { c } else { visible(c) })
            .chain(line[content.len()..].chars())
            .collect::<String>()
    };
    text.split_inclusive('\n').map(line).collect()
}

/// JSON escapes only the first 32 control characters by itself.
pub fn write_json(document: &impl serde::Serialize, out: &mut dyn Write) -> io::Result<()> {
    // CI runners take these for commands anywhere in a log.
    let text = serde_json::to_string_pretty(document)?.replace("##[", r"#\u0023[").replace("##vso[", r"#\u0023vso[");
    let mut rest = text.as_str();
    while let Some((at, c)) = rest.char_indices().find(|&(_, c)| c > '~' && is_unprintable(c)) {
        write!(out, "{}\\u{:04x}", &rest[..at], c as u32)?;
        rest = &rest[at + c.len_utf8()..];
    }
    writeln!(out, "{rest}")
}

/// Start line and column, then end line and column.
fn region(place: &Place) -> [usize; 4] {
    let ((line, column), (end_line, end_column)) =
        (place.file.position(place.span.start), place.file.position(place.span.end));
    [line, column, end_line, end_column]
}

fn message_with_help(finding: &Finding) -> String {
    finding.help.as_ref().map_or_else(|| finding.message.clone(), |help| format!("{}; {help}", finding.message))
}

/// One for each finding. They do not change when lines move, or from one release to the next.
fn fingerprints(report: &Report) -> Vec<String> {
    let mut seen: FxHashMap<_, usize> = FxHashMap::default();
    let fingerprint = |finding| {
        let identity @ (rule, file, message) = baseline::identity(finding);
        let occurrence = seen.entry(identity).and_modify(|count| *count += 1).or_default();
        let file = if file.is_empty() { String::new() } else { report.paths.show(file) };
        // FNV-1a: the standard library's hashers may change between Rust versions.
        let hash = [rule, &file, message, &occurrence.to_string()]
            .join("\0")
            .bytes()
            .fold(0x6c62_272e_07bb_0142_62b8_2175_6295_c58d_u128, |hash, byte| {
                (hash ^ u128::from(byte)).wrapping_mul(0x0000_0000_0100_0000_0000_0000_0000_013b)
            });
        format!("{hash:032x}")
    };
    report.findings.iter().map(fingerprint).collect()
}
