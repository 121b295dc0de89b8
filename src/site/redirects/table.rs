//! Writes one more redirect, in the manner of those already in the file.

use std::sync::Arc;

use crate::data::Value;
use crate::data::list_edit::WrittenList;
use crate::finding::Edit;
use crate::text::{self, Place, SourceFile, Span};
use crate::{path, url};

pub struct Table {
    pub file: Arc<SourceFile>,
    format: Format,
    from_base: String,
    to_base: String,
}

enum Format {
    Lines,
    Toml,
    Keyed(WrittenList),
    Pairs(WrittenList),
    Objects { list: WrittenList, keys: [&'static str; 2], has_permanent: bool },
}

impl Table {
    pub fn lines(file: &Arc<SourceFile>) -> Self {
        Self { file: Arc::clone(file), format: Format::Lines, from_base: String::new(), to_base: String::new() }
    }

    /// `None` if the table is not written out in one place.
    pub fn of(table: &Value, from_base: &str, to_base: &str) -> Option<Self> {
        let file = Arc::clone(&table.place.as_ref()?.file);
        let has = |key: &str| table.items().iter().any(|entry| entry.field(key).is_some());
        let name = path::name(&file.path);
        let format = match WrittenList::of(table) {
            None if path::extension(name) == "toml" && file.text().contains("[[redirects]]") => Format::Toml,
            None => return None,
            Some(list) if table.is_map() => Format::Keyed(list),
            Some(list) if table.items().iter().any(Value::is_list) => Format::Pairs(list),
            Some(list) if has("from") || (!has("source") && name.starts_with("docusaurus")) => {
                Format::Objects { list, keys: ["from", "to"], has_permanent: false }
            }
            Some(list) => Format::Objects {
                list,
                keys: ["source", "destination"],
                has_permanent: has("permanent") || name.starts_with("next."),
            },
        };
        Some(Self { file, format, from_base: from_base.to_owned(), to_base: to_base.to_owned() })
    }

    /// The edits that add a permanent redirect for each pair of URLs.
    pub fn additions(&self, pairs: &[(String, String)]) -> Vec<Edit> {
        let pairs = pairs.iter().map(|(from, to)| {
            [(from, &self.from_base), (to, &self.to_base)]
                .map(|(url, base)| url::encode(url::below(url, base).unwrap_or(url)))
        });
        let (source, newline) = (self.file.text(), self.file.newline());
        let each = |list: &WrittenList, write: &dyn Fn(String, String) -> String| {
            list.append_all(pairs.clone().map(|[from, to]| write(list.quote(&from), list.quote(&to))))
        };
        match &self.format {
            Format::Lines => {
                // The first matching line wins, so these go before any that takes a whole folder.
                let wildcard = text::lines_from(source, 0).find(|line| {
                    source[*line]
                        .split_whitespace()
                        .next()
                        .is_some_and(|from| from.starts_with('/') && from.contains('*'))
                });
                vec![self.insertion(
                    wildcard.map_or(source.len(), |line| line.start),
                    pairs.map(|[from, to]| format!("{from} {to} 301{newline}")).collect(),
                )]
            }
            Format::Toml => {
                let entry = |[from, to]: [String; 2]| {
                    ["", "[[redirects]]", &format!("from = \"{from}\""), &format!("to = \"{to}\""), "status = 301", ""]
                        .join(newline)
                };
                vec![self.insertion(source.len(), pairs.map(entry).collect())]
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

    /// The edits that remove the redirect whose target is written at `target`, if it is in this table.
    pub fn removal(&self, target: &Place) -> Option<Vec<Edit>> {
        let source = Some(self.file.text()).filter(|_| target.path() == self.file.path)?;
        let whole = match &self.format {
            Format::Lines => {
                Span::new(text::line_at(source, target.span.start).start, text::next_line(source, target.span.end))
            }
            Format::Toml => {
                let end = source[target.span.end..].find("\n[").map_or(source.len(), |at| target.span.end + at + 1);
                Span::new(source[..target.span.start].rfind("[[redirects]]")?, end)
            }
            Format::Keyed(list) | Format::Pairs(list) | Format::Objects { list, .. } => {
                return Some(list.remove(list.index_at(target.span)?));
            }
        };
        Some(vec![Edit::new(self.file.place(whole), "")])
    }

    fn insertion(&self, at: usize, lines: String) -> Edit {
        let is_mid_line = at > 0 && !self.file.text()[..at].ends_with(['\n', '\r']);
        Edit::new(
            self.file.place(Span::at(at, 0)),
            if is_mid_line { format!("{}{lines}", self.file.newline()) } else { lines },
        )
    }
}
