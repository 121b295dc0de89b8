//! Writes a link to a given target in the style of an existing one.
//!
//! Rather than know each framework's rules twice, this tries spellings in order of likeness to the
//! old link, and keeps the first that resolves to the target.

use super::pages::SitePage;
use super::resolve::Resolver;
use super::target::Target;
use crate::page::links::Link;
use crate::{path, url};

/// A new path for `link`, which stands in `file`, that leads to `target`.
pub fn respell(
    resolver: &Resolver,
    link: &Link,
    file: &str,
    page: Option<&SitePage>,
    target: &Target,
) -> Option<String> {
    let parts = url::Parts::of(&link.url);
    let leads_there = |candidate: &String| {
        resolver.resolve(&Link { url: parts.with_path(candidate).into(), ..link.clone() }, file, page).target == *target
    };
    spellings(resolver, parts.path, file, page, target)
        .into_iter()
        .flat_map(|candidate| [url::encode(&candidate), url::encode(&with_other_slash(&candidate))])
        .find(leads_there)
}

fn spellings(resolver: &Resolver, old: &str, file: &str, page: Option<&SitePage>, target: &Target) -> Vec<String> {
    let layout = resolver.routes.layout();
    let (target_file, mut urls) = match target {
        Target::Page(id) => {
            (&resolver.routes.pages.get(*id).about.path, urls_of(resolver, resolver.routes.pages.get(*id), old, page))
        }
        Target::File(file) => (
            file,
            layout
                .public
                .iter()
                .filter_map(|public| Some(url::join(&layout.base, path::below(file, public)?)))
                .collect(),
        ),
        _ => return Vec::new(),
    };
    let has_slash = old.len() > 1 && old.ends_with('/');
    urls.iter_mut().filter(|_| has_slash).for_each(|url| *url = url::with_trailing_slash(std::mem::take(url)));
    let dotted = |relative: String| match relative.as_str() {
        "" => "./".to_owned(),
        _ if path::is_dotted(&relative) || !(path::is_dotted(old) || relative.contains(':')) => relative,
        _ => format!("./{relative}"),
    };
    let from_url = resolver
        .referrers(file, page)
        .first()
        .map_or("", |referrer| path::parent(referrer.url))
        .trim_start_matches('/')
        .to_owned();
    let by_url = urls.iter().map(|url| match dotted(path::relative(&from_url, url.trim_matches('/'))) {
        relative if has_slash => url::with_trailing_slash(relative),
        relative => relative,
    });
    let by_file = dotted(path::relative(path::parent(file), target_file));
    let by_folder = url::with_trailing_slash(dotted(path::relative(path::parent(file), path::parent(target_file))));
    let forced = format!("./{by_file}");
    let roots = page
        .and_then(|page| layout.mounts.get(page.about.mount))
        .map(|mount| mount.folder.as_str())
        .into_iter()
        .chain([layout.folder.as_str(), resolver.routes.files.top()]);
    let from_root: Vec<String> =
        roots.filter_map(|root| Some(format!("/{}", path::below(target_file, root)?))).collect();
    // The framework may add the base and the locale by itself, so shorter forms are tried too.
    let mut absolute: Vec<String> =
        urls.iter().flat_map(|url| url.match_indices('/').take(4).map(|(at, _)| url[at..].to_owned())).collect();
    let first_segment = |url: &str| url.split('/').nth(1).unwrap_or_default().to_owned();
    absolute.sort_by_key(|candidate| {
        (
            first_segment(candidate) != first_segment(old),
            !old.starts_with(&layout.base) && candidate.starts_with(&layout.base),
        )
    });
    let names_file = path::is_markdown(old) || matches!(target, Target::File(_));
    let aliased = layout
        .aliases
        .spellings(target_file)
        .into_iter()
        .filter(|alias| old.starts_with(['@', '~', '#', '$']) && alias.get(..1) == old.get(..1));
    let without_extension = [
        path::without_extension(&by_file).to_owned(),
        if has_slash { by_folder } else { by_folder.trim_end_matches('/').to_owned() },
    ];
    let with_extension = |url: &String| format!("{}.{}", url::key(url), path::extension(old));
    let (by_url, extended): (Vec<String>, Vec<String>) = by_url.map(|url| (url.clone(), with_extension(&url))).unzip();
    let ordered = match (old.starts_with('/') || old.is_empty(), names_file) {
        (true, true) if matches!(target, Target::Page(_)) => {
            vec![from_root, absolute.iter().map(with_extension).collect(), absolute]
        }
        (true, _) => vec![absolute, from_root],
        (false, true) => vec![aliased.collect(), vec![by_file, forced], extended, by_url, absolute],
        // A menu may put a base of its own before the link.
        (false, false) if page.is_none() => {
            vec![by_url, absolute.iter().map(|url| url[1..].to_owned()).collect(), absolute]
        }
        (false, false) => vec![by_url, without_extension.into(), vec![by_file], absolute],
    };
    let mut spellings = ordered.concat();
    // The link may name a default locale or version, which the URL leaves out.
    let named = format!("/{}", first_segment(old));
    let inside = urls.iter().filter(|_| old.starts_with('/')).filter_map(|url| url::below(url, &layout.base));
    spellings.extend(inside.map(|url| format!("{named}{url}")));
    if old.ends_with(".html") && matches!(target, Target::Page(_)) {
        let ending = if path::stem(target_file) == "index" { "/index.html" } else { ".html" };
        let as_html = spellings.iter().filter(|url| !path::is_markdown(url));
        let as_html: Vec<String> = as_html.map(|url| format!("{}{ending}", url.trim_end_matches('/'))).collect();
        spellings.splice(..0, as_html);
    }
    spellings
}

/// The page's URL, after those at which it stands in for a translation that the link may mean.
fn urls_of(resolver: &Resolver, target: &SitePage, old: &str, from: Option<&SitePage>) -> Vec<String> {
    let (mounts, Some(own)) = (&resolver.routes.layout().mounts, target.url().map(url::key)) else { return Vec::new() };
    let rest = mounts.get(target.about.mount).and_then(|mount| url::below(own, &mount.url));
    let is_meant = |index: usize| {
        if old.starts_with('/') {
            url::below(old, &mounts[index].url).is_some()
        } else {
            from.is_some_and(|page| page.about.mount == index)
        }
    };
    let standing_in = (0..mounts.len()).filter(|&index| {
        index != target.about.mount && mounts[index].fallback == Some(target.about.mount) && is_meant(index)
    });
    standing_in.filter_map(|index| Some(url::join(&mounts[index].url, rest?))).chain([own.to_owned()]).collect()
}

/// Some frameworks tell `/a` from `/a/`.
fn with_other_slash(path: &str) -> String {
    match path.strip_suffix('/') {
        Some(bare) if !bare.is_empty() => bare.to_owned(),
        None if path::extension(path).is_empty() && !path.is_empty() => format!("{path}/"),
        _ => path.to_owned(),
    }
}
