use crate::finding::Edit;
use crate::page::suppressions::{KEYWORDS, Suppression};
use crate::rule::Check;
use crate::text::{self, quoted};
use crate::{Finding, Rule, Safety, Severity, Site, SitePage, Span, page, suggest};

pub const NAME: &str = "unused-suppression";

pub fn rule() -> Rule {
    Rule::fixed(NAME, Severity::Warning, include_str!("unused_suppression.md"), Check::Suppressions)
}

/// `is_used` says whether the page's suppression at an index has hidden a finding.
pub fn check(site: &Site, page: &SitePage, is_used: &dyn Fn(usize) -> bool) -> Vec<Finding> {
    // In a page that was not parsed, nothing was looked for.
    let unused =
        page.suppressions().iter().enumerate().filter(|(index, _)| page.facts.body.is_parsed && !is_used(*index));
    unused.filter_map(|(_, suppression)| report(site, page, suppression)).collect()
}

fn report(site: &Site, page: &SitePage, suppression: &Suppression) -> Option<Finding> {
    let settings = &site.settings;
    let misspelt = |what: &str, name: &str, known: Vec<&str>| {
        let help = suggest::nearest(name, known).map_or_else(|| "remove it".to_owned(), |nearest| nearest.question());
        Some(
            page.finding(suppression.span, format!("unknown {what} {}", quoted(name)))
                .label("suppresses nothing")
                .help(help),
        )
    };
    let message = match (&suppression.unknown_keyword, suppression.rule.as_deref()) {
        (Some(keyword), _) => return misspelt("comment", keyword, KEYWORDS.to_vec()),
        (_, Some(name)) if settings.rule(name).is_none() => {
            return misspelt("rule", name, settings.rules.iter().map(|known| &*known.name).collect());
        }
        // A rule that did not run may well need its comment.
        (_, Some(name))
            if name == NAME
                || (!settings.runs(name, &page.about.path) && !settings.turns_off(name, &page.about.path)) =>
        {
            return None;
        }
        (_, None) if settings.is_narrowed => return None,
        (_, Some(name)) => format!("`{name}` finds nothing here to suppress"),
        (_, None) => "this comment suppresses nothing".to_owned(),
    };
    let finding = page.finding(suppression.span, message).label("not needed").help("remove it");
    Some(finding.edits(Safety::safe_if(!divides_lists(page.text(), suppression.comment)), removal(page, suppression)))
}

fn removal(page: &SitePage, suppression: &Suppression) -> Vec<Edit> {
    let names: Vec<Span> = page
        .suppressions()
        .iter()
        .filter(|other| other.comment == suppression.comment)
        .map(|other| other.span)
        .collect();
    let position = names.iter().position(|name| *name == suppression.span).unwrap_or(0);
    let spans = match (position.checked_sub(1).map(|before| names[before]), names.get(position + 1)) {
        (_, Some(next)) => vec![Span::new(suppression.span.start, next.start)],
        (Some(before), None) => vec![Span::new(before.end, suppression.span.end)],
        (None, None) => [Some(suppression.comment), suppression.closer]
            .into_iter()
            .flatten()
            .map(|comment| removal_of_block(page.text(), comment))
            .collect(),
    };
    spans.into_iter().map(|span| Edit::new(page.facts.file.place(span), "")).collect()
}

/// A comment on a line of its own ends the paragraph above it, so a blank line has to take its place.
fn removal_of_block(source: &str, comment: Span) -> Span {
    let (removed, line) = (page::removal(source, comment), text::line_at(source, comment.start));
    let before = &source[..line.start];
    let above = before
        .strip_suffix("\r\n")
        .or(before.strip_suffix(['\n', '\r']))
        .map_or("", |rest| source[text::line_at(rest, rest.len())].trim());
    let below = source[text::line_at(source, text::next_line(source, comment.end))].trim();
    let ends_by_itself =
        above.is_empty() || ["#", "<", "{", ":::", "---", "```"].iter().any(|mark| above.starts_with(mark));
    let is_whole_line = removed.start == line.start && removed.end > comment.end;
    if is_whole_line && !ends_by_itself && !below.is_empty() {
        Span::new(line.start, text::line_at(source, comment.end).end)
    } else {
        removed
    }
}

/// Whether the comment ends a list, which would otherwise take in the list or the indented block below.
fn divides_lists(source: &str, comment: Span) -> bool {
    let is_in_list = |line: &str| {
        let after_number = line.trim_start_matches(|c: char| c.is_ascii_digit());
        line.starts_with([' ', '\t'])
            || ["- ", "* ", "+ "].iter().any(|mark| line.starts_with(mark))
            || (after_number.len() < line.len() && after_number.starts_with(". "))
    };
    let above = source[..comment.start].lines().rfind(|line| !line.trim().is_empty());
    let below = source[comment.end..].lines().skip(1).find(|line| !line.trim().is_empty());
    text::line_at(source, comment.start).start == comment.start
        && above.is_some_and(is_in_list)
        && below.is_some_and(is_in_list)
}
