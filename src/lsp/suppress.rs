//! Writes suppression comments.
//!
//! A comment in the wrong place splits a paragraph, a list or a table, or shows up as code. So each
//! place is tried out, and kept only if the page parses to the same tree with one comment more.

use std::fmt::Write;
use std::sync::Arc;

use markdown::mdast::Node;

use crate::finding::{Edit, Finding, apply_edits};
use crate::parse::{self, Syntax, span_of};
use crate::site::{Site, SitePage};
use crate::text::{self, SourceFile, Span};
use crate::{path, rules};

pub struct Suppressor<'a> {
    file: &'a Arc<SourceFile>,
    syntax: Syntax,
    frontmatter: Option<Span>,
    outline: Outline,
}

/// A tree without its positions.
#[derive(Default, PartialEq)]
struct Outline {
    nodes: String,
    errors: usize,
}

impl<'a> Suppressor<'a> {
    /// `None` if the page cannot be parsed.
    pub fn new(site: &Site, page: &'a SitePage) -> Option<Self> {
        let (file, frontmatter) = (&page.facts.file, &page.facts.frontmatter);
        let syntax = site.framework().syntax(&file.path, site.profile().syntax_of(&file.path), frontmatter);
        let is_sound = page.facts.body.is_parsed && frontmatter.fault.is_none();
        let parsed = parse::parse(file.text(), syntax, frontmatter.block).ok().filter(|_| is_sound)?;
        let mut outline = Outline { errors: parsed.errors.len(), ..Outline::default() };
        outline.add(&parsed.tree, None);
        Some(Self { file, syntax, frontmatter: frontmatter.block, outline })
    }

    pub fn for_line(&self, finding: &Finding) -> Option<Edit> {
        let (source, newline) = (self.file.text(), self.file.newline());
        let line = Some(text::line_at(source, finding.place.span.start)).filter(|line| line.start >= self.body())?;
        let comment = self.comment("docslint-disable-next-line", finding)?;
        let content = source[line].trim_start_matches([' ', '\t', '>']);
        let margin = &source[Span::at(line.start, line.len() - content.len())];
        // In the middle of a paragraph or a list, the comment goes at the end of the line before.
        let behind_text = self.file.line_index(line.start).checked_sub(1).map(|index| self.file.line(index));
        let behind_text =
            behind_text.filter(|before| before.start >= self.body() && !source[*before].trim().is_empty());
        self.try_out(line.start, margin, &comment, newline)
            .or_else(|| self.try_out(line.start, margin, &comment, &format!("{newline}{}{newline}", margin.trim_end())))
            .or_else(|| self.try_out(behind_text?.end, "", &comment, ""))
    }

    pub fn for_file(&self, finding: &Finding) -> Option<Edit> {
        let (comment, newline) = (self.comment("docslint-disable-file", finding)?, self.file.newline());
        let is_before_blank = self.file.text()[text::line_at(self.file.text(), self.body())].trim().is_empty();
        let before = if self.frontmatter.is_some() { newline } else { "" };
        self.try_out(self.body(), before, &comment, &newline.repeat(if is_before_blank { 1 } else { 2 }))
    }

    /// Where the first line after the frontmatter starts.
    fn body(&self) -> usize {
        self.frontmatter.map_or(0, |block| text::next_line(self.file.text(), block.end.saturating_sub(1)))
    }

    fn comment(&self, keyword: &str, finding: &Finding) -> Option<String> {
        let is_markdown = !self.syntax.mdx || (self.syntax.html_comments && path::extension(&self.file.path) == "md");
        let (open, close) = if is_markdown { ("<!--", "-->") } else { ("{/*", "*/}") };
        (*finding.rule != *rules::UNUSED_SUPPRESSION).then(|| format!("{open} {keyword} {} {close}", finding.rule))
    }

    fn try_out(&self, at: usize, before: &str, comment: &str, after: &str) -> Option<Edit> {
        let edit = Edit::new(self.file.place(Span::at(at, 0)), [before, comment, after].concat());
        let edited = apply_edits(self.file.text(), [&edit].into_iter());
        let parsed = parse::parse(&edited, self.syntax, self.frontmatter).ok()?;
        let (node, parent) = find_comment(&parsed.tree, &edited, Span::at(at + before.len(), comment.len()))?;
        let mut outline = Outline { errors: parsed.errors.len(), ..Outline::default() };
        outline.add(&parsed.tree, Some(node));
        // In a heading it could change the anchor, and in a table the columns.
        (outline == self.outline && !matches!(parent, Node::Heading(_) | Node::TableCell(_))).then_some(edit)
    }
}

/// The node that is just the comment at `span`, and its parent.
fn find_comment<'a>(parent: &'a Node, source: &str, span: Span) -> Option<(&'a Node, &'a Node)> {
    let node = parent.children()?.iter().find(|child| span_of(child).covers(span))?;
    match node {
        Node::Html(_) | Node::MdxFlowExpression(_) | Node::MdxTextExpression(_) => {
            (text::trimmed(source, span_of(node)) == span).then_some((node, parent))
        }
        _ => find_comment(node, source, span),
    }
}

impl Outline {
    fn add(&mut self, node: &Node, skipped: Option<&Node>) {
        match node {
            _ if skipped.is_some_and(|skipped| std::ptr::eq(skipped, node)) => return,
            // The text on both sides of a comment joins up again.
            Node::Text(text) => return self.nodes.extend(text.value.split_whitespace()),
            Node::List(list) if list.spread => self.nodes.push_str("\0loose"),
            Node::ListItem(item) if item.spread => self.nodes.push_str("\0loose"),
            _ => {}
        }
        let _ = write!(self.nodes, "\0{:?}", std::mem::discriminant(node));
        node.children().into_iter().flatten().for_each(|child| self.add(child, skipped));
        self.nodes.push('\0');
    }
}
