//! Reads the YAML that nearly all frontmatter is: `key: value` lines, one level deep at most. It is twenty times
//! as quick as the full parser, to which it leaves anything else, and every error.

use serde_json::{Map, Value};

pub fn parse(source: &str) -> Option<Value> {
    let mut map = Map::new();
    let mut lines = source.lines().filter(|line| !line.is_empty()).peekable();
    while let Some(line) = lines.next() {
        let (key, written) = entry(line)?;
        let value = if written.is_empty() {
            let mut inner = Map::new();
            while let Some(line) = lines.next_if(|line| line.starts_with("  ")) {
                let (key, written) = entry(&line[2..])?;
                add(&mut inner, key, scalar(written)?)?;
            }
            (!inner.is_empty()).then_some(Value::Object(inner))?
        } else {
            scalar(written)?
        };
        add(&mut map, key, value)?;
    }
    (!map.is_empty()).then_some(Value::Object(map))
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
    if written.contains(|c: char| {
        c.is_control() || matches!(c, '\u{2028}' | '\u{2029}' | '\u{FEFF}' | '\u{FFFE}' | '\u{FFFF}')
    }) {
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
        const KEYS: [&str; 9] = ["a", "b", "title", "x-y", "  a", "  b", "   c", "Null", "- a"];
        const PIECES: [&str; 30] = [
            "kite", "é", "凧", " ", " ", ":", "#", "'", "\"", "\\", "true", "True", "null", "nan", "inf", "e", "0",
            "1", ".", "_", "-", "[", "}", "&", "|", "\t", "\r", "\u{85}", "\u{A0}", "\u{2028}",
        ];
        let (mut random, mut read) = (fastrand::Rng::with_seed(1), 0);
        for _ in 0..30_000 {
            let mut source = String::new();
            for _ in 0..random.usize(1..4) {
                source.extend([KEYS[random.usize(..KEYS.len())], ": "]);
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
