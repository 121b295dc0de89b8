//! The formats that redirects are written in.

use std::sync::Arc;

use super::{Redirect, RedirectKind, Redirects, Table};
use crate::data::{Data, Value};
use crate::text::{self, SourceFile, Span};
use crate::url;

/// One source and target as written, with the object that holds them.
struct Written<'a> {
    from: &'a str,
    to: &'a Value,
    options: &'a Value,
}

/// Reads `{"/old": "/new"}`, `[{source, destination}]`, `[{from, to}]` and `[["/old", "/new"]]`.
fn entries(table: &Value) -> Vec<Written<'_>> {
    fn either<'a>(entry: &'a Value, keys: [&str; 2], position: usize) -> &'a Value {
        keys.iter()
            .find_map(|key| entry.field(key))
            .map(|field| &field.value)
            .or(entry.items().get(position))
            .unwrap_or(&crate::data::ABSENT)
    }
    let keyed = table.fields().iter().map(|field| {
        let to = if field.value.is_map() { either(&field.value, ["destination", "to"], 0) } else { &field.value };
        Written { from: &field.key, to, options: &field.value }
    });
    let listed = table.items().iter().flat_map(|entry| {
        let sources = either(entry, ["source", "from"], 0).one_or_many().iter().filter_map(Value::as_str);
        sources.map(move |from| Written { from, to: either(entry, ["destination", "to"], 1), options: entry })
    });
    keyed.chain(listed).collect()
}

fn kind_of_status(status: u32) -> Option<RedirectKind> {
    match status {
        302 | 303 | 307 => Some(RedirectKind::Temporary),
        300..400 => Some(RedirectKind::Permanent),
        200..300 => Some(RedirectKind::Rewrite),
        _ => None,
    }
}

fn kind_of(options: &Value) -> Option<RedirectKind> {
    let status = [options.get("status"), options.get("statusCode")].into_iter().chain(options.items().get(2)).find_map(
        |status| match status.data {
            Data::Number(status) => Some(status as u32),
            _ => None,
        },
    );
    if ["has", "missing", "conditions", "query"].iter().any(|key| options.field(key).is_some()) {
        return Some(RedirectKind::Rewrite);
    }
    kind_of_status(status.unwrap_or(if options.get("permanent").as_bool() == Some(false) { 307 } else { 301 }))
}

impl Redirects {
    /// `base` goes before every source and target.
    pub fn read_table(&mut self, table: &Value, base: &str) {
        self.read_entries(table, base, base, None);
        self.tables.extend(Table::of(table, base, base));
    }

    /// Astro puts its base before sources only.
    pub fn read_astro_table(&mut self, table: &Value, base: &str) {
        let base = base.trim_end_matches('/');
        let first = self.all.len();
        self.read_entries(table, base, "", None);
        self.all[first..].iter_mut().for_each(|redirect| redirect.may_leave_site = true);
        self.tables.extend(Table::of(table, base, ""));
    }

    pub fn read_rewrites(&mut self, table: &Value, base: &str) {
        self.read_entries(table, base, base, Some(RedirectKind::Rewrite));
    }

    /// For a value found in a script, which may be any other table.
    pub fn read_table_if_it_is_one(&mut self, table: &Value) {
        let found = entries(table);
        let is_redirect = |entry: &Written| {
            entry.from.starts_with('/')
                && entry.to.as_str().is_none_or(|to| to.starts_with('/') || to.starts_with("http"))
        };
        if found.iter().any(|entry| entry.to.as_str().is_some()) && found.iter().all(is_redirect) {
            self.read_table(table, "");
        }
    }

    fn read_entries(&mut self, table: &Value, from_base: &str, to_base: &str, kind: Option<RedirectKind>) {
        for Written { from, to, options } in entries(table) {
            let is_based = options.get("basePath").as_bool() != Some(false);
            let with_base = |base: &str, written: &str| match url::Parts::of(written) {
                parts if !parts.origin.is_empty() => written.to_owned(),
                _ => [if is_based { base } else { "" }, if written.starts_with('/') { "" } else { "/" }, written]
                    .concat(),
            };
            // A computed target still shows that the source is answered.
            let kind = if to.is_computed() { Some(RedirectKind::Rewrite) } else { kind.or(kind_of(options)) };
            if let Some((kind, to_place)) =
                kind.zip(to.inner_place()).filter(|_| url::Parts::of(from).origin.is_empty() && !from.contains('#'))
            {
                let to = to.as_str().map_or_else(String::new, |to| with_base(to_base, to));
                self.add(Redirect {
                    from: with_base(from_base, from),
                    to,
                    base: to_base.to_owned(),
                    to_place,
                    kind,
                    may_leave_site: false,
                });
            }
        }
    }

    /// Reads a `_redirects` file: a source, a target and a status on each line.
    pub fn read_lines(&mut self, file: &Arc<SourceFile>) {
        let source = file.text();
        for line in text::lines_from(source, 0) {
            let mut offset = line.start;
            let words = source[line].split([' ', '\t']).filter_map(|word| {
                offset += word.len() + 1;
                (!word.is_empty()).then_some(Span::at(offset - word.len() - 1, word.len()))
            });
            let words: Vec<Span> = words.take_while(|word| !source[*word].starts_with('#')).collect();
            let is_address = |word: &Span| source[*word].starts_with('/') || source[*word].starts_with("http");
            let Some(target) = words
                .iter()
                .skip(1)
                .position(is_address)
                .map(|at| at + 1)
                .filter(|_| source[words[0]].starts_with('/'))
            else {
                continue;
            };
            let status = words.get(target + 1).and_then(|status| source[*status].trim_end_matches('!').parse().ok());
            let is_conditional = target > 1 || words.len() > target + 1 + usize::from(status.is_some());
            if let Some(kind) = kind_of_status(status.unwrap_or(301))
                .map(|kind| if is_conditional { RedirectKind::Rewrite } else { kind })
            {
                let (from, to) = (source[words[0]].to_owned(), source[words[target]].to_owned());
                self.add(Redirect {
                    from,
                    to,
                    base: String::new(),
                    to_place: file.place(words[target]),
                    kind,
                    may_leave_site: false,
                });
            }
        }
        self.tables.push(Table::lines(file));
    }
}
