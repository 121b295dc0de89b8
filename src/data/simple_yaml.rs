//! Reads the YAML that nearly all frontmatter is: `key: value` lines and plain blocks, one level deep at most.
//! It is twenty times as quick as the full parser, to which it leaves anything else, and every error.

use serde_json::{Map, Value};

type Lines<'a> = std::iter::Peekable<std::str::Lines<'a>>;

pub fn parse(source: &str) -> Option<Value> {
    let mut map = Map::new();
    let mut lines = source.lines().peekable();
    while let Some(line) = lines.next() {
        if line.is_empty() || (line.starts_with('#') && is_printable(line)) {
            continue;
        }
        let (key, written) = entry(line)?;
        let value = match written {
            "" => inner_map(&mut lines)?,
            "|" | "|-" | ">" | ">-" if source.ends_with('\n') => block_scalar(written, &mut lines)?,
            _ => scalar(written)?,
        };
        add(&mut map, key, value)?;
    }
    (!map.is_empty()).then_some(Value::Object(map))
}

fn next_indented<'a>(lines: &mut Lines<'a>) -> Option<&'a str> {
    lines.next_if(|line| line.starts_with("  ")).map(|line| &line[2..])
}

fn inner_map(lines: &mut Lines) -> Option<Value> {
    let mut map = Map::new();
    while let Some(line) = next_indented(lines) {
        let (key, written) = entry(line)?;
        add(&mut map, key, scalar(written)?)?;
    }
    (!map.is_empty()).then_some(Value::Object(map))
}

/// Only lines of even indentation, with no blank one between them.
fn block_scalar(header: &str, lines: &mut Lines) -> Option<Value> {
    let content: Vec<&str> = std::iter::from_fn(|| next_indented(lines)).collect();
    let is_even = |line: &&str| !line.is_empty() && !line.starts_with(' ') && is_printable(line);
    if content.is_empty() || !content.iter().all(is_even) {
        return None;
    }
    let text = content.join(if header.starts_with('|') { "\n" } else { " " });
    Some(if header.ends_with('-') { text } else { text + "\n" }.into())
}

fn is_printable(text: &str) -> bool {
    !text.contains(|c: char| {
        c.is_control() || matches!(c, '\u{2028}' | '\u{2029}' | '\u{FEFF}' | '\u{FFFE}' | '\u{FFFF}')
    })
}

fn add(map: &mut Map<String, Value>, key: &str, value: Value) -> Option<()> {
    map.insert(key.to_owned(), value).is_none().then_some(())
}

fn entry(line: &str) -> Option<(&str, &str)> {
    let length = line.bytes().take_while(|byte| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-')).count();
    let (key, rest) = line.split_at(length);
    let rest = rest.strip_prefix(':').filter(|rest| rest.is_empty() || rest.starts_with(' '))?;
    let is_text = length < 100 && key.starts_with(|c: char| c.is_ascii_alphabetic()) && !is_keyword(key);
    is_text.then(|| (key, rest.trim_matches(' ')))
}

fn scalar(written: &str) -> Option<Value> {
    if !is_printable(written) {
        return None;
    }
    match written.as_bytes() {
        b"true" | b"false" => Some((written == "true").into()),
        [b'1'..=b'9', ..] => written.parse::<u32>().ok().map(Value::from),
        [quote @ (b'"' | b'\''), inner @ .., last] => {
            let is_plain = last == quote && !inner.contains(quote) && !inner.contains(&b'\\');
            is_plain.then(|| written[1..written.len() - 1].into())
        }
        [b'a'..=b'z' | b'A'..=b'Z' | 0x80.., ..] => {
            let is_plain = !written.contains(": ") && !written.contains(" #") && !written.ends_with(':');
            (is_plain && !is_keyword(written)).then(|| written.into())
        }
        _ => None,
    }
}

fn is_keyword(word: &str) -> bool {
    ["true", "false", "null"].iter().any(|keyword| keyword.eq_ignore_ascii_case(word))
}

#[cfg(test)]
mod tests {
    #[test]
    fn whatever_it_reads_the_full_parser_reads_alike() {
        const STARTS: [&str; 18] = [
            "a: ",
            "b: ",
            "title: ",
            "x-y: ",
            "  a: ",
            "  b: ",
            "   c: ",
            "Null: ",
            "- a: ",
            "d: |\n  ",
            "e: |-\n  ",
            "f: >\n  ",
            "g: >-\r\n  ",
            "h: >",
            "  ",
            "  ",
            "#",
            "",
        ];
        const PIECES: [&str; 30] = [
            "kite", "é", "凧", " ", " ", ":", "#", "'", "\"", "\\", "true", "True", "null", "nan", "inf", "e", "0",
            "1", ".", "_", "-", "[", "}", "&", "|", "\t", "\r", "\u{85}", "\u{A0}", "\u{2028}",
        ];
        let (mut random, mut read) = (fastrand::Rng::with_seed(1), 0);
        for _ in 0..60_000 {
            let mut source = String::new();
            for _ in 0..random.usize(1..5) {
                source.push_str(STARTS[random.usize(..STARTS.len())]);
                (0..random.usize(..4)).for_each(|_| source.push_str(PIECES[random.usize(..PIECES.len())]));
                source.push('\n');
            }
            if let Some(value) = super::parse(&source) {
                assert_eq!(Some(value), crate::data::yaml::parse_fully(&source).ok(), "{source:?}");
                read += 1;
            }
        }
        assert!(read > 500, "{read}");
    }
}
