//! The `_redirects` file of Netlify and Cloudflare: a source, a target and a status on each line.

use std::sync::Arc;

use super::cloudflare;
use crate::redirects::{Host, Redirect, RedirectKind, Redirects, Table};
use crate::text::{self, SourceFile, Span};

pub fn read(file: &Arc<SourceFile>, host: Host, redirects: &mut Redirects) {
    let lines = text::lines_from(file.text(), 0);
    let rules = lines.filter_map(|line| rule(file, &words(file.text(), line), host));
    if host == cloudflare::HOST {
        redirects.all.extend(cloudflare::within_limits(rules));
    } else {
        redirects.all.extend(rules);
    }
    redirects.tables.push(Table::lines(file, host));
}

/// Whether a status ends in `!`, which only Netlify accepts.
pub fn forces_a_rule(file: &SourceFile) -> bool {
    let is_forced = |word: &str| word.strip_suffix('!').is_some_and(|status| status.parse::<u32>().is_ok());
    file.text().split_whitespace().any(is_forced)
}

/// The words of a line, up to any comment.
fn words(source: &str, line: Span) -> Vec<Span> {
    let mut offset = line.start;
    let words = source[line].split([' ', '\t']).filter_map(|word| {
        offset += word.len() + 1;
        (!word.is_empty()).then_some(Span::at(offset - word.len() - 1, word.len()))
    });
    words.take_while(|word| !source[*word].starts_with('#')).collect()
}

/// Conditions on the query stand before the target, and all others after the status.
fn rule(file: &Arc<SourceFile>, words: &[Span], host: Host) -> Option<Redirect> {
    let word = |index: usize| words.get(index).map_or("", |word| &file.text()[*word]);
    let is_address = |index: &usize| word(*index).starts_with('/') || word(*index).starts_with("http");
    let is_cloudflares = host == cloudflare::HOST;
    let target = (1..words.len()).find(is_address).filter(|_| is_address(&0) || is_cloudflares)?;
    let source = if is_address(&0) { word(0).to_owned() } else { format!("/{}", word(0)) };
    let status = word(target + 1).trim_end_matches('!').parse().ok();
    let kind = RedirectKind::of_status(status.unwrap_or(host.default_status));
    let mut redirect = Redirect::new(host, &source, word(target).to_owned(), file.place(words[target]), kind);
    redirect.beats_pages |= status.is_some() && word(target + 1).ends_with('!');
    redirect.is_conditional |= target > 1 || words.len() > target + 1 + usize::from(status.is_some());
    // Cloudflare skips the lines that only Netlify could follow.
    let is_netlifys = redirect.is_conditional
        || kind == RedirectKind::DeadEnd
        || !source.starts_with('/')
        || word(target).starts_with("http:");
    (!is_cloudflares || !is_netlifys).then_some(redirect)
}
