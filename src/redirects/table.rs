//! Adds and removes redirects, in the manner of those already in the file.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::host::Host;
use super::read::Reading;
use crate::data::Value;
use crate::data::list_edit::WrittenList;
use crate::finding::Edit;
use crate::text::{self, Place, SourceFile, Span};
use crate::{path, url};

#[derive(Clone)]
pub struct Table {
    pub file: Arc<SourceFile>,
    pub host: Host,
    pub is_per_locale: bool,
    format: Format,
    /// The entries, if the table is a list or an object.
    items: Vec<Span>,
    from_base: String,
    to_base: String,
}

#[derive(Clone)]
enum Format {
    Lines,
    Toml,
    Keyed(WrittenList),
    Pairs(WrittenList),
    Objects { list: WrittenList, keys: [&'static str; 2], has_permanent: bool },
}

impl Table {
    pub fn lines(file: &Arc<SourceFile>, host: Host) -> Self {
        Self {
            file: Arc::clone(file),
            host,
            is_per_locale: false,
            format: Format::Lines,
            items: Vec::new(),
            from_base: String::new(),
            to_base: String::new(),
        }
    }

    /// `None` if the table is not written out in one place.
    pub fn of(table: &Value, reading: Reading) -> Option<Self> {
        let file = Arc::clone(&table.place.as_ref()?.file);
        let has = |key: &str| table.items().iter().any(|entry| entry.field(key).is_some());
        let demands = reading.demands;
        let format = match WrittenList::of(table) {
            None if path::extension(&file.path) == "toml" && file.text().contains("[[redirects]]") => Format::Toml,
            None => return None,
            Some(list) if table.is_map() => Format::Keyed(list),
            Some(list) if table.items().iter().any(Value::is_list) => Format::Pairs(list),
            Some(list) if has("from") || (!has("source") && demands.has_short_keys) => {
                Format::Objects { list, keys: ["from", "to"], has_permanent: false }
            }
            Some(list) => Format::Objects {
                list,
                keys: ["source", "destination"],
                has_permanent: has("permanent") || demands.needs_permanent,
            },
        };
        let listed = table.items().iter().filter_map(|item| Some(item.place.as_ref()?.span));
        let items = listed.chain(table.fields().iter().map(|field| field.span)).collect();
        let (from_base, to_base) = (reading.from_base.to_owned(), reading.to_base.to_owned());
        Some(Self { file, host: reading.host, is_per_locale: demands.is_per_locale, format, items, from_base, to_base })
    }

    /// Whether the redirect whose target is written at `target` is in this table.
    pub fn has(&self, target: &Place) -> bool {
        target.path() == self.file.path && self.list().is_none_or(|list| list.index_at(target.span).is_some())
    }

    fn list(&self) -> Option<&WrittenList> {
        match &self.format {
            Format::Lines | Format::Toml => None,
            Format::Keyed(list) | Format::Pairs(list) | Format::Objects { list, .. } => Some(list),
        }
    }

    /// The edits that remove the redirects with these targets, and add a permanent one for each pair of URLs.
    /// The first match wins, so the new ones go above the redirect whose target is at `rival`.
    pub fn edits(&self, removed: &[Span], added: &[(String, String)], rival: Option<Span>) -> Vec<Edit> {
        let entries = self.entries(added);
        let Some(list) = self.list() else {
            let removals = removed.iter().map(|target| Edit::new(self.file.place(self.lines_of(*target)), ""));
            return removals.chain((!entries.is_empty()).then(|| self.insertion(entries.concat(), rival))).collect();
        };
        let Some(below) = rival.and_then(|rival| self.items.get(list.index_at(rival)?)) else {
            return self.list_edits(list, removed, entries);
        };
        let gap = self.gap_before(*below);
        let text: String = entries.iter().flat_map(|entry| [entry, ",", &gap]).collect();
        let mut edits = self.list_edits(list, removed, Vec::new());
        edits.push(Edit::new(self.file.place(Span::at(below.start, 0)), text));
        edits
    }

    /// The white space that puts another entry where this one stands: on a line of its own, or not.
    fn gap_before(&self, item: Span) -> String {
        let source = self.file.text();
        let indent = &source[Span::new(text::line_at(source, item.start).start, item.start)];
        if indent.trim().is_empty() { [self.file.newline(), indent].concat() } else { " ".to_owned() }
    }

    /// Entries at the end share their commas with each other and with new ones, so they go in one edit.
    fn list_edits(&self, list: &WrittenList, removed: &[Span], entries: Vec<String>) -> Vec<Edit> {
        let removed: BTreeSet<usize> = removed.iter().filter_map(|target| list.index_at(*target)).collect();
        let kept = (0..self.items.len()).rfind(|index| !removed.contains(index)).map_or(0, |last| last + 1);
        let mut edits: Vec<Edit> = removed.range(..kept).flat_map(|index| list.remove(*index)).collect();
        let (source, tail) = (self.file.text(), &self.items[kept..]);
        let Some((first, last)) = tail.first().zip(tail.last()) else {
            edits.extend((!entries.is_empty()).then(|| list.append_all(entries.into_iter())).into_iter().flatten());
            return edits;
        };
        let (span, text) = match self.items[..kept].last() {
            _ if !entries.is_empty() => {
                (Span::new(first.start, last.end), entries.join(&format!(",{}", self.gap_before(*first))))
            }
            Some(before) if source[Span::new(before.end, first.start)].trim() == "," => {
                (Span::new(before.end, last.end), String::new())
            }
            // Only a script has comments between entries, and it allows a comma at the end.
            _ => {
                let rest = source[last.end..].trim_start().strip_prefix(',').unwrap_or(&source[last.end..]);
                (Span::new(first.start, source.len() - rest.len()), String::new())
            }
        };
        edits.push(Edit::new(self.file.place(span), text));
        edits
    }

    fn entries(&self, pairs: &[(String, String)]) -> Vec<String> {
        let syntax = self.host.syntax;
        let pairs = pairs.iter().flat_map(|(from, to)| {
            let sources = self.host.sources_for(url::below(from, &self.from_base).unwrap_or(from));
            let target = syntax.target_for(&self.host.final_form(url::below(to, &self.to_base).unwrap_or(to)));
            sources.into_iter().map(move |source| [syntax.source_for(&source), target.clone()])
        });
        let newline = self.file.newline();
        let each = |list: &WrittenList, write: &dyn Fn(String, String) -> String| {
            pairs.clone().map(|[from, to]| write(list.quote(&from), list.quote(&to))).collect()
        };
        match &self.format {
            Format::Lines => pairs.map(|[from, to]| format!("{from} {to} 301{newline}")).collect(),
            Format::Toml => {
                let entry = |[from, to]: [String; 2]| {
                    ["", "[[redirects]]", &format!("from = \"{from}\""), &format!("to = \"{to}\""), "status = 301", ""]
                        .join(newline)
                };
                pairs.map(entry).collect()
            }
            Format::Keyed(list) => each(list, &|from, to| format!("{from}: {to}")),
            Format::Pairs(list) => each(list, &|from, to| format!("[{from}, {to}]")),
            Format::Objects { list, keys, has_permanent } => each(list, &|from, to| {
                let key =
                    |name: &str| if path::is_script(&self.file.path) { name.to_owned() } else { list.quote(name) };
                let fields = [(keys[0], from), (keys[1], to)]
                    .into_iter()
                    .chain(has_permanent.then(|| ("permanent", "true".to_owned())));
                let fields: Vec<String> = fields.map(|(name, value)| format!("{}: {value}", key(name))).collect();
                // The white space inside the braces of the last entry is the pattern for the new one.
                let inside = list.last_text().and_then(|last| last.strip_prefix('{')?.strip_suffix('}')).unwrap_or(" ");
                let (opening, closing) =
                    (&inside[..inside.len() - inside.trim_start().len()], &inside[inside.trim_end().len()..]);
                let comma = if inside.trim_end().ends_with(',') { "," } else { "" };
                format!(
                    "{{{opening}{}{comma}{closing}}}",
                    fields.join(&format!(",{}", if opening.is_empty() { " " } else { opening }))
                )
            }),
        }
    }

    /// The whole redirect around a place, in a file of lines or of TOML tables.
    fn lines_of(&self, inside: Span) -> Span {
        let source = self.file.text();
        let line = Span::new(text::line_at(source, inside.start).start, text::next_line(source, inside.end));
        let header = source[..inside.start].rfind("[[redirects]]").filter(|_| matches!(self.format, Format::Toml));
        let Some(header) = header else { return line };
        let is_own = |line: &Span| {
            let content = source[*line].trim();
            !content.starts_with('[') || content.starts_with("[redirects.")
        };
        let keys = text::lines_from(source, line.start).take_while(is_own).filter(|line| {
            let content = source[*line].trim();
            !content.is_empty() && !content.starts_with('#')
        });
        let end = keys.last().map_or(line.end, |last| text::next_line(source, last.end));
        // The blank line above goes too, as it came with the table.
        let above = source[..header].trim_end().len();
        Span::new(if above == 0 { 0 } else { text::next_line(source, above) }, end)
    }

    /// New lines go above their rival, and above any redirect that takes a whole folder.
    fn insertion(&self, lines: String, rival: Option<Span>) -> Edit {
        let source = self.file.text();
        let is_wildcard = |line: &Span| {
            let content = source[*line].trim_start();
            let from = match self.format {
                Format::Toml => content.strip_prefix("from").and_then(|value| value.split(['"', '\'']).nth(1)),
                _ => content.split_whitespace().next(),
            };
            from.is_some_and(|from| from.starts_with('/') && from.contains('*'))
        };
        let wildcard = text::lines_from(source, 0).find(is_wildcard);
        let at = wildcard.into_iter().chain(rival).map(|line| self.lines_of(line).start).min().unwrap_or(source.len());
        let is_mid_line = at > 0 && !source[..at].ends_with(['\n', '\r']);
        Edit::new(
            self.file.place(Span::at(at, 0)),
            if is_mid_line { format!("{}{lines}", self.file.newline()) } else { lines },
        )
    }
}
