//! URLs that lead nowhere, whatever the site holds.

use super::repair;
use crate::page::links::{self, Form};
use crate::site::SiteLink;
use crate::text::quoted;
use crate::{Finding, Safety, Site, Span, suggest};

pub fn report(site: &Site, link: SiteLink) -> Option<Finding> {
    if link.link.url.is_empty() { empty(link) } else { lacking_slash(site, link) }
}

/// An empty prop or key may be a component's way to say "no link", and so is `[![badge](…)]()`.
fn empty(link: SiteLink) -> Option<Finding> {
    let (source, at) = (link.file.text(), link.link.span.start);
    let before = source.get(..at)?.trim_end_matches([' ', '<']);
    if link.link.form != Form::Inline || (before.ends_with(")](") && !link.link.is_embed) {
        return None;
    }
    let (message, help) = match link.link.is_embed {
        true => ("this image has no URL", "name its file, or remove it"),
        false => ("this link has no URL", "say where it leads, or keep only its text"),
    };
    let end = source[at..].find(')').map_or(at, |offset| at + offset + 1);
    let brackets = Span::new(before.strip_suffix('(').map_or(at, str::len), end);
    Some(Finding::new(link.file.place(brackets), message).label("empty").help(help))
}

fn lacking_slash(site: &Site, link: SiteLink) -> Option<Finding> {
    let fixed = links::with_both_slashes(&link.link.url)?;
    let finding = Finding::new(link.place(), format!("{} needs two slashes after `https:`", quoted(&link.link.url)))
        .label("a browser takes this for a path on this site")
        .help(suggest::did_you_mean(&fixed));
    let names_host = crate::url::Parts::of(&fixed).host().contains('.');
    Some(repair::rewrite(site, finding, link, Safety::safe_if(names_host), &fixed))
}
