//! Paths as the engine sees them: `/`-separated, relative to the source's base, with no `.` or `..`.
//! The base itself is the empty string.

/// Joins `relative` to `folder`. `None` if the result leaves the base.
pub fn try_join(folder: &str, relative: &str) -> Option<String> {
    let mut joined = String::with_capacity(folder.len() + relative.len() + 1);
    joined.push_str(folder);
    for segment in relative.split('/') {
        match segment {
            "" | "." => {}
            ".." if joined.is_empty() => return None,
            ".." => joined.truncate(parent(&joined).len()),
            _ => {
                if !joined.is_empty() {
                    joined.push('/');
                }
                joined.push_str(segment);
            }
        }
    }
    Some(joined)
}

/// Like [`try_join`], but a path that leaves the base becomes one that names no file.
pub fn join(folder: &str, relative: &str) -> String {
    try_join(folder, relative).unwrap_or_else(|| OUTSIDE.to_owned())
}

/// Stands for every path above the base.
pub const OUTSIDE: &str = "..";

/// On texts as short as paths, a plain loop does less work than `str::rfind`.
fn last(mark: u8, path: &str) -> Option<usize> {
    path.bytes().rposition(|byte| byte == mark)
}

pub fn parent(path: &str) -> &str {
    &path[..last(b'/', path).unwrap_or(0)]
}

/// The path itself, then each folder above it, ending with the base.
pub fn ancestors(path: &str) -> impl Iterator<Item = &str> {
    std::iter::successors(Some(path), |path| (!path.is_empty()).then(|| parent(path)))
}

pub fn name(path: &str) -> &str {
    last(b'/', path).map_or(path, |slash| &path[slash + 1..])
}

pub fn extension(path: &str) -> &str {
    let name = name(path);
    last(b'.', name).filter(|&dot| dot > 0).map_or("", |dot| &name[dot + 1..])
}

pub fn without_extension(path: &str) -> &str {
    match extension(path) {
        "" => path,
        extension => &path[..path.len() - extension.len() - 1],
    }
}

pub fn stem(path: &str) -> &str {
    without_extension(name(path))
}

pub fn is_markdown(path: &str) -> bool {
    matches!(extension(path), "md" | "mdx")
}

pub fn is_script(path: &str) -> bool {
    SCRIPT_EXTENSIONS.contains(&extension(path))
}

/// Whether it is a script, or a component in the language of a UI framework.
pub fn is_component(path: &str) -> bool {
    is_script(path) || matches!(extension(path), "astro" | "vue" | "svelte")
}

/// Whether it is an image, a video or a sound.
pub fn is_media(path: &str) -> bool {
    const MEDIA: [&str; 13] =
        ["png", "jpg", "jpeg", "gif", "svg", "webp", "avif", "ico", "mp4", "webm", "mov", "mp3", "wav"];
    MEDIA.iter().any(|media| media.eq_ignore_ascii_case(extension(path)))
}

pub const SCRIPT_EXTENSIONS: [&str; 8] = ["ts", "tsx", "js", "jsx", "mts", "mjs", "cts", "cjs"];

/// The part of `path` below `folder`; empty if they are the same.
pub fn below<'a>(path: &'a str, folder: &str) -> Option<&'a str> {
    if folder.is_empty() {
        return Some(path);
    }
    match path.strip_prefix(folder)? {
        "" => Some(""),
        rest => rest.strip_prefix('/'),
    }
}

pub fn is_within(path: &str, folder: &str) -> bool {
    below(path, folder).is_some()
}

/// The way from `folder` to `target`, with `..` where needed. Empty if they are the same.
pub fn relative(folder: &str, target: &str) -> String {
    let mut up = String::new();
    for ancestor in ancestors(folder) {
        if let Some(rest) = below(target, ancestor) {
            return (up + rest).trim_end_matches('/').to_owned();
        }
        up.push_str("../");
    }
    target.to_owned()
}

/// Whether a link or import starts with `./` or `../`.
pub fn is_dotted(written: &str) -> bool {
    matches!(written.split('/').next(), Some("." | ".."))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn joins_and_stops_at_the_base() {
        assert_eq!(join("a/b", "../c/./d"), "a/c/d");
        assert_eq!(join("", "a/"), "a");
        assert_eq!(try_join("a", "../.."), None);
    }

    #[test]
    fn finds_the_way_between_paths() {
        assert_eq!(relative("a/b", "a/c/d.md"), "../c/d.md");
        assert_eq!(relative("a/b", "a"), "..");
        assert_eq!(relative("a", "ab/c"), "../ab/c");
        assert_eq!(relative("", "a"), "a");
    }
}
