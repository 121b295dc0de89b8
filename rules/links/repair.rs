//! What the link rules share: rewriting a link, and offering a target for a broken one.

use super::trailing_slash;
use crate::page::links::Form;
use crate::proof::Verdict;
use crate::site::SiteLink;
use crate::site::target::Sought;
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
    finding.group(group).judged(verdict.clone())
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
    let repair = site
        .suggester
        .suggest(link, sought)
        .and_then(|suggestion| Some((trailing_slash::respell(site, link, &suggestion.target)?, suggestion)));
    let Some((new_path, suggestion)) = repair else {
        let host = parts.path.split('/').next().unwrap_or_default();
        let lacks_scheme = host.starts_with("www.") || has_common_domain(host);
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
