//! A page's text to its `mdast` tree and its syntax errors.

mod dialect;
mod effort;
mod esm;
mod fast;
mod lines;
#[cfg(test)]
mod reference_tests;

use markdown::mdast::{Node, Root};

pub use esm::{Esm, ImportedName};
#[cfg(any(test, fuzzing))]
pub use fast::autolinks::shortcut_is_exact;

use crate::text::{SourceFile, Span};
use crate::{guard, limits};

/// The flavour of Markdown that a page is written in. GFM and frontmatter are always on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Syntax {
    pub mdx: bool,
    pub math: bool,
    pub directives: bool,
    /// `## Heading {#id}`
    pub heading_ids: bool,
    /// The first `{#` of a heading is text, even if nothing closes it.
    pub escapes_heading_ids: bool,
    /// `<!-- -->` in MDX.
    pub html_comments: bool,
    /// `:::note Title`, without brackets.
    pub spaced_titles: bool,
    /// `::: note Title`, with a space before the name.
    pub spaced_names: bool,
    /// `:::` at the end of a line of text closes a block.
    pub trailing_closers: bool,
    /// What stands in `:::prompt` is plain text.
    pub raw_prompts: bool,
    /// Markdown that becomes a Vue template: `{{ expressions }}`, components, and `<<< file` lines.
    pub vue: bool,
    /// A fence of language `mdx-code-block` is compiled, not shown.
    pub live_fences: bool,
    /// `{{name}}` is replaced before parsing.
    pub variables: bool,
    /// Blank lines may come before the frontmatter.
    pub late_frontmatter: bool,
    /// MDX 1, in which what is not valid JSX or JavaScript is text.
    pub lenient: bool,
}

pub struct Parsed {
    /// After an error, the parser's best guess.
    pub tree: Node,
    /// The first is the one that the MDX compiler would stop at.
    pub errors: Vec<SyntaxError>,
    pub esm: Esm,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    pub offset: usize,
    pub kind: ErrorKind,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ErrorKind {
    HtmlComment,
    /// A `<` that starts no valid tag.
    BadTag,
    /// `within`: the paragraph or other block that ended first.
    UnclosedTag {
        name: String,
        within: Option<String>,
    },
    /// A closing tag while another is open. With equal names: one stands in a paragraph, one outside.
    WrongClose {
        name: String,
        open_name: String,
        open_offset: usize,
    },
    StrayClose {
        name: String,
    },
    UnclosedBrace,
    Expression(String),
    Esm(String),
    /// A second import of this name.
    ImportedTwice(String),
    Other(String),
}

/// Why a page was not parsed, as the end of a sentence.
#[derive(Clone, Debug)]
pub struct Refusal {
    pub offset: usize,
    pub reason: String,
}

/// Directives have no `mdast` node. They become JSX elements whose names start with their colons.
pub const CONTAINER_DIRECTIVE: &str = ":::";

pub fn span_of(node: &Node) -> Span {
    node.position().map_or_else(Span::default, |position| Span::new(position.start.offset, position.end.offset))
}

/// Built-in rules use offsets alone, so the parser saves the cost of lines and columns. This adds them.
pub fn add_lines(node: &mut Node, file: &SourceFile) {
    for point in node.position_mut().into_iter().flat_map(|position| [&mut position.start, &mut position.end]) {
        (point.line, point.column) = file.position(point.offset);
    }
    node.children_mut().into_iter().flatten().for_each(|child| add_lines(child, file));
}

pub fn empty_tree() -> Node {
    Node::Root(Root { children: Vec::new(), position: None })
}

/// `frontmatter` is the block's span with its fences, if the page has one.
pub fn parse(text: &str, syntax: Syntax, frontmatter: Option<Span>) -> Result<Parsed, Refusal> {
    effort::check(text, syntax)?;
    effort::within_time(text, move |text| {
        guard::catch(|| parse_fast(text, syntax, frontmatter))
            .unwrap_or_else(|_| effort::on_own_thread(text, move |text| parse_slowly(text, syntax)))
    })
}

fn parse_fast(text: &str, syntax: Syntax, frontmatter: Option<Span>) -> Result<Parsed, Refusal> {
    let mut standard = dialect::standardize(text, syntax, frontmatter);
    lines::standardize(text, &mut standard, syntax, frontmatter.map_or(0, |block| block.end));
    let (mut tree, mut errors) = fast::parse(&standard, syntax)?;
    // Only the parser can tell a comment from the same characters in code.
    for _ in 0..dialect::COMMENT_ROUNDS {
        if !syntax.html_comments || !dialect::convert_comments(&mut standard, &errors) {
            break;
        }
        (tree, errors) = fast::parse(&standard, syntax)?;
    }
    if syntax.directives && !errors.is_empty() && dialect::drop_fences_cut_by_directives(&mut standard) {
        // It is kept only if it mends the page, since it hides the code from the rules.
        let (other_tree, other_errors) = fast::parse(&standard, syntax)?;
        if other_errors.is_empty() {
            (tree, errors) = (other_tree, other_errors);
        }
    }
    errors.retain(|error| !dialect::allows(text, syntax, error));
    let parsed = finish(&standard, tree, errors);
    if syntax.lenient && syntax.mdx && !parsed.errors.is_empty() {
        let as_markdown = parse_fast(text, Syntax { mdx: false, ..syntax }, frontmatter)?;
        return Ok(Parsed { esm: parsed.esm, ..as_markdown });
    }
    Ok(parsed)
}

fn finish(text: &str, tree: Node, mut errors: Vec<SyntaxError>) -> Parsed {
    let esm = esm::read(text, &tree, &mut errors);
    // Tags are paired last, and a tag that is never closed is noticed only at the end of the page.
    errors.sort_by_key(|error| match error.kind {
        ErrorKind::UnclosedTag { within: None, .. } => (2, usize::MAX - error.offset),
        ErrorKind::UnclosedTag { .. } | ErrorKind::WrongClose { .. } | ErrorKind::StrayClose { .. } => {
            (1, error.offset)
        }
        _ => (0, error.offset),
    });
    Parsed { tree, errors, esm }
}

fn reference_options(syntax: Syntax) -> markdown::ParseOptions {
    let mut options = markdown::ParseOptions::gfm();
    let constructs = &mut options.constructs;
    constructs.frontmatter = true;
    (constructs.math_flow, constructs.math_text) = (syntax.math, syntax.math);
    if syntax.mdx {
        (constructs.autolink, constructs.code_indented, constructs.html_flow, constructs.html_text) =
            (false, false, false, false);
        (constructs.mdx_expression_flow, constructs.mdx_expression_text) = (true, true);
        (constructs.mdx_jsx_flow, constructs.mdx_jsx_text, constructs.mdx_esm) = (true, true, true);
        options.mdx_esm_parse = Some(Box::new(|_| markdown::MdxSignal::Ok));
    }
    options
}

/// The fallback after a panic. This parser knows fewer dialects, so its errors are not blamed on the page.
fn parse_slowly(text: &str, syntax: Syntax) -> Result<Parsed, Refusal> {
    let tree = guard::catch(|| markdown::to_mdast(text, &reference_options(syntax))).ok().and_then(Result::ok);
    let tree = tree.ok_or_else(|| Refusal { offset: 0, reason: "the parser failed on it".to_owned() })?;
    let mut level = vec![&tree];
    for _ in 0..=limits::TREE_DEPTH {
        level = level.into_iter().filter_map(Node::children).flatten().collect();
    }
    match level.first() {
        Some(node) => Err(effort::too_deep(span_of(node).start)),
        None => Ok(finish(text, tree, Vec::new())),
    }
}
