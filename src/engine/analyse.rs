//! Reads one page, parses it, runs the page rules, and keeps its facts.

use std::sync::Arc;

use super::crashed;
use super::work::Work;
use crate::config::Config;
use crate::finding::Finding;
use crate::page::facts::{Body, Facts};
use crate::page::file::PageFile;
use crate::page::frontmatter::Frontmatter;
use crate::page::profile::Profile;
use crate::page::{Input, Page, suppressions};
use crate::parse::{self, Refusal};
use crate::rule::Check;
use crate::site::framework::Framework;
use crate::source::Files;
use crate::text::SourceFile;
use crate::{guard, rules};

pub struct Analyser<'a> {
    pub files: &'a Files,
    pub profile: &'a Arc<Profile>,
    pub framework: &'a Arc<dyn Framework>,
    pub config: &'a Arc<Config>,
}

impl Analyser<'_> {
    pub fn page(&self, about: &PageFile, work: Work) -> Facts {
        let Self { files, profile, framework, config } = *self;
        let file = match files.decode(&about.path) {
            Ok(file) => file,
            Err(reason) => {
                return Facts::unread(SourceFile::new(&about.path, ""), Refusal { offset: 0, reason: reason.0 });
            }
        };
        let syntax = profile.syntax_of(&about.path);
        let frontmatter = match guard::catch(|| Frontmatter::of(file.text(), syntax)) {
            Ok(frontmatter) => Arc::new(frontmatter),
            Err(message) => return Facts::unread(file, crash(&message)),
        };
        let analysis = Analysis {
            file: Arc::clone(&file),
            frontmatter: Arc::clone(&frontmatter),
            about: about.clone(),
            profile: Arc::clone(profile),
            framework: Arc::clone(framework),
            config: Arc::clone(config),
            work,
        };
        if work.is_deferred {
            return Facts::deferred(file, frontmatter, move || analysis.run_guarded().0);
        }
        let (body, findings) = analysis.run_guarded();
        Facts::new(file, frontmatter, body, findings)
    }
}

fn crash(message: &str) -> Refusal {
    Refusal { offset: 0, reason: format!("docslint crashed on it ({message})") }
}

/// All that parsing a page takes, so that it can wait until the site is built.
struct Analysis {
    file: Arc<SourceFile>,
    frontmatter: Arc<Frontmatter>,
    about: PageFile,
    profile: Arc<Profile>,
    framework: Arc<dyn Framework>,
    config: Arc<Config>,
    work: Work,
}

impl Analysis {
    fn run_guarded(&self) -> (Body, Vec<Finding>) {
        let result = guard::catch(|| self.run()).unwrap_or_else(|message| Err(crash(&message)));
        result.unwrap_or_else(|refusal| (Body::refused(refusal), Vec::new()))
    }

    fn run(&self) -> Result<(Body, Vec<Finding>), Refusal> {
        let Self { file, frontmatter, about, profile, framework, config, work } = self;
        let syntax = framework.syntax(&about.path, profile.syntax_of(&about.path), frontmatter);
        let mut parsed = parse::parse(file.text(), syntax, frontmatter.block)?;
        if work.runs_page_rules && config.has_foreign_rules() {
            parse::add_lines(&mut parsed.tree, file);
        }
        let input = Input { file, about, profile, syntax, frontmatter, esm: &parsed.esm };
        let page = Page::new(input, &parsed.tree, &parsed.errors);
        let suppressions = suppressions::of(&page);
        // After a syntax error the tree is a guess, and findings in it could be false. But if the team
        // has silenced the error, a plugin accepts that syntax, and the page must not go unchecked.
        let is_silenced = |offset| {
            config.settings.turns_off(rules::MDX_SYNTAX, &about.path)
                || suppressions.iter().any(|suppression| suppression.covers(rules::MDX_SYNTAX, offset))
        };
        let errors: Vec<_> = parsed.errors.iter().filter(|error| !is_silenced(error.offset)).cloned().collect();
        let is_trusted = errors.is_empty();
        let empty = parse::empty_tree();
        let page = if is_trusted { page } else { Page::new(input, &empty, &errors) };
        let is_checked = work.runs_page_rules && !config.settings.excludes(&about.path);
        let findings = if is_checked { run_page_rules(&page, config) } else { Vec::new() };
        let body = if is_trusted { Body::of(&page, &**framework, work.keeps_wording) } else { Body::default() };
        Ok((Body { suppressions, ..body }, findings))
    }
}

fn run_page_rules(page: &Page, config: &Config) -> Vec<Finding> {
    let mut findings = Vec::new();
    for setting in config.running_on(&page.about.path) {
        let (Check::Page(check) | Check::Both(check, _)) = setting.check else { continue };
        let start = findings.len();
        match guard::catch(|| check.check(page, &mut findings)) {
            Ok(()) => findings[start..].iter_mut().for_each(|finding| setting.stamp(finding)),
            Err(message) => {
                findings.truncate(start);
                findings.push(crashed(page.file, &setting.rule.name, "this page", &message));
            }
        }
    }
    drop_syntax_error_at_conflict(&mut findings);
    findings
}

/// A conflict's marker is bad MDX too, and the conflict says more. Neither rule knows whether the other runs.
fn drop_syntax_error_at_conflict(findings: &mut Vec<Finding>) {
    let first_conflict = findings.iter().find(|finding| &*finding.rule == rules::MERGE_CONFLICT);
    if let Some(marker) = first_conflict.map(|conflict| conflict.place.span) {
        findings.retain(|finding| {
            &*finding.rule != rules::MDX_SYNTAX || !marker.range().contains(&finding.place.span.start)
        });
    }
}
