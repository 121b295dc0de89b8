//! Reads one page, parses it, runs the page rules, and keeps its facts.

use std::sync::Arc;

use super::crashed;
use super::question::Work;
use crate::config::Config;
use crate::finding::Finding;
use crate::page::facts::{Body, Facts};
use crate::page::file::PageFile;
use crate::page::frontmatter::Frontmatter;
use crate::page::{Input, Page, suppressions};
use crate::parse::{self, Refusal};
use crate::rule::Check;
use crate::site::framework::Setup;
use crate::source::Files;
use crate::text::SourceFile;
use crate::{guard, rules};

pub fn page(files: &Files, setup: &Setup, config: &Config, about: &PageFile, work: Work) -> Facts {
    let refused = |file, reason| Facts::refused(file, Frontmatter::default(), Refusal { offset: 0, reason });
    match files.decode(&about.path) {
        Ok(file) => guard::catch(|| analyse(&file, setup, config, about, work))
            .unwrap_or_else(|message| refused(file, format!("docslint crashed on it ({message})"))),
        Err(reason) => refused(SourceFile::new(&about.path, ""), reason.0),
    }
}

fn analyse(file: &Arc<SourceFile>, setup: &Setup, config: &Config, about: &PageFile, work: Work) -> Facts {
    let syntax = setup.profile.syntax_of(&about.path);
    let frontmatter = Frontmatter::of(file.text(), syntax);
    if !work.parses {
        return Facts::unparsed(Arc::clone(file), frontmatter);
    }
    let syntax = setup.framework.syntax(&about.path, syntax, &frontmatter);
    let mut parsed = match parse::parse(file.text(), syntax, frontmatter.block) {
        Ok(parsed) => parsed,
        Err(refusal) => return Facts::refused(Arc::clone(file), frontmatter, refusal),
    };
    if work.runs_page_rules && config.rules.iter().any(|configured| configured.rule.is_foreign) {
        parse::add_lines(&mut parsed.tree, file);
    }
    let input = Input { file, about, profile: &setup.profile, syntax, frontmatter: &frontmatter, esm: &parsed.esm };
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
    let body = if is_trusted { Body::of(&page, &*setup.framework, work.keeps_wording) } else { Body::default() };
    Facts { file: Arc::clone(file), frontmatter, body, refusal: None, suppressions, findings }
}

fn run_page_rules(page: &Page, config: &Config) -> Vec<Finding> {
    let mut findings = Vec::new();
    for setting in config.running_on(&page.about.path) {
        let Check::Page(check) = setting.check else { continue };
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
