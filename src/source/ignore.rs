//! Patterns in the syntax of `.gitignore`.

use std::borrow::Cow;

use ignore::gitignore::{Gitignore, GitignoreBuilder};

/// Compiles the lines, to be matched against relative paths.
pub fn ignore_rules<'a>(lines: impl Iterator<Item = &'a str>) -> Gitignore {
    let mut builder = GitignoreBuilder::new(".");
    for line in lines {
        // Git passes over a malformed pattern too.
        let _ = builder.add_line(None, line);
    }
    builder.build().unwrap_or_else(|_| Gitignore::empty())
}

/// The same for a file that git itself reads, to which `{a,b}` is no choice but five characters.
pub fn git_rules<'a>(lines: impl Iterator<Item = &'a str>) -> Gitignore {
    let lines: Vec<Cow<str>> = lines.map(with_literal_braces).collect();
    ignore_rules(lines.iter().map(|line| &**line))
}

fn with_literal_braces(line: &str) -> Cow<'_, str> {
    if !line.contains(['{', '}']) {
        return line.into();
    }
    let (mut literal, mut is_escaped, mut is_in_class) = (String::new(), false, false);
    for c in line.chars() {
        match c {
            _ if is_escaped => {}
            '[' => is_in_class = true,
            ']' => is_in_class = false,
            '{' | '}' if !is_in_class => literal.push('\\'),
            _ => {}
        }
        is_escaped = c == '\\' && !is_escaped;
        literal.push(c);
    }
    literal.into()
}
