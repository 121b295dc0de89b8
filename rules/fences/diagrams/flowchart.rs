//! Flowcharts. Labels may run over lines, so the text is scanned as one.

use super::{Fault, first_word};
use crate::Span;
use crate::text::{self, quoted};

const DIRECTIONS: [&str; 6] = ["TB", "TD", "BT", "RL", "LR", "BR"];
/// The rest of such a statement has a syntax of its own.
const SETTINGS: [&str; 8] = ["style", "classDef", "class", "linkStyle", "click", "direction", "accTitle", "accDescr"];
/// How a label opens and closes, the longest first.
const LABELS: [(&str, &str); 10] = [
    ("(((", ")))"),
    ("([", "])"),
    ("[[", "]]"),
    ("[(", ")]"),
    ("((", "))"),
    ("{{", "}}"),
    ("[", "]"),
    ("(", ")"),
    ("{", "}"),
    ("|", "|"),
];
/// What may hold any text, up to its closer: a string, a node's data, a slanted shape, and the text within an arrow.
const FREE_TEXT: [(&str, &str); 9] = [
    ("\"", "\""),
    ("@{", "}"),
    ("[/", "]"),
    ("[\\", "]"),
    ("(-", "-)"),
    ("[|", "]"),
    ("--", "--"),
    ("==", "=="),
    ("-.", ".-"),
];

pub fn check(code: &str, after_type: usize) -> Result<(), Fault> {
    if code[after_type..].starts_with('-') {
        return Ok(());
    }
    let direction = first_word(code, code.len() - code[after_type..].trim_start_matches([' ', '\t']).len());
    if direction.len() > 1 && !DIRECTIONS.contains(&&code[direction]) {
        return Err(Fault::new(
            direction,
            format!("{} is no direction", quoted(&code[direction])),
            "write `TD`, `BT`, `LR` or `RL`",
        ));
    }
    let mut scanner = Scanner { code, at: text::next_line(code, direction.end), subgraphs: Vec::new() };
    if code[direction.end..scanner.at].trim().len() > 1 {
        scanner.at = direction.end;
    }
    match scanner.run() {
        Err(Stop::Fault(fault)) => Err(fault),
        Err(Stop::CannotTell) => Ok(()),
        Ok(()) => {
            let unclosed = |span| Err(Fault::new(span, "this `subgraph` is never closed", "add its `end`"));
            scanner.subgraphs.pop().map_or(Ok(()), unclosed)
        }
    }
}

enum Stop {
    Fault(Fault),
    CannotTell,
}

fn fault<T>(span: Span, problem: impl Into<String>, help: impl Into<String>) -> Result<T, Stop> {
    Err(Stop::Fault(Fault::new(span, problem, help)))
}

struct Scanner<'a> {
    code: &'a str,
    at: usize,
    subgraphs: Vec<Span>,
}

impl<'a> Scanner<'a> {
    fn rest(&self) -> &'a str {
        &self.code[self.at..]
    }

    fn run(&mut self) -> Result<(), Stop> {
        loop {
            self.at = self.code.len() - self.rest().trim_start_matches(|c: char| c.is_whitespace() || c == ';').len();
            if self.rest().is_empty() {
                return Ok(());
            }
            self.statement()?;
        }
    }

    fn statement(&mut self) -> Result<(), Stop> {
        let keyword = first_word(self.code, self.at);
        let after = &self.code[keyword.end..];
        let is_keyword = after.is_empty() || after.starts_with([' ', '\t', '\r', '\n', ';', ':']);
        match &self.code[keyword] {
            _ if self.rest().starts_with("%%") => return self.skip_line(),
            word if is_keyword && SETTINGS.contains(&word) => return self.skip_line(),
            "subgraph" if is_keyword => self.subgraphs.push(keyword),
            "end" if is_keyword && self.subgraphs.pop().is_none() => {
                return fault(keyword, "this `end` closes nothing", "remove it, or write a node of that name as `End`");
            }
            _ => {}
        }
        while !self.rest().is_empty() && !self.rest().starts_with(['\n', ';']) {
            self.token()?;
        }
        Ok(())
    }

    fn skip_line(&mut self) -> Result<(), Stop> {
        let line = self.rest().lines().next().unwrap_or_default();
        let is_comment = line.starts_with("%%") && !line.starts_with("%%{");
        self.at += line.len();
        // More statements may follow on it, or its text may go on below.
        let is_unclear =
            line.trim_end().trim_end_matches(';').contains([';', '{']) || line.matches('"').count() % 2 == 1;
        if is_unclear && !is_comment { Err(Stop::CannotTell) } else { Ok(()) }
    }

    fn token(&mut self) -> Result<(), Stop> {
        let (rest, word) = (self.rest(), first_word(self.code, self.at));
        if let Some(length) = arrow_length(rest) {
            self.at += length;
        } else if rest.starts_with("->") {
            return fault(Span::at(self.at, 2), "`->` is no arrow", "write `-->`");
        } else if let Some((opener, closer)) = FREE_TEXT.iter().find(|(opener, _)| rest.starts_with(opener)) {
            self.skip_to(opener, closer)?;
        } else if let Some((opener, closer)) = LABELS.iter().find(|(opener, _)| rest.starts_with(opener)) {
            self.label(opener, closer)?;
        } else if rest.starts_with('>') {
            self.label(">", "]")?;
        } else if rest.starts_with("%%") || (!word.is_empty() && self.code[word.end..].starts_with('"')) {
            return Err(Stop::CannotTell);
        } else if rest.starts_with([']', ')', '}']) {
            return fault(Span::at(self.at, 1), format!("this `{}` closes nothing", &rest[..1]), "remove it");
        } else {
            self.at += word.len().max(rest.chars().next().map_or(1, char::len_utf8));
        }
        Ok(())
    }

    fn skip_to(&mut self, opener: &str, closer: &str) -> Result<(), Stop> {
        let inside = &self.rest()[opener.len()..];
        let length = inside.find(closer).ok_or(Stop::CannotTell)?;
        if inside[..length].matches('"').count() % 2 == 1
            || (opener != "\"" && opener != "@{" && inside[..length].contains('\n'))
        {
            return Err(Stop::CannotTell);
        }
        self.at += opener.len() + length + closer.len();
        if matches!(opener, "--" | "==" | "-.") {
            self.at += self.rest().len() - self.rest().trim_start_matches(['-', '=', '>']).len();
        }
        Ok(())
    }

    fn label(&mut self, opener: &str, closer: &str) -> Result<(), Stop> {
        let opening = Span::at(self.at, opener.len());
        self.at = opening.end;
        if self.rest().starts_with('"') {
            self.skip_to("\"", "\"")?;
        }
        let length = self.rest().find(['(', ')', '[', ']', '{', '}', '|', '"']);
        let text = &self.rest()[..length.unwrap_or(self.rest().len())];
        self.at += text.len();
        if self.rest().starts_with(closer) {
            self.at += closer.len();
            Ok(())
        } else if text.contains("%%") {
            Err(Stop::CannotTell)
        } else if length.is_none() || text.contains('\n') {
            fault(opening, "this label is never closed", format!("end it with `{closer}`"))
        } else {
            let mark = &self.rest()[..1];
            let help = if mark == "\"" {
                "quote the whole label, and write `#quot;` inside it"
            } else {
                "put the label in double quotes"
            };
            fault(Span::at(self.at, 1), format!("a label that is not quoted cannot hold `{mark}`"), help)
        }
    }
}

/// The length of an arrow without text, such as `-->`, `===` or `-.->`.
fn arrow_length(text: &str) -> Option<usize> {
    let body = text.len() - text.trim_start_matches(['-', '=', '.']).len();
    let has_head = text[body..].starts_with(['>', 'o', 'x']);
    let is_whole = if has_head { body >= 2 && !text[..body].ends_with('.') } else { body >= 3 };
    is_whole.then_some(body + usize::from(text[body..].starts_with('>')))
}
