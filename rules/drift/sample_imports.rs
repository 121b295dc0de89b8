//! The imports in a code sample. Samples are excerpts that seldom parse whole, so each statement is read by itself.

use std::sync::LazyLock;

use regex::Regex;

use crate::limits;
use crate::text::{self, Span};

/// A longer statement is not read.
const LONGEST_STATEMENT: usize = 2 << 10;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Language {
    Script,
    Python,
}

pub struct SampleImport {
    pub statement: Span,
    pub module: Span,
    /// As the module calls them. Neither a default nor a namespace is among them.
    pub names: Vec<Span>,
}

/// `code` is a span of `source`, and so are the results.
pub fn of(source: &str, code: Span, language: Language) -> Vec<SampleImport> {
    let (keyword, read): (_, fn(&str) -> Option<SampleImport>) = match language {
        Language::Script => ("import ", in_script),
        Language::Python => ("from ", in_python),
    };
    let code = Span::new(code.start, source.floor_char_boundary(code.end.min(code.start + limits::SAMPLE_BYTES)));
    let starts = text::lines_from(&source[..code.end], code.start).map(|line| text::trimmed(source, line).start);
    let statement_at = |start: usize| {
        let end = source.floor_char_boundary(code.end.min(start + LONGEST_STATEMENT));
        let SampleImport { statement, module, names } = read(&source[start..end])?;
        let names = names.into_iter().map(|name| name.shifted(start)).collect();
        Some(SampleImport { statement: statement.shifted(start), module: module.shifted(start), names })
    };
    starts.filter(|start| *start < code.end && source[*start..].starts_with(keyword)).filter_map(statement_at).collect()
}

fn in_script(text: &str) -> Option<SampleImport> {
    let opening = text.find(['"', '\'', ';', '('])?;
    let quote = text[opening..].chars().next().filter(|quote| matches!(quote, '"' | '\''))?;
    let module = Span::at(opening + 1, text[opening + 1..].find(quote)?);
    let clause = text["import".len()..opening].trim_end();
    if !(clause.is_empty() || clause.ends_with("from")) || clause.contains("\nimport") || text[module].contains('\n') {
        return None;
    }
    let list = text[..opening].find('{').zip(text[..opening].rfind('}'));
    let names = list.map(|(open, close)| names_in(text, Span::new(open + 1, close), "//")).unwrap_or_default();
    Some(SampleImport { statement: Span::new(0, module.end), module, names })
}

fn in_python(text: &str) -> Option<SampleImport> {
    static STATEMENT: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r"^from +([A-Za-z_][A-Za-z0-9_.]*) +import +(?:\(([^)]*)\)|([^\n;]*))").expect("a valid pattern")
    });
    let groups = STATEMENT.captures(text)?;
    let names = names_in(text, groups.get(2).or(groups.get(3))?.range().into(), "#");
    Some(SampleImport { statement: groups.get(0)?.range().into(), module: groups.get(1)?.range().into(), names })
}

/// The first name of each item in a list such as `a, type B, c as d`. Nothing if a comment may hide an item.
fn names_in(text: &str, list: Span, comment: &str) -> Vec<Span> {
    if text[list].contains("/*") {
        return Vec::new();
    }
    let mut names = Vec::new();
    for line in text::lines_from(&text[..list.end], list.start) {
        let mut start = line.start;
        for item in text[line].split(comment).next().unwrap_or_default().split(',') {
            let name = match item.split_whitespace().collect::<Vec<_>>()[..] {
                [name] | [name, "as", _] | ["type", name] | ["type", name, "as", _] => name,
                _ => "",
            };
            if is_identifier(name) && name != "default" {
                let after_keyword = item.len() - item.trim_start().trim_start_matches("type ").len();
                names.extend(
                    item[after_keyword..].find(name).map(|at| Span::at(start + after_keyword + at, name.len())),
                );
            }
            start += item.len() + 1;
        }
    }
    names
}

fn is_identifier(name: &str) -> bool {
    !name.is_empty() && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'$'))
}

#[cfg(test)]
mod tests {
    use super::{Language, of};
    use crate::Span;

    fn read(code: &str, language: Language) -> Vec<String> {
        let imports = of(code, Span::new(0, code.len()), language);
        let spans = imports.iter().flat_map(|import| [&import.module].into_iter().chain(&import.names));
        spans.map(|span| code[*span].to_owned()).collect()
    }

    #[test]
    fn names_are_those_that_the_module_has_to_export() {
        let code =
            "import kite, {\n  fly as go, // land, e\n  type e,\n  ...\n} from 'kite'\nimport 'kite/x'\nimport('y')";
        assert_eq!(read(code, Language::Script), ["kite", "fly", "e", "kite/x"]);
        let code = "from kite.air import (\n  fly as go,  # land\n  Reel,\n)\n  from kite import *\nfrom . import x";
        assert_eq!(read(code, Language::Python), ["kite.air", "fly", "Reel", "kite"]);
    }
}
