//! What one file may cost. `docs/limits.md` lists these for users.

use std::time::Duration;

/// The largest file that is read.
pub const FILE_BYTES: usize = 8 << 20;
/// The largest page or script that is parsed.
pub const PARSED_BYTES: usize = 2 << 20;
/// The largest frontmatter block or YAML file.
pub const YAML_BYTES: usize = 256 << 10;
/// Finding a span in YAML parses it again. Past this many bytes, findings point at the start instead.
pub const YAML_REPARSED_BYTES: usize = 4 << 20;
/// Levels of quotes, lists and elements in a page's tree.
pub const TREE_DEPTH: usize = 200;
/// Levels of a path that ignore rules are asked about.
pub const PATH_DEPTH: usize = 64;
/// Levels of brackets in JavaScript.
pub const SCRIPT_DEPTH: usize = 5_000;
/// Operators chained without a comma or semicolon between them.
const OPERATOR_DEPTH: usize = 50_000;
/// Levels of lists and maps in YAML, and in a value read from a script.
pub const DATA_DEPTH: usize = 100;
/// Values that YAML aliases or JavaScript constants may expand to.
pub const DATA_VALUES: usize = 200_000;
/// An MDX page's lines that end in a tag or a brace, times all its lines. For each paragraph that is
/// only a component, the parser copies the list of its siblings.
pub const TAG_EFFORT: usize = 100_000_000;
/// Braces left open in an MDX page: the parser searches the rest of the page for each.
pub const OPEN_BRACES: usize = 1_000;
/// The largest code sample that is parsed.
pub const SAMPLE_BYTES: usize = 8 << 10;
/// Levels of brackets in such a sample.
pub const SAMPLE_DEPTH: usize = 32;
/// Arrow functions in such a sample.
pub const SAMPLE_ARROWS: usize = 64;
/// The `<` in such a sample that may start a type with brackets in it.
pub const SAMPLE_GUESSES: usize = 4;
/// The files that one module passes on with `export *`.
pub const EXPORTING_FILES: usize = 2_000;
/// The different words of a site among which rare ones are judged. Real sites have under half as many.
pub const VOCABULARY: usize = 100_000;
/// The largest diagram that is read. Mermaid itself stops at 50,000 characters.
pub const DIAGRAM_BYTES: usize = 64 << 10;
/// Steps back in matching one URL against one redirect's source.
pub const PATTERN_STEPS: usize = 50_000;
/// The longest URL that is matched against one. A redirect that repeats a parameter doubles its URL at each hop.
pub const URL_BYTES: usize = 4 << 10;
/// The size of a source once it is compiled.
pub const PATTERN_BYTES: usize = 1 << 20;
/// The wait for a page that is slow in a way that no other limit foresaw.
pub const PARSE_TIME: Duration = Duration::from_secs(3);
/// A page up to this size can neither exhaust the stack nor take long, whatever it holds.
pub const HARMLESS_BYTES: usize = 16 << 10;
/// A page above this size is parsed against the clock, with a stack that grows with it.
pub const WATCHED_BYTES: usize = 128 << 10;
/// So is a page with a longer stretch between two empty lines: the parser's time grows with the square of that.
pub const WATCHED_BLOCK_BYTES: usize = 64 << 10;
/// Enough for nesting that [`too_deep_as_script`] misses because strings hold closing brackets.
pub const STACK_PER_BYTE: usize = 512;
/// The parsers recurse. This is address space: only pages near the limits touch much of it.
pub const STACK_BYTES: usize = 256 << 20;

/// The offset at which text, if it is read as JavaScript, nests deeper than [`SCRIPT_DEPTH`].
///
/// A stack overflow cannot be caught, so this has to be known before parsing. The estimate errs
/// upwards: every open bracket counts, and so does every operator or keyword since the last
/// separator inside it. Outside brackets, a page's text counts only in `import` and `export` blocks.
pub fn too_deep_as_script(text: &str, is_page: bool) -> Option<usize> {
    let bytes = text.as_bytes();
    let count = |byte| memchr::memchr_iter(byte, bytes).count();
    // Most letters add no depth: a keyword counts at the space after it.
    let may_count = || bytes.iter().filter(|byte| byte.is_ascii() && !byte.is_ascii_alphabetic()).count();
    if count(b'(') + count(b'[') + count(b'{') <= SCRIPT_DEPTH
        && (bytes.len() <= OPERATOR_DEPTH || may_count() <= OPERATOR_DEPTH)
    {
        return None;
    }
    let mut outer: Vec<usize> = Vec::new();
    let (mut floor, mut depth) = (0, 0);
    let mut in_script = !is_page;
    for (at, &byte) in bytes.iter().enumerate() {
        match byte {
            b'(' | b'[' | b'{' => {
                outer.push(floor);
                outer.push(depth);
                depth += 1;
                floor = depth;
            }
            b')' | b']' | b'}' => {
                if let (Some(before), Some(outer_floor)) = (outer.pop(), outer.pop()) {
                    (floor, depth) = (outer_floor, before + usize::from(in_script || !outer.is_empty()));
                }
            }
            b',' | b';' if !bytes[at + 1..].trim_ascii_start().starts_with(b"else") => depth = floor,
            b'i' | b'e' if is_page && (at == 0 || matches!(bytes[at - 1], b'\n' | b'\r')) => {
                in_script |= bytes[at..].starts_with(b"import ") || bytes[at..].starts_with(b"export ");
            }
            b'\n' if is_page && outer.is_empty() && bytes[at + 1..].starts_with(b"\n") => {
                (in_script, depth) = (false, 0);
            }
            _ if !in_script && outer.is_empty() => {}
            b'!' | b'~' | b'+' | b'-' | b'*' | b'/' | b'%' | b'&' | b'|' | b'^' | b'<' | b'=' | b'?' | b':' | b'.'
            | b'`' | b'>' | b'@' => {
                depth += 1;
            }
            b' ' | b'\t' | b'\n' | b'\r' => depth += usize::from(ends_with_keyword(&bytes[..at])),
            _ => {}
        }
        if depth > OPERATOR_DEPTH || outer.len() > SCRIPT_DEPTH * 2 {
            return Some(at);
        }
    }
    None
}

fn ends_with_keyword(before: &[u8]) -> bool {
    const CHAINING: [&str; 11] =
        ["new", "typeof", "void", "delete", "await", "yield", "do", "extends", "in", "instanceof", "as"];
    // Most white space is indentation, which follows no word.
    before.last().is_some_and(u8::is_ascii_lowercase)
        && CHAINING.iter().any(|keyword| before.ends_with(keyword.as_bytes()))
}
