//! Reads text as editors save it, and writes it back the same way.

use encoding_rs::WINDOWS_1252;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    Utf8,
    Utf8WithMark,
    Utf16 {
        big_endian: bool,
        mark: bool,
    },
    /// The reading for bytes that are not UTF-8. It maps every byte, so writing back loses none.
    Windows1252,
}

const UTF8_MARK: &[u8] = b"\xEF\xBB\xBF";

pub fn decode(mut bytes: Vec<u8>) -> Option<(String, Encoding)> {
    match bytes.as_slice() {
        [0xFF, 0xFE, rest @ ..] => return decode_utf16(rest, false, true),
        [0xFE, 0xFF, rest @ ..] => return decode_utf16(rest, true, true),
        [1..=127, 0, _, 0, ..] => return decode_utf16(&bytes, false, false),
        [0, 1..=127, 0, _, ..] => return decode_utf16(&bytes, true, false),
        _ if memchr::memchr(0, &bytes).is_some() => return None,
        _ => {}
    }
    let marked = bytes.starts_with(UTF8_MARK);
    if marked {
        bytes.drain(..UTF8_MARK.len());
    }
    // On text that is not ASCII, this check and a copy are faster than the standard library's check.
    match encoding_rs::UTF_8.decode_without_bom_handling_and_without_replacement(&bytes) {
        Some(text) => Some((text.into_owned(), if marked { Encoding::Utf8WithMark } else { Encoding::Utf8 })),
        None if marked => None,
        None => {
            let (text, _) = WINDOWS_1252.decode_without_bom_handling(&bytes);
            Some((text.into_owned(), Encoding::Windows1252))
        }
    }
}

fn decode_utf16(bytes: &[u8], big_endian: bool, mark: bool) -> Option<(String, Encoding)> {
    let codec = if big_endian { encoding_rs::UTF_16BE } else { encoding_rs::UTF_16LE };
    let text = codec.decode_without_bom_handling_and_without_replacement(bytes)?;
    (!text.contains('\0')).then(|| (text.into_owned(), Encoding::Utf16 { big_endian, mark }))
}

impl Encoding {
    /// `None` if the encoding lacks one of the characters.
    pub fn encode(self, text: &str) -> Option<Vec<u8>> {
        match self {
            Self::Utf8 => Some(text.into()),
            Self::Utf8WithMark => Some([UTF8_MARK, text.as_bytes()].concat()),
            Self::Utf16 { big_endian, mark } => {
                let to_bytes = if big_endian { u16::to_be_bytes } else { u16::to_le_bytes };
                Some(mark.then_some(0xFEFF).into_iter().chain(text.encode_utf16()).flat_map(to_bytes).collect())
            }
            Self::Windows1252 => {
                let (bytes, _, lossy) = WINDOWS_1252.encode(text);
                (!lossy).then(|| bytes.into_owned())
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_round_trips() {
        let utf16 = [(true, true), (true, false), (false, true), (false, false)]
            .map(|(big_endian, mark)| Encoding::Utf16 { big_endian, mark });
        for encoding in [Encoding::Utf8, Encoding::Utf8WithMark, Encoding::Windows1252].into_iter().chain(utf16) {
            let bytes = encoding.encode("Café “x”\r\n").unwrap();
            assert_eq!(decode(bytes), Some(("Café “x”\r\n".to_owned(), encoding)));
        }
    }

    #[test]
    fn windows_1252_keeps_every_byte() {
        let bytes: Vec<u8> = (1..=255).collect();
        let (text, encoding) = decode(bytes.clone()).unwrap();
        assert_eq!(encoding.encode(&text), Some(bytes));
        assert_eq!(encoding.encode("猫"), None);
    }
}
