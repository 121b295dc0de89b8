//! How much is made of each page, given the question.

use rustc_hash::FxHashSet;

use super::Question;
use crate::config::Config;
use crate::page::file::PageFile;
use crate::rules;
use crate::site::layout::Layout;
use crate::site::settings::RuleSettings;
use crate::source::Files;

/// What is made of one page beyond its frontmatter.
#[derive(Clone, Copy)]
pub struct Work {
    /// It is parsed only if the check of another page turns out to need it.
    pub is_deferred: bool,
    pub runs_page_rules: bool,
    /// Its words are kept, to be compared with those of other pages.
    pub keeps_wording: bool,
}

impl Work {
    pub const ALL: Self = Self { is_deferred: false, runs_page_rules: true, keeps_wording: true };
}

/// What a question asks of one site.
pub struct Workload<'a> {
    question: &'a Question,
    /// Findings are wanted for some pages only, so others may go unparsed.
    pub is_narrow: bool,
    keeps_wording: bool,
    /// The pages that `duplicate-text` will look at. Parsing those at once is faster.
    compared: FxHashSet<String>,
}

impl<'a> Workload<'a> {
    pub fn new(question: &'a Question, files: &Files, layout: &Layout, config: &Config) -> Self {
        let asked = || layout.pages.iter().filter(|page| question.covers(&page.path));
        let seeks_copies = config.settings.rule(rules::DUPLICATE_TEXT).is_some_and(RuleSettings::runs_anywhere);
        // A rule of another crate may follow any page's links.
        let is_narrow = question.names_only_pages(files) && !config.has_foreign_rules();
        let expects_comparison = is_narrow && seeks_copies && asked().any(|page| layout.is_original(page));
        let compared = layout.pages.iter().filter(|page| expects_comparison && layout.is_original(page));
        Self {
            question,
            is_narrow,
            keeps_wording: seeks_copies && asked().any(|page| !page.is_translation),
            compared: compared.map(|page| page.path.clone()).collect(),
        }
    }

    pub fn of(&self, page: &PageFile) -> Work {
        let runs_page_rules = self.question.covers(&page.path);
        Work {
            is_deferred: self.is_narrow && !runs_page_rules && !self.compared.contains(&page.path),
            runs_page_rules,
            keeps_wording: self.keeps_wording,
        }
    }
}
