//! URLs and mail addresses that stand bare in the text, and become links.
//!
//! Looking for them takes a fifth of the parser's time, and most pages have none. Such a page is parsed without
//! that search, and again with it only if its plain text turns out to hold the sign of one.

use memchr::memmem;
use satteri_ast::mdast::{self as codec, MdastNodeType as Type};
use satteri_pulldown_cmark::Options;
use satteri_pulldown_cmark::document::SourceDocument;

use super::Reading;

pub(super) fn read(text: &str, options: Options) -> Reading<'_> {
    if !are_likely(text) {
        let (document, errors) = super::read(text, options);
        if !plain_texts(&document).any(may_be_in) {
            return (document, errors);
        }
        super::recycle(document);
    }
    super::read(text, options | Options::ENABLE_GFM)
}

fn plain_texts<'a>(document: &'a SourceDocument) -> impl Iterator<Item = &'a str> {
    let texts = (0..document.len() as u32).filter(|&id| document.get_node(id).node_type == Type::Text as u8);
    let values = texts.map(|id| document.get_type_data(id)).filter(|data| !data.is_empty());
    values.map(|data| document.get_str(codec::decode_string_ref_data(data)))
}

/// A guess, which saves the first attempt. A wrong one only costs time.
fn are_likely(page: &str) -> bool {
    let mut fences = memmem::find_iter(page.as_bytes(), "```").peekable();
    let mut is_in_code = false;
    for at in memmem::find_iter(page.as_bytes(), "://") {
        while fences.next_if(|&fence| fence < at).is_some() {
            is_in_code = !is_in_code;
        }
        let before = page[..at].trim_end_matches(|c: char| c.is_ascii_alphabetic());
        let is_enclosed = before.ends_with(['"', '\'', '`']) || before.ends_with("](") || before.ends_with(": ");
        if !is_in_code && !is_enclosed {
            return true;
        }
    }
    false
}

/// Never false for plain text that has one, or a part of one.
fn may_be_in(text: &str) -> bool {
    let bytes = text.as_bytes();
    memchr::memchr3_iter(b':', b'.', b'@', bytes).any(|at| match bytes[at] {
        b':' => bytes[at..].starts_with(b"://"),
        b'.' => bytes[at.saturating_sub(3)..at].eq_ignore_ascii_case(b"www"),
        _ => may_be_domain(&text[at + 1..]),
    })
}

/// The `@` of a package or a person has no dot in the name after it.
fn may_be_domain(text: &str) -> bool {
    let rest = text.trim_start_matches(|c: char| c.is_alphanumeric() || matches!(c, '-' | '_'));
    rest.is_empty() || rest.starts_with('.')
}

/// Whether [`read`] gives the tree and the errors that a parse with the search gives.
#[cfg(any(test, fuzzing))]
pub fn shortcut_is_exact(text: &str, syntax: crate::parse::Syntax) -> bool {
    let lowered = |(document, errors): Reading| (super::lowering::lower(&document, text).ok(), errors);
    let options = super::options(syntax);
    lowered(read(text, options)) == lowered(super::read(text, options | Options::ENABLE_GFM))
}

#[cfg(test)]
mod tests {
    use super::{are_likely, shortcut_is_exact};
    use crate::parse::Syntax;

    #[test]
    fn leaving_out_the_search_for_bare_links_changes_no_tree() {
        const PIECES: [&str; 41] = [
            "https://a.org",
            "(https://a.org/b_c",
            "[a](https://a.org",
            "\"http://a.org:80",
            ": https://a.org/",
            "www.",
            "WWW.a.org",
            "ww",
            "w&#46;a.org",
            "a@b.org",
            "@",
            "@b/",
            "b.org",
            "&#64;",
            "mailto:",
            "kite",
            "凧",
            " ",
            " ",
            "\n",
            "\n\n",
            "[",
            "]",
            "](",
            "![a]",
            "[a]",
            ")",
            "`",
            "```\n",
            "*",
            "_",
            "~~",
            "\\",
            ":",
            ":::a\n",
            "{",
            "}",
            "<a b=",
            "/>",
            "$",
            "|\n-|-\n",
        ];
        let (mut random, mut left_out) = (fastrand::Rng::with_seed(1), 0);
        for _ in 0..20_000 {
            let text: String = (0..random.usize(1..9)).map(|_| PIECES[random.usize(..PIECES.len())]).collect();
            let syntax =
                Syntax { mdx: random.bool(), math: random.bool(), directives: random.bool(), ..Syntax::default() };
            assert!(shortcut_is_exact(&text, syntax), "in {text:?} with {syntax:?}");
            left_out += usize::from(text.contains("://") && !are_likely(&text));
        }
        assert!(left_out > 1_000, "{left_out}");
    }
}
