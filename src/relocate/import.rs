//! The path of an import or an include.

use super::dotted;
use crate::page::links::{Import, ImportKind};
use crate::path;
use crate::site::imports::{Importer, path_in};
use crate::site::layout::Layout;
use crate::text::Span;

/// The path in an import, without loaders and query, and where it stands.
pub fn written(import: &Import) -> (Span, &str) {
    let (start, written) = path_in(&import.specifier);
    (Span::at(import.span.start + start, written.len()), written)
}

/// A path by which `page` imports `target`: the written one if it still does, or else one in its style.
pub fn respell(importer: Importer, import: &Import, page: &str, target: &str) -> Option<String> {
    let written = written(import).1;
    let finds_it = |specifier: &String| {
        importer.resolve(page, &Import { specifier: specifier.clone(), ..import.clone() }).file() == Some(target)
    };
    std::iter::once(written.to_owned()).chain(spellings(importer.layout, import, written, page, target)).find(finds_it)
}

/// The likeliest first.
pub fn spellings(layout: &Layout, import: &Import, written: &str, importer: &str, target: &str) -> Vec<String> {
    let relative = path::relative(path::parent(importer), target);
    let mut full = match &import.kind {
        ImportKind::Include { folder: Some(folder), .. } => {
            vec![path::relative(&path::join(&layout.folder, folder), target)]
        }
        ImportKind::Include { .. } if !path::is_dotted(written) => vec![relative.clone()],
        ImportKind::Module if !path::is_dotted(written) => layout.aliases.spellings(target),
        _ => Vec::new(),
    };
    full.sort_by_key(|spelling| spelling.split('/').next() != written.split('/').next());
    full.push(dotted(relative));
    // What the old path left out, such as an extension or `index`, stays out.
    let in_style = |spelling: String| match path::extension(written) {
        _ if path::name(written) == path::name(&spelling) => vec![spelling],
        _ if path::stem(&spelling) == "index" && path::stem(written) != "index" => {
            vec![path::parent(&spelling).to_owned(), spelling]
        }
        old if path::is_script(written) => vec![format!("{}.{old}", path::without_extension(&spelling)), spelling],
        _ if path::is_markdown(written) => vec![spelling],
        old if old == path::extension(&spelling) => vec![spelling],
        _ => vec![path::without_extension(&spelling).to_owned(), spelling],
    };
    full.into_iter().flat_map(in_style).collect()
}
