//! Packs the dictionary of misspellings into plain bytes. As a table of pointers, it would have to be relocated at each
//! start, which takes as long as checking a hundred pages.

#[path = "rules/wording/dictionary/bucket.rs"]
mod bucket;

use std::path::PathBuf;

fn main() -> std::io::Result<()> {
    let mut buckets = vec![String::new(); bucket::COUNT];
    let mut bits = vec![0u8; bucket::COUNT];
    for (word, corrections) in typos_dict::WORD.map.entries().filter(|(_, corrections)| !corrections.is_empty()) {
        let word = word.into_inner();
        let (bucket, bit) = bucket::of(word);
        bits[bucket] |= bit;
        buckets[bucket].push_str(&format!("{word}:{}\n", corrections.join(",")));
    }
    let (mut starts, mut start) = (Vec::new(), 0u32);
    for lines in buckets.iter().chain([&String::new()]) {
        starts.extend(start.to_le_bytes());
        start += lines.len() as u32;
    }
    let folder = PathBuf::from(std::env::var_os("OUT_DIR").unwrap_or_default());
    println!("cargo::rerun-if-changed=build.rs");
    std::fs::write(folder.join("misspellings.txt"), buckets.concat())?;
    std::fs::write(folder.join("misspellings.bits"), bits)?;
    std::fs::write(folder.join("misspellings.starts"), starts)
}
