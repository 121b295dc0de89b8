//! Half of a surrogate pair, which an editor's text may hold and a Rust string cannot.

use memchr::memchr2;

/// Turns each into U+FFFD, which is as wide in every position encoding, and as long in the message.
pub fn replace_lone(json: &mut [u8]) {
    let mut at = 0;
    while let Some(distance) = json.get(at..).and_then(|rest| memchr2(b'\\', 0xED, rest)) {
        at += distance;
        at += step(&mut json[at..]);
    }
}

const ESCAPE_LENGTH: usize = br"\uFFFD".len();

/// Mends the escape or character that `rest` starts with, and returns how many bytes to pass over.
fn step(rest: &mut [u8]) -> usize {
    if rest[0] == 0xED {
        // Encoded as though it were a character, as Vim does.
        if let [_, 0xA0..=0xBF, 0x80..=0xBF, ..] = rest {
            rest[..3].copy_from_slice("\u{FFFD}".as_bytes());
        }
        return 1;
    }
    match (escaped_unit(rest), rest.get(ESCAPE_LENGTH..).and_then(escaped_unit)) {
        (Some(0xD800..=0xDBFF), Some(0xDC00..=0xDFFF)) => 2 * ESCAPE_LENGTH,
        (Some(0xD800..=0xDFFF), _) => {
            rest[..ESCAPE_LENGTH].copy_from_slice(br"\uFFFD");
            ESCAPE_LENGTH
        }
        // The second byte may be a backslash, which starts nothing.
        _ => 2,
    }
}

fn escaped_unit(text: &[u8]) -> Option<u16> {
    let digits = text.strip_prefix(br"\u")?.get(..4)?;
    u16::from_str_radix(str::from_utf8(digits).ok()?, 16).ok()
}
