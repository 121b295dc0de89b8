//! The pages that findings are wanted for.
//!
//! Outside the focus, a page is parsed when something first looks at its body.

use super::pages::{PageId, Pages, SitePage};

pub enum Focus {
    /// Every page, and the files that describe the site.
    WholeSite,
    /// The pages that were named, or that an edit affects. Sorted.
    Pages(Vec<PageId>),
}

impl Focus {
    pub fn has(&self, page: PageId) -> bool {
        match self {
            Self::WholeSite => true,
            Self::Pages(pages) => pages.binary_search(&page).is_ok(),
        }
    }

    pub fn checked<'a>(&'a self, pages: &'a Pages) -> impl Iterator<Item = &'a SitePage> {
        pages.iter().filter(|page| !page.is_excluded && self.has(page.id))
    }
}
