//! What the link rules share: rewriting a link, and offering a target for a broken one.

use super::{guess, trailing_slash};
use crate::finding::Edit;
use crate::page::links::{Form, Link};
use crate::proof::Verdict;
use crate::site::target::{Sought, Target};
use crate::site::{PageId, SiteLink};
use crate::text::quoted;
use crate::{Finding, Safety, Site, path, suggest, url};

/// Offers to replace the link. One that is written with escapes is left for the author.
pub fn rewrite(site: &Site, finding: Finding, link: SiteLink, safety: Safety, url: &str) -> Finding {
    let is_guess = site.rests_on_evidence() || matches!(link.link.form, Form::Guess { .. });
    let safety = if is_guess { Safety::Unsafe } else { safety };
    if link.place().text() == &*link.link.url { finding.fix(safety, link.link.span, url) } else { finding }
}

/// A finding for a link whose target is missing. `noun` is what it should have led to.
pub fn missing(site: &Site, link: SiteLink, sought: &Sought, verdict: &Verdict, noun: &str) -> Finding {
    let finding = with_repair(site, link, sought, noun);
    let group = match sought {
        // Among known pages, a link that names no page in any way is a fault of its own.
        Sought::Url(url) if finding.fix.is_none() && link.link.is_markdown() && link.parts().path.starts_with('/') => {
            site.routes.empty_prefix(url)
        }
        Sought::Url(_) | Sought::File(_) => "",
    };
    follow_move(site, link, finding.group(group).judged(verdict.clone()))
}

/// Points a link at where the change moved its target, if that is known.
pub fn follow_move(site: &Site, link: SiteLink, finding: Finding) -> Finding {
    let is_plain = link.place().text() == &*link.link.url && !link.link.may_be_text();
    let Some(moved) = site.moves().filter(|_| is_plain).and_then(|moves| moves.of_link(link)) else { return finding };
    let parts = link.parts();
    let is_same_page = link.resolution.target.end() == Some(&moved.target);
    let path = match moved.target {
        _ if is_same_page => Some(parts.path.to_owned()),
        Target::Page(page) if parts.path.is_empty() => path_from_scratch(site, link, page),
        _ => trailing_slash::respell(site, link, &moved.target),
    };
    let Some(path) = path else { return finding };
    let hash = moved.id.map_or_else(|| parts.hash.to_owned(), |id| format!("#{}", url::encode(&id)));
    let new = [parts.origin, &path, parts.query, &hash].concat();
    let edit = (new != *link.link.url).then(|| Edit::new(link.place(), &new));
    finding.following_move(&moved.cause, &new, edit)
}

/// A link within one page has no style to keep, so it takes that of the page's other links.
pub fn path_from_scratch(site: &Site, link: SiteLink, target: PageId) -> Option<String> {
    let mut others = link.page.into_iter().flat_map(|page| site.links.of(page));
    let is_model = |other: &SiteLink| {
        let parts = other.parts();
        other.link.form == link.link.form
            && parts.origin.is_empty()
            && !parts.path.is_empty()
            && other.resolution.target.page().is_some()
    };
    trailing_slash::respell(site, others.find(is_model).unwrap_or(link), &Target::Page(target))
}

fn with_repair(site: &Site, link: SiteLink, sought: &Sought, noun: &str) -> Finding {
    let parts = link.parts();
    let finding = Finding::new(link.place(), format!("no {noun} at {}", quoted(&[parts.origin, parts.path].concat())))
        .label(label_of(site, link, sought));
    let (Sought::File(target) | Sought::Url(target)) = sought;
    let finding = finding.cause(target);
    if is_mail_address(link) {
        let fixed = format!("mailto:{}", link.link.url);
        let safety = Safety::safe_if(has_common_domain(parts.path));
        return rewrite(site, finding.help(suggest::did_you_mean(&fixed)), link, safety, &fixed);
    }
    if let Some(fixed) = with_forward_slashes(site, link) {
        return rewrite(site, finding.help(suggest::did_you_mean(&fixed)), link, Safety::Safe, &fixed);
    }
    let host = parts.path.split('/').next().unwrap_or_default();
    let lacks_scheme = host.starts_with("www.") || has_common_domain(host);
    let repair = site
        .suggester
        .suggest(link, sought)
        .or_else(|| guess::own_page(site, link))
        .or_else(|| guess::page_by_title(site, link).filter(|_| noun == "page" && !lacks_scheme))
        .and_then(|suggestion| Some((trailing_slash::respell(site, link, &suggestion.target)?, suggestion)));
    let Some((new_path, suggestion)) = repair else {
        return finding.help(match sought {
            Sought::File(file) if site.files.is_file(file) => {
                format!("{}; link to another page, or publish this one", label_of(site, link, sought))
            }
            _ if lacks_scheme => format!("write {} for another site", quoted(&format!("https://{}", link.link.url))),
            Sought::Url(url) if site.routes.has_below(url) => {
                "this folder has no index page; link to a page in it".to_owned()
            }
            Sought::Url(_) if noun == "page" => "link to a page that exists; `docslint routes` lists them".to_owned(),
            Sought::Url(url) => site
                .layout()
                .public
                .first()
                .map_or_else(|| "mend the path".to_owned(), |public| add_file(site, &path::join(public, url))),
            Sought::File(file) => add_file(site, file),
        });
    };
    let own_url = suggestion.target.page().and_then(|page| site.pages.get(page).url());
    let new_path = with_slash_of(own_url.filter(|_| path::is_markdown(parts.path)).unwrap_or_default(), new_path);
    let url = own_url.filter(|_| !new_path.starts_with('/') && matches!(sought, Sought::Url(_)));
    let help = match url {
        Some(url) => format!("did you mean {}? From this page that is {}", quoted(url), quoted(&new_path)),
        None => suggest::did_you_mean(&new_path),
    };
    rewrite(site, finding.help(help), link, suggestion.safety, &parts.with_path(&new_path))
}

/// A path as Windows writes it.
fn with_forward_slashes(site: &Site, link: SiteLink) -> Option<String> {
    let written = Some(link.place().text().to_owned()).filter(|written| written.contains('\\'))?;
    let fixed = Link { url: written.replace('\\', "/").into(), ..*link.link };
    site.resolver().resolve(&fixed, &link.file.path, link.page).target.is_found().then(|| fixed.url.to_string())
}

fn has_common_domain(host: &str) -> bool {
    matches!(path::extension(host), "com" | "org" | "net" | "io" | "dev" | "app" | "edu" | "gov")
}

/// `help@example.org`, but not `logo@2x.png` or `notes@next.md`.
fn is_mail_address(link: SiteLink) -> bool {
    let Some((user, host)) = link.parts().path.split_once('@') else { return false };
    let is_plain = |part: &str| !part.is_empty() && part.chars().all(|c| c.is_alphanumeric() || "._+-".contains(c));
    let ending = path::extension(host);
    let is_country = ending.len() == 2
        && ending.bytes().all(|byte| byte.is_ascii_lowercase())
        && !matches!(ending, "md" | "js" | "ts" | "py" | "rs" | "sh" | "gz");
    !link.link.is_embed && is_plain(user) && is_plain(host) && (has_common_domain(host) || is_country)
}

fn add_file(site: &Site, file: &str) -> String {
    match file {
        path::OUTSIDE => "the path leads out of the repository".to_owned(),
        _ => format!("mend the path, or add {}", quoted(&path::relative(&site.layout().folder, file))),
    }
}

fn label_of(site: &Site, link: SiteLink, sought: &Sought) -> String {
    let parts = link.parts();
    match sought {
        Sought::Url(url) if url != parts.path.trim_end_matches('/') && !parts.path.starts_with('/') => {
            format!("resolves to {}", quoted(url))
        }
        Sought::File(file) if site.pages.id_of(file).is_some() => "a draft or a partial has no URL".to_owned(),
        Sought::File(file) if site.files.is_file(file) => "this file is not a page of this section".to_owned(),
        _ => "not found".to_owned(),
    }
}

/// Ends a new path with a slash where the page's URL has one: without it, most hosts redirect.
pub fn with_slash_of(url: &str, new_path: String) -> String {
    if url.ends_with('/') && !path::is_markdown(&new_path) { url::with_trailing_slash(new_path) } else { new_path }
}
