//! The pages that findings are wanted for, and when it takes the other pages to check them.
//!
//! Outside the focus, a page is parsed when something first looks at its body. Its links cannot wait like that, since
//! they are weighed before any rule runs. So they are either all resolved, or of no concern to the focus.

use std::sync::LazyLock;

use rayon::prelude::*;

use super::anchors::AnchorState;
use super::resolve::Target;
use super::strays::Strays;
use super::{PageId, Site, SiteLink, SitePage, evidence};
use crate::page::links;

impl Site {
    /// The pages for which findings are wanted.
    pub(crate) fn checked_pages(&self) -> impl Iterator<Item = &SitePage> {
        let all = self.pages.iter().take(if self.focus.is_some() { 0 } else { usize::MAX });
        all.chain(self.focus.iter().flatten().map(|&id| self.page(id))).filter(|page| !page.is_excluded)
    }

    /// False if findings are wanted for some pages only, and for no other file.
    pub(crate) fn checks_all_files(&self) -> bool {
        self.focus.is_none()
    }

    /// Every page, for a look at all their bodies. Those that were deferred are parsed side by side.
    pub(crate) fn parsed_pages(&self) -> impl Iterator<Item = &SitePage> {
        if self.focus.is_some() {
            self.pages.par_iter().for_each(|page| _ = LazyLock::force(&page.facts.body));
        }
        self.pages()
    }

    pub(super) fn is_in_focus(&self, page: PageId) -> bool {
        self.focus.as_ref().is_none_or(|focus| focus.binary_search(&page).is_ok())
    }

    /// Whether the links of other pages may bear on the findings of those in focus, whose own are resolved.
    pub(super) fn focus_needs_all_links(&self) -> bool {
        let mut own_links = self.checked_links().filter(|link| self.page_id(&link.file.path).is_some());
        self.model().is_some()
            || !own_links.all(|link| self.stands_alone(link))
            || Strays::in_focus(self).rest_on_links()
    }

    /// A fault in a link is reported along with its like on other pages, and they decide whether its fix is safe.
    fn stands_alone(&self, link: SiteLink) -> bool {
        let is_direct = matches!(
            link.resolution.target,
            Target::Page(_) | Target::Route | Target::Built(_) | Target::File(_) | Target::External
        );
        let is_sound =
            link.resolution.anchor != AnchorState::Missing && links::with_both_slashes(&link.link.url).is_none();
        is_direct && is_sound && !evidence::may_bear_on(self, link)
    }
}
