//! Tables of redirects in JSON, TOML, YAML and scripts.

use super::host::Host;
use super::rule::{Redirect, RedirectKind};
use crate::data::{ABSENT, Data, Value};
use crate::url;

/// How to read one table.
#[derive(Clone, Copy)]
pub struct Reading<'a> {
    pub host: Host,
    /// What goes before every source.
    pub from_base: &'a str,
    /// What goes before every target.
    pub to_base: &'a str,
    /// The URLs of the locales under which the rules apply too.
    pub locales: &'a [String],
    pub demands: Demands,
    pub is_dropped_at_page: bool,
}

/// What the code that reads a table asks of a new entry.
#[derive(Clone, Copy, Default)]
pub struct Demands {
    /// Its keys are `from` and `to`, not `source` and `destination`.
    pub has_short_keys: bool,
    pub needs_permanent: bool,
    /// The table is applied to each locale by itself, and a target in another is rejected.
    pub is_per_locale: bool,
}

impl<'a> Reading<'a> {
    pub fn new(host: Host, base: &'a str) -> Self {
        Self {
            host,
            from_base: base,
            to_base: base,
            locales: &[],
            demands: Demands::default(),
            is_dropped_at_page: false,
        }
    }

    /// For a framework's own table, whose base goes before the sources only.
    pub fn with_plain_targets(base: &'a str) -> Self {
        Self { to_base: "", ..Self::new(Host::UNKNOWN, base.trim_end_matches('/')) }
    }
}

/// One source and target as written, with the object that holds them.
struct Written<'a> {
    from: &'a str,
    to: &'a Value,
    options: &'a Value,
}

/// Reads `{"/old": "/new"}`, `[{source, destination}]`, `[{from, to}]` and `[["/old", "/new"]]`.
fn entries(table: &Value) -> Vec<Written<'_>> {
    fn either<'a>(entry: &'a Value, keys: [&str; 2], position: usize) -> &'a Value {
        let named = keys.iter().find_map(|key| entry.field(key)).map(|field| &field.value);
        named.or(entry.items().get(position)).unwrap_or(&ABSENT)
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

impl Written<'_> {
    fn status(&self, host: Host) -> u32 {
        let options = self.options;
        let mut written = [options.get("status"), options.get("statusCode")].into_iter().chain(options.items().get(2));
        let number =
            written.find_map(|status| if let Data::Number(status) = status.data { Some(status) } else { None });
        match (number, options.field("permanent").map(|field| field.value.as_bool())) {
            (Some(status), _) => status as u32,
            (None, Some(Some(true))) => 308,
            (None, Some(_)) => 307,
            (None, None) => host.default_status,
        }
    }

    fn with_base(&self, base: &str, written: &str) -> String {
        if !url::Parts::of(written).origin.is_empty() {
            return written.to_owned();
        }
        let base = if self.options.get("basePath").as_bool() == Some(false) { "" } else { base };
        match written.strip_prefix('/').unwrap_or(written) {
            "" if !base.is_empty() => base.to_owned(),
            inside => format!("{base}/{inside}"),
        }
    }

    fn redirect(&self, reading: Reading) -> Option<Redirect> {
        let to_place = self.to.inner_place().filter(|_| !self.from.contains('#'))?;
        let to = self.to.as_str().map_or_else(String::new, |to| self.with_base(reading.to_base, to));
        // A computed target still shows that the source is answered.
        let kind =
            if to.is_empty() { RedirectKind::Computed } else { RedirectKind::of_status(self.status(reading.host)) };
        let mut redirect =
            Redirect::new(reading.host, &self.with_base(reading.from_base, self.from), to, to_place, kind);
        redirect.base = reading.to_base.to_owned();
        redirect.is_dropped_at_page = reading.is_dropped_at_page;
        redirect.read_options(self.options);
        if self.options.get("locale").as_bool() != Some(false) {
            redirect.locales = reading.locales.to_vec();
        }
        Some(redirect)
    }
}

pub fn redirects(table: &Value, reading: Reading) -> Vec<Redirect> {
    entries(table).iter().filter_map(|entry| entry.redirect(reading)).collect()
}

/// Whether a value holds redirects and nothing else.
pub fn is_table(table: &Value) -> bool {
    let found = entries(table);
    let is_redirect = |entry: &Written| {
        entry.from.starts_with('/') && entry.to.as_str().is_none_or(|to| to.starts_with('/') || to.starts_with("http"))
    };
    found.iter().any(|entry| entry.to.as_str().is_some()) && found.iter().all(is_redirect)
}
