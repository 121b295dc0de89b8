//! Where a word stands in the packed dictionary. The build script uses this too.

pub const COUNT: usize = 1 << 17;

/// The word's bucket, and the one bit in eight that it sets there. FNV-1a, whatever the letter case.
pub fn of(word: &str) -> (usize, u8) {
    let mix = |hash: u32, byte: u8| (hash ^ u32::from(byte.to_ascii_lowercase())).wrapping_mul(0x0100_0193);
    let hash = word.bytes().fold(0x811C_9DC5, mix) as usize;
    (hash % COUNT, 1 << (hash / COUNT % 8))
}
