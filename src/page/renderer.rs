//! What reading a page needs of its framework.

use super::Page;
use super::anchors::Anchors;
use super::frontmatter::Frontmatter;
use super::links::Import;
use crate::parse::Syntax;

/// How a framework compiles one page.
///
/// The answers may depend on the page's profile, but not on `self`: they are kept for as long as
/// the profile stays the same.
pub trait Renderer: Send + Sync {
    /// The syntax of one page, given the site's and the page's frontmatter.
    fn syntax(&self, _path: &str, site: Syntax, _frontmatter: &Frontmatter) -> Syntax {
        site
    }

    /// Adds the ids of the page's headings, and of the framework's own components.
    fn anchors(&self, page: &Page, anchors: &mut Anchors);

    /// The files that the page pastes in, other than by `import`.
    fn includes(&self, _page: &Page) -> Vec<Import> {
        Vec::new()
    }

    /// A page that pastes in Markdown has one of these in its source.
    fn include_marks(&self) -> &'static [&'static str] {
        &[]
    }
}
