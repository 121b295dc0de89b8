//! What has to hold for any text whatever. The fuzz targets and the property tests share these.

mod readers;

use std::io;
use std::sync::Arc;

use markdown::mdast::Node;

use crate::config::{Config, RuleChoice};
use crate::engine::project::SitePlan;
use crate::engine::{Cache, Outcome, Project, Question};
use crate::frameworks::Name;
use crate::page::frontmatter::Frontmatter;
use crate::page::prose;
use crate::parse::{self, Syntax, span_of};
use crate::report::summary::Summary;
use crate::report::{Format, Paths, Report};
use crate::source::{Entry, Files, Overlay, Source};
use crate::text::{SourceFile, Span};
use crate::{Finding, fix, guard, rules};

pub use self::readers::{
    build_steps, built_html, diagrams, exports, lockfiles, redirects, samples, schemas, templates,
};
pub use crate::guard::quieten_panics;

/// Each framework, with the folder of its pages and the page's extension.
const SITES: [(Name, &str, &str); 11] = [
    (Name::Solidbase, "src/routes", "mdx"),
    (Name::Docusaurus, "docs", "md"),
    (Name::Starlight, "src/content/docs", "mdx"),
    (Name::Nextra, "content", "mdx"),
    (Name::Fumadocs, "content/docs", "mdx"),
    (Name::Mintlify, "guides", "mdx"),
    (Name::Plain, "docs", "md"),
    (Name::Vitepress, "guide", "md"),
    (Name::Rspress, "docs", "mdx"),
    (Name::Vocs, "src/pages", "mdx"),
    (Name::Custom, "content", "mdx"),
];

const CONFIG: &str = r#"
[site]
url = "https://example.org"

[rules]
sentence-per-line = "warning"
fence-title-comment = "warning"
fence-language-alias = { prefer = { javascript = "js" } }
page-outline = { required = ["Usage"], order = ["Usage", "Examples"] }
duplicate-text = { min-words = 6 }
"#;

struct Nothing;

impl Source for Nothing {
    fn list(&self, _: &str) -> io::Result<Vec<Entry>> {
        Err(io::ErrorKind::NotFound.into())
    }

    fn read(&self, _: &str) -> io::Result<Vec<u8>> {
        Err(io::ErrorKind::NotFound.into())
    }
}

/// A site in memory with one page under test, and another to link to.
struct Bench {
    project: Project,
    neighbours: Overlay,
    page: String,
}

impl Bench {
    fn new(variant: u8) -> Self {
        let (framework, folder, extension) = SITES[usize::from(variant) % SITES.len()];
        let mut neighbours = Overlay::new(Arc::new(Nothing));
        neighbours.write(&format!("{folder}/other.{extension}"), b"---\ntitle: Other\n---\n\n## Usage\n");
        let (files, choice) = (Files::new(Arc::new(Nothing), ""), RuleChoice { rules: rules::all(), only: Vec::new() });
        let config =
            Config::load(&files, "", Some(&SourceFile::new("config", CONFIG)), &choice).expect("a valid config");
        let plans = vec![SitePlan { folder: String::new(), framework, config: Arc::new(config) }];
        Self {
            project: Project {
                top: String::new(),
                roots: Vec::new(),
                plans,
                built: None,
                question: Question::WholeSite,
            },
            neighbours,
            page: format!("{folder}/page.{extension}"),
        }
    }

    fn source(&self, text: &str) -> Arc<dyn Source> {
        let mut source = self.neighbours.clone();
        source.write(&self.page, text.as_bytes());
        Arc::new(source)
    }

    fn check(&self, text: &str) -> Outcome {
        self.project.check(self.source(text), &mut Cache::default()).expect("a site to check")
    }

    /// The page after every fix, if any applies.
    fn fix(&self, text: &str) -> Option<String> {
        let options = fix::Policy { allows_unsafe: true, narrow: &|_| {}, refusal: &|_, _| None };
        let mut fixed =
            fix::run(&self.project, self.source(text), &mut Cache::default(), &options).expect("a site to fix");
        fixed.changes.remove(&self.page).map(|change| change.after)
    }

    /// Returns the outcome of the run on the named page.
    fn assert_same_when_named(&mut self, named: &str, text: &str) -> Outcome {
        let near = |outcome: &Outcome| -> Vec<String> {
            let is_near = |finding: &&Finding| finding.places().any(|place| place.path() == named);
            outcome.findings.iter().filter(is_near).map(|finding| format!("{finding:?}")).collect()
        };
        let expected = near(&self.check(text));
        self.project.question = Question::about(&[named.to_owned()]);
        let narrow = self.check(text);
        assert_eq!(near(&narrow), expected, "in {named}");
        narrow
    }

    fn is_parsed(&self, text: &str) -> bool {
        self.check(text).sites[0].pages().all(|page| page.facts.body.is_parsed)
    }
}

/// Rules pass over a block whose span holds no text that matters to them.
fn texts_lie_within(node: &Node, outer: Span) {
    let span = span_of(node);
    if let Node::Text(_) = node {
        assert!(span.is_empty() || outer.range().contains(&span.start), "{node:?} starts outside {outer:?}");
    }
    let shared = Span::new(span.start.max(outer.start), span.end.min(outer.end));
    let limit = if prose::is_inline(node) { outer } else { shared };
    node.children().into_iter().flatten().for_each(|child| texts_lie_within(child, limit));
}

/// The tree's spans lie in the text, on character boundaries, and no bare link is missed.
/// The bits of `variant` choose the syntax.
pub fn lowering(variant: u8, text: &str) {
    fn visit(node: &Node, text: &str) {
        assert!(text.get(span_of(node).range()).is_some(), "a span outside the text: {node:?}");
        node.children().into_iter().flatten().for_each(|child| visit(child, text));
    }
    let is_set = |bit: u8| variant >> bit & 1 == 1;
    let (html_comments, spaced_titles, live_fences) = (is_set(4), is_set(5), is_set(5));
    let (mdx, math, directives, heading_ids) = (!is_set(0), is_set(1), is_set(2), is_set(3));
    let syntax = Syntax {
        lenient: false,
        mdx,
        math,
        directives,
        heading_ids,
        escapes_heading_ids: heading_ids && is_set(5),
        html_comments,
        spaced_titles,
        spaced_names: spaced_titles && is_set(6),
        trailing_closers: is_set(6),
        raw_prompts: is_set(7),
        vue: !mdx && is_set(7),
        live_fences,
        variables: is_set(6),
        late_frontmatter: is_set(7),
    };
    if let Ok(parsed) = parse::parse(text, syntax, Frontmatter::of(text, syntax).block) {
        visit(&parsed.tree, text);
        if parsed.errors.is_empty() {
            texts_lie_within(&parsed.tree, span_of(&parsed.tree));
        }
        // A panic in the fast parser is no fault here: the page then goes to the other parser.
        assert_ne!(guard::catch(|| parse::shortcut_is_exact(text, syntax)), Ok(false), "a bare link was missed");
        assert!(parsed.errors.iter().all(|error| text.is_char_boundary(error.offset)), "{:?}", parsed.errors);
    }
}

/// No rule crashes, every span is sound, and every format prints without control characters.
pub fn spans(variant: u8, text: &str) {
    let outcome = Bench::new(variant).check(text);
    assert_sound(&outcome);
    let paths = Paths { from: Some(""), base: "".as_ref() };
    let report = Report {
        shows_all: false,
        findings: &outcome.findings,
        summary: &Summary::default(),
        rules: Vec::new(),
        paths,
        has_color: false,
        is_quiet: false,
    };
    for format in [Format::Pretty, Format::Short, Format::Json, Format::Github, Format::Junit, Format::Html] {
        let mut printed = Vec::new();
        format.write(&report, &mut printed).expect("a write to memory");
        let printed = String::from_utf8(printed).expect("UTF-8 output");
        assert!(
            !printed.contains(|c: char| c.is_control() && !matches!(c, '\n' | '\t')),
            "{format:?} printed a control character"
        );
    }
}

fn assert_sound(outcome: &Outcome) {
    for finding in &outcome.findings {
        let is_crash = ["the rule `", "this page cannot be checked: docslint crashed"]
            .iter()
            .any(|start| finding.message.starts_with(start));
        assert!(!is_crash, "{}", finding.message);
        let edits = finding.fix.iter().flat_map(|fix| &fix.edits).map(|edit| &edit.place);
        assert!(finding.places().chain(edits).all(|place| place.file.text().get(place.span.range()).is_some()));
    }
}

/// Whatever one page holds, another has the same findings when it alone is named.
pub fn named_page(variant: u8, text: &str) {
    let mut bench = Bench::new(variant);
    let named = bench.page.replace("page.", "_part.");
    bench.neighbours.write(&named, b"## Usage\n\n<Notice /> [up](#lost) one two three four five six seven\n");
    bench.assert_same_when_named(&named, text);
}

/// A page that parsed still parses after its fixes, and a second run changes nothing.
pub fn fix_loop(variant: u8, text: &str) {
    let bench = Bench::new(variant);
    let Some(fixed) = bench.fix(text) else { return };
    assert!(bench.is_parsed(&fixed) || !bench.is_parsed(text), "the fixes broke the page: {fixed:?}");
    assert_eq!(bench.fix(&fixed), None, "a second run changed {fixed:?}");
}

#[cfg(test)]
mod tests;
