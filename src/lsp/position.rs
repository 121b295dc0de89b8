//! Byte offsets to and from the protocol's positions.

use lsp_types::Position;

use crate::text::SourceFile;

/// What a column counts.
#[derive(Clone, Copy, Default)]
pub enum Units {
    Utf8,
    #[default]
    Utf16,
    Utf32,
}

impl Units {
    pub fn named(name: &str) -> Option<Self> {
        [Self::Utf8, Self::Utf16, Self::Utf32].into_iter().find(|units| units.name() == name)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Utf8 => "utf-8",
            Self::Utf16 => "utf-16",
            Self::Utf32 => "utf-32",
        }
    }

    fn width(self, character: char) -> usize {
        match self {
            Self::Utf8 => character.len_utf8(),
            Self::Utf16 => character.len_utf16(),
            Self::Utf32 => 1,
        }
    }
}

pub const BYTE_ORDER_MARK: char = '\u{feff}';

/// How the client counts in one file.
#[derive(Clone, Copy)]
pub struct Ruler {
    pub units: Units,
    /// The client's text starts with a byte-order mark, which the engine's text never does.
    pub has_mark: bool,
}

impl Ruler {
    fn margin(self, line: usize) -> usize {
        if self.has_mark && line == 0 { self.units.width(BYTE_ORDER_MARK) } else { 0 }
    }

    pub fn position(self, file: &SourceFile, offset: usize) -> Position {
        let line = file.line_index(offset);
        let before = &file.text()[crate::Span::new(file.line(line).start, offset)];
        let column = match before.is_ascii() {
            true => before.len(),
            false => before.chars().map(|character| self.units.width(character)).sum(),
        };
        Position::new(line as u32, (self.margin(line) + column) as u32)
    }

    /// A position past the end of its line stands for that end, and one inside a character for its start.
    pub fn offset(self, file: &SourceFile, position: Position) -> usize {
        let line = file.line(position.line as usize);
        let mut column = self.margin(position.line as usize);
        let reached = file.text()[line].char_indices().find(|(_, character)| {
            column += self.units.width(*character);
            column > position.character as usize
        });
        reached.map_or(line.end, |(at, _)| line.start + at)
    }
}
