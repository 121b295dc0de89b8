//! Edits to a list in JSON, JavaScript or YAML that keep its layout and comments.

use std::sync::Arc;

use super::{Data, Value};
use crate::finding::Edit;
use crate::path;
use crate::text::{self, Place, SourceFile, Span};

/// A list or object as it stands in its file.
#[derive(Clone, Debug)]
pub struct WrittenList {
    file: Arc<SourceFile>,
    /// From bracket to bracket.
    span: Span,
    items: Vec<Span>,
    /// A YAML list with `- item` on each line.
    is_block: bool,
}

impl WrittenList {
    /// `None` unless every item is spelled out between the brackets.
    pub fn of(value: &Value) -> Option<Self> {
        let Place { file, span } = value.place.clone()?;
        let places: Vec<Place> = match &value.data {
            Data::List(items) => items.iter().map(|item| item.place.clone()).collect::<Option<_>>()?,
            Data::Map { fields, .. } => fields.iter().map(|field| field.key_place.file.place(field.span)).collect(),
            _ => return None,
        };
        let items: Vec<Span> = places.iter().map(|place| place.span).collect();
        if matches!(path::extension(&file.path), "yaml" | "yml") {
            let is_own_line = |(item, span): (&Value, &Span)| {
                let lead = &file.text()[Span::new(text::line_at(file.text(), span.start).start, span.start)];
                lead.trim() == "-" && item.inner_place().is_some_and(|inner| Some(inner.text()) == item.as_str())
            };
            let is_block = value.is_list() && !items.is_empty() && value.items().iter().zip(&items).all(is_own_line);
            let span = Span::new(items.first()?.start, text::line_at(file.text(), items.last()?.end).end);
            return is_block.then_some(Self { file, span, items, is_block });
        }
        if !(path::is_script(&file.path) || path::extension(&file.path) == "json")
            || !file.text()[span].starts_with(['[', '{'])
        {
            return None;
        }
        let mut cursor = span.start + 1;
        for place in &places {
            if place.path() != file.path || skip_trivia(file.text(), cursor) != place.span.start {
                return None;
            }
            cursor = comma_after(file.text(), place.span.end).map_or(place.span.end, |comma| comma + 1);
        }
        (skip_trivia(file.text(), cursor) + 1 == span.end).then_some(Self { file, span, items, is_block: false })
    }

    fn edit(&self, span: Span, text: impl Into<String>) -> Edit {
        Edit::new(self.file.place(span), text)
    }

    pub fn item_text(&self, index: usize) -> Option<&str> {
        Some(&self.file.text()[*self.items.get(index)?])
    }

    pub fn index_at(&self, span: Span) -> Option<usize> {
        self.items.iter().position(|item| item.covers(span))
    }

    pub fn last_text(&self) -> Option<&str> {
        self.item_text(self.items.len().checked_sub(1)?)
    }

    /// A string literal in the quotes that the list already uses.
    pub fn quote(&self, value: &str) -> String {
        let text = &self.file.text()[self.span];
        let is_plain = || super::yaml::parse(&format!("- {value}")).is_ok_and(|list| list[0] == value);
        if self.is_block && !text.starts_with(['"', '\'']) && is_plain() {
            return value.to_owned();
        }
        let uses_single = text.find(['"', '\'']).is_some_and(|at| text[at..].starts_with('\''));
        if uses_single && path::is_script(&self.file.path) && !value.contains(['\'', '\\', '\n']) {
            return format!("'{value}'");
        }
        serde_json::Value::from(value).to_string()
    }

    pub fn append(&self, item: &str) -> Vec<Edit> {
        self.append_all(std::iter::once(item.to_owned()))
    }

    pub fn append_all(&self, items: impl Iterator<Item = String>) -> Vec<Edit> {
        let (text, items) = (self.file.text(), items.collect::<Vec<_>>());
        let item = items.join(", ");
        let Some(last) = self.items.last() else {
            let inside = text[Span::new(self.span.start + 1, self.span.end - 1)].trim_start();
            let kept = if inside.is_empty() {
                Span::new(self.span.start, self.span.end - 1)
            } else {
                Span::at(self.span.start, 1)
            };
            return vec![self.edit(kept, format!("{}{item}", &text[Span::at(self.span.start, 1)]))];
        };
        let indent = &text[Span::new(text::line_at(text, last.start).start, last.start)];
        if self.is_block {
            let lines = items.iter().map(|item| format!("{}{indent}{item}", self.file.newline()));
            return vec![self.edit(Span::at(self.span.end, 0), lines.collect::<String>())];
        }
        if !indent.trim().is_empty() {
            let is_tight = self.items.len() > 1 && indent.ends_with(',');
            return vec![self.edit(Span::at(last.end, 0), format!(",{}{item}", if is_tight { "" } else { " " }))];
        }
        let line =
            items.iter().map(|item| format!("{}{indent}{item}", self.file.newline())).collect::<Vec<_>>().join(",");
        let comma = comma_after(text, last.end);
        let after = comma.map_or(last.end, |comma| comma + 1);
        let line_end = text::line_at(text, after).end;
        let has_comment = text[after..line_end].trim_start().starts_with("//");
        match (comma, has_comment) {
            (Some(_), _) => vec![self.edit(Span::at(if has_comment { line_end } else { after }, 0), line + ",")],
            (None, false) => vec![self.edit(Span::at(after, 0), format!(",{line}"))],
            // The comment stays with the item that it explains.
            (None, true) => vec![self.edit(Span::new(after, line_end), format!(",{}{line}", &text[after..line_end]))],
        }
    }

    pub fn remove(&self, index: usize) -> Vec<Edit> {
        let text = self.file.text();
        let Some(&item) = self.items.get(index) else { return Vec::new() };
        if self.is_block {
            // Without its last item the list would turn into an empty value.
            let line = Span::new(text::line_at(text, item.start).start, text::next_line(text, item.end));
            return (self.items.len() > 1).then(|| self.edit(line, "")).into_iter().collect();
        }
        let is_blank = |from: usize, to: usize| text[from..to].trim().is_empty();
        let own_comma = comma_after(text, item.end);
        let comma = own_comma.or_else(|| comma_after(text, self.items[index.checked_sub(1)?].end));
        let mut removed = item;
        let mut edits = Vec::new();
        match comma {
            Some(comma) if comma > item.start && is_blank(item.end, comma) => removed.end = comma + 1,
            Some(comma)
                if comma < item.start
                    && is_blank(comma + 1, item.start)
                    && !text[item.end..].trim_start().starts_with('/') =>
            {
                return vec![self.edit(Span::new(comma, item.end), "")];
            }
            Some(comma) => edits.push(self.edit(Span::at(comma, 1), "")),
            None => {}
        }
        let (line_start, line_end) = (text::line_at(text, removed.start).start, text::line_at(text, removed.end).end);
        if is_blank(line_start, removed.start) && is_blank(removed.end, line_end) {
            removed = Span::new(line_start, text::next_line(text, line_end));
        } else if is_blank(removed.end, line_end) {
            removed = Span::new(line_start + text[line_start..removed.start].trim_end().len(), line_end);
        } else {
            removed.end = line_end - text[removed.end..line_end].trim_start().len();
        }
        edits.push(self.edit(removed, ""));
        edits
    }

    /// Puts the item at `from` where the item at `to` stands, for each `(to, from)`.
    /// `None` if the list holds comments, which would end up beside the wrong items.
    pub fn reorder(&self, moves: impl Iterator<Item = (usize, usize)>) -> Option<Vec<Edit>> {
        let text = self.file.text();
        let starts = std::iter::once(self.span.start).chain(self.items.iter().map(|item| item.end));
        let ends = self.items.iter().map(|item| item.start).chain([self.span.end]);
        if starts.zip(ends).any(|(start, end)| text[start..end].contains(['/', '#'])) {
            return None;
        }
        moves
            .filter(|(to, from)| to != from)
            .map(|(to, from)| Some(self.edit(*self.items.get(to)?, self.item_text(from)?)))
            .collect()
    }
}

fn comma_after(text: &str, offset: usize) -> Option<usize> {
    let next = skip_trivia(text, offset);
    text[next..].starts_with(',').then_some(next)
}

/// The first offset from `offset` on that is neither white space nor comment.
fn skip_trivia(text: &str, offset: usize) -> usize {
    let mut rest = text.get(offset..).unwrap_or_default().trim_start();
    loop {
        let after = match rest.get(..2) {
            Some("//") => rest.split_once(['\n', '\r']),
            Some("/*") => rest[2..].split_once("*/"),
            _ => return text.len() - rest.len(),
        };
        rest = after.map_or("", |(_, after)| after.trim_start());
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn edited(source: &str, change: impl Fn(&WrittenList) -> Vec<Edit>) -> String {
        let value = crate::data::json::parse_loosely(&SourceFile::new("list.js", source)).unwrap();
        crate::finding::apply_edits(source, change(&WrittenList::of(&value).unwrap()).iter())
    }

    #[test]
    fn appends_in_the_lists_own_style() {
        let append = |source| edited(source, |list| list.append(&list.quote("z")));
        assert_eq!(append("[]"), r#"["z"]"#);
        assert_eq!(append("['a']"), "['a', 'z']");
        assert_eq!(append("[\r\n\t'a',\r\n]"), "[\r\n\t'a',\r\n\t'z',\r\n]");
        assert_eq!(append("[\n  'a' // why\n]"), "[\n  'a', // why\n  'z'\n]");
    }

    #[test]
    fn removes_one_item_and_one_comma() {
        let remove = |source, index| edited(source, |list| list.remove(index));
        assert_eq!(remove("['a', 'b', 'c']", 1), "['a', 'c']");
        assert_eq!(remove("[\n 'a',\n 'b'\n]", 1), "[\n 'a'\n]");
        assert_eq!(remove("[\n 'a', // why\n 'b'\n]", 1), "[\n 'a' // why\n]");
        assert_eq!(remove("[\n 'a',\n 'b',\n]", 0), "[\n 'b',\n]");
        assert_eq!(remove("[\n 'a', 'b',\n]", 1), "[\n 'a',\n]");
        assert_eq!(remove("['a']", 0), "[]");
    }
}
