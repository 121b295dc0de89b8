//! The fast parser, lowered to `mdast`. Its types stay in this module.

pub mod autolinks;
mod lowering;

use std::cell::Cell;

use markdown::mdast::Node;
use satteri_pulldown_cmark::Options;
use satteri_pulldown_cmark::document::{self, SourceDocument};

use super::{ErrorKind, Refusal, Syntax, SyntaxError};
use crate::text;

thread_local! {
    static BUFFERS: Cell<Option<SourceDocument<'static>>> = const { Cell::new(None) };
}

pub fn parse(text: &str, syntax: Syntax) -> Result<(Node, Vec<SyntaxError>), Refusal> {
    // The parser would drop a second byte-order mark and shift every offset.
    if let Some(rest) = text.strip_prefix('\u{FEFF}') {
        return parse(&format!("\u{200B}{rest}"), syntax);
    }
    let (document, errors) = autolinks::read(text, options(syntax));
    let tree = lowering::lower(&document, text)?;
    recycle(document);
    let errors = errors.iter().take(MOST_ERRORS).map(|(offset, message)| {
        let offset = text.floor_char_boundary(*offset);
        SyntaxError { offset, kind: classify(text, offset, message) }
    });
    Ok((tree, errors.collect()))
}

/// All of GFM but its bare links.
fn options(syntax: Syntax) -> Options {
    let mut options = Options::ENABLE_TABLES
        | Options::ENABLE_STRIKETHROUGH
        | Options::ENABLE_TASKLISTS
        | Options::ENABLE_FOOTNOTES
        | Options::ENABLE_YAML_STYLE_METADATA_BLOCKS
        | Options::ENABLE_PLUSES_DELIMITED_METADATA_BLOCKS;
    options.set(Options::ENABLE_MDX, syntax.mdx);
    options.set(Options::ENABLE_MATH, syntax.math);
    options.set(Options::ENABLE_DIRECTIVE, syntax.directives);
    options
}

/// The parser's own tree, and its errors.
type Reading<'a> = (SourceDocument<'a>, Vec<(usize, String)>);

fn read(text: &str, options: Options) -> Reading<'_> {
    document::parse_reusing(text, options, false, BUFFERS.take())
}

fn recycle(document: SourceDocument) {
    BUFFERS.set(Some(document.into_reusable()));
}

const MOST_ERRORS: usize = 2_000;

/// The parser gives errors only as sentences. Its version is pinned, and the rule's tests cover each.
fn classify(text: &str, offset: usize, message: &str) -> ErrorKind {
    let tag = |index: usize| {
        message
            .split('`')
            .filter(|part| part.starts_with('<'))
            .nth(index)
            .unwrap_or_default()
            .trim_matches(['<', '/', '>'])
            .to_owned()
    };
    if message.starts_with("Expected a closing tag") {
        let within = message.split_once("before the end of ").map(|(_, block)| block.trim_matches('`').to_owned());
        ErrorKind::UnclosedTag { name: tag(0), within }
    } else if message.ends_with("expected an open tag first") {
        ErrorKind::StrayClose { name: tag(0) }
    } else if message.starts_with("Unexpected closing tag") || message.starts_with("Expected the closing tag") {
        let open_offset = opening_tag_offset(text, message, &tag(1)).unwrap_or(offset);
        ErrorKind::WrongClose { name: tag(0), open_name: tag(1), open_offset }
    } else if message.starts_with("Unexpected character") {
        if text[offset..].starts_with("<!--") { ErrorKind::HtmlComment } else { ErrorKind::BadTag }
    } else if message.starts_with("Unexpected end of file in expression") {
        ErrorKind::UnclosedBrace
    } else if let Some(detail) = message.strip_prefix("Could not parse expression with oxc: ") {
        ErrorKind::Expression(detail.to_owned())
    } else {
        ErrorKind::Other(message.to_owned())
    }
}

/// Reads the `line:column)` that ends a message.
fn opening_tag_offset(text: &str, message: &str, name: &str) -> Option<usize> {
    let (line, column) = message.trim_end_matches(')').rsplit([' ', '(']).next()?.split_once(':')?;
    let line = text::lines_from(text, 0).nth(line.parse::<usize>().ok()?.checked_sub(1)?)?;
    let earliest = text[line].ceil_char_boundary(column.parse::<usize>().ok()?.saturating_sub(1));
    let in_line = text[line].match_indices(&format!("<{name}")).map(|(at, _)| at).find(|&at| at >= earliest)?;
    Some(line.start + in_line)
}
