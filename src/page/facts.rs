//! What is kept of a page once its tree is dropped.

use std::hash::{BuildHasher, Hasher};
use std::sync::{Arc, LazyLock};

use super::anchors::Anchors;
use super::frontmatter::Frontmatter;
use super::links::{self, Import, Link};
use super::names::Names;
use super::prose::{BlockKind, GAP};
use super::regions::Regions;
use super::renderer::Renderer;
use super::suppressions::Suppression;
use super::{Page, plain_text};
use crate::finding::Finding;
use crate::forge::ForgePath;
use crate::parse::Refusal;
use crate::text::{SourceFile, Span};
use crate::url;

pub struct Facts {
    pub file: Arc<SourceFile>,
    /// False if the file could not be read as text, which leaves its frontmatter unknown.
    pub is_read: bool,
    pub frontmatter: Arc<Frontmatter>,
    /// A page that no finding is wanted for is parsed only once something looks in here.
    pub body: LazyLock<Body, Box<dyn FnOnce() -> Body + Send>>,
    /// What the page rules found.
    pub findings: Vec<Finding>,
}

/// Empty if the page could not be parsed.
#[derive(Default)]
pub struct Body {
    pub is_parsed: bool,
    /// Why the page could not be read or parsed at all.
    pub refusal: Option<Refusal>,
    pub suppressions: Vec<Suppression>,
    /// The links that may lead into the site.
    pub links: Vec<Link>,
    /// The links to a file or folder on a forge such as GitHub. A translation has none: it follows its original.
    pub forge_links: Vec<Link>,
    pub imports: Vec<Import>,
    pub anchors: Anchors,
    pub names: Names,
    pub first_heading: Option<String>,
    /// The page gives its metadata as an export, which is not read.
    pub exports_metadata: bool,
    pub wording: Vec<Token>,
    /// The language name of each fence.
    pub languages: Vec<Span>,
    /// Empty for a translation.
    pub regions: Regions,
}

/// One word of running text, reduced to what finding a copy needs.
#[derive(Clone, Copy)]
pub struct Token {
    start: u32,
    /// From the top: 22 bits of hash, two flags, and the length.
    packed: u32,
}

impl Token {
    const STARTS_RUN: u32 = 1 << 9;
    const IN_TAB: u32 = 1 << 8;

    pub fn hash(self) -> u32 {
        self.packed >> 10
    }

    /// A heading, code or a component stands before this word, so no passage runs across.
    pub fn starts_run(self) -> bool {
        self.packed & Self::STARTS_RUN != 0
    }

    pub fn is_in_tab(self) -> bool {
        self.packed & Self::IN_TAB != 0
    }

    pub fn span(self) -> Span {
        Span::at(self.start as usize, (self.packed & 0xFF) as usize)
    }
}

impl Facts {
    pub fn new(file: Arc<SourceFile>, frontmatter: Arc<Frontmatter>, body: Body, mut findings: Vec<Finding>) -> Self {
        findings.shrink_to_fit();
        let facts = Self { findings, ..Self::deferred(file, frontmatter, || body) };
        LazyLock::force(&facts.body);
        facts
    }

    /// `parse` must not wait for parallel work: its thread would take up other work, which may ask for this page.
    pub fn deferred(
        file: Arc<SourceFile>,
        frontmatter: Arc<Frontmatter>,
        parse: impl FnOnce() -> Body + Send + 'static,
    ) -> Self {
        Self { file, is_read: true, frontmatter, body: LazyLock::new(Box::new(parse)), findings: Vec::new() }
    }

    pub fn unread(file: Arc<SourceFile>, refusal: Refusal) -> Self {
        Self { is_read: false, ..Self::new(file, Arc::default(), Body::refused(refusal), Vec::new()) }
    }

    pub fn is_deferred(&self) -> bool {
        LazyLock::get(&self.body).is_none()
    }
}

impl Body {
    pub fn refused(refusal: Refusal) -> Self {
        Self { refusal: Some(refusal), ..Self::default() }
    }

    /// Whether both declare the same anchors, wherever those stand.
    pub fn has_anchors_of(&self, other: &Self) -> bool {
        let (own, others) = (self.anchors.0.iter(), other.anchors.0.iter());
        self.is_parsed == other.is_parsed && own.map(|(_, anchor)| anchor).eq(others.map(|(_, anchor)| anchor))
    }

    pub fn of(page: &Page, renderer: &dyn Renderer, keeps_wording: bool) -> Self {
        let mut imports = links::module_imports(page);
        imports.extend(renderer.includes(page));
        let mut anchors = Anchors::default();
        renderer.anchors(page, &mut anchors);
        anchors.add_common(page, &imports);
        let may_lead_inside = |url: &str| {
            page.profile.may_be_internal(url::Parts::of(url))
                || links::with_both_slashes(url).is_some()
                || (page.profile.checks_localhost && url.contains("//localhost:"))
        };
        let is_original = !page.about.is_translation;
        let leads_to_forge = |url: &str| is_original && ForgePath::of(url).is_some();
        let mut links = links::of(page, |url| may_lead_inside(url) || leads_to_forge(url));
        let forge_links =
            links.extract_if(.., |link| leads_to_forge(&link.url) && !may_lead_inside(&link.url)).collect();
        // These last for the whole run, where their spare room adds up to megabytes.
        links.shrink_to_fit();
        imports.shrink_to_fit();
        anchors.0.shrink_to_fit();
        Self {
            is_parsed: true,
            refusal: None,
            suppressions: Vec::new(),
            links,
            forge_links,
            imports,
            anchors,
            names: Names::of(page),
            first_heading: page.headings.first().map(|heading| plain_text(heading.children).trim().to_owned()),
            exports_metadata: page.esm.exports.iter().any(|name| name == "metadata"),
            // A translation follows its original, so what it repeats is mended there.
            wording: if keeps_wording && is_original { wording(page) } else { Vec::new() },
            languages: page.fences.iter().filter_map(|fence| Some(fence.language?.1)).collect(),
            regions: if is_original { Regions::of(page) } else { Regions::default() },
        }
    }
}

fn wording(page: &Page) -> Vec<Token> {
    let (prose, source) = (page.prose(), page.text());
    let mut tokens = Vec::with_capacity(prose.words.len());
    let mut spans = prose.word_spans();
    let mut link_texts = prose.link_texts.iter().peekable();
    let mut is_broken = true;
    for block in &prose.blocks {
        let linked: usize =
            std::iter::from_fn(|| link_texts.next_if(|text| text.start < block.span.end)).map(|text| text.len()).sum();
        // Lists of links repeat the titles of their targets, and related APIs share their parameters.
        let is_passage = matches!(block.kind, BlockKind::Paragraph | BlockKind::Label)
            && !block.is_field
            && linked * 2 <= block.span.len();
        is_broken |= !block.continues || !is_passage;
        for (word, span) in prose.words[block.words.clone()].iter().zip(spans.by_ref()).filter(|_| is_passage) {
            let word = prose.word(*word);
            let flags = if std::mem::take(&mut is_broken) { Token::STARTS_RUN } else { 0 }
                | if block.is_in_tab { Token::IN_TAB } else { 0 };
            let hash = hash_word(if word.starts_with(GAP) { &source[span] } else { word });
            tokens.push(Token { start: span.start as u32, packed: hash << 10 | flags | span.len().min(0xFF) as u32 });
        }
    }
    tokens.shrink_to_fit();
    tokens
}

/// Ignores the case of the first letter, and what follows a line break, whose bytes vary.
fn hash_word(word: &str) -> u32 {
    let bytes = word.as_bytes();
    let bytes =
        if bytes.len() > 12 { &bytes[..memchr::memchr2(b'\n', b'\r', bytes).unwrap_or(bytes.len())] } else { bytes };
    let mut hasher = rustc_hash::FxBuildHasher.build_hasher();
    if let Some((first, rest)) = bytes.split_first() {
        hasher.write_u8(first.to_ascii_lowercase());
        hasher.write(rest);
    }
    (hasher.finish() >> 20) as u32 & 0x3F_FFFF
}
