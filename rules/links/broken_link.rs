use std::collections::BTreeMap;

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::{malformed, rejected, repair, trailing_slash};
use crate::site::SiteLink;
use crate::site::target::{Sought, Target};
use crate::text::quoted;
use crate::{Finding, Rule, Severity, Site, path};

pub fn rule() -> Rule {
    Rule::site("broken-link", Severity::Error, include_str!("broken_link.md"), check)
}

/// This many links to this many URLs under one empty prefix are taken for one fault.
const MANY_LINKS: usize = 5;
const MANY_URLS: usize = 3;

struct Broken<'a> {
    link: SiteLink<'a>,
    sought: &'a Sought,
    finding: Finding,
}

fn check(site: &Site, findings: &mut Vec<Finding>) {
    let (groups, single) = find(site);
    findings.extend(single);
    for link in site.checked_links().filter(|link| !link.link.is_embed) {
        findings.extend(malformed::report(site, link));
        findings.extend(trailing_slash::report(site, link));
        findings.extend(rejected::link(site, link));
    }
    for (prefix, links) in groups {
        let finding = Finding::new(
            links[0].link.place(),
            format!("{} links point under {}, which has no pages", links.len(), quoted(prefix)),
        );
        let help = format!(
            "if the build makes them, set `generated = [\"{prefix}/**\"]` under `[site]`, as `docslint init` does"
        );
        let finding = finding.label("the first of them").help(help).identity(prefix);
        findings
            .push(links[1..].iter().fold(finding, |finding, other| finding.related(other.link.place(), "also here")));
    }
}

/// The prefixes that many links point under, though they have no pages.
pub fn empty_prefixes(site: &Site) -> Vec<String> {
    find(site).0.into_keys().map(str::to_owned).collect()
}

fn find(site: &Site) -> (BTreeMap<&str, Vec<Broken<'_>>>, Vec<Finding>) {
    let missing =
        site.checked_links().filter(|link| !link.link.is_embed).filter_map(|link| match &link.resolution.target {
            Target::Missing(sought, verdict) if !verdict.is_unchecked() => Some((link, sought, verdict)),
            _ => None,
        });
    let noun = |sought: &Sought| match sought {
        Sought::File(name) | Sought::Url(name)
            if path::extension(name).starts_with(char::is_alphabetic) && !path::is_markdown(name) =>
        {
            "file"
        }
        _ => "page",
    };
    let broken = |(link, sought, verdict)| Broken {
        link,
        sought,
        finding: repair::missing(site, link, sought, verdict, noun(sought)),
    };
    let (mut groups, mut single) = (BTreeMap::<&str, Vec<Broken>>::new(), Vec::new());
    for broken in missing.collect::<Vec<_>>().into_par_iter().map(broken).collect::<Vec<_>>() {
        // A suppressed link must not carry the others with it.
        let is_alone = broken.link.page.is_some_and(|page| page.suppresses("broken-link", broken.link.link.span.start))
            || site.settings.turns_off("broken-link", &broken.link.file.path);
        match empty_prefix(site, &broken).filter(|_| !is_alone) {
            Some(prefix) => groups.entry(prefix).or_default().push(broken),
            None => single.push(broken.finding),
        }
    }
    // Where most links have a likely target, the folder was renamed, and each link has its own fix.
    let is_one_fault = |links: &Vec<Broken>| {
        let urls: FxHashSet<&str> = links.iter().map(|broken| broken.link.parts().path).collect();
        links.len() >= MANY_LINKS
            && urls.len() >= MANY_URLS
            && links.iter().filter(|broken| broken.finding.fix.is_some()).count() * 2 <= links.len()
    };
    single.extend(
        groups
            .extract_if(.., |_, links| !is_one_fault(links))
            .flat_map(|(_, links)| links)
            .map(|broken| broken.finding),
    );
    (groups, single)
}

/// The shortest prefix of the link's URL that has no pages below it.
fn empty_prefix<'a>(site: &Site, broken: &Broken<'a>) -> Option<&'a str> {
    let Sought::Url(url) = broken.sought else { return None };
    let is_dead = broken.finding.verdict.is_proven() && broken.link.parts().path.starts_with('/');
    Some(site.routes.empty_prefix(url)).filter(|prefix| is_dead && !site.routes.has_below(prefix))
}
