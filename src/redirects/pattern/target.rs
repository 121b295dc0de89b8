//! Fills the parameters of a redirect's target with what its source took.

use super::draft::{Syntax, Taken, split_brackets, split_name};
use super::path_to_regexp::with_named_wildcards;
use crate::url;

pub(super) fn fill(target: &str, syntax: Syntax, taken: &Taken) -> String {
    let parts = url::Parts::of(target);
    let fill_part = |part: &str| match syntax {
        Syntax::Netlify | Syntax::Cloudflare => replace_names(part, taken),
        Syntax::PathToRegexp | Syntax::Regex | Syntax::Loose => replace_parameters(part, syntax, taken),
    };
    let path = match syntax {
        Syntax::Loose if !taken.is_empty() => fill_part(&with_named_wildcards(parts.path)),
        _ => fill_part(parts.path),
    };
    let path = if path.is_empty() && !parts.path.is_empty() { "/".to_owned() } else { path.replace("//", "/") };
    [parts.origin, &path, &fill_part(parts.query), &fill_part(parts.hash)].concat()
}

/// A name needs no boundary after it: `:langx` is `:lang` and an `x`.
fn replace_names(text: &str, taken: &Taken) -> String {
    let mut pieces = text.split(':');
    let mut filled = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        match taken.iter().filter(|(name, _)| piece.starts_with(name)).max_by_key(|(name, _)| name.len()) {
            Some((name, value)) => filled.extend([value, &piece[name.len()..]]),
            None => filled.extend([":", piece]),
        }
    }
    filled
}

fn replace_parameters(text: &str, syntax: Syntax, taken: &Taken) -> String {
    let (mut filled, mut rest) = (String::new(), text);
    while let Some(at) = rest.find([':', '$', '\\']) {
        filled.push_str(&rest[..at]);
        let (sign, after) = rest[at..].split_at(1);
        let (value, after) = match sign {
            "\\" => after.split_at(after.ceil_char_boundary(1)),
            "$" => numbered(after, syntax, taken).unwrap_or((sign, after)),
            _ => named(after, syntax, taken).unwrap_or((sign, after)),
        };
        // The slash before an optional parameter goes with it.
        let is_optional = sign == ":" && rest[..rest.len() - after.len()].ends_with(['*', '?']);
        if value.is_empty() && is_optional && filled.ends_with('/') {
            filled.pop();
        }
        filled.push_str(value);
        rest = after;
    }
    filled + rest
}

/// The value of `$1`, or of `$name` for a regular expression's group, and the text after it.
fn numbered<'a>(text: &'a str, syntax: Syntax, taken: &'a Taken) -> Option<(&'a str, &'a str)> {
    let (digits, after) = text.split_at(text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len()));
    if let Ok(number) = digits.parse::<usize>() {
        return Some((&taken.get(number.checked_sub(1)?)?.1, after));
    }
    let (name, after) = split_name(text);
    let (_, value) = taken.iter().find(|(known, _)| *known == name && !name.is_empty() && syntax == Syntax::Regex)?;
    Some((value, after))
}

/// The value of `:name`, and the text after it and its pattern and modifier.
fn named<'a>(text: &'a str, syntax: Syntax, taken: &'a Taken) -> Option<(&'a str, &'a str)> {
    let (name, after) = Some(split_name(text)).filter(|(name, _)| !name.is_empty() && syntax != Syntax::Regex)?;
    // Where the language is a guess, a lone parameter may go by two names, as `*` and `:splat` do.
    let lone = taken.first().filter(|_| syntax == Syntax::Loose && taken.len() == 1);
    let (_, value) = taken.iter().find(|(known, _)| *known == name).or(lone)?;
    let after = split_brackets(after).map_or(after, |(_, after)| after);
    Some((value, after.strip_prefix(['*', '+', '?']).unwrap_or(after)))
}
